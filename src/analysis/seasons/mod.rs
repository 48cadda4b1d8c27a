//! Forcing that repeats: its period, and the model made ready to be run from one period to the next.
//!
//! Time here is the phase. It starts at zero, just after any event at that instant, and every repeating event is
//! taken to have begun.

mod average;
mod period;

use std::{cell::OnceCell, rc::Rc};

pub use period::{Aperiodic, Season};

use super::{analyst::Analyst, orbits::Tangents};
use crate::{
    eval::{Equations, Function, System},
    expr::{Binary, Expr, Node, Symbol, Unary},
    lang::{Clock, Event, Timing},
};

/// The equations without their one-off events.
pub(super) struct Periodic {
    pub equations: Equations,
    /// Its outputs are how fast the states change.
    pub system: Rc<System>,
    /// Whether the field jumps where a state crosses a threshold, which the variational equations do not see.
    pub has_jumps: bool,
    pub tangents: OnceCell<Tangents>,
    pub invasion: OnceCell<Tangents>,
    /// All that must repeat: the equations, and what the events do.
    forced: Function,
    coefficients: OnceCell<average::Coefficients>,
}

impl Analyst {
    pub(super) fn periodic(&self) -> &Periodic {
        self.periodic.get_or_init(|| {
            let (model, mut arena) = (&self.simulator.model, self.arena.clone());
            let start = arena.symbol(Symbol::Constant(model.inputs.len() - 2));
            let mut begun = |event: &Event| {
                let Timing::Every { period, from, .. } = event.timing else { return None };
                // The first time after zero. The slack keeps an event that rounding has moved off zero at the end.
                let (origin, slack) = (from.unwrap_or(start), arena.number(1e-12));
                let turns = arena.divide(origin, period);
                let back = arena.subtract(slack, turns);
                let back = arena.unary(Unary::Floor, back);
                let shift = arena.add(back, Expr::ONE);
                let shift = arena.multiply(shift, period);
                let timing = Timing::Every { period, from: Some(arena.add(origin, shift)), until: None };
                Some(Event { timing, changes: event.changes.clone() })
            };
            let events: Vec<Event> = model.events.iter().filter_map(&mut begun).collect();
            let is_jump = |expr: Expr| {
                matches!(
                    arena.node(expr),
                    Node::Binary(Binary::Less | Binary::Equal, ..) | Node::Unary(Unary::Floor, _)
                ) && arena.uses(expr).states
            };
            let has_jumps = model.clock == Clock::Continuous && arena.reachable(&self.changes).into_iter().any(is_jump);
            let forced = Function::compile(&mut arena, &forced(&self.changes, &events), model.states.len());
            let equations = Equations { arena, events, ..Equations::of(model) };
            Periodic {
                system: System::compile(Equations { outputs: self.changes.clone(), ..equations.clone() }),
                tangents: OnceCell::new(),
                invasion: OnceCell::new(),
                coefficients: OnceCell::new(),
                equations,
                has_jumps,
                forced,
            }
        })
    }
}

fn forced(changes: &[Expr], events: &[Event]) -> Vec<Expr> {
    changes.iter().copied().chain(events.iter().flat_map(|event| &event.changes).map(|change| change.1)).collect()
}
