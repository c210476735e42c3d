//! The integro-differential closures of a base ring, `eq:DefIDR` and its quotients.
//!
//! Canonical form: a linear combination of (basis element of R) · (monomial in the generators of
//! the new constants) · (nested integral of a word in letters). The five closures share every
//! formula and differ only in `evaluation`, which says what the new constants are.

mod anatomy;
mod calculus;
mod certainty;
mod coefficients;
mod collection;
mod constants;
mod evaluation;
mod expansion;
mod expression;
mod general;
mod ideal;
mod interleaving;
mod modulus;
mod powers;
mod product;
mod relations;
mod steps;
mod structure;
mod sums;

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use anatomy::{Anatomy, NewConstant, Shape};
use constants::{Constant, ConstantMonomial, Constants};
pub use steps::Step;

use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Names};
use crate::linear::{Interner, Sparse};
use crate::rings::{self, BaseRing, Basis, Quotient, RingOptions, Vector, Weight};
use crate::words::{Letter, Pair, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Free,
    Quasi,
    Shuffle,
    Multiplicative,
    Internal,
}

impl Kind {
    pub const ALL: [Kind; 5] =
        [Kind::Free, Kind::Quasi, Kind::Shuffle, Kind::Multiplicative, Kind::Internal];

    pub fn name(self) -> &'static str {
        match self {
            Kind::Free => "free",
            Kind::Quasi => "quasi",
            Kind::Shuffle => "shuffle",
            Kind::Multiplicative => "multiplicative",
            Kind::Internal => "internal",
        }
    }

    pub fn find(name: &str) -> Result<Kind> {
        Kind::ALL.into_iter().find(|kind| kind.name() == name).ok_or_else(|| {
            Diagnostic::error(format!("unknown closure `{name}`"))
                .suggest(name, Kind::ALL.map(Kind::name))
        })
    }

    /// Whether every c(V, W) is zero, so that nested integrals multiply by the plain shuffle.
    fn shuffles_plainly(self) -> bool {
        matches!(self, Kind::Shuffle | Kind::Multiplicative)
    }
}

/// Which antiderivative Q takes (`def:quasiintegration`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum QuasiIntegral {
    /// The one without a constant term in the ring's basis.
    #[default]
    PartialFractions,
    /// The one without a constant term in its series at 0.
    Series,
}

impl QuasiIntegral {
    pub const ALL: [(&str, QuasiIntegral); 2] =
        [("partial-fractions", QuasiIntegral::PartialFractions), ("series", QuasiIntegral::Series)];

    pub fn is_default(&self) -> bool {
        *self == QuasiIntegral::default()
    }
}

/// A basis element of the closure. Keys are ordered by their numbers, not canonically.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key {
    word: Word,
    monomial: ConstantMonomial,
    basis: Basis,
}

impl Key {
    fn new(basis: Basis, monomial: ConstantMonomial, word: &[Letter]) -> Key {
        Key { word: Word::from_slice(word), monomial, basis }
    }

    fn one() -> Key {
        Key::new(Basis::ONE, ConstantMonomial::ONE, &[])
    }
}

/// An element, meaningful only together with the [`Closure`] that made it.
pub type Element = Sparse<Key>;

/// What multiplies one nested integral.
type Coefficient = Sparse<(ConstantMonomial, Basis)>;

type Terms = [(Key, Scalar)];

/// The runs of terms that share their word.
fn by_word(f: &Terms) -> impl Iterator<Item = (&[Letter], &Terms)> {
    f.chunk_by(|a, b| a.0.word == b.0.word).map(|run| (&run[0].0.word[..], run))
}

/// One summand f₀ ⊗ c ⊗ f of the paper's formulas.
#[derive(Clone)]
struct Tensor<'a> {
    factor: Vector,
    monomial: ConstantMonomial,
    word: &'a [Letter],
}

fn tensors(f: &Terms) -> impl Iterator<Item = Tensor<'_>> {
    f.chunk_by(|a, b| a.0.monomial == b.0.monomial && a.0.word == b.0.word).map(|run| Tensor {
        factor: run.iter().map(|(key, c)| (key.basis, c.clone())).collect(),
        monomial: run[0].0.monomial,
        word: &run[0].0.word,
    })
}

