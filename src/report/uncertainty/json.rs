//! Sensitivity for programs. `docs/command.md` lists the fields.

use serde_json::{Map, Value, json};

use crate::{
    analysis::uncertainty::{Goal, Indices, Sampler},
    report::Writer,
    text::Message,
};

impl Writer<'_> {
    fn by_key(&self, entries: impl Iterator<Item = (usize, Value)>) -> Value {
        entries.map(|(input, value)| (self.case.model.inputs[input].key.clone(), value)).collect::<Map<_, _>>().into()
    }

    pub fn elasticities_json(&self, goal: &Goal) -> Result<Value, Message> {
        let (present, all) = self.ranked_elasticities(goal)?;
        let remedies = self.remedies(goal, &all);
        let differenced = all.iter().filter(|one| !one.is_exact).map(|one| &self.case.model.inputs[one.input].key[..]);
        Ok(json!({
            "value": present,
            "elasticity": self.by_key(all.iter().map(|one| (one.input, one.value.into()))),
            "differenced": differenced.collect::<Value>(),
            "r0_is_one_at": self.by_key(remedies.iter().map(|one| (one.parameter, one.value.into()))),
            "summary": self.sensitivity_lead(goal, present, &all, &remedies),
        }))
    }

    pub fn indices_json(&self, sampler: &Sampler<'_>, Indices { rows, failed, prcc, sobol }: &Indices) -> Value {
        let inputs = || sampler.uncertain.iter().map(|one| one.input);
        let shares = sobol.iter().map(|[first, total]| {
            json!({ "first": first.value, "total": total.value, "first_interval": first.interval, "total_interval": total.interval })
        });
        json!({
            "ranges": self.by_key(sampler.uncertain.iter().map(|one| (one.input, one.spread.to_string().into()))),
            "samples": rows,
            "failed": failed.count,
            "seed": sampler.seed,
            "prcc": self.by_key(inputs().zip(prcc.iter().map(|one| one.value.into()))),
            "prcc_interval": self.by_key(inputs().zip(prcc.iter().map(|one| json!(one.interval)))),
            "sobol": self.by_key(inputs().zip(shares)),
        })
    }
}
