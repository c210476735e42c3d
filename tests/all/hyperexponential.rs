//! Sines, roots and powers in one ring. The integrals are those of any table.

use crate::exact::{holds, refuses};
use crate::support::eval;

#[test]
fn sines_obey_their_addition_theorems() {
    holds(&[
        "sin(3*x) == 3*sin(x) - 4*sin(x)^3",
        "cos(x + 1) == cos(x)*cos(1) - sin(x)*sin(1)",
        "sin(x^2 + pi/3) == sin(x^2)/2 + sqrt(3)/2*cos(x^2)",
        "cosh(2*x) == 1 + 2*sinh(x)^2 and cos(i*x) == cosh(x)",
        "2^x*3^x == 6^x and D(2^x) == ln(2)*2^x",
    ]);
}

#[test]
fn roots_have_one_normal_form() {
    holds(&[
        "sqrt(2 - 2*x)*sqrt(8 + 8*x) == 4*sqrt(1 - x^2)",
        "x^(1/2)*x^(1/3)*x^(1/6) == x and sqrt(x^2) == x",
        "sqrt((x - 1)^2) == 1 - x and sqrt(x - 1) == i*sqrt(1 - x)",
        "1/(1 + x^(1/3)) == (1 - x^(1/3) + x^(2/3))/(1 + x)",
        "1/(sqrt(1 + x) + sqrt(x)) == sqrt(1 + x) - sqrt(x)",
    ]);
}

#[test]
fn exponents_and_bases_may_be_complex() {
    holds(&[
        "x^i == cos(ln(x)) + i*sin(ln(x)) and cos(ln(x))^2 + sin(ln(x))^2 == 1",
        "sqrt(1 + i*x)*sqrt(1 - i*x) == sqrt(1 + x^2)",
        "sqrt(sqrt(2) - x)*sqrt(sqrt(2) + x) == sqrt(2 - x^2)",
        "cos(arctan(x)) == 1/sqrt(1 + x^2) and sin(2*arctan(x)) == 2*x/(1 + x^2)",
        "exp(arctan(x)) == ((1 - i*x)/(1 + i*x))^(i/2)",
        "exp(ln(1 - x)/3) == (1 - x)^(1/3) and 2^ln(x) == x^ln(2)",
        "1/(sqrt(1 + i*x) + sqrt(1 + x^2)) == (sqrt(1 + x^2) - sqrt(1 + i*x))/(x^2 - i*x)",
        "sqrt(-1 + i*x) == i*sqrt(1 - i*x) and sqrt(-1 - i*x) == -i*sqrt(1 + i*x)",
        "subs(sqrt(1 - x), x, 2 + i*x, \"above\") == sqrt(-1 - i*x)",
        "Int(cos(ln(x))) == x*(cos(ln(x)) + sin(ln(x)))/2",
        "Int(exp(arctan(x))/(1 + x^2)^(3/2)) == ((1 + x)*exp(arctan(x))/sqrt(1 + x^2) - 1)/2",
        "series(sin(ln(x + x^2)), 2) == sin(ln(x)) + x*cos(ln(x)) + O(x^2)",
        "limit(exp(arctan(x)), -infinity) == exp(-pi/2) and limit(x*sin(ln(x)), 0) == 0",
        "Int(sin(ln(x)), 0, 1) == -1/2",
    ]);
}

/// The first is π/(2·cosh(π/2)), the second the imaginary part of Γ(1 + i), and the others are
/// from mpmath's quadrature.
#[test]
fn complex_powers_have_digits() {
    for (integral, digits) in [
        ("cos(ln(x))/(1 + x^2), 0, infinity", "0.626020165626"),
        ("sin(ln(x))*exp(-x), 0, infinity", "-0.154949828302"),
        ("exp(arctan(x)), 1, 2", "2.65098792063"),
        ("sqrt(x + sqrt(2))*exp(-2*x), 1, infinity", "0.115140651439"),
        ("sqrt((1 + i*x)^3)*exp(-2*x), 0, infinity", "0.434558435411 + 0.271724514553*i"),
    ] {
        let ran = eval("--closure internal", &format!("N(Int({integral}), 12)")).quiet();
        assert_eq!(ran.out.trim(), digits);
    }
}

