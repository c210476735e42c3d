//! Substitutions x = φ(t) that turn roots into rational functions: any roots of a ratio of two
//! lines, the square root of a quadratic, and the square roots of two lines. Each has φ(0) = 0 and
//! rises from there, so it is a composition that needs no constants but logarithms.

use num_integer::Integer;

use super::letters::Letter;
use crate::arith::{Poly, Scalar};
use crate::closure::{Anatomy, Closure, Element};
use crate::diagnostic::{Cause, Result};
use crate::maps::ends::arrival_of;
use crate::maps::passage::Passage;
use crate::maps::{Composition, Images, sign};
use crate::rings::Factor;

/// A higher root would leave letters whose own roots are out of reach.
const HIGHEST_INDEX: i64 = 12;

/// Arithmetic in the base ring.
struct Ring(Closure);

impl Ring {
    fn polynomial(&mut self, p: &Poly) -> Element {
        Element::embed(&self.0.ring.polynomial(p).expect("germs have a variable"))
    }

    fn over(&mut self, above: &Element, below: &Element) -> Result<Element> {
        self.0.power_product([(above, 1), (below, -1)])
    }

    fn quotient(&mut self, above: &Poly, below: &Poly) -> Result<Element> {
        let (above, below) = (self.polynomial(above), self.polynomial(below));
        self.over(&above, &below)
    }

    /// (`above`/`below`)^(1/`index`), less its value at 0.
    fn root(&mut self, above: &Poly, below: &Poly, index: i64) -> Result<Element> {
        let base = self.quotient(above, below)?.as_base().expect("it is rational");
        Ok(&self.0.constant_power(&base, &Scalar::ratio(1, index))? - &above.coefficient(0).into())
    }

    /// t + p(0) = (p/q)^(1/index), for lines with q(0) = 1.
    fn of_ratio(&mut self, p: &Poly, q: &Poly, index: i64) -> Result<[Element; 2]> {
        let power = Poly::new(vec![p.coefficient(0), Scalar::ONE]).pow(index as usize);
        let [constant, slope] =
            [0, 1].map(|k| &Poly::new(vec![p.coefficient(k)]) - &power.scale(&q.coefficient(k)));
        Ok([self.quotient(&-&constant, &slope)?, self.root(p, q, index)?])
    }

    /// Euler's √p = 1 + (t + b/2)·x, for p = 1 + b·x + c·x².
    fn of_quadratic(&mut self, p: &Poly) -> Result<[Element; 2]> {
        let half = &p.coefficient(1) * &Scalar::ratio(1, 2);
        let below =
            &Poly::new(vec![p.leading()]) - &Poly::new(vec![half.clone(), Scalar::ONE]).pow(2);
        let (root, x) = (self.root(p, &Poly::one(), 2)?, self.0.variable()?);
        Ok([
            self.quotient(&Poly::monomial(2_i64.into(), 1), &below)?,
            &self.over(&root, &x)? - &half.into(),
        ])
    }

    /// t + m is the slope of the chord from x = 0 on the conic of the points (√p, √q), and m that
    /// of its tangent. Here q(0) = 1.
    fn of_two_lines(&mut self, p: &Poly, q: &Poly) -> Result<[Element; 2]> {
        let (start, a, b) = (p.coefficient(0), p.leading(), q.leading());
        let tangent = &(&b * &start) / &a;
        let slope = Poly::new(vec![tangent.clone(), Scalar::ONE]);
        let below = &Poly::new(vec![b]) - &slope.pow(2).scale(&a);
        let step = Poly::monomial(&a + &a, 1);
        let above = &step * &(&step + &below.scale(&(&start + &start)));
        let (run, rise) = (self.root(p, &Poly::one(), 2)?, self.root(q, &Poly::one(), 2)?);
        Ok([
            self.quotient(&above, &below.pow(2).scale(&a))?,
            &self.over(&rise, &run)? - &tangent.into(),
        ])
    }

