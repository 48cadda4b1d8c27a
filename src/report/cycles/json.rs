//! Orbits and diagrams for programs. `docs/command.md` lists the fields.

use serde_json::{Value, json};

use super::Found;
use crate::{
    analysis::{
        atlas::Attractor,
        branches::{Bifurcation, Branch, Change, Column, Diagram, Sample, Solution},
        equilibria::Kind,
        orbits::{Orbit, Swing},
        stability::Stability,
        variation::Sweep,
    },
    report::Writer,
};

fn solution(of: Solution) -> &'static str {
    match of {
        Solution::Equilibrium => "equilibrium",
        Solution::LimitCycle(_) => "limit-cycle",
        Solution::Orbit(_) => "orbit",
    }
}

impl Writer<'_> {
    fn state_json(&self, state: &[f64]) -> Value {
        self.by_name(&self.case.kept, state)
    }

    fn one_orbit_json(&self, orbit: &Orbit) -> Value {
        let each =
            |part: fn(&Swing) -> f64| self.state_json(&orbit.profile.swings.iter().map(part).collect::<Vec<_>>());
        json!({
            "period": orbit.period,
            "state": self.state_json(&orbit.states[0]),
            "multipliers": orbit.all_multipliers().iter().map(|known| [known.value.re, known.value.im]).collect::<Vec<_>>(),
            "stable": orbit.stability == Stability::Stable,
            "stability": orbit.stability.name(),
            "disease_free": orbit.kind == Kind::DiseaseFree,
            "returns": orbit.states.iter().map(|state| self.state_json(state)).collect::<Value>(),
            "mean": each(|swing| swing.mean),
            "min": each(|swing| swing.low),
            "max": each(|swing| swing.high),
            "peak_time": each(|swing| if swing.is_flat() { f64::NAN } else { swing.peak_time }),
        })
    }

    pub fn orbit_json(&self, found: &Found, chosen: usize) -> Value {
        let mut whole = self.one_orbit_json(&found.orbits[chosen]);
        let others = found.orbits.iter().enumerate().filter(|(index, _)| *index != chosen);
        whole["others"] = others.map(|(_, orbit)| self.one_orbit_json(orbit)).collect();
        whole["forcing_period"] = self.case.season().as_ref().ok().map(|season| season.period).into();
        whole["reached_by_run"] = found.is_runs_own(chosen).into();
        whole["summary"] = self.say(self.fate_sentence(&found.settling.fate)).into();
        let settles_on = self.case.attractor(&found.settling.fate).map(|attractor| match attractor {
            Attractor::DiesOut => "disease-free",
            Attractor::Steady => "equilibrium",
            Attractor::Cycle | Attractor::TwoPeriods | Attractor::Longer => "orbit",
            Attractor::Irregular => "no-period-found",
        });
        whole["settles_on"] = settles_on.into();
        whole
    }

    pub fn diagram_json(&self, diagram: &Diagram, columns: &[(f64, Column)], sweep: Sweep) -> Value {
        let point = |found: &Bifurcation| {
            let names = if found.change == Change::Transcritical {
                ["backward", "forward"]
            } else {
                ["subcritical", "supercritical"]
            };
            json!({
                "kind": found.change.name(),
                "value": found.value,
                "direction": found.is_forward.map(|is_forward| names[usize::from(is_forward)]),
                "state": self.state_json(&found.state),
                "r0": diagram.r0_at(found.value),
                "period": found.period,
                "of": solution(found.of),
            })
        };
        let sample = |of: Solution, Sample { value, stability, states, period, .. }: &Sample| {
            let mut sample = json!({ "value": value, "stability": stability.name() });
            match of {
                Solution::Equilibrium => sample["state"] = self.state_json(&states[0]),
                Solution::LimitCycle(_) => {
                    (sample["min"], sample["max"]) = (self.state_json(&states[0]), self.state_json(&states[1]))
                }
                Solution::Orbit(_) => sample["returns"] = states.iter().map(|state| self.state_json(state)).collect(),
            }
            period.inspect(|period| sample["period"] = (*period).into());
            sample
        };
        let branch = |Branch { of, samples }: &Branch| json!({ "of": solution(*of), "samples": samples.iter().map(|one| sample(*of, one)).collect::<Value>() });
        let column = |(value, column): &(f64, Column)| match column {
            Column::Repeats(levels) => json!({ "value": value, "repeats": true, "levels": levels }),
            Column::Irregular(levels) => json!({ "value": value, "repeats": false, "levels": levels }),
            Column::Failed => json!({ "value": value, "repeats": null, "levels": null }),
        };
        let (of_cycles, others): (Vec<&Bifurcation>, Vec<&Bifurcation>) =
            diagram.bifurcations.iter().partition(|found| matches!(found.of, Solution::LimitCycle(_)));
        json!({
            "parameter": self.case.model.inputs[sweep.parameter].key,
            "points": others.into_iter().map(point).collect::<Value>(),
            "cycle_points": of_cycles.into_iter().map(point).collect::<Value>(),
            "branches": diagram.branches.iter().map(branch).collect::<Value>(),
            "columns": columns.iter().map(column).collect::<Value>(),
            "warnings": self.diagram_doubts(diagram, sweep).into_iter().map(|doubt| self.say(doubt)).collect::<Value>(),
        })
    }
}
