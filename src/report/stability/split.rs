//! Which compartments are infected and which terms are new infections, with the means to change both. A change is
//! written into the model's text, so that it travels with the model.

use crate::{
    analysis::infection::{Role, Term, is_marked},
    message,
    report::{Action, Block, Cell, Control, Math, Writer},
    text::Message,
};

const MOST_TERMS: usize = 60;

impl Writer<'_> {
    fn infected_statement(&self, states: impl IntoIterator<Item = usize>) -> String {
        let names: Vec<&str> = states.into_iter().map(|state| self.case.name(state)).collect();
        format!("infected: {}", if names.is_empty() { "none".to_owned() } else { names.join(", ") })
    }

    fn other_reading(&self) -> Option<&[usize]> {
        self.case.analyst.simulator.epidemiology.alternative.as_deref()
    }

    /// Where the equations can be read in two ways, which was taken, and in print how to ask for the other.
    pub(super) fn reading_sentences(&self) -> Vec<Message> {
        let Some(other) = self.other_reading() else { return Vec::new() };
        let taken = (!self.case.infected().is_empty())
            .then(|| message!("reading-taken", names = self.symbols(self.case.infected())));
        let offer = message!("reading-other", line = self.infected_statement(other.iter().copied()));
        taken.into_iter().chain((!self.is_live).then_some(offer)).collect()
    }

    /// The button that takes the other reading.
    pub(in crate::report) fn reading_choice(&self) -> Option<Control> {
        let other = self.other_reading()?;
        let label = match other {
            [] => message!("reading-none"),
            _ => message!("reading-choose", names = self.symbols(other)),
        };
        let action = Action::Restate { cut: Vec::new(), add: self.infected_statement(other.iter().copied()) };
        Some(Control::Button(self.cell(label), None, action))
    }

    pub(super) fn infected_choice(&self) -> Vec<Block> {
        let (model, infected) = (self.case.model, self.case.infected());
        let switch = |state: usize| {
            let chosen = (0..model.states.len()).filter(|other| infected.contains(other) != (*other == state));
            let add = self.infected_statement(chosen);
            let action = Action::Restate { cut: model.claims.infected_places.clone(), add };
            Control::Button(Cell::Math(Math::name(self.case.name(state))), Some(infected.contains(&state)), action)
        };
        let mut blocks = Vec::new();
        if self.is_live && !self.case.signed().iter().all(|&is_signed| is_signed) {
            blocks.push(Block::Controls(
                self.say(message!("split-infected")),
                (0..model.states.len()).map(switch).collect(),
            ));
        } else if !infected.is_empty() {
            blocks.push(Block::Text(format!("{} {}", self.say(message!("split-infected")), self.symbols(infected))));
        }
        blocks
            .extend((model.infected.is_none() && !infected.is_empty()).then(|| self.hint(message!("split-inferred"))));
        let relapsing = self.case.relapsing();
        blocks.extend(
            (!relapsing.is_empty()).then(|| self.hint(message!("split-relapse", names = self.symbols(&relapsing)))),
        );
        let (mut arena, terms) =
            (self.case.analyst.simulator.arena.clone(), &self.case.analyst.simulator.infection.terms);
        for mark in &model.marks {
            if !terms.iter().any(|term| term.role != Role::Loss && is_marked(&mut arena, mark, term.state, term.expr)) {
                blocks.push(self.warning(message!("split-mark-unused", text = mark.place.of(&model.source))));
            }
        }
        blocks
    }

    pub(super) fn split(&self) -> Vec<Block> {
        let (model, simulator) = (self.case.model, &self.case.analyst.simulator);
        let mut arena = simulator.arena.clone();
        let row = |&Term { state, expr, role }: &Term| {
            let formula = model.formula(&arena, expr);
            let cut: Vec<_> = model
                .marks
                .iter()
                .filter(|mark| is_marked(&mut arena, mark, state, expr))
                .map(|mark| mark.place)
                .collect();
            let label = |role: Role| match role {
                Role::NewInfection => self.say(message!("role-new")),
                Role::Transition => self.say(message!("role-transition")),
                Role::Loss => self.say(message!("role-loss")),
            };
            let choice = |(own, keyword): (Role, &str)| {
                let add = format!("{keyword} {}: {}", self.case.name(state), formula.as_ref()?);
                Some(Control::Button(
                    Cell::Text(label(own)),
                    Some(own == role),
                    Action::Restate { cut: cut.clone(), add },
                ))
            };
            let choices = [(Role::NewInfection, "infection"), (Role::Transition, "transition")]
                .into_iter()
                .map(choice)
                .collect::<Option<_>>();
            let role_cell = choices
                .filter(|_| role != Role::Loss)
                .map_or_else(|| Cell::Text(label(role)), |choices| Cell::Controls(choices, label(role)));
            vec![Cell::Math(Math::name(self.case.name(state))), Cell::Chain(vec![self.formula(formula)]), role_cell]
        };
        let terms = &simulator.infection.terms;
        let head =
            vec![Cell::Text(String::new()), self.cell(message!("split-term")), self.cell(message!("split-role"))];
        let mut blocks = vec![
            self.hint(message!("split-hint")),
            Block::Table(head, terms.iter().take(MOST_TERMS).map(row).collect()),
        ];
        blocks.extend(
            (terms.len() > MOST_TERMS).then(|| self.hint(message!("list-cut", count = crate::text::Count(MOST_TERMS)))),
        );
        blocks
    }
}
