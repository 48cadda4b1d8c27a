//! Polynomials in atoms, which are symbols or any expressions that are not rational.

use std::collections::BTreeMap;

use super::Algebra;
use crate::{
    eval::{Rounded, Scalar},
    expr::{Binary, Expr},
    sort::Sorted,
};

/// Atoms in ascending order, each as often as its power.
pub(super) type Monomial = Vec<Expr>;

/// Terms in ascending order of degree and then of atoms, which multiplication preserves.
#[derive(Clone, Debug, Default)]
pub struct Poly(pub(super) Vec<(Monomial, Rounded)>);

pub fn is_negligible(number: Rounded) -> bool {
    number.value.abs() <= 2.0 * number.error
}

pub(super) fn product(a: Rounded, b: Rounded) -> Rounded {
    Rounded::binary(Binary::Multiply, a, b)
}

pub(super) fn quotient(a: Rounded, b: Rounded) -> Rounded {
    let value = a.value / b.value;
    Rounded { value, error: (a.error + value.abs() * b.error) / b.value.abs() + f64::EPSILON * value.abs() }
}

fn joined(a: &[Expr], b: &[Expr]) -> Monomial {
    let mut atoms = [a, b].concat();
    atoms.sort_unstable();
    atoms
}

fn without(whole: &[Expr], part: &[Expr]) -> Option<Monomial> {
    let mut rest = whole.to_vec();
    for atom in part {
        rest.remove(rest.iter().position(|other| other == atom)?);
    }
    Some(rest)
}

impl FromIterator<(Monomial, Rounded)> for Poly {
    fn from_iter<T: IntoIterator<Item = (Monomial, Rounded)>>(terms: T) -> Self {
        let mut sums: BTreeMap<(usize, Monomial), Rounded> = BTreeMap::new();
        for (atoms, coefficient) in terms {
            let add = |sum: &mut Rounded| *sum = Rounded::binary(Binary::Add, *sum, coefficient);
            sums.entry((atoms.len(), atoms)).and_modify(add).or_insert(coefficient);
        }
        Self(sums.into_iter().filter(|(_, sum)| !is_negligible(*sum)).map(|((_, atoms), sum)| (atoms, sum)).collect())
    }
}

impl Poly {
    pub fn constant(value: Rounded) -> Self {
        [(Vec::new(), value)].into_iter().collect()
    }

    pub fn one() -> Self {
        Self::constant(Rounded::exact(1.0))
    }

    pub fn atom(atom: Expr) -> Self {
        Self(vec![(vec![atom], Rounded::exact(1.0))])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[Expr], Rounded)> {
        self.0.iter().map(|(atoms, coefficient)| (atoms.as_slice(), *coefficient))
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn as_constant(&self) -> Option<Rounded> {
        match &self.0[..] {
            [] => Some(Rounded::exact(0.0)),
            [(atoms, value)] if atoms.is_empty() => Some(*value),
            _ => None,
        }
    }

    pub fn atoms(&self) -> Vec<Expr> {
        let mut atoms: Vec<Expr> = self.0.iter().flat_map(|(atoms, _)| atoms).copied().collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }

    pub fn degree_in(&self, atom: Expr) -> usize {
        self.0.iter().map(|(atoms, _)| atoms.iter().filter(|other| **other == atom).count()).max().unwrap_or(0)
    }

    /// The coefficient of each power of `atom`, from the zeroth up.
    pub fn in_powers_of(&self, atom: Expr) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(atom) + 1];
        for (atoms, coefficient) in &self.0 {
            let rest: Monomial = atoms.iter().copied().filter(|other| *other != atom).collect();
            coefficients[atoms.len() - rest.len()].0.push((rest, *coefficient));
        }
        coefficients
    }

    #[must_use]
    pub fn scaled(&self, scale: Rounded) -> Self {
        let terms = self.0.iter().map(|(atoms, coefficient)| (atoms.clone(), product(*coefficient, scale)));
        Self(terms.filter(|(_, coefficient)| coefficient.value != 0.0).collect())
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        self.scaled(Rounded::exact(-1.0))
    }

    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().flat_map(|part| part.0.iter().cloned()).collect()
    }

    pub fn equals(&self, other: &Self) -> bool {
        let is_same = |((a, x), (b, y)): (&(Monomial, Rounded), &(Monomial, Rounded))| {
            a == b && is_negligible(Rounded::binary(Binary::Subtract, *x, *y))
        };
        self.size() == other.size() && self.0.iter().zip(&other.0).all(is_same)
    }

    pub fn evaluate(&self, value_of: &dyn Fn(Expr) -> Rounded) -> Rounded {
        let term = |(atoms, coefficient): (&[Expr], Rounded)| {
            atoms.iter().map(|&atom| value_of(atom)).fold(coefficient, product)
        };
        self.terms().map(term).fold(Rounded::exact(0.0), |sum, term| Rounded::binary(Binary::Add, sum, term))
    }

    /// Whether so many digits have been lost that a coefficient may have been taken for zero.
    pub fn is_shaky(&self) -> bool {
        self.0.iter().any(|(_, coefficient)| {
            !coefficient.value.is_finite() || coefficient.error > 1e-4 * coefficient.value.abs()
        })
    }

    /// The atoms that divide every term, and what is left without them.
    pub(super) fn without_common_atoms(&self) -> (Monomial, Self) {
        let mut common = self.0.first().map(|(atoms, _)| atoms.clone()).unwrap_or_default();
        for (atoms, _) in &self.0 {
            let mut rest = atoms.clone();
            common.retain(|atom| rest.iter().position(|other| other == atom).map(|index| rest.remove(index)).is_some());
        }
        let rest = self.0.iter().filter_map(|(atoms, coefficient)| Some((without(atoms, &common)?, *coefficient)));
        let rest = Self(rest.collect());
        (common, rest)
    }

    /// The leading term over that of `divisor`.
    fn leading_ratio(&self, divisor: &Self) -> Option<Self> {
        let ((top, a), (bottom, b)) = (self.0.last()?, divisor.0.last()?);
        Some(Self(vec![(without(top, bottom)?, quotient(*a, *b))]))
    }

    pub fn by_ascending_size(polys: &mut [Self]) {
        polys.order_by_key(Self::size);
    }
}

