//! Small programs, with their values or their errors beside them.

use crate::support::eval;

#[test]
fn values() {
    for (flags, program, value) in [
        ("", "-2^2; -2^2", "-4"),
        ("", "2^3^2", "512"),
        ("", "2**-1*3", "3/2"),
        ("", "0.25 + .5 + 1e-2", "19/25"),
        ("", "6 − 2·3 × 1", "0"),
        ("", "f = 1 +\n  2 # three\n[f,\n f]", "[3, 3]"),
        ("", "c = 2; f(c) = c + 1; f(c*c)", "5"),
        ("", "[[m, n] for m in 1..2 for n in m..2 if m + n != 3]", "[[1, 1], [2, 2]]"),
        ("", "[10, 20][2] + count(3..2)", "20"),
        ("", "not 1 < 2 or 1 <= 1 and true", "true"),
        ("", "\"$\\alpha$ é\"", "\"$\\alpha$ \\u{e9}\""),
        (
            "",
            "[binomial(-2, 3), binomial(3, 5), binomial(10^20, 1)]",
            "[-4, 0, 100000000000000000000]",
        ),
        ("", "(-1)^(10^30 + 1) + 0^0", "0"),
        ("", "I() + I([])", "2"),
        ("", "f(x) = x^2; g(x) = D(x^2); f(3) + g(x)", "2*x + 9"),
        ("--parameters a --closure shuffle", "subs(G(a), a, 0)", "I(1/x)"),
        ("--ring radical --radicand 2-x", "sqrt(9/(2 - x))*sqrt(2 - x)", "3"),
        ("--ring radical --radicand 2-x", "sqrt((2 - x)^3)/sqrt(2 - x)^3", "1"),
        ("", "1/(x^2 - 1) - 1/(x - 1)/2", "-1/(2*(x + 1))"),
        // One letter for each lower term of the cyclotomic factors: 1 + 2 + 4 + 6 + 6 + 8 + 16 + 32.
        ("", "terms(I(1/(x^105 - 1)))", "75"),
        ("", "series(1/(1 - x), 3)*x", "x + x^2 + x^3 + O(x^4)"),
        ("", "1/series(x + x^2, 4)", "1/x - 1 + x + O(x^2)"),
        ("", "D(series(ln(x)^2, 1))", "2/x*ln(x) + O(x^0)"),
        ("--closure quasi --ring polynomials", "1/x + ln(x) + O(x)", "1/x + ln(x) + O(x)"),
        ("--variable t", "Q(2*t)", "t^2"),
        ("--parameters c", "c*c([1/x], [1/x])", "c*c([1/x], [1/x])"),
        ("--parameters a", "[terms(I(1/(x^8 - a^2))), terms(I(1/(x^2 - a)))]", "[2, 1]"),
        ("--parameters a,b", "a^2 - b^2", "(a - b)*(a + b)"),
        ("--ring radical --radicand -x^2+1", "1/(1 + sqrt(1 - x^2))*(1 + sqrt(1 - x^2))", "1"),
        // π²/6, ln 2 and ln(−1) = iπ, from tables.
        ("--closure internal", "N(Li(2, x), 1, 30)", "1.64493406684822643647241516665"),
        ("--closure internal", "N(ln(1 + x)/10^9, 1, 5)", "6.9315e-10"),
        ("--closure internal", "N(ln(x), -2, 4, \"above\")", "0.6931 + 3.142*i"),
        ("--closure internal", "N(ln(x), 2, 9) > 0.693", "true"),
    ] {
        assert_eq!(eval(flags, program).quiet().out.trim(), value, "{program}");
    }
}

