//! `umbral sensitivity`.

use clap::Args;
use serde_json::{Value, json};
use umbral::{
    analysis::{Level, analyst::Analyst},
    message,
    report::{Section, Writer, plain_text},
    scenario::options::{OF, RANGES, SAMPLES, SEED},
    text::Message,
};

use crate::{
    console::{Console, Failure},
    model_argument::ModelArgument,
};

#[derive(Args)]
pub struct Sensitivity {
    #[command(flatten)]
    model: ModelArgument,
    /// `r0`, `endemic:I`, `peak:I`, `peak-time:I`, or an expression to take at the end of the run [default: r0]
    #[arg(long, value_name = "GOAL", allow_hyphen_values = true)]
    of: Option<String>,
    /// An uncertain value, as in `b=0..4`, `C=log:1e3..1e5`, `f=triangular:0.4..0.5..0.6` or `mu=normal:0.1:0.02`; may
    /// be repeated [default: the ranges that the model or the link has]
    #[arg(long, value_name = "NAME=LOW..HIGH")]
    vary: Vec<String>,
    /// The rows of the sample, rounded up to a power of two [default: as many as take some seconds]
    #[arg(long, value_name = "N")]
    samples: Option<String>,
    /// Chooses the sample [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<String>,
    /// Prints JSON, in full precision
    #[arg(long)]
    json: bool,
}

impl Sensitivity {
    pub fn run(&self, console: &Console) -> Result<(), Failure> {
        let mut scenario = self.model.load(console)?.scenario;
        let ranges = Some(self.vary.join(",")).filter(|list| !list.is_empty());
        for (key, value) in [(OF, &self.of), (RANGES, &ranges), (SAMPLES, &self.samples), (SEED, &self.seed)] {
            value.as_ref().map_or(Ok(()), |value| scenario.options.set(key, value))?;
        }
        let analyst = Analyst::checked(scenario.setup.parse()?)?;
        let case = analyst.at(analyst.simulator.model.values(&scenario.setup.values)?);
        let writer = Writer { case: &case, options: &scenario.options, language: console.language, is_live: false };
        let sampler = writer.has_ranges().then(|| writer.sampler()).transpose()?;
        let goal = sampler.as_ref().map_or(&case, |sampler| &sampler.case).goal(&writer.goal_text())?;
        let sampled = sampler.as_ref().map(|sampler| (sampler, writer.indices(sampler, &goal)));
        if let Some((sampler, indices)) = &sampled {
            writer.range_remarks(sampler).iter().for_each(|remark| console.say(Level::Note, remark));
            writer.index_doubts(indices).inspect(|doubt| console.say(Level::Warning, doubt));
        }
        // The ranges may have an answer where the present values have none.
        let excuse = |reason: Message| match sampled {
            Some(_) => {
                console.say(Level::Warning, &reason);
                Ok(())
            }
            None => Err(reason),
        };
        if self.json {
            let mut all = writer
                .elasticities_json(&goal)
                .or_else(|reason| excuse(reason).map(|()| json!({ "elasticity": {} })))?;
            if let (Value::Object(all), Some(Value::Object(more))) =
                (&mut all, sampled.map(|(sampler, indices)| writer.indices_json(sampler, &indices)))
            {
                all.extend(more);
            }
            return console.print(&format!("{all:#}\n"));
        }
        let section = |title: Message, blocks| Section { id: "", title: console.language.say(&title), blocks };
        let local = writer.elasticity_blocks(&goal).map(Some).or_else(|reason| excuse(reason).map(|()| None))?;
        let sections = [
            local.map(|blocks| section(message!("elasticities-title"), blocks)),
            sampled.map(|(sampler, indices)| {
                section(message!("indices-title"), writer.index_blocks(sampler, &goal, &indices, true))
            }),
        ];
        console.print(&plain_text(&sections.into_iter().flatten().collect::<Vec<_>>(), console.language))
    }
}
