//! What a Rust program can do with an element.

use idr::{Algebra, Limits};
use num_rational::BigRational;

#[test]
fn an_element_is_the_sum_of_its_terms() {
    let algebra = Algebra::builder().parameters(&["a"]).build().unwrap();
    let f = algebra.element("Int(2/3*a*x*I(1/x, 1/(x - a))) + pi/2").unwrap();
    let mut sum = algebra.element("0").unwrap();
    for term in f.terms() {
        let mut product = algebra.element("1").unwrap();
        for letter in term.word.iter().rev() {
            product = letter.multiply(&product).unwrap().integrate().unwrap();
        }
        for factor in [algebra.number(term.coefficient).unwrap(), term.constant, term.factor] {
            product = product.multiply(&factor).unwrap();
        }
        sum = sum.add(&product).unwrap();
    }
    assert_eq!(sum, f);
    assert_eq!(f.terms()[0].coefficient, BigRational::new(1.into(), 3.into()));
}

#[test]
fn the_caller_sets_the_limits() {
    let mut limits = Limits::default();
    limits.degree = 10;
    let algebra = Algebra::builder().limits(limits).build().unwrap();
    assert!(algebra.element("(1 + x)^10").is_ok());
    assert!(algebra.element("(1 + x)^11").unwrap_err().to_string().contains("limit of 10"));
}
