//! Greatest common divisors, by lifting the gcd of two images.
//!
//! An image that keeps its degree bounds that of the gcd from above. So constant images prove two
//! polynomials coprime, and a common divisor that is lifted is confirmed by division.

use dashu_int::IBig;
use fastrand::Rng;

use super::lift::Lifting;
use super::residues::{Point, collect};
use crate::arith::mod_poly::PrimeField;
use crate::arith::multi_poly::{Monomial, MultiPoly};
use crate::limits;

/// The primitive greatest common divisor of some polynomials, which are not all zero.
pub fn gcd<'a>(polynomials: impl IntoIterator<Item = &'a MultiPoly>) -> MultiPoly {
    let mut polynomials: Vec<_> = polynomials.into_iter().filter(|f| !f.is_zero()).collect();
    polynomials.sort_by_key(|f| (f.terms().len(), f.degree()));
    let own = polynomials[0].common_monomial();
    let monomial = polynomials.iter().fold(own.clone(), |m, f| m.gcd(&f.common_monomial()));
    let first = polynomials[0].exact_quotient(&MultiPoly::term(own, IBig::ONE));
    let first = first.expect("it divides every term").primitive().1;
    let random = &mut Rng::with_seed(0);
    let common = polynomials[1..].iter().fold(first, |f, g| of_two(f, (*g).clone(), random));
    common.times_term(&monomial, &IBig::ONE)
}

/// For a primitive f that no variable divides.
fn of_two(mut f: MultiPoly, mut g: MultiPoly, random: &mut Rng) -> MultiPoly {
    let mut common = MultiPoly::one();
    for attempt in 0.. {
        limits::tick();
        if f.is_constant() || g.exact_quotient(&f).is_some() {
            break;
        }
        let Some(variable) = shared_variable(&f, &g, random) else { return common };
        if let Some((p, left, right)) = common_divisor(&f, &g, variable, attempt, random) {
            (common, f, g) = (&common * &p, left, right);
        }
    }
    &common * &f
}

/// The variable of the least degree in f among those that the gcd may hold.
fn shared_variable(f: &MultiPoly, g: &MultiPoly, random: &mut Rng) -> Option<usize> {
    let field = PrimeField::random(random).next().expect("there are primes");
    let (ours, theirs) = (f.degrees(), g.degrees());
    let degrees = Monomial::lcm([&ours, &theirs].into_iter());
    let point: Vec<_> = (0..degrees.length()).map(|_| random.u32(2..field.order())).collect();
    let point = Point::new(field, &degrees, |v| point[v]);
    // Leaving the value of a variable in the coefficients only scales that variable.
    let values = [f, g].map(|f| (f, point.values(f)));
    let mut variables: Vec<_> = ours.powers().filter(|&(v, _)| theirs.exponent(v) > 0).collect();
    variables.sort_by_key(|&(_, degree)| degree);
    let may_share = |&(variable, degree): &(usize, u32)| {
        let [a, b] = values.each_ref().map(|(f, values)| collect(field, f, variable, values));
        a.len() <= degree as usize || field.gcd(&a, &b).len() > 1
    };
    variables.into_iter().find(may_share).map(|(variable, _)| variable)
}

/// The part of the gcd in whose factors the variable occurs, and its cofactors, with luck.
fn common_divisor(
    f: &MultiPoly,
    g: &MultiPoly,
    variable: usize,
    attempt: usize,
    random: &mut Rng,
) -> Option<(MultiPoly, MultiPoly, MultiPoly)> {
    // The gcd may share a factor with its cofactor in f, but not with that in most combinations.
    let target = match attempt {
        0 => f.clone(),
        _ => f.scale(&random.i64(1..=8 * attempt as i64).into()) + g.clone(),
    };
    let leading = target.coefficients_in(variable).pop()?;
    let degrees = Monomial::lcm([f.degrees(), g.degrees()].iter());
    let point: Vec<_> = (0..degrees.length()).map(|_| random.u32(2..1 << 30)).collect();
    let start = |field: PrimeField| {
        let at = Point::new(field, &degrees, |v| if v == variable { 1 } else { point[v] });
        let [a, b] = [f, g].map(|f| collect(field, f, variable, &at.values(f)));
        (point.clone(), field.gcd(&a, &b))
    };
    if start(PrimeField::random(random).next()?).1.len() < 2 {
        return None;
    }
    let divide = |p: MultiPoly| {
        let (left, right) = (f.exact_quotient(&p)?, g.exact_quotient(&p)?);
        Some((p, left, right))
    };
    Lifting { f: &target, variable, leading: &leading }.find(start, divide, random)
}
