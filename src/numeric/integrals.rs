//! The nested integrals of a function, and their continuation along a path.
//!
//! Words form a tree in which the parent of a word lacks its outermost letter, so an inner integral
//! is computed once for all the words that end in it.

use rustc_hash::FxHashMap;

use super::ball::Ball;
use super::kernel::Kernel;
use super::series::Expansion;
use super::taylor::{Chart, Point, Pole, rational_root};
use super::{Function, Term, constants};
use crate::arith::Scalar;
use crate::limits::{self, Limit};

pub struct Node<'a> {
    /// An index into the letters of the tree; meaningless for the empty word.
    pub letter: usize,
    pub inner: usize,
    /// The last node that has this one as its inner integral, or itself.
    pub last_use: usize,
    /// Whether it is ln(x)^k/k! with k > 0, and so exactly 0 at 1.
    pub is_logarithm: bool,
    /// The terms with this word.
    pub terms: Vec<&'a Term>,
}

pub struct Integrals<'a> {
    /// The distinct poles of the letters in use.
    pub poles: Vec<Pole>,
    /// The power of x and the index of the pole.
    pub letters: Vec<(usize, usize)>,
    /// Depth first from the empty word, so that few expansions are alive at once.
    pub nodes: Vec<Node<'a>>,
}

impl<'a> Integrals<'a> {
    pub fn new(f: &'a Function) -> Integrals<'a> {
        let empty = Node { letter: 0, inner: 0, last_use: 0, is_logarithm: false, terms: vec![] };
        let mut tree = Integrals { poles: vec![], letters: vec![], nodes: vec![empty] };
        let mut terms: Vec<_> = f.terms.iter().filter(|term| !term.numerator.is_zero()).collect();
        terms.sort_by(|a, b| a.word.iter().rev().cmp(b.word.iter().rev()));
        let (mut letters, mut children) = (FxHashMap::default(), FxHashMap::default());
        for term in terms {
            limits::tick();
            let node = term.word.iter().rev().fold(0, |inner, &index| {
                let letter = *letters.entry(index).or_insert_with(|| tree.add_letter(f, index));
                *children.entry((letter, inner)).or_insert_with(|| tree.add_node(letter, inner))
            });
            tree.nodes[node].terms.push(term);
        }
        tree
    }

    fn add_letter(&mut self, f: &Function, index: usize) -> usize {
        let letter = &f.letters[index];
        let known = self.poles.iter().position(|pole| pole.monic == letter.pole);
        self.letters.push((letter.power, known.unwrap_or(self.poles.len())));
        if known.is_none() {
            self.poles.push(Pole::new(&letter.pole));
        }
        self.letters.len() - 1
    }

    fn add_node(&mut self, letter: usize, inner: usize) -> usize {
        let index = self.nodes.len();
        let is_logarithm = (inner == 0 || self.nodes[inner].is_logarithm)
            && rational_root(&self.pole_of(letter).monic) == Some(Scalar::ZERO);
        self.nodes[inner].last_use = index;
        self.nodes.push(Node { letter, inner, last_use: index, is_logarithm, terms: vec![] });
        index
    }

    pub fn pole_of(&self, letter: usize) -> &Pole {
        &self.poles[self.letters[letter].1]
    }

    pub fn terms(&self) -> impl Iterator<Item = &'a Term> {
        self.nodes.iter().flat_map(|node| node.terms.iter().copied())
    }

    /// Whether a letter or a coefficient has a pole at `point`.
    pub fn is_singular_at(&self, point: &Scalar) -> bool {
        let factors = self.terms().flat_map(|term| &term.denominator).map(|(factor, _)| factor);
        (self.poles.iter().map(|pole| &pole.monic).chain(factors))
            .any(|p| rational_root(p).as_ref() == Some(point))
    }

    fn has_logarithm(&self) -> bool {
        self.nodes.iter().any(|node| node.is_logarithm)
    }

    /// The poles at whose real roots an integral may branch, on the way from 0 to `end`.
    pub fn branching_poles(&self, end: &Scalar) -> impl Iterator<Item = &Pole> {
        let mut branches = vec![false; self.poles.len()];
        for node in &self.nodes[1..] {
            branches[self.letters[node.letter].1] |=
                match rational_root(&self.pole_of(node.letter).monic) {
                    Some(root) if root.is_zero() => node.is_logarithm && end.is_negative(),
                    Some(root) if root.is_one() => !self.nodes[node.inner].is_logarithm,
                    _ => true,
                };
        }
        self.poles.iter().zip(branches).filter_map(|(pole, branches)| branches.then_some(pole))
    }

