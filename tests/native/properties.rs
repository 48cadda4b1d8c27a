//! Properties that hold for any expression or model, on seeded random ones.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use umbral::{
    eval::{Constants, Interval, Machine, Scalar, Tape, Wide},
    expr::Symbol,
    lang::{self, Model, Overrides, Written},
    scenario::{Link, ModelSource, Pin, Scenario, Setup, catalogue},
};

use crate::support::{simulator, solve};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1927), failure_persistence: None, ..Config::default() }
}

/// Text of an expression that is defined, and smooth almost everywhere, for positive x and y.
fn expression() -> impl Strategy<Value = String> {
    let leaves = prop::sample::select(vec!["x", "y", "t", "k", "2", "0.3"]).prop_map(String::from);
    let forms = vec![
        "(A + B)",
        "(A - B)",
        "A*B",
        "(-A)",
        "A/(1 + (B)^2)",
        "exp(-(A)^2)",
        "ln(1 + (A)^2)",
        "sqrt(1 + (A)^2)",
        "sin(A)",
        "cos(A)",
        "tanh(A)",
        "atan(A)",
        "abs(A + 0.01)",
        "min(A, B + 0.01)",
        "max(A, B + 0.01)",
        "x^sin(A)",
        "(1 - exp(sin(A)))",
        "if(A < B + 0.01, A, k)",
        "asin(sin(A)/2)",
        "acos(sin(A)/2)",
        "sinh(sin(A))",
        "cosh(sin(A))",
        "tan(sin(A))",
    ];
    leaves.prop_recursive(4, 24, 2, move |inner| {
        (prop::sample::select(forms.clone()), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

fn model_of(expression: &str) -> Model {
    lang::parse_or_first_error(&format!("k = 0.7\nx' = {expression}\ny' = 0")).unwrap()
}

fn run<S: Scalar>(model: &mut Model, time: S, state: [f64; 2]) -> S {
    let constants = Constants::new(model.unchecked_values(&Overrides::new()).constants);
    let (rate, mut output) = (model.states[0].expr, [time]);
    Machine::new(&Tape::compile(&mut model.arena, &[rate], 2)).run(&constants, time, &state.map(S::exact), &mut output);
    output[0]
}

/// A closed model with random transfers and contacts among five compartments.
fn closed_model() -> impl Strategy<Value = String> {
    let flow = (0..5_usize, 1..5_usize, prop::option::of(0..5_usize), -2.0..2.0_f64).prop_map(
        |(from, offset, contact, size)| {
            let contact = contact.map_or(String::new(), |state| format!("*X_{state}"));
            format!("X_{from} -> X_{} : {}*X_{from}{contact}\n", (from + offset) % 5, 10.0_f64.powf(size))
        },
    );
    prop::collection::vec(flow, 3..10).prop_map(|flows| {
        let declared: String = (0..5).map(|state| format!("X_{state} -> X_{} : 0\n", (state + 1) % 5)).collect();
        format!("{declared}{}X_0(0) = 0.9\nX_1(0) = 0.1", flows.concat())
    })
}

/// Any catalogue model with any finite values, and text of any kind wherever a link carries text.
fn link() -> impl Strategy<Value = Link> {
    let number = || prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL;
    let names: Vec<&str> = catalogue::all().map(|(name, _)| name).collect();
    let parts = (prop::sample::select(names), [number(), number(), number()], "\\PC{1,20}", any::<[bool; 3]>());
    parts.prop_map(|(name, numbers, text, [log, split, embed])| {
        let caption: String = text.bytes().map(|byte| format!("%{byte:02x}")).collect();
        let mut link = Link { embed, ..Link::read(&format!("model={name}&embed-caption={caption}")).unwrap() };
        let Scenario { setup, chart, phase, pinned, options } = &mut link.scenario;
        let model = setup.parse().unwrap();
        setup.values.extend(model.parameters().iter().map(|input| input.key.clone()).zip(numbers));
        (chart.log, chart.split, phase.starts) = (log, split, vec![[numbers[0], numbers[1]]]);
        pinned.push(Pin { setup: Setup::new(ModelSource::Text(format!("X' = 1 # {text}"))), label: None });
        options.set("candidate", &text).unwrap();
        link
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_link_and_a_file_open_as_what_they_were_made_from(link in link()) {
        prop_assert_eq!(&Link::read(&link.fragment()).unwrap(), &link);
        prop_assert_eq!(Scenario::from_file(&link.scenario.file()).unwrap(), link.scenario);
    }

    #[test]
    fn a_printed_formula_parses_back_to_itself(text in expression()) {
        let Written::Equation(_, formula) = &model_of(&text).written[0] else { unreachable!() };
        prop_assert_eq!(&model_of(&formula.to_string()).written[0], &model_of(&text).written[0]);
    }

    #[test]
    fn an_expression_written_out_has_the_same_value(text in expression(), x in 0.1..2.0, y in 0.1..2.0) {
        let mut model = model_of(&text);
        let mut rewritten = model_of(&model.quote(&model.arena, model.states[0].expr));
        let (value, again) = (run(&mut model, 0.4, [x, y]), run(&mut rewritten, 0.4, [x, y]));
        prop_assert!((value - again).abs() <= 1e-9 * (1.0 + value.abs()));
    }

    #[test]
    fn symbolic_derivatives_match_differences(text in expression(), x in 0.1..2.0, y in 0.1..2.0) {
        let mut model = model_of(&text);
        let difference = (run(&mut model, 0.4, [x + 1e-6, y]) - run(&mut model, 0.4, [x - 1e-6, y])) / 2e-6;
        let rate = model.states[0].expr;
        model.states[0].expr = model.arena.derivatives(&[rate], Symbol::State(0))[0];
        prop_assert!((run(&mut model, 0.4, [x, y]) - difference).abs() <= 1e-6 * (1.0 + difference.abs()));
    }

    #[test]
    fn every_kind_of_number_agrees_with_the_tree(text in expression(), x in 0.1..2.0, t in 0.0..5.0, share in 0.0..1.0) {
        let mut model = model_of(&text);
        let value = model.arena.evaluate(model.states[0].expr, &model.unchecked_values(&Overrides::new()).at(t, &[x, 1.0]));
        let slack = 1e-10 * (1.0 + value.abs());
        prop_assert!((run(&mut model, t, [x, 1.0]) - value).abs() <= slack);
        prop_assert!((run(&mut model, Wide::exact(t), [x, 1.0]).narrow() - value).abs() <= slack);
        let range = run(&mut model, Interval { low: t - share, high: t + 1.0 - share }, [x, 1.0]);
        prop_assert!(range.low - slack <= value && value <= range.high + slack, "{range:?} misses {value}");
    }

    #[test]
    fn a_closed_model_keeps_its_total_and_its_signs(source in closed_model()) {
        let solution = solve(&source, 21);
        prop_assert!(solution.keys().iter().all(|key| key.starts_with("run-trough")), "{:?}", solution.notices);
        for row in &solution.rows {
            prop_assert!((row[1..6].iter().sum::<f64>() - 1.0).abs() < 1e-7 && row[1..6].iter().all(|&value| value > -1e-15), "{row:?}");
        }
    }

    #[test]
    fn no_damage_to_a_model_makes_the_parser_panic(pick in 0..39_usize, cut in any::<prop::sample::Index>(), length in 0..30_usize, noise in "[ -~β₁²→“\n]{0,6}") {
        let mut characters: Vec<char> = catalogue::all().nth(pick).unwrap().1.chars().collect();
        let start = cut.index(characters.len() / 3);
        characters.splice(start..start + length, noise.chars());
        let source: String = characters.into_iter().collect();
        let diagnostics = lang::parse(&source).err().unwrap_or_default();
        let html = lang::highlight::html(&source, &diagnostics).replace("</div>", "\n");
        let text: String = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
        prop_assert_eq!(text, umbral::text::escape_markup(&source) + "\n");
        for found in diagnostics {
            prop_assert!(source.get(found.span.start..found.span.end).is_some());
        }
    }
}

#[test]
fn the_flows_of_every_catalogue_model_add_up_to_its_equations() {
    for (name, _) in catalogue::all().filter(|(name, _)| *name != "sis-discrete") {
        let simulator = simulator(name);
        let values = simulator.model.unchecked_values(&Overrides::new());
        let state: Vec<f64> = (0..simulator.model.states.len()).map(|index| 0.3 + 0.07 * index as f64).collect();
        let value = |expr| simulator.arena.evaluate(expr, &values.at(0.3, &state));
        for (index, equation) in simulator.model.states.iter().enumerate() {
            let share =
                |flow: &lang::Flow| f64::from(i8::from(flow.to == Some(index)) - i8::from(flow.from == Some(index)));
            let net: f64 = simulator.flows.iter().map(|flow| share(flow) * value(flow.rate)).sum();
            assert!((net - value(equation.expr)).abs() < 1e-9 * (1.0 + net.abs()), "{name}: {}", equation.name);
        }
    }
}
