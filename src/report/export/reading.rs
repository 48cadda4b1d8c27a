//! What a figure shows, as a table and in words. A layer is named by the legend entry that looks like it.

use super::csv::{CsvForm, Field};
use crate::{
    analysis::contour::{Bounds, Point},
    chart::{
        Axis, Dash, Ink, Layer, Marker, Stroke,
        plate::{Legend, Plate},
    },
    message,
    text::{Count, Date, Language, plain_number},
};

const MOST_TOLD: usize = 8;
/// Segments as wide as this mark directions, whatever their colour.
const THICK: f64 = 2.75;

struct Series {
    name: String,
    points: Vec<Point>,
    /// Whether it has one value at each place across, so that its highest means something.
    is_graph: bool,
}

/// A bar stands for its far end, and any other patch for its middle.
fn point_of(patch: &Bounds, plate: &Plate) -> Point {
    match patch.at(0.5, 0.5) {
        [_, row] if plate.figure.y.has_names() => [patch.x[0] + patch.x[1], row],
        [middle, _] if plate.keys.is_empty() => [middle, patch.y[1]],
        middle => middle,
    }
}

fn points(layer: &Layer, plate: &Plate) -> Option<(Vec<Point>, Stroke)> {
    match layer {
        Layer::Line(points, stroke)
        | Layer::Trajectory(points, stroke)
        | Layer::Dots(points, _, stroke)
        | Layer::Area(points, stroke) => Some((points.clone(), *stroke)),
        Layer::Segments(segments, stroke) => Some((segments.concat(), *stroke)),
        Layer::Patches(patches, stroke) => {
            Some((patches.iter().map(|patch| point_of(patch, plate)).collect(), *stroke))
        }
        Layer::Field(..) | Layer::Verticals(..) | Layer::Labels(..) => None,
    }
}

fn looks_like(layer: &Layer, key: &Legend) -> bool {
    match layer {
        Layer::Segments(_, stroke) if stroke.width >= THICK && key.shape == "thick" => true,
        Layer::Segments(_, stroke) if stroke.width >= THICK => false,
        Layer::Line(_, stroke) | Layer::Trajectory(_, stroke) | Layer::Segments(_, stroke) => {
            key.ink == stroke.ink && key.dash().map_or(key.shape == "thick", |dash| dash == stroke.dash)
        }
        Layer::Dots(_, marker, stroke) => {
            let shape = match marker {
                Marker::Disc(_) => "disc",
                Marker::Ring(_) => "ring",
                Marker::Cross(_) => "cross",
                Marker::Diamond(_) => "diamond",
            };
            key.ink == stroke.ink && key.shape == shape
        }
        Layer::Area(_, stroke) | Layer::Patches(_, stroke) => key.ink == stroke.ink && key.shape.starts_with("patch"),
        _ => false,
    }
}

/// Of entries that look alike, the layers take one each in turn if there are as many; otherwise it cannot be told.
fn chosen(keys: &[&Legend], (place, alike): (usize, usize)) -> Option<String> {
    let labels: Vec<&str> = keys.iter().map(|key| key.label.as_str()).collect();
    let label = if labels.len() == alike { labels.get(place).copied()?.to_owned() } else { labels.join(" / ") };
    Some(label.replace('`', "")).filter(|label| !label.is_empty())
}

fn label(plate: &Plate, index: usize, stroke: Stroke) -> Option<String> {
    let (layers, layer) = (&plate.figure.layers, &plate.figure.layers[index]);
    let is_alike = |other: &&Layer| match (other, layer) {
        (Layer::Line(_, a), Layer::Line(_, b)) => (a.ink, a.dash) == (b.ink, b.dash),
        _ => false,
    };
    let turn = (layers[..index].iter().filter(is_alike).count(), layers.iter().filter(is_alike).count());
    let mut keys: Vec<&Legend> = plate.keys.iter().filter(|key| looks_like(layer, key)).collect();
    let distance = |key: &Legend| key.shade().map_or(0.0, |shade| (shade - stroke.opacity).abs());
    let nearest = keys.iter().map(|key| distance(key)).fold(f64::INFINITY, f64::min);
    keys.retain(|key| distance(key) == nearest);
    chosen(&keys, turn).or_else(|| {
        // A pinned run has the colour of its series and the dash of its pin.
        let of = |ink: Ink, dash: Dash| plate.keys.iter().filter(move |key| key.ink == ink && key.dash() == Some(dash));
        let pins =
            of(Ink::Muted, stroke.dash).filter(|_| matches!(layer, Layer::Line(..)) && stroke.dash != Dash::Solid);
        let pin = chosen(&pins.collect::<Vec<_>>(), (0, 0))?;
        Some(format!("{} · {pin}", chosen(&of(stroke.ink, Dash::Solid).collect::<Vec<_>>(), turn)?))
    })
}

