//! Keeps the scenario in the address, with one history entry for each step. What a link has no place for (the open
//! tab, and text that does not parse yet) goes into the entry's state, which survives a reload without any storage.

use leptos::{ev, prelude::*};
use serde::{Deserialize, Serialize};

use super::{
    browser,
    drafts::Stamp,
    query::set_if_changed,
    workspace::{Tab, Workspace},
};
use crate::scenario::Link;

/// Safari allows a page 100 changes to its history in 30 seconds.
const LEAST_INTERVAL_MS: f64 = 350.0;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct EntryState {
    editing: bool,
    text: Option<String>,
    draft: Option<Stamp>,
}

#[derive(Clone, Copy)]
pub struct Address {
    last_written: StoredValue<f64>,
    is_behind: StoredValue<bool>,
}

impl Workspace {
    pub fn link(self) -> Link {
        Link {
            scenario: self.scenario.get_untracked(),
            language: self.language.get_untracked(),
            embed: self.embed.get_untracked(),
            extras: self.extras.get_untracked(),
        }
    }

    /// Goes to a link without leaving the page.
    pub fn show(self, Link { scenario, language, embed, extras }: Link) {
        self.address.flush(self);
        set_if_changed(self.language, language);
        set_if_changed(self.embed, embed);
        set_if_changed(self.extras, extras);
        if self.scenario.read_untracked().setup.model != scenario.setup.model {
            self.draft.set_value(None);
        }
        self.adjust("link", |present| *present = scenario);
        self.address.replace_soon(self);
    }
}

/// The whole address of a link to this site.
pub fn url(link: &Link) -> String {
    let here = window().location().href().unwrap_or_default();
    format!("{}#{}", here.split('#').next().unwrap_or_default(), link.fragment())
}

impl Address {
    pub fn new() -> Self {
        Self { last_written: StoredValue::new(f64::NEG_INFINITY), is_behind: StoredValue::new(false) }
    }

    /// Opens the present address, and each one that the user goes to from now on.
    pub fn follow(self, workspace: Workspace) {
        self.read(workspace);
        workspace.history.set(Default::default());
        window_event_listener(ev::popstate, move |_| self.read(workspace));
        window_event_listener(ev::beforeunload, move |_| self.flush(workspace));
        window_event_listener(ev::blur, move |_| self.flush(workspace));
    }

    fn read(self, workspace: Workspace) {
        self.is_behind.set_value(false);
        // A page saved as one file has its scenario with it.
        let built_in = || document().document_element()?.get_attribute("data-link");
        let fragment =
            window().location().hash().ok().filter(|hash| !hash.is_empty()).or_else(built_in).unwrap_or_default();
        let (language, embed) = Link::appearance(&fragment);
        set_if_changed(workspace.language, language);
        set_if_changed(workspace.embed, embed);
        let link = match Link::read(&fragment) {
            Ok(link) => link,
            Err(reason) => return workspace.failure.set(Some(reason)),
        };
        set_if_changed(workspace.extras, link.extras);
        if workspace.scenario.with_untracked(|shown| *shown != link.scenario) {
            workspace.step_to(link.scenario);
        }
        let state = window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
        let state: EntryState = state.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
        if state.editing {
            workspace.tab.set(Tab::Editor);
        }
        set_if_changed(workspace.failure, None);
        set_if_changed(workspace.broken_text, state.text);
        workspace.draft.set_value(state.draft);
    }

    fn write(self, workspace: Workspace, is_new_entry: bool) {
        self.is_behind.set_value(false);
        self.last_written.set_value(browser::now());
        let Ok(history) = window().history() else { return };
        let state = EntryState {
            editing: workspace.tab.get_untracked() == Tab::Editor,
            text: workspace.broken_text.get_untracked(),
            draft: workspace.draft.get_value(),
        };
        let state = serde_json::to_string(&state).unwrap_or_default().into();
        // An address that could not be opened stays as it is, so that it can be looked at and mended.
        let address = workspace.failure.with_untracked(Option::is_none).then(|| url(&workspace.link()));
        // A frame's history is its host page's, and Back there must leave the page.
        let _ = if is_new_entry && !browser::is_framed() {
            history.push_state_with_url(&state, "", address.as_deref())
        } else {
            history.replace_state_with_url(&state, "", address.as_deref())
        };
    }

    pub fn push(self, workspace: Workspace) {
        self.write(workspace, true);
    }

    /// Brings the present entry up to date, as soon as the browser's patience allows.
    pub fn replace_soon(self, workspace: Workspace) {
        if !self.is_behind.get_value() {
            self.is_behind.set_value(true);
            let wait = (self.last_written.get_value() + LEAST_INTERVAL_MS - browser::now()).max(0.0);
            browser::after(wait as u64, move || self.flush(workspace));
        }
    }

    pub fn flush(self, workspace: Workspace) {
        if self.is_behind.get_value() {
            self.write(workspace, false);
        }
    }
}