impl Algebra<'_> {
    pub fn times(&mut self, a: &Poly, b: &Poly) -> Option<Poly> {
        // An atom is stored as often as its power, so terms of a high degree cost more.
        let degree: usize = [a, b].into_iter().filter_map(|poly| poly.0.last()).map(|(atoms, _)| atoms.len()).sum();
        self.spend(a.size().saturating_mul(b.size()).saturating_mul(1 + degree / 24).saturating_add(1))?;
        let terms =
            a.0.iter().flat_map(|(left, x)| b.0.iter().map(|(right, y)| (joined(left, right), product(*x, *y))));
        Some(terms.collect())
    }

    pub fn power(&mut self, base: &Poly, exponent: usize) -> Option<Poly> {
        (0..exponent).try_fold(Poly::one(), |power, _| self.times(&power, base))
    }

    /// `a - b * c`.
    pub fn less_product(&mut self, a: &Poly, b: &Poly, c: &Poly) -> Option<Poly> {
        self.spend(a.size())?;
        Some(Poly::sum([a, &self.times(b, c)?.negated()]))
    }

    /// `None` also if there is a remainder.
    pub fn divided(&mut self, dividend: &Poly, divisor: &Poly) -> Option<Poly> {
        without(&dividend.0.first()?.0, &divisor.0.first()?.0)?;
        let (mut rest, mut terms) = (dividend.clone(), Vec::new());
        while !rest.is_zero() {
            let term = rest.leading_ratio(divisor)?;
            rest = self.less_product(&rest, &term, divisor)?;
            terms.push(term);
        }
        Some(Poly::sum(&terms))
    }

    /// `None` also if `square` is not one.
    pub fn square_root(&mut self, square: &Poly) -> Option<Poly> {
        let Some((atoms, coefficient)) = square.0.last() else { return Some(Poly::default()) };
        let half: Monomial = atoms.iter().step_by(2).copied().collect();
        if coefficient.value < 0.0 || joined(&half, &half) != *atoms {
            return None;
        }
        let value = coefficient.value.sqrt();
        let mut root = Poly(vec![(half, Rounded { value, error: coefficient.error / value + f64::EPSILON * value })]);
        for _ in 0..=square.size() {
            let rest = self.less_product(square, &root, &root)?;
            if rest.is_zero() {
                return Some(root);
            }
            root = Poly::sum([&root, &rest.leading_ratio(&root)?.scaled(Rounded::exact(0.5))]);
        }
        None
    }

    /// `poly` with `atom = top / bottom`, times the power of `bottom` that clears the fractions.
    pub fn substituted(&mut self, poly: &Poly, atom: Expr, top: &Poly, bottom: &Poly) -> Option<Poly> {
        let mut coefficients = poly.in_powers_of(atom);
        let (mut result, mut power) = (coefficients.pop()?, Poly::one());
        while let Some(coefficient) = coefficients.pop() {
            power = self.times(&power, bottom)?;
            result = Poly::sum([&self.times(&result, top)?, &self.times(&coefficient, &power)?]);
        }
        Some(result)
    }
}
