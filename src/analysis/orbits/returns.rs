//! The map from one return to the next. Under forcing a lap is one period; without it, a lap goes from one peak of a
//! chosen state to the next.

use std::{cell::Cell, rc::Rc};

use nalgebra::{DMatrix, DVector};

use super::Tangents;
use crate::{
    analysis::{
        analyst::{Case, Total},
        face::{Defect, Face},
    },
    eval::{Constants, System},
    lang::Values,
    solve::{self, Grid, Observer, Problem, Segment, Settings, scalar::find_root},
};

/// A state below this cannot be handed from one run to the next.
const DEEPEST: f64 = 1e-250;

/// The arithmetic that is left to a search. Its copies share it.
#[derive(Clone)]
pub struct Budget(Rc<Cell<f64>>);

impl Budget {
    pub fn new(operations: f64) -> Self {
        Self(Rc::new(Cell::new(operations)))
    }

    /// `None` if there was nothing left to spend.
    pub fn spend(&self, operations: f64) -> Option<()> {
        (self.0.replace(self.0.get() - operations) > 0.0).then_some(())
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() <= 0.0
    }
}

#[derive(Clone)]
pub(in crate::analysis) struct Runner {
    pub constants: Vec<f64>,
    pub tolerance: f64,
    pub budget: Budget,
    /// About how long a lap takes.
    pub lap: Rc<Cell<f64>>,
}

impl Runner {
    /// `None` if the run fails or the budget runs out.
    pub fn run(&self, system: &Rc<System>, initial: &[f64], end: f64, observer: &mut dyn Observer) -> Option<()> {
        let (left, per_lap) = (self.budget.0.get(), if system.has_corners_on_states { 50.0 } else { 2.0 });
        let fewest_steps = (per_lap * end / self.lap.get()).max(1.0);
        // No one run may spend it all, since a bad guess can make the equations as stiff as it likes.
        let settings = Settings { tolerance: self.tolerance, budget: left / 2.0, fewest_steps };
        let problem = Problem { constants: &self.constants, initial, start: 0.0, end };
        let outcome = (left > 0.0).then(|| solve::solve(system, problem, settings, observer).ok())??;
        let per_evaluation = system.rates.cost() + 8 * system.states + 20;
        let implicit = outcome.effort.implicit_steps as f64 * (system.states as f64).powi(2) * 30.0;
        self.budget.spend(outcome.effort.evaluations as f64 * per_evaluation as f64 + implicit + 2e4)?;
        outcome.stop.is_none().then_some(())
    }
}

#[derive(Clone, Debug)]
pub struct Return {
    pub time: f64,
    pub state: Vec<f64>,
    /// Whether some state is too small for a plain number.
    pub is_deep: bool,
}

/// Several laps, linearised.
pub(in crate::analysis) struct Lap {
    pub end: Return,
    /// The slopes of the last return by the first. Between peaks, a displacement along the run comes to nothing.
    pub slopes: DMatrix<f64>,
    /// The relative error of those.
    pub error: f64,
}

#[derive(Clone)]
pub(in crate::analysis) struct Returns<'a> {
    pub case: &'a Case<'a>,
    pub runner: Runner,
    pub totals: Vec<Total>,
    /// The state whose peaks end a lap, if there is no forcing to do so.
    pub peaking: Option<usize>,
    /// The states whose displacement an orbit is tested against.
    pub columns: Vec<usize>,
}

fn read(segment: &mut dyn Segment, time: f64) -> Return {
    let states = segment.wide_states(time);
    let is_deep = states.iter().any(|state| state.abs_ln().is_finite() && state.narrow().abs() < DEEPEST);
    let mut state = vec![0.0; states.len()];
    segment.read(time, &mut state);
    Return { time, state, is_deep }
}

struct Strobe(Grid, Vec<Return>);

impl Observer for Strobe {
    fn observe(&mut self, segment: &mut dyn Segment) {
        while let Some(time) = self.0.take(segment.span()) {
            self.1.push(read(segment, time));
        }
    }
}

