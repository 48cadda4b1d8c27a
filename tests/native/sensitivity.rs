use std::f64::consts::PI;

use serde_json::Value;
use umbral::analysis::uncertainty::{Measured, Sampler, Sketch, Spread, Summary, Uncertain, portion};

use crate::{
    command::umbral_reading,
    support::{analyst, assert_near, case, number, source},
};

const DECAY: &str = "k = 0.3\nX' = -k*X\nX(0) = 10\ntime: 0 .. 4";

fn sensitivity(model: &str, arguments: &[&str]) -> Value {
    let reply = umbral_reading(&[&["sensitivity", "-", "--json"], arguments].concat(), source(model).as_bytes());
    assert!(reply.succeeded, "{}", reply.errors);
    serde_json::from_str(&reply.output).unwrap()
}

#[track_caller]
fn assert_elasticities(found: &Value, tolerance: f64, wanted: &[(&str, f64)]) {
    wanted.iter().for_each(|&(name, value)| assert_near(number(&found["elasticity"][name]), value, tolerance));
}

fn summary(model: &str, ranges: &[(&str, &str)], output: &str, samples: usize) -> Summary {
    let analyst = analyst(model);
    let (case, probe) = (case(&analyst, &[]), analyst.probe(output).unwrap());
    let uncertain = |&(name, spread): &(&str, &str)| Uncertain {
        input: case.model.input_index(name).unwrap(),
        spread: Spread::read(spread).unwrap(),
        bounds: [0.0, f64::INFINITY],
    };
    let sampler = Sampler::new(&case, ranges.iter().map(uncertain).collect(), 1);
    Summary::merged(&(0..5).map(|chore| sampler.summary(&probe, portion(chore, 5, samples))).collect::<Vec<_>>())
}

#[test]
fn the_elasticities_of_r0_are_those_of_its_formula() {
    let found = sensitivity("dengue-bello", &["--of", "r0", "--samples", "32"]);
    let mu_m = -0.5 - 0.5 * 0.12 / (0.7 + 0.12);
    assert_elasticities(&found, 1e-10, &[("b", 1.0), ("beta_h", 0.5), ("C", 0.0), ("mu_m", mu_m)]);
    assert_eq!(found["differenced"], serde_json::json!([]));
    assert_near(number(&found["r0_is_one_at"]["b"]), 3.0 / number(&found["value"]), 1e-9);
    assert!(found["summary"].as_str().unwrap().contains("below 1, lower Biting rate (b)"));
    // More deaths would take a smaller change.
    assert!(sensitivity("sis-quadratic", &[])["summary"].as_str().unwrap().contains("lower Transmission"));
    // R0 = beta (A/alpha)^2/(gamma + alpha), so the disease-free state moves.
    assert_elasticities(&sensitivity("sis-quadratic", &[]), 1e-10, &[("A", 2.0), ("alpha", -2.0 - 1.0 / 3.0)]);
    assert_elasticities(&sensitivity("sir", &[]), 1e-10, &[("S(0)", 1.0), ("gamma", -1.0)]);
}

#[test]
fn the_endemic_level_moves_with_its_total() {
    // I* = N (1 - gamma/beta), with N = S(0) + I(0).
    let model = "beta = 0.5\ngamma = 0.2\nS -> I : beta*S*I/(S + I)\nI -> S : gamma*I\nS(0) = 90\nI(0) = 10";
    let wanted = [("beta", 2.0 / 3.0), ("gamma", -2.0 / 3.0), ("S(0)", 0.9)];
    assert_elasticities(&sensitivity(model, &["--of", "endemic:I"]), 1e-10, &wanted);
}

