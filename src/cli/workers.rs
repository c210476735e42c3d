//! Threads with room for the deepest nesting that the limits allow.

use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::discover::Job;
use super::problem::Problem;
use super::terminal;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

const STACK_PER_LEVEL: usize = 24 << 10;
const LEAST_STACK: usize = 16 << 20;

pub fn thread(limits: Limits) -> std::thread::Builder {
    std::thread::Builder::new().stack_size(LEAST_STACK + STACK_PER_LEVEL * limits.depth as usize)
}

pub fn internal_error() -> Diagnostic {
    Diagnostic::error("idr met a fault of its own")
        .hint("please report it, with the input and the message above")
}

/// The problems of each job, in the order of the jobs whichever thread took it.
pub fn run_all(
    jobs: &[Job],
    threads: usize,
    limits: Limits,
    work: impl Fn(&Job) -> Vec<Problem> + Sync,
) -> Vec<Vec<Problem>> {
    let bar = terminal::progress(jobs.len() as u64, "{bar:30} {pos}/{len} {wide_msg}");
    let results: Vec<OnceLock<_>> = jobs.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let oldest = AtomicUsize::new(0);
    // The worksheet that has run longest is the one that a user is waiting for.
    let name_oldest = || {
        let unfinished = |&index: &usize| results[index].get().is_none();
        if let Some(index) = (oldest.load(Ordering::Relaxed)..jobs.len()).find(unfinished) {
            oldest.fetch_max(index, Ordering::Relaxed);
            bar.set_message(jobs[index].name.clone());
        }
    };
    name_oldest();
    let drain = || {
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some(job) = jobs.get(index)
        {
            let problems = panic::catch_unwind(AssertUnwindSafe(|| work(job)));
            results[index].get_or_init(|| {
                problems.unwrap_or_else(|_| vec![Problem::in_file(&job.source, internal_error())])
            });
            bar.inc(1);
            name_oldest();
        }
    };
    std::thread::scope(|scope| {
        // A thread that cannot be had only leaves more to the others.
        (1..threads.min(jobs.len())).for_each(|_| drop(thread(limits).spawn_scoped(scope, drain)));
        drain();
    });
    bar.finish_and_clear();
    let mut results: Vec<_> = results.into_iter().filter_map(OnceLock::into_inner).collect();
    // A file that many worksheets share has each of its warnings once.
    let mut seen = FxHashSet::default();
    for problems in &mut results {
        problems.retain(|problem| !problem.is_warning() || seen.insert(problem.render(false)));
    }
    results
}
