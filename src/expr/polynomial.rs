//! Expressions multiplied out into sums of monomials. Whatever is not a sum, a product or a small whole power is an
//! atom, and so is a denominator that is a sum; atoms are put in a standard form so that equal ones are recognised.

use std::collections::{BTreeMap, btree_map::Entry};

use super::{Arena, Binary, Expr, Node, Unary, hashing::NodeMap};
use crate::sort::Sorted;

/// Coefficients that cancel to this share of their size have cancelled exactly, but for rounding.
const CANCELLED: f64 = 1e-13;
const MOST_TERMS: usize = 4000;
/// Monomials that one expansion may handle in all. A long one counts as several, and so does each new node.
const MOST_WORK: usize = 400_000;

/// Atoms with their non-zero powers, in ascending order of atom.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(Vec<(Expr, i32)>);

impl Monomial {
    pub(crate) fn of(atom: Expr, power: i32) -> Self {
        Self(vec![(atom, power)])
    }

    /// Whether it has each atom of `part`, to the same power.
    pub(crate) fn holds(&self, part: &Self) -> bool {
        part.0.iter().all(|&(atom, power)| self.power_of(atom) == power)
    }

    pub fn atoms(&self) -> &[(Expr, i32)] {
        &self.0
    }

    pub fn power_of(&self, atom: Expr) -> i32 {
        self.0.iter().find(|(other, _)| *other == atom).map_or(0, |&(_, power)| power)
    }

    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let mut atoms = self.0.clone();
        for &(atom, power) in &other.0 {
            match atoms.binary_search_by_key(&atom, |&(atom, _)| atom) {
                Ok(index) => atoms[index].1 = atoms[index].1.saturating_add(power),
                Err(index) => atoms.insert(index, (atom, power)),
            }
        }
        atoms.retain(|&(_, power)| power != 0);
        Self(atoms)
    }

    #[must_use]
    pub fn inverse(&self) -> Self {
        Self(self.0.iter().map(|&(atom, power)| (atom, power.saturating_neg())).collect())
    }

    /// The atoms that pass `test`, and the rest.
    pub fn split(&self, test: impl Fn(Expr) -> bool) -> (Self, Self) {
        let (passing, rest) = self.0.iter().partition(|&&(atom, _)| test(atom));
        (Self(passing), Self(rest))
    }

    pub fn to_expr(&self, arena: &mut Arena, coefficient: f64) -> Expr {
        let mut sides = [arena.number(coefficient.abs()), Expr::ONE];
        for &(atom, power) in &self.0 {
            let side = &mut sides[usize::from(power < 0)];
            let factor = arena.power(atom, f64::from(power).abs());
            *side = arena.multiply(*side, factor);
        }
        let size = arena.divide(sides[0], sides[1]);
        if coefficient < 0.0 { arena.negate(size) } else { size }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Monomial, f64>);

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: f64) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(monomial, coefficient);
        polynomial
    }

    pub fn constant(value: f64) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub fn atom(atom: Expr, power: i32) -> Self {
        Self::term(Monomial::of(atom, power), 1.0)
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, f64)> {
        self.0.iter().map(|(monomial, &coefficient)| (monomial, coefficient))
    }

    pub fn coefficient(&self, monomial: &Monomial) -> f64 {
        self.0.get(monomial).copied().unwrap_or(0.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: f64) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient == 0.0 => {}
            Entry::Vacant(entry) => _ = entry.insert(coefficient),
            Entry::Occupied(entry) if (entry.get() + coefficient).abs() <= CANCELLED * coefficient.abs() => {
                entry.remove();
            }
            Entry::Occupied(mut entry) => *entry.get_mut() += coefficient,
        }
    }

    /// `self + scale * other`.
    #[must_use]
    pub fn plus(mut self, other: &Self, scale: f64) -> Self {
        for (monomial, coefficient) in other.terms() {
            self.add_term(monomial.clone(), scale * coefficient);
        }
        self
    }

    /// `self * scale * monomial`.
    pub(crate) fn scaled(&self, monomial: &Monomial, scale: f64) -> Self {
        let mut product = Self::default();
        self.terms().for_each(|(own, coefficient)| product.add_term(own.times(monomial), scale * coefficient));
        product
    }

    pub(crate) fn negated(&self) -> Self {
        Self::default().plus(self, -1.0)
    }

    /// Whether the two are equal, but for rounding.
    pub(crate) fn equals(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.contains(other) && other.contains(self)
    }

    /// Whether it has each term of `part`, with the same sign and at least the same size.
    pub(crate) fn contains(&self, part: &Self) -> bool {
        part.terms().all(|(monomial, coefficient)| self.coefficient(monomial) / coefficient >= 1.0 - CANCELLED)
    }

    /// The terms that pass `test`.
    pub(crate) fn filtered(&self, test: &dyn Fn(&Monomial, f64) -> bool) -> Self {
        let mut kept = self.clone();
        kept.0.retain(|monomial, coefficient| test(monomial, *coefficient));
        kept
    }

    /// `None` if the product is too large to be of use.
    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > 10 * MOST_TERMS {
            return None;
        }
        let mut product = Self::default();
        for (left, a) in self.terms() {
            for (right, b) in other.terms() {
                product.add_term(left.times(right), a * b);
            }
        }
        (product.0.len() <= MOST_TERMS).then_some(product)
    }

    pub fn to_expr(&self, arena: &mut Arena) -> Expr {
        let mut terms: Vec<_> = self.terms().collect();
        // A sum reads better when it does not open with a minus.
        terms.order_by_key(|&(_, coefficient)| coefficient < 0.0);
        let terms: Vec<Expr> = terms.iter().map(|(monomial, scale)| monomial.to_expr(arena, *scale)).collect();
        arena.sum(terms)
    }

    fn reciprocal(&self, arena: &mut Arena) -> Self {
        match self.terms().next() {
            Some((monomial, coefficient)) if self.0.len() == 1 => Self::term(monomial.inverse(), 1.0 / coefficient),
            _ => Self::atom(self.to_expr(arena), -1),
        }
    }

    /// Multiplies out each of `roots`; `None` if that is too much work.
    pub fn expand(arena: &mut Arena, roots: &[Expr]) -> Option<Vec<Self>> {
        Self::expand_around(arena, roots, &|_| false)
    }

    /// As [`Self::expand`], with the parts that `keep_whole` picks taken as atoms.
    pub fn expand_around(arena: &mut Arena, roots: &[Expr], keep_whole: &dyn Fn(Expr) -> bool) -> Option<Vec<Self>> {
        let mut expanded: NodeMap<Expr, Self> = NodeMap::default();
        let (mut work, first_size) = (0, arena.size());
        for expr in arena.reachable(roots) {
            let polynomial =
                if keep_whole(expr) { Self::atom(expr, 1) } else { Self::expand_node(arena, expr, &expanded)? };
            work += polynomial.0.keys().map(|monomial| 1 + monomial.0.len() / 8).sum::<usize>();
            if work + 8 * (arena.size() - first_size) > MOST_WORK {
                return None;
            }
            expanded.insert(expr, polynomial);
        }
        Some(roots.iter().map(|root| expanded[root].clone()).collect())
    }

    fn expand_node(arena: &mut Arena, expr: Expr, expanded: &NodeMap<Expr, Self>) -> Option<Self> {
        let small_power = |exponent: Expr| arena.as_number(exponent).filter(|n| n.fract() == 0.0 && n.abs() <= 8.0);
        let atom = match arena.node(expr) {
            Node::Number(bits) => return Some(Self::constant(f64::from_bits(bits))),
            Node::Unary(Unary::Negate, a) => return Some(Self::default().plus(&expanded[&a], -1.0)),
            Node::Binary(Binary::Add, a, b) => return Some(expanded[&a].clone().plus(&expanded[&b], 1.0)),
            Node::Binary(Binary::Subtract, a, b) => return Some(expanded[&a].clone().plus(&expanded[&b], -1.0)),
            Node::Binary(Binary::Multiply | Binary::Weighted, a, b) => return expanded[&a].times(&expanded[&b]),
            Node::Binary(Binary::Divide, a, b) => return expanded[&a].times(&expanded[&b].reciprocal(arena)),
            Node::Binary(Binary::Power, a, b) if small_power(b).is_some() => {
                let power = small_power(b)?;
                let base = if power < 0.0 { expanded[&a].reciprocal(arena) } else { expanded[&a].clone() };
                return (0..power.abs() as usize).try_fold(Self::constant(1.0), |product, _| product.times(&base));
            }
            Node::Symbol(_) | Node::If(..) => expr,
            Node::Unary(operator, a) => {
                let a = expanded[&a].to_expr(arena);
                arena.unary(operator, a)
            }
            Node::Binary(operator, a, b) => {
                let (a, b) = (expanded[&a].to_expr(arena), expanded[&b].to_expr(arena));
                arena.binary(operator, a, b)
            }
        };
        Some(arena.as_number(atom).map_or_else(|| Self::atom(atom, 1), Self::constant))
    }
}