impl From<Scalar> for Element {
    fn from(value: Scalar) -> Element {
        Element::term(Key::one(), value)
    }
}

impl Element {
    /// The embedding ι of `eq:DefIota`.
    pub fn embed(f: &Vector) -> Element {
        f.map_keys(|&basis| Key::new(basis, ConstantMonomial::ONE, &[]))
    }

    fn nested(word: &[Letter]) -> Element {
        Element::unit(Key::new(Basis::ONE, ConstantMonomial::ONE, word))
    }

    fn constant(constant: &Constant) -> Element {
        constant.map_keys(|&monomial| Key::new(Basis::ONE, monomial, &[]))
    }

    pub fn as_scalar(&self) -> Option<Scalar> {
        self.multiple_of(&Key::one())
    }

    /// The element as a member of R, if it is one.
    pub fn as_base(&self) -> Option<Vector> {
        let in_base = self
            .iter()
            .all(|(key, _)| key.word.is_empty() && key.monomial == ConstantMonomial::ONE);
        in_base.then(|| self.map_keys(|key| key.basis))
    }

    /// Whether its derivative is 0.
    pub fn is_constant(&self) -> bool {
        self.iter().all(|(key, _)| key.word.is_empty() && key.basis == Basis::ONE)
    }

    /// Whether every coefficient is.
    pub fn is_real(&self) -> bool {
        self.iter().all(|term| term.1.is_real())
    }

    /// The terms that depend on the variable.
    pub fn without_constant(&self) -> Element {
        let varies = |key: &Key| !key.word.is_empty() || key.basis != Basis::ONE;
        self.iter().filter(|term| varies(&term.0)).cloned().collect()
    }

    /// The length of its longest word.
    pub fn depth(&self) -> usize {
        self.iter().map(|(key, _)| key.word.len()).max().unwrap_or(0)
    }

    /// The number of distinct nested integrals, the empty one included.
    pub fn count_words(&self) -> usize {
        by_word(self).count()
    }
}

pub struct Closure {
    pub ring: Box<dyn BaseRing>,
    pub kind: Kind,
    pub names: Names,
    pub ring_name: &'static str,
    /// Whether it is kept to C(x). That and the default share one algebra, so their blocks share names.
    pub is_rational: bool,
    /// Whether it holds formulas at a point, which need no series until their limit is taken.
    pub is_local: bool,
    pub quasi_integral: QuasiIntegral,
    /// The m of the constants Z/m.
    pub modulus: Option<u64>,
    letters: Interner<Basis>,
    constants: Constants,
    /// The value of each c(V, W) met so far.
    pair_values: FxHashMap<Pair, Rc<Constant>>,
    /// With a weight, the product of each two letters met so far.
    merged_letters: FxHashMap<(Letter, Letter), sums::Merged>,
    nested_series: expansion::Cache,
    /// The expression of each basis element printed so far.
    written: RefCell<FxHashMap<Basis, Expr>>,
}

impl Closure {
    pub fn new(
        ring_name: &'static str,
        ring: Box<dyn BaseRing>,
        kind: Kind,
        names: Names,
    ) -> Result<Closure> {
        match (kind, ring.weight()) {
            (Kind::Internal, Weight::Zero) => drop(ring.series_fit()?),
            (Kind::Internal, _) | (_, Weight::Zero) => {}
            _ => {
                let error = Diagnostic::error(format!(
                    "the ring `{ring_name}` has only the closure `internal`"
                ));
                return Err(error.hint("choose that one, or none"));
            }
        }
        Ok(Closure {
            ring,
            kind,
            names,
            ring_name,
            quasi_integral: QuasiIntegral::default(),
            modulus: None,
            is_rational: false,
            is_local: false,
            letters: Interner::default(),
            constants: Constants::new(),
            pair_values: FxHashMap::default(),
            merged_letters: FxHashMap::default(),
            nested_series: expansion::Cache::default(),
            written: RefCell::default(),
        })
    }

