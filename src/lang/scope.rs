//! The names that a model declares, and what can be made of one that it does not.

use std::collections::{HashMap, HashSet};

use super::{
    Diagnostic, builtin,
    diagnostic::{Diagnostics, position},
    head::{Head, Line, Name},
    token::{Kind, Token},
};
use crate::{
    expr::{Span, symbols},
    message,
    text::Count,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    State,
    /// A parameter or a derived quantity; only its definition tells which.
    Value,
    Function {
        arity: usize,
    },
    /// A function of `t` alone, which may also be used as a bare name.
    FunctionOfTime,
}

#[derive(Default)]
pub(super) struct Scope {
    roles: HashMap<String, (Role, Span)>,
    /// Every name, in order of declaration.
    names: Vec<String>,
    /// The values that are defined by numbers alone.
    parameters: HashSet<String>,
}

/// The candidate that `name` is most likely a slip for.
pub fn closest_name<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 60;
    let loose = |text: &str| text.to_lowercase().replace('_', "");
    let distance = |candidate: &str| {
        if loose(candidate) == loose(name) {
            return Some(0);
        }
        let is_subscripted = |long: &str, short: &str| long.strip_prefix(short).is_some_and(|end| end.starts_with('_'));
        let edits = strsim::osa_distance(name, candidate);
        let is_near = edits <= name.chars().count() / 3;
        (is_near || is_subscripted(candidate, name) || is_subscripted(name, candidate)).then_some(edits)
    };
    let plausible = candidates.into_iter().filter(|candidate| candidate.len().max(name.len()) <= LONGEST);
    plausible
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .min_by_key(|(edits, _)| *edits)
        .map(|m| m.1)
}

impl Scope {
    pub fn declare(source: &str, lines: &[Line<'_>], diagnostics: &mut Diagnostics) -> Self {
        let mut scope = Self::default();
        // States go first, so that `S = 100` is the line that is blamed when there is also an `S'`.
        for line in lines {
            let states = match &line.head {
                Head::Equation(name, _) => [Some(name), None],
                Head::Flow(from, to) => [from.as_ref(), to.as_ref()],
                _ => continue,
            };
            for name in states.into_iter().flatten() {
                if scope.role(&name.text).is_none() {
                    diagnostics.keep(scope.add(source, name, Role::State));
                }
            }
        }
        for line in lines {
            let (name, role) = match &line.head {
                Head::Value(name) => (name, Role::Value),
                Head::Function(name, arguments) => match arguments.as_slice() {
                    [only] if only.text == "t" => (name, Role::FunctionOfTime),
                    _ => (name, Role::Function { arity: arguments.len() }),
                },
                _ => continue,
            };
            if !(diagnostics.is_full() && scope.role(&name.text).is_some()) {
                diagnostics.keep(scope.add(source, name, role));
            }
        }
        for line in lines {
            if let Head::Value(name) = &line.head
                && scope.is_declared_at(name)
                && line.body.iter().all(|token| scope.is_numeric(source, token))
            {
                scope.parameters.insert(name.text.clone());
            }
        }
        scope
    }

    fn is_numeric(&self, source: &str, token: &Token) -> bool {
        if token.kind != Kind::Name {
            return true;
        }
        let name = token.name(source);
        self.role(&name).is_none() && (name == "pi" || name == "e" || builtin::arity(&name).is_some())
    }

    fn add(&mut self, source: &str, name: &Name, role: Role) -> Result<(), Diagnostic> {
        let error = |message| Diagnostic::error(name.span, message);
        match self.roles.get(&name.text) {
            _ if name.text == "t" => Err(error(message!("reserved-time"))),
            _ if name.text == "if" => Err(error(message!("reserved-word", name = "if"))),
            Some((Role::State, _)) if role == Role::Value => {
                let initial = format!("{}(0)", name.span.of(source));
                Err(error(message!("state-given-value", name = &name.text)).fix(name.span, initial))
            }
            Some((_, first)) => {
                Err(error(message!("defined-twice", name = &name.text, line = Count(position(source, first.start).0))))
            }
            None => {
                self.roles.insert(name.text.clone(), (role, name.span));
                self.names.push(name.text.clone());
                Ok(())
            }
        }
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.roles.get(name).map(|(role, _)| *role)
    }

    /// Whether this is the declaration of `name` that counts, and not a repeat.
    pub fn is_declared_at(&self, name: &Name) -> bool {
        self.roles.get(&name.text).is_some_and(|(_, span)| *span == name.span)
    }

    pub fn is_parameter(&self, name: &str) -> bool {
        self.parameters.contains(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub fn states(&self) -> impl Iterator<Item = &str> {
        self.names().filter(|name| self.role(name) == Some(Role::State))
    }

    /// Up to two ways to read `written` as known names side by side, each as the byte offsets where its names end.
    pub fn splits(&self, written: &str, locals: &[Name]) -> Vec<Vec<usize>> {
        const LONGEST: usize = 48;
        if written.len() > LONGEST || symbols::greek_letter(&symbols::canonical(written)).is_some() {
            return Vec::new();
        }
        let cuts: Vec<usize> = written.char_indices().map(|(index, _)| index).chain([written.len()]).collect();
        // `ways[i]` holds the readings of the text up to cut `i`, each with whether it has a state in it.
        let mut ways: Vec<Vec<(Vec<usize>, bool)>> = vec![vec![(Vec::new(), false)]];
        for (last, &end) in cuts.iter().enumerate().skip(1) {
            let mut readings = Vec::new();
            for (first, &start) in cuts[..last].iter().enumerate().filter(|(first, _)| !ways[*first].is_empty()) {
                let piece = &written[start..end];
                let name = symbols::canonical(piece);
                let role = self.role(&name);
                let is_known = role.is_some() || locals.iter().any(|local| local.text == name) || piece == "π";
                for (ends, has_state) in &ways[first] {
                    // `kt` is k times t, but `It` is more likely a slip for I(t).
                    if is_known || (name == "t" && start > 0 && end == written.len() && !has_state) {
                        readings.push(([ends.as_slice(), &[end]].concat(), *has_state || role == Some(Role::State)));
                    }
                }
            }
            readings.truncate(2);
            ways.push(readings);
        }
        ways.pop().unwrap_or_default().into_iter().map(|(ends, _)| ends).collect()
    }
}
