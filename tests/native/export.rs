//! What can be checked without the interpreters and LaTeX, which `scripts/test-exports` runs.

use serde_json::{Value, json};
use umbral::{
    chart::{
        Axis, Dash, Figure, Ink, Layer, Stroke,
        plate::{Legend, Plate},
    },
    engine::{decode, encode},
    expr::{latex, mathml},
    lang::{self, Written},
    report::{
        Block, Content, Errand, Laboratory, Math, Part, Section, Sheet, Study, Topic,
        export::{self, CsvForm, Dialect, Takeaway},
    },
    scenario::Options,
    text::{
        Language::{self, English, Spanish},
        escape_latex, rounded_number,
    },
};

use crate::{
    command::{umbral, umbral_reading},
    support::{read, simulator, source},
};

fn script(model: &str, dialect: Dialect) -> export::Exported {
    export::script(&simulator(model), &Default::default(), None, dialect, English).unwrap()
}

fn sheet(model: &str, topic: Topic) -> Sheet {
    let (values, options, errand) = (Default::default(), Options::default(), Errand::default());
    let study = Study { source: source(model), values, topic, options, language: English, errand };
    decode(&Laboratory::default().reply(&encode(&study))).unwrap()
}

fn flattened(parts: &[Part]) -> Vec<&Part> {
    parts.iter().flat_map(|part| [part].into_iter().chain(flattened(&part.parts))).collect()
}

fn assert_holds(text: &str, wanted: &[&str]) {
    wanted.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in\n{text}"));
}

/// `4 - (x - 1)^2` and `x`, and the first again as a pinned run.
fn plate(label: &str) -> Plate {
    let line = |ink: usize, dash: Dash, f: fn(f64) -> f64| {
        Layer::Line([0.0, 1.0, 2.5].map(|x| [x, f(x)]).to_vec(), Stroke::new(Ink::Series(ink), 2.0).dashed(dash))
    };
    let arch: fn(f64) -> f64 = |x| 4.0 - (x - 1.0).powi(2);
    let layers = vec![line(0, Dash::Dashed, arch), line(0, Dash::Solid, arch), line(1, Dash::Solid, |x| x)];
    let figure =
        Figure { x: Axis::linear([0.0, 2.5], "Days".into()), y: Axis::linear([0.0, 5.0], "Cases".into()), layers };
    let keys = [
        (Ink::Series(1), Dash::Solid, label),
        (Ink::Series(0), Dash::Solid, "Arch"),
        (Ink::Muted, Dash::Dashed, "Before"),
    ];
    let keys = keys.map(|(ink, dash, label)| Legend::line(ink, dash, label.into())).to_vec();
    Plate { title: label.into(), figure: figure.into(), keys }
}

#[test]
fn reserved_names_are_renamed_without_displacing_others() {
    let model = "lambda = 1\nlambda_ = 2\nend = 3\naño = 4\nano = 5\nx' = -lambda*lambda_*end*año*ano*x\nx(0) = 1";
    assert_holds(&script(model, Dialect::Python).text, &["lambda_ = 2.0\n", "dx = -lambda_2*lambda_*end*ano_*ano*x\n"]);
    assert_holds(&script(model, Dialect::Matlab).text, &["-lambda*lambda_*end_*ano_*ano*x"]);
}

#[test]
fn powers_and_truths_keep_their_meaning() {
    let model = "a = 2\nx' = -x^a^a + (t < 1) + (t < 2)\nx(0) = 1";
    assert_holds(&script(model, Dialect::Matlab).text, &["-x^(a^a) + double(t < 1) + double(t < 2)"]);
    // The sum of two of NumPy's truths is their disjunction.
    assert_holds(&script(model, Dialect::Python).text, &["-x**(a**a) + np.float64(t < 1) + np.float64(t < 2)"]);
}

#[test]
fn a_script_stops_at_every_switch() {
    assert_holds(&script("sir-lockdown", Dialect::R).text, &["switch_times <- c(t_1, t_1 + D)"]);
    let weekly = script("time: 0 .. 20\nx' = if(mod(t, 7) < 0.25, 1, 0)", Dialect::Python).text;
    assert_holds(&weekly, &["switch_times = [0.25, 7, 7.25, 14, 14.25]", "export the script again"]);
}

#[test]
fn a_script_says_when_it_cannot_agree() {
    let cases = [
        // The pole of 1/(1 - t).
        ("time: 0 .. 2\nx' = x^2\nx(0) = 1", "script-stops"),
        ("time: 0 .. 2\nx' = if(x > 1, -1, 1)", "script-slides"),
        // exp(t^2 - 60 t) falls to exp(-900).
        ("time: 0 .. 60\nx' = (2*t - 60)*x\nx(0) = 1", "script-underflows"),
        ("time: 0 .. 10\nx' = exp(100*t)/(1 + exp(100*t))", "script-overflows"),
        // Lorenz's equations.
        ("time: 0 .. 30\nx' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = 1", "script-drifts"),
    ];
    for (model, key) in cases {
        let exported = script(model, Dialect::R);
        assert!(exported.warnings.iter().any(|warning| warning.key == key), "{model}: {:?}", exported.warnings);
        assert_holds(&exported.text, &["# WARNING: "]);
    }
    assert_eq!(script("sir", Dialect::R).warnings, []);
    let reply = umbral_reading(&["export", "-", "--format", "r"], cases[1].0.as_bytes());
    assert!(reply.succeeded && reply.errors.contains("slides"), "{}", reply.errors);
}

