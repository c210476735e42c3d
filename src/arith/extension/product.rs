//! Products of powers of symbols, and sums of them.
//!
//! Canonical form of a product: symbols ascend and no exponent is 0. Whole powers of a radicand
//! stand in the coefficient, and what is left is a basis, by Besicovitch's theorem.

use std::cmp::Ordering;
use std::sync::Arc;

use num_rational::Ratio;
use num_traits::{One, Zero};
use smallvec::SmallVec;

use super::Symbol;
use crate::arith::Scalar;
use crate::limits::{self, Limit};

pub type Exponent = Ratio<i64>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Product(SmallVec<[(Arc<Symbol>, Exponent); 2]>);

/// Products ascend, and coefficients are nonzero and free of symbols.
pub type Terms = Vec<(Product, Scalar)>;

/// Two exponents must add and multiply safely, whatever the limit is.
fn safe(exponent: Exponent) -> Exponent {
    if exponent.numer().unsigned_abs().max(exponent.denom().unsigned_abs()) >= 1 << 30 {
        limits::exceed(Limit::Degree);
    }
    exponent
}

pub(super) fn bounded(exponent: Exponent) -> Exponent {
    limits::require(Limit::Degree, exponent.numer().abs().max(*exponent.denom()) as f64);
    safe(exponent)
}

fn order(a: &Arc<Symbol>, b: &Arc<Symbol>) -> Ordering {
    if Arc::ptr_eq(a, b) { Ordering::Equal } else { a.cmp(b) }
}

impl Product {
    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn powers(&self) -> impl Iterator<Item = (&Symbol, Exponent)> {
        self.0.iter().map(|(symbol, exponent)| (&**symbol, *exponent))
    }

    pub fn exponent(&self, symbol: &Symbol) -> Exponent {
        self.powers().find(|power| power.0 == symbol).map_or(Exponent::zero(), |power| power.1)
    }

    /// Whether i is a factor.
    pub fn is_imaginary(&self) -> bool {
        matches!(self.powers().next(), Some((Symbol::Radicand(base), _)) if base.to_i64() == Some(-1))
    }

    /// Appends a power of a symbol that comes after all so far.
    fn push(&mut self, symbol: &Arc<Symbol>, mut exponent: Exponent, coefficient: &mut Scalar) {
        if let Symbol::Radicand(base) = &**symbol {
            let whole = exponent.floor();
            if !whole.is_zero() {
                *coefficient = &*coefficient * &base.power(whole.to_integer());
                exponent -= whole;
            }
        }
        if !exponent.is_zero() {
            let is_exponential = matches!(**symbol, Symbol::Exponential(_));
            self.0.push((
                symbol.clone(),
                if is_exponential { safe(exponent) } else { bounded(exponent) },
            ));
        }
    }

    pub(super) fn power(symbol: Symbol, exponent: Exponent) -> (Product, Scalar) {
        let (mut product, mut coefficient) = (Product::default(), Scalar::ONE);
        product.push(&Arc::new(symbol), exponent, &mut coefficient);
        (product, coefficient)
    }

    /// The term `coefficient` times this product with other exponents.
    pub(super) fn map_exponents(
        &self,
        mut coefficient: Scalar,
        map: impl Fn(&Symbol, Exponent) -> Exponent,
    ) -> (Product, Scalar) {
        let mut product = Product::default();
        self.0.iter().for_each(|(s, e)| product.push(s, map(s, *e), &mut coefficient));
        (product, coefficient)
    }

    fn times(&self, other: &Product, mut coefficient: Scalar) -> (Product, Scalar) {
        let (mut product, mut right) = (Product::default(), other.0.iter().peekable());
        for power in &self.0 {
            while let Some(earlier) = right.next_if(|next| order(&next.0, &power.0).is_lt()) {
                product.0.push(earlier.clone());
            }
            match right.next_if(|next| next.0 == power.0) {
                Some(like) => product.push(&power.0, power.1 + like.1, &mut coefficient),
                None => product.0.push(power.clone()),
            }
        }
        product.0.extend(right.cloned());
        (product, coefficient)
    }
}

/// By symbols, and higher powers first.
impl Ord for Product {
    fn cmp(&self, other: &Product) -> Ordering {
        let pairs = self.0.iter().zip(&other.0);
        let mut orders = pairs.map(|(a, b)| order(&a.0, &b.0).then_with(|| b.1.cmp(&a.1)));
        orders.find(|order| order.is_ne()).unwrap_or(self.0.len().cmp(&other.0.len()))
    }
}

impl PartialOrd for Product {
    fn partial_cmp(&self, other: &Product) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub(super) fn collect(terms: impl IntoIterator<Item = (Product, Scalar)>) -> Terms {
    let mut terms: Terms = terms.into_iter().collect();
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|later, first| {
        let alike = later.0 == first.0;
        if alike {
            first.1 += &later.1;
        }
        alike
    });
    terms.retain(|term| !term.1.is_zero());
    terms
}

pub(super) fn multiply(left: &Terms, right: &Terms) -> Terms {
    let (mut product, mut collected) = (Terms::new(), 1 << 12);
    for (p, a) in left {
        product.extend(right.iter().map(|(q, b)| p.times(q, a * b)));
        if product.len() > 2 * collected {
            limits::tick();
            product = collect(product);
            limits::require(Limit::Terms, product.len() as f64);
            collected = collected.max(product.len());
        }
    }
    collect(product)
}

pub(super) fn one() -> Terms {
    vec![(Product::default(), Scalar::ONE)]
}

pub(super) fn half() -> Exponent {
    Exponent::one() / 2
}
