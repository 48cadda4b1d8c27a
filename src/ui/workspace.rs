//! Everything that the user has set, and the one way to change it, which keeps the undo history and the address.

use std::sync::Arc;

use leptos::prelude::*;

use super::{
    address::Address,
    bridge, browser,
    drafts::{self, Stamp},
    fit::CaseFile,
    query::set_if_changed,
};
use crate::{
    chart::{Colours, Theme},
    engine::{Job, PackedModel},
    lang::{self, Model},
    limits, message,
    scenario::{Extras, ModelSource, Pin, Scenario, Setup, View, extras::SHOW},
    text::{self, Count, Language, Message},
};

const MOST_UNDO_STEPS: usize = 200;
/// Changes to one control this close together are one step of the history.
const GESTURE_MS: f64 = 1000.0;
const TYPING_MS: f64 = 5000.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Values,
    Equations,
    Editor,
}

#[derive(Default)]
pub struct History {
    pub past: Vec<Scenario>,
    pub future: Vec<Scenario>,
}

#[derive(Clone, Copy)]
pub struct Workspace {
    pub scenario: RwSignal<Scenario>,
    /// The scenario's model. A scenario only ever holds one that parses.
    pub model: Memo<Arc<Model>>,
    pub colours: Memo<Colours>,
    pub job: Memo<Job>,
    pub pins: Memo<Vec<Pin>>,
    pub pinned_jobs: Memo<Vec<Job>>,
    /// The editor's text while it has errors.
    pub broken_text: RwSignal<Option<String>>,
    /// What this tab saves its typed model under.
    pub draft: StoredValue<Option<Stamp>>,
    pub tab: RwSignal<Tab>,
    /// The language that the address asks for.
    pub language: RwSignal<Option<Language>>,
    pub embed: RwSignal<bool>,
    pub extras: RwSignal<Extras>,
    pub theme: RwSignal<Theme>,
    /// Why the address could not be opened. While this is set no scenario is shown.
    pub failure: RwSignal<Option<Message>>,
    /// Why the user's last action could not be done.
    pub complaint: RwSignal<Option<Message>>,
    pub shows_gallery: RwSignal<bool>,
    /// The values at which R0 is one, by the index of their input, while a view knows them.
    pub critical: RwSignal<Vec<(usize, f64)>>,
    pub case_file: RwSignal<Option<CaseFile>>,
    pub history: RwSignal<History>,
    pub address: Address,
    /// The control last used, and when.
    gesture: StoredValue<(String, f64)>,
}

