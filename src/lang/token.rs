//! Cuts text into tokens, taking in the characters that come with equations pasted from a paper.

use crate::expr::{Comparison, Span, symbols};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// A raised whole number, as in `S²`.
    Superscript(f64),
    Name,
    /// Text in quotes, or the rest of a line such as `title: …`.
    Text,
    UnclosedText,
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Compare(Comparison),
    And,
    Or,
    Not,
    Open,
    Close,
    Comma,
    Colon,
    Semicolon,
    Equals,
    Arrow,
    Prime,
    Dot,
    DotDot,
    Comment,
    Newline,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    pub fn is_word(&self, source: &str, word: &str) -> bool {
        self.kind == Kind::Name && self.span.of(source) == word
    }

    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }

    pub fn name(&self, source: &str) -> String {
        symbols::canonical(self.span.of(source))
    }

    /// What a [`Kind::Text`] token says, without its quotes.
    pub fn text(&self, source: &str) -> String {
        let written = self.span.of(source);
        match written.strip_prefix(OPENING_QUOTES) {
            Some(quoted) => quoted.strip_suffix(['"', '”']).unwrap_or(quoted).replace("\\\"", "\""),
            None => written.to_owned(),
        }
    }
}

/// Statements whose body may be bare text.
pub(super) const PROSE: [&str; 4] = ["title", "about", "credit", "note"];
const OPENING_QUOTES: [char; 2] = ['"', '“'];
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Longer spellings come before their prefixes.
const SPELLINGS: &[(&[&str], Kind)] = &[
    (&["-->", "->", "−>", "→", "⟶"], Kind::Arrow),
    (&["**", "^", "ˆ"], Kind::Caret),
    (&["<=", "≤", "⩽"], Kind::Compare(Comparison::AtMost)),
    (&[">=", "≥", "⩾"], Kind::Compare(Comparison::AtLeast)),
    (&["=="], Kind::Compare(Comparison::Equal)),
    (&["!=", "≠"], Kind::Compare(Comparison::Unequal)),
    (&["<"], Kind::Compare(Comparison::Less)),
    (&[">"], Kind::Compare(Comparison::Greater)),
    (&["&&"], Kind::And),
    (&["||"], Kind::Or),
    (&["...", "..", "…"], Kind::DotDot),
    (&["."], Kind::Dot),
    (&["+"], Kind::Plus),
    (&["-", "−", "–", "‐", "‑"], Kind::Minus),
    (&["*", "·", "×", "⋅", "∙", "∗", "\\cdot", "\\times"], Kind::Times),
    (&["/", "÷", "∕", "⁄"], Kind::Over),
    (&["(", "[", "{", "\\left(", "\\left["], Kind::Open),
    (&[")", "]", "}", "\\right)", "\\right]"], Kind::Close),
    (&[","], Kind::Comma),
    (&[":"], Kind::Colon),
    (&[";"], Kind::Semicolon),
    (&["="], Kind::Equals),
    (&["'", "′", "’", "´", "˙"], Kind::Prime),
    (&["\r\n", "\n", "\r"], Kind::Newline),
];

