//! The open view and the choices made in it, as the settings that a link written by hand would have.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::link::bad_setting;
use crate::{message, text::Message};

/// The axes of the phase plane, which the scenario keeps apart from these options.
pub const PLANE: &str = "plane";
pub const VIEW: &str = "view";
/// The equilibrium whose stability is shown, counted from one.
pub const EQUILIBRIUM: &str = "equilibrium";
/// The number of one of the model's functions, the name of a family, `typed` or `none`.
pub const LYAPUNOV: &str = "lyapunov";
/// The function that was typed.
pub const CANDIDATE: &str = "candidate";
/// The equilibrium that the Lyapunov function is for.
pub const AROUND: &str = "around";
/// `search`, or a family's weights parted by commas.
pub const WEIGHTS: &str = "weights";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Simulate,
    Stability,
}

impl View {
    pub const ALL: [Self; 2] = [Self::Simulate, Self::Stability];

    pub fn name(self) -> &'static str {
        match self {
            Self::Simulate => "simulate",
            Self::Stability => "stability",
        }
    }

    pub fn label(self) -> Message {
        match self {
            Self::Simulate => message!("view-simulate"),
            Self::Stability => message!("view-stability"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Options(BTreeMap<String, String>);

/// Whether `value` will do for `key`; `None` if there is no such key.
fn accepts(key: &str, value: &str) -> Option<bool> {
    let is_ordinal = value.parse::<usize>().is_ok_and(|number| number > 0);
    Some(match key {
        VIEW => View::ALL.iter().any(|view| view.name() == value),
        EQUILIBRIUM | AROUND => is_ordinal,
        LYAPUNOV => is_ordinal || ["quadratic", "composite", "logarithmic", "typed", "none"].contains(&value),
        CANDIDATE | WEIGHTS => true,
        _ => return None,
    })
}

impl Options {
    pub fn knows(key: &str) -> bool {
        accepts(key, "").is_some()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// A choice that is counted from one, as an index.
    pub fn index(&self, key: &str) -> Option<usize> {
        self.get(key)?.parse::<usize>().ok()?.checked_sub(1)
    }

    /// An empty value takes the choice back.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Message> {
        if value.is_empty() || (key, value) == (VIEW, View::default().name()) {
            self.0.remove(key);
        } else if accepts(key, value) == Some(true) {
            self.0.insert(key.to_owned(), value.to_owned());
        } else {
            return Err(bad_setting(key, value));
        }
        Ok(())
    }

    pub fn view(&self) -> View {
        View::ALL.into_iter().find(|view| self.get(VIEW) == Some(view.name())).unwrap_or_default()
    }

    pub fn show(&mut self, view: View) {
        let _ = self.set(VIEW, view.name());
    }

    /// Only the choices among `keys`, so that a question is not asked again for one that it does not depend on.
    #[must_use]
    pub fn only(&self, keys: &[&str]) -> Self {
        let mut chosen = self.clone();
        chosen.0.retain(|key, _| keys.contains(&key.as_str()));
        chosen
    }

    pub(super) fn check(&self) -> Result<(), Message> {
        let is_known = self.0.iter().all(|(key, value)| accepts(key, value) == Some(true));
        if is_known { Ok(()) } else { Err(message!("link-from-later-release")) }
    }
}
