//! Parameters as variables, and integrals over several of them.

use fastrand::Rng;

use crate::exact::pick;
use crate::support::{Project, eval, holds_with};

const FLAGS: &str = "--closure internal --parameters a,b";

#[track_caller]
fn holds<S: AsRef<str>>(claims: &[S]) {
    holds_with(FLAGS, claims);
}

#[track_caller]
fn refuses(cases: &[(&str, &str)]) {
    for (program, text) in cases {
        eval(FLAGS, program).expect(2, &[text]);
    }
}

#[test]
fn functional_equations_hold_in_the_normal_form() {
    holds(&[
        "ln(2*a*x) == ln(2) + ln(a) + ln(x) and ln(1 - a) + ln(1 + a) == ln(1 - a^2)",
        "ln(a - b) == ln(b - a) + i*pi and ln(a) != ln(b) and exp(ln(a)) == a",
        "Li(2, a) + Li(2, 1 - a) == pi^2/6 - ln(a)*ln(1 - a)",
        "Li(2, -a/b) + Li(2, -b/a) == -pi^2/6 - ln(a/b)^2/2",
        "Li(2, a^2) == 2*Li(2, a) + 2*Li(2, -a)",
        "Li(3, a) + Li(3, 1 - a) + Li(3, a/(a - 1)) - zeta(3) \
         == ln(1 - a)*(ln(1 - a)^2 + pi^2 - 3*ln(a)*ln(1 - a))/6",
        "Li(2, a/(1 - b)) + Li(2, b/(1 - a)) - Li(2, a*b/((1 - a)*(1 - b))) \
         == Li(2, a) + Li(2, b) + ln(1 - a)*ln(1 - b)",
        "G([1, b], a) + G([b, 1], a) == ln(1 - a)*ln(1 - a/b)",
        "arctan(a) + arctan(b) == arctan((a + b)/(1 - a*b)) and arctan(a) + arctan(1/a) == pi/2",
        "ln(-1 - i*a) == ln(1 + a^2)/2 + i*arctan(a) - i*pi",
    ]);
    refuses(&[
        ("Li(2, -a^2)", "`a^2 + 1` is not linear in `a`"),
        ("N(ln(a))", "no numerical value"),
    ]);
}

#[test]
fn parameters_have_derivatives_and_integrals() {
    holds(&[
        "D(Li(3, a*b), b, 2) == -(ln(1 - a*b) + Li(2, a*b))/b^2",
        "D(1/(1 + ln(a)), a) == -1/(a*(1 + ln(a))^2) and D(1/ln(a), a) == -1/(a*ln(a)^2)",
        "D(arctan(a*x), a) == x/(1 + a^2*x^2) and D(arctan(a/b), b) == -a/(a^2 + b^2)",
        "Int(1/a, a) == ln(a) and Int(1/(1 - a)^2, a) == a/(1 - a) and Int(1/(1 + a^2), a) == arctan(a)",
        "Int(ln(1 - a*x)/a, a) == -Li(2, a*x) and Int(ln(1 - a*b)/b, b) == -Li(2, a*b)",
        "Int(a*arctan(x)*arctan(b), a) == a^2*arctan(x)*arctan(b)/2",
        "Int(ln(1 - a*x)/x, 0, 1) == -Li(2, a) and Int(ln(a - t), t, 0, a) == a*ln(a) - a",
        "Int(1/((x^2 + a^2)*(x^2 + b^2)), 0, infinity) == pi/(2*a*b*(a + b))",
        "Int(ln(x)/(x^2 + a^2), 0, infinity) == pi*ln(a)/(2*a)",
    ]);
    eval("--ring exponential --parameters a", "assert D(I(exp(a*x)/x), a) == Int(exp(a*x))")
        .quiet();
    eval("--closure shuffle --parameters a", "D(I(1/(x - a)), a)").expect(2, &["do not commute"]);
}

