//! A compartment cannot go negative if it has no losses while it is empty; for a map, if its next value is never
//! negative. That is read from the signs of the terms where it can be, and sampled where it cannot.

use std::collections::HashSet;

use super::{Counterexample, Evidence, MARGIN};
use crate::{
    algebra::{Algebra, Poly},
    analysis::{analyst::Case, region::Region, written::written},
    eval::{Function, Interval, Machine, Scalar, Tape},
    expr::{Arena, Binary, Expr, Node, Symbol, Unary},
};

const POINTS: usize = 2000;

impl Case<'_> {
    /// One for each state that is neither signed nor a total, which is never empty before its members are.
    pub fn positivity(&self) -> Vec<(usize, Evidence)> {
        let (mut arena, mut region) = (self.model.arena.clone(), None);
        let mut check = |state: usize| {
            let rate = self.model.states[state].expr;
            let is_emptied = |symbol| symbol == Symbol::State(state) && !self.is_discrete();
            let at_zero = arena.substitute(&[rate], &|_, symbol| is_emptied(symbol).then_some(Expr::ZERO))[0];
            if self.is_never_negative(&mut arena, at_zero) {
                return Evidence::Proved;
            }
            self.sample_positivity(&mut arena, region.get_or_insert_with(|| Region::of(self)), state)
        };
        let is_checked = |&state: &usize| !self.signed()[state] && !self.analyst.is_total(state);
        (0..self.model.states.len()).filter(is_checked).map(|state| (state, check(state))).collect()
    }

    /// The nodes under `expr` that cannot be negative, by their form and the constants' values.
    fn never_negative(&self, arena: &mut Arena, expr: Expr) -> HashSet<Expr> {
        let nodes = arena.reachable(&[expr]);
        let given: Vec<Expr> = nodes.iter().copied().filter(|&node| !arena.uses(node).states).collect();
        let mut ranges = vec![Interval::exact(0.0); given.len()];
        let span = Interval { low: self.values.start(), high: self.values.end() };
        Machine::new(&Tape::compile(arena, &given, 0)).run(&self.constants, span, &[], &mut ranges);
        let mut found: HashSet<Expr> =
            given.into_iter().zip(ranges).filter(|(_, range)| range.low >= 0.0).map(|(node, _)| node).collect();
        for node in nodes.into_iter().filter(|&node| arena.uses(node).states) {
            let holds = match arena.node(node) {
                Node::Symbol(Symbol::State(index)) => !self.signed()[index],
                Node::Unary(Unary::Exp | Unary::Sqrt | Unary::Abs | Unary::Not, _)
                | Node::Binary(Binary::Less | Binary::Equal | Binary::And | Binary::Or, ..) => true,
                Node::Unary(Unary::Tanh | Unary::Atan | Unary::Floor, a) | Node::Binary(Binary::Power, a, _) => {
                    found.contains(&a)
                }
                Node::Unary(Unary::Ln, a) => {
                    matches!(arena.node(a), Node::Binary(Binary::Add, Expr::ONE, b) if found.contains(&b))
                }
                Node::Binary(Binary::Max, a, b) => found.contains(&a) || found.contains(&b),
                Node::Binary(Binary::Add | Binary::Multiply | Binary::Divide | Binary::Min, a, b)
                | Node::If(_, a, b) => found.contains(&a) && found.contains(&b),
                _ => false,
            };
            found.extend(holds.then_some(node));
        }
        found
    }

    fn is_never_negative(&self, arena: &mut Arena, expr: Expr) -> bool {
        if self.never_negative(arena, expr).contains(&expr) {
            return true;
        }
        let fraction = (!arena.uses(expr).time)
            .then(|| Algebra::numeric(arena, &self.values.constants, 0.0).fraction(expr))
            .flatten();
        let mut is_positive = |poly: &Poly| {
            poly.terms().all(|(_, c)| c.value > 0.0)
                && poly.atoms().into_iter().all(|atom| self.never_negative(arena, atom).contains(&atom))
        };
        fraction.is_some_and(|fraction| {
            fraction.scale.value >= 0.0
                && fraction.factors.iter().all(|(factor, power)| power % 2 == 0 || is_positive(factor))
        })
    }

    fn sample_positivity(&self, arena: &mut Arena, region: &mut Region<'_>, index: usize) -> Evidence {
        let (rate, initial) = (self.model.states[index].expr, self.values.initial());
        let (function, mut state, mut tried) = (Function::compile(arena, &[rate], initial.len()), initial.to_vec(), 0);
        for attempt in 0..self.affordable(POINTS, initial.len()) {
            // The initial state goes first, being the example that a reader knows.
            if attempt > 0 && !region.draw(initial, &mut state) {
                continue;
            }
            // Unless a region or a total holds them in, the other states may be far larger than any seen.
            if attempt % 4 == 3 && self.totals.is_empty() && !self.is_discrete() {
                state.iter_mut().for_each(|value| *value *= 10.0_f64.powi(attempt as i32 / 4 % 6));
            }
            if !self.is_discrete() {
                state[index] = 0.0;
            }
            if !region.contains(&state) {
                continue;
            }
            let time = self.random_time(region);
            let found = function.bounded(&self.constants, time, &state, &[])[0];
            tried += usize::from(!found.value.is_nan());
            if found.value < -MARGIN * found.error {
                let terms = arena.terms(rate);
                let sizes = arena.evaluate_all(&terms, &self.values.at(time, &state));
                let term = terms
                    .into_iter()
                    .min_by(|a, b| sizes[a].total_cmp(&sizes[b]))
                    .and_then(|term| written(self.model, arena, term));
                return Evidence::Refuted(Box::new(Counterexample { state, time, term }));
            }
        }
        Evidence::Sampled(tried)
    }
}
