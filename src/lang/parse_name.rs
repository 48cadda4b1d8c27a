//! Decides what a name in an expression is: a value, a call, a value with its time written out, or several names
//! run together.

use super::{
    Diagnostic, TimeUnit,
    builtin::{self, Arity},
    head::span_of,
    parse_formula::{Parsed, Parser},
    scope::{Role, closest_name},
    token::{Kind, Token},
};
use crate::{
    expr::{Factor, Formula, Shape, Span, symbols},
    message,
    text::Count,
};

impl Parser<'_> {
    pub(super) fn named(&mut self) -> Parsed<Formula> {
        let Some(token) = self.take() else { return Err(self.unexpected()) };
        let name = token.name(self.source);
        let plain = Formula { shape: Shape::Name(name.clone()), span: token.span };
        let has_brackets = self.peek() == Some(Kind::Open);
        if has_brackets && token.is_word(self.source, "\\frac") {
            return self.fraction(token.span);
        }
        if self.locals.iter().any(|local| local.text == name) {
            return Ok(plain);
        }
        if self.is_in_claim
            && let Some(special) = self.claim_name(token, &name)?
        {
            return Ok(special);
        }
        let arity = match self.scope.role(&name) {
            Some(role @ (Role::State | Role::Value)) if has_brackets => return self.value_with_brackets(plain, role),
            Some(Role::State | Role::Value) => return Ok(plain),
            Some(Role::FunctionOfTime) if !has_brackets => {
                return Ok(Formula { shape: Shape::Call(name, vec![Formula::name("t")]), ..plain });
            }
            Some(Role::FunctionOfTime) => Arity::Exactly(1),
            Some(Role::Function { arity }) => Arity::Exactly(arity),
            None => match builtin::arity(&name) {
                Some(arity) => arity,
                None => return self.undeclared(token, plain),
            },
        };
        if !has_brackets {
            return Err(Diagnostic::error(token.span, message!("function-needs-brackets", name = name)));
        }
        let arguments = self.arguments(&name, token.span, Some(arity))?;
        Ok(self.finished(Shape::Call(name, arguments), token.span))
    }

    /// LaTeX's `\frac{top}{bottom}`.
    fn fraction(&mut self, start: Span) -> Parsed<Formula> {
        let mut factors = Vec::new();
        for role in [Factor::Times, Factor::Over] {
            let open = self.accept(Kind::Open).ok_or_else(|| self.unexpected())?;
            factors.push((role, self.formula()?));
            self.close(open.span)?;
        }
        Ok(self.finished(Shape::Product(factors), start))
    }

    fn arguments(&mut self, function: &str, name_span: Span, arity: Option<Arity>) -> Parsed<Vec<Formula>> {
        let open = self.here();
        self.take();
        let mut arguments = vec![self.formula()?];
        let mut decimal_comma = None;
        while self.peek() == Some(Kind::Comma) {
            decimal_comma = self.decimal_comma().or(decimal_comma);
            self.take();
            arguments.push(self.formula()?);
        }
        self.close(open)?;
        // `max(0,5*x)` has one reading with enough arguments; `max(x, 0,5)` has two.
        let (fewest, fits) = match arity {
            Some(Arity::Exactly(count)) => (count, arguments.len() == count),
            Some(Arity::TwoOrMore) => (2, arguments.len() >= 2),
            None => return Ok(arguments),
        };
        match decimal_comma {
            Some(error) if arguments.len() > fewest => Err(error),
            _ if fits => Ok(arguments),
            _ => {
                let message =
                    message!("argument-count", name = function, wanted = Count(fewest), given = Count(arguments.len()));
                Err(Diagnostic::error(name_span.to(self.previous), message))
            }
        }
    }

    /// `I(t)` is `I`, `I(0)` its initial value and `I(t - tau)` a delay; any other bracket multiplies.
    fn value_with_brackets(&mut self, plain: Formula, role: Role) -> Parsed<Formula> {
        let source = self.source;
        let written = plain.span.of(source);
        let name = symbols::canonical(written);
        let is_parameter = role == Role::Value && self.scope.is_parameter(&name);
        let ahead: Vec<Token> = self.tokens.iter().skip(1).take(2).copied().collect();
        let [first, second] = ahead[..] else { return Ok(plain) };
        let is_time = first.kind == Kind::Name && first.name(source) == "t";
        let whole = plain.span.to(second.span);
        let shape = match (first.kind, second.kind) {
            (Kind::Name, Kind::Close) if is_time && is_parameter => {
                return Err(self.two_readings(whole, [written.to_owned(), format!("{written}*t")]));
            }
            (Kind::Name, Kind::Close) if is_time => plain.shape,
            (Kind::Number(0.0), Kind::Close) => Shape::Initial(name),
            (Kind::Number(_), Kind::Close) if !is_parameter => {
                return Err(Diagnostic::error(whole, message!("value-at-time", name = name)));
            }
            _ if !is_parameter && self.brackets_hold_a_time() => {
                let closing = self.tokens.iter().position(|token| token.kind == Kind::Close);
                let brackets = span_of(&self.tokens.make_contiguous()[..=closing.unwrap_or(2)]);
                let span = plain.span.to(brackets);
                let product = format!("{written}*{}", brackets.of(source));
                return Err(Diagnostic::error(span, message!("delay", text = span.of(source), product = product)));
            }
            _ => return Ok(plain),
        };
        self.tokens.drain(..3);
        self.previous = second.span;
        Ok(Formula { shape, span: whole })
    }

    /// Whether the brackets ahead read as a time: `(t - tau)`, `(t/2)` or `(T)`, but not `(1 - t/T)` or `(1/T)`.
    fn brackets_hold_a_time(&self) -> bool {
        let inner: Vec<&Token> =
            self.tokens.iter().skip(1).take_while(|token| !matches!(token.kind, Kind::Open | Kind::Close)).collect();
        let is_whole = self.tokens.get(inner.len() + 1).is_some_and(|token| token.kind == Kind::Close);
        let is_time = |token: &&Token| token.kind == Kind::Name && token.name(self.source) == "t";
        let terms: Vec<&[&Token]> = inner
            .split(|token| matches!(token.kind, Kind::Plus | Kind::Minus))
            .filter(|term| !term.is_empty())
            .collect();
        match terms[..] {
            [[only]] if is_whole => {
                matches!(only.kind, Kind::Number(_))
                    || is_time(only)
                    || self.scope.is_parameter(&only.name(self.source))
            }
            [term] if is_whole => term.iter().any(is_time),
            _ => {
                terms.iter().any(|term| matches!(term, [only] if is_time(only)))
                    && (is_whole || inner.first().is_some_and(is_time))
            }
        }
    }

    fn undeclared(&mut self, token: Token, plain: Formula) -> Parsed<Formula> {
        let (name, written) = (token.name(self.source), token.span.of(self.source));
        if name == "e" && self.peek() != Some(Kind::Caret) {
            self.diagnostics.push(Diagnostic::warning(token.span, message!("name-taken-as-euler")));
        }
        if matches!(name.as_str(), "t" | "pi" | "e") {
            return Ok(plain);
        }
        let pieces = |ends: &[usize]| -> Vec<Span> {
            let bounds = [0].iter().chain(ends).zip(ends);
            bounds.map(|(start, end)| Span { start: token.span.start + start, end: token.span.start + end }).collect()
        };
        match self.scope.splits(written, self.locals).as_slice() {
            [] => {
                self.report_unknown(&name, token.span);
                if self.peek() == Some(Kind::Open) {
                    self.arguments(&name, token.span, None)?;
                }
            }
            [only] => {
                for span in pieces(only).into_iter().rev() {
                    self.tokens.push_front(Token { kind: Kind::Name, span });
                }
                return self.named();
            }
            [first, second, ..] => {
                let product = |ends: &[usize]| {
                    pieces(ends).iter().map(|piece| piece.of(self.source)).collect::<Vec<_>>().join("*")
                };
                let readings = [product(first), product(second)];
                self.report_two_readings(token.span, readings);
            }
        }
        Ok(plain)
    }

    fn report_unknown(&mut self, name: &str, span: Span) {
        if self.diagnostics.is_full() && self.diagnostics.has_errors() {
            return;
        }
        let is_called = self.peek() == Some(Kind::Open);
        let known = self.scope.names().chain(self.locals.iter().map(|local| local.text.as_str()));
        let functions = builtin::names().filter(|_| is_called).map(|function| -> &str { function });
        let error = |message| Diagnostic::error(span, message);
        let diagnostic = match closest_name(name, known.chain(functions).chain(["pi"])) {
            _ if !matches!(TimeUnit::from_word(name), TimeUnit::Other(_)) => {
                error(message!("name-is-unit", name = name))
            }
            Some(similar) => error(message!("name-misspelt", name = name, similar = similar)).fix(span, similar),
            None if is_called => error(message!("name-unknown-function", name = name)),
            None => error(message!("name-unknown", name = name)),
        };
        self.diagnostics.push(diagnostic);
    }
}
