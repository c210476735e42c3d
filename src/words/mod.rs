//! Words over an ordered alphabet: shuffles, Lyndon words and the paper's set S.

mod lyndon;
mod quasi_shuffle;
mod relation;
mod shuffle;

pub use lyndon::{
    dlex, generators, is_generator, is_lyndon, lyndon_factors, lyndon_words, maximal_shuffle,
};
pub use quasi_shuffle::quasi_shuffle;
pub use relation::{Pair, defining_triple, relation};
pub use shuffle::{count_shuffles, shuffle};

pub type Letter = u16;

/// Letters of a nested integral, outermost first.
pub type Word = smallvec::SmallVec<[Letter; 24]>;
