//! How a run shows its solution to whoever wants it.

use super::tick;
use crate::eval::Wide;

/// A stretch of the solution with no jump inside. Segments follow each other without gaps, and the last one of a run
/// has no length: it is the final state, after any event at that time.
pub trait Segment {
    fn span(&self) -> (f64, f64);

    /// Whether the values stay as they are at the start, as they do between the steps of a map.
    fn is_held(&self) -> bool;

    /// The states at the two ends, where those are at hand and are known to be the extremes of every state.
    /// Reading in between costs much more.
    fn monotone_ends(&self) -> Option<[&[f64]; 2]>;

    /// The states and then the outputs, at a time within the span.
    fn read(&mut self, time: f64, row: &mut [f64]);

    /// Reads a row for each of `times` into `rows`, which they fill.
    fn read_rows(&mut self, times: &[f64], rows: &mut [f64]) {
        let width = rows.len().checked_div(times.len()).unwrap_or(0);
        times.iter().enumerate().for_each(|(index, &time)| self.read(time, &mut rows[index * width..][..width]));
    }

    /// One column of a row. It may use `row`, or not.
    fn read_one(&mut self, time: f64, column: usize, row: &mut [f64]) -> f64 {
        self.read(time, row);
        row[column]
    }

    /// The states, even those too small for an `f64`.
    fn wide_states(&mut self, time: f64) -> &[Wide];

    /// The constants, as events have left them.
    fn constants(&self) -> &[f64];
}

pub trait Observer {
    fn observe(&mut self, segment: &mut dyn Segment);
}

impl<A: Observer, B: Observer> Observer for (A, B) {
    fn observe(&mut self, segment: &mut dyn Segment) {
        self.0.observe(segment);
        self.1.observe(segment);
    }
}

/// Evenly spaced times with both ends included, handed out as the segments that hold them go by.
#[derive(Clone, Debug)]
pub struct Grid {
    start: f64,
    end: f64,
    points: usize,
    taken: usize,
}

impl Grid {
    pub fn new(start: f64, end: f64, points: usize) -> Self {
        Self { start, end, points, taken: 0 }
    }

    pub fn times(&self) -> impl Iterator<Item = f64> {
        (0..self.points).map(|index| self.time(index))
    }

    /// Passes over the times before `first`.
    #[must_use]
    pub fn skip_to(self, first: f64) -> Self {
        Self { taken: self.times().take_while(|&time| time < first).count(), ..self }
    }

    pub fn is_finished(&self) -> bool {
        self.taken == self.points
    }

    #[inline(always)]
    fn time(&self, index: usize) -> f64 {
        match index {
            0 => self.start,
            _ if index + 1 == self.points => self.end,
            // Dividing last gives 0.3 where adding up steps would give 0.30000000000000004.
            _ => self.start + (self.end - self.start) * index as f64 / (self.points - 1) as f64,
        }
    }

    /// The next time, if it belongs to a segment with this span. A time on a boundary belongs to the later segment.
    #[inline(always)]
    pub fn take(&mut self, (from, until): (f64, f64)) -> Option<f64> {
        let time = self.time(self.taken);
        let slack = tick(until, self.end - self.start);
        let is_within = if from == until { time <= until + slack } else { time < until - slack };
        let belongs = self.taken < self.points && (is_within || (self.taken == 0 && time == from));
        self.taken += usize::from(belongs);
        belongs.then_some(time)
    }

    /// Adds to `times` all that [`Self::take`] would give.
    pub fn take_all(&mut self, span: (f64, f64), times: &mut Vec<f64>) {
        // A copy, which the compiler can keep in registers.
        let mut grid = self.clone();
        while let Some(time) = grid.take(span) {
            times.push(time);
        }
        self.taken = grid.taken;
    }

    /// How many times are still to be taken.
    pub fn remaining(&self) -> usize {
        self.points - self.taken
    }
}

/// A larger table grows as it fills, since its run may stop early.
const RESERVED_CELLS: usize = 1 << 20;

/// The solution on a grid.
pub struct Table {
    grid: Grid,
    width: usize,
    pub times: Vec<f64>,
    values: Vec<f64>,
}

impl Table {
    /// `width` columns are kept: the states, and as many of the outputs as fit.
    pub fn new(grid: Grid, width: usize) -> Self {
        let rows = grid.remaining().min(RESERVED_CELLS / width.max(1));
        Self { grid, width, times: Vec::with_capacity(rows), values: Vec::with_capacity(rows * width) }
    }

    pub fn rows(&self) -> impl Iterator<Item = (f64, &[f64])> {
        self.times.iter().copied().zip(self.values.chunks_exact(self.width))
    }

    /// Row after row.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }
}

impl Observer for Table {
    fn observe(&mut self, segment: &mut dyn Segment) {
        let first = self.times.len();
        self.grid.take_all(segment.span(), &mut self.times);
        if self.times.len() > first {
            self.values.resize(self.times.len() * self.width, 0.0);
            segment.read_rows(&self.times[first..], &mut self.values[first * self.width..]);
        }
    }
}
