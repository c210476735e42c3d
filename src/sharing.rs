//! What one long computation shares with its surroundings: the threads, and its progress.

use std::panic;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::limits;

/// Work on fewer bits than this is done before a thread has started.
const LEAST_BITS: u64 = 1 << 13;
const STACK: usize = 16 << 20;

static THREADS: AtomicUsize = AtomicUsize::new(1);
static WATCHER: OnceLock<fn(Option<&str>)> = OnceLock::new();

/// Lets a computation use this many threads, and tell `watcher` what it is doing.
pub fn configure(threads: usize, watcher: fn(Option<&str>)) {
    THREADS.store(threads, Ordering::Relaxed);
    WATCHER.get_or_init(|| watcher);
}

/// The results of `work` in the order of the items, which have about this many bits in all.
pub fn map<T: Sync, U: Send>(items: &[T], bits: u64, work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let threads = if bits < LEAST_BITS { 1 } else { THREADS.load(Ordering::Relaxed) };
    map_on(threads, items, work)
}

fn map_on<T: Sync, U: Send>(threads: usize, items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    if threads.min(items.len()) < 2 {
        return items.iter().map(work).collect();
    }
    let (next, budget) = (AtomicUsize::new(0), limits::current());
    let drain = || {
        let mut done = Vec::new();
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some(item) = items.get(index)
        {
            let result = limits::guard(budget, || work(item));
            if result.is_err() {
                next.store(items.len(), Ordering::Relaxed);
            }
            done.push((index, result));
        }
        done
    };
    let mut done = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, drain);
        // A thread that cannot be had only leaves more to the others.
        let helpers: Vec<_> = (1..threads.min(items.len())).flat_map(spawn).collect();
        let mut done = drain();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|fault| panic::resume_unwind(fault)));
        }
        done
    });
    done.sort_by_key(|result| result.0);
    let results = done.into_iter().map(|result| result.1);
    results.map(|result| result.unwrap_or_else(|exceeded| limits::exceed(exceeded.limit))).collect()
}

/// A report of progress, which is withdrawn when this is dropped.
pub struct Progress;

impl Progress {
    pub fn report(&self, message: &str) {
        WATCHER.get().inspect(|watcher| watcher(Some(message)));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        WATCHER.get().inspect(|watcher| watcher(None));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::{Limit, Limits};

    #[test]
    fn results_keep_their_order_and_limits_reach_the_caller() {
        let items: Vec<u32> = (0..500).collect();
        assert_eq!(map_on(4, &items, |n| n + 1), (1..=500).collect::<Vec<_>>());
        let budget = Limits { terms: 400, ..Limits::DEFAULT }.start();
        let grow = || map_on(4, &items, |&n| limits::require(Limit::Terms, n.into()));
        assert_eq!(limits::guard(budget, grow).unwrap_err().limit, Limit::Terms);
    }
}
