//! Umbral's bare stepper around equations that the Rust compiler can see: the limit for a typed model.

use umbral::solve::{Field, Grid, Problem, Stepper, Tolerance};

pub struct Task<'a> {
    pub problem: Problem<'a>,
    pub points: usize,
    pub relative: f64,
    pub absolute: f64,
}

struct Compiled<F, const N: usize>(F);

impl<F: Fn(f64, &[f64; N]) -> [f64; N], const N: usize> Field for Compiled<F, N> {
    #[inline(always)]
    fn rate(&mut self, time: f64, state: &[f64], rate: &mut [f64]) {
        if let Ok(state) = state.try_into() {
            rate.copy_from_slice(&self.0(time, state));
        }
    }

    /// By differences, which is enough for Newton's iteration and is seldom asked for.
    fn jacobian(&mut self, time: f64, state: &[f64], matrix: &mut [f64]) {
        let state: [f64; N] = std::array::from_fn(|index| state[index]);
        let base = self.0(time, &state);
        for column in 0..N {
            let (mut moved, shift) = (state, 1e-8 * state[column].abs().max(1e-3));
            moved[column] += shift;
            for (row, rate) in self.0(time, &moved).into_iter().enumerate() {
                matrix[row * N + column] = (rate - base[row]) / shift;
            }
        }
    }
}

/// Empty if the stepper stalls.
pub fn solve<const N: usize>(task: &Task<'_>, rates: impl Fn(f64, &[f64; N]) -> [f64; N]) -> Vec<f64> {
    let Problem { initial, start, end, .. } = task.problem;
    let tolerance = Tolerance { relative: vec![task.relative; N], absolute: vec![task.absolute; N] };
    let (mut field, mut stepper) = (Compiled(rates), Stepper::new(N, end - start));
    let mut rows = vec![0.0; task.points * N];
    stepper.restart(&mut field, start, initial);
    for (time, row) in Grid::new(start, end, task.points).times().zip(rows.chunks_exact_mut(N)) {
        while stepper.time() < time {
            if stepper.advance(&mut field, end, &tolerance).is_err() {
                return Vec::new();
            }
        }
        stepper.interpolate(&mut field, time, row);
    }
    rows
}