#[test]
fn parameters_have_values_limits_and_series() {
    holds(&[
        "subs(Li(2, a), a, 1) == pi^2/6 and subs(Li(2, a), a, i) == -pi^2/48 + i*catalan",
        "subs(ln(1 + a)/a, a, 0) == 1 and subs(arctan(a)/a, a, 0) == 1",
        "subs(ln(x + a), a, 0) == ln(x) and subs(1/ln(a), a, 2) == 1/ln(2)",
        "subs(Li(2, a), a, x) == Li(2, x) and subs(Li(2, a*b), b, a) == Li(2, a^2)",
        "subs(ln(1 - a), a, 2, \"above\") == -i*pi and subs(ln(a), a, -1, \"above\") == i*pi",
        "subs(ln(1 - 3*a + a^2), a, 3, \"above\") == -2*i*pi",
        "subs(ln(a)*arctan(a*x), a, 1/2) == -ln(2)*arctan(x/2)",
        "limit(ln(a - 1) + b, a, 2) == b and limit(ln(x + a) - ln(a), a, infinity) == 0",
        "limit(ln(2*a)/ln(a*b), a, 0) == 1 and limit((x^a - 1)/a, a, 0) == ln(x)",
        "limit(ln(1 + t*x)/t, t, 0) == x",
        "series(Int(1/(x + a), 0, 1), a, 3) == -ln(a) + a - a^2/2 + O(a^3)",
        "series(Int(1/(1 + a^2*x^2), 0, 1), a, 3) == 1 - a^2/3 + O(a^3)",
        "coeff(Int(ln(1 - a*b*t)/t, t, 0, x), b, 3) == -a^3*x^3/9",
    ]);
    refuses(&[
        ("subs(ln(a), a, 0)", "diverges at a = 0, like `ln(a)`"),
        ("subs(ln(b - a), a, 1/2)", "depends on the side"),
    ]);
}

#[test]
fn roots_and_exponentials_of_parameters_vary_beside_their_logarithms() {
    holds(&[
        "D(sqrt(a)*ln(a), a) == (ln(a) + 2)/(2*sqrt(a)) and D(a^b, a) == b*a^b/a",
        "D(a^b, b) == ln(a)*a^b and D(x^a, a) == ln(x)*x^a and D((1 - a*x)^b, a) == -b*x*(1 - a*x)^(b - 1)",
        "subs(sqrt(a)*ln(a), a, 4) == 4*ln(2) and subs(exp(a/2)*ln(a), a, 2) == exp(1)*ln(2)",
        "subs(a^b, a, 2) == 2^b and subs(a^b, b, 3) == a^3 and subs(sin(a)*ln(a), a, pi) == 0",
    ]);
    let stored = "f = exp(a)*ln(1 + a); g = (1 + a)^b
        assert series(f, a, 3) == a + a^2/2 + O(a^3) and series(g, a, 2) == 1 + a*b + O(a^2)";
    eval(FLAGS, stored).quiet();
    refuses(&[("Int(exp(u)*ln(u + v), [u, v], 0, 1)", "`exp(u)` is no hyperlogarithm")]);
}

#[test]
fn logarithms_of_parameters_follow_a_map_only_in_order() {
    let worksheet = |parameters: &str| {
        Project::with(format!(
            "---\nclosure: internal\n---\n```idr\n#| parameters: [a, b]\nf = Li(2, a/b);\n```\n\
             ```idr\n#| parameters: [{parameters}]\nassert map(f) == Li(2, a/b)\n```\n"
        ))
    };
    worksheet("s, a, t, b").run("build").expect(0, &[]);
    worksheet("b, a").run("build").expect(2, &["in the same order"]);
}

