//! What follows when values are uncertain or people move by chance. `docs/uncertainty.md` gives the methods.

mod branching;
mod chance;
mod elasticity;
mod goal;
mod hosts;
mod indices;
mod probe;
mod ranges;
mod reactions;
mod sketch;
mod spread;
mod steps;
mod summary;
mod table;

use std::ops::Range;

pub use chance::{Method, Randomness, Trials};
pub use elasticity::{Elasticity, Remedy};
pub use goal::{Aspect, Goal};
pub use indices::{Batch, Index, Indices};
pub use probe::Probe;
pub use ranges::Sampler;
pub use sketch::{Ranked, Sketch};
pub use spread::{Spread, Uncertain};
pub use summary::{Measured, Mishaps, Summary};

/// The part of so many runs that one of so many chores does. The first is short, so that there is soon something to draw.
pub fn portion(chore: usize, chores: usize, runs: usize) -> Range<usize> {
    let first = if chores == 1 { runs } else { (runs / chores).clamp(1, 20) };
    let edge = |chore: usize| if chore == 0 { 0 } else { first + (runs - first) * (chore - 1) / (chores - 1).max(1) };
    edge(chore)..edge(chore + 1)
}
