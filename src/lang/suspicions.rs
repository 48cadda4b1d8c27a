//! Warnings about a model that runs, but probably not as its author meant.

use std::collections::{HashMap, HashSet};

use super::{
    Diagnostic, Timing,
    diagnostic::Diagnostics,
    head::Name,
    scope::{Role, Scope},
    syntax::{Body, Claim, Statement},
};
use crate::{
    expr::{Formula, Shape, symbols},
    message,
};

pub(super) fn warn(statements: &[Statement], scope: &Scope, diagnostics: &mut Diagnostics) {
    let formulas = statements.iter().flat_map(|statement| formulas_of(&statement.body));
    let used: HashSet<&str> = formulas.flat_map(Formula::names).collect();
    let mut by_looks: HashMap<(String, String), &str> = HashMap::new();
    for name in statements.iter().flat_map(|statement| declared_by(&statement.body)) {
        if scope.is_parameter(&name.text) && !used.contains(name.text.as_str()) {
            diagnostics.push(unused(name, scope));
        }
        let first = *by_looks.entry(symbols::printed(&name.text)).or_insert(&name.text);
        if first != name.text {
            let message = message!("name-looks-alike", name = &name.text, other = first);
            diagnostics.push(Diagnostic::warning(name.span, message).fix(name.span, first));
        }
    }
    warn_of_calls(statements, scope, diagnostics);
    // In papers π is as often a rate of recruitment.
    let has_use_for_pi = ["sin", "sen", "cos", "tan", "atan", "arctan", "sqrt"].iter().any(|name| used.contains(name));
    if !has_use_for_pi && scope.role("pi").is_none() {
        warn_of_pi(statements, diagnostics);
    }
}

/// `beta (S + V)` is a call if `beta` is a function of time, though it would be a product if it were a constant.
fn warn_of_calls(statements: &[Statement], scope: &Scope, diagnostics: &mut Diagnostics) {
    let bodies = statements.iter().rev().map(|statement| &statement.body);
    let mut pending: Vec<&Formula> =
        bodies.filter(|body| !matches!(body, Body::Function(..) | Body::Initial(..))).flat_map(formulas_of).collect();
    while let Some(formula) = pending.pop() {
        if let Shape::Call(name, arguments) = &formula.shape
            && let (Some(Role::FunctionOfTime), [argument]) = (scope.role(name), &arguments[..])
            && !argument.names().is_empty()
            && !argument.names().contains(&"t")
        {
            let product = format!("{name}(t)*({argument})");
            let message = message!("call-or-product", name = name, argument = argument.to_string(), product = &product);
            diagnostics.push(Diagnostic::warning(formula.span, message).fix(formula.span, product));
        }
        pending.extend(formula.parts());
    }
}

fn warn_of_pi(statements: &[Statement], diagnostics: &mut Diagnostics) {
    let bodies = statements.iter().rev().map(|statement| &statement.body);
    let mut pending: Vec<&Formula> =
        bodies.filter(|body| matches!(body, Body::Equation(..) | Body::Flow(..))).flat_map(formulas_of).collect();
    while let Some(formula) = pending.pop() {
        if matches!(&formula.shape, Shape::Name(name) if name == "pi") {
            diagnostics.push(Diagnostic::warning(formula.span, message!("name-taken-as-pi")));
        }
        pending.extend(formula.parts());
    }
}

fn unused(name: &Name, scope: &Scope) -> Diagnostic {
    let stem = name.text.strip_suffix('0').map(|stem| stem.trim_end_matches('_'));
    match stem.filter(|stem| scope.role(stem) == Some(Role::State)) {
        Some(state) => Diagnostic::warning(name.span, message!("name-not-initial", name = &name.text, state = state))
            .fix(name.span, format!("{state}(0)")),
        None => Diagnostic::warning(name.span, message!("name-unused", name = &name.text)),
    }
}

fn declared_by(body: &Body) -> Vec<&Name> {
    match body {
        Body::Value(name, _) | Body::Function(name, ..) | Body::Equation(name, ..) => vec![name],
        Body::Flow(from, to, _) => from.iter().chain(to).collect(),
        _ => Vec::new(),
    }
}

/// The formulas that bear on a result.
fn formulas_of(body: &Body) -> Vec<&Formula> {
    match body {
        Body::Value(_, formula)
        | Body::Function(_, _, formula)
        | Body::Equation(_, _, formula)
        | Body::Initial(_, formula)
        | Body::Flow(_, _, formula) => vec![formula],
        Body::Time(start, end, _) => vec![start, end],
        Body::Event(timing, changes) => {
            let times: Vec<&Formula> = match timing {
                Timing::At(times) => times.iter().collect(),
                Timing::Every { period, from, until } => [period].into_iter().chain(from).chain(until).collect(),
            };
            times.into_iter().chain(changes.iter().map(|(_, value)| value)).collect()
        }
        Body::Claim(
            Claim::Region(formula) | Claim::Period(formula) | Claim::Condition(_, formula) | Claim::Mark(_, _, formula),
            _,
        ) => {
            vec![formula]
        }
        Body::Claim(Claim::Lyapunov(_, _, function, hypothesis), _) => {
            [function].into_iter().chain(hypothesis).collect()
        }
        Body::Claim(Claim::Data(..), _) | Body::Names(..) | Body::Prose(..) | Body::About(..) | Body::Scenario(..) => {
            Vec::new()
        }
    }
}
