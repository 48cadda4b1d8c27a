//! Runs kept for comparison.

use leptos::prelude::*;

use super::Runs;
use crate::{
    analysis::{Level, series::SeriesId},
    chart::{Dash, Ink, labels::Labels},
    expr::symbols,
    lang::{END, Model, START},
    limits, message,
    scenario::Pin,
    text::{Count, Message, rounded_number},
    ui::{
        browser, language,
        widgets::{Icon, button, icon_button, live, sentence, swatch},
        workspace::Workspace,
    },
};

const MOST_VALUES_NAMED: usize = 4;

/// The pin's model, and the values that it changes.
pub fn pin_label(pin: &Pin) -> String {
    if let Some(label) = &pin.label {
        return label.get(language()).to_owned();
    }
    let title =
        pin.setup.parse().map(|model| Labels { model: &model, language: language() }.title()).unwrap_or_default();
    let value = |(key, value): (&String, &f64)| {
        let name = match (key.as_str(), key.strip_suffix("(0)")) {
            (START, _) => say!("values-start"),
            (END, _) => say!("values-end"),
            (_, Some(state)) => format!("{}(0)", symbols::unicode(state)),
            (parameter, None) => symbols::unicode(parameter),
        };
        format!("{name} = {}", rounded_number(*value, 4, language()))
    };
    let more = (pin.setup.values.len() > MOST_VALUES_NAMED).then(|| "…".to_owned());
    let parts: Vec<String> =
        [title].into_iter().chain(pin.setup.values.iter().take(MOST_VALUES_NAMED).map(value)).chain(more).collect();
    parts.join(" · ")
}

pub fn pin_button(workspace: Workspace) -> AnyView {
    let is_new = move || {
        let scenario = workspace.scenario.read();
        scenario.pinned.iter().all(|pin| pin.setup != scenario.setup)
    };
    button(say!("pin-add")).icon(Icon::Pin).class("button compact").enabled(is_new).on_click(move || {
        workspace.attempt(|scenario| {
            if scenario.pinned.len() >= limits::PINNED_RUNS {
                return Err(message!("limit-pins", count = Count(limits::PINNED_RUNS)));
            }
            scenario.pinned.push(Pin { setup: scenario.setup.clone(), label: None });
            Ok(())
        });
    })
}

/// The warning for a series that the two models count in different units.
fn other_scale(pinned: &Model, present: &Model, shown: &[SeriesId]) -> Option<Message> {
    shown.iter().find_map(|id| {
        let [own, axis] = [pinned, present].map(|model| Labels { model, language: language() }.unit(&id.name));
        (own != axis && !own.is_empty() && !axis.is_empty()).then(|| message!("pin-other-scale", unit = own))
    })
}

pub fn pinned_list(workspace: Workspace, runs: Runs) -> AnyView {
    let pins = workspace.pins;
    let entry = move |(index, pin): (usize, &Pin)| {
        let (label, asked) = (pin_label(pin), runs.pinned[index]);
        let pinned_model = pin.setup.parse().ok();
        let own_unit = pinned_model.as_ref().and_then(|model| model.time_unit.clone());
        // What would make the comparison mislead, or leave it empty.
        let caveat = Memo::new(move |_| {
            let run = asked.answer.get();
            let stop = run
                .iter()
                .flat_map(|run| &run.value.notices)
                .find(|notice| notice.level == Level::Failure)
                .map(|notice| notice.message.clone());
            let is_apart = run.is_some_and(|run| run.value.curves.is_empty()) && !runs.shown.read().is_empty();
            let other_unit = own_unit
                .as_ref()
                .filter(|own| workspace.model.read().time_unit.as_ref().is_some_and(|unit| unit != *own));
            let mismatch = if is_apart {
                Some(message!("pin-nothing-shared"))
            } else {
                let other_scale = || other_scale(pinned_model.as_ref()?, &workspace.model.read(), &runs.shown.read());
                other_unit.map(|unit| message!("pin-other-unit", unit = unit.label())).or_else(other_scale)
            };
            asked.error.get().or(stop).or(mismatch)
        });
        let remove = move || {
            workspace.edit(|scenario| {
                if index < scenario.pinned.len() {
                    scenario.pinned.remove(index);
                }
            });
            browser::focus_soon("pins");
        };
        view! {
            <li>
                {swatch(Ink::Muted, Dash::of_pin(index))}
                <span>{label.clone()} " " <span class="caveat">{live(move || caveat.read().as_ref().map(sentence))}</span></span>
                {icon_button(Icon::Close, say!("pin-remove", label = label)).on_click(remove)}
            </li>
        }
    };
    view! { <ul class="pins" id="pins" tabindex="-1" aria-label=say!("pin-list")>{live(move || pins.read().iter().enumerate().map(entry).collect_view())}</ul> }.into_any()
}
