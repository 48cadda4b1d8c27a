//! A model made ready for analysis, and that model at one set of values.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{
    conservation::{changes, conserved_totals, row_reduce},
    equilibria::{ClosedForm, Equilibria},
    lyapunov::ChangeFormulas,
    outcome::LongRun,
    seasons::{Aperiodic, Periodic, Season},
    simulation::Simulator,
    slopes::{Corners, Slopes},
    soundness::PopulationEquation,
    threshold::{Generation, NextGeneration, Obstacle, SeasonalThreshold, ThresholdFormulas},
    totals::{TotalState, total_states},
    trace::Trace,
    uncertainty::Probe,
    written::{Cache, Jacobian},
};
use crate::{
    eval::{Constants, Function},
    expr::{Arena, Expr, Node, Symbol, Unary},
    lang::{Clock, Event, Model, Timing, Values},
    limits, message,
    solve::chance::Network,
    sort::Sorted,
    text::{Count, Message},
};

/// Every search starts from the same seed, so that the same question always gets the same answer.
pub(super) fn seeded() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1927)
}

/// What does not depend on the values: compiled derivatives, and formulas that were costly to find.
pub struct Analyst {
    pub simulator: Simulator,
    /// The simulator's arena, grown by the derivatives.
    pub(super) arena: Arena,
    /// How much each state changes: its rate, or for a map its next value less its present one.
    pub(super) changes: Vec<Expr>,
    pub(super) field: Function,
    pub(super) slopes: Slopes,
    pub(super) corners: Corners,
    pub(super) next_generation: NextGeneration,
    pub(super) closed_forms: Cache<Option<Rc<ClosedForm>>>,
    pub(super) threshold_formulas: Cache<ThresholdFormulas>,
    pub(super) jacobians: Cache<Jacobian>,
    pub(super) lyapunov_changes: Cache<ChangeFormulas>,
    pub(super) populations: OnceCell<Vec<PopulationEquation>>,
    pub(super) periodic: OnceCell<Periodic>,
    pub(super) network: OnceCell<(Network, Arena)>,
    pub(super) probe: RefCell<Option<Rc<Probe>>>,
    pub(super) total_states: Vec<TotalState>,
    /// The same model in shares of its population.
    pub(super) shares: OnceCell<Box<Analyst>>,
    /// If this is such a model, the compartments whose shares add up to one.
    pub(super) shares_of: Vec<usize>,
    /// The last two cases that were resumed, the newer first.
    latest: RefCell<Vec<(Values, Rc<Known>)>>,
}

/// How the equations depend on time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Steady,
    /// They change, as under a lockdown. What is said of them is said of their form at the start.
    Changing,
    /// Seasons or repeating events, under which there are no equilibria to speak of.
    Recurring,
}

struct Pulse {
    event: usize,
    target: Symbol,
    jump: Expr,
}

/// A weighted sum of the states that keeps its initial value.
#[derive(Clone, Debug)]
pub struct Total {
    /// The state that it is solved for. Its weight is one here, and zero in the other totals.
    pub pivot: usize,
    pub weights: Vec<f64>,
    pub value: f64,
}

/// A model at one set of values. Each analysis is done when it is first asked for.
pub struct Case<'a> {
    pub analyst: &'a Analyst,
    pub model: &'a Model,
    pub values: Values,
    pub(super) constants: Constants,
    pub pace: Pace,
    /// The states, but for those that only count cases or deaths and so never come to rest.
    pub kept: Vec<usize>,
    pub totals: Vec<Total>,
    pub(super) known: Rc<Known>,
}

#[derive(Default)]
pub(super) struct Known {
    pub equilibria: OnceCell<Equilibria>,
    pub generation: OnceCell<Result<Generation, Obstacle>>,
    pub long_run: OnceCell<LongRun>,
    pub trace: OnceCell<Trace>,
    pub season: OnceCell<Result<Season, Aperiodic>>,
    pub averaged: OnceCell<Option<Box<Analyst>>>,
    pub seasonal_threshold: OnceCell<Result<SeasonalThreshold, Obstacle>>,
}

impl Total {
    #[must_use]
    pub fn starting_from(&self, initial: &[f64]) -> Self {
        Self { value: self.weights.iter().zip(initial).map(|(weight, x)| weight * x).sum(), ..self.clone() }
    }
}

