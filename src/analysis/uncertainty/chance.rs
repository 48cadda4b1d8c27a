//! Many runs of a case with chance in them.

use std::ops::Range;

use serde::Serialize;

use super::Summary;
use crate::{
    analysis::{analyst::Case, doubts::Narrator, simulation::FEWEST_PEOPLE},
    eval::{Constants, Machine},
    expr::{Symbol, symbols},
    message,
    solve::chance::{self, Diffusion, LEAP_SHARE, Lookout, Process, Row, Tale, stream, whole_numbers},
    text::{Count, Message},
};

/// Runs with more moves than this leap, unless exact ones are asked for.
const MOST_EXACT_MOVES: f64 = 5e4;
const EXAMPLES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Method {
    Exact,
    Leaps,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Randomness {
    /// `population` is the number of people in one unit of a model in fractions.
    Events {
        population: Option<f64>,
        method: Option<Method>,
    },
    Noise {
        parameter: usize,
        size: f64,
    },
}

enum Engine {
    Events(Method),
    Noise(Diffusion, f64),
}

pub struct Trials<'a> {
    pub(super) case: &'a Case<'a>,
    seed: u64,
    /// People to a unit.
    pub scale: f64,
    engine: Engine,
    watched: usize,
    /// The states whose new infections count as cases.
    pub entries: Vec<usize>,
    /// The people at the start, or under noise the states themselves.
    counts: Vec<f64>,
    /// An outbreak with so many cases has taken off. Absent where dying out means nothing.
    pub take_off: Option<f64>,
    /// About how much arithmetic a run takes.
    pub cost: f64,
    longest_step: f64,
}

/// What the run without chance says of those with it.
#[derive(Default)]
struct Forecast {
    moves: f64,
    /// The span, in units of the time in which the quickest state relaxes.
    relaxations: f64,
    cases_by_first_peak: f64,
}

impl Method {
    pub const NAMED: [(&'static str, Self); 2] = [("exact", Self::Exact), ("leap", Self::Leaps)];
}

impl Case<'_> {
    /// Whether its states are too few to be people, unless they are whole numbers.
    pub fn may_be_fractions(&self) -> bool {
        self.values.initial().iter().sum::<f64>() < FEWEST_PEOPLE
    }

    pub fn needs_population(&self) -> bool {
        self.may_be_fractions() && self.values.initial().iter().any(|value| value.fract() != 0.0)
    }

    fn forecast(&self, entries: &[usize]) -> Forecast {
        let network = &self.analyst.network().0;
        let mut machines = [&network.rates, &network.relaxation].map(Machine::<f64>::new);
        let (mut rates, mut slopes) = (vec![0.0; network.reactions.len()], vec![0.0; self.model.states.len()]);
        let (mut forecast, mut last, mut is_rising) = (Forecast::default(), (self.values.start(), 0.0), true);
        for (time, state, constants) in self.trace().samples() {
            machines[0].run(constants, time, state, &mut rates);
            machines[1].run(constants, time, state, &mut slopes);
            let (length, infected) = (time - last.0, self.infected().iter().map(|&index| state[index]).sum::<f64>());
            // A first fall, as while the first cases incubate, is no peak.
            is_rising &=
                infected >= last.1 || last.1 <= self.infected().iter().map(|&at| self.values.initial()[at]).sum();
            for (rate, reaction) in rates.iter().zip(&network.reactions).filter(|(rate, _)| rate.is_finite()) {
                let is_case = reaction.is_infection && reaction.flow.to.is_some_and(|to| entries.contains(&to));
                forecast.moves += length * rate.abs();
                forecast.cases_by_first_peak += if is_case && is_rising { length * rate } else { 0.0 };
            }
            forecast.relaxations +=
                length * slopes.iter().fold(0.0, |most: f64, slope| most.max(slope.abs())).min(1e12);
            last = (time, infected);
        }
        forecast
    }
}

impl<'a> Trials<'a> {
    /// `watched` is the state that is summed up.
    pub fn new(case: &'a Case<'a>, randomness: Randomness, seed: u64, watched: usize) -> Result<Self, Message> {
        let entries = case.analyst.simulator.entries_for(&[watched]);
        let (forecast, span) = (case.forecast(&entries), case.values.end() - case.values.start());
        let steps = if case.is_discrete() { span } else { (case.trace().samples().len() as f64).max(1000.0) };
        let mut trials = Self {
            case,
            seed,
            scale: 1.0,
            engine: Engine::Events(Method::Exact),
            watched,
            entries,
            counts: case.values.initial().to_vec(),
            take_off: None,
            cost: 0.0,
            longest_step: span / steps,
        };
        match randomness {
            Randomness::Events { population, method } => trials.count_people(population, method, &forecast)?,
            Randomness::Noise { parameter, size } => {
                let (mut arena, name) =
                    (case.analyst.arena.clone(), symbols::unicode(&case.model.inputs[parameter].key));
                let rates = case.analyst.simulator.rates_with_cases(&mut arena, &trials.entries);
                if !arena.symbols(&rates).contains(&Symbol::Constant(parameter)) {
                    return Err(message!("noise-unused", name = name));
                }
                let diffusion = Diffusion::compile(&mut arena, case.model.clock, &rates, parameter)
                    .ok_or_else(|| message!("noise-not-linear", name = name))?;
                trials.cost = diffusion.cost() * steps.max(10.0 * forecast.relaxations);
                trials.engine = Engine::Noise(diffusion, size);
            }
        }
        Ok(trials)
    }

