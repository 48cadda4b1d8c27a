//! Flows and infected compartments, found from the equations alone.

use umbral::engine::{Describe, Engine, Query};

use crate::support::{files, simulator};

fn infected(model: &str) -> Vec<String> {
    let simulator = simulator(model);
    simulator.infection.infected.iter().map(|&state| simulator.model.states[state].name.clone()).collect()
}

fn new_infections(model: &str) -> Vec<String> {
    let mut simulator = simulator(model);
    let incidences = simulator.infection.incidences(&mut simulator.arena);
    incidences.into_iter().map(|(_, rate)| simulator.model.quote(&simulator.arena, rate)).collect()
}

fn arrows(model: &str) -> Vec<String> {
    let model = simulator(model).model;
    let name = |end: Option<usize>| end.map_or("", |state| &model.states[state].name);
    let arrows = Describe { model: (&model).into() }.answer(&Engine::default()).unwrap().arrows;
    let mut arrows: Vec<String> = arrows
        .into_iter()
        .map(|arrow| format!("{}>{}: {}", name(arrow.from), name(arrow.to), arrow.rate.unwrap()))
        .collect();
    arrows.sort();
    arrows
}

#[test]
fn the_infected_of_each_reference_model_are_inferred() {
    for (path, source) in [files("tests/reference/models", "umbral"), files("tests/reference/traps", "umbral")].concat()
    {
        let bare: String =
            source.lines().filter(|line| !line.starts_with("infected:")).flat_map(|line| [line, "\n"]).collect();
        let wanted = match path.file_stem().unwrap().to_str().unwrap() {
            // The isolated infect nobody, so they add nothing to R0.
            "siqr-covid"
            | "siqrs-bilinear"
            | "siqrs-logarithmic"
            | "siqrs-saturated"
            | "power-law"
            | "forgotten-population" => vec!["I".to_owned()],
            "paper-notation" => vec!["E".to_owned(), "I".to_owned()],
            _ if bare.len() + 1 >= source.len() => Vec::new(),
            _ => infected(&source),
        };
        assert_eq!(infected(&bare), wanted, "{}", path.display());
    }
}

#[test]
fn inference_does_not_depend_on_names() {
    let reinfection = "u -> v : 2*u*w\nv -> w : 0.1*v + 0.5*v*w\nw -> z : w\nz -> v : z*w\nu(0) = 1";
    assert_eq!(infected(reinfection), ["v", "w"]);
    let two_strains = "a -> b : 2*a*b\na -> c : 3*a*c\nb -> c : b*c\nb -> a : b\nc -> a : c\na(0) = 1";
    assert_eq!(infected(two_strains), ["b", "c"]);
    assert!(infected("x' = 2*x - 0.3*x*y\ny' = 0.1*x*y - y\nx(0) = 1").is_empty());
}

#[test]
fn new_infections_are_told_from_transitions() {
    assert_eq!(new_infections("siri"), ["beta*S*I"]);
    assert_eq!(new_infections("traps/paper-notation"), ["lambda*S"]);
    assert_eq!(new_infections("sis-discrete"), ["gamma*(1 - G)*S"]);
    assert_eq!(new_infections("dengue-bello").len(), 2);
    assert_eq!(new_infections("b = 2\ng = 1\nS' = -b*S*I\nI' = I*(b*S - g)"), ["b*I*S"]);
    assert_eq!(new_infections("b = 2\ng = 1\nI' = (b - g)*I"), ["b*I"]);
    assert_eq!(new_infections("b = 2\nV' = 0\nI' = b*(1 - V - I)*I - I"), ["b*(1 - V - I)*I"]);
}

#[test]
fn equations_are_paired_into_flows() {
    assert_eq!(arrows("sir-vital"), [">S: mu", "I>: mu*I", "I>R: gamma*I", "R>: mu*R", "S>: mu*S", "S>I: beta*S*I"]);
    let superspreading = arrows("rsv-superspreading");
    assert!(
        ["E>I_r: p*E/eta", "E>I_s: (1 - p)*E/eta", "E>: mu*E"]
            .iter()
            .all(|arrow| superspreading.contains(&(*arrow).to_owned())),
        "{superspreading:?}"
    );
    assert!(arrows("sir-information").contains(&">M: a*w*I".to_owned()));
    assert_eq!(arrows("sis-discrete"), ["I>S: gamma*(1 - sigma*tau)*I", "S>I: gamma*(1 - G)*S"]);
}
