//! Homomorphisms, quotients, and the rest of the paper.

use fastrand::Rng;

use crate::samples::{CLOSURES, RINGS, pairs};
use crate::support::{Project, block, eval};

fn build(blocks: &[&str]) -> crate::support::Ran {
    Project::with(blocks.iter().map(|code| block(code)).collect::<String>()).run("build")
}

const GENERIC: &str = "#| ring: differential\n#| functions: [u, v]\n";

#[test]
fn map_commutes_with_products_and_the_three_operators_into_every_closure() {
    for (seed, (ring, closure)) in (0..).zip(pairs()) {
        let mut rng = Rng::with_seed(seed);
        let mut generic = || {
            let mut atom = || ["u", "v", "D(u)", "u*v", "2"][rng.usize(..5)];
            format!("{}*I({}, {}) + E({})", atom(), atom(), atom(), atom())
        };
        let source = format!("{GENERIC}f = {};\ng = I(u) + v;", generic());
        let images = format!("[u, v], [{}, {}]", ring.atom(&mut rng), ring.base(&mut rng));
        let claims = [("f*g", "F*K"), ("D(f)", "D(F)"), ("Int(f)", "Int(F)"), ("E(f*g)", "E(F*K)")]
            .map(|(before, after)| format!("assert map({before}, {images}) == {after};\n"));
        let target = format!("F = map(f, {images});\nK = map(g, {images});\n{}", claims.concat());
        let settings = ring.front_matter(closure, "");
        let options =
            settings.lines().filter(|line| line.contains(':')).map(|line| format!("#| {line}\n"));
        build(&[&source, &(options.collect::<String>() + &target)]).quiet();
    }
}

#[test]
fn the_free_closure_maps_onto_each_other_one() {
    for (seed, ring) in (0..).zip(&RINGS).filter(|(_, ring)| ring.name != "differential") {
        let input = format!(
            "Int({})*I({})",
            ring.element(&mut Rng::with_seed(seed), 2),
            ring.atom(&mut Rng::with_seed(seed))
        );
        let claim =
            format!("#| closure: [{}]\nassert map(f) == {input};", CLOSURES[1..].join(", "));
        let sheet =
            ring.front_matter("free", "") + &block(&format!("f = {input};")) + &block(&claim);
        Project::with(sheet).run("build").quiet();
    }
}

#[test]
fn a_map_that_does_not_exist_names_a_constant() {
    let between = |from: &str, to: &str| {
        build(&[&format!("#| closure: {from}\nf = I(1/x)"), &format!("#| closure: {to}\nmap(f)")])
    };
    between("quasi", "internal").expect(2, &["no such homomorphism", "E(1/(x + 1))"]);
    between("quasi", "free").expect(2, &["`E(x)` is `0`", "eps(x)"]);
    between("multiplicative", "internal").expect(2, &["no such homomorphism"]);
    between("shuffle", "quasi").expect(2, &["no such homomorphism"]);
    between("quasi", "shuffle").quiet();
    let from_exponential = |f: &str| {
        let source = format!("#| ring: exponential\n#| closure: quasi\nf = {f}");
        build(&[&source, "#| closure: quasi\nmap(f)"])
    };
    from_exponential("I(1/x)").quiet();
    from_exponential("I(exp(1/x))").expect(2, &["`free`"]);
    build(&[
        "#| ring: laurent\n#| closure: shuffle\nf = I(1/x)^2",
        "#| closure: internal\nassert map(f) == ln(x)^2",
    ])
    .quiet();
    build(&[&format!("{GENERIC}f = I(u)*v"), "map(f, [u], [x])"]).expect(2, &["`v` has no image"]);
    build(&["f = I(1/x)", "#| closure: internal\nmap(f, [x], [2*x])"]).expect(2, &["derivative 1"]);
    build(&["f = x", "#| closure: quasi\nf"]).expect(2, &["other settings", "map("]);
}

#[test]
fn words_are_interleaved_before_they_are_integrated() {
    let claims = "assert shuffle([1], [1]) == 2*I(1, 1)\n\
        assert shuffle([x, 1/x^2], [1]) == I(x, 1/x^2, 1) + I(x, 1, 1/x^2) + I(1, x, 1/x^2)\n\
        assert shuffle(x*I(1/x), [1]) == x*(I(1/x, 1) + I(1, 1/x))\n\
        assert I(1/x^2)*I(1/(1 - x)) == shuffle([1/x^2], [1/(1 - x)]) + c([1/x^2], [1/(1 - x)])";
    CLOSURES.iter().for_each(|closure| drop(eval(&format!("--closure {closure}"), claims).quiet()));
}

