//! Hyperexponential integrals at other points. Closed forms are from the tables, and digits from
//! mpmath.

use fastrand::Rng;

use crate::exact::{holds, pick, refuses};
use crate::support::{Project, block, eval};

#[test]
fn roots_of_quadratics_are_substituted_away() {
    holds(&[
        "Int(sqrt(2 - x^2), 0, sqrt(2)) == pi/2 and Int(1/sqrt(1 + x^2), 0, 1) == ln(1 + sqrt(2))",
        "Int(1/sqrt(1 - x^2), 0, 1/3) == arcsin(1/3) and Int(1/(x*sqrt(x^2 - 1)), 1, oo) == pi/2",
        "Int(ln(x)/sqrt(1 - x^2), 0, 1) == -pi*ln(2)/2",
        "Int(arcsin(x)^2/x, 0, 1) == pi^2*ln(2)/4 - 7*zeta(3)/8",
        "Int(ln(x)*ln(1 - x)/sqrt(x*(1 - x)), 0, 1) == 4*pi*ln(2)^2 - pi^3/6",
        "Int(x^(1/3)/(1 + x)^2, 0, infinity) == 2*pi/(3*sqrt(3))",
        "Int(ln(1 + sqrt(x))/sqrt(1 - x), 0, 1) == pi - 2",
        "Int(arcsin(x)/sqrt(1 - x), 0, 1) == 4*sqrt(2) - 4",
    ]);
}

#[test]
fn values_and_derivatives_of_gamma_are_found() {
    holds(&[
        "Int(1/sqrt(1 - x^4), 0, 1) == Gamma(1/4)^2/(4*sqrt(2*pi))",
        "Int(exp(-x^3), 0, infinity) == Gamma(4/3) and Int(sin(x^2), 0, infinity) == sqrt(pi/8)",
        "Int(exp(-x^2)*ln(x), 0, infinity) == -sqrt(pi)*(euler_gamma + 2*ln(2))/4",
        "Int(exp(-x)*sin(x)/x, 0, infinity) == pi/4",
        "Int(sin(x)*ln(x)/x, 0, infinity) == -pi*euler_gamma/2",
        "Int(exp(x^3), -infinity, 0) == Gamma(4/3)",
        "Gamma(1/3)*Gamma(2/3) == 2*pi/sqrt(3) and Gamma(1/6)*Gamma(5/6) == 2*pi",
        "coeff(Gamma(1/4 + x), 1) == -Gamma(1/4)*(euler_gamma + pi/2 + 3*ln(2))",
    ]);
    let claims = "f = Int(x^a*(1 - x)^b, 0, 1)
        assert f == Gamma(a + 1)*Gamma(b + 1)/Gamma(a + b + 2) and subs(subs(f, a, 2), b, 1) == 1/12
        assert Int(exp(-x^2)*cos(a*x), 0, infinity) == sqrt(pi)/2*exp(-a^2/4)
        assert D(Int(exp(-a*x^2), 0, 1), a) == -Int(x^2*exp(-a*x^2), 0, 1)
        assert series(Int((exp(a*x) - 1)/x, 0, 1), a, 3) == a + a^2/4 + O(a^3)";
    eval("--closure internal --parameters a,b", claims).quiet();
    let reflection = "Gamma(1 + a)*Gamma(1 - a)*sin(pi*a) == pi*a";
    eval("--parameters a", reflection).expect(2, &["cannot decide"]);
}

#[test]
fn classical_integrals_keep_their_names() {
    holds(&[
        "Int(exp(-x^2), 1, 2) == sqrt(pi)/2*(erf(2) - erf(1))",
        "Int(exp(-x)/(1 + x), 0, infinity) == -exp(1)*Ei(-1)",
        "Int(sin(x - 1)/(x - 1), 0, 2) == 2*Si(1) and Int(sin(x)^2/x^2, 0, infinity) == pi/2",
        "Int(cos(x)/x, 1, infinity) == -Ci(1) and Int(exp(-x^2)*erf(x), 0, oo) == sqrt(pi)/4",
        "Int(exp(x)/(x - 1), 0, 2, \"above\") == exp(1)*(Ei(1) - Ei(-1) - i*pi)",
        "D(erf(x + 1)) == 2/sqrt(pi)*exp(-(x + 1)^2) and E(erf(x + 1)) == erf(1)",
        "limit(x*exp(x^2)*(1 - erf(x)), infinity) == 1/sqrt(pi) and limit(Si(x), oo) == pi/2",
        "limit(exp(-1/x), 0) == 0 and Int(exp(-1/x)/x^2, 0, infinity) == 1",
    ]);
}

