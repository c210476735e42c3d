//! Runs the jobs of a request on its threads, and gathers the outcome.

use std::sync::Mutex;

use rayon::prelude::*;

use super::contents::Contents;
use super::counts;
use super::estimate::{self, Job};
use super::exact::Exact;
use super::modular::{Modular, false_pass_bound};
use super::pairs::Tables;
use super::plan::Plan;
use super::request::{Method, Outcome, Refusal, Request};
use super::schedule;
use super::solver::{Solved, Solver};
use crate::limits::{self, Limit};
use crate::words::Letter;

/// Lets tests spoil each plan before it is followed.
pub type Tamper<'a> = &'a (dyn Fn(&mut Plan) + Sync);

pub fn run(
    request: &Request,
    report: &(dyn Fn(u64, u64) + Sync),
    tamper: Tamper,
) -> Result<Outcome, Refusal> {
    // Without letters there are no words of any weight.
    let weight = if request.letters() == 0 { 0 } else { request.weight };
    let request = &Request { weight, ..*request };
    schedule::require_valid_shard(request)?;
    estimate::require_indexable(request)?;
    let contents = &Contents::new(request.letters(), weight);
    let rounds = &schedule::rounds(request, contents);
    estimate::require_reach(request, contents, rounds)?;
    limits::require(Limit::Depth, weight as f64);

    let weights = counts::by_weight(request)?;
    let mut outcome =
        Outcome { weights, checked: 0, failure: None, prime: None, false_pass_bound: None };
    let total = rounds.iter().flatten().map(units).fold(0, u64::saturating_add);
    let progress = Progress { done: Mutex::new(0), total, report };
    on_threads(request.workers(), || {
        let tables = Tables::new(contents, weight);
        let run = Run { request, tables, rounds, progress, tamper };
        match request.method {
            Method::Exact => run.solve_all(Exact::new(contents), &mut outcome),
            Method::Modular => {
                let modular = Modular::new(contents, weight, request.seed);
                outcome.prime = Some(modular.field.prime);
                outcome.false_pass_bound = Some(false_pass_bound(request.letters(), weight));
                run.solve_all(modular, &mut outcome)
            }
        }
    })?;
    Ok(outcome)
}

/// Runs `work` in a pool whose threads share the caller's budget. A limit that one of them crosses
/// unwinds through the pool to the caller's guard.
fn on_threads(
    threads: usize,
    work: impl FnOnce() -> Result<(), Refusal> + Send,
) -> Result<(), Refusal> {
    let budget = limits::current();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(64 << 20);
    let serve = |thread: rayon::ThreadBuilder| _ = limits::guard(budget, || thread.run());
    pool.build_scoped(serve, |pool| pool.install(work)).map_err(|error| Refusal {
        message: format!("cannot start {threads} threads: {error}"),
        hint: "ask for fewer with `-j`".into(),
    })?
}

struct Progress<'a> {
    done: Mutex<u64>,
    total: u64,
    report: &'a (dyn Fn(u64, u64) + Sync),
}

impl Progress<'_> {
    /// Counts one of the equal parts of a job. The lock keeps the reports ascending.
    fn advance(&self, job: &Job, parts: usize, finished: &Mutex<u128>) {
        let (Ok(mut done), Ok(mut finished)) = (self.done.lock(), finished.lock()) else { return };
        let share = |finished: u128| (u128::from(units(job)) * finished / parts as u128) as u64;
        *done = done.saturating_add(share(*finished + 1) - share(*finished));
        *finished += 1;
        (self.report)(*done, self.total);
    }
}

fn units(job: &Job) -> u64 {
    (job.cost.seconds * 1e6).ceil() as u64
}

struct Run<'a> {
    request: &'a Request,
    tables: Tables<'a>,
    rounds: &'a [Vec<Job>],
    progress: Progress<'a>,
    tamper: Tamper<'a>,
}

struct Finished<'a, C> {
    job: &'a Job,
    relations: usize,
    failure: Option<[Vec<Letter>; 3]>,
    constants: C,
}

impl Run<'_> {
    fn solve_all<S: Solver>(&self, mut solver: S, outcome: &mut Outcome) -> Result<(), Refusal> {
        let contents = self.tables.contents;
        for round in self.rounds {
            let jobs = round.iter().par_bridge().map(|job| self.solve(&solver, job));
            let mut finished: Vec<_> = jobs.collect::<Result<_, _>>()?;
            finished.sort_by_key(|finished| finished.job.content);

            let failures = finished.iter().filter_map(|finished| finished.failure.clone());
            let weight = |triple: &[Vec<Letter>; 3]| triple.iter().map(Vec::len).sum::<usize>();
            outcome.failure = failures.min_by_key(|triple| {
                (weight(triple), triple.clone().map(|word| (word.len(), word)))
            });
            let last_weight = outcome.failure.as_ref().map_or(usize::MAX, weight);
            outcome.weights.retain(|counts| counts.weight <= last_weight);

            for Finished { job, relations, constants, .. } in finished {
                let content = &contents[job.content];
                if let Some(counts) = outcome.weights.get_mut(content.weight - 2) {
                    let rank = self.request.counted_rank();
                    let copies = counts::alphabets(rank, content.distinct_letters());
                    counts.relations += relations as u128 * copies;
                    outcome.checked += relations as u64;
                }
                if job.keep {
                    solver.keep(job.content, constants);
                }
            }
            if outcome.failure.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn solve<'j, S: Solver>(
        &self,
        solver: &S,
        job: &'j Job,
    ) -> Result<Finished<'j, S::Constants>, Refusal> {
        let mut plan = Plan::new(&self.tables, job.content, job.check);
        (self.tamper)(&mut plan);
        let parts_finished = Mutex::new(0);
        let advance = |parts| self.progress.advance(job, parts, &parts_finished);
        let Solved { failure, constants } = solver.solve(&plan, job.keep, &advance)?;
        let failure = failure.map(|relation| plan.name(relation));
        Ok(Finished { job, relations: plan.relations.len(), failure, constants })
    }
}
