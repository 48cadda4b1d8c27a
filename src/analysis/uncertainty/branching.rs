//! The chance that an outbreak dies out while its cases are still too few to meet each other: the least fixed point of
//! the generating function of a branching process with one type for each infected compartment (Allen and van den
//! Driessche, 2013).

use nalgebra::DMatrix;

use crate::{
    analysis::{
        analyst::{Case, Pace},
        slopes::{Slopes, nudged},
    },
    eval::Function,
    expr::Expr,
    lang::Flow,
};

impl Case<'_> {
    /// Whether infections arise with nobody infected, so that dying out is not the end.
    pub(super) fn imports_cases(&self, levels: &[f64]) -> bool {
        let ((network, arena), healthy) = (self.analyst.network(), self.without_infected(levels));
        let is_infected = |state: &usize| self.infected().contains(state);
        let inflows = network.reactions.iter().filter(|one| one.flow.to.iter().any(is_infected));
        let rates: Vec<Expr> = inflows.map(|one| one.flow.rate).collect();
        let (function, span) =
            (Function::compile(&mut arena.clone(), &rates, levels.len()), [self.values.start(), self.values.end()]);
        let times = (0..=50).map(|step| span[0] + (span[1] - span[0]) * f64::from(step) / 50.0);
        let is_seeded =
            |(target, _): &(_, Expr)| matches!(target, crate::expr::Symbol::State(state) if is_infected(state));
        times.flat_map(|time| function.values(&self.constants, time, &healthy)).any(|rate| rate > 0.0)
            || self.model.events.iter().flat_map(|event| &event.changes).filter(|change| is_seeded(change)).any(
                |&(_, value)| self.model.arena.evaluate(value, &self.values.at(self.values.start(), &healthy)) > 0.0,
            )
    }

    /// For each move, its rate for each person in each infected compartment, among the healthy of `levels`.
    fn rates_per_case(&self, levels: &[f64]) -> Option<DMatrix<f64>> {
        let (network, arena) = self.analyst.network();
        let rates: Vec<Expr> = network.reactions.iter().map(|one| one.flow.rate).collect();
        let slopes = Slopes::new(&mut arena.clone(), &rates, self.infected(), levels.len());
        let point = nudged(&self.without_infected(levels), self.signed(), 0);
        let mut per_case = slopes.at(&self.constants, self.values.start(), &point);
        for (mut row, reaction) in per_case.row_iter_mut().zip(&network.reactions) {
            let ends = [reaction.flow.from, reaction.flow.to];
            let is_relevant = ends.iter().flatten().any(|state| self.infected().contains(state));
            row.iter_mut().filter(|rate| !is_relevant || rate.abs() < 1e-60).for_each(|rate| *rate = 0.0);
        }
        per_case.iter().all(|rate| (0.0..1e30).contains(rate)).then_some(per_case)
    }

    /// From these `counts` of people, which are `levels` in the model's units. `None` if the rates change with time, or
    /// are not in proportion to the cases while those are few.
    pub(super) fn extinction_by_branching(&self, levels: &[f64], counts: &[f64]) -> Option<f64> {
        let (infected, reactions) = (self.infected(), &self.analyst.network().0.reactions);
        let rates =
            self.rates_per_case(levels).filter(|_| self.pace == Pace::Steady && self.model.events.is_empty())?;
        let mut chances = vec![0.0; infected.len()];
        for _ in 0..200_000 / (1 + rates.len() / 50) {
            let of = |end: Option<usize>| {
                infected.iter().position(|&state| Some(state) == end).map_or(1.0, |at| chances[at])
            };
            let next = |(place, &state): (usize, &usize)| {
                // The rates at which it moves on and at which it causes others, and each weighted by what then dies out.
                let [mut moves, mut causes] = [[0.0; 2]; 2];
                for (&rate, &Flow { from, to, .. }) in
                    rates.column(place).iter().zip(reactions.iter().map(|one| &one.flow))
                {
                    let sums = if from == Some(state) { &mut moves } else { &mut causes };
                    *sums = [sums[0] + rate, sums[1] + rate * of(to)];
                }
                match self.is_discrete() {
                    _ if moves[0] + causes[0] == 0.0 => 1.0,
                    true => {
                        let spared = (causes[1] - causes[0]).exp();
                        moves[1] * spared / (1.0 - (1.0 - moves[0]) * spared)
                    }
                    false => moves[1] / (moves[0] + causes[0] - causes[1]),
                }
            };
            let next: Vec<f64> = infected.iter().enumerate().map(next).map(|chance| chance.min(1.0)).collect();
            let is_settled = next.iter().zip(&chances).all(|(new, old)| new - old < 1e-13);
            chances = next;
            if is_settled {
                break;
            }
        }
        Some(infected.iter().zip(chances).map(|(&state, chance)| chance.powf(counts[state])).product())
    }
}
