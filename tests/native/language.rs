use umbral::{
    expr::Symbol,
    lang::{self, Overrides},
    text::Language,
};

use crate::support::{assert_near, files, overrides, simulator, solve, values};

/// The value of an expression where a = 2, b = 3, S = 5, I = 7 and t = 11.
fn value_of(expression: &str) -> f64 {
    let source = format!("a = 2\nb = 3\nβ₁ = 0.5\nf(x) = x + a\nS' = 0\nI' = 0\nS(0) = 13\nX' = {expression}");
    let model = lang::parse_or_first_error(&source).unwrap_or_else(|error| panic!("{expression}: {error}"));
    let values = model.values(&Overrides::new()).unwrap();
    model.arena.evaluate(model.states[2].expr, &values.at(11.0, &[5.0, 7.0, 0.0]))
}

#[test]
fn expressions_mean_what_they_mean_on_paper() {
    let cases = [
        ("-a^2", -4.0),
        ("a^b^a", 512.0),
        ("a**-1", 0.5),
        ("a - b - S", -6.0),
        ("S/a/a", 1.25),
        ("S/a*b", 7.5),
        ("a*-b", -6.0),
        ("a b S", 30.0),
        ("abS", 30.0),
        ("2aS²I", 700.0),
        ("aS^2I", 350.0),
        ("S^a I^a", 1225.0),
        ("a(1 - b)I", -28.0),
        ("S(1 - S/a)", -7.5),
        ("[a + b]{S + I}", 60.0),
        ("β₁SI − beta_1·S×I + \\beta_{1}", 0.5),
        ("aS(t)I(t)", 70.0),
        ("S(0) + S", 18.0),
        ("f(S) f(I)", 63.0),
        ("af(b)", 10.0),
        ("cos(2πt)", 1.0),
        ("a(t - 1)", 20.0),
        ("S(1 - t/a) + S(1/a) + S(I/a)", -2.5),
        ("\\frac{a S}{b + I}\\left(1 + a\\right)", 3.0),
        ("e^a", 2.0_f64.exp()),
        ("1.5e1 + .5 + 2E−1", 15.7),
        ("if(10 < t <= 11 and not S == I, a, b)", 2.0),
        ("if(t != 11 or S ≥ I, a, b)", 3.0),
        ("max(0,5*a) + min(a, b, 1)", 11.0),
        ("if(t<3,0,5)", 5.0),
        ("mod(-1, b) + round(2.5) + ceil(0.1) + sign(-a) + step(0)", 6.0),
        ("log(exp(a)) + log10(1000) + log2(8) + pow(a, b)", 16.0),
        ("a +\n b*(S\n - I)", -4.0),
    ];
    for (expression, wanted) in cases {
        let found = value_of(expression);
        assert!((found - wanted).abs() <= 1e-12 * wanted.abs(), "{expression} is {found}, not {wanted}");
    }
}

#[test]
fn every_way_to_head_an_equation_is_the_same() {
    for head in [
        "X'",
        "X′",
        "X'(t)",
        "dX/dt",
        "dX(t)/dt",
        "d X / dt",
        "d(X)/dt",
        "d/dt X",
        "Ẋ",
        "X\u{307}",
        "X˙",
        "\\dot{X}",
        "\\frac{dX}{dt}",
    ] {
        assert_near(solve(&format!("k = 0.01, X(0) = 1;\n{head} = -k X."), 2).last("X"), (-1.0_f64).exp(), 1e-9);
    }
}

#[test]
fn declared_names_win_over_built_in_ones() {
    let source =
        "pi = 2\ne = 3\nexp = 5\ngamma = 7\nlambda = 11\ntime = 13\nat = 1\nE' = pi e exp gamma lambda time at";
    assert_near(solve(source, 2).last("E"), 100.0 * 30_030.0, 1e-12);
}

