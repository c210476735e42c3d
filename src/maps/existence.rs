//! Whether a homomorphism of base rings extends to a closure that is not free.
//!
//! It does if the constants that the source fixes have the same values in the target
//! (`cor:universalExt`, `cor:universalNNC`). Those are infinitely many, so we know some cases in
//! which they do, and otherwise look for one that stands in the way.

use super::Images;
use crate::arith::Scalar;
use crate::closure::{Closure, Element, Kind, QuasiIntegral};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::rings::{Basis, SeriesFit};

/// `target` is `None` for a map of `source` to itself. If it `is_rational`, only C(x) is mapped.
pub fn require_homomorphism(
    source: &mut Closure,
    mut target: Option<&mut Closure>,
    images: &Images,
    is_rational: bool,
) -> Result<()> {
    if target.as_ref().is_some_and(|target| target.is_discrete() != source.is_discrete()) {
        return Err(Diagnostic::error(
            "sums and integrals have different products, so there is no homomorphism between them",
        )
        .hint("a generating function or a Mellin transform leads from one to the other"));
    } else if source.is_discrete() {
        let is_kept = images.variable.clone()? == target.unwrap_or(source).variable()?;
        return is_kept.then_some(()).ok_or_else(|| {
            Diagnostic::error("a sum follows its index only to another index")
                .hint("`subs` shifts a sequence")
                .caused_by(Cause::NotInRing)
        });
    }
    let target_modulus = target.as_ref().map_or(source.modulus, |target| target.modulus);
    if let Some(m) = source.modulus
        && target_modulus.is_none_or(|n| m % n != 0)
    {
        return Err(obstacle(format!("{m} is 0 in the source, but not here")));
    }
    let from = Source::of(source, is_rational);
    if from.always_maps(target.as_deref_mut().unwrap_or(source), images) {
        return Ok(());
    }
    let probes = probes(source)?;
    for (i, f) in probes.iter().enumerate() {
        for g in &probes[..=i] {
            let value = source.evaluate_product(f, g)?;
            let parts = [f, g, &value].map(|part| source.anatomy(part));
            let factors = [g, f].map(|factor| source.expression(factor));
            let fixed = source.expression(&value);
            let target = target.as_deref_mut().unwrap_or(source);
            // A probe that the target lacks says nothing about the elements that it has.
            let [Ok(f), Ok(g), Ok(value)] = parts.map(|part| images.apply(&part, target)) else {
                continue;
            };
            let needed = target.evaluate_product(&f, &g)?;
            if needed != value {
                let product =
                    Expr::product(factors.into_iter().filter(|f| !f.is_number("1")).collect());
                let (constant, needed) =
                    (Expr::apply(Operator::EVALUATION, [product]), target.expression(&needed));
                return Err(obstacle(format!(
                    "`{constant}` is `{fixed}` in the closure `{}`, but its image would have to be `{needed}`",
                    from.kind.name()
                )));
            }
        }
    }
    Err(Diagnostic::error(format!(
        "cannot tell whether this map respects all the constants that the closure `{}` fixes",
        from.kind.name()
    ))
    .hint(FROM_FREE))
}

const FROM_FREE: &str = "compute the source in the closure `free`, which maps everywhere";

fn obstacle(reason: String) -> Diagnostic {
    Diagnostic::error(format!("there is no such homomorphism: {reason}")).hint(FROM_FREE)
}

struct Source {
    kind: Kind,
    quasi_integral: QuasiIntegral,
    fit: Option<SeriesFit>,
    has_variable: bool,
    functions: Vec<String>,
    /// The name of the ring, if that decides which letters it has.
    letters: Option<&'static str>,
}

fn letters(closure: &Closure) -> &'static str {
    if closure.ring_name == "rational" { "hyperexponential" } else { closure.ring_name }
}

impl Source {
    fn of(closure: &mut Closure, is_rational: bool) -> Source {
        Source {
            kind: closure.kind,
            quasi_integral: closure.quasi_integral,
            fit: closure.ring.series_fit().ok(),
            has_variable: closure.variable().is_ok(),
            functions: closure.ring.functions(),
            letters: (!is_rational).then(|| letters(closure)),
        }
    }

