//! The value of each parameter at which R0 is one.
//!
//! Each parameter is moved away from its value in both directions, in widening steps, with the disease-free state
//! followed by Newton's method. The first crossing on each side is narrowed down, and then checked by a fresh analysis.

use super::{Basis, Generation, Matrices};
use crate::{
    analysis::{
        analyst::{Case, Total},
        equilibria::Balance,
        variation::Variation,
    },
    eval::Constants,
    expr::Symbol,
    lang::Values,
    solve::scalar::find_root,
};

/// Arithmetic for all the parameters together.
const BUDGET: usize = 300_000_000;
const RATIOS: [f64; 14] = [1.1, 1.25, 1.5, 2.0, 3.0, 4.5, 7.0, 12.0, 30.0, 100.0, 1e3, 1e4, 1e6, 1e9];

/// The values to try for a parameter that stands at zero, where no ratio moves it.
pub(in crate::analysis) fn trials_from_zero() -> Vec<f64> {
    (-18..=18).map(|step| 10.0_f64.powf(f64::from(step) / 2.0)).collect()
}

#[derive(Clone, Debug)]
pub struct Critical {
    pub parameter: usize,
    /// The nearest below and above the present value, where there are any.
    pub values: Vec<f64>,
    /// Whether R0 was seen to move with it, or would if it stood for the infection that spreads best.
    pub matters: bool,
}

/// R0 at values near those of a case, at a small part of the cost of a new one.
pub struct Nearby<'a> {
    case: &'a Case<'a>,
    generation: &'a Generation,
    variation: Variation,
}

impl Nearby<'_> {
    /// `state` is a guess at the disease-free state, and becomes the one that is found.
    pub fn r0(&self, values: &Values, state: &mut Vec<f64>) -> Option<f64> {
        Some(self.matrices(values, state)?.radius)
    }

    fn matrices(&self, values: &Values, state: &mut Vec<f64>) -> Option<Matrices> {
        let (case, constants) = (self.case, Constants::new(values.constants.clone()));
        if matches!(self.generation.basis, Basis::Equilibrium { .. }) {
            let totals: Vec<Total> = case.totals.iter().map(|total| total.starting_from(values.initial())).collect();
            *state =
                Balance { case, constants: &constants, totals: &totals }.polished(state.clone(), case.infected())?;
        } else {
            *state = Some(case.without_infected(values.initial()))
                .filter(|start| start.iter().zip(case.signed()).all(|(x, &is_signed)| is_signed || *x >= 0.0))?;
        }
        case.matrices_at(&constants, state).ok()
    }

    /// As [`Self::r0`], but right however far the values are: where the disease-free state that was followed is lost,
    /// or gives way to another, the analysis is done afresh.
    pub fn r0_anywhere(&self, values: &Values, state: &mut Vec<f64>) -> Option<f64> {
        let followed = self.r0(values, state).filter(|_| match self.generation.basis {
            Basis::Equilibrium { rivals: 0, .. } => {
                self.case.attracts_the_healthy(&Constants::new(values.constants.clone()), state)
            }
            basis => matches!(basis, Basis::Continuum { .. }),
        });
        followed.or_else(|| {
            let case = self.case.analyst.at(values.clone());
            state.clone_from(&case.generation().as_ref().ok()?.state);
            case.r0()
        })
    }

    /// Whether a parameter that has no effect near its value has one further off: in another strain, or at another
    /// disease-free state that takes over there.
    fn matters_further_off(&self, parameter: usize) -> bool {
        let (present, known) = (self.case.values.constants[parameter], &self.generation.matrices);
        let differs = |found: f64, now: f64| (found - now).abs() > 1e-9 * now;
        [1e-3, 1e3].into_iter().any(|ratio| {
            let values = self.variation.values(&[(parameter, if present == 0.0 { ratio } else { present * ratio })]);
            let mut state = self.generation.state.clone();
            self.matrices(&values, &mut state).is_some_and(|found| differs(found.sum_of_radii(), known.sum_of_radii()))
                || self.r0_anywhere(&values, &mut state).is_some_and(|r0| differs(r0, known.radius))
        })
    }

    fn critical(&self, parameter: usize) -> Critical {
        let near = self.scan(parameter, false);
        match !near.matters && self.matters_further_off(parameter) {
            true => Critical { matters: true, ..self.scan(parameter, true) },
            false => near,
        }
    }

    fn scan(&self, parameter: usize, is_thorough: bool) -> Critical {
        let (present, r0) = (self.case.values.constants[parameter], self.generation.matrices.radius);
        let above: Vec<f64> = match present {
            0.0 => trials_from_zero(),
            _ => RATIOS.iter().map(|ratio| present * ratio).collect(),
        };
        let below = RATIOS.iter().map(|ratio| present / ratio).chain([0.0]).filter(|_| present != 0.0).collect();
        let mut critical = Critical { parameter, values: Vec::new(), matters: false };
        for trials in [below, above] {
            let (mut state, mut last) = (self.generation.state.clone(), (present, r0 - 1.0));
            let mut excess = |value: f64| {
                let values = self.variation.values(&[(parameter, value)]);
                // A compartment that was empty may fill once a parameter leaves zero, which Newton's method cannot follow.
                let afresh = |state: &mut Vec<f64>| {
                    let found = self
                        .case
                        .analyst
                        .at(values.clone())
                        .generation()
                        .clone()
                        .ok()
                        .filter(|found| found.basis != Basis::Start)?;
                    *state = found.state;
                    Some(found.matrices.radius)
                };
                let found =
                    if is_thorough { self.r0_anywhere(&values, &mut state) } else { self.r0(&values, &mut state) };
                found.or_else(|| (present == 0.0).then(|| afresh(&mut state))?).map(|r0| r0 - 1.0)
            };
            for (tried, trial) in trials.into_iter().enumerate() {
                // Without corners, what has no effect over a factor of two has none on this R0 at this state.
                let is_smooth = present != 0.0 && r0 > 0.0 && self.case.analyst.corners.count == 0;
                if tried == 4 && !critical.matters && is_smooth && !is_thorough {
                    break;
                }
                let (value, found) = match excess(trial) {
                    Some(found) => (trial, found),
                    None => last_defined(last, trial, &mut excess),
                };
                critical.matters |= (found + 1.0 - r0).abs() > 1e-9 * r0;
                if (found > 0.0) != (last.1 > 0.0) || last.1 == 0.0 {
                    critical.values.extend(find_root(last, (value, found), &mut excess));
                    break;
                }
                if value != trial {
                    break;
                }
                last = (value, found);
            }
        }
        let is_confirmed = |value: &f64| {
            let case = self.case.analyst.at(self.variation.values(&[(parameter, *value)]));
            case.pace == self.case.pace
                && case.generation().as_ref().is_ok_and(|found| (found.matrices.radius - 1.0).abs() < 1e-7)
        };
        critical.values.dedup();
        critical.values.retain(|value| critical.matters && is_confirmed(value));
        critical
    }
}