fn is_blank(character: char) -> bool {
    let is_invisible = matches!(character, '\u{feff}' | '\u{200b}' | '\u{2061}' | '\u{2062}');
    (character.is_whitespace() || is_invisible) && !matches!(character, '\n' | '\r')
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

pub(super) fn tokenize(source: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = length_while(source, is_blank);
    while start < source.len() {
        let rest = &source[start..];
        let (kind, length) =
            if opens_prose(source, &tokens) { prose(rest) } else { None }.unwrap_or_else(|| next(rest));
        tokens.push(Token { kind, span: Span { start, end: start + length } });
        start += length + length_while(&rest[length..], is_blank);
    }
    tokens
}

fn opens_prose(source: &str, tokens: &[Token]) -> bool {
    let [earlier @ .., keyword, colon] = tokens else { return false };
    colon.kind == Kind::Colon
        && PROSE.contains(&keyword.span.of(source))
        && earlier.last().is_none_or(|token| token.kind == Kind::Newline)
}

fn prose(rest: &str) -> Option<(Kind, usize)> {
    let text = rest[..length_while(rest, |character| !matches!(character, '#' | '\n' | '\r'))].trim_end();
    (!text.is_empty() && !text.starts_with(OPENING_QUOTES)).then_some((Kind::Text, text.len()))
}

fn next(rest: &str) -> (Kind, usize) {
    let line = || &rest[..length_while(rest, |character| !matches!(character, '\n' | '\r'))];
    if rest.starts_with('#') {
        return (Kind::Comment, line().len());
    }
    if rest.starts_with(OPENING_QUOTES) {
        return quoted(line());
    }
    let spelled = || {
        let mut spellings =
            SPELLINGS.iter().flat_map(|(spellings, kind)| spellings.iter().map(move |text| (text, kind)));
        spellings.find(|(text, _)| rest.starts_with(*text)).map(|(text, kind)| (*kind, text.len()))
    };
    let unknown = || (Kind::Unknown, rest.chars().next().map_or(1, char::len_utf8));
    number(rest).or_else(|| superscript(rest)).or_else(spelled).or_else(|| name(rest)).unwrap_or_else(unknown)
}

fn quoted(line: &str) -> (Kind, usize) {
    let closing: &[char] = if line.starts_with('"') { &['"'] } else { &['"', '”'] };
    let mut characters = line.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        if line[index..].starts_with("\\\"") {
            characters.next();
        } else if closing.contains(&character) {
            return (Kind::Text, index + character.len_utf8());
        }
    }
    (Kind::UnclosedText, line.len())
}

fn number(rest: &str) -> Option<(Kind, usize)> {
    let digits = |from: usize| length_while(&rest[from..], |character| character.is_ascii_digit());
    let mut length = digits(0);
    if rest[length..].starts_with('.') && !rest[length..].starts_with("..") {
        length += 1 + digits(length + 1);
    }
    if length > 0 && rest[length..].starts_with(['e', 'E']) {
        let sign = rest[length + 1..].chars().next().filter(|sign| matches!(sign, '+' | '-' | '−'));
        let exponent = length + 1 + sign.map_or(0, char::len_utf8);
        if digits(exponent) > 0 {
            length = exponent + digits(exponent);
        }
    }
    Some((Kind::Number(rest[..length].replace('−', "-").parse().ok()?), length))
}

fn superscript(rest: &str) -> Option<(Kind, usize)> {
    let unsigned = rest.strip_prefix('⁻').unwrap_or(rest);
    let digits = &unsigned[..length_while(unsigned, |character| RAISED_DIGITS.contains(character))];
    let digit = |raised: char| RAISED_DIGITS.chars().position(|known| known == raised).unwrap_or(0) as f64;
    let size = digits.chars().map(digit).reduce(|number, digit| 10.0 * number + digit)?;
    let sign_length = rest.len() - unsigned.len();
    Some((Kind::Superscript(if sign_length > 0 { -size } else { size }), sign_length + digits.len()))
}

fn name(rest: &str) -> Option<(Kind, usize)> {
    let is_part = |character: char| {
        (character.is_alphabetic() && character != 'ˆ')
            || character.is_ascii_digit()
            || matches!(character, '_' | '\u{300}'..='\u{36f}')
            || symbols::lowered(character).is_some()
    };
    let mut length = usize::from(rest.starts_with('\\'));
    if !rest[length..].starts_with(char::is_alphabetic) {
        return None;
    }
    length += length_while(&rest[length..], is_part);
    if rest[..length].ends_with('_') && rest[length..].starts_with('{') {
        let closing = length + 1 + length_while(&rest[length + 1..], is_part);
        if rest[closing..].starts_with('}') {
            length = closing + 1;
        }
    }
    let kind = match &rest[..length] {
        "and" => Kind::And,
        "or" => Kind::Or,
        "not" => Kind::Not,
        _ => Kind::Name,
    };
    Some((kind, length))
}
