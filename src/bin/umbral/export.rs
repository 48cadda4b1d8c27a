//! `umbral export`.

use clap::{Args, ValueEnum};
use umbral::{
    analysis::{Level, simulation::Simulator},
    message,
    report::export::{self, Dialect, ReportForm},
    scenario::Link,
};

use crate::{
    LOCAL_SITE,
    console::{Console, Failure},
    model_argument::ModelArgument,
};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A script for SciPy
    Python,
    /// A script for deSolve
    R,
    /// A script for MATLAB or Octave
    #[value(alias = "octave")]
    Matlab,
    /// The chart over time
    Svg,
    /// A report for pdfLaTeX
    Latex,
    /// A report as one page
    Html,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    model: ModelArgument,
    /// What to print
    #[arg(long, value_name = "F", ignore_case = true)]
    format: Format,
    /// How many evenly spaced rows a script prints [default: 501, or every step in discrete time]
    #[arg(long, value_name = "N")]
    points: Option<usize>,
    /// The site that a report links to [default: that of MODEL if it is a link, else http://localhost:8080/]
    #[arg(long, value_name = "URL", env = "UMBRAL_SITE")]
    site: Option<String>,
}

impl Export {
    pub fn run(&self, console: &Console) -> Result<(), Failure> {
        let (scenario, language) = (self.model.load(console)?.scenario, console.language);
        let script = |dialect: Dialect| {
            let simulator = Simulator::new(scenario.setup.parse()?);
            export::script(&simulator, &scenario.setup.values, self.points, dialect, language)
        };
        let report = |form: ReportForm| {
            let site = self.site.as_deref().or(self.model.site()).unwrap_or(LOCAL_SITE);
            let fragment = Link { scenario: scenario.clone(), language: Some(language), ..Link::default() }.fragment();
            export::report(&scenario, &format!("{}#{fragment}", site.split('#').next().unwrap_or(site)), form, language)
        };
        let exported = match self.format {
            Format::Python => script(Dialect::Python),
            Format::R => script(Dialect::R),
            Format::Matlab => script(Dialect::Matlab),
            _ if self.points.is_some() => Err(message!("export-points-unused")),
            Format::Svg => export::run_svg(&scenario, language),
            Format::Latex => report(ReportForm::Latex),
            Format::Html => report(ReportForm::Html),
        }?;
        exported.warnings.iter().for_each(|warning| console.say(Level::Warning, warning));
        console.print(&exported.text)
    }
}
