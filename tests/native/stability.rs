//! Eigenvalues, the Routh-Hurwitz test, linear systems and the phase plane's marks.

use serde_json::{Value, json};
use umbral::{
    analysis::{series::SeriesId, stability::Stability},
    report::{Laboratory, Study, Topic},
    scenario::{Options, catalogue},
    text::Language,
};

use crate::support::{analysis, analyst, assert_near, case, number, source};

#[test]
fn the_quartic_of_rsv_is_the_corrected_one() {
    let strong =
        [("b", 0.01746), ("mu", 0.01746), ("beta", 0.99), ("eta", 0.9), ("p", 0.09), ("r_1", 0.9), ("r_2", 0.1)];
    let quartic = |settings| analysis("rsv-superspreading", settings)["equilibria"][1]["factors"][1].clone();
    for (found, wanted) in quartic(&[])["coefficients"].as_array().unwrap().iter().zip([
        1.0,
        2.757_529,
        1.710_013,
        0.033_258_9,
        0.004_936_7,
    ]) {
        assert!((number(found) - wanted).abs() < 5e-7 * wanted.max(0.1), "{found}");
    }
    assert_near(number(&quartic(&[])["hurwitz_minors"][2]), 0.118_185, 5e-6);
    assert_near(number(&quartic(&strong)["hurwitz_minors"][2]), 0.445_032, 2e-6);
}

#[test]
fn a_point_that_is_not_hyperbolic_is_undecided() {
    let undecided = [
        ("x' = -x^3\nx(0) = -1", "non-hyperbolic"),
        ("x' = y\ny' = -x", "centre"),
        ("x' = 0.3*x + 0.7*y\ny' = -1.1*x - 0.3*y", "centre"),
        ("X' = X*(1.1 - 0.4*Y)\nY' = Y*(0.1*X - 0.4)\nX(0) = 1\ninfected: none", "centre"),
        // R0 = 1, though not in binary.
        ("b = 0.3\ng = 0.1\nm = 0.2\nI' = b*I*(1 - I) - g*I - m*I", "non-hyperbolic"),
        // A fold, and a Hopf point.
        ("N' = 0.7*N*(1 - N/3) - 0.525", "non-hyperbolic"),
        ("X' = 0.7 - 2.49*X + X^2*Y\nY' = 1.49*X - X^2*Y\ninfected: none", "centre"),
        ("X(t+1) = 3*X*(1 - X)", "non-hyperbolic"),
    ];
    for (model, kind) in undecided {
        let last = analysis(model, &[])["equilibria"].as_array().unwrap().last().unwrap().clone();
        assert_eq!((last["stability"].as_str(), last["type"].as_str()), (Some("undecided"), Some(kind)), "{model}");
    }
    let at_threshold = analysis("sir-vital", &[("beta", 0.22)]);
    assert_eq!(
        (at_threshold["equilibria"].as_array().unwrap().len(), at_threshold["equilibria"][0]["stability"].as_str()),
        (1, Some("undecided"))
    );
    for (beta, verdict) in [(0.22 - 1e-10, "stable"), (0.22 + 1e-10, "unstable")] {
        assert_eq!(analysis("sir-vital", &[("beta", beta)])["equilibria"][0]["stability"], verdict);
    }
}

#[test]
fn a_map_is_judged_by_the_unit_circle() {
    for (rate, verdict) in [(2.9, "stable"), (3.1, "unstable")] {
        let found = &analysis("r = 2\nX(t+1) = r*X*(1 - X)", &[("r", rate)])["equilibria"][1];
        assert_near(number(&found["eigenvalues"][0][0]), 2.0 - rate, 1e-13);
        assert_eq!(
            (found["stability"].as_str(), &found["factors"][0]["hurwitz_minors"]),
            (Some(verdict), &Value::Null)
        );
    }
}

#[test]
fn the_types_are_those_of_the_trace_and_determinant() {
    for (trace, determinant, kind) in
        [(-3.0, 2.0, "node"), (-2.0, 1.0, "node"), (1.0, 2.0, "focus"), (1.0, -2.0, "saddle")]
    {
        assert_eq!(
            analysis("T = 1\nD = 1\nx' = y\ny' = T*y - D*x", &[("T", trace), ("D", determinant)])["equilibria"][0]["type"],
            json!(kind)
        );
    }
}