#[test]
fn multiple_integrals_have_their_closed_forms() {
    holds(&[
        "Int(1/(1 - x*a*b*t), [x, a, b, t], 0, 1) == zeta(4)",
        "Int(u*(1 - u)*v*(1 - v)/(1 - u*v)^2, [u, v], 0, 1) == 5 - 3*zeta(2)",
        "Int(1/((1 + u + v + w)^2*(a*u*w + v)), [u, v, w], 0, oo) == (ln(a)^2 + pi^2)/(2 + 2*a)",
        "Int(1/(1 - u*v*x), [u, v], 0, 1) == Li(2, x)/x",
        "Int(Int(Int(1/(1 - u*v*w), u, 0, 1), v, 0, 1), w, 0, 1) == zeta(3)",
        "Int(Int(1/(1 - u*v*x), 0, 1), [u, v], 0, 1) == zeta(3)",
        "Int(1/((1 - u)*v*w), [u, v, w], 0, [v, w, 1]) == zeta(3)",
        "Int(1/(u + v), [u, v], 1, 2) == 10*ln(2) - 6*ln(3) and Int(u*v, [u, v], 0, x) == x^4/4",
        "Int(ln(a - 1)*ln(x - 1), [x, a], 1, 2) == 1 and Int(u*v^2, [u, v], 1, 0) == 1/6",
        "Int(1/(u + v)^3, [u, v], -infinity, -1) == -1/4",
        "Int(u/((1 + u^2)*(1 + u*v)), [u, v], 0, 1) == pi*ln(2)/8",
        "Int([u, u*v/(1 + pi)], [u, v], 0, 1) == [1/2, 1/(4 + 4*pi)]",
        "series(Int((u*v)^a/(1 - u*v), [u, v], 0, 1), a, 3) \
         == zeta(2) - 2*zeta(3)*a + 3*zeta(4)*a^2 + O(a^3)",
    ]);
    let stored = "f = 1/(x + a); u = 3; assert Int(f*u, [x, a, u], 1, 2) == 15*ln(2) - 9*ln(3)";
    eval(FLAGS, stored).quiet();
    eval("", "assert Int(1/(1 - t*x), t, 0, 1) == I(1/(1 - x))/x").quiet();
}

#[test]
fn singular_points_on_the_path_cancel_or_ask_for_a_side() {
    holds(&[
        "Int(ln(u/v)/((u - v)*(1 + u)*(1 + v)), [u, v], 0, infinity) == 2*pi^2/3",
        "Int(u*v*ln(u/v)^2/(u - v)^2, [u, v], 0, 1) == Int(x*ln(x)^2/(1 - x)^2, 0, 1)",
        "Int(1/(u - v), [u, v], 0, 1, \"above\") == -i*pi",
        "Int(1/(u - v), [u, v], 1, 0, \"below\") == i*pi",
        "Int(1/(t - a)^2, [t], 0, 1, \"above\") == 1/(a - 1) - 1/a",
    ]);
    refuses(&[("Int(1/(u - v), [u, v], 0, 1)", "diverges at u = v")]);
}

#[test]
fn divergence_is_found() {
    refuses(&[
        ("Int(1/(u*v), [u, v], 0, 1)", "diverges at u = 0"),
        ("Int(1/(1 + u + v)^2, [u, v], 0, infinity)", "diverges at v = infinity"),
        ("Int(1/(1 - u*v)^2, [u, v], 0, 1)", "diverges at v = 1"),
        ("Int(1/(u - 1)^2, [u], 1, 2)", "like `1/(u - 1)`"),
        ("Int((u - v)/(u + v)^3, [u, v], 0, 1)", "diverges at u = 0, v = 0"),
        ("Int((2*u - 1)*ln(v)/v, [u, v], 0, 1)", "diverges at v = 0"),
        ("Int(1/(u - v)^2, [u, v], 0, 1)", "where `u - v` vanishes"),
        ("Int(ln(v)/(u - v)^2, [u, v], 0, 1)", "diverges"),
        ("Int(1/((u + (v - 1)^2)^2*(1 + u)), [u, v], 0, infinity)", "diverges at v = 1"),
    ]);
}

#[test]
fn mistakes_are_named() {
    refuses(&[
        ("Int(1/(1 + u^2 + v^2), [u, v], 0, 1)", "`u^2 + v^2 + 1` is not linear in `u`"),
        ("Int(u, [u, u], 0, 1)", "not yet listed"),
        ("Int(u, [u, v], 0, [1])", "does not match"),
        ("Int(1/ln(u), [u, v], 0, 1)", "a division by `ln(u)`"),
    ]);
    let long = "Int(1/(1 - p*q*r*s*t*u), [p, q, r, s, t, u], 0, 1)";
    eval("--max-terms 20", long).expect(2, &["--max-terms"]);
}

