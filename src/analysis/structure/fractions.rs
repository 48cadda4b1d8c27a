//! Undoes common denominators: `(b*S*I - g*I*S - g*I^2)/(S + I)` becomes `b*S*I/(S + I) - g*I`.
//!
//! A denominator that was multiplied out is first divided by the others. Then, since `u*D/D = u` for any term `u`, one
//! term over `D` can be traded for the rest of `u*D/D` and for `u` itself. The trade that leaves the fewest and simplest
//! terms is made, until none helps.

use super::expansion::{ByKernel, Expander, by_kernel, kernel_of};
use crate::expr::{Arena, Expr, Monomial, Polynomial};

/// States of a denominator that are tried for a factor.
const MOST_COFACTORS: usize = 40;

/// The last term in lexicographic order, which multiplication preserves.
fn leading(polynomial: &Polynomial) -> Option<(&Monomial, f64)> {
    let is_later = |a: &Monomial, b: &Monomial| a.times(&b.inverse()).atoms().first().is_some_and(|atom| atom.1 > 0);
    polynomial.terms().reduce(|best, term| if is_later(term.0, best.0) { term } else { best })
}

/// Whether `part` divides `whole` without bringing a new denominator.
fn divides(part: &Monomial, whole: &Monomial) -> bool {
    part.atoms().iter().all(|&(atom, power)| whole.power_of(atom) >= power)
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
            let states =
                |monomial: &Monomial| kernel_of(arena, monomial).0.atoms().iter().map(|atom| atom.1).sum::<i32>();
            if sum.terms().all(|(monomial, _)| states(monomial) < 2) {
                continue;
            }
            // A factor that lacks some state is what multiplies that state.
            let cofactor = |&(state, _): &(Expr, i32)| {
                sum.filtered(&|monomial, _| monomial.power_of(state) == 1).scaled(&Monomial::of(state, -1), 1.0)
            };
            let cofactors = sum.terms().flat_map(|(monomial, _)| monomial.atoms()).take(MOST_COFACTORS).map(cofactor);
            let divisors: Vec<Polynomial> =
                self.denominators.iter().map(|(_, other)| other.clone()).chain(cofactors).collect();
            let has_states =
                |part: &Polynomial| part.terms().len() > 1 && part.terms().any(|(monomial, _)| states(monomial) > 0);
            let factors = divisors.into_iter().find_map(|divisor| {
                let quotient = self.quotient(&sum, &divisor)?;
                (divisor.terms().len() > 1 && has_states(&quotient)).then_some([divisor, quotient])
            });
            let reciprocals = factors.map(|factors| factors.map(|factor| self.reciprocal_of_sum(arena, &factor)));
            if let Some([Some(a), Some(b)]) = reciprocals {
                self.products.extend(a.times(&b).map(|both| (atom, both)));
            }
        }
    }

    /// The number of kernels, and then a measure by which `S*I` is simpler than `I^2`, and a saturating `S*W/(1 + W)`
    /// than `S/(1 + W)`.
    fn cost(&self, equation: &ByKernel) -> (usize, i64) {
        const UNSATURATED: i64 = 100;
        let weight = |kernel: &Monomial, &(atom, power): &(Expr, i32)| {
            let is_in_numerator =
                |(monomial, _): (&Monomial, f64)| monomial.atoms().iter().any(|own| kernel.power_of(own.0) > 0);
            let is_bare = power < 0 && self.denominator(atom).is_some_and(|sum| !sum.terms().any(is_in_numerator));
            i64::from(power).pow(2) + UNSATURATED * i64::from(is_bare)
        };
        let weights = equation.keys().flat_map(|kernel| kernel.atoms().iter().map(move |atom| (kernel, atom)));
        (equation.len(), weights.map(|(kernel, atom)| weight(kernel, atom)).sum())
    }

    /// Returns whether anything was traded. An equation with a loss outside every fraction is not over a common
    /// denominator, and its author's terms say more than fewer ones would, so it changes only for a clear saving.
    pub fn reduce(&mut self, arena: &Arena, equation: &mut ByKernel) -> bool {
        let is_plain = |kernel: &Monomial| kernel.atoms().iter().all(|atom| atom.1 > 0);
        let is_loss = |coefficient: &Polynomial| coefficient.terms().any(|(_, size)| size < 0.0);
        let is_apart = equation.iter().any(|(kernel, coefficient)| is_plain(kernel) && is_loss(coefficient));
        let mut has_changed = false;
        loop {
            let (mut least, mut best) = (self.cost(equation), None);
            if is_apart {
                least = (least.0.saturating_sub(1), 0);
            }
            for (kernel, coefficient) in equation.iter() {
                let below: Vec<Expr> = kernel.atoms().iter().filter(|atom| atom.1 < 0).map(|atom| atom.0).collect();
                for (place, &atom) in below.iter().enumerate() {
                    let mut zeros = self.trades(arena, equation, kernel, atom);
                    zeros.extend(
                        below[..place]
                            .iter()
                            .filter_map(|&other| self.parting(arena, kernel, coefficient, [atom, other])),
                    );
                    for zero in zeros {
                        if !self.spend(equation.len()) {
                            return has_changed;
                        }
                        let mut changed = equation.clone();
                        for (other, coefficient) in by_kernel(arena, &zero) {
                            let total = changed.remove(&other).unwrap_or_default().plus(&coefficient, 1.0);
                            changed.extend((!total.is_zero()).then_some((other, total)));
                        }
                        let cost = self.cost(&changed);
                        if cost < least {
                            (least, best) = (cost, Some(changed));
                        }
                    }
                }
            }
            let Some(best) = best else { return has_changed };
            (*equation, has_changed) = (best, true);
        }
    }

    /// Forms of zero that cancel `kernel` by the denominator `atom`, and add at most one kernel over it.
    fn trades(&self, arena: &Arena, equation: &ByKernel, kernel: &Monomial, atom: Expr) -> Vec<Polynomial> {
        let Some(sum) = self.denominator(atom) else { return Vec::new() };
        let trade = |(monomial, scale): (&Monomial, f64)| {
            let (varying, fixed) = kernel_of(arena, monomial);
            (divides(&varying, kernel) && equation[kernel].terms().all(|(own, _)| divides(&fixed, own)))
                .then_some(())?;
            let over = kernel.times(&varying.inverse());
            let is_new =
                |(other, _): &(&Monomial, f64)| !equation.contains_key(&over.times(&kernel_of(arena, other).0));
            sum.terms().filter(is_new).nth(1).is_none().then_some(())?;
            let zero = Polynomial::atom(atom, 1).plus(sum, -1.0);
            zero.scaled(&over.times(&fixed.inverse()), 1.0 / scale).times(&equation[kernel])
        };
        sum.terms().filter_map(trade).collect()
    }

    /// A form of zero that cancels a term over two denominators, if a sum of their multiples is one kernel:
    /// `a*(1 + I) - (1 + a*I)` is `a - 1`.
    fn parting(
        &mut self,
        arena: &Arena,
        kernel: &Monomial,
        coefficient: &Polynomial,
        atoms: [Expr; 2],
    ) -> Option<Polynomial> {
        let [first, second] = [self.denominator(atoms[0])?, self.denominator(atoms[1])?];
        let [own, other] = [first, second].map(|sum| by_kernel(arena, sum));
        let (a, b) = own.iter().rev().find_map(|(shared, a)| Some((a, other.get(shared)?)))?;
        let difference = first.times(b)?.plus(&second.times(a)?, -1.0);
        let parts = by_kernel(arena, &difference);
        let (left, scale) = parts.iter().next().filter(|(left, _)| parts.len() == 1 && divides(left, kernel))?;
        let zero = b.scaled(&Monomial::of(atoms[0], 1), 1.0).plus(&a.scaled(&Monomial::of(atoms[1], 1), 1.0), -1.0);
        let multiple = self.quotient(coefficient, scale)?.scaled(&kernel.times(&left.inverse()), 1.0);
        zero.plus(&difference, -1.0).times(&multiple)
    }
}
