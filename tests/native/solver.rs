//! Hard runs, each against a closed form or a figure stated with its trap.

use std::f64::consts::{LN_2, PI};

use umbral::{
    analysis::{Level, PeakPlace, series::SeriesId},
    scenario::catalogue,
    text::Argument,
};

use crate::support::{argument, assert_near, simulator, solve, solve_with, values};

#[test]
fn a_decay_keeps_its_digits_down_to_underflow() {
    solve("time: 0 .. 700\nX' = -X\nX(0) = 1", 71).follows("X", 1e-7, |t| (-t).exp());
}

#[test]
fn a_trough_far_below_underflow_ends_on_time() {
    // ln I = (t - 100)^2 - 100^2 passes through -10,000.
    let solution = solve("time: 0 .. 200\nI' = (2*(t - 100) + 1)*I - I\nI(0) = 1", 3);
    assert_near(solution.last("I"), 1.0, 1e-6);
}

#[test]
fn coupled_compartments_cross_such_a_trough_together() {
    // The sum obeys the equation above and the difference decays, so each ends at half the first sum.
    let source = "time: 0 .. 200\ng = 2*(t - 100)\nE' = g*E + 5*(I - E)\nI' = g*I + 5*(E - I)\nE(0) = 2";
    let solution = solve(source, 3);
    assert_near(solution.last("E"), 1.0, 1e-6);
    assert_near(solution.last("I"), 1.0, 1e-6);
}

#[test]
fn logarithmic_and_exponential_incidence_survive_a_trough() {
    for incidence in ["ln(1 + I)", "(1 - exp(-I))", "(1 - 0.5^I)/ln(2)"] {
        let source = format!("time: 0 .. 400\nI' = if(t < 200, 1, 3)*{incidence} - 2*I\nI(0) = 1e-9");
        assert_near(solve(&source, 2).last("I"), 1e-9, 1e-6);
    }
}

#[test]
fn a_map_crosses_a_trough_below_underflow() {
    let solution = solve("time: 0 .. 4000\nI(t+1) = if(t < 2000, 0.5, 2)*I\nI(0) = 3", 3);
    assert_eq!(solution.column("I"), [3.0, 0.0, 3.0]);
}

#[test]
fn the_second_wave_of_the_deep_trough_comes_on_its_day() {
    let simulator = simulator("traps/deep-trough");
    let run = simulator.run(&values(&simulator, &[]), &[SeriesId::value("I")], Some([10_000.0, 13_000.0])).unwrap();
    let [time, height] = run.curves[0].points.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    assert_near(time, 11_529.0, 3e-4);
    assert_near(height, 4.5246, 1e-4);
    assert_eq!(run.notices[0].message.key, "run-trough-people");
    assert!(run.notices[0].message.to_string().contains("10⁻¹¹¹"));
}

#[test]
fn an_inflow_that_starts_in_a_trough_is_taken_up() {
    for inflow in ["if(t > 1000, 1, 0)", "step(t - 1000)"] {
        let solution = solve(&format!("time: 0 .. 1002\nX' = {inflow} - X\nX(0) = 1"), 2);
        assert_near(solution.last("X"), 1.0 - (-2.0_f64).exp(), 1e-8);
    }
    let ramp = solve("time: 0 .. 1002\nX' = max(0, t - 1000) - X\nX(0) = 1", 2);
    assert_near(ramp.last("X"), 1.0 + (-2.0_f64).exp(), 1e-8);
    let event = solve("time: 0 .. 1002\nX' = -X\nX(0) = 1\nat 900: X = 2*X\nat 1000: X = X + 1", 2);
    assert_near(event.last("X"), (-2.0_f64).exp(), 1e-8);
}

#[test]
fn a_damped_oscillation_changes_sign_however_small_it_gets() {
    let solution = solve("time: 0 .. 300\nx' = -x + y\ny' = -x - y\nx(0) = 1", 31);
    solution.follows("x", 1e-5, |t| (-t).exp() * t.cos());
    assert!(solution.notices.is_empty());
}

#[test]
fn a_long_chain_that_starts_empty_gives_the_poisson_weights() {
    let flows: String = (0..99).map(|stage| format!("X_{stage} -> X_{} : X_{stage}\n", stage + 1)).collect();
    let solution = solve(&format!("time: 0 .. 60\nX_0(0) = 1\n{flows}"), 2);
    for stage in [0, 10, 60, 98] {
        let weight = (1..=stage).fold((-60.0_f64).exp(), |weight, k| weight * 60.0 / f64::from(k));
        assert_near(solution.last(&format!("X_{stage}")), weight, 1e-6);
    }
}

