//! What a model says about itself for its readers. None of it changes a result.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Overrides;
use crate::text::Localized;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Presentation {
    #[serde(skip)]
    pub title: Localized,
    #[serde(skip)]
    pub about: Localized,
    #[serde(skip)]
    pub credit: Localized,
    #[serde(skip)]
    pub notes: Vec<Localized>,
    #[serde(skip)]
    pub family: Option<String>,
    /// By the name of a state, parameter, derived quantity or function.
    #[serde(skip)]
    pub annotations: BTreeMap<String, Annotation>,
    #[serde(skip)]
    pub presets: Vec<Preset>,
    /// The parameters that bifurcation diagrams and maps vary at first.
    #[serde(skip)]
    pub varied: Vec<String>,
    /// The parameters, and the states whose initial values, a fit estimates at first.
    #[serde(skip)]
    pub free: Vec<String>,
    /// The same for those that are uncertain at first, each over the range of its slider.
    #[serde(skip)]
    pub uncertain: Vec<String>,
    /// The first of these is the parameter that has noise on it at first.
    #[serde(skip)]
    pub noisy: Vec<String>,
    /// The series shown at first; all the states if empty.
    pub plot: Vec<String>,
    /// The axes of the phase plane at first.
    pub plane: Option<[String; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotation {
    pub meaning: Localized,
    pub unit: Localized,
    /// For a state, the range of its initial value.
    pub range: Option<SliderRange>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SliderRange {
    pub low: f64,
    pub high: f64,
    pub is_logarithmic: bool,
}

/// A `scenario` statement: values to start from, and runs to compare with.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub label: Localized,
    pub values: Overrides,
    pub overlays: Vec<Overlay>,
    /// Where its statement ends in the model's text.
    pub(super) end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Overlay {
    /// The label of another scenario of this model, or else the name of a catalogue model.
    pub target: String,
    pub values: Overrides,
}

impl SliderRange {
    /// A range over two orders of magnitude or more is logarithmic, unless it is told otherwise.
    pub fn new(low: f64, high: f64, is_logarithmic: Option<bool>) -> Self {
        Self { low, high, is_logarithmic: is_logarithmic.unwrap_or(low > 0.0 && high >= 100.0 * low) }
    }
}
