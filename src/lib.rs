//! Umbral, a laboratory for epidemic models. Each module uses only those listed before it;
//! `docs/architecture.md` gives the whole picture.

mod bulk;
pub mod limits;
mod sort;
pub mod text;

pub mod expr;

pub mod lang;

pub mod eval;

pub mod solve;

pub mod algebra;

pub mod analysis;

pub mod scenario;

pub mod data;
pub mod engine;

pub mod chart;

pub mod report;

#[cfg(feature = "ui")]
pub mod ui;
