//! Bifurcation diagrams, against closed forms and published figures.

use umbral::analysis::{
    branches::{Change, Diagram, Solution},
    stability::Stability,
    variation::Sweep,
};

use crate::support::{analyst, assert_near, case};

fn diagram(model: &str, settings: &[(&str, f64)], name: &str, range: [f64; 2]) -> Diagram {
    let analyst = analyst(model);
    let case = case(&analyst, settings);
    let sweep = Sweep { parameter: case.model.input_index(name).unwrap(), range, is_logarithmic: false };
    let is_forced = case.repeats_throughout(sweep).is_ok() && !case.is_discrete();
    let diagram = if is_forced { case.forced_diagram(sweep) } else { case.whole_diagram(sweep) };
    assert!(diagram.stalls.is_empty() && !diagram.is_over_budget, "{:?}", diagram.stalls);
    diagram
}

#[track_caller]
fn assert_points(diagram: &Diagram, wanted: &[(Change, f64, Option<bool>)], tolerance: f64) {
    let found: Vec<_> =
        diagram.bifurcations.iter().map(|point| (point.change, point.value, point.is_forward)).collect();
    assert_eq!(found.len(), wanted.len(), "{found:?}");
    for (found, wanted) in found.into_iter().zip(wanted) {
        assert_eq!((found.0, found.2), (wanted.0, wanted.2), "at {}", found.1);
        assert!((found.1 - wanted.1).abs() <= tolerance * wanted.1.abs().max(0.01), "{found:?}");
    }
}

#[test]
fn the_diagram_does_not_depend_on_the_present_value() {
    for beta in [0.1, 2.5, 30.0] {
        let found = diagram("backward-bifurcation", &[("beta", beta)], "beta", [0.5, 4.0]);
        assert_points(&found, &[(Change::Fold, 2.082_483, None), (Change::Transcritical, 3.0, Some(false))], 1e-6);
    }
}

#[test]
fn forward_means_toward_a_higher_r0_whichever_way_the_parameter_goes() {
    let sis = "b = 2\ng = 1\nS -> I : b*S*I\nI -> S : g*I\nS(0) = 0.9\nI(0) = 0.1";
    for (name, value) in [("b", 1.0), ("g", 2.0)] {
        let found = diagram(sis, &[], name, [0.0, 5.0]);
        assert_points(&found, &[(Change::Transcritical, value, Some(true))], 1e-10);
        assert!(found.bifurcations[0].is_threshold);
    }
    // The total follows the parameter that the initial state is written in.
    let people = "N = 500\nS -> I : 0.004*S*I\nI -> S : I\nS(0) = N - I(0)\nI(0) = 1";
    assert_points(&diagram(people, &[], "N", [10.0, 1e4]), &[(Change::Transcritical, 250.0, Some(true))], 1e-10);
}

#[test]
fn the_normal_forms_are_told_apart() {
    let scalar = |rate: &str| diagram(&format!("p = 1\nx' = {rate}\nx(0) = -0.5"), &[], "p", [-2.0, 3.0]);
    assert_points(&scalar("p - 0.5 - x^2"), &[(Change::Fold, 0.5, None)], 1e-9);
    assert_points(&scalar("p*x - x^2"), &[(Change::Transcritical, 0.0, None)], 1e-7);
    assert_points(&scalar("(p - 1)*x - x^3"), &[(Change::Pitchfork, 1.0, Some(true))], 1e-9);
    // An island, which no other branch leads to.
    let island = scalar("0.25 - x^2 - (p - 1)^2");
    assert_points(&island, &[(Change::Fold, 0.5, None), (Change::Fold, 1.5, None)], 1e-9);
    assert_eq!(island.branches.len(), 1);
}

#[test]
fn a_subcritical_hopf_point_sheds_cycles_that_turn_at_a_fold() {
    // r' = r(p + 2 r^2 - r^4), so r^2 = 1 -+ sqrt(1 + p).
    let model = "p = 1\nq = x^2 + y^2\ng = p + 2*q - q^2\nx' = g*x - 3*y\ny' = g*y + 3*x\nx(0) = -1";
    let found = diagram(model, &[], "p", [-2.0, 1.0]);
    assert_points(&found, &[(Change::Fold, -1.0, None), (Change::Hopf, 0.0, Some(false))], 1e-6);
    let cycles = found.branches.iter().find(|branch| branch.of == Solution::LimitCycle(1)).unwrap();
    for sample in cycles.samples.iter().filter(|sample| sample.stability != Stability::Undecided) {
        let side = if sample.stability == Stability::Stable { 1.0 } else { -1.0 };
        assert_near(sample.states[1][0].powi(2), 1.0 + side * (1.0 + sample.value).sqrt(), 1e-4);
        assert_near(sample.period.unwrap(), std::f64::consts::TAU / 3.0, 1e-6);
    }
    assert_eq!(cycles.samples.last().unwrap().value, 1.0);
}

