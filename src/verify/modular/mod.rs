//! The `modular` method: the generators take random values modulo a random prime.

mod field;

use self::field::{Field, PRIME_BITS, Random};
use crate::verify::contents::{ContentId, Contents};
use crate::verify::evaluate::{Arithmetic, Workspace};
use crate::verify::plan::Plan;
use crate::verify::request::Refusal;
use crate::verify::solver::{Solved, Solver};

pub struct Modular {
    pub field: Field,
    seed: u64,
    /// 1/n by n, up to the weight.
    inverses: Vec<u64>,
    /// By content and pair.
    constants: Vec<Vec<u64>>,
}

impl Modular {
    pub fn new(contents: &Contents, weight: usize, seed: u64) -> Modular {
        let field = Field::random(&mut Random::new(seed, 0));
        let inverses = (0..=weight as u64).map(|n| field.inverse(field.element(n))).collect();
        Modular { field, seed, inverses, constants: vec![Vec::new(); contents.ids().len()] }
    }

    /// Each content draws from its own stream, whichever thread or shard solves it.
    fn residues(&self, content: ContentId) -> Residues<'_> {
        let random = Random::new(self.seed, 1 + content as u64);
        Residues { field: self.field, lighter: self, random }
    }
}

impl Solver for Modular {
    type Constants = Vec<u64>;

    fn solve(
        &self,
        plan: &Plan,
        keep: bool,
        advance: &(dyn Fn(usize) + Sync),
    ) -> Result<Solved<Vec<u64>>, Refusal> {
        let mut workspace = Workspace::new(plan);
        let Ok(failure) = workspace.follow(plan, &mut self.residues(plan.content)) else {
            unreachable!("the prime exceeds every leading coefficient")
        };
        advance(1);
        Ok(Solved { failure, constants: if keep { workspace.constants } else { Vec::new() } })
    }

    fn keep(&mut self, content: ContentId, constants: Vec<u64>) {
        self.constants[content] = constants;
    }
}

struct Residues<'a> {
    field: Field,
    lighter: &'a Modular,
    random: Random,
}

impl Arithmetic for Residues<'_> {
    type Value = u64;

    #[inline]
    fn add(&mut self, a: &u64, b: &u64) -> u64 {
        self.field.add(*a, *b)
    }

    #[inline]
    fn add_products(&self, left: ContentId, pair: usize, right: ContentId, sums: &mut [u64]) {
        let (field, constants) = (self.field, &self.lighter.constants);
        let factor = constants[left][pair];
        for (sum, &constant) in sums.iter_mut().zip(&constants[right]) {
            *sum = field.add(*sum, field.multiply(factor, constant));
        }
    }

    fn generator(&mut self, _: usize) -> u64 {
        self.field.random_element(&mut self.random)
    }

    fn solve<'a>(
        &mut self,
        leading: u32,
        terms: impl Iterator<Item = (u32, &'a u64)>,
        products: &u64,
        other_side: &u64,
    ) -> Option<u64> {
        let terms: u128 = terms.map(|(count, &value)| u128::from(count) * u128::from(value)).sum();
        let known = self.field.reduce(terms + u128::from(*products));
        let multiple = self.field.subtract(*other_side, known);
        Some(self.field.multiply(multiple, self.lighter.inverses[leading as usize]))
    }
}

/// Bounds the probability that a relation with a nonzero normal form evaluates to 0: either the
/// prime divides one chosen coefficient, or the point is a root. `docs/conjecture.md` derives it.
pub fn false_pass_bound(letters: usize, weight: usize) -> f64 {
    let (mut words, mut arrangements, mut equations) = (1.0, 1.0, 0.0);
    for length in 1..=weight {
        words *= letters as f64;
        arrangements *= (weight + 1 - length) as f64;
        equations += (length / 2 * (weight / length)) as f64 * f64::min(words, arrangements);
    }
    let bits_per_equation = weight + 1 + weight.next_power_of_two().ilog2() as usize;
    let prime_divisors = (equations + 1.0) * bits_per_equation as f64 / f64::from(PRIME_BITS);
    let primes = (1u64 << 55) as f64;
    prime_divisors / primes + (weight / 2) as f64 / (1u64 << PRIME_BITS) as f64
}
