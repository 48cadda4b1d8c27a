//! The period of the forcing. Each wave, rounding and repeating event proposes one. Their least common multiple is
//! accepted only if the equations are seen to repeat with it.

use std::{
    f64::consts::{PI, TAU},
    rc::Rc,
};

use crate::{
    analysis::analyst::{Case, Pace},
    eval::{Constants, Function},
    expr::{Arena, Binary, Expr, Node, Symbol, Unary},
    lang::{Timing, Values},
};

/// The common period is sought up to this many times the longest one.
const MOST_MULTIPLES: u32 = 64;
const SAMPLES: usize = 400;
/// The share of their swing by which the equations may differ after a period that was found, or one that was declared.
pub(super) const EXACT: f64 = 1e-7;
const AS_DECLARED: f64 = 1e-3;

#[derive(Clone)]
pub struct Season {
    pub period: f64,
    pub is_declared: bool,
    /// The period as a function of the constants.
    formula: Rc<Function>,
}

/// Why there is no period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aperiodic {
    Unforced,
    /// Something happens once or drifts, as a lockdown does.
    Changes,
    NoCommonPeriod,
    NotAsDeclared(f64),
}

impl Season {
    pub fn period_at(&self, values: &Values) -> f64 {
        self.formula.values(&Constants::new(values.constants.clone()), 0.0, &[])[0]
    }
}

/// How fast `expr` grows with time once its waves and roundings are smoothed away.
fn trend(arena: &mut Arena, expr: Expr) -> Expr {
    let smoothed = arena.rewrite(&[expr], &mut |arena, _, rebuilt| match arena.node(rebuilt) {
        Node::Unary(Unary::Floor, inner) => inner,
        Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, inner) if arena.uses(inner).time => Expr::ONE,
        _ => rebuilt,
    });
    arena.derivatives(&smoothed, Symbol::Time)[0]
}

fn is_whole(ratio: f64) -> bool {
    ratio.round() >= 1.0 && (ratio - ratio.round()).abs() <= 1e-9 * ratio
}

