//! The model typeset as its author wrote it.

use leptos::prelude::*;

use super::{
    language,
    widgets::{Icon, display_math, live, tool_button},
    workspace::Workspace,
};
use crate::{
    expr::{
        Formula, Shape, Sign,
        mathml::{self, MathMl},
    },
    lang::{Clock, Model, Timing, Written},
};

/// Bytes of MathML. More would take the browser many seconds to lay out.
const ROOM: usize = 500_000;

pub fn equations(workspace: Workspace) -> AnyView {
    let typeset = move || {
        let model = workspace.model.get();
        let (mut rates, mut definitions, mut events) = (Vec::new(), Vec::new(), Vec::new());
        let mut used = 0;
        for written in &model.written {
            used += size(written);
            if used > ROOM {
                break;
            }
            match written {
                Written::Equation(state, right) => rates.push(equation(&left_side(&model, state), right)),
                Written::Definition(left, right) => {
                    definitions.push(equation(&mathml::formula(left, language()), right))
                }
                Written::Event(timing, changes) => events.push(event(timing, changes)),
            }
        }
        let block = |heading: Option<String>, class: &'static str, rows: Vec<AnyView>| {
            (!rows.is_empty()).then(|| view! { {heading.map(|heading| view! { <h2>{heading}</h2> })} <div class=class tabindex="0">{rows}</div> })
        };
        let blocks = vec![
            block(None, "equations", rates),
            block(Some(say!("equations-where")), "equations", definitions),
            block(Some(say!("equations-events")), "events", events),
        ];
        ((used > ROOM).then(|| view! { <p class="hint">{say!("equations-cut")}</p> }), blocks)
    };
    (live(typeset), tool_button(say!("equations-copy"), Icon::Download, "button outlined copy-equations", "equations"))
        .into_any()
}

fn size(written: &Written) -> usize {
    /// What a row takes besides its right side.
    const FRAME: usize = 200;
    let size = |formula: &Formula| FRAME + mathml::formula(formula, language()).inline().len();
    match written {
        Written::Equation(_, right) | Written::Definition(_, right) => size(right),
        Written::Event(_, changes) => changes.iter().map(|(_, value)| size(value)).sum(),
    }
}

fn left_side(model: &Model, state: &str) -> MathMl {
    let next_time = Formula::sum([(Sign::Plus, Formula::name("t")), (Sign::Plus, Shape::Number(1.0).into())]);
    match model.clock {
        Clock::Continuous => mathml::derivative(state),
        Clock::Discrete => {
            mathml::row(&[mathml::name(state), mathml::brackets(mathml::formula(&next_time, language()))])
        }
    }
}

/// Two cells of a grid. The right one wraps between its terms, since MathML does not break lines.
pub fn equation(left: &MathMl, right: &Formula) -> AnyView {
    let terms = mathml::breakable(right, language()).iter().map(display_math).collect_view();
    view! {
        <div class="left">{display_math(&mathml::row(&[left.clone(), mathml::operator("=")]))}</div>
        <div class="right">{terms}</div>
    }
    .into_any()
}

fn event(timing: &Timing<Formula>, changes: &[(String, Formula)]) -> AnyView {
    let typeset = |formula: &Formula| mathml::formula(formula, language());
    let clause = |word: String, formula: &Formula| view! { <span>{word} " " {display_math(&typeset(formula))}</span> };
    let when: Vec<_> = match timing {
        Timing::At(times) => times.iter().map(|time| clause(say!("event-at"), time)).collect(),
        Timing::Every { period, from, until } => {
            let bounds = [(say!("event-from"), from), (say!("event-until"), until)];
            let bounds = bounds.into_iter().filter_map(|(word, bound)| Some(clause(word, bound.as_ref()?)));
            [clause(say!("event-every"), period)].into_iter().chain(bounds).collect()
        }
    };
    let change = |(name, value): &(String, Formula)| {
        display_math(&mathml::row(&[mathml::name(name), mathml::operator("←"), typeset(value)]))
    };
    view! { <p class="when">{when}</p> <p class="changes">{changes.iter().map(change).collect_view()}</p> }.into_any()
}