#[test]
fn users_text_stays_in_comments() {
    let model = "title: \"coding: utf-7 EVIL\u{2028}EVIL\u{c}EVIL\"\nk = 1\nabout k: \"EVIL\u{85}EVIL\"\nx' = k";
    for (dialect, sign) in [(Dialect::Python, '#'), (Dialect::R, '#'), (Dialect::Matlab, '%')] {
        let text = script(model, dialect).text;
        assert_eq!(text.matches("EVIL").count(), 5);
        let mut lines = text.split(|character: char| character.is_control() || character == '\u{2028}');
        assert!(lines.all(|line| !line.split(sign).next().unwrap().contains("EVIL")), "{text}");
        assert!(text.lines().take(2).all(|line| !line.contains("coding")));
    }
}

#[test]
fn formulas_are_typeset_as_latex() {
    let typeset = |formula: &str, language: Language| {
        let model = lang::parse_or_first_error(&format!("beta_1 = 1\nrate = 2\nx' = {formula}")).unwrap();
        let Written::Equation(_, formula) = &model.written[0] else { unreachable!() };
        latex::formula(formula, language)
    };
    assert_eq!(typeset("-β₁*x^2/(1 + rate)", English), r"-\frac{\beta_{1}\,x^{2}}{1 + \mathrm{rate}}");
    assert_eq!(typeset("(-x)^2 - (x - 1) + 2*3", English), r"(-x)^{2} - (x - 1) + 2 \cdot 3");
    assert_eq!(typeset("max(0.5, 2.5e-7)", Spanish), r"\max(0{,}5; 2{,}5\times 10^{-7})");
    assert_eq!(Math::from(-12345.6).latex(Spanish), r"-12\,345{,}6");
}

#[test]
fn a_choice_among_other_factors_is_bracketed() {
    let brackets = |formula: &str| {
        let model = lang::parse_or_first_error(&format!("a = 1\nx' = {formula}")).unwrap();
        let Written::Equation(_, formula) = &model.written[0] else { unreachable!() };
        [
            latex::formula(formula, English).matches('(').count(),
            mathml::formula(formula, English).inline().matches('(').count(),
        ]
    };
    assert_eq!(brackets("if(t < 1, a, 0)"), [0, 0]);
    assert_eq!(brackets("if(t < 1, a, 0)*x"), [1, 1]);
}

#[test]
fn users_text_stays_text_in_latex() {
    assert_eq!(escape_latex(r"\input{a} 5% $_ & #"), r"\textbackslash{}input\{a\} 5\% \$\_ \& \#");
    assert_eq!(
        escape_latex("β R₀ ≤ ñ 病\n"),
        r"\ensuremath{\beta} R\textsubscript{0} \ensuremath{\leq} ñ {[}U+75C5{]} "
    );
    let section = Section { id: "any", title: r"\stop".into(), blocks: vec![Block::Text(r"`\stop` ^^5cstop".into())] };
    let document = export::sections_latex(&[section], English);
    assert!(!document.contains(r"\stop") && !document.contains("^^"));
}

/// The text of a file that the page's tools ask for.
fn taken(model: &str, link: &str, request: Value) -> String {
    let takeaway = Takeaway { request: request.to_string(), link: link.to_owned(), chart: None };
    let answer: Value = serde_json::from_str(&sheet(model, Topic::Takeaway(takeaway)).text).unwrap();
    answer["text"].as_str().unwrap().to_owned()
}

