//! Numbers the unordered pairs of nonempty words of a content in the paper's order, and tabulates
//! the shuffle recursion on them. Both depend only on the relative order of the letters.

use rayon::prelude::*;

use super::contents::{ContentId, Contents};
use crate::limits;
use crate::words::Letter;

/// A value for each way to cut each word of a content in two.
#[derive(Default)]
pub struct ByCut {
    words: usize,
    values: Vec<u32>,
}

impl ByCut {
    pub fn new(words: usize, weight: usize) -> ByCut {
        ByCut { words, values: vec![0; words * weight.saturating_sub(1)] }
    }

    /// The values, by word, for a cut after `cut` letters.
    #[inline]
    pub fn at(&self, cut: usize) -> &[u32] {
        &self.values[(cut - 1) * self.words..][..self.words]
    }

    pub fn at_mut(&mut self, cut: usize) -> &mut [u32] {
        &mut self.values[(cut - 1) * self.words..][..self.words]
    }

    #[inline]
    pub fn get(&self, cut: usize, word: usize) -> usize {
        self.values[(cut - 1) * self.words + word] as usize
    }
}

/// The words of one content, and the pairs that they are cut into.
pub struct Cuts {
    weight: usize,
    letters: Vec<Letter>,
    /// For a word VW, the number of WV.
    pub swapped: ByCut,
    /// For a word VW, the number of the pair {V, W}.
    pub pair: ByCut,
    pub pairs: usize,
}

impl Cuts {
    pub fn new(contents: &Contents, id: ContentId) -> Cuts {
        let (words, weight) = (contents[id].words, contents[id].weight);
        let letters = contents.spell(id);
        let rotate = |word: &[Letter]| contents.number(id, word[1..].iter().chain(&word[..1]));
        let rotated: Vec<_> = letters.chunks(weight).map(|word| rotate(word) as u32).collect();
        let mut swapped = ByCut::new(words, weight);
        let mut current = rotated.clone();
        for cut in 1..weight {
            limits::tick();
            swapped.at_mut(cut).copy_from_slice(&current);
            current.iter_mut().for_each(|word| *word = rotated[*word as usize]);
        }
        let mut cuts = Cuts { weight, letters, swapped, pair: ByCut::default(), pairs: 0 };
        let (mut pair, mut pairs) = (ByCut::new(words, weight), 0);
        for (cut, word) in cuts.ordered_pairs() {
            pair.at_mut(cut)[word] = pairs;
            pair.at_mut(weight - cut)[cuts.swapped.get(cut, word)] = pairs;
            pairs += 1;
        }
        (cuts.pair, cuts.pairs) = (pair, pairs as usize);
        cuts
    }

    pub fn word(&self, number: usize) -> &[Letter] {
        &self.letters[number * self.weight..][..self.weight]
    }

    /// The cut and the word VW of each pair with V ≤ W, ascending.
    pub fn ordered_pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (1..=self.weight / 2)
            .flat_map(|cut| (0..self.swapped.words).map(move |word| (cut, word)))
            .filter(|&(cut, word)| 2 * cut < self.weight || word <= self.swapped.get(cut, word))
    }
}

/// What longer contents need to know about a content.
#[derive(Default)]
pub struct Table {
    /// For a word VW, the number of the pair {V, W}.
    pub pair: ByCut,
    /// For each pair {aV, bW}, where {V, bW} and {aV, W} are in a list of the pairs that follow
    /// each first letter in turn. If V or W is empty, the number of the word that is left instead.
    pub recursion: Vec<[u32; 2]>,
}

/// The tables of all contents below a weight.
pub struct Tables<'a> {
    pub contents: &'a Contents,
    packed: Vec<Table>,
}

impl<'a> Tables<'a> {
    pub fn new(contents: &'a Contents, below: usize) -> Tables<'a> {
        let packed = contents.ids().map(|_| Table::default()).collect();
        let mut tables = Tables { contents, packed };
        let needed = |&id: &ContentId| (2..below).contains(&contents[id].weight);
        let ids: Vec<_> =
            contents.ids().filter(needed).filter(|&id| contents.is_packed(id)).collect();
        for ids in ids.chunk_by(|&a, &b| contents[a].weight == contents[b].weight) {
            let built: Vec<_> =
                ids.par_iter().with_max_len(1).map(|&id| tables.build(id)).collect();
            for (&id, table) in ids.iter().zip(built) {
                tables.packed[id] = table;
            }
        }
        tables
    }

    pub fn of(&self, id: ContentId) -> &Table {
        &self.packed[self.contents[id].packed]
    }

    fn build(&self, id: ContentId) -> Table {
        let cuts = Cuts::new(self.contents, id);
        let mut listed = 0;
        let mut branches = Vec::new();
        for branch in self.contents[id].branches() {
            branches.push((branch.first, listed, self.of(branch.rest)));
            listed += self.of(branch.rest).recursion.len();
        }
        let without_first_letter = |cut: usize, word: usize| {
            let (first, listed, rest) = branches[usize::from(cuts.word(word)[0])];
            (if cut == 1 { word } else { listed + rest.pair.get(cut - 1, word - first) }) as u32
        };
        let mut recursion = Vec::with_capacity(cuts.pairs);
        recursion.extend(cuts.ordered_pairs().map(|(cut, word)| {
            let swapped = cuts.swapped.get(cut, word);
            [without_first_letter(cut, word), without_first_letter(cuts.weight - cut, swapped)]
        }));
        Table { pair: cuts.pair, recursion }
    }
}
