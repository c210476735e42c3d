//! For one content: how to solve for its constants, and which values its relations compare.

use std::ops::Range;

use super::contents::{ContentId, Contents};
use super::pairs::{Cuts, Tables};
use super::prefixes::Prefixes;
use crate::limits;
use crate::words::{Letter, Pair, Word, defining_triple, dlex, is_generator, is_lyndon, shuffle};

pub enum Step {
    /// This pair is the next generator.
    Generator(u32),
    /// Computes the products of lighter constants in each T(f, g | h), for this prefix h.
    Products(u32),
    /// Computes each T(f, g | h) in full. All constants c(h, W) are known by now.
    Row(u32),
    Solve(Equation),
}

/// T(f, g | h) = T(h, g | f), solved for its greatest constant c(V, W).
pub struct Equation {
    pub pair: u32,
    /// The coefficient of that constant, at most the weight.
    pub leading: u32,
    /// Where the products of T(f, g | h) are.
    pub products: u32,
    /// Where T(h, g | f) is.
    pub other_side: u32,
    /// The other constants of e(f ш g, h), in `Plan::terms`.
    pub terms: Range<u32>,
    /// The length of V, at which their words are cut.
    pub cut: u32,
    /// The part of their word numbers that h contributes.
    pub shift: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Term {
    pub multiplicity: u32,
    /// The part of the word number that the shuffle contributes.
    pub word: u32,
}

pub struct Plan<'a> {
    pub contents: &'a Contents,
    pub content: ContentId,
    pub cuts: Cuts,
    pub prefixes: Prefixes<'a>,
    pub steps: Vec<Step>,
    pub terms: Vec<Term>,
    /// The greatest sum of the multiplicities in one equation.
    pub heaviest_equation: u64,
    /// Where the two sides of each relation are, ascending. Empty if the plan only solves.
    pub relations: Vec<[u32; 2]>,
}

/// How much of the values T(f, g | h) for one h the steps so far compute.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Known {
    Nothing,
    Products,
    Row,
}

/// A shuffle f ш g without its maximal word. Consecutive equations often share one.
#[derive(Default)]
struct Expansion {
    factors: [Word; 2],
    /// The content whose words it is numbered in.
    within: ContentId,
    terms: Range<u32>,
    maximal: Term,
}

