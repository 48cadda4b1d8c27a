//! What the pointer does on a phase plane, in whichever view it is shown, and on a chart of parameters.

use leptos::prelude::*;

use super::{gestures::Gesture, language, workspace::Workspace};
use crate::ui::widgets::live;
use crate::{
    analysis::{
        contour::{Bounds, Point},
        series::SeriesId,
    },
    chart::{Figure, Frame, interpolate},
    limits,
    report::Setter,
};

/// `plane` has the axes and what is in view, if a point of it can start a run.
pub fn apply(workspace: Workspace, gesture: Gesture, plane: Option<([SeriesId; 2], Bounds)>) {
    match (gesture, plane) {
        (Gesture::Tap(point), Some((axes, bounds))) => add_start(workspace, axes, bounds, point),
        (Gesture::View(bounds), _) if is_usable(bounds) => {
            workspace.adjust("phase window", |scenario| scenario.phase.window = Some(bounds))
        }
        (Gesture::Reset, _) => workspace.edit(|scenario| scenario.phase.window = None),
        _ => {}
    }
}

pub fn is_usable(bounds: Bounds) -> bool {
    [bounds.x, bounds.y].into_iter().all(|[low, high]| {
        (high - low).is_normal() && high - low > 1e-11 * low.abs().max(high.abs()) && high - low < 1e290
    })
}

/// To a thousandth of the view, which is finer than a click and keeps the link short.
fn rounded(value: f64, [low, high]: [f64; 2]) -> f64 {
    let exponent = ((high - low).abs() / 1000.0).log10().floor();
    format!("{}e{exponent}", (value / 10.0_f64.powf(exponent)).round()).parse().unwrap_or(value)
}

/// Gives the parameters along a figure's axes the values at a point.
pub fn set_values(workspace: Workspace, figure: &Figure, sets: &[Setter], point: Point) {
    workspace.edit(|scenario| {
        let model = workspace.model.read_untracked();
        for ((Setter { key, table }, axis), coordinate) in sets.iter().zip([&figure.x, &figure.y]).zip(point) {
            let value = |coordinate: f64| if table.is_empty() { coordinate } else { interpolate(table, coordinate) };
            let around = [-0.5, 0.5].map(|side| value(axis.value(axis.fraction(coordinate) + side / 100.0)));
            let value = rounded(value(coordinate), around.map(|end| 100.0 * end));
            if value.is_finite() && model.input_index(key).is_ok() {
                scenario.setup.values.insert(key.clone(), value);
            }
        }
        model.prune(&mut scenario.setup.values);
    });
}

fn add_start(workspace: Workspace, axes: [SeriesId; 2], Bounds { x, y }: Bounds, point: Point) {
    workspace.edit(|scenario| {
        let starts = &mut scenario.phase.starts;
        starts.push([rounded(point[0], x), rounded(point[1], y)]);
        if starts.len() > limits::EXTRA_TRAJECTORIES {
            starts.remove(0);
        }
        scenario.phase.axes = Some(axes);
    });
}

pub fn crosshair(frame: RwSignal<Option<Frame>>, hovered: RwSignal<Option<Point>>) -> AnyView {
    let contents = move || {
        let point = hovered.get()?;
        let frame = frame.get()?;
        let ([left, top], x, y) =
            (frame.to_pixel(point), frame.x.reading(point[0], language()), frame.y.reading(point[1], language()));
        Some(view! {
            <div class="dot" style:left=format!("{left}px") style:top=format!("{top}px")></div>
            <div class="readout corner">{format!("({x}; {y})")}</div>
        })
    };
    view! { <div class="overlay" aria-live="polite">{live(contents)}</div> }.into_any()
}
