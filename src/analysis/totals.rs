//! States that are no compartments: a total, as N is where a model has `N' = -d*I` beside the equations that imply it,
//! and a rate that has an equation of its own.

use rand::RngExt;

use super::{
    analyst::{Analyst, seeded},
    simulation::Simulator,
    structure::Transmission,
};
use crate::{
    expr::{Arena, Expr, Symbol},
    lang::Overrides,
};

/// With more compartments than this at the ends of a host's flows, its total is taken to have them all.
const MOST_ENDS: usize = 4;
const AGREEMENT: f64 = 1e-11;

/// A state that is the sum of others, and so is no compartment.
#[derive(Clone, Debug)]
pub(super) struct TotalState {
    pub state: usize,
    pub members: Vec<usize>,
}

/// A host's compartments, with and without those that lead nowhere, since a total may leave out the dead.
fn candidates(simulator: &Simulator, host: &[usize]) -> Vec<Vec<usize>> {
    let is_end = |state: &usize| simulator.flows.iter().all(|flow| flow.from != Some(*state));
    let ends: Vec<usize> = Some(host.iter().copied().filter(is_end).collect::<Vec<_>>())
        .filter(|ends| ends.len() <= MOST_ENDS)
        .unwrap_or_default();
    let without = |choice: usize| {
        let is_left_out =
            |state: &usize| ends.iter().position(|end| end == state).is_some_and(|at| choice >> at & 1 == 1);
        host.iter().copied().filter(|state| !is_left_out(state)).collect::<Vec<_>>()
    };
    (0..1 << ends.len()).map(without).filter(|members| members.len() > 1).collect()
}

/// Whether a state that equals the sum of `members` changes as that sum does, at values with nothing special about them.
fn follows(simulator: &Simulator, TotalState { state, members }: &TotalState) -> bool {
    let (model, mut random) = (&simulator.model, seeded());
    let mut draw = |count: usize| (0..count).map(|_| random.random_range(0.2..0.8)).collect::<Vec<f64>>();
    let (constants, mut point) = (draw(model.inputs.len()), draw(model.states.len()));
    point[*state] = members.iter().map(|&member| point[member]).sum();
    let rates: Vec<Expr> = members.iter().chain([state]).map(|&one| model.states[one].expr).collect();
    let values = model.arena.evaluate_all(&rates, &|symbol| match symbol {
        Symbol::State(index) => point[index],
        Symbol::Constant(index) => constants[index],
        _ => 0.3,
    });
    let parts = rates[..members.len()].iter().map(|rate| values[rate]);
    (parts.clone().sum::<f64>() - values[&rates[members.len()]]).abs() <= AGREEMENT * parts.map(f64::abs).sum::<f64>()
}

pub(super) fn total_states(simulator: &Simulator) -> Vec<TotalState> {
    let (model, hosts) = (&simulator.model, &simulator.epidemiology.hosts);
    let host = |label: usize| (0..hosts.len()).filter(|&state| hosts[state] == label).collect::<Vec<_>>();
    let mut labels: Vec<usize> = simulator.infection.infected.iter().map(|&state| hosts[state]).collect();
    labels.sort_unstable();
    labels.dedup();
    let sums: Vec<Vec<usize>> = labels.into_iter().flat_map(|label| candidates(simulator, &host(label))).collect();
    let (values, used) = (model.unchecked_values(&Overrides::new()), model.arena.states(&model.rates()));
    let initial = values.initial();
    // Any constant changes as a closed population does, so it must also start as its total.
    let is_meant = |TotalState { state, members }: &TotalState| {
        let sum: f64 = members.iter().map(|&member| initial[member]).sum();
        (model.states[*state].expr != Expr::ZERO && used.contains(state))
            || (initial[*state] - sum).abs() <= AGREEMENT * sum
    };
    let is_alone = |&state: &usize| host(hosts[state]).len() == 1 && !simulator.infection.infected.contains(&state);
    let total = |state: usize| {
        let mut totals = sums.iter().map(|members| TotalState { state, members: members.clone() });
        totals.find(|total| is_meant(total) && follows(simulator, total))
    };
    (0..hosts.len()).filter(is_alone).filter_map(total).collect()
}

impl Analyst {
    pub(super) fn is_total(&self, state: usize) -> bool {
        self.total_states.iter().any(|total| total.state == state)
    }

    /// Whether a state only scales the new infections: no flow joins it to another, and no infection takes from it.
    pub(super) fn is_rate(&self, state: usize) -> bool {
        let known = &self.simulator.epidemiology;
        let scales = |one: &Transmission| {
            let atoms: Vec<Expr> = one.kernel.atoms().iter().map(|atom| atom.0).collect();
            one.source.is_some() && self.arena.states(&atoms).contains(&state)
        };
        known.hosts.iter().filter(|&&host| host == known.hosts[state]).count() == 1
            && !self.simulator.infection.infected.contains(&state)
            && !self.is_total(state)
            && known.transmissions.iter().any(scales)
    }

    /// `expr` with each total told by its members: its initial value, and all that they have gained since.
    pub(super) fn without_totals(&self, arena: &mut Arena, expr: Expr) -> Expr {
        let first = self.simulator.model.parameters().len();
        let sum = |arena: &mut Arena, total: &TotalState| {
            let start = arena.symbol(Symbol::Constant(first + total.state));
            let offset = total.members.iter().fold(start, |offset, &member| {
                let initial = arena.symbol(Symbol::Constant(first + member));
                arena.subtract(offset, initial)
            });
            total.members.iter().fold(offset, |sum, &member| {
                let level = arena.symbol(Symbol::State(member));
                arena.add(sum, level)
            })
        };
        arena.substitute(&[expr], &|arena, symbol| {
            Some(sum(arena, self.total_states.iter().find(|total| symbol == Symbol::State(total.state))?))
        })[0]
    }

    /// Sets each total in `state` by its members, as [`Self::without_totals`] does.
    pub(super) fn restore_total_states(&self, initial: &[f64], state: &mut [f64]) {
        for TotalState { state: total, members } in &self.total_states {
            state[*total] =
                initial[*total] + members.iter().map(|&member| state[member] - initial[member]).sum::<f64>();
        }
    }
}
