//! `umbral orbit`.

use clap::Args;
use umbral::{
    analysis::{
        Level,
        analyst::{Analyst, Case},
        equilibria::Kind,
        orbits::{MOST_LAPS, Orbit},
        seasons::Aperiodic,
    },
    lang::{self, read_number},
    message,
    report::{Section, Writer, plain_text},
    text::{Count, Language, Message, plain_number},
};

use crate::{
    console::{Console, Failure},
    model_argument::ModelArgument,
};

#[derive(Args)]
pub struct FindOrbit {
    #[command(flatten)]
    model: ModelArgument,
    /// The period of the orbit: a multiple of that of the forcing, or about that of a limit cycle
    /// [default: that of the orbit that the run settles on]
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = period)]
    period: Option<f64>,
    /// Prints JSON, in full precision
    #[arg(long)]
    json: bool,
}

fn period(text: &str) -> Result<f64, String> {
    let period = read_number(text, Language::English).map_err(|reason| reason.to_string())?;
    if period > 0.0 { Ok(period) } else { Err("a period must be above zero".to_owned()) }
}

impl FindOrbit {
    /// How many periods of the forcing were asked for.
    fn laps(&self, case: &Case<'_>) -> Result<Option<usize>, Message> {
        let (Some(period), Ok(season)) = (self.period, case.season()) else { return Ok(None) };
        let laps = period / season.period;
        let fits = (laps - laps.round()).abs() <= 2e-3 * laps && (1.0..=MOST_LAPS as f64).contains(&laps.round());
        let refusal = message!("orbit-period-unfit", period = period, forcing = season.period, most = Count(MOST_LAPS));
        fits.then_some(Some(laps.round() as usize)).ok_or(refusal)
    }

    pub fn run(&self, console: &Console) -> Result<(), Failure> {
        let scenario = self.model.load(console)?.scenario;
        let mut analyst = Analyst::checked(scenario.setup.parse()?)?;
        let values = analyst.simulator.model.values(&scenario.setup.values)?;
        if let Some(period) = self.period
            && matches!(analyst.at(values.clone()).season(), Err(Aperiodic::NoCommonPeriod))
        {
            let declared = analyst.simulator.model.source_restated(&[], &format!("period: {}", plain_number(period)));
            analyst = Analyst::new(lang::parse_or_first_error(&declared)?);
        }
        let case = analyst.at(values);
        let writer = Writer { case: &case, options: &scenario.options, language: console.language, is_live: false };
        let laps = self.laps(&case)?;
        let found = writer.find_orbits(laps.unwrap_or(1)).map_err(|reason| writer.aperiodic(reason))?;
        let distance = |orbit: &Orbit| {
            self.period.filter(|_| laps.is_none()).map_or(0.0, |period| (orbit.period / period).ln().abs())
        };
        let rank = |orbit: &Orbit| (self.period.is_some() && orbit.kind == Kind::DiseaseFree, distance(orbit));
        let fitting = found.orbits.iter().enumerate().filter(|(_, orbit)| laps.is_none_or(|laps| orbit.laps() == laps));
        let fate = writer.fate_sentence(&found.settling.fate);
        let Some((chosen, orbit)) = fitting.reduce(|best, next| if rank(next.1) < rank(best.1) { next } else { best })
        else {
            let missing = laps
                .map_or_else(|| message!("orbits-none"), |laps| message!("orbit-none-of-length", laps = Count(laps)));
            return Err(message!("two-sentences", first = missing, second = fate).into());
        };
        if distance(orbit) > 0.2 {
            console.say(Level::Warning, &message!("orbit-other-period", period = orbit.period));
        }
        if self.json {
            if !found.is_runs_own(chosen) {
                console.say(Level::Note, &message!("orbit-not-own", fate = fate));
            }
            return console.print(&format!("{:#}\n", writer.orbit_json(&found, chosen)));
        }
        let title = console.language.say(&message!("orbits-title"));
        let orbits = Section { id: "orbits", title, blocks: writer.orbit_blocks(&found, chosen, laps.unwrap_or(1)) };
        console.print(&plain_text(&writer.season().into_iter().chain([orbits]).collect::<Vec<_>>(), console.language))
    }
}