impl Analyst {
    /// As [`Self::new`], unless the model's derivatives are past their limit. Such a model can still be simulated.
    pub fn checked(model: Model) -> Result<Self, Message> {
        if model.arena.derivative_size(&model.rates()) > limits::DERIVATIVE_OPERATIONS {
            return Err(message!("limit-derivatives", count = Count(limits::DERIVATIVE_OPERATIONS)));
        }
        Ok(Self::new(model))
    }

    pub fn new(model: Model) -> Self {
        Self::of(Simulator::new(model))
    }

    pub(super) fn of(simulator: Simulator) -> Self {
        let (model, mut arena) = (&simulator.model, simulator.arena.clone());
        let changes = changes(&mut arena, &model.rates(), model.clock);
        let states: Vec<usize> = (0..changes.len()).collect();
        Self {
            field: Function::compile(&mut arena, &changes, states.len()),
            slopes: Slopes::new(&mut arena, &changes, &states, states.len()),
            corners: Corners::of(&mut arena, &changes, states.len()),
            next_generation: NextGeneration::new(&simulator, &mut arena),
            closed_forms: Cache::default(),
            threshold_formulas: Cache::default(),
            jacobians: Cache::default(),
            lyapunov_changes: Cache::default(),
            populations: OnceCell::new(),
            periodic: OnceCell::new(),
            network: OnceCell::new(),
            probe: RefCell::default(),
            total_states: total_states(&simulator),
            shares: OnceCell::new(),
            shares_of: Vec::new(),
            latest: RefCell::default(),
            changes,
            arena,
            simulator,
        }
    }