struct Peaks {
    /// Where a row has the rate of the state.
    column: usize,
    row: Vec<f64>,
    /// A peak counts only after a fall and a rise, so that the one at the start does not.
    has_fallen: bool,
    is_rising: bool,
    found: Vec<Return>,
}

impl Observer for Peaks {
    fn observe(&mut self, segment: &mut dyn Segment) {
        let (start, end) = segment.span();
        let mut rate = |segment: &mut dyn Segment, time: f64| {
            segment.read(time, &mut self.row);
            self.row[self.column]
        };
        let [first, last] = [start, end].map(|time| (time, rate(segment, time)));
        if self.is_rising && last.1 < 0.0 {
            let within =
                (first.1 > 0.0).then(|| find_root(first, last, &mut |time| Some(rate(segment, time)))).flatten();
            self.found.push(read(segment, within.unwrap_or(start).clamp(start, end)));
        }
        self.has_fallen |= last.1 < 0.0;
        self.is_rising = self.has_fallen && (last.1 > 0.0 || (self.is_rising && last.1 == 0.0));
    }
}

impl<'a> Returns<'a> {
    /// `lap` is the period of the forcing, or a guess at the time between peaks.
    pub fn new(case: &'a Case<'a>, lap: f64, peaking: Option<usize>, tolerance: f64, budget: &Budget) -> Option<Self> {
        let constants = case.constants_after(&case.values.constants, lap)?;
        let runner = Runner { constants, tolerance, budget: budget.clone(), lap: Rc::new(Cell::new(lap)) };
        Some(Self { case, runner, totals: case.totals.clone(), peaking, columns: case.kept.clone() })
    }

    /// The same map at other values.
    pub fn at(&self, values: &Values) -> Option<Self> {
        let mut moved = self.clone();
        if let Ok(season) = self.case.season() {
            moved.runner.lap = Rc::new(Cell::new(Some(season.period_at(values)).filter(|period| *period > 0.0)?));
        }
        moved.runner.constants = self.case.constants_after(&values.constants, moved.runner.lap.get())?;
        moved.totals = self.totals.iter().map(|total| total.starting_from(values.initial())).collect();
        Some(moved)
    }

    pub fn with_tolerance(&self, tolerance: f64) -> Self {
        Self { runner: Runner { tolerance, ..self.runner.clone() }, ..self.clone() }
    }

    pub fn run(&self, state: &[f64], time: f64, observer: &mut dyn Observer) -> Option<()> {
        self.runner.run(&self.case.analyst.periodic().system, state, time, observer)
    }

    /// The next `laps` returns.
    pub fn after(&self, state: &[f64], laps: usize) -> Option<Vec<Return>> {
        let time = laps as f64 * self.runner.lap.get();
        let Some(peaking) = self.peaking else {
            let mut strobe = Strobe(Grid::new(0.0, time, laps + 1), Vec::new());
            self.run(state, time, &mut strobe)?;
            return Some(strobe.1.split_off(1)).filter(|found| found.len() == laps);
        };
        for stretch in [1.15, 3.0, 10.0, 40.0] {
            let (column, row) = (state.len() + peaking, vec![0.0; 2 * state.len()]);
            let mut peaks = Peaks { column, row, has_fallen: false, is_rising: false, found: Vec::new() };
            self.run(state, stretch * time, &mut peaks)?;
            if peaks.found.len() >= laps {
                peaks.found.truncate(laps);
                self.runner.lap.set(peaks.found[laps - 1].time / laps as f64);
                return Some(peaks.found);
            }
        }
        None
    }

    pub fn last(&self, state: &[f64], laps: usize) -> Option<Return> {
        self.after(state, laps)?.pop()
    }

