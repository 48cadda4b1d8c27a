//! Levenberg and Marquardt's method within bounds, with the geodesic acceleration of Transtrum and Sethna (2012), which
//! follows the curved valleys that poorly determined parameters make. A candidate that cannot be run is only a bad one.

use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde::{Deserialize, Serialize};

use super::{Problem, loss::Score};

/// The first is from the present values.
pub const STARTS: usize = 8;
/// Each of the others is the best of so many random points.
const SCREENED: usize = 16;
const TOLERANCE: f64 = 1e-9;
const MOST_STEPS: usize = 200;
/// A search that gains less than this share in so many steps is over.
const CRAWL: (f64, usize) = (2e-5, 6);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trial {
    pub estimates: Vec<f64>,
    pub loss: f64,
    pub has_converged: bool,
}

/// Coordinates in which an unknown of unknown size goes by its logarithm, yet can reach zero.
pub(super) struct Scales {
    units: Vec<f64>,
    bounds: Vec<[f64; 2]>,
}

impl Scales {
    pub fn point(&self, estimates: &[f64]) -> DVector<f64> {
        DVector::from_fn(estimates.len(), |place, _| (estimates[place] / self.units[place]).asinh())
    }

    /// Within the bounds, and exactly on one that it reaches.
    pub fn estimates(&self, point: &DVector<f64>) -> Vec<f64> {
        let value = |((coordinate, unit), [low, high]): ((&f64, &f64), &[f64; 2])| {
            let value = (unit * coordinate.sinh()).clamp(*low, *high);
            [*low, *high]
                .into_iter()
                .find(|bound| (value - bound).abs() <= 1e-12 * unit.max(value.abs()))
                .unwrap_or(value)
        };
        point.iter().zip(&self.units).zip(&self.bounds).map(value).collect()
    }
}

/// The search at one point.
struct Footing {
    estimates: Vec<f64>,
    fitted: Vec<f64>,
    score: Score,
}

