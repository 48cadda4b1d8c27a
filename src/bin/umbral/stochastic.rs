//! `umbral simulate --stochastic`.

use clap::Args;
use umbral::{
    analysis::{
        Level,
        analyst::Analyst,
        uncertainty::{Method, Summary},
    },
    limits, message,
    report::Writer,
    scenario::{
        Scenario,
        options::{METHOD, NOISE, NOISE_SIZE, POPULATION, RUNS, SEED},
    },
    text::Count,
};

use crate::console::{Console, Failure};

/// If the first so many runs all fail, the rest are not tried: each may take seconds to do so.
const HOPELESS: usize = 20;

#[derive(Args)]
pub struct Stochastic {
    /// Lets people move by chance, and prints a first column `run`
    #[arg(long, conflicts_with = "cases")]
    pub stochastic: bool,
    /// How many runs [default: 1]
    #[arg(long, value_name = "N", requires = "stochastic")]
    runs: Option<String>,
    /// Chooses the runs [default: 1]
    #[arg(long, value_name = "S", requires = "stochastic")]
    seed: Option<String>,
    /// The number of people, for a model in fractions
    #[arg(long, value_name = "N", requires = "stochastic")]
    population: Option<String>,
    /// Gillespie's method or tau-leaping [default: exact, unless a run would have over 50,000 moves]
    #[arg(long, value_parser = Method::NAMED.map(|(name, _)| name), requires = "stochastic")]
    method: Option<String>,
    /// Puts white noise of this size on a parameter, in place of single moves
    #[arg(long, value_name = "NAME=SIZE", requires = "stochastic", conflicts_with_all = ["population", "method"])]
    noise: Option<String>,
}

impl Stochastic {
    pub fn run(&self, console: &Console, mut scenario: Scenario, points: Option<usize>) -> Result<(), Failure> {
        let options = &mut scenario.options;
        for (key, value) in
            [(RUNS, &self.runs), (SEED, &self.seed), (POPULATION, &self.population), (METHOD, &self.method)]
        {
            value.as_ref().map_or(Ok(()), |value| options.set(key, value))?;
        }
        if let Some(text) = &self.noise {
            let (name, size) = text.split_once('=').ok_or_else(|| message!("noise-form", text = text))?;
            options.set(NOISE, name)?;
            options.set(NOISE_SIZE, size)?;
        } else if options.get(NOISE).is_none() || self.population.is_some() || self.method.is_some() {
            options.set(NOISE, "none")?;
        }
        let analyst = Analyst::checked(scenario.setup.parse()?)?;
        let case = analyst.at(analyst.simulator.model.values(&scenario.setup.values)?);
        let writer = Writer { case: &case, options: &scenario.options, language: console.language, is_live: false };
        let trials = writer.trials().map_err(|reason| match reason == message!("chance-needs-population") {
            true => message!("data-remedy", reason = reason, option = "--population N"),
            false => reason,
        })?;
        let (table, mut summary) = (trials.table(points)?, Summary::default());
        let runs = scenario.options.index(RUNS).unwrap_or(0) + 1;
        if runs.saturating_mul(table.row_count()) > limits::RUN_ROWS {
            return Err(message!("limit-run-rows", most = Count(limits::RUN_ROWS)).into());
        }
        writer.chance_remarks(&trials).iter().for_each(|remark| console.say(Level::Note, remark));
        console.print(&table.header())?;
        for number in 0..runs {
            if number == HOPELESS && summary.failed.count == number {
                console.say(Level::Warning, &message!("runs-given-up"));
                break;
            }
            console.print(&table.rows(number, &mut summary))?;
        }
        writer.mishaps(&summary).iter().for_each(|mishap| console.say(Level::Warning, mishap));
        if summary.failed.count > 0 { Err(Failure::Reported) } else { Ok(()) }
    }
}
