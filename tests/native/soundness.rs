//! Signs, total populations, regions and conditions.

use serde_json::json;
use umbral::scenario::catalogue;

use crate::support::{analysis, analyst, assert_near, case, number, source};

#[test]
fn no_catalogue_model_goes_negative_or_leaves_its_region() {
    let mut bounds = 0;
    for (name, _) in catalogue::all() {
        let found = analysis(name, &[]);
        assert!(
            found["non_negative"].as_object().unwrap().values().all(|check| check["verdict"] != "refuted"),
            "{name}"
        );
        for bound in found["region"].as_array().unwrap() {
            assert!(bound["verdict"] == "none-found" && number(&bound["points"]) > 100.0, "{name}: {bound}");
            bounds += 1;
        }
    }
    assert_eq!(bounds, 15);
}

#[test]
fn the_term_that_takes_a_state_below_zero_is_named() {
    let check = |model: &str, name: &str| analysis(model, &[])["non_negative"][name].clone();
    assert_eq!(check("traps/constant-outflow", "S")["term"], "-doses");
    assert_eq!(check("traps/constant-outflow", "I"), json!({ "verdict": "proved" }));
    assert_eq!(check("v = 0.1\nS' = 1 - S - v*I\nI' = S*I - I", "S")["term"], "-v*I");
    assert_eq!(check("b = 3\nS(t+1) = S - b*S*I\nI(t+1) = b*S*I\nS(0) = 0.99\nI(0) = 0.01", "S")["term"], "-b*S*I");
    // Only in the second half of the span.
    assert_eq!(check("X' = 50 - t - X", "X")["verdict"], "refuted");
    assert_eq!(check("sis-discrete", "I")["verdict"], "none-found");
}

#[test]
fn a_region_that_is_too_small_is_left_at_its_boundary() {
    let found = analysis(&source("siri-fatal").replace("<= mu/alpha", "<= 0.999*mu/alpha"), &[]);
    assert_eq!(found["region"][0]["verdict"], "refuted");
    assert_near(found["region"][0]["state"].as_object().unwrap().values().map(number).sum(), 999.0, 1e-12);
    for (rate, verdict) in [(3.9, "none-found"), (4.1, "refuted")] {
        assert_eq!(
            analysis("r = 2\nX(t+1) = r*X*(1 - X)\nregion: X <= 1", &[("r", rate)])["region"][0]["verdict"],
            verdict
        );
    }
    for (bound, verdict) in [("0.4", "none-found"), ("0.6", "refuted")] {
        assert_eq!(
            analysis(&format!("X' = 0.5 - X\nX(0) = 1\nregion: X >= {bound}"), &[])["region"][0]["verdict"],
            verdict
        );
    }
}

#[test]
fn the_total_population_has_its_own_equation() {
    let cases = [
        ("siri-standard", "mu - kappa*I - alpha*N"),
        ("sir", "0"),
        ("rsv-superspreading", "b*N - mu*(S + E + I_r + I_s + R)"),
    ];
    for (model, wanted) in cases {
        let analyst = analyst(model);
        assert_eq!(case(&analyst, &[]).populations()[0].change.as_ref().unwrap().to_string(), wanted);
    }
}

#[test]
fn a_condition_has_live_values() {
    let model = format!("{}\ncondition: R0 > 2 and beta < 1", source("sir-vital"));
    let found = |beta: f64| analysis(&model, &[("beta", beta)])["conditions"][0].clone();
    assert_eq!([0.4, 0.5, 1.0].map(|beta| found(beta)["holds"].as_bool()), [Some(false), Some(true), Some(false)]);
    assert_near(number(&found(0.55)["sides"][0][0]), 2.5, 1e-13);
}
