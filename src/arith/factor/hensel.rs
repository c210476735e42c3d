//! Quadratic Hensel lifting of a factorisation modulo a prime, along a balanced tree.

use dashu_int::IBig;
use dashu_int::ops::ExtendedGcd;

use crate::arith::int_poly::IntPoly;
use crate::arith::mod_poly::{ModPoly, PrimeField};

/// Monic polynomials whose product is f/lc(f) modulo a prime power.
pub struct Lifted {
    pub factors: Vec<IntPoly>,
    pub modulus: IBig,
}

impl Lifted {
    /// Lifts the coprime monic factors of f in `field` to a modulus above 2^bits.
    pub fn new(f: &IntPoly, field: PrimeField, factors: &[ModPoly], bits: usize) -> Lifted {
        let mut exponent = (bits as f64 / f64::from(field.order()).log2()) as usize + 2;
        let mut moduli = Vec::new();
        while exponent > 1 {
            moduli.push(IBig::from(field.order()).pow(exponent));
            exponent = exponent.div_ceil(2);
        }
        let modulus = moduli[0].clone();
        moduli.reverse();
        let (_, reciprocal, _) = f.leading().gcd_ext(&modulus);
        let monic = f.scale(&reciprocal).modulo(&modulus);
        Lifted { factors: lift_tree(monic, field, factors, &moduli), modulus }
    }

    /// The primitive polynomial that the chosen factors give, if they make up a factor of f.
    pub fn candidate(&self, f: &IntPoly, chosen: &[usize]) -> IntPoly {
        let start = IntPoly::constant(f.leading().clone());
        let multiply =
            |product: IntPoly, &k: &usize| (&product * &self.factors[k]).modulo(&self.modulus);
        chosen.iter().fold(start, multiply).primitive().1
    }
}

fn lift_tree(f: IntPoly, field: PrimeField, factors: &[ModPoly], moduli: &[IBig]) -> Vec<IntPoly> {
    if factors.len() == 1 {
        return vec![f];
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let product = |half: &[ModPoly]| half.iter().fold(vec![1], |p, g| field.multiply(&p, g));
    let (g, h) = lift_pair(&f, field, &product(left), &product(right), moduli);
    let mut lifted = lift_tree(g, field, left, moduli);
    lifted.extend(lift_tree(h, field, right, moduli));
    lifted
}

/// Newton's iteration on f = g·h, together with one on the inverse of h modulo g.
fn lift_pair(
    f: &IntPoly,
    field: PrimeField,
    g: &[u32],
    h: &[u32],
    moduli: &[IBig],
) -> (IntPoly, IntPoly) {
    let mut inverse = IntPoly::from_residues(&field.inverse_modulo(h, g));
    let mut g = IntPoly::from_residues(g);
    let mut known = &IBig::from(field.order());
    for (step, modulus) in moduli.iter().enumerate() {
        let (h, error) = f.modulo(modulus).div_rem_modulo(&g, modulus);
        let reduce = |a: IntPoly| a.div_rem_modulo(&g, known).1;
        if step > 0 {
            let unit = reduce(&inverse * &reduce(h.modulo(known)));
            inverse = reduce(&inverse * &(&IntPoly::constant(2.into()) - &unit));
        }
        let correction = reduce(&error.map(|c| c / known) * &inverse);
        g = (&g + &correction.scale(known)).modulo(modulus);
        known = modulus;
    }
    let (h, _) = f.div_rem_modulo(&g, known);
    (g, h)
}
