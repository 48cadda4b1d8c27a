//! Follows a run that changes slowly from lap to lap, many laps at a time.
//!
//! With the return map linearised as A, the sum of h steps is (1 + A + ... + A^(h-1)) times the first. That is exact
//! for a linear map and becomes Newton's step as h grows. A leap is taken only if the map at its end is as predicted.

use nalgebra::{DMatrix, DVector};

use super::{Orbit, Returns};
use crate::analysis::{
    face::{Defect, Face, length},
    spectrum::spectral_radius,
    stability::Stability,
};

/// The error allowed in a leap, as a share of its length.
const ACCURACY: f64 = 0.03;
const LONGEST_LEAP: f64 = 20.0;
const MOST_LEAPS: usize = 800;
/// Leaps of fewer than two to this power cost more than the laps would, so only a few are tried.
const WORTHWHILE: u32 = 3;
const MOST_SHORT: usize = 7;
/// Once a falling state is below the first share of the whole, all those below the second are tried as empty.
const VANISHING: (f64, f64) = (1e-30, 1e-15);

/// The step that the laps make from a point and their slopes there, within the states that keep the totals.
struct Drift {
    step: DVector<f64>,
    slopes: DMatrix<f64>,
}

impl Drift {
    /// The sum of the first 2^`power` powers of the slopes, and the next power.
    fn compounded(&self, power: u32) -> (DMatrix<f64>, DMatrix<f64>) {
        let first = (DMatrix::identity(self.step.len(), self.step.len()), self.slopes.clone());
        (0..power).fold(first, |(sum, next), _| (&sum + &next * &sum, &next * &next))
    }
}

impl Returns<'_> {
    fn drift(&self, face: &Face, state: &[f64], laps: usize) -> Option<Drift> {
        let Defect { residual, slopes } = self.linearised(state, laps, &face.occupied)?.defect(face, state);
        let identity = DMatrix::identity(residual.len(), residual.len());
        let mut along: DMatrix<f64> = identity.clone();
        for gradient in face.excess(&self.totals, state).slopes.row_iter() {
            let normal = (&along * gradient.transpose()).try_normalize(1e-12).unwrap_or_else(|| &residual * 0.0);
            along -= &normal * normal.transpose();
        }
        length(&residual).is_finite().then(|| Drift { step: &along * residual, slopes: &along * (slopes + identity) })
    }

    /// The orbit of so many laps that the run from `state` arrives at, if leaps can follow it there. It is unstable only
    /// if the run can never leave it.
    pub(super) fn approach(&self, state: &[f64], laps: usize) -> Option<Orbit> {
        let face = Face::of(self.case, state);
        let (mut state, mut drift) = (state.to_vec(), self.drift(&face, state, laps)?);
        let (mut power, mut short, mut has_tried_empty) = (1, 0, false);
        for _ in 0..MOST_LEAPS {
            let is_vanishing = |(place, &index): (usize, &usize)| {
                face.is_logarithm(place) && state[index] < VANISHING.0 * self.case.scale() && drift.step[place] < 0.0
            };
            if !has_tried_empty && face.occupied.iter().enumerate().any(is_vanishing) {
                has_tried_empty = true;
                if let Some(orbit) = self.approach_emptied(&state, laps) {
                    return Some(orbit);
                }
            }
            let (sum, next) = drift.compounded(power);
            let leap = &sum * &drift.step;
            if length(&drift.step) < 100.0 * self.runner.tolerance || (length(&leap) < 1e-3 && next.amax() < 0.1) {
                return self.orbit(&self.close(&state, laps)?, laps).filter(|orbit| orbit.holds_its_face);
            }
            short += usize::from(power < WORTHWHILE);
            if short > MOST_SHORT || (power < WORTHWHILE && spectral_radius(&drift.slopes)? > 1.5) {
                return None;
            }
            let landed = (length(&leap) <= LONGEST_LEAP).then(|| {
                let state = face.with_totals(&self.totals, face.state(&(face.point(&state) + &leap)))?;
                let there = self.drift(&face, &state, laps)?;
                let error = length(&(&sum * (&there.step - &next * &drift.step))) / (ACCURACY * length(&leap).min(1.0));
                (error <= 1.0).then_some((state, there, error))
            });
            match landed.flatten() {
                Some((there, its_drift, error)) => {
                    (state, drift) = (there, its_drift);
                    power += u32::from(error < 0.4 && power < 40);
                }
                None => power = power.checked_sub(1).filter(|power| *power > 0)?,
            }
        }
        None
    }

    /// As [`Self::approach`] with the compartments that are all but empty made so, if they cannot fill again.
    pub(super) fn approach_emptied(&self, state: &[f64], laps: usize) -> Option<Orbit> {
        let is_tiny = |index: usize| !self.case.signed()[index] && state[index].abs() < VANISHING.1 * self.case.scale();
        let emptied: Vec<f64> = (0..state.len()).map(|index| if is_tiny(index) { 0.0 } else { state[index] }).collect();
        // Some laps fill whatever the others feed, and let the quick transients pass.
        let refilled = self.last(&emptied, 2 * laps)?.state;
        let has_emptied =
            emptied == state || (0..state.len()).any(|index| state[index] != 0.0 && refilled[index] == 0.0);
        has_emptied.then(|| self.approach(&refilled, laps))?.filter(|orbit| orbit.stability != Stability::Unstable)
    }
}
