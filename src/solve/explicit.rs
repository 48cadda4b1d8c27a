//! One step of Dormand and Prince's explicit method of order 8 (DOP853).

use super::{
    Field, Tolerance,
    field::Origin,
    tableau::{ERROR_OF_ORDER_3, ERROR_OF_ORDER_5, INTERPOLANT, NODES, ROWS},
};
use crate::eval::{Method, STAGES, Step};

/// The stages of the step itself. The rest are for the interpolant.
static METHOD: Method = Method { nodes: NODES.split_at(12).0, weights: ROWS.split_at(12).0 };

pub(super) struct Explicit {
    /// The slopes of all stages, by state, so that a stage's sum runs over fixed offsets.
    slopes: Vec<[f64; STAGES]>,
    point: Vec<f64>,
    slope: Vec<f64>,
    /// The interpolant's coefficients, by state; made on demand, as they take three more evaluations.
    interpolant: Vec<[f64; 7]>,
    has_interpolant: bool,
}

/// Written out, so that with constant weights the zero terms drop out even in a build that unrolls no loops.
#[inline(always)]
fn weigh(weights: &[f64], slopes: &[f64; STAGES]) -> f64 {
    let mut sum = -0.0;
    macro_rules! add {
        ($($stage:literal)*) => {
            $(if let Some(&weight) = weights.get($stage) && weight != 0.0 {
                sum += weight * slopes[$stage];
            })*
        };
    }
    add!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    sum
}

impl Explicit {
    pub const EVALUATIONS: usize = 12;

    pub fn new(states: usize) -> Self {
        Self {
            slopes: vec![[0.0; STAGES]; states],
            point: vec![0.0; states],
            slope: vec![0.0; states],
            interpolant: vec![[0.0; 7]; states],
            has_interpolant: false,
        }
    }

    /// Files the previous stage's slope, and evaluates this one's.
    #[inline(always)]
    fn stage<const STAGE: usize>(&mut self, field: &mut impl Field, origin: &Origin<'_>, step: f64) {
        for ((slopes, point), (start, slope)) in
            self.slopes.iter_mut().zip(&mut self.point).zip(origin.state.iter().zip(&self.slope))
        {
            slopes[STAGE - 1] = *slope;
            *point = start + step * weigh(ROWS[STAGE], slopes);
        }
        field.rate(origin.time + NODES[STAGE] * step, &self.point, &mut self.slope);
    }

    fn stage_by_stage(&mut self, field: &mut impl Field, origin: &Origin<'_>, step: f64) {
        self.slope.copy_from_slice(origin.rate);
        self.stage::<1>(field, origin, step);
        self.stage::<2>(field, origin, step);
        self.stage::<3>(field, origin, step);
        self.stage::<4>(field, origin, step);
        self.stage::<5>(field, origin, step);
        self.stage::<6>(field, origin, step);
        self.stage::<7>(field, origin, step);
        self.stage::<8>(field, origin, step);
        self.stage::<9>(field, origin, step);
        self.stage::<10>(field, origin, step);
        self.stage::<11>(field, origin, step);
        self.slopes.iter_mut().zip(&self.slope).for_each(|(slopes, &slope)| slopes[11] = slope);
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
        self.has_interpolant = false;
        self.slopes.iter_mut().zip(origin.rate).for_each(|(slopes, &rate)| slopes[0] = rate);
        let (slopes, last_point) = (&mut self.slopes[..], &mut self.point[..]);
        let mut whole =
            Step { method: &METHOD, time: origin.time, length: step, state: origin.state, slopes, last_point };
        if !field.stages(&mut whole) {
            self.stage_by_stage(field, origin, step);
        }
        let (mut fifth, mut third) = (0.0, 0.0);
        for (index, slopes) in self.slopes.iter().enumerate() {
            next[index] = origin.state[index] + step * weigh(ROWS[12], slopes);
            let weight = step / tolerance.scale(index, origin.state[index], next[index]);
            fifth += (weigh(ERROR_OF_ORDER_5, slopes) * weight).powi(2);
            third += (weigh(ERROR_OF_ORDER_3, slopes) * weight).powi(2);
        }
        match (fifth + 0.01 * third) * next.len() as f64 {
            0.0 => 0.0,
            square if square.is_finite() => fifth / square.sqrt(),
            _ => f64::NAN,
        }
    }

    /// An estimate of the Jacobian's largest eigenvalue, from the two slopes taken at the end of the step.
    pub fn fastest_rate(&self, next: &[f64], next_rate: &[f64], tolerance: &Tolerance) -> f64 {
        let (mut rise, mut run) = (0.0, 0.0);
        for (index, &value) in next.iter().enumerate() {
            let weight = 1.0 / tolerance.scale(index, value, value);
            rise += ((next_rate[index] - self.slopes[index][11]) * weight).powi(2);
            run += ((value - self.point[index]) * weight).powi(2);
        }
        if run > 0.0 { (rise / run).sqrt() } else { 0.0 }
    }

    /// Whether each state's slope has one sign at stages spread over the whole step.
    #[inline(always)]
    pub fn is_monotone(&self) -> bool {
        self.slopes.iter().all(|slopes| {
            let [a, b, c, d, e] = [slopes[0], slopes[6], slopes[8], slopes[10], slopes[11]];
            (a >= 0.0 && b >= 0.0 && c >= 0.0 && d >= 0.0 && e >= 0.0)
                || (a < 0.0 && b < 0.0 && c < 0.0 && d < 0.0 && e < 0.0)
        })
    }

    /// The state at `fraction` of the step from `origin` to `end`.
    pub fn interpolate(
        &mut self,
        field: &mut impl Field,
        (origin, end): (&Origin<'_>, &Origin<'_>),
        fraction: f64,
        state: &mut [f64],
    ) {
        if !self.has_interpolant {
            self.build_interpolant(field, origin, end);
        }
        let (x, y) = (fraction, 1.0 - fraction);
        for ((value, start), c) in state.iter_mut().zip(origin.state).zip(&self.interpolant) {
            *value = start + x * (c[0] + y * (c[1] + x * (c[2] + y * (c[3] + x * (c[4] + y * (c[5] + x * c[6]))))));
        }
    }

    fn build_interpolant(&mut self, field: &mut impl Field, origin: &Origin<'_>, end: &Origin<'_>) {
        let step = end.time - origin.time;
        self.slope.copy_from_slice(end.rate);
        self.stage::<13>(field, origin, step);
        self.stage::<14>(field, origin, step);
        self.stage::<15>(field, origin, step);
        for (index, (slopes, coefficients)) in self.slopes.iter_mut().zip(&mut self.interpolant).enumerate() {
            slopes[15] = self.slope[index];
            let change = end.state[index] - origin.state[index];
            let high = [
                weigh(INTERPOLANT[0], slopes),
                weigh(INTERPOLANT[1], slopes),
                weigh(INTERPOLANT[2], slopes),
                weigh(INTERPOLANT[3], slopes),
            ];
            // An extra stage can stray outside the equations' domain; the cubic through the two ends never does.
            let high = high.map(|sum| if sum.is_finite() { step * sum } else { 0.0 });
            let low = [change, step * slopes[0] - change, 2.0 * change - step * (slopes[0] + slopes[12])];
            *coefficients = [low[0], low[1], low[2], high[0], high[1], high[2], high[3]];
        }
        self.has_interpolant = true;
    }
}