    /// Only the slopes by the states in `columns` are found.
    pub fn linearised(&self, state: &[f64], laps: usize, columns: &[usize]) -> Option<Lap> {
        let (case, periodic) = (self.case, self.case.analyst.periodic());
        let size =
            |index: usize| if case.signed()[index] { state[index].hypot(case.scale()) } else { state[index].abs() };
        let has_empty = columns.iter().any(|&index| size(index) == 0.0);
        let exact = || {
            let sized: Vec<(usize, f64)> = columns
                .iter()
                .map(|&index| (index, Some(size(index)).filter(|size| *size > 0.0).unwrap_or(1.0)))
                .collect();
            let time = match self.peaking {
                Some(_) => self.last(state, laps)?.time,
                None => laps as f64 * self.runner.lap.get(),
            };
            let tangents = periodic.tangents.get_or_init(|| {
                let (equations, all) = (&periodic.equations, (0..state.len()).collect::<Vec<_>>());
                Tangents::new(equations.clone(), &all, &equations.rates, &|_, slopes| slopes)
            });
            let (end, slopes) = tangents.propagate(&self.runner, state, time, &sized)?;
            let slopes = self.onto_peak(&end, slopes);
            Some(Lap { end: Return { time, state: end, is_deep: false }, slopes, error: 300.0 * self.runner.tolerance })
        };
        // At an empty compartment a slope may have no value, or that of the wrong side of a corner.
        let lap = match has_empty {
            _ if periodic.has_jumps || columns.is_empty() => self.by_differences(state, laps, columns, &size),
            true if case.analyst.corners.count > 0 => self.by_differences(state, laps, columns, &size),
            true => exact().or_else(|| self.by_differences(state, laps, columns, &size)),
            false => exact(),
        };
        lap.filter(|lap| lap.slopes.iter().all(|slope| slope.is_finite()))
    }

    /// Allows for a displaced run peaking a little sooner or later.
    fn onto_peak(&self, end: &[f64], slopes: DMatrix<f64>) -> DMatrix<f64> {
        let Some(peaking) = self.peaking else { return slopes };
        let (analyst, constants) = (self.case.analyst, Constants::new(self.runner.constants.clone()));
        let velocity = DVector::from_vec(analyst.field.values(&constants, 0.0, end));
        let normal = analyst
            .slopes
            .at(&constants, 0.0, end)
            .row(peaking)
            .map(|slope| if slope.is_finite() { slope } else { 0.0 });
        let delays = &normal * &slopes / normal.tr_dot(&velocity);
        slopes - velocity * delays
    }

    fn by_differences(
        &self,
        state: &[f64],
        laps: usize,
        columns: &[usize],
        size: &dyn Fn(usize) -> f64,
    ) -> Option<Lap> {
        const SEED: f64 = 1e-140;
        let fine = self.with_tolerance(self.runner.tolerance.min(1e-11));
        let (end, mut slopes) = (fine.last(state, laps)?, DMatrix::zeros(state.len(), state.len()));
        for &column in columns {
            let shifted = |shift: f64| {
                let mut start = state.to_vec();
                start[column] += shift;
                Some(DVector::from_vec(fine.last(&start, laps)?.state))
            };
            let shift = 1e-5 * size(column);
            if shift > 0.0 {
                slopes.set_column(column, &((shifted(shift)? - shifted(-shift)?) / (2.0 * shift)));
            } else {
                // So small a seed shows only in the other empty compartments, which is all that the multipliers need.
                let grown = shifted(SEED).filter(|grown| grown[column] < 1e-30)?;
                (0..state.len())
                    .filter(|&row| end.state[row] == 0.0)
                    .for_each(|row| slopes[(row, column)] = grown[row] / SEED);
            }
        }
        Some(Lap { end, slopes, error: 1e-5 })
    }
}

impl Lap {
    /// How far the laps are from closing.
    pub fn defect(&self, face: &Face, start: &[f64]) -> Defect {
        let count = face.occupied.len();
        Defect {
            residual: face.point(&self.end.state) - face.point(start),
            slopes: face.matrix(&self.slopes, start, &self.end.state) - DMatrix::identity(count, count),
        }
    }
}
