//! Contents: how often a word uses each letter. The words of one content are numbered from 0 in
//! lexicographic order.

use rustc_hash::FxHashMap;

use crate::words::Letter;

pub type ContentId = usize;

pub const EMPTY: ContentId = 0;

pub struct Content {
    uses: Vec<usize>,
    pub weight: usize,
    /// How many words have this content.
    pub words: usize,
    /// The content with its letters renamed 0, 1, … in order.
    pub packed: ContentId,
    /// By letter: the words that start with it.
    branches: Vec<Option<Branch>>,
    /// By letter: the content with one more of it.
    extensions: Vec<Option<ContentId>>,
}

/// The words of a content that start with one letter.
#[derive(Clone, Copy)]
pub struct Branch {
    pub letter: Letter,
    /// The number of the first.
    pub first: usize,
    /// Their content after that letter.
    pub rest: ContentId,
}

impl Content {
    pub fn branches(&self) -> impl Iterator<Item = Branch> {
        self.branches.iter().flatten().copied()
    }

    pub fn distinct_letters(&self) -> usize {
        self.branches().count()
    }

    pub fn extended_by(&self, letter: Letter) -> ContentId {
        self.extensions[usize::from(letter)].expect("a part of a listed content is listed")
    }
}

/// The packed contents up to a weight and all their parts, by ascending weight.
pub struct Contents {
    list: Vec<Content>,
    ids: FxHashMap<Vec<usize>, ContentId>,
}

impl Contents {
    pub fn new(letters: usize, weight: usize) -> Contents {
        let mut contents = Contents { list: Vec::new(), ids: FxHashMap::default() };
        contents.intern(vec![0; letters]);
        let mut id = EMPTY;
        while id < contents.list.len() {
            for letter in 0..letters {
                let mut uses = contents[id].uses.clone();
                uses[letter] += 1;
                if least_packed_weight(&uses) <= weight {
                    contents.list[id].extensions[letter] = Some(contents.intern(uses));
                }
            }
            let mut packed = contents[id].uses.clone();
            packed.sort_by_key(|&count| count == 0);
            contents.list[id].packed = contents.ids[&packed];
            id += 1;
        }
        contents
    }

    fn intern(&mut self, mut uses: Vec<usize>) -> ContentId {
        if let Some(&id) = self.ids.get(&uses) {
            return id;
        }
        let mut words = 0;
        let mut branches = vec![None; uses.len()];
        for (letter, branch) in branches.iter_mut().enumerate() {
            if uses[letter] > 0 {
                uses[letter] -= 1;
                let rest = self.ids[&uses];
                uses[letter] += 1;
                *branch = Some(Branch { letter: letter as Letter, first: words, rest });
                words += self[rest].words;
            }
        }
        let id = self.list.len();
        self.ids.insert(uses.clone(), id);
        self.list.push(Content {
            weight: uses.iter().sum(),
            words: words.max(1),
            packed: id,
            branches,
            extensions: vec![None; uses.len()],
            uses,
        });
        id
    }

    pub fn ids(&self) -> std::ops::Range<ContentId> {
        0..self.list.len()
    }

    pub fn is_packed(&self, id: ContentId) -> bool {
        self[id].packed == id
    }

    /// What is left of `whole` without `part`, if it is a part.
    pub fn difference(&self, whole: ContentId, part: ContentId) -> Option<ContentId> {
        let uses = self[whole].uses.iter().zip(&self[part].uses);
        let rest: Option<Vec<_>> = uses.map(|(a, b)| a.checked_sub(*b)).collect();
        Some(self.ids[&rest?])
    }

    /// The number of the first word of content `id` that starts with these letters.
    pub fn number<'a>(
        &self,
        mut id: ContentId,
        letters: impl IntoIterator<Item = &'a Letter>,
    ) -> usize {
        let mut number = 0;
        for &letter in letters {
            if self[id].words == 1 {
                break;
            }
            let branch = self[id].branches[usize::from(letter)].expect("the letter occurs");
            number += branch.first;
            id = branch.rest;
        }
        number
    }

    /// The words of content `id` in order, end to end.
    pub fn spell(&self, id: ContentId) -> Vec<Letter> {
        let uses = self[id].uses.iter().zip(0..);
        let mut word: Vec<Letter> =
            uses.flat_map(|(&count, letter)| std::iter::repeat_n(letter, count)).collect();
        let mut words = Vec::with_capacity(self[id].words * word.len());
        loop {
            words.extend_from_slice(&word);
            let Some(rise) = word.windows(2).rposition(|pair| pair[0] < pair[1]) else {
                return words;
            };
            word[rise + 1..].reverse();
            let next = word[rise + 1..].partition_point(|&letter| letter <= word[rise]);
            word.swap(rise, rise + 1 + next);
        }
    }
}

impl std::ops::Index<ContentId> for Contents {
    type Output = Content;
    fn index(&self, id: ContentId) -> &Content {
        &self.list[id]
    }
}

/// The weight once each letter that is skipped is used too.
fn least_packed_weight(uses: &[usize]) -> usize {
    uses.iter().rev().skip_while(|&&count| count == 0).map(|&count| count.max(1)).sum()
}
