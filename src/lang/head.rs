//! Recognises a statement by what stands before its `=` or `:`.

use super::{
    Clock, Diagnostic,
    scope::closest_name,
    token::{Kind, Token},
};
use crate::{
    expr::{Comparison, Span, symbols},
    message,
};

pub(super) const KEYWORDS: [&str; 24] = [
    "time",
    "infected",
    "at",
    "every",
    "title",
    "about",
    "credit",
    "note",
    "family",
    "scenario",
    "plot",
    "plane",
    "signed",
    "infection",
    "transition",
    "region",
    "condition",
    "lyapunov",
    "period",
    "vary",
    "free",
    "uncertain",
    "noise",
    "data",
];

#[derive(Clone, Debug)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    pub fn of(token: &Token, source: &str) -> Self {
        Self { text: token.name(source), span: token.span }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Head {
    Value(Name),
    Function(Name, Vec<Name>),
    Equation(Name, Clock),
    Initial(Name),
    Flow(Option<Name>, Option<Name>),
    /// The body is everything after the keyword, its colon included.
    Keyword(&'static str),
}

pub(super) struct Line<'a> {
    pub head: Head,
    pub head_span: Span,
    pub body: &'a [Token],
}

pub(super) fn span_of(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
}

pub(super) fn read<'a>(source: &str, line: &'a [Token]) -> Result<Line<'a>, Diagnostic> {
    let Some(split) = line.iter().position(|token| matches!(token.kind, Kind::Equals | Kind::Colon)) else {
        return Err(without_separator(source, line));
    };
    let (tokens, head_span, body) = (&line[..split], span_of(&line[..=split]), &line[split + 1..]);
    if let Some(arrow) = tokens.iter().position(|token| token.kind == Kind::Arrow) {
        if line[split].kind == Kind::Equals {
            return Err(Diagnostic::error(line[split].span, message!("flow-form")).fix(line[split].span, ":"));
        }
        let head = Head::Flow(flow_end(source, &tokens[..arrow])?, flow_end(source, &tokens[arrow + 1..])?);
        return Ok(Line { head, head_span, body });
    }
    if line[split].kind == Kind::Equals {
        if tokens.len() == 1 && tokens[0].is_word(source, "time") && body.iter().any(|t| t.kind == Kind::DotDot) {
            return Err(Diagnostic::error(head_span, message!("time-form")).fix(head_span, "time:"));
        }
        return Ok(Line { head: definition(source, tokens, head_span)?, head_span, body });
    }
    let word = line[0].span.of(source);
    match KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word)) {
        Some(keyword) => Ok(Line { head: Head::Keyword(keyword), head_span: line[0].span, body: &line[1..] }),
        None => Err(unknown_keyword(source, line, split)),
    }
}

fn without_separator(source: &str, line: &[Token]) -> Diagnostic {
    let span = span_of(line);
    let kinds: Vec<Kind> = line.iter().map(|token| token.kind).collect();
    match kinds.as_slice() {
        [Kind::Over, Kind::Over, ..] => foreign_comment(line[0].span.to(line[1].span)),
        [Kind::Unknown, ..] if line[0].span.of(source) == "%" => foreign_comment(line[0].span),
        _ if kinds.contains(&Kind::Arrow) => Diagnostic::error(span, message!("flow-form")),
        [Kind::Plus | Kind::Minus | Kind::Times | Kind::Over, ..] => {
            Diagnostic::error(line[0].span, message!("line-starts-with-operator", operator = line[0].span.of(source)))
        }
        [Kind::Name, Kind::Compare(Comparison::Less), Kind::Minus, ..] => needs_equals(line[1].span.to(line[2].span)),
        [Kind::Name, Kind::Compare(Comparison::Equal), ..] => needs_equals(line[1].span),
        [Kind::Name, ..] if KEYWORDS.contains(&line[0].span.of(source)) => {
            Diagnostic::error(span, message!("keyword-needs-colon", keyword = line[0].span.of(source)))
        }
        _ => Diagnostic::error(span, message!("statement-unknown")),
    }
}

fn foreign_comment(span: Span) -> Diagnostic {
    Diagnostic::error(span, message!("comment-form")).fix(span, "#")
}

fn needs_equals(span: Span) -> Diagnostic {
    Diagnostic::error(span, message!("definition-form")).fix(span, "=")
}

fn unknown_keyword(source: &str, line: &[Token], colon: usize) -> Diagnostic {
    let (span, word) = (line[0].span, line[0].span.of(source));
    let translated = match word.to_lowercase().as_str() {
        "tiempo" => Some("time"),
        "infectados" => Some("infected"),
        "en" => Some("at"),
        "cada" => Some("every"),
        "título" | "titulo" => Some("title"),
        _ => None,
    };
    match translated.or_else(|| closest_name(word, KEYWORDS)) {
        Some(keyword) => {
            Diagnostic::error(span, message!("keyword-misspelt", word = word, keyword = keyword)).fix(span, keyword)
        }
        None if word == "when" => Diagnostic::error(span, message!("event-on-state")),
        None if line.get(colon + 1).is_some_and(|next| next.kind == Kind::Equals) => {
            needs_equals(line[colon].span.to(line[colon + 1].span))
        }
        None => Diagnostic::error(span, message!("keyword-unknown", word = word, keywords = KEYWORDS.join(", "))),
    }
}

