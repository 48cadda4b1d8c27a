//! Makes a point that is nearly an equilibrium into one, or rejects it.

use nalgebra::{DMatrix, DVector};

use crate::{
    analysis::{
        analyst::{Case, Total},
        least_squares::quick_step,
    },
    eval::{Constants, Rounded},
};

/// Keeps the least-squares problem regular where the equilibrium is not.
const DAMPING: f64 = 1e-11;
/// At a double root half the digits are lost, and no more is ever assumed.
const WORST_ERROR: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(in crate::analysis) struct Rest {
    pub state: Vec<f64>,
    pub errors: Vec<f64>,
    pub free: Vec<usize>,
}

/// The equations that an equilibrium must meet.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Balance<'a> {
    pub case: &'a Case<'a>,
    pub constants: &'a Constants,
    pub totals: &'a [Total],
}

/// One step of Newton's method.
pub(super) struct Correction {
    /// For each unknown, as a share of its size.
    pub shares: DVector<f64>,
    sizes: Vec<f64>,
    /// Empty for a quick step, which is only taken per head.
    triangle: DMatrix<f64>,
    /// The rounding error of the scaled equations.
    noise: f64,
}

impl Correction {
    /// How far rounding could move each unknown.
    fn errors(&self) -> Vec<f64> {
        let count = self.sizes.len();
        let inverse = self.triangle.solve_upper_triangular(&DMatrix::identity(count, count));
        let spread = |row: usize| inverse.as_ref().map_or(f64::INFINITY, |inverse| inverse.row(row).norm());
        (0..count).map(|row| spread(row) * self.noise * self.sizes[row]).collect()
    }

    /// The unknown, by its place, that the equations do not fix.
    pub fn loose_place(&self) -> Option<usize> {
        self.triangle.diagonal().iter().position(|pivot| pivot.abs() < 30.0 * DAMPING)
    }
}

impl Rest {
    pub fn is_at(&self, other: &Self) -> bool {
        let is_near = |index: usize| {
            let (a, b) = (self.state[index], other.state[index]);
            (a - b).abs() <= 1e-9 * a.abs().max(b.abs()) + 4.0 * (self.errors[index] + other.errors[index])
        };
        (0..self.state.len()).all(is_near)
    }
}

impl<'a> Case<'a> {
    pub(in crate::analysis) fn balance(&'a self) -> Balance<'a> {
        Balance { case: self, constants: &self.constants, totals: &self.totals }
    }
}

impl Balance<'_> {
    fn residuals(&self, state: &[f64]) -> Vec<Rounded> {
        let changes = self.case.analyst.field.bounded(self.constants, self.case.values.start(), state, &[]);
        let excess = |Total { weights, value, .. }: &Total| {
            let parts = weights.iter().zip(state).map(|(weight, x)| weight * x);
            Rounded {
                value: parts.clone().sum::<f64>() - value,
                error: 4.0 * f64::EPSILON * parts.map(f64::abs).sum::<f64>(),
            }
        };
        self.case.kept.iter().map(|&index| changes[index]).chain(self.totals.iter().map(excess)).collect()
    }

    /// The largest residual in units of its rounding error; not finite where the equations are undefined.
    pub(super) fn misfit(&self, state: &[f64]) -> f64 {
        let ratio =
            |Rounded { value, error }| if value == 0.0 { 0.0 } else { (value / error).abs().min(f64::INFINITY) };
        self.residuals(state).into_iter().map(ratio).fold(0.0, f64::max)
    }

    /// The states that are neither empty nor `fixed`.
    pub(super) fn unknowns(&self, state: &[f64], fixed: &[usize]) -> Vec<usize> {
        let can_move = |&index: &usize| (state[index] != 0.0 || self.case.signed()[index]) && !fixed.contains(&index);
        self.case.kept.iter().copied().filter(can_move).collect()
    }

