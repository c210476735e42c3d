//! Definite integrals, limits, series at a point, and functional equations.

use fastrand::Rng;

use crate::support::{Project, block, eval, holds_with};

#[track_caller]
pub fn holds(claims: &[&str]) {
    holds_with("--closure internal", claims);
}

#[track_caller]
pub fn refuses(cases: &[(&str, &[&str])]) {
    for (program, texts) in cases {
        eval("--closure internal", program).expect(2, texts);
    }
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Regular for x > 0.
fn function(rng: &mut Rng) -> String {
    let factors = ["1", "ln(x)", "ln(1 + x)", "ln(2 + x)", "Li(2, -x)", "arctan(x)"];
    let rational = ["1/x", "x", "1/(1 + x)", "1/(1 + x)^2", "1/(1 + x^2)"];
    format!("{}*{}", pick(rng, &rational), pick(rng, &factors))
}

#[test]
fn classical_integrals_have_their_closed_forms() {
    holds(&[
        "Int(x^4*(1 - x)^4/(1 + x^2), 0, 1) == 22/7 - pi",
        "Int(ln(x)/(1 + x), 0, 1) == -pi^2/12",
        "Int(ln(1 + x)/(1 + x^2), 0, 1) == pi*ln(2)/8",
        "Int(ln(x)^2/(1 + x^2), 0, infinity) == pi^3/8",
        "Int(1/(1 + x^4), -oo, oo) == pi/sqrt(2)",
        "Int(1/x^2, -infinity, -2) == 1/2 and Int(1/x, 4, 2) == -ln(2) and Int(x, 3, 3) == 0",
        "Int(1/(1 + x^2), 0, sqrt(3)) == pi/3 and Int(1/x, 1, pi) == ln(pi)",
        "Int(1/(x - i), 0, 1) == ln(2)/2 + i*pi/4",
        "Int(1/t, t, 1, 3) == ln(3)",
    ]);
}

#[test]
fn bounds_may_be_rational_functions() {
    holds(&[
        "Int(1/x, x, 2*x) == ln(2) and Int(1/x, 1, x) == ln(x) and Int(1/x, x, 1) == -ln(x)",
        "Int(1/t^2, t, 1/x, infinity) == x and Int(1/(1 + t^2), t, x, oo) == pi/2 - arctan(x)",
        "Int(ln(1 - t)/t, t, 0, 1 - x) == -Li(2, 1 - x) and Int(t, t, -x, 1 + x) == x + 1/2",
    ]);
}

#[test]
fn a_formula_is_read_where_it_is_used() {
    holds(&[
        "Int(ln(x - 1), 1, 2) == -1 and Int(ln(-x), -1, 0) == -1 and Int(ln(x^2), -1, 1) == -4",
        "Int(arctan(1/x), -1, 1) == 0 and limit(arctan(1/x), -1) == -pi/4",
        "limit(ln(x - 1), 3) == ln(2) and E(ln(x - 1), infinity) == 0",
        "Int(ln(1 - x), 0, 2, \"below\") == -2 + i*pi and Int(1/(x - 1), 0, 2, \"above\") == -i*pi",
    ]);
    eval("", "f(u) = ln(u - 1); assert Int(f(x), 1, 2) == -1").quiet();
    eval("", "f = ln(1 - x); assert Int(f, -1, 0) == 2*ln(2) - 1").quiet();
    eval("", "f = D(arctan(1/x)); assert Int(f, -1, 0) == -pi/4").quiet();
    refuses(&[
        ("f = ln(x - 1); Int(f, 1, 2)", &["germ at 0", "x - 1"]),
        ("f = arctan(1/x); Int(f, -1, 1)", &["germ at 0"]),
        ("f = arctan(1/(1 - x)); Int(f, 0, 2)", &["germ at 0"]),
        ("N(arctan(1/x), -1)", &["germ at 0"]),
        ("subs(I(1/(1 - x)), x, 2)", &["branch point at x = 1"]),
        ("G([1], 2)", &["branch point"]),
    ]);
}

#[test]
fn what_has_no_value_says_why() {
    refuses(&[
        ("Int(1/(2 + x), 0, infinity)", &["diverges", "x = infinity", "`1/x`"]),
        ("Int(ln(x)/x, 0, 1)", &["diverges", "x = 0", "ln(x)/x"]),
        ("Int(1/(1 - x)^2, 0, 1)", &["diverges", "x = 1", "1/(x - 1)^2"]),
        ("Int(1/x^2, -1, 1)", &["pole inside", "x = 0"]),
        ("Int(1/(x^2 - 2), 0, 2)", &["pole inside", "sqrt(2)"]),
        ("Int(1/(x^5 - x - 1), 0, 2)", &["inside the range", "x^5 - x - 1"]),
        ("Int(x/(1 + x^2), -oo, oo)", &["diverges"]),
        ("Int(Li(2, x), 0, 2)", &["branch point inside", "x = 1"]),
        ("limit(ln(1 - x), 1)", &["diverges", "ln(1 - x)"]),
        ("subs(1/x, x, 0)", &["diverges"]),
        ("Li(1, 1)", &["diverges"]),
        ("zeta(1, 2)", &["diverges"]),
        ("2*infinity", &["found infinity"]),
    ]);
}

#[test]
fn a_singularity_that_cancels_is_none() {
    holds(&[
        "Int(ln(x)/(x - 1), 1/2, 2) == Li(2, 1/2) + pi^2/12",
        "Int(ln(x)/(x^2 - 1), 0, infinity) == pi^2/4",
        "N(Int(ln(x^2/2)*x/(x^2 - 2), 0, 2), 30) == N(pi^2/8, 30)",
        "subs(I(1/(1 - x)) + I(1/(x - 1)) + 1/(1 - x), x, 2) == -1",
    ]);
}

#[test]
fn limits_and_series_at_points() {
    holds(&[
        "limit(ln(1 + x)/ln(1 - x), 0) == -1 and limit(ln(1 + x)/ln(x), oo) == 1",
        "limit(1/ln(x), 0) == 0 and limit(x*ln(1 + 1/x), x, -oo) == 1",
        "series(ln(x), x, 1, 3) == (x - 1) - (x - 1)^2/2 + O((x - 1)^3)",
        "series(Li(2, x), x, 1, 2) == pi^2/6 + (1 - x)*(ln(1 - x) - 1) + O((x - 1)^2)",
        "series(ln(1 + x), x, oo, 3) == ln(x) + 1/x - 1/(2*x^2) + O(1/x^3)",
        "coeff(series(arctan(x), x, -oo, 4), -3) == 1/3",
        "D(series(ln(x), x, 2, 4)) == series(1/x, x, 2, 3)",
        "series(sqrt(1 + x)*exp(-x), 3) == 1 - x/2 - x^2/8 + O(x^3)",
        "series(ln(ln(1 + x)/x), 3) == -x/2 + 5*x^2/24 + O(x^3)",
    ]);
    for point in ["1", "-2", "infinity", "-infinity"] {
        let series = format!("series(Li(2, 1/(2 + x^2)) + ln((x^2 - 1)^2)/x, x, {point}, 2)");
        let text = eval("", &series).quiet().out;
        eval("", &format!("assert {series} == {text}")).quiet();
    }
}

#[test]
fn named_functions_take_their_principal_values() {
    holds(&[
        "ln(-1 - i*x) == ln(1 + i*x) - i*pi and ln(x - 1) == ln(1 - x) + i*pi",
        "Li(2, 1/x) + Li(2, x) == pi^2/3 - ln(x)^2/2 + i*pi*ln(x)",
        "artanh(2) == ln(3)/2 - i*pi/2 and arctan(2*i) == pi/2 + i*ln(3)/2",
        "G([1, 0], 1) == pi^2/6 and G([0, 0], 2) == ln(2)^2/2 and G([1], 2, \"above\") == -i*pi",
        "(-8)^(1/3) == 1 + i*sqrt(3) and exp(2*ln(3) + i*pi) == -9",
    ]);
}

#[test]
fn equality_has_three_answers() {
    holds(&["zeta(3) != 6/5 and pi < 22/7 and ln(2)*x != x/sqrt(2) and -oo < pi"]);
    // With φ the golden ratio, Li₂(1/φ²) = π²/15 − ln²φ; that field has no normal form here.
    let sides = "Li(2, (3 - sqrt(5))/2) {} pi^2/15 - ln((1 + sqrt(5))/2)^2";
    for relation in ["==", "!="] {
        let ran = eval("", &format!("assert {}", sides.replace("{}", relation)));
        let is_proved = (relation, ran.status) == ("==", 0) || (relation, ran.status) == ("!=", 1);
        assert!(is_proved || ran.err.contains("cannot decide"), "{ran:?}");
    }
}

#[test]
fn ranges_add_and_values_agree_with_digits_that_need_no_reduction() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..12 {
        let f = function(&mut rng);
        let [a, b, c] = [(); 3].map(|()| pick(&mut rng, &["1/2", "1", "2", "3"]));
        holds(&[
            &format!("Int({f}, {a}, {b}) + Int({f}, {b}, {c}) == Int({f}, {a}, {c})"),
            &format!("Int({f}, {a}, {b}) == subs(Int({f}), x, {b}) - subs(Int({f}), x, {a})"),
        ]);
        let word =
            [(); 3].map(|()| pick(&mut rng, &["1/x", "1/(x + 1)", "1/(x^2 + 1)"])).join(", ");
        holds(&[&format!("N(subs(I({word}) + 9, x, {a}), 30) == N(I({word}) + 9, {a}, 30)")]);
    }
}