#[test]
fn a_chain_woken_late_starts_from_zero() {
    let flows: String = (0..20).map(|stage| format!("X_{stage} -> X_{} : X_{stage}\n", stage + 1)).collect();
    let solution = solve(&format!("time: 0 .. 5010\nY' = -Y\nY(0) = 1\nat 5000: X_0 = 1\n{flows}"), 2);
    let weight = (1..=15).fold((-10.0_f64).exp(), |weight, k| weight * 10.0 / f64::from(k));
    assert_near(solution.last("X_15"), weight, 1e-6);
}

#[test]
fn a_state_made_of_rounding_noise_does_not_stall_the_run() {
    let source = "time: 0 .. 1000\ny' = 1 - y\nx' = (1 - y) - x\nz' = sin(t)^2 + cos(t)^2 - 1";
    let solution = solve(source, 101);
    assert!(solution.notices.iter().all(|notice| notice.level != Level::Failure));
    assert_near(solution.column("x")[1], 10.0 * (-10.0_f64).exp(), 1e-7);
    assert!(solution.last("x").abs() < 1e-12 && solution.last("z").abs() < 1e-10);
}

#[test]
fn robertsons_stiff_reactions_match_the_published_values() {
    // Hairer and Wanner's values at t = 40.
    let solution = solve("time: 0 .. 40\nA -> B : 0.04*A\nB -> A : 1e4*B*C\nB -> C : 3e7*B^2\nA(0) = 1", 2);
    for (name, value) in [("A", 0.715_827_068_7), ("B", 9.185_534_765e-6), ("C", 0.284_163_745_7)] {
        assert_near(solution.last(name), value, 1e-7);
    }
}

#[test]
fn a_very_stiff_state_is_right_between_steps_too() {
    let solution = solve("time: 0 .. 50\ny' = -1e9*(y - 2 - sin(t)) + cos(t)\ny(0) = 2", 997);
    solution.follows("y", 1e-6, |t| 2.0 + t.sin());
}

#[test]
fn a_stiff_run_without_infection_stays_without() {
    let solution = solve_with(
        "dengue-bello",
        11,
        &[("M_e(0)", 0.0), ("M_i(0)", 0.0), ("H_e(0)", 0.0), ("H_i(0)", 0.0), ("t.end", 5000.0)],
    );
    assert_eq!(solution.column("H_i"), [0.0; 11]);
}

#[test]
fn pulses_of_every_shape_are_found() {
    let pulses = [
        ("if(200 < t < 200.001, 1000, 0)", 1.0),
        ("if(mod(t, 100) < 0.01, 25, 0)", 1.0),
        ("if(t - floor(t) < 1/365, 1, 0)", 1.0),
        ("exp(-((t - 200)/0.01)^2)/0.01", PI.sqrt()),
        ("max(0, 100 - 1e4*abs(t - 200))", 1.0),
        ("50*(tanh(5000*(t - 200)) - tanh(5000*(t - 200.01)))", 1.0),
        ("if(sin(2*pi*t/365) > cos(1e-4), 1, 0)", 365e-4 / PI),
        ("max(0, cos(2*pi*(t - 100)/365))^2e6", 365.0 / (2.0 * PI) * (PI / 1e6).sqrt()),
    ];
    for (rate, area) in pulses {
        let solution = solve(&format!("time: 0 .. 365\nS -> V : {rate}*S\nS(0) = 1"), 2);
        assert_near(-solution.last("S").ln(), area, 1e-6);
    }
}

#[test]
fn a_season_is_found_with_a_state_inside_its_corner() {
    // The area of sin(2πt) above a level, over one turn.
    let area = |level: f64| ((1.0 - level * level).sqrt() - level * level.acos()) / PI;
    for level in [0.0, 0.9, 0.99, 0.9999] {
        let solution = solve(&format!("time: 0 .. 400\nS -> V : max(0, 0.01*S*(sin(2*pi*t) - {level}))\nS(0) = 1"), 2);
        assert_near(solution.last("V"), -(-4.0 * area(level)).exp_m1(), 1e-6);
    }
    let gated = solve("time: 0 .. 3000\nV' = 0\nV(0) = 0.99\nX' = if(sin(2*pi*t) > V, 1, 0)", 2);
    assert_near(gated.last("X"), 3000.0 * 0.99_f64.acos() / PI, 1e-7);
    assert_near(solve("time: 0 .. 4000*pi\nC' = 1\nX' = if(sin(C) > 0, 1, 0)", 2).last("X"), 2000.0 * PI, 1e-7);
    assert_near(solve("A' = 1\nX' = max(0, (A - 60)*(61 - A))", 2).last("X"), 1.0 / 6.0, 1e-6);
}

