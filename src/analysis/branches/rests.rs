//! The branches of equilibria. All the equilibria are found at a number of values, and each that no branch has passed
//! through starts another, as does each crossing. So the diagram does not depend on the parameter's present value.

use super::{
    Bifurcation, Change, Diagram, Solution,
    equations::{Equations, Node, Survey},
    special::Crossing,
    tracer::{Path, Verdict},
};
use crate::{
    analysis::{
        analyst::Case,
        face::{Face, length},
        variation::Sweep,
    },
    sort::Sorted,
};

const BUDGET: f64 = 2e10;
const MOST_BRANCHES: usize = 40;
const R0_SAMPLES: usize = 120;

pub(super) struct Rests<'a> {
    survey: &'a Survey<'a>,
    paths: Vec<Path<'a>>,
    pub diagram: Diagram,
    /// The points at which orbits are born.
    pub births: Vec<(Equations<'a>, Crossing)>,
}

impl<'a> Rests<'a> {
    pub fn of(survey: &'a Survey<'a>) -> Self {
        let mut rests = Self { survey, paths: Vec::new(), diagram: Diagram::default(), births: Vec::new() };
        // Where elimination cannot finish, each value takes a search.
        let is_quick = survey.case.kept.len() <= 24 && survey.case.equilibria().is_exhaustive;
        let count = if is_quick { 9 } else { 3 };
        for share in (0..count).map(|step| (f64::from(step) + Sweep::GENERIC) / f64::from(count)) {
            rests.start_at(survey.value(share * survey.length));
            rests.start_at(survey.sweep.at((share + 0.5 / f64::from(count)).min(0.997)));
        }
        // Beyond a sharp corner there may be more of the same branch.
        let stalls: Vec<f64> =
            rests.paths.iter().flat_map(Path::stalls).map(|node| survey.coordinate(node.value)).take(6).collect();
        let beside = stalls.into_iter().flat_map(|stall| [stall - 0.01, stall + 0.01]);
        beside
            .filter(|coordinate| (0.0..survey.length).contains(coordinate))
            .for_each(|coordinate| rests.start_at(survey.value(coordinate)));
        rests.explain_stalls();
        rests.diagram.is_over_budget = survey.budget.is_spent() || rests.paths.len() >= MOST_BRANCHES;
        std::mem::take(&mut rests.paths).into_iter().for_each(|path| path.draw_on(&mut rests.diagram));
        rests
    }

    fn is_known(&self, state: &[f64], value: f64) -> bool {
        self.paths.len() >= MOST_BRANCHES || self.paths.iter().any(|path| path.covers(&[state.to_vec()], value))
    }

    fn start_at(&mut self, value: f64) {
        let survey = self.survey;
        if survey.budget.is_spent() {
            return;
        }
        for rest in survey.case.analyst.at(survey.values(value)).all_rests().0 {
            self.diagram.has_continuum |= !rest.free.is_empty();
            if rest.free.is_empty() && !self.is_known(&rest.state, value) {
                let equations = Equations { survey, face: Face::of(survey.case, &rest.state), orbits: None };
                let along = equations.along_parameter();
                match equations.correct(&equations.point(&rest.state, value), &along, &along) {
                    Some(start) => self.follow(equations, start),
                    None => self.diagram.stalls.push((Solution::Equilibrium, value)),
                }
            }
        }
    }

