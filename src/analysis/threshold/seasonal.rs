//! R0 under forcing that repeats (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008): the number by which the new
//! infections must be divided for the infected, linearised about the disease-free orbit, to neither grow nor shrink
//! over a period.

use super::{Basis, Obstacle};
use crate::{
    analysis::{
        analyst::{Case, Pace},
        equilibria::Kind,
        orbits::{Budget, FINE, Fate, Orbit, Return, Returns, Tangents},
        slopes::nudged,
        spectrum::{part, spectral_radius},
        stability::Stability,
        structure::with_empty,
    },
    eval::{Constants, Equations},
    expr::{Expr, Symbol},
    solve::scalar::find_root,
};

const BUDGET: f64 = 1e9;
/// Stands for the logarithm of a multiplier that is past the range of numbers.
const BEYOND: f64 = 700.0;

#[derive(Clone, Debug)]
pub struct SeasonalThreshold {
    pub r0: f64,
    /// Its multipliers and stability are those of the healthy population alone.
    pub disease_free: Orbit,
}

impl Case<'_> {
    pub fn seasonal_threshold(&self) -> &Result<SeasonalThreshold, Obstacle> {
        self.known.seasonal_threshold.get_or_init(|| {
            match self.generation() {
                Err(Obstacle::Recurring) => {}
                other => return Err(other.as_ref().err().copied().unwrap_or(Obstacle::Recurring)),
            }
            let season =
                self.season().as_ref().ok().filter(|_| self.pace == Pace::Recurring).ok_or(Obstacle::Recurring)?;
            let averaged = self.averaged().and_then(|averaged| averaged.generation().clone().ok());
            let guess = averaged.as_ref().map(|known| &known.state[..]);
            let mut returns =
                Returns::new(self, season.period, None, FINE, &Budget::new(BUDGET)).ok_or(Obstacle::Recurring)?;
            if averaged.as_ref().is_some_and(|known| matches!(known.basis, Basis::Continuum { .. })) {
                // As without seasons, the infected are taken out of the initial state, and not made healthy.
                let start = self.without_infected(self.values.initial());
                returns.totals.iter_mut().for_each(|total| *total = total.starting_from(&start));
            }
            let disease_free = returns.disease_free(guess).ok_or(Obstacle::NoDiseaseFreeCycle)?;
            self.check_signs(&returns, &disease_free)?;
            // A dead end, such as isolation for good, never shrinks, and does not matter if it infects nobody.
            let places = averaged
                .as_ref()
                .map_or_else(|| (0..self.infected().len()).collect(), |known| known.matrices.places.clone());
            let infected: Vec<usize> = places.iter().map(|&place| self.infected()[place]).collect();
            let first =
                averaged.map(|known| 1.0 / known.matrices.radius).filter(|share| share.is_normal()).unwrap_or(1.0);
            let share = critical_share(first, &mut |share| self.growth(&returns, &disease_free, &infected, share))
                .ok_or(Obstacle::NoWayOut(infected.first().copied().unwrap_or(0)))?;
            match returns.runner.budget.is_spent() {
                true => Err(Obstacle::NoDiseaseFreeCycle),
                false => Ok(SeasonalThreshold { r0: 1.0 / share, disease_free }),
            }
        })
    }

    /// Why there is neither a plain nor a seasonal R0, for a case that has none.
    pub fn obstacle(&self) -> Obstacle {
        self.seasonal_threshold().as_ref().err().copied().unwrap_or(Obstacle::Recurring)
    }

    fn check_signs(&self, returns: &Returns<'_>, orbit: &Orbit) -> Result<(), Obstacle> {
        let (slopes, constants) =
            (&self.analyst.next_generation.slopes, Constants::new(returns.runner.constants.clone()));
        self.smooth_slopes(slopes, &constants, &orbit.states[0], &[]).ok_or(Obstacle::NotSmooth)?;
        let count = self.infected().len();
        let (mut least, mut most) = (0.0_f64, 0.0_f64);
        for (time, state) in &orbit.profile.points {
            let stacked = slopes.at(&constants, *time, &nudged(state, self.signed(), 0));
            let transitions = (0..count).flat_map(|row| {
                (0..count).filter(move |&column| column != row).map(move |column| (count + row, column))
            });
            least = transitions.map(|place| -stacked[place]).fold(least.min(stacked.rows(0, count).min()), f64::min);
            most = most.max(stacked.amax());
        }
        if least < -1e-12 * most { Err(Obstacle::WrongSigns) } else { Ok(()) }
    }

    /// The logarithm of the largest multiplier of the `infected`, with only a share of the new infections.
    fn growth(&self, returns: &Returns<'_>, orbit: &Orbit, infected: &[usize], share: f64) -> f64 {
        let mut runner = returns.runner.clone();
        runner.constants.push(share);
        let columns: Vec<(usize, f64)> = infected.iter().map(|&state| (state, 1.0)).collect();
        let multiplier =
            self.invasion().propagate(&runner, &orbit.states[0], orbit.period, &columns).and_then(|(_, slopes)| {
                let block = part(&slopes, infected);
                let unit = block.amax().max(f64::MIN_POSITIVE);
                Some(spectral_radius(&(block / unit))?.ln() + unit.ln())
            });
        multiplier.unwrap_or(BEYOND).clamp(-BEYOND, BEYOND)
    }

    /// The healthy population, carrying the linearised infected. One more constant scales the new infections.
    fn invasion(&self) -> &Tangents {
        let periodic = self.analyst.periodic();
        periodic.invasion.get_or_init(|| {
            let (Equations { mut arena, rates, constants, .. }, infected) =
                (periodic.equations.clone(), self.infected());
            let (share, rows) = (arena.symbol(Symbol::Constant(constants)), &self.analyst.next_generation.rows);
            let scaled = |(place, &state): (usize, &usize)| {
                let held = if self.is_discrete() { arena.symbol(Symbol::State(state)) } else { Expr::ZERO };
                let (new, rest) =
                    (arena.multiply(share, rows[place]), arena.subtract(held, rows[infected.len() + place]));
                arena.add(new, rest)
            };
            let scaled: Vec<Expr> = infected.iter().enumerate().map(scaled).collect();
            let mut rates = with_empty(&mut arena, &rates, &|state| infected.contains(&state));
            infected.iter().for_each(|&state| rates[state] = Expr::ZERO);
            let equations = Equations { arena, rates, constants: constants + 1, ..periodic.equations.clone() };
            // Next to nothing, so that a slope is the one toward positive values.
            Tangents::new(equations, infected, &scaled, &|arena, slopes| {
                arena.substitute(&slopes, &|arena, symbol| {
                    matches!(symbol, Symbol::State(state) if infected.contains(&state)).then(|| arena.number(1e-140))
                })
            })
        })
    }
}