    /// As [`Self::at`], but it keeps what was found if the values are those of a recent call.
    pub fn resume(&self, values: Values) -> Case<'_> {
        let mut latest = self.latest.borrow_mut();
        let place = latest.iter().position(|(last, _)| *last == values);
        let known = place.map_or_else(Rc::default, |place| latest.remove(place).1);
        latest.insert(0, (values.clone(), Rc::clone(&known)));
        latest.truncate(2);
        Case { known, ..self.at(values) }
    }

    pub fn at(&self, values: Values) -> Case<'_> {
        let (model, mut arena) = (&self.simulator.model, self.arena.clone());
        let changes = arena.specialise(&self.changes, &values.constants);
        let pulses = self.pulses(&mut arena, &values);
        let mut reduction = self.reduction(&mut arena, &changes, &pulses, &values);
        // A common denominator can hide a total.
        if let Some(reduced) = &self.simulator.epidemiology.reduced {
            let reduced = arena.specialise(reduced, &values.constants);
            let other = self.reduction(&mut arena, &reduced, &pulses, &values);
            reduction = if other.1.len() > reduction.1.len() { other } else { reduction };
        }
        let (kept, totals) = reduction;
        Case {
            analyst: self,
            model,
            constants: Constants::new(values.constants.clone()),
            pace: self.pace(&arena, &changes, &pulses),
            kept,
            totals,
            values,
            known: Rc::default(),
        }
    }

    /// What the repeating events change, each with the size of its jump. A jump of zero is no forcing.
    fn pulses(&self, arena: &mut Arena, values: &Values) -> Vec<Pulse> {
        let events = self.simulator.model.events.iter().enumerate();
        let mut pulses = Vec::new();
        for (event, Event { changes, .. }) in events.filter(|(_, event)| matches!(event.timing, Timing::Every { .. })) {
            for &(target, value) in changes {
                let before = arena.symbol(target);
                let sides = arena.specialise(&[value, before], &values.constants);
                pulses.push(Pulse { event, target, jump: arena.subtract(sides[0], sides[1]) });
            }
        }
        pulses.retain(|pulse| pulse.jump != Expr::ZERO);
        pulses
    }

    fn pace(&self, arena: &Arena, changes: &[Expr], pulses: &[Pulse]) -> Pace {
        let events = &self.simulator.model.events;
        let is_wave = |expr: Expr| match arena.node(expr) {
            Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan | Unary::Floor, inner) => arena.uses(inner).time,
            _ => false,
        };
        let used = self.arena.symbols(&self.changes);
        let is_used_parameter =
            |(target, _): &(Symbol, Expr)| matches!(target, Symbol::Constant(_)) && used.contains(target);
        if !pulses.is_empty() || arena.reachable(changes).into_iter().any(is_wave) {
            Pace::Recurring
        } else if changes.iter().any(|&change| arena.uses(change).time)
            || events
                .iter()
                .filter(|event| matches!(event.timing, Timing::At(_)))
                .flat_map(|event| &event.changes)
                .any(is_used_parameter)
        {
            Pace::Changing
        } else {
            Pace::Steady
        }
    }

    /// The shares add up to one, and so does any state that is their total.
    fn totals_of_shares(&self) -> Vec<Vec<f64>> {
        let sums =
            self.total_states.iter().map(|total| std::slice::from_ref(&total.state)).chain([&self.shares_of[..]]);
        sums.map(|members| (0..self.changes.len()).map(|state| f64::from(members.contains(&state))).collect()).collect()
    }

    /// The states that are kept, and the totals among them.
    fn reduction(
        &self,
        arena: &mut Arena,
        changes: &[Expr],
        pulses: &[Pulse],
        values: &Values,
    ) -> (Vec<usize>, Vec<Total>) {
        let Simulator { infection, signed, .. } = &self.simulator;
        let all = 0..changes.len();
        // An abstract system has no population, and its zero eigenvalues are what a reader has come to see.
        if signed.iter().all(|&is_signed| is_signed) {
            return (all.collect(), Vec::new());
        }
        let (mut changes, mut feeds_a_pulse) = (changes.to_vec(), Vec::new());
        for &Pulse { event, target, jump } in pulses {
            let Symbol::State(state) = target else { continue };
            // A total must outlast each event apart, so each event's jumps are marked with a symbol of their own.
            let marker = arena.symbol(Symbol::Constant(values.constants.len() + event));
            let marked = arena.multiply(marker, jump);
            changes[state] = arena.add(changes[state], marked);
            feeds_a_pulse.extend(arena.states(&[jump]).into_iter().filter(|&source| source != state));
        }
        let totals =
            if self.shares_of.is_empty() { conserved_totals(arena, &changes) } else { self.totals_of_shares() };
        let is_compartment = |state: usize| {
            totals.iter().any(|weights| weights[state] > 0.0 && weights.iter().all(|&weight| weight >= 0.0))
        };
        let is_tally = |state: &usize| {
            !infection.infected.is_empty()
                && !infection.infected.contains(state)
                && !self.slopes.has_column(*state)
                && !feeds_a_pulse.contains(state)
                && !is_compartment(*state)
        };
        let (tallies, kept): (Vec<usize>, Vec<usize>) = all.clone().partition(is_tally);
        // Solving for the last healthy state leaves the block of the infected as it is.
        let mut order: Vec<usize> = all.rev().collect();
        order.order_by_key(|state| (!tallies.contains(state), infection.infected.contains(state)));
        let total =
            |(pivot, weights): (usize, Vec<f64>)| Total { pivot, weights, value: 0.0 }.starting_from(values.initial());
        let reduced = row_reduce(totals, &order);
        (kept, reduced.into_iter().filter(|(pivot, _)| !tallies.contains(pivot)).map(total).collect())
    }
}

impl Case<'_> {
    pub fn infected(&self) -> &[usize] {
        &self.analyst.simulator.infection.infected
    }

    pub fn signed(&self) -> &[bool] {
        &self.analyst.simulator.signed
    }

    pub fn is_discrete(&self) -> bool {
        self.model.clock == Clock::Discrete
    }

    pub fn name(&self, state: usize) -> &str {
        &self.model.states[state].name
    }

    /// The kept states that no total fixes.
    pub fn independent(&self) -> Vec<usize> {
        self.kept.iter().copied().filter(|&state| self.totals.iter().all(|total| total.pivot != state)).collect()
    }

    /// Sets the states that the totals fix.
    pub fn restore_totals(&self, state: &mut [f64]) {
        for Total { pivot, weights, value } in &self.totals {
            state[*pivot] = 0.0;
            let rest = value - weights.iter().zip(&*state).map(|(weight, x)| weight * x).sum::<f64>();
            state[*pivot] = if rest.abs() <= 1e-14 * value.abs() { 0.0 } else { rest };
        }
    }

    /// The size of the whole initial state, or one if it is empty.
    pub fn scale(&self) -> f64 {
        Some(self.values.initial().iter().map(|value| value.abs()).sum::<f64>())
            .filter(|sum| sum.is_normal())
            .unwrap_or(1.0)
    }

    pub fn changes_at(&self, state: &[f64]) -> Vec<f64> {
        self.analyst.field.values(&self.constants, self.values.start(), state)
    }
}