    /// φ and its inverse, up to the sign of t.
    fn substitution(&mut self, word: &[Letter]) -> Result<Option<[Element; 2]>> {
        let (mut bases, mut index, mut are_paired) = (Vec::<&Poly>::new(), 1, true);
        for letter in word {
            if letter.integrand.wave.is_some() {
                return Ok(None);
            }
            let mut degree = Scalar::ZERO;
            for (factor, _) in &letter.shape[0].factors {
                let Factor::Power(base, exponent) = factor else { return Ok(None) };
                let Some((_, below @ ..=HIGHEST_INDEX)) = exponent.to_small_ratio() else {
                    return Ok(None);
                };
                bases.extend((!bases.contains(&&base.numerator)).then_some(&base.numerator));
                (index, degree) = (index.lcm(&below), &degree + exponent);
            }
            are_paired &= degree.to_i64().is_some();
        }
        bases.sort_by_key(|p| !p.coefficient(0).is_zero());
        let are_lines = bases.iter().all(|p| p.degree() == 1);
        match bases[..] {
            _ if index > HIGHEST_INDEX => return Ok(None),
            [p] if are_lines => self.of_ratio(p, &Poly::one(), index),
            [p] if p.degree() == 2 && index == 2 => self.of_quadratic(p),
            [p, q] if are_lines && are_paired && index == 2 && p.coefficient(0).is_one() => {
                self.of_quadratic(&(p * q))
            }
            [p, q] if are_lines && are_paired => self.of_ratio(p, q, index),
            [p, q] if are_lines && index == 2 => self.of_two_lines(p, q),
            _ => return Ok(None),
        }
        .map(Some)
    }
}

impl Passage<'_> {
    /// Nothing if there is no substitution, or if the periods that it leads to cannot be had.
    pub(super) fn rationalised(&mut self, word: &[Letter]) -> Result<Option<Scalar>> {
        match self.substituted(word) {
            Err(error) if error.cause == Cause::NotInRing => Ok(None),
            value => value,
        }
    }

    fn substituted(&mut self, word: &[Letter]) -> Result<Option<Scalar>> {
        let mut ring = Ring(Closure::of_germs(self.names)?);
        let Some([mut forth, mut back]) = ring.substitution(word)? else { return Ok(None) };
        let (closure, numbers) = (&mut ring.0, &mut *self.numbers);
        if sign(&closure.leading_term(&back)?.1)?.is_lt() {
            let reflection =
                Images { variable: Ok(-&closure.variable()?), ..Images::identity(closure) };
            (forth, back) = (reflection.apply(&closure.anatomy(&forth), closure)?, -&back);
        }
        let f = Anatomy::nested(word.iter().map(|letter| letter.shape.clone()).collect());
        let composed = Composition { inner: &forth, side: None, precision: None }
            .apply(&f, closure, numbers)?;
        let (f, back) = (closure.anatomy(&composed), closure.anatomy(&back));
        let arrival = arrival_of(&back, self)?;
        // Beside a root of a sum, periods have no normal form, and would only be longer.
        if arrival.point.iter().flat_map(Scalar::symbols).any(|symbol| symbol.radicand().is_some())
        {
            return Ok(None);
        }
        let mut passage =
            Passage { numbers: self.numbers, arrival: &arrival, crossing: None, ..*self };
        let mut terms = Vec::new();
        for part in &f.parts {
            let Some(factor) = part.factor[0].coefficient.finite_value(arrival.point.as_ref())
            else {
                return Ok(None);
            };
            let letters = part
                .word
                .iter()
                .map(|&letter| Ok(Letter::new(&f.letters[usize::from(letter)])?.rational()));
            let Some(letters) = letters.collect::<Result<Option<Vec<_>>>>()? else {
                return Ok(None);
            };
            terms.push(if letters.is_empty() {
                factor
            } else {
                &factor * &passage.constant(&letters)?
            });
        }
        Ok(Some(Scalar::sum(terms)))
    }
}
