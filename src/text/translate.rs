//! The two languages, and the Fluent bundles that turn a [`Message`] into a sentence.

use std::cell::OnceCell;

use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};
use serde::{Deserialize, Serialize};

use super::{Argument, Message, rounded_number};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "es")]
    Spanish,
}

thread_local! {
    static BUNDLES: [OnceCell<FluentBundle<FluentResource>>; 2] = const { [OnceCell::new(), OnceCell::new()] };
}

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Spanish];

    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Spanish => "es",
        }
    }

    /// Reads a tag such as `es`, `es-MX` or `es_CO.UTF-8`.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let primary = tag.split(['-', '_', '.']).next()?;
        Self::ALL.into_iter().find(|language| primary.eq_ignore_ascii_case(language.code()))
    }

    pub fn decimal_mark(self) -> char {
        match self {
            Self::English => '.',
            Self::Spanish => ',',
        }
    }

    /// The Fluent files of this language, as `(name, contents)`.
    pub fn files(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::English => include!(concat!(env!("OUT_DIR"), "/en.rs")),
            Self::Spanish => include!(concat!(env!("OUT_DIR"), "/es.rs")),
        }
    }

    /// The sentence for `message`; its bare key if there is no translation.
    pub fn say(self, message: &Message) -> String {
        let mut arguments = FluentArgs::new();
        for (name, value) in &message.arguments {
            match value {
                Argument::Text(text) => arguments.set(name.as_ref(), text.as_str()),
                Argument::Number(number) => arguments.set(name.as_ref(), rounded_number(*number, 6, self)),
                Argument::Count(count) => arguments.set(name.as_ref(), *count),
                Argument::Message(inner) => arguments.set(name.as_ref(), self.say(inner)),
            }
        }
        BUNDLES.with(|bundles| {
            let bundle = bundles[self as usize].get_or_init(|| self.load());
            match bundle.get_message(&message.key).and_then(|entry| entry.value()) {
                Some(pattern) => bundle.format_pattern(pattern, Some(&arguments), &mut Vec::new()).into_owned(),
                None => message.key.to_string(),
            }
        })
    }

    fn load(self) -> FluentBundle<FluentResource> {
        let mut bundle = FluentBundle::new(vec![self.code().parse().unwrap_or_default()]);
        // Both languages run left to right, and the isolation marks would be copied into users' documents.
        bundle.set_use_isolating(false);
        for (_, contents) in self.files() {
            let resource = FluentResource::try_new((*contents).to_owned()).unwrap_or_else(|(readable, _)| readable);
            bundle.add_resource_overriding(resource);
        }
        bundle
    }
}

/// Text that a model's author wrote, in one language or both.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Localized {
    pub default: String,
    pub spanish: Option<String>,
}

impl Localized {
    pub fn get(&self, language: Language) -> &str {
        match (language, &self.spanish) {
            (Language::Spanish, Some(spanish)) => spanish,
            _ => &self.default,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.default.is_empty()
    }
}
