//! What the linearisation at an equilibrium says of its stability. An eigenvalue that is within its error of the
//! imaginary axis, or for a map of the unit circle, decides nothing.

pub mod hurwitz;
pub mod linear;

use std::f64::consts::TAU;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::{
    analyst::{Case, Total},
    equilibria::Rest,
    spectrum::{Eigenvalue, blocks, bounded_eigenvalues, part, sort_by_growth},
};
use crate::{algebra::is_negligible, sort::Sorted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stability {
    Stable,
    Unstable,
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Portrayal {
    Node,
    Focus,
    Saddle,
    SaddleFocus,
    /// Of the linearised equations; the model itself may spiral in or out.
    Centre,
    NonHyperbolic,
}

#[derive(Clone, Debug)]
pub struct Linearisation {
    /// In the kept states.
    pub jacobian: DMatrix<f64>,
    /// In the independent states, with the totals held.
    pub reduced: DMatrix<f64>,
    /// The eigenvalues of each irreducible block of `reduced`, the smallest block first.
    pub blocks: Vec<Vec<Eigenvalue>>,
    /// All of them, the fastest to grow first.
    pub eigenvalues: Vec<Eigenvalue>,
    pub stability: Stability,
    pub portrayal: Portrayal,
    pub is_discrete: bool,
}

impl Stability {
    pub fn name(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Unstable => "unstable",
            Self::Undecided => "undecided",
        }
    }
}

impl Eigenvalue {
    /// The rate at which its mode grows; exactly zero if it could be.
    pub fn growth(&self, is_discrete: bool) -> f64 {
        match self.value.norm() {
            _ if !is_discrete => self.value.re,
            modulus if (modulus - 1.0).abs() <= self.error => 0.0,
            modulus => modulus.ln(),
        }
    }

    pub fn stability(&self, is_discrete: bool) -> Stability {
        match self.growth(is_discrete) {
            0.0 => Stability::Undecided,
            ..0.0 => Stability::Stable,
            _ => Stability::Unstable,
        }
    }

    /// The time that its mode takes to go round, if it does.
    pub fn period(&self, is_discrete: bool) -> Option<f64> {
        let turn = if is_discrete { self.value.arg() } else { self.value.im };
        (turn != 0.0).then(|| TAU / turn.abs())
    }
}

impl Linearisation {
    fn new(jacobian: DMatrix<f64>, reduced: DMatrix<f64>, errors: &DMatrix<f64>, is_discrete: bool) -> Option<Self> {
        let mut indices = blocks(reduced.nrows(), &|row, column| reduced[(row, column)] != 0.0);
        indices.order_by_key(Vec::len);
        let solve = |block: &Vec<usize>| bounded_eigenvalues(&part(&reduced, block), &part(errors, block));
        let blocks: Vec<Vec<Eigenvalue>> = indices.iter().map(solve).collect::<Option<_>>()?;
        let mut eigenvalues = blocks.concat();
        sort_by_growth(&mut eigenvalues, is_discrete);
        let of = |wanted: Stability| {
            eigenvalues.iter().filter(move |eigenvalue| eigenvalue.stability(is_discrete) == wanted)
        };
        let [decaying, growing, neutral] =
            [Stability::Stable, Stability::Unstable, Stability::Undecided].map(|kind| of(kind).count());
        let turns = |eigenvalue: &Eigenvalue| eigenvalue.value.im != 0.0;
        let portrayal = match eigenvalues.iter().any(turns) {
            _ if neutral > 0 && growing == 0 && of(Stability::Undecided).all(turns) => Portrayal::Centre,
            _ if neutral > 0 || eigenvalues.is_empty() => Portrayal::NonHyperbolic,
            false if decaying > 0 && growing > 0 => Portrayal::Saddle,
            true if decaying > 0 && growing > 0 => Portrayal::SaddleFocus,
            false => Portrayal::Node,
            true => Portrayal::Focus,
        };
        let stability = eigenvalues.first().map_or(Stability::Undecided, |_| match (growing, neutral) {
            (0, 0) => Stability::Stable,
            (0, _) => Stability::Undecided,
            _ => Stability::Unstable,
        });
        Some(Self { jacobian, reduced, blocks, eigenvalues, stability, portrayal, is_discrete })
    }
}

impl Case<'_> {
    pub(super) fn linearise(&self, rest: &Rest) -> Option<Linearisation> {
        let slopes = &self.analyst.slopes;
        let entries = self.smooth_slopes(slopes, &self.constants, &rest.state, &rest.errors)?;
        let mut whole =
            slopes.arranged(entries.iter().map(|&entry| if is_negligible(entry) { 0.0 } else { entry.value }));
        let errors = slopes.arranged(entries.iter().map(|entry| entry.error));
        if self.is_discrete() {
            whole += DMatrix::identity(whole.nrows(), whole.ncols());
        }
        let errors = self.with_totals_held(&errors, f64::abs);
        let reduced = self
            .with_totals_held(&whole, |weight| -weight)
            .zip_map(&errors, |entry, error| if entry.abs() <= error { 0.0 } else { entry });
        Linearisation::new(part(&whole, &self.kept), reduced, &errors, self.is_discrete())
    }

    /// The matrix in the independent states: moving one moves each pivot by `response` of its weight.
    pub(super) fn with_totals_held(&self, matrix: &DMatrix<f64>, response: fn(f64) -> f64) -> DMatrix<f64> {
        let states = self.independent();
        DMatrix::from_fn(states.len(), states.len(), |row, column| {
            let through = |Total { pivot, weights, .. }: &Total| {
                matrix[(states[row], *pivot)] * response(weights[states[column]])
            };
            matrix[(states[row], states[column])] + self.totals.iter().map(through).sum::<f64>()
        })
    }
}
