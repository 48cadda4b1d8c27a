//! The analysis for programs. `docs/command.md` lists the fields.

use nalgebra::DMatrix;
use serde_json::{Map, Value, json};

use crate::{
    analysis::{
        analyst::Pace,
        equilibria::{Equilibrium, Kind},
        lyapunov::{Trial, Violation},
        outcome::LongRun,
        soundness::Evidence,
        spectrum::Eigenvalue,
        stability::{
            Linearisation, Portrayal,
            hurwitz::{Hurwitz, characteristic_polynomial},
        },
        threshold::{Generation, Obstacle},
    },
    expr::Formula,
    lang::Condition,
    report::{Writer, stability::lyapunov_choice::Choice},
    text::Message,
};

fn rows(matrix: &DMatrix<f64>) -> Value {
    matrix.row_iter().map(|row| row.iter().copied().collect::<Value>()).collect()
}

fn pairs(eigenvalues: &[Eigenvalue]) -> Value {
    eigenvalues.iter().map(|known| json!([known.value.re, known.value.im])).collect()
}

fn linearisation(known: &Linearisation) -> Value {
    let factor = |block: &Vec<Eigenvalue>| {
        let minors = Hurwitz::of(block).filter(|_| !known.is_discrete).map(|test| test.minors);
        json!({ "coefficients": characteristic_polynomial(block), "hurwitz_minors": minors })
    };
    let portrayal = match known.portrayal {
        Portrayal::Node => "node",
        Portrayal::Focus => "focus",
        Portrayal::Saddle => "saddle",
        Portrayal::SaddleFocus => "saddle-focus",
        Portrayal::Centre => "centre",
        Portrayal::NonHyperbolic => "non-hyperbolic",
    };
    json!({
        "type": portrayal,
        "jacobian": rows(&known.jacobian),
        "characteristic_polynomial": characteristic_polynomial(&known.eigenvalues),
        "factors": known.blocks.iter().map(factor).collect::<Value>(),
    })
}

fn merged(mut object: Value, more: Option<Value>) -> Value {
    if let (Some(fields), Some(Value::Object(more))) = (object.as_object_mut(), more) {
        fields.extend(more);
    }
    object
}

