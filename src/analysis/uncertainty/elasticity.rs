//! Elasticities: the percentage by which a goal changes for one percent more of a value.
//!
//! That of an output comes from the sensitivity equations, that of an equilibrium from the implicit function theorem, and
//! that of R0 from the perturbation of an eigenvalue. The last two, and that of a peak, assume a smoothness that a model
//! may lack, so each is checked against a difference.

use nalgebra::{DMatrix, DVector};

use super::{Aspect, Goal, Probe, goal::Gauge};
use crate::{
    analysis::{
        analyst::{Case, Pace},
        equilibria::{Equilibrium, Kind},
        fit::{Observed, Problem, Unknown},
        spectrum::{eigenvector, part},
        threshold::{Basis, Generation, trials_from_zero},
    },
    data::Datum,
    eval::Function,
    expr::{Expr, Symbol},
    lang::Values,
    message,
    solve::scalar::find_root,
    text::Message,
};

const FINE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub struct Elasticity {
    pub input: usize,
    /// Absent where the goal has a corner or a jump.
    pub value: Option<f64>,
    /// If not, it is a difference, good to about four decimals.
    pub is_exact: bool,
}

/// The value of a parameter at which R0 is one.
#[derive(Clone, Copy, Debug)]
pub struct Remedy {
    pub parameter: usize,
    pub value: f64,
}

/// The derivatives of expressions along any direction of the constants and the states.
struct Tangent(Function);

impl Tangent {
    fn of(case: &Case<'_>, exprs: &dyn Fn(&mut crate::expr::Arena) -> Vec<Expr>) -> Self {
        let (mut arena, constants, states) =
            (case.analyst.arena.clone(), case.model.inputs.len(), case.model.states.len());
        let exprs = exprs(&mut arena);
        let speeds: Vec<Expr> =
            (0..states + constants).map(|place| arena.symbol(Symbol::State(states + place))).collect();
        let slopes = arena.derivatives_along(&exprs, &|symbol| match symbol {
            Symbol::State(index) => speeds[index],
            Symbol::Constant(index) => speeds[states + index],
            _ => Expr::ZERO,
        });
        Self(Function::compile(&mut arena, &slopes, 2 * states + constants))
    }

    fn at(&self, case: &Case<'_>, state: &[f64], state_slopes: &[f64], input_slopes: &Values) -> Vec<f64> {
        self.0.values(&case.constants, case.values.start(), &[state, state_slopes, &input_slopes.constants].concat())
    }
}

