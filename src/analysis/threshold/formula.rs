//! F, V, F V^-1 and R0 as formulas.
//!
//! The spectral radius has a closed form if each irreducible block of F V^-1 has rank one, has rank two, or is a single
//! cycle. The form for each is tried in turn, and one is accepted if it gives the spectral radius at several random
//! values. The finished formula is shown only while it gives the R0 that was computed without it.

use std::rc::Rc;

use nalgebra::DMatrix;
use rand::RngExt;

use super::{Basis, Generation};
use crate::{
    algebra::{Algebra, Fraction},
    analysis::{
        analyst::{Case, seeded},
        spectrum::{blocks, spectral_radius},
        structure::with_empty,
        written::{MOST_WRITTEN, agree, arranged, key_of, length, with_stars, written},
    },
    eval::{Rounded, Scalar},
    expr::{Arena, Binary, Expr, Formula, Node, Symbol, Unary},
    lang::InputKind,
};

/// The root of a quadratic that takes more characters than this is written with names for its two coefficients.
const LONGEST: usize = 130;

type Grid<T> = Vec<Vec<T>>;

#[derive(Default)]
pub struct ThresholdFormulas {
    /// F, V and F V^-1, with the disease-free state as starred symbols.
    pub matrices: [Option<Grid<Formula>>; 3],
    pub r0: Option<R0Formula>,
    /// Whether it is for want of room that there is no formula for R0.
    pub is_over_budget: bool,
    /// The parameters whose present values the formulas rely on.
    pub assumed: Vec<usize>,
}

pub struct R0Formula {
    /// It may use starred states, where the disease-free state has no formula, and the names of `parts`.
    pub formula: Formula,
    pub parts: Vec<(String, Formula)>,
    /// The same without `parts`, if that is not too long to write.
    pub whole: Option<Formula>,
    arena: Arena,
    expr: Expr,
}

/// The spectral radius of one block.
enum Radius {
    /// The root of this order of a fraction.
    Root(Expr, usize),
    /// The larger root of x^2 - trace x + determinant.
    Quadratic(Expr, Expr),
}

impl Radius {
    fn expr(&self, arena: &mut Arena) -> Expr {
        match *self {
            Self::Root(radicand, 2) => arena.unary(Unary::Sqrt, radicand),
            Self::Root(radicand, order) => arena.power(radicand, 1.0 / order as f64),
            Self::Quadratic(trace, determinant) => {
                let (two, four) = (arena.number(2.0), arena.number(4.0));
                let (square, rest) = (arena.power(trace, 2.0), arena.multiply(four, determinant));
                let discriminant = arena.subtract(square, rest);
                let root = arena.unary(Unary::Sqrt, discriminant);
                let sum = arena.add(trace, root);
                arena.divide(sum, two)
            }
        }
    }
}

