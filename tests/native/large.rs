//! Long spans and many states: a chart is right, or says what it lacks.

use umbral::{
    report::{Errand, Laboratory, Study, Topic},
    scenario::{Options, options::PART},
    text::Language,
};

use crate::support::{analyst, assert_near, case, overrides, source};

fn shown(model: &str, end: f64, topic: Topic, part: &str) -> String {
    let mut options = Options::default();
    options.set(PART, part).unwrap();
    let (values, errand) = (overrides(&[("t.end", end)]), Errand::default());
    let study = Study { source: source(model), values, topic, options, language: Language::English, errand };
    format!("{:?}", Laboratory::default().answer(&study).unwrap().parts)
}

#[test]
fn a_chart_with_too_few_points_for_the_waves_says_so() {
    let spring = "k = 1\nx' = 2*pi*y\ny' = -2*pi*k*x\nx(0) = 1";
    assert_near(case(&analyst(spring), &[("t.end", 3000.0)]).trace().waves() as f64, 3000.0, 1e-3);
    for (topic, part) in [(Topic::Uncertainty, "sweep"), (Topic::Sampling, "ranges")] {
        assert!(shown(spring, 200.0, topic.clone(), part).contains("false pattern"));
        assert!(!shown(spring, 40.0, topic, part).contains("false pattern"));
    }
    // A map that is drawn at every step misses nothing.
    let flipping = "r = 3.3\nX(t+1) = r*X*(1 - X)\nX(0) = 0.5";
    assert!(!shown(flipping, 200.0, Topic::Uncertainty, "sweep").contains("false pattern"));
    assert!(shown(flipping, 400.0, Topic::Uncertainty, "sweep").contains("false pattern"));
    assert!(shown("siqrs-bilinear", 2000.0, Topic::Threshold, "sweep").contains("false pattern"));
}

#[test]
fn the_effective_number_of_a_hundred_states_covers_the_span() {
    let everyone: String = (0..50).map(|group| format!("+I{group}")).collect();
    let group = |group| format!("S{group} -> I{group} : S{group}*all/100\nI{group} -> : I{group}/4\nS{group}(0) = 1\n");
    let model = format!("time: 0 .. 90\nall = {everyone}\nI0(0) = 0.01\n{}", (0..50).map(group).collect::<String>());
    let analyst = analyst(&model);
    let run = case(&analyst, &[]);
    let curve = run.effective_reproduction(run.trace());
    assert!(curve.len() >= 45 && curve.last().unwrap()[0] == 90.0);
    let susceptible = analyst.simulator.model.state_index("S7").unwrap();
    for [time, found] in curve {
        let (_, state, _) = run.trace().samples().find(|sample| sample.0 == time).unwrap();
        assert_near(found, 2.0 * state[susceptible], 1e-8);
    }
}

#[test]
fn an_effective_number_that_stops_early_says_so() {
    let model = "S -> I : S*I/2\nI -> R : I/4\nS(0) = 1\nI(0) = 0.01\nZ' = Z^2*I\nZ(0) = 1\ninfected: I";
    assert!(shown(model, 100.0, Topic::Threshold, "sweep").contains("The curve stops"));
    assert!(!shown(model, 5.0, Topic::Threshold, "sweep").contains("The curve stops"));
}
