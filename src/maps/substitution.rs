//! A closure as the target of a homomorphism.

use super::{Target, image};
use crate::arith::{Poly, Scalar};
use crate::closure::{Anatomy, Closure, Element};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::rings::{Basis, Vector};
use crate::words::Letter;

/// Where the names of a source go. An error stands for a name without an image, and counts only
/// if that name occurs.
#[derive(Clone)]
pub struct Images {
    pub variable: Result<Element>,
    pub parameters: Vec<Result<Element>>,
    pub functions: Vec<Result<Element>>,
}

impl Images {
    /// Sends the variable to the variable, and each parameter and function to its namesake.
    pub fn by_name(parameters: &[String], functions: &[String], target: &mut Closure) -> Images {
        let variable = target.variable();
        let mut namesake = |name: &String| {
            target.symbol(name).filter(|_| *name != target.names.variable).ok_or_else(|| {
                Diagnostic::error(format!("`{name}` has no image here"))
                    .hint(format!("declare it, or give it one, as in `map(f, [{name}], [1])`"))
            })
        };
        Images {
            variable,
            parameters: parameters.iter().map(&mut namesake).collect(),
            functions: functions.iter().map(&mut namesake).collect(),
        }
    }

    pub fn identity(closure: &mut Closure) -> Images {
        let (parameters, functions) = (closure.names.parameters.clone(), closure.ring.functions());
        Images::by_name(&parameters, &functions, closure)
    }

    pub fn apply(&self, f: &Anatomy, target: &mut Closure) -> Result<Element> {
        let image = image(f, &mut Substitution::new(self, target))?;
        target.residues(image)
    }
}

pub struct Substitution<'a> {
    pub closure: &'a mut Closure,
    images: &'a Images,
    /// The images of the parameters, with 0 for those that are no scalars.
    values: Vec<Scalar>,
    /// The numerator and the denominator of the variable's image, if that is a rational function.
    variable: Option<[Poly; 2]>,
}

impl<'a> Substitution<'a> {
    pub fn new(images: &'a Images, closure: &'a mut Closure) -> Substitution<'a> {
        let value = |image: &Result<Element>| image.as_ref().ok()?.as_scalar();
        let values = images.parameters.iter().map(|p| value(p).unwrap_or(Scalar::ZERO)).collect();
        let variable = images.variable.as_ref().ok().and_then(|g| closure.quotient(g));
        let variable = variable.map(|g| [g.numerator.clone(), g.expanded_denominator()]);
        Substitution { closure, images, values, variable }
    }

    fn scalar(&mut self, scalar: &Scalar) -> Result<Element> {
        let (mut are_scalars, mut are_kept) = (true, true);
        for index in scalar.parameters() {
            let image = self.images.parameters[index].as_ref().map_err(Clone::clone)?;
            are_scalars &= image.as_scalar().is_some();
            are_kept &= self.values[index] == Scalar::parameter(index);
        }
        match (are_kept, are_scalars) {
            (true, _) => Ok(scalar.clone().into()),
            _ => match (scalar.rename(&self.values), are_scalars) {
                (Err(_), _) => Err(Diagnostic::error(
                    "a logarithm of parameters follows them only to parameters in the same order",
                )
                .hint("give them values with `subs`, one at a time")),
                (Ok(image), true) => {
                    image.map(Element::from).ok_or_else(Diagnostic::division_by_zero)
                }
                _ => self.scalar_by_parts(scalar),
            },
        }
    }

    /// For parameters that go to new constants.
    fn scalar_by_parts(&mut self, scalar: &Scalar) -> Result<Element> {
        let (above, below) = scalar.as_quotient();
        let mut polynomial = |f: &Scalar| {
            let mut summands = Vec::new();
            for (product, coefficient) in f.terms().iter() {
                for (number, powers) in coefficient.monomials() {
                    let number = Scalar::from_terms([(product.clone(), number.into())]);
                    let mut factors = vec![(Element::from(number), 1)];
                    for (index, exponent) in powers {
                        factors.push((self.images.parameters[index].clone()?, exponent.into()));
                    }
                    summands.push(self.product(factors)?);
                }
            }
            Ok::<_, Diagnostic>(self.sum(summands))
        };
        let factors = vec![(polynomial(&above)?, 1), (polynomial(&below)?, -1)];
        self.product(factors)
    }

    /// p(n/d) as one fraction, which saves a decomposition for each coefficient.
    fn rational_image(&mut self, coefficients: &[Element]) -> Option<Result<Element>> {
        let [above, below] = self.variable.as_ref()?;
        let p = Poly::new(coefficients.iter().map(Element::as_scalar).collect::<Option<_>>()?);
        let mut embed = |p: &Poly| self.closure.ring.polynomial(p).map(|f| Element::embed(&f));
        let numerator = embed(&p.compose(above, below))?;
        if below.degree() == 0 {
            return Some(Ok(numerator));
        }
        let factors = vec![(numerator, 1), (embed(below)?, -(p.degree() as i64))];
        Some(self.product(factors))
    }
}

