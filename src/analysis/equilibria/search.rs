//! Looks for equilibria by Newton's method from many starts, for equations that elimination cannot finish.
//!
//! Only some sets of compartments can be occupied while the rest stay empty. Each such face is searched apart, in the
//! logarithms of its states, so that all scales are alike and the search cannot slide onto a smaller face.

use rand::RngExt;

use super::{MOST_EQUILIBRIA, Rest};
use crate::analysis::analyst::{Case, seeded};

const MOST_STEPS: usize = 70;
/// Arithmetic for all the starts together.
const BUDGET: f64 = 4e7;

impl Case<'_> {
    /// Adds what it finds to `rests`.
    pub(super) fn search(&self, empty: &[usize], rests: &mut Vec<Rest>) {
        let faces = self.faces(empty);
        let mut guesses = vec![self.values.initial().to_vec()];
        guesses.extend([1.0, 30.0].into_iter().filter_map(|spans| self.state_after(spans, 1e-5, BUDGET / 10.0)));
        let step_cost = 3 * self.kept.len().pow(3) + 20 * self.analyst.slopes.function.cost + 1500;
        let starts = (BUDGET / (15 * step_cost * faces.len().max(1)) as f64).clamp(4.0, 120.0) as usize;
        let mut random = seeded();
        for (face, attempt) in faces.iter().flat_map(|face| (0..starts).map(move |attempt| (face, attempt))) {
            let guess = &guesses[guesses.len() - 1 - attempt % guesses.len()];
            let mut start = self.values.initial().to_vec();
            let common = 10.0_f64.powf(random.random_range(-1.0..1.0) * [0.5, 2.0, 8.0][attempt / 3 % 3]);
            for &index in &self.kept {
                let typical =
                    Some(guess[index].abs()).filter(|size| *size > 1e-12 * self.scale()).unwrap_or(0.01 * self.scale());
                let spread = 10.0_f64.powf(random.random_range(-2.5..1.0));
                start[index] = match (face[index], self.signed()[index]) {
                    (false, _) => 0.0,
                    (true, true) if attempt < guesses.len() => guess[index],
                    (true, true) => self.scale() * common * random.random_range(-3.0..3.0),
                    (true, false) if attempt < guesses.len() => typical,
                    (true, false) => spread * if attempt % 2 == 0 { typical } else { self.scale() * common },
                };
            }
            let is_on_face = |rest: &Rest| self.kept.iter().all(|&index| face[index] || rest.state[index] == 0.0);
            let is_known = |found: &Rest| {
                rests.iter().any(|rest| {
                    rest.is_at(found) || (!rest.free.is_empty() && !found.free.is_empty() && is_on_face(rest))
                })
            };
            rests.extend(self.descend(start).filter(|found| !is_known(found)));
            if rests.len() > MOST_EQUILIBRIA {
                return;
            }
        }
    }

    /// `occupied`, with every compartment that it fills.
    pub(in crate::analysis) fn filled(&self, mut occupied: Vec<bool>) -> Vec<bool> {
        let scale = self.scale();
        loop {
            let level = |(index, &is_occupied): (usize, &bool)| {
                f64::from(is_occupied) * scale * (0.011 + 0.0007 * (index as f64).sqrt())
            };
            let changes = self.changes_at(&occupied.iter().enumerate().map(level).collect::<Vec<_>>());
            let fed: Vec<usize> =
                self.kept.iter().copied().filter(|&index| !occupied[index] && changes[index] > 0.0).collect();
            if fed.is_empty() {
                return occupied;
            }
            fed.into_iter().for_each(|index| occupied[index] = true);
        }
    }

    fn faces(&self, empty: &[usize]) -> Vec<Vec<bool>> {
        let states = 0..self.model.states.len();
        let largest =
            self.filled(states.clone().map(|index| self.kept.contains(&index) && !empty.contains(&index)).collect());
        let mut faces = vec![largest, self.filled(self.signed().to_vec())];
        faces.dedup();
        let mut next = faces.len() - 1;
        while next < faces.len() && faces.len() < MOST_EQUILIBRIA {
            for &added in &self.kept {
                if faces[next][added] || faces.len() == MOST_EQUILIBRIA {
                    continue;
                }
                let face = self.filled(states.clone().map(|index| faces[next][index] || index == added).collect());
                if !faces.contains(&face) {
                    faces.push(face);
                }
            }
            next += 1;
        }
        faces.retain(|face| empty.iter().all(|&index| !face[index]));
        faces
    }

    pub(super) fn descend(&self, mut state: Vec<f64>) -> Option<Rest> {
        let (balance, scale) = (self.balance(), self.scale());
        let unknowns = balance.unknowns(&state, &[]);
        for _ in 0..if unknowns.is_empty() { 0 } else { MOST_STEPS } {
            let correction = balance.correction(&state, &unknowns, true)?;
            let length = correction.shares.amax();
            balance.apply(&correction, &unknowns, (2.0 / length).min(1.0), &mut state);
            let is_lost = |&index: &usize| {
                state[index].abs() > 1e14 * scale.max(1.0) || (!self.signed()[index] && state[index] < 1e-24 * scale)
            };
            if unknowns.iter().any(is_lost) {
                return None;
            }
            if length < 1e-9 || balance.misfit(&state) <= 2.0 {
                break;
            }
        }
        let rest = balance.settled(state, &[])?;
        let loose =
            (!unknowns.is_empty()).then(|| balance.correction(&rest.state, &unknowns, false)?.loose_place()).flatten();
        let Some(free) = loose.map(|place| unknowns[place]) else { return Some(rest) };
        // Far enough out, any equation is within its rounding error of zero.
        if rest.state.iter().any(|value| value.abs() > 1e6 * scale) {
            return None;
        }
        let mut moved = rest.state.clone();
        moved[free] += 0.01 * if self.signed()[free] { scale } else { moved[free] };
        Some(if balance.polished(moved, &[free]).is_some() { Rest { free: vec![free], ..rest } } else { rest })
    }
}
