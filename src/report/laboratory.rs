//! The door to the analyses, as the engine is to runs. It has a worker of its own, which the page loads later.

use std::{cell::RefCell, rc::Rc};

use serde::{Deserialize, Serialize};

use super::{Content, Errand, Part, Sheet, Takeaway, Writer, chores::Chores, cycles::Rival, html::Printer};
use crate::{
    analysis::{
        analyst::Analyst,
        contour::{Bounds, Point},
        series::SeriesId,
    },
    engine::encode,
    lang::{self, Overrides},
    limits, message,
    scenario::Options,
    text::{Language, Message},
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Topic {
    Headline,
    Threshold,
    Equilibria,
    Plane { axes: Option<[SeriesId; 2]>, starts: Vec<Point>, window: Option<Bounds> },
    Soundness,
    Lyapunov { axes: Option<[SeriesId; 2]> },
    Season,
    Orbits,
    Diagram,
    Fit,
    Uncertainty,
    Sampling,
    Map { rivals: Vec<Rival> },
    Takeaway(Takeaway),
}

/// One topic about one model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub source: String,
    pub values: Overrides,
    pub topic: Topic,
    pub options: Options,
    pub language: Language,
    pub errand: Errand,
}

/// Keeps the last few models ready, so that moving a slider repeats no algebra.
#[derive(Default)]
pub struct Laboratory {
    /// The most recently used comes last.
    analysts: RefCell<Vec<Rc<Analyst>>>,
}

impl Laboratory {
    /// Answers an encoded [`Study`]. An error is put in words here, since the page lacks the analyses' messages.
    pub fn reply(&self, request: &[u8]) -> Vec<u8> {
        let study = postcard::from_bytes::<Study>(request).map_err(|_| message!("engine-mismatch"));
        encode(&study.and_then(|study| {
            self.answer(&study).map_err(|error| message!("verbatim", text = study.language.say(&error)))
        }))
    }

    fn analyst(&self, source: &str) -> Result<Rc<Analyst>, Message> {
        let mut known = self.analysts.borrow_mut();
        let analyst = match known.iter().position(|analyst| analyst.simulator.model.source == source) {
            Some(place) => known.remove(place),
            None => Rc::new(Analyst::checked(lang::parse_or_first_error(source)?)?),
        };
        known.push(Rc::clone(&analyst));
        let surplus = known.len().saturating_sub(limits::PINNED_RUNS + 1);
        known.drain(..surplus);
        Ok(analyst)
    }

    pub fn answer(&self, study: &Study) -> Result<Sheet, Message> {
        let analyst = self.analyst(&study.source)?;
        let case = analyst.resume(analyst.simulator.model.values(&study.values)?);
        let writer = Writer { case: &case, options: &study.options, language: study.language, is_live: true };
        let rests_on_equilibria =
            matches!(study.topic, Topic::Threshold | Topic::Equilibria | Topic::Plane { .. } | Topic::Diagram);
        let shares = rests_on_equilibria.then(|| case.in_shares()).flatten();
        let (writer, mut sheet) = (writer.or_in(shares.as_ref()), Sheet::default());
        let sections = match &study.topic {
            Topic::Headline => {
                sheet.headline = writer.headline();
                sheet.parts.extend(writer.reading_choice().map(|button| Part {
                    name: "reading".to_owned(),
                    content: Content::Markup(Printer(study.language).controls(&[button])),
                    parts: Vec::new(),
                    keys: Vec::new(),
                }));
                Vec::new()
            }
            Topic::Threshold => {
                let critical = case.critical_values();
                let each = critical.iter().flatten();
                sheet.critical =
                    each.flat_map(|found| found.values.iter().map(|&value| (found.parameter, value))).collect();
                vec![writer.threshold(critical.as_deref())]
            }
            Topic::Equilibria => writer.equilibria(),
            Topic::Plane { axes, starts, window } => vec![writer.plane(axes.as_ref(), starts, *window)?],
            Topic::Soundness => vec![writer.soundness()],
            Topic::Season => writer.season().into_iter().collect(),
            Topic::Orbits => vec![writer.orbits()],
            Topic::Fit => {
                writer.fit(&mut Chores { errand: &study.errand, fresh: &mut sheet.harvest }).unwrap_or_default()
            }
            Topic::Uncertainty => writer.uncertainty(),
            Topic::Sampling => {
                writer.sampling(&mut Chores { errand: &study.errand, fresh: &mut sheet.harvest }).unwrap_or_default()
            }
            Topic::Diagram => {
                writer.diagram(&mut Chores { errand: &study.errand, fresh: &mut sheet.harvest }).into_iter().collect()
            }
            Topic::Map { rivals } => {
                let analysts: Vec<Rc<Analyst>> =
                    rivals.iter().map(|rival| self.analyst(&rival.source)).collect::<Result<_, _>>()?;
                let cases = rivals.iter().zip(&analysts).enumerate().filter_map(|(place, (rival, analyst))| {
                    Some((place, &rival.label[..], analyst.at(analyst.simulator.model.values(&rival.values).ok()?)))
                });
                let mut chores = Chores { errand: &study.errand, fresh: &mut sheet.harvest };
                writer.map(&cases.collect::<Vec<_>>(), &mut chores).into_iter().collect()
            }
            Topic::Takeaway(takeaway) => {
                sheet.text = writer.takeaway(takeaway)?;
                Vec::new()
            }
            Topic::Lyapunov { axes } => writer.lyapunov(axes.as_ref()).into_iter().collect(),
        };
        sheet.parts.extend(sections.iter().map(|section| Printer(study.language).section(section)));
        Ok(sheet)
    }
}
