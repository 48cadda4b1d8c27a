//! Cycles and bifurcations: the seasonal R0, periodic orbits, bifurcation diagrams and maps of two parameters.

mod bifurcations;
mod choices;
mod diagram;
mod json;
mod map;
mod orbits;
mod season;

pub use choices::read_range;
pub use map::Rival;
pub use orbits::Found;
