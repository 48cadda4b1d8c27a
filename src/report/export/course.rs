//! A scenario's charts over time, as the Simulate view has them.

use crate::{
    analysis::{
        Level,
        simulation::{Run, Simulator},
    },
    chart::{
        Colours, Dash, Ink,
        labels::Labels,
        plate::{Legend, Plate},
        time_series::{Panel, TimeSeries},
    },
    expr::symbols,
    lang::{END, Model, START},
    message,
    scenario::{Pin, Scenario},
    text::{Language, Message, rounded_number},
};

pub(super) struct Course {
    /// Untitled, unless the series are drawn apart.
    pub plates: Vec<Plate>,
    /// What is doubtful about the run.
    pub warnings: Vec<Message>,
}

fn pin_label(pin: &Pin, pinned: &Model, present: &Model, language: Language) -> String {
    let value = |(key, value): (&String, &f64)| {
        let name = match (key.as_str(), key.strip_suffix("(0)")) {
            (START, _) => language.say(&message!("values-start")),
            (END, _) => language.say(&message!("values-end")),
            (_, Some(state)) => format!("{}(0)", symbols::unicode(state)),
            (parameter, None) => symbols::unicode(parameter),
        };
        format!("{name} = {}", rounded_number(*value, 4, language))
    };
    let labels = Labels { model: pinned, language };
    let mut parts: Vec<String> = match &pin.label {
        Some(label) => vec![label.get(language).to_owned()],
        None => [labels.title()].into_iter().chain(pin.setup.values.iter().map(value)).collect(),
    };
    parts.extend((pinned.time_unit != present.time_unit).then(|| labels.time_axis()));
    parts.join(" · ")
}

pub(super) fn course(simulator: &Simulator, scenario: &Scenario, language: Language) -> Result<Course, Message> {
    let (model, options) = (&simulator.model, &scenario.chart);
    let (values, labels, colours) =
        (model.values(&scenario.setup.values)?, Labels { model, language }, Colours::of(model));
    let shown = options.series.clone().unwrap_or_else(|| simulator.default_series());
    let run = simulator.run(&values, &shown, options.window)?;
    let pinned_run = |pin: &Pin| {
        let pinned = Simulator::new(pin.setup.parse().ok()?);
        let run = pinned.run(&pinned.model.values(&pin.setup.values).ok()?, &shown, options.window).ok()?;
        Some((run, pin_label(pin, &pinned.model, model, language)))
    };
    let pins: Vec<Option<(Run, String)>> = scenario.pinned.iter().map(pinned_run).collect();
    let pinned: Vec<Option<&Run>> = pins.iter().map(|pin| pin.as_ref().map(|(run, _)| run)).collect();
    let plate = |Panel { figure, series, heading }: Panel| {
        let own = series.iter().map(|id| Legend::line(colours.ink(&id.name), Dash::Solid, labels.series(id)));
        let others = pins.iter().enumerate().filter_map(|(index, pin)| {
            let (_, label) =
                pin.as_ref().filter(|(run, _)| run.curves.iter().any(|curve| series.contains(&curve.id)))?;
            Some(Legend::line(Ink::Muted, Dash::of_pin(index), label.clone()))
        });
        Plate { title: heading, figure: figure.into(), keys: own.chain(others).collect() }
    };
    let panels = TimeSeries { labels, colours: &colours, run: &run, pinned: &pinned, options }.panels();
    let notices = run.notices.iter().cloned().chain(simulator.verify(&values)?);
    Ok(Course {
        plates: panels.into_iter().map(plate).collect(),
        warnings: notices.filter(|notice| notice.level != Level::Note).map(|notice| notice.message).collect(),
    })
}
