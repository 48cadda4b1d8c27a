//! What a map of two parameters shows at each of its points.

use super::{
    analyst::{Case, Pace},
    equilibria::Kind,
    orbits::{Fate, Patience},
    series::SeriesId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    R0,
    /// At the highest endemic equilibrium, or under seasons the mean of what the run settles on.
    Level,
    /// Over the span.
    Peak,
    Attractor,
}

/// What the run from the initial state settles on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attractor {
    DiesOut,
    Steady,
    /// A limit cycle, or an orbit of one period of the forcing.
    Cycle,
    TwoPeriods,
    Longer,
    Irregular,
}

impl Quantity {
    pub const NAMED: [(&'static str, Self); 4] =
        [("r0", Self::R0), ("level", Self::Level), ("peak", Self::Peak), ("attractor", Self::Attractor)];
}

impl Attractor {
    pub const ALL: [Self; 6] =
        [Self::DiesOut, Self::Steady, Self::Cycle, Self::TwoPeriods, Self::Longer, Self::Irregular];
}

impl Case<'_> {
    pub fn is_disease_free(&self, state: &[f64]) -> bool {
        !self.infected().is_empty() && self.infected().iter().all(|&index| state[index] == 0.0)
    }

    pub fn attractor(&self, fate: &Fate) -> Option<Attractor> {
        Some(match fate {
            Fate::Rests(state) if self.is_disease_free(state) => Attractor::DiesOut,
            Fate::Rests(_) => Attractor::Steady,
            Fate::Repeats(orbit) if orbit.kind == Kind::DiseaseFree => Attractor::DiesOut,
            Fate::Repeats(orbit) if orbit.peaking.is_some() || orbit.laps() == 1 => Attractor::Cycle,
            Fate::Repeats(orbit) if orbit.laps() == 2 => Attractor::TwoPeriods,
            Fate::Repeats(_) => Attractor::Longer,
            Fate::Irregular(_) => Attractor::Irregular,
            Fate::Unknown => return None,
        })
    }

    /// `state` is the one whose level or peak is wanted. An attractor is given by its place among them all.
    pub fn quantity(&self, quantity: Quantity, state: usize) -> Option<f64> {
        match quantity {
            Quantity::R0 => self.r0(),
            Quantity::Level if self.pace == Pace::Recurring => self.long_run_mean(state),
            Quantity::Level => {
                let points = self.equilibria().points.iter().filter(|point| point.kind != Kind::DiseaseFree);
                let levels = points.map(|point| if point.free.is_empty() { Some(point.state[state]) } else { None });
                let highest = levels.collect::<Option<Vec<f64>>>()?.into_iter().reduce(f64::max);
                highest.or_else(|| Some(self.generation().as_ref().ok()?.state[state]))
            }
            Quantity::Peak => {
                let run = self.analyst.simulator.run(&self.values, &[SeriesId::value(self.name(state))], None).ok()?;
                let has_failed = run.notices.iter().any(|notice| notice.level == super::Level::Failure);
                Some(run.curves.first().filter(|_| !has_failed)?.peak.as_ref()?.value)
            }
            Quantity::Attractor => Some(f64::from(self.attractor(&self.settling(Patience::Survey).ok()?.fate)? as u8)),
        }
    }

    /// Absent where the run does not repeat, and so has no mean that a few hundred periods would give.
    fn long_run_mean(&self, state: usize) -> Option<f64> {
        match self.settling(Patience::Survey).ok()?.fate {
            Fate::Rests(rest) => Some(rest[state]),
            Fate::Repeats(orbit) => Some(orbit.profile.swings[state].mean),
            Fate::Irregular(_) | Fate::Unknown => None,
        }
    }
}
