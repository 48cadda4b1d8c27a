//! What happens in the long run. Stability is local, so the run itself is carried on to see where it goes.

use super::{
    analyst::{Case, Pace},
    equilibria::{Equilibrium, Kind},
    spectrum::{eigenvalues, part},
    stability::Stability,
    threshold::Basis,
};
use crate::{lang::Timing, solve::Settings};

/// Arithmetic for one long run.
const BUDGET: f64 = 1.5e7;

/// How an outbreak ends where the susceptible are not renewed.
#[derive(Clone, Debug)]
pub struct FinalSize {
    /// For each compartment that receives infections, how many it has had.
    pub cases: Vec<(usize, f64)>,
    pub state: Vec<f64>,
}

#[derive(Clone, Debug)]
pub enum LongRun {
    /// The equations change with time.
    Unknown,
    NeverInfected,
    BurnsOut(FinalSize),
    /// The index of the equilibrium.
    Settles(usize),
    /// The run was not seen to reach any equilibrium.
    Unsettled,
}

impl Case<'_> {
    pub fn long_run(&self) -> &LongRun {
        self.known.long_run.get_or_init(|| {
            let healthy = self.infected().iter().all(|&state| self.values.initial()[state] == 0.0);
            let changes = self.changes_at(self.values.initial());
            if self.pace != Pace::Steady {
                LongRun::Unknown
            } else if !self.infected().is_empty()
                && healthy
                && self.model.events.is_empty()
                && self.infected().iter().all(|&state| changes[state] == 0.0)
            {
                LongRun::NeverInfected
            } else {
                (self.destination().map(LongRun::Settles))
                    .or_else(|| self.final_size().map(LongRun::BurnsOut))
                    .unwrap_or(LongRun::Unsettled)
            }
        })
    }

    /// The final size alone, which spares a model with births its long run.
    pub fn outbreak(&self) -> Option<&FinalSize> {
        self.generation().as_ref().ok().filter(|generation| matches!(generation.basis, Basis::Continuum { .. }))?;
        if let LongRun::BurnsOut(size) = self.long_run() { Some(size) } else { None }
    }

    /// The end of the span, or the last event if that is later.
    pub(super) fn quiet_from(&self) -> f64 {
        let times = self
            .model
            .events
            .iter()
            .flat_map(|event| if let Timing::At(times) = &event.timing { &times[..] } else { &[] });
        times.map(|&time| self.model.arena.evaluate(time, &self.values.at(0.0, &[]))).fold(self.values.end(), f64::max)
    }

    /// The slowest rate at which a run returns to `point`, if it does. A compartment that it can never fill does not count.
    fn decay_within(&self, point: &Equilibrium, reachable: &[bool]) -> Option<f64> {
        let known = point.linearisation.as_ref()?;
        if known.stability == Stability::Stable {
            return Some(-known.eigenvalues[0].growth(self.is_discrete()));
        }
        let states = self.independent();
        let places: Vec<usize> = (0..states.len()).filter(|&place| reachable[states[place]]).collect();
        let is_within =
            places.len() < states.len() && self.kept.iter().all(|&state| reachable[state] || point.state[state] == 0.0);
        let values = is_within.then(|| eigenvalues(&part(&known.reduced, &places)))??;
        let growth = values
            .iter()
            .map(|value| if self.is_discrete() { value.norm().ln() } else { value.re })
            .reduce(f64::max)?;
        (growth < -1e-9 * known.reduced.amax()).then_some(-growth)
    }

    /// The number that R0 would be at the initial state without its infected.
    pub fn number_at_start(&self) -> Option<f64> {
        Some(self.matrices_at(&self.constants, &self.without_infected(self.values.initial())).ok()?.radius)
    }

    fn destination(&self) -> Option<usize> {
        let points = &self.equilibria().points;
        let starts_occupied =
            self.values.initial().iter().zip(self.signed()).map(|(x, &is_signed)| *x != 0.0 || is_signed);
        let reachable =
            self.filled(starts_occupied.map(|is_occupied| is_occupied || !self.model.events.is_empty()).collect());
        let decay = |point: &Equilibrium| self.decay_within(point, &reachable);
        let stable = || points.iter().enumerate().filter(|(_, point)| decay(point).is_some());
        let slowest = stable().filter_map(|(_, point)| decay(point)).reduce(f64::min)?;
        let size = |state: usize| {
            points.iter().map(|point| point.state[state].abs()).fold(self.values.initial()[state].abs(), f64::max)
        };
        let distance = |to: &Equilibrium, from: &[f64]| {
            let unit = |state: usize| {
                Some(to.state[state].abs())
                    .filter(|unit| *unit > 0.0)
                    .unwrap_or_else(|| 0.01 * size(state).max(1e-6 * self.scale()))
            };
            self.kept.iter().map(|&state| (from[state] - to.state[state]).abs() / unit(state)).fold(0.0, f64::max)
        };
        for decays in [8.0, 40.0] {
            let settings = Settings { tolerance: 1e-7, budget: BUDGET, ..Settings::default() };
            let state = self.state_at(self.quiet_from() + decays / slowest, false, settings)?;
            let has_arrived = |(index, point): &(usize, &Equilibrium)| {
                let others = points
                    .iter()
                    .enumerate()
                    .filter(|(other, _)| other != index)
                    .map(|(_, other)| distance(point, &other.state));
                distance(point, &state) <= 0.02 * others.fold(1.0, f64::min)
            };
            if let Some((index, _)) = stable().find(has_arrived) {
                return Some(index);
            }
        }
        None
    }

    /// Runs until the infected are gone, cannot come back, and nothing else moves.
    fn final_size(&self) -> Option<FinalSize> {
        self.generation().as_ref().ok().filter(|generation| matches!(generation.basis, Basis::Continuum { .. }))?;
        let has_continuum =
            self.equilibria().points.iter().any(|point| point.kind == Kind::DiseaseFree && !point.free.is_empty());
        let (start, count) = (self.values.start(), self.model.states.len());
        let span = Some(self.quiet_from() - start).filter(|span| *span > 0.0).unwrap_or(1.0);
        let mut earlier: Option<Vec<f64>> = None;
        for power in 1..if has_continuum { 12 } else { 0 } {
            let settings = Settings { budget: 4.0 * BUDGET, ..Settings::default() };
            let mut state = self.state_at(start + span * 4.0_f64.powi(power), true, settings)?;
            let is_still = |before: &Vec<f64>| {
                state.iter().zip(before).all(|(a, b)| (a - b).abs() <= 1e-8 * a.abs() + 1e-13 * self.scale())
            };
            if earlier.as_ref().is_some_and(is_still) && self.cannot_grow(&state[..count]) {
                // What is still draining away ends at zero.
                for (now, before) in state.iter_mut().zip(earlier.iter().flatten()) {
                    *now = if now.abs() < 0.5 * before.abs() { 0.0 } else { *now };
                }
                let cases =
                    self.analyst.simulator.owners[count..].iter().copied().zip(state.split_off(count)).collect();
                return Some(FinalSize { cases, state: self.without_infected(&state) });
            }
            earlier = Some(state);
        }
        None
    }

    fn cannot_grow(&self, state: &[f64]) -> bool {
        self.infected().iter().all(|&index| state[index].abs() <= 1e-12 * self.scale())
            && self
                .matrices_at(&self.constants, &self.without_infected(state))
                .is_ok_and(|matrices| matrices.radius < 1.0)
    }
}