/// One side of an arrow: a compartment, or nothing for the world outside.
pub(super) fn flow_end(source: &str, tokens: &[Token]) -> Result<Option<Name>, Diagnostic> {
    match tokens {
        [] => Ok(None),
        [token] if matches!(token.span.of(source), "0" | "∅") => Ok(None),
        [token] if token.kind == Kind::Name => Ok(Some(Name::of(token, source))),
        _ => Err(Diagnostic::error(span_of(tokens), message!("flow-one-compartment"))),
    }
}

fn definition(source: &str, tokens: &[Token], whole: Span) -> Result<Head, Diagnostic> {
    use Kind::{Close, Name as Word, Number, Open, Over, Plus, Prime};
    let name = |index: usize| Name::of(&tokens[index], source);
    let is = |index: usize, word: &str| tokens[index].name(source) == word;
    let ends_in_dt = tokens.len() > 2 && tokens[tokens.len() - 2].kind == Over && is(tokens.len() - 1, "dt");
    let kinds: Vec<Kind> = tokens.iter().map(|token| token.kind).collect();
    let continuous = |state: Name| Ok(Head::Equation(state, Clock::Continuous));
    let span = if tokens.is_empty() { whole } else { span_of(tokens) };
    match kinds.as_slice() {
        [Word] => match undotted(&name(0).text) {
            Some(text) => continuous(Name { text, span }),
            None => Ok(Head::Value(name(0))),
        },
        [Word, Open, Word, Close] if tokens[0].is_word(source, "\\dot") => continuous(name(2)),
        [Word, Open, .., Close, Open, Word, Close] if tokens[0].is_word(source, "\\frac") => {
            let (top, bottom) = (&tokens[2..tokens.len() - 4], tokens[tokens.len() - 2]);
            definition(source, &[top, &[Token { kind: Over, ..bottom }, bottom]].concat(), whole)
        }
        [Word, Prime] => continuous(name(0)),
        [Word, Prime, Open, Word, Close] if is(3, "t") => continuous(name(0)),
        [Word, Word, Over, Word] | [Word, Word, Open, Word, Close, Over, Word] if ends_in_dt && is(0, "d") => {
            continuous(name(1))
        }
        [Word, Open, Word, Close, Over, Word] if ends_in_dt && is(0, "d") => continuous(name(2)),
        [Word, Over, Word, Word] if is(0, "d") && is(2, "dt") => continuous(name(3)),
        [Word, Over, Word] | [Word, Open, Word, Close, Over, Word] if ends_in_dt => {
            let mut letters = tokens[0].span.of(source).chars();
            let is_differential = letters.next().is_some_and(|first| symbols::canonical(&first.to_string()) == "d");
            match symbols::canonical(letters.as_str()) {
                text if is_differential && text.starts_with(char::is_alphabetic) => {
                    continuous(Name { text, span: tokens[0].span })
                }
                _ => Err(Diagnostic::error(span, message!("left-side-unknown"))),
            }
        }
        [Word, Open, Word, Plus, Number(1.0), Close] if is(2, "t") && !name(0).text.ends_with('_') => {
            Ok(Head::Equation(name(0), Clock::Discrete))
        }
        [Word, Open, Word, Plus, Number(_), Close] => {
            let written = format!("{}(t+1)", tokens[0].span.of(source).trim_end_matches('_'));
            Err(Diagnostic::error(span, message!("step-form", form = &written)).fix(span, written))
        }
        [Word, Open, Number(0.0), Close] => Ok(Head::Initial(name(0))),
        [Word, Open, Number(_), Close] => {
            let written = format!("{}(0)", tokens[0].span.of(source));
            Err(Diagnostic::error(span, message!("initial-form", form = &written)).fix(span, written))
        }
        [Word, Prime, Prime, ..] => Err(Diagnostic::error(span, message!("second-order", name = name(0).text))),
        [Word, Open, list @ .., Close] if is_name_list(list) => {
            Ok(Head::Function(name(0), (2..tokens.len() - 1).step_by(2).map(name).collect()))
        }
        [Kind::And | Kind::Or | Kind::Not, ..] => {
            Err(Diagnostic::error(tokens[0].span, message!("reserved-word", name = name(0).text)))
        }
        [Word, ..] if tokens.len() > 1 && (is(0, "at") || is(0, "every")) => {
            Err(Diagnostic::error(span, message!("keyword-needs-colon", keyword = name(0).text)))
        }
        _ => Err(Diagnostic::error(span, message!("left-side-unknown"))),
    }
}

/// The state whose derivative `name` is in Newton's notation, as `Ṡ_h` is of `S_h`.
fn undotted(name: &str) -> Option<String> {
    const DOTTED: &str = "ȦḂĊḊĖḞĠḢİṀṄȮṖṘṠṪẆẊẎŻȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏż";
    const PLAIN: &str = "ABCDEFGHIMNOPRSTWXYZabcdefghmnoprstwxyz";
    let plain =
        |letter: char| DOTTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1);
    let state: String = name.chars().filter(|&letter| letter != '\u{307}').map(plain).collect();
    (state != name && symbols::printed(&state).0.chars().count() == 1).then_some(state)
}

fn is_name_list(kinds: &[Kind]) -> bool {
    kinds.split(|kind| *kind == Kind::Comma).all(|item| item == [Kind::Name])
}
