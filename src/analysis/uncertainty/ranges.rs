//! Runs over a space-filling sample of the uncertain values: Sobol's sequence with Owen's scrambling, of which every
//! first part is evenly spread too.

use std::ops::Range;

use rand::RngExt;

use super::{Goal, Measured, Probe, Summary, Uncertain};
use crate::{
    analysis::{
        PeakPlace,
        analyst::Case,
        variation::{Sweep, Variation},
    },
    expr::symbols,
    lang::Values,
    message,
    solve::chance::stream,
    text::Message,
};

pub(super) const TOLERANCE: f64 = 1e-7;

pub struct Sampler<'a> {
    /// Inside the ranges, where the equations have the form that stands for all of them.
    pub case: Case<'a>,
    pub uncertain: Vec<Uncertain>,
    pub seed: u64,
    variation: Variation,
}

impl<'a> Sampler<'a> {
    /// The sequence has 256 dimensions, and Sobol indices take two for each value.
    pub const MOST_UNCERTAIN: usize = 64;

    pub fn new(case: &Case<'a>, uncertain: Vec<Uncertain>, seed: u64) -> Self {
        let variation = case.variation_of(&uncertain.iter().map(|one| one.input).collect::<Vec<_>>());
        // Each at a share of its own, so that two with one range are not equal.
        let inside =
            |(one, place): (&Uncertain, u32)| (one.input, one.quantile(Sweep::GENERIC + 7e-4 * f64::from(place)));
        let values = variation.values(&uncertain.iter().zip(0..).map(inside).collect::<Vec<_>>());
        Self { case: case.analyst.resume(values), uncertain, seed, variation }
    }

    /// The key of one of several independent scramblings.
    pub(super) fn scrambling(&self, number: usize) -> u32 {
        stream(self.seed, number).random()
    }

    /// A point of the sample, from the dimensions that begin at `first`.
    pub(super) fn point(&self, scrambling: u32, index: usize, first: usize) -> Vec<f64> {
        let value = |(one, dimension): (&Uncertain, u32)| {
            // Half a grain more, so that no value lies on an end of its range.
            one.quantile(f64::from(sobol_burley::sample(index as u32, dimension, scrambling)) + 0.5_f64.powi(25))
        };
        self.uncertain.iter().zip(first as u32..).map(value).collect()
    }

    pub(super) fn values(&self, point: &[f64]) -> Values {
        self.variation
            .values(&self.uncertain.iter().map(|one| one.input).zip(point.iter().copied()).collect::<Vec<_>>())
    }

    /// What happened at a point, with the values there.
    pub(super) fn mishap(&self, point: &[f64], reason: Message) -> Message {
        let setting = |(one, &value): (&Uncertain, &f64)| {
            message!("setting", name = symbols::unicode(&self.case.model.inputs[one.input].key), value = value)
        };
        let settings = self.uncertain.iter().zip(point).map(setting);
        let settings = settings.reduce(|first, next| message!("setting-list", first = first, next = next));
        let say = |settings: Message| message!("sample-mishap", settings = settings, reason = reason.clone());
        settings.map(say).unwrap_or(reason)
    }

    pub fn summary(&self, probe: &Probe, samples: Range<usize>) -> Summary {
        let (case, scrambling) = (&self.case, self.scrambling(0));
        let mut summary = Summary::new(case.shared_times().len(), samples.start);
        let mut threshold = case.threshold().map(|_| case.gauge(&Goal::R0, TOLERANCE));
        for point in samples.map(|index| self.point(scrambling, index, 0)) {
            let values = self.values(&point);
            summary.runs += 1;
            if let Some(Ok(r0)) = threshold.as_mut().map(|gauge| gauge(&values)) {
                summary.record(Measured::R0, r0);
                summary.above_one += usize::from(r0 > 1.0);
            }
            match probe.read(case, &values, TOLERANCE, true) {
                Ok(run) => {
                    summary.record_run(&run.curve, [run.peak.time, run.peak.value], run.final_size);
                    summary.still_rising += usize::from(run.peak.place == PeakPlace::End);
                    if let Some(state) = run.negative {
                        let name = symbols::unicode(case.name(state));
                        summary.doubtful.add(|| self.mishap(&point, message!("run-went-negative", name = name)));
                    }
                }
                Err(reason) => summary.failed.add(|| self.mishap(&point, reason)),
            }
        }
        summary
    }
}