impl Returns<'_> {
    /// The orbit that the healthy population returns to.
    fn disease_free(&self, guess: Option<&[f64]>) -> Option<Orbit> {
        let case = self.case;
        let healthy = Self {
            columns: case.kept.iter().copied().filter(|state| !case.infected().contains(state)).collect(),
            ..self.clone()
        };
        let from_guess = || {
            healthy
                .orbit(&healthy.close(&healthy.last(guess?, 1)?.state, 1)?, 1)
                .filter(|orbit| orbit.stability != Stability::Unstable)
        };
        let from_start = || {
            let start = Return { time: 0.0, state: case.without_infected(case.values.initial()), is_deep: false };
            match healthy.with_tolerance(1e-9).settle(start, 0, [4, 200]).fate {
                Fate::Repeats(orbit) => healthy.refined(&orbit),
                _ => None,
            }
        };
        from_guess().or_else(from_start).filter(|orbit| orbit.kind == Kind::DiseaseFree)
    }
}

/// The share of the new infections at which `growth` is zero: infinite if none is enough, and absent if there is growth
/// without any.
fn critical_share(first: f64, growth: &mut dyn FnMut(f64) -> f64) -> Option<f64> {
    let (mut near, mut ratio) = ((first, growth(first)), 1.04_f64);
    loop {
        let share = if near.1 > 0.0 { near.0 / ratio } else { near.0 * ratio };
        let far = (share, growth(share));
        if (far.1 > 0.0) != (near.1 > 0.0) {
            let negligible = 1e-10 * ((far.1 - near.1) / ratio.ln()).abs().min(1e3);
            let mut height =
                |share: f64| Some(growth(share)).map(|found| if found.abs() < negligible { 0.0 } else { found });
            return find_root(far, near, &mut height);
        }
        if ratio > 1e12 {
            return (far.1 <= 0.0).then_some(f64::INFINITY);
        }
        (near, ratio) = (far, ratio.powi(3));
    }
}
