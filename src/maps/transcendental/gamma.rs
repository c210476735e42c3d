//! The Gamma function, and the integrals that are its values and derivatives.
//!
//! The word h·(1/x)ᵏ is the coefficient of δᵏ in the Mellin transform ∫x^δ·h. Where that has a pole,
//! the coefficient is the regularised value.

use super::named::component;
use crate::arith::{Exponent, Integrand, Poly, Scalar, Special, Symbol};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::maps::passage::Passage;
use crate::maps::{Numbers, Point, sign};
use crate::series::{Scalars, Series, exponential_series};

/// The z in (0, 1] from which whole steps lead to an argument, and their number.
fn start_of(argument: &Scalar) -> Result<(Scalar, i64)> {
    let steps = argument.floor().ok_or_else(|| {
        Diagnostic::error("`Gamma` is not known at this argument")
            .hint("it must be real, and made of rational numbers, roots, π, `ln`, `exp` and parameters")
            .caused_by(Cause::NotInRing)
    })?;
    limits::require(Limit::Degree, steps.abs() as f64);
    let zeros = vec![Scalar::ZERO; argument.parameters().last().map_or(0, |last| last + 1)];
    let is_whole = (argument - &steps.into()).substitute(&zeros).is_some_and(|z| z.is_zero());
    let steps = steps - i64::from(is_whole);
    Ok((argument - &steps.into(), steps))
}

/// Γ(z) for z in (0, 1]. Duplication and reflection leave few of them, such as Γ(1/3) and Γ(1/4).
fn reduced(z: &Scalar) -> Scalar {
    let root_of_pi = Scalar::symbol_power(Symbol::Pi, (1, 2).into());
    match z.to_small_ratio() {
        Some((1, 1)) => Scalar::ONE,
        Some((1, 2)) => root_of_pi,
        Some((p, q))
            if 2 * p > q
                && let Some(turn) = Scalar::root_of_unity(Exponent::new(p, q)) =>
        {
            &Scalar::pi() / &(&turn.imaginary_part() * &reduced(&(&Scalar::ONE - z)))
        }
        Some((1, 6)) => {
            let power = Scalar::symbol_power(Symbol::Radicand(2_i64.into()), (2, 3).into());
            &(&(&power * &root_of_pi) * &reduced(&Scalar::ratio(1, 3)))
                / &reduced(&Scalar::ratio(2, 3))
        }
        _ => Scalar::symbol(Symbol::Special(Special::Gamma, z.clone())),
    }
}

fn exponential(series: &Series, orders: i64) -> Result<Series> {
    series.substitute_into(exponential_series, orders, &mut Scalars)
}

impl Numbers {
    pub(super) fn gamma(&mut self, z: &Scalar) -> Result<Scalar> {
        let series = self.gamma_series(z, &Scalar::ONE, 1)?.expect("one order needs no derivative");
        match series.valuation() {
            Some(0) => series.coefficient(0, 0),
            _ => Err(Diagnostic::error("`Gamma` has a pole here")
                .hint("expand it in a parameter")
                .caused_by(Cause::Diverges)),
        }
    }

    /// Σ 1/(n + z)ᵏ over n ≥ 0, or −ψ(z) for k = 1, as a sum of polylogarithms at roots of unity.
    fn hurwitz(&mut self, k: i64, z: &Scalar) -> Result<Option<Scalar>> {
        let Some((p, q)) = z.to_small_ratio().filter(|z| 24 % z.1 == 0) else { return Ok(None) };
        let root = |j: i64| Scalar::root_of_unity(Exponent::new(2 * j, q)).expect("q divides 24");
        let mut sum = match k {
            1 => &Scalar::symbol(Symbol::EulerGamma) + &self.periods.logarithm(&q.into())?,
            _ => self.periods.zeta(&[k])?,
        };
        for j in 1..q {
            sum += &(&root(-j * p) * &self.periods.polylogarithm(k as usize, &root(j))?);
        }
        Ok(Some(&sum.real_part() * &Scalar::from(q).power(k - 1)))
    }

    /// So many orders of Γ(z + `slope`·δ), unless its derivatives at z are not known.
    pub fn gamma_series(
        &mut self,
        z: &Scalar,
        slope: &Scalar,
        orders: i64,
    ) -> Result<Option<Series>> {
        let ((start, steps), mut logarithm) = (start_of(z)?, vec![Scalar::ZERO]);
        for k in (1..orders).filter(|_| !slope.is_zero()) {
            let Some(sum) = self.hurwitz(k, &start)? else { return Ok(None) };
            logarithm.push(&(&sum * &(-slope).power(k)) / &k.into());
        }
        let mut series = exponential(&Series::polynomial(&Poly::new(logarithm)), orders)?
            .scale(&reduced(&start));
        for step in steps.min(0)..steps.max(0) {
            limits::tick();
            let factor = Series::polynomial(&Poly::new(vec![&start + &step.into(), slope.clone()]));
            series = if steps > 0 { series.multiply(&factor) } else { series.divide(&factor)? };
        }
        Ok(Some(series))
    }
}

