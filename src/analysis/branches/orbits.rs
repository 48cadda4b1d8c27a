//! The branches of periodic orbits: those born at Hopf points and period doublings, and those that forcing drives.

use nalgebra::DVector;

use super::{
    Bifurcation, Change, Diagram, Sample, Solution,
    equations::{Equations, Node, Survey},
    special::Crossing,
    tracer::{End, Path, Verdict},
};
use crate::{
    analysis::{
        analyst::{Case, Pace},
        equilibria::Kind,
        face::{Face, length},
        orbits::{Budget, Orbit, Patience, Returns},
        seasons::Aperiodic,
        stability::Stability,
        variation::Sweep,
    },
    solve::scalar::find_root,
    sort::Sorted,
};

const BUDGET: f64 = 4e9;
const TOLERANCE: f64 = 1e-9;
/// Orbits of more laps are not followed, though the doubling that starts them is located.
const MOST_LAPS: usize = 8;
const MOST_BRANCHES: usize = 24;
/// The shares of the range at which orbits are looked for.
const STARTS: [f64; 5] = [0.013, 0.987, 0.507, 0.253, 0.761];
const R0_SAMPLES: usize = 16;

struct Orbits<'a, 'b> {
    survey: &'a Survey<'a>,
    budget: Budget,
    paths: Vec<Path<'a>>,
    diagram: &'b mut Diagram,
}

impl Equations<'_> {
    /// Ends a branch where it closes on the solution that it is born of, or is too unstable to be of interest.
    fn judge(&self, first: &Sample, [before, sample]: [&Sample; 2], node: &Node) -> Verdict {
        const CLOSED: f64 = 0.03;
        let [was, is] = [before, sample].map(|sample| DVector::from_column_slice(&sample.opening));
        let most: f64 = if self.solution().laps() > 1 { 30.0 } else { 1e4 };
        let is_endless = matches!(self.solution(), Solution::LimitCycle(_))
            && sample.period > first.period.map(|period| 30.0 * period);
        match length(&is) {
            size if size < 0.3 * length(&was) || is.dot(&was) < 0.0 => Verdict::Reject,
            size if size < CLOSED.min(length(&was)) || is_endless => Verdict::Stop,
            _ if node.modes.first().is_some_and(|mode| mode.1 > most.ln()) => Verdict::Stop,
            _ => Verdict::Go,
        }
    }
}

