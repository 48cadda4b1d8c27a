//! A region is invariant if the flow nowhere points out of it on its boundary; for a map, if no state of it is sent
//! outside. Both are sampled.

use super::{Counterexample, Evidence, MARGIN};
use crate::{
    analysis::{
        analyst::Case,
        region::{Region, slack},
        written::change_of,
    },
    eval::Function,
    lang::Inequality,
    limits,
    solve::scalar::find_root,
};

const POINTS: usize = 1500;

impl Case<'_> {
    /// One for each bound of the declared region, up to their limit.
    pub fn invariance(&self) -> Vec<Evidence> {
        let bounds = &self.model.claims.region;
        let mut region = (!bounds.is_empty()).then(|| Region::of(self));
        bounds
            .iter()
            .take(limits::REGION_BOUNDS)
            .filter_map(|bound| Some(self.check_bound(region.as_mut()?, bound)))
            .collect()
    }

    fn check_bound(&self, region: &mut Region<'_>, bound: &Inequality) -> Evidence {
        let (mut arena, initial) = (self.model.arena.clone(), self.values.initial());
        let slack = slack(&mut arena, bound);
        let change = change_of(&mut arena, self.model, slack);
        let inward = if self.is_discrete() { arena.add(slack, change) } else { change };
        let [slack, inward] = [slack, inward].map(|expr| Function::compile(&mut arena, &[expr], initial.len()));
        let (mut state, mut tried) = (initial.to_vec(), 0);
        // Each point is held against every bound.
        let count = self.model.claims.region.len();
        for attempt in 0..self.affordable(POINTS, count).min(1 + 20_000_000 / count / count) {
            if !region.draw(initial, &mut state) {
                continue;
            }
            let time = self.random_time(region);
            let on_boundary =
                self.onto_boundary(region, &state, attempt, &|state| slack.values(&self.constants, time, state)[0]);
            let Some(point) = on_boundary
                .filter(|_| !self.is_discrete() || attempt % 4 > 1)
                .or_else(|| self.is_discrete().then(|| state.clone()))
            else {
                continue;
            };
            let found = inward.bounded(&self.constants, time, &point, &[])[0];
            tried += usize::from(!found.value.is_nan());
            if found.value < -MARGIN * found.error {
                return Evidence::Refuted(Box::new(Counterexample { state: point, time, term: None }));
            }
        }
        Evidence::Sampled(tried)
    }

    /// Where a line from `inside` leaves by this bound, if it has left by no other before.
    fn onto_boundary(
        &self,
        region: &mut Region<'_>,
        inside: &[f64],
        attempt: usize,
        slack: &dyn Fn(&[f64]) -> f64,
    ) -> Option<Vec<f64>> {
        let mut direction = inside.to_vec();
        match attempt % 3 {
            0 => {}
            1 => {
                region.propose(inside, &mut direction);
                direction.iter_mut().zip(inside).for_each(|(toward, from)| *toward -= from);
            }
            _ => {
                let axis = self.kept[attempt / 3 % self.kept.len()];
                direction.fill(0.0);
                direction[axis] = region.extent[axis];
            }
        }
        let along = |distance: f64| {
            let mut point: Vec<f64> =
                inside.iter().zip(&direction).map(|(from, step)| from + distance * step).collect();
            self.restore_totals(&mut point);
            point
        };
        let outside = [1.0, -1.0, 30.0, 1e4]
            .into_iter()
            .map(|distance| (distance, slack(&along(distance))))
            .find(|(_, slack)| *slack < 0.0)?;
        let distance = find_root((0.0, slack(inside)), outside, &mut |distance| {
            Some(slack(&along(distance))).filter(|slack| slack.is_finite())
        })?;
        Some(along(distance)).filter(|point| region.nearly_contains(point))
    }
}
