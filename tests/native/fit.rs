//! Figures for the boarding school are from `tests/reference/fits.py`.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::Value;
use statrs::distribution::{ContinuousCDF, Normal};
use umbral::{
    report::Writer,
    scenario::{Options, Scenario},
    text::{Language, Message},
};

use crate::{
    command::{umbral, umbral_reading},
    support::{analyst, assert_near, case, number},
};

/// Both states have closed forms, in `chain`.
const CHAIN: &str = "a = 1\nb = 1\nX -> Y : a*X\nY -> : b*Y\nX(0) = 100\ntime: 0 .. 20";

fn chain(time: f64) -> [f64; 2] {
    let (a, b) = (0.3, 0.1);
    [100.0 * (-a * time).exp(), 100.0 * a / (a - b) * ((-b * time).exp() - (-a * time).exp())]
}

fn attempt(model: &str, settings: &[(&str, f64)], choices: &[(&str, &str)]) -> Result<Value, Message> {
    let (analyst, mut options) = (analyst(model), Options::default());
    choices.iter().for_each(|(key, value)| options.set(key, value).unwrap());
    let case = case(&analyst, settings);
    let writer = Writer { case: &case, options: &options, language: Language::English, is_live: false };
    writer.fitting(|fitting| fitting.json(&fitting.search()))
}

fn fit(model: &str, choices: &[(&str, &str)]) -> Value {
    attempt(model, &[], choices).unwrap_or_else(|error| panic!("{error}"))
}

fn series(clock: &str, values: impl IntoIterator<Item = f64>) -> String {
    format!("{clock};cases;{}", values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(","))
}

fn steps(count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(f64::from)
}

#[track_caller]
fn assert_estimates(found: &Value, tolerance: f64, wanted: &[(&str, f64)]) {
    wanted.iter().for_each(|&(name, value)| assert_near(number(&found["parameters"][name]["value"]), value, tolerance));
}

fn warns(found: &Value, words: &str) -> bool {
    found["warnings"].to_string().contains(words)
}

#[test]
fn the_school_fit_is_scipys() {
    let found = fit("boarding-school", &[("profile", "1")]);
    assert_near(number(&found["sse"]), 3_874.357_317, 1e-7);
    assert_estimates(&found, 1e-6, &[("beta", 1.699_799_4), ("gamma", 0.446_865_9)]);
    let beta = &found["parameters"]["beta"];
    assert_near(number(&beta["low"]), 1.634_914_066, 1e-6);
    assert_near(number(&beta["high"]), 1.764_684_723, 1e-6);
    assert_near(number(&beta["profile"]["interval"][0]), 1.637_171_5, 1e-4);
    assert_near(number(&beta["profile"]["interval"][1]), 1.765_132_1, 1e-4);
    assert_near(number(&found["r0"]["value"]), 1.699_799_4 / 0.446_865_9 * 760.0 / 763.0, 1e-6);
}

#[test]
fn each_loss_has_scipys_optimum() {
    let under = |loss: &str| fit("boarding-school", &[("loss", loss)]);
    assert_estimates(&under("log"), 1e-5, &[("beta", 1.804_070_1), ("gamma", 0.591_695_6)]);
    let (poisson, negative) = (under("poisson"), under("negative-binomial"));
    assert_estimates(&poisson, 1e-5, &[("beta", 1.720_446_3), ("gamma", 0.476_236_6)]);
    assert_near(number(&poisson["aic"]), 147.652_579 + 4.0, 1e-6);
    assert!(warns(&poisson, "Use the negative binomial"));
    assert_estimates(&negative, 1e-4, &[("beta", 1.754_062_2), ("gamma", 0.534_646_4)]);
    assert_near(number(&negative["series"][0]["size"]), 13.103_04, 1e-3);
    assert_near(number(&negative["aic"]), 120.873_252 + 6.0, 1e-6);
}

#[test]
fn early_growth_determines_only_the_difference_of_the_rates() {
    let model = "N = 1.4e9\nbeta = 0.5\ngamma = 0.1\nS -> I : beta*S*I/N\nI -> R : gamma*I\nS(0) = N - I(0)\nI(0) = 45";
    let data = ";I;45,62,121,198,291,440,571,830,1287,1975,2744,4515";
    let found = fit(model, &[("data-1", data), ("observe-1", "I"), ("free", "beta,gamma")]);
    assert_near(number(&found["combinations"]["beta - gamma"]["value"]), 0.417, 2e-3);
    assert_eq!(found["r0"]["status"], "undetermined");
    assert!(found["r0"]["value"].is_null() && found["parameters"]["beta"]["low"].is_null());
    assert!(warns(&found, "only rises"));
}