#[test]
fn the_page_gets_latex_and_legends() {
    let markup =
        |part: &&Part| if let Content::Markup(markup) = &part.content { markup.clone() } else { String::new() };
    let model = "b = 3\ng = 2\nS' = 1 - S - b*S*I\nI' = b*S*I - g*I\nI(0) = 0.1";
    let threshold: String = flattened(&sheet(model, Topic::Threshold).parts).iter().map(markup).collect();
    assert_holds(&threshold, &[r#"data-latex="R_{0} = \frac{b}{g} = 1.5""#, r#"data-latex="b""#]);
    let local: String = flattened(&sheet(model, Topic::Equilibria).parts).iter().map(markup).collect();
    assert_holds(&local, &[r"\begin{pmatrix}", " &amp; "]);
    let equations = taken(model, "", json!({ "kind": "Equations" }));
    assert_holds(&equations, &["\\begin{align*}\n", r"\frac{dI}{dt} &= b\,S\,I - g\,I"]);
    let plane = sheet(model, Topic::Plane { axes: None, starts: Vec::new(), window: None });
    assert!(flattened(&plane.parts).iter().flat_map(|part| &part.keys).any(|key| key.label == "S nullcline"));
}

#[test]
fn a_report_is_of_the_scenario_in_its_link() {
    let link = "https://example.org/#model=boarding-school&beta=2&gamma=0.25";
    let text = taken("sir", link, json!({ "kind": "Report", "form": "Html", "address": link }));
    // R0 is 2/0.25 × 760/763, and SciPy's least squares put beta at 1.6998.
    assert_holds(&text, &["7.96855", "1.6998", "Routh-Hurwitz", "<svg", "<math", &link.replace('&', "&amp;")]);
}

#[test]
fn a_report_holds_no_markup_of_the_users() {
    let model = read("tests/exports/models/hostile.umbral");
    let export = |format: &str| {
        let arguments = ["export", "-", "--format", format, "--site", "javascript:\"><i>\\stop"];
        let reply = umbral_reading(&arguments, model.as_bytes());
        assert!(reply.succeeded, "{}", reply.errors);
        reply.output
    };
    for markup in [export("html"), export("svg")] {
        assert_holds(&markup, &["&lt;script&gt;"]);
        assert!(["<script", "<b>", "<i>", "<!--", "href"].iter().all(|tag| !markup.contains(tag)));
    }
    let latex = export("latex");
    assert!(
        [r"\input{", r"\stop", r"\bad", r"\undefined", r"\href", "病"].iter().all(|command| !latex.contains(command))
    );
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
}

#[test]
fn a_picture_has_its_title_axes_and_legend() {
    let svg = export::figure_svg(&[plate("a < b\u{1}")], [500.0, 300.0], English);
    assert_holds(
        &svg,
        &[r#"width="500" height="300""#, ">a &lt; b </text>", ">Days<", ">Cases<", ">Arch<", ">Before<"],
    );
    let reply = umbral(&["export", "sir-lockdown", "--format", "svg", "--lang", "es"]);
    assert_holds(&reply.output, &[">SIR con confinamiento</text>", ">Tiempo (días)<", ">Infecciosos (I)<"]);
    assert!(!umbral(&["export", "sir", "--format", "svg", "--points", "5"]).succeeded);
}

#[test]
fn a_figure_is_told_as_a_table_and_in_words() {
    let table = export::figure_table(&plate("=1+1"), CsvForm::Plain, English);
    let rows: Vec<&str> = table.lines().collect();
    assert_eq!((rows.len(), rows[0], rows[1]), (10, "Series,Days,Cases", "Arch · Before,0,3"));
    assert_eq!((rows[6], rows[9]), ("Arch,2.5,1.75", "'=1+1,2.5,2.5"));
    let summary = export::figure_summary(&plate("Ramp"), English);
    assert_holds(&summary, &["Days, from 0 to 2.5", "; Arch, highest about 4 at 1", "Ramp, highest about 2.5 at 2.5."]);
    assert_holds(&export::figure_summary(&plate("Rampa"), Spanish), &["Days, de 0 a 2,5"]);
}

#[test]
fn series_that_share_a_colour_keep_their_own_names() {
    let line = |level: f64| Layer::Line(vec![[0.0, level]], Stroke::new(Ink::Series(0), 2.0));
    let figure = Figure { layers: vec![line(1.0), line(2.0)], ..(*plate("").figure).clone() };
    let keys = ["A", "B"].map(|label| Legend::line(Ink::Series(0), Dash::Solid, label.into())).to_vec();
    let table = export::figure_table(&Plate { figure: figure.into(), keys, ..plate("") }, CsvForm::Plain, English);
    assert!(table.ends_with("A,0,1\nB,0,2\n"), "{table}");
}

#[test]
fn printed_numbers_become_plain_again() {
    for language in Language::ALL {
        for value in [0.0, 1234.5, -3.0, 1.2e-5, -1e-7, 1e12, 127_792_286.0, 12_345.6, -2.5e300] {
            let text = export::cells_csv(&[vec![rounded_number(value, 6, language)]], CsvForm::Plain, language);
            assert_eq!(text.trim().parse(), Ok(value), "{text}");
        }
    }
    let row = ["1 234,5", "−3", "1,2×10⁻⁵", "1.5", "1 2", "a;b", "say \"x\""].map(String::from).to_vec();
    assert_eq!(
        export::cells_csv(&[row], CsvForm::Spanish, Spanish),
        "\u{feff}1234,5;-3;1,2e-5;1.5;1 2;\"a;b\";\"say \"\"x\"\"\"\r\n"
    );
    assert_eq!(export::spanish_csv("t,S\n0.5,-1.5e-7\n1,-inf\n"), "\u{feff}t;S\r\n0,5;-1,5e-7\r\n1;'-inf\r\n");
}

#[test]
fn no_cell_is_a_spreadsheet_formula() {
    let row = ["=A1", " +1+1", "-2+3", "@SUM(A1)", "\t=A1", "a;=A1", "a\n=A1"].map(String::from).to_vec();
    let text = export::cells_csv(&[row], CsvForm::Plain, English);
    assert_eq!(text, "'=A1,'+1+1,'-2+3,'@SUM(A1),'=A1,\"a;'=A1\",a =A1\n");
}
