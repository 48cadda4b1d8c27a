//! Small inputs that would expand without bound. Each is refused by the name of a limit, or gets its result.

use std::{
    io::{Cursor, Write},
    thread,
};

use umbral::{
    data::{self, Reading, Series},
    eval::{Equations, System},
    lang,
    report::export::{self, Dialect},
    scenario::{Link, Scenario},
    solve::{self, Cause, Settings, Table},
    text::Language,
};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::{
    command::{umbral, umbral_reading},
    support::{analysis, analyst, assert_near, case, number, overrides, simulator, solve, values},
};

fn repeated(count: usize, each: impl Fn(usize) -> String) -> String {
    (1..=count).map(each).collect()
}

/// Its R0 is 4 wherever `factor` is one at the disease-free state.
fn sis(factor: &str, more: &str) -> String {
    format!("beta = 0.4\nS -> I : beta*S*I*({factor})\nI -> S : I/10\nS(0) = 0.9\nI(0) = 0.1\ninfected: I\n{more}")
}

/// `d_0` is `first`, and each later one is `rule` of the one before, written `#`.
fn chain(first: &str, rule: &str, length: usize) -> String {
    format!("d0={first}\n")
        + &repeated(length, |link| format!("d{link}={}\n", rule.replace('#', &format!("d{}", link - 1))))
}

fn doubling_functions(levels: usize) -> String {
    "f0(x) = x/(1 + x)\n".to_owned() + &repeated(levels, |level| format!("f{level}(x) = f{0}(f{0}(x))\n", level - 1))
}

/// With the stack that WebAssembly has.
fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_model_past_a_limit_is_refused_by_its_name() {
    let models = [
        ("#".repeat(100_001), "limit-model-size"),
        (repeated(201, |state| format!("x{state}' = 1\n")), "limit-states"),
        (sis(&"(".repeat(20_000), ""), "limit-nesting"),
        (sis(&("S^".repeat(20_000) + "S"), ""), "limit-nesting"),
        (sis(&"\\frac{".repeat(4000), ""), "limit-nesting"),
        (sis("f40(S)", &doubling_functions(40)), "limit-operations"),
    ];
    on_small_stack(move || {
        for (source, key) in models {
            assert!(lang::parse(&source).unwrap_err().iter().any(|found| found.message.key == key), "{source:.80}");
        }
    });
}

#[test]
fn a_model_whose_derivatives_are_too_large_is_simulated_but_not_analysed() {
    let source = format!("q = f12({})\ntime: 0 .. 1\nx1(0) = 1\n", repeated(200, |state| format!("+x{state}")))
        + &repeated(200, |state| format!("x{state}' = q - x{state}\n"))
        + &doubling_functions(12);
    let reply = umbral_reading(&["analyze", "-"], source.as_bytes());
    assert!(!reply.succeeded && reply.errors.contains("derivatives of the equations"), "{}", reply.errors);
    // The difference of two states decays by itself.
    let solution = solve(&source, 2);
    assert_near(solution.last("x1") - solution.last("x2"), (-1.0_f64).exp(), 1e-8);
}

#[test]
fn a_report_says_which_of_very_many_claims_it_leaves_out() {
    let claims = [
        (repeated(4000, |weight| format!("lyapunov: {weight}*I^2\n")), "first 50 are"),
        (format!("region: {}I < 1", repeated(5000, |most| format!("S < {most}, "))), "first 250 are"),
        (format!("{0} = 1\ncondition: {0} + {0} > 1", "a".repeat(33_000)), "holds"),
    ];
    for (claim, words) in claims {
        let reply = umbral_reading(&["analyze", "-"], sis("1", &claim).as_bytes());
        assert!(reply.succeeded && reply.output.to_lowercase().contains(words), "{words}: {}", reply.errors);
    }
}

#[test]
fn a_value_that_is_reused_sixty_times_over_loses_no_accuracy() {
    // The factor is one throughout, which leaves the logistic curve of the SIS model.
    let source = sis("d60", &chain("S + I", "(# + I)/(I + #*1.0000000000000002)", 60));
    solve(&source, 11).follows("I", 1e-7, |t| 0.75 / (1.0 + 6.5 * (-0.3 * t).exp()));
    let equilibria = &analysis(&source, &[])["equilibria"];
    assert_near(number(&equilibria[1]["state"]["I"]), 0.75, 1e-8);
}