    fn always_maps(&self, target: &mut Closure, images: &Images) -> bool {
        use Kind::{Free, Internal, Multiplicative, Quasi, Shuffle};
        let is_constant_ring = !self.has_variable && self.functions.is_empty();
        // With E = 0 on all monomials, differential polynomials without constant term stay so.
        let lacks_constant = |f: &Result<Element>| {
            f.iter().all(|f| f.as_base().is_some_and(|f| f.coefficient(&Basis::ONE).is_zero()))
        };
        match (self.kind, target.kind) {
            (Free, _) | (Multiplicative, Multiplicative) => return true,
            (Quasi, _) if is_constant_ring => return true,
            (Quasi, Quasi | Shuffle)
                if !self.functions.is_empty() && target.variable().is_err() =>
            {
                return images.functions.iter().all(lacks_constant);
            }
            _ => {}
        }
        if !self.is_inclusion(target, images) {
            return false;
        }
        let vanish = self.fit >= Some(SeriesFit::ConstantsVanish);
        let is_regular = self.fit == Some(SeriesFit::Regular);
        let has_same_letters = self.letters.is_none_or(|own| own == letters(target));
        let splits_alike =
            vanish || has_same_letters && self.quasi_integral == target.quasi_integral;
        match (self.kind, target.kind) {
            (Quasi, Quasi | Shuffle) | (Shuffle, Shuffle) => splits_alike,
            (Quasi, Internal) => vanish || self.quasi_integral == QuasiIntegral::Series,
            (Internal, Internal) => true,
            (Shuffle | Internal, Shuffle | Internal) => vanish,
            (_, Shuffle | Internal) => is_regular,
            (_, Quasi) => is_regular && target.variable().is_ok(),
            (_, Multiplicative) => is_constant_ring,
            (_, Free) => false,
        }
    }

    /// Whether the base ring only grows, with its functions in their order and its parameters apart.
    fn is_inclusion(&self, target: &mut Closure, images: &Images) -> bool {
        let mut order = target.ring.functions();
        order.retain(|name| self.functions.contains(name));
        let namesakes = Images::by_name(&[], &self.functions, target);
        let mut parameters: Vec<_> =
            images.parameters.iter().flatten().map(Element::as_scalar).collect();
        let count = parameters.len();
        parameters.retain(|p| {
            (0..target.names.parameters.len()).any(|i| *p == Some(Scalar::parameter(i)))
        });
        parameters.sort();
        parameters.dedup();
        let keeps_functions = order == self.functions && images.functions == namesakes.functions;
        let is_scaled = images.parameters.iter().flatten().all(|p| p.as_scalar().is_some());
        // Where no pole can move, parameters may take any values.
        let keeps_parameters = parameters.len() == count
            || is_scaled && (!self.has_variable || self.fit >= Some(SeriesFit::ConstantsVanish));
        keeps_functions
            && keeps_parameters
            && (!self.has_variable || images.variable == namesakes.variable)
    }
}

/// Small elements whose products reach each kind of constant, the simplest first.
fn probes(source: &mut Closure) -> Result<Vec<Element>> {
    let one = Element::from(Scalar::ONE);
    let mut base = vec![one.clone()];
    let names = source.ring.functions().into_iter().take(3).chain([source.names.variable.clone()]);
    for symbol in names.filter_map(|name| source.symbol(&name)).collect::<Vec<_>>() {
        let parameters =
            (0..source.names.parameters.len().min(2)).map(|i| Scalar::parameter(i).into());
        let poles = [Element::zero(), one.clone()].into_iter().chain(parameters);
        let divisors: Vec<_> = poles.map(|shift| &symbol + &shift).collect();
        base.extend([source.derive(&symbol), symbol]);
        base.extend(divisors.iter().filter_map(|f| source.power_product([(f, -1)]).ok()));
    }
    base.dedup();
    let mut probes = base.clone();
    for f in &base {
        let integral = source.integrate(f)?;
        let twice = source.multiply(f, &integral).and_then(|g| source.integrate(&g))?;
        probes.extend(
            [source.evaluate(f)?, integral, twice].into_iter().filter(|f| f.as_scalar().is_none()),
        );
    }
    Ok(probes)
}
