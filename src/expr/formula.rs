//! An expression as a person writes it. Sums and products are flat lists, so the tree is only as deep as its brackets.

use serde::{Deserialize, Serialize};

/// A range of bytes in a model's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn of(self, source: &str) -> &str {
        source.get(self.start..self.end).unwrap_or_default()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Formula {
    pub shape: Shape,
    pub span: Span,
}

/// Formulas are equal when they say the same, wherever they were written.
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Number(f64),
    Name(String),
    /// The value at the start of the run, `S(0)`.
    Initial(String),
    /// A sum of one negative term is a negation.
    Sum(Vec<(Sign, Formula)>),
    Product(Vec<(Factor, Formula)>),
    Power(Box<Formula>, Box<Formula>),
    Call(String, Vec<Formula>),
    Compare(Comparison, Box<Formula>, Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Not(Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Factor {
    Times,
    Over,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// How tightly a formula holds together, which decides where brackets are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Power,
    Atom,
}

impl From<Shape> for Formula {
    fn from(shape: Shape) -> Self {
        Self { shape, span: Span::default() }
    }
}

impl Sign {
    pub fn flipped(self) -> Self {
        if self == Self::Plus { Self::Minus } else { Self::Plus }
    }
}

impl Formula {
    pub fn name(name: &str) -> Self {
        Shape::Name(name.to_owned()).into()
    }

    /// A sum of `terms`, with sums that are added laid flat in it.
    pub fn sum(terms: impl IntoIterator<Item = (Sign, Self)>) -> Self {
        let mut flat = Vec::new();
        for (sign, term) in terms {
            match term.shape {
                Shape::Sum(inner) if sign == Sign::Plus => flat.extend(inner),
                _ => flat.push((sign, term)),
            }
        }
        match flat.as_slice() {
            [] => Shape::Number(0.0).into(),
            [(Sign::Plus, only)] => only.clone(),
            _ => Shape::Sum(flat).into(),
        }
    }

    pub fn parts(&self) -> Vec<&Self> {
        match &self.shape {
            Shape::Number(_) | Shape::Name(_) | Shape::Initial(_) => Vec::new(),
            Shape::Sum(terms) => terms.iter().map(|(_, term)| term).collect(),
            Shape::Product(factors) => factors.iter().map(|(_, factor)| factor).collect(),
            Shape::Power(a, b) | Shape::Compare(_, a, b) => vec![a, b],
            Shape::Call(_, parts) | Shape::And(parts) | Shape::Or(parts) => parts.iter().collect(),
            Shape::Not(inner) => vec![inner],
        }
    }

    pub(crate) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.shape {
            Shape::Number(_) | Shape::Name(_) | Shape::Initial(_) => Vec::new(),
            Shape::Sum(terms) => terms.iter_mut().map(|(_, term)| term).collect(),
            Shape::Product(factors) => factors.iter_mut().map(|(_, factor)| factor).collect(),
            Shape::Power(a, b) | Shape::Compare(_, a, b) => vec![a, b],
            Shape::Call(_, parts) | Shape::And(parts) | Shape::Or(parts) => parts.iter_mut().collect(),
            Shape::Not(inner) => vec![inner],
        }
    }

    /// Each use of a name, whether as a value or as a function.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        let mut pending = vec![self];
        while let Some(formula) = pending.pop() {
            if let Shape::Name(name) | Shape::Initial(name) | Shape::Call(name, _) = &formula.shape {
                names.push(name.as_str());
            }
            pending.extend(formula.parts());
        }
        names
    }

    pub(super) fn binding(&self) -> Binding {
        match &self.shape {
            Shape::Number(value) if *value < 0.0 => Binding::Sum,
            Shape::Number(_) | Shape::Name(_) | Shape::Initial(_) | Shape::Call(..) => Binding::Atom,
            Shape::Sum(_) => Binding::Sum,
            Shape::Product(_) => Binding::Product,
            Shape::Power(..) => Binding::Power,
            Shape::Compare(..) => Binding::Compare,
            Shape::And(_) => Binding::And,
            Shape::Or(_) => Binding::Or,
            Shape::Not(_) => Binding::Not,
        }
    }
}