#[test]
fn outputs_and_peaks_have_the_elasticities_of_their_closed_forms() {
    assert_elasticities(&sensitivity(DECAY, &["--of", "k*X^2"]), 1e-8, &[("k", 1.0 - 2.4), ("X(0)", 2.0)]);
    // Y = 10 k t exp(-k t), which peaks at t = 1/k with a height that k does not change.
    let model = format!("{DECAY}\nY' = k*X - k*Y");
    assert_elasticities(&sensitivity(&model, &["--of", "peak-time:Y"]), 1e-3, &[("k", -1.0)]);
    let peak = sensitivity(&model, &["--of", "peak:Y"]);
    assert!(number(&peak["elasticity"]["k"]).abs() < 1e-6);
    assert_elasticities(&peak, 1e-8, &[("X(0)", 1.0)]);
    // A peak at a switch moves with the switch: it is exp(r w).
    let switched = "r = 0.5\nw = 3\nX' = if(t < w, r, -r)*X\nX(0) = 1\ntime: 0 .. 9";
    assert_elasticities(&sensitivity(switched, &["--of", "peak:X"]), 1e-3, &[("r", 1.5), ("w", 1.5)]);
}

#[test]
fn a_corner_has_no_elasticity() {
    let model = "a = 2\nb = 2\nS -> I : min(a, b)*S*I\nI -> S : I\nS(0) = 0.9\nI(0) = 0.1";
    assert!(sensitivity(model, &[])["elasticity"]["a"].is_null());
}

#[test]
fn the_seasonal_r0_of_one_infected_compartment_is_that_of_its_means() {
    let model = "beta = 3\ngamma = 2\nI' = beta*(1 + 0.5*cos(2*pi*t))*(1 - I)*I - gamma*I\nI(0) = 0.01";
    let found = sensitivity(model, &[]);
    assert_elasticities(&found, 1e-3, &[("beta", 1.0), ("gamma", -1.0)]);
    assert_near(number(&found["r0_is_one_at"]["beta"]), 2.0, 1e-6);
}

#[test]
fn the_sobol_indices_of_the_ishigami_function() {
    let model = "x = 0\ny = 0\nz = 0\nF' = sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)\ntime: 0 .. 1";
    let ranges = ["x", "y", "z"].map(|name| format!("--vary={name}={}..{PI}", -PI));
    let found = sensitivity(model, &["--of", "F", &ranges[0], &ranges[1], &ranges[2]]);
    let (first, second) = (0.5 * (1.0 + 0.1 * PI.powi(4) / 5.0).powi(2), 49.0 / 8.0);
    let joint = 0.01 * PI.powi(8) * (1.0 / 18.0 - 1.0 / 50.0);
    for (name, parts) in [("x", [first, first + joint]), ("y", [second; 2]), ("z", [0.0, joint])] {
        for (kind, part) in ["first", "total"].into_iter().zip(parts) {
            let (index, wanted) = (&found["sobol"][name], part / (first + second + joint));
            assert!((number(&index[kind]) - wanted).abs() < 0.02, "{name} {kind}: {index}");
            let [low, high] = [0, 1].map(|end| number(&index[format!("{kind}_interval")][end]));
            assert!(high - low < 0.08 && (wanted - low.midpoint(high)).abs() < high - low, "{name} {kind}: {index}");
        }
    }
}

#[test]
fn prcc_is_that_of_normal_inputs() {
    // For normal values the rank correlation is (6/π) asin(ρ/2), from which the partial one follows.
    let model = "a = 50\nb = 50\nc = 50\nX' = 2*a - b\ntime: 0 .. 1";
    let ranges = ["--vary=a=normal:50:1", "--vary=b=normal:50:1", "--vary=c=1..2"];
    let found = sensitivity(model, &[&["--of", "X"], &ranges[..]].concat());
    let [a, b] = [2.0, -1.0].map(|weight: f64| 6.0 / PI * (weight / 5.0_f64.sqrt() / 2.0).asin());
    assert_near(number(&found["prcc"]["a"]), a / (1.0 - b * b).sqrt(), 2e-3);
    assert_near(number(&found["prcc"]["b"]), b / (1.0 - a * a).sqrt(), 1e-2);
    assert!(number(&found["prcc"]["c"]).abs() < 0.03 && found["sobol"]["c"]["total"] == 0.0);
}

