//! The orbit diagram: at each value, what the run from the initial state settles on, seen once a period.

use serde::{Deserialize, Serialize};

use crate::analysis::{
    analyst::Case,
    orbits::{Fate, Patience},
};

const IRREGULAR_POINTS: usize = 100;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Column {
    Repeats(Vec<f64>),
    Irregular(Vec<f64>),
    Failed,
}

impl Case<'_> {
    pub fn column(&self, state: usize) -> Column {
        let Ok(settling) = self.settling(Patience::Survey) else { return Column::Failed };
        match settling.fate {
            Fate::Rests(rest) => Column::Repeats(vec![rest[state]]),
            Fate::Repeats(orbit) => Column::Repeats(orbit.states.iter().map(|lap| lap[state]).collect()),
            Fate::Irregular(laps) => {
                let latest = settling.returns.iter().rev().take(IRREGULAR_POINTS.min(laps / 2));
                Column::Irregular(latest.map(|lap| lap.state[state]).collect())
            }
            Fate::Unknown => Column::Failed,
        }
    }
}
