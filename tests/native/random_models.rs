//! Properties of the analysis on seeded random compartment models, checked with finite differences and plain runs.

use nalgebra::DMatrix;
use proptest::prelude::*;
use umbral::analysis::{
    analyst::Case,
    stability::{Stability, hurwitz::Hurwitz},
};

use crate::{
    properties::seeded,
    support::{analyst, case, solve_with},
};

/// Two healthy and three infected compartments with births and deaths, random transfers, and several kinds of incidence.
fn compartment_model() -> impl Strategy<Value = String> {
    let rate = || (-1.3..0.7_f64).prop_map(|exponent| (10.0_f64.powf(exponent) * 1e3).round() / 1e3);
    let forms = vec![
        "RATE*FROM*BY/SIZE",
        "RATE*FROM*BY/N",
        "RATE*FROM*BY/(SIZE + 3*BY)",
        "RATE*FROM*(1 - exp(-BY/SIZE))",
        "RATE*FROM*BY*(1 + 20*BY/SIZE)/SIZE",
    ];
    let infection = (0..2_usize, 0..3_usize, 0..3_usize, rate(), prop::sample::select(forms)).prop_map(
        |(from, to, by, rate, form)| {
            let rate = form
                .replace("RATE", &(3.0 * rate).to_string())
                .replace("FROM", &format!("S_{from}"))
                .replace("BY", &format!("I_{by}"));
            format!("S_{from} -> I_{to} : {rate}\n")
        },
    );
    let ends = vec![
        ("S_0", "S_1"),
        ("S_1", "S_0"),
        ("I_0", "I_1"),
        ("I_1", "I_2"),
        ("I_2", "I_0"),
        ("I_1", "I_0"),
        ("I_0", "S_1"),
        ("I_2", "S_0"),
        ("I_1", ""),
    ];
    let transfer =
        (prop::sample::select(ends), rate()).prop_map(|((from, to), rate)| format!("{from} -> {to} : {rate}*{from}\n"));
    let parts = (prop::collection::vec(infection, 1..4), prop::collection::vec(transfer, 2..8), rate(), -3..8_i32);
    parts.prop_map(|(infections, transfers, mu, scale)| {
        let deaths: String = ["S_0", "S_1", "I_0", "I_1", "I_2"]
            .map(|state| format!("{state} -> : mu*{state}\n{state}(0) = SIZE/5\n"))
            .concat();
        let fixed = format!(
            "mu = {}\nSIZE = 1e{scale}\nN = S_0 + S_1 + I_0 + I_1 + I_2\n-> S_0 : mu*SIZE\ninfected: I_0, I_1, I_2\n",
            mu / 4.0
        );
        fixed + &deaths + &infections.concat() + &transfers.concat()
    })
}

fn differenced(case: &Case<'_>, state: &[f64]) -> DMatrix<f64> {
    let step = 1e-6 * case.scale();
    let moved = |column: usize, by: f64| {
        case.changes_at(&(0..5).map(|index| state[index] + if index == column { by } else { 0.0 }).collect::<Vec<_>>())
    };
    DMatrix::from_fn(5, 5, |row, column| (moved(column, step)[row] - moved(column, -step)[row]) / (2.0 * step))
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn r0_is_on_the_side_of_the_leading_infected_eigenvalue(model in compartment_model()) {
        let analyst = analyst(&model);
        let case = case(&analyst, &[]);
        let infected = differenced(&case, &case.equilibria().points[0].state).view((2, 2), (3, 3)).into_owned();
        // The block has no negative entry off its diagonal, so it is stable exactly if its leading minors alternate.
        let is_stable = (1..=3).all(|size| (-infected.view((0, 0), (size, size))).determinant() > 0.0);
        prop_assert_eq!(case.r0().unwrap() < 1.0, is_stable);
        prop_assert_eq!(case.equilibria().points[0].stability() == Stability::Stable, is_stable);
        prop_assert!(is_stable || case.equilibria().points.len() > 1, "no endemic state above the threshold");
    }

    #[test]
    fn every_equilibrium_is_one_and_has_the_jacobian_of_finite_differences(model in compartment_model()) {
        let analyst = analyst(&model);
        let case = case(&analyst, &[]);
        let mut index_sum = 0;
        for point in &case.equilibria().points {
            prop_assert!(point.state.iter().all(|value| *value >= 0.0));
            prop_assert!(case.changes_at(&point.state).iter().all(|change| change.abs() < 1e-11 * case.scale()));
            let (known, wanted) = (point.linearisation.as_ref().unwrap(), differenced(&case, &point.state));
            prop_assert!((&known.jacobian - &wanted).amax() < 1e-6 * wanted.amax());
            let passes = known.blocks.iter().all(|block| Hurwitz::of(block).unwrap().is_passed());
            prop_assert_eq!(passes, point.stability() == Stability::Stable);
            let invades = |state: usize| point.state[state] == 0.0 && case.changes_at(&point.state)[state] == 0.0;
            let empty: Vec<usize> = (2..5).filter(|&state| invades(state)).collect();
            let outward = wanted.select_rows(&empty).select_columns(&empty);
            if (1..=empty.len()).all(|size| (-outward.view((0, 0), (size, size))).determinant() > 0.0) {
                index_sum += (-&wanted).determinant().signum() as i32;
            }
        }
        // Hofbauer's index theorem: with none missed, those that cannot be invaded add up to one.
        prop_assert_eq!(index_sum, 1);
    }

    #[test]
    fn a_run_that_comes_to_rest_does_so_at_a_listed_equilibrium(model in compartment_model()) {
        let run = solve_with(&model, 3, &[("t.end", 40_000.0)]);
        let analyst = analyst(&model);
        let case = case(&analyst, &[]);
        let is_near = |a: &[f64], b: &[f64]| (0..5).all(|index| (a[index] - b[index]).abs() < 1e-7 * case.scale());
        if is_near(&run.rows[1][1..], &run.rows[2][1..]) {
            prop_assert!(case.equilibria().points.iter().any(|point| is_near(&point.state, &run.rows[2][1..])));
        }
    }
}
