//! A model and the values to run it with.

use serde::{Deserialize, Serialize};

use super::catalogue;
use crate::{
    lang::{self, Model, Overrides},
    message,
    text::{Language, Message},
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ModelSource {
    #[serde(rename = "name")]
    Catalogue(String),
    #[serde(rename = "text")]
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Setup {
    pub model: ModelSource,
    /// In memory, only what differs from the model's text. In a link, everything.
    #[serde(default)]
    pub values: Overrides,
}

impl Default for Setup {
    fn default() -> Self {
        Self::new(ModelSource::Catalogue(catalogue::FIRST.to_owned()))
    }
}

impl ModelSource {
    pub fn text(&self) -> Result<&str, Message> {
        match self {
            Self::Catalogue(name) => catalogue::source(name),
            Self::Text(text) => Ok(text),
        }
    }

    /// The model, or its first error.
    pub fn parse(&self) -> Result<Model, Message> {
        lang::parse_or_first_error(self.text()?)
    }
}

impl Setup {
    pub fn new(model: ModelSource) -> Self {
        Self { model, values: Overrides::new() }
    }

    pub fn parse(&self) -> Result<Model, Message> {
        self.model.parse()
    }

    /// Sets a value from what a person wrote in a link or a command.
    pub fn set(&mut self, model: &Model, name: &str, value: &str) -> Result<(), Message> {
        let key = &model.inputs[model.input_index(name)?].key;
        let value = lang::read_number(value, Language::English)
            .map_err(|why| message!("value-unreadable", name = key, reason = why))?;
        self.values.insert(key.clone(), value);
        Ok(())
    }

    /// Checks that every value belongs to the model, and drops those that it has anyway.
    pub(super) fn settle(&mut self) -> Result<Model, Message> {
        let model = self.parse()?;
        model.check_keys(&self.values)?;
        model.prune(&mut self.values);
        Ok(model)
    }

    /// States every value of a catalogue model, so that a later change to a default cannot alter the run. A typed
    /// model's text states them already.
    pub(super) fn complete(&mut self) {
        if let (ModelSource::Catalogue(_), Ok(model)) = (&self.model, self.parse()) {
            let values =
                model.inputs.iter().map(|input| input.key.clone()).zip(model.unchecked_values(&self.values).constants);
            self.values = values.filter(|(_, value)| value.is_finite()).collect();
        }
    }
}
