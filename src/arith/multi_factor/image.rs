//! Choosing values for all the variables of a polynomial but one.

use fastrand::Rng;

use crate::arith::factor;
use crate::arith::int_poly::IntPoly;
use crate::arith::multi_poly::MultiPoly;

/// A polynomial's factored image in one variable. It has the same degree in that variable.
pub struct Image {
    pub variable: usize,
    /// The value of each other variable, and 0 for this one.
    pub point: Vec<i64>,
    pub factors: Vec<(IntPoly, usize)>,
    primitive: IntPoly,
}

impl Image {
    fn at(f: &MultiPoly, variable: usize, mut point: Vec<i64>) -> Option<Image> {
        point[variable] = 0;
        let image = f.image(variable, &point);
        (image.degree() == f.degrees().exponent(variable) as usize).then(|| {
            let (_, primitive) = image.primitive();
            let mut factors = factor::factor(&primitive);
            factors.sort_by_key(|(p, multiplicity)| (std::cmp::Reverse(*multiplicity), p.degree()));
            Image { variable, point, factors, primitive }
        })
    }

    /// The less split of two images at random points, or `None` if one is irreducible.
    pub fn choose(
        f: &MultiPoly,
        variable: usize,
        mut range: i64,
        random: &mut Rng,
    ) -> Option<Image> {
        let length = f.degrees().length();
        let mut reducible_image = || loop {
            let point = (0..length).map(|_| random.i64(-range..range)).collect();
            match Image::at(f, variable, point) {
                Some(image) => return (image.count() > 1).then_some(image),
                None => range = range.saturating_mul(2),
            }
        };
        Some(std::cmp::min_by_key(reducible_image()?, reducible_image()?, Image::count))
    }

    fn count(&self) -> usize {
        self.factors.iter().map(|(_, multiplicity)| multiplicity).sum()
    }

    /// Whether part of the image survives a change in the value of `other`, as the image of a
    /// factor that lacks it must.
    pub fn suggests_content(&self, f: &MultiPoly, other: usize) -> bool {
        let mut point = self.point.clone();
        point[other] += 1;
        self.primitive.gcd_and_cofactors(&f.image(self.variable, &point)).0.degree() > 0
    }
}