#[test]
fn digits_agree_with_mpmath() {
    holds(&[
        "N(Int(1/sqrt((1 - x^2)*(1 - x^2/4)), 0, 1), 30) == 1.68575035481259604287120365780",
        "N(Int(sqrt((1 - x^2/4)/(1 - x^2)), 0, 1), 30) == 1.46746220933942715545979526699",
        "N(erf(x), 1 + i, 20) == 1.3161512816979476449 + 0.19045346923783468628*i",
        "N(Int(1/sqrt(1 - x^4)), 2 + i, 20) == 1.1097425116435003629 + 0.91225942985724470307*i",
        "N(Int(exp(-x)/(1 + x^2), 0, infinity), 25) == 0.6214496242358133576392657",
        "N(Int(cos(x)/(4 + x^4), 0, infinity), 40) == N(pi*(cos(1) + sin(1))/(8*exp(1)), 40)",
        "N(Int(x^2/sqrt(1 + x^4) - 1, 0, infinity), 30) == N(-Gamma(3/4)^2/sqrt(pi), 30)",
        "N(Gamma(1/3), 25) == 2.678938534707747633655693",
        "N(Int(x^pi*exp(x), 0, 1), 20) == 0.54688121378287857903",
        "N([Ei(-3), Si(-30), Ci(10)]) == [-0.0130483810941970, -1.56675654003035, -0.0454564330044554]",
        "N(Int(Ei(x)*Ci(2*x)*exp(-2*x - x^2), 0, infinity), 6) == 0.722754",
        "N(sqrt(1 - x), 2, 5, \"above\") == -i",
        "N(arcsin(x), 2, 20, \"below\") == N(pi/2 - i*ln(2 + sqrt(3)), 20)",
    ]);
}

#[test]
fn what_has_no_value_is_refused() {
    refuses(&[
        ("Int(exp(x^3), 0, infinity)", &["diverges", "grows exponentially"]),
        ("Int(sin(x), 0, infinity)", &["diverges", "oscillates"]),
        ("Int(exp(-x)/x, 0, 1)", &["diverges at the end x = 0"]),
        ("Int(1/sqrt(1 + x^2), 0, infinity)", &["diverges at the end x = infinity"]),
        ("Int(exp(x)/(x - 1), 0, 2)", &["a pole inside the range"]),
        ("Int(sqrt(1 - x^3), 0, 2)", &["a branch point inside the range"]),
        ("N(Int(1/sqrt(1 + x^2)), 2*i)", &["meets a singular point"]),
        (
            "Int(cos(x)/(4 + x^4), 0, infinity) == pi*(cos(1) + sin(1))/(8*exp(1))",
            &["cannot decide"],
        ),
    ]);
    eval("--parameters a", "Int(exp(a*x)/(1 + x^2), 0, 1)").expect(2, &["depends on a parameter"]);
}

#[test]
fn roots_of_sums_are_constants() {
    holds(&["sqrt(1 + sqrt(2))^2 == 1 + sqrt(2) and 1/sqrt(4 + pi)^3 == sqrt(4 + pi)/(4 + pi)^2"]);
    assert_eq!(eval("", "sqrt(1 + sqrt(2))").quiet().out, "sqrt(1 + sqrt(2))\n");
}

/// Integrable on [0, 2], and singular at both ends.
fn integrand(rng: &mut Rng) -> String {
    let base = ["exp(-x^2)", "sin(2*x)", "1/sqrt(x)", "(2 - x)^(-1/3)", "sqrt(4 - x^2)", "2^x"];
    let other = ["1", "ln(x)", "1/(1 + x)", "erf(x)", "arcsin(x/2)", "ln(2 - x)", "sqrt(1 + x)"];
    format!("{}*{}", pick(rng, &base), pick(rng, &other))
}

/// The three integrals start at different points, and so have different letters.
#[test]
fn integrals_add_up_over_ranges_and_read_back() {
    let rng = &mut Rng::with_seed(1);
    for f in (0..16).map(|_| integrand(rng)) {
        let whole = eval("--closure internal", &format!("Int({f}, 0, 2)")).quiet().out;
        holds(&[
            &format!("N({}, 20) == N(Int({f}, 0, 1) - Int({f}, 2, 1), 20)", whole.trim()),
            &format!("Int({f}, 0, 2) == {whole}"),
        ]);
    }
}