impl<'a> Orbits<'a, '_> {
    fn returns(&self, lap: f64, peaking: Option<usize>) -> Option<Returns<'a>> {
        Returns::new(self.survey.case, lap, peaking, TOLERANCE, &self.budget)
    }

    /// The equations of the branch that is born at a crossing, and the way that it leaves.
    fn offshoot(&self, old: &Equations<'a>, crossing: &Crossing) -> Option<(Equations<'a>, DVector<f64>)> {
        let (node, shape) = (&crossing.node, old.shape(&crossing.node, crossing.mode)?);
        let (orbits, direction) = match (crossing.bifurcation.change, &old.orbits) {
            (Change::Hopf, _) => {
                let (peaking, direction) = self.survey.case.swing_of(&old.face, &node.state, &shape)?;
                ((self.returns(crossing.bifurcation.period?, Some(peaking))?, 1), direction)
            }
            (_, Some((returns, laps))) => {
                let lap = crossing.bifurcation.period? / *laps as f64;
                ((self.returns(lap, returns.peaking)?, 2 * laps), old.real_direction(node, &shape))
            }
            (_, None) => ((self.returns(1.0, None)?, 2), old.real_direction(node, &shape)),
        };
        Some((Equations { orbits: Some(orbits), ..old.clone() }, direction))
    }

    fn follow_birth(&mut self, old: &Equations<'a>, crossing: &Crossing) -> Option<()> {
        let (equations, direction) = self.offshoot(old, crossing)?;
        // The nearest orbit whose side and stability agree, as they must: a forward branch is the more stable one.
        let (mut born, mut is_forward) = (None, None);
        for distance in [0.001, 0.005, 0.025, 0.1] {
            let Some(node) = equations.step_off(&crossing.node, &direction, distance) else { continue };
            let side = crossing.is_forward(node.value, 1e-8);
            is_forward = side.filter(|is_forward| node.growing() == Some(crossing.mode + usize::from(!is_forward)));
            born = Some(node);
            if is_forward.is_some() {
                break;
            }
        }
        let is_this = |known: &&mut Bifurcation| {
            known.change == crossing.bifurcation.change && known.value == crossing.node.value
        };
        self.diagram.bifurcations.iter_mut().filter(is_this).for_each(|known| known.is_forward = is_forward);
        let is_wanted = equations.solution().laps() <= MOST_LAPS;
        self.diagram.stalls.extend((born.is_none() && is_wanted).then(|| (equations.solution(), crossing.node.value)));
        let [low, high] = self.survey.sweep.range;
        let born = born.filter(|born| is_wanted && (low..=high).contains(&born.value))?;
        let (first, parent) = (equations.sample(&born)?, old.sample(&crossing.node)?);
        let states = parent.states.iter().cycle().take(first.states.len()).cloned().collect();
        let root = Sample { value: crossing.node.value, stability: Stability::Undecided, states, ..first.clone() };
        let stretch = length(&(&born.point - &crossing.node.point));
        // A branch that comes back to a second birth has been followed from the first.
        let judge = |before: &Sample, sample: &Sample, node: &Node| match length(&DVector::from_column_slice(
            &sample.opening,
        )) {
            size if size > 0.1 && self.is_known(equations.solution(), sample) => Verdict::Stop,
            _ => equations.judge(&first, [before, sample], node),
        };
        let mut path = equations.clone().trace(born, stretch, false, &judge)?;
        if path.nodes.last().is_some_and(|(_, last)| self.is_known(equations.solution(), last)) {
            path.nodes.retain(|(_, sample)| !self.is_known(equations.solution(), sample));
            path.ends = [End::Reached; 2];
        }
        let crossings = path.crossings();
        path.nodes.insert(0, (crossing.node.clone(), root));
        self.keep(path, crossings);
        Some(())
    }

    fn is_known(&self, of: Solution, sample: &Sample) -> bool {
        self.paths.iter().any(|path| match (path.equations.solution(), of) {
            (Solution::LimitCycle(_), Solution::LimitCycle(_)) => path.has_cycle(sample),
            (own, _) => own == of && path.covers(&sample.states, sample.value),
        })
    }

    fn keep(&mut self, path: Path<'a>, crossings: Vec<Crossing>) {
        let equations = path.equations.clone();
        self.diagram.stalls.extend(path.stalls().map(|node| (equations.solution(), node.value)));
        self.paths.push(path);
        for crossing in crossings {
            let known = self.diagram.bifurcations.len();
            self.diagram.add(crossing.bifurcation.clone(), &self.survey.sweep);
            let is_new = self.diagram.bifurcations.len() > known;
            if is_new && self.paths.len() < MOST_BRANCHES && crossing.bifurcation.change == Change::PeriodDoubling {
                self.follow_birth(&equations, &crossing);
            }
        }
    }

    /// Follows the orbits that are found at each of a few values, if they are new.
    fn start_within(&mut self) {
        for value in STARTS.map(|share| self.survey.sweep.at(share)) {
            let case = self.survey.case.analyst.at(self.survey.values(value));
            let settling = case.settling(Patience::Survey).ok().filter(|_| !self.budget.is_spent());
            let mut found = settling.map(|settling| case.orbits(&settling, 1)).unwrap_or_default();
            // An orbit comes before those that are born of it.
            found.order_by_key(Orbit::laps);
            let is_wanted = |orbit: &&Orbit| {
                (orbit.kind != Kind::DiseaseFree || orbit.peaking.is_some())
                    && orbit.laps() <= MOST_LAPS
                    && orbit.stability != Stability::Undecided
            };
            found.iter().filter(is_wanted).for_each(|orbit| _ = self.start_from(orbit, value));
        }
    }

    fn start_from(&mut self, orbit: &Orbit, value: f64) -> Option<()> {
        let (survey, laps) = (self.survey, orbit.laps());
        let orbits = Some((self.returns(orbit.period / laps as f64, orbit.peaking)?, laps));
        let equations = Equations { survey, face: Face::of(survey.case, &orbit.states[0]), orbits };
        let along = equations.along_parameter();
        let start = equations.correct(&equations.point(&orbit.states[0], value), &along, &along);
        let Some((first, start)) = start.and_then(|start| Some((equations.sample(&start)?, start))) else {
            self.diagram.stalls.push((equations.solution(), value));
            return None;
        };
        if !self.is_known(equations.solution(), &first) && self.paths.len() < MOST_BRANCHES {
            let judge = |before: &Sample, sample: &Sample, node: &Node| equations.judge(&first, [before, sample], node);
            let mut path = equations.clone().trace(start, 0.05, true, &judge)?;
            let crossings = path.crossings();
            self.keep(path, crossings);
        }
        Some(())
    }

    fn finish(self) {
        self.diagram.is_over_budget |= self.budget.is_spent() || self.paths.len() >= MOST_BRANCHES;
        self.paths.into_iter().filter(|path| path.nodes.len() > 1).for_each(|path| path.draw_on(self.diagram));
    }
}

