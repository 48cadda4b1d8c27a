//! Locates the points of a branch at which a mode starts or ceases to grow, and steps onto what is born there.

use nalgebra::DVector;
use num_complex::Complex64;

use super::{
    Bifurcation, Change,
    equations::{Equations, Node},
    tracer::Path,
};
use crate::{
    analysis::{
        face::{Face, length},
        stability::Stability,
    },
    eval::Constants,
    solve::scalar::find_root,
};

/// How far from a crossing its other branch is met, as a share of the states.
const ONTO_BRANCH: f64 = 1e-5;

pub(super) struct Crossing {
    pub bifurcation: Bifurcation,
    pub node: Node,
    pub mode: usize,
    /// The sign of the change in the parameter that makes the mode grow.
    pub growing_side: f64,
    /// Whether no other mode grows there.
    pub is_first: bool,
}

impl Crossing {
    /// Whether a branch at `value` is on the side where the mode grows, unless it is too near to tell.
    pub fn is_forward(&self, value: f64, doubt: f64) -> Option<bool> {
        let gap = value - self.node.value;
        (gap.abs() > doubt * value.abs()).then_some(gap * self.growing_side > 0.0)
    }
}

impl Path<'_> {
    /// The crossings, which are also put among the nodes.
    pub fn crossings(&mut self) -> Vec<Crossing> {
        let decided = self.nodes.iter().enumerate().filter_map(|(place, (node, _))| Some((place, node.growing()?)));
        let (decided, mut found, mut added) = (decided.collect::<Vec<_>>(), Vec::new(), Vec::new());
        for pair in decided.windows(2) {
            let [(first, before), (last, after)] = [pair[0], pair[1]];
            for mode in before.min(after)..before.max(after) {
                let grows = |place: usize| self.nodes[place].0.modes.get(mode).is_some_and(|mode| mode.1 > 0.0);
                let Some(place) = (first..last).find(|&place| grows(place) != grows(place + 1)) else { continue };
                let turns = self.nodes[first].0.climb() * self.nodes[last].0.climb() < 0.0;
                let crossing = self.equations.locate([&self.nodes[place].0, &self.nodes[place + 1].0], mode, turns);
                let Some(mut crossing) = crossing.filter(|crossing| crossing.node.modes[mode].0.im >= 0.0) else {
                    continue;
                };
                if let Some(mut sample) = self.equations.sample(&crossing.node) {
                    crossing.bifurcation.period = crossing.bifurcation.period.or(sample.period);
                    sample.stability = Stability::Undecided;
                    added.extend((mode == 0).then(|| (place + 1, (crossing.node.clone(), sample))));
                }
                // A fold that comes with a Hopf point is hidden by it among the sorted modes.
                let size = crossing.node.modes[mode].0.norm();
                let is_still = |other: &(Complex64, f64)| other.0.im == 0.0 && other.1.abs() < 1e-6 * size;
                if turns && crossing.bifurcation.change == Change::Hopf && crossing.node.modes.iter().any(is_still) {
                    let bifurcation =
                        Bifurcation { change: Change::Fold, period: None, ..crossing.bifurcation.clone() };
                    found.push(Crossing { bifurcation, node: crossing.node.clone(), ..crossing });
                }
                found.push(crossing);
            }
        }
        added.into_iter().rev().for_each(|(place, node)| self.nodes.insert(place, node));
        found
    }
}

impl<'a> Equations<'a> {
    /// `turns` is whether the parameter turns back between the two nodes.
    fn locate(&self, [from, to]: [&Node; 2], mode: usize, turns: bool) -> Option<Crossing> {
        let (chord, growth) = (&to.point - &from.point, |node: &Node| Some(node.modes.get(mode)?.1));
        let (normal, [first, last]) = (chord.try_normalize(0.0)?, [growth(from)?, growth(to)?]);
        let negligible = if self.orbits.is_some() { 1e-8 } else { 1e-11 * (last - first).abs() };
        let (mut nearest, mut tries) = (if first.abs() < last.abs() { from } else { to }.clone(), 0);
        find_root((0.0, first), (1.0, last), &mut |share| {
            tries += 1;
            let node = self.correct(&(&from.point + &chord * share), &normal, &normal)?;
            // A node's modes are those from before its last correction.
            let node = self.correct(&node.point, &normal, &normal).unwrap_or(node);
            let found = growth(&node)?;
            if found.abs() <= growth(&nearest)?.abs() {
                nearest = node;
            }
            (found.abs() > negligible && tries < if self.orbits.is_some() { 20 } else { 60 }).then_some(found)
        });
        let (value, left) = nearest.modes[mode];
        let has_corners = self.survey.case.analyst.corners.count > 0;
        let change = match value.im != 0.0 {
            _ if has_corners && left.abs() > 1e-3 * (last - first).abs() && turns => Change::Fold,
            _ if has_corners && left.abs() > 1e-3 * (last - first).abs() => Change::Corner,
            true if self.is_discrete() => Change::NeimarkSacker,
            true => Change::Hopf,
            false if self.is_discrete() && value.re < 0.0 => Change::PeriodDoubling,
            false if turns => Change::Fold,
            false => Change::Transcritical,
        };
        let bifurcation = Bifurcation {
            change,
            of: self.solution(),
            value: nearest.value,
            state: nearest.state.clone(),
            is_forward: None,
            is_threshold: false,
            period: (change == Change::Hopf).then(|| std::f64::consts::TAU / value.im.abs()),
        };
        nearest.tangent = normal;
        let growing_side = ((to.value - from.value) * (last - first)).signum();
        Some(Crossing { bifurcation, node: nearest, mode, growing_side, is_first: mode == 0 })
    }

