//! The Mellin transform ∫₀¹ xⁿ·f dx of a hyperlogarithm with rational coefficients.
//!
//! Integration by parts takes a letter off a word, and xⁿ/(x − a) = a·xⁿ⁻¹/(x − a) + xⁿ⁻¹ is a
//! recurrence that one sum solves. Each integral is regularised at 1, and only their sum has to
//! converge there.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Line, rational, shifted, variable};
use crate::arith::{Poly, Scalar, roots};
use crate::closure::{Anatomy, Closure, Element};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names, Operator, Term};
use crate::limits;
use crate::linear::Sum;
use crate::maps::{Composition, Images, Numbers, Point, has_root_between};
use crate::numeric::Side;
use crate::rings::Quotient;
use crate::series::Series;

/// `factor`·∫₀¹ x^(`slope`·n)·`function` dx.
pub struct Moment {
    pub factor: Element,
    pub slope: i64,
    pub function: Anatomy,
}

/// Its letters, as elements.
type Word = Vec<Rc<Element>>;

struct Transform<'a> {
    functions: Closure,
    sequences: &'a mut Closure,
    numbers: &'a mut Numbers,
    /// By the word, the pole and its order.
    known: FxHashMap<(Word, Scalar, usize), Element>,
}

fn not_covered(what: String) -> Diagnostic {
    Diagnostic::error(format!("this Mellin transform is not computed, since {what}"))
        .hint("the integrand must be x^n times polylogarithms and rational functions that are regular between 0 and 1")
        .caused_by(Cause::NotInRing)
}

/// The sum of the moments, and the n from which it holds. `names` are those of the functions.
pub fn mellin_transform(
    moments: &[Moment],
    names: &Names,
    sequences: &mut Closure,
    numbers: &mut Numbers,
) -> Result<(Element, i64)> {
    let mut transform = Transform {
        functions: Closure::of_germs(names)?,
        sequences,
        numbers,
        known: FxHashMap::default(),
    };
    let mut functions = Vec::new();
    for Moment { function, .. } in moments {
        require_regular(function, names)?;
        functions.push(
            Images::identity(&mut transform.functions).apply(function, &mut transform.functions)?,
        );
    }
    transform.require_convergence(moments, &functions)?;
    let (mut sum, mut start) = (Sum::default(), 0);
    for (Moment { factor, slope, .. }, f) in moments.iter().zip(&functions) {
        let integral = match Some(Line { slope: *slope, offset: 0 }).filter(|_| *slope > 0) {
            None => transform.regularised(f)?.into(),
            Some(line) => {
                start = start.max(line.reaches(-transform.functions.series_floor(f)?));
                let moment = transform.moment(f)?;
                transform.along(&moment, line)?
            }
        };
        sum.add(&transform.sequences.multiply(factor, &integral)?, &Scalar::ONE);
    }
    Ok((sum.finish(), start))
}

fn require_regular(f: &Anatomy, names: &Names) -> Result<()> {
    for summand in f.summands() {
        if !summand.factors.is_empty() {
            return Err(not_covered("the integrand has roots or exponentials".into()));
        }
        for (pole, _) in &summand.coefficient.denominator {
            let [zero, one] = [Scalar::ZERO, Scalar::ONE].map(Point::Finite);
            if has_root_between(pole, &zero, &one)? {
                let pole = Expr::sum(names.polynomial(&pole.primitive().1, 0));
                return Err(not_covered(format!("`{pole}` has a root inside the range")));
            }
        }
    }
    Ok(())
}

