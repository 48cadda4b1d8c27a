//! The equations of a branch, in the coordinates of its face with one more for the parameter.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::{Sample, Solution};
use crate::{
    analysis::{
        analyst::{Case, Total},
        face::{Defect, Face, length},
        orbits::{Budget, Profile, Returns},
        spectrum::{eigenvalues, eigenvector},
        stability::Stability,
        variation::{Sweep, Variation},
    },
    eval::Constants,
    lang::Values,
    sort::Sorted,
};

/// What all the branches of a diagram share.
pub(super) struct Survey<'a> {
    /// The case inside the range.
    pub case: &'a Case<'a>,
    pub sweep: Sweep,
    pub budget: Budget,
    variation: Variation,
    /// Above this size the parameter goes by its logarithm, so that what happens near zero is not stepped over.
    unit: Option<f64>,
    /// The parameter's coordinate runs from zero to this.
    pub length: f64,
}

#[derive(Clone)]
pub(super) struct Equations<'a> {
    pub survey: &'a Survey<'a>,
    pub face: Face,
    /// The return map and the laps, for a branch of orbits.
    pub orbits: Option<(Returns<'a>, usize)>,
}

/// A point of a branch.
#[derive(Clone)]
pub(super) struct Node {
    pub point: DVector<f64>,
    /// Of unit length.
    pub tangent: DVector<f64>,
    pub value: f64,
    pub state: Vec<f64>,
    /// The Jacobian, or for a map or an orbit the slopes of the return, with the totals held.
    matrix: DMatrix<f64>,
    /// Each eigenvalue with the rate at which its mode grows, the fastest first. Empty where there are no slopes.
    pub modes: Vec<(Complex64, f64)>,
    /// The rate that cannot be told from zero.
    doubt: f64,
}

impl Node {
    /// How many modes grow, if none is in doubt.
    pub fn growing(&self) -> Option<usize> {
        let is_decided = !self.modes.is_empty() && self.modes.iter().all(|mode| mode.1.abs() > self.doubt);
        is_decided.then(|| self.modes.iter().filter(|mode| mode.1 > 0.0).count())
    }

    pub fn stability(&self) -> Stability {
        match self.modes.first() {
            Some(mode) if mode.1 > self.doubt => Stability::Unstable,
            Some(mode) if mode.1 < -self.doubt => Stability::Stable,
            _ => Stability::Undecided,
        }
    }

    /// How fast the parameter's coordinate changes along the branch.
    pub fn climb(&self) -> f64 {
        self.tangent[self.tangent.len() - 1]
    }
}

impl<'a> Survey<'a> {
    pub fn new(case: &'a Case<'a>, sweep: Sweep, budget: f64) -> Self {
        const SHORTEST: f64 = 8.0;
        let [low, high] = sweep.range;
        let unit = match low {
            0.0 if !case.signed().contains(&true) => Some(1e-5 * high),
            // No smaller, or the top of the range would overflow when measured in it.
            _ => (low > 0.0).then_some(low.max(1e-300 * high)),
        };
        let mut survey =
            Self { case, sweep, budget: Budget::new(budget), variation: case.variation(), unit, length: SHORTEST };
        survey.length = unit.map_or(SHORTEST, |_| (survey.warped(high) - survey.warped(low)).clamp(SHORTEST, 100.0));
        survey
    }

    fn warped(&self, value: f64) -> f64 {
        self.unit.map_or(value, |unit| (value / unit).asinh())
    }

    pub fn coordinate(&self, value: f64) -> f64 {
        let [low, high] = self.sweep.range.map(|end| self.warped(end));
        self.length * (self.warped(value) - low) / (high - low)
    }

    pub fn value(&self, coordinate: f64) -> f64 {
        let [low, high] = self.sweep.range.map(|end| self.warped(end));
        let warped = low + (high - low) * coordinate / self.length;
        match self.unit {
            _ if coordinate.abs() < 1e-13 => self.sweep.range[0],
            _ if (coordinate - self.length).abs() < 1e-13 => self.sweep.range[1],
            Some(unit) => unit * warped.sinh(),
            None => warped,
        }
    }

    pub fn values(&self, value: f64) -> Values {
        self.variation.values(&[(self.sweep.parameter, value)])
    }
}

