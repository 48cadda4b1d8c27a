//! The door to the analyses, as the engine is to runs. It has a worker of its own, which the page loads later.

use std::{cell::RefCell, rc::Rc};

use serde::{Deserialize, Serialize};

use super::{Sheet, Writer, html::Printer};
use crate::{
    analysis::{
        analyst::Analyst,
        contour::{Bounds, Point},
        series::SeriesId,
    },
    engine::encode,
    lang::{self, Overrides},
    message,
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
}

/// One topic about one model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub source: String,
    pub values: Overrides,
    pub topic: Topic,
    pub options: Options,
    pub language: Language,
}

/// Keeps the last model ready, so that moving a slider repeats no algebra.
#[derive(Default)]
pub struct Laboratory {
    analyst: RefCell<Option<Rc<Analyst>>>,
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
        let mut known = self.analyst.borrow_mut();
        match known.as_ref().filter(|analyst| analyst.simulator.model.source == source) {
            Some(analyst) => Ok(Rc::clone(analyst)),
            None => Ok(Rc::clone(known.insert(Rc::new(Analyst::new(lang::parse_or_first_error(source)?))))),
        }
    }

    pub fn answer(&self, study: &Study) -> Result<Sheet, Message> {
        let analyst = self.analyst(&study.source)?;
        let case = analyst.resume(analyst.simulator.model.values(&study.values)?);
        let writer = Writer { case: &case, options: &study.options, language: study.language, is_live: true };
        let mut sheet = Sheet::default();
        let sections = match &study.topic {
            Topic::Headline => {
                sheet.headline = writer.headline();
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
            Topic::Lyapunov { axes } => writer.lyapunov(axes.as_ref()).into_iter().collect(),
        };
        sheet.parts = sections.iter().map(|section| Printer(study.language).section(section)).collect();
        Ok(sheet)
    }
}
