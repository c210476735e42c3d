//! Linear differential equations. The solutions are those of any textbook.

use fastrand::Rng;

use crate::exact::{holds, pick, refuses};
use crate::support::{Project, block, eval};

#[test]
fn initial_boundary_and_integral_conditions_fix_the_constants() {
    holds(&[
        "dsolve([D(y, 2) + y == sin(x), E(y) == 0, E(D(y)) == 0], y) == (sin(x) - x*cos(x))/2",
        "dsolve([D(y, 2) == 1, E(y) == 0, Int(y, 0, 1) == 0], y) == x^2/2 - x/3",
        "dsolve([D(y, 2) == y, E(y) == 1, limit(y, infinity) == 0], y) == exp(-x)",
        "dsolve([D(y, 2) == y, E(y) == 0, E(y, 1) == 1], y) == sinh(x)/sinh(1)",
        "dsolve([D(y, 2) + pi^2*y == 0, E(y) == 0, E(y, 1) == 0], y) == C(1)*sin(pi*x)",
        "dsolve([(1 - x^2)*D(y, 2) - 2*x*D(y) + 6*y == 0, regular(y, 1), E(y, 1) == 1], y) \
         == (3*x^2 - 1)/2",
        "dsolve([x^2*D(y, 2) + x*D(y) + (x^2 - 1/4)*y == 0, regular(y, 0), E(y, pi/2) == 1], y) \
         == sqrt(pi/2)*sin(x)/sqrt(x)",
        "dsolve([D(y) == [[0, 1], [-1, 0]]*y, E(y) == [0, 1]], y) == [sin(x), cos(x)]",
    ]);
}

#[test]
fn exponents_may_be_complex_and_differ_between_conjugate_points() {
    let general = [
        ("x^2*D(y, 2) + x*D(y) + y == 0", "C(1)*cos(ln(x)) + C(2)*sin(ln(x))"),
        ("(1 + x^2)*D(y) == y", "C(1)*exp(arctan(x))"),
        (
            "(1 + x^2)^2*D(y, 2) + 2*x*(1 + x^2)*D(y) + 2*y == 0",
            "C(1)*cos(sqrt(2)*arctan(x)) + C(2)*sin(sqrt(2)*arctan(x))",
        ),
    ];
    for (equation, solution) in general {
        let ran = eval("--closure internal", &format!("dsolve({equation}, y)")).quiet();
        assert_eq!(ran.out.trim(), solution);
    }
    holds(&[
        "dsolve([x^2*D(y, 2) + x*D(y) + y == 0, E(y, 1) == 0, E(y, 2) == 1], y) == sin(ln(x))/sin(ln(2))",
        "dsolve([x^2*D(y, 2) + 3*x*D(y) + 5*y == x, regular(y, 0)], y) == x/8",
        "dsolve([x^2*D(y, 2) + x*D(y) + y == 1, regular(y, 0)], y) == 1",
        "dsolve([(2 - x^2)*D(y) == y, E(y) == 1], y) == ((sqrt(2) + x)/(sqrt(2) - x))^(1/sqrt(8))",
        "dsolve([(1 + x^2)*D(y) == y, limit(y, infinity) == 1], y) == exp(arctan(x) - pi/2)",
        "dsolve([x*D(y) == [[0, 1], [-1, 0]]*y, E(y, 1) == [0, 1]], y) == [sin(ln(x)), cos(ln(x))]",
    ]);
}

#[test]
fn exponents_may_be_square_roots_of_sums() {
    holds(&[
        "dsolve([D(y, 2) + (1 + sqrt(2))*y == 0, E(y) == 1, E(D(y)) == 0], y) == cos(sqrt(1 + sqrt(2))*x)",
        "series(dsolve([D(y, 5) == y, E(y) == 1, [E(D(y, k)) == 0 for k in 1..4]], y), 11) \
         == 1 + x^5/120 + x^10/3628800 + O(x^11)",
        "E(D(dsolve([D(y, 4) + D(y, 3) + 3*D(y, 2) + D(y) + y == 0, [E(D(y, k)) == 1 for k in 0..3]], y), 4)) == -6",
        // The normal modes of two masses.
        "dsolve([D(y, 2) == [[-3, 2], [2, -2]]*y, E(y) == [1, 0], E(D(y)) == [0, 0]], y)[2] \
         == 2/sqrt(17)*(cos(sqrt((5 - sqrt(17))/2)*x) - cos(sqrt((5 + sqrt(17))/2)*x))",
    ]);
}

