//! The benchmark's models as a Rust programmer would write them. Parameters are read at run time, as sliders need.

use std::f64::consts::TAU;

use crate::compiled::{Task, solve};

const AGES: usize = 25;

/// The states at the task's times, row after row.
pub fn run(model: &str, value: &dyn Fn(&str) -> f64, task: &Task<'_>) -> Vec<f64> {
    match model {
        "sir" => solve(task, sir(value)),
        "rsv-superspreading" => solve(task, rsv(value)),
        "siqrs-bilinear" => solve(task, siqrs(value)),
        "sir-information" => solve(task, information(value)),
        "dengue-bello" => solve(task, dengue(value)),
        "ages" => solve(task, ages(value)),
        _ => Vec::new(),
    }
}

fn sir(value: &dyn Fn(&str) -> f64) -> impl Fn(f64, &[f64; 3]) -> [f64; 3] {
    let [beta, gamma] = ["beta", "gamma"].map(value);
    move |_, &[s, i, _]| [-beta * s * i, beta * s * i - gamma * i, gamma * i]
}

fn rsv(value: &dyn Fn(&str) -> f64) -> impl Fn(f64, &[f64; 5]) -> [f64; 5] {
    let [b, mu, beta, eta, p, r_1, r_2, n] = ["b", "mu", "beta", "eta", "p", "r_1", "r_2", "N"].map(value);
    move |_, &[s, e, i_r, i_s, r]| {
        let (infections, onsets) = (beta * s * (i_r + i_s), e / eta);
        [
            b * n - infections - mu * s,
            infections - onsets - mu * e,
            p * onsets - (r_1 + mu) * i_r,
            (1.0 - p) * onsets - (r_2 + mu) * i_s,
            r_1 * i_r + r_2 * i_s - mu * r,
        ]
    }
}

fn siqrs(value: &dyn Fn(&str) -> f64) -> impl Fn(f64, &[f64; 4]) -> [f64; 4] {
    let [births, d, gamma, xi, delta, epsilon] = ["Lambda", "d", "gamma", "xi", "delta", "epsilon"].map(value);
    let [alpha_1, alpha_2, b_0, b_1, phi] = ["alpha_1", "alpha_2", "b_0", "b_1", "phi"].map(value);
    move |t, &[s, i, q, r]| {
        let infections = b_0 * (1.0 + b_1 * (TAU * t + phi).cos()) * s * i;
        [
            births - infections - d * s + xi * r,
            infections - (gamma + delta + d + alpha_1) * i,
            delta * i - (epsilon + d + alpha_2) * q,
            gamma * i + epsilon * q - (d + xi) * r,
        ]
    }
}

fn information(value: &dyn Fn(&str) -> f64) -> impl Fn(f64, &[f64; 3]) -> [f64; 3] {
    let [mu, nu, phi_0, epsilon_1, d, h] = ["mu", "nu", "phi_0", "epsilon_1", "d", "h"].map(value);
    let [a, w, beta_0, beta_1] = ["a", "w", "beta_0", "beta_1"].map(value);
    move |t, &[s, i, m]| {
        let response = if h == 1.0 { d * m } else { (d * m).powf(h) };
        let season = if beta_1 == 0.0 { 0.0 } else { beta_1 * (TAU * t).cos() };
        let (coverage, infections) =
            ((1.0 - phi_0 - epsilon_1) * response / (response + 1.0), beta_0 * (1.0 + season) * s * i);
        [mu * (1.0 - phi_0) - mu * coverage - infections - mu * s, infections - (nu + mu) * i, a * w * i - a * m]
    }
}

fn dengue(value: &dyn Fn(&str) -> f64) -> impl Fn(f64, &[f64; 8]) -> [f64; 8] {
    let [b, delta, gamma_m, mu_a, mu_m, f, c] = ["b", "delta", "gamma_m", "mu_a", "mu_m", "f", "C"].map(value);
    let [mu_h, beta_h, beta_m, theta_m] = ["mu_h", "beta_h", "beta_m", "theta_m"].map(value);
    let [theta_h, gamma_h, h] = ["theta_h", "gamma_h", "H"].map(value);
    move |_, &[a, m_s, m_e, m_i, h_s, h_e, h_i, h_r]| {
        let m = m_s + m_e + m_i;
        let (bitten, infections) = (b * beta_m * h_i / h * m_s, b * beta_h * m_i / m * h_s);
        [
            delta * (1.0 - a / c) * m - (gamma_m + mu_a) * a,
            f * gamma_m * a - bitten - mu_m * m_s,
            bitten - (theta_m + mu_m) * m_e,
            theta_m * m_e - mu_m * m_i,
            mu_h * h - infections - mu_h * h_s,
            infections - (theta_h + mu_h) * h_e,
            theta_h * h_e - (gamma_h + mu_h) * h_i,
            gamma_h * h_i - mu_h * h_r,
        ]
    }
}

fn ages(value: &dyn Fn(&str) -> f64) -> impl Fn(f64, &[f64; 4 * AGES]) -> [f64; 4 * AGES] {
    let [beta, sigma, gamma, omega] = ["beta", "sigma", "gamma", "omega"].map(value);
    let contacts: [[f64; AGES]; AGES] =
        std::array::from_fn(|age| std::array::from_fn(|other| 1.0 / (1 + age.abs_diff(other)) as f64));
    move |_, state| {
        let mut rates = [0.0; 4 * AGES];
        for (age, contacts) in contacts.iter().enumerate() {
            let met: f64 = contacts.iter().enumerate().map(|(other, contact)| contact * state[4 * other + 2]).sum();
            let [s, e, i, r] = [0, 1, 2, 3].map(|stage| state[4 * age + stage]);
            let (infections, onsets, recoveries, losses) = (beta * s * met, sigma * e, gamma * i, omega * r);
            let changes = [losses - infections, infections - onsets, onsets - recoveries, recoveries - losses];
            rates[4 * age..][..4].copy_from_slice(&changes);
        }
        rates
    }
}
