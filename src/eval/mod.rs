//! Expressions compiled for speed. A [`Tape`] is a flat list of instructions, and a [`Machine`] runs one without
//! allocating, on plain numbers or on one of the richer kinds.

#[cfg(all(feature = "worker", target_arch = "wasm32"))]
mod emit;
mod function;
mod interval;
#[cfg(all(feature = "worker", target_arch = "wasm32"))]
mod kernel;
mod landmarks;
mod prepare;
mod rounded;
mod system;
mod tape;
mod wide;

pub use function::Function;
pub use interval::Interval;
pub use rounded::{Rounded, Uncertain};
pub use system::{CompiledEvent, Equations, SparseJacobian, Switches, System};
pub use tape::{Constants, Machine, Method, STAGES, Scalar, Step, Tape};
pub use wide::Wide;
