//! A document as it travels to the page.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Harvest;
use crate::{
    analysis::series::SeriesId,
    chart::{Figure, plate::Legend},
};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sheet {
    /// The result in one line, as plain text.
    pub headline: String,
    /// The cards, or for the result line the markup of the button that takes another reading of the model, if it has one.
    pub parts: Vec<Part>,
    /// The values at which R0 is one, each with the index of its input.
    pub critical: Vec<(usize, f64)>,
    /// The long work that it comes of, with what this request did of it.
    pub harvest: Harvest,
    /// The answer to a takeaway.
    pub text: String,
}

/// A parameter that a click on a figure sets.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Setter {
    pub key: String,
    /// Places on the axis, each with the parameter's value there. Empty if the axis is the parameter's own.
    pub table: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Part {
    /// Its classes. With its place among its namesakes, they tell it from one sheet to the next.
    pub name: String,
    pub content: Content,
    pub parts: Vec<Part>,
    /// A chart's legend, for when it is exported.
    pub keys: Vec<Legend>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Content {
    Card(String),
    Fold(String),
    Group,
    Progress,
    /// Made by `report::html`, and so safe to put into the page.
    Markup(String),
    /// A title, a figure, and if it is the phase plane, its axes and whether a point of it can start a run.
    /// Last, what a click on it sets.
    Chart(String, Arc<Figure>, Option<([SeriesId; 2], bool)>, Vec<Setter>),
}
