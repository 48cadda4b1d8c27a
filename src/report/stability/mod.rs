//! The stability analysis: threshold, equilibria, local stability, well-posedness and Lyapunov functions.

mod equilibria;
mod headline;
mod json;
mod linear;
mod local;
mod lyapunov;
mod lyapunov_choice;
mod plane;
mod soundness;
mod split;
mod threshold;

use super::{Block, Section, Writer};

impl Writer<'_> {
    /// The whole analysis, in the order of the page.
    pub fn stability(&self) -> Vec<Section> {
        let opening =
            Section { id: "result", title: self.labels().title(), blocks: vec![Block::Lead(self.headline())] };
        let threshold = self.threshold(self.case.critical_values().as_deref());
        [opening, threshold]
            .into_iter()
            .chain(self.equilibria())
            .chain([self.soundness()])
            .chain(self.lyapunov(None))
            .collect()
    }
}
