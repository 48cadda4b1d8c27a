//! What the run from the initial state settles on. It is carried on lap by lap, and whenever its returns come near
//! to repeating, leaps try to follow it the rest of the way.

use super::{Budget, FINE, Orbit, ROUGH, Return, Returns};
use crate::{
    analysis::{
        analyst::{Case, Pace},
        face::{Face, length},
        outcome::LongRun,
        seasons::Aperiodic,
    },
    lang::Timing,
    solve::Settings,
};

/// The longest pattern that is looked for.
const LONGEST_PATTERN: usize = 32;
const FIRST_LAPS: usize = 12;

/// How hard to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// For a line that follows a slider.
    Glance,
    /// For one of the many points of a diagram.
    Survey,
    Thorough,
}

#[derive(Clone, Debug)]
pub enum Fate {
    Rests(Vec<f64>),
    Repeats(Box<Orbit>),
    /// It went on for so many laps without repeating.
    Irregular(usize),
    /// It neither oscillates nor was seen to arrive anywhere, or it could not be solved.
    Unknown,
}

pub struct Settling {
    pub fate: Fate,
    /// The returns that were computed one by one.
    pub returns: Vec<Return>,
}

impl Patience {
    fn laps(self, is_discrete: bool) -> usize {
        let laps = match self {
            Self::Glance => 150,
            Self::Survey => 300,
            Self::Thorough => 1500,
        };
        if is_discrete { 4 * laps } else { laps }
    }

    pub(super) fn budget(self) -> Budget {
        Budget::new(match self {
            Self::Glance => 1.5e7,
            Self::Survey => 8e7,
            Self::Thorough => 1.5e9,
        })
    }
}

impl Returns<'_> {
    /// The number of laps after which the last return most nearly repeats, if it comes near at all.
    fn likely_laps(&self, returns: &[Return]) -> Option<usize> {
        let (last, earlier) = returns.split_last()?;
        let face = Face::of(self.case, &last.state);
        let gap = |before: &Return| length(&(face.point(&before.state) - face.point(&last.state)));
        let gaps = (1..=LONGEST_PATTERN).zip(earlier.iter().rev().map(gap));
        // A longer pattern must fit much better, since every multiple of the true one fits.
        let (laps, gap) = gaps.reduce(|best, next| if next.1 < 0.4 * best.1 && best.1 > 1e-5 { next } else { best })?;
        // A steady fall has a wide gap, and leaps follow it well.
        (laps == 1 || gap * (laps as f64) < 1.0).then_some(laps)
    }

    /// Carries a run on from `start`, which is so many laps after time zero.
    pub(in crate::analysis) fn settle(
        &self,
        start: Return,
        elapsed: usize,
        [first_laps, most_laps]: [usize; 2],
    ) -> Settling {
        let (mut returns, mut more) = (vec![start], first_laps);
        while returns.len() <= most_laps {
            // A trough too deep for plain numbers is gone through again, in one run.
            let resumed = returns.iter().rposition(|earlier| !earlier.is_deep).unwrap_or(0);
            let Return { time, state, .. } = returns[resumed].clone();
            let Some(next) = self.after(&state, returns.len() - 1 - resumed + more) else { break };
            returns.truncate(resumed + 1);
            returns.extend(next.into_iter().map(|later| Return { time: time + later.time, ..later }));
            more = (returns.len() * 2 / 3).min(most_laps + 1 - returns.len().min(most_laps)).max(FIRST_LAPS);
            let last = &returns[returns.len() - 1];
            let laps = self.likely_laps(&returns);
            let found = match last.is_deep {
                true => self.approach_emptied(&last.state, 1),
                false => laps.and_then(|laps| self.approach(&last.state, laps)),
            };
            if let Some(orbit) = found.and_then(|orbit| self.in_phase(orbit, elapsed + returns.len() - 1)) {
                return Settling { fate: self.fate_on(orbit), returns };
            }
        }
        let fate = if returns.len() > most_laps.min(60) { Fate::Irregular(returns.len() - 1) } else { Fate::Unknown };
        Settling { fate, returns }
    }

    /// A forced orbit that was met after so many laps, as from time zero.
    fn in_phase(&self, orbit: Orbit, elapsed: usize) -> Option<Orbit> {
        match elapsed % orbit.laps() {
            late if late == 0 || self.peaking.is_some() => Some(orbit),
            late => self.orbit(&orbit.states[orbit.laps() - late], orbit.laps()),
        }
    }

    fn fate_on(&self, mut orbit: Orbit) -> Fate {
        match self.case.pace == Pace::Steady && self.is_still(&orbit) {
            true => Fate::Rests(orbit.states.swap_remove(0)),
            false => Fate::Repeats(orbit.into()),
        }
    }

    pub(in crate::analysis) fn refined(&self, orbit: &Orbit) -> Option<Orbit> {
        let fine = Self { peaking: orbit.peaking, ..self.with_tolerance(FINE) };
        fine.runner.lap.set(if orbit.peaking.is_some() {
            orbit.period / orbit.laps() as f64
        } else {
            self.runner.lap.get()
        });
        fine.orbit(&fine.close(&orbit.states[0], orbit.laps())?, orbit.laps())
    }
}

