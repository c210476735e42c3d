//! The suffixes of real words that need only one step, kept from one word to the next.
//!
//! They form a tree. Every node has its value, and the short ones also their series, from which the
//! longer ones start.

use rustc_hash::FxHashMap;

use super::rows::{Exponents, Integrator, Ratio, Row, digit, digit_bits};
use crate::limits;
use crate::numeric::ball::Ball;

/// The machine words that are kept before all is forgotten.
const ROOM: usize = 1 << 24;
/// Series are kept once there are this many nodes, so a single word pays nothing for them.
const BUSY: usize = 64;
/// About the machine words of a node, without its digits.
const NODE_SIZE: usize = 24;

struct Node {
    value: Ball,
    rows: Vec<Row<1>>,
}

#[derive(Default)]
pub struct Shared {
    nodes: Vec<Node>,
    /// By precision and by the bits of a digit.
    roots: FxHashMap<(usize, usize), usize>,
    children: FxHashMap<(usize, Ratio), usize>,
    size: usize,
    pub(super) exponents: Exponents,
}

impl Shared {
    fn add(&mut self, node: Node, precision: usize) -> usize {
        self.size += NODE_SIZE + precision / 64;
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn root(&mut self, precision: usize, bits: usize) -> usize {
        if let Some(&root) = self.roots.get(&(precision, bits)) {
            return root;
        }
        let (value, shifts) = (Ball::one(precision), (0..precision + 1).step_by(bits).rev());
        let rows = shifts.map(|shift| vec![[digit(&value.centre.re, shift, bits)]]).collect();
        let root = self.add(Node { value, rows }, precision);
        self.roots.insert((precision, bits), root);
        root
    }

    /// The values of the suffixes of a word, from their ratios. The shortest comes first in both.
    pub fn suffixes(&mut self, ratios: &[Ratio], precision: usize) -> Vec<Ball> {
        if self.size > ROOM {
            *self = Shared::default();
        }
        let bits = digit_bits(ratios, precision + 1);
        let mut path = vec![self.root(precision, bits)];
        while let Some(&ratio) = ratios.get(path.len() - 1)
            && let Some(&child) = self.children.get(&(path[path.len() - 1], ratio))
        {
            path.push(child);
        }
        if path.len() <= ratios.len() {
            self.extend(&mut path, ratios, precision, bits);
        }
        path[1..].iter().map(|&node| self.nodes[node].value.clone()).collect()
    }

    /// Completes a path, from its last node that has a series.
    fn extend(&mut self, path: &mut Vec<usize>, ratios: &[Ratio], precision: usize, bits: usize) {
        let known = path.iter().rposition(|&node| !self.nodes[node].rows.is_empty()).unwrap_or(0);
        // All words in two letters up to this length fit.
        let fitting =
            if self.nodes.len() < BUSY { 0 } else { ROOM * bits / precision.pow(2) * 8 / 5 };
        let longest = fitting.checked_ilog2().unwrap_or(0) as usize;
        let new = |&ratio| (Integrator::new(ratio, 1, bits), Vec::new());
        let mut letters: Vec<_> = ratios[known..].iter().map(new).collect();
        let mut row = Row::new();
        for first in &self.nodes[path[known]].rows {
            limits::tick();
            row.clone_from(first);
            for ((letter, rows), length) in letters.iter_mut().zip(known + 1..) {
                letter.integrate(&mut row, [0], &mut self.exponents);
                rows.extend((length <= longest).then(|| row.clone()));
            }
        }
        for ((letter, rows), length) in letters.into_iter().zip(known + 1..) {
            if length == path.len() {
                let value = letter.finish(&self.nodes[path[length - 1]].value.radius);
                path.push(self.add(Node { value, rows: Vec::new() }, precision));
                self.children.insert((path[length - 1], ratios[length - 1]), path[length]);
            }
            self.size += rows.iter().map(Vec::len).sum::<usize>();
            self.nodes[path[length]].rows = rows;
        }
    }
}
