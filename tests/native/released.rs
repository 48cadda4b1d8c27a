//! Every link, scenario file and model in `tests/released` still opens whole, and still gives its results.

use std::{fs, path::Path};

use serde_json::{Map, Value, json};
use umbral::{
    lang::{self, Model, TimeUnit},
    scenario::{Link, ModelSource, Scenario, Setup},
    text::{Language, Localized},
};

use crate::{
    command::umbral,
    support::{Solution, files},
};

const EXTRAS: [&str; 6] = ["embed-show", "embed-sliders", "embed-theme", "embed-caption", "lesson", "lesson-step"];

/// Without the fields that say nothing, as a link leaves them out.
fn stated(mut object: Value) -> Value {
    let is_blank = |value: &Value| [json!(null), json!(false), json!([]), json!({}), json!(["", ""])].contains(value);
    object.as_object_mut().unwrap().retain(|_, value| !is_blank(value));
    object
}

fn both(text: &Localized) -> [&str; 2] {
    [Language::English, Language::Spanish].map(|language| text.get(language))
}

fn run(setup: &Setup) -> Value {
    match &setup.model {
        ModelSource::Text(text) => json!({ "model": { "text": text }, "values": setup.values }),
        ModelSource::Catalogue(name) => {
            let model = setup.parse().unwrap();
            let values = model.inputs.iter().zip(model.values(&setup.values).unwrap().constants);
            let values: Map<_, _> = values.map(|(input, value)| (input.key.clone(), value.into())).collect();
            json!({ "model": { "name": name }, "values": values })
        }
    }
}

/// Field by field, since our own writer would repeat a mistake of our own reader.
fn opened(
    Link { scenario: Scenario { setup, chart, phase, pinned, options }, language, embed, extras }: &Link,
) -> Value {
    let label = |label: &Localized| json!({ "default": both(label)[0], "spanish": both(label)[1] });
    let pins =
        pinned.iter().map(|pin| stated(json!({ "run": run(&pin.setup), "label": pin.label.as_ref().map(label) })));
    let window = phase.window.map(|bounds| json!({ "x": bounds.x, "y": bounds.y }));
    let extras: Map<_, _> = EXTRAS.iter().filter_map(|&key| Some((key.to_owned(), extras.get(key)?.into()))).collect();
    stated(json!({
        "run": run(setup),
        "chart": stated(json!({ "series": chart.series, "split": chart.split, "log": chart.log, "window": chart.window })),
        "phase": stated(json!({ "axes": phase.axes, "starts": phase.starts, "window": window })),
        "pinned": pins.collect::<Value>(),
        "options": options,
        "lang": language.map(Language::code),
        "embed": embed,
        "extras": extras,
    }))
}

fn said(model: &Model) -> Value {
    let (about, claims) = (&model.presentation, &model.claims);
    let names = |states: &[usize]| states.iter().map(|&state| &model.states[state].name[..]).collect::<Value>();
    let annotations = about.annotations.iter().map(|(name, note)| {
        let range = note.range.map(|range| (range.low, range.high, range.is_logarithmic));
        (name.clone(), json!([both(&note.meaning), both(&note.unit), range]))
    });
    let scenarios = about.presets.iter().map(|preset| {
        let overlays: Value = preset.overlays.iter().map(|overlay| json!([overlay.target, overlay.values])).collect();
        json!([both(&preset.label), preset.values, overlays])
    });
    let data = claims.data.iter().map(|data| json!([data.observe, both(&data.label), data.first_date, data.values]));
    let mut said = stated(json!({
        "title": both(&about.title),
        "about": both(&about.about),
        "credit": both(&about.credit),
        "notes": about.notes.iter().map(both).collect::<Vec<_>>(),
        "family": about.family,
        "unit": model.time_unit.as_ref().map(TimeUnit::code),
        "signed": names(&model.signed),
        "region": claims.region.iter().map(|bound| bound.written.to_string()).collect::<Value>(),
        "has_period": claims.period.is_some(),
        "data": data.collect::<Value>(),
        "annotations": annotations.collect::<Map<_, _>>(),
        "plot": about.plot,
        "plane": about.plane,
        "vary": about.varied,
        "free": about.free,
        "uncertain": about.uncertain,
        "noise": about.noisy,
        "scenarios": scenarios.collect::<Value>(),
    }));
    if let Some(infected) = &model.infected {
        said["infected"] = names(infected);
    }
    said
}

/// JSON as it is, a table by its columns, and runs with chance by how they end.
fn output(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|_| {
        let (solution, header) = (Solution::from_csv(text, Vec::new()), text.lines().next().unwrap().split(','));
        if !text.starts_with("run,") {
            return header.map(|name| (name, solution.column(name))).collect();
        }
        let mut ends = json!({ "runs": solution.last("run") });
        for name in header {
            let last: Vec<f64> = solution.column(name).into_iter().skip(1).step_by(2).collect();
            let mean = last.iter().sum::<f64>() / last.len() as f64;
            let variance = last.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / last.len() as f64;
            (ends["mean"][name], ends["deviation"][name]) = (mean.into(), variance.sqrt().into());
        }
        ends
    })
}

/// Without a tolerance nothing may differ. With one, `found` may have more fields.
fn compare(found: &Value, wanted: &Value, tolerance: Option<f64>, place: &str) {
    match (found, wanted) {
        (Value::Object(own), Value::Object(fields)) if tolerance.is_some() || own.len() == fields.len() => {
            fields.iter().for_each(|(key, field)| compare(&found[key], field, tolerance, &format!("{place}/{key}")));
        }
        (Value::Array(own), Value::Array(items)) if own.len() == items.len() => {
            own.iter().zip(items).for_each(|(own, item)| compare(own, item, tolerance, place));
        }
        _ => {
            let is_near = |(a, b): (f64, f64)| (a - b).abs() <= tolerance.map_or(0.0, |share| share * b.abs() + 1e-12);
            let agree = found.as_f64().zip(wanted.as_f64()).map_or(found == wanted, is_near);
            assert!(agree, "{place}: found {found}, wanted {wanted}");
        }
    }
}

fn check(path: &Path, argument: &str, part: &str, found: &Value) {
    let expected: Value = serde_json::from_str(&fs::read_to_string(path.with_extension("json")).unwrap()).unwrap();
    let name = path.file_name().unwrap().to_string_lossy();
    compare(found, expected.get(part).unwrap_or(&json!({})), None, &name);
    for result in expected["results"].as_array().unwrap() {
        let command = result["command"].as_str().unwrap();
        let reply = umbral(&command.split(' ').chain([argument]).collect::<Vec<_>>());
        assert!(reply.succeeded, "{name}: {command}: {}", reply.errors);
        compare(&output(&reply.output), &result["output"], result["tolerance"].as_f64(), &format!("{name}: {command}"));
    }
}

#[test]
fn every_released_link_opens_whole_and_gives_its_results() {
    for (path, text) in files("tests/released", "link") {
        let link = Link::read(&text).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        check(&path, text.trim(), "opens", &opened(&link));
    }
}

#[test]
fn every_released_file_opens_whole_and_gives_its_results() {
    for (path, text) in files("tests/released", "umbral") {
        let found = match Scenario::is_file(&text) {
            true => Scenario::from_file(&text).map(|scenario| ("opens", opened(&Link { scenario, ..Link::default() }))),
            false => lang::parse_or_first_error(&text).map(|model| ("says", said(&model))),
        };
        let (part, found) = found.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        check(&path, path.to_str().unwrap(), part, &found);
    }
}
