//! The axioms, on seeded random elements of every ring in every closure.

use fastrand::Rng;
use idr::Algebra;

use crate::samples::{RINGS, Ring, pairs};

#[track_caller]
fn assert_equal(algebra: &Algebra, left: &str, right: &str) {
    let [l, r] = [left, right].map(|side| {
        algebra.element(side).unwrap_or_else(|error| panic!("{side} in {algebra:?}: {error}"))
    });
    assert_eq!(l, r, "{left} == {right} in {algebra:?}");
}

fn for_each_pair(rounds: usize, test: impl Fn(&Algebra, &Ring, &str, &mut Rng)) {
    for (seed, (ring, closure)) in (0..).zip(pairs()) {
        let (algebra, mut rng) = (ring.algebra(closure), Rng::with_seed(seed));
        (0..rounds).for_each(|_| test(&algebra, ring, closure, &mut rng));
    }
}

#[test]
fn integration_is_a_right_inverse_and_evaluation_its_defect() {
    for_each_pair(6, |algebra, ring, _, rng| {
        let f = ring.element(rng, 3);
        assert_equal(algebra, &format!("D(Int({f}))"), &f);
        assert_equal(algebra, &format!("E({f})"), &format!("{f} - Int(D({f}))"));
        assert_equal(algebra, &format!("E(Int({f}))"), "0");
    });
}

#[test]
fn products_obey_leibniz_and_rota_baxter() {
    for_each_pair(3, |algebra, ring, _, rng| {
        let (f, g) = (ring.element(rng, 2), ring.element(rng, 1));
        assert_equal(algebra, &format!("D({f}*{g})"), &format!("D({f})*{g} + {f}*D({g})"));
        let product = format!("Int({f})*Int({g})");
        assert_equal(
            algebra,
            &product,
            &format!("Int({f}*Int({g})) + Int({g}*Int({f})) + E({product})"),
        );
    });
}

#[test]
fn products_are_associative_and_commutative() {
    for_each_pair(3, |algebra, ring, _, rng| {
        let [f, g, h] = [2, 2, 1].map(|depth| algebra.element(&ring.element(rng, depth)).unwrap());
        let left = f.multiply(&g).unwrap().multiply(&h).unwrap();
        assert_eq!(
            left,
            f.multiply(&h.multiply(&g).unwrap()).unwrap(),
            "{f}, {g}, {h} in {algebra:?}"
        );
    });
}

#[test]
fn text_reads_back_and_does_not_depend_on_the_order_of_use() {
    for_each_pair(4, |algebra, ring, closure, rng| {
        let text = algebra
            .element(&format!("{}*{}", ring.element(rng, 2), ring.element(rng, 2)))
            .unwrap()
            .to_string();
        assert!(text.is_ascii() && !text.contains('\n'));
        assert_eq!(ring.algebra(closure).element(&text).unwrap().to_string(), text);
    });
}

#[test]
fn the_multiplicative_evaluation_is_multiplicative() {
    for (seed, ring) in (0..).zip(&RINGS) {
        let (algebra, mut rng) = (ring.algebra("multiplicative"), Rng::with_seed(seed));
        for _ in 0..8 {
            let (f, g) = (ring.element(&mut rng, 2), ring.element(&mut rng, 2));
            assert_equal(&algebra, &format!("E({f}*{g})"), &format!("E({f})*E({g})"));
        }
    }
}

#[test]
fn the_split_is_linear_and_complete() {
    for (seed, ring) in (0..).zip(&RINGS) {
        let (algebra, mut rng) = (ring.algebra("free"), Rng::with_seed(seed));
        for _ in 0..30 {
            let (f, g) =
                (format!("{}*{}", ring.base(&mut rng), ring.base(&mut rng)), ring.base(&mut rng));
            assert_equal(&algebra, &format!("D(Q({f})) + T({f})"), &f);
            assert_equal(&algebra, &format!("T(D({f}))"), "0");
            assert_equal(&algebra, &format!("Q(T({f}))"), "0");
            for map in ["Q", "T"] {
                assert_equal(
                    &algebra,
                    &format!("{map}({f} - 3*{g})"),
                    &format!("{map}({f}) - 3*{map}({g})"),
                );
            }
        }
    }
}

#[test]
fn series_commute_with_products_derivation_and_integration() {
    for_each_pair(2, |algebra, ring, closure, rng| {
        if ring.name == "differential" || !["free", "internal"].contains(&closure) {
            return;
        }
        let (f, g) = (ring.element(rng, 2), ring.element(rng, 1));
        let order = if ring.parameters.is_empty() { 12 } else { 7 };
        let (s, t) = (format!("series({f}, {order})"), format!("series({g}, {order})"));
        for (exact, expanded) in [
            (format!("{f}*{g}"), format!("{s}*{t}")),
            (format!("D({f})"), format!("D({s})")),
            (format!("Int({f})"), format!("Int({s})")),
        ] {
            // A sum of squares is zero only if each coefficient is.
            let squares = format!(
                "sum([coeff(d, k, n)^2 for d in [{expanded} - ({exact})] for k in -8..1 for n in 0..3])"
            );
            assert_equal(algebra, &squares, "0");
        }
    });
}

#[test]
fn a_parameter_may_take_its_value_before_or_after() {
    for_each_pair(4, |algebra, ring, closure, rng| {
        // There Q fixes the constants, and it jumps where a symbolic power becomes a whole one.
        let jumps = ring.name == "hyperexponential" && ["quasi", "shuffle"].contains(&closure);
        if ring.parameters.is_empty() || jumps {
            return;
        }
        let input = format!("Int({}*{})", ring.element(rng, 2), ring.element(rng, 1));
        let early = input.replace("exp", "EXP").replace('p', "(7/2)").replace("EXP", "exp");
        assert_equal(algebra, &format!("subs({input}, p, 7/2)"), &early);
    });
}

#[test]
fn lyndon_forms_equal_their_argument_and_have_only_lyndon_words() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..12 {
        let word: Vec<_> = (0..rng.usize(2..6)).map(|_| ["a", "b", "d"][rng.usize(..3)]).collect();
        let flags = "--ring differential --functions a,b,d";
        let form = crate::support::eval(flags, &format!("lyndon_form(I({}))", word.join(", ")))
            .quiet()
            .out;
        crate::support::eval(flags, &format!("assert {} == I({})", form.trim(), word.join(", ")))
            .quiet();
        for factor in
            form.split("I(").skip(1).map(|rest| rest[..rest.find(')').unwrap()].replace(", ", ""))
        {
            assert!((1..factor.len()).all(|i| factor[..] < factor[i..]), "{factor} in {form}");
        }
    }
}

#[test]
fn elements_of_different_algebras_do_not_mix() {
    let [f, g] = ["free", "shuffle"].map(|closure| RINGS[0].algebra(closure).element("x").unwrap());
    assert_ne!(f, g);
    assert!(f.add(&g).unwrap_err().to_string().contains("different algebras"));
    assert_eq!(f.add(&f).unwrap().subtract(&f).unwrap(), f);
    assert_eq!(f.integrate().unwrap().evaluate().unwrap().to_string(), "0");
}
