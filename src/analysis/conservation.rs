//! Weighted totals of the states that the equations keep constant.
//!
//! The equations are multiplied out, and a total is conserved if its weights cancel the coefficients of every
//! monomial. So a total that is found is exact, while one that holds only by an identity between functions is missed.

use std::collections::BTreeMap;

use crate::{
    expr::{Arena, Expr, Monomial, Polynomial, Symbol},
    lang::Clock,
};

/// How much each state changes: its rate, or for a map its next value less its present one.
pub fn changes(arena: &mut Arena, rates: &[Expr], clock: Clock) -> Vec<Expr> {
    let change = |(index, &rate): (usize, &Expr)| {
        let state = arena.symbol(Symbol::State(index));
        if clock == Clock::Discrete { arena.subtract(rate, state) } else { rate }
    };
    rates.iter().enumerate().map(change).collect()
}

pub fn weighted_sum(arena: &mut Arena, weights: &[f64], terms: &[Expr]) -> Expr {
    weights.iter().zip(terms).fold(Expr::ZERO, |sum, (&weight, &term)| {
        let weight = arena.number(weight);
        let part = arena.multiply(weight, term);
        arena.add(sum, part)
    })
}

/// For each monomial of `sums` when they are multiplied out, its coefficient in each of them.
pub fn coefficients_by_monomial(arena: &mut Arena, sums: &[Expr]) -> Option<Vec<Vec<f64>>> {
    let expanded = Polynomial::expand(arena, sums)?;
    let mut by_monomial: BTreeMap<&Monomial, Vec<f64>> = BTreeMap::new();
    for (place, polynomial) in expanded.iter().enumerate() {
        for (monomial, coefficient) in polynomial.terms() {
            by_monomial.entry(monomial).or_insert_with(|| vec![0.0; sums.len()])[place] = coefficient;
        }
    }
    Some(by_monomial.into_values().collect())
}

/// A basis of the conserved totals, each as a weight for every state. `changes` must have the constants' values in.
pub fn conserved_totals(arena: &mut Arena, changes: &[Expr]) -> Vec<Vec<f64>> {
    let count = changes.len();
    let Some(rows) = coefficients_by_monomial(arena, changes) else { return Vec::new() };
    let reduced = row_reduce(rows, &(0..count).collect::<Vec<_>>());
    let is_free = |state: &usize| reduced.iter().all(|(pivot, _)| pivot != state);
    let total = |free: usize| {
        let mut weights = vec![0.0; count];
        weights[free] = 1.0;
        reduced.iter().for_each(|(pivot, row)| weights[*pivot] = 0.0 - row[free]);
        weights
    };
    (0..count).filter(is_free).map(total).collect()
}

/// Whether the plain sum of the states stays at `total` once it is there, as it does where births balance deaths.
pub fn holds_total(arena: &mut Arena, changes: &[Expr], total: f64) -> bool {
    let sum = arena.sum(changes.iter().copied());
    let states: Vec<Expr> = (0..changes.len()).map(|index| arena.symbol(Symbol::State(index))).collect();
    let Some(expanded) = Polynomial::expand(arena, &[sum]) else { return false };
    let first = Polynomial::atom(states[0], 1);
    let slope = first.terms().map(|(monomial, _)| expanded[0].coefficient(monomial)).sum::<f64>();
    let excess =
        states.iter().fold(Polynomial::constant(-total), |sum, &state| sum.plus(&Polynomial::atom(state, 1), 1.0));
    expanded[0].clone().plus(&excess, -slope).is_zero()
}

/// The reduced echelon form, with pivots sought in the columns of `order`: each row with its pivot's column.
pub fn row_reduce(mut rows: Vec<Vec<f64>>, order: &[usize]) -> Vec<(usize, Vec<f64>)> {
    let largest = |row: &[f64]| row.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let mut reduced: Vec<(usize, Vec<f64>)> = Vec::new();
    for &column in order {
        let weight = |row: &[f64]| row[column].abs() / largest(row);
        let candidates = (0..rows.len()).filter(|&row| rows[row][column] != 0.0);
        let Some(best) = candidates.max_by(|&a, &b| weight(&rows[a]).total_cmp(&weight(&rows[b]))) else { continue };
        let row = rows.swap_remove(best);
        let pivot: Vec<f64> = row.iter().map(|entry| entry / row[column]).collect();
        for other in rows.iter_mut().chain(reduced.iter_mut().map(|(_, row)| row)).filter(|other| other[column] != 0.0)
        {
            let multiple = other[column];
            for (entry, above) in other.iter_mut().zip(&pivot) {
                let left = *entry - multiple * above;
                // Judged against the entry itself, since a death rate may be a billionth of a contact rate.
                *entry = if left.abs() <= 1e-12 * entry.abs() { 0.0 } else { left };
            }
        }
        reduced.push((column, pivot));
    }
    reduced
}