impl Transform<'_> {
    /// The series of f(1 − x).
    fn at_one(&mut self, f: &Element, precision: i64) -> Result<Series> {
        let inner = rational(&mut self.functions, [(&Poly::one() - &variable(), 1)])?;
        let composition =
            Composition { inner: &inner, side: Some(Side::Above), precision: Some(precision) };
        let reflected =
            composition.apply(&self.functions.anatomy(f), &mut self.functions, self.numbers)?;
        self.functions.series(&reflected, precision)
    }

    /// ∫₀¹ f, regularised at both ends.
    fn regularised(&mut self, f: &Element) -> Result<Scalar> {
        let integral = self.functions.integrate(f)?;
        self.at_one(&integral, 1)?.coefficient(0, 0)
    }

    fn along(&mut self, f: &Element, line: Line) -> Result<Element> {
        if line == Line::INDEX {
            Ok(f.clone())
        } else {
            shifted(&self.sequences.anatomy(f), line, self.sequences)
        }
    }

    /// For large n, only what has no xⁿ can diverge at 0.
    fn require_convergence(&mut self, moments: &[Moment], functions: &[Element]) -> Result<()> {
        let mut poles = [Vec::new(), Vec::new()];
        for (Moment { factor, slope, .. }, f) in moments.iter().zip(functions) {
            if *slope == 0 {
                poles[0].push(
                    self.functions.series(f, 0)?.map(|c| Ok::<_, Diagnostic>(factor.scale(c)))?,
                );
            }
            // The binomial series of (1 − x)^(slope·n).
            let (singular, mut binomial) = (self.at_one(f, 0)?, factor.clone());
            for k in 0..-singular.valuation().unwrap_or(0) {
                poles[1].push(
                    singular
                        .shift(k)
                        .truncate(0)
                        .map(|c| Ok::<_, Diagnostic>(binomial.scale(c)))?,
                );
                let next =
                    Line { slope: -slope, offset: k }.polynomial().scale(&Scalar::ratio(1, k + 1));
                let next = rational(self.sequences, [(next, 1)])?;
                binomial = self.sequences.multiply(&binomial, &next)?;
            }
        }
        for (end, poles) in poles.iter().enumerate() {
            let Some(((order, logarithms), c)) = Series::sum(poles).leading().cloned() else {
                continue;
            };
            let (x, c) = (&self.functions.names.variable, self.sequences.expression(&c));
            let distance = if end == 0 {
                Expr::name(x)
            } else {
                Expr::sum(
                    self.functions
                        .names
                        .polynomial(&(&Poly::one() - &variable()), 0)
                        .into_iter()
                        .rev(),
                )
            };
            let logarithm = Expr::apply(Operator::LN, [distance.clone()]).pow(logarithms.into());
            let term = Term::default().with_power(c, 1).with_power(distance, order.whole);
            let term = Expr::sum([term.times((logarithms > 0).then_some(logarithm))]);
            return Err(Diagnostic::error(format!("the integral diverges at the end {x} = {end}: the leading term of the integrand is `{term}`"))
                .hint(format!("subtract the singular part, as in `({x}^n - 1)/({x} - 1)`"))
                .caused_by(Cause::Diverges));
        }
        Ok(())
    }

    /// ∫₀¹ xⁿ·f.
    fn moment(&mut self, f: &Element) -> Result<Element> {
        let mut sum = Sum::default();
        for (coefficient, atom, _, letters) in self.functions.walk(f) {
            let word: Word = letters.into_iter().map(Into::into).collect();
            sum.add(&self.of_atom(&atom, &word)?, &coefficient);
        }
        Ok(sum.finish())
    }

    /// ∫₀¹ xⁿ·atom·σ(word), for a basis element of the rational functions.
    fn of_atom(&mut self, atom: &Element, word: &[Rc<Element>]) -> Result<Element> {
        limits::tick();
        let Quotient { numerator, denominator } =
            self.functions.quotient(atom).expect("it is rational");
        let power = match &denominator[..] {
            [] => numerator.degree() as i64,
            [(pole, order)] if *pole == variable() => -(*order as i64),
            [(pole, order), ..] => {
                let roots =
                    roots(pole).filter(|_| pole.degree() == 1 || *order == 1).ok_or_else(|| {
                        let pole = Expr::sum(self.functions.names.polynomial(pole, 0));
                        not_covered(format!(
                            "it would need the roots of `{}`",
                            pole.pow(*order as i64)
                        ))
                    })?;
                let mut sum = Sum::default();
                for root in roots {
                    let residue = &numerator.evaluate(&root) / &pole.derivative().evaluate(&root);
                    sum.add(&self.of_pole(word, &root, *order)?, &residue);
                }
                return Ok(sum.finish());
            }
        };
        let plain = self.of_pole(word, &Scalar::ZERO, 1)?;
        self.along(&plain, Line::INDEX.plus(power + 1))
    }

    /// ∫₀¹ xⁿ·σ(word)/(x − a)^order. At a = 0, the order is 1.
    fn of_pole(&mut self, word: &[Rc<Element>], a: &Scalar, order: usize) -> Result<Element> {
        let key = (word.to_vec(), a.clone(), order);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let function = self.functions.nested_integral(word)?;
        let integral = if a.is_zero() {
            let mut by_parts = Element::from(self.at_one(&function, 1)?.coefficient(0, 0)?);
            if let [first, rest @ ..] = word {
                by_parts = &by_parts - &self.of_atom(first, rest)?;
            }
            let reciprocal = rational(self.sequences, [(variable(), -1)])?;
            self.sequences.multiply(&by_parts, &reciprocal)?
        } else {
            let step = match order {
                1 => self.of_pole(word, &Scalar::ZERO, 1)?,
                _ => self
                    .of_pole(word, a, order - 1)
                    .and_then(|lower| self.along(&lower, Line::INDEX.plus(-1)))?,
            };
            let pole = rational(&mut self.functions, [(Poly::line(a), -(order as i64))])?;
            let first =
                self.functions.multiply(&function, &pole).and_then(|f| self.regularised(&f))?;
            let (rising, falling) =
                (self.sequences.geometric(a)?, self.sequences.geometric(&a.inverse())?);
            let sum = self
                .sequences
                .multiply(&step, &falling)
                .and_then(|f| self.sequences.integrate(&f))?;
            self.sequences.multiply(&(&sum + &first.into()), &rising)?
        };
        self.known.insert(key, integral.clone());
        Ok(integral)
    }
}
