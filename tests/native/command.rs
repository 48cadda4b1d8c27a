use std::{
    io::Write,
    process::{Command, Stdio},
};

use crate::support::{Solution, assert_near};

pub struct Reply {
    pub succeeded: bool,
    pub output: String,
    pub errors: String,
}

pub fn umbral_reading(arguments: &[&str], input: &[u8]) -> Reply {
    let mut command = Command::new(env!("CARGO_BIN_EXE_umbral"));
    command.args(arguments).env("LC_ALL", "C").env_remove("UMBRAL_SITE");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let ended = child.wait_with_output().unwrap();
    let [output, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Reply { succeeded: ended.status.success(), output, errors }
}

pub fn umbral(arguments: &[&str]) -> Reply {
    umbral_reading(arguments, b"")
}

#[test]
fn list_gives_each_name_first() {
    let names: Vec<String> =
        umbral(&["list"]).output.lines().map(|line| line.split(' ').next().unwrap().into()).collect();
    assert_eq!(names, umbral::scenario::catalogue::all().map(|(name, _)| name).collect::<Vec<_>>());
}

#[test]
fn simulate_prints_states_then_derived_quantities() {
    let reply = umbral(&[
        "simulate", "logistic", "--set", "r=1/10", "--set", "K=1000", "--set", "N(0)=10", "--to", "30", "--points", "4",
    ]);
    assert!(reply.succeeded && reply.errors.is_empty());
    assert!(reply.output.starts_with("t,N,daily\n0,10,"));
    let solution = Solution::from_csv(&reply.output, Vec::new());
    assert_eq!(solution.column("t"), [0.0, 10.0, 20.0, 30.0]);
    solution.follows("N", 1e-8, |t| 1000.0 / (1.0 + 99.0 * (-t / 10.0).exp()));
}

#[test]
fn a_link_runs_as_what_it_was_made_from() {
    let model = "k = 0.1\nX' = -k*X\nX(0) = 1".as_bytes();
    let link = umbral_reading(&["link", "-", "--set", "k=0.02", "--site", "https://example.org/lab/"], model).output;
    assert!(link.starts_with("https://example.org/lab/#scenario=1."));
    let reply = umbral(&["simulate", link.trim(), "--points", "2"]);
    assert_near(Solution::from_csv(&reply.output, Vec::new()).last("X"), (-2.0_f64).exp(), 1e-9);
    assert_eq!(umbral(&["link", link.trim()]).output, link);
}

#[test]
fn a_warning_succeeds_and_a_failure_keeps_its_rows() {
    let warned = umbral_reading(&["simulate", "-", "--points", "3"], b"S' = -1\nS(0) = 10");
    assert!(
        warned.succeeded && warned.errors.starts_with("warning: `S` goes below zero at t = 10,"),
        "{}",
        warned.errors
    );
    let failed =
        umbral_reading(&["simulate", "-", "--points", "5", "--to", "1.6", "--lang", "es"], b"X' = X^2\nX(0) = 1");
    assert!(!failed.succeeded && failed.errors.contains("crece sin límite"));
    assert_eq!(failed.output.lines().count(), 4);
}

#[test]
fn bad_input_is_named_and_fails() {
    let cases: [(&[&str], &str); 9] = [
        (&["simulate", "siry"], "Did you mean `sir`?"),
        (&["simulate", "no/such.umbral"], "Cannot read `no/such.umbral`"),
        (&["simulate", "sir", "--set", "betta=1"], "Did you mean `beta`?"),
        (&["simulate", "sir", "--set", "beta"], "needs a value"),
        (&["simulate", "sir", "--set", "beta=NaN"], "is not a number"),
        (&["simulate", "sir", "--to", "-5"], "before it starts"),
        (&["simulate", "sir", "--points", "1"], "from 2 to"),
        (&["simulate", "https://example.org/#scenario=1.eNqr"], "damaged"),
        (&["link", "https://example.org/"], "must name one model"),
    ];
    for (arguments, reason) in cases {
        let reply = umbral(arguments);
        assert!(
            !reply.succeeded && reply.output.is_empty() && reply.errors.contains(reason),
            "{arguments:?}: {}",
            reply.errors
        );
    }
}

#[test]
fn analyze_reads_well_and_has_json() {
    let text = umbral(&["analyze", "sir-vital", "--set", "beta=0.44"]).output;
    for part in ["R₀ = 2. The infection becomes endemic", "R0 = beta/(mu + gamma) = 2", "Stable focus", "Delta_2"] {
        assert!(text.contains(part), "no {part} in {text}");
    }
    assert!(umbral(&["analyze", "sir-vital", "--lang", "es"]).output.contains("R₀ = 2,727. La infección se vuelve"));
    let json: serde_json::Value =
        serde_json::from_str(&umbral(&["analyze", "sis-quadratic", "--json"]).output).unwrap();
    assert_near(json["r0"].as_f64().unwrap(), 4.0, 1e-14);
}

#[test]
fn analyze_refuses_a_lyapunov_function_that_it_cannot_read() {
    let cases = [
        (vec!["--lyapunov", "(J - J*)^2"], "J"),
        (vec!["--lyapunov", "quadratic", "--weights", "1,2"], "one weight for each of S, I, R"),
        (vec!["--lyapunov", "I", "--around", "3"], "there are 2"),
        (vec!["--lyapunov", "I; beta = 2"], "one formula"),
    ];
    for (options, cause) in cases {
        for format in [&[][..], &["--json"]] {
            let reply = umbral(&[&["analyze", "sir-vital"], &options[..], format].concat());
            assert!(!reply.succeeded && reply.errors.contains(cause), "{options:?}: {}", reply.errors);
        }
    }
}

#[test]
fn orbit_and_branch_name_what_is_wrong() {
    let cases: [(&[&str], &str); 8] = [
        (&["orbit", "sir-vital"], "No periodic orbit was found"),
        (&["orbit", "sir-lockdown"], "does not repeat"),
        (&["orbit", "siqrs-bilinear", "--period", "1.5"], "1.5 is not"),
        (&["orbit", "siqrs-bilinear", "--period", "-1"], "above zero"),
        (&["branch", "siri", "--vary", "beta"], "NAME=LOW..HIGH"),
        (&["branch", "siri", "--vary", "beta=2..1"], "must rise"),
        (&["branch", "siri", "--vary", "betta=0..1"], "`beta`"),
        (&["branch", "siri", "--vary", "I=0..1"], "Only a parameter"),
    ];
    for (arguments, reason) in cases {
        let reply = umbral(arguments);
        assert!(!reply.succeeded && reply.output.is_empty() && reply.errors.contains(reason), "{}", reply.errors);
    }
}

#[test]
fn orbit_and_branch_print_for_people() {
    let orbit = umbral(&["orbit", "siqrs-bilinear", "--set", "delta=0", "--set", "epsilon=0", "--lang", "es"]).output;
    assert!(orbit.contains("un ciclo bienal") && orbit.contains("160,455"), "{orbit}");
    let branch = umbral(&["branch", "backward-bifurcation", "--vary", "beta=0.5..4"]).output;
    assert!(branch.contains("is backward") && branch.contains("2.08248"), "{branch}");
}