impl Problem<'_> {
    /// The size that an unknown is expected to have.
    pub(super) fn typical(&self, unknown: usize) -> f64 {
        let ([low, high], value) =
            (self.unknowns[unknown].bounds, self.case.values.constants[self.unknowns[unknown].input]);
        [value.clamp(low, high).abs(), (high - low) / 10.0, low.abs()]
            .into_iter()
            .find(|size| size.is_normal())
            .unwrap_or(1.0)
    }

    pub(super) fn scales(&self, share: f64) -> Scales {
        let units = (0..self.unknowns.len()).map(|unknown| share * self.typical(unknown)).collect();
        Scales { units, bounds: self.unknowns.iter().map(|unknown| unknown.bounds).collect() }
    }

    fn footing(&self, estimates: Vec<f64>) -> Option<Footing> {
        let fitted = self.fitted(&estimates, false, TOLERANCE)?.values;
        let score = self.score(&fitted);
        score.loss.is_finite().then_some(Footing { estimates, fitted, score })
    }

    pub(super) fn loss_at(&self, estimates: &[f64]) -> f64 {
        self.footing(estimates.to_vec()).map_or(f64::INFINITY, |footing| footing.score.loss)
    }

    /// The search from one of the starts; `None` if the model could not be run there.
    pub fn search(&self, start: usize) -> Option<Trial> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(start as u64);
        let mut draw = |unknown: usize| {
            let ([low, high], present, share) =
                (self.unknowns[unknown].bounds, self.start()[unknown], random.random::<f64>());
            // The later starts range further, in case the present values are of the wrong size altogether.
            let factor = 10.0_f64.powf((2.0 * share - 1.0) * [0.5, 1.0, 2.0, 4.0][start * 4 / STARTS]);
            match high - low {
                width if width.is_finite() && low > 0.0 && high > 30.0 * low => low * (high / low).powf(share),
                width if width.is_finite() && (width < 100.0 * self.typical(unknown) || start.is_multiple_of(2)) => {
                    low + share * width
                }
                _ if low >= 0.0 => (self.typical(unknown) * factor).clamp(low, high),
                _ => (present + self.typical(unknown) * factor.ln()).clamp(low, high),
            }
        };
        let first = (start == 0).then(|| self.footing(self.start())).flatten().or_else(|| {
            let points = (0..SCREENED).filter_map(|_| self.footing((0..self.unknowns.len()).map(&mut draw).collect()));
            points.min_by(|a, b| a.score.loss.total_cmp(&b.score.loss))
        })?;
        self.minimise(first.estimates, None, MOST_STEPS)
    }

    /// `held` is an unknown that keeps its value.
    pub(super) fn minimise(&self, start: Vec<f64>, held: Option<usize>, most_steps: usize) -> Option<Trial> {
        let (scales, mut here) = (self.scales(0.05), self.footing(start)?);
        let (mut damping, mut losses) = (1e-3, vec![here.score.loss]);
        let mut has_converged = false;
        while losses.len() <= most_steps && !has_converged {
            let Some(Some(next)) = self.step(&scales, &here, held, &mut damping) else {
                has_converged = damping > 1e3 || self.unknowns.len() == usize::from(held.is_some());
                break;
            };
            here = next;
            losses.push(here.score.loss);
            let gain = |steps: usize| {
                losses.len().checked_sub(steps + 1).map_or(f64::INFINITY, |then| losses[then] - here.score.loss)
            };
            // The loss of counts has a scale of its own, whatever its size.
            let size = if self.loss.is_of_counts() {
                here.score.loss.abs().clamp(1.0, here.fitted.len() as f64)
            } else {
                here.score.loss
            };
            has_converged = (gain(1) <= 1e-11 * size && damping < 1e-3) || gain(CRAWL.1) <= CRAWL.0 * size;
        }
        Some(Trial { estimates: here.estimates, loss: here.score.loss, has_converged })
    }

    /// A lower point, if any step leads to one. `None` if the slopes cannot be had.
    fn step(&self, scales: &Scales, here: &Footing, held: Option<usize>, damping: &mut f64) -> Option<Option<Footing>> {
        const PROBE: f64 = 0.1;
        const LONGEST: f64 = 2.5;
        let (count, weights) = (here.estimates.len(), &here.score.weights);
        let mut slopes = self.fitted(&here.estimates, true, 10.0 * TOLERANCE)?.slopes;
        slopes.row_iter_mut().zip(weights).for_each(|(mut row, weight)| row *= *weight);
        slopes
            .column_iter_mut()
            .enumerate()
            .for_each(|(place, mut column)| column *= here.estimates[place].hypot(scales.units[place]));
        let (curvature, descent) =
            (slopes.tr_mul(&slopes), slopes.tr_mul(&DVector::from_column_slice(&here.score.residuals)));
        let (point, stiffest) =
            (scales.point(&here.estimates), curvature.diagonal().iter().copied().fold(f64::MIN_POSITIVE, f64::max));
        let presses = |place: usize, push: f64| here.estimates[place] == scales.bounds[place][usize::from(push > 0.0)];
        for _ in 0..14 {
            let solve = |pinned: &[bool], wanted: &DVector<f64>| {
                let mut system = DMatrix::from_fn(count, count, |row, column| {
                    if pinned[row] || pinned[column] { 0.0 } else { curvature[(row, column)] }
                });
                // Marquardt's scaling alone would let an unknown that has no effect yet run away.
                (0..count).for_each(|place| {
                    system[(place, place)] += *damping * (curvature[(place, place)] + 1e-6 * stiffest)
                });
                Some(
                    system
                        .cholesky()?
                        .solve(&DVector::from_fn(count, |place, _| if pinned[place] { 0.0 } else { wanted[place] })),
                )
            };
            let mut pinned: Vec<bool> = (0..count).map(|place| held == Some(place)).collect();
            let mut velocity = solve(&pinned, &descent);
            // Of the unknowns on a bound, those that the loss pushes outward are pinned first.
            while let Some(step) = &velocity
                && let Some(place) = (0..count)
                    .filter(|&place| step[place] != 0.0 && presses(place, step[place]))
                    .max_by_key(|&place| presses(place, descent[place]))
            {
                pinned[place] = true;
                velocity = solve(&pinned, &descent);
            }
            let next = velocity.filter(|step| step.iter().all(|part| part.abs() <= LONGEST)).and_then(|velocity| {
                let probe = scales.estimates(&(&point + &velocity * PROBE));
                let (moved, probed) = (scales.point(&probe) - &point, self.fitted(&probe, false, TOLERANCE)?.values);
                let change = DVector::from_fn(probed.len(), |row, _| (probed[row] - here.fitted[row]) * weights[row]);
                let bend = solve(&pinned, &slopes.tr_mul(&(&slopes * moved - change)))? / (PROBE * PROBE);
                let is_gentle = bend.norm() <= 0.5 * velocity.norm() && velocity.amax() > 1e-3;
                let mut estimates =
                    scales.estimates(&if is_gentle { &point + velocity + bend } else { &point + velocity });
                (0..count).filter(|&place| pinned[place]).for_each(|place| estimates[place] = here.estimates[place]);
                self.footing(estimates).filter(|next| next.score.loss < here.score.loss)
            });
            if next.is_some() {
                *damping = (*damping / 6.0).max(1e-14);
                return Some(next);
            }
            *damping = (*damping * 5.0).max(1e-12);
            if *damping > 1e8 {
                break;
            }
        }
        *damping = damping.max(1e4);
        Some(None)
    }
}
