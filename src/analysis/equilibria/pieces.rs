//! Runs the elimination on each smooth piece of the equations, and turns its solutions into checked points.

use rand::RngExt;

use super::{
    Rest,
    eliminate::{Elimination, Step},
};
use crate::{
    algebra::{Algebra, is_negligible},
    analysis::analyst::{Case, Total, seeded},
    eval::{Rounded, Scalar},
    expr::{Arena, Binary, Expr, Node, Symbol, Unary},
    sort::Sorted,
};

/// Each doubles the work.
const MOST_CORNERS: usize = 5;
/// Orders of elimination that are tried, while rounding blurs a solution.
const MOST_ORDERS: usize = 4;
/// A coordinate with an error of this share is blurred.
const BLURRED: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Coverage {
    Complete,
    /// The last equation was not a polynomial, and was scanned.
    Scanned,
    Partial,
}

/// The two forms that a corner takes.
pub(in crate::analysis) fn sides_of(arena: &mut Arena, corner: Expr) -> Option<[Expr; 2]> {
    match arena.node(corner) {
        Node::Binary(Binary::Less | Binary::Equal, ..) => Some([Expr::ZERO, Expr::ONE]),
        Node::Binary(Binary::Min | Binary::Max, a, b) => Some([a, b]),
        Node::Unary(Unary::Abs, a) => Some([a, arena.negate(a)]),
        _ => None,
    }
}

impl Case<'_> {
    /// The kept states' changes and the totals' excesses, given each total's value. A pivot's own equation follows
    /// from the others.
    pub(super) fn rest_equations(&self, arena: &mut Arena, changes: &[Expr], totals: &[Expr]) -> Vec<Expr> {
        let mut equations: Vec<Expr> = self.independent().into_iter().map(|state| changes[state]).collect();
        for (Total { weights, pivot, .. }, &value) in self.totals.iter().zip(totals) {
            let states: Vec<Expr> = (0..weights.len()).map(|state| arena.symbol(Symbol::State(state))).collect();
            let sum = crate::analysis::conservation::weighted_sum(arena, weights, &states);
            // It is redundant, but may be the simplest, as `gamma*I` is.
            equations.extend([arena.subtract(sum, value), changes[*pivot]]);
        }
        equations
    }

    /// One order of the states may lose digits that another keeps.
    pub(super) fn rests_by_elimination(&self, empty: &[usize]) -> (Vec<Rest>, Coverage) {
        let first = self.eliminated(empty, 0);
        let others = (1..MOST_ORDERS.min(self.kept.len())).filter(|_| first.2).map(|turn| self.eliminated(empty, turn));
        match others.into_iter().find(|(_, coverage, is_blurred)| !is_blurred && *coverage != Coverage::Partial) {
            Some((rests, coverage, _)) => (rests, coverage),
            None => (first.0, if first.2 { Coverage::Partial } else { first.1 }),
        }
    }

    /// Also whether some solution is blurred.
    fn eliminated(&self, empty: &[usize], turn: usize) -> (Vec<Rest>, Coverage, bool) {
        let mut arena = self.analyst.arena.clone();
        let totals: Vec<Expr> = self.totals.iter().map(|total| arena.number(total.value)).collect();
        let mut equations = self.rest_equations(&mut arena, &self.analyst.changes, &totals);
        equations = arena.substitute(&equations, &|_, symbol| {
            empty.iter().any(|&state| symbol == Symbol::State(state)).then_some(Expr::ZERO)
        });
        let mut corners = arena.reachable(&equations);
        corners.retain(|&expr| arena.uses(expr).states && sides_of(&mut arena, expr).is_some());
        if corners.len() > MOST_CORNERS {
            return (Vec::new(), Coverage::Partial, false);
        }
        let mut algebra = Algebra::numeric(&mut arena, &self.values.constants, self.values.start());
        let (mut solutions, mut coverage) = (Vec::new(), Coverage::Complete);
        for choice in 0..1_usize << corners.len() {
            let piece = algebra.arena.rewrite(&equations, &mut |arena, original, rebuilt| {
                let place = corners.iter().position(|&corner| corner == original);
                place.and_then(|place| Some(sides_of(arena, rebuilt)?[choice >> place & 1])).unwrap_or(rebuilt)
            });
            let done = Elimination::run(&mut algebra, &piece, (self.signed(), self.scale()), None, turn);
            let scanned = if done.has_scanned { Coverage::Scanned } else { Coverage::Complete };
            coverage = coverage.max(if done.has_gaps { Coverage::Partial } else { scanned });
            solutions.extend(done.solutions);
        }
        let family = |steps: Vec<Step>| {
            let is_free = |state: &usize| !empty.contains(state) && steps.iter().all(|step| step.state != *state);
            Family {
                case: self,
                arena: &arena,
                empty,
                free: self.kept.iter().copied().filter(is_free).collect(),
                steps,
            }
        };
        let families: Vec<Family<'_>> = solutions.into_iter().map(family).collect();
        let is_blurred = families.iter().any(Family::is_blurred);
        (distinct(families), coverage, is_blurred)
    }
}

