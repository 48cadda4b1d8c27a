//! A population that grows or shrinks without end has no equilibrium in numbers, but its shares may have one.
//!
//! If doubling every compartment doubles every rate, the shares x of the total obey x' = f(x) - g x, where g is the
//! total's growth per head. Thresholds and equilibria are then found for that system.

use super::{
    analyst::{Analyst, Case, Pace},
    infection::{Role, Term},
    simulation::Simulator,
    threshold::Basis,
};
use crate::expr::{Arena, Expr, Monomial, Polynomial, Symbol};

/// The growth of the total per head. What every member adds alike is written once, and not as a mean over them.
fn growth(arena: &mut Arena, changes: &[Expr], members: &[usize]) -> Expr {
    let states: Vec<Expr> = members.iter().map(|&state| arena.symbol(Symbol::State(state))).collect();
    let (total, change) = (arena.sum(states.iter().copied()), arena.sum(members.iter().map(|&state| changes[state])));
    let Some(mut rest) = Polynomial::expand(arena, &[change]).and_then(|mut expanded| expanded.pop()) else {
        return arena.divide(change, total);
    };
    let per_head = |state: Expr| {
        rest.scaled(&Monomial::of(state, -1), 1.0)
            .filtered(&|rate, _| rate.atoms().iter().all(|&(atom, _)| !arena.uses(atom).states))
    };
    let rates: Vec<Polynomial> = states.iter().map(|&state| per_head(state)).collect();
    let shared = rates[0].filtered(&|rate, _| rates.iter().all(|other| other.coefficient(rate) != 0.0));
    for &state in &states {
        rest = rest.plus(&shared.scaled(&Monomial::of(state, 1), 1.0), -1.0);
    }
    let (shared, rest) = (shared.to_expr(arena), rest.to_expr(arena));
    let mean = arena.divide(rest, total);
    arena.add(shared, mean)
}

impl Analyst {
    /// The same model in shares of the total of `members`. `scaled` has them, and the states that add them up.
    fn in_shares(&self, members: &[usize], scaled: &[usize]) -> Self {
        let (mut model, mut infection) = (self.simulator.model.clone(), self.simulator.infection.clone());
        model.arena = self.simulator.arena.clone();
        let growth = growth(&mut model.arena, &self.simulator.model.rates(), members);
        for &state in scaled {
            let share = model.arena.symbol(Symbol::State(state));
            let dilution = model.arena.multiply(growth, share);
            model.states[state].expr = model.arena.subtract(model.states[state].expr, dilution);
            let term = Term { state, expr: model.arena.negate(dilution), role: Role::Loss };
            infection.terms.extend(infection.infected.contains(&state).then_some(term));
            let annotation = model.presentation.annotations.get_mut(&model.states[state].name);
            annotation.into_iter().for_each(|annotation| annotation.unit = Default::default());
        }
        // A region or a Lyapunov function in numbers says nothing of shares.
        model.claims.region.clear();
        model.claims.candidates.clear();
        let mut analyst = Self::of(Simulator::with_infection(model, infection, &self.simulator));
        analyst.total_states.clone_from(&self.total_states);
        analyst.shares_of = members.to_vec();
        analyst
    }
}

impl<'a> Case<'a> {
    fn is_homogeneous(&self) -> bool {
        let point: Vec<f64> = (0..self.model.states.len()).map(|index| 0.3 + (0.618 * index as f64).fract()).collect();
        let at = |size: f64| self.changes_at(&point.iter().map(|x| x * size).collect::<Vec<_>>());
        // Powers of two scale exactly, and these reach past any corner.
        [2.0_f64.powi(-30), 2.0, 2.0_f64.powi(40)].into_iter().all(|size| {
            let (plain, scaled) = (at(1.0), at(size));
            self.kept.iter().all(|&state| (scaled[state] / size - plain[state]).abs() <= 1e-12 * plain[state].abs())
        })
    }

    /// The case in shares of its population, if that has a disease-free equilibrium and the numbers have none. Its
    /// thresholds, equilibria and bifurcations stand for the model's.
    #[doc(hidden)]
    pub fn in_shares(&self) -> Option<Case<'a>> {
        let (analyst, hosts) = (self.analyst, &self.analyst.simulator.epidemiology.hosts);
        let is_compartment = |state: &usize| !analyst.is_total(*state);
        let members: Vec<usize> = self.kept.iter().copied().filter(is_compartment).collect();
        let is_apt = self.pace == Pace::Steady
            && !self.is_discrete()
            && !self.is_in_shares()
            && self.model.events.is_empty()
            && self.generation().as_ref().ok()?.basis == Basis::Start
            && members.iter().all(|&state| hosts[state] == hosts[members[0]])
            && self.is_homogeneous();
        let shares =
            is_apt.then(|| analyst.shares.get_or_init(|| Box::new(analyst.in_shares(&members, &self.kept))))?;
        let (mut values, total) =
            (self.values.clone(), members.iter().map(|&state| self.values.initial()[state]).sum::<f64>());
        values.initial_mut().iter_mut().for_each(|value| *value /= total);
        let case = (shares.shares_of == members && total > 0.0).then(|| shares.resume(values))?;
        matches!(case.generation().as_ref().ok()?.basis, Basis::Equilibrium { .. }).then_some(case)
    }

    pub(crate) fn is_in_shares(&self) -> bool {
        !self.analyst.shares_of.is_empty()
    }
}
