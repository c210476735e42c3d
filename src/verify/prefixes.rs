//! The tree of prefixes of the words of one content, laid out for `evaluate`.

use super::contents::{ContentId, EMPTY};
use super::pairs::{ByCut, Table, Tables};

/// A nonempty prefix that leaves two letters or more.
pub struct Prefix<'a> {
    pub length: usize,
    pub content: ContentId,
    pub table: &'a Table,
    /// Its number among the words of its own content.
    pub number: usize,
    /// The content that it leaves.
    pub rest: ContentId,
    pub rest_table: &'a Table,
    /// The numbers of the words that start with it.
    pub words: std::ops::Range<usize>,
    /// Its extensions are listed from here up to itself.
    pub first_extension: usize,
    /// Where its values go among those of the prefixes that differ only in the last letter.
    pub slot: usize,
    /// Where the values T(f, g | this prefix) start, one for each pair {f, g} of `rest`.
    pub row: usize,
}

pub struct Prefixes<'a> {
    /// Each after its extensions, and those of one length in lexicographic order.
    pub list: Vec<Prefix<'a>>,
    /// The place in `list` of the prefix before each cut.
    place: ByCut,
    /// By length: the room that the prefixes which differ only in the last letter need together.
    pub room: Vec<usize>,
    /// How many values T there are.
    pub triples: usize,
}

impl<'a> Prefixes<'a> {
    pub fn new(tables: &'a Tables, id: ContentId) -> Prefixes<'a> {
        let content = &tables.contents[id];
        let mut prefixes = Prefixes {
            list: Vec::new(),
            place: ByCut::new(content.words, content.weight - 1),
            room: vec![0; content.weight],
            triples: 0,
        };
        let mut seen = vec![0; tables.contents.ids().len()];
        prefixes.add_extensions(tables, EMPTY, id, 0, &mut seen);
        prefixes
    }

    /// `seen` counts the prefixes of each content. They come in order, so it also numbers them.
    fn add_extensions(
        &mut self,
        tables: &'a Tables,
        prefix: ContentId,
        rest: ContentId,
        first_word: usize,
        seen: &mut [usize],
    ) {
        let contents = tables.contents;
        if contents[rest].weight <= 2 {
            return;
        }
        let length = contents[prefix].weight + 1;
        let mut slot = 0;
        for branch in contents[rest].branches() {
            let content = contents[prefix].extended_by(branch.letter);
            let first = first_word + branch.first;
            let words = first..first + contents[branch.rest].words;
            let first_extension = self.list.len();
            self.add_extensions(tables, content, branch.rest, first, seen);
            self.place.at_mut(length)[words.clone()].fill(self.list.len() as u32);
            let rest_table = tables.of(branch.rest);
            self.list.push(Prefix {
                length,
                content,
                table: tables.of(content),
                number: seen[content],
                rest: branch.rest,
                rest_table,
                words,
                first_extension,
                slot,
                row: self.triples,
            });
            seen[content] += 1;
            slot += rest_table.recursion.len();
            self.triples += rest_table.recursion.len();
        }
        self.room[length] = self.room[length].max(slot);
    }

    /// The place in `list` of the first `length` letters of a word.
    #[inline]
    pub fn place(&self, word: usize, length: usize) -> usize {
        self.place.get(length, word)
    }

    /// Where T(f, g | h) is kept, given the number of the word hfg and the lengths of h and f.
    #[inline]
    pub fn triple(&self, word: usize, h: usize, f: usize) -> u32 {
        let prefix = &self.list[self.place(word, h)];
        (prefix.row + prefix.rest_table.pair.get(f, word - prefix.words.start)) as u32
    }
}