/// The c and n of a polynomial with one term beside its constant.
fn last_term(p: &Poly) -> Option<(Scalar, usize)> {
    let is_sparse = p.degree() > 0 && p.coefficients()[1..p.degree()].iter().all(Scalar::is_zero);
    is_sparse.then(|| (p.leading(), p.degree()))
}

impl Passage<'_> {
    /// For h = xˢ·exp(−a·xⁿ) or xˢ·(b + c·xⁿ)ʳ, times a power of ln x or of ln(1 + c·x/b).
    pub(super) fn by_gamma(&mut self, word: &[Integrand], end: &Point) -> Result<Option<Scalar>> {
        let (h, logarithms) = word.split_first().expect("the empty word is rational");
        let (s, [above, below]) = (h.order_at(&Scalar::ZERO), &h.exponent);
        let bases: Vec<_> =
            h.powers.iter().filter(|power| !power.0.coefficient(0).is_zero()).collect();
        let is_all = |p: &Poly| {
            logarithms
                .iter()
                .all(|own| *own == Integrand::algebraic(vec![(p.clone(), -&Scalar::ONE)]))
        };
        let of_x = is_all(&Poly::monomial(Scalar::ONE, 1));
        let (term, base) = match (&bases[..], above.is_zero()) {
            ([], false) if of_x && below.degree() == 0 => {
                (above.scale(&-&below.leading().inverse()), None)
            }
            ([(p, r)], true) if of_x || p.degree() == 1 && is_all(p) => {
                (p.scale(&p.coefficient(0).inverse()), Some((p, r)))
            }
            _ => return Ok(None),
        };
        let Some((mut c, n)) = last_term(&term) else { return Ok(None) };
        let (z, mut scale) = (&(&s + &Scalar::ONE) / &n.into(), Scalar::from(n).inverse());
        if end.compare(&Point::Finite(Scalar::ZERO))?.is_lt() {
            let (Some(s), true) = (s.to_i64(), logarithms.is_empty()) else { return Ok(None) };
            (c, scale) = (
                &c * &Scalar::from(-1_i64).pow(n as u64),
                &scale * &Scalar::from(-1_i64).power(s + 1),
            );
        }
        // How z and r move with δ.
        let (dz, dr) = if of_x {
            (Scalar::from(n).inverse(), Scalar::ZERO)
        } else {
            (Scalar::ZERO, Scalar::ONE)
        };
        let mut gammas = vec![(z.clone(), dz.clone(), 1)];
        match (base, end) {
            (None, Point::Infinity { .. }) if sign(&c.real_part())?.is_ge() => {}
            (Some((_, r)), Point::Infinity { .. }) => {
                gammas.extend([(-&(r + &z), -&(&dz + &dr), 1), (-r, -&dr, -1)]);
            }
            (Some((p, r)), Point::Finite(end))
                if p.evaluate(end).is_zero() && r.to_i64().is_none() =>
            {
                let raised = r + &Scalar::ONE;
                gammas.extend([(&raised + &z, &dz + &dr, -1), (raised, dr, 1)]);
                c = -&c;
            }
            _ => return Ok(None),
        }
        if let Some((p, r)) = base {
            scale = &scale * &self.numbers.power(&p.coefficient(0), r, self.names)?;
            scale = if of_x { scale } else { &scale / &p.leading().pow(logarithms.len() as u64) };
        }
        let is_pole = |z: &Scalar| z.to_i64().is_some_and(|z| z <= 0);
        let poles = gammas.iter().filter(|gamma| is_pole(&gamma.0)).count();
        if poles > 0 && !of_x || gammas.iter().any(|gamma| gamma.0.floor().is_none()) {
            return Ok(None);
        }
        let orders = (1 + logarithms.len() + poles) as i64;
        let rate = if orders > 1 {
            &-&dz * &self.numbers.logarithm(&c, self.names)?
        } else {
            Scalar::ZERO
        };
        let mut series = exponential(&Series::monomial(rate, 1, 0), orders)?;
        for (z, slope, exponent) in gammas {
            let Some(gamma) = self.numbers.gamma_series(&z, &slope, orders)? else {
                return Ok(None);
            };
            series = if exponent > 0 { series.multiply(&gamma) } else { series.divide(&gamma)? };
        }
        let scale = &scale * &self.numbers.power(&c, &-&z, self.names)?;
        Ok(Some(component(&(&series.coefficient(logarithms.len() as i64, 0)? * &scale), h.wave)))
    }
}
