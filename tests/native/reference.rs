//! Runs against SciPy's: `cases.json` for the sources' models and the traps, `textbook.json` for the others.

use serde_json::Value;

use crate::support::{Solution, read, solve};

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
