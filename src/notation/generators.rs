//! What formulas are polynomials in, and how words become such polynomials.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Rest;
use super::forms::{Forms, ORIGIN};
use super::polynomial::{self, GeneratorId, ONE, Polynomial, Words};
use crate::arith::Scalar;
use crate::closure::{Closure, Element, Key};
use crate::expr::Expr;
use crate::limits;
use crate::linear::{Interner, Sum};
use crate::periods::Periods;
use crate::words::{Letter, Word, count_shuffles, lyndon_factors, shuffle};

/// How many terms may be touched for one element. It is a count and not a time, so that a formula
/// is the same on every machine.
const EFFORT: usize = 400_000;

#[derive(Clone)]
pub enum Spelling {
    Function(Expr),
    /// As H, G or an integral.
    Word(Word),
}

pub struct Generator {
    pub spelling: Spelling,
    pub weight: usize,
    /// How much it adds to a formula, where ln x adds 1.
    pub cost: usize,
}

/// Rewrites one element.
pub struct Rewriter<'a> {
    pub closure: &'a Closure,
    pub rest: Rest,
    pub forms: Forms,
    pub outer: Interner<Key>,
    pub periods: Periods,
    generators: Vec<Generator>,
    of_words: FxHashMap<Word, GeneratorId>,
    effort: usize,
}

impl<'a> Rewriter<'a> {
    /// A rewriter for f, and f in its terms.
    pub fn new(closure: &'a Closure, f: &Element, rest: Rest) -> (Rewriter<'a>, Words) {
        let collection = closure.collection(f);
        let (forms, places) = Forms::new(&collection.letters, &closure.names);
        let mut outer = Interner::starting_with(Element::from(Scalar::ONE)[0].0.clone());
        let mut words = Sum::default();
        for (word, coefficient) in &collection.parts {
            let word: Word = word.iter().map(|&letter| places[usize::from(letter)]).collect();
            for (key, c) in coefficient.iter() {
                words.push((word.clone(), outer.intern(key.clone())), c.clone());
            }
        }
        let (periods, generators, of_words) = Default::default();
        let rewriter =
            Rewriter { closure, rest, forms, outer, periods, generators, of_words, effort: EFFORT };
        (rewriter, words.finish())
    }

    /// Nothing once the effort is used up.
    pub fn spend(&mut self, terms: usize) -> Option<()> {
        limits::tick();
        self.effort = self.effort.saturating_sub(terms);
        (self.effort > 0).then_some(())
    }

    pub fn generator(&self, id: GeneratorId) -> &Generator {
        &self.generators[id as usize]
    }

    pub fn is_word(&self, id: GeneratorId) -> bool {
        matches!(self.generator(id).spelling, Spelling::Word(_))
    }

    fn add(&mut self, generator: Generator) -> GeneratorId {
        self.generators.push(generator);
        (self.generators.len() - 1) as GeneratorId
    }

    pub fn function(&mut self, expr: Expr, weight: usize, cost: usize) -> GeneratorId {
        let is_same = |old: &Generator| {
            old.weight == weight && matches!(&old.spelling, Spelling::Function(own) if *own == expr)
        };
        match self.generators.iter().position(is_same) {
            Some(known) => known as GeneratorId,
            None => self.add(Generator { spelling: Spelling::Function(expr), weight, cost }),
        }
    }

    pub fn word(&mut self, word: &[Letter]) -> GeneratorId {
        if let Some(&known) = self.of_words.get(word) {
            return known;
        }
        let weight = word.len();
        let id =
            self.add(Generator { spelling: Spelling::Word(word.into()), weight, cost: 4 + weight });
        self.of_words.insert(word.into(), id);
        id
    }

    /// The nested integral of a word as it stands, but in functions if it has one letter.
    pub fn atom(&mut self, word: &[Letter]) -> Polynomial {
        let primitive = match word {
            [] => return polynomial::constant(Scalar::ONE),
            [letter] if let Some(primitive) = &self.forms.get(*letter).primitive => {
                primitive.clone()
            }
            _ => return polynomial::variable(self.word(word)),
        };
        let functions = primitive.functions.into_iter().filter(|function| !function.0.is_zero());
        functions.fold(polynomial::constant(primitive.constant), |sum, (scale, function)| {
            &sum + &polynomial::variable(self.function(function, 1, 1)).scale(&scale)
        })
    }