#[test]
fn every_command_names_the_limit() {
    let inputs = [
        (repeated(201, |state| format!("x{state}' = 1\n")), "limit of 200 states"),
        ("#".repeat(2_000_001), "limit of 100 kB"),
        ("umbral scenario 1\n".to_owned() + &" ".repeat(2_000_000), "limit of 2 MB"),
    ];
    let commands =
        ["simulate", "analyze", "orbit", "branch --vary a=0..1", "fit", "sensitivity", "export --format r", "link"];
    for command in commands.into_iter().chain(["simulate --stochastic"]) {
        for (input, limit) in &inputs {
            let reply = umbral_reading(&command.split(' ').chain(["-"]).collect::<Vec<_>>(), input.as_bytes());
            assert!(!reply.succeeded && reply.errors.contains(limit), "{command}: {}", reply.errors);
        }
    }
}

#[test]
fn what_is_huge_only_when_written_out_is_analysed_and_printed() {
    let models = [
        sis("d60/2^60", &chain("S", "#+#", 60)),
        sis("d60", &chain("S + I", "(# + I)/(# + I*I)", 60)),
        sis("d3000/3001", &chain("S", "#+S", 3000)),
        sis("1 + d1500", &chain("I", "sin(#)", 1500)),
        sis(&format!("({})/5000", "+S".repeat(5000)), ""),
        sis("(((S + I)^12)^12)^12", ""),
        sis(&repeated(40, |term| format!("(1 + {term}*S*I/999)")), ""),
        sis(&format!("1 + {}I{}", "I/(1 + ".repeat(97), ")".repeat(97)), ""),
        sis(&format!("1 + {}I{}", "1 - g(".repeat(45), ")".repeat(45)), "g(x) = exp(-x*x*x)"),
        sis("2 - d60", &chain("exp(-I)", "exp(-(1 - #)*(1 - #))", 60)),
    ];
    on_small_stack(move || {
        for source in models {
            assert_near(number(&analysis(&source, &[("t.end", 1.0)])["r0"]), 4.0, 1e-9);
            let (simulator, brief) = (simulator(&source), overrides(&[("t.end", 1.0)]));
            let script = export::script(&simulator, &brief, Some(2), Dialect::Python, Language::English).unwrap();
            assert!(script.text.len() + export::model_latex(&simulator.model, Language::English).len() < 2_000_000);
        }
    });
}

#[test]
fn too_many_parameters_are_not_each_moved() {
    let source = sis(&repeated(3000, |index| format!("+p{index}")), &repeated(3000, |index| format!("p{index}=1\n")));
    assert!(case(&analyst(&source), &[]).critical_values().is_none());
}

#[test]
fn a_run_past_a_limit_is_refused_before_it_starts() {
    let map = |span: &str| format!("X(t+1) = 3.9*X*(1 - X)\nX(0) = 0.1\ntime: {span}");
    let runs = [
        (sis("1", "every 1e-12: S = S"), 2, "limit-events"),
        (sis("1", "every 1e-300 from -1e300: S = S"), 2, "limit-events"),
        (sis("1", &format!("every 0.002: S = f12(S)\n{}", doubling_functions(12))), 2, "limit-events"),
        (map("0 .. 1e12"), 2, "limit-steps"),
        (map("1e17 .. 1e17 + 64"), 2, "limit-steps"),
        (sis("1", ""), usize::MAX, "limit-rows"),
    ];
    for (source, points, key) in runs {
        let simulator = simulator(&source);
        assert_eq!(simulator.csv(&values(&simulator, &[]), Some(points), &[]).unwrap_err().key, key, "{source}");
    }
}

#[test]
fn a_run_that_hardly_moves_is_given_up_early() {
    let effort = |factor: &str| {
        let simulator = simulator(&sis(factor, ""));
        let (system, values) = (System::compile(Equations::of(&simulator.model)), values(&simulator, &[]));
        let mut table = Table::new(simulator.grid(values.start(), values.end(), 2), system.states);
        let outcome = solve::solve(&system, (&values).into(), Settings::default(), &mut table).unwrap();
        assert!(matches!(outcome.stop.unwrap().cause, Cause::OverBudget));
        outcome.effort.evaluations
    };
    assert!(5 * effort("1 + sin(1e12*t)") < effort("1 + sin(1e6*t)"));
}

#[test]
fn runs_with_chance_have_an_end() {
    let reply = umbral(&["simulate", "sir", "--stochastic", "--runs", "1000000", "--points", "100000"]);
    assert!(!reply.succeeded && reply.output.is_empty() && reply.errors.contains("rows in all"), "{}", reply.errors);
    let model = b"X -> Y : X\nX(0) = 100\nevery 1e-12: X = X";
    let reply = umbral_reading(&["simulate", "-", "--stochastic", "--runs", "1000000"], model);
    assert!(!reply.succeeded && reply.errors.contains("were not tried") && reply.errors.contains("20 of 20"));
}

