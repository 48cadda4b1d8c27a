//! What a model is taken to be, on models that are easily misread. Every value is a closed form worked by hand.

use serde_json::{Value, json};

use crate::support::{analysis, assert_near, evaluated, number, read, simulator, solve};

pub fn fault(name: &str) -> String {
    read(&format!("tests/reference/faults/{name}.umbral"))
}

fn lines(model: &str) -> String {
    model.replace("; ", "\n")
}

fn summary(model: &str) -> String {
    analysis(model, &[])["summary"].as_str().unwrap().replace('\u{a0}', " ")
}

fn terms(model: &str) -> Vec<String> {
    let simulator = simulator(model);
    let terms = simulator.infection.terms.iter();
    terms.map(|term| format!("{:?} {}", term.role, simulator.model.quote(&simulator.arena, term.expr))).collect()
}

#[test]
fn r0_is_right_for_each_model_that_invites_a_misreading() {
    let cases = [
        ("r0-expanded-efficacy", 0.7 / 0.2),
        ("r0-expanded-share", 1.0 / 0.2),
        ("r0-factored-treatment", 0.5 * (1.0 + 0.9 / 0.2)),
        ("r0-negative-bracket", 0.5 / 0.12),
        // With the predator at 10.5 there are 2.5 vectors, which die at 2.4.
        ("predator", (0.1 * 0.0025 / (0.2 * 2.4_f64)).sqrt()),
        ("plain-names", 4.5_f64.sqrt()),
        ("reservoir", 2.0),
        ("total-as-a-state", 0.3 / 0.102),
        ("rate-as-a-state", 0.4 / 0.14),
        // In shares, s = b/(b + nu) and the infected are diluted at the birth rate.
        ("growing-population", 0.6 * 0.75 / 0.23),
    ];
    for (name, wanted) in cases {
        let (model, found) = (fault(name), analysis(&fault(name), &[]));
        assert_near(number(&found["r0"]), wanted, 1e-12);
        assert_near(evaluated(&model, found["r0_formula"].as_str().unwrap(), &[]), wanted, 1e-12);
    }
}

#[test]
fn the_infected_are_found_with_no_help_from_names() {
    let cases = [
        // Deaths from crowding are no part of the incidence.
        (
            "x' = 0.6*(x + y) - (0.1 + 0.01*(x + y))*x - 0.5*x*y + 0.2*y; y' = 0.5*x*y - (0.3 + 0.01*(x + y))*y; x(0) = 9",
            json!(["y"]),
            31.25,
        ),
        // The susceptible are what is left, of one and of a total that is a state.
        (
            "u' = 0.5*v - 0.5*u*v - 0.5*v^2 - 0.5*v*w - 0.25*u; v' = 0.2*u - 0.25*v; w' = 0.2*v - 0.05*w",
            json!(["u", "v"]),
            1.6,
        ),
        (
            "b = 0.5; y' = b*(n - y - z)*y/n - 0.2*y; z' = 0.1*y - 0.02*z; n' = 2 - 0.02*n - 0.08*y; n(0) = 50",
            json!(["y"]),
            2.5,
        ),
        (
            "m' = m*(1 - m/100) - 0.5*m; v' = 0.2*(m - v)*h - 0.5*v; h' = 0.3*(1 - h)*v - 0.1*h; m(0) = 9",
            json!(["v", "h"]),
            60.0_f64.sqrt(),
        ),
        // A predator on the host, and a disease of the predator.
        (
            "a' = a*(1 - (a + b)/100) - 0.02*a*b - 0.02*a*c; b' = 0.02*a*b - 0.3*b - 0.05*b*c; c' = 0.01*a*c + 0.025*b*c - 0.2*c; a(0) = 9; c(0) = 1",
            json!(["b"]),
            0.4 / 2.3,
        ),
        (
            "x' = x*(1 - x/10) - 0.5*x*(p + q); p' = 0.2*x*(p + q) - 0.3*p*q - 0.4*p; q' = 0.3*p*q - 0.6*q; x(0) = 5; p(0) = 1",
            json!(["q"]),
            0.8,
        ),
        // An immune response, and virions that are lost as they enter a limited number of cells.
        (
            "x' = 10 - 0.1*x - 0.01*x*v; y' = 0.01*x*v - 0.5*y - 0.1*y*z; v' = 5*y - 3*v; z' = 0.2*y*z - 0.1*z",
            json!(["y", "v"]),
            10.0 / 3.0,
        ),
        (
            "v' = 5*y - 3*v - 0.01*x*v; x' = -0.01*x*v; y' = 0.01*x*v - 0.5*y; x(0) = 100; v(0) = 500",
            json!(["v", "y"]),
            2.5,
        ),
        // Awareness and boosting take a contact too.
        (
            "s' = 0.1 - 0.5*s*y - 0.3*s*m + 0.1*a - 0.1*s; a' = 0.3*s*m - 0.2*a - 0.05*a*y; y' = 0.5*s*y + 0.05*a*y - 0.25*y; m' = 0.2*y - 0.1*m",
            json!(["y"]),
            2.0,
        ),
        (
            "s' = 0.01 - 17*s*y - 0.01*s + 0.2*w; y' = 17*s*y - y; r' = 0.99*y - 0.21*r + 50*w*y; w' = 0.2*r - 0.21*w - 50*w*y",
            json!(["y"]),
            17.0,
        ),
        // Fractions as a computer algebra system leaves them.
        ("x' = (0.1*y^2 - 0.2*x*y)/(x + y); y' = (0.2*x*y - 0.1*y^2)/(x + y); x(0) = 9", json!(["y"]), 3.0),
        ("x' = 1 - x - 3*x + 3*x/exp(y)^0.5; y' = 3*x - 3*x*exp(-y/4)*exp(-y/4) - y", json!(["y"]), 1.5),
        ("x(t+1) = 0.8*x + 0.5*x - 0.5*x^2; x(0) = 0.01", json!(["x"]), 2.5),
    ];
    for (model, infected, r0) in cases {
        let found = analysis(&lines(model), &[]);
        assert_eq!(found["infected"], infected, "{model}");
        assert_near(number(&found["r0"]), r0, 1e-10);
    }
    let without = [
        "x' = x - x*y; y' = x*y - y; x(0) = 2",
        "x' = x*(1 - x - 0.5*y); y' = 0.5*y*(1 - y - 0.3*x)",
        "A' = 6*(1 - A/1000)*M - 0.3*A; M' = 0.1*A - 0.05*M",
    ];
    for model in without {
        assert_eq!(analysis(&lines(model), &[])["infected"], json!([]), "{model}");
    }
}

