//! The model language: text to tokens to statements to a checked [`Model`]. `docs/language.md` describes it.
//!
//! Whether `k(1 - g)` is a call or a product, and whether `βSI` is one name or three, depends on what is declared
//! anywhere in the text. So the heads of all statements are read first, and their bodies after.

mod annotations;
mod builtin;
mod check;
mod claims;
mod diagnostic;
mod entry;
mod head;
pub mod highlight;
mod lines;
mod lower;
mod model;
mod parse_formula;
mod parse_name;
mod parse_statement;
mod presentation;
mod scope;
mod suspicions;
mod syntax;
mod token;
mod values;

pub(crate) use check::dependency_order;
pub use claims::{Candidate, Claims, Condition, Inequality, Mark, Recorded};
pub use diagnostic::{Diagnostic, Fix, Severity};
pub use entry::read_number;
pub use model::{Clock, Event, Flow, Input, InputKind, Model, Named, TimeUnit, Timing, Written};
pub use presentation::{Annotation, Overlay, Presentation, Preset, SliderRange};
pub use scope::closest_name;
pub use values::{END, Overrides, START, Values};

use crate::{
    expr::Span,
    limits, message,
    text::{Count, Message},
};

/// Reads and checks a model. On failure the diagnostics are in the order of the text, and at least one is an error.
pub fn parse(source: &str) -> Result<Model, Vec<Diagnostic>> {
    if source.len() > limits::MODEL_BYTES {
        let refusal = message!("limit-model-size", kilobytes = Count(limits::MODEL_BYTES / 1000));
        return Err(vec![Diagnostic::error(Span::default(), refusal)]);
    }
    let mut diagnostics = diagnostic::Diagnostics::default();
    let lines = lines::split(source, token::tokenize(source));
    let headed: Vec<_> = lines.iter().filter_map(|line| diagnostics.keep(head::read(source, line))).collect();
    let scope = scope::Scope::declare(source, &headed, &mut diagnostics);
    let statements: Vec<_> =
        headed.iter().filter_map(|line| parse_statement::parse(source, line, &scope, &mut diagnostics)).collect();
    let model = check::build(source, &statements, &scope, &mut diagnostics);
    if !diagnostics.has_errors() {
        suspicions::warn(&statements, &scope, &mut diagnostics);
    }
    diagnostics.conclude(model)
}

/// As [`parse`], for places that have room for one message.
pub fn parse_or_first_error(source: &str) -> Result<Model, Message> {
    parse(source).map_err(|diagnostics| match diagnostics.into_iter().find(|found| found.severity == Severity::Error) {
        Some(error) => message!("model-has-error", place = error.place(source), error = error.message),
        None => message!("model-empty"),
    })
}
