//! Nested sums. Expected values are classical, or are the sums added up term by term.

use fastrand::Rng;

use crate::exact::pick;
use crate::support::{Project, block, eval, holds_with};

const FLAGS: &str = "--ring sequences --parameters a";

#[track_caller]
fn holds<S: AsRef<str>>(claims: &[S]) {
    holds_with(FLAGS, claims);
}

/// A summand in `k` without a pole from 0 on.
fn term(rng: &mut Rng, k: &str) -> String {
    let rational =
        ["1", "@", "@^2", "1/(@ + 1)", "1/(@ + 3)^2", "1/(2*@ - 1)", "@/(@^2 + 2*@ + 2)"];
    let power = ["1", "1", "(-1)^@", "2^@", "(-1/3)^@"];
    format!("({})*{}", pick(rng, &rational), pick(rng, &power)).replace('@', k)
}

fn element(rng: &mut Rng, depth: usize) -> String {
    let word: Vec<_> = (0..depth).map(|_| term(rng, "n")).collect();
    format!("({}*I({}) + {})", term(rng, "n"), word.join(", "), term(rng, "n"))
}

#[test]
fn the_ring_has_the_weight_minus_one() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..8 {
        let [f, g, h] = [2, 1, 1].map(|depth| element(rng, depth));
        holds(&[
            format!("D(Int({f})) == {f} and E(Int({f})) == 0"),
            format!("D({f}*{g}) == D({f})*{g} + {f}*D({g}) - D({f})*D({g})"),
            format!("Int({g})*Int({h}) == Int({g}*Int({h})) + Int({h}*Int({g})) - Int({g}*{h})"),
            format!("({f}*{g})*{h} == {f}*({h}*{g})"),
            format!("D({f}) == {f} - subs({f}, n, n - 1)"),
        ]);
    }
}

#[test]
fn normal_forms_equal_the_sums_added_up_and_read_back() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..20 {
        let (outer, inner) = (term(rng, "k"), term(rng, "j"));
        let (from, to) = (rng.u8(0..3), pick(rng, &["@", "@ + 2", "2*@", "3*@ + 1"]));
        let within = pick(rng, &["k", "k - 1", "2*k"]);
        let sum = format!("Sum({outer}*Sum({inner}, j, 1, {within}), k, {from}, {to})");
        let by_terms =
            format!("sum({outer}*sum({inner} for j in 1..{within}) for k in {from}..{to})");
        let (sum, by_terms) = (sum.replace('@', "n"), by_terms.replace('@', "m"));
        let text = eval(FLAGS, &sum).expect(0, &[]).out;
        let claims = format!(
            "f = {text}assert [subs(f, n, m) for m in 2..5] == [{by_terms} for m in 2..5]
            assert f == {sum} and lyndon_form(f) == f"
        );
        eval(FLAGS, &claims).expect(0, &[]);
    }
}

#[test]
fn lyndon_polynomials_read_back() {
    for sum in ["S(1, 2, 1)", "S(1, 1, -1)*n", "I(1/n, 2^n/n, 1/(2*n - 1))"] {
        let text = eval(FLAGS, &format!("lyndon_form({sum})")).quiet().out;
        assert!(!text.contains("S(1, "), "{text}");
        holds(&[format!("{sum} == {text}")]);
    }
}

#[test]
fn bounds_and_summands_may_hold_the_variable() {
    holds(&[
        "Sum(1/k, k, n + 1, 2*n) == -S([-1], 2*n) and Sum(k*(n - k), k, 0, n) == (n^3 - n)/6",
        "Sum(2^(n - k)*k, k, 1, n) == 2^(n + 1) - n - 2 and Sum(i, i, -3, n) == n*(n + 1)/2 - 6",
        "Sum((S(1) + k)/k, k, 1, n) == S(1)^2 + n and Sum(1/k^2, k, n + 1, infinity) == zeta(2) - S(2)",
        "Sum(binomial(5, k), k, 0, 5) == 32 and Sum(k, k, 1, 10^8) == 10^8*(10^8 + 1)/2",
        "Sum((k^2 - 9)/(k - 3), k, 1, n) == Sum(k + 3, k, 1, n) and Sum(k, k, 3, 2) == 0",
        "Sum(a^k, k, 0, n) == (1 - a^(n + 1))/(1 - a) and D(Sum(a^k/k, k, 1, n), a) == Sum(a^(k - 1), k, 1, n)",
        "series(Sum(1/(k + a)^2, k, 1, n), a, 2) == S(2) - 2*a*S(3) + O(a^2)",
    ]);
    let stored = "f = S(2)/n; g(u) = 1/u^2
        assert Sum(subs(f, n, k), k, 1, n) == S(1, 2) and Sum(f, n, 1, n) == S(1, 2)
        assert Sum(f, n, 1, 2) == 13/8 and Sum(f*g(k), k, 1, n) == f*S(2)";
    eval(FLAGS, stored).quiet();
}

#[test]
fn a_closed_form_says_from_where_it_holds() {
    eval(FLAGS, "Sum(S([1], k - 3), k, 1, n)").expect(0, &["holds from n = 2 on"]);
    eval(FLAGS, "Int(x^(n - 3), x, 0, 1)").expect(0, &["holds from n = 3 on"]);
    eval(FLAGS, "Sum(1/(k - 3), k, 4, n)").quiet();
}