    fn follow(&mut self, equations: Equations<'a>, start: Node) {
        let Some(mut path) = equations.trace(start, 0.05, true, &|_, _, _| Verdict::Go) else { return };
        // A branch that was cut short of an empty compartment may be met again beyond its end.
        let is_known = |(node, _): &&(Node, _)| {
            self.paths.iter().any(|known| known.covers(std::slice::from_ref(&node.state), node.value))
        };
        let probes: Vec<_> = path.nodes.iter().step_by(path.nodes.len().div_ceil(20)).collect();
        if 2 * probes.iter().copied().filter(is_known).count() > probes.len() {
            return;
        }
        let mut others = Vec::new();
        for mut crossing in path.crossings() {
            if crossing.bifurcation.change == Change::Transcritical {
                match path.equations.other_branch(&mut crossing) {
                    Some(born) => others.extend(born),
                    None if crossing.is_first => {}
                    None => continue,
                }
            }
            self.diagram.add(crossing.bifurcation.clone(), &self.survey.sweep);
            if matches!(crossing.bifurcation.change, Change::Hopf | Change::PeriodDoubling) {
                self.births.push((path.equations.clone(), crossing));
            }
        }
        self.paths.push(path);
        let [low, high] = self.survey.sweep.range;
        for (equations, start) in others {
            if (low..=high).contains(&start.value) && !self.is_known(&start.state, start.value) {
                self.follow(equations, start);
            }
        }
    }

    /// Two branches that stall at one point are one with a corner. Any other stall is reported.
    fn explain_stalls(&mut self) {
        let mut ends: Vec<(&Node, f64)> = Vec::new();
        for path in &self.paths {
            // The way that the parameter was going as it came to the end.
            let inward = |node: &Node| if std::ptr::eq(node, &path.nodes[0].0) { -node.climb() } else { node.climb() };
            ends.extend(path.stalls().map(|node| (node, inward(node))));
        }
        while let Some((node, heading)) = ends.pop() {
            let is_there = |(other, _): &(&Node, f64)| {
                other.point.len() == node.point.len() && length(&(&other.point - &node.point)) < 1e-4
            };
            let change = match ends.iter().position(is_there).map(|place| ends.remove(place)) {
                Some((_, other)) if other * heading > 0.0 => Change::Fold,
                Some((other, _)) if other.growing() != node.growing() => Change::Corner,
                Some(_) => continue,
                None => {
                    self.diagram.stalls.push((Solution::Equilibrium, node.value));
                    continue;
                }
            };
            let (of, value, state) = (Solution::Equilibrium, node.value, node.state.clone());
            let corner = Bifurcation { change, of, value, state, is_forward: None, is_threshold: false, period: None };
            self.diagram.add(corner, &self.survey.sweep);
        }
    }
}

impl Survey<'_> {
    /// Fills in R0 at so many even values and at each bifurcation.
    pub(super) fn tabulate_r0(&self, diagram: &mut Diagram, samples: usize) {
        let (mut r0, sweep) = (self.case.r0_function(), self.sweep);
        // The very ends may be special, as zero is.
        let even = (0..=samples).map(|step| sweep.at((step as f64 / samples as f64).clamp(1e-7, 1.0 - 1e-7)));
        let values = even.chain(diagram.bifurcations.iter().map(|bifurcation| bifurcation.value));
        let affordable = values.take_while(|_| self.case.kept.len() <= 60);
        diagram.r0 = affordable.filter_map(|value| Some([value, r0(&self.values(value))?])).collect();
        diagram.r0.order_by(|a, b| a[0].total_cmp(&b[0]));
    }
}

impl Case<'_> {
    /// For equations that change with time, those of their form at the start.
    pub fn equilibrium_diagram(&self, sweep: Sweep) -> Diagram {
        let case = self.within(&[sweep]);
        let survey = Survey::new(&case, sweep, BUDGET);
        let mut diagram = Rests::of(&survey).diagram;
        survey.tabulate_r0(&mut diagram, R0_SAMPLES);
        diagram
    }

    /// The same, with the orbits that are born on its branches.
    pub fn whole_diagram(&self, sweep: Sweep) -> Diagram {
        let case = self.within(&[sweep]);
        let survey = Survey::new(&case, sweep, BUDGET);
        let Rests { mut diagram, births, .. } = Rests::of(&survey);
        survey.follow_births(&mut diagram, births);
        survey.tabulate_r0(&mut diagram, R0_SAMPLES);
        diagram
    }
}