impl Workspace {
    pub fn new() -> Self {
        let scenario = RwSignal::new(Scenario::default());
        let source = Memo::new(move |_| scenario.with(|scenario| scenario.setup.model.clone()));
        let model = Memo::new(move |_| Arc::new(source.with(ModelSource::parse).expect("a scenario's model parses")));
        let packed = Memo::new(move |_| PackedModel::from(&**model.read()));
        let pins = Memo::new(move |_| scenario.read().pinned.clone());
        let job = move |_: Option<&Job>| Job { model: packed.get(), values: scenario.read().setup.values.clone() };
        Self {
            scenario,
            model,
            colours: Memo::new(move |_| Colours::of(&model.read())),
            job: Memo::new(job),
            pins,
            pinned_jobs: Memo::new(move |_| pins.read().iter().filter_map(|pin| Job::of(&pin.setup).ok()).collect()),
            broken_text: RwSignal::new(None),
            draft: StoredValue::new(None),
            tab: RwSignal::default(),
            language: RwSignal::new(None),
            embed: RwSignal::new(false),
            extras: RwSignal::default(),
            theme: RwSignal::default(),
            failure: RwSignal::new(None),
            complaint: RwSignal::new(None),
            shows_gallery: RwSignal::new(false),
            critical: RwSignal::default(),
            case_file: RwSignal::new(None),
            history: RwSignal::default(),
            address: Address::new(),
            gesture: StoredValue::default(),
        }
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Whether a part of the page is there. An embed has those that its link lists, or else all but the details of a run.
    pub fn shows(self, part: &str) -> bool {
        let usual = !["phase", "summary", "diagram", "source-notes", "intake"].contains(&part);
        !self.embed.get_untracked() || self.extras.read_untracked().lists(SHOW, part).unwrap_or(usual)
    }

    /// Makes one step of the history.
    pub fn edit(self, change: impl FnOnce(&mut Scenario)) {
        self.adjust("", change);
    }

    /// As [`Self::edit`], for a change that may be refused.
    pub fn attempt(self, change: impl FnOnce(&mut Scenario) -> Result<(), Message>) {
        let mut next = self.scenario.get_untracked();
        match change(&mut next) {
            Ok(()) => self.commit("", next),
            Err(reason) => self.complaint.set(Some(reason)),
        }
    }

    /// Goes on with the last step, if that was made by the same `control` a moment ago.
    pub fn adjust(self, control: &str, change: impl FnOnce(&mut Scenario)) {
        let mut next = self.scenario.get_untracked();
        change(&mut next);
        self.commit(control, next);
    }

    fn commit(self, control: &str, next: Scenario) {
        let had_failed = self.failure.with_untracked(Option::is_some);
        if !had_failed && self.scenario.with_untracked(|scenario| *scenario == next) {
            return;
        }
        let (last_control, last_time) = self.gesture.get_value();
        let pause = if control == TEXT { TYPING_MS } else { GESTURE_MS };
        let goes_on = !control.is_empty() && control == last_control && browser::now() - last_time < pause;
        self.gesture.set_value((control.to_owned(), browser::now()));
        self.carry_values_into_broken_text(&next);
        if goes_on {
            self.scenario.set(next);
            return self.address.replace_soon(self);
        }
        self.address.flush(self);
        self.step_to(next);
        self.address.push(self);
    }

    /// Without this, mending the text would bring back the values that it was broken with.
    fn carry_values_into_broken_text(self, next: &Scenario) {
        let Some(broken) = self.broken_text.get_untracked() else { return };
        let present = self.scenario.read_untracked().setup.clone();
        if present.model == next.setup.model && present.values != next.setup.values {
            let model = self.model.get_untracked();
            let [before, after] = [&present.values, &next.setup.values].map(|values| model.source_with(values));
            self.broken_text.set(Some(text::with_lines_changed(&broken, &before, &after)));
        }
    }

    /// Shows a scenario, keeping the present one for undo.
    pub fn step_to(self, next: Scenario) {
        let present = self.replace(next);
        self.history.update(|history| {
            history.past.push(present);
            history.future.clear();
            if history.past.len() > MOST_UNDO_STEPS {
                history.past.remove(0);
            }
        });
    }

    fn replace(self, next: Scenario) -> Scenario {
        let present = self.scenario.get_untracked();
        if present.setup.model != next.setup.model {
            set_if_changed(self.broken_text, None);
        }
        set_if_changed(self.failure, None);
        set_if_changed(self.complaint, None);
        self.scenario.set(next);
        present
    }

    pub fn undo(self) {
        self.travel(|history| (&mut history.past, &mut history.future));
    }

    pub fn redo(self) {
        self.travel(|history| (&mut history.future, &mut history.past));
    }

    fn travel(self, stacks: fn(&mut History) -> (&mut Vec<Scenario>, &mut Vec<Scenario>)) {
        let Some(next) = stacks(&mut self.history.write()).0.pop() else { return };
        if self.scenario.with_untracked(|present| present.setup.model != next.setup.model) {
            // Typing from here on must not overwrite the saved text of another model.
            self.draft.set_value(None);
        }
        self.carry_values_into_broken_text(&next);
        let present = self.replace(next);
        stacks(&mut self.history.write()).1.push(present);
        self.gesture.set_value(Default::default());
        self.address.replace_soon(self);
    }

    pub fn set_value(self, key: &str, value: f64) {
        self.adjust(key, |scenario| {
            scenario.setup.values.insert(key.to_owned(), value);
            self.model.read_untracked().prune(&mut scenario.setup.values);
            if key == lang::START || key == lang::END {
                scenario.chart.window = None;
            }
        });
    }

    /// The model's text as the editor shows it: with the sliders' values written in.
    pub fn text(self) -> String {
        self.broken_text.get().unwrap_or_else(|| self.model.read().source_with(&self.job.read().values))
    }

    /// Takes the editor's text. While it has errors, the last good model stays.
    pub fn type_text(self, text: String) {
        // Clearing the editor is how people start on another model, which must not cost them the saved one.
        self.draft.set_value((!text.trim().is_empty()).then(|| drafts::save(self.draft.get_value(), &text)));
        if lang::parse(&text).is_ok() {
            self.adjust(TEXT, |scenario| scenario.setup = Setup::new(ModelSource::Text(text)));
            set_if_changed(self.broken_text, None);
        } else {
            self.broken_text.set(Some(text));
        }
        self.address.replace_soon(self);
    }

    /// Opens a model. A text with errors opens in the editor, over the model that is running.
    pub fn open(self, source: ModelSource, draft: Option<Stamp>) {
        self.address.flush(self);
        self.draft.set_value(draft);
        self.shows_gallery.set(false);
        match source {
            ModelSource::Text(text) if lang::parse(&text).is_err() => {
                self.edit(|_| ());
                self.broken_text.set(Some(text));
                self.tab.set(Tab::Editor);
            }
            source => {
                set_if_changed(self.broken_text, None);
                self.attempt(|scenario| scenario.open(source));
            }
        }
        self.address.replace_soon(self);
    }

    /// A model, a scenario, a lesson or case data.
    pub fn open_file(self, file: &web_sys::File) {
        self.shows_gallery.set(false);
        let (name, is_fitting) = (file.name(), self.scenario.read_untracked().options.view() == View::Fit);
        let extension = name.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if ["csv", "tsv", "dat", "xlsx", "xlsm", "xls", "ods"].contains(&extension.as_str()) {
            return self.open_data(file);
        }
        let too_large = move || {
            self.complaint.set(Some(message!("limit-model-size", kilobytes = Count(limits::MODEL_BYTES / 1000))))
        };
        let (may_be_data, again) = (is_fitting && extension == "txt", file.clone());
        if file.size() > limits::LINK_BYTES as f64 {
            return if may_be_data { self.open_data(file) } else { too_large() };
        }
        browser::read_file(file, move |bytes| match bytes.as_deref().and_then(text::decode) {
            Some(text) if text.trim_start().starts_with("umbral lesson") => bridge::use_tool("lesson", &text.into()),
            Some(text) if Scenario::is_file(&text) => {
                self.attempt(|scenario| Scenario::from_file(&text).map(|opened| *scenario = opened))
            }
            _ if may_be_data => self.open_data(&again),
            Some(text) if text.len() > limits::MODEL_FILE_BYTES => too_large(),
            Some(text) => self.open(ModelSource::Text(text), None),
            None => self.complaint.set(Some(message!("file-not-text", path = name))),
        });
    }

    pub fn save_scenario(self) {
        browser::download(
            &format!("{}-scenario.umbral", self.file_stem()),
            "text/plain",
            &self.scenario.read_untracked().file(),
        );
    }

    /// A name for files saved from this scenario, without its extension.
    pub fn file_stem(self) -> String {
        let title = match self.scenario.read_untracked().setup.model.clone() {
            ModelSource::Catalogue(name) => name,
            ModelSource::Text(_) => {
                self.model.read_untracked().presentation.title.get(super::language()).to_lowercase()
            }
        };
        let words: Vec<&str> = title
            .split(|character: char| !character.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(8)
            .collect();
        if words.is_empty() { say!("file-stem") } else { words.join("-") }
    }
}

/// The editor as a control. No input's key has a space.
const TEXT: &str = "model text";