    fn count_people(
        &mut self,
        population: Option<f64>,
        method: Option<Method>,
        forecast: &Forecast,
    ) -> Result<(), Message> {
        let (case, network) = (self.case, &self.case.analyst.network().0);
        let negative = |&state: &usize| case.signed()[state] || case.values.initial()[state] < 0.0;
        if let Some(state) = (0..self.counts.len()).find(negative) {
            return Err(message!("chance-signed", name = symbols::unicode(case.name(state))));
        }
        self.scale = match population {
            None if case.needs_population() => return Err(message!("chance-needs-population")),
            Some(_) if !case.may_be_fractions() => return Err(message!("chance-counts-people")),
            population => population.unwrap_or(1.0),
        };
        let is_spoilt = |&state: &usize| {
            case.analyst.is_rate(state)
                && population.is_none()
                && self.counts[state].fract() != 0.0
                && self.counts[state] < FEWEST_PEOPLE
        };
        if let Some(state) = (0..self.counts.len()).find(is_spoilt) {
            return Err(message!("chance-rate", name = symbols::unicode(case.name(state))));
        }
        self.counts = whole_numbers(self.counts.iter().map(|level| level * self.scale), 0.5);
        let moves = forecast.moves * self.scale;
        let method = method.unwrap_or(if moves > MOST_EXACT_MOVES { Method::Leaps } else { Method::Exact });
        let (exact, leaps) =
            (moves * network.cost_of_a_move(), (2000.0 + forecast.relaxations / LEAP_SHARE) * network.cost_of_a_leap());
        self.cost = 2e4 + if method == Method::Exact && !case.is_discrete() { exact } else { exact.min(2.0 * leaps) };
        self.engine = Engine::Events(method);
        if self.infected_at_start() > 0.0 && !self.entries.is_empty() && !case.imports_cases(&self.levels()) {
            let healthy: f64 = case.without_infected(&self.counts).iter().sum();
            let people = Some(healthy.max(population.unwrap_or(0.0))).filter(|people| *people > 0.0);
            let many = (forecast.cases_by_first_peak * self.scale / 2.0).max(50.0);
            let many = many.min(people.map_or(f64::INFINITY, |people| people / 5.0)).ceil();
            self.take_off = format!("{many:.1e}").parse().ok();
        }
        Ok(())
    }

