//! An antiderivative in one variable, by parts from the deepest functions down.

use std::collections::BTreeMap;

use super::alphabet::Reciprocals;
use super::line::{Line, Part, Pole};
use super::space::Function;
use super::terms::{Integrand, bits, independent, sums};
use crate::arith::Scalar;
use crate::sharing;

#[derive(Default)]
pub struct Antiderivative {
    /// The terms part·f.
    pub rational: Vec<(Part, Function)>,
    /// The terms c·∫f/(x − root), with the place of the root.
    pub integrals: Vec<(usize, Scalar, Function)>,
}

/// A rational function as parts that are not yet collected.
type Parts = Vec<Part>;

fn part_bits<'a>(parts: impl IntoIterator<Item = &'a Part>) -> u64 {
    bits(parts.into_iter().flat_map(|part| &part.1))
}

/// The partial fractions of the coefficients.
fn decompose(line: &Line, reciprocals: &Reciprocals, integrand: &Integrand) -> Vec<Parts> {
    let coefficients = || integrand.terms.iter().map(|term| &term.0);
    let poles: Vec<_> = coefficients().map(|f| line.poles(f)).collect();
    let tasks =
        coefficients().zip(&poles).flat_map(|(f, poles)| poles.iter().map(move |p| (f, *p)));
    let tasks: Vec<_> = tasks.collect();
    let parts =
        sharing::map(&tasks, bits(coefficients()), |&(f, pole)| line.part(reciprocals, f, pole));
    let mut parts = parts.into_iter();
    poles.iter().map(|poles| parts.by_ref().take(poles.len()).collect()).collect()
}

/// The same sum with independent functions, and one part at each pole.
fn collect(terms: Vec<(Parts, Function)>) -> Vec<(Vec<Part>, Function)> {
    let (items, rows) = independent(terms);
    let mut lists = BTreeMap::<(usize, Pole, usize), Vec<Scalar>>::new();
    for (row, (_, multiples)) in rows.iter().enumerate() {
        for (item, factor) in multiples {
            for (pole, coefficients) in items[*item].iter() {
                for (k, c) in coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                    lists.entry((row, *pole, k)).or_default().push(c * factor);
                }
            }
        }
    }
    let (keys, lists): (Vec<_>, Vec<_>) = lists.into_iter().unzip();
    let mut collected: Vec<(Vec<Part>, _)> =
        rows.into_iter().map(|row| (Vec::new(), row.0)).collect();
    for ((row, pole, k), c) in keys.into_iter().zip(sums(&lists)).filter(|sum| !sum.1.is_zero()) {
        let parts = &mut collected[row].0;
        if parts.last().is_none_or(|last| last.0 != pole) {
            parts.push((pole, Vec::new()));
        }
        let last = parts.len() - 1;
        parts[last].1.resize(k, Scalar::ZERO);
        parts[last].1.push(c);
    }
    collected
}

pub fn antiderivative(
    line: &Line,
    reciprocals: &Reciprocals,
    integrand: &Integrand,
) -> Antiderivative {
    let space = &integrand.space;
    let mut levels = BTreeMap::<usize, Vec<(Parts, Function)>>::new();
    for (parts, (_, f)) in decompose(line, reciprocals, integrand).into_iter().zip(&integrand.terms)
    {
        levels.entry(space.depth(f)).or_default().push((parts, f.clone()));
    }
    let mut result = Antiderivative::default();
    while let Some((_, level)) = levels.pop_last() {
        let first = result.rational.len();
        for (parts, f) in collect(level) {
            for part in parts {
                if let (Some(place), residue) = (part.0, &part.1[0])
                    && !residue.is_zero()
                {
                    result.integrals.push((place, residue.clone(), f.clone()));
                }
                let raised = Line::antiderivative(&part);
                result.rational.extend((!raised.1.is_empty()).then(|| (raised, f.clone())));
            }
        }
        let (mut tasks, mut slopes) = (Vec::new(), Vec::new());
        for run in result.rational[first..].chunk_by(|a, b| a.1 == b.1) {
            for (letter, slope) in space.slopes(&run[0].1) {
                let Some(place) = line.place_of(letter) else { continue };
                tasks.extend(run.iter().map(|(part, _)| (part, place)));
                slopes.push((run.len(), -&slope));
            }
        }
        let size = part_bits(tasks.iter().map(|task| task.0));
        let quotients = sharing::map(&tasks, size, |&(part, j)| line.divide(reciprocals, part, j));
        let mut quotients = quotients.into_iter();
        for (count, slope) in slopes {
            let parts = quotients.by_ref().take(count).flatten().collect();
            levels.entry(space.depth(&slope)).or_default().push((parts, slope));
        }
    }
    result
}
