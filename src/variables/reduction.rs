//! Polynomial reduction: an order of the variables in which every polynomial stays linear.
//!
//! After an integration, singularities lie where two compatible polynomials, or one and an end of
//! the path, had a common root. The bound for a set of variables is the intersection over its
//! orders. This follows F. Brown and E. Panzer.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::alphabet::{Alphabet, Letter};
use crate::arith::Scalar;
use crate::limits;

/// How many sets of variables of each size the quick searches keep. The last keeps all.
const WIDTHS: [usize; 3] = [3, 24, usize::MAX];

/// The polynomials, and the ascending pairs of them that are compatible.
#[derive(Clone)]
struct Graph {
    letters: BTreeSet<Letter>,
    edges: BTreeSet<(Letter, Letter)>,
}

/// A polynomial, or an end of the path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Root {
    Of(Letter),
    Zero,
    One,
    Infinity,
}

/// The longest order that works, and a polynomial that is not linear in a next variable.
pub struct DeadEnd {
    pub order: Vec<usize>,
    pub polynomial: Scalar,
    pub variable: usize,
}

struct Search<'a> {
    alphabet: &'a mut Alphabet,
    variables: &'a [(usize, bool)],
    brackets: FxHashMap<(usize, Root, Root), Vec<Letter>>,
}

/// An order of `variables`, each of which comes with whether it ends at 1.
pub fn find_order(
    alphabet: &mut Alphabet,
    polynomials: Vec<Scalar>,
    variables: &[(usize, bool)],
) -> Result<Vec<usize>, DeadEnd> {
    let letters: BTreeSet<Letter> = polynomials.into_iter().map(|p| alphabet.letter(p)).collect();
    let pairs = letters.iter().flat_map(|&p| letters.range(p + 1..).map(move |&q| (p, q)));
    let start = Graph { edges: pairs.collect(), letters };
    let mut search = Search { alphabet, variables, brackets: FxHashMap::default() };
    let mut widths = WIDTHS.into_iter();
    loop {
        match search.run(&start, widths.next().expect("the last search is complete")) {
            Ok(order) => return Ok(order),
            Err((dead_end, true)) => return Err(dead_end),
            Err(_) => {}
        }
    }
}

impl Search<'_> {
    /// A failure comes with whether every order was tried.
    fn run(&mut self, start: &Graph, width: usize) -> Result<Vec<usize>, (DeadEnd, bool)> {
        let (mut layer, mut is_complete) = (vec![(Vec::new(), start.clone())], true);
        for _ in self.variables {
            let (mut next, mut dead_end) = (BTreeMap::<_, (Vec<usize>, Graph)>::new(), None);
            for (order, graph) in &layer {
                for &(variable, is_finite) in
                    self.variables.iter().filter(|v| !order.contains(&v.0))
                {
                    let polynomials = graph.letters.iter().map(|&l| self.alphabet.polynomial(l));
                    if let Some(p) = polynomials.filter(|p| p.degree_in(variable) > 1).min() {
                        dead_end.get_or_insert(DeadEnd {
                            order: order.clone(),
                            polynomial: p.clone(),
                            variable,
                        });
                        continue;
                    }
                    let (order, reduced) = (
                        [&order[..], &[variable]].concat(),
                        self.reduce(graph, variable, is_finite),
                    );
                    let set: BTreeSet<usize> = order.iter().copied().collect();
                    let (_, known) = next.entry(set).or_insert((order, reduced.clone()));
                    known.letters.retain(|letter| reduced.letters.contains(letter));
                    known.edges.retain(|edge| reduced.edges.contains(edge));
                }
            }
            layer = next.into_values().collect();
            if layer.is_empty() {
                return Err((dead_end.expect("each variable was refused"), is_complete));
            }
            let size = |letter: &Letter| self.alphabet.polynomial(*letter).bits();
            layer.sort_by_cached_key(|(_, graph)| graph.letters.iter().map(size).sum::<u64>());
            is_complete &= layer.len() <= width;
            layer.truncate(width);
        }
        Ok(layer.swap_remove(0).0)
    }

    fn reduce(&mut self, graph: &Graph, variable: usize, is_finite: bool) -> Graph {
        let ends = [Root::Zero, Root::Infinity].into_iter().chain(is_finite.then_some(Root::One));
        let with_ends = ends.flat_map(|end| graph.letters.iter().map(move |&p| (Root::Of(p), end)));
        let mut parents = BTreeMap::<Letter, Vec<[Root; 2]>>::new();
        for (f, g) in graph.edges.iter().map(|&(p, q)| (Root::Of(p), Root::Of(q))).chain(with_ends)
        {
            for &letter in self.bracket(variable, f, g) {
                parents.entry(letter).or_default().push([f, g]);
            }
        }
        let are_compatible = |f: Root, g: Root| match (f.min(g), f.max(g)) {
            (Root::Of(p), Root::Of(q)) => p == q || graph.edges.contains(&(p, q)),
            _ => true,
        };
        // The parents of compatible polynomials form a triangle.
        let close = |s: &[Root; 2], t: &[Root; 2]| {
            (0..4).any(|k| s[k / 2] == t[k % 2] && are_compatible(s[1 - k / 2], t[1 - k % 2]))
        };
        let mut edges = BTreeSet::new();
        for (&p, ours) in &parents {
            limits::tick();
            let others = parents.range(p + 1..);
            let close = others
                .filter(|(_, theirs)| ours.iter().any(|s| theirs.iter().any(|t| close(s, t))));
            edges.extend(close.map(|(&q, _)| (p, q)));
        }
        Graph { letters: parents.into_keys().collect(), edges }
    }

    /// The factors of the resultant, apart from the variables themselves.
    fn bracket(&mut self, variable: usize, f: Root, g: Root) -> &[Letter] {
        self.brackets.entry((variable, f, g)).or_insert_with(|| {
            limits::tick();
            let [[a, b], [c, d]] = [f, g].map(|root| match root {
                Root::Of(letter) => {
                    let (_, linear) = self.alphabet.polynomial(letter).split_in(variable);
                    [linear.coefficient(0), linear.coefficient(1)]
                }
                Root::Zero => [Scalar::ZERO, Scalar::ONE],
                Root::One => [-&Scalar::ONE, Scalar::ONE],
                Root::Infinity => [Scalar::ONE, Scalar::ZERO],
            });
            let parts = match (b.is_zero(), d.is_zero()) {
                (true, true) => Vec::new(),
                (true, false) => vec![a, d],
                (false, true) => vec![b, c],
                (false, false) => vec![&(&a * &d) - &(&b * &c)],
            };
            let factors = parts.iter().flat_map(|part| self.alphabet.logarithm(part).to_vec());
            let mut letters: Vec<Letter> = factors.map(|factor| factor.0).collect();
            letters.retain(|&letter| self.alphabet.polynomial(letter).support().len() > 1);
            letters
        })
    }
}