#[test]
fn intervals_cover_the_truth_nineteen_times_in_twenty() {
    const TRIALS: usize = 300;
    let (mut random, mut covered) = (Xoshiro256PlusPlus::seed_from_u64(1), [0; 2]);
    for _ in 0..TRIALS {
        // The second series is the noisier by far, which one pooled variance would miss.
        let [first, second] = [(0, 1.0), (1, 5.0)].map(|(state, deviation)| {
            let noise = Normal::new(0.0, deviation).unwrap();
            series("", steps(20).map(|time| chain(time)[state] + noise.inverse_cdf(random.random())))
        });
        let ties = [("data-1", &first[..]), ("data-2", &second), ("observe-1", "X"), ("observe-2", "Y")];
        let found = fit(CHAIN, &[&ties[..], &[("free", "a,b")]].concat());
        assert_estimates(&found, 0.25, &[("a", 0.3), ("b", 0.1)]);
        for (count, (name, truth)) in covered.iter_mut().zip([("a", 0.3), ("b", 0.1)]) {
            let estimate = &found["parameters"][name];
            *count += usize::from((number(&estimate["low"])..=number(&estimate["high"])).contains(&truth));
        }
    }
    // Three standard deviations of a binomial count.
    assert!(covered.iter().all(|count| (274..=296).contains(count)), "{covered:?} of {TRIALS}");
}

#[test]
fn new_and_cumulative_cases_are_integrals_in_the_models_unit() {
    let model = CHAIN.replace("20", "20 weeks");
    let entered = |day: f64| 100.0 - chain(day / 7.0)[0];
    let daily = series("2020-03-01", steps(40).map(|day| entered(day + 1.0) - entered(day)));
    let totals = series("2020-03-01", steps(40).map(|day| 500.0 + entered(day)));
    for (data, tie, conversion) in
        [(&daily, "new:Y", ""), (&daily, "new:a*X", ""), (&totals, "cumulative:Y", ""), (&totals, "new:Y", "new")]
    {
        let found = fit(&model, &[("data-1", data), ("observe-1", tie), ("convert-1", conversion), ("free", "a")]);
        assert_estimates(&found, 1e-6, &[("a", 0.3)]);
    }
}

#[test]
fn a_blank_report_does_not_lengthen_the_one_before_and_a_share_may_be_reported() {
    let cases = |day: f64| 0.25 * (chain(day)[0] - chain(day + 1.0)[0]);
    let row = |day: f64| format!("{day},{}\n", if day % 2.0 == 0.0 { cases(day).to_string() } else { String::new() });
    let file = "t,cases\n".to_owned() + &steps(12).map(row).collect::<String>();
    let link = umbral_reading(&["link", "-"], format!("{CHAIN}\nrho = 0.5").as_bytes()).output;
    let arguments = ["fit", link.trim(), "-", "--observe", "new:rho*Y=cases", "--free", "a,rho", "--json"];
    let found = serde_json::from_str(&umbral_reading(&arguments, file.as_bytes()).output).unwrap();
    assert_estimates(&found, 1e-6, &[("a", 0.3), ("rho", 0.25)]);
}

#[test]
fn the_logistic_peaks_where_its_closed_form_says() {
    let (rate, most, first) = (0.0567, 334_410.0, 625.0_f64);
    let data = series("2020-02-27", steps(125).map(|day| most / (1.0 + (most / first - 1.0) * (-rate * day).exp())));
    let found = attempt("logistic", &[("r", 0.2), ("K", 1e4), ("N_0", 5.0)], &[("data-1", &data)]).unwrap();
    assert_estimates(&found, 1e-6, &[("r", rate), ("K", most), ("N_0", first)]);
    assert_near(number(&found["doubling_time"]), 2.0_f64.ln() / rate, 1e-6);
    let peak = &found["series"][0]["peak"];
    assert_near(number(&peak["t"]["value"]), (most / first - 1.0).ln() / rate, 1e-5);
    assert_near(number(&peak["height"]["value"]), rate * most / 4.0, 1e-5);
    assert!(peak["label"].as_str().unwrap().starts_with("2020-06-16"));
}

#[test]
fn undetected_cases_per_detected_one_follow_the_sources_formula() {
    let found = fit("siqr-covid", &[("data-1", ";Q;0,1,1,2,2"), ("observe-1", "Q"), ("free", "none")]);
    assert_near(number(&found["early_ratio"]["value"]), (0.181 - 0.079 - 0.03 + 0.06) / 0.03, 1e-5);
}