fn series(plate: &Plate, language: Language) -> Vec<Series> {
    let (mut found, mut unnamed): (Vec<Series>, Vec<(String, usize)>) = (Vec::new(), Vec::new());
    let (layers, mut path) = (&plate.figure.layers, Vec::new());
    for (index, layer) in layers.iter().enumerate() {
        let Some((mut points, stroke)) = points(layer, plate) else { continue };
        points.retain(|point| point.iter().all(|value| value.is_finite()));
        let label = label(plate, index, stroke);
        let kind = match layer {
            _ if points.is_empty() => continue,
            _ if label.is_some() => "",
            // The steps and the ends of the line just drawn.
            Layer::Dots(..) if points == path || [path.first(), path.last()].contains(&points.first()) => continue,
            Layer::Dots(..) => "points",
            Layer::Trajectory(..) => "path",
            Layer::Patches(..) if plate.keys.is_empty() => "bars",
            // Guides and shading that the legend does not name are not data.
            Layer::Line(..) if stroke.ink != Ink::Muted || stroke.dash == Dash::Solid => "line",
            _ => continue,
        };
        if matches!(layer, Layer::Line(..) | Layer::Trajectory(..)) {
            path.clone_from(&points);
        }
        let label = label.or_else(|| (kind == "bars").then(|| language.say(&message!("figure-bars"))));
        let name = label.unwrap_or_else(|| {
            let count = 1 + unnamed.iter().filter(|(known, _)| known == kind).count();
            unnamed.push((kind.to_owned(), count));
            language.say(&message!("figure-unnamed", kind = kind, number = Count(count)))
        });
        let is_graph = matches!(layer, Layer::Line(..) | Layer::Dots(..))
            && points.len() > 2
            && points.windows(2).all(|pair| pair[0][0] <= pair[1][0]);
        match found.iter_mut().find(|known| known.name == name) {
            Some(known) => {
                known.is_graph = false;
                known.points.extend(points);
            }
            None => found.push(Series { name, points, is_graph }),
        }
    }
    found
}

fn title(axis: &Axis, letter: &str, language: Language) -> String {
    match axis.title.as_str() {
        "" if axis.has_dates() => language.say(&message!("figure-date")),
        "" => letter.to_owned(),
        title => title.to_owned(),
    }
}

fn coordinate(axis: &Axis, value: f64) -> Field {
    if axis.has_names() {
        return Field::Text(axis.reading(value, Language::English));
    }
    if !axis.has_dates() {
        return Field::Number(plain_number(value));
    }
    let minutes = (value * 1440.0).round();
    let (Date { year, month, day }, time) = (Date::of_day(minutes / 1440.0), minutes.rem_euclid(1440.0) as u32);
    let clock = if time == 0 { String::new() } else { format!(" {:02}:{:02}", time / 60, time % 60) };
    Field::Text(format!("{year:04}-{month:02}-{day:02}{clock}"))
}

/// Every point, in the columns series, across and up.
pub fn figure_table(plate: &Plate, form: CsvForm, language: Language) -> String {
    let (x, y, all) = (&plate.figure.x, &plate.figure.y, series(plate, language));
    let head = [language.say(&message!("figure-series")), title(x, "x", language), title(y, "y", language)];
    let rows = all.iter().flat_map(|Series { name, points, .. }| {
        points.iter().map(|point| vec![Field::Text(name.clone()), coordinate(x, point[0]), coordinate(y, point[1])])
    });
    form.table([head.map(Field::Text).into()].into_iter().chain(rows))
}

/// The axes with their ranges, and the series with the highest value that each has in view.
pub fn figure_summary(plate: &Plate, language: Language) -> String {
    let (x, y, all) = (&plate.figure.x, &plate.figure.y, series(plate, language));
    let [across, up] = [(x, "x"), (y, "y")].map(|(axis, letter)| {
        let [low, high] = axis.range().map(|end| axis.reading(end, language));
        let scale = if axis.is_log() { "log" } else { "linear" };
        message!("figure-axis", title = title(axis, letter, language), low = low, high = high, scale = scale)
    });
    let told = |Series { name, points, is_graph }: &Series| {
        let in_view = points.iter().filter(|point| *is_graph && (0.0..=1.0).contains(&x.fraction(point[0])));
        match in_view.reduce(|best, point| if point[1] > best[1] { point } else { best }) {
            Some(&[place, value]) => {
                let (value, place) = (y.reading(value, language), x.reading(place, language));
                language.say(&message!("figure-highest", name = name, value = value, place = place))
            }
            None => name.clone(),
        }
    };
    let mut list: Vec<String> = all.iter().take(MOST_TOLD).map(told).collect();
    list.extend(
        (all.len() > MOST_TOLD).then(|| language.say(&message!("figure-more", count = Count(all.len() - MOST_TOLD)))),
    );
    let axes = language.say(&message!("figure-axes", across = across, up = up));
    if list.is_empty() {
        axes
    } else {
        format!("{axes} {}", language.say(&message!("figure-shows", series = list.join("; "))))
    }
}
