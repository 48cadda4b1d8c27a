//! Decides how much error each state may have. Every state is held to a relative error however small it gets, since
//! the depth of a trough sets the date of the next wave. There are three exceptions:
//!
//! - a state that is rising from exactly zero has no size yet to be relative to;
//! - a state that has fallen very far is followed by its logarithm, which takes long steps and cannot underflow;
//! - no state is asked for digits that rounding in its own equation has already destroyed.

use super::{Stepper, Tolerance, coordinates::Coordinates, dynamics::Dynamics, scalar::larger};
use crate::eval::{Machine, Rounded, System};

/// A state takes its logarithm below the first of each pair and drops it above the second: as a share of its peak,
/// and outright.
const DEEP: (f64, f64) = (1e-30, 1e-20);
const NEAR_UNDERFLOW: (f64, f64) = (1e-250, 1e-240);
const LEAST_ERROR: f64 = 1e-295;
const STEPS_PER_NOISE_ESTIMATE: usize = 8;

#[derive(Clone, Copy, Default)]
struct History {
    peak: f64,
    is_newborn: bool,
    /// It went negative or left its logarithm in a hurry, and must recover before it takes one again.
    stays_plain: bool,
    /// The rounding error of its rate.
    noise: f64,
}

pub(super) struct Precision {
    pub tolerance: Tolerance,
    relative: f64,
    states: Vec<History>,
    /// The size that a newborn state's error is measured against.
    birth_size: f64,
    steps: usize,
    rounding: Machine<Rounded>,
    scratch: [Vec<Rounded>; 2],
}

impl Precision {
    pub fn new(system: &System, relative: f64) -> Self {
        let states = system.states;
        Self {
            tolerance: Tolerance { relative: vec![relative; states], absolute: vec![0.0; states] },
            relative,
            states: vec![History::default(); states],
            birth_size: 0.0,
            steps: 0,
            rounding: Machine::new(&system.rates),
            scratch: [vec![Rounded::default(); states], vec![Rounded::default(); states]],
        }
    }

    pub fn peak(&self, index: usize) -> f64 {
        self.states[index].peak
    }

    fn largest_peak(&self) -> f64 {
        let largest = self.states.iter().map(|state| state.peak).fold(0.0, f64::max);
        if largest > 0.0 { largest } else { 1e-12 }
    }

    /// Takes stock after a jump.
    pub fn restart(&mut self, dynamics: &Dynamics, stepper: &Stepper) {
        let mut smallest = f64::INFINITY;
        for (index, (state, &value)) in self.states.iter_mut().zip(stepper.state()).enumerate() {
            let size = dynamics.coordinates.state(index, value).abs();
            state.peak = state.peak.max(size);
            state.is_newborn |= size == 0.0 && !dynamics.coordinates.is_logarithm(index);
            smallest = if size > 0.0 { smallest.min(size) } else { smallest };
        }
        let largest = self.largest_peak();
        self.birth_size = (1e-8 * smallest.min(largest)).max(1e-30 * largest);
        self.estimate_noise(dynamics, stepper);
        self.set_tolerance(&dynamics.coordinates, stepper);
    }

    /// Takes stock after a step. Returns whether it has changed coordinates, and `point` with them.
    pub fn update(&mut self, dynamics: &mut Dynamics, stepper: &Stepper, point: &mut [f64]) -> bool {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_NOISE_ESTIMATE) {
            self.estimate_noise(dynamics, stepper);
        }
        let mut changed = false;
        for (index, (state, coordinate)) in self.states.iter_mut().zip(point).enumerate() {
            let value = dynamics.coordinates.state(index, *coordinate);
            state.peak = larger(state.peak, value.abs());
            let has_recovered = value > larger(DEEP.1 * state.peak, NEAR_UNDERFLOW.1);
            let was_logarithm = dynamics.coordinates.is_logarithm(index);
            state.stays_plain = value < 0.0 || (state.stays_plain && !has_recovered);
            if state.is_newborn || value == 0.0 {
                let is_steady = value != 0.0 && value.abs() <= 2.0 * stepper.previous_state()[index].abs();
                state.is_newborn = !is_steady && !was_logarithm;
            }
            let is_deep = value < larger(DEEP.0 * state.peak, NEAR_UNDERFLOW.0)
                && !state.is_newborn
                && !state.stays_plain
                && state.noise * stepper.memory(index) < self.relative * value;
            if if was_logarithm { has_recovered } else { is_deep } {
                *coordinate = if was_logarithm { value } else { value.ln() };
                dynamics.coordinates.set_logarithm(index, !was_logarithm);
                state.noise = 0.0;
                changed = true;
            }
        }
        self.set_tolerance(&dynamics.coordinates, stepper);
        changed
    }

    /// Gives a state a new value, as a plain coordinate.
    pub fn assign(&mut self, coordinates: &mut Coordinates, point: &mut [f64], index: usize, value: f64) {
        coordinates.set_logarithm(index, false);
        point[index] = value;
        self.states[index].noise = 0.0;
    }

    /// As [`Self::assign`], for a state that its logarithm could not follow.
    pub fn evict(&mut self, coordinates: &mut Coordinates, point: &mut [f64], index: usize, value: f64) {
        self.assign(coordinates, point, index, value);
        self.states[index].is_newborn = true;
        self.states[index].stays_plain = true;
    }

    /// The last resort of a stalled run: states that are all but empty count as rising from zero, under a looser
    /// bound. Returns whether that is any change.
    pub fn relax(&mut self, dynamics: &Dynamics, stepper: &Stepper) -> bool {
        let birth_size = 1e-8 * self.largest_peak();
        let mut changed = false;
        for (index, (state, &value)) in self.states.iter_mut().zip(stepper.state()).enumerate() {
            if !dynamics.coordinates.is_logarithm(index)
                && value.abs() < 1e-6 * birth_size
                && value * stepper.rate()[index] >= 0.0
            {
                changed |= !state.is_newborn || self.birth_size < birth_size;
                state.is_newborn = true;
            }
        }
        self.birth_size = self.birth_size.max(birth_size);
        self.estimate_noise(dynamics, stepper);
        self.set_tolerance(&dynamics.coordinates, stepper);
        changed
    }

    fn estimate_noise(&mut self, dynamics: &Dynamics, stepper: &Stepper) {
        let [states, rates] = &mut self.scratch;
        for (index, (state, &coordinate)) in states.iter_mut().zip(stepper.state()).enumerate() {
            *state = Rounded::stored(dynamics.coordinates.state(index, coordinate));
        }
        self.rounding.run(&dynamics.constants, Rounded::stored(stepper.time()), states, rates);
        self.states.iter_mut().zip(rates).for_each(|(state, rate)| state.noise = rate.error);
    }

    fn set_tolerance(&mut self, coordinates: &Coordinates, stepper: &Stepper) {
        for (index, state) in self.states.iter().enumerate() {
            (self.tolerance.relative[index], self.tolerance.absolute[index]) = if coordinates.is_logarithm(index) {
                (100.0 * f64::EPSILON, self.relative)
            } else {
                let birth = if state.is_newborn { self.relative * self.birth_size } else { 0.0 };
                (self.relative, LEAST_ERROR + birth + 10.0 * state.noise * stepper.memory(index))
            };
        }
    }
}
