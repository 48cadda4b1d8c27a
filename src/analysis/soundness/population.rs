//! The equation of each total population: the sum of its compartments' equations, written in that total where it can be.

use crate::{
    algebra::Algebra,
    analysis::{
        analyst::Case,
        spectrum::blocks,
        written::{change_of, length, written},
    },
    expr::{Arena, Expr, Formula, Node, Polynomial, Shape, Sign, Symbol},
};

/// Past this many, no equation is worked out.
pub const MOST_POPULATIONS: usize = 12;

pub struct PopulationEquation {
    /// The author's name for the total, if there is one.
    pub name: Option<String>,
    pub members: Vec<usize>,
    /// Its derivative, or for a map its change in a step. Absent if it is too long to write.
    pub change: Option<Formula>,
}

impl Case<'_> {
    /// The sums of states that the author named, and then each other set that flows join.
    pub fn populations(&self) -> &[PopulationEquation] {
        self.analyst.populations.get_or_init(|| {
            let (model, mut arena) = (self.model, self.analyst.arena.clone());
            let mut groups: Vec<(Option<String>, Vec<usize>)> = Vec::new();
            for named in &model.derived {
                let terms = arena.terms(named.expr);
                let members: Option<Vec<usize>> = terms.into_iter().map(|term| arena.as_state(term)).collect();
                groups.extend(
                    members.filter(|members| members.len() > 1).map(|members| (Some(named.name.clone()), members)),
                );
            }
            let totals = self.analyst.total_states.iter();
            groups.extend(totals.map(|total| (Some(self.name(total.state).to_owned()), total.members.clone())));
            let flows = &self.analyst.simulator.flows;
            let mut are_joined = vec![vec![false; model.states.len()]; model.states.len()];
            for (from, to) in flows.iter().filter_map(|flow| flow.from.zip(flow.to)) {
                (are_joined[from][to], are_joined[to][from]) = (true, true);
            }
            for members in blocks(model.states.len(), &|a, b| are_joined[a][b]) {
                let is_named = groups.iter().any(|(_, named)| {
                    named.len() == members.len() && members.iter().all(|member| named.contains(member))
                });
                groups.extend((members.len() > 1 && !is_named).then_some((None, members)));
            }
            (groups.into_iter().enumerate())
                .map(|(place, (name, members))| PopulationEquation {
                    change: (place < MOST_POPULATIONS)
                        .then(|| self.change_of_total(&mut arena, name.as_deref(), &members))
                        .flatten(),
                    name,
                    members,
                })
                .collect()
        })
    }

    fn change_of_total(&self, arena: &mut Arena, name: Option<&str>, members: &[usize]) -> Option<Formula> {
        let states: Vec<Expr> = members.iter().map(|&state| arena.symbol(Symbol::State(state))).collect();
        let total = arena.sum(states.iter().copied());
        let change = change_of(arena, self.model, total);
        let expanded = Polynomial::expand(arena, &[change])?.pop()?;
        // The loss that every member has, such as natural death.
        let mut shared = Polynomial::default();
        for (monomial, coefficient) in expanded.terms().filter(|(_, coefficient)| *coefficient < 0.0) {
            let (varying, fixed) = monomial.split(|atom| arena.uses(atom).states);
            let has_it = |&state: &Expr| {
                Polynomial::atom(state, 1)
                    .terms()
                    .any(|(own, _)| expanded.coefficient(&own.times(&fixed)) == coefficient)
            };
            if varying.atoms() == [(states[0], 1)] && states.iter().all(has_it) {
                shared.add_term(fixed, -coefficient);
            }
        }
        let rate = shared.to_expr(arena);
        let loss = arena.multiply(rate, total);
        let (rest, mut algebra) = (arena.add(change, loss), Algebra::symbolic(arena));
        // Collecting cancels the flows within the total, whose denominators would otherwise all be multiplied together.
        let collected = algebra.collected(rest);
        let forms = [collected, algebra.simplified(collected.unwrap_or(rest))];
        let rest = forms.into_iter().flatten().min_by_key(|&form| length(self.model, arena, form))?;
        let loss = arena.formula(loss, &|part| match arena.node(part) {
            Node::Symbol(symbol) => self.model.symbol_formula(symbol),
            _ => name.filter(|_| part == total).map(Formula::name),
        })?;
        let terms = [(Sign::Plus, written(self.model, arena, rest)?), (Sign::Minus, loss)];
        Some(Formula::sum(terms.into_iter().filter(|(_, term)| term.shape != Shape::Number(0.0))))
    }
}
