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
    let ran = eval("--closure internal", "Int(exp(x)*sin(x + 1)/(x + 2))*cos(x)").quiet();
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
    ]);
}
