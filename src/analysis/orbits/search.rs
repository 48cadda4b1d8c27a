//! Looks for orbits besides the one that the run settles on. No search can show that there are no others.

use nalgebra::DVector;
use rand::RngExt;

use super::{Budget, Fate, Orbit, ROUGH, Returns, Settling};
use crate::{
    analysis::{
        analyst::{Case, Pace, seeded},
        equilibria::{Equilibrium, Kind},
        face::{Face, length},
        spectrum::eigenvector,
        stability::Stability,
    },
    sort::Sorted,
};

/// The most periods of the forcing that an orbit may be asked to take.
pub const MOST_LAPS: usize = 32;
const BUDGET: f64 = 6e8;
const RANDOM_GUESSES: usize = 24;
/// How far from a focus a limit cycle is looked for, in the logarithms of the states.
const AMPLITUDES: [f64; 9] = [0.01, 0.05, 0.15, 0.35, 0.7, 1.2, 2.0, 3.0, 4.5];

struct Search<'a> {
    returns: Returns<'a>,
    found: Vec<Orbit>,
}

impl Search<'_> {
    fn knows(&self, state: &[f64]) -> bool {
        let face = Face::of(self.returns.case, state);
        let is_at = |known: &Vec<f64>| {
            Face::of(self.returns.case, known).occupied == face.occupied
                && length(&(face.point(known) - face.point(state))) < 2e-3
        };
        self.found.iter().flat_map(|orbit| &orbit.states).any(is_at)
    }

    fn try_from(&mut self, guess: &[f64], laps: usize) -> Option<()> {
        let returns = &self.returns;
        let guess = Face::of(returns.case, guess).with_totals(&returns.totals, guess.to_vec())?;
        // A lap fills what a pulse feeds, but it also carries the guess away from an unstable orbit.
        let later = returns.last(&guess, 1)?.state;
        let is_filled = returns.case.kept.iter().all(|&index| (guess[index] == 0.0) == (later[index] == 0.0));
        let state = returns.close(if is_filled { &guess } else { &later }, laps).filter(|state| !self.knows(state))?;
        let is_cycle = |orbit: &Orbit| returns.case.pace != Pace::Steady || !returns.is_still(orbit);
        let orbit = returns.refined(&returns.orbit(&state, laps).filter(is_cycle)?).filter(is_cycle)?;
        // Of orbits that are not isolated, one is enough.
        let is_neutral =
            |orbit: &Orbit| orbit.multipliers.iter().any(|one| one.stability(true) == Stability::Undecided);
        let is_alike = |known: &Orbit| is_neutral(known) && is_neutral(&orbit) && known.kind == orbit.kind;
        (!self.knows(&orbit.states[0]) && !self.found.iter().any(is_alike)).then(|| self.found.push(orbit))
    }

    fn has(&self, laps: usize) -> bool {
        self.found.iter().any(|orbit| orbit.laps() == laps && orbit.kind != Kind::DiseaseFree)
    }

    /// `centres` are the equilibria of the averaged model, and `visited` are returns of the run.
    fn forced(&mut self, laps: usize, centres: &[Vec<f64>], visited: &[&[f64]]) {
        let (case, mut random) = (self.returns.case, seeded());
        let mut guesses: Vec<Vec<f64>> = if laps == 1 { centres.to_vec() } else { Vec::new() };
        if let Some(first) = visited.first().filter(|_| !self.has(laps)) {
            // An orbit that has doubled its period lies between the returns of the new one.
            let face = Face::of(case, first);
            let points: Vec<DVector<f64>> = visited.iter().step_by(laps).map(|state| face.point(state)).collect();
            guesses.push(face.state(&(points.iter().sum::<DVector<f64>>() / points.len() as f64)));
        }
        guesses.iter().for_each(|guess| _ = self.try_from(guess, laps));
        let is_infected =
            |state: &&[f64]| case.infected().is_empty() || case.infected().iter().any(|&index| state[index] > 0.0);
        let near: Vec<&[f64]> =
            centres.iter().map(Vec::as_slice).chain(visited.iter().copied().take(6)).filter(is_infected).collect();
        for (attempt, centre) in near.iter().cycle().take(RANDOM_GUESSES).enumerate() {
            if self.has(laps) {
                return;
            }
            let (face, common) = (Face::of(case, centre), random.random_range(-4.0..1.5));
            let shift = |place: usize, _| match case.infected().contains(&face.occupied[place]) {
                _ if attempt < near.len() => 0.0,
                true => common,
                false => random.random_range(-0.2..0.2),
            };
            let shifted = face.point(centre) + DVector::from_fn(face.occupied.len(), shift);
            self.try_from(&face.state(&shifted), laps);
        }
    }

    /// Cycles that wind round an equilibrium, in the plane of its least damped oscillation.
    fn around(&mut self, point: &Equilibrium) -> Option<()> {
        let case = self.returns.case;
        let turning = point.linearisation.as_ref()?.eigenvalues.iter().find(|known| known.value.im > 0.0)?;
        let slopes = case.analyst.slopes.at(&case.constants, case.values.start(), &point.state);
        let face = Face::of(case, &point.state);
        let (peaking, direction) = case.swing_of(&face, &point.state, &eigenvector(&slopes, turning.value)?)?;
        self.returns.peaking = Some(peaking);
        let (period, start) =
            (turning.period(false)?, |amplitude: f64| face.point(&point.state) + &direction * amplitude);
        // A run that escapes has widened too.
        let widens = |amplitude: f64| {
            self.returns.runner.lap.set(period);
            let next = self.returns.last(&face.state(&start(amplitude)), 1);
            next.is_none_or(|next| direction.dot(&(face.point(&next.state) - start(amplitude))) > 0.0)
        };
        let ladder: Vec<(f64, bool)> = AMPLITUDES.iter().map(|&amplitude| (amplitude, widens(amplitude))).collect();
        let narrowed = |pair: &[(f64, bool)]| {
            let halved = |[low, high]: [f64; 2], _| match low.midpoint(high) {
                middle if widens(middle) == pair[0].1 => [middle, high],
                middle => [low, middle],
            };
            (0..8).fold([pair[0].0, pair[1].0], halved)[0]
        };
        let amplitudes: Vec<f64> = ladder.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(narrowed).collect();
        for amplitude in amplitudes {
            self.returns.runner.lap.set(period);
            self.try_from(&face.state(&start(amplitude)), 1);
        }
        Some(())
    }
}

