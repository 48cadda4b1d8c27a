//! All the states at which a model rests.
//!
//! Elimination reduces the equations to one variable at a time, and so finds every equilibrium. Where it cannot finish,
//! Newton's method searches from many starts. Either way a point is reported only if the model's own equations vanish
//! there to within their rounding error. The list is then checked against where the run goes.

mod closed_form;
mod eliminate;
mod pieces;
mod recheck;
mod rest;
mod search;

pub use closed_form::ClosedForm;
pub(super) use pieces::sides_of;
pub(super) use rest::{Balance, Rest};

use super::{
    analyst::{Case, Pace},
    stability::{Linearisation, Stability},
};
use crate::sort::Sorted;

/// More than this many are not listed.
pub const MOST_EQUILIBRIA: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    DiseaseFree,
    Endemic,
    /// The model has no infection.
    Plain,
}

#[derive(Clone, Debug)]
pub struct Equilibrium {
    /// A state that is not kept has its initial value.
    pub state: Vec<f64>,
    /// If this is one point of a continuum, the states that can be chosen freely along it.
    pub free: Vec<usize>,
    pub kind: Kind,
    /// Absent where the equations are not differentiable.
    pub linearisation: Option<Linearisation>,
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// The disease-free ones first, and then from the least infected or the emptiest up.
    pub points: Vec<Equilibrium>,
    /// Whether elimination found them, or else a search that may have missed some.
    pub is_exhaustive: bool,
}

impl Equilibrium {
    pub fn stability(&self) -> Stability {
        self.linearisation.as_ref().map_or(Stability::Undecided, |linearisation| linearisation.stability)
    }
}

impl Case<'_> {
    /// For equations that change with time, those of their form at the start; none under seasons.
    pub fn equilibria(&self) -> &Equilibria {
        self.known.equilibria.get_or_init(|| {
            if self.pace == Pace::Recurring {
                return Equilibria::default();
            }
            let (mut rests, mut is_exhaustive) = self.all_rests();
            if let Some(missed) = (rests.len() < MOST_EQUILIBRIA).then(|| self.unlisted_rest(&rests)).flatten() {
                // What missed one may have missed others.
                rests.push(missed);
                self.search(&[], &mut rests);
                rests.truncate(MOST_EQUILIBRIA);
                is_exhaustive = false;
            }
            let mut points: Vec<Equilibrium> = rests.into_iter().map(|rest| self.examined(rest)).collect();
            let size = |point: &Equilibrium| {
                let counted = if point.kind == Kind::Endemic { self.infected() } else { &self.kept };
                counted.iter().map(|&state| point.state[state]).sum::<f64>()
            };
            points.order_by(|a, b| a.kind.cmp(&b.kind).then(size(a).total_cmp(&size(b))));
            Equilibria { points, is_exhaustive }
        })
    }

    /// The equilibria without their stability, and whether the list is complete.
    pub(super) fn all_rests(&self) -> (Vec<Rest>, bool) {
        let (mut rests, is_exhaustive) = self.rests(&[]);
        if !is_exhaustive && !self.infected().is_empty() {
            rests.retain(|rest| self.kind(&rest.state) == Kind::Endemic);
            rests.splice(..0, self.rests(self.infected()).0);
        }
        rests.truncate(MOST_EQUILIBRIA);
        (rests, is_exhaustive)
    }

    /// The equilibria at which the states in `empty` are zero, and whether the list is complete.
    pub(super) fn rests(&self, empty: &[usize]) -> (Vec<Rest>, bool) {
        let (mut rests, coverage) = self.rests_by_elimination(empty);
        if coverage == pieces::Coverage::Partial {
            self.search(empty, &mut rests);
        }
        let is_exhaustive = coverage == pieces::Coverage::Complete && rests.len() <= MOST_EQUILIBRIA;
        (rests, is_exhaustive)
    }

    fn kind(&self, state: &[f64]) -> Kind {
        match self.infected() {
            [] => Kind::Plain,
            infected if infected.iter().all(|&index| state[index] == 0.0) => Kind::DiseaseFree,
            _ => Kind::Endemic,
        }
    }

    fn examined(&self, rest: Rest) -> Equilibrium {
        let linearisation = self.linearise(&rest);
        Equilibrium { kind: self.kind(&rest.state), state: rest.state, free: rest.free, linearisation }
    }
}