#[test]
fn terms_are_shown_as_written_and_marks_override_them() {
    assert_eq!(terms(&fault("r0-expanded-efficacy")), ["NewInfection S*I - q*S*I", "Loss -0.2*I"]);
    assert_eq!(terms(&fault("r0-factored-treatment"))[1], "Loss -(0.1 + 0.9/(1 + I))*I");
    let births = ["I' = 0.5*S*I + q*b*I - (0.1 + b)*I", "I' = 0.5*S*I - (0.1 + b - q*b)*I"];
    for equation in births {
        let model = lines(&format!("b = 0.02; q = 0.5; S' = b - b*q*I - 0.5*S*I - b*S; {equation}"));
        assert_near(number(&analysis(&model, &[])["r0"]), 0.5 / 0.11, 1e-12);
        assert_near(number(&analysis(&(model + "\ninfection I: b*I*q"), &[])["r0"]), 0.51 / 0.12, 1e-12);
    }
    let two_routes = lines("S' = 1 - S - 3*S*(I + W); I' = 3*S*(I + W) - 5*I; W' = I - W");
    assert_near(number(&analysis(&(two_routes + "\ntransition I: 3*S*I"), &[])["r0"]), 1.5, 1e-12);
}

#[test]
fn a_second_reading_is_offered_only_where_there_is_one() {
    let predator = fault("predator");
    assert!(
        summary(&predator).contains("This takes Ih, Iv as infected")
            && summary(&predator).contains("`infected: Ih, Iv, P`")
    );
    // Among 20 vectors, a predator has 0.2*20/0.5 young.
    let other = analysis(&(predator + "infected: Ih, Iv, P"), &[]);
    assert_near(number(&other["r0"]), 8.0, 1e-12);
    assert_eq!(other["other_infected"], Value::Null);
    assert_eq!(analysis("x' = 0.3*x*(1 - x/50) - 0.1*x", &[])["other_infected"], json!([]));
    for name in ["plain-names", "reservoir", "r0-expanded-efficacy", "summary-vector-first"] {
        assert_eq!(analysis(&fault(name), &[])["other_infected"], Value::Null, "{name}");
    }
}

#[test]
fn numbers_in_place_of_names_do_not_mislead() {
    let cases = [
        // A second strain that takes over the first.
        (
            "x' = 0.02 - 0.5*x*y - 0.7*x*z - 0.02*x; y' = 0.5*x*y + 0.15*y*z - 0.12*y; z' = 0.7*x*z - 0.15*y*z - 0.22*z",
            0.5 / 0.12,
        ),
        // A disease among 30 predators.
        (
            "x' = x*(1 - 0.01*x) - 0.02*p*x; p' = 0.01*p*x - 0.03*p*y - 0.4*p; y' = 0.03*p*y - 1.2*y; x(0) = 9; p(0) = 1",
            0.75,
        ),
        // Rabies among 5 foxes, which die of crowding at every stage.
        (
            "n = s + x + y; s' = s - (0.5 + 0.1*n)*s - 80*s*y; x' = 80*s*y - (13.5 + 0.1*n)*x; y' = 13*x - (73.5 + 0.1*n)*y; s(0) = 4",
            400.0 * 13.0 / (14.0 * 74.0),
        ),
        // The growth of bacteria is netted with their deaths.
        (
            "s' = 1 - 0.01*s - 0.5*s*w/(10 + w); y' = 0.5*s*w/(10 + w) - 0.2*y; w' = 2*y + 0.1*w*(1 - w/50) - 0.4*w",
            5.0 * 2.0 / (0.2 * 0.3),
        ),
    ];
    for (model, r0) in cases {
        assert_near(number(&analysis(&lines(model), &[])["r0"]), r0, 1e-10);
    }
}

