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
        let shares = self.case.in_shares();
        let at_rest = self.or_in(shares.as_ref());
        let threshold = at_rest.threshold(self.case.critical_values().as_deref());
        [opening, threshold]
            .into_iter()
            .chain(at_rest.equilibria())
            .chain([self.soundness()])
            .chain(self.lyapunov(None))
            .collect()
    }
}
