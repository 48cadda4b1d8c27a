//! Well-posedness: signs, total populations, the declared region and declared conditions.

use crate::{
    analysis::{
        region::Region,
        soundness::{Evidence, MOST_POPULATIONS, PopulationEquation},
    },
    expr::{Formula, Sign},
    lang::Condition,
    limits, message,
    report::{Block, Cell, Math, Section, Writer},
    text::{Count, rounded_number},
};

impl Writer<'_> {
    pub fn soundness(&self) -> Section {
        let claims = &self.case.model.claims;
        let mut blocks = self.positivity();
        let populations = self.case.populations();
        if !populations.is_empty() {
            blocks.push(Block::Heading(self.say(message!("population-title"))));
            blocks.push(Block::Equations(
                populations.iter().take(MOST_POPULATIONS).flat_map(|population| self.population(population)).collect(),
            ));
            let more = message!("population-more", shown = Count(MOST_POPULATIONS), count = Count(populations.len()));
            blocks.extend((populations.len() > MOST_POPULATIONS).then(|| self.note(more)));
        }
        if !claims.region.is_empty() {
            blocks.push(Block::Heading(self.say(message!("region-title"))));
            blocks.extend(self.region());
        }
        blocks.extend(self.conditions());
        blocks.extend(
            (claims.region.is_empty() && claims.conditions.is_empty())
                .then(|| self.hint(message!("soundness-declare"))),
        );
        self.section("soundness", message!("soundness-title"), blocks)
    }

    /// The model's declared conditions, with their present values.
    pub(in crate::report) fn conditions(&self) -> Vec<Block> {
        let blocks = |condition: &Condition| {
            let label = Some(condition.label.get(self.language).to_owned()).filter(|label| !label.is_empty());
            let heading = Block::Heading(label.unwrap_or_else(|| self.say(message!("condition-title"))));
            [heading].into_iter().chain(self.condition(condition, None))
        };
        self.case.model.claims.conditions.iter().flat_map(blocks).collect()
    }

    fn positivity(&self) -> Vec<Block> {
        let checks = self.case.positivity();
        let all: Vec<usize> = (0..self.case.model.states.len()).collect();
        let (mut blocks, mut sampled, mut fewest) = (Vec::new(), Vec::new(), usize::MAX);
        for (state, evidence) in &checks {
            match evidence {
                Evidence::Proved => {}
                Evidence::Sampled(points) => {
                    sampled.push(*state);
                    fewest = fewest.min(*points);
                }
                Evidence::Refuted(example) if blocks.len() < 5 => {
                    let term = example.term.as_ref().map_or_else(|| "…".to_owned(), Formula::to_string);
                    let (name, state) = (self.symbol(*state), self.levels(&all, &example.state, 4));
                    blocks.push(self.warning(message!("positivity-refuted", name = name, term = term, state = state)));
                }
                Evidence::Refuted(_) => {}
            }
        }
        if checks.is_empty() {
            blocks.push(self.text(message!("positivity-signed")));
        } else if blocks.is_empty() && sampled.is_empty() {
            blocks.push(
                self.lead(message!("positivity-proved", clock = if self.case.is_discrete() { "map" } else { "flow" })),
            );
        } else if blocks.is_empty() {
            blocks.push(self.lead(message!(
                "positivity-sampled",
                names = self.symbols(&sampled),
                points = fewest as f64
            )));
        }
        let sets_states = self
            .case
            .model
            .events
            .iter()
            .flat_map(|event| &event.changes)
            .any(|(target, _)| matches!(target, crate::expr::Symbol::State(_)));
        blocks.extend(sets_states.then(|| self.hint(message!("positivity-events"))));
        blocks
    }

    pub(super) fn change(&self, of: Math) -> Math {
        if self.case.is_discrete() { Math::Row(vec![Math::name("Delta"), of]) } else { Math::Primed(of.into()) }
    }

    fn population(&self, PopulationEquation { name, members, change }: &PopulationEquation) -> Vec<Vec<Math>> {
        let sum = Math::Formula(Formula::sum(
            members.iter().map(|&state| (Sign::Plus, Formula::name(self.case.name(state)))),
        ));
        let equation = |total: Math| vec![self.change(total), self.formula(change.clone())];
        match name {
            Some(name) => vec![vec![Math::name(name), sum], equation(Math::name(name))],
            None => vec![equation(Math::Brackets(sum.into()))],
        }
    }

    fn region(&self) -> Vec<Block> {
        let (bounds, initial) = (&self.case.model.claims.region, self.case.values.initial());
        let row = |(bound, evidence): (&crate::lang::Inequality, Evidence)| {
            let verdict = match evidence {
                Evidence::Refuted(example) => {
                    message!("region-refuted", state = self.levels(&self.case.kept, &example.state, 4))
                }
                Evidence::Sampled(points @ 1..) => message!("region-sampled", points = points as f64),
                Evidence::Sampled(_) | Evidence::Proved => message!("region-unreached"),
            };
            vec![Cell::Math(bound.written.clone().into()), self.cell(verdict)]
        };
        let mut blocks = vec![
            Block::Table(Vec::new(), bounds.iter().zip(self.case.invariance()).map(row).collect()),
            self.hint(message!("region-hint")),
        ];
        let cut = message!("list-cut", count = Count(limits::REGION_BOUNDS));
        blocks.extend((bounds.len() > limits::REGION_BOUNDS).then(|| self.warning(cut)));
        blocks.extend(
            (!Region::of(self.case).nearly_contains(initial)).then(|| self.note(message!("region-start-outside"))),
        );
        blocks
    }

    pub(super) fn condition(&self, condition: &Condition, equilibrium: Option<&[f64]>) -> Vec<Block> {
        let verdict = self.case.verdict(condition, equilibrium);
        let word = |holds: Option<bool>| match holds {
            Some(true) => message!("condition-holds"),
            Some(false) => message!("condition-fails"),
            None => message!("condition-unknown"),
        };
        let row = |(part, (sides, holds)): (&crate::lang::Inequality, &([f64; 2], Option<bool>))| {
            let [left, right] = sides.map(|side| rounded_number(side, 6, self.language));
            vec![
                Cell::Math(part.written.clone().into()),
                Cell::Number(self.say(message!("condition-sides", left = left, right = right))),
                self.cell(word(*holds)),
            ]
        };
        let mut blocks = vec![Block::Table(Vec::new(), condition.parts.iter().zip(&verdict.parts).map(row).collect())];
        if condition.parts.len() > 1 {
            blocks.extend(
                (!matches!(condition.written.shape, crate::expr::Shape::And(_)))
                    .then(|| Block::Equations(vec![vec![condition.written.clone().into()]])),
            );
            blocks.push(self.text(message!("condition-whole", verdict = word(verdict.holds))));
        }
        blocks
    }
}
