//! The period of the forcing and the seasonal R0, against closed forms and `tests/reference/cycles.py`.

use umbral::analysis::seasons::Aperiodic;

use crate::support::{analysis, analyst, assert_near, case, number};

fn sis(forcing: &str) -> String {
    format!("time: 0 .. 4000\nb = 2\nI' = b*({forcing})*(1 - I)*I - I\nI(0) = 0.01\ninfected: I\n")
}

fn period(model: &str) -> Result<f64, Aperiodic> {
    case(&analyst(model), &[]).season().as_ref().map(|season| season.period).map_err(|reason| *reason)
}

#[test]
fn the_period_is_found_however_the_forcing_is_written() {
    let cases = [
        ("1 + 0.3*cos(2*pi*t/365 + 1)", 365.0),
        ("sin(pi*t/52)^2", 52.0),
        ("1 + abs(sin(t))", std::f64::consts::PI),
        ("if(mod(t, 7) < 5, 1, 0.2)", 7.0),
        ("if(mod(floor(t), 7) < 5, 1, 0.2)", 7.0),
        ("if(cos(2*pi*t) > 0.3, 1, 0)", 1.0),
        ("2 + cos(2*pi*t/4) + cos(2*pi*t/6)", 12.0),
        ("(2 + cos(2*pi*t/365))*if(mod(t, 7) < 5, 1, 0.5)", 2555.0),
        ("1 + if(mod(t, 10) < 0.001, 500, 0)", 10.0),
        ("2 + cos(2*pi*t) + 0*cos(t)", 1.0),
    ];
    for (forcing, wanted) in cases {
        assert_near(period(&sis(forcing)).unwrap_or_else(|reason| panic!("{forcing}: {reason:?}")), wanted, 1e-12);
    }
}

#[test]
fn forcing_that_does_not_repeat_has_no_period_and_no_r0() {
    let cases = [
        (sis("2 + cos(t) + cos(sqrt(2)*t)"), Aperiodic::NoCommonPeriod),
        (sis("(2 + cos(t))*exp(-t/1000)"), Aperiodic::Changes),
        (sis("(2 + cos(t))*if(t > 10 and t < 10.001, 0, 1)"), Aperiodic::Changes),
        (sis("2 + cos(t*t)"), Aperiodic::Changes),
        (sis("2 + cos(t)") + "at 50: b = 1", Aperiodic::Changes),
        (sis("1") + "every 5: b = 0.9*b", Aperiodic::Changes),
        (sis("1") + "every 5 until 50: I = I/2", Aperiodic::Changes),
        (sis("2 + cos(t)") + "period: 6", Aperiodic::NotAsDeclared(6.0)),
    ];
    for (model, reason) in cases {
        assert_eq!(period(&model), Err(reason), "{model}");
        assert!(analysis(&model, &[])["r0"].is_null(), "{model}");
    }
}

#[test]
fn a_declared_period_joins_waves_that_nearly_share_one() {
    let model = sis("(1 + 0.5*cos(2*3.1416*t))*if(mod(t, 1) < 0.5, 1.5, 0.5)");
    assert_eq!(period(&model), Err(Aperiodic::NoCommonPeriod));
    assert_near(number(&analysis(&(model + "period: 1"), &[])["r0"]), 2.0, 1e-5);
}

#[test]
fn with_one_infected_compartment_r0_is_the_mean_gain_over_the_mean_loss() {
    let found = analysis(&sis("if(mod(t, 7) < 5, 1, 0.2)"), &[]);
    for key in ["r0", "r0_averaged"] {
        assert_near(number(&found[key]), 2.0 * (5.0 + 0.4) / 7.0, 1e-9);
    }
    // In discrete time the factors multiply: (0.5 + 0.9/R0)(0.5 + 0.3/R0) = 1.
    let map =
        "I(t+1) = 0.5*I + if(mod(t, 2) < 1, 0.9, 0.3)*S*I\nS(t+1) = 0.5 + 0.5*S\nS(0) = 1\nI(0) = 0.1\ninfected: I";
    assert_near(number(&analysis(map, &[])["r0"]), (0.6 + (0.36_f64 + 3.0 * 0.27).sqrt()) / 1.5, 1e-9);
}

