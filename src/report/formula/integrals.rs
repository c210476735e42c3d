//! Nested integrals and their constants, in each notation.

use super::Writer;
use super::piece::{Binding, Piece};
use crate::expr::{Expr, Node, Operator, Term};
use crate::lang::Notation;
use crate::lang::builtins::{self, Role};

/// The arguments, or the items of a list that stands in their place.
pub fn spread(arguments: &[Expr]) -> &[Expr] {
    match arguments {
        [only] if let Node::List(items) = only.node() => items,
        _ => arguments,
    }
}

impl Writer<'_> {
    /// ∫f₁∫f₂…, with each sign reaching to the end.
    pub(super) fn signs(&mut self, integrands: &[Expr]) -> Option<Piece> {
        if self.is_discrete() {
            return integrands.split_first().map(|(first, rest)| self.sum_to_variable(first, rest));
        } else if self.style.notation == Notation::Functions {
            let (first, rest) = integrands.split_first()?;
            return Some(self.integral(first, rest, &self.variable(), None));
        }
        integrands.iter().rev().fold(None, |inner, integrand| {
            let integrand = self.product(integrand, inner);
            Some(
                Piece::atom("\\int", 2)
                    .tall()
                    .then(self.at_least(integrand, Binding::Open))
                    .binding(Binding::Open),
            )
        })
    }

    /// Whether `expr` could stand for a whole word, which no integral sign can take.
    pub(super) fn may_be_word(&self, expr: &Expr) -> bool {
        let settings = self.style.settings;
        match expr.node() {
            Node::Name(name) => {
                *name != settings.variable
                    && !settings.functions.contains(name)
                    && !settings.parameters.contains(name)
            }
            Node::Apply(operator, _) => builtins::entry(*operator).role == Role::Structural,
            Node::Call(..) => true,
            Node::Index(..) | Node::Comprehension(..) | Node::Range(..) | Node::Conditional(..) => {
                true
            }
            _ => false,
        }
    }

    /// `I(…)`, or nothing for the empty word.
    pub(super) fn nested(&mut self, arguments: &[Expr]) -> Option<Piece> {
        let letters = Some(spread(arguments)).filter(|letters| !letters.is_empty())?;
        if self.style.notation == Notation::Tensors
            || matches!(arguments, [only] if self.may_be_word(only))
        {
            let word = self.tensor(letters);
            return Some(self.apply(Piece::atom("\\sigma", 1), word));
        }
        let poles = (self.style.notation == Notation::Hyperlogs && !self.is_discrete())
            .then(|| letters.iter().map(|letter| self.pole(letter)).collect::<Option<Vec<_>>>());
        match poles.flatten() {
            Some(poles) => Some(self.indexed(Operator::G, &poles, &self.variable())),
            None => self.signs(letters),
        }
    }

    /// Whether a term ends in an integral sign that could be taken to reach over the next term, as
    /// in f′∫1 − f. A fraction, a differential or the next integral shows where it ends.
    pub(super) fn dangles(&self, term: &Expr, next: &Expr) -> bool {
        let last = |expr: &Expr| match expr.node() {
            Node::Product(factors) => {
                factors.last().filter(|last| !last.0).map(|last| last.1.clone())
            }
            Node::Apply(Operator::NESTED, all) if self.style.notation != Notation::Tensors => {
                spread(all).last().cloned()
            }
            Node::Apply(Operator::INTEGRAL, all) if all.len() == 1 => all.last().cloned(),
            _ => None,
        };
        let is_sign = |part: &Expr| {
            matches!(part.node(), Node::Apply(Operator::NESTED | Operator::INTEGRAL, _))
        };
        let chain: Vec<_> = std::iter::successors(Some(term.clone()), last).collect();
        let is_open = self.style.notation != Notation::Functions && chain.iter().any(is_sign);
        let has_operator = |part: &Expr| {
            is_sign(part)
                || matches!(
                    part.node(),
                    Node::Apply(Operator::PAIR | Operator::EPSILON | Operator::EVALUATION, _)
                )
        };
        is_open
            && match chain[chain.len() - 1].node() {
                Node::Number(_) => true,
                Node::Name(_) | Node::Power(..) | Node::Apply(Operator::DERIVATIVE, _) => {
                    !next.contains(&has_operator)
                }
                _ => false,
            }
    }

    /// The a of a letter 1/(x − a), which is written m/(m·x + n).
    fn pole(&self, letter: &Expr) -> Option<Expr> {
        let variable = &self.style.settings.variable;
        let Node::Product(factors) = letter.node() else { return None };
        let ((true, denominator), scale) = factors.split_last()? else { return None };
        let terms = match denominator.node() {
            Node::Sum(terms) => terms.clone(),
            _ => vec![(false, denominator.clone())],
        };
        let scale: Vec<_> = scale
            .iter()
            .map(|(divides, factor)| (!divides).then(|| factor.clone()))
            .collect::<Option<_>>()?;
        let scale: Vec<_> = scale.into_iter().filter(|factor| !factor.is_number("1")).collect();
        let leading = Expr::product(scale.iter().cloned().chain([Expr::name(variable)]).collect());
        let ((false, first), rest) = terms.split_first()? else { return None };
        if first.to_string() != leading.to_string()
            || !rest.iter().map(|term| &term.1).chain(&scale).all(|part| self.is_constant(part))
        {
            return None;
        }
        if rest.is_empty() {
            return Some(Expr::number(0));
        }
        let negated = rest.iter().map(|(minus, term)| Term {
            negative: !minus,
            numerator: vec![term.clone()].into(),
            ..Term::default()
        });
        Some(Expr::sum([Term { denominator: scale.into(), ..Term::bracket(negated.collect()) }]))
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        match expr.node() {
            Node::Number(_) | Node::Constant(_) => true,
            Node::Name(name) => self.style.settings.parameters.contains(name),
            Node::Sum(_) | Node::Product(_) | Node::Power(..) => {
                expr.operands().iter().all(|operand| self.is_constant(operand))
            }
            _ => false,
        }
    }

    fn tensor(&mut self, letters: &[Expr]) -> Piece {
        if let [only] = letters {
            return self.write(only);
        }
        let letters = letters.iter().map(|letter| self.operand(letter, Binding::Product)).collect();
        self.join(letters, "\\otimes", Binding::Sum)
    }

    /// A list as a tensor, and anything else as it is.
    pub(super) fn word(&mut self, word: &Expr) -> Piece {
        match word.node() {
            Node::List(letters) if !letters.is_empty() => self.tensor(letters),
            _ => self.write(word),
        }
    }

    /// `eps(f0, f1, …)`.
    pub(super) fn evaluation(&mut self, first: &Expr, rest: &[Expr]) -> Piece {
        if self.style.notation == Notation::Tensors {
            let tensor = self.tensor(&[std::slice::from_ref(first), spread(rest)].concat());
            return self.apply(Piece::atom("\\varepsilon", 1), tensor);
        }
        let tail = self.nested(rest);
        let argument = self.product(first, tail);
        self.apply(Piece::atom("\\mathrm{E}", 1), argument)
    }

    /// In a ring with one letter, the length that stands for a word.
    fn length(&self, word: &Expr) -> Option<Expr> {
        let letter = match self.style.settings.ring.as_str() {
            "constants" => "1".into(),
            "laurent" => format!("1/{}", self.style.settings.variable),
            _ => return None,
        };
        let Node::List(letters) = word.node() else { return Some(word.clone()) };
        let is_short_form = self.style.notation != Notation::Tensors
            && letters.iter().all(|own| own.to_string() == letter);
        is_short_form.then(|| Expr::number(letters.len()))
    }

    /// `c(V, W)`.
    pub(super) fn pair(&mut self, words: [&Expr; 2]) -> Piece {
        let are_lists = words.iter().all(|word| matches!(word.node(), Node::List(_)));
        if let [Some(m), Some(n)] = words.map(|word| self.length(word)) {
            let [m, n] = [m, n].map(|length| self.script(&length));
            return Piece::atom("c", 1).with_script('_', m.then(Piece::atom(",", 1)).then(n));
        }
        let words = words.map(|word| self.word(word));
        if self.style.notation == Notation::Tensors && are_lists {
            let words = words.map(|word| self.at_least(word, Binding::Product));
            return self.apply(
                Piece::atom("\\varepsilon", 1),
                self.join(words.into(), "\\odot", Binding::Sum),
            );
        }
        self.apply(Piece::atom("c", 1), self.commas(words.into()))
    }
}
