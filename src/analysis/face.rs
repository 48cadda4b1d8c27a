//! Coordinates for searches among states that span many orders of magnitude. An occupied compartment goes by its
//! logarithm, a signed state by its inverse hyperbolic sine, and an empty compartment stays empty.

use nalgebra::{DMatrix, DVector};

use super::{
    analyst::{Case, Total},
    least_squares::quick_step,
};

#[derive(Clone, Debug)]
pub(super) struct Face {
    /// The states that have coordinates.
    pub occupied: Vec<usize>,
    is_logarithm: Vec<bool>,
    scale: f64,
    /// Where the other states are.
    rest: Vec<f64>,
}

/// How far a point is from solving some equations, and how that changes with each coordinate.
pub(super) struct Defect {
    pub residual: DVector<f64>,
    pub slopes: DMatrix<f64>,
}

impl Face {
    pub fn of(case: &Case<'_>, state: &[f64]) -> Self {
        let occupied: Vec<usize> =
            case.kept.iter().copied().filter(|&index| state[index] != 0.0 || case.signed()[index]).collect();
        let is_logarithm = occupied.iter().map(|&index| !case.signed()[index] && state[index] > 0.0).collect();
        let rest =
            (0..state.len()).map(|index| if case.kept.contains(&index) { 0.0 } else { case.values.initial()[index] });
        Self { occupied, is_logarithm, scale: case.scale(), rest: rest.collect() }
    }

    pub fn is_logarithm(&self, place: usize) -> bool {
        self.is_logarithm[place]
    }

    fn each(&self, value: impl Fn(usize, usize) -> f64) -> DVector<f64> {
        DVector::from_fn(self.occupied.len(), |place, _| value(place, self.occupied[place]))
    }

    /// Not finite if the state has left the face.
    pub fn point(&self, state: &[f64]) -> DVector<f64> {
        self.each(
            |place, index| {
                if self.is_logarithm[place] { state[index].ln() } else { (state[index] / self.scale).asinh() }
            },
        )
    }

    /// Coordinates past the face's own are passed over.
    pub fn state(&self, point: &DVector<f64>) -> Vec<f64> {
        let mut state = self.rest.clone();
        for (place, &index) in self.occupied.iter().enumerate() {
            state[index] = if self.is_logarithm[place] { point[place].exp() } else { self.scale * point[place].sinh() };
        }
        state
    }

    /// How much each state changes per unit of its coordinate.
    pub fn sizes(&self, state: &[f64]) -> DVector<f64> {
        self.each(|place, index| if self.is_logarithm[place] { state[index] } else { state[index].hypot(self.scale) })
    }

    /// A vector over all the states, as a change of coordinates at `state`.
    pub fn direction(&self, state: &[f64], vector: &[f64]) -> DVector<f64> {
        self.each(|_, index| vector[index]).component_div(&self.sizes(state))
    }

    /// A matrix over all the states, as one from the coordinates at `from` to those at `to`.
    pub fn matrix(&self, matrix: &DMatrix<f64>, from: &[f64], to: &[f64]) -> DMatrix<f64> {
        let (count, from, to) = (self.occupied.len(), self.sizes(from), self.sizes(to));
        DMatrix::from_fn(count, count, |row, column| {
            matrix[(self.occupied[row], self.occupied[column])] * (from[column] / to[row])
        })
    }

    /// By how much `state` misses each total, as a share of its size.
    pub fn excess(&self, totals: &[Total], state: &[f64]) -> Defect {
        let sizes = self.sizes(state);
        let mut slopes = DMatrix::zeros(totals.len(), sizes.len());
        let residual = DVector::from_fn(totals.len(), |row, _| {
            let Total { weights, value, .. } = &totals[row];
            let gradient = self.each(|place, index| weights[index] * sizes[place]);
            let size = gradient.lp_norm(1).max(f64::MIN_POSITIVE);
            slopes.set_row(row, &(gradient / size).transpose());
            (weights.iter().zip(state).map(|(weight, x)| weight * x).sum::<f64>() - value) / size
        });
        Defect { residual, slopes }
    }

    /// The nearest state that has these totals.
    pub fn with_totals(&self, totals: &[Total], mut state: Vec<f64>) -> Option<Vec<f64>> {
        for _ in 0..if totals.is_empty() { 0 } else { 40 } {
            let Defect { residual, slopes } = self.excess(totals, &state);
            if residual.amax() < 1e-14 {
                break;
            }
            let weights = Defect { residual, slopes: &slopes * slopes.transpose() }.step()?;
            let step = slopes.transpose() * weights;
            state = self.state(&(self.point(&state) + &step / step.amax().max(1.0)));
        }
        Some(state)
    }
}

impl Defect {
    /// These equations with those of `more` below them.
    pub fn and(self, more: &Self) -> Self {
        let (rows, added) = (self.residual.len(), more.residual.len());
        let (mut residual, mut slopes) =
            (self.residual.resize_vertically(rows + added, 0.0), self.slopes.resize_vertically(rows + added, 0.0));
        residual.rows_mut(rows, added).copy_from(&more.residual);
        slopes.rows_mut(rows, added).copy_from(&more.slopes);
        Self { residual, slopes }
    }

    /// Newton's step. It is by least squares, since totals make some equations redundant.
    pub fn step(&self) -> Option<DVector<f64>> {
        /// Keeps the problem regular where the solution is not isolated.
        const DAMPING: f64 = 1e-11;
        let (rows, count) = self.slopes.shape();
        if count == 0 {
            return Some(DVector::zeros(0));
        }
        if let Some(step) = quick_step(&self.slopes, &-&self.residual) {
            return Some(step);
        }
        let mut system = self.slopes.clone().resize_vertically(rows + count, 0.0);
        let mut wanted = -self.residual.clone().resize_vertically(rows + count, 0.0);
        system.rows_mut(rows, count).fill_diagonal(DAMPING);
        let factored = system.iter().chain(&wanted).all(|entry| entry.abs() < 1e150).then(|| system.qr())?;
        factored.q_tr_mul(&mut wanted);
        factored.r().solve_upper_triangular(&wanted.rows(0, count)).filter(|step| step.iter().all(|x| x.is_finite()))
    }
}

/// The largest size among the entries: zero if there are none, and infinite if one is not a number.
pub(super) fn length(vector: &DVector<f64>) -> f64 {
    vector.iter().map(|entry| if entry.is_nan() { f64::INFINITY } else { entry.abs() }).fold(0.0, f64::max)
}