#[test]
fn a_scenario_past_a_limit_is_refused_by_its_name() {
    for setting in ["plot=I,", "embed-sliders=beta,", "breaks=1,", "ranges=beta=0..1,"] {
        let (key, item) = setting.split_once('=').unwrap();
        assert_eq!(Link::read(&format!("model=sir&{key}={}", item.repeat(100_000))).unwrap_err().key, "limit-setting");
    }
    let fields = [
        (" ".repeat(2_000_000) + r#""chart":{}"#, "limit-link"),
        (format!(r#""chart":{{"series":[{}"I"]}}"#, r#""I","#.repeat(100_000)), "limit-setting"),
        (format!(r#""options":{{"free":"{}"}}"#, "beta,".repeat(100_000)), "limit-setting"),
    ];
    for (field, key) in fields {
        let file = format!("umbral scenario 1\n{{\"run\":{{\"model\":{{\"name\":\"sir\"}}}},{field}}}");
        assert_eq!(Scenario::from_file(&file).unwrap_err().key, key);
    }
    assert_eq!(Series::unpack(&format!(";;{}", "1,".repeat(30_000))).unwrap_err().key, "limit-series");
}

fn read(file: &[u8]) -> Result<Series, String> {
    let extracted = data::open(file, &Reading::default()).and_then(|opened| opened.series(&Reading::default()));
    extracted.map(|extracted| extracted.series).map_err(|refusal| refusal.key.into_owned())
}

#[test]
fn a_table_past_a_limit_is_refused_by_its_name() {
    let days = format!("place{}\nA,1,2,3\n", repeated(5000, |day| format!(",{day}")));
    let weeks = format!("year{}\n", repeated(5000, |week| format!(",W{}", week % 52 + 1)));
    let files = [
        (" ".repeat(50_000_001), "limit-data-size"),
        ("1,".repeat(30_000), "limit-data-columns"),
        ("1,".repeat(2_000_000), "limit-data-columns"),
        (days.clone() + &"A,1\n".repeat(20_000), "limit-data-cells"),
        (days + &"A,1\n".repeat(2000), "limit-summed-cells"),
        (weeks + &"2020,1\n".repeat(2000), "limit-summed-cells"),
    ];
    files.into_iter().for_each(|(file, key)| assert_eq!(read(file.as_bytes()), Err(key.to_owned()), "{file:.40}"));
}

#[test]
fn a_gap_is_not_filled_and_a_sum_does_not_overflow() {
    assert_eq!(read(b"date,cases\n1500-01-01,1\n1500-01-02,2\n2199-01-01,3\n").unwrap().points.len(), 3);
    assert_eq!(read(b"t,cases\n0,1e308\n0,1e308\n1,2\n").unwrap().points, [(0.0, None), (1.0, Some(2.0))]);
}

/// Written as a stream, so that no entry has its size before it.
fn workbook(rows: &str, shared: &str) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, to: &str| {
        format!(r#"<Relationships><Relationship Id="r" Type="{KINDS}/{kind}" Target="{to}"/></Relationships>"#)
    };
    let entries = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/s.xml")),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{KINDS}"><sheets><sheet name="s" r:id="r"/></sheets></workbook>"#),
        ),
        ("xl/worksheets/s.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
        ("xl/sharedStrings.xml", format!("<sst><si><t>{shared}</t></si></sst>")),
    ];
    let mut archive = ZipWriter::new_stream(Cursor::new(Vec::new()));
    for (name, text) in entries {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner().into_inner()
}

#[test]
fn a_workbook_cannot_expand_without_bound() {
    let mut bomb = workbook("", &"a".repeat(20_000_000));
    assert_eq!(read(&bomb).unwrap_err(), "limit-unpacked");
    // The last entry of the directory now claims to unpack to 256 bytes.
    let entry = bomb.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    bomb[entry + 24..][..4].copy_from_slice(&256_u32.to_le_bytes());
    assert_eq!(read(&bomb).unwrap_err(), "data-workbook-damaged");

    let far_right = repeated(4000, |row| format!(r#"<row r="{row}"><c r="XFD{row}" t="s"><v>0</v></c></row>"#));
    assert_eq!(read(&workbook(&far_right, "a")).unwrap_err(), "limit-data-cells");
    let corner = r#"<row r="1048576"><c r="XFD1048576" t="s"><v>0</v></c></row>"#;
    assert_eq!(read(&workbook(corner, "a")).unwrap_err(), "data-no-numbers");
    let copies = format!("<row>{}</row>", r#"<c t="s"><v>0</v></c>"#.repeat(4000));
    assert_eq!(read(&workbook(&copies, &"a".repeat(4_000_000))).unwrap_err(), "data-no-numbers");
}