#[test]
fn composition_commutes_with_the_derivation_and_is_associative() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..12 {
        let f = function(&mut rng);
        let [g, h] =
            [(); 2].map(|()| pick(&mut rng, &["2*x", "1/x", "1 + x", "x/(1 + x)", "1/(1 + x)"]));
        holds(&[
            &format!("D(subs({f}, x, {g})) == subs(D({f}), x, {g})*D({g})"),
            &format!("subs(subs({f}, x, {g}), x, {h}) == subs({f}, x, subs({g}, x, {h}))"),
        ]);
    }
}

#[test]
fn the_five_term_relation_holds_with_one_variable() {
    for y in ["1/2", "1/3", "-1", "-2/3"] {
        holds(&[&format!(
            "Li(2, x/(1 - {y})) + Li(2, {y}/(1 - x)) - Li(2, x*{y}/((1 - x)*(1 - {y}))) == Li(2, x) + Li(2, {y}) + ln(1 - x)*ln(1 - {y})"
        )]);
    }
}

#[test]
fn values_go_through_the_universal_property() {
    let claims = "f = Int(1)^2*I(1/x); assert Int(f, 0, 1) == -1/9 and N(f, 2, 5) == 2.7726";
    eval("--closure free", claims).quiet();
    eval("--closure shuffle", "assert Int(ln(x), 0, 1) == -1").quiet();
    eval("--closure shuffle", "f = ln(x); Int(f, 0, 1)").expect(2, &["no such homomorphism"]);
}

