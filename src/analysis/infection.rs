//! Which compartments are infected, and which terms of their equations are new infections.
//!
//! Terms are taken as written. A gain that is a constant times other infected compartments, or that another infected
//! compartment loses without the healthy taking part, is a transition; in discrete time so is a constant times the compartment itself. Any other gain
//! is a new infection. The model may mark a gain as either.
//!
//! Where the model does not list the infected, they are inferred. An infection is a flow that needs a third party.
//! The healthy compartments are all that can be occupied without feeding such a flow, and the infected are those of
//! the rest that lie on a cycle with its destination.

use super::{
    flows::is_catalysed,
    structure::{close_transitively, is_linear, is_loss, state_factors, vanishes, with_empty},
};
use crate::{
    expr::{Arena, Binary, Expr, Node, Polynomial, symbols},
    lang::{Clock, Flow, Mark, Model, Overrides},
    sort::Sorted,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    NewInfection,
    Transition,
    Loss,
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub state: usize,
    /// With its sign.
    pub expr: Expr,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub struct Infection {
    pub infected: Vec<usize>,
    /// The terms of the infected compartments' equations.
    pub terms: Vec<Term>,
}

impl Infection {
    pub fn of(model: &Model, arena: &mut Arena, flows: &[Flow]) -> Self {
        let infected = model.infected.clone().unwrap_or_else(|| infer(model, arena, flows));
        let written: Vec<(usize, Expr)> = (infected.iter())
            .flat_map(|&state| split(arena, model, state, &infected).into_iter().map(move |term| (state, term)))
            .collect();
        let classify = |&(state, expr): &(usize, Expr)| {
            let (sources, opposite) = (arena.states(&[expr]), arena.negate(expr));
            let is_source =
                |source: &usize| infected.contains(source) && (*source != state || model.clock == Clock::Discrete);
            // Virions that are lost on entering healthy cells do not move: they infect.
            let is_moved = state_factors(arena, expr).iter().all(|factor| infected.contains(factor));
            let role = if is_loss(arena, expr) {
                Role::Loss
            } else if let Some(mark) = model.marks.iter().rfind(|mark| is_marked(arena, mark, state, expr)) {
                if mark.is_new_infection { Role::NewInfection } else { Role::Transition }
            } else if (sources.iter().all(is_source) && is_linear(arena, expr))
                || (is_moved && written.iter().any(|&(other, term)| other != state && term == opposite))
            {
                Role::Transition
            } else {
                Role::NewInfection
            };
            Term { state, expr, role }
        };
        Self { terms: written.iter().map(classify).collect(), infected }
    }

    /// Each compartment that receives new infections, with their rate.
    pub fn incidences(&self, arena: &mut Arena) -> Vec<(usize, Expr)> {
        let incidence = |&state: &usize| {
            let gains = self.terms.iter().filter(|term| term.state == state && term.role == Role::NewInfection);
            (state, arena.sum(gains.map(|term| term.expr)))
        };
        self.infected.iter().map(incidence).filter(|&(_, rate)| rate != Expr::ZERO).collect()
    }
}

/// Whether `mark` is about this term of a state's equation, in whatever order the two are written.
pub fn is_marked(arena: &mut Arena, mark: &Mark, state: usize, term: Expr) -> bool {
    let difference = arena.subtract(term, mark.term);
    mark.state == state && Polynomial::expand(arena, &[difference]).is_some_and(|expanded| expanded[0].is_zero())
}

/// The terms of a state's equation. A bracket is opened only where it holds both gains and losses, as in
/// `I*(beta*S - gamma)`; in `beta*(1 - I)*I` it is part of a single gain.
fn split(arena: &mut Arena, model: &Model, state: usize, infected: &[usize]) -> Vec<Expr> {
    let terms = arena.terms(model.states[state].expr);
    opened_terms(arena, terms, state, infected, model.clock == Clock::Continuous)
}

/// `lacks_loss` if the state would have no way out unless one of these terms gives it one.
pub(super) fn opened_terms(
    arena: &mut Arena,
    mut terms: Vec<Expr>,
    state: usize,
    infected: &[usize],
    lacks_loss: bool,
) -> Vec<Expr> {
    const MOST_OPENED: usize = 200;
    let (mut index, mut opened) = (0, 0);
    let is_wanting = |arena: &Arena, terms: &[Expr]| lacks_loss && !terms.iter().any(|&term| is_loss(arena, term));
    let mut needs_loss = is_wanting(arena, &terms);
    while index < terms.len() && opened < MOST_OPENED {
        match open_bracket(arena, terms[index], state, infected, needs_loss) {
            Some(parts) => {
                terms.splice(index..=index, parts);
                needs_loss = is_wanting(arena, &terms);
                opened += 1;
            }
            None => index += 1,
        }
    }
    terms
}

fn open_bracket(
    arena: &mut Arena,
    term: Expr,
    state: usize,
    infected: &[usize],
    needs_loss: bool,
) -> Option<Vec<Expr>> {
    let (scale, factors) = arena.factors(term);
    let is_per_capita = state_factors(arena, term).contains(&state);
    (0..factors.len()).find_map(|index| {
        let (bracket, power) = factors[index];
        if power < 0 || !matches!(arena.node(bracket), Node::Binary(Binary::Add | Binary::Subtract, ..)) {
            return None;
        }
        let inner = arena.terms(bracket);
        let (losses, gains): (Vec<Expr>, Vec<Expr>) =
            inner.iter().partition(|&&part| is_loss(arena, part) != (scale < 0.0));
        let has_fixed_loss = losses.iter().any(|&loss| !arena.uses(loss).states);
        let gain_varies = gains.iter().any(|&gain| arena.uses(gain).states);
        let holds_rates = is_per_capita && has_fixed_loss && (gain_varies || needs_loss);
        let holds_flows = inner.iter().all(|&part| vanishes(arena, part, &|state| infected.contains(&state)));
        if gains.is_empty() || losses.is_empty() || !(holds_rates || holds_flows) {
            return None;
        }
        let product_with = |part: Expr| {
            let start = arena.number(scale);
            factors.iter().enumerate().fold(start, |product, (place, &(factor, power))| {
                let operator = if power > 0 { Binary::Multiply } else { Binary::Divide };
                arena.binary(operator, product, if place == index { part } else { factor })
            })
        };
        Some(inner.into_iter().map(product_with).collect())
    })
}

fn infer(model: &Model, arena: &mut Arena, flows: &[Flow]) -> Vec<usize> {
    let count = model.states.len();
    let catalysed: Vec<&Flow> = flows.iter().filter(|flow| is_catalysed(arena, flow)).collect();
    // An infection moves everyone that it takes; a predator turns only part of its prey into predators.
    let is_wasteful = |flow: &Flow| {
        let is_twin =
            |other: &&Flow| other.from == flow.from && arena.states(&[other.rate]) == arena.states(&[flow.rate]);
        catalysed.iter().filter(|other| other.to.is_none()).any(is_twin)
    };
    let contacts: Vec<(usize, usize)> =
        catalysed.iter().filter(|flow| !is_wasteful(flow)).filter_map(|flow| flow.from.zip(flow.to)).collect();
    let graph = Gains::of(model, arena, flows);
    let by_flows = graph.infected(model, arena, &contacts, vec![false; count]);
    if !by_flows.is_empty() {
        return by_flows;
    }
    // With the susceptible written as `1 - I`, the form is that of logistic growth, and only the name tells them apart.
    let is_named_infected = |name: &str| {
        symbols::printed(name).0.eq_ignore_ascii_case("i") || name.to_ascii_lowercase().starts_with("infec")
    };
    graph.infected(model, arena, &[], model.states.iter().map(|state| is_named_infected(&state.name)).collect())
}

/// For each state, the sum of the gains that depend on the states.
struct Gains(Vec<Expr>);

impl Gains {
    fn of(model: &Model, arena: &mut Arena, flows: &[Flow]) -> Self {
        let gains = (0..model.states.len()).map(|state| {
            let mut terms = split(arena, model, state, &[state]);
            terms.retain(|&term| !is_loss(arena, term));
            terms.extend(flows.iter().filter(|flow| flow.to == Some(state)).map(|flow| flow.rate));
            let from_nothing = with_empty(arena, &terms, &|_| true);
            arena.sum(terms.into_iter().zip(from_nothing).filter(|(_, left)| *left == Expr::ZERO).map(|(term, _)| term))
        });
        Self(gains.collect())
    }

    /// The states that gain something while only those in `occupied` have anyone in them.
    fn fed(&self, arena: &mut Arena, occupied: &[bool]) -> Vec<bool> {
        with_empty(arena, &self.0, &|state| !occupied[state]).into_iter().map(|gain| gain != Expr::ZERO).collect()
    }

    /// `occupied`, with all that it comes to fill.
    fn spread(&self, arena: &mut Arena, mut occupied: Vec<bool>) -> Vec<bool> {
        loop {
            let next: Vec<bool> =
                self.fed(arena, &occupied).into_iter().zip(&occupied).map(|(fed, &was)| fed || was).collect();
            if next == occupied {
                return next;
            }
            occupied = next;
        }
    }

    /// `entries` marks states known to receive infections; `contacts` are the ends of flows that may be infections.
    fn infected(
        &self,
        model: &Model,
        arena: &mut Arena,
        contacts: &[(usize, usize)],
        mut entries: Vec<bool>,
    ) -> Vec<usize> {
        let count = entries.len();
        if contacts.is_empty() && !entries.contains(&true) {
            return Vec::new();
        }
        let values = model.unchecked_values(&Overrides::new());
        let rank = |state: usize| (!contacts.iter().any(|c| c.0 == state), contacts.iter().any(|c| c.1 == state));
        let mut order: Vec<usize> = (0..count).collect();
        order.order_by(|&a, &b| rank(a).cmp(&rank(b)).then(values.initial()[b].total_cmp(&values.initial()[a])));
        let mut healthy = vec![false; count];
        for candidate in order {
            if healthy[candidate] || entries[candidate] {
                continue;
            }
            let trial = self.spread(arena, (0..count).map(|state| healthy[state] || state == candidate).collect());
            if !trial.iter().zip(&entries).any(|(&occupied, &is_entry)| occupied && is_entry) {
                healthy = trial;
                contacts
                    .iter()
                    .filter(|&&(from, to)| healthy[from] && !healthy[to])
                    .for_each(|&(_, to)| entries[to] = true);
            }
        }
        let mut reaches: Vec<Vec<bool>> = (0..count)
            .map(|source| {
                if healthy[source] {
                    return vec![false; count];
                }
                self.fed(arena, &(0..count).map(|state| healthy[state] || state == source).collect::<Vec<_>>())
            })
            .collect();
        close_transitively(&mut reaches);
        let is_on_cycle =
            |&state: &usize| (0..count).any(|entry| entries[entry] && reaches[entry][state] && reaches[state][entry]);
        (0..count).filter(is_on_cycle).collect()
    }
}

/// For each state, whether going below zero is natural to it. That is so where the model says so, and throughout a
/// system that has no infection and no flows and either is linear, starts below zero, or has one state pull down
/// another that may be empty, as in an oscillator.
pub fn signed_states(model: &Model, arena: &mut Arena, infection: &Infection) -> Vec<bool> {
    let mut is_abstract = || {
        let starts_negative = model.unchecked_values(&Overrides::new()).initial().iter().any(|&value| value < 0.0);
        let rates = model.rates();
        let is_pulled_down = |(state, &rate): (usize, &Expr)| {
            let left = with_empty(arena, &[rate], &|other| other == state)[0];
            arena.terms(left).into_iter().any(|term| is_loss(arena, term) && arena.uses(term).states)
        };
        starts_negative
            || rates.iter().enumerate().any(is_pulled_down)
            || rates.iter().all(|&rate| is_linear(arena, rate))
    };
    let is_named_as_compartments = model.states.iter().all(|state| state.name.starts_with(char::is_uppercase));
    let all = model.flows.is_empty() && infection.infected.is_empty() && !is_named_as_compartments && is_abstract();
    (0..model.states.len()).map(|state| all || model.signed.contains(&state)).collect()
}