#[test]
fn a_series_refuses_the_values_at_which_its_tail_has_a_pole() {
    for refused in [
        "subs(series(x^3/(x - a), 3), a, 0)",
        "subs(series(x^5/(a - 1), 3), a, 1)",
        "subs(x^3/(x - a) + O(x^3), a, 0)",
        "subs(O(x^3)/a, a, 0)",
        "subs(series(x^4, 3)/series(a + x, 3), a, 0)",
        "subs(Int(D(series(x^3*I(1/(x - a)), 3))), a, 0)",
        "subs(subs(series(x^3/(x - a - b), 3), a, 1), b, -1)",
        "subs(series(b^3/(b + a), b, 3), a, 0)",
    ] {
        eval("--parameters a,b", refused).expect(2, &["does not hold at"]);
    }
    for (f, value) in [
        ("x^3/(x - a)", "2"),
        ("1/(a*x - 1)", "0"),
        ("1/((x - a)*(x - 1))", "1"),
        ("Int(1/((x - a)^2*(x - 1)))", "1"),
        ("Int(1/(a*x - 1))", "0"),
    ] {
        let special = f.replace('a', value);
        eval(
            "--parameters a",
            &format!("assert subs(series({f}, 5), a, {value}) == series({special}, 5)"),
        )
        .quiet();
    }
}

#[test]
fn an_ideal_gives_one_normal_form_whatever_generates_it() {
    let program = "a = eps(x); b = eps(1/x); f = a^3*I(1/x) + a*b*x + b^4\n\
        assert reduce(f, [a^2 - b, a*b - 1]) == reduce(f, [b^2 - a, a^2 - b, b*a - 1])\n\
        assert reduce(b^3 - 1, [a^2 - b, a*b - 1]) == 0\n\
        assert reduce(a, [a^2]) == a and reduce(f, [a, a + 1]) == 0 and reduce(f, []) == f\n\
        assert subs(Int(1)^2, a, b^2 + pi) == (x - b^2 - pi)^2";
    eval("", program).quiet();
    eval("--parameters p", "assert subs(p^2*I(1/x), p, eps(x)) == eps(x)^2*I(1/x)").quiet();
    eval("", "reduce(x, [x])").expect(2, &["expected a constant"]);
}

#[test]
fn a_quasi_integral_by_series_has_no_constant_term() {
    let claims = "assert Q(x/(x + 2)^2) == 2/(x + 2) - 1 and Int(1/(1 + x)^2) == x/(1 + x)\n\
        assert series(Int(1/(1 + x)^2), 3) == x - x^2 + O(x^3)";
    eval("--closure quasi --quasi-integral series", claims).quiet();
    eval("--closure shuffle --quasi-integral series", "series(x, 2)").expect(2, &["disagree"]);
}

#[test]
fn series_are_integrands() {
    let claims = "f = series(1/(x^2*(1 - x)), 2)\nassert T(f) == 1/x and D(Q(f)) + T(f) == f\n\
        assert I(1/x, series(1/(1 - x), 3)) == series(Li(2, x), 4)\n\
        assert eps(1/x^2, series(1/(1 - x), 3)) == 1/2";
    eval("--closure internal", claims).quiet();
    eval("", "T(O(1/x))").expect(2, &["not known"]);
}

#[test]
fn hurwitz_polynomials_multiply_by_binomials_modulo_m() {
    let flags = "--ring constants --closure shuffle --modulus 6";
    let claims = "J(n) = I([1 for k in 1..n])\n\
        assert [J(m)*J(7) == binomial(m + 7, m)*J(m + 7) for m in 1..7] == [true for m in 1..7]\n\
        assert I(1)^2 != 0 and I(1)^3 == 0 and I(1)^7 == 0 and I(1)/5 == 5*I(1) and 2*3 == 0\n\
        assert count(1..6) != 0";
    eval(flags, claims).quiet();
    assert_eq!(eval(flags, "-I(1) - 1/5").quiet().out, "5*I(1) + 1\n");
    eval(flags, "(2*I(1))/2").expect(2, &["modulo 6"]);
    eval("--modulus 6", "1").expect(2, &["`constants`"]);
}

#[test]
fn new_names_yield_to_the_users_own() {
    let program =
        "pi = 3; map(u) = 2*u; i = 5\nassert map(pi) == 6 and idr.i^2 == -1\nPi + idr.i + pi";
    assert_eq!(eval("", program).quiet().out, "3 + idr.pi + idr.i\n");
    let page = eval("--parameters pi --format latex", "pi*Pi").quiet().out;
    assert!(page.contains("\\pi") && page.contains("\\boldsymbol{\\pi}"), "{page}");
}
