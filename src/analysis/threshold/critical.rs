//! The value of each parameter at which R0 is one.
//!
//! Each parameter is moved away from its value in both directions, in widening steps, with the disease-free state
//! followed by Newton's method. The first crossing on each side is narrowed down, and then checked by a fresh analysis.

use super::{Basis, Generation};
use crate::{
    analysis::{
        analyst::{Case, Total},
        equilibria::Balance,
    },
    eval::{Constants, Function},
    expr::Symbol,
    lang::Values,
    solve::scalar::find_root,
};

/// Arithmetic for all the parameters together.
const BUDGET: usize = 300_000_000;
const RATIOS: [f64; 14] = [1.1, 1.25, 1.5, 2.0, 3.0, 4.5, 7.0, 12.0, 30.0, 100.0, 1e3, 1e4, 1e6, 1e9];

#[derive(Clone, Debug)]
pub struct Critical {
    pub parameter: usize,
    /// The nearest below and above the present value, where there are any.
    pub values: Vec<f64>,
    /// Whether R0 moves with it at all.
    pub matters: bool,
}

/// R0 at values near those of a case, at a small part of the cost of a new one.
pub struct Nearby<'a> {
    case: &'a Case<'a>,
    generation: &'a Generation,
    inputs: Function,
}

impl Nearby<'_> {
    /// The case's values with some changed, and with the initial values that follow them.
    pub fn values(&self, changes: &[(usize, f64)]) -> Values {
        let mut values = self.case.values.clone();
        changes.iter().for_each(|&(index, value)| values.constants[index] = value);
        values.constants = self.inputs.values(&Constants::new(values.constants), 0.0, &[]);
        changes.iter().for_each(|&(index, value)| values.constants[index] = value);
        values
    }

    /// `state` is a guess at the disease-free state, and becomes the one that is found.
    pub fn r0(&self, values: &Values, state: &mut Vec<f64>) -> Option<f64> {
        let (case, constants) = (self.case, Constants::new(values.constants.clone()));
        if matches!(self.generation.basis, Basis::Equilibrium { .. }) {
            let totals: Vec<Total> = case.totals.iter().map(|total| total.starting_from(values.initial())).collect();
            *state =
                Balance { case, constants: &constants, totals: &totals }.polished(state.clone(), case.infected())?;
        } else {
            *state = Some(case.without_infected(values.initial()))
                .filter(|start| start.iter().zip(case.signed()).all(|(x, &is_signed)| is_signed || *x >= 0.0))?;
        }
        Some(case.matrices_at(&constants, state).ok()?.radius)
    }

    fn critical(&self, parameter: usize) -> Critical {
        let (present, r0) = (self.case.values.constants[parameter], self.generation.matrices.radius);
        let above: Vec<f64> = match present {
            0.0 => (-18..=18).map(|step| 10.0_f64.powf(f64::from(step) / 2.0)).collect(),
            _ => RATIOS.iter().map(|ratio| present * ratio).collect(),
        };
        let below = RATIOS.iter().map(|ratio| present / ratio).chain([0.0]).filter(|_| present != 0.0).collect();
        let mut critical = Critical { parameter, values: Vec::new(), matters: false };
        for trials in [below, above] {
            let (mut state, mut last) = (self.generation.state.clone(), (present, r0 - 1.0));
            let mut excess = |value: f64| {
                let values = self.values(&[(parameter, value)]);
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
                self.r0(&values, &mut state)
                    .or_else(|| (present == 0.0).then(|| afresh(&mut state))?)
                    .map(|r0| r0 - 1.0)
            };
            for trial in trials {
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
            let case = self.case.analyst.at(self.values(&[(parameter, *value)]));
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
        let mut arena = self.model.arena.clone();
        let inputs = self.resolved_inputs(&mut arena);
        Some(Nearby {
            case: self,
            generation: self.generation().as_ref().ok()?,
            inputs: Function::compile(&mut arena, &inputs, 0),
        })
    }

    /// One for each parameter; `None` if there is no R0, or the model is too large.
    pub fn critical_values(&'a self) -> Option<Vec<Critical>> {
        let (nearby, count) = (self.nearby()?, self.model.parameters().len());
        let evaluation = 10 * self.kept.len().pow(3) + 40 * self.analyst.slopes.function.cost;
        let mut arena = self.analyst.arena.clone();
        let inputs = self.resolved_inputs(&mut arena);
        let used = arena.symbols(&[&self.analyst.changes, &inputs[count..]].concat());
        let critical = |parameter: usize| match used.contains(&Symbol::Constant(parameter)) {
            true => nearby.critical(parameter),
            false => Critical { parameter, values: Vec::new(), matters: false },
        };
        (40 * count * evaluation <= BUDGET).then(|| (0..count).map(critical).collect())
    }
}
