//! The series of functions at a point where a local coordinate u vanishes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::alphabet::Letter;
use super::line::convolution;
use super::space::{Function, Node, Space, grouped};
use super::terms::Terms;
use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};
use crate::linear::{Interner, Sparse, Sum};

/// The exponents of uⁿ·lnʲ(u)/j!.
pub type Order = (i64, u32);

/// The power j of the logarithm, a rational function by its number, and the node whose constant
/// term at the point they multiply.
type Coefficient = Sparse<((u32, u32), Node)>;

pub struct Expansion<'a> {
    space: &'a Space,
    /// Each letter that changes with u is uᵛ times a polynomial with the constant term 1. With it
    /// are the coefficients of u·∂ᵤ ln(letter) that are known so far.
    letters: FxHashMap<Letter, (Poly, Vec<Scalar>)>,
    factors: Interner<Scalar>,
    products: FxHashMap<(u32, Letter, usize), (u32, Scalar)>,
    coefficients: FxHashMap<(usize, Node), Coefficient>,
    /// What multiplies each order so far. A function stands for its constant term at the point.
    pub orders: BTreeMap<Order, Terms>,
}

impl<'a> Expansion<'a> {
    /// `letters` has the valuation and the polynomial of those that change with u.
    pub fn new(space: &'a Space, letters: impl Iterator<Item = (Letter, i64, Poly)>) -> Self {
        Expansion {
            space,
            letters: letters.map(|(letter, v, unit)| (letter, (unit, vec![v.into()]))).collect(),
            factors: Interner::starting_with(Scalar::ONE),
            products: FxHashMap::default(),
            coefficients: FxHashMap::default(),
            orders: BTreeMap::new(),
        }
    }

    /// Adds factor·uᵖᵒʷᵉʳ·f, up to the order `highest` in u.
    pub fn add(&mut self, factor: &Scalar, power: i64, f: &Function, highest: i64) {
        limits::require(Limit::Degree, (highest - power) as f64);
        for n in (0..=highest - power).take_while(|_| !factor.is_zero()) {
            self.add_order(factor, f, n as usize, (power + n, 0));
        }
    }

    /// Adds the logarithms in the integral of factor·f/u.
    pub fn add_integral(&mut self, factor: &Scalar, f: &Function) {
        self.add_order(factor, f, 0, (0, 1));
    }

    fn add_order(&mut self, factor: &Scalar, f: &Function, n: usize, (power, logarithms): Order) {
        for ((j, own), g) in grouped(&self.of_function(n, f)) {
            let terms = self.orders.entry((power, j + logarithms)).or_default();
            terms.push((factor * &self.factors[own], g));
        }
    }

    fn of_function(&mut self, n: usize, f: &Function) -> Coefficient {
        let mut sum = Sum::default();
        for (node, c) in f.iter() {
            if !self.coefficients.contains_key(&(n, *node)) {
                let coefficient = self.of_node(n, *node);
                self.coefficients.insert((n, *node), coefficient);
            }
            sum.add(&self.coefficients[&(n, *node)], c);
        }
        sum.finish()
    }

    /// Solves (n + ∂/∂ln u)·cₙ = the coefficient of uⁿ in u·∂ᵤ of the node.
    fn of_node(&mut self, n: usize, node: Node) -> Coefficient {
        limits::tick();
        let mut slope = Sum::default();
        for (letter, f) in &self.space.entry(node).slopes {
            for s in 0..=n {
                if self.rate(*letter, s).is_zero() {
                    continue;
                }
                for (((j, factor), node), c) in self.of_function(n - s, f).iter() {
                    let (product, scale) = self.product(*factor, *letter, s);
                    slope.push(((*j, product), *node), c * &scale);
                }
            }
        }
        let mut solution = Sum::default();
        for (((j, factor), node), c) in slope.finish().iter() {
            if n == 0 {
                solution.push(((j + 1, *factor), *node), c.clone());
                continue;
            }
            let mut share = -c;
            for lower in (0..=*j).rev() {
                share = &share / &-&Scalar::from(n);
                solution.push(((lower, *factor), *node), share.clone());
            }
        }
        solution.push(((0, 0), node), Scalar::from(usize::from(n == 0)));
        solution.finish()
    }

    /// The coefficient of uˢ in u·∂ᵤ ln(letter), by Newton's identities.
    fn rate(&mut self, letter: Letter, s: usize) -> Scalar {
        let Some((unit, rates)) = self.letters.get_mut(&letter) else { return Scalar::ZERO };
        while let n = rates.len()
            && n <= s
        {
            let known = match n {
                1 => Scalar::ZERO,
                _ => convolution(&unit.coefficients()[1..], &rates[1..], n - 2),
            };
            rates.push(&(&unit.coefficient(n) * &n.into()) - &known);
        }
        rates[s].clone()
    }

    fn product(&mut self, factor: u32, letter: Letter, s: usize) -> (u32, Scalar) {
        let product = self.products.entry((factor, letter, s)).or_insert_with(|| {
            let (number, shape) =
                (&self.factors[factor] * &self.letters[&letter].1[s]).split_number();
            (self.factors.intern(shape), number)
        });
        product.clone()
    }
}
