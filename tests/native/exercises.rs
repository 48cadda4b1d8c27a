//! What must hold for any bytes that a parser is given. The fuzzer in `fuzz/` runs these too.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use umbral::{
    analysis::simulation::Simulator,
    data::{self, Conversion, Reading, Series},
    eval::{Equations, System},
    expr::mathml,
    lang::{self, Model, Overrides, Written},
    report::export::model_latex,
    scenario::{Link, Scenario, slider::Slider},
    solve::{self, Settings, Table},
    text::{self, Language, Message},
};

pub type Exercise = fn(&[u8]);

pub const ALL: [(&str, Exercise); 4] = [("model", model), ("link", link), ("scenario", scenario), ("table", table)];

fn say(message: &Message) {
    assert!(!Language::Spanish.say(message).is_empty());
}

fn model(bytes: &[u8]) {
    let Some(source) = text::decode(bytes) else { return };
    let parsed = lang::parse(&source);
    let diagnostics = parsed.as_ref().map_or_else(|errors| errors, |model| &model.warnings);
    lang::highlight::html(&source, diagnostics);
    for diagnostic in diagnostics {
        for span in diagnostic.fixes.iter().map(|fix| fix.span).chain([diagnostic.span]) {
            assert!(source.get(span.start..span.end).is_some(), "{diagnostic:?}");
        }
        diagnostic.render("model", &source, Language::English);
    }
    if let Ok(model) = parsed {
        print(&model);
        set_values(&model);
        run_briefly(model);
    }
}

fn print(model: &Model) {
    model_latex(model, Language::Spanish);
    for written in &model.written {
        if let Written::Equation(_, formula) | Written::Definition(_, formula) = written {
            mathml::breakable(formula, Language::English);
        }
    }
    model.rates().into_iter().for_each(|rate| _ = model.quote(&model.arena, rate));
}

fn set_values(model: &Model) {
    for slider in Slider::all(model) {
        assert!(slider.value(slider.position(1.0)).is_finite());
    }
    let changes: Overrides = model.parameters().iter().take(3).map(|input| (input.key.clone(), 0.5)).collect();
    if let Ok(values) = model.values(&changes) {
        let rewritten = lang::parse_or_first_error(&model.source_with(&changes)).unwrap();
        assert_eq!(rewritten.values(&Overrides::new()), Ok(values));
    }
}

fn run_briefly(model: Model) {
    let (values, simulator) = (model.values(&Overrides::new()).unwrap(), Simulator::new(model));
    let system = System::compile(Equations::of(&simulator.model));
    let mut table = Table::new(simulator.grid(values.start(), values.end(), 5), system.states);
    match solve::solve(&system, (&values).into(), Settings { budget: 1e5, ..Settings::default() }, &mut table) {
        Ok(outcome) if outcome.stop.is_none() => {
            assert!(table.rows().all(|(_, row)| row.iter().all(|value| !value.is_nan())), "a silent NaN");
        }
        Ok(_) => {}
        Err(refusal) => say(&refusal),
    }
}

/// No change to a packed link gets past its checksum, so JSON on a first line is packed here.
fn link(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let address = match text.split_once('\n').filter(|_| text.starts_with('{')) {
        Some((json, settings)) => {
            let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 1));
            format!("#scenario=1.{packed}{settings}")
        }
        None => text.into_owned(),
    };
    Link::appearance(&address);
    match Link::read(&address) {
        Ok(link) => assert_eq!(Link::read(&link.fragment()), Ok(link)),
        Err(refusal) => say(&refusal),
    }
}

fn scenario(bytes: &[u8]) {
    let Some(text) = text::decode(bytes) else { return };
    match Scenario::from_file(&text) {
        Ok(scenario) => {
            let carried = ["data-1", "data-2"].into_iter().filter_map(|key| scenario.options.get(key));
            carried.flat_map(Series::unpack).for_each(|series| convert(&series));
            assert_eq!(Scenario::from_file(&scenario.file()), Ok(scenario));
        }
        Err(refusal) => say(&refusal),
    }
}

fn table(bytes: &[u8]) {
    let answered = Reading { decimal_mark: Some(','), year: Some(2020), dashes_are_zero: true, ..Reading::default() };
    let opened = match data::open(bytes, &Reading::default()) {
        Ok(opened) => opened,
        Err(refusal) => return say(&refusal),
    };
    let last_name = opened.table.as_ref().ok().and_then(|table| match table.is_wide() {
        true => table.row_labels(5).pop().map(String::from),
        false => table.columns.last().map(|column| column.name.clone()),
    });
    for reading in [Reading::default(), Reading { series: last_name, ..answered }] {
        match opened.series(&reading) {
            Ok(extracted) => {
                extracted.notices.iter().for_each(|notice| say(&notice.message));
                convert(&extracted.series);
            }
            Err(refusal) => say(&refusal),
        }
    }
}

fn convert(series: &Series) {
    assert!(series.points.is_sorted_by(|a, b| a.0 < b.0));
    assert!(series.points.iter().all(|(time, value)| time.is_finite() && value.is_none_or(f64::is_finite)));
    series.points.iter().for_each(|point| _ = series.clock.label(point.0));
    let active = [Conversion::CumulativeToActive(3.0), Conversion::NewToActive(3.0)];
    for conversion in [Conversion::ToNew, Conversion::ToCumulative].into_iter().chain(active) {
        series.converted(conversion, 2);
    }
    if let Ok(carried) = series.packed().and_then(|packed| Series::unpack(&packed)) {
        assert!(carried.known().iter().map(|point| point[1]).eq(series.known().iter().map(|point| point[1])));
    }
}
