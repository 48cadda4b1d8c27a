//! Runs that start before their data. `late-start.csv` was made with β = 0.5 and γ = 0.2, from t = 0.

use serde_json::Value;
use umbral::{
    report::{Action, Block, Control, Writer},
    scenario::{Options, options::OF_FITS},
    text::{Date, Language},
};

use crate::{
    command::{umbral, umbral_reading},
    support::{analyst, assert_near, case, number, read},
};

const MODEL: &str = "beta = 0.4\ngamma = 0.15\nS' = -beta*S*I/1000\nI' = beta*S*I/1000 - gamma*I\nS(0) = 999\nI(0) = 1";

fn file() -> String {
    read("tests/reference/faults/late-start.csv")
}

fn packed() -> String {
    format!(";I;{}", file().lines().skip(1).map(|line| line.replace(',', ":")).collect::<Vec<_>>().join(","))
}

fn link() -> String {
    umbral_reading(&["link", "-"], MODEL.as_bytes()).output.trim().to_owned()
}

fn fit(file: &str, options: &[&str]) -> (Value, String) {
    let reply =
        umbral_reading(&[&["fit", &link(), "-", "--observe", "I=I", "--json"], options].concat(), file.as_bytes());
    (serde_json::from_str(&reply.output).expect(&reply.errors), reply.errors)
}

#[track_caller]
fn assert_true_rates(found: &Value) {
    assert_near(number(&found["parameters"]["beta"]["value"]), 0.5, 1e-3);
    assert_near(number(&found["parameters"]["gamma"]["value"]), 0.2, 1e-3);
}

#[test]
fn a_run_can_start_before_its_data() {
    for (options, points) in
        [(&["--from", "0"][..], 31), (&["--start", "0"], 31), (&["--start", "0", "--from", "15"], 26)]
    {
        let (found, errors) = fit(&file(), options);
        assert_true_rates(&found);
        assert_eq!((found["series"][0]["points"].as_array().unwrap().len(), &errors[..]), (points, ""));
    }
    let dated = |line: &str| {
        let (day, value) = line.split_once(',').unwrap();
        format!("{},{value}\n", Date::of_day(19_417.0 + day.parse::<f64>().unwrap()).iso())
    };
    let dates = "date,I\n".to_owned() + &file().lines().skip(1).map(dated).collect::<String>();
    assert_true_rates(&fit(&dates, &["--from", "2023-03-01"]).0);
    assert!(!fit(&dates, &[]).1.contains("the model starts"));
    // What was reported before the run starts cannot be fitted.
    assert_true_rates(&fit(&file().replace("t,I\n", "t,I\n-3,900\n"), &["--start", "0"]).0);
}

#[test]
fn the_command_warns_until_it_is_told_where_the_run_starts() {
    let (found, errors) = fit(&file(), &[]);
    assert!(errors.contains("The data begin at 10, but the model starts at 0") && errors.contains("`--from 0`"));
    assert!(found["summary"].as_str().unwrap().ends_with("only if the initial values hold at the first datum, 10."));
    for options in [["--start", "first"], ["--from", "10"]] {
        let (told, errors) = fit(&file(), &options);
        assert!(told["parameters"] == found["parameters"] && !errors.contains("the model starts"));
    }
}

#[test]
fn a_links_window_does_not_start_the_run_before_the_data() {
    let with = |setting: &str| -> Value {
        let link = format!("{}&data-1={}&observe-1=I&{setting}", link(), packed());
        serde_json::from_str(&umbral(&["fit", &link, "--json"]).output).unwrap()
    };
    assert_eq!(with("fit-from=0")["parameters"], fit(&file(), &[]).0["parameters"]);
    assert_true_rates(&with("fit-start=0"));
}

/// The blocks that the page would show, and the fit.
fn page(choices: &[(&str, &str)]) -> (Vec<Block>, Value) {
    let (analyst, mut options) = (analyst(MODEL), Options::default());
    choices.iter().for_each(|(key, value)| options.set(key, value).unwrap());
    let (case, options) = (case(&analyst, &[]), options.only(&OF_FITS));
    let writer = Writer { case: &case, options: &options, language: Language::English, is_live: true };
    let both = writer.fitting(|fitting| {
        let searched = fitting.search();
        Ok((fitting.in_words(&searched)?.blocks, fitting.json(&searched)?))
    });
    both.unwrap()
}

#[test]
fn the_page_asks_and_one_button_answers() {
    let data = packed();
    let (blocks, _) = page(&[("data-1", &data)]);
    let [_, Block::Notice(_, question), Block::Controls(_, buttons), ..] = &blocks[..] else { panic!("no question") };
    assert!(question.contains("When do its initial values hold?"));
    let Control::Button(_, Some(false), Action::Set { key, before, .. }) = &buttons[0] else { panic!("no button") };
    let (blocks, found) = page(&[("data-1", &data), (key, before)]);
    assert_true_rates(&found);
    let Block::Controls(_, buttons) = &blocks[1] else { panic!("the choice is out of view") };
    assert!(matches!(buttons[..], [Control::Button(_, Some(true), _), Control::Button(_, Some(false), _)]));
}

#[test]
fn the_cases_of_a_list_are_tied_to_new_cases_even_if_they_only_rise() {
    for name in ["Cases counted", "Casos contados, Sur"] {
        let (_, found) = page(&[("data-1", &format!("2023-03-01;{name};1,1,2,3,5,8"))]);
        assert_eq!(found["series"][0]["observes"], "new:I");
    }
}
