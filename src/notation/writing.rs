//! A polynomial in the generators as expressions.

use std::cmp::Reverse;

use super::coefficients::times;
use super::generators::{Rewriter, Spelling, single};
use super::polynomial::{GeneratorId, Words};
use super::primitives::residues;
use super::{Multiple, Rest};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::expr::{Expr, Operator, Term};
use crate::limits::{self, Limit};
use crate::words::Letter;

impl Rewriter<'_> {
    pub fn multiples(&mut self, words: &Words) -> Vec<Multiple> {
        let formula = self.formula(words);
        let mut runs: Vec<_> = formula.chunk_by(|a, b| a.0.0 == b.0.0).collect();
        // Within one weight Li₃ comes before ln·Li₂, and that before ln³.
        runs.sort_by_cached_key(|run| {
            let factors = self.in_order(&run[0].0.0);
            let weights: Vec<_> =
                factors.iter().rev().map(|&id| self.generator(id).weight).collect();
            let places: Vec<_> = factors.iter().rev().map(|&id| self.place(id)).collect();
            (Reverse(weights.iter().sum::<usize>()), Reverse(weights), places)
        });
        let multiples = runs.into_iter().map(|run| {
            limits::tick();
            let factors = self.in_order(&run[0].0.0);
            let (mut sign, mut functions) = (Scalar::ONE, Vec::new());
            for power in factors.chunk_by(|a, b| a == b) {
                let (scale, function) = self.spelled(power[0]);
                sign = &sign * &scale.pow(power.len() as u64);
                functions.push(function.pow(power.len() as i64));
            }
            let outer = run.iter().map(|((_, outer), c)| (self.outer[*outer].clone(), c * &sign));
            let weight = factors.iter().map(|&id| self.generator(id).weight).sum();
            Multiple { coefficient: outer.collect::<Element>(), functions, weight }
        });
        multiples.collect()
    }

    /// An order of generators that depends on their spelling alone.
    fn place(&self, id: GeneratorId) -> (usize, bool, usize, String, Vec<Letter>) {
        let generator = self.generator(id);
        let (text, word) = match &generator.spelling {
            Spelling::Function(expr) => (expr.to_string(), Vec::new()),
            Spelling::Word(word) => (String::new(), word.to_vec()),
        };
        // 1 − x comes before 1 + x, as their letters do.
        (generator.weight, !word.is_empty(), text.len(), text.replace('-', "*"), word)
    }

    fn in_order(&self, monomial: &[GeneratorId]) -> Vec<GeneratorId> {
        let mut factors = monomial.to_vec();
        factors.sort_by_cached_key(|&id| self.place(id));
        factors
    }

    /// The generator as a multiple of an expression.
    fn spelled(&mut self, id: GeneratorId) -> (Scalar, Expr) {
        let word = match self.generator(id).spelling.clone() {
            Spelling::Function(expr) => return (Scalar::ONE, expr),
            Spelling::Word(word) => word,
        };
        let poles: Option<Vec<_>> =
            word.iter().map(|&letter| self.forms.get(letter).pole()).collect();
        match (self.rest, poles) {
            (Rest::Integrals, _) => self.integral(&word),
            (_, Some(poles)) => self.hyperlogarithm(&poles),
            (Rest::Formal, None) => {
                let letters =
                    word.iter().map(|&l| Expr::sum([self.forms.get(l).integrand.clone()]));
                (Scalar::ONE, Expr::apply(Operator::NESTED, letters))
            }
            (Rest::Hyperlogarithms, None) if let Some(sum) = self.over_all_poles(&word) => {
                (Scalar::ONE, sum)
            }
            _ => self.integral(&word),
        }
    }

    fn hyperlogarithm(&self, poles: &[Scalar]) -> (Scalar, Expr) {
        let names = &self.closure.names;
        let is_harmonic = poles.iter().all(|pole| matches!(pole.to_i64(), Some(-1..=1)));
        let ones = poles.iter().filter(|pole| is_harmonic && pole.is_one()).count();
        let indices = Expr::list(poles.iter().map(|pole| names.scalar(pole)));
        let operator = if is_harmonic { Operator::H } else { Operator::G };
        (Scalar::from(-1_i64).pow(ones as u64), Expr::apply(operator, [indices, names.x()]))
    }

    /// The word with each letter in partial fractions over the complex numbers.
    fn over_all_poles(&self, word: &[Letter]) -> Option<Expr> {
        let mut terms = vec![(Vec::new(), Scalar::ONE)];
        for &letter in word {
            let (numerator, p) = self.forms.get(letter).fraction.as_ref()?;
            let residues = residues(numerator, p)?;
            limits::require(Limit::Terms, (terms.len() * residues.len()) as f64);
            let longer = terms.iter().flat_map(|(poles, c): &(Vec<Scalar>, Scalar)| {
                residues
                    .iter()
                    .map(move |(pole, s)| (poles.iter().chain([pole]).cloned().collect(), c * s))
            });
            terms = longer.collect();
        }
        Some(Expr::sum(terms.iter().map(|(poles, c)| {
            let (sign, function) = self.hyperlogarithm(poles);
            self.closure.names.term(&(c * &sign)).times([function])
        })))
    }

    /// The integral of the first letter times the rest, from 0 if it converges there.
    fn integral(&mut self, word: &[Letter]) -> (Scalar, Expr) {
        let forms = || word.iter().map(|&letter| self.forms.get(letter));
        let converges = forms().all(|form| form.is_tame || form.converges)
            && [forms().next(), forms().next_back()].into_iter().flatten().any(|f| f.converges);
        let mut inner = self.multiples(&single(&word[1..]));
        let scale = match &mut inner[..] {
            [only] if let Some(scale) = only.coefficient.as_scalar() => {
                only.coefficient = Element::from(Scalar::ONE);
                scale
            }
            _ => Scalar::ONE,
        };
        let inner = Term::bracket(inner.iter().flat_map(|m| m.terms(self.closure)).collect());
        let mut letter = self.forms.get(word[0]).integrand.clone();
        let is_negative = std::mem::take(&mut letter.negative) ^ inner.negative;
        let inner = Expr::sum([Term { negative: false, ..inner }]);
        let has_integral = inner.contains(&|part| part.call_of(Operator::INTEGRAL).is_some());
        let factor = Some(inner).filter(|inner| !inner.is_number("1"));
        let integrand = if has_integral { letter.times(factor) } else { times(letter, factor) };
        let bounds = converges.then(|| [Expr::number(0), self.closure.names.x()]);
        let arguments = [Expr::sum([integrand])].into_iter().chain(bounds.into_iter().flatten());
        (if is_negative { -&scale } else { scale }, Expr::apply(Operator::INTEGRAL, arguments))
    }
}
