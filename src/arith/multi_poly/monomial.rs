//! Products of powers of variables.
//!
//! Canonical form: packed whenever that is possible, and otherwise the exponents by index of
//! variable, of which the last is nonzero.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::limits::{self, Limit};

/// The variables that a packed monomial has room for.
const PACKED: usize = 15;
/// The bits of all exponents, without the degree.
const EXPONENT_BITS: u128 = u128::MAX >> 8;
/// The lowest bit of each byte.
const LOW_BITS: u128 = u128::MAX / 255;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomial(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    /// A byte for each exponent and the last for the degree, so that a product is one addition.
    /// A `u128` would make a term a third longer by its alignment.
    Packed([u8; 16]),
    /// The degree and the exponents.
    Wide(Box<(u32, Vec<u32>)>),
}

pub type Exponents = SmallVec<[u32; 16]>;

fn checked(degree: Option<u32>) -> u32 {
    degree.unwrap_or_else(|| limits::exceed(Limit::Degree))
}

impl Default for Monomial {
    fn default() -> Monomial {
        Monomial::from_bits(0)
    }
}

impl Monomial {
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Monomial {
        let mut exponents: Exponents = exponents.into_iter().collect();
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        let degree = checked(exponents.iter().copied().try_fold(0, u32::checked_add));
        if exponents.len() > PACKED || degree > 255 {
            return Monomial(Form::Wide(Box::new((degree, exponents.into_vec()))));
        }
        let mut bytes = [0; 16];
        bytes.iter_mut().zip(&exponents).for_each(|(byte, &e)| *byte = e as u8);
        bytes[PACKED] = degree as u8;
        Monomial(Form::Packed(bytes))
    }

    #[inline]
    fn from_bits(bits: u128) -> Monomial {
        Monomial(Form::Packed(bits.to_le_bytes()))
    }

    #[inline]
    fn bits(&self) -> Option<u128> {
        match self.0 {
            Form::Packed(bytes) => Some(u128::from_le_bytes(bytes)),
            Form::Wide(_) => None,
        }
    }

    pub fn power(variable: usize, exponent: u32) -> Monomial {
        Monomial::default().with_exponent(variable, exponent)
    }

    #[inline]
    pub fn degree(&self) -> u32 {
        match &self.0 {
            Form::Packed(bytes) => bytes[PACKED].into(),
            Form::Wide(wide) => wide.0,
        }
    }

    /// One more than the index of the last variable that occurs.
    #[inline]
    pub fn length(&self) -> usize {
        match &self.0 {
            Form::Packed(bytes) => {
                16 - (u128::from_le_bytes(*bytes) & EXPONENT_BITS).leading_zeros() as usize / 8
            }
            Form::Wide(wide) => wide.1.len(),
        }
    }

    pub fn exponents(&self) -> Exponents {
        (0..self.length()).map(|variable| self.exponent(variable)).collect()
    }

    #[inline]
    pub fn exponent(&self, variable: usize) -> u32 {
        match &self.0 {
            Form::Packed(bytes) => bytes[..PACKED].get(variable).map_or(0, |&e| e.into()),
            Form::Wide(wide) => wide.1.get(variable).copied().unwrap_or(0),
        }
    }

    /// The variables that occur, with their exponents.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        (0..self.length()).map(|v| (v, self.exponent(v))).filter(|&(_, exponent)| exponent > 0)
    }

    #[inline]
    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Monomial {
        if let Form::Packed(mut bytes) = self.0
            && variable < PACKED
            && let Ok(exponent) = u8::try_from(exponent)
            && let Some(degree) = (bytes[PACKED] - bytes[variable]).checked_add(exponent)
        {
            (bytes[variable], bytes[PACKED]) = (exponent, degree);
            return Monomial(Form::Packed(bytes));
        }
        self.combine(&Monomial::default(), variable + 1, |v, e, _| match v == variable {
            true => exponent,
            false => e,
        })
    }

    /// The general case of an operation on the exponents of at least `least` variables.
    #[inline(never)]
    fn combine(
        &self,
        other: &Monomial,
        least: usize,
        operation: impl Fn(usize, u32, u32) -> u32,
    ) -> Monomial {
        let length = self.length().max(other.length()).max(least);
        Monomial::new((0..length).map(|v| operation(v, self.exponent(v), other.exponent(v))))
    }

    #[inline]
    pub fn times(&self, other: &Monomial) -> Monomial {
        // No exponent can overflow unless the degree does.
        match self.bits().zip(other.bits()).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => Monomial::from_bits(sum),
            None => self.combine(other, 0, |_, e, f| checked(e.checked_add(f))),
        }
    }

    pub fn pow(&self, exponent: u32) -> Monomial {
        Monomial::new(self.exponents().iter().map(|e| checked(e.checked_mul(exponent))))
    }

    pub fn divides(&self, other: &Monomial) -> bool {
        other.quotient(self).is_some()
    }

    #[inline]
    pub fn quotient(&self, divisor: &Monomial) -> Option<Monomial> {
        if let (Some(a), Some(b)) = (self.bits(), divisor.bits()) {
            let difference = a.checked_sub(b)?;
            let borrows = (a ^ b ^ difference) & LOW_BITS;
            return (borrows == 0).then(|| Monomial::from_bits(difference));
        }
        let divides = divisor.powers().all(|(v, e)| e <= self.exponent(v));
        divides.then(|| self.combine(divisor, 0, |_, e, f| e - f))
    }

    pub fn gcd(&self, other: &Monomial) -> Monomial {
        self.combine(other, 0, |_, e, f| e.min(f))
    }

    /// The least common multiple of them all.
    pub fn lcm<'a>(monomials: impl Iterator<Item = &'a Monomial>) -> Monomial {
        let (mut packed, mut wide) = ([0; 16], Monomial::default());
        for monomial in monomials {
            match monomial.0 {
                Form::Packed(bytes) => packed = std::array::from_fn(|v| bytes[v].max(packed[v])),
                Form::Wide(_) => wide = wide.combine(monomial, 0, |_, e, f| e.max(f)),
            }
        }
        let highest = |v: usize| packed[..PACKED].get(v).map_or(0, |&e| u32::from(e));
        wide.combine(&Monomial::default(), PACKED, |v, e, _| e.max(highest(v)))
    }

    #[inline(never)]
    fn compare_wide(&self, other: &Monomial) -> Ordering {
        let variables = (0..self.length().max(other.length())).rev();
        let mut orders = variables.map(|v| other.exponent(v).cmp(&self.exponent(v)));
        let by_degree = self.degree().cmp(&other.degree());
        by_degree.then_with(|| orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
    }
}

/// The graded reverse lexicographic order, in which a² + 2ab + b² and b² − 4ac descend.
impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Monomial) -> Ordering {
        match (self.bits(), other.bits()) {
            (Some(a), Some(b)) => (a ^ EXPONENT_BITS).cmp(&(b ^ EXPONENT_BITS)),
            _ => self.compare_wide(other),
        }
    }
}

impl PartialOrd for Monomial {
    #[inline]
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
