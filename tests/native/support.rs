use std::{
    fs,
    path::{Path, PathBuf},
};

use serde_json::Value;
use umbral::{
    analysis::{
        Notice,
        analyst::{Analyst, Case},
        simulation::Simulator,
    },
    lang::{self, Overrides, Values},
    report::Writer,
    scenario::{Options, catalogue},
    text::{Argument, Language},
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
pub fn source(model: &str) -> String {
    match catalogue::source(model) {
        Ok(source) => source.to_owned(),
        Err(_) if model.starts_with("traps/") => read(&format!("tests/reference/{model}.umbral")),
        Err(_) => model.to_owned(),
    }
}

fn parsed(model: &str) -> lang::Model {
    lang::parse_or_first_error(&source(model)).unwrap_or_else(|error| panic!("{error}\n{model}"))
}

pub fn simulator(model: &str) -> Simulator {
    Simulator::new(parsed(model))
}

pub fn analyst(model: &str) -> Analyst {
    Analyst::new(parsed(model))
}

pub fn case<'a>(analyst: &'a Analyst, settings: &[(&str, f64)]) -> Case<'a> {
    analyst.at(values(&analyst.simulator, settings))
}

/// What `umbral analyze --json` prints, with the choices of a link.
pub fn analysis_with(model: &str, settings: &[(&str, f64)], choices: &[(&str, &str)]) -> Value {
    let (analyst, mut options) = (analyst(model), Options::default());
    choices.iter().for_each(|(key, value)| options.set(key, value).unwrap());
    let case = case(&analyst, settings);
    Writer { case: &case, options: &options, language: Language::English, is_live: false }.stability_json().unwrap()
}

pub fn analysis(model: &str, settings: &[(&str, f64)]) -> Value {
    analysis_with(model, settings, &[])
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// The value of a formula in the model's own names.
pub fn evaluated(model: &str, formula: &str, settings: &[(&str, f64)]) -> f64 {
    let model = parsed(&format!("{}\nanswer = ({formula}) + 0*t", source(model)));
    let values = model.values(&overrides(settings)).unwrap();
    model.arena.evaluate(model.derived.last().unwrap().expr, &values.at(0.0, values.initial()))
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
