//! Plots of functions whose values `f64` can check.

use super::{fraction, g, integral, letter, linear, poly, polylog};
use crate::numeric::{Failure, Function, Graph, plot};

type Piece = Vec<(f64, f64)>;

/// The pieces of one curve, and the range of y if it is clipped.
fn sample(f: Function, from: &str, to: &str) -> (Vec<Piece>, Option<(f64, f64)>) {
    let parse = |(a, b): &(String, String)| (a.parse().unwrap(), b.parse().unwrap());
    let plot = plot(&[Graph::Rational(f)], &fraction(from), &fraction(to)).unwrap();
    let pieces: Vec<Piece> =
        plot.curves[0].iter().map(|piece| piece.iter().map(parse).collect()).collect();
    assert!(pieces.concat().is_sorted_by(|a, b| a.0 < b.0));
    (pieces, plot.y_range.as_ref().map(parse))
}

fn assert_follows(points: &[(f64, f64)], f: impl Fn(f64) -> f64) {
    assert!(points.len() > 20);
    for &(x, y) in points {
        assert!((y - f(x)).abs() <= 1e-5 * y.abs(), "{y} at {x}");
    }
}

#[test]
fn a_smooth_curve_is_one_unclipped_piece() {
    let (pieces, range) = sample(integral(&[letter(0, &[1, 0, 1])]), "-5", "5");
    assert_eq!((pieces.len(), range), (1, None));
    assert_eq!((pieces[0][0].0, pieces[0].last().unwrap().0), (-5.0, 5.0));
    assert_follows(&pieces[0], f64::atan);
}

#[test]
fn a_logarithmic_end_runs_out_of_the_frame() {
    let (pieces, range) = sample(g("0"), "0", "2");
    let (low, high) = range.unwrap();
    assert!(pieces[0][0].1 < low && low > -10.0 && high > 2_f64.ln());
    assert_follows(&pieces[0], f64::ln);
}

#[test]
fn poles_break_the_curve() {
    let (pieces, range) = sample(g("").over(poly(&[-2, 0, 1]), 1).over(linear("0"), 1), "-3", "3");
    let (low, high) = range.unwrap();
    assert_eq!(pieces.len(), 4);
    for piece in &pieces {
        assert_follows(piece, |x| 1.0 / (x * (x * x - 2.0)));
    }
    let is_outside = |y: f64| y < low || y > high;
    for pair in pieces.windows(2) {
        assert!(is_outside(pair[0].last().unwrap().1) && is_outside(pair[1][0].1));
    }
}

#[test]
fn a_pole_that_cancels_does_not() {
    let (pieces, range) = sample(g("-1").over(linear("0"), 1), "-1/2", "1");
    assert_eq!((pieces.len(), range), (1, None));
    assert_follows(&pieces[0], |x| if x == 0.0 { 1.0 } else { x.ln_1p() / x });
}

#[test]
fn a_curve_ends_at_its_branch_point() {
    let (pieces, range) = sample(polylog(2), "0", "3");
    // π²/6
    assert_eq!((pieces[0].last(), range), (Some(&(1.0, 1.64493)), None));

    let surd = || letter(0, &[-2, 0, 1]);
    let (pieces, range) = sample(integral(&[letter(0, &[1, 1]), surd()]), "0", "3");
    assert!((pieces[0].last().unwrap().0 - 2_f64.sqrt()).abs() < 1e-5 && range.is_none());
    assert!(sample(integral(&[surd()]), "0", "3").1.is_some());
}

#[test]
fn a_curve_that_is_nowhere_real_is_an_error() {
    let failure = plot(&[g("-1"), polylog(2)].map(Graph::Rational), &fraction("2"), &fraction("3"))
        .unwrap_err();
    assert_eq!(failure, Failure::NotReal { curve: 1, near: "1".into() });
}

#[test]
fn samples_gather_at_a_narrow_peak() {
    // 1/(x² + 1) has its peak between two even samples.
    let (pieces, _) = sample(g("").over(poly(&[1, 0, 1]), 1), "-333", "700");
    assert!(pieces[0].iter().any(|&(_, y)| y > 0.97));
}
