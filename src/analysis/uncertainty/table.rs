//! Runs with chance in them as CSV, one at a time.

use std::fmt::Write;

use super::{Summary, Trials};
use crate::{
    eval::Function,
    expr::Expr,
    message,
    text::{Message, plain_number},
};

pub struct RunTable<'a> {
    trials: &'a Trials<'a>,
    times: Vec<f64>,
    derived: Function,
}

impl Trials<'_> {
    /// With the rows and columns of a run without chance.
    pub fn table(&self, points: Option<usize>) -> Result<RunTable<'_>, Message> {
        let (case, model) = (self.case, self.case.model);
        let exprs: Vec<Expr> = model.derived.iter().map(|named| named.expr).collect();
        Ok(RunTable {
            trials: self,
            times: case.analyst.simulator.table_grid(&case.values, points)?.times().collect(),
            derived: Function::compile(&mut model.arena.clone(), &exprs, model.states.len()),
        })
    }
}

impl RunTable<'_> {
    pub fn row_count(&self) -> usize {
        self.times.len()
    }

    pub fn header(&self) -> String {
        let model = self.trials.case.model;
        model.states.iter().chain(&model.derived).fold("run,t".to_owned(), |header, named| header + "," + &named.name)
            + "\n"
    }

    /// As far as the run got. It is counted in `summary`.
    pub fn rows(&self, number: usize, summary: &mut Summary) -> String {
        let (mut text, mut gap) = (String::new(), None);
        let tale = self.trials.run(number, &self.times, &mut |time, levels, constants| {
            let derived = self.derived.values(constants, time, levels);
            gap = gap.or_else(|| Some((time, derived.iter().position(|value| !value.is_finite())?)));
            let _ = write!(text, "{},{}", number + 1, plain_number(time));
            levels.iter().chain(&derived).for_each(|&value| _ = write!(text, ",{}", plain_number(value)));
            text.push('\n');
        });
        let doubts = summary.doubtful.count;
        if self.trials.judge(number, &tale, summary)
            && let Some((time, place)) = gap.filter(|_| summary.doubtful.count == doubts)
        {
            let name = &self.trials.case.model.derived[place].name;
            summary.doubtful.add(|| message!("series-has-gaps", name = name, time = time));
        }
        text
    }
}
