//! Counts, threads, shards, progress and limits, through the public interface.

use std::sync::Mutex;
use std::time::Duration;

use super::oracle::{pairs, triples};
use crate::limits::{self, Limit, Limits};
use crate::verify::*;
use crate::words::generators;

pub const METHODS: [Method; 2] = [Method::Modular, Method::Exact];

pub fn request(method: Method, rank: usize, weight: usize) -> Request {
    let rank = Rank::Finite(rank);
    Request { rank, weight, method, seed: DEFAULT_SEED, threads: 1, shard: (1, 1) }
}

fn outcome(request: Request) -> Outcome {
    verify(&request, &|_, _| {}).unwrap()
}

fn refusal(request: Request) -> Refusal {
    let work = || verify(&request, &|_, _| panic!("the work began"));
    limits::guard(Limits::DEFAULT.start(), work).unwrap().unwrap_err()
}

fn total(outcome: &Outcome, count: impl Fn(&Counts) -> u128) -> u128 {
    outcome.weights.iter().map(count).sum()
}

#[test]
fn counts_agree_with_enumeration() {
    for method in METHODS {
        for (rank, weight) in [(1, 20), (2, 8), (3, 6), (4, 5), (7, 3)] {
            let found = outcome(request(method, rank.into(), weight));
            let expected = (2..=weight).map(|weight| Counts {
                weight,
                constants: pairs(rank, weight).len() as u128,
                generators: generators(rank, weight).len() as u128,
                relations: triples(rank, weight).len() as u128,
            });
            assert_eq!(found.weights, expected.collect::<Vec<_>>());
            assert_eq!(found.failure, None);
            assert_eq!(found.prime.is_some(), method == Method::Modular);
            assert_eq!(found.false_pass_bound.is_some(), method == Method::Modular);
        }
    }
}

#[test]
fn the_records_of_the_paper_hold() {
    for (rank, weight) in [(1, 60), (2, 12), (3, 9), (6, 6)] {
        let found = outcome(request(Method::Modular, rank, weight));
        assert_eq!(found.failure, None);
        assert!(found.false_pass_bound.unwrap() < 1e-11);
        for counts in &found.weights {
            // Half of the triples whose outer words differ.
            let (k, w) = (rank as u128, counts.weight as u32);
            let all = u128::from((w - 1) * (w - 2) / 2) * k.pow(w);
            let symmetric: u128 = (1..=(w - 1) / 2).map(|outer| k.pow(w - outer)).sum();
            assert_eq!(counts.relations, (all - symmetric) / 2);
        }
    }
}

#[test]
fn any_rank_has_the_indeterminates_that_the_paper_counts() {
    for method in METHODS {
        let found = outcome(Request { rank: Rank::Any, ..request(method, 0, 6) });
        assert_eq!(total(&found, |counts| counts.constants), 134_499);
        assert_eq!(found.failure, None);
        assert_eq!(found.checked, outcome(request(method, 1000, 6)).checked);
    }
}

#[test]
fn sizes_without_relations_pass() {
    for method in METHODS {
        for (rank, weight) in [(0, 0), (0, usize::MAX), (3, 0), (usize::MAX, 1), (3, 2), (1, 3)] {
            let found = outcome(request(method, rank, weight));
            assert_eq!((found.checked, found.failure), (0, None));
        }
    }
}

#[test]
fn the_seed_and_nothing_else_chooses_the_prime() {
    let prime = |seed, rank| outcome(Request { seed, ..request(Method::Modular, rank, 4) }).prime;
    assert_eq!(prime(7, 1), prime(7, 2));
    assert_ne!(prime(7, 2), prime(8, 2));
}

#[test]
fn threads_do_not_change_the_outcome() {
    for method in METHODS {
        let single = request(method, 2, 9);
        for threads in [0, 2, usize::MAX] {
            assert_eq!(outcome(Request { threads, ..single }), outcome(single));
        }
    }
}

#[test]
fn shards_add_up_to_one_run() {
    for method in METHODS {
        for (whole, shards) in [(request(method, 3, 7), 3), (request(method, 1, 9), 12)] {
            let share = |shard| outcome(Request { shard: (shard, shards), ..whole });
            let (parts, whole): (Vec<_>, _) = ((1..=shards).map(share).collect(), outcome(whole));
            assert!(parts.iter().all(|part| part.failure.is_none()));
            assert!(parts.iter().all(|part| part.checked < whole.checked));
            assert_eq!(parts.iter().map(|part| part.checked).sum::<u64>(), whole.checked);
            for (place, counts) in whole.weights.iter().enumerate() {
                let covered: u128 = parts.iter().map(|part| part.weights[place].relations).sum();
                assert_eq!(covered, counts.relations);
            }
        }
    }
}

#[test]
fn a_shard_that_does_not_exist_is_refused() {
    for shard in [(0, 2), (3, 2), (0, 0)] {
        let message = refusal(Request { shard, ..request(Method::Modular, 2, 4) }).message;
        assert_eq!(message, format!("there is no shard {} of {}", shard.0, shard.1));
    }
}

#[test]
fn progress_ascends_to_its_total() {
    for method in METHODS {
        let reports = Mutex::new(Vec::new());
        let record = |done, total| reports.lock().unwrap().push((done, total));
        verify(&Request { threads: 2, ..request(method, 2, 9) }, &record).unwrap();
        let reports = reports.into_inner().unwrap();
        let &(done, total) = reports.last().unwrap();
        assert!(reports.len() > 10 && reports.is_sorted());
        assert!(done == total && reports.iter().all(|report| report.1 == total));
    }
}

#[test]
fn a_size_out_of_reach_is_refused_with_an_estimate() {
    let most = usize::MAX;
    let sizes = [(1, 20_000), (1, most), (2, 27), (2, 500), (3, 1 << 32), (40, 40), (most, most)];
    for method in METHODS {
        for (rank, weight) in sizes {
            let finite = request(method, rank, weight);
            for request in [finite, Request { rank: Rank::Any, ..finite }] {
                let message = refusal(request).message;
                assert!(message.contains("of memory"), "{message}");
            }
        }
        assert!(refusal(request(method, most, 4)).hint.contains("--rank any"));
    }
    assert!(refusal(request(Method::Exact, 1, 200)).hint.contains("--method modular"));
}

#[test]
fn the_time_limit_reaches_every_thread() {
    for method in METHODS {
        let budget = Limits { time: Duration::from_secs(3600), ..Limits::DEFAULT }.start();
        let check = |_, _| assert!(limits::current().seconds_left() <= 3600.0);
        let request = Request { threads: 2, ..request(method, 2, 9) };
        limits::guard(budget, || verify(&request, &check)).unwrap().unwrap();

        let expire = |_, _| limits::exceed(Limit::Seconds);
        let stopped = limits::guard(budget, || verify(&request, &expire));
        assert_eq!(stopped.unwrap_err().limit, Limit::Seconds);
    }
}
