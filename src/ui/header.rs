//! The bar across the top.

use leptos::prelude::*;

use super::{
    address, browser, language,
    widgets::{Icon, button, dialog, icon_button, live},
    workspace::Workspace,
};
use crate::{
    chart::{Theme, labels::Labels},
    limits,
    scenario::Link,
    text::Language,
};

fn logo() -> AnyView {
    view! {
        <svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
            <path class="threshold" d="M2 17h28" />
            <path d="M2 27C10 27 10 5 15 5s5 22 15 22" />
        </svg>
    }
    .into_any()
}

pub fn header(workspace: Workspace) -> AnyView {
    let other = if language() == Language::English { Language::Spanish } else { Language::English };
    let switch_language = move || {
        browser::remember("umbral.language", other.code());
        workspace.language.set(Some(other));
        workspace.address.replace_soon(workspace);
        browser::focus_soon("language");
    };
    let switch_theme = move || {
        let to_dark = workspace.theme.get_untracked() == Theme::Light;
        browser::remember("umbral.theme", if to_dark { "dark" } else { "light" });
        workspace.theme.set(if to_dark { Theme::Dark } else { Theme::Light });
    };
    view! {
        <header class="bar">
            <span class="brand">{logo()} <span>"Umbral"</span></span>
            {button(say!("gallery-open")).icon(Icon::Grid).class("button outlined").on_click(move || workspace.shows_gallery.set(true))}
            <span class="spacer"></span>
            {icon_button(Icon::Undo, say!("undo")).enabled(move || !workspace.history.read().past.is_empty()).on_click(move || workspace.undo())}
            {icon_button(Icon::Redo, say!("redo")).enabled(move || !workspace.history.read().future.is_empty()).on_click(move || workspace.redo())}
            <button type="button" class="button" id="language" lang=other.code() aria-label=other.say(&crate::message!("language-name")) on:click=move |_| switch_language()>
                {other.code().to_uppercase()}
            </button>
            {icon_button(Icon::Theme, say!("theme-dark")).pressed(move || workspace.theme.get() == Theme::Dark).on_click(switch_theme)}
            {share(workspace)}
        </header>
    }
    .into_any()
}

/// Copies the link, or shows it where the clipboard is out of reach or the link is too long to send.
fn share(workspace: Workspace) -> AnyView {
    let (is_copied, shows_link) = (RwSignal::new(false), RwSignal::new(false));
    let copy = move || {
        workspace.address.flush(workspace);
        let link = address::url(&workspace.link());
        if link.len() > limits::SENDABLE_LINK {
            return shows_link.set(true);
        }
        browser::copy(&link, move |succeeded| {
            (if succeeded { is_copied } else { shows_link }).try_set(true);
            browser::after(2500, move || _ = is_copied.try_set(false));
        });
    };
    let link_box = move || {
        let select_all = |event: leptos::ev::FocusEvent| event_target::<web_sys::HtmlTextAreaElement>(&event).select();
        let link = address::url(&workspace.link());
        let offer = (link.len() > limits::SENDABLE_LINK).then(|| {
            let save = button(say!("scenario-save"))
                .icon(Icon::Download)
                .class("button primary")
                .on_click(move || workspace.save_scenario());
            view! { <p class="notice warning">{say!("share-too-long", length = link.len() as f64)}</p> <p>{save}</p> }
        });
        view! { {offer} <textarea class="link" readonly autofocus aria-label=say!("share-link") on:focus=select_all>{link}</textarea> }.into_any()
    };
    view! {
        {button(say!("share-copy")).icon(Icon::Link).class("button primary compact").enabled(move || workspace.failure.read().is_none()).on_click(copy)}
        <span class="toast" role="status">{live(move || is_copied.get().then(|| say!("share-copied")))}</span>
        {dialog(shows_link, "small", say!("share-link"), link_box)}
    }
    .into_any()
}

pub fn embed_header(workspace: Workspace) -> AnyView {
    let full_address = RwSignal::new(address::url(&Link { embed: false, ..workspace.link() }));
    let refresh = move || full_address.set(address::url(&Link { embed: false, ..workspace.link() }));
    let title = move || {
        workspace
            .failure
            .read()
            .is_none()
            .then(|| Labels { model: &workspace.model.read(), language: language() }.title())
    };
    view! {
        <header class="bar">
            <h1>{live(title)}</h1>
            // Made when it is about to be used, not at every move of a slider.
            <a class="brand" target="_blank" rel="noopener" href=full_address on:pointerdown=move |_| refresh() on:focus=move |_| refresh() on:click=move |_| refresh()>
                {logo()} {say!("embed-open")}
            </a>
        </header>
    }
    .into_any()
}
