//! Pseudo-arclength continuation: a step along the tangent, then Newton's method across it, which goes round folds.

use nalgebra::DVector;

use super::{
    Branch, Diagram, Sample, Solution,
    equations::{Equations, Node},
};
use crate::analysis::face::{Face, length};

const LONGEST_STEP: f64 = 0.25;
const MOST_STEPS: usize = 1500;
/// A branch ends once a state has fallen or risen by this factor while the parameter stands all but still.
const FAR: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// At an end of the range, at an empty compartment, at infinity, or where it was told to stop.
    Reached,
    Closed,
    Stalled,
}

pub(super) enum Verdict {
    Go,
    /// The step has jumped to another branch.
    Reject,
    Stop,
}

/// A branch as it was followed.
pub(super) struct Path<'a> {
    pub equations: Equations<'a>,
    pub nodes: Vec<(Node, Sample)>,
    pub ends: [End; 2],
}

/// Sees each new sample after the one before it.
pub(super) type Judge<'a> = &'a dyn Fn(&Sample, &Sample, &Node) -> Verdict;

fn distance_to_segment(point: &DVector<f64>, from: &DVector<f64>, to: &DVector<f64>) -> f64 {
    let chord = to - from;
    let share = (chord.dot(&(point - from)) / chord.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    length(&(from + chord * share - point))
}

impl<'a> Equations<'a> {
    pub fn along_parameter(&self) -> DVector<f64> {
        DVector::zeros(self.face.occupied.len()).push(1.0)
    }

    /// The branch from `start`, the way of its tangent and, if `both_ways`, the other.
    pub fn trace(self, start: Node, first_step: f64, both_ways: bool, judge: Judge<'_>) -> Option<Path<'a>> {
        let mut nodes = vec![(start.clone(), self.sample(&start)?)];
        let onward = self.extend(&mut nodes, first_step, judge);
        let mut back = End::Reached;
        if both_ways && onward != End::Closed {
            nodes.reverse();
            nodes.iter_mut().for_each(|(node, _)| node.tangent.neg_mut());
            back = self.extend(&mut nodes, first_step, judge);
            return Some(Path { equations: self, nodes, ends: [onward, back] });
        }
        Some(Path { equations: self, nodes, ends: [back, onward] })
    }

    /// The longest step that leaves the branch smooth on the chart and lets no mode cross zero and return unseen.
    fn allowed_step(&self, nodes: &[(Node, Sample)]) -> f64 {
        let (survey, (node, _)) = (self.survey, &nodes[nodes.len() - 1]);
        let (pieces, finest) = if self.orbits.is_some() { (30.0, 4.0) } else { (70.0, 32.0) };
        let share_at =
            |step: f64| survey.sweep.share(survey.value(node.point[node.point.len() - 1] + step * node.climb()));
        let speed = (share_at(1e-3) - share_at(0.0)).abs() / 1e-3;
        let longest = if node.climb().abs() < 0.02 { 3.0 * LONGEST_STEP } else { LONGEST_STEP };
        let mut step = (longest / length(&node.tangent)).min(1.0 / (pieces * speed));
        if let [.., (before, _), _] = nodes {
            let (last, least) = ((&node.point - &before.point).norm(), step / finest);
            for (now, then) in node.modes.iter().zip(&before.modes).map(|(now, then)| (now.1, then.1)) {
                if now * then > 0.0 && now.abs() < then.abs() && (!self.is_discrete() || now.abs() < 1.0) {
                    step = step.min((0.6 * last * now / (then - now)).max(least));
                }
            }
        }
        step
    }

    fn shortest_step(&self) -> f64 {
        if self.orbits.is_some() { 3e-5 } else { 3e-8 }
    }

    fn has_left(&self, nodes: &[(Node, Sample)], factor: f64) -> bool {
        let (node, _) = &nodes[nodes.len() - 1];
        (0..self.face.occupied.len()).any(|place| {
            let heading = node.tangent[place].signum();
            let has_come_far =
                nodes.iter().any(|(other, _)| (node.point[place] - other.point[place]) * heading > factor.ln());
            (has_come_far && node.climb().abs() < 1e-3 * node.tangent[place].abs()) || node.point[place].abs() > 500.0
        })
    }

    /// Takes one step, or fails to.
    fn advance(&self, from: &Node, step: f64) -> Option<Node> {
        let (last, limit) = (from.point.len() - 1, self.survey.length);
        let mut guess = &from.point + &from.tangent * step;
        let edge = Some(guess[last].clamp(0.0, limit)).filter(|edge| *edge != guess[last]);
        if let Some(edge) = edge {
            guess = &from.point + &from.tangent * ((edge - from.point[last]) / from.climb());
            guess[last] = edge;
        }
        let normal = edge.map_or_else(|| from.tangent.clone(), |_| self.along_parameter());
        let node = self.correct(&guess, &normal, &from.tangent)?;
        // A turn that no shorter step makes gentler is a corner of the equations.
        let is_gentle = (&node.point - &guess).norm() < 0.15 * step && node.tangent.dot(&from.tangent) > 0.975;
        let is_corner = step < 4.0 * self.shortest_step() && (&node.point - &guess).norm() < 30.0 * step;
        ((is_gentle || is_corner) && (-1e-9..=limit + 1e-9).contains(&node.point[last])).then_some(node)
    }

    fn extend(&self, nodes: &mut Vec<(Node, Sample)>, mut step: f64, judge: Judge<'_>) -> End {
        let shortest = self.shortest_step();
        for _ in 0..MOST_STEPS {
            let (from, before) = &nodes[nodes.len() - 1];
            let coordinate = from.point[from.point.len() - 1];
            let room = if from.climb() > 0.0 { self.survey.length - coordinate } else { coordinate };
            if room < 1e-9 || (step < shortest && room < 1e3 * shortest) || self.has_left(nodes, FAR) {
                return End::Reached;
            }
            if step < shortest || self.survey.budget.is_spent() {
                break;
            }
            step = step.min(self.allowed_step(nodes));
            let next = self.advance(from, step).and_then(|node| Some((self.sample(&node)?, node)));
            let verdict = next.as_ref().map_or(Verdict::Reject, |(sample, node)| judge(before, sample, node));
            let Some((sample, node)) = next.filter(|_| !matches!(verdict, Verdict::Reject)) else {
                step /= 3.0;
                continue;
            };
            let (first, _) = &nodes[0];
            let passes_start = distance_to_segment(&first.point, &from.point, &node.point) < 0.05 * step;
            if nodes.len() > 8 && passes_start && first.tangent.dot(&node.tangent) > 0.9 {
                nodes.push(nodes[0].clone());
                return End::Closed;
            }
            nodes.push((node, sample));
            if matches!(verdict, Verdict::Stop) {
                return End::Reached;
            }
            step *= 1.7;
        }
        // Rounding may end the approach to an empty compartment a little sooner.
        // So does a cycle that lingers ever longer at a saddle, which is where its branch ends.
        let (node, last) = &nodes[nodes.len() - 1];
        let is_homoclinic = matches!(self.solution(), Solution::LimitCycle(_))
            && nodes.iter().any(|(other, sample)| {
                (other.point[other.point.len() - 1] - node.point[node.point.len() - 1]).abs() < 0.01
                    && sample.period.map(|period| 1.2 * period) < last.period
            });
        if self.has_left(nodes, FAR.sqrt()) || is_homoclinic { End::Reached } else { End::Stalled }
    }
}

impl Path<'_> {
    /// Whether it passes through one of `states` at `value`.
    pub fn covers(&self, states: &[Vec<f64>], value: f64) -> bool {
        let equations = &self.equations;
        let is_on_face = |state: &&Vec<f64>| Face::of(equations.survey.case, state).occupied == equations.face.occupied;
        states.iter().filter(is_on_face).map(|state| equations.point(state, value)).any(|point| {
            self.nodes.windows(2).any(|pair| {
                let (from, to) = (&pair[0].0.point, &pair[1].0.point);
                distance_to_segment(&point, from, to) <= 1e-6 + 0.06 * (to - from).norm().min(0.5)
            })
        })
    }

    /// Whether it has a limit cycle like `sample`, whichever state's peaks the two are timed by.
    pub fn has_cycle(&self, sample: &Sample) -> bool {
        let measures =
            |sample: &Sample| self.equations.face.point(&sample.states[1]).push(sample.period.unwrap_or(1.0).ln());
        self.nodes.windows(2).any(|pair| {
            let [from, to] = [&pair[0].1, &pair[1].1];
            let (share, stride) =
                ((sample.value - from.value) / (to.value - from.value), measures(to) - measures(from));
            (0.0..=1.0).contains(&share)
                && length(&(measures(from) + &stride * share - measures(sample))) < 0.01 + 0.3 * length(&stride)
        })
    }

    /// The nodes at which it stalled.
    pub fn stalls(&self) -> impl Iterator<Item = &Node> {
        let ends = self.ends.into_iter().zip([self.nodes.first(), self.nodes.last()]);
        ends.filter(|(end, _)| *end == End::Stalled).filter_map(|(_, node)| Some(&node?.0))
    }

    pub fn draw_on(self, diagram: &mut Diagram) {
        let samples = self.nodes.into_iter().map(|(_, sample)| sample).collect();
        diagram.branches.push(Branch { of: self.equations.solution(), samples });
    }
}
