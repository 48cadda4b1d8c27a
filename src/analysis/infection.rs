//! Which compartments are infected, and which terms of their equations are new infections. Both are read from the
//! structure of the equations, unless the model lists the infected or marks a term.

use super::structure::{Reading, Structure, Transmission, is_linear};
use crate::{
    expr::{Arena, Expr, Polynomial},
    lang::{Flow, Mark, Model, Overrides},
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

/// What else the structure says of an infection.
#[derive(Clone, Debug)]
pub(crate) struct Epidemiology {
    /// Another set of infected compartments that the equations support about as well. It may be empty.
    pub alternative: Option<Vec<usize>>,
    /// Whether the equation of some infected compartment could not be taken apart into its processes.
    pub is_tangled: bool,
    pub(super) by_interest: Vec<usize>,
    pub(super) transmissions: Vec<Transmission>,
    /// For each state, a number that it shares with all that flows join it to.
    pub(super) hosts: Vec<usize>,
    /// The changes of the states with their common denominators undone, if they had any.
    pub(super) reduced: Option<Vec<Expr>>,
}

impl Infection {
    /// The result depends on the equations alone, however they are parted into flows.
    pub fn of(model: &Model, arena: &mut Arena, _flows: &[Flow]) -> Self {
        let mut structure = Structure::of(model, arena);
        Self::read(model, arena, &mut structure).0
    }

    pub(super) fn read(model: &Model, arena: &mut Arena, structure: &mut Structure) -> (Self, Epidemiology) {
        let listed = model.infected.clone().map(|infected| Reading { infected, alternative: None });
        let Reading { infected, alternative } = listed.unwrap_or_else(|| structure.infected());
        let (terms, transmissions) = structure.terms(model, arena, &infected);
        let (by_interest, hosts) = (structure.by_interest(&infected), structure.hosts());
        let (is_tangled, reduced) =
            (infected.iter().any(|&state| structure.is_tangled(state)), structure.reduced_changes(arena));
        (Self { infected, terms }, Epidemiology { alternative, is_tangled, by_interest, transmissions, hosts, reduced })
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

/// For each state, whether going below zero is natural to it. That is so where the model says so, and throughout a
/// system that has no infection and no flows and either is linear, starts below zero, or has one state pull down
/// another that may be empty, as in an oscillator.
pub fn signed_states(model: &Model, arena: &mut Arena, infection: &Infection) -> Vec<bool> {
    let structure = Structure::of(model, arena);
    signed_states_of(model, arena, infection, &structure)
}

pub(super) fn signed_states_of(
    model: &Model,
    arena: &mut Arena,
    infection: &Infection,
    structure: &Structure,
) -> Vec<bool> {
    let mut is_abstract = || {
        model.unchecked_values(&Overrides::new()).initial().iter().any(|&value| value < 0.0)
            || structure.pulls_below_zero()
            || model.rates().iter().all(|&rate| is_linear(arena, rate))
    };
    let is_named_as_compartments = model.states.iter().all(|state| state.name.starts_with(char::is_uppercase));
    let all = model.flows.is_empty() && infection.infected.is_empty() && !is_named_as_compartments && is_abstract();
    (0..model.states.len()).map(|state| all || model.signed.contains(&state)).collect()
}
