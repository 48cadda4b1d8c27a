//! Carries out what the controls of a sheet say in their attributes.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{language, workspace::Workspace};
use crate::{
    expr::Span,
    lang::{Model, read_number},
    scenario::{
        ModelSource, PhaseOptions, Scenario,
        options::{FILE, PLANE, VALUE},
    },
    text::{Message, plain_number},
};

const CONTROLS: &str = "[data-set], [data-add]";

/// The control at the same place among the new ones takes over the focus.
pub fn replace_keeping_focus(holder: &Element, markup: &str) {
    let controls = || holder.query_selector_all(CONTROLS).ok();
    let focused = document().active_element().filter(|active| holder.contains(Some(active))).and_then(|active| {
        let all = controls()?;
        (0..all.length()).find(|&index| active.is_same_node(all.item(index).as_ref()))
    });
    holder.set_inner_html(markup);
    let _ = focused.and_then(|index| controls()?.item(index)?.unchecked_into::<HtmlElement>().focus().ok());
}

/// `model` is the one that the sheet was written for.
pub fn act(workspace: Workspace, model: &Model, event: &web_sys::Event) -> Option<()> {
    let control = event.target()?.dyn_into::<Element>().ok()?.closest(CONTROLS).ok()??;
    let is_button = control.tag_name() == "BUTTON";
    // Places in a text mean nothing in another.
    if is_button != (event.type_() == "click")
        || (control.has_attribute("data-add") && **workspace.model.read_untracked() != *model)
    {
        return None;
    }
    let typed = if is_button { String::new() } else { event_target_value(event) };
    workspace.attempt(|scenario| change(workspace, scenario, &control, typed));
    Some(())
}

fn assign(workspace: Workspace, scenario: &mut Scenario, lines: &str) -> Result<(), Message> {
    let model = workspace.model.get_untracked();
    for (key, value) in lines.lines().filter_map(|line| line.split_once('=')) {
        if let Some(name) = key.strip_prefix(VALUE) {
            scenario.setup.set(&model, name, value)?;
        } else if let Some(name) = key.strip_prefix(FILE) {
            workspace.case_file.update(|file| {
                file.iter_mut().for_each(|file| _ = file.choices.insert(name.to_owned(), value.to_owned()))
            });
        } else {
            scenario.options.set(key, value)?;
        }
    }
    model.prune(&mut scenario.setup.values);
    Ok(())
}

fn change(workspace: Workspace, scenario: &mut Scenario, control: &Element, mut typed: String) -> Result<(), Message> {
    let model = &*workspace.model.get_untracked();
    let read = |name: &str| control.get_attribute(name).unwrap_or_default();
    if control.matches(".takes-number *") == Ok(true) && !typed.trim().is_empty() {
        typed = plain_number(read_number(&typed, language())?);
    }
    let Some(key) = control.get_attribute("data-set") else {
        let offsets: Vec<usize> = read("data-cut").split(' ').filter_map(|offset| offset.parse().ok()).collect();
        let cut: Vec<Span> = offsets.as_chunks().0.iter().map(|&[start, end]| Span { start, end }).collect();
        let source = ModelSource::Text(model.source_restated(&cut, &(read("data-add") + &typed)));
        source.parse()?;
        scenario.setup.model = source;
        return Ok(());
    };
    let value = read("data-before") + typed.trim() + &read("data-after");
    if key.is_empty() {
        return assign(workspace, scenario, &value);
    }
    if key == PLANE {
        scenario.phase = PhaseOptions::default();
    }
    read("data-clears").split_whitespace().try_for_each(|other| scenario.options.set(other, ""))?;
    scenario.set(model, &key, &value)
}