#[test]
fn numbers_alone_make_a_parameter() {
    let model = simulator("mu = 1/75\nw = 2*pi/ln(2)\nk = 2*mu\nX' = k*w").model;
    assert_eq!(model.parameters().iter().map(|input| &input.key).collect::<Vec<_>>(), ["mu", "w"]);
    assert_eq!(model.derived[0].name, "k");
    assert_eq!(model.input_index("μ"), Ok(0));
    assert_eq!(model.input_index("k").unwrap_err().key, "input-is-derived");
}

#[test]
fn initial_values_follow_what_they_are_made_of() {
    let simulator = simulator("N = 100\nS' = 0\nI' = 0\nS(0) = N - I(0)\nI(0) = N/10");
    assert_eq!(values(&simulator, &[("N", 50.0)]).initial(), [45.0, 5.0]);
    assert_eq!(values(&simulator, &[("I(0)", 1.0)]).initial(), [99.0, 1.0]);
    assert_eq!(values(&simulator, &[("S(0)", 1.0)]).initial(), [1.0, 10.0]);
}

#[test]
fn a_function_of_time_carries_its_argument_into_what_it_uses() {
    let model = simulator("season = 2*t\nb(t) = season + 1\nX' = b(t - 1) + b").model;
    assert_eq!(
        model.arena.evaluate(model.states[0].expr, &|symbol| if symbol == Symbol::Time { 5.0 } else { 0.0 }),
        20.0
    );
}

#[test]
fn values_can_be_written_into_the_text() {
    let model = simulator("beta = (1/4) # rate\nS' = -beta*S\nI' = 0\nS(0) = 2*beta").model;
    let changed = overrides(&[("beta", 0.3), ("I(0)", 2.0), ("t.end", 7.0)]);
    assert_eq!(
        model.source_with(&changed),
        "beta = (0.3) # rate\nS' = -beta*S\nI' = 0\nS(0) = 2*beta\nI(0) = 2\ntime: 0 .. 7\n"
    );
}

#[test]
fn broken_models_get_these_messages() {
    for (path, source) in files("tests/broken", "umbral") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let diagnostics = lang::parse(&source).err().unwrap_or_else(|| panic!("{name} parses"));
        let rendered: Vec<String> =
            diagnostics.iter().map(|found| found.render(name, &source, Language::English)).collect();
        insta::assert_snapshot!(name, rendered.join("\n"));
    }
}

#[test]
fn each_offered_fix_mends_its_error() {
    let cases = [
        "X' = a/b c",
        "X' = gama",
        "X' = 0,5",
        "X' = e^-a t",
        "X' = if(t = 1, 2, 3)",
        "X' = 0\nX = 1",
        "X -> Y = a",
        "X' = 0\ntime = 0 .. 5",
    ];
    for case in cases {
        let source = format!("a = 1\nb = 2\nc = 3\ngamma = 4\n{case}");
        let fixes = &lang::parse(&source).unwrap_err()[0].fixes;
        assert!(!fixes.is_empty(), "{case}");
        fixes.iter().for_each(|fix| assert!(lang::parse(&fix.apply(&source)).is_ok(), "{}", fix.apply(&source)));
    }
}

#[test]
fn each_limit_is_refused_by_name() {
    let nested = |depth: usize| format!("X' = {}X{}", "(".repeat(depth), ")".repeat(depth));
    let states = |count: usize| (0..count).map(|index| format!("X_{index}' = 1\n")).collect::<String>();
    let doubling: String = (1..60).map(|level| format!("f_{level}(x) = f_{0}(f_{0}(x))\n", level - 1)).collect();
    let cases = [
        (format!("X' = 1\n{}", "#".repeat(100_000)), "limit-model-size"),
        (nested(101), "limit-nesting"),
        (format!("X' = {}2", "2^".repeat(5000)), "limit-nesting"),
        (states(201), "limit-states"),
        (format!("f_0(x) = sin(x)\n{doubling}X' = f_59(X)"), "limit-operations"),
    ];
    for (source, key) in cases {
        assert_eq!(lang::parse(&source).unwrap_err()[0].message.key, key);
    }
    assert!(lang::parse(&nested(100)).is_ok() && lang::parse(&states(200)).is_ok());
}

