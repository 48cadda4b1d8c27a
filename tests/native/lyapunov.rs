//! The published Lyapunov functions, and the families.

use serde_json::Value;
use umbral::{
    analysis::lyapunov::{Trial, ZeroSet},
    scenario::catalogue,
};

use crate::support::{analysis, analysis_with, analyst, assert_near, case, number};

const DIES_OUT: [(&str, f64); 6] =
    [("b", 0.01746), ("mu", 0.01746), ("eta", 0.1), ("p", 0.01), ("r_1", 0.01), ("r_2", 0.1)];

fn typed(model: &str, settings: &[(&str, f64)], function: &str) -> Value {
    analysis_with(model, settings, &[("candidate", function)])["lyapunov"][0].clone()
}

#[test]
fn each_published_function_holds_under_its_hypothesis() {
    let cases = [
        ("rsv-superspreading", [&DIES_OUT[..], &[("beta", 0.01)]].concat(), "1"),
        ("siri-fatal", vec![("beta", 0.00005)], "1"),
        ("siri-fatal", vec![], "2"),
        ("siri-standard", vec![("beta", 0.05)], "1"),
        ("siri-standard", vec![], "2"),
        ("mosquito", vec![("delta", 0.2)], "1"),
        ("mosquito", vec![], "2"),
    ];
    assert_eq!(
        catalogue::all().map(|(name, _)| analyst(name).simulator.model.claims.candidates.len()).sum::<usize>(),
        cases.len()
    );
    for (model, settings, which) in cases {
        let found = &analysis_with(model, &settings, &[("lyapunov", which)])["lyapunov"][0];
        assert!(found["verdict"] == "none-found" && found["hypothesis"]["holds"] == true, "{model}: {found}");
        assert!(number(&found["points"]) >= 10_000.0);
    }
}

#[test]
fn the_function_for_rsv_fails_at_its_own_values_though_r0_is_below_one() {
    let found = analysis("rsv-superspreading", &[&DIES_OUT[..], &[("beta", 0.1)]].concat());
    let growing = &found["lyapunov"][0]["growing"];
    assert!(number(&found["r0"]) < 1.0 && found["lyapunov"][0]["hypothesis"]["holds"] == false);
    // With S* = 1 the derivative is -mu (1 - S)^2/S + (beta - mu)(I_r + I_s) - mu (E + R).
    let ([s, e, regular, superspreading, r], mu) =
        (["S", "E", "I_r", "I_s", "R"].map(|name| number(&growing["state"][name])), 0.01746);
    assert_near(
        number(&growing["value"]),
        -mu * (1.0 - s).powi(2) / s + (0.1 - mu) * (regular + superspreading) - mu * (e + r),
        1e-10,
    );
    assert!((0.03..0.035).contains(&number(&growing["value"])), "{growing}");
}

#[test]
fn the_function_for_mosquitoes_goes_negative_as_printed() {
    let found = typed("mosquito", &[], "A - A* - ln(A/A*) + delta/(f*gamma_m)*(1 - A*/C)*(M*/A*)*(M - M* - ln(M/M*))");
    assert!(found["verdict"] == "refuted" && number(&found["negative"]["value"]) < -1000.0);
}

#[test]
fn a_weight_that_is_slightly_off_is_caught() {
    let verdict = |weights| {
        analysis_with("sir-vital", &[], &[("lyapunov", "logarithmic"), ("weights", weights)])["lyapunov"][0]["verdict"]
            .clone()
    };
    assert_eq!(
        ["1,1,0", "1,1.001,0", "1,1,0.001", "0,0,0"].map(verdict),
        ["none-found", "refuted", "refuted", "not-testable"]
    );
}

#[test]
fn every_spelling_of_a_coordinate_means_the_same() {
    let wanted = typed("logistic", &[], "N - N_star - N_star*ln(N/N_star)");
    assert_eq!(wanted["verdict"], "none-found");
    for function in ["N - N* - N* ln(N/N*)", "V = N - N^* - N^{*} ln(\\frac{N}{N^*})", "N − N∗ − N∗ · ln(N / N∗)"]
    {
        assert_eq!(typed("logistic", &[], function), wanted, "{function}");
    }
    assert_eq!(typed("logistic", &[], "N - N* ln(N)")["verdict"], "none-found");
    assert_eq!(typed("logistic", &[], "sqrt(N - N*)")["verdict"], "not-testable");
}

#[test]
fn the_zeros_of_the_derivative_are_those_of_the_proof() {
    let sets = |model: &str, settings: &[(&str, f64)], which: usize| {
        let analyst = analyst(model);
        let case = case(&analyst, settings);
        let state = &case.equilibria().points.last().unwrap().state;
        Trial::of(&case, case.model, &case.model.claims.candidates[which], state).zero_sets()
    };
    let set = |free: &[usize], in_ratio: &[usize]| vec![ZeroSet { free: free.to_vec(), in_ratio: in_ratio.to_vec() }];
    assert_eq!(sets("siri-standard", &[("beta", 0.05)], 0), [set(&[0], &[]), set(&[0, 2], &[])]);
    assert_eq!(sets("siri-fatal", &[], 1), [set(&[], &[]), set(&[], &[1, 2])]);
    assert_eq!(sets("mosquito", &[], 1), [set(&[], &[]), set(&[], &[])]);
}

#[test]
fn the_search_finds_the_weights_of_the_textbook_or_says_that_there_are_none() {
    let search = |model: &str, family: &str| {
        analysis_with(model, &[], &[("lyapunov", family), ("weights", "search")])["lyapunov"][0].clone()
    };
    assert_eq!(search("sir-vital", "logarithmic")["weights"], serde_json::json!([1.0, 1.0, 0.0]));
    let seir = search("S' = 1 - S - 9*S*I\nE' = 9*S*I - 3.3*E\nI' = 2.3*E - 2*I\nS(0) = 1", "logarithmic");
    [1.0, 1.0, 3.3 / 2.3]
        .into_iter()
        .enumerate()
        .for_each(|(index, wanted)| assert_near(number(&seir["weights"][index]), wanted, 1e-13));
    // The cross term cancels only for weights 1 and 1/7.
    assert_near(number(&search("x' = y\ny' = -7*x - y", "quadratic")["weights"][1]), 1.0 / 7.0, 1e-13);
    assert_eq!(search("sir-vital", "composite")["verdict"], "none-found");
    assert_eq!(search("sir-information", "logarithmic")["verdict"], "no-weights-found");
}

#[test]
fn a_map_is_tested_by_its_difference() {
    let verdict = |rate| typed("r = 1\nx(t+1) = -r*x\nx(0) = -1", &[("r", rate)], "x^2")["verdict"].clone();
    assert_eq!([0.9, 1.1].map(verdict), ["none-found", "refuted"]);
}

#[test]
fn the_square_of_the_total_does_not_pass_for_a_proof() {
    // V = (N - 1)^2 falls everywhere, and is zero at both equilibria and on the plane between them.
    let found = &analysis_with("sir-vital", &[], &[("lyapunov", "composite"), ("around", "1")])["lyapunov"][0];
    assert_eq!((&found["verdict"], &found["zero_on_a_plane"]), (&"none-found".into(), &true.into()));
    assert_eq!(found["other_equilibria_in_region"], serde_json::json!([1]));
    let quadratic = &analysis_with("sir-vital", &[], &[("lyapunov", "quadratic")])["lyapunov"][0];
    assert_eq!(quadratic["zero_on_a_plane"], false);
}
