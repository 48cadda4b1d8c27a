//! A model as flows between compartments: those it declares, and those found by pairing each gain in one equation
//! with the loss that feeds it in another. The flows always add up to the equations.
//!
//! A gain pairs first with a loss that is exactly its opposite. Failing that, it may be a share of a loss, as `p*k*E`
//! is of `(k + mu)*E`: the two must vary with the states in the same way, and the gain must be a multiple of one of
//! the loss's terms, and no larger than what is left of the loss.

use std::collections::BTreeMap;

use super::structure::{is_loss, state_factors};
use crate::{
    expr::{Arena, Expr, Monomial, Polynomial, Symbol},
    lang::{Clock, Flow, Model, Overrides, Values},
    sort::Sorted,
};

/// Past this many terms, pairing each with each takes too long.
const MOST_TERMS: usize = 3000;

/// In discrete time the rates are amounts per step, and what stays in a compartment is not a flow.
pub fn flows(model: &Model, arena: &mut Arena) -> Vec<Flow> {
    let is_declared = |state: usize| model.flows.iter().any(|flow| flow.from == Some(state) || flow.to == Some(state));
    let mut terms = Vec::new();
    for (state, equation) in model.states.iter().enumerate().filter(|(state, _)| !is_declared(*state)) {
        terms.extend(arena.terms(equation.expr).into_iter().map(|term| (state, term)));
    }
    let values = model.unchecked_values(&Overrides::new());
    // The author's own names make better labels, but may hide what two terms have in common.
    let named = Pairing::run(arena, (model.clock, &values), &terms, &|part| model.abbreviation(part).is_some());
    let plain = Pairing::run(arena, (model.clock, &values), &terms, &|_| false);
    let links = |flows: &[Flow]| {
        let mut ends: Vec<_> = flows.iter().filter_map(|flow| flow.from.zip(flow.to)).collect();
        ends.order();
        ends.dedup();
        ends.len()
    };
    let mut flows = if links(&plain) > links(&named) { plain } else { named };
    if model.clock == Clock::Discrete {
        flows.retain_mut(|flow| source_in_discrete_time(arena, flow));
    }
    [model.flows.clone(), flows].concat()
}

/// In `I(t+1) = q*S + r*I`, the first term comes from S and the second stays. Returns whether the term moves.
fn source_in_discrete_time(arena: &Arena, flow: &mut Flow) -> bool {
    if flow.from.is_some() {
        return true;
    }
    let factors = state_factors(arena, flow.rate);
    flow.from = factors.iter().copied().find(|&state| Some(state) != flow.to);
    flow.from.is_some() || factors.is_empty()
}

struct Term {
    state: usize,
    written: Expr,
    /// What is not yet paired: for each way of varying with the states, its coefficient.
    parts: BTreeMap<Monomial, Polynomial>,
    is_whole: bool,
}

struct Pairing<'a> {
    arena: &'a mut Arena,
    values: &'a Values,
    terms: Vec<Term>,
    flows: Vec<Flow>,
}

