//! `umbral analyze`.

use clap::Args;
use umbral::{
    analysis::{Level, analyst::Analyst, lyapunov::Family},
    message,
    report::{Block, Writer, plain_text},
    scenario::options::{AROUND, CANDIDATE, LYAPUNOV, WEIGHTS},
    text::Count,
};

use crate::{
    console::{Console, Failure},
    model_argument::ModelArgument,
};

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    model: ModelArgument,
    /// Prints JSON, in full precision
    #[arg(long)]
    json: bool,
    /// Tests a Lyapunov function: `quadratic`, `composite`, `logarithmic`, or a formula such as `(I - I*)^2`
    /// [default: the model's own]
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    lyapunov: Option<String>,
    /// The family's weights, one for each state and parted by commas, or `search` [default: ones]
    #[arg(long, value_name = "LIST", requires = "lyapunov", allow_hyphen_values = true)]
    weights: Option<String>,
    /// The equilibrium that the Lyapunov function is for, counted from 1 [default: a stable one]
    #[arg(long, value_name = "N")]
    around: Option<usize>,
}

impl Analyze {
    pub fn run(&self, console: &Console) -> Result<(), Failure> {
        let mut scenario = self.model.load(console)?.scenario;
        let options = &mut scenario.options;
        match self.lyapunov.as_deref() {
            Some(name) if Family::NAMED.iter().any(|(known, _)| *known == name) => options.set(LYAPUNOV, name)?,
            Some(formula) => options.set(LYAPUNOV, "typed").and_then(|()| options.set(CANDIDATE, formula))?,
            None => {}
        }
        for (key, value) in [(WEIGHTS, self.weights.clone()), (AROUND, self.around.map(|number| number.to_string()))] {
            value.map_or(Ok(()), |value| options.set(key, &value))?;
        }
        let analyst = Analyst::checked(scenario.setup.parse()?)?;
        let case = analyst.at(analyst.simulator.model.values(&scenario.setup.values)?);
        let count = case.equilibria().points.len();
        if self.around.is_some_and(|number| number > count) {
            return Err(message!("lyapunov-around-absent", count = Count(count)).into());
        }
        let writer = Writer { case: &case, options: &scenario.options, language: console.language, is_live: false };
        if self.json {
            writer.doubts().iter().for_each(|doubt| console.say(Level::Warning, doubt));
            return console.print(&format!("{:#}\n", writer.stability_json()?));
        }
        let mut sections = writer.stability();
        let is_failure = |block: &mut Block| matches!(block, Block::Notice(Level::Failure, _));
        let failures: Vec<Block> =
            sections.iter_mut().flat_map(|section| section.blocks.extract_if(.., is_failure)).collect();
        console.print(&plain_text(&sections, console.language))?;
        match failures.into_iter().next() {
            Some(Block::Notice(_, text)) => Err(message!("verbatim", text = text).into()),
            _ => Ok(()),
        }
    }
}