impl<'a> Plan<'a> {
    pub fn new(tables: &'a Tables, content: ContentId, check: bool) -> Plan<'a> {
        let mut plan = Plan {
            contents: tables.contents,
            content,
            cuts: Cuts::new(tables.contents, content),
            prefixes: Prefixes::new(tables, content),
            steps: Vec::new(),
            terms: Vec::new(),
            heaviest_equation: 1,
            relations: Vec::new(),
        };
        let mut known = vec![Known::Nothing; plan.prefixes.list.len()];
        let mut expansion = Expansion::default();
        plan.steps.reserve(plan.cuts.pairs + 2 * known.len());
        for (cut, word) in plan.cuts.ordered_pairs().collect::<Vec<_>>() {
            if word % 1024 == 0 {
                limits::tick();
            }
            let (v, w) = plan.cuts.word(word).split_at(cut);
            if is_generator(v, w) {
                plan.steps.push(Step::Generator(plan.cuts.pair.get(cut, word) as u32));
            } else {
                plan.add_equation(cut, word, &mut expansion, &mut known);
            }
        }
        if check {
            (0..known.len()).for_each(|prefix| plan.require(prefix, Known::Row, &mut known));
            let mut relations = Vec::with_capacity(plan.prefixes.triples);
            plan.for_each_relation(|_, _, sides| relations.push(sides));
            plan.relations = relations;
        }
        plan
    }

    pub fn weight(&self) -> usize {
        self.contents[self.content].weight
    }

    pub fn generators(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Generator(_))).count()
    }

    fn require(&mut self, prefix: usize, needed: Known, known: &mut [Known]) {
        if known[prefix] < needed {
            known[prefix] = needed;
            let step = if needed == Known::Row { Step::Row } else { Step::Products };
            self.steps.push(step(prefix as u32));
        }
    }

    /// Adds the relation whose greatest constant is this pair (`thm:leadingmonomial`).
    fn add_equation(&mut self, cut: usize, word: usize, last: &mut Expansion, known: &mut [Known]) {
        let (v, w) = self.cuts.word(word).split_at(cut);
        let [f, g, h] = defining_triple(&Pair::new(v, w));
        let fgh = self.contents.number(self.content, f.iter().chain(&g).chain(&h));
        let hfg = self.cuts.swapped.get(f.len() + g.len(), fgh);
        let (left, right) = (self.prefixes.place(fgh, f.len()), self.prefixes.place(hfg, h.len()));
        let [products, other_side] = self.sides(fgh, [f.len(), g.len(), h.len()]);

        // The shuffle stands for W if V is a Lyndon word, and for V otherwise.
        let within = if is_lyndon(v) { self.prefixes.list[right].rest } else { self.content };
        assert!(dlex(&f, v).is_lt(), "the constants c(f, W) are known");
        let factors = [f, g];
        if (&last.factors, last.within) != (&factors, within) {
            *last = self.expand(factors, within);
        }
        let shift = word as u32 - last.maximal.word;
        let leading = last.maximal.multiplicity;
        assert!(leading as usize <= self.weight(), "the bound on a false pass relies on this");

        self.require(left, Known::Row, known);
        self.require(right, Known::Products, known);
        self.steps.push(Step::Solve(Equation {
            pair: self.cuts.pair.get(cut, word) as u32,
            leading,
            products,
            other_side,
            terms: last.terms.clone(),
            cut: cut as u32,
            shift,
        }));
    }

    fn expand(&mut self, factors: [Word; 2], within: ContentId) -> Expansion {
        let start = self.terms.len() as u32;
        let mut total = 0;
        shuffle(&factors[0], &factors[1], |word, count| {
            let multiplicity = count.to_i64().and_then(|count| u32::try_from(count).ok());
            let multiplicity = multiplicity.expect("longer words do not fit in memory");
            total += u64::from(multiplicity);
            self.terms.push(Term { multiplicity, word: self.contents.number(within, word) as u32 });
        });
        self.heaviest_equation = self.heaviest_equation.max(total);
        let maximal = self.terms.pop().expect("two words have a shuffle");
        Expansion { factors, within, terms: start..self.terms.len() as u32, maximal }
    }

    /// Where T(f, g | h) and T(h, g | f) are, given the number of the word fgh.
    #[inline]
    fn sides(&self, word: usize, [f, g, h]: [usize; 3]) -> [u32; 2] {
        let hfg = self.cuts.swapped.get(f + g, word);
        [self.prefixes.triple(hfg, h, f), self.prefixes.triple(word, f, g)]
    }

    /// Visits each r(f, g, h) with f < h, ascending: the word fgh, the lengths and the sides.
    fn for_each_relation(&self, mut visit: impl FnMut(usize, [usize; 3], [u32; 2])) {
        let (weight, prefixes) = (self.weight(), &self.prefixes);
        for f in 1..=(weight - 1) / 2 {
            let mut next = 0;
            while next < self.contents[self.content].words {
                limits::tick();
                let place = prefixes.place(next, f);
                let words = &prefixes.list[place].words;
                for g in 1..=weight - 2 * f {
                    let h = weight - f - g;
                    for word in words.clone() {
                        if f < h || place < prefixes.place(self.cuts.swapped.get(f + g, word), h) {
                            visit(word, [f, g, h], self.sides(word, [f, g, h]));
                        }
                    }
                }
                next = words.end;
            }
        }
    }

    /// The three words of the relation at this place in `relations`.
    pub fn name(&self, relation: usize) -> [Vec<Letter>; 3] {
        let (mut place, mut triple) = (0, Default::default());
        self.for_each_relation(|word, [f, g, _], _| {
            if place == relation {
                let word = self.cuts.word(word);
                triple = [&word[..f], &word[f..f + g], &word[f + g..]].map(<[Letter]>::to_vec);
            }
            place += 1;
        });
        triple
    }
}
