//! Interval arithmetic, which shows that a condition cannot change over a stretch of time. It encloses what floating
//! point evaluation gives, so it needs no outward rounding.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Scalar;
use crate::expr::{Binary, Unary};

/// Both ends are NaN where the expression is undefined throughout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

const ANYTHING: Interval = Interval { low: f64::NEG_INFINITY, high: f64::INFINITY };
const EITHER: Interval = Interval { low: 0.0, high: 1.0 };

impl Interval {
    /// Whether the interval holds `value` and nothing else.
    pub fn is_only(self, value: f64) -> bool {
        (self.low == value && self.high == value) || (self.low.is_nan() && value.is_nan())
    }

    fn hull<const N: usize>(values: [f64; N]) -> Self {
        match values.iter().filter(|value| value.is_nan()).count() {
            0 => Self {
                low: values.into_iter().fold(f64::INFINITY, f64::min),
                high: values.into_iter().fold(f64::NEG_INFINITY, f64::max),
            },
            undefined if undefined == N => Self::exact(f64::NAN),
            _ => ANYTHING,
        }
    }

    fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Whether it holds `offset` plus some whole number of periods.
    fn meets(self, offset: f64, period: f64) -> bool {
        ((self.low - offset) / period).ceil() * period + offset <= self.high
    }

    fn as_truth(self) -> Option<bool> {
        if self.is_only(0.0) { Some(false) } else { (self.low > 0.0 || self.high < 0.0).then_some(true) }
    }

    fn from_truth(truth: Option<bool>) -> Self {
        truth.map_or(EITHER, |holds| Self::exact(f64::from(u8::from(holds))))
    }
}

impl Scalar for Interval {
    fn exact(value: f64) -> Self {
        Self { low: value, high: value }
    }

    fn unary(operator: Unary, a: Self) -> Self {
        let (first, last) = (operator.apply(a.low), operator.apply(a.high));
        let ends = Self::hull([first, last]);
        match operator {
            _ if a.low.is_nan() => a,
            Unary::Not => Self::from_truth(a.as_truth().map(|holds| !holds)),
            Unary::Abs | Unary::Cosh | Unary::Asin | Unary::Acos if a.contains(0.0) => {
                Self::hull([first, last, operator.apply(0.0)])
            }
            Unary::Sin | Unary::Cos => {
                let crest = if operator == Unary::Sin { FRAC_PI_2 } else { 0.0 };
                let low = if a.meets(crest + PI, TAU) { -1.0 } else { ends.low };
                Self { low, high: if a.meets(crest, TAU) { 1.0 } else { ends.high } }
            }
            Unary::Tan if a.meets(FRAC_PI_2, PI) => ANYTHING,
            _ => ends,
        }
    }

    fn binary(operator: Binary, a: Self, b: Self) -> Self {
        let at = |a: f64, b: f64| operator.apply(a, b);
        let corners = || Self::hull([at(a.low, b.low), at(a.low, b.high), at(a.high, b.low), at(a.high, b.high)]);
        match operator {
            _ if a.is_only(a.low) && b.is_only(b.low) => Self::exact(at(a.low, b.low)),
            Binary::And | Binary::Or => {
                let decisive = operator == Binary::Or;
                Self::from_truth(match (a.as_truth(), b.as_truth()) {
                    (left, right) if left == Some(decisive) || right == Some(decisive) => Some(decisive),
                    (left, right) => left.and(right),
                })
            }
            _ if a.low.is_nan() || b.low.is_nan() => corners(),
            Binary::Equal if a.high < b.low || b.high < a.low => Self::exact(0.0),
            Binary::Equal => EITHER,
            Binary::Divide if b.contains(0.0) => ANYTHING,
            Binary::Power | Binary::PowerMinusOne if a.low < 0.0 && !b.is_only(b.low) => ANYTHING,
            Binary::Power | Binary::PowerMinusOne if a.contains(0.0) && b.low < 0.0 => ANYTHING,
            Binary::Power | Binary::PowerMinusOne if a.contains(0.0) => {
                Self::hull([corners().low, corners().high, at(0.0, b.high)])
            }
            _ => corners(),
        }
    }

    fn select(condition: Self, yes: Self, no: Self) -> Self {
        match condition.as_truth() {
            _ if condition.low.is_nan() => condition,
            Some(true) => yes,
            Some(false) => no,
            None => Self::hull([yes.low, yes.high, no.low, no.high]),
        }
    }
}
