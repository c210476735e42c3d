//! The steps of one operation, each an expression equal to its result.

use super::calculus::{Level, Piece};
use super::constants::{ConstantMonomial, Generator};
use super::expression::Writer;
use super::product::Pairs;
use super::{Closure, Element, Key, Kind, tensors};
use crate::diagnostic::Result;
use crate::expr::{Expr, Operator, Term};
use crate::rings::{Basis, Vector};
use crate::words::{Letter, Pair};

#[derive(Clone, Debug)]
pub struct Step {
    pub rule: &'static str,
    pub expr: Expr,
}

/// After this many relations, the rest are applied in one step.
const MOST_RELATION_STEPS: usize = 6;

fn step(rule: &'static str, terms: impl IntoIterator<Item = Term>) -> Step {
    Step { rule, expr: Expr::sum(terms) }
}

fn apply(operator: Operator, terms: impl IntoIterator<Item = Term>) -> Term {
    Term::of(Expr::apply(operator, [Expr::sum(terms)]))
}

impl Closure {
    fn nested_expression(&self, word: &[Letter]) -> Option<Expr> {
        (!word.is_empty()).then(|| self.expression(&Element::nested(word)))
    }

    /// factor·σ(word).
    fn tensor_term(&self, factor: &Vector, word: &[Letter]) -> Term {
        Term::bracket(self.ring.terms(factor)).times(self.nested_expression(word))
    }