    /// The point of a branch that leaves `from` the way of `direction`, so far along.
    pub fn step_off(&self, from: &Node, direction: &DVector<f64>, distance: f64) -> Option<Node> {
        let normal = direction.clone().resize_vertically(from.point.len(), 0.0);
        let (guess, normal) = (&from.point + &normal * distance, normal.try_normalize(0.0)?);
        self.correct(&guess, &normal, &normal)
    }

    /// Finds the other branch at a crossing of equilibria, and so what kind of crossing it is. `None` if that branch has
    /// negative states on both sides.
    pub fn other_branch(&self, crossing: &mut Crossing) -> Option<Vec<(Self, Node)>> {
        let (case, node) = (self.survey.case, &crossing.node);
        let Some(shape) = self.shape(node, crossing.mode) else { return Some(Vec::new()) };
        let shape: Vec<f64> = shape.iter().map(|part| if part.re.abs() < 1e-12 { 0.0 } else { part.re }).collect();
        let is_entering = |index: &usize| shape[*index] != 0.0 && !self.face.occupied.contains(index);
        let entering: Vec<usize> = case.kept.iter().copied().filter(is_entering).collect();
        let Some(&leader) = entering.iter().max_by(|&&a, &&b| shape[a].abs().total_cmp(&shape[b].abs())) else {
            return Some(self.across_face(crossing, &shape));
        };
        if entering.iter().any(|&index| shape[index] * shape[leader] < 0.0) {
            return None;
        }
        let is_infected = |index: &usize| case.infected().contains(index);
        crossing.bifurcation.is_threshold =
            crossing.is_first && entering.iter().any(is_infected) && !self.face.occupied.iter().any(is_infected);
        let size = length(&self.face.direction(&node.state, &shape)).max(shape[leader].abs() / case.scale());
        let amount = shape[leader].signum() * ONTO_BRANCH / size;
        let state = self.filled(node.state.iter().zip(&shape).map(|(x, part)| x + amount * part).collect(), node.value);
        let other = Self { face: Face::of(case, &state), ..self.clone() };
        let normal = DVector::from_iterator(
            other.face.occupied.len(),
            other.face.occupied.iter().map(|&index| f64::from(index == leader)),
        )
        .push(0.0);
        let born = other.correct(&other.point(&state, node.value), &normal, &normal);
        crossing.bifurcation.is_forward = born.as_ref().and_then(|born| crossing.is_forward(born.value, 1e-12));
        Some(born.map(|born| (other, born)).into_iter().collect())
    }

    /// `state` with a little in each compartment that fills only at second order.
    fn filled(&self, mut state: Vec<f64>, value: f64) -> Vec<f64> {
        let (case, constants) = (self.survey.case, Constants::new(self.survey.values(value).constants));
        loop {
            let changes = case.analyst.field.values(&constants, case.values.start(), &state);
            let Some(&fed) =
                case.kept.iter().find(|&&index| state[index] == 0.0 && changes[index] > 0.0 && !case.signed()[index])
            else {
                return state;
            };
            let loss = case.analyst.slopes.at(&constants, case.values.start(), &state)[(fed, fed)].abs();
            state[fed] = Some(changes[fed] / loss).filter(|level| level.is_normal()).unwrap_or(changes[fed]);
        }
    }

    /// The other branch goes both ways here, and if both lead to one side it is a pitchfork.
    fn across_face(&self, crossing: &mut Crossing, shape: &[f64]) -> Vec<(Self, Node)> {
        let node = &crossing.node;
        let direction = self.face.direction(&node.state, shape).push(0.0);
        let Some(direction) = (&direction - &node.tangent * node.tangent.dot(&direction)).try_normalize(0.0) else {
            return Vec::new();
        };
        let born: Vec<Node> =
            [1.0, -1.0].into_iter().filter_map(|side| self.step_off(node, &(&direction * side), 1e-3)).collect();
        if let [one, other] = &born[..]
            && let [Some(one), Some(other)] = [one, other].map(|born| crossing.is_forward(born.value, 1e-12))
            && one == other
        {
            (crossing.bifurcation.change, crossing.bifurcation.is_forward) = (Change::Pitchfork, Some(one));
        }
        born.into_iter().map(|born| (self.clone(), born)).collect()
    }
}
