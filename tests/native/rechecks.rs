//! Results that could be incomplete or overstated must be checked again, or say so.

use serde_json::json;
use umbral::{
    analysis::{uncertainty::Goal, variation::Sweep},
    report::{Writer, plain_text},
    scenario::Options,
    text::Language,
};

use crate::{
    command::{umbral, umbral_reading},
    structure::fault,
    support::{Solution, analysis, analyst, assert_near, case, number, simulator, solve_with, values},
};

fn with_writer<T>(model: &str, settings: &[(&str, f64)], read: impl Fn(Writer<'_>) -> T) -> T {
    let analyst = analyst(model);
    read(Writer {
        case: &case(&analyst, settings),
        options: &Options::default(),
        language: Language::English,
        is_live: false,
    })
}

fn report(model: &str) -> String {
    with_writer(model, &[], |writer| plain_text(&writer.stability(), Language::English)).replace('\n', " ")
}

#[test]
fn no_order_of_the_lines_loses_an_equilibrium() {
    let source = fault("equilibria-lost");
    let lines: Vec<&str> = source.lines().collect();
    for code in 0..24 {
        let mut left = lines[..4].to_vec();
        let order = [code / 6, code / 2 % 3, code % 2, 0].map(|place| left.remove(place));
        let found = analysis(&[&order[..], &lines[4..]].concat().join("\n"), &[]);
        assert_eq!(found["equilibria"].as_array().unwrap().len(), 2, "{order:?}");
        // From SciPy.
        assert_near(number(&found["equilibria"][1]["state"]["I"]), 999.282_798_9, 1e-9);
        assert_eq!(
            (&found["equilibria"][1]["stability"], &found["equilibria_complete"]),
            (&json!("stable"), &json!(true))
        );
    }
}

#[test]
fn a_point_at_which_the_run_settles_is_listed() {
    // The scan for roots ends at 1e15, and this one is at 1e18 ln 2.
    let found = analysis("X' = 1e18*(exp(-X/1e18) - 0.5)\nX(0) = 1e6", &[]);
    assert_near(number(&found["equilibria"][0]["state"]["X"]), 1e18 * 2.0_f64.ln(), 1e-9);
    assert_eq!(found["equilibria_complete"], false);
}

#[test]
fn r0_is_not_said_to_ignore_the_weaker_strain() {
    let strains = "a = 0.01\nb = 3\ng = 1\nh = 1\nw = 2\nS' = 1 - S - a*S*I - b*S*J + w*R\nI' = a*S*I - g*I\nJ' = b*S*J - h*J\n\
                   R' = 0.1*I - w*R";
    assert!(report(strains).contains("R₀ does not change with w."), "{}", report(strains));
    assert!(!report(&fault("growing-population")).contains("does not change with μ, ν"));
    assert!(report(&fault("growing-population")).contains("does not change with μ."));
}

#[test]
fn a_loss_that_stays_over_several_denominators_puts_r0_in_doubt() {
    let model = "S' = 1 - S - 3*S*I\nI' = (3*S*I*(1 + S)*(1 + I) - I)/((1 + S)*(1 + I))";
    assert!(report(model).contains("could not be undone"));
    assert!(!report(&fault("r0-factored-treatment")).contains("could not be undone"));
}

#[test]
fn herd_immunity_names_its_groups() {
    assert!(
        report("S' = 1 - 9*S*I - 2*S\nV' = S - 3*V*I - V\nI' = (9*S + 3*V)*I - 2*I").contains("It counts S, V, each")
    );
}

#[test]
fn a_parameter_at_zero_has_its_critical_value() {
    let found = with_writer("sir-vaccination", &[("p", 0.0)], |writer| writer.elasticities_json(&Goal::R0).unwrap());
    assert_near(number(&found["r0_is_one_at"]["p"]), 1.0 - 12.02 / 60.0, 1e-9);
    let only = "v = 0\nS' = 1 - (1 + v)*S - 6*S*I\nI' = 6*S*I - 2*I";
    let found = with_writer(only, &[], |writer| writer.elasticities_json(&Goal::R0).unwrap());
    assert!(found["summary"].as_str().unwrap().ends_with("raise v from 0 to over 2."), "{found}");
}

#[test]
fn entries_whose_squares_overflow_do_not_stop_the_report() {
    assert!(report(&fault("huge-coupling")).contains("The run settles at X"));
}

#[test]
fn a_range_too_wide_to_follow_gets_a_warning() {
    let over = |range: [f64; 2]| {
        with_writer("siri", &[], |writer| {
            let sweep = Sweep { parameter: writer.parameter("beta").unwrap(), range, is_logarithmic: range[0] > 0.0 };
            let diagram = writer.case.equilibrium_diagram(sweep);
            let warns = writer.diagram_doubts(&diagram, sweep).iter().any(|doubt| doubt.key == "diagram-too-wide");
            (warns, diagram.bifurcations.first().map(|found| found.value))
        })
    };
    let (warns, threshold) = over([1e-300, 1e300]);
    assert!(warns && over([0.0, 1e100]).0 && !over([0.0, 100.0]).0);
    assert_near(threshold.unwrap(), 0.02 * 0.27 / 0.07, 1e-6);
}

#[test]
fn a_map_runs_for_all_the_steps_that_are_promised_or_is_refused_at_once() {
    assert_eq!(solve_with("x(t+1) = x + 1", 2, &[("t.end", 2e7)]).last("x"), 2e7);
    let costly = simulator(&(0..100).map(|at| format!("x_{at}(t+1) = x_{at}/2\n")).collect::<String>());
    assert_eq!(costly.csv(&values(&costly, &[("t.end", 2e7)]), Some(2), &[]).unwrap_err().key, "limit-steps");
}

#[test]
fn a_threshold_that_the_branches_lack_gets_a_warning() {
    with_writer("siri", &[], |writer| {
        let sweep = Sweep { parameter: writer.parameter("beta").unwrap(), range: [0.01, 0.5], is_logarithmic: false };
        let mut diagram = writer.case.equilibrium_diagram(sweep);
        assert_eq!(writer.diagram_doubts(&diagram, sweep), []);
        diagram.bifurcations.clear();
        assert_eq!(writer.diagram_doubts(&diagram, sweep)[0].key, "diagram-missed");
    });
}

#[test]
fn asking_for_cases_where_there_are_none_gets_a_warning() {
    let reply = umbral(&["simulate", "logistic", "--cases"]);
    assert!(reply.succeeded && reply.errors.contains("no cases to count"), "{}", reply.errors);
    assert_eq!(umbral(&["simulate", "sir", "--cases"]).errors, "");
}

#[test]
fn by_chance_a_total_follows_its_members_and_a_rate_is_not_rounded() {
    let by_chance = |model: &str| umbral_reading(&["simulate", "-", "--stochastic", "--runs", "5"], model.as_bytes());
    let run = Solution::from_csv(&by_chance(&fault("total-as-a-state")).output, Vec::new());
    assert!(
        run.rows.iter().all(|row| row[5] == row[2] + row[3] + row[4]) && run.column("N").iter().any(|&n| n < 995.0)
    );
    let refused = by_chance("S' = -b*S*I/100\nI' = b*S*I/100 - 0.1*I\nb' = 0.4 - b\nS(0) = 99\nI(0) = 1\nb(0) = 0.4");
    assert!(!refused.succeeded && refused.errors.contains("`b` scales the new infections"), "{}", refused.errors);
}