#[test]
fn the_exponential_is_right_with_jordan_blocks_and_rotation() {
    let (t, e) = (0.7_f64, 0.7_f64.exp());
    let (cos, sin) = ((2.0 * t).cos(), (2.0 * t).sin());
    let cases = [
        ("linear-jordan", vec![e, 0.0, 5.0 * t * e, e]),
        ("x' = 3*x - 4*y\ny' = x - y", vec![e * (1.0 + 2.0 * t), -4.0 * t * e, t * e, e * (1.0 - 2.0 * t)]),
        ("x' = x - 2*y\ny' = 2*x + y", vec![e * cos, -e * sin, e * sin, e * cos]),
        ("x' = y + 1\ny' = z\nz' = 0*x\nx(0) = -1", vec![1.0, t, t * t / 2.0, 0.0, 1.0, t, 0.0, 0.0, 1.0]),
    ];
    for (model, wanted) in cases {
        let analyst = analyst(model);
        let system = case(&analyst, &[]).as_linear_system().unwrap();
        let found = system
            .exponential(&system.modes().unwrap())
            .unwrap()
            .iter()
            .map(|term| term.at(t))
            .reduce(|a, b| a + b)
            .unwrap();
        found.transpose().iter().zip(wanted).for_each(|(&found, wanted)| assert_near(found, wanted, 1e-10));
    }
}

#[test]
fn the_subspaces_have_the_bases_of_the_textbook() {
    let analyst = analyst("x' = -y\ny' = x\nz' = 2*z\nw' = 3*z - w");
    let system = case(&analyst, &[]).as_linear_system().unwrap();
    let modes = system.modes().unwrap();
    let basis = |kind| {
        system.subspace(&modes, kind).concat().iter().map(|entry| (entry * 1e9).round() / 1e9).collect::<Vec<_>>()
    };
    assert_eq!(basis(Stability::Undecided), [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    assert_eq!(basis(Stability::Unstable), [0.0, 0.0, 1.0, 1.0]);
    assert_eq!(basis(Stability::Stable), [0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn separatrices_lie_on_the_saddle_s_level_of_the_energy() {
    let analyst = analyst("x' = y\ny' = x - x^3\nx(0) = -1.6\ntime: 0 .. 20");
    let landscape = case(&analyst, &[]).landscape(["x", "y"].map(SeriesId::value), &[], None).unwrap();
    assert_eq!((landscape.landmarks.len(), landscape.separatrices.len()), (3, 4));
    for (points, _) in &landscape.separatrices {
        assert!(points.iter().any(|[x, _]| x.abs() > 1.4));
        assert!(points.iter().all(|[x, y]| (y * y / 2.0 - x * x / 2.0 + x.powi(4) / 4.0).abs() < 1e-4));
    }
}

#[test]
fn every_topic_is_answered_for_every_scenario_and_at_the_ends_of_every_slider() {
    let laboratory = Laboratory::default();
    for (name, _) in catalogue::all() {
        let model = analyst(name).simulator.model;
        let ends = model.parameters().iter().flat_map(|input| {
            let range = model.presentation.annotations[input.name()].range.unwrap();
            [range.low, range.high].map(|end| [(input.key.clone(), end)].into())
        });
        let presets = model.presentation.presets.iter().map(|preset| preset.values.clone());
        for (index, values) in presets.chain(ends).enumerate() {
            let mut topics = vec![Topic::Headline, Topic::Equilibria, Topic::Soundness];
            if index < model.presentation.presets.len() {
                topics.extend([
                    Topic::Threshold,
                    Topic::Plane { axes: None, starts: Vec::new(), window: None },
                    Topic::Lyapunov { axes: None },
                ]);
            }
            for topic in topics {
                let study = Study {
                    errand: Default::default(),
                    source: source(name),
                    values: values.clone(),
                    topic,
                    options: Options::default(),
                    language: Language::ALL[index % 2],
                };
                let sheet = laboratory.answer(&study).unwrap();
                let mut pending: Vec<_> = sheet.parts.iter().collect();
                while let Some(part) = pending.pop() {
                    if let umbral::report::Content::Markup(text) = &part.content {
                        assert!(!text.contains("NaN") && !text.contains("{$"), "{name} at {values:?}: {text}");
                    }
                    pending.extend(&part.parts);
                }
            }
        }
    }
}

#[test]
fn an_eigenvalue_that_repeats_in_every_group_is_found() {
    let group = |own: usize| {
        let (rate, [next, last]) = (0.2 + 0.033 * own as f64, [(own + 1) % 8, (own + 7) % 8]);
        format!(
            "-> S_{own} : 0.01\nS_{own} -> I_{own} : S_{own}*({rate}*I_{own} + 0.02*I_{next} + 0.02*I_{last})\n\
             I_{own} -> R_{own} : 0.1*I_{own}\nR_{own} -> S_{own} : 0.01*R_{own}\nS_{own} -> : 0.01*S_{own}\n\
             I_{own} -> : 0.01*I_{own}\nR_{own} -> : 0.01*R_{own}\nS_{own}(0) = 1\nI_{own}(0) = 0.01\n"
        )
    };
    let endemic = &analysis(&(0..8).map(group).collect::<String>(), &[])["equilibria"][1];
    // Each group's total relaxes at the death rate.
    let is_death_rate = |value: &&serde_json::Value| (number(&value[0]) + 0.01).abs() < 1e-10;
    assert_eq!(endemic["eigenvalues"].as_array().unwrap().iter().filter(is_death_rate).count(), 8);
    assert_eq!(endemic["stability"], "stable");
}
