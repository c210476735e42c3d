//! The choice of a basis of solutions that a reader would write down.

use crate::arith::{Poly, Scalar};
use crate::closure::{Closure, Element};
use crate::limits;
use crate::rings::Summand;

pub fn parts(f: &Element) -> [Element; 2] {
    [Scalar::real_part, Scalar::imaginary_part].map(|part| f.map_coefficients(part))
}

/// Those that are no combination of the ones before them.
fn independent(candidates: impl Iterator<Item = Element>) -> Vec<Element> {
    let mut echelon: Vec<Element> = Vec::new();
    let is_new = |f: &Element| {
        let rest = echelon.iter().fold(f.clone(), |rest, row| {
            limits::tick();
            &rest - &row.scale(&(&rest.coefficient(&row[0].0) / &row[0].1))
        });
        let is_new = !rest.is_zero();
        echelon.extend(is_new.then_some(rest));
        is_new
    };
    candidates.filter(is_new).collect()
}

/// f less those multiples of the others that leave it with fewer terms.
pub fn shortened<'a>(f: Element, others: impl IntoIterator<Item = &'a Element>) -> Element {
    others.into_iter().fold(f, |f, other| {
        limits::tick();
        let mut ratios: Vec<_> = other.iter().map(|(key, c)| &f.coefficient(key) / c).collect();
        ratios.sort();
        // The terms that f lacks have the ratio 0, so they win unless more terms cancel.
        let runs = ratios.chunk_by(|a, b| a == b);
        match runs.max_by_key(|run| (run.len(), run[0].is_zero())) {
            Some([ratio, ..]) if !ratio.is_zero() => &f - &other.scale(ratio),
            _ => f,
        }
    })
}

/// The multiple of f in which the factor of the first nested integral has no content.
/// Powers of lines with roots in them have no content, so they start with 1.
fn primitive(f: &Element, closure: &mut Closure) -> Element {
    let has_such_power = |own: &Summand| own.bases().any(|p| p.has_roots() && p.is_real());
    if f.depth() == 0
        && closure.anatomy(f).factors().flatten().any(has_such_power)
        && let Ok((_, first)) = closure.leading_term(f)
    {
        return f.scale(&first.inverse());
    }
    let terms = closure.walk(f);
    let first = terms.iter().take_while(|term| term.3 == terms[0].3);
    let unit = if terms[0].0.has_symbols() { terms[0].0.inverse() } else { Scalar::ONE };
    let content = Poly::new(first.map(|term| &term.0 * &unit).collect()).primitive().0;
    let f = f.scale(&(&unit / &content));
    if closure.terms(&f)[0].negative { -&f } else { f }
}

/// Another basis of the same space. It is real if the space `has_real_basis`.
pub fn plain_basis(
    mut basis: Vec<Element>,
    has_real_basis: bool,
    closure: &mut Closure,
) -> Vec<Element> {
    if has_real_basis && !basis.iter().all(Element::is_real) {
        basis = independent(basis.iter().flat_map(parts));
    }
    for k in (0..basis.len()).rev() {
        let others = basis[..k].iter().chain(&basis[k + 1..]);
        basis[k] = primitive(&shortened(basis[k].clone(), others), closure);
    }
    basis
}
