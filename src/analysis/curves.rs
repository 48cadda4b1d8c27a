//! Records series for a chart: their exact values on a grid, every extreme that falls between grid times, and the
//! peak of each, located on the solver's own interpolant. However narrow a peak is, the solver has stepped through it.

use serde::{Deserialize, Serialize};

use super::series::{Group, Series, SeriesId};
use crate::solve::{Grid, Observer, Segment, scalar::maximize};

/// Where each step is sampled. The points just inside its ends show which way the curve is heading there.
const FRACTIONS: [f64; 6] = [0.0, 1e-4, 1.0 / 3.0, 2.0 / 3.0, 1.0 - 1e-4, 1.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PeakPlace {
    Start,
    Inside,
    /// The series is highest at the end, so its true peak may be still to come.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Peak {
    pub time: f64,
    pub value: f64,
    pub place: PeakPlace,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Curve {
    pub id: SeriesId,
    pub group: Group,
    /// Time and value, in order of time.
    pub points: Vec<[f64; 2]>,
    /// Over the whole run, whatever part of it `points` covers. Absent if the series is never defined.
    pub peak: Option<Peak>,
    pub last: f64,
}

struct Track {
    series: Series,
    points: Vec<[f64; 2]>,
    /// The lowest and the highest sample since the last grid time.
    extremes: Option<[[f64; 2]; 2]>,
    first: Option<[f64; 2]>,
    highest: [f64; 2],
    last: [f64; 2],
}

impl Track {
    fn sample(&mut self, point: [f64; 2]) {
        if point[1] > self.highest[1] {
            self.highest = point;
        }
        if point[1].is_finite() {
            let [low, high] = self.extremes.get_or_insert([point; 2]);
            *low = if point[1] < low[1] { point } else { *low };
            *high = if point[1] > high[1] { point } else { *high };
        }
    }

    /// Adds a grid point, after the extremes that a straight line to it would hide.
    fn plot(&mut self, point: [f64; 2]) {
        if let (Some(mut extremes), Some(&[since, previous])) = (self.extremes.take(), self.points.last()) {
            let is_hidden = |[time, value]: &[f64; 2]| {
                (since..=point[0]).contains(time) && !(previous.min(point[1])..=previous.max(point[1])).contains(value)
            };
            if extremes[0][0] > extremes[1][0] {
                extremes.swap(0, 1);
            }
            self.points.extend(extremes.into_iter().filter(is_hidden));
        }
        self.points.push(point);
    }

    fn peak(&self) -> Option<Peak> {
        // A plateau wobbles in its last digits, and that is no peak.
        let reaches = |point: &[f64; 2]| point[1] >= self.highest[1] - 1e-8 * self.highest[1].abs();
        let ([time, value], place) = match self.first {
            _ if !self.highest[1].is_finite() => return None,
            Some(first) if reaches(&first) => (first, PeakPlace::Start),
            _ if reaches(&self.last) => (self.last, PeakPlace::End),
            _ => (self.highest, PeakPlace::Inside),
        };
        Some(Peak { time, value, place })
    }
}

/// Where the parabola through three points turns. The middle one is the highest.
fn vertex([first, middle, last]: [f64; 3], [before, top, after]: [f64; 3]) -> f64 {
    let (rising, falling) = ((top - before) / (middle - first), (top - after) / (last - middle));
    let share = rising / (rising + falling);
    if share.is_finite() { first.midpoint(middle) + share * (last - first) / 2.0 } else { middle }
}

pub(super) struct CurveRecorder {
    grid: Grid,
    tracks: Vec<Track>,
    row: Vec<f64>,
    /// The current step's samples: a time and its row for each of [`FRACTIONS`].
    samples: Vec<(f64, Vec<f64>)>,
}

impl CurveRecorder {
    pub fn new(grid: Grid, series: &[&Series], width: usize) -> Self {
        let track = |series: &&Series| Track {
            series: (*series).clone(),
            points: Vec::new(),
            extremes: None,
            first: None,
            highest: [f64::NAN, f64::NEG_INFINITY],
            last: [f64::NAN; 2],
        };
        let row = vec![0.0; width];
        Self {
            grid,
            tracks: series.iter().map(track).collect(),
            samples: vec![(0.0, row.clone()); FRACTIONS.len()],
            row,
        }
    }

    /// A run that ends before the grid does is drawn to its last point.
    pub fn finish(self) -> Vec<Curve> {
        let curve = |mut track: Track| {
            if !self.grid.is_finished() && track.points.last().is_some_and(|last| last[0] < track.last[0]) {
                track.plot(track.last);
            }
            Curve {
                peak: track.peak(),
                last: track.last[1],
                group: track.series.group,
                id: track.series.id,
                points: track.points,
            }
        };
        self.tracks.into_iter().map(curve).collect()
    }

    /// Returns how many it took.
    fn take_samples(&mut self, segment: &mut dyn Segment) -> usize {
        let (start, end) = segment.span();
        // A longer row has outputs, which may turn where no state does.
        if let Some([first, last]) = segment.monotone_ends().filter(|[states, _]| states.len() == self.row.len()) {
            (self.samples[0].0, self.samples[1].0) = (start, end);
            self.samples[0].1.copy_from_slice(first);
            self.samples[1].1.copy_from_slice(last);
            return 2;
        }
        let count = if segment.is_held() { 1 } else { FRACTIONS.len() };
        for ((time, row), fraction) in self.samples.iter_mut().zip(FRACTIONS).take(count) {
            *time = start + fraction * (end - start);
            segment.read(*time, row);
        }
        count
    }

    /// The tops of the humps in this step, as the series and the point.
    fn summits(&mut self, segment: &mut dyn Segment) -> Vec<(usize, [f64; 2])> {
        let mut summits = Vec::new();
        for (index, track) in self.tracks.iter().enumerate() {
            for around in self.samples.windows(3) {
                let column = track.series.column;
                let (before, top, after) = (around[0].1[column], around[1].1[column], around[2].1[column]);
                if top < before || top < after {
                    continue;
                }
                let rise = top - before.min(after);
                let mut height = |time: f64| {
                    segment.read(time, &mut self.row);
                    self.row[column]
                };
                if rise > 1e-12 * top.abs() {
                    // A lesser hump is only drawn, and a parabola finds its top well enough for that.
                    let (time, value) = if top + rise >= track.highest[1] {
                        maximize(around[0].0, around[2].0, height)
                    } else {
                        let time = vertex([around[0].0, around[1].0, around[2].0], [before, top, after]);
                        (time, height(time))
                    };
                    summits.push((index, [time, value]));
                }
            }
        }
        summits
    }
}

impl Observer for CurveRecorder {
    fn observe(&mut self, segment: &mut dyn Segment) {
        let (start, end) = segment.span();
        let count = self.take_samples(segment);
        let summits = if count == FRACTIONS.len() { self.summits(segment) } else { Vec::new() };
        let mut from = f64::NEG_INFINITY;
        loop {
            let grid_time = self.grid.take((start, end));
            let until = grid_time.unwrap_or(f64::INFINITY);
            for (time, row) in self.samples[..count].iter().filter(|(time, _)| (from..until).contains(time)) {
                self.tracks.iter_mut().for_each(|track| track.sample([*time, row[track.series.column]]));
            }
            for &(index, summit) in summits.iter().filter(|(_, [time, _])| (from..until).contains(time)) {
                self.tracks[index].sample(summit);
            }
            let Some(time) = grid_time else { break };
            segment.read(time, &mut self.row);
            self.tracks.iter_mut().for_each(|track| track.plot([time, self.row[track.series.column]]));
            from = time;
        }
        for track in &mut self.tracks {
            let point = |(time, row): &(f64, Vec<f64>)| [*time, row[track.series.column]];
            track.first = track.first.or(Some(point(&self.samples[0])));
            track.last = point(&self.samples[count - 1]);
        }
    }
}
