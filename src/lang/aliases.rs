//! Spellings that stand for another name: the second form of a Greek letter, and a letter other than `t` for the time.
//!
//! θ and ϑ are one name, since a paper's ϑ is typed as `theta`, unless the model declares both.

use std::collections::HashSet;

use super::{
    Diagnostic,
    diagnostic::Diagnostics,
    head::{Head, Line, Name},
    spelling,
};
use crate::{expr::symbols, message};

#[derive(Default)]
pub(super) struct Aliases {
    /// The names that are declared without a second form's character. `vartheta` is one.
    spelled: HashSet<String>,
    /// The names that are declared with one, as `theta` for ϑ.
    drawn: HashSet<String>,
    /// Those of both kinds, and the arguments of functions.
    taken: HashSet<String>,
    pub time: Option<String>,
}

/// The name with the other form of its letter: `vartheta_1` for `theta_1`, and the reverse.
pub(super) fn twin(name: &str) -> Option<String> {
    let plain = name.strip_prefix("var").unwrap_or(name);
    let letter = plain.split(|character: char| character == '_' || character.is_ascii_digit()).next()?;
    symbols::has_second_form(letter).then(|| if plain == name { format!("var{name}") } else { plain.to_owned() })
}

/// Whether the form that `name` prints in is the one that LaTeX calls `\var…`.
pub(super) fn is_swapped_in_latex(name: &str) -> bool {
    name.starts_with("phi") || name.starts_with("epsilon")
}

impl Aliases {
    /// Also gives the names in the heads their final spelling.
    pub fn settle(source: &str, lines: &mut [Line<'_>], diagnostics: &mut Diagnostics) -> Self {
        let mut aliases = Self::default();
        for line in lines.iter_mut().filter(|line| !matches!(line.head, Head::Initial(_))) {
            let is_function = matches!(line.head, Head::Function(..));
            for (place, name) in line.head.names().into_iter().enumerate() {
                let plain = symbols::canonical(&name.text);
                if place == 0 || !is_function {
                    let is_drawn = plain != symbols::distinct(&name.text);
                    if is_drawn { &mut aliases.drawn } else { &mut aliases.spelled }.insert(plain.clone());
                }
                aliases.taken.insert(plain);
            }
        }
        aliases.settle_time(source, lines, diagnostics);
        for name in lines.iter_mut().flat_map(|line| line.head.names()) {
            name.text = aliases.resolve(&name.text);
        }
        aliases
    }

    /// Another letter is the time only if every derivative is by it and it has no other meaning.
    fn settle_time(&mut self, source: &str, lines: &[Line<'_>], diagnostics: &mut Diagnostics) {
        let mut letters = lines.iter().filter_map(|line| line.by.as_ref());
        let Some(first) = letters.next() else { return };
        let letter = symbols::canonical(&first.text);
        let mixed = |other: &Name| {
            let message = message!("time-letters-mixed", first = &first.text, second = &other.text);
            Diagnostic::error(other.span, message)
        };
        if let Some(other) = letters.find(|other| symbols::canonical(&other.text) != letter) {
            diagnostics.push(mixed(other));
        } else if letter != "t" && (self.spelled.contains(&letter) || self.drawn.contains(&letter)) {
            diagnostics.error(first.span, message!("time-letter-taken", name = &first.text));
        } else if letter != "t" {
            let equations = lines.iter().filter(|line| matches!(line.head, Head::Equation(..)));
            if let Some(time) = equations.flat_map(|line| line.body).find(|token| token.is_word(source, "t")) {
                diagnostics.push(mixed(&Name::of(time, source)));
            }
            self.time = Some(letter);
        }
    }

    /// The name that `written` stands for in this model.
    pub fn resolve(&self, written: &str) -> String {
        let bare = spelling::bare(written);
        let (plain, distinct) = (symbols::canonical(&bare), symbols::distinct(&bare));
        if self.time.as_ref() == Some(&plain) {
            return "t".to_owned();
        }
        if plain != distinct && self.spelled.contains(&plain) {
            let is_second = self.spelled.contains(&distinct) && !is_swapped_in_latex(&plain);
            return if is_second || self.drawn.contains(&plain) { distinct } else { plain };
        }
        twin(&plain).filter(|twin| !self.taken.contains(&plain) && self.taken.contains(twin)).map_or(plain, |twin| {
            // Where θ and ϑ are both declared, `\vartheta` is the second.
            if self.spelled.contains(&twin) && self.drawn.contains(&twin) { distinct } else { twin }
        })
    }
}
