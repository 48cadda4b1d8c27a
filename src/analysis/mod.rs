//! What can be learned from a model. Nothing here knows any model by name.

pub mod conservation;
pub mod contour;
mod curves;
mod doubts;
pub mod flows;
pub mod infection;
mod path;
pub mod phase;
pub mod plane;
pub mod series;
pub mod simulation;
mod structure;
mod watch;

pub use curves::{Curve, Peak, PeakPlace};
pub use doubts::{Level, Notice};
pub use path::Path;
