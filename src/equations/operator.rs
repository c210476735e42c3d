//! Linear differential operators with polynomial coefficients.

use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};

/// A rational function, not always in lowest terms.
#[derive(Clone)]
pub struct Ratio {
    pub above: Poly,
    pub below: Poly,
}

impl From<Poly> for Ratio {
    fn from(above: Poly) -> Ratio {
        Ratio { above, below: Poly::one() }
    }
}

impl Ratio {
    pub fn plus(&self, other: &Ratio) -> Ratio {
        match (self.above.is_zero(), other.above.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Ratio {
                above: &(&self.above * &other.below) + &(&other.above * &self.below),
                below: &self.below * &other.below,
            },
        }
    }
}

/// Σ aₖ∂ᵏ by ascending k, up to a rational factor on the left. The last coefficient is not 0.
#[derive(Clone)]
pub struct LinearOperator(pub Vec<Poly>);

/// (`slope`·∂ + `offset`) applied after an operator.
fn after(coefficients: &[Poly], slope: &Poly, offset: &Poly) -> Vec<Poly> {
    let mut product = vec![Poly::zero(); coefficients.len() + 1];
    for (k, a) in coefficients.iter().enumerate() {
        limits::tick();
        product[k] = &product[k] + &(&(slope * &a.derivative()) + &(offset * a));
        product[k + 1] = slope * a;
    }
    product
}

fn add_multiple(sum: &mut [Poly], factor: &Poly, operator: &[Poly]) {
    sum.iter_mut().zip(operator).for_each(|(sum, a)| *sum = &*sum + &(factor * a));
}

impl LinearOperator {
    /// The operator with these rational coefficients.
    pub fn cleared(coefficients: &[Ratio]) -> LinearOperator {
        let common = coefficients.iter().fold(Poly::one(), |common, Ratio { below, .. }| {
            &common * &below.div_rem(&common.gcd(below)).0
        });
        let cleared = |a: &Ratio| &a.above * &common.div_rem(&a.below).0;
        LinearOperator(coefficients.iter().map(cleared).collect())
    }

    pub fn order(&self) -> usize {
        self.0.len() - 1
    }

    pub fn leading(&self) -> &Poly {
        &self.0[self.order()]
    }

    /// With ∂ + `rate` in place of ∂. It kills y/h where this one kills y, if h′/h is the rate.
    pub fn shifted(&self, Ratio { above, below }: &Ratio) -> LinearOperator {
        if above.is_zero() {
            return self.clone();
        }
        // `power` is belowᵏ·(∂ + rate)ᵏ.
        let (mut power, mut sum) = (vec![Poly::one()], vec![Poly::zero(); self.0.len()]);
        for (k, a) in self.0.iter().enumerate() {
            add_multiple(&mut sum, &(a * &below.pow(self.order() - k)), &power);
            if k < self.order() {
                power = after(&power, below, &(above - &below.derivative().scale(&k.into())));
            }
        }
        LinearOperator(sum)
    }

    /// The same operator in the variable 1/x.
    pub fn at_infinity(&self) -> LinearOperator {
        let degree = self.0.iter().map(Poly::degree).max().unwrap_or(0);
        let slope = Poly::monomial(-&Scalar::ONE, 2);
        let (mut power, mut sum) = (vec![Poly::one()], vec![Poly::zero(); self.0.len()]);
        for a in &self.0 {
            let reversed = Poly::new((0..=degree).rev().map(|j| a.coefficient(j)).collect());
            add_multiple(&mut sum, &reversed, &power);
            power = after(&power, &slope, &Poly::zero());
        }
        LinearOperator(sum)
    }

    /// The M of M∂, for an operator that kills 1.
    pub fn without_derivative(&self) -> LinearOperator {
        let common = self.0[1..].iter().fold(Poly::zero(), |common, a| a.gcd(&common));
        let common = common.scale(&self.leading().leading());
        LinearOperator(self.0[1..].iter().map(|a| a.div_rem(&common).0).collect())
    }

    fn apply(&self, f: &Poly) -> Poly {
        let (mut sum, mut derivative) = (Poly::zero(), f.clone());
        for a in &self.0 {
            (sum, derivative) = (&sum + &(a * &derivative), derivative.derivative());
        }
        sum
    }

    /// The polynomial of least degree that it kills, if there is one up to this degree.
    pub fn polynomial_solution(&self, most: usize) -> Option<Poly> {
        // By the degree of the image: a polynomial and its image.
        let mut known = std::collections::BTreeMap::<usize, (Poly, Poly)>::new();
        for degree in 0..=most {
            limits::require(Limit::Terms, degree as f64 * degree as f64);
            let mut f = Poly::monomial(Scalar::ONE, degree);
            let mut image = self.apply(&f);
            while let Some((g, other)) = known.get(&image.degree()).filter(|_| !image.is_zero()) {
                limits::tick();
                let factor = &image.leading() / &other.leading();
                (f, image) = (&f - &g.scale(&factor), &image - &other.scale(&factor));
            }
            if image.is_zero() {
                return Some(f);
            }
            known.insert(image.degree(), (f, image));
        }
        None
    }
}