#[test]
fn long_flat_models_do_not_exhaust_the_stack() {
    assert_near(solve(&format!("X' = 1{}", "+t".repeat(45_000)), 2).last("X"), 100.0 + 45_000.0 * 5000.0, 1e-9);
    let chain: String = (1..5000).map(|index| format!("a{index} = a{} + 1\n", index - 1)).collect();
    assert_near(solve(&format!("a0 = 1\n{chain}X' = a4999"), 2).last("X"), 500_000.0, 1e-12);
}

#[test]
fn the_examples_in_the_docs_run() {
    let pages = [files("docs", "md"), files("README.md", "md")].concat();
    let examples = pages.iter().flat_map(|(_, page)| page.split("```umbral\n").skip(1));
    let examples: Vec<&str> = examples.map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(examples.len() >= 3);
    for example in examples {
        assert_eq!(simulator(example).model.warnings, [], "{example}");
        assert_eq!(solve(example, 5).rows.len(), 5);
    }
}

#[test]
fn what_runs_but_looks_unmeant_gets_a_warning() {
    let cases = [
        ("S' = -S\nS0 = 0.99", "name-not-initial"),
        ("S' = -S\nS₀ = 0.99", "name-not-initial"),
        ("S' = -S\ntmax = 300", "name-unused"),
        ("S' = -S\nbeta = 1\nat 10: beta = 2", "name-unused"),
        ("S' = π - S", "name-taken-as-pi"),
        ("S -> I1 : S\nI_1 -> R : I_1", "name-looks-alike"),
        ("S' = -S\nS(0) = 100.000", "number-not-thousands"),
    ];
    for (source, key) in cases {
        let warnings = lang::parse(source).unwrap().warnings;
        assert_eq!(warnings.iter().map(|warning| warning.message.key.as_ref()).collect::<Vec<_>>(), [key], "{source}");
    }
    assert_eq!(lang::parse("S0 = 2\nT = 5\nS' = sin(pi*t)\nS(0) = S0\nat T: S = 1").unwrap().warnings, []);
}

#[test]
fn a_state_at_another_time_is_never_a_product() {
    for time in ["T", "t/2", "2t", "-1", "-T + t", "t - f(1)", "t + 1"] {
        let errors = lang::parse(&format!("T = 1\nf(u) = u\nx' = x({time})")).unwrap_err();
        assert_eq!(errors[0].message.key, "delay", "{time}");
    }
}

#[test]
fn a_name_at_the_end_of_the_span_is_not_taken_for_a_unit() {
    assert_eq!(lang::parse("T = 5\nx' = 1\ntime: 0 .. 2 T").unwrap_err()[0].message.key, "time-unit-is-name");
    assert_eq!(values(&simulator("x' = cos(t)\ntime: 0 .. 2 pi"), &[]).end(), std::f64::consts::TAU);
}

#[test]
fn scenarios_keep_their_meaning_when_values_are_written_into_the_text() {
    for (name, source) in umbral::scenario::catalogue::all() {
        let model = lang::parse(source).unwrap();
        let defaults = model.unchecked_values(&Overrides::new()).constants;
        let moved = model.inputs.iter().zip(defaults).map(|(input, value)| (input.key.clone(), 2.0 * value + 1.0));
        let rewritten = lang::parse(&model.source_with(&moved.collect())).unwrap();
        for (before, after) in model.presentation.presets.iter().zip(&rewritten.presentation.presets) {
            assert_eq!(model.unchecked_values(&before.values), rewritten.unchecked_values(&after.values), "{name}");
        }
    }
}

#[test]
fn a_logarithm_is_whole_at_every_power_of_its_base() {
    let source = "time: -60 .. 60\nX(t+1) = 0\n\
        tens = floor(log10(10^t)) + ceil(log10(10^t))\n\
        twos = floor(log2(2^t)) + ceil(log2(2^t))\n\
        below = floor(log10(999.999999999)) + 0*t";
    let solution = solve(source, 121);
    solution.follows("tens", 0.0, |t| 2.0 * t);
    solution.follows("twos", 0.0, |t| 2.0 * t);
    solution.follows("below", 0.0, |_| 2.0);
}
