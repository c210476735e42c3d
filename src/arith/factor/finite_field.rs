//! The Cantor–Zassenhaus factorisation of a monic square-free polynomial modulo an odd prime.

use crate::arith::mod_poly::{ModPoly, PrimeField};
use crate::limits;

/// The linear map a ↦ a^p modulo a polynomial.
struct Frobenius {
    field: PrimeField,
    degree: usize,
    /// Row k holds the coefficients of x^k in 1, x^p, x^2p, ….
    matrix: Vec<u32>,
}

impl Frobenius {
    fn new(field: PrimeField, modulus: &[u32]) -> Frobenius {
        let degree = modulus.len() - 1;
        limits::require(limits::Limit::Terms, (degree as f64).powi(2) / 16.0);
        let step = field.power_modulo(&[0, 1], field.order(), modulus);
        let mut matrix = vec![0; degree * degree];
        let mut power = vec![1];
        for column in 0..degree {
            for (row, &c) in power.iter().enumerate() {
                matrix[row * degree + column] = c;
            }
            power = field.multiply_modulo(&power, &step, modulus);
        }
        Frobenius { field, degree, matrix }
    }

    fn apply(&self, a: &[u32]) -> ModPoly {
        let rows = self.matrix.chunks(self.degree);
        self.field.poly(rows.map(|row| self.field.dot(row.iter().zip(a))))
    }
}

/// A polynomial as the products of its irreducible factors of each degree.
pub struct DistinctDegrees {
    frobenius: Frobenius,
    products: Vec<(ModPoly, usize)>,
}

impl DistinctDegrees {
    pub fn new(field: PrimeField, mut f: ModPoly) -> DistinctDegrees {
        let frobenius = Frobenius::new(field, &f);
        let mut products = Vec::new();
        let mut power = vec![0, 1];
        let mut degree = 1;
        while 2 * degree < f.len() {
            power = frobenius.apply(&power);
            let product = field.gcd(&field.subtract(&power, &[0, 1]), &f);
            if product.len() > 1 {
                f = field.quotient(&f, &product);
                products.push((product, degree));
            }
            degree += 1;
        }
        if let degree @ 1.. = f.len() - 1 {
            products.push((f, degree));
        }
        DistinctDegrees { frobenius, products }
    }

    pub fn field(&self) -> PrimeField {
        self.frobenius.field
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        self.products.iter().flat_map(|(f, d)| std::iter::repeat_n(*d, (f.len() - 1) / d))
    }

    /// The number of irreducible factors.
    pub fn count(&self) -> usize {
        self.degrees().count()
    }

    /// For each degree below that of the polynomial, whether a divisor has it.
    pub fn divisor_degrees(&self) -> Vec<bool> {
        let mut reached = vec![false; self.frobenius.degree];
        reached[0] = true;
        for degree in self.degrees() {
            for k in (degree..reached.len()).rev() {
                reached[k] |= reached[k - degree];
            }
        }
        reached
    }

    /// The monic irreducible factors.
    pub fn factors(&self) -> Vec<ModPoly> {
        let mut random = fastrand::Rng::with_seed(0);
        let split = |(product, degree): &(ModPoly, usize)| {
            self.split_equal_degrees(product, *degree, &mut random)
        };
        self.products.iter().flat_map(split).collect()
    }

    /// A trace is a constant modulo each factor, and about half of those constants are squares.
    fn split_equal_degrees(
        &self,
        product: &[u32],
        degree: usize,
        random: &mut fastrand::Rng,
    ) -> Vec<ModPoly> {
        let field = self.field();
        let mut pieces = vec![product.to_vec()];
        while pieces.len() * degree < product.len() - 1 {
            let negated = field.poly(product[1..].iter().map(|_| random.u32(..field.order())));
            let trace = (0..degree).fold(Vec::new(), |sum, _| {
                field.subtract(&field.remainder(&self.frobenius.apply(&sum), product), &negated)
            });
            for k in 0..pieces.len() {
                if pieces[k].len() - 1 == degree {
                    continue;
                }
                let character = field.power_modulo(&trace, field.order() / 2, &pieces[k]);
                let squares = field.gcd(&pieces[k], &field.subtract(&character, &[1]));
                if (2..pieces[k].len()).contains(&squares.len()) {
                    pieces[k] = field.quotient(&pieces[k], &squares);
                    pieces.push(squares);
                }
            }
        }
        pieces
    }
}