impl Case<'_> {
    pub fn threshold_formulas(&self) -> Option<Rc<ThresholdFormulas>> {
        let generation = self.generation().as_ref().ok()?;
        if generation.matrices.places.len() > MOST_WRITTEN {
            return Some(Rc::new(ThresholdFormulas { is_over_budget: true, ..ThresholdFormulas::default() }));
        }
        let (mut arena, count) = (self.analyst.arena.clone(), self.infected().len());
        let rows = [0, count].map(|first| {
            generation.matrices.places.iter().map(move |place| self.analyst.next_generation.rows[first + place])
        });
        let written: Vec<Expr> = rows.into_iter().flatten().collect();
        let rows = self.frozen(&mut arena, &written, Some(&generation.state));
        let lost = self.lost(&arena, &written, &rows);
        let equations = self.symbolic_rest_equations(&mut arena, &generation.state);
        let is_at_rest = matches!(generation.basis, Basis::Equilibrium { .. });
        let facts =
            generation.state.iter().chain(&self.values.constants).map(|&value| value == 0.0).chain([is_at_rest]);
        let key = key_of(&arena, &[&rows[..], &equations].concat())
            .into_iter()
            .chain(facts.map(|fact| Node::Number(fact.into())));
        let fits = |known: &ThresholdFormulas| {
            known.r0.as_ref().is_none_or(|r0| self.gives_r0(&r0.arena, r0.expr, generation))
        };
        Some(
            self.analyst
                .threshold_formulas
                .get(key.collect(), &fits, || self.derive(arena, &rows, &equations, lost, generation)),
        )
    }

    fn gives_r0(&self, arena: &Arena, expr: Expr, generation: &Generation) -> bool {
        agree(arena.evaluate(expr, &self.symbols_at(&generation.state)), generation.matrices.radius)
    }

    /// Each healthy state's value at the disease-free state, where that has a formula, and the parameters whose values that took.
    fn disease_free_values(
        &self,
        arena: &mut Arena,
        equations: &[Expr],
        generation: &Generation,
    ) -> (Vec<(usize, Expr)>, Vec<usize>) {
        if matches!(generation.basis, Basis::Equilibrium { .. }) {
            let (solved, assumed) = self.solve_symbolically(arena, equations, &generation.state).unwrap_or_default();
            return (solved.into_iter().map(|(state, _, whole)| (state, whole)).collect(), assumed);
        }
        let first = self.model.parameters().len();
        let mut initial: Vec<Expr> =
            (0..self.model.states.len()).map(|state| arena.symbol(Symbol::Constant(first + state))).collect();
        for total in &self.analyst.total_states {
            let infected = total.members.iter().filter(|member| self.infected().contains(member));
            let infected = arena.sum(infected.map(|&member| initial[member]));
            initial[total.state] = arena.subtract(initial[total.state], infected);
        }
        (self.assuming(arena, &initial, &self.zeros(InputKind::Initial)).into_iter().enumerate().collect(), Vec::new())
    }

    fn derive(
        &self,
        mut arena: Arena,
        rows: &[Expr],
        equations: &[Expr],
        lost: Vec<usize>,
        generation: &Generation,
    ) -> ThresholdFormulas {
        let (model, count) = (self.model, generation.matrices.places.len());
        let (values, assumed) = self.disease_free_values(&mut arena, equations, generation);
        let states = generation.matrices.places.iter().map(|&place| self.infected()[place]);
        let slopes: Vec<Expr> = states.flat_map(|state| arena.derivatives(rows, Symbol::State(state))).collect();
        let slopes = with_empty(&mut arena, &slopes, &|state| self.infected().contains(&state));
        let slopes = with_stars(model, &mut arena, &slopes);
        let mut algebra = Algebra::symbolic(&mut arena);
        let Some(fractions) = algebra.fractions(&slopes) else {
            return ThresholdFormulas { is_over_budget: algebra.is_spent(), ..ThresholdFormulas::default() };
        };
        let [f, v] = [0, count].map(|first| -> Grid<Fraction> {
            (0..count)
                .map(|row| (0..count).map(|column| fractions[2 * count * column + first + row].clone()).collect())
                .collect()
        });
        let k = offspring(&mut algebra, f.clone(), v.clone());
        let radii = k.as_ref().and_then(|k| self.radii(&mut algebra, k, generation));
        let is_over_budget = algebra.is_spent();
        let mut algebra = Algebra::symbolic(&mut arena);
        let mut write = |entry: &Fraction| {
            let expr = algebra.tidy(entry);
            written(model, algebra.arena, expr)
        };
        let matrices =
            [Some(f), Some(v), k].map(|grid| grid?.iter().map(|row| row.iter().map(&mut write).collect()).collect());
        let has_form = radii.is_some();
        let r0 = radii.and_then(|radii| {
            [&values[..], &[]].into_iter().find_map(|values| self.finish(arena.clone(), &radii, values, generation))
        });
        ThresholdFormulas {
            matrices,
            is_over_budget: r0.is_none() && (is_over_budget || has_form),
            r0,
            assumed: [lost, assumed].concat(),
        }
    }

    fn radii(&self, algebra: &mut Algebra<'_>, k: &Grid<Fraction>, generation: &Generation) -> Option<Vec<Radius>> {
        let mut cycles = blocks(k.len(), &|row, column| !k[row][column].is_zero());
        cycles.retain(|block| block.len() > 1 || !k[block[0]][block[0]].is_zero());
        let radius = |block: Vec<usize>| {
            let k: Grid<Fraction> =
                block.iter().map(|&row| block.iter().map(|&column| k[row][column].clone()).collect()).collect();
            self.radius(algebra, &k, generation)
        };
        cycles.into_iter().map(radius).collect()
    }

    fn radius(&self, algebra: &mut Algebra<'_>, k: &Grid<Fraction>, generation: &Generation) -> Option<Radius> {
        let count = k.len();
        let entries: Vec<Expr> = k.iter().flatten().map(|entry| algebra.plain(entry)).collect();
        let mut random = seeded();
        let mut draw = || -> Vec<f64> {
            // Below the present values, so that shares stay below one.
            let present = self.values.constants.iter().chain(&generation.state);
            present.map(|&value| random.random_range(0.8..1.0) * if value == 0.0 { 0.01 } else { value }).collect()
        };
        let trials = [draw(), draw(), draw()];
        let holds = |arena: &mut Arena, radius: &Radius| {
            let expr = radius.expr(arena);
            trials.iter().all(|constants| {
                let value_of = |symbol| if let Symbol::Constant(index) = symbol { constants[index] } else { f64::NAN };
                let matrix = DMatrix::from_row_iterator(
                    count,
                    count,
                    entries.iter().map(|&entry| arena.evaluate(entry, &value_of)),
                );
                spectral_radius(&matrix)
                    .is_some_and(|wanted| (arena.evaluate(expr, &value_of).abs() - wanted).abs() <= 1e-11 * wanted)
            })
        };
        let arena = &mut *algebra.arena;
        let trace = arena.sum((0..count).map(|index| entries[index * count + index]));
        let mut minors = Vec::new();
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let straight = arena.multiply(entries[a * count + a], entries[b * count + b]);
            let crossed = arena.multiply(entries[a * count + b], entries[b * count + a]);
            minors.push(arena.subtract(straight, crossed));
        }
        let determinant = arena.sum(minors);
        let cycle = entries
            .iter()
            .filter(|&&entry| entry != Expr::ZERO)
            .fold(Expr::ONE, |product, &entry| arena.multiply(product, entry));
        let forms = [
            Radius::Root(trace, 1),
            Radius::Root(arena.negate(determinant), 2),
            Radius::Quadratic(trace, determinant),
            Radius::Root(cycle, count),
        ];
        forms.into_iter().find(|form| holds(arena, form))
    }

    /// Puts `values` in for the disease-free state, and writes the result.
    fn finish(
        &self,
        mut arena: Arena,
        radii: &[Radius],
        values: &[(usize, Expr)],
        generation: &Generation,
    ) -> Option<R0Formula> {
        let model = self.model;
        let value_of =
            |symbol| values.iter().find(|(state, _)| symbol == model.starred(*state)).map(|(_, value)| *value);
        let mut algebra = Algebra::symbolic(&mut arena);
        let mut simplify = |expr: Expr| {
            // First with the stars, where more cancels for less work.
            let expr = algebra.simplified(expr)?;
            let expr = algebra.arena.substitute(&[expr], &|_, symbol| value_of(symbol))[0];
            algebra.simplified(expr)
        };
        let simplified = radii.iter().map(|radius| match *radius {
            Radius::Root(radicand, order) => Some(Radius::Root(simplify(radicand)?, order)),
            Radius::Quadratic(trace, determinant) => Some(Radius::Quadratic(simplify(trace)?, simplify(determinant)?)),
        });
        let simplified: Vec<Radius> = simplified.collect::<Option<_>>()?;
        let (mut roots, mut named) = (Vec::new(), Vec::new());
        for (index, radius) in simplified.iter().enumerate() {
            let root = radius.expr(&mut arena);
            if let Radius::Quadratic(trace, determinant) = *radius
                && length(model, &arena, root) > LONGEST
            {
                let number = if radii.len() > 1 { format!("_{}", index + 1) } else { String::new() };
                named.extend([(format!("K_tr{number}"), trace), (format!("K_det{number}"), determinant)]);
            }
            roots.extend((root != Expr::ZERO && !roots.contains(&root)).then_some(root));
        }
        let expr = roots.into_iter().reduce(|a, b| arena.binary(Binary::Max, a, b)).unwrap_or(Expr::ZERO);
        let formula = arena
            .formula(expr, &|part| match arena.node(part) {
                Node::Symbol(symbol) => model.symbol_formula(symbol),
                _ => named.iter().find(|(_, own)| *own == part).map(|(name, _)| Formula::name(name)),
            })
            .map(arranged)?;
        let parts =
            named.into_iter().map(|(name, part)| Some((name, written(model, &arena, part)?))).collect::<Option<_>>()?;
        let whole = written(model, &arena, expr);
        self.gives_r0(&arena, expr, generation).then_some(R0Formula { formula, parts, whole, arena, expr })
    }
}

/// F V^-1, by the column operations that turn V into the identity.
fn offspring(algebra: &mut Algebra<'_>, f: Grid<Fraction>, v: Grid<Fraction>) -> Option<Grid<Fraction>> {
    let (count, mut rows) = (f.len(), [v, f].concat());
    for place in 0..count {
        let inverse = rows[place][place].inverse()?;
        let multiples = std::mem::replace(&mut rows[place], vec![Fraction::default(); count]);
        rows[place][place] = Fraction::number(Rounded::exact(1.0));
        for row in rows[place + 1..].iter_mut().filter(|row| !row[place].is_zero()) {
            row[place] = row[place].times(&inverse);
            for column in (0..count).filter(|&column| column != place) {
                row[column] = algebra.plus(&row[column], &row[place].times(&multiples[column]).negated())?;
            }
        }
    }
    Some(rows.split_off(count))
}