impl Case<'_> {
    /// The parameters, and the initial values that are neither zero nor formulas.
    fn levers(&self) -> Vec<usize> {
        let mut arena = self.model.arena.clone();
        let inputs = self.resolved_inputs(&mut arena);
        let is_own = |&input: &usize| {
            input < self.model.parameters().len()
                || (self.values.constants[input] != 0.0 && inputs[input] == arena.symbol(Symbol::Constant(input)))
        };
        (0..inputs.len() - 2).filter(is_own).collect()
    }

    /// How every input moves with one of them.
    fn input_slopes(&self, input: usize) -> Values {
        let (mut arena, mut slopes) = (self.model.arena.clone(), self.values.clone());
        let inputs = self.resolved_inputs(&mut arena);
        let exprs = arena.derivatives(&inputs, Symbol::Constant(input));
        slopes.constants = exprs.into_iter().map(|expr| arena.evaluate(expr, &self.values.at(0.0, &[]))).collect();
        slopes
    }

    /// How an equilibrium moves. `field` is the tangent of the equations.
    fn equilibrium_slopes(&self, field: &Tangent, state: &[f64], inputs: &Values) -> Option<Vec<f64>> {
        let unknowns: Vec<usize> =
            self.kept.iter().copied().filter(|&index| state[index] != 0.0 || self.signed()[index]).collect();
        let mut slopes = vec![0.0; state.len()];
        let jacobian = self.analyst.slopes.at(&self.constants, self.values.start(), state);
        let pushes = field.at(self, state, &slopes, inputs);
        let equations =
            unknowns.iter().map(|&row| (jacobian.row(row).iter().copied().collect::<Vec<_>>(), -pushes[row]));
        let totals =
            self.totals.iter().map(|total| (total.weights.clone(), total.starting_from(inputs.initial()).value));
        let rows: Vec<(Vec<f64>, f64)> = equations.chain(totals).collect();
        let size = |index: usize| if state[index] == 0.0 { self.scale() } else { state[index].abs() };
        let mut system =
            DMatrix::from_fn(rows.len(), unknowns.len(), |row, at| rows[row].0[unknowns[at]] * size(unknowns[at]));
        let mut wanted = DVector::from_fn(rows.len(), |row, _| rows[row].1);
        for row in 0..rows.len() {
            let largest = system.row(row).iter().fold(f64::MIN_POSITIVE, |most, entry| most.max(entry.abs()));
            system.row_mut(row).unscale_mut(largest);
            wanted[row] /= largest;
        }
        if !unknowns.is_empty() {
            let factored = system.iter().all(|entry| entry.is_finite()).then(|| system.qr())?;
            factored.q_tr_mul(&mut wanted);
            let shares = factored.r().solve_upper_triangular(&wanted.rows(0, unknowns.len()))?;
            unknowns.iter().zip(&shares).for_each(|(&index, share)| slopes[index] = share * size(index));
        }
        Some(slopes)
    }

    fn r0_slopes(&self, levers: &[usize]) -> Option<Vec<Option<f64>>> {
        if let Some(shares) = self.in_shares() {
            return shares.r0_slopes(levers);
        }
        let Generation { state, basis, matrices } = self.generation().as_ref().ok()?;
        let (infected, rows) = (self.infected(), &self.analyst.next_generation.rows);
        let field = Tangent::of(self, &|_| self.analyst.changes.clone());
        let entries = Tangent::of(self, &|arena| {
            infected.iter().flat_map(|&column| arena.derivatives(rows, Symbol::State(column))).collect()
        });
        let vector = |matrix: &DMatrix<f64>| {
            Some(DVector::from_vec(eigenvector(matrix, matrices.radius.into())?.iter().map(|entry| entry.re).collect()))
        };
        let (left, right) = (vector(&matrices.k.transpose())?, vector(&matrices.k)?);
        let spent = matrices.v.clone().lu().solve(&right)?;
        let slope = |&input: &usize| {
            let inputs = self.input_slopes(input);
            let moves = match basis {
                Basis::Equilibrium { .. } => self.equilibrium_slopes(&field, state, &inputs)?,
                _ => self.without_infected(inputs.initial()),
            };
            let stacked = DMatrix::from_vec(rows.len(), infected.len(), entries.at(self, state, &moves, &inputs));
            let [f, v] =
                [0, infected.len()].map(|first| part(&stacked.rows(first, infected.len()).into(), &matrices.places));
            Some(left.dot(&((f - v * matrices.radius) * &spent)) / left.dot(&right))
        };
        Some(levers.iter().map(slope).collect())
    }

    /// The one that has the most of a state, if it stands alone.
    pub fn endemic_equilibrium(&self, state: usize) -> Option<&Equilibrium> {
        let endemic = self.equilibria().points.iter().filter(|point| point.kind != Kind::DiseaseFree);
        endemic.max_by(|a, b| a.state[state].total_cmp(&b.state[state])).filter(|point| point.free.is_empty())
    }

    fn output_slopes(&self, probe: &Probe, time: f64, levers: &[usize]) -> Option<Vec<Option<f64>>> {
        let at = |time: f64| Datum { time, value: 0.0, interval: [time; 2] };
        let observed = Observed::new(probe.target.clone(), vec![at(self.values.start()), at(time)]);
        let unknown = |&input: &usize| Unknown { input, bounds: [f64::NEG_INFINITY, f64::INFINITY], period: None };
        let problem = Problem::posed(
            probe.analyst.at(self.values.clone()),
            vec![observed],
            levers.iter().map(unknown).collect(),
            Vec::new(),
            Default::default(),
        );
        let prediction = problem.predict(&problem.start(), &[(0, at(time))], true, 10.0 * FINE)?;
        Some(prediction.slopes.iter().copied().map(Some).collect())
    }

    /// The goal's value, and its elasticity by each parameter and initial value.
    pub fn elasticities(&self, goal: &Goal) -> Result<(f64, Vec<Elasticity>), Message> {
        if let Some(shares) = matches!(goal, Goal::Endemic(_)).then(|| self.in_shares()).flatten() {
            let (present, mut all) = shares.elasticities(goal)?;
            all.retain(|one| one.input < self.model.parameters().len());
            return Ok((present, all));
        }
        let (levers, variation, mut gauge) = (self.levers(), self.variation(), self.gauge(goal, FINE));
        let exact = match goal {
            Goal::R0 if self.pace == Pace::Recurring => None,
            Goal::R0 => self.r0_slopes(&levers),
            &Goal::Endemic(state) => {
                let point = &self.endemic_equilibrium(state).ok_or_else(|| message!("goal-no-endemic"))?.state;
                let field = Tangent::of(self, &|_| self.analyst.changes.clone());
                // Following the point is far quicker than finding every equilibrium again.
                gauge = Box::new(move |values| {
                    let moved = self.analyst.at(values.clone()).balance().polished(point.clone(), &[]);
                    moved.map(|moved| moved[state]).ok_or_else(|| message!("goal-undefined"))
                });
                let slope =
                    |&input: &usize| Some(self.equilibrium_slopes(&field, point, &self.input_slopes(input))?[state]);
                Some(levers.iter().map(slope).collect())
            }
            Goal::Run(Aspect::PeakTime, _) => None,
            Goal::Run(Aspect::End, probe) => self.output_slopes(probe, self.values.end(), &levers),
            Goal::Run(Aspect::Peak, probe) => {
                self.output_slopes(probe, probe.read(self, &self.values, FINE, false)?.peak.time, &levers)
            }
        };
        let present =
            Some(gauge(&self.values)?).filter(|value| value.is_normal()).ok_or_else(|| message!("goal-zero"))?;
        let elasticity = |(place, &input): (usize, &usize)| {
            let value = self.values.constants[input];
            let exact = exact.as_ref().and_then(|all| all[place]).map(|slope| slope * value / present);
            let exact = if value == 0.0 { Some(0.0) } else { exact.filter(|found| found.is_finite()) };
            let mut sides = |step: f64| {
                let mut side = |step: f64| {
                    Some((gauge(&variation.values(&[(input, value * step.exp())])).ok()? / present - 1.0) / step)
                };
                Some([side(-step)?, side(step)?])
            };
            let is_near = |a: f64, b: f64, share: f64| (a - b).abs() <= share * (1.0 + a.abs());
            let is_sure = value == 0.0 || matches!(goal, Goal::Run(Aspect::End, _));
            let mut is_borne_out = |&found: &f64| {
                is_sure || sides(1e-5).is_some_and(|[a, b]| is_near(a, b, 0.02) && is_near(found, a.midpoint(b), 1e-4))
            };
            match exact.filter(&mut is_borne_out) {
                Some(found) => {
                    Elasticity { input, value: Some(if found.abs() < 1e-10 { 0.0 } else { found }), is_exact: true }
                }
                None => {
                    let smooth = sides(3e-4).filter(|&[a, b]| is_near(a, b, 0.02));
                    Elasticity {
                        input,
                        value: smooth.map(|[a, b]| (1e4 * a.midpoint(b)).round() / 1e4 + 0.0),
                        is_exact: false,
                    }
                }
            }
        };
        Ok((present, levers.iter().enumerate().map(elasticity).collect()))
    }

    /// The nearest value of a parameter within `bounds` that brings R0 down to one, in the direction that its elasticity
    /// shows. One that stands at zero has no elasticity, and is raised.
    pub fn remedy(&self, Elasticity { input, value: elasticity, .. }: Elasticity, bounds: [f64; 2]) -> Option<Remedy> {
        const RATIOS: [f64; 9] = [1.2, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0, 100.0, 1e4];
        let (variation, mut gauge): (_, Gauge<'_>) = (self.variation(), self.gauge(&Goal::R0, FINE));
        let present = self.values.constants[input];
        let trials: Vec<f64> = match present {
            0.0 => trials_from_zero(),
            _ => {
                let way = -elasticity.filter(|value| *value != 0.0)?.signum();
                RATIOS.iter().map(|ratio| present * ratio.powf(way)).collect()
            }
        };
        let mut excess = |value: f64| Some(gauge(&variation.values(&[(input, value)])).ok()? - 1.0);
        let mut last = (present, excess(present).filter(|excess| *excess > 0.0)?);
        // Under seasons each value is costly, so zero is left in longer strides.
        let stride = if present == 0.0 && self.pace == Pace::Recurring { 4 } else { 1 };
        for trial in trials.into_iter().step_by(stride) {
            let value = trial.clamp(bounds[0], bounds[1]);
            // A parameter that switches on seasons or a policy in time gives another kind of number.
            if present == 0.0 && self.analyst.at(variation.values(&[(input, value)])).pace != self.pace {
                return None;
            }
            // R0 may have no value that far, as when a probability passes one, and yet reach one on the way.
            let (mut good, mut bad) = (last, value);
            let next = excess(value).map(|found| (value, found)).or_else(|| {
                (0..20).find_map(|_| {
                    let middle = good.0.midpoint(bad);
                    match excess(middle) {
                        Some(found) => good = (middle, found),
                        None => bad = middle,
                    }
                    Some(good).filter(|good| good.1 < 0.0)
                })
            })?;
            if next.1 < 0.0 {
                return Some(Remedy { parameter: input, value: find_root(last, next, &mut excess)? });
            }
            last = next;
        }
        None
    }
}
