//! Single values. Unless a comment says otherwise, the digits are those of PARI/GP for the
//! expression beside them.

use super::{fraction, g, integral, letter, linear, poly, polylog, text};
use crate::arith::Poly;
use crate::limits::{self, Limit, Limits};
use crate::numeric::{Failure, Function, Part, Side, evaluate};

const ZETA_2: &str = "1.64493406684822643647241516665e0";

fn real(f: &Function, point: &str, digits: usize) -> String {
    let value = evaluate(f, &fraction(point), digits, None).unwrap();
    assert_eq!(value.imaginary, Part::Zero);
    text(&value.real)
}

fn complex(f: &Function, point: &str, side: Side) -> [String; 2] {
    let value = evaluate(f, &fraction(point), 20, Some(side)).unwrap();
    [text(&value.real), text(&value.imaginary)]
}

fn failure(f: &Function, point: &str) -> Failure {
    evaluate(f, &fraction(point), 10, None).unwrap_err()
}

#[test]
fn rational_functions_are_rounded_exactly() {
    let x = g("").times(&[0, 1]);
    assert_eq!(real(&x, "-2/3", 4), "-6.667e-1");
    assert_eq!(real(&x, "1/8", 2), "1.3e-1");
    assert_eq!(real(&x, "9996/10", 3), "1.00e3");
    assert_eq!(real(&x.plus(g("").times(&[-5])), "5", 3), "0");
}

#[test]
fn values_beyond_the_radius_of_convergence() {
    // polylog(3, -50), atan(7) and polylog(2, 1 - 10^-20)
    assert_eq!(real(&polylog(3), "-50", 30), "-1.64331873293710387104361635666e1");
    let arctan = integral(&[letter(0, &[1, 0, 1])]);
    assert_eq!(real(&arctan, "7", 30), "1.42889927219073269641847007454e0");
    let near_one = "99999999999999999999/100000000000000000000";
    assert_eq!(real(&polylog(2), near_one, 30), "1.64493406684822643600189814805e0");
}

#[test]
fn letters_of_higher_degree_and_trailing_logarithms() {
    // intnum(t = 0, 1, t^3/(t^5 - t - 1)*log(t))
    let quintic = integral(&[letter(3, &[-1, -1, 0, 0, 0, 1]), letter(0, &[0, 1])]);
    assert_eq!(real(&quintic, "1", 30), "4.35696763168624690465814657592e-2");
    // intnum(t = 0, 2, t/(t^2 + t + 1)*atan(t))
    let quadratics = integral(&[letter(1, &[1, 1, 1]), letter(0, &[1, 0, 1])]);
    assert_eq!(real(&quadratics, "2", 30), "4.32232569660446714205177738236e-1");
    // From GiNaC.
    assert_eq!(real(&g("1 0 2 -1 -3/2 0"), "99/100", 30), "-1.14747076257135198213994735318e-1");
}

#[test]
fn limits_at_singular_points() {
    // Pi^2/6, -Pi^2/12 and zetamult([5, 3])
    assert_eq!(real(&polylog(2), "1", 30), ZETA_2);
    assert_eq!(real(&g("-1 0"), "1", 30), "-8.22467033424113218236207583323e-1");
    assert_eq!(real(&g("0 0 0 0 1 0 0 1"), "1", 30), "3.77076729848475440113047822937e-2");
    assert_eq!(real(&g("1 0"), "1", 30), ZETA_2);
    assert_eq!(real(&g("0"), "1", 30), "0");
}

#[test]
fn poles_and_logarithms_that_cancel() {
    assert_eq!(real(&g("0").over(linear("1"), 1), "1", 5), "1.0000e0");
    // (ln x − x + 1)/(x − 1)²
    let second_order = g("0").plus(g("").times(&[1, -1])).over(linear("1"), 2);
    assert_eq!(real(&second_order, "1", 5), "-5.0000e-1");
    // (Li2(x) − x)/x²
    let tail = polylog(2).plus(g("").times(&[0, -1])).over(linear("0"), 2);
    assert_eq!(real(&tail, "0", 5), "2.5000e-1");
    assert_eq!(real(&g("0 0").times(&[0, 1]), "0", 5), "0");
    // ln(1 − x)·ln(1 + x) − ln(1 − x)·ln(1 + x)/x: each half diverges.
    let product = || g("1 -1").plus(g("-1 1"));
    let difference = product().plus(product().times(&[-1]).over(linear("0"), 1));
    assert_eq!(real(&difference.plus(polylog(2)), "1", 30), ZETA_2);
}

