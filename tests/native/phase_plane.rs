use umbral::analysis::{phase::Portrait, plane::PlaneKind, series::SeriesId};

use crate::support::{assert_near, simulator, values};

fn portrait(model: &str, axes: [&str; 2], settings: &[(&str, f64)], starts: &[[f64; 2]]) -> Portrait {
    let simulator = simulator(model);
    simulator.portrait(&values(&simulator, settings), axes.map(SeriesId::value), starts, None, Vec::new()).unwrap()
}

#[test]
fn planes_are_told_from_projections() {
    let cases = [
        ("sis-quadratic", ["S", "I"], PlaneKind::Planar),
        ("sis-discrete", ["S", "I"], PlaneKind::Planar),
        ("sir-vital", ["S", "I"], PlaneKind::Decoupled),
        ("sir", ["I", "R"], PlaneKind::Reduced),
        ("sirs-closed", ["S", "I"], PlaneKind::Reduced),
        ("siri", ["S", "I"], PlaneKind::Reduced),
        ("siri-fatal", ["S", "I"], PlaneKind::Projection),
        ("traps/closed-seirs", ["S", "I"], PlaneKind::Projection),
        ("logistic", ["N", "daily"], PlaneKind::Graph),
        ("sir-lockdown", ["S", "I"], PlaneKind::TimeVarying),
    ];
    for (model, axes, kind) in cases {
        let portrait = portrait(model, axes, &[], &[]);
        assert_eq!(portrait.kind, kind, "{model}");
        assert_eq!(!portrait.arrows.is_empty(), kind.has_field(), "{model}");
    }
    assert_eq!(portrait("siri", ["S", "I"], &[("R(0)", 0.5), ("S(0)", 0.9)], &[]).kind, PlaneKind::Projection);
}

#[test]
fn forcing_of_amplitude_zero_is_no_forcing() {
    let source = "a = 0\nx' = y*(1 + a*cos(t))\ny' = -x\nx(0) = 1";
    assert_eq!(portrait(source, ["x", "y"], &[], &[]).kind, PlaneKind::Planar);
    assert_eq!(portrait(source, ["x", "y"], &[("a", 0.1)], &[]).kind, PlaneKind::TimeVarying);
}

#[test]
fn the_nullcline_of_the_infected_is_the_threshold_and_the_axis() {
    let portrait = portrait("sir", ["S", "I"], &[], &[]);
    let points: Vec<[f64; 2]> = portrait.nullclines[1].iter().flatten().copied().collect();
    let (on_threshold, on_axis): (Vec<_>, Vec<_>) = points.into_iter().partition(|[s, _]| (s - 25.0).abs() < 0.05);
    assert!(on_threshold.len() > 100 && on_axis.len() > 100);
    assert!(on_axis.iter().all(|[_, i]: &[f64; 2]| i.abs() < 0.05));
}

#[test]
fn a_pole_is_not_a_nullcline() {
    let portrait =
        portrait("time: 0 .. 0.1\nsigned: x, y\nx' = 1/(y - 0.3)\ny' = 0\nx(0) = 1\ny(0) = 1", ["x", "y"], &[], &[]);
    assert!(portrait.nullclines[0].is_empty());
}

#[test]
fn a_clicked_start_keeps_the_total_and_the_first_integral() {
    // In the plane of I and R, S = 101 - I - R, and S*exp(R*beta/gamma) is constant.
    let path = &portrait("sir", ["I", "R"], &[], &[[10.0, 20.0]]).extra_paths[0];
    assert_eq!(path.points[0], [10.0, 20.0]);
    for [i, r] in &path.points {
        assert_near((101.0 - i - r) * (r / 25.0).exp(), 71.0 * 0.8_f64.exp(), 1e-7);
    }
}
