//! Eigenvectors and invariant subspaces, and for a linear system its solution.

use num_complex::Complex64;

use super::equilibria::to_figures;
use crate::{
    analysis::stability::{Linearisation, Stability, linear::Mode},
    expr::Formula,
    message,
    report::{Block, Cell, Math, Section, Writer},
};

/// Past this many states exp(At) is not written out.
const LARGEST_EXPONENTIAL: usize = 6;

fn columns(vectors: impl IntoIterator<Item = Vec<Complex64>>) -> Cell {
    let column =
        |vector: Vec<Complex64>| Math::Matrix(vector.into_iter().map(|entry| vec![Math::Number(entry, 6)]).collect());
    Cell::Math(Math::Row(vectors.into_iter().map(column).collect()))
}

impl Writer<'_> {
    pub(super) fn eigenvectors(&self, known: &Linearisation, modes: &[Mode]) -> Vec<Block> {
        let is_defective = modes.iter().any(|mode| mode.eigenvectors.len() < mode.generalised.len());
        let row = |mode: &Mode| {
            let mut row = vec![
                Cell::Math(Math::Number(mode.eigenvalue.value, 6)),
                Cell::Number(mode.generalised.len().to_string()),
            ];
            row.push(columns(mode.eigenvectors.clone()));
            row.extend(is_defective.then(|| columns(mode.generalised.clone())));
            row
        };
        let mut head = vec![
            self.cell(message!("eigenvalue-value")),
            self.figures_heading(message!("eigenvectors-repeats")),
            self.cell(message!("eigenvectors-own")),
        ];
        head.extend(is_defective.then(|| self.cell(message!("eigenvectors-generalised"))));
        let subspaces = [
            (Stability::Stable, message!("subspace-stable")),
            (Stability::Unstable, message!("subspace-unstable")),
            (Stability::Undecided, message!("subspace-centre")),
        ];
        let subspace = |(kind, name)| {
            let basis = known.subspace(modes, kind);
            let dimension = Cell::Number(basis.len().to_string());
            let span = if basis.is_empty() {
                Cell::Text("{0}".to_owned())
            } else {
                columns(basis.into_iter().map(|vector| vector.into_iter().map(Complex64::from).collect()))
            };
            vec![self.cell(name), dimension, span]
        };
        let subspace_head = vec![
            self.cell(message!("subspace-title")),
            self.figures_heading(message!("subspace-dimension")),
            self.cell(message!("subspace-basis")),
        ];
        let mut blocks = vec![self.hint(message!("eigenvectors-hint", order = self.symbols(&self.case.independent())))];
        blocks.extend(is_defective.then(|| self.text(message!("eigenvectors-defective"))));
        blocks.push(Block::Columns(vec![
            vec![Block::Table(head, modes.iter().map(row).collect())],
            vec![Block::Table(subspace_head, subspaces.into_iter().map(subspace).collect())],
        ]));
        blocks
    }

    pub(super) fn linear_system(&self) -> Option<Section> {
        let known = self.case.as_linear_system()?;
        let mut blocks = Vec::new();
        match known.modes() {
            Some(modes) => {
                blocks.push(Block::Equations(vec![vec![Math::name("A"), Math::matrix(&known.reduced, 6)]]));
                blocks.extend(self.eigenvectors(&known, &modes));
                blocks.extend((!known.is_discrete).then(|| self.exponential(&known, &modes)).into_iter().flatten());
            }
            None => blocks.push(self.note(message!("eigenvectors-none"))),
        }
        Some(self.section("linear", message!("linear-title"), blocks))
    }

    fn exponential(&self, known: &Linearisation, modes: &[Mode]) -> Vec<Block> {
        let count = known.reduced.nrows();
        let Some(terms) = known.exponential(modes).filter(|_| count <= LARGEST_EXPONENTIAL) else {
            return vec![self.note(message!("exponential-none"))];
        };
        let entry = |place| {
            Math::Formula(Formula::sum(
                terms.iter().filter_map(|term| term.formula(place, &|value| to_figures(value, 6))),
            ))
        };
        let matrix =
            Math::Matrix((0..count).map(|row| (0..count).map(|column| entry((row, column))).collect()).collect());
        let name = Math::name("e").raised(Math::Row(vec![Math::name("A"), Math::name("t")]));
        vec![Block::Equations(vec![vec![name, matrix]]), self.hint(message!("exponential-hint"))]
    }
}
