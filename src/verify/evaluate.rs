//! Follows a plan in some arithmetic.
//!
//! Fix h, and let X(u; f, g) be T(f, g | h) with the word u put before each shuffle, the empty one
//! included. The shuffle recursion `eq:shufflerec` turns the double sum of `eq:ConstRel` into
//!
//! ```text
//! X(u; af, bg) = X(ua; f, bg) + X(ub; af, g) + c(u, h)·c(af, bg),
//! ```
//!
//! where X(u; f, g) = c(ufg, h) if f or g is empty, and the product is absent if u is. So no
//! shuffle is expanded, and T(f, g | h) is X for the empty u.

use super::contents::ContentId;
use super::plan::{Equation, Plan, Step};
use super::prefixes::Prefix;
use crate::limits;

pub trait Arithmetic {
    type Value: Copy + Default + PartialEq + 'static;

    fn add(&mut self, a: &Self::Value, b: &Self::Value) -> Self::Value;

    /// Adds to `sums` the constants of content `right`, times one constant of content `left`.
    fn add_products(
        &self,
        left: ContentId,
        pair: usize,
        right: ContentId,
        sums: &mut [Self::Value],
    );

    /// The value of a generator, given its number among those of its content.
    fn generator(&mut self, number: usize) -> Self::Value;

    /// The x with `leading`·x + Σ multiplicity·value + `products` = `other_side`, if there is one.
    fn solve<'a>(
        &mut self,
        leading: u32,
        terms: impl Iterator<Item = (u32, &'a Self::Value)>,
        products: &Self::Value,
        other_side: &Self::Value,
    ) -> Option<Self::Value>;
}

/// An equation had no solution in the arithmetic.
pub struct Unsolved;

/// The values that a plan computes.
pub struct Workspace<V> {
    /// By pair.
    pub constants: Vec<V>,
    /// The values T, as `Prefixes` lays them out.
    pub triples: Vec<V>,
    /// c(h, W) for the current h, by W.
    row: Vec<V>,
    /// By the length of hu: the values X(u; f, g) for each last letter of u.
    levels: Vec<Vec<V>>,
}

impl<V: Copy + Default + PartialEq> Workspace<V> {
    pub fn new(plan: &Plan) -> Workspace<V> {
        let zeros = |length: usize| vec![V::default(); length];
        let room = plan.prefixes.room.iter().enumerate();
        Workspace {
            constants: zeros(plan.cuts.pairs),
            triples: zeros(plan.prefixes.triples),
            row: zeros(plan.contents[plan.content].words),
            levels: room.map(|(length, &room)| zeros(if length > 1 { room } else { 0 })).collect(),
        }
    }

    /// Solves for the constants, and returns the place of the first relation that fails.
    ///
    /// Everything is inlined so that a caller can compile it for wider vector instructions.
    #[inline(always)]
    pub fn follow<A>(&mut self, plan: &Plan, arithmetic: &mut A) -> Result<Option<usize>, Unsolved>
    where
        A: Arithmetic<Value = V>,
    {
        self.constants.fill(V::default());
        let mut generators = 0;
        for steps in plan.steps.chunks(1024) {
            limits::tick();
            for step in steps {
                match *step {
                    Step::Generator(pair) => {
                        self.constants[pair as usize] = arithmetic.generator(generators);
                        generators += 1;
                    }
                    Step::Solve(ref equation) => self.solve(plan, equation, arithmetic)?,
                    Step::Products(h) | Step::Row(h) => {
                        let h = h as usize;
                        self.load_row(plan, h, matches!(step, Step::Row(_)));
                        self.expand(plan, h, arithmetic);
                    }
                }
            }
        }
        for (place, &[left, right]) in plan.relations.iter().enumerate() {
            if self.triples[left as usize] != self.triples[right as usize] {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn solve<A>(
        &mut self,
        plan: &Plan,
        equation: &Equation,
        arithmetic: &mut A,
    ) -> Result<(), Unsolved>
    where
        A: Arithmetic<Value = V>,
    {
        let pairs = &plan.cuts.pair.at(equation.cut as usize)[equation.shift as usize..];
        let terms = plan.terms[equation.terms.start as usize..equation.terms.end as usize]
            .iter()
            .map(|term| (term.multiplicity, &self.constants[pairs[term.word as usize] as usize]));
        let products = &self.triples[equation.products as usize];
        let other_side = &self.triples[equation.other_side as usize];
        let solution = arithmetic.solve(equation.leading, terms, products, other_side);
        self.constants[equation.pair as usize] = solution.ok_or(Unsolved)?;
        Ok(())
    }

    #[inline(always)]
    fn load_row(&mut self, plan: &Plan, h: usize, with_constants: bool) {
        let h = &plan.prefixes.list[h];
        let pairs = &plan.cuts.pair.at(h.length)[h.words.clone()];
        for (value, &pair) in self.row.iter_mut().zip(pairs) {
            *value = if with_constants { self.constants[pair as usize] } else { V::default() };
        }
    }

    /// Runs the recursion over the prefixes hu, from the longest u to the empty one.
    #[inline(always)]
    fn expand<A: Arithmetic<Value = V>>(&mut self, plan: &Plan, place: usize, arithmetic: &mut A) {
        let h = &plan.prefixes.list[place];
        for hu in &plan.prefixes.list[h.first_extension..=place] {
            let (shorter, longer) = self.levels.split_at_mut(hu.length + 1);
            let is_h = hu.length == h.length;
            let sums =
                if is_h { &mut self.triples[h.row..] } else { &mut shorter[hu.length][hu.slot..] };
            let sums = &mut sums[..hu.rest_table.recursion.len()];
            let row = &self.row[hu.words.start - h.words.start..][..hu.words.len()];
            let extended = if longer.len() == 1 { None } else { Some(&longer[0][..]) };
            add_extensions(hu, row, extended, sums, arithmetic);
            if !is_h {
                let pair = hu.table.pair.get(h.length, hu.number);
                arithmetic.add_products(hu.content, pair, hu.rest, sums);
            }
        }
    }
}

/// Sets X(u; af, bg) to X(ua; f, bg) + X(ub; af, g). With two letters left, none is `extended`.
#[inline(always)]
fn add_extensions<A: Arithmetic>(
    hu: &Prefix,
    row: &[A::Value],
    extended: Option<&[A::Value]>,
    sums: &mut [A::Value],
    arithmetic: &mut A,
) {
    let recursion = &hu.rest_table.recursion;
    let Some(extended) = extended else {
        let [ab, ba] = recursion[0];
        sums[0] = arithmetic.add(&row[ab as usize], &row[ba as usize]);
        return;
    };
    // The pairs with an empty f come first, one for each word.
    let (short_sums, long_sums) = sums.split_at_mut(row.len());
    let (short, long) = recursion.split_at(row.len());
    for ((sum, constant), &[_, second]) in short_sums.iter_mut().zip(row).zip(short) {
        *sum = arithmetic.add(constant, &extended[second as usize]);
    }
    for (sum, &[first, second]) in long_sums.iter_mut().zip(long) {
        *sum = arithmetic.add(&extended[first as usize], &extended[second as usize]);
    }
}