fn in_base_ring(f: &Element) -> Result<Vector> {
    f.as_base().ok_or_else(|| {
        Diagnostic::error("an exponent or a radicand would leave the base ring")
            .hint("give its parameters values without new constants")
    })
}

impl Target for Substitution<'_> {
    type Value = Element;

    fn polynomial(&mut self, p: &Poly) -> Result<Element> {
        let mut coefficients: Vec<_> =
            p.coefficients().iter().map(|c| self.scalar(c)).collect::<Result<_>>()?;
        if p.degree() == 0 {
            return Ok(coefficients.pop().unwrap_or_default());
        }
        if let Some(image) = self.rational_image(&coefficients) {
            return image;
        }
        let variable = self.images.variable.clone()?;
        coefficients.iter().try_rfold(Element::zero(), |sum, coefficient| {
            Ok(&self.closure.multiply(&sum, &variable)? + coefficient)
        })
    }

    fn function(&mut self, index: usize, order: usize) -> Result<Element> {
        let image = self.images.functions[index].clone()?;
        Ok((0..order).fold(image, |f, _| self.closure.derive(&f)))
    }

    fn exponential(&mut self, g: Element) -> Result<Element> {
        self.closure.exponential(&in_base_ring(&g)?)
    }

    fn power(&mut self, base: Element, exponent: Element) -> Result<Element> {
        let exponent =
            in_base_ring(&exponent)?.multiple_of(&Basis::ONE).expect("an exponent is a constant");
        match exponent.to_i64() {
            Some(whole) => self.closure.power_product([(&base, whole)]),
            None if !base.is_zero() => {
                self.closure.constant_power(&in_base_ring(&base)?, &exponent)
            }
            None => Err(Diagnostic::division_by_zero()),
        }
    }

    fn geometric(&mut self, z: Element) -> Result<Element> {
        let z = z.as_scalar().filter(|z| !z.is_zero()).ok_or_else(Diagnostic::division_by_zero)?;
        match self.images.variable.clone()? == self.closure.variable()? {
            true => self.closure.geometric(&z),
            false => Err(Diagnostic::error(
                "a power with another index in its exponent has no image here",
            )
            .caused_by(Cause::NotInRing)),
        }
    }

    fn sum(&mut self, summands: Vec<Element>) -> Element {
        summands.iter().flat_map(|summand| summand.iter().cloned()).collect()
    }

    fn product(&mut self, factors: Vec<(Element, i64)>) -> Result<Element> {
        self.closure.power_product(factors.iter().map(|(f, exponent)| (f, *exponent)))
    }

    fn integral(&mut self, integrand: Element, _: &[Letter]) -> Result<Element> {
        self.closure.integrate(&integrand)
    }

    fn evaluation(&mut self, f: Element, g: Element) -> Result<Element> {
        self.closure.evaluate_product(&f, &g)
    }
}
