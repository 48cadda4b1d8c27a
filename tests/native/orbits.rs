//! Periodic orbits and what runs settle on, against published figures, closed forms and `tests/reference/cycles.py`.

use std::f64::consts::{PI, TAU};

use umbral::analysis::{
    equilibria::Kind,
    orbits::{Fate, Orbit, Patience},
    stability::Stability,
};

use crate::support::{analyst, assert_near, case};

fn fate(model: &str, settings: &[(&str, f64)]) -> Fate {
    case(&analyst(model), settings).settling(Patience::Thorough).unwrap().fate
}

#[track_caller]
fn settled(model: &str, settings: &[(&str, f64)]) -> Orbit {
    match fate(model, settings) {
        Fate::Repeats(orbit) => *orbit,
        other => panic!("{other:?}"),
    }
}

fn all(model: &str, settings: &[(&str, f64)], laps: usize) -> Vec<Orbit> {
    let analyst = analyst(model);
    let case = case(&analyst, settings);
    case.orbits(&case.settling(Patience::Thorough).unwrap(), laps)
}

#[test]
fn without_isolation_rsv_comes_every_other_year() {
    let orbit = settled("siqrs-bilinear", &[("delta", 0.0), ("epsilon", 0.0)]);
    assert_eq!((orbit.period, orbit.stability), (2.0, Stability::Stable));
    assert_near(orbit.states[0][1], 160.455, 5e-6);
    assert_near(orbit.states[1][1], 4.8061, 2e-5);
}

#[test]
fn informed_vaccination_has_a_limit_cycle() {
    let orbit = settled("sir-information", &[]);
    assert_near(orbit.period, 11.112, 5e-5);
    assert_near(orbit.profile.swings[1].high, 4.521e-4, 2e-4);
    // M' = a(wI - M) with w = 1, so the two have one mean.
    assert_near(orbit.profile.swings[2].mean, orbit.profile.swings[1].mean, 1e-7);
}

#[test]
fn a_run_that_takes_thousands_of_periods_is_not_waited_for() {
    let analyst = analyst("sis-information");
    let settling = case(&analyst, &[]).settling(Patience::Thorough).unwrap();
    let Fate::Repeats(orbit) = settling.fate else { panic!() };
    assert_near(orbit.states[0][1], 0.000_304_279_564_6, 1e-6);
    assert!(settling.returns.len() < 200, "{}", settling.returns.len());
}

#[test]
fn a_forced_linear_equation_has_its_exact_orbit() {
    // x = 3 + (0.5 cos t + sin t)/1.25.
    let orbit = settled("x' = 1.5 + cos(t) - 0.5*x\nx(0) = 9", &[]);
    let (swing, amplitude) = (orbit.profile.swings[0], 1.25_f64.sqrt().recip());
    let found = [orbit.period, orbit.states[0][0], swing.mean, swing.low, swing.high, swing.peak_time];
    let wanted = [TAU, 3.4, 3.0, 3.0 - amplitude, 3.0 + amplitude, 2.0_f64.atan()];
    found.into_iter().zip(wanted).for_each(|(found, wanted)| assert_near(found, wanted, 1e-8));
    assert_near(orbit.multipliers[0].value.re, (-PI).exp(), 1e-8);
}

#[test]
fn pulses_and_switches_enter_the_multipliers() {
    // Between pulses 1/x relaxes to 1, so the multiplier is exp(-rT)/(1 - p).
    let orbit = settled("X' = X*(1 - X)\nevery 2: X = 0.6*X\nX(0) = 0.1", &[]);
    assert_near(orbit.multipliers[0].value.re, (-2.0_f64).exp() / 0.6, 1e-8);
    assert_near(orbit.states[0][0], (0.6 - (-2.0_f64).exp()) / (1.0 - (-2.0_f64).exp()), 1e-8);
    // Crossing x = 0 at 3/1 or 1/3 of the speed stretches a displacement as much; so -x + 1/2 decays by more than exp(-t).
    let switched = settled("x' = if(mod(t, 2) < 1, 2, -2) - if(x > 0, 1, -1)\nx(0) = 0.3\nsigned: x", &[]);
    assert_near(switched.multipliers[0].value.re, 1.0 / 9.0, 1e-4);
}