#[test]
fn a_tiny_seed_in_an_empty_compartment_grows_on_time() {
    let fading = "time: 0 .. 300\nI' = -I\nI(0) = 1\n";
    assert_near(solve(&format!("{fading}J' = J\nat 150: J = I"), 2).last("J"), 1.0, 1e-6);
    assert_near(solve(&format!("{fading}m = 0\nJ' = J + m*I\nat 150: m = 1"), 2).last("J"), 0.5, 1e-6);
    assert_near(solve(&format!("{fading}J' = J + max(0, t - 150)*I"), 2).last("J"), 0.25, 1e-6);
    for seed in [1e-30, 1e-60, 1e-200] {
        solve(&format!("time: 0 .. 140\nI' = I + {seed:e}"), 8).follows("I", 1e-6, |t| seed * t.exp_m1());
        let staged = solve(&format!("time: 0 .. 140\nE' = {seed:e}\nI' = I + E"), 8);
        staged.follows("I", 1e-6, |t| seed * (t.exp_m1() - t));
    }
}

#[test]
fn the_infected_may_be_a_small_difference_of_large_numbers() {
    let solution = solve("time: 0 .. 76\nN = 1e7\nI = N - S\nS' = -0.3*S*I/N\nS(0) = N - 1", 20);
    solution.follows("I", 1e-6, |t| 1e7 / (1.0 + (1e7 - 1.0) * (-0.3 * t).exp()));
}

#[test]
fn a_logistic_switch_does_not_overflow() {
    assert_near(solve("time: 0 .. 1000\nX' = exp(t - 100)/(1 + exp(t - 100))", 2).last("X"), 900.0, 1e-8);
}

#[test]
fn a_flow_that_begins_on_a_checked_time_raises_no_doubt() {
    let simulator = simulator("A' = 1\nS -> V : if(30 < A < 31, 0.1*S, 0)\nS(0) = 100");
    assert_eq!(simulator.verify(&values(&simulator, &[])), Ok(None));
}

#[test]
fn runs_over_different_spans_share_the_times_of_a_window() {
    let (simulator, shown) = (simulator("X' = 1"), [SeriesId::value("X")]);
    let run = simulator.run(&values(&simulator, &[("t.start", 10.05), ("t.end", 33.33)]), &shown, Some([0.0, 100.0]));
    let times: Vec<f64> = run.unwrap().curves[0].points.iter().map(|point| point[0]).collect();
    assert_eq!([times[0], times[1], times[times.len() - 2], times[times.len() - 1]], [10.1, 10.2, 33.3, 33.33]);
}

#[test]
fn a_condition_that_intervals_cannot_decide_still_ends() {
    let solution = solve("time: 0 .. 10\nX' = if(sin(t)^2 + cos(t)^2 > 1 + 1e-12, 5, -X)\nX(0) = 1", 11);
    solution.follows("X", 1e-8, |t| (-t).exp());
}

#[test]
fn a_branch_is_not_evaluated_beyond_its_condition() {
    let solution = solve("time: 0 .. 8\nX' = if(t < 4, sqrt(4 - t), sqrt(t - 4))", 2);
    assert_near(solution.last("X"), 32.0 / 3.0, 1e-8);
}

#[test]
fn a_threshold_on_a_state_is_crossed_at_the_right_time() {
    let solution = solve("time: 0 .. 3\nX' = if(X < 2, X, 3*X)\nX(0) = 1", 31);
    solution.follows("X", 1e-8, |t| if t < LN_2 { t.exp() } else { 2.0 * (3.0 * (t - LN_2)).exp() });
}

#[test]
fn a_peak_that_barely_passes_a_threshold_is_seen() {
    let solution = solve("time: 0 .. 3\nx' = y\ny' = -x\ny(0) = 1\nz' = if(x > cos(0.001), 1, 0)", 2);
    assert_near(solution.last("z"), 0.002, 1e-3);
}

#[test]
fn a_run_pushed_back_from_both_sides_slides_and_leaves() {
    // X rises to 1, is held there while the upper field points down, and leaves when that turns at t = 5.
    let solution = solve("time: 0 .. 7\nu = if(X < 1, 1, t - 5)\nX' = u", 15);
    solution.follows("X", 1e-7, |t| t.min(1.0) + (t - 5.0).max(0.0).powi(2) / 2.0);
    assert!(solution.column("u")[6].abs() < 1e-9);
    assert_eq!(solution.keys(), ["run-sliding"]);
}

