//! Questions to the analyst, and the view that is made of its answers.

use std::sync::Arc;

use leptos::prelude::*;

use super::{
    language,
    query::{Asked, ask, is_overdue, set_if_changed},
    sheet::sheet,
    sheet_controls::act,
    widgets::failure,
    workspace::Workspace,
};
use crate::{
    engine::Job,
    report::{Sheet, Study, Topic},
    scenario::{
        PhaseOptions,
        options::{AROUND, CANDIDATE, EQUILIBRIUM, LYAPUNOV, WEIGHTS},
    },
};

/// Keeps a topic answered for `job`. `keys` are the options that it depends on.
pub fn study(
    workspace: Workspace,
    job: Signal<Option<Job>>,
    keys: &'static [&'static str],
    topic: fn(PhaseOptions) -> Topic,
) -> Asked<Arc<Sheet>> {
    ask(move || {
        let (job, scenario) = (job.get()?, workspace.scenario.read());
        let (source, topic) = (workspace.model.read().source.clone(), topic(scenario.phase.clone()));
        Some(Study { source, values: job.values, topic, options: scenario.options.only(keys), language: language() })
    })
}

fn answer(asked: Asked<Arc<Sheet>>) -> Signal<Option<Arc<Sheet>>> {
    Signal::derive(move || asked.answer.read().as_ref().map(|answered| Arc::clone(&answered.value)))
}

pub fn stability(workspace: Workspace) -> AnyView {
    let job = Signal::derive(move || Some(workspace.job.get()));
    let topics = [
        study(workspace, job, &[], |_| Topic::Headline),
        study(workspace, job, &[], |_| Topic::Threshold),
        study(workspace, job, &[EQUILIBRIUM], |_| Topic::Equilibria),
        study(workspace, job, &[], |PhaseOptions { axes, starts, window }| Topic::Plane { axes, starts, window }),
        study(workspace, job, &[], |_| Topic::Soundness),
        study(workspace, job, &[LYAPUNOV, CANDIDATE, AROUND, WEIGHTS], |phase| Topic::Lyapunov { axes: phase.axes }),
    ];
    let [headline, threshold, ..] = topics;
    Effect::new(move || {
        let present = threshold
            .answer
            .get()
            .filter(|answered| answered.model == workspace.model.get() && threshold.error.read().is_none());
        set_if_changed(workspace.critical, present.map(|answered| answered.value.critical.clone()).unwrap_or_default());
    });
    on_cleanup(move || set_if_changed(workspace.critical, Vec::new()));
    let is_busy = Signal::derive(move || topics.iter().any(|topic| topic.is_busy.get()));
    let error = Memo::new(move |_| topics.iter().find_map(|topic| topic.error.get()));
    let is_late = is_overdue(headline.is_busy.into());
    let line = move || {
        answer(headline)
            .get()
            .filter(|_| !is_late.get())
            .map_or_else(|| say!("result-working"), |sheet| sheet.headline.clone())
    };
    let cards = |asked: &Asked<Arc<Sheet>>| {
        let asked = *asked;
        let listener = move |event: web_sys::Event| {
            _ = asked.answer.get_untracked().and_then(|answered| act(workspace, &answered.model, &event))
        };
        view! {
            <div class="topic" class:overdue=is_overdue(asked.is_busy.into()) class:failed=move || asked.error.read().is_some() on:click=move |event| listener(event.into()) on:change=listener>
                {sheet(answer(asked))}
            </div>
        }
    };
    view! {
        <div class="view" class:failed=move || headline.error.read().is_some() aria-busy=move || is_busy.get().to_string()>
            <div class="results"><p class="outlook">{line}</p></div>
            <div class="refusal" role="alert">{move || error.read().as_ref().map(failure)}</div>
            {topics[1..].iter().map(cards).collect_view()}
        </div>
    }
    .into_any()
}