#[test]
fn term_time_gives_one_r0_as_a_switch_and_as_events() {
    let seir = |transmission: &str| {
        format!(
            "{transmission}\nS' = 0.02 - new - 0.02*S\nE' = new - 40.02*E\nI' = 40*E - 70.02*I\nS(0) = 0.2\nI(0) = 1e-4\n\
             infected: E, I\ntime: 0 .. 10"
        )
    };
    let ways = [
        "new = if(mod(t, 1) < 0.7, 400, 50)*S*I",
        "new = if(mod(t, 1) < 0.7, 400*S*I, 50*S*I)",
        "beta = 123\nnew = beta*S*I\nevery 1 from 0.1: beta = 400\nevery 1 from 2.8: beta = 50",
    ];
    for way in ways {
        let found = analysis(&seir(way), &[]);
        assert_near(number(&found["r0"]), 3.802_086_945_876_7, 1e-8);
        assert_near(number(&found["r0_averaged"]), 295.0 * 40.0 / (40.02 * 70.02), 1e-9);
    }
}

#[test]
fn the_disease_free_state_may_follow_the_seasons() {
    let model = "M' = 20*(1 + 0.9*cos(2*pi*t/365)) - 0.1*M - 0.2*M*H/1000\nV' = 0.2*M*H/1000 - 0.1*V\n\
                 H' = 0.15*V*(1000 - H)/1000 - 0.05*H\nM(0) = 10\nH(0) = 1\ninfected: V, H";
    let found = analysis(model, &[]);
    assert_near(number(&found["r0"]), 1.037_924_564_366_8, 1e-8);
    assert_near(number(&found["r0_averaged"]), (0.15 * 0.2 * 0.2 / 0.005_f64).sqrt(), 1e-9);
}

#[test]
fn pulses_of_vaccine_give_the_threshold_of_their_mean_susceptible() {
    for (share, period) in [(0.3, 3.0), (0.3, 8.0), (0.9, 1.0)] {
        let found = analysis("sir-pulse-vaccination", &[("p", share), ("T", period)]);
        let decay = (-0.02_f64 * period).exp();
        let mean = 1.0 - share * (1.0 - decay) / (0.02 * period * (1.0 - (1.0 - share) * decay));
        assert_near(number(&found["r0"]), 60.0 * mean / 12.02, 1e-8);
        assert!(found["r0_averaged"].is_null());
    }
    // A pulse of nobody is no forcing.
    assert_eq!(analysis("sir-pulse-vaccination", &[("p", 0.0)])["time_dependent"], false);
}

#[test]
fn the_published_sufficient_conditions_have_their_published_values() {
    let condition = &analysis("sis-information", &[])["conditions"][0];
    assert_eq!(condition["holds"], true);
    assert_near(number(&condition["sides"][1][0]), 0.59, 1e-12);
    assert_near(number(&condition["sides"][2][0]), 0.882, 1e-3);
    assert_eq!(analysis("siqrs-bilinear", &[("delta", 12.0)])["conditions"][0]["holds"], false);
}

#[test]
fn a_closed_population_has_its_r0_at_the_initial_susceptible() {
    let found = analysis("S -> I : 0.3*(1 + 0.3*cos(t))*S*I\nI -> R : 0.1*I\nS(0) = 0.9\nI(0) = 0.1", &[]);
    assert_near(number(&found["r0"]), 2.7, 1e-9);
}

#[test]
fn a_function_of_time_before_a_bracket_of_states_is_warned_of() {
    let model = umbral::lang::parse("b(t) = 2 + cos(t)\nI' = b (1 - I) I - I").unwrap();
    assert_eq!(
        model.warnings.iter().map(|warning| warning.message.key.as_ref()).collect::<Vec<_>>(),
        ["call-or-product"]
    );
}
