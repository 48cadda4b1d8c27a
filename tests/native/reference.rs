//! Runs against SciPy's: `cases.json` for the sources' models and the traps, `textbook.json` for the others.

use serde_json::Value;

use crate::command::umbral;
use crate::support::{Solution, analysis, assert_near, number, project_path, read, solve};

fn check(case: &Value, solution: &Solution, tolerance: f64) {
    let expect = &case["expect"];
    for (name, wanted) in expect["series"].as_object().unwrap() {
        let wanted: Vec<f64> = serde_json::from_value(wanted.clone()).unwrap();
        let is_relative = expect["relative"].as_array().unwrap().contains(&Value::from(name.as_str()));
        let floor = if is_relative { 0.0 } else { 1e-8 * wanted.iter().fold(0.0, |most: f64, x| most.max(x.abs())) };
        let found = solution.column(name);
        assert_eq!(found.len(), wanted.len(), "{}", case["model"]);
        for (found, wanted) in found.into_iter().zip(wanted) {
            let is_near = (found - wanted).abs() <= tolerance * wanted.abs() + floor;
            assert!(is_near, "{}: {name} is {found}, not {wanted}", case["model"]);
        }
    }
}

fn cases(file: &str) -> Vec<(Value, usize)> {
    let cases: Vec<Value> = serde_json::from_str(&read(&format!("tests/reference/{file}"))).unwrap();
    let points = |case: &Value| case["args"][1].as_str().unwrap().parse().unwrap();
    cases.into_iter().filter(|case| case["command"] == "simulate").map(|case| (case.clone(), points(&case))).collect()
}

#[test]
fn every_reference_file_runs_as_scipy_does() {
    let cases = cases("cases.json");
    assert_eq!(cases.len(), 38);
    for (case, points) in cases {
        check(&case, &solve(&read(&format!("tests/reference/{}", case["model"].as_str().unwrap())), points), 1e-6);
    }
}

#[test]
fn every_catalogue_model_runs_as_scipy_does() {
    let mut checked = 0;
    for (case, points) in [cases("cases.json"), cases("textbook.json")].concat() {
        let name = case["model"].as_str().unwrap().trim_start_matches("models/").trim_end_matches(".umbral");
        if !name.starts_with("traps/") {
            check(&case, &solve(name, points), 1e-6);
            checked += 1;
        }
    }
    assert_eq!(checked, umbral::scenario::catalogue::all().count());
}

type Settings = Vec<(String, f64)>;

/// Each analysed case: the model's text, its settings, and what is expected.
fn analysed_cases() -> Vec<(String, Settings, Value)> {
    let cases: Vec<Value> = serde_json::from_str(&read("tests/reference/cases.json")).unwrap();
    let read_case = |case: Value| {
        let setting =
            |text: &Value| text.as_str()?.split_once('=').map(|(key, value)| (key.to_owned(), value.parse().unwrap()));
        let settings = case["args"].as_array().unwrap().iter().filter_map(setting).collect();
        (read(&format!("tests/reference/{}", case["model"].as_str().unwrap())), settings, case["expect"].clone())
    };
    cases.into_iter().filter(|case| case["command"] == "analyze").map(read_case).collect()
}

fn borrowed(settings: &[(String, f64)]) -> Vec<(&str, f64)> {
    settings.iter().map(|(key, value)| (key.as_str(), *value)).collect()
}

fn same_equilibrium(found: &Value, wanted: &Value) {
    for (name, value) in wanted["state"].as_object().unwrap() {
        assert_near(number(&found["state"][name]), number(value), 1e-8);
    }
    let [mut found_values, wanted_values] =
        [found, wanted].map(|side| serde_json::from_value::<Vec<[f64; 2]>>(side["eigenvalues"].clone()).unwrap());
    assert_eq!(found_values.len(), wanted_values.len());
    for [re, im] in wanted_values {
        let is_near = |other: &[f64; 2]| (other[0] - re).hypot(other[1] - im) <= 1e-7 * re.hypot(im);
        found_values
            .remove(found_values.iter().position(is_near).unwrap_or_else(|| panic!("no {re} + {im} i in {found}")));
    }
    assert_eq!(found["stability"], wanted["stability"]);
}

#[test]
fn thresholds_and_equilibria_are_those_of_sympy() {
    for (model, settings, expect) in analysed_cases() {
        let found = analysis(&model, &borrowed(&settings));
        if let Some(r0) = expect["r0"].as_f64() {
            assert_near(number(&found["r0"]), r0, 1e-9);
        }
        if let Some(wanted) = expect["equilibria"].as_array() {
            assert_eq!(found["equilibria"].as_array().unwrap().len(), wanted.len(), "{model}");
            (0..wanted.len()).for_each(|index| same_equilibrium(&found["equilibria"][index], &wanted[index]));
        }
    }
    assert_eq!(analysed_cases().len(), 40);
}

#[test]
fn without_its_list_of_the_infected_a_model_gives_the_same_r0() {
    for (model, settings, _) in analysed_cases().into_iter().filter(|(model, ..)| model.contains("infected:")) {
        let bare: Vec<&str> = model.lines().filter(|line| !line.starts_with("infected:")).collect();
        let [listed, inferred] = [&model, &bare.join("\n")].map(|model| analysis(model, &borrowed(&settings)));
        if let Some(r0) = listed["r0"].as_f64() {
            assert_near(number(&inferred["r0"]), r0, 1e-10);
        }
    }
}

/// What the command prints for each of its cases, and what is expected.
fn replies(command: &str) -> Vec<(Value, Value)> {
    let cases: Vec<Value> = serde_json::from_str(&read("tests/reference/cases.json")).unwrap();
    let reply = |case: Value| {
        let model = project_path(&format!("tests/reference/{}", case["model"].as_str().unwrap()));
        let arguments = case["args"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
        let reply =
            umbral(&[command, model.to_str().unwrap(), "--json"].into_iter().chain(arguments).collect::<Vec<_>>());
        (serde_json::from_str(&reply.output).unwrap_or_else(|_| panic!("{}", reply.errors)), case["expect"].clone())
    };
    cases.into_iter().filter(|case| case["command"] == command).map(reply).collect()
}

#[test]
fn forced_orbits_are_those_of_scipy() {
    let replies = replies("orbit");
    assert_eq!(replies.len(), 4);
    for (found, wanted) in replies {
        assert_eq!((number(&found["period"]), &found["stable"]), (1.0, &wanted["stable"]));
        for (name, value) in wanted["state"].as_object().unwrap() {
            assert_near(number(&found["state"][name]), number(value), 1e-6);
        }
        let [found, wanted] =
            [found, wanted].map(|side| serde_json::from_value::<Vec<[f64; 2]>>(side["multipliers"].clone()).unwrap());
        assert_eq!(found.len(), wanted.len());
        assert!(found.iter().zip(&wanted).all(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-6), "{found:?}");
    }
}

#[test]
fn bifurcations_are_those_of_scipy() {
    let replies = replies("branch");
    assert_eq!(replies.len(), 7);
    for (found, wanted) in replies {
        let [found, wanted] = [&found, &wanted].map(|side| side["points"].as_array().unwrap());
        assert_eq!(found.len(), wanted.len());
        for (found, wanted) in found.iter().zip(wanted) {
            assert_eq!(found["kind"], wanted["kind"]);
            assert_near(number(&found["value"]), number(&wanted["value"]), 1e-6);
        }
    }
}
