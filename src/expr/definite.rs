//! How the values of hyperexponential integrals are written.

use super::{Expr, Names, Node, Operator, Polar, Term};
use crate::arith::{Definite, Integrand, Special};

impl From<Special> for Operator {
    fn from(function: Special) -> Operator {
        match function {
            Special::Gamma => Operator::GAMMA,
            Special::Erf => Operator::ERF,
            Special::Erfi => Operator::ERFI,
            Special::Ei => Operator::EXPONENTIAL_INTEGRAL,
            Special::Si => Operator::SINE_INTEGRAL,
            Special::Ci => Operator::COSINE_INTEGRAL,
        }
    }
}

impl Names {
    fn integrand(&self, Integrand { powers, exponent: [above, below], wave }: &Integrand) -> Term {
        let polar = Polar::of(powers);
        let mut term = polar
            .powers()
            .fold(Term::default(), |term, (p, e)| self.times_power(term, self.base(p), &e));
        term.numerator.extend(self.waves(&polar, *wave, |part| {
            match (above.map(|c| c.component(part)), below.degree()) {
                (above, _) if above.is_zero() => Vec::new(),
                (above, 0) => self.polynomial(&above.scale(&below.leading().inverse()), 0),
                (above, _) => vec![self.fraction(&above, &[(below.clone(), 1)])],
            }
        }));
        term
    }

    /// A definite integral, or an evaluation where that would diverge.
    pub(super) fn definite(&self, definite: &Definite) -> Expr {
        let Definite { word, end, is_infinite, branches, converges } = definite;
        let nested = |word: &[Integrand]| {
            Expr::apply(Operator::NESTED, word.iter().map(|h| Expr::sum([self.integrand(h)])))
        };
        let infinity =
            Term { negative: end.is_negative(), ..Term::of(Expr::constant(Operator::INFINITY)) };
        let point = if *is_infinite { Expr::sum([infinity]) } else { self.scalar(end) };
        let integrand = || {
            Expr::sum([self
                .integrand(&word[0])
                .times((word.len() > 1).then(|| nested(&word[1..])))])
        };
        let (operator, arguments) = match converges {
            _ if !end.is_real() => (Operator::SUBSTITUTION, vec![nested(word), self.x(), point]),
            true => (Operator::INTEGRAL, vec![integrand(), Expr::number(0), point]),
            false => (Operator::EVALUATION, vec![nested(word), point]),
        };
        Expr::apply(
            operator,
            arguments.into_iter().chain(branches.then(|| Node::Text("above".into()).into())),
        )
    }
}