    /// The initial state in whole people, in the model's units.
    pub fn levels(&self) -> Vec<f64> {
        self.counts.iter().map(|count| count / self.scale).collect()
    }

    pub fn infected_at_start(&self) -> f64 {
        self.case.infected().iter().map(|&state| self.counts[state]).sum()
    }

    /// `None` under noise.
    pub fn method(&self) -> Option<Method> {
        if let Engine::Events(method) = self.engine { Some(method) } else { None }
    }

    /// The chance of dying out early, by the branching process.
    pub fn branching(&self) -> Option<f64> {
        self.take_off.and_then(|_| self.case.extinction_by_branching(&self.levels(), &self.counts))
    }

    /// One run, which calls `row` at each of `times` that it reaches.
    pub fn run(&self, number: usize, times: &[f64], row: Row<'_>) -> Result<Tale, Message> {
        let (case, longest_step) = (self.case, self.longest_step);
        let process = match &self.engine {
            Engine::Events(method) => Process::Events {
                network: &case.analyst.network().0,
                scale: self.scale,
                may_leap: *method == Method::Leaps,
            },
            Engine::Noise(diffusion, size) => Process::Noise { diffusion, size: *size, longest_step },
        };
        let (start, mut whole) = (self.levels(), Vec::new());
        // A total has moves of its own, which chance would part from those of its members.
        let row = &mut |time: f64, state: &[f64], constants: &Constants| {
            state.clone_into(&mut whole);
            case.analyst.restore_total_states(&start, &mut whole);
            row(time, &whole, constants);
        };
        let lookout = Lookout { times, row, watched: self.watched, infected: case.infected(), entries: &self.entries };
        chance::run(
            &case.analyst.simulator.bare_system,
            process,
            (&case.values).into(),
            stream(self.seed, number),
            lookout,
        )
    }

    /// Counts a run, with its failure or what is doubtful about it. Returns whether it ran to the end.
    pub fn judge(&self, number: usize, tale: &Result<Tale, Message>, summary: &mut Summary) -> bool {
        let (case, owners) = (self.case, &self.case.analyst.simulator.owners);
        let of_run = |reason: Message| message!("run-mishap", number = Count(number + 1), reason = reason);
        summary.runs += 1;
        let tale = match tale {
            Err(reason) => Err(reason.clone()),
            Ok(Tale { stop: Some(stop), .. }) => Err(Narrator { model: case.model, owners }.stop(stop).message),
            Ok(tale) => Ok(tale),
        };
        let Ok(tale) = tale.map_err(|reason| summary.failed.add(|| of_run(reason))) else { return false };
        let name = |state: usize| symbols::unicode(case.name(state));
        if let Some(state) = (0..self.counts.len()).find(|&state| tale.went_negative[state] && !case.signed()[state]) {
            summary.doubtful.add(|| of_run(message!("run-went-negative", name = name(state))));
        } else if let Some(state) = tale.blocked {
            summary.doubtful.add(|| of_run(message!("run-blocked", name = name(state))));
        }
        true
    }

    pub fn summary(&self, runs: Range<usize>) -> Summary {
        let times = self.case.shared_times();
        let (mut summary, mut curve) = (Summary::new(times.len(), runs.start), Vec::new());
        for number in runs {
            curve.clear();
            let tale = self.run(number, &times, &mut |_, levels, _| curve.push(levels[self.watched]));
            let (true, Ok(tale)) = (self.judge(number, &tale, &mut summary), &tale) else { continue };
            let last = curve.last().copied().unwrap_or(f64::NAN);
            summary.record_run(&curve, tale.peak, if self.entries.is_empty() { last } else { tale.cases });
            if let Some(many) = self.take_off {
                summary.died_early += usize::from(tale.died_out_after.is_some_and(|cases| cases < many));
                summary.undecided += usize::from(tale.died_out_after.is_none() && tale.cases < many);
            }
            summary.examples.extend((number < EXAMPLES).then(|| curve.iter().map(|&level| level as f32).collect()));
        }
        summary
    }
}