#[test]
fn functions_are_written_by_name_and_read_back() {
    for (integrand, name) in [
        ("exp(x - x^2)", "erf("),
        ("exp(2*x^2)", "erfi("),
        ("exp(2*x)/(x - 3)", "Ei("),
        ("sin(2*x)/(x - 3)", "Si("),
        ("cos(3*x)*ln(x)", "Si("),
        ("cos(3*x)/x", "Ci("),
        ("1/sqrt(1 + x - x^2)", "arcsin("),
        ("1/sqrt(1 + x + x^2)", "arsinh("),
        ("1/sqrt(1 + 3*x + x^2)", "artanh("),
        ("1/(x*sqrt(4 + x - x^2))", "ln("),
        ("1/sqrt(x*(2 - x))", "arcsin("),
        ("1/(sqrt(x)*(2 + 3*x))", "arctan("),
    ] {
        let flags = "--closure internal --notation functions";
        let text = eval(flags, &format!("Int({integrand})")).quiet().out;
        assert!(text.contains(name) && !text.contains("Int("), "{text}");
        holds(&[&format!("Int({integrand}) == {text}")]);
    }
}

#[test]
fn plots_have_the_values_of_the_function() {
    let body = Project::built(block("plot([sin(x)/x, arcsin(x/3)], -1, 4)")).body();
    let curves: Vec<Vec<[f64; 2]>> = (body.split("coordinates").skip(1))
        .map(|curve| {
            let points = curve[..curve.find('}').unwrap()].split('(').skip(1);
            let point = |text: &str| {
                let (x, y) = text[..text.find(')').unwrap()].split_once(',').unwrap();
                [x, y].map(|number| number.trim().parse().unwrap())
            };
            points.map(point).collect()
        })
        .collect();
    assert!(curves.len() == 2 && curves.iter().all(|curve| curve.len() > 90));
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { x.sin() / x };
    assert!(curves[0].iter().all(|[x, y]| (sinc(*x) - y).abs() < 1e-5));
    assert!(curves[1].iter().all(|[x, y]| ((x / 3.0).asin() - y).abs() < 1e-5));
    assert_eq!(curves[1].last().unwrap()[0], 3.0);
}

/// The digits are from mpmath's quadrature.
#[test]
fn exponentials_over_a_sum_of_squares_have_closed_forms() {
    holds(&[
        "Int(cos(3*x)/(4 + x^2), -infinity, infinity) == pi*exp(-6)/2",
        "Int(x*sin(x)/(4 + x^2)^2, -infinity, infinity) == pi*exp(-2)/4",
        "Int(x*sin(-x)/(1 + x^2), -infinity, 0) == -pi*exp(-1)/2",
    ]);
    for (integral, digits) in [
        ("sin(2*x)/(3 + x^2), 0, infinity", "0.190003038757"),
        ("x*cos(x)/(1 + 4*x^2), 0, -infinity", "0.0809265417416"),
        ("exp(-2*x)/(3 + x^2), 0, infinity", "0.149633016806"),
        ("x*exp(x)/(1 + x^2), 0, -infinity", "0.343377961556"),
        ("sin(x)/(2 + x^2), 0, -infinity", "0.427445260642"),
    ] {
        let ran = eval("--closure internal", &format!("v = Int({integral})\nN(v, 12)")).quiet();
        assert!(!ran.out.contains("Int") && ran.out.trim().ends_with(digits), "{}", ran.out);
    }
}

/// The digits of the bump are from mpmath's quadrature.
#[test]
fn an_end_may_be_an_essential_singularity() {
    holds(&[
        "N(Int(exp(-1/x), 0, 1), 30) == N(exp(-1) + Ei(-1), 30)",
        "N(Int(sin(1/x), 1, 0), 30) == N(Ci(1) - sin(1), 30)",
        "N(Int(exp(-x - 1/x)/sqrt(x), 0, infinity), 30) == N(sqrt(pi)*exp(-2), 30)",
        "N(Int(exp(-x^2 - 1/x^2), -infinity, 0), 30) == N(sqrt(pi)*exp(-2)/2, 30)",
        "N(Int(exp(-1/(1 - x^2)), -1, 1), 15) == 0.443993816168079",
    ]);
    refuses(&[("Int(exp(1/x), 0, 1)", &["grows"]), ("Int(sin(1/x)/x^2, 0, 1)", &["oscillates"])]);
}

/// The first is from mpmath, and the second is Γ(1/6)·Γ(4/3)/√π less the tail 2/√x.
#[test]
fn points_may_be_complex_or_far() {
    let ran = eval("--closure internal", "N(Ei(1 + i), 12)").quiet();
    assert_eq!(ran.out.trim(), "1.76462598556 + 2.38776985151*i");
    holds(&[
        "N(Int(1/sqrt(1 + x^3)), 10^30, 30) == N(Gamma(1/6)*Gamma(4/3)/sqrt(pi) - 2/10^15, 30)",
    ]);
}
