//! The `exact` method: every relation is reduced to its normal form over Q.
//!
//! A relation is linear in the constants of its own content, so the coefficient of each monomial
//! in the generators is a problem of its own. No normal form of the two greatest weights is ever
//! held whole.

mod columns;
mod lanes;
#[cfg(test)]
mod tests;

use num_integer::Integer;
use rayon::prelude::*;

use self::columns::{Column, Columns, Monomial, Split};
use self::lanes::{Batch, Int, LANES, Lanes, Numerator, Product};
use crate::verify::contents::{ContentId, Contents};
use crate::verify::evaluate::{Unsolved, Workspace};
use crate::verify::plan::Plan;
use crate::verify::request::Refusal;
use crate::verify::solver::{Solved, Solver};

/// Enough to pay for a workspace, and few enough to share among threads.
const MONOMIALS_PER_TASK: usize = 32 * LANES;

pub struct Exact {
    columns: Columns,
}

impl Exact {
    pub fn new(contents: &Contents) -> Exact {
        Exact { columns: Columns::new(contents) }
    }
}

impl Solver for Exact {
    type Constants = Vec<Column>;

    fn solve(
        &self,
        plan: &Plan,
        keep: bool,
        advance: &(dyn Fn(usize) + Sync),
    ) -> Result<Solved<Vec<Column>>, Refusal> {
        let monomials = self.columns.monomials(plan.contents, plan.content, plan.generators());
        let tasks = monomials.par_chunks(MONOMIALS_PER_TASK).with_max_len(1);
        let count = tasks.len();
        let solve = |monomials| {
            let mut task = Task::new(&self.columns, plan, keep);
            let left = task.solve::<i64>(monomials);
            let left = task.solve::<i128>(left);
            advance(count);
            left.is_empty().then_some(task.solved)
        };
        let parts: Vec<_> = tasks.map(solve).collect::<Option<_>>().ok_or_else(|| Refusal {
            message: format!("at weight {} the exact coefficients outgrow 128 bits", plan.weight()),
            hint: "lower `--weight`, or use `--method modular`".into(),
        })?;
        Ok(Solved {
            failure: parts.iter().filter_map(|part| part.failure).min(),
            constants: parts.into_iter().flat_map(|part| part.constants).collect(),
        })
    }

    fn keep(&mut self, content: ContentId, columns: Vec<Column>) {
        self.columns.insert(content, columns);
    }
}

/// Solves consecutive batches of monomials.
struct Task<'a> {
    columns: &'a Columns,
    plan: &'a Plan<'a>,
    keep: bool,
    batch: Batch<'a>,
    /// An extra factor in every denominator, grown until the equations divide without remainder.
    headroom: u64,
    solved: Solved<Vec<Column>>,
}

enum Attempt {
    Done { failure: Option<usize> },
    Lacks { factor: u64 },
    Overflow,
}

impl<'a> Task<'a> {
    fn new(columns: &'a Columns, plan: &'a Plan, keep: bool) -> Task<'a> {
        let products = plan.contents.ids().map(|_| Vec::new()).collect();
        let batch = Batch { products, ..Batch::default() };
        let solved = Solved { failure: None, constants: Vec::new() };
        Task { columns, plan, keep, batch, headroom: 1, solved }
    }

    /// Goes on until a number outgrows `T`, and returns the monomials that are left.
    fn solve<'m, T: Int>(&mut self, mut monomials: &'m [Monomial]) -> &'m [Monomial] {
        let mut workspace = None;
        while !monomials.is_empty() {
            let (batch, rest) = monomials.split_at(monomials.len().min(LANES));
            let Some(()) = self.prepare(batch) else { break };
            let Some(numerator) = Numerator::<T>::new(&self.batch) else { break };
            let workspace = workspace.get_or_insert_with(|| Workspace::new(self.plan));
            match attempt(self.plan, workspace, numerator) {
                Attempt::Overflow => break,
                Attempt::Lacks { factor } => match self.headroom.checked_mul(factor) {
                    Some(headroom) => self.headroom = headroom,
                    None => break,
                },
                Attempt::Done { failure } => {
                    self.solved.failure = self.solved.failure.into_iter().chain(failure).min();
                    if self.keep {
                        self.keep_columns(batch, &workspace.constants);
                    }
                    monomials = rest;
                }
            }
        }
        monomials
    }

    /// Fills the batch, unless a denominator or a scale overflows.
    fn prepare(&mut self, monomials: &[Monomial]) -> Option<()> {
        let batch = &mut self.batch;
        batch.products.iter_mut().for_each(Vec::clear);
        (batch.generators, batch.height) = ([None; LANES], 0);
        for (lane, &monomial) in monomials.iter().enumerate() {
            if let Monomial::Generator(number) = monomial {
                batch.generators[lane] = Some(number as usize);
            }
            let mut splits = self.columns.splits(monomial);
            splits.retain(|split| split.left.height > 0 && split.right.height > 0);
            let own = |split: &Split| split.left.denominator.checked_mul(split.right.denominator);
            let mut common: u64 = 1;
            for split in &splits {
                let own = own(split)?;
                if !common.is_multiple_of(own) {
                    common = common.checked_mul(own / own.gcd(&common))?;
                }
            }
            let denominator = common.checked_mul(self.headroom)?;
            let mut height: u128 = 0;
            for split @ &Split { left, right, binomial } in &splits {
                let scale = binomial.checked_mul((denominator / own(split)?).into())?;
                let greatest = scale.checked_mul(left.height)?.checked_mul(right.height)?;
                height = height.checked_add(greatest)?;
                let scale = scale.try_into().ok()?;
                batch.products[left.content].push(Product { lane, scale, left, right });
            }
            batch.denominators[lane] = denominator;
            batch.height = batch.height.max(height);
        }
        Some(())
    }

    fn keep_columns<T: Int>(&mut self, monomials: &[Monomial], constants: &[Lanes<T>]) {
        for (lane, &monomial) in monomials.iter().enumerate() {
            let values: Vec<i128> = constants.iter().map(|lanes| lanes.0[lane].into()).collect();
            let denominator = self.batch.denominators[lane];
            self.solved.constants.push(Column::new(
                self.plan.content,
                monomial,
                &values,
                denominator,
            ));
        }
    }
}

fn attempt<T: Int>(plan: &Plan, space: &mut Workspace<Lanes<T>>, lanes: Numerator<T>) -> Attempt {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T: Int>(
            plan: &Plan,
            space: &mut Workspace<Lanes<T>>,
            lanes: Numerator<T>,
        ) -> Attempt {
            attempt_inlined(plan, space, lanes)
        }
        // SAFETY: the function is safe code that needs only AVX2, which was just detected.
        return unsafe { with_avx2(plan, space, lanes) };
    }
    attempt_inlined(plan, space, lanes)
}

#[inline(always)]
fn attempt_inlined<T: Int>(
    plan: &Plan,
    space: &mut Workspace<Lanes<T>>,
    mut lanes: Numerator<T>,
) -> Attempt {
    let outcome = space.follow(plan, &mut lanes);
    match outcome {
        _ if !lanes.is_exact(&space.constants, plan.heaviest_equation) => Attempt::Overflow,
        Ok(failure) => Attempt::Done { failure },
        Err(Unsolved) => Attempt::Lacks { factor: lanes.missing_factor },
    }
}
