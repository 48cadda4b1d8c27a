//! Whether a model is well posed: its compartments stay non-negative, and its declared region holds what starts in it.

mod invariance;
mod population;
mod positivity;

pub use population::{MOST_POPULATIONS, PopulationEquation};
use rand::RngExt;

use super::{analyst::Case, region::Region};
use crate::{expr::Formula, lang::Condition};

/// A rate must exceed its rounding error this many times to count against a claim.
pub(super) const MARGIN: f64 = 1e3;

#[derive(Clone, Debug)]
pub enum Evidence {
    /// It follows from the signs of the terms.
    Proved,
    /// Nothing against it was found in so many points.
    Sampled(usize),
    Refuted(Box<Counterexample>),
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub state: Vec<f64>,
    pub time: f64,
    /// The term to blame, where there is one.
    pub term: Option<Formula>,
}

/// A declared condition at the present values.
pub struct Verdict {
    /// Absent if some part has no value, such as R0 under seasons.
    pub holds: Option<bool>,
    /// The two sides of each comparison, and whether it holds.
    pub parts: Vec<([f64; 2], Option<bool>)>,
}

impl Case<'_> {
    /// Starred states are those of `equilibrium`.
    pub fn verdict(&self, condition: &Condition, equilibrium: Option<&[f64]>) -> Verdict {
        let unknown = vec![f64::NAN; self.model.states.len()];
        let value = |expr| self.model.arena.evaluate(expr, &self.symbols_at(equilibrium.unwrap_or(&unknown)));
        let holds = |truth| Some(value(truth)).filter(|truth| !truth.is_nan()).map(|truth| truth != 0.0);
        Verdict {
            holds: holds(condition.truth),
            parts: condition.parts.iter().map(|part| (part.sides.map(value), holds(part.truth))).collect(),
        }
    }

    fn random_time(&self, region: &mut Region<'_>) -> f64 {
        let time = self.values.start() + region.random.random::<f64>() * (self.values.end() - self.values.start());
        if self.is_discrete() { time.floor() } else { time }
    }

    /// So many points, or fewer where the equations are costly and there are `checks` to make.
    fn affordable(&self, points: usize, checks: usize) -> usize {
        (30_000_000 / ((self.analyst.field.cost + 10 * self.kept.len()) * checks.max(1))).clamp(50, points)
    }
}
