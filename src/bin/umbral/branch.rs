//! `umbral branch`.

use clap::Args;
use umbral::{
    analysis::{Level, analyst::Analyst, variation::Sweep},
    lang::SliderRange,
    message,
    report::{Writer, cycles::read_range, plain_text},
};

use crate::{
    console::{Console, Failure},
    model_argument::ModelArgument,
};

#[derive(Args)]
pub struct Branch {
    #[command(flatten)]
    model: ModelArgument,
    /// The parameter and its range, as in `beta=0.01..0.5`
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    vary: String,
    /// Adds so many columns of the orbit diagram, for a forced model or a map
    #[arg(long, value_name = "N", requires = "json", value_parser = clap::value_parser!(u16).range(1..=5000))]
    columns: Option<u16>,
    /// Prints JSON, in full precision
    #[arg(long)]
    json: bool,
}

impl Branch {
    pub fn run(&self, console: &Console) -> Result<(), Failure> {
        let scenario = self.model.load(console)?.scenario;
        let analyst = Analyst::checked(scenario.setup.parse()?)?;
        let case = analyst.at(analyst.simulator.model.values(&scenario.setup.values)?);
        let case = case.in_shares().unwrap_or(case);
        let writer = Writer { case: &case, options: &scenario.options, language: console.language, is_live: false };
        let (name, range) = self.vary.split_once('=').ok_or_else(|| message!("vary-form", text = &self.vary))?;
        let (parameter, range) = (writer.parameter(name)?, read_range(range)?);
        let sweep =
            Sweep { parameter, range, is_logarithmic: SliderRange::new(range[0], range[1], None).is_logarithmic };
        let is_forced = writer.is_forced_over(sweep)?;
        if self.columns.is_some() && !is_forced && !case.is_discrete() {
            return Err(message!("columns-unforced").into());
        }
        let diagram = if is_forced { case.forced_diagram(sweep) } else { case.whole_diagram(sweep) };
        writer.diagram_doubts(&diagram, sweep).iter().for_each(|doubt| console.say(Level::Warning, doubt));
        if !self.json {
            return console.print(&plain_text(&[writer.diagram_in_words(&diagram, sweep)], console.language));
        }
        let places: Vec<usize> = (0..self.columns.unwrap_or(0).into()).collect();
        console.print(&format!(
            "{:#}\n",
            writer.diagram_json(&diagram, &writer.columns(sweep, places.len(), &places), sweep)
        ))
    }
}