    /// Goes through the tree, the empty word excepted. `outer` gets the index of a node and the
    /// result for its inner integral; each result is dropped after its last use.
    pub fn traverse<T>(&self, empty: T, mut outer: impl FnMut(usize, &T) -> T) {
        let mut alive = vec![(0, empty)];
        for index in 1..self.nodes.len() {
            limits::tick();
            let (_, inner) = alive.last().expect("depth first, the inner integral is on top");
            let result = outer(index, inner);
            alive.push((index, result));
            alive.retain(|(node, _)| self.nodes[*node].last_use > index);
        }
    }

    /// Expands every nonempty word in `chart`. `complete` supplies the constant of integration.
    fn expand(
        &self,
        chart: &Chart,
        precision: usize,
        mut complete: impl FnMut(usize, &mut Expansion),
    ) {
        let kernels: Vec<_> = (self.letters.iter())
            .map(|&(power, pole)| Kernel::new(power, &self.poles[pole], chart, precision))
            .collect();
        self.traverse(Expansion::one(precision), |index, inner| {
            let mut expansion = kernels[self.nodes[index].letter].integrate(inner);
            let stored: usize = expansion.levels.iter().map(|level| level.rest.len()).sum();
            limits::require_numbers(stored as f64, precision as f64 / 2.0);
            complete(index, &mut expansion);
            expansion
        });
    }

    /// The constant terms at 0, by node.
    pub fn initial_values(&self, precision: usize) -> Vec<Ball> {
        limits::require_numbers(self.nodes.len() as f64, precision as f64);
        let mut values = vec![Ball::ZERO; self.nodes.len()];
        values[0] = Ball::one(precision);
        values
    }

    /// Turns the values at the start of `path` into those at its end.
    pub fn continue_along(&self, path: &[Point], values: &mut [Ball], precision: usize) {
        self.require_time(path.len().saturating_sub(2), precision);
        for (from, to) in path.iter().zip(&path[1..]) {
            // The constant terms at 0 refer to ln x, which is ln s + ln(to).
            let leaves_zero = *from == Point::real(Scalar::ZERO) && self.has_logarithm();
            let logarithm =
                if leaves_zero { constants::logarithm(&to.re, precision) } else { Ball::ZERO };
            self.expand(&Chart::new(from, to), precision, |index, expansion| {
                expansion.levels[0].constant = std::mem::take(&mut values[index]);
                values[index] = expansion.at_one(&logarithm, precision);
            });
        }
        if path.last() == Some(&Point::real(Scalar::ONE)) {
            let logarithms = values.iter_mut().zip(&self.nodes).filter(|(_, n)| n.is_logarithm);
            logarithms.for_each(|(value, _)| *value = Ball::ZERO);
        }
    }

    /// Shows `visit` the expansion of each node at `point`, which may be singular, in the variable
    /// s that is 1 at `nearby`. The constants of integration follow from the `values` there.
    pub fn expand_at(
        &self,
        point: &Scalar,
        nearby: &Scalar,
        values: &[Ball],
        precision: usize,
        mut visit: impl FnMut(&Node, &Expansion),
    ) {
        visit(&self.nodes[0], &Expansion::one(precision));
        let chart = Chart::new(&Point::real(point.clone()), &Point::real(nearby.clone()));
        self.expand(&chart, precision, |index, expansion| {
            let node = &self.nodes[index];
            if !(node.is_logarithm && point.is_one()) {
                let mut constant = values[index].clone();
                constant -= &expansion.levels[0].at_one();
                expansion.levels[0].constant = constant;
            }
            visit(node, expansion);
        });
    }

    /// Refuses at once what a fast machine could not finish, at about one term a bit.
    fn require_time(&self, full_steps: usize, precision: usize) {
        let terms = full_steps as f64 * self.nodes.len() as f64 * precision as f64;
        limits::require(Limit::Seconds, terms * (20.0 + precision as f64 / 64.0) * 1e-9);
    }
}
