//! The share of the susceptible that must be made immune to bring R0 down to one. The immune stay in the population,
//! so only the factors that count susceptibles shrink; how many such factors a new infection has is its degree.

use super::Basis;
use crate::{
    analysis::{analyst::Case, infection::Role, structure::vanishes},
    expr::{Arena, Binary, Expr, Node, Symbol},
};

#[derive(Clone, Copy, Debug)]
pub struct HerdImmunity {
    /// If every group is made immune alike.
    pub share: f64,
    /// Where infection alternates between two sides, if only one of them is.
    pub share_of_one_side: Option<f64>,
    pub degree: f64,
}

impl Case<'_> {
    /// `None` if R0 is not above one, or the new infections are not all one power of the susceptible.
    pub fn herd_immunity(&self) -> Option<HerdImmunity> {
        let generation = self.generation().as_ref().ok().filter(|generation| generation.basis != Basis::Start)?;
        let r0 = Some(generation.matrices.radius).filter(|r0| *r0 > 1.0)?;
        let mut arena = self.analyst.arena.clone();
        let terms = self.analyst.simulator.infection.terms.iter().filter(|term| term.role == Role::NewInfection);
        let degrees: Vec<f64> = terms.map(|term| self.degree(&mut arena, term.expr, 12)).collect::<Option<_>>()?;
        let degree =
            degrees.first().copied().filter(|first| *first > 0.0 && degrees.iter().all(|degree| degree == first))?;
        let share = |generations: f64| 1.0 - r0.powf(-generations / degree);
        Some(HerdImmunity {
            share: share(1.0),
            share_of_one_side: generation.matrices.alternates().then(|| share(2.0)),
            degree,
        })
    }

    fn degree(&self, arena: &mut Arena, expr: Expr, depth: usize) -> Option<f64> {
        let is_infected = |state: usize| self.infected().contains(&state);
        let (states, deeper) = (arena.states(&[expr]), depth.checked_sub(1)?);
        let (has_healthy, needs_infected) =
            (!states.iter().all(|&state| is_infected(state)), vanishes(arena, expr, &is_infected));
        let terms = arena.terms(expr);
        let is_head_count = terms.iter().all(|&term| {
            let (scale, factors) = arena.factors(term);
            !arena.uses(term).states || matches!(factors[..], [(only, 1)] if scale.abs() == 1.0 && matches!(arena.node(only), Node::Symbol(_)))
        });
        match arena.node(expr) {
            _ if states.is_empty() || (needs_infected && !has_healthy && terms.len() > 1) => Some(0.0),
            Node::Symbol(Symbol::State(state)) => Some(f64::from(!is_infected(state))),
            // The susceptible, written as what is left: `N - I - R`.
            Node::Binary(Binary::Subtract, ..) if is_head_count && !needs_infected => Some(1.0),
            Node::Binary(Binary::Divide, top, bottom) => {
                let is_population = arena
                    .terms(bottom)
                    .into_iter()
                    .all(|term| matches!(arena.node(term), Node::Symbol(Symbol::State(_))));
                let is_unmoved = is_population || arena.states(&[bottom]).into_iter().all(is_infected);
                self.degree(arena, top, deeper).filter(|_| is_unmoved)
            }
            Node::Binary(Binary::Multiply, a, b) => Some(self.degree(arena, a, depth)? + self.degree(arena, b, depth)?),
            Node::Binary(Binary::Power, base, exponent) if !arena.uses(exponent).varies() => {
                Some(self.degree(arena, base, deeper)? * arena.evaluate(exponent, &self.values.at(0.0, &[])))
            }
            Node::Binary(Binary::Add, ..) if has_healthy => {
                let degrees: Vec<f64> =
                    terms.into_iter().map(|term| self.degree(arena, term, deeper)).collect::<Option<_>>()?;
                degrees.first().copied().filter(|first| degrees.iter().all(|degree| degree == first))
            }
            // A force of infection such as `1 - exp(-a*I/N)`, or a brake such as `exp(-m*I)`.
            _ => (!has_healthy || (needs_infected && !vanishes(arena, expr, &|state| !is_infected(state))))
                .then_some(0.0),
        }
    }
}
