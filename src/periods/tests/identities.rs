//! Relations that the normal form must see.

use super::*;

#[test]
fn values_shuffle_and_reverse() {
    let mut rng = fastrand::Rng::with_seed(2);
    for alphabet in alphabets() {
        let mut periods = Periods::default();
        for _ in 0..5 {
            let [u, v] =
                [rng.usize(1..3), 2].map(|length| random_word(&mut rng, &alphabet, length));
            let sum = Scalar::sum(shuffles(&u, &v).iter().map(|word| periods.g(word)));
            assert_eq!(text(&sum), text(&(&periods.g(&u) * &periods.g(&v))));
        }
    }
    for alphabet in &alphabets()[..5] {
        let word = random_word(&mut rng, alphabet, 4);
        let dual: Vec<_> = word.iter().rev().map(|a| &Scalar::ONE - &a.conjugate()).collect();
        let mut periods = Periods::default();
        assert_eq!(periods.g(&word), periods.g(&dual).conjugate());
    }
}

#[test]
fn the_five_term_relation_holds() {
    let (mut rng, mut periods) = (fastrand::Rng::with_seed(3), Periods::default());
    for round in 0..24 {
        let radicand = [0, 0, -1, -3][round % 4];
        let [x, y] = [(); 2].map(|()| match radicand {
            0 => q(rng.i64(1..20), rng.i64(40..60)),
            _ => surd(q(rng.i64(1..3), 7), q(rng.i64(1..3), 9), radicand),
        });
        let (u, v) = (&Scalar::ONE - &x, &Scalar::ONE - &y);
        let mut li = |x: &Scalar| periods.li(2, x);
        let abel =
            [li(&(&x / &v)), li(&(&y / &u)), -&li(&(&(&x * &y) / &(&u * &v))), -&li(&x), -&li(&y)];
        assert_eq!(Scalar::sum(abel), &periods.ln(&u) * &periods.ln(&v));
    }
}

#[test]
fn classical_values_are_found() {
    let (mut periods, pi) = (Periods::default(), Scalar::pi());
    let ramanujan = &periods.li(2, &q(1, 3)) - &(&periods.li(2, &q(1, 9)) / &q(6, 1));
    assert_eq!(ramanujan, &(&pi.pow(2) / &q(18, 1)) - &(&periods.ln(&q(3, 1)).pow(2) / &q(6, 1)));
    assert_eq!(text(&periods.li(2, &q(1, 3))), "Li(2, 1/3)");
    assert_eq!(text(&periods.li(2, &q(2, 1))), "pi^2/4 - i*pi*ln(2)");
    assert_eq!(text(&periods.li(2, &Scalar::i())), "-pi^2/48 + i*catalan");
    let [third, sixth] = [-1, 1].map(|re| periods.li(2, &surd(q(re, 2), q(1, 2), -3)));
    assert_eq!(third.imaginary_part(), &sixth.imaginary_part() * &q(2, 3));
    let eighth = Scalar::root_of_unity(Exponent::new(1, 4)).unwrap();
    assert_eq!(periods.li(2, &eighth).real_part(), &pi.pow(2) * &q(11, 192));
    assert_eq!(text(&periods.li(3, &q(7, 15))), "Li(3, 7/15)");
    let large = periods.li(2, &q(1000, 1009));
    assert_eq!(text(&large).matches("Li").count(), 1);
}

#[test]
fn logarithms_know_their_relations() {
    let (mut periods, pi) = (Periods::default(), Scalar::pi());
    let mut arctan =
        |x: Scalar| periods.ln(&(&Scalar::ONE + &(&Scalar::i() * &x))).imaginary_part();
    assert_eq!(&(&arctan(q(1, 5)) * &q(4, 1)) - &arctan(q(1, 239)), &pi * &q(1, 4));
    assert_eq!(arctan(sqrt(3)), &pi * &q(1, 3));
    assert_eq!(arctan(surd(q(1, 1), q(1, 1), 2)), &pi * &q(3, 8));
    assert_eq!(arctan(surd(q(2, 1), q(-1, 1), 3)), &pi * &q(1, 12));
    assert_eq!(&(&arctan(sqrt(2)) * &q(2, 1)) + &arctan(sqrt(8)), pi);
    assert_eq!(text(&periods.ln(&surd(q(3, 1), q(2, 1), 2))), "2*ln(1 + sqrt(2))");

    let mut rng = fastrand::Rng::with_seed(4);
    for radicand in [2, 5, 7, -1, -2, -3, -5, 2, 5, -1, -3, -2] {
        let [x, y] = [(); 2].map(|()| surd(q(rng.i64(1..9), 2), q(rng.i64(-9..9), 3), radicand));
        let turns = &(&periods.ln(&x) + &periods.ln(&y)) - &periods.ln(&(&x * &y));
        assert!(
            (&turns / &(&Scalar::i() * &pi)).to_i64().is_some_and(|n| n % 2 == 0),
            "{}",
            text(&turns)
        );
        if !x.is_real() {
            let direct = (&Scalar::ONE - &x).inverse();
            assert_close(
                &periods.ln(&x),
                Enclosures::default().hyperlogarithm(&[direct], PRECISION).unwrap(),
            );
        }
    }
}

#[test]
fn conjugate_words_add_up_to_a_real_number() {
    let mut rng = fastrand::Rng::with_seed(5);
    for alphabet in alphabets() {
        let mut periods = Periods::default();
        let letters: Vec<_> =
            alphabet.into_iter().filter(|a| !a.is_real() || a.is_zero()).collect();
        for length in [2, 2, 3, 3, 4] {
            let word = random_word(&mut rng, &letters, length);
            let conjugate: Vec<_> = word.iter().map(Scalar::conjugate).collect();
            assert!((&periods.g(&word) + &periods.g(&conjugate)).is_real());
        }
    }
}

#[test]
fn hopeless_words_are_refused_with_their_limit() {
    let mut periods = Periods::default();
    let deep = periods.zeta(&[3, 4, 5, 6, 7, 8, 9]).unwrap_err();
    assert!(deep.message.contains("weight 42") && deep.message.contains("24"), "{deep}");
    let word = [30_029, -20_677, 99_991, 7_429, -123_456, 77_777, 31_415].map(|n| q(n, 323));
    let wide = periods.at_one(&[(word.to_vec(), Scalar::ONE)], None).unwrap_err();
    assert!(wide.message.contains("primes"), "{wide}");
}
