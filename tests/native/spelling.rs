//! Seeded compartment models whose R0 is known in closed form, each written in many ways. No way may change a result.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

use crate::{
    properties::seeded,
    support::{analyst, case},
};

type Random = Xoshiro256PlusPlus;

/// A sum of signed products.
type Sum = Vec<(bool, Vec<String>)>;

#[derive(Clone)]
struct Flow {
    from: Option<String>,
    to: Option<String>,
    /// They are multiplied together, and with the state that the flow leaves.
    factors: Vec<Sum>,
    denominator: Option<String>,
}

struct Generated {
    states: Vec<String>,
    parameters: BTreeMap<String, f64>,
    flows: Vec<Flow>,
    infected: BTreeSet<String>,
    r0: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Flows,
    Terms,
    Expanded,
    /// Each equation has its own state taken out of its losses.
    Factored,
    /// The same with the minus inside the bracket.
    NegativeBracket,
    /// A share is taken from the whole: `x - p*x` for `(1 - p)*x`.
    Differences,
    CommonDenominator,
    /// Each rate is a derived quantity.
    Named,
    /// Every term is there twice, and once with the other sign.
    Padded,
}

const FORMS: [Form; 9] = [
    Form::Flows,
    Form::Terms,
    Form::Expanded,
    Form::Factored,
    Form::NegativeBracket,
    Form::Differences,
    Form::CommonDenominator,
    Form::Named,
    Form::Padded,
];

/// From `1 - p` or `I + e*A`.
fn sum(text: &str) -> Sum {
    let term =
        |term: &str| (!term.starts_with('-'), term.trim_start_matches('-').split('*').map(String::from).collect());
    text.replace(" - ", " + -").split(" + ").map(term).collect()
}

fn text(sum: &Sum) -> String {
    let term = |(is_plus, factors): &(bool, Vec<String>)| {
        format!("{} {}", if *is_plus { '+' } else { '-' }, factors.join("*"))
    };
    sum.iter().map(term).collect::<Vec<_>>().join(" ").trim_start_matches("+ ").to_owned()
}

impl Generated {
    fn parameter(&mut self, name: &str, random: &mut Random) -> f64 {
        let value = f64::from(random.random_range(5..95)) / if name == "mu" { 1000.0 } else { 100.0 };
        *self.parameters.entry(name.to_owned()).or_insert(value)
    }

    fn flow(&mut self, from: &str, to: &str, factors: &[&str], denominator: Option<&str>) {
        let [from, to] = [from, to].map(|end| (!end.is_empty()).then(|| end.to_owned()));
        for state in from.iter().chain(&to) {
            self.states.extend((!self.states.contains(state)).then(|| state.clone()));
        }
        let factors = factors.iter().map(|factor| sum(factor)).collect();
        self.flows.push(Flow { from, to, factors, denominator: denominator.map(String::from) });
    }

