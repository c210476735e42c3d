//! Estimates of time and memory, to share out the work and to refuse a hopeless request at once.
//!
//! The coefficients are fitted to release builds on one core of an AMD EPYC. Costs use
//! only the four basic operations, so that shards on different platforms agree on their shares.

use std::f64::consts::{E, LN_10, TAU};

use super::contents::{Content, ContentId, Contents};
use super::memory::machine_memory;
use super::request::{Method, Refusal, Request};
use crate::limits;

/// The tables index the values of one content with 32 bits.
const MOST_VALUES: f64 = 4e9;

/// `exact` is far out of reach here, so heavier weights are only estimated from below.
const HEAVIEST_MODELLED: usize = 1000;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Held by a thread while it works on the job.
    working_bytes: f64,
    /// Held until the end.
    kept_bytes: f64,
}

pub struct Job {
    pub content: ContentId,
    /// Whether its relations are in this shard's share.
    pub check: bool,
    /// Whether heavier relations multiply its constants.
    pub keep: bool,
    pub cost: Cost,
}

pub struct Model {
    method: Method,
    /// By weight: the monomials in the generators for each word.
    monomials_per_word: Vec<f64>,
}

impl Model {
    pub fn new(request: &Request) -> Model {
        let top = if request.method == Method::Exact { request.weight } else { 0 };
        let top = top.min(HEAVIEST_MODELLED);
        let mut shrink = vec![1.0];
        (0..top).for_each(|n| shrink.push(shrink[n] / request.letters().max(1) as f64));
        // The logarithmic derivative of Π (1 − tⁿ)^(−generators of weight n), at t/rank.
        let mut derivative = vec![0.0; top + 1];
        for weight in 2..=top {
            let lyndon_share = (1.0 - shrink[weight - 1]) / weight as f64;
            for multiple in (weight..=top).step_by(weight) {
                derivative[multiple] +=
                    weight as f64 * (1.0 - lyndon_share) * shrink[multiple - weight];
            }
        }
        let mut monomials = vec![1.0];
        for weight in 1..=top {
            let sum: f64 = (1..=weight).map(|n| derivative[n] * monomials[weight - n]).sum();
            monomials.push(sum / weight as f64);
        }
        Model { method: request.method, monomials_per_word: monomials }
    }

    pub fn cost(&self, content: &Content, check: bool, keep: bool) -> Cost {
        let (words, weight) = (content.words as f64, content.weight as f64);
        let pairs = words * weight / 2.0;
        let triples = pairs * weight / 2.0;
        let sums = triples * weight / 3.0 * if check { 1.0 } else { 0.3 };
        let plan_seconds = 400e-9 * pairs + 10e-9 * triples;
        let plan_bytes = 100.0 * words + 100.0 * pairs + 8.0 * triples;
        let (seconds, value_bytes, kept_bytes) = match self.method {
            Method::Modular => (4e-9 * sums, 8.0, 8.0 * pairs),
            Method::Exact => {
                let monomials =
                    words * self.monomials_per_word[content.weight.min(HEAVIEST_MODELLED)];
                // Long words have wider coefficients, and monomials with more splits.
                let growth = 0.7 + weight * weight * weight / 12_000.0;
                // Beyond about 10 MB the values no longer stay in the cache.
                let misses = if 64.0 * triples > 10e6 { 1.8 } else { 1.0 };
                let seconds = monomials * misses * (0.6e-9 * sums * growth + 5e-9 * pairs);
                (seconds, 64.0, monomials * (130.0 + 3.0 * pairs * (1.0 + weight / 60.0)))
            }
        };
        Cost {
            seconds: plan_seconds + seconds,
            working_bytes: plan_bytes + value_bytes * (triples + 2.0 * pairs),
            kept_bytes: if keep { kept_bytes } else { 0.0 },
        }
    }
}

