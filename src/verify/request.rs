//! What is asked of a check, and what it answers.

use std::fmt;

use crate::words::Letter;

pub const DEFAULT_SEED: u64 = 1;

/// The number of letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    Any,
    Finite(usize),
}

impl fmt::Display for Rank {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rank::Any => f.pad("any"),
            Rank::Finite(rank) => rank.fmt(f),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Evaluates each relation at a random point modulo a random prime.
    Modular,
    /// Reduces each relation to its normal form over Q.
    Exact,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Method::Modular => "modular",
            Method::Exact => "exact",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub rank: Rank,
    pub weight: usize,
    pub method: Method,
    pub seed: u64,
    /// At most this many, and no more than the machine has cores.
    pub threads: usize,
    /// (K, N) for the K-th of N shares, with K from 1.
    pub shard: (usize, usize),
}

impl Request {
    /// The rank at which constants and relations are counted.
    pub(super) fn counted_rank(&self) -> usize {
        match self.rank {
            Rank::Any => self.weight,
            Rank::Finite(rank) => rank,
        }
    }

    /// The most letters that one relation can use.
    pub(super) fn letters(&self) -> usize {
        self.counted_rank().min(self.weight)
    }

    pub(super) fn workers(&self) -> usize {
        self.threads.clamp(1, std::thread::available_parallelism().map_or(1, usize::from))
    }
}

/// The size of one weight. `Rank::Any` counts at the rank that equals the greatest weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counts {
    pub weight: usize,
    pub constants: u128,
    pub generators: u128,
    /// Those that this shard covers. Unlike the other counts, it adds up over the shards.
    pub relations: u128,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// From weight 2 up to the one requested, or to that of the failure. None at rank 0.
    pub weights: Vec<Counts>,
    /// The relations that were evaluated. Each covers all whose letters are in the same order.
    pub checked: u64,
    /// The least relation that does not hold: by weight, then by its three words in dlex.
    pub failure: Option<[Vec<Letter>; 3]>,
    pub prime: Option<u64>,
    /// For `modular`, a bound on the probability of passing although some relation is not zero.
    pub false_pass_bound: Option<f64>,
}

/// Why a request was not carried out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub message: String,
    pub hint: String,
}
