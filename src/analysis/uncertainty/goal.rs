//! The number whose sensitivity is asked about.

use std::rc::Rc;

use super::Probe;
use crate::{
    analysis::{
        analyst::{Case, Pace},
        atlas::Quantity,
    },
    expr::symbols,
    lang::Values,
    message,
    text::Message,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    End,
    Peak,
    PeakTime,
}

#[derive(Clone)]
pub enum Goal {
    R0,
    /// A state at the highest endemic equilibrium, or at the disease-free one where there is none.
    Endemic(usize),
    Run(Aspect, Rc<Probe>),
}

pub type Gauge<'a> = Box<dyn FnMut(&Values) -> Result<f64, Message> + 'a>;

impl Aspect {
    pub const PREFIXES: [(&'static str, Self); 3] =
        [("peak:", Self::Peak), ("peak-time:", Self::PeakTime), ("", Self::End)];
}

impl Case<'_> {
    /// Reads `r0`, `endemic:I`, `peak:I`, `peak-time:I`, or an output to take at the end of the run.
    pub fn goal(&self, text: &str) -> Result<Goal, Message> {
        let (text, model) = (text.trim(), self.model);
        let name = symbols::canonical(text);
        let is_declared = model.input_index(text).is_ok() || model.derived.iter().any(|derived| derived.name == name);
        if text == "r0" || (!is_declared && matches!(&name[..], "R0" | "R_0")) {
            return self.threshold().map(|_| Goal::R0).ok_or_else(|| message!("goal-no-r0"));
        }
        if let Some(name) = text.strip_prefix("endemic:") {
            let state = model.state_index(&symbols::canonical(name.trim())).filter(|state| self.kept.contains(state));
            let state = state.ok_or_else(|| message!("goal-not-state", name = name))?;
            return (self.pace == Pace::Steady)
                .then_some(Goal::Endemic(state))
                .ok_or_else(|| message!("goal-unsteady"));
        }
        let split = |(prefix, aspect): (&str, Aspect)| Some((aspect, text.strip_prefix(prefix)?));
        let (aspect, output) = Aspect::PREFIXES.into_iter().find_map(split).unwrap_or((Aspect::End, text));
        Ok(Goal::Run(aspect, self.analyst.probe(output)?))
    }

    /// R0, or for equations that change with time that of their form at the start.
    pub fn threshold(&self) -> Option<f64> {
        self.r0()
            .or_else(|| Some(self.generation().as_ref().ok().filter(|_| self.pace == Pace::Changing)?.matrices.radius))
    }

    /// The goal at any values that leave the equations their form. Runs are solved to `tolerance`.
    pub fn gauge<'a>(&'a self, goal: &'a Goal, tolerance: f64) -> Gauge<'a> {
        let missing = || message!("goal-undefined");
        match goal {
            Goal::R0 if self.pace == Pace::Changing => {
                let (nearby, start) = (self.nearby(), self.generation().as_ref().map(|known| known.state.clone()));
                Box::new(move |values| {
                    let followed = || nearby.as_ref()?.r0(values, &mut start.clone().ok()?);
                    followed().or_else(|| self.analyst.at(values.clone()).threshold()).ok_or_else(missing)
                })
            }
            Goal::R0 => {
                let mut r0 = self.r0_function();
                Box::new(move |values| r0(values).ok_or_else(missing))
            }
            Goal::Endemic(state) => Box::new(move |values| {
                self.analyst.at(values.clone()).quantity(Quantity::Level, *state).ok_or_else(missing)
            }),
            Goal::Run(aspect, probe) => Box::new(move |values| {
                probe.read(self, values, tolerance, false).map(|reading| match aspect {
                    Aspect::End => reading.last,
                    Aspect::Peak => reading.peak.value,
                    Aspect::PeakTime => reading.peak.time,
                })
            }),
        }
    }

    /// About how much arithmetic one value of the goal takes.
    pub(super) fn cost_of(&self, goal: &Goal) -> f64 {
        let algebra = (self.kept.len().pow(3) + 20 * self.analyst.slopes.function.cost) as f64;
        match goal {
            Goal::R0 if self.pace == Pace::Recurring => 1e7 + 1e4 * algebra,
            Goal::R0 => 1e4 + 40.0 * algebra,
            Goal::Endemic(_) => 2e5 + 3e3 * algebra,
            Goal::Run(_, probe) => {
                let evaluations = probe.read(self, &self.values, 1e-7, false).map_or(1000, |run| run.evaluations);
                2e4 + (evaluations * probe.cost()) as f64
            }
        }
    }
}
