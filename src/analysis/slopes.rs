//! Matrices of derivatives, compiled, and their values where the equations may not be smooth.
//!
//! At an empty compartment only the slope toward positive values matters, and plain evaluation may give the other
//! one, as for `max(0, I)`, or no number, as for `I*sqrt(I)`. There the slope is taken as a limit from inside.

use nalgebra::DMatrix;

use super::analyst::Case;
use crate::{
    eval::{Constants, Function, Rounded},
    expr::{Arena, Binary, Expr, Node, Symbol, Unary},
};

/// What is left of a term that vanishes with the nudge.
const VANISHED: f64 = 1e-14;

pub(super) struct Slopes {
    shape: (usize, usize),
    /// The row and column of each derivative that is not zero.
    places: Vec<(usize, usize)>,
    pub function: Function,
    /// Whether any of them depends on the states.
    pub vary: bool,
}

impl Slopes {
    /// The derivatives of `rows` by the states in `columns`.
    pub fn new(arena: &mut Arena, rows: &[Expr], columns: &[usize], states: usize) -> Self {
        let columns: Vec<Vec<Expr>> =
            columns.iter().map(|&state| arena.derivatives(rows, Symbol::State(state))).collect();
        Self::of_columns(arena, rows.len(), &columns, states)
    }

    pub fn of_columns(arena: &mut Arena, rows: usize, columns: &[Vec<Expr>], states: usize) -> Self {
        let places = (0..columns.len()).flat_map(|column| (0..rows).map(move |row| (row, column)));
        let places: Vec<(usize, usize)> = places.filter(|&(row, column)| columns[column][row] != Expr::ZERO).collect();
        let entries: Vec<Expr> = places.iter().map(|&(row, column)| columns[column][row]).collect();
        let vary = entries.iter().any(|&entry| arena.uses(entry).states);
        Self { shape: (rows, columns.len()), places, vary, function: Function::compile(arena, &entries, states) }
    }

    pub fn has_column(&self, column: usize) -> bool {
        self.places.iter().any(|place| place.1 == column)
    }

    pub fn arranged(&self, entries: impl IntoIterator<Item = f64>) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.shape.0, self.shape.1);
        self.places.iter().zip(entries).for_each(|(&place, entry)| matrix[place] = entry);
        matrix
    }

    pub fn at(&self, constants: &Constants, time: f64, state: &[f64]) -> DMatrix<f64> {
        self.arranged(self.function.values(constants, time, state))
    }
}

/// The places where the equations change from one form to another.
pub(super) struct Corners {
    pub count: usize,
    /// Two numbers for each corner, which are equal on it.
    sides: Function,
}

impl Corners {
    pub fn of(arena: &mut Arena, changes: &[Expr], states: usize) -> Self {
        let mut sides = Vec::new();
        for expr in arena.reachable(changes) {
            match arena.node(expr) {
                _ if !arena.uses(expr).states => {}
                Node::Binary(Binary::Less | Binary::Equal | Binary::Min | Binary::Max, a, b) => sides.extend([a, b]),
                Node::Unary(Unary::Abs, a) => sides.extend([a, Expr::ZERO]),
                Node::Unary(Unary::Floor, a) => sides.extend([a, expr]),
                _ => {}
            }
        }
        Self { count: sides.len() / 2, sides: Function::compile(arena, &sides, states) }
    }
}

/// `state` with next to nothing in each empty compartment. The two nudges differ in size and in direction.
pub(super) fn nudged(state: &[f64], signed: &[bool], which: usize) -> Vec<f64> {
    let nudge = |index: usize| [1e-140, 1e-90 * (2 + index % 5) as f64][which];
    state.iter().enumerate().map(|(index, &x)| if x == 0.0 && !signed[index] { nudge(index) } else { x }).collect()
}

impl Case<'_> {
    /// The entries of `slopes` with their errors, or `None` if the equations are not differentiable at `state`.
    pub(super) fn smooth_slopes(
        &self,
        slopes: &Slopes,
        constants: &Constants,
        state: &[f64],
        errors: &[f64],
    ) -> Option<Vec<Rounded>> {
        let (time, corners) = (self.values.start(), &self.analyst.corners);
        let at = |state: &[f64]| slopes.function.bounded(constants, time, state, errors);
        let plain = at(state);
        if corners.count == 0 && plain.iter().all(|entry| entry.value.is_finite()) {
            return Some(plain);
        }
        let [near, nearer] = [1, 0].map(|which| nudged(state, self.signed(), which));
        let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(b.abs()) && a.is_finite() && b.is_finite();
        let is_on_corner =
            corners.sides.values(constants, time, &near).chunks(2).any(|sides| is_close(sides[0], sides[1]));
        let [here, beside] = [state, &near].map(|state| self.analyst.field.bounded(constants, time, state, errors));
        let jumps =
            here.iter().zip(beside).any(|(a, b)| (a.value - b.value).abs() > VANISHED + 4.0 * (a.error + b.error));
        let limit = |(a, b): (Rounded, Rounded)| match is_close(a.value, b.value) {
            true => Some(b),
            false => (a.value.abs() < VANISHED && b.value.abs() < VANISHED).then(Rounded::default),
        };
        at(&near).into_iter().zip(at(&nearer)).map(limit).collect::<Option<_>>().filter(|_| !is_on_corner && !jumps)
    }
}
