//! The functions that every model has, in terms of the arena's few primitives.

use std::f64::consts::{LN_2, LN_10};

use crate::expr::{Arena, Binary, Expr, Unary};

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arity {
    Exactly(usize),
    TwoOrMore,
}

const COMPOSITE: [(&str, Arity); 14] = [
    ("log", Arity::Exactly(1)),
    ("log10", Arity::Exactly(1)),
    ("log2", Arity::Exactly(1)),
    ("sen", Arity::Exactly(1)),
    ("arctan", Arity::Exactly(1)),
    ("ceil", Arity::Exactly(1)),
    ("round", Arity::Exactly(1)),
    ("sign", Arity::Exactly(1)),
    ("step", Arity::Exactly(1)),
    ("mod", Arity::Exactly(2)),
    ("pow", Arity::Exactly(2)),
    ("if", Arity::Exactly(3)),
    ("min", Arity::TwoOrMore),
    ("max", Arity::TwoOrMore),
];

fn all() -> impl Iterator<Item = (&'static str, Arity)> {
    Unary::NAMED.into_iter().map(|(name, _)| (name, Arity::Exactly(1))).chain(COMPOSITE)
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    all().map(|(name, _)| name)
}

pub(super) fn arity(function: &str) -> Option<Arity> {
    all().find(|(name, _)| *name == function).map(|(_, arity)| arity)
}

/// `None` if there is no such function for this many arguments.
pub(super) fn call(arena: &mut Arena, function: &str, arguments: &[Expr]) -> Option<Expr> {
    Some(match (function, arguments) {
        ("log", &[x]) => arena.unary(Unary::Ln, x),
        ("sen", &[x]) => arena.unary(Unary::Sin, x),
        ("arctan", &[x]) => arena.unary(Unary::Atan, x),
        ("log10" | "log2", &[x]) => {
            let (logarithm, base) = (arena.unary(Unary::Ln, x), if function == "log2" { LN_2 } else { LN_10 });
            let base = arena.number(base);
            arena.divide(logarithm, base)
        }
        ("ceil", &[x]) => {
            let mirrored = arena.negate(x);
            let floor = arena.unary(Unary::Floor, mirrored);
            arena.negate(floor)
        }
        ("round", &[x]) => {
            let half = arena.number(0.5);
            let shifted = arena.add(x, half);
            arena.unary(Unary::Floor, shifted)
        }
        ("sign", &[x]) => {
            let positive = arena.binary(Binary::Less, Expr::ZERO, x);
            let negative = arena.binary(Binary::Less, x, Expr::ZERO);
            arena.subtract(positive, negative)
        }
        ("step", &[x]) => {
            let negative = arena.binary(Binary::Less, x, Expr::ZERO);
            arena.unary(Unary::Not, negative)
        }
        ("mod", &[x, modulus]) => {
            let quotient = arena.divide(x, modulus);
            let turns = arena.unary(Unary::Floor, quotient);
            let whole = arena.multiply(modulus, turns);
            arena.subtract(x, whole)
        }
        ("pow", &[base, exponent]) => arena.binary(Binary::Power, base, exponent),
        ("if", &[condition, yes, no]) => arena.choose(condition, yes, no),
        ("min" | "max", &[first, ref rest @ ..]) => {
            let operator = if function == "min" { Binary::Min } else { Binary::Max };
            rest.iter().fold(first, |best, &next| arena.binary(operator, best, next))
        }
        (_, &[x]) => arena.unary(Unary::NAMED.iter().find(|(name, _)| *name == function)?.1, x),
        _ => return None,
    })
}