#[test]
fn van_der_pol_has_its_known_cycle() {
    let orbit = settled("x' = y\ny' = (1 - x^2)*y - x\nx(0) = 0.1\ntime: 0 .. 30", &[]);
    assert_near(orbit.period, 6.663_286_859_323, 1e-8);
    assert_near(orbit.profile.swings[0].high, 2.008_619_860_875, 1e-8);
    assert_near(orbit.multipliers[0].value.re, 8.596_950_636e-4, 1e-5);
}

#[test]
fn an_unstable_cycle_round_a_stable_rest_is_found() {
    // In polar coordinates r' = r(r^2 - 1/4), at one radian per unit of time.
    let model = "g = x^2 + y^2 - 0.25\nx' = g*x - y\ny' = g*y + x\nx(0) = 0.3\ntime: 0 .. 30";
    assert!(matches!(fate(model, &[]), Fate::Rests(state) if state == [0.0, 0.0]));
    let [orbit] = &all(model, &[], 1)[..] else { panic!() };
    assert_eq!(orbit.stability, Stability::Unstable);
    assert_near(orbit.profile.swings[0].high, 0.5, 1e-8);
    assert_near(orbit.multipliers[0].value.re, (0.5 * TAU).exp(), 1e-7);
}

#[test]
fn a_centre_is_not_called_a_stable_cycle() {
    let orbit = settled("X' = X - X*Y\nY' = X*Y - Y\nX(0) = 2\nY(0) = 1\ninfected: Y\ntime: 0 .. 30", &[]);
    assert_eq!(orbit.stability, Stability::Undecided);
}

#[test]
fn the_logistic_map_has_its_cycles_and_its_chaos() {
    let map = "r = 3.2\nX(t+1) = r*X*(1 - X)\nX(0) = 0.3";
    let orbit = settled(map, &[]);
    assert_near(orbit.multipliers[0].value.re, 4.0 + 2.0 * 3.2 - 3.2 * 3.2, 1e-9);
    assert_eq!([3.2, 3.5, 3.56, 3.83].map(|r| settled(map, &[("r", r)]).laps()), [2, 4, 8, 3]);
    assert!(matches!(fate(map, &[("r", 2.5)]), Fate::Rests(state) if (state[0] - 0.6).abs() < 1e-12));
    assert!(matches!(fate(map, &[("r", 3.9)]), Fate::Irregular(_)));
    // The two-cycle is still there in the chaos, though no run finds it.
    let hidden = all(map, &[("r", 3.9)], 2);
    assert_near(hidden[0].multipliers[0].value.re, 4.0 + 2.0 * 3.9 - 3.9 * 3.9, 1e-9);
}

#[test]
fn a_deep_trough_is_not_taken_for_extinction() {
    // The first wave leaves I below 1e-308 for years, and the infection then comes back.
    let model = "S' = 0.02 - 300*(1 + 0.001*cos(2*pi*t))*S*I - 0.02*S\nI' = 300*(1 + 0.001*cos(2*pi*t))*S*I - 100*I\n\
                 S(0) = 1\nI(0) = 0.001\ninfected: I";
    assert_eq!(settled(model, &[]).kind, Kind::Endemic);
    assert_eq!(settled("measles-seasonal", &[("beta_0", 99.0)]).kind, Kind::DiseaseFree);
}

#[test]
fn a_conserved_total_is_held_and_its_multiplier_left_out() {
    let model = "b = 2*(1 + 0.5*cos(t))\nS -> I : b*S*I/700\nI -> S : I\nS(0) = 690\nI(0) = 10";
    let orbit = settled(model, &[]);
    assert_near(orbit.states[0][0] + orbit.states[0][1], 700.0, 1e-12);
    // 1/I obeys a linear equation, whose multiplier is exp(-(mean b - 1) T).
    assert_eq!(orbit.multipliers.len(), 1);
    assert_near(orbit.multipliers[0].value.re, (-TAU).exp(), 1e-6);
}
