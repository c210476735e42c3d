use super::Lattice;
use super::certificate::are_needless;

#[test]
fn a_vector_on_the_bound_is_kept() {
    for (bound, kept) in [(49, 3), (40, 0)] {
        let mut lattice = Lattice::cubic(3, 7);
        lattice.keep_short(bound).unwrap();
        assert_eq!(lattice.rows().len(), kept);
    }
    let rows = Lattice::cubic(2, 7).rows;
    assert!(!are_needless(&rows, 1, &[vec![], vec![0.0]], 49));
}

#[test]
fn a_planted_relation_is_all_that_remains() {
    let (a, b, c) = (123_456_789, 314_159_265, 271_828_182);
    let mut lattice = Lattice::cubic(4, 1);
    lattice.add_column(&[a, b, c, -a - c], 1 << 30);
    lattice.keep_short(3).unwrap();
    assert!([[[1, 0, 1, 1, 0]], [[-1, 0, -1, -1, 0]]].iter().any(|rows| lattice.rows() == rows));
}

#[test]
fn wrong_multiples_prove_nothing() {
    // The second row is long, but the difference of the two has length 3.
    let rows = [vec![100, 0], vec![100, 3]];
    for multiple in [0.0, -0.5, -1.0, 7.0, f64::NAN, f64::INFINITY] {
        assert!(!are_needless(&rows, 1, &[vec![], vec![multiple]], 9));
    }
    assert!(are_needless(&rows, 1, &[vec![], vec![-1.0]], 8));
}

#[test]
fn overflow_is_reported() {
    let mut lattice = Lattice { rows: vec![vec![1, 2], vec![i64::MAX, i64::MIN]] };
    assert_eq!(lattice.keep_short(1), None);
}