/// A solution of the elimination: one point, or if some states are free, perhaps a continuum.
struct Family<'a> {
    case: &'a Case<'a>,
    arena: &'a Arena,
    empty: &'a [usize],
    free: Vec<usize>,
    steps: Vec<Step>,
}

/// A point of each family that has any, but for those that lie on a larger one.
fn distinct(mut families: Vec<Family<'_>>) -> Vec<Rest> {
    families.order_by_key(|family| std::cmp::Reverse(family.free.len()));
    let (mut rests, mut continua): (Vec<Rest>, Vec<Family<'_>>) = Default::default();
    for family in families {
        let mut members = family.members();
        let is_covered =
            |rest: &Rest| continua.iter().any(|known| known.member(&rest.state).is_some_and(|other| other.is_at(rest)));
        if members.iter().all(is_covered) {
            continue;
        }
        let mut rest = members.swap_remove(0);
        if !members.is_empty() {
            continua.push(family);
        } else if rests.iter().any(|known| known.is_at(&rest)) {
            continue;
        } else {
            rest.free.clear();
        }
        rests.push(rest);
    }
    rests
}

impl Family<'_> {
    /// The point whose free states are those of `near`.
    fn member(&self, near: &[f64]) -> Option<Rest> {
        let (state, is_whole) = self.coordinates(near);
        is_whole.then(|| self.case.balance().settled(state.iter().map(|known| known.value).collect(), &self.free))?
    }

    /// Whether rounding has cost a point so many digits that it may be lost, or stand for two.
    fn is_blurred(&self) -> bool {
        let (state, _) = self.coordinates(self.case.values.initial());
        let is_negative = |(known, &is_signed): (&Rounded, &bool)| !is_signed && known.value < -2.0 * known.error;
        let is_vague = |known: &Rounded| {
            known.error > BLURRED * if known.value == 0.0 { self.case.scale() } else { known.value.abs() }
        };
        self.free.is_empty() && !state.iter().zip(self.case.signed()).any(is_negative) && state.iter().any(is_vague)
    }

    /// The steps undone from the last to the first, and whether that got past every denominator.
    fn coordinates(&self, near: &[f64]) -> (Vec<Rounded>, bool) {
        let mut state: Vec<Rounded> = self.case.values.initial().iter().map(|&value| Rounded::exact(value)).collect();
        self.empty.iter().for_each(|&index| state[index] = Rounded::exact(0.0));
        self.free.iter().for_each(|&index| state[index] = Rounded::stored(near[index]));
        for Step { state: index, top, bottom } in self.steps.iter().rev() {
            let plain = |symbol| if let Symbol::State(index) = symbol { state[index].value } else { f64::NAN };
            let value_of = |atom: Expr| match self.arena.node(atom) {
                Node::Symbol(Symbol::State(index)) => state[index],
                _ => Rounded::stored(self.arena.evaluate(atom, &plain)),
            };
            let (top, bottom) = (top.evaluate(&value_of), bottom.evaluate(&value_of));
            if is_negligible(bottom) {
                return (state, false);
            }
            let quotient = Rounded::binary(Binary::Divide, top, bottom);
            state[*index] = if is_negligible(top) { Rounded { value: 0.0, ..quotient } } else { quotient };
        }
        (state, true)
    }

    /// Up to two distinct points, the first as near the initial state as may be.
    fn members(&self) -> Vec<Rest> {
        let (initial, mut random) = (self.case.values.initial(), seeded());
        let mut members: Vec<Rest> = self.member(initial).into_iter().collect();
        for attempt in 0..if self.free.is_empty() { 0 } else { 60 } {
            let mut draw = |_: &f64| match attempt {
                0 => 0.0,
                _ => self.case.scale() * 10.0_f64.powf(random.random_range(-0.1..0.03) * f64::from(attempt)),
            };
            let found = self.member(&initial.iter().map(&mut draw).collect::<Vec<_>>());
            members.extend(found.filter(|found| members.iter().all(|known| !known.is_at(found))));
            if members.len() == 2 {
                break;
            }
        }
        members
    }
}