#[test]
fn a_lockdown_tied_to_prevalence_holds_it_level() {
    // While I is held at 0.05, S falls at the rate at which the infected recover.
    let solution =
        solve("time: 0 .. 300\nS -> I : if(I > 0.05, 0.05, 0.4)*S*I\nI -> R : 0.1*I\nS(0) = 0.999\nI(0) = 0.001", 31);
    let (susceptible, infected) = (solution.column("S"), solution.column("I"));
    assert_near(infected[5], 0.05, 1e-8);
    assert_near(susceptible[5] - susceptible[6], 10.0 * 0.1 * 0.05, 1e-7);
    assert!(solution.last("I") < 0.01);
}

#[test]
fn a_guarded_outflow_stops_at_zero_without_a_warning() {
    let solution = solve("time: 0 .. 10\nS -> V : if(S > 0, 3, 0)\nS(0) = 10", 11);
    assert!(solution.last("S").abs() < 1e-12);
    assert_near(solution.last("V"), 10.0, 1e-12);
    assert!(solution.notices.iter().all(|notice| notice.level == Level::Note), "{:?}", solution.notices);
}

#[test]
fn a_root_runs_out_in_finite_time() {
    let solution = solve("time: 0 .. 4\nS -> R : sqrt(S)\nS(0) = 1", 4);
    solution.follows("S", 1e-7, |t| (1.0 - t / 2.0).max(0.0).powi(2));
    assert_near(solution.notices[0].time.unwrap(), 2.0, 1e-6);
    assert_near(solve("traps/power-law", 2).notices[0].time.unwrap(), 946.11, 1e-5);
}

#[test]
fn a_blow_up_keeps_the_curve_and_gives_the_time() {
    let solution = solve("time: 0 .. 2\nX' = X^2\nX(0) = 1", 21);
    assert_eq!(solution.rows.len(), 10);
    solution.follows("X", 1e-7, |t| 1.0 / (1.0 - t));
    assert_eq!(solution.keys(), ["run-blow-up"]);
    assert_near(solution.notices[0].time.unwrap(), 1.0, 1e-7);
    for source in ["time: 0 .. 1000\nX' = X\nX(0) = 1", "X(t+1) = X^2\nX(0) = 2", "X' = exp(X)", "X' = X^3\nX(0) = 1"] {
        assert_eq!(solve(source, 11).keys(), ["run-blow-up"], "{source}");
    }
}

#[test]
fn an_undefined_equation_is_explained() {
    let cases = [
        ("N = S + I\nS' = -S*I/N\nI' = S*I/N", "it divides by `N`"),
        ("S' = -1 - sqrt(S)\nS(0) = 1", "`sqrt(S)` has no value once `S` is negative"),
        ("X' = ln(5 - t)", "logarithm of `5 - t`"),
        ("X(t+1) = 1/(X - 1)\nX(0) = 2", "it divides by `X - 1`"),
    ];
    for (source, reason) in cases {
        let solution = solve(source, 11);
        assert!(solution.notices[0].message.to_string().contains(reason), "{}", solution.notices[0].message);
        assert!(solution.rows.iter().flatten().take(2).all(|value| value.is_finite()));
    }
    assert_eq!(solve("X' = -X\nr = 1/X", 2).keys(), ["series-undefined"]);
}

#[test]
fn a_state_driven_below_zero_is_shown_with_its_term() {
    let solution = solve("traps/constant-outflow", 11);
    assert!(solution.last("S") < 0.0);
    assert_near(solution.notices[0].time.unwrap(), 206.39, 1e-4);
    assert_eq!(argument(&solution.notices[0], "term"), &Argument::from("-doses"));
    assert_eq!(solve("X' = 0\nX(0) = 1\nat 5: X = X - 2", 2).keys(), ["run-jumps-negative"]);
    let brief_dip = solve("time: 0 .. 100\nX' = 2*(t - 37)\nX(0) = 37^2 - 0.01", 2);
    assert_near(brief_dip.notices[0].time.unwrap(), 36.9, 1e-8);
    assert!(solve("linear-third-order", 11).notices.is_empty());
}

#[test]
fn pulse_vaccination_repeats_and_rows_hold_the_values_after_it() {
    let solution = solve("time: 0 .. 1\np = 0.2\nS' = 0\nV' = 0\nS(0) = 1\nevery 0.1: S = (1 - p)*S, V = V + p*S", 11);
    solution.follows("S", 1e-12, |t| 0.8_f64.powf((10.0 * t).round()));
    solution.follows("V", 1e-12, |t| 1.0 - 0.8_f64.powf((10.0 * t).round()));
    let bounded = solve("time: 0 .. 10\nS' = 0\nV' = 0\nS(0) = 9\nevery 2 from 0 until 4: S -> V : 1", 11);
    assert_eq!(bounded.column("V"), [1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 3.0]);
}