impl Case<'_> {
    /// A map without forcing has a period of one step.
    pub fn season(&self) -> &Result<Season, Aperiodic> {
        self.known.season.get_or_init(|| {
            let mut arena = self.analyst.periodic().equations.arena.clone();
            let (period, is_declared) = match self.pace {
                Pace::Steady if self.is_discrete() => (Expr::ONE, false),
                Pace::Steady => return Err(Aperiodic::Unforced),
                Pace::Changing => return Err(Aperiodic::Changes),
                Pace::Recurring => (self.forcing_period(&mut arena)?, self.model.claims.period.is_some()),
            };
            let formula = Rc::new(Function::compile(&mut arena, &[period], 0));
            Ok(Season { period: formula.values(&self.constants, 0.0, &[])[0], is_declared, formula })
        })
    }

    fn value_of(&self, arena: &Arena, expr: Expr) -> f64 {
        arena.evaluate(expr, &self.values.at(self.values.start() + 0.37, &self.generic_state()))
    }

    /// A state at which no term is likely to vanish.
    fn generic_state(&self) -> Vec<f64> {
        let filled = |(index, x): (usize, &f64)| x + self.scale() * (0.011 + 0.0007 * (index as f64).sqrt());
        self.values.initial().iter().enumerate().map(filled).collect()
    }

    fn forcing_period(&self, arena: &mut Arena) -> Result<Expr, Aperiodic> {
        let periodic = self.analyst.periodic();
        let forced = self.switched_on(arena, &super::forced(&self.analyst.changes, &periodic.equations.events));
        if self.changes_once(arena, &forced) {
            return Err(Aperiodic::Changes);
        }
        let events = periodic.equations.events.iter();
        let mut exact: Vec<Expr> = events
            .filter_map(|event| if let Timing::Every { period, .. } = event.timing { Some(period) } else { None })
            .collect();
        exact.extend(self.is_discrete().then_some(Expr::ONE));
        let period = match self.model.claims.period {
            Some(declared) => {
                let length = self.value_of(arena, declared);
                let fits = exact.iter().all(|&part| is_whole(length / self.value_of(arena, part)));
                let holds = length > 0.0 && fits && self.repeats(&periodic.forced, length, 1, AS_DECLARED);
                holds.then_some(declared).ok_or(Aperiodic::NotAsDeclared(length))?
            }
            None => self.common_period(arena, &forced, exact)?,
        };
        let length = self.value_of(arena, period);
        let once = self.constants_after(&self.values.constants, length).ok_or(Aperiodic::Changes)?;
        let twice = self.constants_after(&once, length).ok_or(Aperiodic::Changes)?;
        let returns = once.iter().zip(twice).all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs());
        returns.then_some(period).ok_or(Aperiodic::Changes)
    }

    /// `roots` without forcing of amplitude zero.
    fn switched_on(&self, arena: &mut Arena, roots: &[Expr]) -> Vec<Expr> {
        let values = arena.evaluate_all(roots, &self.values.at(self.values.start(), self.values.initial()));
        let set = self.model.constants_set_by_events();
        arena.rewrite(roots, &mut |arena, original, rebuilt| {
            let is_off = !arena.uses(original).varies()
                && values[&original] == 0.0
                && arena.symbols(&[original]).iter().all(|symbol| !set.contains(symbol));
            if is_off { Expr::ZERO } else { rebuilt }
        })
    }

    /// Whether an event or a switch changes the equations for good, or by a rule that depends on the states.
    fn changes_once(&self, arena: &mut Arena, forced: &[Expr]) -> bool {
        let used = arena.symbols(forced);
        let has_such_event = self.model.events.iter().any(|event| {
            let mut set = event.changes.iter().filter(|(target, _)| matches!(target, Symbol::Constant(_)));
            match event.timing {
                Timing::At(_) => set.any(|(target, _)| used.contains(target)),
                Timing::Every { until, .. } => until.is_some() || set.any(|change| arena.uses(change.1).states),
            }
        });
        has_such_event
            || arena.reachable(forced).into_iter().any(|expr| match arena.node(expr) {
                Node::Binary(Binary::Less | Binary::Equal | Binary::Min | Binary::Max, a, b) => {
                    let [a, b] = [a, b].map(|side| trend(arena, side)).map(|slope| self.value_of(arena, slope));
                    (a - b).abs() * (self.values.end() - self.values.start()) > 1e-9
                }
                _ => false,
            })
    }

    /// `exact` are periods that it must be a multiple of.
    fn common_period(&self, arena: &mut Arena, forced: &[Expr], exact: Vec<Expr>) -> Result<Expr, Aperiodic> {
        let (mut parts, mut is_smooth) = (exact.clone(), exact.is_empty());
        for expr in arena.reachable(forced) {
            let (turn, angle) = match arena.node(expr) {
                _ if !arena.uses(expr).time => continue,
                Node::Unary(Unary::Sin | Unary::Cos, angle) => (TAU, angle),
                Node::Unary(Unary::Tan, angle) => (PI, angle),
                Node::Unary(Unary::Floor, angle) => (1.0, angle),
                Node::Binary(Binary::Less | Binary::Equal | Binary::Min | Binary::Max, ..) => (f64::NAN, expr),
                _ => continue,
            };
            is_smooth &= turn > 1.0;
            let (speed, turn) = (trend(arena, angle), arena.number(turn));
            let speed = arena.unary(Unary::Abs, speed);
            let part = arena.divide(turn, speed);
            let is_usable = !arena.uses(part).varies() && (1e-12..1e12).contains(&self.value_of(arena, part));
            parts.extend(is_usable.then_some(part));
        }
        let lengths: Vec<f64> = parts.iter().map(|&part| self.value_of(arena, part)).collect();
        let (&unit, &longest) =
            parts.iter().zip(&lengths).max_by(|a, b| a.1.total_cmp(b.1)).ok_or(Aperiodic::Changes)?;
        let is_common = |multiple: &f64| lengths.iter().all(|length| is_whole(multiple * longest / length));
        let multiple = (1..=MOST_MULTIPLES).map(f64::from).find(is_common).ok_or(Aperiodic::NoCommonPeriod)?;
        let repeats = |multiple: &f64| {
            let period = multiple * longest;
            let turns = ((self.values.end() - self.values.start()) / period).clamp(3.0, 1e4);
            self.repeats(&self.analyst.periodic().forced, period, turns as usize, EXACT)
        };
        // A squared wave repeats twice as often. With switches, samples could miss the pulse that says otherwise.
        let multiples = is_smooth.then_some(multiple / 2.0).into_iter().chain([multiple]);
        let multiple = multiples.into_iter().find(repeats).ok_or(Aperiodic::Changes)?;
        let multiple = arena.number(multiple);
        Ok(arena.multiply(multiple, unit))
    }

    /// Whether `function` is the same in the first period as in each of so many that follow the start.
    pub(super) fn repeats(&self, function: &Function, period: f64, turns: usize, tolerance: f64) -> bool {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let (state, first_turn) = (self.generic_state(), (self.values.start() / period).floor() + 1.0);
        let pair = |sample: usize| {
            let phase = period * (GOLDEN * (sample + 1) as f64).fract();
            let phase = if self.is_discrete() { phase.floor() } else { phase };
            let later = phase + period * (first_turn + (sample * turns / SAMPLES) as f64);
            [phase, later].map(|time| function.values(&self.constants, time, &state))
        };
        let pairs: Vec<[Vec<f64>; 2]> = (0..SAMPLES).map(pair).collect();
        (0..pairs[0][0].len()).all(|output| {
            let firsts = pairs.iter().map(|[first, _]| first[output]);
            let (low, high) = (firsts.clone().fold(f64::INFINITY, f64::min), firsts.fold(f64::NEG_INFINITY, f64::max));
            let allowed = tolerance * (high - low) + 1e-11 * high.abs().max(low.abs());
            pairs.iter().all(|[a, b]| (a[output] - b[output]).abs() <= allowed || a[output].is_nan())
        })
    }
}
