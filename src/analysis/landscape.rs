//! What the analysis adds to a phase plane: equilibria, their eigendirections, the separatrices of saddles, and the
//! invariant region.

use nalgebra::DMatrix;

use super::{
    Path,
    analyst::Case,
    contour::{Bounds, Point, shaded, zero_contour},
    equilibria::Rest,
    path::PathRecorder,
    phase::Portrait,
    plane::Plane,
    region::Region,
    series::{Measure, SeriesId},
    spectrum::eigenvalues,
    stability::{Portrayal, Stability},
};
use crate::{
    eval::{Equations, System},
    expr::{Arena, Expr, Symbol, Unary},
    lang::Clock,
    solve::{self, Problem, Settings},
    text::Message,
};

const POINTS_OF_A_CONTINUUM: u32 = 48;
const CELLS: usize = 64;

#[derive(Clone, Debug)]
pub struct Landmark {
    /// Its index among the equilibria.
    pub equilibrium: usize,
    pub place: Point,
    pub stability: Stability,
    pub is_saddle: bool,
    /// Whether it is one of many points drawn along a continuum.
    pub is_in_continuum: bool,
    /// The Jacobian of the two axes, where they make a system of their own.
    pub planar: Option<DMatrix<f64>>,
    /// Each real eigenvalue of that, with its direction.
    pub directions: Vec<(f64, Point)>,
}

pub struct Landscape {
    pub portrait: Portrait,
    pub landmarks: Vec<Landmark>,
    /// Each runs forward in time, and says whether it runs into its saddle.
    pub separatrices: Vec<(Vec<Point>, bool)>,
    pub region: Vec<Bounds>,
    pub region_edge: Vec<[Point; 2]>,
}

fn directions(matrix: &DMatrix<f64>) -> Vec<(f64, Point)> {
    let direction = |value: f64| {
        let [first, second] = [[matrix[(0, 1)], value - matrix[(0, 0)]], [value - matrix[(1, 1)], matrix[(1, 0)]]];
        let size = |[x, y]: Point| x.hypot(y);
        Some((value, if size(first) > size(second) { first } else { second }))
            .filter(|(_, direction)| size(*direction) > 0.0)
    };
    eigenvalues(matrix)
        .into_iter()
        .flatten()
        .filter(|value| value.im == 0.0)
        .filter_map(|value| direction(value.re))
        .collect()
}