#[test]
fn events_at_one_instant_do_not_depend_on_their_order() {
    let solution = solve("X' = 0\nY' = 0\nX(0) = 1\nY(0) = 2\nat 5: X = Y\nat 5: Y = X", 2);
    assert_eq!((solution.last("X"), solution.last("Y")), (2.0, 1.0));
    assert_eq!(solve("X' = 0\nat 5: X = X + 1\nat 5: X = 2*X", 2).keys(), ["run-events-collide"]);
    assert_eq!(solve("time: 10 .. 20\nX' = 0\nat 5: X = 1", 2).keys(), ["run-event-before-start"]);
}

#[test]
fn endless_events_are_refused() {
    for (period, key) in [("1e-12", "limit-events"), ("0", "event-period")] {
        let simulator = simulator(&format!("X' = 0\nevery {period}: X = X + 1"));
        assert_eq!(simulator.csv(&values(&simulator, &[]), None, &[]).unwrap_err().key, key);
    }
}

#[test]
fn a_narrow_peak_is_on_the_chart_and_in_the_summary() {
    let simulator = simulator("traps/forgotten-population");
    let run = simulator.run(&values(&simulator, &[("t.end", 5000.0)]), &[SeriesId::value("I")], None).unwrap();
    let ratio: f64 = 1.46502 / 1.232;
    let exact = 763.0 - ratio + ratio * (ratio / 738.0).ln();
    let peak = run.curves[0].peak.unwrap();
    assert_near(peak.value, exact, 1e-9);
    assert_eq!(peak.place, PeakPlace::Inside);
    assert!(run.curves[0].points.contains(&[peak.time, peak.value]));
    assert!(run.curves[0].points.is_sorted_by(|a, b| a[0] <= b[0]));
}

#[test]
fn the_logistic_curve_is_steepest_at_half_its_ceiling() {
    let simulator = simulator("logistic");
    let run = simulator.run(&values(&simulator, &[]), &["N", "daily"].map(SeriesId::value), None).unwrap();
    let [total, daily] = [0, 1].map(|index| run.curves[index].peak.unwrap());
    assert_eq!(total.place, PeakPlace::End);
    assert_near(daily.time, (334_408.0 / 624.0 - 1.0_f64).ln() / 0.0566, 1e-6);
    assert_near(daily.value, 0.0566 * 334_408.0 / 4.0, 1e-9);
}

#[test]
fn cumulative_cases_are_all_who_left_the_susceptible() {
    let solution = solve("sir", 11);
    for (cases, left) in solution.column("cumulative_I").into_iter().zip(solution.column("S")) {
        assert!((cases - (100.0 - left)).abs() < 1e-8);
    }
    assert_near(solution.column("new_I")[0], 0.004 * 100.0, 1e-14);
}

#[test]
fn chaos_is_flagged_and_a_regular_run_is_not() {
    let lorenz = "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = 1";
    for source in [lorenz, "time: 0 .. 200\nx(t+1) = 4*x*(1 - x)\nx(0) = 0.3"] {
        let simulator = simulator(source);
        assert!(simulator.verify(&values(&simulator, &[])).unwrap().unwrap().time.unwrap() > 10.0);
    }
    for (name, _) in catalogue::all() {
        let simulator = simulator(name);
        assert_eq!(simulator.verify(&values(&simulator, &[])).unwrap(), None, "{name}");
    }
}

#[test]
fn an_empty_span_gives_the_initial_state() {
    for name in ["sir", "sis-discrete"] {
        let solution = solve_with(name, 2, &[("t.end", 0.0)]);
        assert_eq!(solution.rows.len(), 2);
        assert_eq!(solution.rows[0], solution.rows[1]);
    }
}

/// Not a check of any result: it shows in review when a change makes the solver work harder.
#[test]
fn the_work_of_each_catalogue_run() {
    let line = |(name, _): (&str, &str)| {
        let simulator = simulator(name);
        let effort = simulator.effort(&values(&simulator, &[])).unwrap();
        // Rounded up by at most a tenth, since the last bits of `exp` and `cos` differ between systems.
        let rounded = |count: usize| count.next_multiple_of(10_usize.pow(count.max(100).ilog10() - 1));
        let [explicit, implicit, evaluations] =
            [effort.explicit_steps, effort.implicit_steps, effort.evaluations].map(rounded);
        format!("{name:24} at most {explicit:5} explicit steps, {implicit:4} implicit, {evaluations:6} evaluations\n")
    };
    insta::assert_snapshot!(catalogue::all().map(line).collect::<String>());
}
