//! What can be learned from a model. Nothing here knows any model by name.

pub mod analyst;
pub mod atlas;
pub mod branches;
pub mod conservation;
pub mod contour;
mod curves;
mod doubts;
pub mod equilibria;
mod face;
pub mod fit;
pub mod flows;
pub mod infection;
pub mod landscape;
pub mod lyapunov;
pub mod orbits;
pub mod outcome;
mod path;
pub mod phase;
pub mod plane;
pub mod region;
pub mod seasons;
pub mod series;
pub mod simulation;
mod slopes;
pub mod soundness;
pub mod spectrum;
pub mod stability;
mod structure;
pub mod threshold;
pub mod trace;
pub mod variation;
mod watch;
pub mod written;

pub use curves::{Curve, Peak, PeakPlace};
pub use doubts::{Level, Notice};
pub use path::Path;