#[test]
fn each_step_of_a_definite_integral_equals_its_value() {
    for input in
        ["Int(x*ln(x)*ln(1 - x), 0, 1)", "Int(ln(x - 1)/x, 2, 1)", "Int(ln(x)/(1 + x^2)^2, 0, oo)"]
    {
        let results = Project::built(block(&format!("#| show: derivation\n{input}"))).results();
        let steps = results[0]["steps"].as_array().unwrap();
        assert!(steps.iter().any(|step| step["rule"] == "antiderivative"), "{steps:?}");
        for step in steps {
            eval("", &format!("assert {} == {input}", step["text"].as_str().unwrap())).quiet();
        }
    }
}

#[test]
fn a_side_gives_the_principal_values_beside_the_axis() {
    holds(&[
        r#"Int(ln(x), -1, 1, "below") == -2 - i*pi and Int(ln(x), 1, -1, "below") == 2 + i*pi"#,
        r#"Int(ln(1 - x), 2, 3, "above") == 2*ln(2) - 1 - i*pi"#,
        r#"Int(sqrt(x), -1, 1, "below") == 2/3 - 2/3*i"#,
        r#"limit(ln(1 - x), 2, "above") == -i*pi and limit(sqrt(1 - x)/ln(x), 2, "above") == -i/ln(2)"#,
        r#"Int(Ei(x), -2, -1, "above") == Int(Ei(x), -2, -1) + i*pi"#,
    ]);
    for f in ["ln(x - 1)", "ln(1 - x)/(x - 1)", "Li(2, x)", "sqrt(1 - x)", "artanh(x)"] {
        for side in ["above", "below"] {
            let over = |from, to| format!("Int({f}, {from}, {to}, \"{side}\")");
            let there_and_back = [over("1/2", "2"), over("2", "3"), over("3", "1/2")].join(" + ");
            holds(&[&format!("{there_and_back} == 0")]);
        }
    }
    refuses(&[(r#"Int(ln(x^2), -1, 1, "above")"#, &["changes its branch"])]);
}