#[test]
fn errors_have_a_position_and_a_hint() {
    for (flags, program, position, text) in [
        ("", "2x", "1:2", "`2*x`"),
        ("", "x(x + 1)", "1:1", "`x*(x + 1)`"),
        ("", "(x + 1)(x - 1)", "1:8", "`(x + 1)*(x - 1)`"),
        ("", "1\nInt(1/x", "2:4", "never closed"),
        ("", "assert x = x", "1:10", "`assert x == x`"),
        ("", "1 +", "1:4", "expected a value"),
        ("", "int(x)", "1:1", "`Int(x)`"),
        ("", "alpha = 1; alpah", "1:12", "`alpha`"),
        ("", "x = 1", "1:1", "cannot be redefined"),
        ("", "D(f) = f", "1:1", "built in"),
        ("", "x²", "1:2", "`x^2`"),
        ("", "1/(x - x)", "1:4", "division by zero"),
        ("", "1/(1/0)", "1:6", "division by zero"),
        ("", "1/I(1/x)", "1:3", "base ring"),
        ("", "x^x", "1:3", "exponent"),
        ("", "Q(I(1/x))", "1:3", "base ring"),
        ("", "[1][0]", "1:5", "outside"),
        ("", "[1] + 1", "1:1", "only to a list"),
        ("", "assert x", "1:1", "`==`"),
        ("", "ln(x - x)", "1:4", "no logarithm"),
        ("", "c(1, 1)", "1:3", "`constants`"),
        ("--ring rational", "exp(x)", "1:1", "`hyperexponential`"),
        ("", "table([1], [[1, 2]])", "1:12", "row 1"),
        ("", "coeff(series(x, 2), 2, 0)", "1:1", "not known"),
        ("--closure quasi", "N(ln(x), 2, 5)", "1:1", "`free`"),
        ("", "subs(x, eps(x)^2, 1)", "1:1", "one new constant"),
        ("", "h(x) = D(x^2); h(3)", "1:8", "another value"),
        ("--parameters a --closure internal", "subs(G(-a) - G(-2*a), a, 0)", "1:1", "moves to 0"),
        (
            "--parameters a --ring radical --radicand a^2-x^2",
            "subs(sqrt(a^2 - x^2), a, -a)",
            "1:1",
            "radicand",
        ),
        ("--ring laurent", "1/(x + 1)", "1:1", "`rational`"),
        ("--closure shuffle", "series(1/(x + 1), 2)", "1:1", "disagree"),
        ("--closure internal", "N(ln(1 - x), 1, 5)", "1:1", "diverges"),
        ("--closure internal", "N(Li(2, x), 2, 5)", "1:1", "x = 1"),
        ("--parameters a", "subs(Q(1/(a*x + 1)^2), a, 0)", "1:1", "denominator vanishes"),
        ("--ring exponential", "exp(x + 1)", "1:1", "`hyperexponential`"),
        ("--ring exponential --closure internal", "exp(1/x)", "1:1", "essential singularity"),
        ("--ring radical --radicand 1-x^2", "sqrt(x)", "1:1", "1 - x^2"),
        ("--ring radical --radicand 1-x^2", "sqrt((1 - x^2)^2)", "1:1", "1 - x^2"),
        ("--ring radical --radicand 1-x^2", "sqrt(1/(x^2 - 1))", "1:1", "1 - x^2"),
        ("--ring radical --radicand 1-x^2", "x^(1/3)", "1:4", "`1 - x^2`"),
        ("--ring exponential", "exp(x/(1 - x))", "1:1", "constant term -1"),
    ] {
        eval(flags, program).expect(2, &[&format!("<program>:{position}"), text, "hint"]);
    }
}

#[test]
fn settings_that_make_no_sense_name_an_alternative() {
    for (flags, text) in [
        ("--ring differential --functions a --closure internal", "`free`"),
        ("--ring differential", "`functions`"),
        ("--functions a", "`differential`"),
        ("--ring radical --radicand x^2", "square-free"),
        ("--ring radical --radicand 1/x", "not a polynomial"),
        ("--parameters x", "twice"),
        ("--parameters a1,a_1", "look the same"),
        ("--closure shufle", "`shuffle`"),
    ] {
        eval(flags, "1").expect(2, &[text]);
    }
}

#[test]
fn a_failed_assertion_shows_both_sides_and_the_run_goes_on() {
    let ran = eval("", "assert Int(1) == x\n2")
        .expect(1, &["left: x - eps(x)", "right: x", "difference: -eps(x)"]);
    assert_eq!(ran.out, "2\n");
    eval("", "assert false\n1/0").expect(2, &["assertion failed", "division by zero"]);
}

#[test]
fn a_line_that_looks_continued_is_pointed_out() {
    eval("", "f = x\n  - 1").expect(0, &["statement of its own"]);
}

#[test]
fn json_has_the_parsed_input_and_latex() {
    let record = eval("--format json", "f=1;  ( x )+f").quiet().json();
    assert_eq!(record["format"], 1);
    assert_eq!(
        ["input", "text", "latex"].map(|field| record["results"][0][field].as_str().unwrap()),
        ["x + f", "x + 1", "x + 1"]
    );
}

#[test]
fn specialising_warns_where_the_plain_shuffle_may_not_hold() {
    let program = "f = I(1/(x^2 - a)); subs(f^2, a, 0) == subs(f, a, 0)^2";
    assert_eq!(eval("--parameters a --closure quasi", program).quiet().out, "true\n");
    let flags = "--parameters a --closure shuffle";
    eval(flags, program).expect(0, &["1:21", "stops being a letter"]);
    assert_eq!(eval(flags, &program.replace("a, 0", "a, 1")).quiet().out, "true\n");
}
