//! One step of the implicit Radau IIA method of order 5, by simplified Newton iteration on the transformed stages
//! (Hairer and Wanner, *Solving Ordinary Differential Equations II*, section IV.8).

use num_complex::Complex64;

use super::{Field, Tolerance, field::Origin, lu::Factored};

const NODES: [f64; 3] = [0.15505102572168222, 0.6449489742783178, 1.0];
/// The eigenvalues of the inverse of the method's matrix, and the change of basis to and from its eigenvectors.
const REAL_SHIFT: f64 = 3.637834252744496;
const COMPLEX_SHIFT: Complex64 = Complex64::new(2.6810828736277523, -3.050430199247411);
const TO_STAGES: [[f64; 3]; 3] = [
    [0.09443876248897524, -0.1412552950209542, 0.03002919410514742],
    [0.2502131229653333, 0.20412935229379994, -0.3829421127572619],
    [1.0, 1.0, 0.0],
];
const FROM_STAGES: [[f64; 3]; 3] = [
    [4.178718591551904, 0.32768282076106237, 0.5233764454994495],
    [-4.178718591551904, -0.32768282076106237, 0.47662355450055044],
    [0.5028726349457868, -2.571926949855605, 0.5960392048282249],
];
const ERROR_WEIGHTS: [f64; 3] = [-10.048809399827414, 1.382142733160748, -1.0 / 3.0];
/// From the stages to the coefficients of x, x² and x³ in the collocation polynomial.
const TO_POLYNOMIAL: [[f64; 3]; 3] = [
    [10.048809399827414, -1.382142733160748, 1.0 / 3.0],
    [-25.62959144707664, 10.296258113743303, -8.0 / 3.0],
    [15.580782047249224, -8.914115380582556, 10.0 / 3.0],
];

const MOST_ITERATIONS: i32 = 7;
const NEWTON_TOLERANCE: f64 = 1e-3;
/// The error estimate is of order 3 and the method of order 5, so the estimate may exceed the tolerance by this much.
const PESSIMISM: f64 = 100.0;

