//! The functions that every model has, in terms of the arena's few primitives.

use std::f64::consts::{LN_2, LN_10};

use crate::expr::{Arena, Binary, Expr, Node, Unary};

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

/// The name here of a function or constant of Mathematica, Maple or LaTeX.
pub(super) fn foreign(name: &str) -> Option<&'static str> {
    const RENAMED: [(&str, &str); 12] = [
        ("Pi", "pi"),
        ("E", "e"),
        ("Power", "pow"),
        ("Ceiling", "ceil"),
        ("UnitStep", "step"),
        ("Heaviside", "step"),
        ("HeavisideTheta", "step"),
        ("piecewise", "if"),
        ("ArcSin", "asin"),
        ("arcsin", "asin"),
        ("ArcCos", "acos"),
        ("arccos", "acos"),
    ];
    // Mathematica's `Round` takes halves to the even side.
    let is_capitalised = name.starts_with(char::is_uppercase) && name != "Round";
    let renamed = RENAMED.iter().find(|(foreign, _)| *foreign == name).map(|(_, own)| *own);
    renamed.or_else(|| names().find(|own| is_capitalised && own.eq_ignore_ascii_case(name)))
}

pub(super) fn arity(function: &str) -> Option<Arity> {
    all().find(|(name, _)| *name == function).map(|(_, arity)| arity)
}

/// Such a quotient can miss a whole number in its last bit, which would make `floor(log10(N))` 2 for a thousand.
fn is_logarithm_in_a_base(arena: &Arena, x: Expr) -> bool {
    let Node::Binary(Binary::Divide, top, bottom) = arena.node(x) else { return false };
    matches!(arena.node(top), Node::Unary(Unary::Ln, _)) && arena.as_number(bottom).is_some()
}

fn floor(arena: &mut Arena, mut x: Expr, forgives_last_bits: bool) -> Expr {
    if forgives_last_bits {
        let (size, share) = (arena.unary(Unary::Abs, x), arena.number(2.0 * f64::EPSILON));
        let slack = arena.multiply(share, size);
        x = arena.add(x, slack);
    }
    arena.unary(Unary::Floor, x)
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
            match arena.as_number(x) {
                Some(x) => arena.number(if function == "log2" { x.log2() } else { x.log10() }),
                None => arena.divide(logarithm, base),
            }
        }
        ("floor", &[x]) => floor(arena, x, is_logarithm_in_a_base(arena, x)),
        ("ceil", &[x]) => {
            let mirrored = arena.negate(x);
            let floor = floor(arena, mirrored, is_logarithm_in_a_base(arena, x));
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