impl Case<'_> {
    /// For an oscillation with this complex shape: a state that takes part in it, and the displacement at its peak.
    pub(in crate::analysis) fn swing_of(
        &self,
        face: &Face,
        state: &[f64],
        shape: &[num_complex::Complex64],
    ) -> Option<(usize, DVector<f64>)> {
        let sizes = face.direction(state, &shape.iter().map(|part| part.norm()).collect::<Vec<_>>());
        let takes_part = |index: &usize| {
            face.occupied.iter().position(|own| own == index).is_some_and(|place| sizes[place] > 0.02 * length(&sizes))
        };
        let peaking = self.by_interest().into_iter().find(takes_part)?;
        let turned: Vec<f64> =
            shape.iter().map(|part| (part * shape[peaking].conj()).re / shape[peaking].norm()).collect();
        Some((peaking, face.direction(state, &turned) / length(&sizes)))
    }

    /// The orbit that the run settles on, and then the others that were found: limit cycles, or orbits of one period of
    /// the forcing and of `laps` periods.
    pub fn orbits(&self, settling: &Settling, laps: usize) -> Vec<Orbit> {
        let lap = self.season().as_ref().map_or(1.0, |season| season.period);
        let Some(returns) = Returns::new(self, lap, None, ROUGH, &Budget::new(BUDGET)) else { return Vec::new() };
        let own = if let Fate::Repeats(orbit) = &settling.fate { Some(&**orbit) } else { None };
        let mut search = Search { returns, found: own.into_iter().cloned().collect() };
        if let Some(first) = settling.returns.first() {
            search.returns.totals.iter_mut().for_each(|total| *total = total.starting_from(&first.state));
        }
        let centres =
            |case: &Case<'_>| case.equilibria().points.iter().map(|point| point.state.clone()).collect::<Vec<_>>();
        if self.season().is_ok() {
            let centres = if self.pace == Pace::Steady {
                centres(self)
            } else {
                self.averaged().as_ref().map(centres).unwrap_or_default()
            };
            let visited: Vec<&[f64]> = match own {
                Some(orbit) => orbit.states.iter().map(Vec::as_slice).collect(),
                None => settling
                    .returns
                    .iter()
                    .rev()
                    .take(48)
                    .filter(|one| !one.is_deep)
                    .map(|one| &one.state[..])
                    .collect(),
            };
            let free = self.seasonal_threshold().as_ref().ok().map(|threshold| &threshold.disease_free);
            free.inspect(|orbit| _ = search.try_from(&orbit.states[0], orbit.laps()));
            let first = (self.pace != Pace::Steady && laps > 1).then_some(1);
            first.into_iter().chain([laps]).filter(|&laps| laps > 1 || self.pace != Pace::Steady).for_each(|laps| {
                search.forced(laps, &centres, &visited);
            });
        } else {
            self.equilibria().points.iter().for_each(|point| _ = search.around(point));
        }
        let others = &mut search.found[usize::from(own.is_some())..];
        others.order_by_key(|orbit| {
            (orbit.kind == Kind::DiseaseFree, orbit.stability != Stability::Stable, orbit.laps())
        });
        search.found
    }
}