impl Equations<'_> {
    pub fn solution(&self) -> Solution {
        match &self.orbits {
            None => Solution::Equilibrium,
            Some((returns, laps)) if returns.peaking.is_some() => Solution::LimitCycle(*laps),
            Some((_, laps)) => Solution::Orbit(*laps),
        }
    }

    pub fn is_discrete(&self) -> bool {
        self.orbits.is_some() || self.survey.case.is_discrete()
    }

    pub fn point(&self, state: &[f64], value: f64) -> DVector<f64> {
        self.face.point(state).push(self.survey.coordinate(value))
    }

    fn excess(&self, values: &Values, state: &[f64]) -> Defect {
        let totals: Vec<Total> =
            self.survey.case.totals.iter().map(|total| total.starting_from(values.initial())).collect();
        self.face.excess(&totals, state)
    }

    /// Per head, so that a branch is not drawn toward an empty compartment. `None` if an empty one would fill.
    fn imbalance(&self, constants: &Constants, state: &[f64]) -> Option<DVector<f64>> {
        let case = self.survey.case;
        let changes = case.analyst.field.values(constants, case.values.start(), state);
        let stays = case.kept.iter().all(|index| changes[*index] == 0.0 || self.face.occupied.contains(index));
        stays.then(|| self.face.direction(state, &changes))
    }

    fn residual(&self, state: &[f64], coordinate: f64) -> Option<DVector<f64>> {
        let values = self.survey.values(self.survey.value(coordinate));
        let own = match &self.orbits {
            None => self.imbalance(&Constants::new(values.constants.clone()), state)?,
            Some((returns, laps)) => {
                self.face.point(&returns.at(&values)?.last(state, *laps)?.state) - self.face.point(state)
            }
        };
        let excess = self.excess(&values, state).residual;
        Some(DVector::from_iterator(own.len() + excess.len(), own.iter().chain(&excess).copied()))
    }

    /// The defect at a point, with a last column for the parameter, and for an orbit the slopes of its return.
    fn defect(&self, point: &DVector<f64>) -> Option<(Defect, Option<DMatrix<f64>>)> {
        let (survey, count, state) = (self.survey, self.face.occupied.len(), self.face.state(point));
        let (case, values) = (survey.case, survey.values(survey.value(point[count])));
        survey.budget.spend((10 * count.pow(3) + 10 * case.analyst.slopes.function.cost + 2000) as f64)?;
        let (own, slopes) = match &self.orbits {
            None => {
                let constants = Constants::new(values.constants.clone());
                let residual = self.imbalance(&constants, &state)?;
                let mut slopes =
                    self.face.matrix(&case.analyst.slopes.at(&constants, case.values.start(), &state), &state, &state);
                (0..count)
                    .filter(|&place| self.face.is_logarithm(place))
                    .for_each(|place| slopes[(place, place)] -= residual[place]);
                (Defect { residual, slopes }, None)
            }
            Some((returns, laps)) => {
                let lap = returns.at(&values)?.linearised(&state, *laps, &case.kept)?;
                (lap.defect(&self.face, &state), Some(lap.slopes))
            }
        };
        let Defect { mut residual, slopes: by_states } = own.and(&self.excess(&values, &state));
        let shift = if self.orbits.is_some() { 1e-3 } else { 1e-6 };
        let (before, after) = (point[count] - shift, point[count] + shift);
        // Past the ends of its range a parameter may make no sense.
        let (before, after) = (
            if before < 0.0 { point[count] } else { before },
            if after > survey.length && before >= 0.0 { point[count] } else { after },
        );
        let mut whole = by_states.insert_column(count, 0.0);
        whole.set_column(count, &((self.residual(&state, after)? - self.residual(&state, before)?) / (after - before)));
        for row in 0..if self.orbits.is_some() { 0 } else { count } {
            let size = whole.row(row).amax().max(f64::MIN_POSITIVE);
            whole.row_mut(row).unscale_mut(size);
            residual[row] /= size;
        }
        Some((Defect { residual, slopes: whole }, slopes))
    }

    /// The point of the branch on the plane through `guess` across `normal`, heading the way of `heading`.
    pub fn correct(&self, guess: &DVector<f64>, normal: &DVector<f64>, heading: &DVector<f64>) -> Option<Node> {
        let across = |normal: &DVector<f64>, residual: f64| Defect {
            residual: DVector::from_element(1, residual),
            slopes: DMatrix::from_row_slice(1, normal.len(), normal.as_slice()),
        };
        let (close, solved) = if self.orbits.is_some() { (3e-7, 1e-5) } else { (1e-10, 1e-8) };
        let (mut point, mut last) = (guess.clone(), f64::INFINITY);
        for _ in 0..9 {
            let (defect, slopes) = self.defect(&point)?;
            let level = Defect { residual: &defect.residual * 0.0, slopes: defect.slopes.clone() };
            let (gap, step) =
                (length(&defect.residual), defect.and(&across(normal, normal.dot(&(&point - guess)))).step()?);
            let size = length(&step);
            // Near a singular point, rounding keeps the steps from getting any shorter.
            let is_stuck = size > 0.5 * last && size < 1e3 * close;
            point += step;
            if (size < close || is_stuck) && gap < 1e3 * solved {
                let tangent = level.and(&across(heading, -1.0)).step()?.try_normalize(0.0)?;
                return Some(self.node(point, tangent, slopes));
            }
            last = Some(size).filter(|size| *size < last.min(3.0))?;
        }
        None
    }

    fn node(&self, point: DVector<f64>, tangent: DVector<f64>, slopes: Option<DMatrix<f64>>) -> Node {
        let (case, state, value) =
            (self.survey.case, self.face.state(&point), self.survey.value(point[point.len() - 1]));
        let jacobian = || {
            let (slopes, constants) = (&case.analyst.slopes, Constants::new(self.survey.values(value).constants));
            let entries = case.smooth_slopes(slopes, &constants, &state, &[])?;
            let held = DMatrix::identity(state.len(), state.len()) * f64::from(case.is_discrete());
            Some(slopes.arranged(entries.iter().map(|entry| entry.value)) + held)
        };
        let matrix = slopes
            .or_else(jacobian)
            .map_or_else(|| DMatrix::zeros(0, 0), |whole| case.with_totals_held(&whole, |weight| -weight));
        let growth = |value: Complex64| if self.is_discrete() { value.norm().ln().max(-50.0) } else { value.re };
        let mut modes: Vec<_> =
            eigenvalues(&matrix).unwrap_or_default().into_iter().map(|value| (value, growth(value))).collect();
        modes.order_by(|a, b| b.1.total_cmp(&a.1).then(b.0.im.total_cmp(&a.0.im)));
        let doubt = match &self.orbits {
            Some(_) if case.analyst.periodic().has_jumps => 1e-4,
            Some(_) => 1e-6,
            None => 1e-12 * modes.iter().map(|mode| mode.0.norm()).fold(0.0, f64::max),
        };
        Node { point, tangent, value, state, matrix, modes, doubt }
    }

    /// The eigenvector of one of a node's modes, over all the states.
    pub fn shape(&self, node: &Node, mode: usize) -> Option<Vec<Complex64>> {
        let (case, mut shape) = (self.survey.case, vec![Complex64::ZERO; node.state.len()]);
        case.independent()
            .into_iter()
            .zip(eigenvector(&node.matrix, node.modes[mode].0)?)
            .for_each(|(state, part)| shape[state] = part);
        for Total { pivot, weights, .. } in &case.totals {
            shape[*pivot] = -weights.iter().zip(&shape).map(|(weight, part)| weight * part).sum::<Complex64>();
        }
        Some(shape)
    }

    /// A real eigenvector as a change of coordinates, of length one.
    pub fn real_direction(&self, node: &Node, shape: &[Complex64]) -> DVector<f64> {
        let direction = self.face.direction(&node.state, &shape.iter().map(|part| part.re).collect::<Vec<_>>());
        &direction / length(&direction)
    }

    pub fn sample(&self, node: &Node) -> Option<Sample> {
        let (value, states) = (node.value, vec![node.state.clone()]);
        let mut sample = Sample { value, stability: node.stability(), states, period: None, opening: Vec::new() };
        let Some((returns, laps)) = &self.orbits else { return Some(sample) };
        let returns = returns.at(&self.survey.values(value))?;
        let mut later = returns.after(&node.state, *laps)?;
        let period = *sample.period.insert(later.pop()?.time);
        sample.states.extend(later.into_iter().map(|one| one.state));
        let gap = |from: &[f64], to: &[f64]| (self.face.point(to) - self.face.point(from)).as_slice().to_vec();
        if laps.is_multiple_of(2) {
            sample.opening = gap(&sample.states[0], &sample.states[laps / 2]);
        }
        if returns.peaking.is_some() {
            let mut profile = Profile::new(node.state.len(), period);
            returns.run(&node.state, period, &mut profile)?;
            let (low, high): (Vec<f64>, Vec<f64>) = profile.swings.iter().map(|swing| (swing.low, swing.high)).unzip();
            if *laps == 1 {
                sample.opening = gap(&low, &high);
            }
            sample.states = vec![low, high];
        }
        Some(sample)
    }
}