    /// Hosts with some of: a leaky vaccine, latency, cases without symptoms, limited treatment, waning and a water route.
    /// R0 adds up what a case passes on in each stage, times the chance of reaching it and the time spent there.
    fn new(seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let mut model = Self {
            states: Vec::new(),
            parameters: BTreeMap::new(),
            flows: Vec::new(),
            infected: ["I".into()].into(),
            r0: 0.0,
        };
        let [vaccine, latency, silent, treatment, waning, water, control] = [(); 7].map(|()| random.random_bool(0.45));
        let incidence = random.random_range(0..3);
        let mut value = |model: &mut Self, name: &str| model.parameter(name, &mut random);
        let [mu, births, b, g] = ["mu", "L", "b", "g"].map(|name| value(&mut model, name));
        model.flow("", "S", &["L"], None);
        model.flow("I", "R", &["g"], None);
        let (mut susceptible, mut groups) = (births / mu, vec![("S", "1")]);
        if vaccine {
            let [nu, leak] = ["nu", "ef"].map(|name| value(&mut model, name));
            model.flow("S", "V", &["nu"], None);
            groups.push(("V", "1 - ef"));
            susceptible *= (mu + (1.0 - leak) * nu) / (mu + nu);
        }
        let (mut force, mut stages) = ("I".to_owned(), vec![("I", "1")]);
        let treated = if treatment { value(&mut model, "c") } else { 0.0 };
        let (mut in_i, mut passed) = (1.0 / (g + mu + treated), 0.0);
        if silent {
            let [p, ea, ga] = ["p", "ea", "ga"].map(|name| value(&mut model, name));
            model.flow("A", "R", &["ga"], None);
            (force, stages) = (force + " + ea*A", vec![("I", "p"), ("A", "1 - p")]);
            (in_i, passed) = (p * in_i, (1.0 - p) * ea / (ga + mu));
            model.infected.insert("A".into());
        }
        if treatment {
            let [et, gt, _] = ["et", "gt", "h"].map(|name| value(&mut model, name));
            model.flow("I", "T", &["c"], Some("1 + h*I"));
            model.flow("T", "R", &["gt"], None);
            force += " + et*T";
            passed += in_i * treated * et / (gt + mu);
            model.infected.insert("T".into());
        }
        let mut reach = 1.0;
        if latency {
            let k = value(&mut model, "k");
            stages.iter().for_each(|(stage, share)| model.flow("E", stage, &[share, "k"], None));
            (stages, reach) = (vec![("E", "1")], k / (k + mu));
            model.infected.insert("E".into());
        }
        if waning {
            value(&mut model, "w");
            model.flow("R", "S", &["w"], None);
        }
        let hosts = model.states.clone();
        hosts.iter().for_each(|host| model.flow(host, "", &["mu"], None));
        let (denominator, per_head) = match incidence {
            0 => (None, 1.0),
            1 => (Some(hosts.join(" + ")), mu / births),
            _ => (Some(format!("1 + {}*I", value(&mut model, "b") + 1.0)), 1.0),
        };
        let spared = if control { 1.0 - value(&mut model, "u") } else { 1.0 };
        let mut by_water = 0.0;
        if water {
            let [bw, xi, dw] = ["bw", "xi", "dw"].map(|name| value(&mut model, name));
            model.flow("", "W", &["xi", "I"], None);
            model.flow("W", "", &["dw"], None);
            by_water = bw / 3.0 * xi / dw * in_i;
            model.infected.insert("W".into());
        }
        for ((group, openness), (stage, share)) in
            groups.iter().flat_map(|group| stages.iter().map(move |stage| (group, stage)))
        {
            model.flow(
                group,
                stage,
                &[share, openness, if control { "1 - u" } else { "1" }, "b", &force],
                denominator.as_deref(),
            );
            water.then(|| model.flow(group, stage, &[share, openness, "bw", "W"], Some("3 + W")));
        }
        model.r0 = susceptible * reach * (spared * b * per_head * (in_i + passed) + by_water);
        model
    }

    fn equation(&self, state: &str, form: Form) -> String {
        let over = |flow: &Flow| flow.denominator.as_ref().map(|below| format!("/({below})")).unwrap_or_default();
        let own = self.flows.iter().enumerate().filter_map(|(place, flow)| {
            let is_gain = flow.to.as_deref() == Some(state);
            (is_gain || flow.from.as_deref() == Some(state)).then_some((place, flow, is_gain))
        });
        let below: BTreeSet<&String> = own.clone().filter_map(|(_, flow, _)| flow.denominator.as_ref()).collect();
        let (mut terms, mut losses): (Sum, Sum) = Default::default();
        for (place, flow, is_gain) in own {
            let whole = flow.product(true) + &over(flow);
            match form {
                Form::Expanded => terms.extend(
                    flow.expanded(usize::MAX)
                        .into_iter()
                        .map(|(sign, factors)| (sign == is_gain, vec![factors.join("*") + &over(flow)])),
                ),
                Form::Differences => terms.extend(
                    flow.expanded(1)
                        .into_iter()
                        .map(|(sign, factors)| (sign == is_gain, vec![factors.join("*") + &over(flow)])),
                ),
                Form::Factored | Form::NegativeBracket if !is_gain => {
                    losses.push((form == Form::Factored, vec![flow.product(false) + &over(flow)]));
                }
                Form::CommonDenominator => {
                    let others = below.iter().filter(|other| Some(**other) != flow.denominator.as_ref());
                    terms.push((
                        is_gain,
                        [flow.product(true)].into_iter().chain(others.map(|other| format!("({other})"))).collect(),
                    ));
                }
                Form::Named => terms.push((is_gain, vec![format!("rate_{place}")])),
                Form::Padded => terms.extend([is_gain, !is_gain, is_gain].map(|sign| (sign, vec![whole.clone()]))),
                _ => terms.push((is_gain, vec![whole])),
            }
        }
        terms.extend(
            (!losses.is_empty())
                .then(|| (form != Form::Factored, vec![state.to_owned(), format!("({})", text(&losses))])),
        );
        let below: Vec<String> = below.iter().map(|one| format!("({one})")).collect();
        match form == Form::CommonDenominator && !below.is_empty() {
            true => format!("{state}' = ({})/({})", text(&terms), below.join("*")),
            false => format!("{state}' = {}", text(&terms)),
        }
    }