/// Goes from a point toward one where there is no R0, until the sign changes or the edge is near.
fn last_defined(mut good: (f64, f64), mut bad: f64, excess: &mut dyn FnMut(f64) -> Option<f64>) -> (f64, f64) {
    let is_above = good.1 > 0.0;
    for _ in 0..12 {
        let middle = good.0.midpoint(bad);
        match excess(middle) {
            Some(found) if (found > 0.0) != is_above => return (middle, found),
            Some(found) => good = (middle, found),
            None => bad = middle,
        }
    }
    good
}

impl<'a> Case<'a> {
    pub fn nearby(&'a self) -> Option<Nearby<'a>> {
        Some(Nearby { case: self, generation: self.generation().as_ref().ok()?, variation: self.variation() })
    }

    /// One for each parameter; `None` if there is no R0, or the model is too large.
    pub fn critical_values(&'a self) -> Option<Vec<Critical>> {
        if let Some(shares) = self.in_shares() {
            return shares.critical_values();
        }
        let (nearby, count) = (self.nearby()?, self.model.parameters().len());
        let evaluation =
            10 * self.kept.len().pow(3) + 40 * self.analyst.slopes.function.cost + 10 * self.analyst.arena.size();
        let mut arena = self.analyst.arena.clone();
        let inputs = self.resolved_inputs(&mut arena);
        let used = arena.symbols(&[&self.analyst.changes, &inputs[count..]].concat());
        let critical = |parameter: usize| match used.contains(&Symbol::Constant(parameter)) {
            true => nearby.critical(parameter),
            false => Critical { parameter, values: Vec::new(), matters: false },
        };
        ((40 * count).saturating_mul(evaluation) <= BUDGET).then(|| (0..count).map(critical).collect())
    }
}
