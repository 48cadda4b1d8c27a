//! Computer algebra, as far as thresholds and equilibria need it: polynomials, their factors, fractions kept in
//! factored form, and real roots.
//!
//! Coefficients are floating-point numbers that carry a bound on their rounding error, and one that is within its
//! bound is zero. So the same code serves symbolic parameters and numeric ones. All work is charged to a budget, and
//! `None` means that it ran out.

mod factor;
mod fraction;
mod poly;
mod roots;
mod tidy;

pub use fraction::Fraction;
pub use poly::{Poly, is_negligible};
pub use roots::{polynomial_roots, scanned_roots};

use crate::expr::Arena;

pub struct Algebra<'a> {
    pub arena: &'a mut Arena,
    /// The values of the constants and the time, where they are to be put in.
    numbers: Option<(&'a [f64], f64)>,
    /// Operations on terms that are left.
    budget: usize,
}

impl<'a> Algebra<'a> {
    pub fn symbolic(arena: &'a mut Arena) -> Self {
        Self { arena, numbers: None, budget: 600_000 }
    }

    pub fn numeric(arena: &'a mut Arena, constants: &'a [f64], time: f64) -> Self {
        Self { arena, numbers: Some((constants, time)), budget: 300_000 }
    }

    pub fn spend(&mut self, work: usize) -> Option<()> {
        let left = self.budget.checked_sub(work);
        self.budget = left.unwrap_or(0);
        left.map(drop)
    }

    pub fn is_spent(&self) -> bool {
        self.budget == 0
    }
}
