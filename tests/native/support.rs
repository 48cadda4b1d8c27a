use std::{
    fs,
    path::{Path, PathBuf},
};

use umbral::{
    analysis::{Notice, simulation::Simulator},
    lang::{self, Overrides, Values},
    scenario::catalogue,
    text::Argument,
};

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn read(relative: &str) -> String {
    fs::read_to_string(project_path(relative)).unwrap()
}

/// Every file under a folder of the project that has this extension, with its text.
pub fn files(folder: &str, extension: &str) -> Vec<(PathBuf, String)> {
    let mut pending = vec![project_path(folder)];
    let mut found = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|found| found == extension) {
            found.push((path.clone(), fs::read_to_string(path).unwrap()));
        }
    }
    assert!(!found.is_empty(), "nothing in {folder}");
    found.sort();
    found
}

/// `model` is a catalogue name, the name of a trap, or a model's text.
pub fn simulator(model: &str) -> Simulator {
    let source = match catalogue::source(model) {
        Ok(source) => source.to_owned(),
        Err(_) if model.starts_with("traps/") => read(&format!("tests/reference/{model}.umbral")),
        Err(_) => model.to_owned(),
    };
    Simulator::new(lang::parse_or_first_error(&source).unwrap_or_else(|error| panic!("{error}\n{source}")))
}

pub fn overrides(settings: &[(&str, f64)]) -> Overrides {
    settings.iter().map(|&(key, value)| (key.to_owned(), value)).collect()
}

pub fn values(simulator: &Simulator, settings: &[(&str, f64)]) -> Values {
    simulator.model.values(&overrides(settings)).unwrap()
}

pub struct Solution {
    header: Vec<String>,
    pub rows: Vec<Vec<f64>>,
    pub notices: Vec<Notice>,
}

impl Solution {
    pub fn from_csv(text: &str, notices: Vec<Notice>) -> Self {
        let mut lines = text.lines();
        let header = lines.next().unwrap().split(',').map(String::from).collect();
        let rows = lines.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
        Self { header, rows, notices }
    }

    pub fn column(&self, name: &str) -> Vec<f64> {
        let index = self.header.iter().position(|heading| heading == name).unwrap_or_else(|| panic!("no {name}"));
        self.rows.iter().map(|row| row[index]).collect()
    }

    pub fn last(&self, name: &str) -> f64 {
        *self.column(name).last().unwrap()
    }

    pub fn keys(&self) -> Vec<&str> {
        self.notices.iter().map(|notice| notice.message.key.as_ref()).collect()
    }

    #[track_caller]
    pub fn follows(&self, name: &str, tolerance: f64, exact: impl Fn(f64) -> f64) {
        assert!(self.rows.len() > 1);
        for (time, value) in self.column("t").into_iter().zip(self.column(name)) {
            let wanted = exact(time);
            assert!((value - wanted).abs() <= tolerance * wanted.abs(), "{name}({time}) is {value}, not {wanted}");
        }
    }
}

pub fn solve_with(model: &str, points: usize, settings: &[(&str, f64)]) -> Solution {
    let simulator = simulator(model);
    let csv = simulator.csv(&values(&simulator, settings), Some(points), &simulator.case_series()).unwrap();
    Solution::from_csv(&csv.text, csv.notices)
}

pub fn solve(model: &str, points: usize) -> Solution {
    solve_with(model, points, &[])
}

pub fn argument<'a>(notice: &'a Notice, name: &str) -> &'a Argument {
    &notice.message.arguments.iter().find(|(key, _)| key == name).unwrap().1
}

#[track_caller]
pub fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance * wanted.abs(), "found {found}, wanted {wanted}");
}