#[test]
fn constants_undo_their_exponentials() {
    holds(&[
        "ln(exp(1)) == 1 and ln(2*exp(4*i)) == ln(2) + 4*i - 2*i*pi",
        "sqrt(5 + 2*sqrt(6)) == sqrt(2) + sqrt(3)",
        "N(1/(((5 + 2*sqrt(6))^(1/4))^2 + sqrt(2) + sqrt(3)), 20) == N((sqrt(3) - sqrt(2))/2, 20)",
        "exp(pi*x) != exp(3*x) and 1/(x - pi) != 1/(x - exp(1))",
        "sqrt(3 + 4*i) == 2 + i and cos(2*arctan(1/2)) == 3/5",
        "N(1/sin(pi/7), 12) == N(2.30476487096, 12)",
        "series(1/(1 + x^ln(2)), 1) == 1 - x^ln(2) + O(x)",
    ]);
}

#[test]
fn the_leading_term_has_the_least_exponent() {
    holds(&[
        "limit(ln(x^(1/2)*(1 + x))/(x^(1/2) + x^(sqrt(2) - 1))*x^(sqrt(2) - 1)/ln(x), 0) == 1/2",
    ]);
}

#[test]
fn integrals_agree_with_the_tables() {
    holds(&[
        "Int(x^2*cos(x)) == (x^2 - 2)*sin(x) + 2*x*cos(x)",
        "Int(sin(x)^2) == x/2 - sin(2*x)/4",
        "Int(sin(x)/x^2) == Ci(x) - sin(x)/x - euler_gamma + 1",
        "Int(Si(x)) == x*Si(x) + cos(x) - 1",
        "Int(exp(-4*x^2)) == sqrt(pi)/4*erf(2*x)",
        "Int(exp(-x)/sqrt(x)) == sqrt(pi)*erf(sqrt(x))",
        "Int(sqrt(4 - x^2)) == x*sqrt(4 - x^2)/2 + 2*arcsin(x/2)",
        "Int(1/(sqrt(x)*(1 + x))) == 2*arctan(sqrt(x))",
        "Int(ln(x)/sqrt(x)) == 2*sqrt(x)*(ln(x) - 2)",
    ]);
}

#[test]
fn series_have_fractional_and_symbolic_exponents() {
    holds(&[
        "series(sqrt(x + x^2), 3) == x^(1/2) + x^(3/2)/2 - x^(5/2)/8 + O(x^3)",
        "series(erf(x), 4) == 2/sqrt(pi)*(x - x^3/3) + O(x^4)",
        "series(Ei(x), 2) == euler_gamma + ln(x) + x + O(x^2)",
    ]);
    let claim =
        "assert series(Int(x^a*exp(x)), 3) == x^(a + 1)/(a + 1) + x^(a + 2)/(a + 2) + O(x^3)";
    eval("--closure internal --parameters a", claim).quiet();
}

#[test]
fn real_input_prints_without_i() {
    let program = "Int(exp(x)*sin(x + 1)/(x + 2))*cos(x)
        Int(cos(ln(x))*exp(arctan(2*x - 1))*sin(x), 0, 1)
        series(x*sin(ln(1 + x)), x, infinity, 2)";
    let ran = eval("--closure internal", program).quiet();
    assert!(!ran.out.split(|c: char| !c.is_alphabetic()).any(|name| name == "i"), "{}", ran.out);
}

#[test]
fn what_lies_outside_the_ring_is_refused() {
    refuses(&[
        ("1/sin(x)", &["no inverse", "`series`"]),
        ("1/(1 + exp(x))", &["no inverse"]),
        ("sqrt(1 + sqrt(x))", &["not in the ring"]),
        ("exp(sqrt(x))", &["rational function"]),
        ("sin(1/x)", &["essential singularity"]),
        ("sqrt(exp(i*x))", &["winds about 0"]),
        ("exp(2*cos(pi/5)*x) == exp((1 + sqrt(5))/2*x)", &["cannot decide"]),
        ("1/(x - 2*cos(pi/5)) == 1/(x - (1 + sqrt(5))/2)", &["cannot decide"]),
        ("exp((2*cos(pi/5) - (1 + sqrt(5))/2)*x)", &["cannot decide"]),
        ("exp(Int(1/(x^3 - x - 1)))", &["roots of `x^3 - x - 1`"]),
        ("limit(cos(ln(x)), 0)", &["oscillates"]),
        ("limit(1/cos(ln(x)), 0)", &["no inverse"]),
        ("Int(cos(ln(x))/(1 + x), 0, infinity)", &["oscillates"]),
        ("Int(cos(ln(x))/x, 0, 1)", &["oscillates"]),
        ("subs(sqrt(1 - x), x, 2 + i*x)", &["branch point"]),
    ]);
}
