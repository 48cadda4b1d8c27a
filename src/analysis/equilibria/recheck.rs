//! A second route to the equilibria, which shares nothing with elimination: wherever the run comes to rest is one.

use super::Rest;
use crate::analysis::analyst::{Case, Pace};

/// The run is read after so many times its span, and later if it has not come to rest by then.
const SPANS: [f64; 2] = [4.0, 400.0];
const TOLERANCE: f64 = 1e-5;
/// Arithmetic for each run.
const BUDGET: f64 = 2e6;
/// A run within this share of a listed point has come to that one.
const NEAR: f64 = 0.02;

impl Case<'_> {
    /// An equilibrium that the run leads to and that `rests` lacks.
    pub(super) fn unlisted_rest(&self, rests: &[Rest]) -> Option<Rest> {
        // An event may change a total, and so lead to an equilibrium of another population.
        if self.pace != Pace::Steady || !self.model.events.is_empty() || self.is_linear() {
            return None;
        }
        for spans in SPANS {
            let end = self.state_after(spans, TOLERANCE, BUDGET)?;
            let is_near = |rest: &Rest| {
                let is_close = |&index: &usize| match rest.state[index] {
                    0.0 => end[index].abs() <= 1e-9 * self.scale(),
                    level => (end[index] - level).abs() <= NEAR * level.abs(),
                };
                self.kept.iter().all(is_close)
            };
            if rests.iter().any(is_near) {
                return None;
            }
            let mut start = self.values.initial().to_vec();
            self.kept.iter().for_each(|&index| start[index] = end[index]);
            let is_listed = |found: &Rest| {
                let is_on_face =
                    |rest: &Rest| self.kept.iter().all(|&index| rest.state[index] != 0.0 || found.state[index] == 0.0);
                rests.iter().any(|rest| {
                    rest.is_at(found) || (!rest.free.is_empty() && (!found.free.is_empty() || is_on_face(rest)))
                })
            };
            if let Some(found) = self.descend(start).filter(|found| !is_listed(found)) {
                return Some(found);
            }
        }
        None
    }
}