#[test]
fn divergence_is_an_error() {
    assert_eq!(failure(&g("1"), "1"), Failure::Diverges);
    assert_eq!(failure(&g("0"), "0"), Failure::Diverges);
    assert_eq!(failure(&polylog(2).over(linear("0"), 2), "0"), Failure::Diverges);
    assert_eq!(failure(&polylog(2).over(linear("1/2"), 1), "1/2"), Failure::Diverges);
    // A faint divergence is not lost in the working precision.
    let faint = g("1").over(linear("-1000000"), 30).plus(polylog(2));
    assert_eq!(failure(&faint, "1"), Failure::Diverges);
}

#[test]
fn the_first_branch_point_is_named() {
    let needs_side = |pole, near: &str| Failure::NeedsSide { pole, near: near.into() };
    assert_eq!(failure(&g("2 1 -1/2"), "3"), needs_side(linear("1"), "1"));
    assert_eq!(failure(&g("-3 1 -1/2"), "-4"), needs_side(linear("-1/2"), "-0.5"));
    assert_eq!(failure(&g("0"), "-1"), needs_side(linear("0"), "0"));
    let surd = integral(&[letter(0, &[-2, 0, 1])]).plus(g("3/2"));
    assert_eq!(failure(&surd, "3"), needs_side(poly(&[-2, 0, 1]), "1.41421"));
}

#[test]
fn sides_choose_the_branch() {
    // polylog(2, 3), which is the value below the cut, and log(-3)
    let [re, im] = ["2.3201804233130983964e0", "3.4513922952232026614e0"];
    assert_eq!(complex(&polylog(2), "3", Side::Above), [re, im]);
    assert_eq!(complex(&polylog(2), "3", Side::Below), [re, &format!("-{im}")]);
    let logarithm = ["1.0986122886681096914e0", "3.1415926535897932385e0"];
    assert_eq!(complex(&g("0"), "-3", Side::Above), logarithm);
    // intnum of 1/(t^2 - 2) from 0 to 1 + I to 3
    let surd = integral(&[letter(0, &[-2, 0, 1])]);
    let value = ["-3.6195001144999057350e-1", "-1.1107207345395915618e0"];
    assert_eq!(complex(&surd, "3", Side::Above), value);
    assert_eq!(complex(&polylog(3), "1", Side::Below), ["1.2020569031595942854e0", "0"]);
}

#[test]
fn a_detour_stays_below_a_complex_pole() {
    // The poles 1 ± i/1000 lie just over the branch point 1. atan(1000*(x - 1)) gains 2*atan(1000)
    // from 0 to 2, and would lose Pi on a path that passed over one of them.
    let mut peak = integral(&[letter(0, &[0, 1])]);
    let coefficients = ["1000001/1000000", "-2", "1"].map(|c| fraction(c).into());
    peak.letters[0].pole = Poly::new(coefficients.to_vec());
    let [re, _] = complex(&peak.plus(g("1")), "2", Side::Above);
    let expected = 2000.0 * 1000_f64.atan();
    assert!((re.parse::<f64>().unwrap() - expected).abs() < 1e-9, "{re}");
}

#[test]
fn cancellation_raises_the_precision() {
    // 4*(polylog(2, x) - x - x^2/4) at 10^-12 is 4*(x^3/9 + x^4/16 + x^5/25 + …).
    let tail = polylog(2).times(&[4]).plus(g("").times(&[0, -4, -1]));
    assert_eq!(real(&tail, "1/1000000000000", 20), "4.4444444444469444444e-37");
    assert_eq!(real(&polylog(2), &format!("3/1{}", "0".repeat(9000)), 3), "3.00e-9000");
}

#[test]
fn a_hidden_zero_is_a_bound() {
    // −Li2(1) − 2·Li2(−1)
    let zero = g("0 1").plus(g("0 -1").times(&[2]));
    let value = evaluate(&zero, &fraction("1"), 80, None).unwrap();
    assert!(matches!(value.real, Part::Below { exponent } if exponent <= -160), "{value:?}");
}

#[test]
fn thousands_of_digits() {
    // Digits 1971 to 2000 of zeta(3).
    assert!(real(&polylog(3), "1", 2000).ends_with("434582553921221820451656004278e0"));
}

#[test]
fn absurd_requests_are_refused() {
    let refusal = |digits| {
        let work = || evaluate(&polylog(2), &fraction("1/3"), digits, None);
        limits::guard(Limits::DEFAULT.start(), work).unwrap_err().limit
    };
    assert_eq!(refusal(usize::MAX), Limit::Digits);
    assert_eq!(refusal(500_000), Limit::Terms);
    let far = fraction(&format!("-1{}", "0".repeat(20_000)));
    let outcome = limits::guard(Limits::DEFAULT.start(), || evaluate(&polylog(2), &far, 10, None));
    assert_eq!(outcome.unwrap_err().limit, Limit::Terms);
}
