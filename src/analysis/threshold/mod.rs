//! R0 by the next-generation method of van den Driessche and Watmough (2002), and for maps of Allen and van den
//! Driessche (2008): the spectral radius of F V^-1 at the disease-free state, where F holds the slopes of the new
//! infections and V those of everything else.

mod critical;
mod effective;
mod formula;
mod herd;
mod seasonal;

pub(super) use critical::trials_from_zero;
pub use critical::{Critical, Nearby};
pub use formula::{R0Formula, ThresholdFormulas};
pub use herd::HerdImmunity;
use nalgebra::DMatrix;
pub use seasonal::SeasonalThreshold;

use super::{
    analyst::{Case, Pace},
    equilibria::Rest,
    infection::Role,
    simulation::Simulator,
    slopes::Slopes,
    spectrum::{blocks, eigenvalues, part, reach, spectral_radius},
};
use crate::{
    algebra::is_negligible,
    eval::Constants,
    expr::{Arena, Expr, Symbol},
    lang::Clock,
};

/// The equations of the infected, parted into new infections and the rest.
pub(super) struct NextGeneration {
    /// The new infections of each infected compartment, and then for each its other losses less its other gains.
    pub rows: Vec<Expr>,
    /// F above V.
    slopes: Slopes,
    /// The same rows per infected head, away from the disease-free state.
    per_head: Slopes,
}

/// Why there is no R0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    NoInfection,
    NoNewInfections,
    /// There is forcing, with no period that could be found.
    Recurring,
    /// Under seasons, the healthy population was not seen to settle into a cycle of its own.
    NoDiseaseFreeCycle,
    NotSmooth,
    /// This compartment never empties, so one case has no end of offspring.
    NoWayOut(usize),
    /// F has a negative entry, or V a positive one off its diagonal.
    WrongSigns,
}

/// The state at which R0 is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// A disease-free equilibrium, and how many others would do as well.
    Equilibrium { is_attracting: bool, rivals: usize },
    /// The initial state without its infected, since the disease-free states form a continuum.
    Continuum { is_at_rest: bool },
    /// The same, since there is no disease-free equilibrium.
    Start,
}

#[derive(Clone, Debug)]
pub struct Matrices {
    /// The rows and columns, by their places among the infected.
    pub places: Vec<usize>,
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
    /// F V^-1.
    pub k: DMatrix<f64>,
    pub radius: f64,
}

#[derive(Clone, Debug)]
pub struct Generation {
    pub state: Vec<f64>,
    pub basis: Basis,
    pub matrices: Matrices,
}

impl NextGeneration {
    pub fn new(simulator: &Simulator, arena: &mut Arena) -> Self {
        let Simulator { model, infection, .. } = simulator;
        let mut sum = |state: usize, is_new: bool| {
            let terms = infection
                .terms
                .iter()
                .filter(|term| term.state == state && (term.role == Role::NewInfection) == is_new);
            let sum = arena.sum(terms.map(|term| term.expr));
            let held = if model.clock == Clock::Discrete { arena.symbol(Symbol::State(state)) } else { Expr::ZERO };
            if is_new { sum } else { arena.subtract(held, sum) }
        };
        let rows = [true, false]
            .map(|is_new| infection.infected.iter().map(|&state| sum(state, is_new)).collect::<Vec<_>>())
            .concat();
        let per_head = effective::per_head(arena, &rows, &infection.infected);
        Self {
            slopes: Slopes::new(arena, &rows, &infection.infected, model.states.len()),
            per_head: Slopes::of_columns(arena, rows.len(), &per_head, model.states.len()),
            rows,
        }
    }
}

/// F V^-1, or the place of a compartment with no way out. Elimination keeps V's signs, and V is an M-matrix exactly if
/// every pivot is positive.
fn offspring(f: &DMatrix<f64>, v: &DMatrix<f64>) -> Result<DMatrix<f64>, usize> {
    let (mut k, mut rest, count) = (f.clone(), v.clone(), v.nrows());
    for place in 0..count {
        let pivot = rest[(place, place)];
        if pivot.is_nan() || pivot <= 1e-13 * v[(place, place)].abs() {
            return Err(place);
        }
        k.column_mut(place).unscale_mut(pivot);
        rest.column_mut(place).unscale_mut(pivot);
        for column in (0..count).filter(|&column| column != place) {
            let multiple = rest[(place, column)];
            for row in 0..if multiple == 0.0 { 0 } else { count } {
                k[(row, column)] -= multiple * k[(row, place)];
                rest[(row, column)] -= multiple * rest[(row, place)];
            }
        }
    }
    Ok(k)
}

