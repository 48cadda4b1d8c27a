//! An equilibrium as formulas in the parameters. The elimination is repeated with symbols, guided by the numbers,
//! and the result is kept only while it gives those numbers.

use std::rc::Rc;

use super::eliminate::{Elimination, Step};
use crate::{
    algebra::Algebra,
    analysis::{
        analyst::Case,
        conservation::weighted_sum,
        written::{agree, key_of, length, with_stars, written},
    },
    expr::{Arena, Expr, Formula, Node, Polynomial, Symbol, Unary},
    lang::InputKind,
    sort::Sorted,
};

/// A coordinate that takes more characters than this is given in terms of the others, if that is shorter.
const LONGEST: usize = 110;
const MOST_STATES: usize = 24;

type Solved = Vec<(usize, Expr, Expr)>;

pub struct ClosedForm {
    /// Each kept state that is not free, with its formula. That may use the starred states before it, and free ones.
    pub coordinates: Vec<(usize, Formula)>,
    /// The parameters whose present values the formulas rely on.
    pub assumed: Vec<usize>,
    arena: Arena,
    shown: Vec<(usize, Expr)>,
}

impl Case<'_> {
    /// `None` if elimination finds none within its budget.
    pub fn closed_form(&self, state: &[f64]) -> Option<Rc<ClosedForm>> {
        let mut arena = (self.kept.len() <= MOST_STATES).then(|| self.analyst.arena.clone())?;
        let equations = self.symbolic_rest_equations(&mut arena, state);
        let zeros = state.iter().chain(&self.values.constants).map(|&value| Node::Number(u64::from(value == 0.0)));
        let key = key_of(&arena, &equations).into_iter().chain(zeros).collect();
        let fits = |known: &Option<Rc<ClosedForm>>| {
            known.as_ref().is_none_or(|form| self.gives(&form.arena, &form.shown, state))
        };
        let find = || {
            let (solved, mut assumed) = self.solve_symbolically(&mut arena, &equations, state)?;
            let shown: Vec<(usize, Expr)> = solved.into_iter().map(|(index, shown, _)| (index, shown)).collect();
            let frozen = self.frozen(&mut arena, &self.analyst.changes, Some(state));
            assumed.extend(self.lost(&arena, &self.analyst.changes, &frozen));
            let coordinates = shown
                .iter()
                .map(|&(index, expr)| Some((index, written(self.model, &arena, expr)?)))
                .collect::<Option<_>>()?;
            Some(Rc::new(ClosedForm { coordinates, assumed, arena, shown }))
        };
        (*self.analyst.closed_forms.get(key, &fits, find)).clone()
    }

    pub(in crate::analysis) fn symbolic_rest_equations(&self, arena: &mut Arena, state: &[f64]) -> Vec<Expr> {
        let changes = self.frozen(arena, &self.analyst.changes, Some(state));
        let initial = self.resolved_inputs(arena).split_off(self.model.parameters().len());
        let totals: Vec<Expr> = self.totals.iter().map(|total| weighted_sum(arena, &total.weights, &initial)).collect();
        let totals = match self.is_in_shares() {
            true => vec![Expr::ONE; totals.len()],
            false => self.assuming(arena, &totals, &self.zeros(InputKind::Initial)),
        };
        // The sum of all the equations is redundant, but is often the simplest.
        let sum = arena.sum(self.kept.iter().map(|&state| changes[state]));
        let equations = [self.rest_equations(arena, &changes, &totals), vec![sum]].concat();
        let coincidences = self.coincidences(arena);
        self.assuming(arena, &equations, &coincidences)
    }

    /// The parameters without whose present values some total would not be conserved.
    fn coincidences(&self, arena: &mut Arena) -> Vec<usize> {
        if self.is_in_shares() {
            return Vec::new();
        }
        let leaks: Vec<Expr> =
            self.totals.iter().map(|total| weighted_sum(arena, &total.weights, &self.analyst.changes)).collect();
        let leaks: Vec<Expr> =
            Polynomial::expand(arena, &leaks).iter().flatten().map(|leak| leak.to_expr(arena)).collect();
        let factors_of = |expr: &Expr| {
            arena
                .terms(*expr)
                .into_iter()
                .flat_map(|term| arena.factors(term).1)
                .map(|(factor, _)| factor)
                .collect::<Vec<_>>()
        };
        let mut factors: Vec<Expr> = leaks.iter().flat_map(factors_of).collect();
        factors.retain(|&factor| !arena.uses(factor).states);
        self.lost(arena, &factors, &[])
    }

    fn gives(&self, arena: &Arena, coordinates: &[(usize, Expr)], state: &[f64]) -> bool {
        coordinates.iter().all(|&(index, expr)| agree(arena.evaluate(expr, &self.symbols_at(state)), state[index]))
    }

    /// Each solved state with the formula to show, and with the one in the parameters and free states alone;
    /// and the parameters whose values that took.
    pub(in crate::analysis) fn solve_symbolically(
        &self,
        arena: &mut Arena,
        equations: &[Expr],
        state: &[f64],
    ) -> Option<(Solved, Vec<usize>)> {
        // A parameter at zero stays in the formulas, unless the equilibrium is there only because it is zero.
        let particular = self.assuming(arena, equations, &self.zeros(InputKind::Parameter));
        let attempts = [Some(equations), Some(&particular[..]).filter(|particular| *particular != equations)];
        attempts.into_iter().flatten().find_map(|attempt| {
            let assumed = [self.coincidences(arena), self.lost(arena, equations, attempt)].concat();
            let mut equations = attempt.to_vec();
            let empty = self.infected().iter().filter(|&&index| state[index] == 0.0);
            equations.extend(empty.map(|&index| arena.symbol(Symbol::State(index))));
            let (mut algebra, guide) = (Algebra::symbolic(arena), self.symbols_at(state));
            let steps =
                Elimination::run(&mut algebra, &equations, (self.signed(), 1.0), Some(&guide), 0).solutions.pop()?;
            let solved = self.substitute_back(&mut algebra, &steps)?;
            let forms: Vec<(usize, Expr)> =
                solved.iter().flat_map(|&(index, shown, whole)| [(index, shown), (index, whole)]).collect();
            self.gives(arena, &forms, state).then_some((solved, assumed))
        })
    }

    fn substitute_back(&self, algebra: &mut Algebra<'_>, steps: &[Step]) -> Option<Solved> {
        let mut solved = Solved::new();
        let mut leans_on_others = false;
        for Step { state, top, bottom } in steps.iter().rev() {
            let quotient = algebra.factored(top)?.times(&algebra.factored(bottom)?.inverse()?);
            let step = algebra.tidy(&quotient);
            let whole_of =
                |symbol| solved.iter().find(|(index, ..)| symbol == Symbol::State(*index)).map(|(.., whole)| *whole);
            let whole = algebra.arena.substitute(&[step], &|_, symbol| whole_of(symbol))[0];
            let is_root = |expr: Expr| matches!(algebra.arena.node(expr), Node::Unary(Unary::Sqrt, _));
            let has_root = algebra.arena.reachable(&[whole]).into_iter().any(is_root);
            let whole = if has_root { whole } else { algebra.simplified(whole).unwrap_or(whole) };
            let [own, full] = [step, whole].map(|expr| length(self.model, algebra.arena, expr));
            let shown = if own < full && (has_root || full > LONGEST) { step } else { whole };
            leans_on_others |= shown != whole;
            solved.push((*state, shown, whole));
        }
        for (_, shown, whole) in &mut solved {
            [*shown, *whole] = with_stars(self.model, algebra.arena, &[*shown, *whole]).try_into().ok()?;
        }
        if !leans_on_others {
            solved.order_by_key(|(index, ..)| *index);
        }
        Some(solved)
    }
}