/// Positive on the cube, and linear in each variable.
fn integrand(rng: &mut Rng) -> String {
    let positive = ["1 + u", "1 + v*w", "1 + u*v", "u + w", "1 + u*v*w", "1 + w"];
    let numerator = pick(rng, &["1", "u", "v*w^2", "ln(u)", "ln(1 + v)", "ln(1 - w)"]);
    format!("{numerator}/(({})*({}))", pick(rng, &positive), pick(rng, &positive[..3]))
}

#[test]
fn every_order_gives_the_same_value() {
    let rng = &mut Rng::with_seed(1);
    let claim = |f: String| {
        let orders = ["u, v, w", "u, w, v", "v, u, w", "v, w, u", "w, u, v", "w, v, u"];
        let values = orders.map(|order| format!("Int({f}, [{order}], 0, 1)"));
        format!("f = {}; assert [{}] == [f, f, f, f, f]", values[0], values[1..].join(", "))
    };
    eval(FLAGS, &Vec::from_iter((0..12).map(|_| claim(integrand(rng)))).join("\n")).quiet();
}

fn hyperlogarithm(rng: &mut Rng) -> String {
    let letters = ["0", "1", "-1", "b", "-a", "a + b", "1/(1 + a)", "a*b"];
    let word = [(); 3].map(|()| pick(rng, &letters));
    let argument = pick(rng, &["x", "x*b", "x*a"]);
    format!(
        "G([{}], {argument})*{}",
        word.join(", "),
        pick(rng, &["1", "ln(a + b)", "Li(2, -a/b)/(1 + a)"])
    )
}

#[test]
fn mixed_derivatives_commute_and_undo_integrals() {
    let rng = &mut Rng::with_seed(2);
    let claim = |f: String| {
        format!(
            "f = {f}; assert D(D(f, a), b) == D(D(f, b), a) and D(D(f, a)) == D(D(f), a)\n\
             assert D(Int(f, b), b) == f"
        )
    };
    eval(FLAGS, &Vec::from_iter((0..8).map(|_| claim(hyperlogarithm(rng)))).join("\n")).quiet();
}

#[test]
fn giving_values_commutes_with_integrating() {
    let rng = &mut Rng::with_seed(3);
    let claim = |_| {
        let below = [&["u + a", "1 + a*u*v", "u + a*v"], &["1 + b*v", "v + b", "1 + v"]]
            .map(|all| pick(rng, all));
        let f = format!("{}/(({})*({}))", pick(rng, &["1", "ln(u)", "v"]), below[0], below[1]);
        let (a, b) = (pick(rng, &["1/2", "2", "3"]), pick(rng, &["1/3", "1", "2"]));
        let given = f.replace('a', &format!("({a})")).replace('b', &format!("({b})"));
        format!(
            "N(subs(subs(Int({f}, [u, v], 0, 1), b, {b}), a, {a}), 25) == N(Int({given}, [v, u], 0, 1), 25)"
        )
    };
    holds(&Vec::from_iter((0..8).map(claim)));
}

#[test]
fn threads_change_no_byte() {
    let ratio = |p: &str| format!("((1 - {p})/(1 + {p}))^2");
    let factors = ["u", "v", "u*v", "a*u", "b*v", "a*b*u*v"].map(ratio);
    let program = format!("Int({}, [u, v], 0, 1)", factors.join("*"));
    let [one, three] =
        ["-j 1", "-j 3"].map(|jobs| eval(&format!("{FLAGS} {jobs}"), &program).quiet().out);
    assert!(one.contains("Li(2, ") && one == three);
}