#[test]
fn bands_are_the_quantiles_of_each_distribution() {
    let quartiles = [
        ("0.2..0.6", [0.3, 0.5]),
        ("log:0.01..1", [0.1_f64.powf(1.5), 0.1_f64.sqrt()]),
        ("triangular:0..0..1", [1.0 - 0.75_f64.sqrt(), 0.5]),
        ("normal:0.5:0.1", [0.5 - 0.067_449, 0.5 + 0.067_449]),
        // Cut off at zero, it is the half-normal distribution.
        ("normal:0:0.1", [0.031_864, 0.115_035]),
    ];
    for (spread, [low, high]) in quartiles {
        let last = summary(DECAY, &[("k", spread)], "X", 600).curve.pop().unwrap().ranked();
        assert_near(last.quantile(0.75), 10.0 * (-4.0 * low).exp(), 0.01);
        assert_near(last.quantile(0.25), 10.0 * (-4.0 * high).exp(), 0.01);
    }
}

#[test]
fn the_share_of_r0_above_one_is_the_area_of_that_part_of_the_ranges() {
    let model = "beta = 1\ngamma = 1\nS -> I : beta*S*I\nI -> S : gamma*I\nS(0) = 0.9\nI(0) = 0.1";
    let found = summary(model, &[("beta", "0..2"), ("gamma", "1..2")], "I", 1024);
    assert!(found.above_one.abs_diff(256) < 8, "{}", found.above_one);
    assert_near(found.figure(Measured::R0).ranked().mean, 2.0_f64.ln(), 2e-3);
}

#[test]
fn failed_runs_are_counted_and_explained() {
    // It blows up at t = 1/k, which is within the span for half of the range.
    let found = summary("k = 0.1\nX' = k*X^2\nX(0) = 1\ntime: 0 .. 2", &[("k", "0..1")], "X", 64);
    assert_eq!((found.runs, found.failed.count, found.curve[0].ranked().count), (64, 32, 32.0));
    assert!(found.failed.first.unwrap().to_string().starts_with("With k = 0."));
}

#[test]
fn a_sketch_stays_small_and_true() {
    let mut all = Sketch::default();
    for part in 0..16_u32 {
        let mut sketch = Sketch::new(128, part.wrapping_mul(0x9e37_79b9));
        (0..50_000).for_each(|index| sketch.add((f64::from(50_000 * part + index) * 0.618_033_988_749_895).fract()));
        all.merge(&sketch);
    }
    let ranked = all.ranked();
    assert!(ranked.count == 800_000.0 && ranked.values.len() < 16 * 128 * 6);
    [0.025, 0.5, 0.975].into_iter().for_each(|share| assert!((ranked.quantile(share) - share).abs() < 0.004));
}

#[test]
fn what_cannot_be_asked_is_refused_with_its_cause() {
    for (arguments, words) in [
        (["--of", "r0"], "no R₀"),
        (["--of", "Z"], "`Z` cannot be used"),
        (["--vary", "k=log:0..1"], "must begin above zero"),
        (["--vary", "k=gamma:1:2"], "is not a range"),
        (["--vary", "k=normal:-9:1"], "cannot occur"),
        (["--samples", "1e9"], "whole number from 1"),
    ] {
        let reply = umbral_reading(&[&["sensitivity", "-"], &arguments[..]].concat(), DECAY.as_bytes());
        assert!(!reply.succeeded && reply.errors.contains(words), "{}", reply.errors);
    }
}

#[test]
fn a_threshold_is_found_next_to_the_end_of_a_parameters_range() {
    let found = sensitivity("q = 0.98\nS(t+1) = S*q^I\nI(t+1) = S*(1 - q^I)\nS(0) = 100\nI(0) = 10\ninfected: I", &[]);
    assert_near(number(&found["r0_is_one_at"]["q"]), (-0.01_f64).exp(), 1e-9);
}

#[test]
fn an_r0_at_a_start_that_is_not_at_rest_is_not_called_a_threshold() {
    let model = "S -> I : 0.2*S*W/1000\nI -> R : 0.14*I\n-> V : 200\nV -> : 0.1*V\nV -> W : 0.2*V*I/1000\nW -> : 0.1*W\n\
        S(0) = 1000\nI(0) = 1\nV(0) = 100";
    let summary = crate::support::analysis(model, &[])["summary"].to_string();
    assert!(summary.contains("no threshold") && !summary.contains("dies out"), "{summary}");
    assert!(sensitivity(model, &[])["summary"].to_string().contains("leaves out how births and deaths"));
}