impl Writer<'_> {
    pub fn stability_json(&self) -> Result<Value, Message> {
        let shares = self.case.in_shares();
        let bounds = self.case.model.claims.region.iter().zip(self.case.invariance());
        let claims = json!({
            "non_negative": self.case.positivity().iter().map(|(state, evidence)| (self.case.name(*state).to_owned(), self.evidence(evidence))).collect::<Map<_, _>>(),
            "region": bounds.map(|(bound, evidence)| merged(json!({ "bound": bound.written.to_string() }), Some(self.evidence(&evidence)))).collect::<Value>(),
            "conditions": self.case.model.claims.conditions.iter().map(|condition| self.condition_json(condition, None)).collect::<Value>(),
            "lyapunov": self.choices().into_iter().filter_map(|choice| self.lyapunov_json(choice).transpose()).collect::<Result<Value, _>>()?,
        });
        Ok(merged(self.or_in(shares.as_ref()).results_json(), Some(claims)))
    }

    fn results_json(&self) -> Value {
        let (case, found) = (self.case, self.case.equilibria());
        let total = |total: &crate::analysis::analyst::Total| {
            let members: Vec<usize> = (0..total.weights.len()).filter(|&state| total.weights[state] != 0.0).collect();
            json!({ "weights": self.by_name(&members, &total.weights), "value": total.value })
        };
        let final_size = if let LongRun::BurnsOut(size) = case.long_run() { Some(size) } else { None };
        let all: Vec<usize> = (0..case.model.states.len()).collect();
        let cases = |cases: &[(usize, f64)]| {
            cases.iter().map(|&(state, cases)| (case.name(state).to_owned(), cases.into())).collect::<Map<_, _>>()
        };
        let whole = json!({
            "summary": self.headline(),
            "r0": case.r0(),
            "infected": self.names(case.infected()),
            "other_infected": case.analyst.simulator.epidemiology.alternative.as_ref().map(|other| self.names(other)),
            "in_shares": case.is_in_shares(),
            "time_dependent": case.pace != Pace::Steady,
            "equilibria": found.points.iter().map(|point| self.equilibrium_json(point)).collect::<Value>(),
            "equilibria_complete": found.is_exhaustive,
            "conserved_totals": case.totals.iter().map(total).collect::<Value>(),
            "settles_on": if let LongRun::Settles(index) = case.long_run() { Some(index) } else { None },
            "final_size": final_size.map(|size| json!({ "cases": cases(&size.cases), "state": self.by_name(&all, &size.state) })),
        });
        merged(
            whole,
            Some(match case.generation() {
                Ok(generation) => self.generation_json(generation),
                Err(_) if case.r0().is_some() => json!({
                    "r0_averaged": case.averaged_r0(),
                    "forcing_period": case.season().as_ref().ok().map(|season| season.period),
                    "disease_free": case.seasonal_threshold().as_ref().ok().map(|known| self.by_name(&case.kept, &known.disease_free.states[0])),
                }),
                Err(_) => json!({ "r0_absent_because": match case.obstacle() {
                Obstacle::NoInfection if case.infection_is_open() => "infected-not-known",
                Obstacle::NoInfection => "no-infection",
                Obstacle::NoNewInfections => "no-new-infections",
                Obstacle::Recurring => "time-dependent",
                Obstacle::NoDiseaseFreeCycle => "no-disease-free-orbit",
                    Obstacle::NotSmooth => "not-differentiable",
                Obstacle::NoWayOut(_) => "not-finite",
                Obstacle::WrongSigns => "wrong-signs",
            } }),
            }),
        )
    }

    fn assumed(&self, parameters: &[usize]) -> Map<String, Value> {
        parameters
            .iter()
            .map(|&index| (self.case.model.inputs[index].key.clone(), self.case.values.constants[index].into()))
            .collect()
    }

    fn names(&self, states: &[usize]) -> Value {
        states.iter().map(|&state| self.case.name(state)).collect()
    }

    pub(in crate::report) fn by_name(&self, states: &[usize], values: &[f64]) -> Value {
        states
            .iter()
            .map(|&state| (self.case.name(state).to_owned(), values[state].into()))
            .collect::<Map<_, _>>()
            .into()
    }

    fn generation_json(&self, generation: &Generation) -> Value {
        let (case, matrices) = (self.case, &generation.matrices);
        let formula =
            case.threshold_formulas().and_then(|formulas| Some(formulas.r0.as_ref()?.whole.as_ref()?.to_string()));
        let critical = case.critical_values().map(|all| {
            all.into_iter()
                .map(|found| (case.model.inputs[found.parameter].key.clone(), found.values.into()))
                .collect::<Map<_, _>>()
        });
        let states: Vec<usize> = matrices.places.iter().map(|&place| case.infected()[place]).collect();
        let reason = if case.pace == Pace::Steady { "no-disease-free-equilibrium" } else { "time-dependent" };
        let qualified =
            case.r0().is_none().then(|| json!({ "r0_at_start": matrices.radius, "r0_absent_because": reason }));
        let plain = json!({
                   "r0_formula": formula,
        "r0_formula_assumes": case.threshold_formulas().map(|formulas| self.assumed(&formulas.assumed)),
                   "disease_free": self.by_name(&case.kept, &generation.state),
                   "next_generation": { "states": self.names(&states), "F": rows(&matrices.f), "V": rows(&matrices.v), "K": rows(&matrices.k) },
                   "critical_values": critical,
                   "herd_immunity": case.herd_immunity().map(|herd| json!({ "all_groups": herd.share, "one_side": herd.share_of_one_side, "groups": self.names(&case.susceptible()) })),
               });
        merged(plain, qualified)
    }

    fn equilibrium_json(&self, point: &Equilibrium) -> Value {
        let formulas = self.case.closed_form(&point.state).map(|form| {
            form.coordinates
                .iter()
                .map(|(state, formula)| (self.case.name(*state).to_owned(), formula.to_string().into()))
                .collect::<Map<_, _>>()
        });
        let own = json!({
                   "state": self.by_name(&self.case.kept, &point.state),
                   "eigenvalues": pairs(point.linearisation.as_ref().map_or(&[], |known| &known.eigenvalues)),
                   "stability": point.stability().name(),
                   "kind": match point.kind {
                       Kind::DiseaseFree => Some("disease-free"),
                       Kind::Endemic => Some("endemic"),
                       Kind::Plain => None,
                   },
                   "free": self.names(&point.free),
                   "formulas": formulas,
        "formulas_assume": self.case.closed_form(&point.state).map(|form| self.assumed(&form.assumed)),
               });
        merged(own, point.linearisation.as_ref().map(linearisation))
    }

    fn evidence(&self, evidence: &Evidence) -> Value {
        match evidence {
            Evidence::Proved => json!({ "verdict": "proved" }),
            Evidence::Sampled(points) => json!({ "verdict": "none-found", "points": points }),
            Evidence::Refuted(example) => {
                json!({ "verdict": "refuted", "state": self.by_name(&self.case.kept, &example.state), "term": example.term.as_ref().map(Formula::to_string) })
            }
        }
    }

    fn condition_json(&self, condition: &Condition, equilibrium: Option<&[f64]>) -> Value {
        let verdict = self.case.verdict(condition, equilibrium);
        let sides: Vec<[f64; 2]> = verdict.parts.iter().map(|(sides, _)| *sides).collect();
        json!({ "condition": condition.written.to_string(), "holds": verdict.holds, "sides": sides })
    }

    fn lyapunov_json(&self, choice: Choice) -> Result<Option<Value>, Message> {
        let typed = self.with_typed(choice).transpose()?;
        let written = self.candidate(choice, typed.as_ref());
        let candidate = written.map(|(_, candidate)| candidate);
        let Some(index) = self.around(candidate) else { return Ok(None) };
        let point = &self.case.equilibria().points[index];
        let (trial, weights) = match (written, choice) {
            (Some((model, candidate)), _) => (Trial::of(self.case, model, candidate, &point.state), None),
            (None, Choice::Family(family)) => match self.weights(family, point)? {
                Some(weights) => (family.trial(self.case, &weights, &point.state), Some(weights)),
                None => return Ok(Some(json!({ "equilibrium": index, "verdict": "no-weights-found" }))),
            },
            _ => return Ok(None),
        };
        let findings = trial.search();
        let example = |found: &Option<Violation>| {
            found
                .as_ref()
                .map(|(state, value)| json!({ "state": self.by_name(&self.case.kept, state), "value": value }))
        };
        let is_refuted = findings.below_floor.is_some() || findings.growing.is_some();
        Ok(Some(json!({
            "function": trial.formula().map(|formula| formula.to_string()),
            "weights": weights,
            "equilibrium": index,
            "verdict": if findings.is_clear() { "none-found" } else if is_refuted { "refuted" } else { "not-testable" },
            "points": findings.points,
        "zero_on_a_plane": trial.vanishes_on_a_plane(),
        "other_equilibria_in_region": trial.other_rests(),
            "negative": example(&findings.below_floor),
            "growing": example(&findings.growing),
            "hypothesis": candidate.and_then(|candidate| candidate.hypothesis.as_ref()).map(|condition| self.condition_json(condition, Some(&point.state))),
        })))
    }
}