#[test]
fn infinite_sums_are_periods() {
    holds(&[
        "Sum(S([1], k)^3/k^2, k, 1, infinity) == 10*zeta(5) + zeta(2)*zeta(3)",
        "Sum((-1)^k*S([1], k)/k^2, k, 1, infinity) == -5/8*zeta(3)",
        "Sum(S([1], 2*k)/k^2, k, 1, infinity) == 11/4*zeta(3)",
        "Sum((-1)^k/(3*k + 1), k, 0, infinity) == (ln(2) + pi/sqrt(3))/3",
        "Sum(k^2/3^k, k, 0, infinity) == 3/2 and Sum(a^k/k^2, k, 1, infinity) == Li(2, a)",
        "Sum((zeta(2) - S([2], k))/k, k, 1, infinity) == zeta(3) and S([3, 1], infinity) == pi^4/72",
    ]);
    let series = "assert Sum((-1)^k*x^(2*k + 1)/(2*k + 1), k, 0, infinity) == arctan(x)
        assert Sum(x^k/(k*(k + 1)), k, 1, infinity) == 1 + (1 - x)*ln(1 - x)/x
        assert Sum(x^k/(2*k + 1), k, 0, infinity) == artanh(sqrt(x))/sqrt(x)
        assert Sum((1 - x)^k/k^2, k, 1, infinity) == Li(2, 1 - x)";
    eval("--closure internal", series).quiet();
}

#[test]
fn expansions_at_infinity_follow_euler_and_maclaurin() {
    holds(&[
        "series(S(1), n, oo, 5) == ln(n) + euler_gamma + 1/(2*n) - 1/(12*n^2) + 1/(120*n^4) + O(1/n^5)",
        "series(S(-1), n, oo, 3) == -ln(2) + (-1)^n*(1/(2*n) - 1/(4*n^2)) + O(1/n^3)",
        "series(2*S(1, 1) - S(2), n, oo, 4) == series(S(1), n, oo, 4)^2",
        "limit(S(1) - ln(2*n), infinity) == euler_gamma - ln(2) and limit(S(1)/ln(n), oo) == 1",
        "limit(n*(zeta(2) - S(2)), infinity) == 1 and E(S(1)^2, infinity) == euler_gamma^2",
    ]);
}

#[test]
fn mellin_transforms_equal_the_integrals_at_each_index() {
    for f in [
        "ln(1 + x)/(1 + x)",
        "H(1, 0, -1, x)",
        "Li(2, x)*ln(x)/(1 - x)",
        "1/(2 - x)^2",
        "ln(x)/(1 + x^2)",
    ] {
        let claim = format!("subs(Int(x^(2*n)*{f}, x, 0, 1), n, m) == Int(x^(2*m)*{f}, x, 0, 1)");
        holds(&[format!("[{claim} for m in 0..2] == [true, true, true]")]);
    }
    holds(&[
        "Int((x^n - 1)/(x - 1), x, 0, 1) == S(1) and Int((-x)^n/(1 + x), x, 0, 1) == S(-1) + ln(2)",
    ]);
}

#[test]
fn what_has_no_value_is_refused() {
    for (program, text) in [
        ("Sum(1/k, k, 1, infinity)", "the sum diverges"),
        ("Sum((-1)^k, k, 1, infinity)", "the sum diverges"),
        ("Sum(2^k/k^2, k, 1, infinity)", "the sum diverges"),
        ("Sum(1/(k - 3), k, 1, n)", "a pole at k = 3"),
        ("Sum(1/(k - 3), k, 1, 5)", "a pole at k = 3"),
        ("Int(1/(n - 2))", "a pole at n = 2"),
        ("Sum(binomial(n, k), k, 0, n)", "outside the ring"),
        ("Sum(1/(k + n), k, 1, n)", "no denominator may hold both"),
        ("Sum((S(1) + k)^2, k, 1, n)", "needs a bound"),
        ("Sum(D(k^2), k, 1, n)", "`D` cannot stand"),
        ("Int(x^n/(1 - x), x, 0, 1)", "diverges at the end x = 1"),
        ("1/(1 + (-1)^n)", "no inverse"),
        ("S([1], n/2)", "no index"),
    ] {
        eval(FLAGS, program).expect(2, &[text]);
    }
    eval("--ring sequences --closure quasi", "n").expect(2, &["only the closure `internal`"]);
}

#[test]
fn a_derivation_sums_by_parts() {
    let code = "#| ring: sequences\n#| show: derivation\nSum(k*S([1], k), k, 1, n)";
    let project = Project::built(block(code));
    let steps = project.results()[0]["steps"].as_array().unwrap().clone();
    assert!(steps.iter().any(|step| step["rule"] == "summation by parts"));
    for step in steps {
        holds(&[format!("{} == n*(n + 1)/2*S(1) - n*(n - 1)/4", step["text"].as_str().unwrap())]);
    }
    let body = project.body();
    assert!(body.contains("\\sum_{k=1}^{n}") && body.contains("S_{1}") && !body.contains("\\int"));
}

#[test]
fn a_name_of_the_user_stays_theirs() {
    let ran = eval("--ring sequences", "S(u) = 2*u; Sum(u, v) = u + v; Sum(S(3), 1)\nI(1/n)");
    assert_eq!(ran.quiet().out, "7\nidr.S(1)\n");
}