impl Matrices {
    /// From F above V. `infected` names the places.
    fn new(stacked: &DMatrix<f64>, infected: &[usize]) -> Result<Self, Obstacle> {
        let count = infected.len();
        let (f, v) = (stacked.rows(0, count).into_owned(), stacked.rows(count, count).into_owned());
        if f.min() < 0.0 || (0..count).any(|row| (0..count).any(|column| row != column && v[(row, column)] > 0.0)) {
            return Err(Obstacle::WrongSigns);
        }
        Self::of(f.clone(), v.clone(), (0..count).collect(), infected).or_else(|_| {
            // A dead end, such as isolation for good, does not matter if it infects nobody.
            let leads_to = reach(count, &|from, to| v[(to, from)] != 0.0);
            let matters = |&from: &usize| (0..count).any(|to| leads_to[from][to] && f.column(to).max() > 0.0);
            let places: Vec<usize> = (0..count).filter(matters).collect();
            Self::of(part(&f, &places), part(&v, &places), places, infected)
        })
    }

    fn of(f: DMatrix<f64>, v: DMatrix<f64>, places: Vec<usize>, infected: &[usize]) -> Result<Self, Obstacle> {
        let k = offspring(&f, &v).map_err(|place| Obstacle::NoWayOut(infected[places[place]]))?;
        let mut matrices = Self { places, f, v, k, radius: 0.0 };
        matrices.radius = spectral_radius(&part(&matrices.k, &matrices.entries())).ok_or(Obstacle::NotSmooth)?;
        Ok(matrices)
    }

    /// The rows that receive new infections. The others are zero, and add only zero eigenvalues.
    pub fn entries(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&row| self.k.row(row).iter().any(|entry| *entry != 0.0)).collect()
    }

    /// The spectral radii of the irreducible blocks, added up. R0 is the largest, and hides a change in the others.
    pub(super) fn sum_of_radii(&self) -> f64 {
        let k = part(&self.k, &self.entries());
        match &blocks(k.nrows(), &|row, column| k[(row, column)] != 0.0)[..] {
            [_] => self.radius,
            several => several.iter().filter_map(|block| spectral_radius(&part(&k, block))).sum(),
        }
    }

    /// Whether infection goes back and forth between two sides, as between host and vector.
    pub fn alternates(&self) -> bool {
        let k = part(&self.k, &self.entries());
        let square = &k * &k;
        let in_even_steps = reach(k.nrows(), &|from, to| square[(to, from)] != 0.0);
        self.radius > 0.0
            && (0..k.nrows()).all(|from| (0..k.nrows()).all(|to| k[(from, to)] == 0.0 || !in_even_steps[from][to]))
    }
}