#[test]
fn a_limit_removes_whatever_grows_or_oscillates() {
    holds(&[
        "dsolve([D(y, 4) + 4*y == 0, E(y) == 1, E(D(y)) == 0, limit(y, infinity) == 0], y) \
         == exp(-x)*(cos(x) + sin(x))",
        "dsolve([D(y, 2) + y == exp(-x), limit(y, infinity) == 0], y) == exp(-x)/2",
        "dsolve([D(y, 3) - D(y, 2) - D(y) + y == 0, regular(y, infinity)], y) == C(1)*exp(-x)",
        "dsolve([D(y, 2) - y == exp(-x^2), limit(y, infinity) == 0, limit(y, -infinity) == 0], y) \
         == -sqrt(pi)*exp(1/4)/4*(exp(-x)*(1 + erf(x - 1/2)) + exp(x)*(1 - erf(x + 1/2)))",
    ]);
    refuses(&[("dsolve([D(y, 2) + y == sin(2*x), limit(y, infinity) == 0], y)", &["contradict"])]);
}

#[test]
fn each_failure_has_its_own_error() {
    refuses(&[
        ("dsolve(D(y) == y^2, y)", &["not linear in `y`", "sums of multiples"]),
        ("dsolve(D(y, 2) == x*y, y)", &["not all solutions are nested integrals", "splits"]),
        ("dsolve([D(y) == y, E(y) == 1, E(y, 1) == 1], y)", &["contradict"]),
        ("dsolve(D(y) == sin(x)*y, y)", &["no rational function"]),
        ("dsolve((x^3 - x - 1)*D(y) == y, y)", &["x^3 - x - 1"]),
        ("dsolve([D(y) == y, E(y)^2 == 1], y)", &["not linear"]),
    ]);
}

/// The equation is made from its solution, with the operator multiplied out by the engine.
#[test]
fn an_initial_value_problem_gives_back_the_function_that_it_was_made_from() {
    let rng = &mut Rng::with_seed(1);
    let rates =
        ["0", "1", "-2*x", "1/(1 + x)", "1/(2 - 2*x)", "x/(1 + x^2)", "-3/(x - 2)", "1/(1 + x^2)"];
    for _ in 0..12 {
        let f = pick(rng, &["Li(2, x)*x", "erf(x)", "sin(x)*ln(1 + x)", "sqrt(1 - x)", "x^3"]);
        let operator = [(); 3].map(|()| pick(rng, &rates)).join(", ");
        let equation = format!("factored([{operator}], y) == factored([{operator}], {f})");
        let conditions = format!("[E(D(y, k)) == E(D({f}, k)) for k in 0..2]");
        holds(&[&format!("dsolve([{equation}, {conditions}], y) == {f}")]);
    }
}

#[test]
fn systems_and_equations_are_solved_order_by_order() {
    let claims = "A = [[0, 1/x], [1/(1 - x), 0]]
        f = dsolve([D(y) == e*A*y, E(y, 1/2) == [1, 0]], y, e, 3)
        assert coeff(f[2], e, 1) == -ln(2 - 2*x) and subs(f, x, 1/2) == [1 + O(e^3), O(e^3)]
        g = dsolve([D(y) == e*[[1/x, 0], [1/(1 - x), -1/(1 - x)]]*y, E(y[1]) == 1, regular(y[2], 1)], y, e, 2)
        assert g[1] == series(x^e, e, 2) and g[2] == 1 + O(e^2) + e*coeff(g[2], e, 1)
        assert limit(g[2] - g[1], 1) == O(e^2)
        # The hypergeometric function 2F1(e, e; 1; x).
        h = dsolve([x*(1 - x)*D(y, 2) + (1 - (1 + 2*e)*x)*D(y) == e^2*y, E(y) == 1, regular(y, 0)], y, e, 4)
        assert subs(h, x, 1) == series(Gamma(1 - 2*e)/Gamma(1 - e)^2, e, 4)";
    eval("--closure internal --parameters e", claims).quiet();
}

#[test]
fn a_derivation_has_the_factored_operator_and_its_nested_integral() {
    let code = "#| show: derivation\n#| closure: internal
        dsolve([x*D(y, 2) + D(y) == 1/(1 - x), E(y) == 0, regular(y, 0)], y)";
    let steps = Project::built(block(code)).results()[0]["steps"].as_array().unwrap().clone();
    assert_eq!([&steps[0]["rule"], &steps[1]["rule"]], ["factored operator", "nested integral"]);
    for step in steps {
        holds(&[&format!("{} == Li(2, x)", step["text"].as_str().unwrap())]);
    }
}
