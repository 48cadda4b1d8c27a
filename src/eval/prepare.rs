//! Rewrites that make expressions more accurate or quicker to evaluate, and that no reader would want to see.

use std::collections::HashMap;

use crate::expr::{Arena, Binary, Expr, Node, Unary};

pub(super) fn for_evaluation(arena: &mut Arena, roots: &[Expr]) -> Vec<Expr> {
    let mut users: HashMap<Expr, usize> = HashMap::new();
    for expr in arena.reachable(roots) {
        arena.node(expr).operands().for_each(|operand| *users.entry(operand).or_default() += 1);
    }
    arena.rewrite(roots, &mut |arena, _, rebuilt| match arena.node(rebuilt) {
        Node::Binary(Binary::Multiply, amplitude, wave) if users.get(&wave) == Some(&1) => {
            still_at_zero_amplitude(arena, amplitude, wave).unwrap_or(rebuilt)
        }
        _ => without_cancellation(arena, rebuilt),
    })
}

/// A sine or cosine costs as much as the rest of a small model, except at an angle of zero. So the angle is held there
/// while the seasons are switched off.
fn still_at_zero_amplitude(arena: &mut Arena, amplitude: Expr, wave: Expr) -> Option<Expr> {
    let Node::Unary(function @ (Unary::Sin | Unary::Cos), angle) = arena.node(wave) else { return None };
    if arena.uses(amplitude).varies() || !arena.uses(angle).only_time() {
        return None;
    }
    let is_off = arena.binary(Binary::Equal, amplitude, Expr::ZERO);
    let is_on = arena.unary(Unary::Not, is_off);
    let angle = arena.multiply(is_on, angle);
    let wave = arena.unary(function, angle);
    Some(arena.multiply(amplitude, wave))
}

/// `ln(1 + k*I)` and `1 - exp(-k*I)` are exactly zero in floating point once `I` is tiny, which would end an
/// epidemic in its trough. These forms keep their digits.
fn without_cancellation(arena: &mut Arena, expr: Expr) -> Expr {
    let minus_one = |arena: &mut Arena, value: Expr| match arena.node(value) {
        Node::Unary(Unary::Exp, exponent) => Some(arena.unary(Unary::ExpMinusOne, exponent)),
        Node::Binary(Binary::Power, base, exponent) if arena.uses(exponent).states => {
            Some(arena.binary(Binary::PowerMinusOne, base, exponent))
        }
        _ => None,
    };
    match arena.node(expr) {
        Node::Unary(Unary::Ln, inner) => match arena.node(inner) {
            Node::Binary(Binary::Add, Expr::ONE, small) | Node::Binary(Binary::Add, small, Expr::ONE) => {
                arena.unary(Unary::LnOnePlus, small)
            }
            Node::Binary(Binary::Subtract, Expr::ONE, small) => {
                let negative = arena.negate(small);
                arena.unary(Unary::LnOnePlus, negative)
            }
            _ => expr,
        },
        Node::Binary(Binary::Subtract, value, Expr::ONE) => minus_one(arena, value).unwrap_or(expr),
        Node::Binary(Binary::Subtract, Expr::ONE, value) => minus_one(arena, value).map_or(expr, |e| arena.negate(e)),
        _ => expr,
    }
}
