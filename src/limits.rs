//! Bounds on the size and duration of a computation.
//!
//! Any sum of two numbers can cross a bound, so arithmetic does not return a `Result` for it.
//! [`guard`] installs the bounds for the current thread, and crossing one unwinds back to it
//! without a panic message. Caches stay valid because they only ever store finished entries.

use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A quantity that is bounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Terms,
    Degree,
    Digits,
    List,
    Depth,
    FileSize,
    Seconds,
}

impl Limit {
    pub const fn default_value(self) -> u64 {
        match self {
            Limit::Terms => 5_000_000,
            Limit::Degree => 10_000,
            Limit::Digits => 1_000_000,
            Limit::List => 5_000_000,
            Limit::Depth => 1_000,
            Limit::FileSize => 16_000_000,
            Limit::Seconds => 600,
        }
    }

    /// The command-line flag that moves the bound.
    pub fn flag(self) -> &'static str {
        match self {
            Limit::Terms => "--max-terms",
            Limit::Degree => "--max-degree",
            Limit::Digits => "--max-digits",
            Limit::List => "--max-list",
            Limit::Depth => "--max-depth",
            Limit::FileSize => "--max-file-size",
            Limit::Seconds => "--timeout",
        }
    }
}

/// The value of each bound.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub terms: u64,
    pub degree: u64,
    pub digits: u64,
    pub list: u64,
    pub depth: u64,
    pub file_size: u64,
    pub time: Duration,
}

impl Limits {
    pub const DEFAULT: Limits = Limits {
        terms: Limit::Terms.default_value(),
        degree: Limit::Degree.default_value(),
        digits: Limit::Digits.default_value(),
        list: Limit::List.default_value(),
        depth: Limit::Depth.default_value(),
        file_size: Limit::FileSize.default_value(),
        time: Duration::from_secs(Limit::Seconds.default_value()),
    };

    pub const NONE: Limits = Limits {
        terms: u64::MAX,
        degree: u64::MAX,
        digits: u64::MAX,
        list: u64::MAX,
        depth: u64::MAX,
        file_size: u64::MAX,
        time: Duration::MAX,
    };

    pub fn get(&self, limit: Limit) -> f64 {
        match limit {
            Limit::Terms => self.terms as f64,
            Limit::Degree => self.degree as f64,
            Limit::Digits => self.digits as f64,
            Limit::List => self.list as f64,
            Limit::Depth => self.depth as f64,
            Limit::FileSize => self.file_size as f64,
            Limit::Seconds => self.time.as_secs_f64(),
        }
    }

    /// Starts the clock.
    pub fn start(self) -> Budget {
        Budget { limits: self, deadline: Instant::now().checked_add(self.time) }
    }
}

/// Limits whose clock is running. Hand a copy to each thread that shares the work.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub limits: Limits,
    deadline: Option<Instant>,
}

impl Budget {
    pub fn seconds_left(&self) -> f64 {
        self.deadline.map_or(f64::INFINITY, |deadline| {
            deadline.saturating_duration_since(Instant::now()).as_secs_f64()
        })
    }
}

/// A bound that a computation crossed, or was estimated to cross.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exceeded {
    pub limit: Limit,
    pub bound: f64,
}

impl fmt::Display for Exceeded {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let bound = self.bound;
        match self.limit {
            Limit::Terms => write!(f, "this would exceed the limit of {bound} terms"),
            Limit::Degree => {
                write!(f, "this would exceed the limit of {bound} on degree and order")
            }
            Limit::Digits => {
                write!(f, "this would exceed the limit of {bound} digits in an integer")
            }
            Limit::List => write!(f, "this would exceed the limit of {bound} items in a list"),
            Limit::Depth => write!(f, "nesting or recursion exceeds the limit of {bound} levels"),
            Limit::FileSize => write!(f, "the file exceeds the limit of {bound} bytes"),
            Limit::Seconds => write!(f, "the computation exceeds the time limit of {bound} s"),
        }
    }
}

thread_local! {
    static BUDGET: Cell<Budget> = const { Cell::new(Budget { limits: Limits::DEFAULT, deadline: None }) };
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// While this is set, the time of every computation is up.
pub fn set_interrupted(is_interrupted: bool) {
    INTERRUPTED.store(is_interrupted, Ordering::Relaxed);
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// The budget of the current thread.
pub fn current() -> Budget {
    BUDGET.get()
}

/// Runs `work` within `budget`.
pub fn guard<T>(budget: Budget, work: impl FnOnce() -> T) -> Result<T, Exceeded> {
    let outer = BUDGET.replace(budget);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    BUDGET.set(outer);
    outcome.map_err(|payload| match payload.downcast::<Exceeded>() {
        Ok(exceeded) => *exceeded,
        Err(other) => panic::resume_unwind(other),
    })
}

/// Abandons the computation and returns to the enclosing [`guard`].
#[cold]
pub fn exceed(limit: Limit) -> ! {
    let bound = current().limits.get(limit);
    panic::resume_unwind(Box::new(Exceeded { limit, bound }))
}

/// Abandons the computation if `amount`, a size or an estimate of one, is past the bound.
#[inline]
pub fn require(limit: Limit, amount: f64) {
    if amount > current().limits.get(limit) {
        exceed(limit);
    }
}

/// Like [`require`], for a caller that can say where the bound was crossed.
#[inline]
pub fn check(limit: Limit, amount: f64) -> Result<(), Exceeded> {
    let bound = current().limits.get(limit);
    if amount > bound { Err(Exceeded { limit, bound }) } else { Ok(()) }
}

/// Requires room for an integer of this many bits.
pub fn require_bits(bits: f64) {
    require(Limit::Digits, bits * std::f64::consts::LOG10_2);
}

/// Requires room for `count` numbers of `bits` bits each. A term is charged per 512 bits, about
/// what a term with a small coefficient occupies, so that the term limit also bounds memory.
pub fn require_numbers(count: f64, bits: f64) {
    require_bits(bits);
    require(Limit::Terms, count * (bits / 512.0).max(1.0));
}

/// Abandons the computation if its time is up. Every loop that can run long calls this.
#[inline]
pub fn tick() {
    if is_interrupted() || current().deadline.is_some_and(|deadline| Instant::now() > deadline) {
        exceed(Limit::Seconds);
    }
}