impl Case<'_> {
    /// Whether no infected were named or recognised, though some could be: a group that only its own kind can fill, in a
    /// way that is not linear, as in a network of prevalences or a population that breeds.
    pub fn infection_is_open(&self) -> bool {
        let is_empty_at_rest = || {
            self.changes_at(&vec![0.0; self.model.states.len()]).iter().any(|change| *change == 0.0 || change.is_nan())
        };
        self.model.infected.is_none()
            && self.infected().is_empty()
            && !self.is_linear()
            && !self.signed().contains(&true)
            && is_empty_at_rest()
    }

    /// The infected compartments that infect nobody and feed one that they were fed by, as the recovered do by relapse.
    pub fn relapsing(&self) -> Vec<usize> {
        let Ok(Generation { matrices: Matrices { places, f, v, .. }, .. }) = self.generation() else {
            return Vec::new();
        };
        let on_cycles = blocks(places.len(), &|from, to| v[(to, from)] != 0.0)
            .into_iter()
            .filter(|block| block.len() > 1)
            .flatten();
        on_cycles
            .filter(|&at| f.column(at).max() == 0.0 && f.row(at).max() == 0.0)
            .map(|at| self.infected()[places[at]])
            .collect()
    }

    /// Whether R0 is taken at the initial state although the healthy population has a course of its own, as where a
    /// closed host meets a vector with births and deaths.
    pub fn r0_ignores_demography(&self) -> bool {
        let Ok(Generation { state, basis: Basis::Continuum { .. }, .. }) = self.generation() else { return false };
        let slopes = self.analyst.slopes.at(&self.constants, self.values.start(), state);
        self.kept
            .iter()
            .any(|index| !self.infected().contains(index) && state[*index] > 0.0 && slopes[(*index, *index)] != 0.0)
    }

    /// R0, where the model has one without qualification. Under seasons it is the seasonal one, and in a population
    /// that grows or shrinks without end it is that of the shares.
    pub fn r0(&self) -> Option<f64> {
        if self.pace == Pace::Recurring {
            return Some(self.seasonal_threshold().as_ref().ok()?.r0);
        }
        let generation = self.generation().as_ref().ok()?;
        match generation.basis {
            Basis::Start => self.in_shares()?.r0(),
            _ => (self.pace == Pace::Steady).then_some(generation.matrices.radius),
        }
    }

    /// For equations that change with time, that of their form at the start.
    pub fn generation(&self) -> &Result<Generation, Obstacle> {
        self.known.generation.get_or_init(|| {
            if self.infected().is_empty() {
                return Err(Obstacle::NoInfection);
            }
            if self.analyst.simulator.infection.terms.iter().all(|term| term.role != Role::NewInfection) {
                return Err(Obstacle::NoNewInfections);
            }
            if self.pace == Pace::Recurring {
                return Err(Obstacle::Recurring);
            }
            let at = |(state, basis): (Vec<f64>, Basis)| {
                Ok(Generation { matrices: self.matrices_at(&self.constants, &state)?, state, basis })
            };
            let found = at(self.disease_free())?;
            if self.is_drained_by_the_healthy(&found.state) {
                return Err(Obstacle::WrongSigns);
            }
            // Imports end only when nobody is left to infect, and that state tells nothing of the outbreak.
            match found.matrices.radius == 0.0 && self.is_imported() {
                true => at((self.without_infected(self.values.initial()), Basis::Start)),
                false => Ok(found),
            }
        })
    }

    pub(super) fn matrices_at(&self, constants: &Constants, state: &[f64]) -> Result<Matrices, Obstacle> {
        let slopes = &self.analyst.next_generation.slopes;
        let entries = self.smooth_slopes(slopes, constants, state, &[]).ok_or(Obstacle::NotSmooth)?;
        let stacked =
            slopes.arranged(entries.into_iter().map(|entry| if is_negligible(entry) { 0.0 } else { entry.value }));
        Matrices::new(&stacked, self.infected())
    }

    /// They leave any state that is a total, too.
    pub(super) fn without_infected(&self, state: &[f64]) -> Vec<f64> {
        let mut healthy = state.to_vec();
        for &infected in self.infected() {
            healthy[infected] = 0.0;
            let totals = self.analyst.total_states.iter().filter(|total| total.members.contains(&infected));
            totals.for_each(|total| healthy[total.state] -= state[infected]);
        }
        healthy
    }

    /// Whether more of the healthy would take the infected below zero, as where these are written as what is left of
    /// the total. F and V then leave out part of how the infected change.
    fn is_drained_by_the_healthy(&self, state: &[f64]) -> bool {
        let slopes = self.analyst.slopes.at(&self.constants, self.values.start(), state);
        let is_drained = |&row: &usize| {
            let noise = 1e-9 * slopes.row(row).amax();
            self.kept.iter().any(|&column| !self.infected().contains(&column) && slopes[(row, column)] < -noise)
        };
        self.infected().iter().any(is_drained)
    }

    /// Whether no infected were named or recognised in equations that are too rich to be sure of that.
    pub(crate) fn infection_may_be_hidden(&self) -> bool {
        self.model.infected.is_none() && self.infected().is_empty() && !self.is_linear()
    }

    /// Whether infection would arrive from outside if there were none at the start.
    pub(crate) fn is_imported(&self) -> bool {
        let changes = self.changes_at(&self.without_infected(self.values.initial()));
        self.infected().iter().any(|&state| changes[state] > 0.0)
    }

    /// Whether the healthy population returns to `state` while there is no infection.
    pub(super) fn attracts_the_healthy(&self, constants: &Constants, state: &[f64]) -> bool {
        let slopes =
            self.with_totals_held(&self.analyst.slopes.at(constants, self.values.start(), state), |weight| -weight);
        let is_healthy = |(_, index): &(usize, usize)| !self.infected().contains(index);
        let healthy: Vec<usize> =
            self.independent().into_iter().enumerate().filter(is_healthy).map(|(place, _)| place).collect();
        let decays = |value: &num_complex::Complex64| {
            if self.is_discrete() { (value + 1.0).norm() < 1.0 } else { value.re < 0.0 }
        };
        eigenvalues(&part(&slopes, &healthy)).is_some_and(|values| values.iter().all(decays))
    }

    fn disease_free(&self) -> (Vec<f64>, Basis) {
        let (rests, start) = (self.rests(self.infected()).0, self.without_infected(self.values.initial()));
        if rests.iter().any(|rest| !rest.free.is_empty()) {
            let changes = self.analyst.field.bounded(&self.constants, self.values.start(), &start, &[]);
            return (
                start,
                Basis::Continuum { is_at_rest: self.kept.iter().all(|&index| is_negligible(changes[index])) },
            );
        }
        let (attracting, others): (Vec<Rest>, Vec<Rest>) =
            rests.into_iter().partition(|rest| self.attracts_the_healthy(&self.constants, &rest.state));
        let is_attracting = !attracting.is_empty();
        let candidates = if is_attracting { attracting } else { others };
        let rivals = candidates.len().saturating_sub(1);
        let rank = |rest: &Rest| {
            let emptiness =
                rest.state.iter().zip(&start).filter(|&(&there, &here)| (there == 0.0) != (here == 0.0)).count();
            (emptiness, rest.state.iter().zip(&start).map(|(there, here)| (there - here).abs()).sum::<f64>())
        };
        match candidates.into_iter().min_by(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1))) {
            Some(rest) => (rest.state, Basis::Equilibrium { is_attracting, rivals }),
            None => (start, Basis::Start),
        }
    }
}
