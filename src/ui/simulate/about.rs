//! Where the model comes from, and what a reader of its source should know.

use leptos::prelude::*;

use crate::{
    text::Localized,
    ui::{
        language,
        widgets::{card, live},
        workspace::Workspace,
    },
};

pub fn about_card(workspace: Workspace) -> AnyView {
    let contents = move || {
        let shown = &workspace.model.read().presentation;
        let text = |text: &Localized| text.get(language()).to_owned();
        let body = view! {
            <p class="about">{text(&shown.about)}</p>
            <p class="credit">{text(&shown.credit)}</p>
            <ul>{shown.notes.iter().map(|note| view! { <li>{text(note)}</li> }).collect_view()}</ul>
        };
        let has_any = !shown.about.is_empty() || !shown.credit.is_empty() || !shown.notes.is_empty();
        has_any.then(|| card("source-notes", say!("about-title"), ().into_any(), body.into_any()))
    };
    live(contents)
}
