//! A case with some of its parameters moved.

use serde::{Deserialize, Serialize};

use super::analyst::{Case, Pace};
use crate::{
    eval::{Constants, Function},
    lang::Values,
};

pub struct Variation {
    base: Values,
    inputs: Function,
}

/// A parameter and the range that it is varied over.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub parameter: usize,
    pub range: [f64; 2],
    /// Whether it is drawn, and evenly sampled, on a logarithmic scale.
    pub is_logarithmic: bool,
}

impl Variation {
    /// The case's values with some changed, and with the initial values that follow them.
    pub fn values(&self, changes: &[(usize, f64)]) -> Values {
        let mut values = self.base.clone();
        changes.iter().for_each(|&(index, value)| values.constants[index] = value);
        values.constants = self.inputs.values(&Constants::new(values.constants), 0.0, &[]);
        changes.iter().for_each(|&(index, value)| values.constants[index] = value);
        values
    }
}

impl Sweep {
    /// A share at which no round number lies, so that nothing special is likely to hold there.
    pub const GENERIC: f64 = 0.473_291;

    /// The value at a share of the way along the range.
    pub fn at(&self, share: f64) -> f64 {
        let [low, high] = self.range;
        match self.is_logarithmic {
            true if (high / low).is_finite() => low * (high / low).powf(share),
            true => low.powf(1.0 - share) * high.powf(share),
            false => low + (high - low) * share,
        }
    }

    pub fn share(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        if self.is_logarithmic {
            (value.ln() - low.ln()) / (high.ln() - low.ln())
        } else {
            (value - low) / (high - low)
        }
    }
}

impl<'a> Case<'a> {
    pub fn variation(&self) -> Variation {
        self.variation_of(&[])
    }

    /// For changes to `inputs`, which may be initial values that had formulas.
    pub fn variation_of(&self, inputs: &[usize]) -> Variation {
        let mut arena = self.model.arena.clone();
        let inputs = self.inputs_with_held(&mut arena, inputs);
        Variation { base: self.values.clone(), inputs: Function::compile(&mut arena, &inputs, 0) }
    }

    /// The case inside the ranges of `sweeps`, whose form stands for all of them whatever the present values.
    pub fn within(&self, sweeps: &[Sweep]) -> Case<'a> {
        let changes: Vec<(usize, f64)> =
            sweeps.iter().map(|sweep| (sweep.parameter, sweep.at(Sweep::GENERIC))).collect();
        self.analyst.at(self.variation().values(&changes))
    }

    /// R0 at any values that leave the equations their form. Each call starts from what the last one found.
    pub fn r0_function(&self) -> impl FnMut(&Values) -> Option<f64> + '_ {
        let nearby = self.nearby().filter(|_| self.pace == Pace::Steady);
        let mut state = self.generation().as_ref().map(|known| known.state.clone()).unwrap_or_default();
        move |values| match &nearby {
            _ if self.infected().is_empty() || self.pace == Pace::Changing => None,
            Some(nearby) => nearby.r0_anywhere(values, &mut state),
            None => self.analyst.at(values.clone()).r0(),
        }
    }
}