    /// A least-squares step, since the totals make some equations redundant. Equations taken per head have no
    /// solution with a compartment empty, so they do not draw a search toward the boundary.
    pub(super) fn correction(&self, state: &[f64], unknowns: &[usize], per_head: bool) -> Option<Correction> {
        let (case, residuals) = (self.case, self.residuals(state));
        let slopes = case.analyst.slopes.at(self.constants, case.values.start(), state);
        let size =
            |&index: &usize| if case.signed()[index] { state[index].abs().max(case.scale()) } else { state[index] };
        let sizes: Vec<f64> = unknowns.iter().map(size).collect();
        let mut system = DMatrix::zeros(residuals.len(), unknowns.len());
        let (mut wanted, mut noise) = (DVector::zeros(system.nrows()), 0.0_f64);
        for (row, residual) in residuals.iter().enumerate() {
            for (column, &unknown) in unknowns.iter().enumerate() {
                system[(row, column)] = match case.kept.get(row) {
                    Some(&own) if per_head && own == unknown && !case.signed()[own] => {
                        slopes[(own, own)] * sizes[column] - residual.value
                    }
                    Some(&own) => slopes[(own, unknown)] * sizes[column],
                    None => self.totals[row - case.kept.len()].weights[unknown] * sizes[column],
                };
            }
            // A row of next to nothing is no more accurate for being scaled up.
            let largest = system.row(row).amax().max(1e3 * residual.error);
            if largest > 0.0 {
                system.row_mut(row).unscale_mut(largest);
                wanted[row] = -residual.value / largest;
                noise = noise.hypot(residual.error / largest);
            }
        }
        if let Some(shares) = per_head.then(|| quick_step(&system, &wanted)).flatten() {
            return Some(Correction { shares, sizes, triangle: DMatrix::zeros(0, 0), noise });
        }
        system.resize_vertically_mut(residuals.len() + unknowns.len(), 0.0);
        wanted.resize_vertically_mut(system.nrows(), 0.0);
        system.rows_mut(residuals.len(), unknowns.len()).fill_diagonal(DAMPING);
        let factored = system.iter().all(|entry| entry.is_finite()).then(|| system.qr())?;
        factored.q_tr_mul(&mut wanted);
        let triangle = factored.r();
        let shares = triangle.solve_upper_triangular(&wanted.rows(0, unknowns.len()))?;
        shares.iter().all(|share| share.is_finite()).then_some(Correction { shares, sizes, triangle, noise })
    }

    pub(super) fn apply(&self, correction: &Correction, unknowns: &[usize], damping: f64, state: &mut [f64]) {
        for (place, &index) in unknowns.iter().enumerate() {
            let share = damping * correction.shares[place];
            state[index] += correction.sizes[place] * if self.case.signed()[index] { share } else { share.exp_m1() };
        }
    }

    /// Newton's method from close by, with empty compartments and the `fixed` ones held.
    pub fn polished(&self, mut state: Vec<f64>, fixed: &[usize]) -> Option<Vec<f64>> {
        let is_allowed = |(value, &is_signed): (&f64, &bool)| value.is_finite() && (is_signed || *value >= 0.0);
        if !state.iter().zip(self.case.signed()).all(is_allowed) {
            return None;
        }
        let unknowns = self.unknowns(&state, fixed);
        for _ in 0..14 {
            if self.misfit(&state) <= 2.0 || unknowns.is_empty() {
                break;
            }
            let correction = self.correction(&state, &unknowns, true)?;
            self.apply(&correction, &unknowns, (1.5 / correction.shares.amax()).min(1.0), &mut state);
        }
        (self.misfit(&state) <= 32.0).then_some(state)
    }

    pub fn settled(&self, state: Vec<f64>, free: &[usize]) -> Option<Rest> {
        let state = self.polished(state, free)?;
        let unknowns = self.unknowns(&state, free);
        let mut errors = vec![0.0; state.len()];
        let correction = (!unknowns.is_empty()).then(|| self.correction(&state, &unknowns, false)).flatten();
        for (&index, error) in unknowns.iter().zip(correction.map(|correction| correction.errors()).unwrap_or_default())
        {
            errors[index] = error;
        }
        // What could be zero is zero, if that is an equilibrium too.
        let emptied: Vec<f64> =
            state.iter().zip(&errors).map(|(&x, &error)| if x.abs() <= error { 0.0 } else { x }).collect();
        let state = if emptied != state && self.misfit(&emptied) <= 32.0 { emptied } else { state };
        errors.iter_mut().zip(&state).for_each(|(error, x)| *error = error.min(WORST_ERROR * x.abs()));
        Some(Rest { state, errors, free: free.to_vec() })
    }
}
