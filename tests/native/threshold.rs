//! R0 and what follows from it, against published formulas and closed forms.

use proptest::prelude::*;
use serde_json::{Value, json};
use umbral::scenario::catalogue;

use crate::{
    properties::seeded,
    support::{analysis, analyst, assert_near, case, evaluated, number, source},
};

/// As the sources print them, with the seasons switched off.
const PUBLISHED: [(&str, &str); 13] = [
    ("rsv-superspreading", "b*N*beta*(r_1 - p*r_1 + p*r_2 + mu)/(mu*(r_1 + mu)*(r_2 + mu)*(1 + mu*eta))"),
    ("sis-quadratic", "beta*(A/alpha)^2/(gamma + alpha)"),
    ("sis-vertical", "beta*gamma/(sigma*(delta + sigma + epsilon - p*gamma))"),
    ("siqrs-bilinear", "b_0*(Lambda/d)/(gamma + delta + d + alpha_1)"),
    ("siqrs-saturated", "b_0*(Lambda/d)/(gamma + delta + d + alpha_1)"),
    ("siqrs-logarithmic", "b_0*(Lambda/d)*k/(gamma + delta + d + alpha_1)"),
    ("sir-information", "(1 - phi_0)*beta_0/(nu + mu)"),
    ("sis-information", "(1 - phi_0)*kappa_0/(nu + mu)"),
    ("siri-fatal", "(alpha + eta)*beta*mu/(alpha*(gamma*alpha + (alpha + eta)*(kappa + alpha)))"),
    ("siri-standard", "(alpha + eta)*beta/(gamma*alpha + (alpha + eta)*(kappa + alpha))"),
    ("sir", "beta*S(0)/gamma"),
    (
        "dengue-bello",
        "sqrt(b^2*beta_m*beta_h*theta_m*theta_h/(mu_m*(theta_m + mu_m)*(theta_h + mu_h)*(gamma_h + mu_h)))",
    ),
    ("mosquito", "f*delta*gamma_m/(mu_m*(gamma_m + mu_a))"),
];

