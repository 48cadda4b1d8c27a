//! Equilibria against closed forms.

use serde_json::{Value, json};

use crate::support::{analysis, assert_near, evaluated, number, simulator, source};

fn points(model: &str, settings: &[(&str, f64)]) -> Vec<Value> {
    analysis(model, settings)["equilibria"].as_array().unwrap().clone()
}

#[track_caller]
fn assert_levels(model: &str, name: &str, wanted: &[f64]) {
    let mut found: Vec<f64> = points(model, &[]).iter().map(|point| number(&point["state"][name])).collect();
    found.sort_by(f64::total_cmp);
    assert_eq!(found.len(), wanted.len(), "{found:?} in {model}");
    found.iter().zip(wanted).for_each(|(&found, &wanted)| assert_near(found, wanted, 1e-8));
}

#[test]
fn all_are_found_at_every_scale() {
    assert_levels("N' = N*(N - 1e-5)*(1 - N/1e8)", "N", &[0.0, 1e-5, 1e8]);
    assert_levels("N' = 1.00001e8*N^2 - 1e3*N - N^3 - 1e3*N^2 + 1e-5*N^2", "N", &[0.0, 1e-5, 1e8]);
    assert_levels("N' = (N - 1)*(N - 1.000001)*(N + 2)", "N", &[1.0, 1.000_001]);
    assert_levels("N' = N*ln(1e8/N)", "N", &[1e8]);
    assert_levels("N' = 3*N*exp(-1e5*N) - N", "N", &[0.0, 3.0_f64.ln() / 1e5]);
}

#[test]
fn a_model_that_is_not_confined_has_its_negative_ones() {
    let lorenz = "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = -1";
    assert_levels(lorenz, "x", &[-(72.0_f64.sqrt()), 0.0, 72.0_f64.sqrt()]);
    assert_levels("x' = x^2 + y^2 - 5\ny' = x^2 - y^2 + 3\nsigned: x, y", "y", &[-2.0, -2.0, 2.0, 2.0]);
    assert_levels(
        "x' = tanh(2*y) - x\ny' = tanh(2*x) - y\nsigned: x, y",
        "x",
        &[-0.957_504_024_077, 0.0, 0.957_504_024_077],
    );
}

#[test]
fn two_strains_have_a_boundary_state_each() {
    let model = "S' = 1 - S - 4*S*I - 6*S*J\nI' = 4*S*I - 2*I\nJ' = 6*S*J - 2*J\nS(0) = 1\nI(0) = 0.1\nJ(0) = 0.1";
    assert_levels(model, "S", &[1.0 / 3.0, 0.5, 1.0]);
    let found = analysis(model, &[]);
    assert_eq!(
        found["equilibria"].as_array().unwrap().iter().filter(|point| point["stability"] == "stable").count(),
        1
    );
    assert_near(number(&found["r0"]), 3.0, 1e-13);
    assert_near(
        number(&found["equilibria"][found["settles_on"].as_u64().unwrap() as usize]["state"]["J"]),
        1.0 / 3.0,
        1e-12,
    );
}

#[test]
fn each_side_of_a_corner_is_solved() {
    // Treatment at rate 2 up to a capacity of 0.1.
    let root = (1.0_f64 - 0.8).sqrt();
    for treatment in ["min(2*I, 0.1)", "if(I < 0.05, 2*I, 0.1)"] {
        assert_levels(
            &format!("I' = 2*I*(1 - I) - I - {treatment}"),
            "I",
            &[0.0, (1.0 - root) / 4.0, (1.0 + root) / 4.0],
        );
    }
    assert_eq!(points("x' = -abs(x - 1)\nx(0) = 2", &[])[0]["stability"], "undecided");
}

#[test]
fn a_continuum_is_one_entry_and_a_total_costs_no_eigenvalue() {
    let sir = analysis("sir", &[]);
    assert_eq!(sir["conserved_totals"], json!([{ "weights": { "S": 1.0, "I": 1.0, "R": 1.0 }, "value": 101.0 }]));
    assert_eq!((points("sir", &[]).len(), &sir["equilibria"][0]["free"]), (1, &json!(["S"])));
    let closed = points("sis-closed", &[]);
    assert_near(number(&closed[1]["eigenvalues"][0][0]), -0.3, 1e-13);
    assert_eq!(
        (closed[1]["eigenvalues"].as_array().unwrap().len(), closed[1]["stability"].as_str()),
        (1, Some("stable"))
    );
    // With no births or deaths left, the same model has a continuum.
    assert_eq!(points("sir-vital", &[("mu", 0.0)])[0]["free"], json!(["S"]));
    assert_eq!(points("x' = y\ny' = -y\nx(0) = -1", &[])[0]["free"], json!(["x"]));
}

#[test]
fn a_point_where_the_equations_are_undefined_is_not_one() {
    assert!(points("dengue-bello", &[]).iter().all(|point| number(&point["state"]["A"]) > 0.0));
    assert_eq!(points("dengue-bello", &[("delta", 0.1)]), [] as [Value; 0]);
}

#[test]
fn a_counter_does_not_hide_the_endemic_state() {
    let model = "S' = 1 - S - 4*S*I\nI' = 4*S*I - 2*I\ncases' = 4*S*I\nS(0) = 1\nI(0) = 0.1";
    assert_levels(model, "I", &[0.0, 0.25]);
    assert_eq!(points(model, &[])[1]["stability"], "stable");
}

#[test]
fn closed_forms_hold_at_other_values() {
    let models = [
        "sir-vital",
        "sirs",
        "sirs-closed",
        "sis-closed",
        "sis-vertical",
        "sis-quadratic",
        "siri",
        "siri-fatal",
        "siri-standard",
        "rsv-superspreading",
        "backward-bifurcation",
        "dengue-bello",
    ];
    for model in models {
        let parameters = simulator(model).model.parameters().to_vec();
        let moved = |(index, input): (usize, &'_ umbral::lang::Input)| {
            (1.0 + 0.004 * (index + 1) as f64) * evaluated(model, &input.key, &[])
        };
        let settings: Vec<(&str, f64)> =
            parameters.iter().enumerate().map(|pair| (pair.1.key.as_str(), moved(pair))).collect();
        for (general, there) in points(model, &[]).iter().zip(points(model, &settings)) {
            let stars: String = there["state"]
                .as_object()
                .unwrap()
                .iter()
                .map(|(name, value)| format!("\n{name}_star = {value}"))
                .collect();
            let text = source(model) + &stars;
            assert_eq!(general["formulas_assume"], json!({}), "{model}");
            for (name, value) in there["state"].as_object().unwrap() {
                assert_near(
                    evaluated(&text, general["formulas"][name].as_str().unwrap(), &settings),
                    number(value),
                    1e-9,
                );
            }
        }
    }
    assert_eq!(points("sir-vital", &[])[1]["formulas"]["I"], "mu*(beta - mu - gamma)/(beta*(mu + gamma))");
}

#[test]
fn a_formula_that_needs_the_present_values_says_so() {
    let found = &points("sis-discrete", &[])[0];
    assert!(found["formulas"]["S"].is_string());
    assert_eq!(found["formulas_assume"], json!({ "gamma": 1.0 }));
    assert_eq!(points("sir-information", &[])[1]["formulas_assume"], json!({ "h": 1.0, "beta_1": 0.0 }));
}