#[test]
fn each_period_has_its_own_rate_and_r0_and_a_window_moves_the_start() {
    let model = "beta = 0.2\ngamma = 0.1\nS -> I : beta*S*I/1e12\nI -> R : gamma*I\nS(0) = 1e12\nI(0) = 10";
    let level = |day: f64| 10.0 * (0.2 * day.min(15.0) - 0.05 * (day - 15.0).max(0.0)).exp();
    let data = series("2021-01-01", steps(30).map(level));
    let found = fit(model, &[("data-1", &data), ("observe-1", "I"), ("free", "beta"), ("breaks", "2021-01-16")]);
    assert_estimates(&found, 1e-6, &[("beta@1", 0.3), ("beta@2", 0.05)]);
    assert_near(number(&found["periods"][0]["r0"]["value"]), 3.0, 1e-6);
    assert_near(number(&found["periods"][1]["r0"]["value"]), 0.5, 1e-6);

    let window = [("fit-from", "2021-01-06"), ("fit-until", "2021-01-15")];
    let found =
        fit(model, &[&[("data-1", &data[..]), ("observe-1", "I"), ("free", "beta,I(0)")], &window[..]].concat());
    assert_estimates(&found, 1e-6, &[("beta", 0.3), ("I(0)", level(5.0))]);
    assert_eq!(found["series"][0]["points"].as_array().unwrap().len(), 10);
}

#[test]
fn slopes_pass_through_events_and_maps() {
    let pulsed = "k = 1\np = 0.1\nw = 3.2\nX' = -k*X\nX(0) = 50\nat w: X = X + p";
    let level = |time: f64| 50.0 * (-0.2 * time).exp() + if time > 3.5 { 20.0 * (0.7 - 0.2 * time).exp() } else { 0.0 };
    let data = series("", steps(12).map(level));
    let found = attempt(pulsed, &[("w", 3.5)], &[("data-1", &data), ("observe-1", "X"), ("free", "k,p")]).unwrap();
    assert_estimates(&found, 1e-6, &[("k", 0.2), ("p", 20.0)]);

    let data = series("", steps(12).map(|step| 3.0 * 1.25_f64.powf(step)));
    let found = fit("r = 2\nX(t+1) = r*X\nX(0) = 1", &[("data-1", &data), ("observe-1", "X"), ("free", "r,X(0)")]);
    assert_estimates(&found, 1e-7, &[("r", 1.25), ("X(0)", 3.0)]);
    assert_near(number(&found["growth_rate"]["value"]), 1.25_f64.ln(), 1e-6);
}

#[test]
fn a_start_that_blows_up_does_not_end_the_fit() {
    let data = series("", steps(9).map(|time| 1.0 / (1.0 - 0.1 * time)));
    let found = fit("k = 2\nX' = k*X^2\nX(0) = 1", &[("data-1", &data), ("observe-1", "X"), ("free", "k")]);
    assert_estimates(&found, 1e-6, &[("k", 0.1)]);
}

#[test]
fn an_estimate_on_a_bound_is_said_to_be() {
    let found = fit("boarding-school", &[("free", "beta=0..1.5,gamma")]);
    assert_eq!(found["parameters"]["beta"]["value"], 1.5);
    assert!(found["parameters"]["beta"]["on_bound"] == true && warns(&found, "β is on a bound"));
}

#[test]
fn a_fit_that_cannot_be_posed_names_the_cause() {
    for (choice, key) in [
        (("data-1", ";I;1,2"), "fit-too-few"),
        (("data-1", ";I;1,x"), "data-damaged"),
        (("observe-1", "J"), "observe-wrong"),
        (("free", "beta=2..1"), "sweep-empty"),
        (("fit-from", "1979-01-01"), "fit-window-empty"),
        (("breaks", "1978-03-01"), "fit-break-misplaced"),
    ] {
        assert_eq!(attempt("boarding-school", &[], &[choice]).unwrap_err().key, key);
    }
}

#[test]
fn data_and_settings_travel_in_links_and_scenario_files() {
    let data = series("", steps(10).map(|time| 5.0 * (0.25 * time).exp()));
    let link = umbral(&["link", &format!("#model=logistic&K=1e15&data-1={data}&observe-1=N&free=r,N_0")]).output;
    let file = umbral::scenario::Link::read(link.trim()).unwrap().scenario.file();
    for reply in [umbral(&["fit", link.trim(), "--json"]), umbral_reading(&["fit", "-", "--json"], file.as_bytes())] {
        assert_estimates(&serde_json::from_str(&reply.output).unwrap(), 1e-6, &[("r", 0.25), ("N_0", 5.0)]);
    }
    assert_eq!(Scenario::from_file(&file[..file.len() / 2]).unwrap_err().key, "link-damaged");
    assert_eq!(Scenario::from_file(&file.replacen('1', "2", 1)).unwrap_err().key, "link-from-later-release");
}
