//! Mathematical expressions, in three forms.
//!
//! - [`Formula`] is a tree with names, as a person writes it. The parser makes it and the printers read it.
//! - [`Expr`] is a node of an [`Arena`], which merges duplicates and simplifies as it goes. It is what we compute with.
//! - [`Polynomial`] is an expression multiplied out, which is how two expressions are compared term by term.

mod arena;
mod derivative;
mod formula;
mod hashing;
pub mod latex;
pub mod mathml;
mod operator;
mod polynomial;
pub mod symbols;
mod to_formula;
mod to_text;

pub use arena::{Arena, Expr, Node, Symbol, Uses};
pub use formula::{Comparison, Factor, Formula, Shape, Sign, Span};
pub(crate) use hashing::NodeMap;
pub use operator::{Binary, Unary, select};
pub use polynomial::{Monomial, Polynomial};