/// Refuses a request whose largest content is too large to index, without listing the contents.
pub fn require_indexable(request: &Request) -> Result<(), Refusal> {
    let (letters, weight) = (request.letters(), request.weight);
    if letters == 0 {
        return Ok(());
    }
    let ln_factorial = |n: f64| if n < 2.0 { 0.0 } else { n * (n / E).ln() + (TAU * n).ln() / 2.0 };
    let (uses, extra) = ((weight / letters) as f64, (weight % letters) as f64);
    let ln_words = ln_factorial(weight as f64)
        - extra * ln_factorial(uses + 1.0)
        - (letters as f64 - extra) * ln_factorial(uses);
    let ln_values = ln_words + (weight as f64 * weight as f64 / 4.0).ln();
    if ln_values <= MOST_VALUES.ln() {
        return Ok(());
    }
    let digits = ((ln_values + 16f64.ln()) / LN_10).floor();
    Err(Refusal {
        message: format!("{} would need more than 10^{digits} bytes of memory", describe(request)),
        hint: "lower `--weight` or `--rank`".into(),
    })
}

/// Refuses a request that would not fit in memory or in the time that is left.
pub fn require_reach(
    request: &Request,
    contents: &Contents,
    rounds: &[Vec<Job>],
) -> Result<(), Refusal> {
    let (seconds, bytes) = estimate(request, contents, rounds);
    let smaller = match request.method {
        Method::Modular => "lower `--weight`",
        Method::Exact => "lower `--weight` or use `--method modular`",
    };
    let needs =
        format!("{} would take about {} and {}", describe(request), duration(seconds), size(bytes));
    let (budget, memory) = (limits::current(), machine_memory());
    if bytes > memory {
        let message = format!("{needs} of memory, but there are only {}", size(memory));
        return Err(Refusal { message, hint: smaller.into() });
    }
    if seconds > budget.seconds_left() {
        let limit = budget.limits.time.as_secs_f64();
        return Err(Refusal {
            message: format!("{needs} of memory, which exceeds the time limit of {limit} s"),
            hint: format!("raise `--timeout`, share the work with `--shard`, or {smaller}"),
        });
    }
    Ok(())
}

/// Seconds and bytes.
fn estimate(request: &Request, contents: &Contents, rounds: &[Vec<Job>]) -> (f64, f64) {
    let workers = request.workers();
    let tabulated = contents.ids().filter(|&id| contents.is_packed(id)).map(|id| &contents[id]);
    let cuts: f64 = tabulated
        .filter(|content| content.weight < request.weight)
        .map(|content| content.words as f64 * content.weight as f64)
        .sum();
    let (mut seconds, mut kept, mut working) = (20e-9 * cuts / workers as f64, 8.0 * cuts, 0.0f64);
    for round in rounds {
        let costs = round.iter().map(|job| job.cost);
        let shared = costs.clone().map(|cost| cost.seconds).sum::<f64>() / workers as f64;
        let Some(longest) = costs.clone().next() else { continue };
        // Only `exact` shares one job among threads.
        let is_exact = request.method == Method::Exact;
        seconds += if is_exact { shared } else { shared.max(longest.seconds) };
        let busy = if is_exact { workers } else { workers.min(round.len()) };
        working = working.max(busy as f64 * longest.working_bytes);
        kept += costs.map(|cost| cost.kept_bytes).sum::<f64>();
    }
    (seconds, kept + working)
}

fn describe(request: &Request) -> String {
    format!("the {} method at rank {}, weight {}", request.method, request.rank, request.weight)
}

fn duration(seconds: f64) -> String {
    in_units(
        seconds,
        &[(1e-3, "ms"), (1.0, "s"), (3600.0, "hours"), (86400.0, "days"), (3.156e7, "years")],
    )
}

fn size(bytes: f64) -> String {
    in_units(bytes, &[(1e3, "kB"), (1e6, "MB"), (1e9, "GB"), (1e12, "TB")])
}

/// In the largest unit that there are at least two of.
fn in_units(amount: f64, units: &[(f64, &str)]) -> String {
    let (unit, name) = units.iter().rfind(|(unit, _)| amount >= 2.0 * unit).unwrap_or(&units[0]);
    match amount / unit {
        count if count < 1e5 => format!("{} {name}", count.round().max(1.0)),
        count => format!("10^{} {name}", count.log10().round()),
    }
}
