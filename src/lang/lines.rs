//! Groups tokens into statements. A line goes on if it ends in an operator or inside brackets, unless the next line
//! is plainly a statement of its own: then the mistake stays on the line that has it.

use super::{
    algebra::{self, DOUBLE_EQUALS, Unwrapper},
    token::{Kind, Token},
};
use crate::text::is_among;

/// `tokens` have no comments or layout among them.
pub(super) fn split(source: &str, tokens: &[Token]) -> Vec<Vec<Token>> {
    let tokens = algebra::join_lists(source, &algebra::join_subscripts(source, tokens));
    let mut joined: Vec<Vec<Token>> = Vec::new();
    let mut depth = 0;
    for line in tokens.split(|token| token.kind == Kind::Newline).filter(|line| !line.is_empty()) {
        match joined.last_mut() {
            Some(statement) if goes_on(source, statement, depth, line) => statement.extend(line),
            _ => {
                joined.push(line.to_vec());
                depth = 0;
            }
        }
        depth += line.iter().map(Token::depth_change).sum::<i32>();
    }
    let is_mathematica = algebra::is_mathematica(source, &tokens);
    let mut unwrapper = Unwrapper { source, is_mathematica, labels: Default::default(), statements: Vec::new() };
    for statement in joined.iter().flat_map(|line| separate(source, line)) {
        unwrapper.add(&statement, 0);
    }
    unwrapper.statements
}

fn first_mark(statement: &[Token]) -> Option<Kind> {
    statement.iter().map(|token| token.kind).find(|kind| matches!(kind, Kind::Colon | Kind::Arrow | Kind::Equals))
}

/// Maple ends a statement with a colon to keep its result from being printed.
fn is_maple(source: &str, statement: &[Token]) -> bool {
    let mut words = statement.iter().map(|token| token.span.of(source)).skip_while(|word| *word == ">");
    match first_mark(statement) {
        Some(mark) if mark != Kind::Colon => mark == Kind::Equals,
        _ => words.next().is_some_and(|word| is_among(word, "restart with dsolve odeplot display")),
    }
}

/// In Maple and Mathematica, a line that starts with a sign goes on with the equation above.
fn is_unfinished(source: &str, statement: &[Token]) -> bool {
    let is_foreign = |token: &Token| is_among(token.span.of(source), ":= diff");
    statement.last().is_some_and(|last| matches!(last.kind, Kind::Name | Kind::Number(_) | Kind::Close))
        && (statement.iter().take(4).any(is_foreign)
            || algebra::is_mathematica(source, &statement[..statement.len().min(20)]))
}

/// Statements with a colon and no arrow before it take lists, whose items may be assignments.
fn takes_list(source: &str, statement: &[Token]) -> bool {
    first_mark(statement) == Some(Kind::Colon) && !is_maple(source, statement)
}

fn goes_on(source: &str, statement: &[Token], depth: i32, next: &[Token]) -> bool {
    let has = |kind: Kind| next.iter().any(|token| token.kind == kind);
    let Some(last) = statement.last() else { return false };
    if matches!(next, [language, text, ..] if language.is_word(source, "es") && text.kind == Kind::Text) {
        return true;
    }
    if matches!(last.kind, Kind::Comma | Kind::Colon) && takes_list(source, statement) {
        return !has(Kind::Colon) && !has(Kind::Prime);
    }
    let starts_with_sign = matches!(next[0].kind, Kind::Plus | Kind::Minus);
    let has_colon = match next.split_last() {
        Some((end, before)) if end.kind == Kind::Colon && before.len() > 1 && is_maple(source, statement) => {
            before.iter().any(|token| token.kind == Kind::Colon)
        }
        _ => has(Kind::Colon),
    };
    (depth > 0 || last.kind.is_operator() || (starts_with_sign && is_unfinished(source, statement)))
        && !has(Kind::Equals)
        && !has_colon
}

/// Papers and programs put punctuation between and after equations: `a = 1, b = 2;`.
fn separate(source: &str, line: &[Token]) -> Vec<Vec<Token>> {
    let is_list = takes_list(source, line);
    let has_mark = first_mark(line).is_some();
    let mut statements: Vec<Vec<Token>> = vec![Vec::new()];
    let mut depth = 0;
    for (index, token) in line.iter().enumerate() {
        depth += token.depth_change();
        let rest = &line[index + 1..];
        let opens_definition = || {
            let is_mark = |kind| matches!(kind, Kind::Comma | Kind::Equals | DOUBLE_EQUALS) || kind == token.kind;
            let mark = algebra::find_outside(rest, &is_mark).map(|place| rest[place].kind);
            let is_in_list = || statements.last().is_some_and(|statement| takes_list(source, statement));
            mark == Some(Kind::Equals) || (mark == Some(DOUBLE_EQUALS) && !is_in_list())
        };
        let separates = match token.kind {
            _ if depth > 0 => false,
            Kind::Semicolon => true,
            Kind::Dot => rest.is_empty(),
            Kind::Comma => rest.is_empty() || (!is_list && opens_definition()),
            Kind::And => !has_mark && opens_definition(),
            Kind::Colon => statements.last().is_some_and(|statement| is_maple(source, statement)),
            _ => false,
        };
        match statements.last_mut() {
            Some(statement) if !separates => statement.push(*token),
            _ => statements.push(Vec::new()),
        }
    }
    statements.retain(|statement| !statement.is_empty());
    statements
}