impl Case<'_> {
    /// The last time at which an event happens once, or begins to repeat.
    fn events_begun(&self) -> f64 {
        let times = self.model.events.iter().flat_map(|event| match &event.timing {
            Timing::At(times) => times.clone(),
            Timing::Every { from, .. } => from.iter().copied().collect(),
        });
        times.map(|time| self.model.arena.evaluate(time, &self.values.at(0.0, &[]))).fold(self.values.start(), f64::max)
    }

    fn return_at(&self, time: f64) -> Option<Return> {
        let state = self.state_at(time, false, Settings { budget: 2e8, ..Settings::default() })?;
        Some(Return { time, state, is_deep: false })
    }

    pub fn settling(&self, patience: Patience) -> Result<Settling, Aperiodic> {
        let (budget, most_laps) = (patience.budget(), patience.laps(self.is_discrete()));
        let follow = |lap: f64, peaking: Option<usize>, time: f64, elapsed: usize| {
            let (start, mut returns) = (self.return_at(time)?, Returns::new(self, lap, peaking, ROUGH, &budget)?);
            // An event may have changed them.
            returns.totals.iter_mut().for_each(|total| *total = total.starting_from(&start.state));
            if patience == Patience::Thorough {
                returns.runner.tolerance = 1e-9;
            }
            let mut settling = returns.settle(
                start,
                elapsed,
                [if patience == Patience::Thorough { 4 * FIRST_LAPS } else { FIRST_LAPS }, most_laps],
            );
            if let (Fate::Repeats(orbit), false) = (&settling.fate, patience == Patience::Survey) {
                returns.runner.budget = Patience::Thorough.budget();
                settling.fate = returns.refined(orbit).map_or(Fate::Unknown, |orbit| returns.fate_on(orbit));
            }
            Some(settling)
        };
        let found = match self.season() {
            Ok(season) => {
                let turns = (self.events_begun() / season.period - 1e-9).ceil();
                let time = (turns * season.period).max(self.values.start());
                // Any multiple of every pattern's length would do, to keep a start before zero in phase.
                follow(season.period, None, time, turns.rem_euclid(720_720.0) as usize)
            }
            Err(Aperiodic::Unforced) => match self.long_run() {
                LongRun::Settles(index) => Some(Settling::resting(&self.equilibria().points[*index].state)),
                LongRun::BurnsOut(size) => Some(Settling::resting(&size.state)),
                _ => self
                    .oscillation(&budget)
                    .and_then(|(peaking, lap)| follow(lap, Some(peaking), self.events_begun(), 0)),
            },
            Err(reason) => return Err(*reason),
        };
        Ok(found.unwrap_or(Settling { fate: Fate::Unknown, returns: Vec::new() }))
    }

    /// The states in the order in which a reader would ask about them.
    pub fn by_interest(&self) -> Vec<usize> {
        let mut states: Vec<usize> = Vec::new();
        for state in self.analyst.simulator.infected_by_interest().into_iter().chain(self.kept.iter().copied()) {
            states.extend((!states.contains(&state)).then_some(state));
        }
        states
    }

    /// A state that peaks again and again, and about how often.
    fn oscillation(&self, budget: &Budget) -> Option<(usize, f64)> {
        let linearised = self.equilibria().points.iter().filter_map(|point| point.linearisation.as_ref());
        let turning = linearised.filter_map(|known| known.eigenvalues.first()?.period(false)).reduce(f64::max);
        let span = Some(self.values.end() - self.values.start()).filter(|span| *span > 0.0).unwrap_or(1.0);
        let start = self.return_at(self.events_begun())?;
        self.by_interest().into_iter().take(4).find_map(|peaking| {
            let returns = Returns::new(self, turning.unwrap_or(span / 4.0), Some(peaking), ROUGH, budget)?;
            let peaks = returns.after(&start.state, 3)?;
            Some((peaking, peaks[2].time - peaks[1].time))
        })
    }
}

impl Settling {
    fn resting(state: &[f64]) -> Self {
        Self { fate: Fate::Rests(state.to_vec()), returns: Vec::new() }
    }
}
