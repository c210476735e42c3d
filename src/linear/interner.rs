use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;

/// Numbers values in the order of their first use. That order must never reach the output.
pub struct Interner<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// A table in which `first` has the number 0.
    pub fn starting_with(first: T) -> Self {
        let mut table = Interner::default();
        table.intern(first);
        table
    }

    pub fn intern(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            (self.values.len() - 1) as u32
        })
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;
    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}
