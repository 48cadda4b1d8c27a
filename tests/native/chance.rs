//! The runs are seeded, and each bound is four standard errors of its estimate.

use umbral::analysis::uncertainty::{Measured, Method, Randomness, Summary, Trials, portion};

use crate::{
    command::{umbral, umbral_reading},
    support::{Solution, analyst, assert_near, case},
};

const EXACT: Randomness = Randomness::Events { population: None, method: Some(Method::Exact) };
const LEAPS: Randomness = Randomness::Events { population: None, method: Some(Method::Leaps) };
const SIR: &str = "beta = 2\nS' = -beta*S*I/1000\nI' = beta*S*I/1000 - I\nR' = I\nS(0) = 999\nI(0) = 1\ntime: 0 .. 60";

fn with_trials<T>(model: &str, randomness: Randomness, work: impl FnOnce(&Trials<'_>) -> T) -> T {
    let analyst = analyst(model);
    let case = case(&analyst, &[]);
    work(&Trials::new(&case, randomness, 7, 0).unwrap())
}

/// The states of each run at one time.
fn states_at(model: &str, randomness: Randomness, time: f64, runs: usize) -> Vec<Vec<f64>> {
    with_trials(model, randomness, |trials| {
        let run = |number: usize| {
            let mut state = Vec::new();
            let tale = trials.run(number, &[time], &mut |_, levels, _| state = levels.to_vec()).unwrap();
            assert!(tale.stop.is_none(), "{tale:?}");
            state
        };
        (0..runs).map(run).collect()
    })
}

/// The mean and the variance of a state, each with its standard error.
fn moments(states: &[Vec<f64>], state: usize) -> [[f64; 2]; 2] {
    let count = states.len() as f64;
    let mean = states.iter().map(|all| all[state]).sum::<f64>() / count;
    let [second, fourth] =
        [2, 4].map(|power| states.iter().map(|all| (all[state] - mean).powi(power)).sum::<f64>() / count);
    [[mean, (second / count).sqrt()], [second, ((fourth - second * second) / count).sqrt()]]
}

#[track_caller]
fn assert_moments(states: &[Vec<f64>], state: usize, wanted: [f64; 2]) {
    for ([found, error], wanted) in moments(states, state).into_iter().zip(wanted) {
        assert!((found - wanted).abs() < 4.0 * error, "{found} ± {error}, not {wanted}");
    }
}

#[track_caller]
fn assert_extinction(model: &str, randomness: Randomness, wanted: f64) {
    with_trials(model, randomness, |trials| {
        assert_near(trials.branching().unwrap(), wanted, 1e-9);
        let summary = trials.summary(0..2000);
        let share = summary.died_early as f64 / 2000.0;
        assert!((share - wanted).abs() < 4.0 * (wanted * (1.0 - wanted) / 2000.0).sqrt(), "{share}, not {wanted}");
    });
}

#[test]
fn immigration_and_death_have_their_mean_and_variance() {
    // The survivors are binomial and the immigrants Poisson.
    let alive = (-0.5_f64 * 3.0).exp();
    for (size, method) in [(10.0, EXACT), (1e6, LEAPS)] {
        let model = format!("X' = {size} - 0.5*X\nX(0) = {}\ntime: 0 .. 3", 5.0 * size);
        let come = 2.0 * size * (1.0 - alive);
        let wanted = [5.0 * size * alive + come, 5.0 * size * alive * (1.0 - alive) + come];
        assert_moments(&states_at(&model, method, 3.0, 2000), 0, wanted);
    }
}

#[test]
fn births_and_deaths_in_one_bracket_are_both_moves() {
    let growth = (0.2_f64 * 2.0).exp();
    let states = states_at("b = 1.2\nd = 1\nX' = (b - d)*X\nX(0) = 30\ntime: 0 .. 2", EXACT, 2.0, 3000);
    assert_moments(&states, 0, [30.0 * growth, 30.0 * 2.2 / 0.2 * growth * (growth - 1.0)]);
}

#[test]
fn demography_in_a_bracket_keeps_its_chance() {
    let variance = 1000.0 * (1.0 - (-4.0_f64).exp());
    assert_moments(
        &states_at("S' = 0.5*(1000 - S)\nS(0) = 1000\ntime: 0 .. 4", EXACT, 4.0, 500),
        0,
        [1000.0, variance],
    );
    // Near its capacity K, the logistic process has a variance of K.
    let [_, [variance, _]] = moments(&states_at("X' = X*(1 - X/400)\nX(0) = 400\ntime: 0 .. 4", EXACT, 4.0, 500), 0);
    assert_near(variance, 400.0, 0.3);
}

#[test]
fn a_map_with_its_shares_in_brackets_makes_no_people() {
    let states = states_at("I(t+1) = 0.5*0.8*I\nR(t+1) = 0.8*(R + 0.5*I)\nI(0) = 100\ntime: 0 .. 1", EXACT, 1.0, 2000);
    assert_moments(&states.iter().map(|state| vec![state[0] + state[1]]).collect::<Vec<_>>(), 0, [80.0, 16.0]);
    // Adults lay eggs, and do not turn into them.
    let states = states_at("E(t+1) = 3*A\nA(t+1) = 0.5*A + 0.1*E\nA(0) = 40\ntime: 0 .. 1", EXACT, 1.0, 2000);
    assert_moments(&states, 0, [120.0; 2]);
}

#[test]
fn one_case_with_an_r0_of_two_dies_out_half_of_the_time() {
    assert_extinction(SIR, EXACT, 1.0 / (2.0 * 0.999));
    let large = SIR.replace("1000", "1e7").replace("999", "1e7").replace("60", "9");
    with_trials(&large, LEAPS, |trials| assert!(trials.summary(0..1000).died_early.abs_diff(500) < 64));
    let fractions = "I' = 2*I*(1 - I) - I\nI(0) = 0.004\ntime: 0 .. 10";
    assert_extinction(fractions, Randomness::Events { population: Some(500.0), method: None }, 0.25);
}

#[test]
fn a_host_and_a_vector_die_out_as_bartlett_found() {
    // With r1 bites by each host's vectors and r2 by each vector, one host dies out with (1 + r2)/(r2 (1 + r1)).
    let model = "H' = 3*V*(1 - H/5000) - H\nV' = 2*H*(1 - V/5000) - V\nH(0) = 1\ninfected: H, V\ntime: 0 .. 5";
    assert_extinction(model, EXACT, 4.0 / 9.0);
}

#[test]
fn rates_that_vary_in_time_are_followed_through_the_shortest_pulse() {
    let model = "-> X : 10*(1 + sin(t)) + if(t > 2 and t < 2.0001, 2e5, 0)\ntime: 0 .. 5";
    let mean = 10.0 * (5.0 + 1.0 - 5.0_f64.cos()) + 20.0;
    [EXACT, LEAPS].into_iter().for_each(|method| assert_moments(&states_at(model, method, 5.0, 2000), 0, [mean; 2]));
    let states = states_at(&format!("{model}\n-> X : 1e5*t"), LEAPS, 5.0, 500);
    assert_moments(&states, 0, [mean + 1.25e6; 2]);
}

#[test]
fn events_move_whole_people_and_keep_the_total() {
    let model = "k = 0\nS -> R : k*S\nS(0) = 25\nat 1: S -> R : 0.3*S\nat 2: k = 0.5\ntime: 0 .. 4";
    let after = states_at(model, EXACT, 1.0, 1000);
    assert!(after.iter().all(|state| [17.0, 18.0].contains(&state[0]) && state[0] + state[1] == 25.0));
    let alive = (-1.0_f64).exp();
    let variance = 17.5 * alive * (1.0 - alive) + 0.25 * alive * alive;
    assert_moments(&states_at(model, EXACT, 4.0, 3000), 0, [17.5 * alive, variance]);
}

#[test]
fn leaps_agree_with_exact_runs_and_never_go_negative() {
    let model = SIR.replace("1000", "20000").replace("999", "19980").replace("I(0) = 1", "I(0) = 20");
    for time in [6.0, 18.0] {
        let [exact, leaps] = [EXACT, LEAPS].map(|method| states_at(&model.replace("60", "18"), method, time, 400));
        assert_ne!(exact, leaps);
        for ([a, error], [b, other]) in moments(&exact, 1).into_iter().zip(moments(&leaps, 1)) {
            assert!((a - b).abs() < 4.0 * error.hypot(other), "{a} against {b}");
        }
    }
    let times: Vec<f64> = (0..=100).map(|step| f64::from(step) / 10.0).collect();
    with_trials(
        "A -> B : 5*A*B/1e4\nB -> C : 2*B\nA -> C : 3000\nA(0) = 1e5\nB(0) = 50\ntime: 0 .. 10",
        LEAPS,
        |trials| {
            for number in 0..50 {
                let mut check = |_: f64, levels: &[f64], _: &_| {
                    assert!(
                        levels.iter().all(|x| *x >= 0.0 && x.fract() == 0.0) && levels.iter().sum::<f64>() == 100_050.0
                    );
                };
                assert_eq!(trials.run(number, &times, &mut check).unwrap().blocked, Some(0));
            }
        },
    );
}

#[test]
fn a_counter_counts_the_infections_of_its_own_run() {
    for model in [format!("C' = beta*S*I/1000\n{SIR}"), format!("{SIR}\nC' = I*S*beta/1000")] {
        let [counter, healthy] = ["C", "S"].map(|name| analyst(&model).simulator.model.state_index(name).unwrap());
        let states = states_at(&model, EXACT, 60.0, 20);
        assert!(states.iter().all(|state| state[counter] + state[healthy] == 999.0));
        assert!(states.iter().any(|state| state[counter] > 500.0));
    }
}

#[test]
fn a_map_is_a_chain_of_binomials() {
    let alive = 0.8_f64.powi(5);
    let states = states_at("X(t+1) = 0.8*X\nX(0) = 100\ntime: 0 .. 5", EXACT, 5.0, 3000);
    assert_moments(&states, 0, [100.0 * alive, 100.0 * alive * (1.0 - alive)]);
    // Each case lasts one step and causes a Poisson number with the mean 2 ln 2, so q = exp(2 ln 2 (q - 1)) = 1/2.
    let model = "b = 2*ln(2)\nS(t+1) = S - b*S*I/1e5\nI(t+1) = b*S*I/1e5\nS(0) = 1e5\nI(0) = 1\ntime: 0 .. 60";
    assert_extinction(model, EXACT, 0.5);
}

#[test]
fn noise_on_a_growth_rate_is_geometric_brownian_motion() {
    let noise = Randomness::Noise { parameter: 0, size: 0.4 };
    let states = states_at("r = 0.1\nX' = r*X\nX(0) = 3\ntime: 0 .. 2", noise, 2.0, 3000);
    let mean = 3.0 * 0.2_f64.exp();
    assert_moments(&states, 0, [mean, mean * mean * (0.32_f64.exp() - 1.0)]);
    let logarithms: Vec<Vec<f64>> = states.iter().map(|state| vec![state[0].ln()]).collect();
    assert_moments(&logarithms, 0, [3.0_f64.ln() + 2.0 * (0.1 - 0.08), 0.32]);
}

#[test]
fn the_result_does_not_depend_on_how_the_runs_are_shared_out() {
    let sizes = |chores: usize| {
        with_trials(SIR, EXACT, |trials| {
            let parts: Vec<Summary> =
                (0..chores).rev().map(|chore| trials.summary(portion(chore, chores, 90))).collect();
            Summary::merged(&parts).figure(Measured::FinalSize).ranked().values
        })
    };
    assert!(sizes(1).len() == 90 && sizes(1) == sizes(7));
}

#[test]
fn the_command_prints_each_run_and_repeats_with_its_seed() {
    let run = |seed: &str| {
        umbral(&["simulate", "seir", "--stochastic", "--runs", "3", "--seed", seed, "--points", "4"]).output
    };
    assert!(run("5").starts_with("run,t,S,E,I,R") && run("5") == run("5") && run("5") != run("6"));
    let solution = Solution::from_csv(&run("5"), Vec::new());
    assert_eq!(solution.column("run"), [1.0, 2.0, 3.0].map(|number| [number; 4]).concat());
    assert_eq!(solution.column("t")[3], 160.0);
}

#[test]
fn what_has_no_meaning_is_refused_with_its_cause() {
    let refusal = |model: &str, more: &[&str]| {
        let reply = umbral_reading(&[&["simulate", "-", "--stochastic"], more].concat(), model.as_bytes());
        assert!(!reply.succeeded);
        reply.errors
    };
    assert!(refusal("I' = 2*I*(1 - I) - I\nI(0) = 0.01", &[]).contains("--population"));
    assert!(refusal(SIR, &["--population", "50"]).contains("counts people already"));
    assert!(refusal("x' = y\ny' = -x\nx(0) = 1", &[]).contains("can be negative"));
    assert!(refusal("k = 2\nX' = -k^2*X\nX(0) = 1", &["--noise", "k=1"]).contains("not linear in k"));
    assert!(refusal("X' = -X\nX(0) = 30\nat 1: X = X - 40", &[]).contains("more people would leave `X`"));
    assert!(refusal("X' = X^2\nX(0) = 30", &[]).contains("1 of 1 runs failed"));
}