#[test]
fn a_small_imaginary_part_chooses_the_side_of_a_cut() {
    let claims = "assert limit(ln(x - 1 - i*a), a, 0) == ln(1 - x) - i*pi
        assert limit(sqrt(-x - i*a), a, 0) == -i*sqrt(x) and limit(sqrt(-x + i*a), a, 0) == i*sqrt(x)
        assert limit(Int(sqrt(x - 1 - i*a), 0, 1), a, 0) == -2*i/3
        assert Im(limit(Li(2, 2 + x + i*a), a, 0)) == pi*ln(2 + x)";
    eval("--closure internal --parameters a", claims).quiet();
}

#[test]
fn a_series_in_a_parameter_keeps_the_pole_of_an_integral() {
    let claims = "assert series(Int(x^(a - 1)), a, 1) == 1/a + ln(x) + O(a)
        assert series(Int(x^(a - 1)*(1 - x)^a, 0, 1), a, 2) == 1/a - zeta(2)*a + O(a^2)
        assert series(I(x^(a - 1)/(1 + x)), a, 1) == 1/a + ln(x) - ln(1 + x) + O(a)";
    eval("--closure internal --parameters a", claims).quiet();
}

#[test]
fn a_value_for_a_parameter_must_keep_the_signs_that_were_assumed() {
    let run = |program: &str| eval("--closure internal --parameters a,b", program);
    for program in [
        "subs(sqrt(a - 1), a, 5)",
        "subs(sqrt(a^2), a, -2)",
        "subs(subs(sqrt(a^2 - b^2), b, 3), a, 5)",
        "subs(sqrt(a - i*x), a, -1)",
        "subs(arctan(1/a), a, -1)",
        "subs(sqrt(a^2), a, -x)",
        "subs(Re(sqrt(1 - a)), a, 5)",
        "f = sqrt((1 - a)^2); limit(f, a, 2)",
        "f = Int(1/(x^2 + a^2), 0, infinity); series(f, a, -1, 2)",
        "f = Int(1/(x^2 + a^2), 0, infinity); g = 2*f; subs(g, a, -1)",
    ] {
        run(program).expect(2, &["branch of a root or an angle"]);
    }
    for program in [
        "[subs(f, a, -1) for f in [Int(exp(-a*x), 0, infinity)]]",
        "subs(subs(Int(sin(a*x)*cos(b*x)/x, 0, infinity), b, 1), a, 2)",
        "subs(Int(1/(1 - a*x)^2, 0, 1), a, 2)",
    ] {
        run(program).expect(0, &["warning", "was computed for"]);
    }
    run(
        "assert subs(sqrt(1 - a), a, 5) == 2*i and subs(subs(sqrt(b^2 - a^2), b, 5), a, 3) == 4
        assert subs(Int(x^2, 0, a), a, -1) == -1/3 and Int(1/(a + x^2), 0, infinity) == pi/(2*sqrt(a))
        assert subs(arctan(a), a, -1) == -pi/4 and subs(Int(1/(1 + a*x), 0, 1), a, -1/2) == 2*ln(2)
        assert subs(dsolve([D(y, 2) == (a - 1)*y, E(y) == 1, E(D(y)) == 0], y), a, 5) == cosh(2*x)",
    )
    .quiet();
}

#[test]
fn an_integrand_must_keep_its_signs_over_the_whole_range() {
    let run = |program: &str| eval("--closure internal", program);
    for program in [
        "Int(sqrt((u - v)^2), [u, v], 0, 1)",
        "Int(Int(v/(u^2 + v^2), u, 0, infinity), v, -1, 1)",
        "Int(Int(sin(v*u)*cos(u)/u, u, 0, infinity), v, 0, 2)",
    ] {
        run(program).expect(2, &["sign that changes inside the range"]);
    }
    // The two residues cancel, but the integral does not exist.
    run("Int(1/((u - 1)*(u - 2)), [u, v], 0, 3)").expect(2, &["diverges at u = 1"]);
    run("assert Int(sqrt((u + v)^2), [u, v], 0, 1) == 1 and Int(sqrt((u - v)^2), [u, v], 0, [v, 1]) == 1/6
        assert Int(Int(1/sqrt(1 - 2*v*u + v^2), u, -1, 1), v, 0, 1) == 2")
    .quiet();
}
