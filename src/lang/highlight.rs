//! Colours a model's text for the editor, whether or not it parses.

use super::{
    builtin,
    diagnostic::Diagnostics,
    head::{self, Head},
    lines,
    scope::{Role, Scope},
    token::{self, Kind},
};
use crate::expr::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Comment,
    Keyword,
    Text,
    Number,
    State,
    Function,
}

/// The stretches of `source` that have a style, in order.
pub fn styles(source: &str) -> Vec<(Span, Style)> {
    let tokens = token::tokenize(source);
    let lines = lines::split(source, tokens.clone());
    let headed: Vec<_> = lines.iter().filter_map(|line| head::read(source, line).ok()).collect();
    let scope = Scope::declare(source, &headed, &mut Diagnostics::default());
    let keywords: Vec<Span> =
        headed.iter().filter(|line| matches!(line.head, Head::Keyword(_))).map(|line| line.head_span).collect();
    let style = |token: &token::Token| match token.kind {
        Kind::Comment => Some(Style::Comment),
        Kind::Text | Kind::UnclosedText => Some(Style::Text),
        Kind::Number(_) | Kind::Superscript(_) => Some(Style::Number),
        Kind::And | Kind::Or | Kind::Not | Kind::Arrow => Some(Style::Keyword),
        Kind::Name if keywords.binary_search(&token.span).is_ok() => Some(Style::Keyword),
        Kind::Name => {
            let name = token.name(source);
            match scope.role(&name) {
                Some(Role::State) => Some(Style::State),
                Some(Role::Value) => None,
                Some(_) => Some(Style::Function),
                None => builtin::arity(&name).map(|_| Style::Function),
            }
        }
        _ => None,
    };
    tokens.iter().filter_map(|token| Some((token.span, style(token)?))).collect()
}
