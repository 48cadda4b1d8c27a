//! Where a name ends in pasted text, and what is left of it without its markup.

use super::derivative::FRACTIONS;
use crate::{expr::symbols, text::is_among};

/// Commands that only choose a typeface.
const FONTS: &str = "mathrm mathit mathbf mathsf mathtt mathcal mathscr mathbb mathnormal boldsymbol bm text textrm \
    textit textbf textnormal textup mbox operatorname rm it";
/// Accents, each with what it adds to the end of a name.
const ACCENTS: [(&str, &str); 8] = [
    ("dot", "'"),
    ("ddot", "''"),
    ("hat", "_hat"),
    ("widehat", "_hat"),
    ("bar", "_bar"),
    ("overline", "_bar"),
    ("tilde", "_tilde"),
    ("widetilde", "_tilde"),
];
pub(super) const PRIMES: [&str; 8] = ["'", "′", "’", "^{\\prime}", "^{\\prime }", "^\\prime", "^{'}", "\\prime"];
/// Markup is looked into only so deep, which keeps the search for a name's end short.
const DEEPEST: usize = 4;

/// The letters of the command that `text` starts with, and what follows them.
pub(super) fn command(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix('\\')?;
    let after = rest.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    (after.len() < rest.len()).then(|| rest.split_at(rest.len() - after.len()))
}

/// The letters of Mathematica's `\[Beta]`, and what follows it.
fn long_name(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix("\\[")?;
    let after = rest.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let letters = &rest[..rest.len() - after.len()];
    Some((letters, after.strip_prefix(']')?)).filter(|_| letters.len() > 1)
}

fn accent(command: &str) -> Option<&'static str> {
    ACCENTS.iter().find(|(name, _)| *name == command).map(|(_, ending)| *ending)
}

fn is_part(character: char) -> bool {
    (character.is_alphabetic() && character != 'ˆ')
        || character.is_ascii_digit()
        || matches!(character, '_' | '\u{300}'..='\u{36f}')
        || symbols::lowered(character).is_some()
}

fn unspaced(text: &str) -> &str {
    text.trim_start_matches(' ')
}

/// What follows a typeface or an accent with its argument, a Greek letter's command, or a group in braces.
fn after_markup(text: &str, depth: usize) -> Option<&str> {
    if let Some(inner) = text.strip_prefix('{') {
        return after_list(inner, depth + 1)?.strip_prefix('}');
    }
    let (word, rest) = command(text)?;
    if !is_among(word, FONTS) && accent(word).is_none() {
        return symbols::greek_letter(word).map(|_| rest);
    }
    let argument = unspaced(rest);
    argument
        .strip_prefix(char::is_alphabetic)
        .or_else(|| (depth < DEEPEST).then(|| after_markup(argument, depth + 1))?)
}

/// What follows the letters and commas of a subscript.
fn after_list(text: &str, depth: usize) -> Option<&str> {
    let mut rest = (depth <= DEEPEST).then_some(text)?;
    loop {
        rest = rest.trim_start_matches(|character| is_part(character) || matches!(character, ' ' | ','));
        match long_name(rest).map(|(_, after)| after).or_else(|| after_markup(rest, depth)) {
            Some(after) => rest = after,
            None => return (rest.len() < text.len()).then_some(rest),
        }
    }
}

/// What follows the name that `text` starts with.
pub(super) fn after_name(text: &str) -> Option<&str> {
    if let Some(after) = text.strip_prefix("Subscript[").and_then(|inner| after_list(inner, 0)?.strip_prefix(']')) {
        return Some(after);
    }
    // The digits of `\frac12` are its arguments.
    if let Some((_, after)) = command(text).filter(|(word, _)| is_among(word, FRACTIONS)) {
        return Some(after);
    }
    let is_dressed = command(text).is_some_and(|(word, _)| is_among(word, FONTS) || accent(word).is_some());
    // An equation editor prints `S_h` as `{S}_h`.
    let has_subscript =
        |after: &str| PRIMES.iter().find_map(|prime| after.strip_prefix(prime)).unwrap_or(after).starts_with('_');
    let mut rest = match after_markup(text, 0)
        .filter(|after| is_dressed || (text.starts_with('{') && has_subscript(after)))
    {
        // `\mathrm{d}S` is two names.
        Some(after) => after,
        None if long_name(text).is_some() => text,
        None => match text.strip_prefix('∂') {
            Some(after) => after,
            None => {
                text.strip_prefix('\\').unwrap_or(text).strip_prefix(char::is_alphabetic)?.trim_start_matches(is_part)
            }
        },
    };
    while let Some((_, after)) = long_name(rest) {
        rest = after.trim_start_matches(is_part);
    }
    // A subscript may come after a prime, as in `S'_h`, or after a command and a space.
    let unprimed = PRIMES.iter().find_map(|prime| rest.strip_prefix(prime));
    let next = unprimed.unwrap_or(if text.starts_with('\\') { unspaced(rest) } else { rest });
    if next.starts_with(|character| character == '_' || symbols::lowered(character).is_some()) {
        rest = next.trim_start_matches(is_part);
    }
    let is_open = text[..text.len() - rest.len()].ends_with('_');
    Some(after_markup(rest, 0).filter(|_| is_open).unwrap_or(rest))
}

/// A name without typefaces, and with its subscripts after `_`. The name of a derivative ends in a prime.
pub(super) fn bare(written: &str) -> String {
    let (mut name, mut ending) = (String::new(), String::new());
    let mut rest = written.strip_prefix("Subscript[").unwrap_or(written);
    while let Some(character) = rest.chars().next() {
        if let Some(after) = PRIMES.iter().find_map(|prime| rest.strip_prefix(prime)) {
            ending.push('\'');
            rest = after;
        } else if let Some((word, after)) = long_name(rest) {
            let spelled = word.strip_prefix("Capital").map_or_else(|| word.to_lowercase(), String::from);
            name.push_str(&spelled.replace("curly", "var"));
            rest = after;
        } else if let Some((word, after)) = command(rest) {
            // With nothing to act on, the command is a name like any other.
            let has_argument = after.starts_with([' ', '{', '\\']);
            match accent(word) {
                Some(mark) if has_argument => ending.insert_str(0, mark),
                None if has_argument && is_among(word, FONTS) => {}
                _ => name.push_str(word),
            }
            rest = after;
        } else {
            match character {
                ',' | '[' => name.push('_'),
                ' ' | '{' | '}' | ']' => {}
                '∂' => name.push_str("partial"),
                _ => name.push(character),
            }
            rest = &rest[character.len_utf8()..];
        }
    }
    name + &ending
}

/// The one spelling of a name in a model's text.
pub(super) fn canonical(written: &str) -> String {
    symbols::canonical(&bare(written))
}

/// Whether `name` is one letter, with or without a subscript.
pub(super) fn is_symbol(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && symbols::printed(name).0.chars().count() == 1
}