#[test]
fn infected_that_are_only_what_is_left_get_no_r0_and_no_denial() {
    let map = lines("S(t+1) = S - 0.5*S*I + 0.2*I; I(t+1) = 1 - (S - 0.5*S*I + 0.2*I); S(0) = 0.99; I(0) = 0.01");
    assert_eq!(analysis(&map, &[])["r0_absent_because"], "wrong-signs");
    let eliminated = lines("I = 1 - S - R; S' = 0.02 - 0.5*S*I - 0.02*S; R' = 0.2*I - 0.02*R; S(0) = 0.9");
    assert!(summary(&eliminated).starts_with("No infected compartment was recognised"));
}

#[test]
fn a_total_is_conserved_over_a_common_denominator() {
    let model = "x' = (0.1*y^2 - 0.2*x*y)/(x + y); y' = 0.3*x*y/(x + y) - 0.1*y; x(0) = 8; y(0) = 1";
    assert_near(number(&analysis(&lines(model), &[])["equilibria"][1]["state"]["y"]), 6.0, 1e-12);
}

#[test]
fn cases_that_go_straight_into_quarantine_are_counted_and_traced_contacts_are_not() {
    let model = lines(
        "S' = -S*I + 0.1*T; T' = 0.5*S*I - 0.1*T; Q' = 0.1*S*I - Q; I' = 0.4*S*I - 0.2*I; R' = Q + 0.2*I; S(0) = 1; I(0) = 0.01",
    );
    let found = analysis(&model, &[]);
    let (cases, left) = (&found["final_size"]["cases"], number(&found["final_size"]["state"]["S"]));
    assert_eq!(found["infected"], json!(["Q", "I"]));
    assert_near(number(&cases["Q"]) + number(&cases["I"]), 1.0 - left, 1e-7);
    assert!(summary(&model).contains("new infections in all"));
}

#[test]
fn imported_cases_are_counted() {
    let run = solve(&fault("imported-cases"), 11);
    assert_near(run.last("cumulative_I"), 1.0 - run.last("S"), 1e-8);
    assert_near(run.column("new_I")[0], 0.3e-5, 1e-12);
    assert_near(number(&analysis(&fault("imported-cases"), &[])["r0_at_start"]), 3.0, 1e-12);
}

#[test]
fn a_total_or_a_rate_is_no_compartment() {
    let total = analysis(&fault("total-as-a-state"), &[]);
    assert_eq!(total["disease_free"]["N"], 999.0);
    assert_eq!(total["non_negative"].as_object().unwrap().keys().collect::<Vec<_>>(), ["I", "R", "S"]);
    let herd = &analysis(&fault("rate-as-a-state"), &[])["herd_immunity"];
    assert_near(number(&herd["all_groups"]), 0.65, 1e-12);
    assert_eq!(herd["groups"], json!(["S"]));
    let leaky = lines("S' = 1 - 9*S*I - 2*S; V' = S - 3*V*I - V; I' = (9*S + 3*V)*I - 2*I");
    assert_eq!(analysis(&leaky, &[])["herd_immunity"]["groups"], json!(["S", "V"]));
}

#[test]
fn a_growing_population_is_analysed_in_the_shares_that_its_run_reaches() {
    for deaths in [0.0, 0.05] {
        let model = fault("growing-population")
            .replace("(gamma+mu)*I", &format!("(gamma + mu + {deaths})*I"))
            .replace("500", "3000");
        let (found, run) = (analysis(&model, &[]), solve(&model, 2));
        assert_eq!((&found["in_shares"], &found["equilibria"][1]["stability"]), (&json!(true), &json!("stable")));
        assert_near(number(&found["r0"]), 0.45 / (0.23 + deaths), 1e-12);
        for name in ["S", "I", "R"] {
            assert_near(number(&found["equilibria"][1]["state"][name]), run.last(name) / run.last("N"), 1e-6);
        }
        assert_near(number(&found["critical_values"]["nu"][0]), 0.018 / (0.23 + deaths) - 0.03, 1e-9);
    }
    assert_eq!(analysis(&fault("growing-population"), &[("b", 0.02)])["in_shares"], false);
}

#[test]
fn the_result_line_speaks_of_the_hosts() {
    assert!(summary(&fault("summary-vector-first")).ends_with("at I = 0.35."));
    let renamed =
        fault("summary-vector-first").replace("Sv", "a").replace("Iv", "b").replace('S', "c").replace('I', "d");
    assert!(summary(&renamed).ends_with("at d = 0.35."));
}
