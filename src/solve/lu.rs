//! Factors the matrices `shift * I - J` of an implicit step.
//!
//! Rows are never swapped. Elimination on the diagonal does not depend on the states' scales, which may differ by a
//! hundred orders of magnitude, and it cannot leak rounding error into a compartment that is exactly empty, where it
//! would seed an epidemic. The rare pivot that cancels is reported, and a shorter step cures it.

use num_complex::ComplexFloat;

pub(super) struct Factored<T> {
    size: usize,
    /// By rows: the multipliers below the diagonal, the pivots' reciprocals on it, the upper factor above.
    entries: Vec<T>,
}

impl<T: ComplexFloat<Real = f64> + From<f64>> Factored<T> {
    pub fn new(size: usize) -> Self {
        Self { size, entries: vec![T::zero(); size * size] }
    }

    /// Returns the operations spent, or `None` if a pivot is unsafe.
    pub fn factor(&mut self, shift: T, jacobian: &[f64]) -> Option<usize> {
        let size = self.size;
        for (entry, &slope) in self.entries.iter_mut().zip(jacobian) {
            *entry = (-slope).into();
        }
        let mut operations = size * size;
        for column in 0..size {
            let (pivot_row, below) = self.entries[column * size..].split_at_mut(size);
            let pivot = pivot_row[column] + shift;
            if !pivot.is_finite() || pivot.l1_norm() < 1e-6 * shift.l1_norm() {
                return None;
            }
            // Scaled first, since a complex reciprocal squares its argument.
            let scale: T = pivot.l1_norm().recip().into();
            pivot_row[column] = (pivot * scale).recip() * scale;
            for row in below.chunks_exact_mut(size).filter(|row| !row[column].is_zero()) {
                let multiplier = row[column] * pivot_row[column];
                row[column] = multiplier;
                for (entry, &above) in row[column + 1..].iter_mut().zip(&pivot_row[column + 1..]) {
                    *entry = *entry - multiplier * above;
                }
                operations += size - column;
            }
        }
        Some(operations)
    }

    pub fn solve(&self, vector: &mut [T]) {
        let dot = |row: &[T], values: &[T]| row.iter().zip(values).fold(T::zero(), |sum, (&a, &b)| sum + a * b);
        for (index, row) in self.entries.chunks_exact(self.size).enumerate() {
            vector[index] = vector[index] - dot(&row[..index], &vector[..index]);
        }
        for (index, row) in self.entries.chunks_exact(self.size).enumerate().rev() {
            vector[index] = (vector[index] - dot(&row[index + 1..], &vector[index + 1..])) * row[index];
        }
    }
}