    /// The text, and what each state is called in it.
    fn written(&self, form: Form, random: &mut Random) -> (String, BTreeMap<String, String>) {
        let rate = |flow: &Flow| format!("{}/({})", flow.product(true), flow.denominator.as_deref().unwrap_or("1"));
        let end = |end: &Option<String>| end.clone().unwrap_or_default();
        let mut lines: Vec<String> = match form {
            Form::Flows => self
                .flows
                .iter()
                .map(|flow| format!("{} -> {} : {}", end(&flow.from), end(&flow.to), rate(flow)))
                .collect(),
            _ => self.states.iter().map(|state| self.equation(state, form)).collect(),
        };
        let named = self.flows.iter().enumerate().filter(|_| form == Form::Named);
        lines.extend(named.map(|(place, flow)| format!("rate_{place} = {}", rate(flow))));
        lines.extend(["S(0) = 20", "I(0) = 1"].map(String::from));
        // Misleading names too: any state may be called I or S.
        let mut names = self.states.clone();
        match random.random_range(0..3) {
            0 => names = (0..names.len()).map(|place| format!("x_{place}")).collect(),
            1 => names.shuffle(random),
            _ => {}
        }
        let names: BTreeMap<String, String> = self.states.iter().cloned().zip(names).collect();
        let mut words = names.clone();
        match random.random_bool(0.5) {
            true => words.extend(self.parameters.iter().map(|(name, value)| (name.clone(), value.to_string()))),
            false => lines.extend(self.parameters.iter().map(|(name, value)| format!("{name} = {value}"))),
        }
        lines.shuffle(random);
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let source = lines.join("\n");
        let pieces = source.split_inclusive(|letter| !is_word(letter)).flat_map(|piece| {
            let (word, rest) = piece.split_at(piece.trim_end_matches(|letter| !is_word(letter)).len());
            [words.get(word).map_or(word, String::as_str), rest]
        });
        (pieces.collect(), names)
    }
}

impl Flow {
    fn product(&self, with_source: bool) -> String {
        let factors = self.factors.iter().map(|factor| format!("({})", text(factor)));
        factors.chain(self.from.clone().filter(|_| with_source)).collect::<Vec<_>>().join("*")
    }

    /// With its first so many brackets multiplied out.
    fn expanded(&self, mut brackets: usize) -> Sum {
        let mut terms: Sum = vec![(true, self.from.iter().cloned().collect())];
        for factor in &self.factors {
            let opens = factor.len() > 1 && brackets > 0;
            let parts = if opens { factor.clone() } else { vec![(true, vec![format!("({})", text(factor))])] };
            brackets -= usize::from(opens);
            let times = |(sign, own): &(bool, Vec<String>)| {
                parts.iter().map(|(other, more)| (sign == other, [&more[..], own].concat())).collect::<Sum>()
            };
            terms = terms.iter().flat_map(times).collect();
        }
        terms
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_spelling_changes_the_infected_r0_or_the_new_cases(seed: u64) {
        let (model, mut random) = (Generated::new(seed), Random::seed_from_u64(!seed));
        let level = |name: &str| 0.3 + 0.11 * model.states.iter().position(|state| state == name).unwrap() as f64;
        let mut incidences = Vec::new();
        for form in FORMS {
            let (source, names) = model.written(form, &mut random);
            let mut analyst = analyst(&source);
            let found = case(&analyst, &[]);
            let original = |state: usize| names.iter().find(|(_, name)| *name == found.name(state)).unwrap().0.clone();
            prop_assert_eq!(&found.infected().iter().map(|&state| original(state)).collect::<BTreeSet<_>>(), &model.infected, "{}", source);
            let r0 = found.r0().unwrap_or(f64::NAN);
            prop_assert!((r0 / model.r0 - 1.0).abs() < 1e-9, "{form:?}: {r0}, not {}\n{source}", model.r0);
            let herd = found.herd_immunity().map(|herd| herd.share);
            prop_assert!(herd.map_or(r0 <= 1.0, |herd| (herd - 1.0 + 1.0 / r0).abs() < 1e-9), "{form:?}: {herd:?}\n{source}");

            let (state, values): (Vec<f64>, _) = ((0..names.len()).map(|state| level(&original(state))).collect(), found.values.clone());
            let simulator = &mut analyst.simulator;
            let rates = simulator.infection.incidences(&mut simulator.arena);
            let value = |expr| simulator.arena.evaluate(expr, &values.at(0.0, &state));
            incidences.push(rates.iter().map(|&(_, rate)| value(rate)).sum::<f64>());
            prop_assert!((incidences[incidences.len() - 1] / incidences[0] - 1.0).abs() < 1e-9, "{form:?}: {incidences:?}\n{source}");
            for (index, equation) in simulator.model.states.iter().enumerate() {
                let share = |end: Option<usize>| f64::from(end == Some(index));
                let net: f64 = simulator.flows.iter().map(|flow| (share(flow.to) - share(flow.from)) * value(flow.rate)).sum();
                prop_assert!((net - value(equation.expr)).abs() < 1e-9, "{form:?}: the flows of {}\n{source}", equation.name);
            }
        }
    }
}
