//! Rational functions of one variable x whose poles are rational in the others.
//!
//! The only new denominators are the resultants of two poles. Each is factored once.

use std::sync::OnceLock;

use super::alphabet::{Alphabet, Letter, Reciprocals};
use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};

/// The zero of the letter slope·x + offset.
pub struct Place {
    pub letter: Letter,
    polynomial: Scalar,
    pub slope: Scalar,
    pub offset: Scalar,
    pub root: Scalar,
}

/// A place by its index, or x = ∞.
pub type Pole = Option<usize>;

/// The terms of a partial fraction at one pole: the coefficients of 1/(x − root)ᵏ⁺¹, or of xᵏ.
pub type Part = (Pole, Vec<Scalar>);

pub struct Line {
    pub variable: usize,
    /// The first is x = 0.
    pub places: Vec<Place>,
    /// For two places, the reciprocals of their resultant and of the difference of their roots.
    gaps: Vec<OnceLock<[Scalar; 2]>>,
}

/// The first `count` coefficients of ∏ (1 + g·w)⁻ᵐ, from the sums of the powers of the g.
fn reciprocal_series(factors: &[(Scalar, usize)], count: usize) -> Vec<Scalar> {
    let mut powers: Vec<Scalar> = factors.iter().map(|(_, m)| Scalar::from(*m)).collect();
    let (mut sums, mut series) = (Vec::new(), vec![Scalar::ONE]);
    for n in 1..count {
        powers.iter_mut().zip(factors).for_each(|(power, (g, _))| *power = &*power * &-g);
        sums.push(sum(powers.clone()));
        series.push(&convolution(&sums, &series, n - 1) / &n.into());
    }
    series
}

/// The coefficient of wⁿ in a product of two series.
pub fn convolution(a: &[Scalar], b: &[Scalar], n: usize) -> Scalar {
    limits::tick();
    sum(a.iter().take(n + 1).enumerate().filter_map(|(i, c)| Some(c * b.get(n - i)?)).collect())
}

/// The sum of many fractions. Like denominators meet first, and the others in a balanced tree.
pub fn sum(mut terms: Vec<Scalar>) -> Scalar {
    if terms.len() > 2 {
        terms.retain(|term| !term.is_zero());
        terms.sort();
    }
    while terms.len() > 1 {
        let add = |pair: &[Scalar]| pair.iter().fold(Scalar::ZERO, |sum, term| &sum + term);
        terms = terms.chunks(2).map(add).collect();
    }
    terms.pop().unwrap_or(Scalar::ZERO)
}

impl Line {
    /// With the places of those irreducibles that hold the variable, unless one is not linear in it.
    pub fn new(
        alphabet: &mut Alphabet,
        variable: usize,
        irreducibles: impl IntoIterator<Item = Scalar>,
    ) -> Result<Line, Scalar> {
        let mut places: Vec<Place> = Vec::new();
        for polynomial in [Scalar::parameter(variable)].into_iter().chain(irreducibles) {
            match polynomial.degree_in(variable) {
                2.. => return Err(polynomial),
                1 if places.iter().all(|place| place.polynomial != polynomial) => {}
                _ => continue,
            }
            let (_, linear) = polynomial.split_in(variable);
            let (offset, slope) = (linear.coefficient(0), linear.coefficient(1));
            let root = -&(&offset * &alphabet.reciprocals.of(&slope));
            let letter = alphabet.letter(polynomial.clone());
            places.push(Place { letter, polynomial, slope, offset, root });
        }
        let gaps = (0..places.len().pow(2)).map(|_| OnceLock::new()).collect();
        Ok(Line { variable, places, gaps })
    }

    pub fn place_of(&self, letter: Letter) -> Option<usize> {
        self.places.iter().position(|place| place.letter == letter)
    }

    fn reciprocals(&self, reciprocals: &Reciprocals, i: usize, j: usize) -> &[Scalar; 2] {
        self.gaps[i * self.places.len() + j].get_or_init(|| {
            let (p, q) = (&self.places[i], &self.places[j]);
            let reciprocal = reciprocals.of(&(&(&p.slope * &q.offset) - &(&q.slope * &p.offset)));
            let gap = &(&reciprocal * &p.slope) * &q.slope;
            [reciprocal, gap]
        })
    }

    /// 1/(rootᵢ − rootⱼ).
    pub fn gap(&self, reciprocals: &Reciprocals, i: usize, j: usize) -> &Scalar {
        &self.reciprocals(reciprocals, i, j)[1]
    }

    /// The places in the denominator of f, with their orders.
    fn orders(&self, f: &Scalar) -> Vec<(usize, usize)> {
        let place = |(p, order): (Scalar, u32)| {
            Some((self.places.iter().position(|place| place.polynomial == p)?, order as usize))
        };
        f.denominator_factors().into_iter().filter_map(place).collect()
    }

    pub fn poles(&self, f: &Scalar) -> Vec<Pole> {
        let orders = self.orders(f);
        let is_improper = f.degree_in(self.variable) >= orders.iter().map(|pole| pole.1).sum();
        orders.iter().map(|pole| Some(pole.0)).chain(is_improper.then_some(None)).collect()
    }

