//! Undoes common denominators: `(b*S*I - g*I*S - g*I^2)/(S + I)` becomes `b*S*I/(S + I) - g*I`.
//!
//! A denominator that was multiplied out is first divided by the others. Then, since `u*D/D = u` for any term `u`, one
//! term over `D` can be traded for the rest of `u*D/D` and for `u` itself. The trade that leaves the fewest and simplest
//! terms is made, until none helps.

use super::expansion::{ByKernel, Expander, by_kernel, kernel_of};
use crate::expr::{Arena, Expr, Monomial, Polynomial};

/// The last term in lexicographic order, which multiplication preserves.
fn leading(polynomial: &Polynomial) -> Option<(&Monomial, f64)> {
    let is_later = |a: &Monomial, b: &Monomial| a.times(&b.inverse()).atoms().first().is_some_and(|atom| atom.1 > 0);
    polynomial.terms().reduce(|best, term| if is_later(term.0, best.0) { term } else { best })
}

/// Whether `part` divides `whole` without bringing a new denominator.
pub(super) fn divides(part: &Monomial, whole: &Monomial) -> bool {
    part.atoms().iter().all(|&(atom, power)| whole.power_of(atom) >= power)
}

/// The number of kernels, and then a measure by which `S*I` is simpler than `I^2`.
fn cost(equation: &ByKernel) -> (usize, i64) {
    let weight = |&(_, power): &(Expr, i32)| i64::from(power).pow(2);
    (equation.len(), equation.keys().flat_map(Monomial::atoms).map(weight).sum())
}

impl Expander {
    fn quotient(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
        let ((top, scale), mut rest, mut quotient) = (leading(divisor)?, dividend.clone(), Polynomial::default());
        while let Some((monomial, coefficient)) = leading(&rest) {
            (self.spend(rest.terms().len()) && divides(top, monomial)).then_some(())?;
            let (step, size) = (monomial.times(&top.inverse()), coefficient / scale);
            rest = rest.plus(&divisor.scaled(&step, size), -1.0);
            quotient.add_term(step, size);
        }
        Some(quotient)
    }

    /// Finds the denominators that are products of others.
    pub fn factor_denominators(&mut self, arena: &mut Arena) {
        let mut next = 0;
        while let Some((atom, sum)) = self.denominators.get(next).cloned() {
            next += 1;
            let states = |monomial: &Monomial| kernel_of(arena, monomial).0.atoms().iter().map(|atom| atom.1).sum::<i32>();
            if sum.terms().all(|(monomial, _)| states(monomial) < 2) {
                continue;
            }
            for (factor, divisor) in self.denominators.clone() {
                let quotient = (factor != atom).then(|| self.quotient(&sum, &divisor)).flatten();
                if let Some(rest) = quotient.and_then(|quotient| self.reciprocal_of_sum(arena, &quotient)) {
                    self.products.push((atom, rest.scaled(&Monomial::of(factor, -1), 1.0)));
                    break;
                }
            }
        }
    }

    /// Returns whether anything was traded. An equation with a loss outside every fraction is not over a common
    /// denominator, and its author's terms say more than fewer ones would, so it changes only for a clear saving.
    pub fn reduce(&mut self, arena: &Arena, equation: &mut ByKernel) -> bool {
        let is_plain = |kernel: &Monomial| kernel.atoms().iter().all(|atom| atom.1 > 0);
        let is_loss = |coefficient: &Polynomial| coefficient.terms().any(|(_, size)| size < 0.0);
        let is_apart = equation.iter().any(|(kernel, coefficient)| is_plain(kernel) && is_loss(coefficient));
        let mut has_changed = false;
        loop {
            let (mut least, mut best) = (cost(equation), None);
            if is_apart {
                least = (least.0.saturating_sub(1), 0);
            }
            for kernel in equation.keys() {
                for &(atom, _) in kernel.atoms().iter().filter(|atom| atom.1 < 0) {
                    for traded in self.trades(arena, equation, kernel, atom) {
                        if cost(&traded) < least {
                            (least, best) = (cost(&traded), Some(traded));
                        }
                    }
                }
            }
            let Some(best) = best else { return has_changed };
            (*equation, has_changed) = (best, true);
        }
    }

    /// The equation without `kernel`, in each way that the denominator `atom` allows and that may be no longer.
    fn trades(&mut self, arena: &Arena, equation: &ByKernel, kernel: &Monomial, atom: Expr) -> Vec<ByKernel> {
        let Some(sum) = self.denominator(atom) else { return Vec::new() };
        let (mut traded, mut work) = (Vec::new(), 0);
        for (monomial, scale) in sum.terms() {
            let (varying, fixed) = kernel_of(arena, monomial);
            if !divides(&varying, kernel) || !equation[kernel].terms().all(|(own, _)| divides(&fixed, own)) {
                continue;
            }
            let over = kernel.times(&varying.inverse());
            let is_new = |(other, _): &(&Monomial, f64)| !equation.contains_key(&over.times(&kernel_of(arena, other).0));
            if sum.terms().filter(is_new).nth(1).is_some() {
                continue;
            }
            let (multiple, mut changed) = (equation[kernel].scaled(&fixed.inverse(), 1.0 / scale), equation.clone());
            let nothing = Polynomial::atom(atom, 1).plus(sum, -1.0).scaled(&over, 1.0);
            for (other, coefficient) in by_kernel(arena, &nothing.times(&multiple).unwrap_or_default()) {
                let total = changed.remove(&other).unwrap_or_default().plus(&coefficient, 1.0);
                changed.extend((!total.is_zero()).then_some((other, total)));
            }
            work += changed.len();
            traded.push(changed);
        }
        if self.spend(work) { traded } else { Vec::new() }
    }
}
