//! Maps of two parameters, and the chores that long work is cut into.

use umbral::{
    analysis::atlas::{Attractor, Quantity},
    chart::{Figure, Layer},
    report::{Content, Errand, Laboratory, Part, Study, Topic, cycles::Rival},
    scenario::Options,
    text::Language,
};

use crate::support::{analyst, assert_near, case, overrides, source};

fn study(model: &str, topic: Topic, choices: &[(&str, &str)]) -> Study {
    let mut options = Options::default();
    choices.iter().for_each(|(key, value)| options.set(key, value).unwrap());
    let (source, language) = (source(model), Language::English);
    Study { source, values: overrides(&[]), topic, options, language, errand: Errand::default() }
}

fn figure_in(parts: &[Part]) -> Option<Figure> {
    parts.iter().find_map(|part| match &part.content {
        Content::Chart(_, figure, ..) => Some((**figure).clone()),
        _ => figure_in(&part.parts),
    })
}

/// Does the chores last to first, each in a laboratory of its own.
fn finished(study: &Study) -> Figure {
    let mut harvest = Laboratory::default().answer(study).unwrap().harvest;
    for chore in (1..harvest.yields.len()).rev() {
        let done = Laboratory::default()
            .answer(&Study { errand: Errand::Chore(chore, None), ..study.clone() })
            .unwrap()
            .harvest;
        assert_eq!(done.key, harvest.key);
        harvest.yields[chore].clone_from(&done.yields[chore]);
    }
    figure_in(&Laboratory::default().answer(&Study { errand: Errand::Write(harvest), ..study.clone() }).unwrap().parts)
        .unwrap()
}

#[test]
fn the_thresholds_of_siri_and_sir_are_drawn_where_their_formulas_say() {
    let (mu, gamma) = (0.02, 0.2);
    let sir =
        Rival { label: "SIR".into(), source: source("sir-vital"), values: overrides(&[("mu", mu), ("gamma", gamma)]) };
    let figure = finished(&study("siri", Topic::Map { rivals: vec![sir] }, &[("range", "0..0.4")]));
    let line = |layer: &Layer| if let Layer::Line(points, _) = layer { Some(points.clone()) } else { None };
    let [own, rival] = &figure.layers.iter().filter_map(line).collect::<Vec<_>>()[..] else { panic!() };
    assert!(own.len() > 50 && rival.len() > 50);
    for [beta, eta] in own.iter().filter(|point| point[1] > 0.003) {
        assert_near(*beta, mu * (mu + gamma + eta) / (mu + eta), 5e-3);
    }
    rival.iter().filter(|point| !point[0].is_nan()).for_each(|point| assert_near(point[0], mu + gamma, 1e-3));
}

#[test]
fn moving_the_varied_parameter_starts_no_new_work() {
    let key = |settings: &[(&str, f64)]| {
        let study = Study { values: overrides(settings), ..study("siri", Topic::Diagram, &[]) };
        Laboratory::default().answer(&study).unwrap().harvest.key
    };
    assert_eq!(key(&[]), key(&[("beta", 0.7)]));
    assert_ne!(key(&[]), key(&[("eta", 0.07)]));
}

#[test]
fn r0_is_right_across_the_map_even_where_the_vectors_die_out() {
    let model = "b = 1\nk = 1\nM' = b*(M + V) - 0.5*M - 0.01*M*(M + V) - k*M*H\nV' = k*M*H - 0.5*V - 0.01*V*(M + V)\n\
                 H' = 0.01*V*(1 - H) - 0.1*H\nM(0) = 10\nH(0) = 0.01\ninfected: V, H";
    let analyst = analyst(model);
    let base = case(&analyst, &[("b", 0.2)]);
    let (mut r0, variation) = (base.r0_function(), base.variation());
    for births in [0.1, 0.9, 3.0, 0.3, 0.6_f64] {
        let vectors = (100.0 * (births - 0.5)).max(0.0);
        let found = r0(&variation.values(&[(0, births)])).unwrap();
        assert_near(found, (0.01 * vectors / (0.1 * births)).sqrt(), 1e-9);
    }
}

#[test]
fn each_quantity_of_a_map_is_what_it_says() {
    let (sis, sir) = (
        analyst("b = 4\nI' = b*(1 - I)*I - I\nI(0) = 0.01"),
        analyst("S -> I : 3*S*I\nI -> R : I\nS(0) = 1\nI(0) = 1e-3"),
    );
    assert_near(case(&sis, &[]).quantity(Quantity::Level, 0).unwrap(), 0.75, 1e-12);
    assert_eq!(case(&sis, &[("b", 0.5)]).quantity(Quantity::Level, 0), Some(0.0));
    assert_near(case(&sir, &[]).quantity(Quantity::Peak, 1).unwrap(), 1.001 - (1.0 + 3.0_f64.ln()) / 3.0, 1e-8);
    let kind = |model: &str, name: &str, value: f64| {
        Attractor::ALL[case(&analyst(model), &[(name, value)]).quantity(Quantity::Attractor, 0).unwrap() as usize]
    };
    assert_eq!(
        [0.06, 3.0, 30.0].map(|a| kind("sir-information", "a", a)),
        [Attractor::Steady, Attractor::Cycle, Attractor::Steady]
    );
    assert_eq!([0.1, 0.25].map(|b| kind("siqrs-logarithmic", "b_1", b)), [Attractor::Cycle, Attractor::TwoPeriods]);
    assert_eq!(kind("siqrs-bilinear", "delta", 12.0), Attractor::DiesOut);
}
