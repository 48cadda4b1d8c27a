//! The list of equilibria, with their formulas.

use crate::{
    analysis::{
        analyst::{Pace, Total},
        equilibria::{Equilibrium, Kind, MOST_EQUILIBRIA},
        stability::{Portrayal, Stability},
    },
    chart::{Marker, stability::mark},
    expr::{Factor, Formula, Shape, Sign},
    message,
    report::{Block, Cell, Key, Section, Writer},
    text::{Count, Message},
};

/// Only so many get formulas.
const MOST_SOLVED: usize = 8;

/// `value` as it reads to so many figures.
pub(super) fn to_figures(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// A sum of things, each times a number.
pub(super) fn combination(terms: impl IntoIterator<Item = (f64, Option<Formula>)>, figures: usize) -> Formula {
    let term = |(weight, thing): (f64, Option<Formula>)| {
        let size = Formula::from(Shape::Number(to_figures(weight.abs(), figures)));
        let term = match thing {
            Some(thing) if size.shape == Shape::Number(1.0) => thing,
            Some(thing) => Shape::Product(vec![(Factor::Times, size), (Factor::Times, thing)]).into(),
            None => size,
        };
        (if weight < 0.0 { Sign::Minus } else { Sign::Plus }, term)
    };
    Formula::sum(terms.into_iter().filter(|(weight, _)| *weight != 0.0).map(term))
}

impl Writer<'_> {
    pub fn equilibria(&self) -> Vec<Section> {
        let title = message!("equilibria-title");
        if self.case.pace == Pace::Recurring {
            return vec![self.section("equilibria", title, vec![self.text(message!("equilibria-seasonal"))])];
        }
        let found = self.case.equilibria();
        let mut blocks = vec![self.lead(match (found.points.len(), found.is_exhaustive) {
            _ if found.points.iter().any(|point| !point.free.is_empty()) => message!("equilibria-with-continuum"),
            (count, true) => message!("equilibria-count", count = Count(count), signs = self.signs()),
            (count, false) => message!("equilibria-found", count = Count(count), signs = self.signs()),
        })];
        blocks.extend(self.case.is_in_shares().then(|| self.text(message!("in-shares"))));
        blocks.extend((self.case.pace == Pace::Changing).then(|| self.warning(message!("equilibria-changing"))));
        blocks.extend(
            (found.points.len() >= MOST_EQUILIBRIA)
                .then(|| self.warning(message!("list-cut", count = Count(MOST_EQUILIBRIA)))),
        );
        blocks.extend((!found.points.is_empty()).then(|| self.coordinates(&found.points)));
        for (index, point) in found.points.iter().enumerate().filter(|(_, point)| !point.free.is_empty()) {
            blocks.push(self.text(message!(
                "equilibria-continuum",
                name = self.equilibrium_name(index),
                free = self.symbols(&point.free),
                count = Count(point.free.len())
            )));
        }
        if !self.case.totals.is_empty() {
            blocks.push(self.text(message!("equilibria-totals", count = Count(self.case.totals.len()))));
            blocks.push(Block::Equations(
                self.case
                    .totals
                    .iter()
                    .take(12)
                    .map(|total| vec![self.total(total).into(), total.value.into()])
                    .collect(),
            ));
        }
        let tallies: Vec<usize> =
            (0..self.case.model.states.len()).filter(|state| !self.case.kept.contains(state)).collect();
        blocks.extend(
            (!tallies.is_empty()).then(|| self.hint(message!("equilibria-tallies", names = self.symbols(&tallies)))),
        );
        blocks.extend((!found.is_exhaustive).then(|| self.hint(message!("equilibria-searched"))));
        if !found.points.is_empty() {
            let formulas = found
                .points
                .iter()
                .enumerate()
                .take(MOST_SOLVED)
                .flat_map(|(index, point)| self.closed_form(index, point));
            let (formulas, title) = (formulas.collect(), self.say(message!("formulas-title")));
            let is_short = self.is_live && found.points.len() * self.case.kept.len() <= 10;
            blocks = match is_short {
                true => vec![Block::Columns(vec![blocks, formulas])],
                false => [blocks, vec![Block::Working("closed-forms", title, formulas)]].concat(),
            };
        }
        [self.section("equilibria", title, blocks)]
            .into_iter()
            .chain(self.local_stability())
            .chain(self.linear_system())
            .collect()
    }

    fn signs(&self) -> &'static str {
        if self.case.signed().contains(&true) { "any" } else { "positive" }
    }

    fn total(&self, total: &Total) -> Formula {
        combination(
            total
                .weights
                .iter()
                .enumerate()
                .map(|(state, &weight)| (weight, Some(Formula::name(self.case.name(state))))),
            6,
        )
    }

    pub(super) fn equilibrium_name(&self, index: usize) -> String {
        let points = &self.case.equilibria().points;
        let is_alike = |other: &&Equilibrium| other.kind == points[index].kind;
        let kind = self.say(match points[index].kind {
            Kind::DiseaseFree => message!("kind-disease-free"),
            Kind::Endemic => message!("kind-endemic"),
            Kind::Plain => message!("kind-plain"),
        });
        if points.iter().filter(is_alike).count() == 1 {
            kind
        } else {
            format!("{kind} {}", points[..=index].iter().filter(is_alike).count())
        }
    }

    pub(in crate::report) fn verdict(&self, stability: Stability, is_saddle: bool, label: Message) -> Key {
        let (marker, stroke) = mark(stability, is_saddle);
        let shape = match marker {
            Marker::Disc(_) => "disc",
            Marker::Ring(_) => "ring",
            Marker::Cross(_) => "cross",
            Marker::Diamond(_) => "diamond",
        };
        Key { shape, ink: stroke.ink, label: self.say(label) }
    }

    /// Its verdict and type, such as "stable focus".
    pub(super) fn portrayal(&self, point: &Equilibrium) -> Key {
        let portrayal = point.linearisation.as_ref().map(|known| known.portrayal);
        let label = match (point.stability(), portrayal) {
            (Stability::Stable, Some(Portrayal::Focus)) => message!("type-stable-focus"),
            (Stability::Stable, _) => message!("type-stable-node"),
            (Stability::Unstable, Some(Portrayal::Node)) => message!("type-unstable-node"),
            (Stability::Unstable, Some(Portrayal::Focus)) => message!("type-unstable-focus"),
            (Stability::Unstable, Some(Portrayal::Saddle)) => message!("type-saddle"),
            (Stability::Unstable, Some(Portrayal::SaddleFocus)) => message!("type-saddle-focus"),
            (Stability::Unstable, _) => message!("type-unstable"),
            (Stability::Undecided, Some(Portrayal::Centre)) => message!("type-centre"),
            (Stability::Undecided, _) => message!("type-undecided"),
        };
        self.verdict(point.stability(), matches!(portrayal, Some(Portrayal::Saddle | Portrayal::SaddleFocus)), label)
    }

    fn coordinates(&self, points: &[Equilibrium]) -> Block {
        let names = (0..points.len()).map(|index| Cell::Number(self.equilibrium_name(index)));
        let row = |&state: &usize| {
            [Cell::Math(self.starred(state))]
                .into_iter()
                .chain(points.iter().map(|point| self.number(point.state[state])))
                .collect()
        };
        let verdicts = [Cell::Text(String::new())]
            .into_iter()
            .chain(points.iter().map(|point| Cell::Marked(self.portrayal(point))))
            .collect();
        Block::Table(
            [Cell::Text(String::new())].into_iter().chain(names).collect(),
            [verdicts].into_iter().chain(self.case.kept.iter().map(row)).collect(),
        )
    }

    fn closed_form(&self, index: usize, point: &Equilibrium) -> Vec<Block> {
        let form = self.case.closed_form(&point.state);
        let formulas = form.as_ref().map(|form| {
            let (zero, others): (Vec<_>, Vec<_>) =
                form.coordinates.iter().partition(|(_, formula)| formula.shape == Shape::Number(0.0));
            let zeros = (!zero.is_empty())
                .then(|| zero.iter().map(|(state, _)| self.starred(*state)).chain([0.0.into()]).collect());
            Block::Equations(
                others
                    .iter()
                    .map(|(state, formula)| vec![self.starred(*state), formula.clone().into()])
                    .chain(zeros)
                    .collect(),
            )
        });
        let formulas = formulas.unwrap_or_else(|| self.hint(message!("formulas-none")));
        let assumptions = form.and_then(|form| self.assumptions(&form.assumed));
        [Block::Heading(self.equilibrium_name(index)), formulas].into_iter().chain(assumptions).collect()
    }
}