fn published_model(name: &str) -> String {
    match name {
        // The offspring number is R0 with the mosquitoes in the place of the infected.
        "mosquito" => source(name).replace("infected: none", "infected: A, M"),
        _ => source(name),
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn each_published_formula_equals_ours(factors in prop::collection::vec(0.7..1.2_f64, 20)) {
        for (name, published) in PUBLISHED {
            let model = published_model(name);
            let analyst = analyst(&model);
            let shaken = |(index, input): (usize, &umbral::lang::Input)| match (input.name(), case(&analyst, &[]).values.constants[index]) {
                ("b_1" | "beta_1" | "kappa_1", _) => (input.key.clone(), 0.0),
                ("h", _) => (input.key.clone(), 1.0),
                (_, default) => (input.key.clone(), factors[index] * if default == 0.0 { 0.1 } else { default }),
            };
            let settings: Vec<(String, f64)> = analyst.simulator.model.parameters().iter().enumerate().map(shaken).collect();
            let settings: Vec<(&str, f64)> = settings.iter().map(|(key, value)| (key.as_str(), *value)).collect();
            // The formula is found at the defaults and tried elsewhere.
            let unforced: Vec<(&str, f64)> = settings.iter().copied().filter(|(_, value)| *value == 0.0).collect();
            let ours = analysis(&model, &unforced)["r0_formula"].as_str().unwrap().to_owned();
            let wanted = evaluated(&model, published, &settings);
            assert_near(evaluated(&model, &ours, &settings), wanted, 1e-12);
            assert_near(case(&analyst, &settings).r0().unwrap(), wanted, 1e-10);
            prop_assert!(ours.len() <= published.len() + 2, "{ours} is longer than {published}");
        }
    }
}

#[test]
fn a_scenario_that_names_its_side_of_the_threshold_is_on_it() {
    let mut checked = 0;
    for (name, _) in catalogue::all() {
        let analyst = analyst(name);
        for preset in &analyst.simulator.model.presentation.presets {
            let r0 = analyst.at(analyst.simulator.model.values(&preset.values).unwrap()).r0();
            for (claim, is_above) in [("R₀ > 1", true), ("R₀ < 1", false)] {
                if let Some(r0) = r0.filter(|_| preset.label.default.contains(claim)) {
                    assert_eq!(r0 > 1.0, is_above, "{name}: {}", preset.label.default);
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 30);
}

#[test]
fn counting_relapse_as_a_new_infection_changes_r0_and_not_the_threshold() {
    let marked = format!("{}\ninfection I: R*eta", source("siri"));
    let (mu, beta, gamma, eta) = (0.02, 0.15, 0.2, 0.05);
    let [own, other] = [&source("siri"), &marked].map(|model| analysis(model, &[]));
    assert_near(number(&other["r0"]), (beta + eta * gamma / (mu + eta)) / (mu + gamma), 1e-13);
    for found in [own, other] {
        assert_near(number(&found["critical_values"]["beta"][0]), mu * (mu + gamma + eta) / (mu + eta), 1e-10);
    }
}

#[test]
fn critical_values_follow_the_disease_free_state_and_the_initial_values() {
    let found = analysis("sir-vaccination", &[("p", 0.0)]);
    assert_near(number(&found["critical_values"]["p"][0]), 1.0 - 12.02 / 60.0, 1e-10);
    assert_near(number(&analysis("sirs", &[])["critical_values"]["Lambda"][0]), 0.01 * 0.13 / 0.0005, 1e-10);
    // S(0) = N - 10, so R0 = 2.5 (N - 10)/N.
    assert_near(number(&analysis("seir", &[])["critical_values"]["N"][0]), 10.0 / 0.6, 1e-10);
    let dengue = analysis("dengue-bello", &[]);
    assert_near(number(&dengue["critical_values"]["b"][0]), 3.0 / number(&dengue["r0"]), 1e-10);
    assert_eq!(dengue["critical_values"]["C"], json!([]));
}

#[test]
fn herd_immunity_respects_the_form_of_the_incidence() {
    let herd = |model: &str| analysis(model, &[])["herd_immunity"].clone();
    assert_near(number(&herd("traps/closed-seirs")["all_groups"]), 0.8, 1e-13);
    assert_near(number(&herd("sis-quadratic")["all_groups"]), 0.5, 1e-13);
    assert_near(number(&herd("ross-macdonald")["one_side"]), 1.0 - 1.0 / 6.25, 1e-13);
    assert_eq!(herd("S' = 1 - S - 9*S*I/(1 + S)\nI' = 9*S*I/(1 + S) - 2*I"), Value::Null);
    assert_eq!(herd("backward-bifurcation"), Value::Null);
}

#[test]
fn the_final_size_solves_its_equation_however_short_the_span() {
    for (beta, end) in [(0.004, 100.0), (0.004, 1.0), (0.00105, 100.0), (0.0005, 100.0)] {
        let found = &analysis("sir", &[("beta", beta), ("t.end", end)])["final_size"];
        let left = (0..100_000).fold(0.0, |left: f64, _| 100.0 * (-beta / 0.1 * (101.0 - left)).exp());
        assert_near(number(&found["state"]["S"]), left, 1e-7);
        assert_near(number(&found["cases"]["I"]), 100.0 - left, 1e-7);
    }
    assert_eq!(analysis("sir-vital", &[])["final_size"], Value::Null);
}

#[test]
fn the_effective_number_is_the_textbook_one() {
    let closed = analyst("traps/closed-seirs");
    let run = case(&closed, &[]);
    for ([_, found], (_, state, _)) in run.effective_reproduction(run.trace()).into_iter().zip(run.trace().samples()) {
        assert_near(found, 5.0 * state[0] / 1000.0, 1e-7);
    }
    for model in ["sis-discrete", "backward-bifurcation", "ross-macdonald", "siri-standard"] {
        let analyst = analyst(model);
        let run = case(&analyst, &[("t.end", 5000.0)]);
        assert_near(run.effective_reproduction(run.trace()).last().unwrap()[1], 1.0, 1e-6);
    }
    let lockdown = analyst("beta = 0.3\nS -> I : beta*S*I\nI -> : 0.1*I\nS(0) = 1\nI(0) = 1e-30\nat 50: beta = 0.05");
    let run = case(&lockdown, &[]);
    for [time, found] in run.effective_reproduction(run.trace()) {
        assert_near(found, if time < 50.0 { 3.0 } else { 0.5 }, 1e-9);
    }
}

#[test]
fn where_there_is_no_plain_r0_the_reason_is_given() {
    let cases = [
        ("logistic", "no-infection"),
        ("linear-node", "no-infection"),
        ("si", "not-finite"),
        ("traps/power-law", "not-differentiable"),
        ("traps/constant-outflow", "no-disease-free-equilibrium"),
        ("sir-lockdown", "time-dependent"),
        ("S' = 1 - S - 3*S*I\nI' = 3*S*I - 2*I + 0.1\ninfected: I", "no-disease-free-equilibrium"),
        ("E' = 3*I - E\nI' = E - I\ninfected: E, I", "no-new-infections"),
        ("S' = 1 - S\nI' = S*I - I - J\nJ' = I - J\ninfected: I, J", "wrong-signs"),
    ];
    for (model, reason) in cases {
        let found = analysis(model, &[]);
        assert_eq!((&found["r0"], found["r0_absent_because"].as_str()), (&Value::Null, Some(reason)), "{model}");
    }
    assert_near(number(&analysis("sir-lockdown", &[])["r0_at_start"]), 3.0 * 0.9999, 1e-13);
}

#[test]
fn r0_holds_up_under_the_ways_that_people_write_models() {
    let cases = [
        ("S' = 1 - S - 3*S*I\nI' = 3*S*max(0, I) - 2*I\ninfected: I", 1.5),
        ("S' = 1 - S - 3*S*I\nI' = 3*S*I - I - min(I, 0.01)", 1.5),
        ("S' = 1 - S - 3*S*I\nI' = 3*S*I - 2*I - I*sqrt(I)", 1.5),
        ("S' = 1 - S - 3*S*I\nI' = I*(3*S - 2)", 1.5),
        ("S' = 1 - S - 3*S*I\nI' = 3*S*I - 2*I\nC' = 3*S*I\nD' = S + 2*I\nS(0) = 0.2", 1.5),
        ("S -> I : 3*S*I\nI -> Q : 2*I\nS(0) = 1\ninfected: I, Q", 1.5),
        // Mosquitoes die out at zero too, but do not stay there.
        ("M' = M*(1 - M/4) - M*I\nW' = M*I - W\nI' = W*(1 - I) - I\ninfected: W, I", 2.0),
        ("S(t+1) = S - 0.5*S*I + 0.2*I\nI(t+1) = I + 0.5*S*I - 0.2*I\nS(0) = 0.9\nI(0) = 0.1", 2.5),
    ];
    for (model, wanted) in cases {
        let found = analysis(model, &[]);
        assert_near(number(&found["r0"]), wanted, 1e-12);
        assert_near(evaluated(model, found["r0_formula"].as_str().unwrap(), &[]), wanted, 1e-12);
    }
}

fn groups(count: usize, contact: impl Fn(usize, usize) -> String) -> String {
    let group = |own: usize| {
        let force: Vec<String> = (0..count).map(|other| format!("{}*I_{other}", contact(own, other))).collect();
        format!("I_{own}' = (1 - I_{own})*({}) - gamma*I_{own}\n", force.join(" + "))
    };
    (0..count).map(group).collect::<String>() + "gamma = 0.5\n"
}

#[test]
fn past_a_closed_form_or_the_budget_the_number_stands_alone() {
    // Every row adds up to the same, which is then the spectral radius.
    for count in [4, 30] {
        let found =
            analysis(&groups(count, |own, other| (1 + ((count + other - own) % count).pow(2)).to_string()), &[]);
        assert_near(number(&found["r0"]), (0..count).map(|step| 2.0 + 2.0 * (step * step) as f64).sum(), 1e-11);
        assert_eq!(found["r0_formula"], Value::Null);
        assert_near(number(&found["equilibria"][1]["state"]["I_0"]), 1.0 - 1.0 / number(&found["r0"]), 1e-9);
    }
    let separable = groups(4, |own, other| format!("a_{own}*a_{other}")) + "a_0 = 1\na_1 = 2\na_2 = 3\na_3 = 4";
    assert_eq!(analysis(&separable, &[])["r0_formula"], "(a_0^2 + a_1^2 + a_2^2 + a_3^2)/gamma");
}

#[test]
fn the_summary_tells_the_outcome_from_this_start() {
    let summary =
        |model: &str, settings: &[(&str, f64)]| analysis(model, settings)["summary"].as_str().unwrap().to_owned();
    assert!(
        summary("backward-bifurcation", &[])
            .starts_with("R₀ = 0.8333. The infection persists all the same, at I\u{a0}=\u{a0}0.4562")
    );
    assert!(summary("backward-bifurcation", &[("I(0)", 0.04)]).contains("From this start the infection dies out, but"));
    assert!(summary("backward-bifurcation", &[("beta", 1.5)]).ends_with("The infection dies out."));
    assert!(summary("sir-vital", &[("I(0)", 0.0)]).contains("Nobody is infected"));
    assert!(summary("sir-information", &[]).contains("a limit cycle with a period of 11.11 years"));
    assert!(summary("sir-vital", &[("beta", 0.220_002_2)]).starts_with("R₀ = 1.00001."));
}

#[test]
fn virions_that_are_lost_on_entering_a_cell_infect_it() {
    let model = "k = 0.01\nT' = 10 - 0.1*T - k*T*V - 0.002*T*I\nI' = k*T*V + 0.002*T*I - 0.5*I\n\
                 V' = 5*I - 3*V - k*T*V\nT(0) = 100\nV(0) = 1";
    assert_near(number(&analysis(model, &[])["r0"]), 5.0 * 1.0 / (0.5 * (3.0 + 1.0)) + 0.2 / 0.5, 1e-12);
}

#[test]
fn the_outcome_allows_for_an_outbreak_on_the_way_and_for_an_absent_predator() {
    let summary = |model: &str| analysis(model, &[])["summary"].as_str().unwrap().to_owned();
    let vaccinated = "S -> I : 0.5*S*I\nI -> R : 0.2*I\nS -> R : 0.01*S\nS(0) = 1\nI(0) = 0.001";
    assert!(summary(vaccinated).contains("at the initial state is 2.5, so an outbreak can come first"));
    let prey = "S' = S*(1 - (S + I)/100) - 0.02*S*I - 0.02*S*P\nI' = 0.02*S*I - 0.3*I - 0.05*I*P\n\
                P' = 0.01*S*P + 0.025*I*P - 0.4*P\nS(0) = 50\nI(0) = 5\ninfected: I";
    // Without predators S = 15 and I = 85/3.
    assert!(summary(prey).contains("settles at I\u{a0}=\u{a0}28.33. That is only because"), "{}", summary(prey));
}