    /// The words with each letter changed to the forms that have the best names.
    pub fn changed(&mut self, words: &Words) -> Option<Words> {
        let mut sum = Sum::default();
        for ((word, outer), c) in words.iter() {
            let mut terms = vec![(Word::new(), c.clone())];
            for &letter in word {
                self.spend(terms.len())?;
                let change = &self.forms.changes[usize::from(letter)];
                let longer = terms.iter().flat_map(|(start, c)| {
                    change.iter().map(move |(form, s)| {
                        (start.iter().chain([form]).copied().collect(), c * s)
                    })
                });
                terms = longer.collect();
            }
            terms.into_iter().for_each(|(word, c)| sum.push((word, *outer), c));
        }
        Some(sum.finish())
    }

    /// The polynomial in Lyndon words. The greatest shuffle of the first Lyndon factor of a word
    /// with the rest is that word, so it is their product less some smaller words.
    pub fn decomposed(&mut self, words: &Words) -> Option<Polynomial> {
        let mut pending: BTreeMap<_, _> = words.iter().cloned().collect();
        let mut cofactors: BTreeMap<Word, Sum<_>> = BTreeMap::new();
        let mut sum = Sum::default();
        while let Some(((word, outer), c)) = pending.pop_last() {
            let is_tame = word.iter().all(|&letter| self.forms.get(letter).is_tame);
            let cut =
                lyndon_factors(&word).next().filter(|_| is_tame).map_or(word.len(), <[_]>::len);
            let (first, rest) = word.split_at(cut);
            if c.is_zero() {
                continue;
            } else if rest.is_empty() {
                let unit = [((Default::default(), outer), c)];
                sum.add(&polynomial::product(&unit, &self.atom(first)), &Scalar::ONE);
                continue;
            }
            self.spend(count_shuffles(first, rest) as usize)?;
            let mut shuffles = Vec::new();
            shuffle(first, rest, |word, count| shuffles.push((Word::from(word), count.clone())));
            let share = &c / &shuffles.pop()?.1;
            for (smaller, count) in shuffles {
                *pending.entry((smaller, outer)).or_insert(Scalar::ZERO) -= &(&share * &count);
            }
            cofactors.entry(first.into()).or_default().push((rest.into(), outer), share);
        }
        for (first, cofactor) in cofactors {
            let cofactor = self.decomposed(&cofactor.finish())?;
            sum.add(&polynomial::product(&cofactor, &self.atom(&first)), &Scalar::ONE);
        }
        Some(sum.finish())
    }

    /// Each word on its own, which costs no more than reading it.
    pub fn word_by_word(&mut self, words: &Words) -> Polynomial {
        let mut sum = Sum::default();
        for ((word, outer), c) in words.iter() {
            limits::tick();
            let value = match &word[..] {
                [first, rest @ ..]
                    if self.rest != Rest::Formal
                        && self.forms.get(*first).is_tame
                        && self.forms.get(*first).primitive.is_some()
                        && rest.iter().all(|letter| letter == first) =>
                {
                    let single = self.atom(&[*first]);
                    (2..=word.len()).fold(single.clone(), |power, n| {
                        polynomial::product(&power, &single).scale(&Scalar::from(n).inverse())
                    })
                }
                [letter] if self.rest == Rest::Formal && self.forms.get(*letter).unit.is_none() => {
                    polynomial::variable(self.word(word))
                }
                [zeros @ .., last]
                    if !zeros.is_empty()
                        && zeros.iter().all(|&letter| letter == ORIGIN)
                        && let Some(pole) = self.forms.get(*last).pole() =>
                {
                    -&polynomial::variable(self.polylogarithm_over(word.len(), &pole))
                }
                _ => self.atom(word),
            };
            let unit = [((Default::default(), *outer), c.clone())];
            sum.add(&polynomial::product(&unit, &value), &Scalar::ONE);
        }
        sum.finish()
    }
}

pub fn single(word: &[Letter]) -> Words {
    Words::unit((word.into(), ONE))
}
