//! Bifurcation diagrams: equilibria and periodic orbits followed through a range of one parameter.

mod columns;
mod equations;
mod orbits;
mod rests;
mod special;
mod tracer;

pub use columns::Column;
use serde::{Deserialize, Serialize};

use super::{contour::Point, stability::Stability, variation::Sweep};
use crate::sort::Sorted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    Transcritical,
    Pitchfork,
    Fold,
    Hopf,
    PeriodDoubling,
    NeimarkSacker,
    /// Stability changes by a jump, where the equations go from one form to another.
    Corner,
}

/// What a branch is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Solution {
    Equilibrium,
    /// Of so many peaks.
    LimitCycle(usize),
    /// Of so many periods of the forcing, or steps of a map.
    Orbit(usize),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bifurcation {
    pub change: Change,
    pub of: Solution,
    pub value: f64,
    pub state: Vec<f64>,
    /// Whether what is born here lies on the side where the old branch is the more unstable: forward, or supercritical.
    pub is_forward: Option<bool>,
    /// Whether it is where infection can first invade.
    pub is_threshold: bool,
    /// Of the oscillation that is born at a Hopf point, or of the orbit that changes.
    pub period: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub value: f64,
    pub stability: Stability,
    /// An equilibrium, an orbit's state at each lap, or the lowest and highest values over a limit cycle.
    pub states: Vec<Vec<f64>>,
    pub period: Option<f64>,
    /// What sets an orbit apart from the simpler solution that it may be born of: its swing, or the gap between its halves.
    #[serde(skip)]
    opening: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Branch {
    pub of: Solution,
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Diagram {
    pub branches: Vec<Branch>,
    /// In ascending order.
    pub bifurcations: Vec<Bifurcation>,
    /// Where a branch could be followed no further.
    pub stalls: Vec<(Solution, f64)>,
    /// Whether some equilibria were left out for forming a continuum.
    pub has_continuum: bool,
    pub is_over_budget: bool,
    /// Each value at which R0 is known, with R0, in ascending order.
    pub r0: Vec<Point>,
}

impl Change {
    pub fn name(self) -> &'static str {
        match self {
            Self::Transcritical => "transcritical",
            Self::Pitchfork => "pitchfork",
            Self::Fold => "fold",
            Self::Hopf => "hopf",
            Self::PeriodDoubling => "period-doubling",
            Self::NeimarkSacker => "neimark-sacker",
            Self::Corner => "corner",
        }
    }
}

impl Solution {
    pub fn laps(self) -> usize {
        match self {
            Self::Equilibrium => 1,
            Self::LimitCycle(laps) | Self::Orbit(laps) => laps,
        }
    }
}

impl Branch {
    /// Its stretches of one stability. Neighbours share an end, and a lone undecided sample is such an end.
    pub fn stretches(&self) -> Vec<(Stability, &[Sample])> {
        let of_step = |pair: &[Sample]| {
            if pair[0].stability == Stability::Undecided { pair[1].stability } else { pair[0].stability }
        };
        let (mut steps, mut first) = (self.samples.windows(2).map(of_step).collect::<Vec<_>>(), 0);
        // So is a bunch of them where the branch closes in on a bifurcation.
        let is_bunched = |place: usize, edge: usize| {
            (self.samples[place].value - self.samples[edge].value).abs() <= 1e-3 * self.samples[edge].value.abs()
        };
        let is_decided = |step: &Stability| *step != Stability::Undecided;
        if let Some((head, tail)) = steps.iter().position(is_decided).zip(steps.iter().rposition(is_decided)) {
            let [opening, closing] = [steps[head], steps[tail]];
            is_bunched(0, head).then(|| steps[..head].fill(opening));
            is_bunched(steps.len(), tail + 1).then(|| steps[tail..].fill(closing));
        }
        let stretch = |run: &[Stability]| {
            first += run.len();
            (run[0], &self.samples[first - run.len()..=first])
        };
        steps.chunk_by(|a, b| a == b).map(stretch).collect()
    }
}

impl Diagram {
    /// Two branches that cross both come upon the crossing, and it is kept once.
    fn add(&mut self, found: Bifurcation, sweep: &Sweep) {
        let size = |state: &[f64]| state.iter().map(|x| x.abs()).fold(0.0, f64::max);
        let is_same = |known: &Bifurcation| {
            let gaps: Vec<f64> = known.state.iter().zip(&found.state).map(|(a, b)| a - b).collect();
            // An orbit of several laps may have been met at another of them.
            let is_there = found.of.laps() > 1 || size(&gaps) <= 1e-3 * size(&known.state).max(1e-3);
            let gap = (known.value - found.value).abs();
            let is_then = gap <= 1e-6 * found.value.abs() || gap <= 1e-10 * (sweep.range[1] - sweep.range[0]);
            (known.change, known.of) == (found.change, found.of) && is_then && is_there
        };
        if !self.bifurcations.iter().any(is_same) {
            self.bifurcations.push(found);
            self.bifurcations.order_by(|a, b| a.value.total_cmp(&b.value));
        }
    }
}