    /// The part of f at one of its poles.
    pub fn part(&self, reciprocals: &Reciprocals, f: &Scalar, pole: Pole) -> Part {
        let (mut scale, numerator) = f.split_in(self.variable);
        let mut others = self.orders(f);
        let total: usize = others.iter().map(|pole| pole.1).sum();
        limits::require(Limit::Degree, total as f64);
        let power = |base: &Scalar, exponent: i64| match exponent < 0 {
            true => reciprocals.of(base).pow(exponent.unsigned_abs()),
            false => base.pow(exponent as u64),
        };
        let mut factors = Vec::new();
        let taylor = match pole {
            Some(i) => {
                let own = others.iter().position(|pole| pole.0 == i).expect("it is a pole of f");
                let (_, order) = others.remove(own);
                for &(j, m) in &others {
                    let [reciprocal, gap] = self.reciprocals(reciprocals, i, j);
                    scale = &scale * &reciprocal.pow(m as u64);
                    factors.push((gap.clone(), m));
                }
                let place = &self.places[i];
                let excess = total as i64 - 2 * order as i64 - numerator.degree() as i64;
                scale = &scale * &power(&place.slope, excess);
                taylor(&numerator, place, order)
            }
            None => {
                for &(j, m) in &others {
                    scale = &scale * &power(&self.places[j].slope, -(m as i64));
                    factors.push((-&self.places[j].root, m));
                }
                numerator.coefficients()[total..].iter().rev().cloned().collect()
            }
        };
        let taylor: Vec<Scalar> = taylor.iter().map(|c| c * &scale).collect();
        let series = reciprocal_series(&factors, taylor.len());
        (pole, (0..taylor.len()).rev().map(|n| convolution(&taylor, &series, n)).collect())
    }

    /// The antiderivative of a part, without that of its residue.
    pub fn antiderivative((pole, coefficients): &Part) -> Part {
        let terms = coefficients.iter().enumerate();
        let coefficients = match pole {
            Some(_) => terms.skip(1).map(|(k, c)| c / &-&Scalar::from(k)).collect(),
            None => {
                [Scalar::ZERO].into_iter().chain(terms.map(|(k, c)| c / &(k + 1).into())).collect()
            }
        };
        (*pole, coefficients)
    }

    /// The parts of part/(x − rootⱼ). The residue of the last is the value of `part` at that root,
    /// unless that is its pole.
    pub fn divide(&self, reciprocals: &Reciprocals, (pole, own): &Part, j: usize) -> Vec<Part> {
        let horner = |step: &dyn Fn(&Scalar, &Scalar) -> Scalar| {
            let mut results = vec![Scalar::ZERO; own.len() + 1];
            for (k, c) in own.iter().enumerate().rev() {
                results[k] = step(c, &results[k + 1]);
            }
            results.truncate(own.len());
            results
        };
        match *pole {
            Some(i) if i == j => vec![(*pole, [&[Scalar::ZERO], &own[..]].concat())],
            Some(i) => {
                let gap = self.gap(reciprocals, i, j);
                let quotient = horner(&|c, higher| &(c - higher) * gap);
                let residue = -&quotient[0];
                vec![(*pole, quotient), (Some(j), vec![residue])]
            }
            None => {
                let mut quotient = horner(&|c, higher| c + &(higher * &self.places[j].root));
                let residue = quotient.remove(0);
                vec![(None, quotient), (Some(j), vec![residue])]
            }
        }
    }

    /// The coefficients of 1, 1/u, 1/u², … in a part, for u = x − root or u = 1/x.
    pub fn principal(&self, reciprocals: &Reciprocals, part: &Part, at: Pole) -> Vec<Scalar> {
        match (part.0, at) {
            (None, None) => part.1.clone(),
            (Some(_), None) => Vec::new(),
            (_, Some(j)) => {
                self.divide(reciprocals, part, j).pop().map_or(Vec::new(), |last| last.1)
            }
        }
    }

    /// A part as one fraction.
    pub fn together(&self, (pole, coefficients): &Part) -> Scalar {
        let (x, polynomial) = (Scalar::parameter(self.variable), Poly::new(coefficients.clone()));
        let Some(i) = pole else { return polynomial.evaluate(&x) };
        let reciprocal = (&x - &self.places[*i].root).inverse();
        &polynomial.evaluate(&reciprocal) * &reciprocal
    }
}

/// The first `count` coefficients of slopeᵈ·f in x − root, for f of degree d. No fraction occurs.
fn taylor(f: &Poly, place: &Place, count: usize) -> Vec<Scalar> {
    let (mut series, mut power) = (vec![Scalar::ZERO; count], Scalar::ONE);
    let step = -&place.offset;
    for (k, c) in f.coefficients().iter().rev().enumerate() {
        for n in (0..count.min(k + 1)).rev() {
            let carried = if n == 0 { c * &power } else { &series[n - 1] * &place.slope };
            series[n] = &(&series[n] * &step) + &carried;
        }
        if k < f.degree() {
            power = &power * &place.slope;
        }
    }
    series
}
