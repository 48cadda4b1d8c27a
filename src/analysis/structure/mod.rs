//! What a model's equations are, read from their algebra, so that no way of spelling them changes the answer.
//!
//! 1. [`expansion`] and [`fractions`] multiply the equations out and undo common denominators.
//! 2. [`normal_form`] nets the terms that depend on the states in the same way.
//! 3. [`pools`] finds gains that slow down as their compartment fills, and [`pairing`] joins losses to gains.
//! 4. [`infected`] finds the compartments that stay empty if they start empty, and [`roles`] parts their equations.
//! 5. [`spelling`] tells each result in the terms that the author wrote.

mod expansion;
mod fractions;
mod hosts;
mod infected;
mod normal_form;
mod occupancy;
mod pairing;
mod pools;
mod probe;
mod roles;
mod shape;
mod spelling;

pub(super) use infected::Reading;
pub(super) use normal_form::Structure;
pub(super) use roles::Transmission;
pub(super) use shape::{close_transitively, is_linear, is_loss, state_factors, vanishes, with_empty};