#[test]
fn two_hopf_points_close_together_are_both_found() {
    let model = "p = 1\ng = 1e-4 - (p - 4)^2 - x^2 - y^2\nx' = g*x - y\ny' = g*y + x\nx(0) = -0.1";
    let found = diagram(model, &[], "p", [0.0, 10.0]);
    let values: Vec<f64> = found.bifurcations.iter().map(|point| point.value).collect();
    assert_eq!(values.len(), 2);
    values.into_iter().zip([3.99, 4.01]).for_each(|(found, wanted)| assert_near(found, wanted, 1e-9));
}

#[test]
fn a_limit_on_treatment_makes_a_fold_at_its_corner() {
    // Below I = 0.05 the level is 1 - 3/b; above, b(1 - I) = 1 + 0.1/I, which has a double root.
    let model = "b = 3\nI' = b*(1 - I)*I - I - min(2*I, 0.1)\nI(0) = 0.1\ninfected: I";
    let smooth = 1.2 + 0.44_f64.sqrt();
    let wanted =
        [(Change::Fold, smooth, None), (Change::Transcritical, 3.0, Some(true)), (Change::Fold, 3.0 / 0.95, None)];
    assert_points(&diagram(model, &[], "b", [1.0, 5.0]), &wanted, 1e-6);
}

#[test]
fn the_logistic_map_doubles_where_feigenbaum_says() {
    let found = diagram("r = 2\nX(t+1) = r*X*(1 - X)\nX(0) = 0.3", &[], "r", [0.5, 4.0]);
    let doublings = [3.0, 1.0 + 6.0_f64.sqrt(), 3.544_090_359_6, 3.564_407_266_1];
    let wanted: Vec<_> = [(Change::Transcritical, 1.0, Some(true))]
        .into_iter()
        .chain(doublings.map(|value| (Change::PeriodDoubling, value, Some(true))))
        .collect();
    assert_points(&found, &wanted, 1e-7);
}

#[test]
fn the_annual_orbit_of_the_logarithmic_model_doubles() {
    let found = diagram("siqrs-logarithmic", &[], "b_1", [0.0, 0.6]);
    assert_points(&found, &[(Change::PeriodDoubling, 0.197_336, Some(true))], 3e-6);
}

#[test]
fn a_forced_model_has_its_threshold_on_the_diagram() {
    let model = "b = 2\nI' = b*(1 + 0.5*cos(t))*(1 - I)*I - I\nI(0) = 0.01\ninfected: I";
    assert_points(&diagram(model, &[], "b", [0.2, 3.0]), &[(Change::Transcritical, 1.0, Some(true))], 1e-7);
}

#[test]
fn every_catalogue_model_has_a_whole_diagram_in_each_parameter_of_its_r0() {
    for (name, _) in umbral::scenario::catalogue::all() {
        let analyst = analyst(name);
        let case = case(&analyst, &[]);
        let is_isolated = case.equilibria().points.iter().all(|point| point.free.is_empty());
        for critical in case.critical_values().unwrap_or_default().into_iter().filter(|_| is_isolated) {
            for &value in critical.values.iter().filter(|value| **value > 0.0) {
                let sweep =
                    Sweep { parameter: critical.parameter, range: [0.97 * value, 1.02 * value], is_logarithmic: false };
                let found = case.equilibrium_diagram(sweep);
                let is_there = found.bifurcations.iter().any(|point| (point.value / value - 1.0).abs() < 1e-7);
                assert!(
                    is_there && found.stalls.is_empty(),
                    "{name}: {} = {value}, {:?}",
                    case.model.inputs[critical.parameter].key,
                    found.stalls
                );
            }
        }
    }
}

#[test]
fn a_cycle_that_is_born_outside_the_range_is_followed_through_its_doublings() {
    // The published doublings of Rössler's system at a = b = 0.2.
    let model = "c = 5\nx' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - c)\nx(0) = -1\ntime: 0 .. 100";
    let wanted = [2.832, 3.837, 4.124].map(|value| (Change::PeriodDoubling, value, Some(true)));
    assert_points(&diagram(model, &[], "c", [2.0, 4.15]), &wanted, 3e-4);
}