    /// The internal closure of the largest ring, for work beside the user's algebras.
    pub fn of_germs(names: &Names) -> Result<Closure> {
        let options = RingOptions { names: names.clone(), functions: Vec::new(), radicand: None };
        let ring = rings::find("hyperexponential")?;
        Closure::new(ring.name, (ring.build)(options)?, Kind::Internal, names.clone())
    }

    /// The variable, a function of the ring, or a parameter.
    pub fn symbol(&mut self, name: &str) -> Option<Element> {
        match self.names.parameters.iter().position(|parameter| parameter == name) {
            Some(index) => Some(Scalar::parameter(index).into()),
            None => self.ring.symbol(name).map(|symbol| Element::embed(&symbol)),
        }
    }

    pub fn variable(&mut self) -> Result<Element> {
        let x = self.ring.polynomial(&Poly::monomial(Scalar::ONE, 1));
        x.map(|x| Element::embed(&x)).ok_or_else(|| {
            Diagnostic::error(format!("the ring `{}` has no variable", self.ring_name))
                .hint("choose the ring `rational`")
        })
    }

    /// The element as a rational function of x, if it is one.
    pub fn quotient(&self, f: &Element) -> Option<Quotient> {
        let constant = || f.as_scalar().map(|c| Poly::new(vec![c]).into());
        self.ring.quotient(&f.as_base()?).or_else(constant)
    }

    fn letter(&mut self, basis: Basis) -> Result<Letter> {
        Letter::try_from(self.letters.intern(basis)).map_err(|_| {
            Diagnostic::error("more than 65,536 distinct letters are in use")
                .hint("split the worksheet in two")
        })
    }

    fn integrand(&self, letter: Letter) -> Vector {
        Vector::unit(self.letters[letter.into()])
    }

    fn compare_letters(&self, a: Letter, b: Letter) -> Ordering {
        self.ring.compare(self.letters[a.into()], self.letters[b.into()])
    }

    /// Extends the order of letters to elements of R, by their greatest letters first.
    pub fn compare_integrands(&self, f: &Element, g: &Element) -> Ordering {
        let [f, g] = [f, g].map(|f| {
            let mut terms = f.to_vec();
            terms.sort_by(|a, b| self.ring.compare(b.0.basis, a.0.basis));
            terms
        });
        let mut orders = f
            .iter()
            .zip(&g)
            .map(|(a, b)| self.ring.compare(a.0.basis, b.0.basis).then(a.1.compare(&b.1)));
        orders.find(|order| order.is_ne()).unwrap_or(f.len().cmp(&g.len()))
    }

    /// The letters that occur in `words`, with their places in the ring's order.
    fn alphabet<'a>(&self, words: impl IntoIterator<Item = &'a [Letter]>) -> Alphabet {
        let mut ranks = FxHashMap::default();
        ranks.extend(words.into_iter().flatten().map(|&letter| (letter, 0)));
        let mut letters: Vec<Letter> = ranks.keys().copied().collect();
        letters.sort_unstable_by(|&a, &b| self.compare_letters(a, b));
        ranks.extend(letters.iter().copied().zip(0..=Letter::MAX));
        Alphabet { letters, ranks }
    }
}

/// Translates between letters as the closure numbers them and their ranks in the canonical order,
/// which is what Lyndon words and printing depend on.
struct Alphabet {
    letters: Vec<Letter>,
    ranks: FxHashMap<Letter, Letter>,
}

impl Alphabet {
    fn ranked(&self, word: &[Letter]) -> Word {
        word.iter().map(|letter| self.ranks[letter]).collect()
    }

    fn spelled(&self, ranks: &[Letter]) -> Word {
        ranks.iter().map(|&rank| self.letters[usize::from(rank)]).collect()
    }

    fn ranked_pair(&self, pair: &Pair) -> Pair {
        Pair::new(&self.ranked(pair.words().0), &self.ranked(pair.words().1))
    }

    fn spelled_pair(&self, pair: &Pair) -> Pair {
        Pair::new(&self.spelled(pair.words().0), &self.spelled(pair.words().1))
    }
}
