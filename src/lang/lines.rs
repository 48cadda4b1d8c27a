//! Groups tokens into statements. A line goes on if it ends in an operator or inside brackets, unless the next line
//! is plainly a statement of its own: then the mistake stays on the line that has it.

use super::token::{Kind, Token};

pub(super) fn split(source: &str, tokens: Vec<Token>) -> Vec<Vec<Token>> {
    let tokens: Vec<Token> = tokens.into_iter().filter(|token| token.kind != Kind::Comment).collect();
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
        depth += line.iter().map(depth_change).sum::<i32>();
    }
    joined.iter().flat_map(|line| separate(line)).collect()
}

fn depth_change(token: &Token) -> i32 {
    i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close)
}

/// Statements with a colon and no arrow before it take lists, whose items may be assignments.
fn takes_list(statement: &[Token]) -> bool {
    let mut marks = statement.iter().filter(|token| matches!(token.kind, Kind::Colon | Kind::Arrow | Kind::Equals));
    marks.next().is_some_and(|mark| mark.kind == Kind::Colon)
}

fn goes_on(source: &str, statement: &[Token], depth: i32, next: &[Token]) -> bool {
    let has = |kind: Kind| next.iter().any(|token| token.kind == kind);
    let Some(last) = statement.last() else { return false };
    if matches!(next, [language, text, ..] if language.is_word(source, "es") && text.kind == Kind::Text) {
        return true;
    }
    if matches!(last.kind, Kind::Comma | Kind::Colon) && takes_list(statement) {
        return !has(Kind::Colon) && !has(Kind::Prime);
    }
    let ends_in_operator = matches!(
        last.kind,
        Kind::Plus | Kind::Minus | Kind::Times | Kind::Over | Kind::Caret | Kind::Compare(_) | Kind::And | Kind::Or
    ) || matches!(last.kind, Kind::Not | Kind::Equals | Kind::Colon | Kind::DotDot);
    (depth > 0 || ends_in_operator) && !has(Kind::Equals) && !has(Kind::Colon)
}

/// Papers and programs put punctuation between and after equations: `a = 1, b = 2;`.
fn separate(line: &[Token]) -> Vec<Vec<Token>> {
    let is_list = takes_list(line);
    let mut statements = vec![Vec::new()];
    let mut depth = 0;
    for (index, token) in line.iter().enumerate() {
        depth += depth_change(token);
        let rest = &line[index + 1..];
        let opens_definition = || {
            rest.first().is_some_and(|first| first.kind == Kind::Name)
                && rest.iter().take_while(|token| token.kind != Kind::Comma).any(|token| token.kind == Kind::Equals)
        };
        let separates = match token.kind {
            Kind::Semicolon => true,
            Kind::Dot => rest.is_empty(),
            Kind::Comma => rest.is_empty() || (!is_list && opens_definition()),
            _ => false,
        };
        match statements.last_mut() {
            Some(statement) if depth > 0 || !separates => statement.push(*token),
            _ => statements.push(Vec::new()),
        }
    }
    statements.retain(|statement| !statement.is_empty());
    statements
}