    /// The name of a rule for integrals, or that for sums.
    fn rule(&self, [of_integrals, of_sums]: [&'static str; 2]) -> &'static str {
        if self.is_discrete() { of_sums } else { of_integrals }
    }

    /// factor·w₁·σ(w₂…) with the product left undone, which is factor·∂σ(word).
    fn inner_derivative(&self, factor: &Vector, word: &[Letter]) -> Option<Term> {
        let (first, rest) = word.split_first()?;
        let letter =
            Some(self.base_expression(&self.integrand(*first))).filter(|l| !l.is_number("1"));
        Some(
            Term::bracket(self.ring.terms(factor))
                .times(letter)
                .times(self.nested_expression(rest)),
        )
    }

    fn times_monomial(
        &self,
        monomial: ConstantMonomial,
        terms: Vec<Term>,
    ) -> impl Iterator<Item = Term> {
        let constant = Element::unit(Key::new(Basis::ONE, monomial, &[]));
        let factors = Writer::new(self, &constant).monomial(monomial);
        terms.into_iter().map(move |mut term| {
            term.trailing.insert_many(0, factors.iter().cloned());
            term
        })
    }

    fn in_page_order<T>(&self, items: &mut [T], key: impl Fn(&T) -> Key) {
        let keys: Element =
            items.iter().map(|item| (key(item), crate::arith::Scalar::ONE)).collect();
        let writer = Writer::new(self, &keys);
        items.sort_by_cached_key(|item| {
            let Key { word, monomial, basis } = key(item);
            let basis = self.base_expression(&Vector::unit(basis)).to_string();
            (writer.place(&word), Expr::product(writer.monomial(monomial)).to_string(), basis)
        });
    }

    fn last_step(&self, rule: &'static str, value: &Element) -> Step {
        step(rule, self.terms(value))
    }

    /// `done` + the terms of each piece + ∫`waiting`.
    fn level_step(
        &self,
        rule: &'static str,
        done: &Element,
        level: &Level,
        terms: impl Fn(&Piece) -> Vec<Term>,
    ) -> Step {
        let pieces =
            level.pieces.iter().flat_map(|piece| self.times_monomial(piece.monomial, terms(piece)));
        step(
            rule,
            self.terms(done).into_iter().chain(pieces).chain(self.unfinished(&level.waiting)),
        )
    }

    fn unfinished(&self, integrand: &Element) -> Option<Term> {
        (!integrand.is_zero()).then(|| {
            let term = Term::bracket(self.terms(integrand));
            let negative = term.negative;
            Term { negative, ..apply(Operator::INTEGRAL, [Term { negative: false, ..term }]) }
        })
    }

    fn split_terms(&self, piece: &Piece) -> Vec<Term> {
        let (q, t) = (&piece.split.quasi_integral, &piece.split.remainder);
        let derivative = (!q.is_zero()).then(|| apply(Operator::DERIVATIVE, self.ring.terms(q)));
        let parts = derivative.into_iter().chain(self.ring.terms(t)).collect();
        vec![apply(
            Operator::INTEGRAL,
            [Term::bracket(parts).times(self.nested_expression(&piece.word))],
        )]
    }

    fn by_parts_terms(&self, piece: &Piece) -> Vec<Term> {
        let (q, t) = (&piece.split.quasi_integral, &piece.split.remainder);
        let signed = |operator, term: Term| Term {
            negative: term.negative,
            ..apply(operator, [Term { negative: false, ..term }])
        };
        let mut terms = Vec::new();
        if !q.is_zero() {
            let product = self.tensor_term(q, &piece.word);
            terms.extend([product.clone(), signed(Operator::EVALUATION, product).negated()]);
            terms.extend(
                self.inner_derivative(piece.lagged.as_ref().unwrap_or(q), &piece.word)
                    .map(|term| signed(Operator::INTEGRAL, term).negated()),
            );
        }
        terms.extend(
            (!t.is_zero()).then(|| signed(Operator::INTEGRAL, self.tensor_term(t, &piece.word))),
        );
        terms
    }

    pub fn integration_steps(&mut self, f: &Element) -> Result<Vec<Step>> {
        self.require_values(f, 1..)?;
        let mut levels = Vec::new();
        self.integrate_by_levels(f, Some(&mut levels))?;
        let (mut steps, mut done) = (Vec::new(), Element::zero());
        for mut level in levels {
            self.in_page_order(&mut level.pieces, |p| Key::new(Basis::ONE, p.monomial, &p.word));
            let mut rule = "expansion in letters";
            if level.pieces.iter().any(|piece| !piece.split.quasi_integral.is_zero()) {
                let split = self.rule([
                    "split into integrable and non-integrable parts",
                    "split into summable and non-summable parts",
                ]);
                let parts = if level.pieces[0].word.is_empty() {
                    self.rule(["Newton-Leibniz formula", "telescoping"])
                } else {
                    self.rule(["integration by parts", "summation by parts"])
                };
                steps.push(self.level_step(split, &done, &level, |piece| self.split_terms(piece)));
                steps.push(
                    self.level_step(parts, &done, &level, |piece| self.by_parts_terms(piece)),
                );
                rule = "evaluation and collection of terms";
            }
            steps.push(step(
                rule,
                self.terms(&level.done).into_iter().chain(self.unfinished(&level.remaining)),
            ));
            done = level.done;
        }
        Ok(steps)
    }

    pub fn derivative_steps(&mut self, f: &Element) -> Vec<Step> {
        let derivative = self.derive(f);
        if f.depth() == 0 {
            return vec![self.last_step(
                self.rule(["derivation of the base ring", "backward difference"]),
                &derivative,
            )];
        }
        let mut parts: Vec<_> = tensors(f).collect();
        self.in_page_order(&mut parts, |t| Key::new(Basis::ONE, t.monomial, t.word));
        let lagged: Vec<_> = parts.iter().map(|tensor| self.lagged(&tensor.factor)).collect();
        let leibniz = parts.iter().zip(&lagged).flat_map(|(tensor, lagged)| {
            let varies = tensor.factor.multiple_of(&Basis::ONE).is_none();
            let outer =
                varies.then(|| apply(Operator::DERIVATIVE, self.ring.terms(&tensor.factor)));
            let outer = outer.map(|term| term.times(self.nested_expression(tensor.word)));
            let terms = outer.into_iter().chain(self.inner_derivative(lagged, tensor.word));
            self.times_monomial(tensor.monomial, terms.collect())
        });
        vec![step("Leibniz rule", leibniz), self.last_step("collection of terms", &derivative)]
    }

    pub fn evaluation_steps(&mut self, f: &Element) -> Result<Vec<Step>> {
        let value = self.evaluate(f)?;
        let mut parts = f.to_vec();
        self.in_page_order(&mut parts, |part| part.0.clone());
        let linear = parts.iter().flat_map(|(key, coefficient)| {
            let is_constant = key.basis == Basis::ONE && key.word.is_empty();
            let inner = Expr::sum([self.tensor_term(&Vector::unit(key.basis), &key.word)]);
            let term = self
                .names
                .term(coefficient)
                .times((!is_constant).then(|| Expr::apply(Operator::EVALUATION, [inner])));
            self.times_monomial(key.monomial, vec![term])
        });
        let rule = match self.kind {
            Kind::Free => "evaluation, which vanishes on integrals",
            Kind::Quasi => "evaluation, which vanishes on integrals and quasi-integrals",
            Kind::Shuffle => "evaluation, which keeps only the constant term",
            Kind::Multiplicative => "multiplicative evaluation",
            Kind::Internal => self.rule(["constant term of the series", "value at 0"]),
        };
        Ok(vec![step("linearity of the evaluation", linear), self.last_step(rule, &value)])
    }

    pub fn product_steps(&mut self, f: &Element, g: &Element) -> Result<Vec<Step>> {
        let product = self.multiply(f, g)?;
        if f.depth() == 0 || g.depth() == 0 {
            return Ok(vec![self.last_step("collection of terms", &product)]);
        }
        if self.is_discrete() {
            return Ok(vec![self.last_step("quasi-shuffle", &product)]);
        } else if self.kind.shuffles_plainly() {
            return Ok(vec![
                self.last_step("generalised shuffle, with no constants in this closure", &product),
            ]);
        }
        let unreduced = self.product(f, g, Pairs::Unreduced)?;
        Ok(self.reduction_steps("generalised shuffle", unreduced, &product))
    }

    /// The steps of E(f·g), for constant combinations of nested integrals.
    pub fn constant_steps(&mut self, f: &Element, g: &Element) -> Result<Vec<Step>> {
        let value = self.evaluate_product(f, g)?;
        let pairs = f
            .iter()
            .flat_map(|a| g.iter().map(move |b| (Pair::new(&a.0.word, &b.0.word), &a.1 * &b.1)));
        let unreduced =
            pairs.map(|(pair, c)| (self.constants.generator(Generator::Product(pair)), c));
        let unreduced = Element::constant(&unreduced.collect());
        Ok(self.reduction_steps("symmetry and linearity", unreduced, &value))
    }

    fn reduction_steps(
        &mut self,
        rule: &'static str,
        mut unreduced: Element,
        value: &Element,
    ) -> Vec<Step> {
        let mut steps = vec![self.last_step(rule, &unreduced)];
        let last_rule = match self.kind {
            Kind::Free | Kind::Quasi => {
                while steps.len() <= MOST_RELATION_STEPS
                    && let Some(next) = self.apply_relation(&unreduced)
                {
                    steps.push(self.last_step("relation of constants", &next));
                    unreduced = next;
                }
                "further relations of constants"
            }
            Kind::Shuffle | Kind::Multiplicative => "no constants in this closure",
            Kind::Internal => "constant term of the series",
        };
        steps.extend((unreduced != *value).then(|| self.last_step(last_rule, value)));
        steps
    }
}
