//! R0 and the long-run outcome, in one line.

use crate::{
    analysis::{
        analyst::Pace,
        equilibria::{Equilibrium, Kind},
        orbits::{Fate, Patience},
        outcome::LongRun,
        stability::{Portrayal, Stability},
        threshold::{Basis, Obstacle},
    },
    message,
    report::Writer,
    sort::Sorted,
    text::{Count, Message, rounded_number},
};

impl Writer<'_> {
    pub fn headline(&self) -> String {
        let shares = self.case.in_shares();
        let this = self.or_in(shares.as_ref());
        (this.case.is_in_shares().then(|| message!("headline-shares")).into_iter())
            .chain([this.r0_sentence()])
            .chain(this.outcome_sentences())
            .chain(self.reading_sentences())
            .map(|sentence| self.say(sentence))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// With as many figures as it takes to show on which side of one it lies.
    fn r0_text(&self, r0: f64) -> String {
        let mut texts = (4..12).map(|figures| rounded_number(r0, figures, self.language));
        texts.find(|text| text != "1").unwrap_or_else(|| "1".to_owned())
    }

    fn r0_sentence(&self) -> Message {
        match self.case.generation() {
            Ok(generation) => match (self.r0_text(generation.matrices.radius), generation.basis, self.case.pace) {
                (r0, Basis::Start, _) if self.case.is_imported() => message!("headline-r0-imported", r0 = r0),
                (r0, Basis::Start, _) => message!("headline-r0-no-rest", r0 = r0),
                (r0, Basis::Continuum { is_at_rest: false }, Pace::Steady) => message!("headline-r0-moving", r0 = r0),
                (r0, _, Pace::Steady) => message!("headline-r0", r0 = r0),
                (r0, ..) => message!("headline-r0-at-start", r0 = r0),
            },
            Err(_) => match (self.case.r0(), self.case.obstacle()) {
                (Some(r0), _) => message!("headline-r0-seasonal", r0 = self.r0_text(r0)),
                (_, Obstacle::NoInfection) if self.case.infection_is_open() => message!("headline-choose-infected"),
                (_, Obstacle::NoInfection) if self.case.infection_may_be_hidden() => {
                    message!("headline-none-recognised")
                }
                (_, Obstacle::NoInfection) => message!("headline-no-infection"),
                (_, Obstacle::Recurring) => message!("headline-seasonal"),
                (_, Obstacle::NoWayOut(_)) => message!("headline-not-finite"),
                _ => message!("headline-no-r0"),
            },
        }
    }

    /// The level that a reader would ask about, or for a model with no infection, the first few.
    fn level(&self, point: &Equilibrium) -> String {
        let (mut by_interest, relapsing) = (self.case.analyst.simulator.infected_by_interest(), self.case.relapsing());
        by_interest.order_by_key(|state| relapsing.contains(state));
        let infected = by_interest.into_iter().find(|&state| point.state[state] != 0.0);
        let states: Vec<usize> =
            infected.map_or_else(|| self.case.kept.iter().copied().take(3).collect(), |state| vec![state]);
        self.levels(&states, &point.state, 4)
    }

    fn outcome_sentences(&self) -> Vec<Message> {
        let (points, r0) = (&self.case.equilibria().points, self.case.r0());
        let stable: Vec<&Equilibrium> = points.iter().filter(|point| point.stability() == Stability::Stable).collect();
        let stable_of = |kind: Kind| stable.iter().rfind(|point| point.kind == kind);
        let several = (stable.len() > 1).then(|| message!("outcome-depends", count = Count(stable.len())));
        let cycle = matches!(self.case.long_run(), LongRun::Unknown | LongRun::Unsettled)
            .then(|| self.cycle_sentence())
            .flatten();
        match self.case.long_run() {
            LongRun::Unknown | LongRun::Unsettled if cycle.is_some() => cycle.into_iter().collect(),
            LongRun::Unknown => Vec::new(),
            LongRun::NeverInfected => vec![message!("outcome-never-infected")],
            LongRun::BurnsOut(size) => {
                let cases = self.brief(size.cases.iter().map(|(_, cases)| cases).sum());
                let count = match self.case.analyst.simulator.has_one_host() {
                    true => message!("outcome-cases", cases = cases),
                    false => message!("outcome-ends"),
                };
                let is_moving = self
                    .case
                    .generation()
                    .as_ref()
                    .is_ok_and(|known| known.basis == Basis::Continuum { is_at_rest: false });
                vec![if is_moving {
                    message!("outcome-ends-after", cases = self.brief(size.cases.iter().map(|(_, cases)| cases).sum()))
                } else if r0.is_some_and(|r0| r0 > 1.0) {
                    message!("outcome-outbreak", ending = count)
                } else {
                    message!("outcome-no-outbreak", ending = count)
                }]
            }
            LongRun::Settles(index) if points[*index].stability() != Stability::Stable => {
                vec![message!("outcome-settles", level = self.level(&points[*index])), message!("outcome-by-absence")]
            }
            LongRun::Settles(index) => match (&points[*index], stable_of(Kind::Endemic)) {
                (point, _)
                    if point.kind == Kind::DiseaseFree
                        && self.case.kept.len() > self.case.infected().len()
                        && self.case.kept.iter().all(|&state| point.state[state] == 0.0) =>
                {
                    vec![message!("outcome-all-die")]
                }
                (Equilibrium { kind: Kind::DiseaseFree, .. }, Some(endemic)) => {
                    vec![message!("outcome-dies-but-bistable", level = self.level(endemic))]
                }
                (Equilibrium { kind: Kind::DiseaseFree, .. }, None) => match self.case.number_at_start() {
                    Some(number) if number > 1.0 && r0.is_some() => {
                        vec![message!("outcome-dies-later", number = self.r0_text(number))]
                    }
                    _ => vec![message!("outcome-dies")],
                },
                (point @ Equilibrium { kind: Kind::Endemic, .. }, _) if stable_of(Kind::DiseaseFree).is_some() => {
                    vec![message!("outcome-endemic-but-bistable", level = self.level(point))]
                }
                (point @ Equilibrium { kind: Kind::Endemic, .. }, _) => {
                    [message!("outcome-endemic", level = self.level(point))].into_iter().chain(several).collect()
                }
                (point, _) => {
                    [message!("outcome-settles", level = self.level(point))].into_iter().chain(several).collect()
                }
            },
            LongRun::Unsettled => vec![match stable[..] {
                [] => self.with_nothing_stable(points),
                [only] if only.kind == Kind::DiseaseFree => message!("outcome-free-unreached"),
                [only] => message!("outcome-unreached", level = self.level(only)),
                _ => message!("outcome-depends", count = Count(stable.len())),
            }],
        }
    }

    /// Only what a short search finds, since this line follows the sliders.
    fn cycle_sentence(&self) -> Option<Message> {
        match self.case.settling(Patience::Glance).ok()?.fate {
            fate @ Fate::Repeats(_) => Some(self.fate_sentence(&fate)),
            _ => (self.case.pace == Pace::Recurring).then(|| message!("outcome-see-cycles")),
        }
    }

    fn with_nothing_stable(&self, points: &[Equilibrium]) -> Message {
        let spirals_out = |point: &Equilibrium| {
            let turns = point
                .linearisation
                .as_ref()
                .filter(|known| matches!(known.portrayal, Portrayal::Focus | Portrayal::SaddleFocus));
            point.kind == Kind::Endemic && turns.is_some_and(|known| known.eigenvalues[0].value.im != 0.0)
        };
        if points.iter().any(|point| !point.free.is_empty()) {
            message!("outcome-continuum")
        } else if points.iter().any(|point| point.stability() == Stability::Undecided) {
            message!("outcome-undecided")
        } else if points.iter().any(spirals_out) {
            message!("outcome-oscillates")
        } else if self.case.equilibria().is_exhaustive {
            message!("outcome-none-stable")
        } else {
            message!("outcome-none-stable-found")
        }
    }
}