impl<'a> Survey<'a> {
    fn orbits<'b>(&'a self, diagram: &'b mut Diagram) -> Orbits<'a, 'b> {
        Orbits { survey: self, budget: Budget::new(BUDGET), paths: Vec::new(), diagram }
    }

    pub(super) fn follow_births(&'a self, diagram: &mut Diagram, births: Vec<(Equations<'a>, Crossing)>) {
        let mut orbits = self.orbits(diagram);
        if self.case.pace == Pace::Steady {
            births.iter().for_each(|(equations, crossing)| _ = orbits.follow_birth(equations, crossing));
            // A branch may be born outside the range.
            orbits.start_within();
        }
        orbits.finish();
    }

    /// Adds each value at which the seasonal R0 is one.
    fn seasonal_thresholds(&self, diagram: &mut Diagram) {
        let mut r0 = self.case.r0_function();
        let mut excess = |value: f64| {
            Some(r0(&self.values(value))? - 1.0).map(|excess| if excess.abs() < 1e-9 { 0.0 } else { excess })
        };
        for pair in diagram.r0.clone().windows(2).filter(|pair| (pair[0][1] > 1.0) != (pair[1][1] > 1.0)) {
            let [before, after] = [pair[0], pair[1]].map(|[value, r0]| (value, r0 - 1.0));
            let Some(value) = find_root(before, after, &mut excess)
                .filter(|value| excess(*value).is_some_and(|left| left.abs() < 1e-6))
            else {
                continue;
            };
            let case = self.case.analyst.at(self.values(value));
            let Ok(threshold) = case.seasonal_threshold() else { continue };
            // The two branches exchange their stability, so the new one is stable exactly if it is forward.
            let is_there = |sample: &Sample| (self.sweep.share(sample.value) - self.sweep.share(value)).abs() < 1e-4;
            let verdict = |samples: &mut dyn Iterator<Item = &Sample>| {
                samples.next().filter(|end| is_there(end))?;
                samples.map(|sample| sample.stability).find(|stability| *stability != Stability::Undecided)
            };
            let born = diagram.branches.iter().find_map(|branch| {
                verdict(&mut branch.samples.iter()).or_else(|| verdict(&mut branch.samples.iter().rev()))
            });
            let (state, period) = (threshold.disease_free.states[0].clone(), Some(threshold.disease_free.period));
            let (of, is_forward) = (Solution::Orbit(1), born.map(|stability| stability == Stability::Stable));
            diagram.add(
                Bifurcation { change: Change::Transcritical, of, value, state, is_forward, is_threshold: true, period },
                &self.sweep,
            );
            let place = diagram.r0.partition_point(|known| known[0] < value);
            diagram.r0.insert(place, [value, 1.0]);
        }
    }
}

impl Case<'_> {
    /// Whether the forcing has a period all through the range of `sweep`.
    pub fn repeats_throughout(&self, sweep: Sweep) -> Result<(), Aperiodic> {
        let (case, elsewhere) =
            (self.within(&[sweep]), self.variation().values(&[(sweep.parameter, sweep.at(0.817_3))]));
        let expected = case.season().as_ref().map_err(|reason| *reason)?.period_at(&elsewhere);
        let found = self.analyst.at(elsewhere).season().as_ref().map_err(|reason| *reason)?.period;
        ((found - expected).abs() <= 1e-9 * found).then_some(()).ok_or(Aperiodic::NoCommonPeriod)
    }

    /// The orbits of a forced model. The disease-free one is not followed, since R0 tells its stability.
    pub fn forced_diagram(&self, sweep: Sweep) -> Diagram {
        let (case, mut diagram) = (self.within(&[sweep]), Diagram::default());
        let survey = Survey::new(&case, sweep, BUDGET);
        let mut orbits = survey.orbits(&mut diagram);
        orbits.start_within();
        orbits.finish();
        survey.tabulate_r0(&mut diagram, R0_SAMPLES);
        survey.seasonal_thresholds(&mut diagram);
        diagram
    }
}
