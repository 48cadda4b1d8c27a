//! Runs kept for comparison.

use leptos::prelude::*;

use super::Runs;
use crate::{
    analysis::Level,
    chart::{Dash, Ink, labels::Labels},
    expr::symbols,
    lang::{END, START},
    limits, message,
    scenario::Pin,
    text::{Count, rounded_number},
    ui::{
        language,
        widgets::{Icon, button, icon_button, sentence, swatch},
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

pub fn pinned_list(workspace: Workspace, runs: Runs) -> AnyView {
    let pins = workspace.pins;
    let entry = move |(index, pin): (usize, &Pin)| {
        let (label, asked) = (pin_label(pin), runs.pinned[index]);
        let own_unit = pin.setup.parse().ok().and_then(|model| model.time_unit);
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
                other_unit.map(|unit| message!("pin-other-unit", unit = unit.label()))
            };
            asked.error.get().or(stop).or(mismatch)
        });
        let remove = move || {
            workspace.edit(|scenario| {
                scenario.pinned = scenario
                    .pinned
                    .iter()
                    .enumerate()
                    .filter(|(place, _)| *place != index)
                    .map(|(_, pin)| pin.clone())
                    .collect()
            })
        };
        view! {
            <li>
                {swatch(Ink::Muted, Dash::of_pin(index))}
                <span>{label.clone()} " " <span class="caveat">{move || caveat.read().as_ref().map(sentence)}</span></span>
                {icon_button(Icon::Close, say!("pin-remove", label = label)).on_click(remove)}
            </li>
        }
    };
    view! { <ul class="pins" aria-label=say!("pin-list")>{move || pins.read().iter().enumerate().map(entry).collect_view()}</ul> }.into_any()
}