impl Case<'_> {
    /// Where a state lies on two axes; `None` for an axis that counts cases.
    fn place(&self, axes: &[SeriesId; 2], state: &[f64]) -> Option<Point> {
        let coordinate = |axis: &SeriesId| match (axis.measure, self.model.state_index(&axis.name)) {
            (Measure::Value, Some(index)) => self.kept.contains(&index).then(|| state[index]),
            (Measure::Value, None) => {
                let named =
                    self.model.derived.iter().chain(&self.model.forcings).find(|named| named.name == axis.name)?;
                Some(self.model.arena.evaluate(named.expr, &self.symbols_at(state)))
            }
            (measure, _) => (measure == Measure::Rate).then_some(0.0),
        };
        Some([coordinate(&axes[0])?, coordinate(&axes[1])?])
    }

    pub fn landscape(
        &self,
        axes: [SeriesId; 2],
        starts: &[Point],
        window: Option<Bounds>,
    ) -> Result<Landscape, Message> {
        let (simulator, points) = (&self.analyst.simulator, &self.equilibria().points);
        let in_view = Path {
            points: points.iter().filter_map(|point| self.place(&axes, &point.state)).collect(),
            is_discrete: true,
        };
        let mut portrait = simulator.portrait(&self.values, axes, starts, window, vec![in_view])?;
        portrait.pinned_paths.clear();
        let (mut arena, bounds) = (self.model.arena.clone(), portrait.bounds);
        let states =
            simulator.state_of(&portrait.axes[0]).zip(simulator.state_of(&portrait.axes[1])).map(<[usize; 2]>::from);
        let plane = states
            .filter(|_| portrait.kind.has_field())
            .map(|states| (states, Plane::new(self.model, &mut arena, &self.values, states)));
        let field =
            plane.as_ref().map(|(states, plane)| planar_field(&mut arena, plane, *states, self.values.initial().len()));
        let slopes = field.map(|field| [0, 1].map(|axis| arena.derivatives(&field, Symbol::State(axis))).concat());
        let mut landmarks = Vec::new();
        for (equilibrium, point) in points.iter().enumerate() {
            let Some(place) = self.place(&portrait.axes, &point.state) else { continue };
            let slope = |expr: &Expr| {
                arena.evaluate(*expr, &|symbol| {
                    if let Symbol::State(axis) = symbol { place[axis] } else { self.values.start() }
                })
            };
            let planar = slopes
                .as_ref()
                .filter(|_| point.linearisation.is_some())
                .map(|slopes| DMatrix::from_iterator(2, 2, slopes.iter().map(slope)));
            let planar = planar.filter(|matrix| point.free.is_empty() && matrix.iter().all(|entry| entry.is_finite()));
            let portrayal = point.linearisation.as_ref().map(|known| known.portrayal);
            let is_saddle = matches!(portrayal, Some(Portrayal::Saddle | Portrayal::SaddleFocus));
            let directions = planar.iter().flat_map(directions).collect();
            let along = self.along_continuum(equilibrium, &portrait);
            landmarks.extend(along.is_empty().then(|| Landmark {
                equilibrium,
                place,
                stability: point.stability(),
                is_saddle,
                is_in_continuum: false,
                planar,
                directions,
            }));
            landmarks.extend(along);
        }
        let separatrices = match (field, states) {
            (Some(field), Some(states)) if !self.is_discrete() => {
                self.separatrices(arena, field, (states, bounds), &landmarks)
            }
            _ => Vec::new(),
        };
        let (mut region, mut region_edge) = Default::default();
        if let Some(states) = states.filter(|_| !self.model.claims.region.is_empty()) {
            let (mut declared, mut state) = (Region::of(self), vec![0.0; self.model.states.len()]);
            // Its shadow: the other states are left empty, which is where a bound on a total allows most.
            let mut is_inside = |point: Point| {
                (state[states[0]], state[states[1]]) = point.into();
                declared.contains(&state)
            };
            region = shaded(bounds, 2 * CELLS, &mut is_inside);
            region_edge = zero_contour(bounds, CELLS, &mut |point| {
                (state[states[0]], state[states[1]]) = point.into();
                match declared.is_within_bounds(&state) {
                    _ if !declared.has_no_negative(&state) => f64::NAN,
                    is_within => f64::from(is_within) - 0.5,
                }
            });
        }
        Ok(Landscape { portrait, landmarks, separatrices, region, region_edge })
    }

    fn along_continuum(&self, equilibrium: usize, portrait: &Portrait) -> Vec<Landmark> {
        let point = &self.equilibria().points[equilibrium];
        let is_free = |axis: &SeriesId| {
            self.model
                .state_index(&axis.name)
                .filter(|state| axis.measure == Measure::Value && point.free.contains(state))
        };
        let ranges = portrait.axes.iter().zip([portrait.bounds.x, portrait.bounds.y]);
        let Some((free, [low, high])) = ranges.into_iter().find_map(|(axis, range)| Some((is_free(axis)?, range)))
        else {
            return Vec::new();
        };
        let landmark = |step: u32| {
            let mut state = point.state.clone();
            state[free] = low + (high - low) * (f64::from(step) + 0.5) / f64::from(POINTS_OF_A_CONTINUUM);
            self.restore_totals(&mut state);
            let state = self.balance().polished(state, &point.free)?;
            let place = self.place(&portrait.axes, &state)?;
            let stability = self.linearise(&Rest { state, errors: Vec::new(), free: Vec::new() })?.stability;
            Some(Landmark {
                equilibrium,
                place,
                stability,
                is_saddle: false,
                is_in_continuum: true,
                planar: None,
                directions: Vec::new(),
            })
        };
        (0..POINTS_OF_A_CONTINUUM).filter(|_| self.kept.len() <= 16).filter_map(landmark).collect()
    }

    fn separatrices(
        &self,
        mut arena: Arena,
        field: [Expr; 2],
        (states, bounds): ([usize; 2], Bounds),
        landmarks: &[Landmark],
    ) -> Vec<(Vec<Point>, bool)> {
        let is_saddle = |landmark: &&Landmark| matches!(landmark.directions[..], [(a, _), (b, _)] if a * b < 0.0);
        let saddles: Vec<&Landmark> = landmarks.iter().filter(is_saddle).take(8).collect();
        let widths = [bounds.x, bounds.y].map(|[low, high]| high - low);
        // The same paths at a bounded speed, so that none runs off to infinity. Constant 0 is the direction of time
        // over the saddle's own rate.
        let pace = arena.symbol(Symbol::Constant(0));
        let rates = field.map(|rate| arena.multiply(pace, rate));
        let squares = [0, 1].map(|axis| {
            let width = arena.number(widths[axis]);
            let speed = arena.divide(rates[axis], width);
            arena.power(speed, 2.0)
        });
        let brake = arena.sum([Expr::ONE].into_iter().chain(squares));
        let brake = arena.unary(Unary::Sqrt, brake);
        let rates = rates.map(|rate| arena.divide(rate, brake)).to_vec();
        let system = System::compile(Equations {
            arena,
            clock: Clock::Continuous,
            rates,
            outputs: Vec::new(),
            events: Vec::new(),
            constants: 1,
        });
        let slowest = landmarks
            .iter()
            .flat_map(|landmark| eigenvalues(landmark.planar.as_ref()?))
            .flatten()
            .map(|value| value.re.abs());
        let slowest = slowest.filter(|rate| *rate > 0.0).fold(f64::INFINITY, f64::min);
        let mut separatrices = Vec::new();
        for (place, &(rate, direction)) in
            saddles.iter().flat_map(|saddle| saddle.directions.iter().map(|own| (saddle.place, own)))
        {
            let length = (direction[0] / widths[0]).hypot(direction[1] / widths[1]);
            for side in [1e-5, -1e-5] {
                let start = [0, 1].map(|axis| place[axis] + side * direction[axis] / length);
                let is_allowed = |point: &Point| {
                    (0..2).all(|axis| self.signed()[states[axis]] || point[axis] >= -1e-12 * widths[axis])
                };
                if !is_allowed(&start) {
                    continue;
                }
                let end = 30.0 + if rate > 0.0 { 8.0 * rate / slowest } else { 0.0 };
                let (problem, mut recorder) = (
                    Problem { constants: &[1.0 / rate], initial: &start, start: 0.0, end },
                    PathRecorder::new([0, 1], 2, false),
                );
                let _ = solve::solve(
                    &system,
                    problem,
                    Settings { tolerance: 1e-6, budget: 6e5, ..Settings::default() },
                    &mut recorder,
                );
                let mut points: Vec<Point> = recorder.finish().points.into_iter().take_while(is_allowed).collect();
                if rate < 0.0 {
                    points.reverse();
                }
                separatrices.push((points, rate < 0.0));
            }
        }
        separatrices
    }
}

/// The plane's equations in two states of their own, numbered 0 and 1.
fn planar_field(arena: &mut Arena, plane: &Plane, axes: [usize; 2], count: usize) -> [Expr; 2] {
    let lifted = |point: Point| {
        let mut state = vec![0.0; count];
        plane.lift(point, &mut state);
        state
    };
    let ([origin, across, up], own) =
        ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(lifted), [0, 1].map(|axis| arena.symbol(Symbol::State(axis))));
    let field = arena.substitute(&plane.changes, &|arena, symbol| {
        let Symbol::State(index) = symbol else { return None };
        let weights = [origin[index], across[index] - origin[index], up[index] - origin[index]];
        let on_axis = axes.iter().position(|&axis| axis == index).map(|axis| own[axis]);
        Some(
            on_axis.unwrap_or_else(|| super::conservation::weighted_sum(arena, &weights, &[Expr::ONE, own[0], own[1]])),
        )
    });
    [field[0], field[1]]
}