impl Pairing<'_> {
    fn run(
        arena: &mut Arena,
        (clock, values): (Clock, &Values),
        terms: &[(usize, Expr)],
        keep_whole: &dyn Fn(Expr) -> bool,
    ) -> Vec<Flow> {
        let written: Vec<Expr> = terms.iter().map(|&(_, term)| term).collect();
        let expanded = Polynomial::expand_around(arena, &written, keep_whole)
            .filter(|expanded| expanded.iter().map(|polynomial| polynomial.terms().len()).sum::<usize>() <= MOST_TERMS)
            .unwrap_or_else(|| written.iter().map(|&term| Polynomial::atom(term, 1)).collect());
        let terms = terms.iter().zip(expanded).map(|(&(state, written), polynomial)| {
            let mut parts: BTreeMap<Monomial, Polynomial> = BTreeMap::new();
            for (monomial, coefficient) in polynomial.terms() {
                let (varying, fixed) = monomial.split(|atom| arena.uses(atom).states);
                parts.entry(varying).or_default().add_term(fixed, coefficient);
            }
            Term { state, written, parts, is_whole: true }
        });
        let mut pairing = Pairing { terms: terms.collect(), arena, values, flows: Vec::new() };
        if pairing.terms.len() <= MOST_TERMS {
            pairing.pair_opposites();
            // A map's terms are mostly shares of a compartment already, with no loss written for them.
            if clock == Clock::Continuous {
                pairing.pair_shares();
            }
        }
        pairing.add_leftovers();
        pairing.flows
    }

    fn pair_opposites(&mut self) {
        for gain in 0..self.terms.len() {
            let term = &self.terms[gain];
            if term.parts.is_empty() || is_loss(self.arena, term.written) {
                continue;
            }
            let negated =
                |(kernel, part): (&Monomial, &Polynomial)| (kernel.clone(), Polynomial::default().plus(part, -1.0));
            // `collect` would bring a sort of its own into the first download.
            let mut opposite = BTreeMap::new();
            opposite.extend(term.parts.iter().map(negated));
            if let Some(loss) = self.terms.iter().position(|other| other.state != term.state && other.parts == opposite)
            {
                self.flows.push(Flow { from: Some(self.terms[loss].state), to: Some(term.state), rate: term.written });
                self.terms[gain].parts.clear();
                self.terms[loss].parts.clear();
            }
        }
    }

    fn size(&mut self, coefficient: &Polynomial) -> f64 {
        let expr = coefficient.to_expr(self.arena);
        self.arena.evaluate(expr, &self.values.at(self.values.start(), &[]))
    }

    fn rate(&mut self, kernel: &Monomial, coefficient: &Polynomial) -> Expr {
        let (coefficient, kernel) = (coefficient.to_expr(self.arena), kernel.to_expr(self.arena, 1.0));
        self.arena.multiply(coefficient, kernel)
    }

    fn pair_shares(&mut self) {
        // Against the losses as first written, since taking one share out changes the terms of what is left.
        let losses: Vec<_> = self.terms.iter().map(|term| term.parts.clone()).collect();
        for gain in 0..self.terms.len() {
            for (kernel, share) in self.terms[gain].parts.clone() {
                let Some(loss) = self.source_of(gain, &kernel, &share, &losses) else { continue };
                let is_all = self.terms[gain].is_whole && self.terms[gain].parts.len() == 1;
                let rate = if is_all { self.terms[gain].written } else { self.rate(&kernel, &share) };
                self.flows.push(Flow { from: Some(self.terms[loss].state), to: Some(self.terms[gain].state), rate });
                for (term, scale) in [(gain, -1.0), (loss, 1.0)] {
                    let term = &mut self.terms[term];
                    let left = term.parts.remove(&kernel).unwrap_or_default().plus(&share, scale);
                    term.parts.extend((!left.is_zero()).then(|| (kernel.clone(), left)));
                    term.is_whole = false;
                }
            }
        }
    }

    fn source_of(
        &mut self,
        gain: usize,
        kernel: &Monomial,
        share: &Polynomial,
        losses: &[BTreeMap<Monomial, Polynomial>],
    ) -> Option<usize> {
        let size = self.size(share);
        if size < 0.0 || share.terms().all(|(_, coefficient)| coefficient < 0.0) {
            return None;
        }
        let atoms: Vec<Expr> = kernel.atoms().iter().map(|&(atom, _)| atom).collect();
        let sources = self.arena.states(&atoms);
        let is_multiple = |part: &Monomial, of: &Monomial| {
            part == of
                || (!of.atoms().is_empty() && of.atoms().iter().all(|&(atom, power)| part.power_of(atom) == power))
        };
        (0..self.terms.len()).find(|&loss| {
            let Term { state, parts, .. } = &self.terms[loss];
            let (Some(left), Some(first)) = (parts.get(kernel).cloned(), losses[loss].get(kernel)) else {
                return false;
            };
            let is_drawn =
                |part: &Monomial| first.terms().any(|(of, coefficient)| coefficient < 0.0 && is_multiple(part, of));
            *state != self.terms[gain].state
                && sources.contains(state)
                && share.terms().all(|(part, _)| is_drawn(part))
                && size <= -self.size(&left) * (1.0 + 1e-9)
        })
    }

    fn add_leftovers(&mut self) {
        for term in std::mem::take(&mut self.terms) {
            let add = |is_outflow: bool, rate: Expr| {
                let (from, to) = if is_outflow { (Some(term.state), None) } else { (None, Some(term.state)) };
                Flow { from, to, rate }
            };
            if term.is_whole && !term.parts.is_empty() {
                let is_outflow = is_loss(self.arena, term.written);
                self.flows
                    .push(add(is_outflow, if is_outflow { self.arena.negate(term.written) } else { term.written }));
                continue;
            }
            for (kernel, coefficient) in &term.parts {
                let size = self.size(coefficient);
                let is_outflow = size < 0.0 || (size == 0.0 && coefficient.terms().any(|(_, part)| part < 0.0));
                let rate =
                    self.rate(kernel, &Polynomial::default().plus(coefficient, if is_outflow { -1.0 } else { 1.0 }));
                self.flows.push(add(is_outflow, rate));
            }
        }
    }
}

/// One flow for each pair of ends, in order of first appearance.
pub fn merged(arena: &mut Arena, flows: &[Flow]) -> Vec<Flow> {
    let mut merged: Vec<Flow> = Vec::new();
    for flow in flows {
        match merged.iter_mut().find(|known| (known.from, known.to) == (flow.from, flow.to)) {
            Some(known) => known.rate = arena.add(known.rate, flow.rate),
            None => merged.push(*flow),
        }
    }
    merged
}

/// Whether a flow needs some other compartment besides the one that it leaves, as an infection does.
pub(super) fn is_catalysed(arena: &mut Arena, flow: &Flow) -> bool {
    let Some(source) = flow.from else { return false };
    arena.symbols(&[flow.rate]).contains(&Symbol::State(source))
        && super::structure::vanishes(arena, flow.rate, &|state| state != source)
}