fn dot(a: &[f64; 3], b: &[f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn transform(matrix: &[[f64; 3]; 3], vector: &[f64; 3]) -> [f64; 3] {
    [dot(&matrix[0], vector), dot(&matrix[1], vector), dot(&matrix[2], vector)]
}

fn cubic(coefficients: &[f64; 3], x: f64) -> f64 {
    x * (coefficients[0] + x * (coefficients[1] + x * coefficients[2]))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Jacobian {
    Needed,
    Current,
    FromEarlierStep,
}

pub(super) struct Implicit {
    jacobian: Vec<f64>,
    age: Jacobian,
    real: Factored<f64>,
    complex: Factored<Complex64>,
    factored_for: f64,
    /// By state: how far each stage lies from the start of the step, and the slope there.
    stages: Vec<[f64; 3]>,
    slopes: Vec<[f64; 3]>,
    /// The last accepted step's polynomial and length, which is zero if there was none.
    polynomial: Vec<[f64; 3]>,
    last_step: f64,
    point: Vec<f64>,
    real_part: Vec<f64>,
    complex_part: Vec<Complex64>,
    converged_slowly: bool,
    pub evaluations: usize,
    /// Operations spent on linear algebra.
    pub operations: f64,
}

impl Implicit {
    pub fn new(states: usize) -> Self {
        Self {
            jacobian: vec![0.0; states * states],
            age: Jacobian::Needed,
            real: Factored::new(states),
            complex: Factored::new(states),
            factored_for: 0.0,
            stages: vec![[0.0; 3]; states],
            slopes: vec![[0.0; 3]; states],
            polynomial: vec![[0.0; 3]; states],
            last_step: 0.0,
            point: vec![0.0; states],
            real_part: vec![0.0; states],
            complex_part: vec![Complex64::default(); states],
            converged_slowly: false,
            evaluations: 0,
            operations: 0.0,
        }
    }

    /// Forgets the past, after a jump.
    pub fn restart(&mut self) {
        self.age = Jacobian::Needed;
        self.last_step = 0.0;
    }

    /// Writes the state after `step` to `next`, and returns the error in units of the tolerance, or NaN.
    pub fn attempt(
        &mut self,
        field: &mut impl Field,
        origin: &Origin<'_>,
        step: f64,
        tolerance: &Tolerance,
        next: &mut [f64],
    ) -> f64 {
        while !(self.prepare(field, origin, step) && self.iterate(field, origin, step, tolerance)) {
            if self.age == Jacobian::Current {
                return f64::NAN;
            }
            self.age = Jacobian::Needed;
        }
        for ((next, start), stages) in next.iter_mut().zip(origin.state).zip(&self.stages) {
            *next = start + stages[2];
        }
        self.real_part.copy_from_slice(origin.rate);
        let mut error = self.filtered_error(origin, step, tolerance);
        if error > 1.0 {
            // The plain estimate overstates the error of components that are already damped.
            for ((point, start), error) in self.point.iter_mut().zip(origin.state).zip(&self.real_part) {
                *point = start + error;
            }
            field.rate(origin.time, &self.point, &mut self.real_part);
            self.evaluations += 1;
            error = self.filtered_error(origin, step, tolerance);
        }
        if error.is_nan() { error } else { error.max(self.interpolation_error(origin, step, tolerance)) }
    }

    fn prepare(&mut self, field: &mut impl Field, origin: &Origin<'_>, step: f64) -> bool {
        if self.age == Jacobian::Needed {
            self.jacobian.fill(0.0);
            field.jacobian(origin.time, origin.state, &mut self.jacobian);
            // A root has no slope at zero. Newton's iteration needs only an approximate matrix.
            self.jacobian.iter_mut().filter(|slope| !slope.is_finite()).for_each(|slope| *slope = 0.0);
            (self.age, self.factored_for) = (Jacobian::Current, 0.0);
        }
        if (self.factored_for - step).abs() <= 1e-9 * step {
            return true;
        }
        let spent = self.real.factor(REAL_SHIFT / step, &self.jacobian);
        let spent = spent.and_then(|_| self.complex.factor(COMPLEX_SHIFT / step, &self.jacobian));
        self.factored_for = if spent.is_some() { step } else { 0.0 };
        self.operations += 2.0 * spent.unwrap_or(self.jacobian.len()) as f64;
        spent.is_some()
    }

    fn scale(&self, index: usize, origin: &Origin<'_>, tolerance: &Tolerance) -> f64 {
        PESSIMISM * tolerance.scale(index, origin.state[index], origin.state[index] + self.stages[index][2])
    }

    /// Solves for the stages, starting from the last step's polynomial carried forward.
    fn iterate(&mut self, field: &mut impl Field, origin: &Origin<'_>, step: f64, tolerance: &Tolerance) -> bool {
        for (stages, polynomial) in self.stages.iter_mut().zip(&self.polynomial) {
            let ahead = |node: f64| cubic(polynomial, 1.0 + node * step / self.last_step) - cubic(polynomial, 1.0);
            *stages = if self.last_step > 0.0 { NODES.map(ahead) } else { [0.0; 3] };
        }
        let mut previous = f64::NAN;
        for iteration in 0..MOST_ITERATIONS {
            let correction = self.correct(field, origin, step, tolerance);
            let rate = correction / previous;
            let remaining = correction * rate / (1.0 - rate);
            if correction < 0.1 * NEWTON_TOLERANCE || (rate < 1.0 && remaining < NEWTON_TOLERANCE) {
                self.converged_slowly = iteration > 1 || rate > 0.01;
                return true;
            }
            if !correction.is_finite()
                || rate >= 1.0
                || remaining * rate.powi(MOST_ITERATIONS - 1 - iteration) > NEWTON_TOLERANCE
            {
                break;
            }
            previous = correction;
        }
        false
    }

    /// One Newton correction; returns its size in units of the tolerance.
    fn correct(&mut self, field: &mut impl Field, origin: &Origin<'_>, step: f64, tolerance: &Tolerance) -> f64 {
        for (stage, node) in NODES.into_iter().enumerate() {
            for ((point, start), stages) in self.point.iter_mut().zip(origin.state).zip(&self.stages) {
                *point = start + stages[stage];
            }
            field.rate(origin.time + node * step, &self.point, &mut self.real_part);
            self.slopes.iter_mut().zip(&self.real_part).for_each(|(slopes, slope)| slopes[stage] = *slope);
        }
        let (real_shift, complex_shift) = (REAL_SHIFT / step, COMPLEX_SHIFT / step);
        for (index, (stages, slopes)) in self.stages.iter().zip(&self.slopes).enumerate() {
            let (w, f) = (transform(&FROM_STAGES, stages), transform(&FROM_STAGES, slopes));
            self.real_part[index] = f[0] - real_shift * w[0];
            self.complex_part[index] = Complex64::new(f[1], f[2]) - complex_shift * Complex64::new(w[1], w[2]);
        }
        self.real.solve(&mut self.real_part);
        self.complex.solve(&mut self.complex_part);
        self.evaluations += 3;
        self.operations += 4.0 * self.jacobian.len() as f64;
        let mut squares = 0.0;
        for index in 0..self.stages.len() {
            let change = [self.real_part[index], self.complex_part[index].re, self.complex_part[index].im];
            let moved = transform(&TO_STAGES, &change);
            self.stages[index] = [0, 1, 2].map(|stage| self.stages[index][stage] + moved[stage]);
            let weight = 1.0 / self.scale(index, origin, tolerance);
            squares += change.iter().map(|part| (part * weight).powi(2)).sum::<f64>();
        }
        (squares / (3 * self.stages.len()) as f64).sqrt()
    }

    /// The embedded estimate, from the slope in `real_part`, where it leaves the error vector.
    fn filtered_error(&mut self, origin: &Origin<'_>, step: f64, tolerance: &Tolerance) -> f64 {
        for (error, stages) in self.real_part.iter_mut().zip(&self.stages) {
            *error += dot(&ERROR_WEIGHTS, stages) / step;
        }
        self.real.solve(&mut self.real_part);
        self.norm(|index| self.real_part[index] / self.scale(index, origin, tolerance))
    }

    fn norm(&self, component: impl Fn(usize) -> f64) -> f64 {
        ((0..self.stages.len()).map(|index| component(index).powi(2)).sum::<f64>() / self.stages.len() as f64).sqrt()
    }

    /// A very stiff state is right at the end of however long a step, while the curve between the ends is not. So the
    /// new polynomial is also held against a node of the previous step.
    fn interpolation_error(&self, origin: &Origin<'_>, step: f64, tolerance: &Tolerance) -> f64 {
        if self.last_step == 0.0 {
            return 0.0;
        }
        let x = (NODES[1] - 1.0) * self.last_step / step;
        // The polynomial that vanishes at the nodes: its largest size within the step, over its size at `x`.
        let reduction = 0.018 / (x * (x - NODES[0]) * (x - NODES[1]) * (x - 1.0));
        reduction
            * self.norm(|index| {
                let earlier = cubic(&self.polynomial[index], NODES[1]) - cubic(&self.polynomial[index], 1.0);
                (cubic(&transform(&TO_POLYNOMIAL, &self.stages[index]), x) - earlier)
                    / self.scale(index, origin, tolerance)
            })
    }

    pub fn accept(&mut self, step: f64) {
        for (polynomial, stages) in self.polynomial.iter_mut().zip(&self.stages) {
            *polynomial = transform(&TO_POLYNOMIAL, stages);
        }
        self.last_step = step;
        self.age = if self.converged_slowly { Jacobian::Needed } else { Jacobian::FromEarlierStep };
    }

    /// Whether a step of the same length could use the same factors.
    pub fn keeps_factors(&self) -> bool {
        self.age == Jacobian::FromEarlierStep
    }

    pub fn interpolate(&self, start: &[f64], fraction: f64, state: &mut [f64]) {
        for ((value, start), polynomial) in state.iter_mut().zip(start).zip(&self.polynomial) {
            *value = start + cubic(polynomial, fraction);
        }
    }

    /// How fast a state relaxes on its own.
    pub fn relaxation(&self, index: usize) -> f64 {
        self.jacobian[index * (self.stages.len() + 1)].abs()
    }

    /// The size of the Jacobian's largest eigenvalue, roughly, and whatever the states' scales.
    pub fn fastest_rate(&self) -> f64 {
        let size = self.stages.len();
        let pairs = (0..size).flat_map(|row| (0..=row).map(move |column| (row, column)));
        let loops =
            pairs.map(|(row, column)| (self.jacobian[row * size + column] * self.jacobian[column * size + row]).abs());
        loops.fold(0.0, f64::max).sqrt()
    }
}
