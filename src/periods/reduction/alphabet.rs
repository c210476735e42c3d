//! Letters by number, with the arithmetic on them remembered.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::arith::Scalar;
use crate::periods::fields::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Letter(u32);

pub const ZERO: Letter = Letter(0);
pub const ONE: Letter = Letter(1);

/// Outermost first.
pub type Word = SmallVec<[Letter; 16]>;

pub struct Entry {
    pub value: Scalar,
    pub field: Option<Field>,
    /// Whether it lies strictly between 0 and 1.
    pub is_on_path: bool,
}

pub struct Alphabet {
    entries: Vec<Entry>,
    numbers: FxHashMap<Scalar, Letter>,
    images: FxHashMap<[Letter; 3], Letter>,
}

impl Default for Alphabet {
    fn default() -> Alphabet {
        let (numbers, images) = Default::default();
        let mut alphabet = Alphabet { entries: Vec::new(), numbers, images };
        alphabet.word(&[Scalar::ZERO, Scalar::ONE]);
        alphabet
    }
}

impl std::ops::Index<Letter> for Alphabet {
    type Output = Entry;
    fn index(&self, letter: Letter) -> &Entry {
        &self.entries[letter.0 as usize]
    }
}

impl Alphabet {
    pub fn letter(&mut self, value: &Scalar) -> Letter {
        if let Some(&letter) = self.numbers.get(value) {
            return letter;
        }
        let is_on_path = Scalar::ZERO < *value && *value < Scalar::ONE;
        let letter = Letter(self.entries.len() as u32);
        self.entries.push(Entry { value: value.clone(), field: Field::of(value), is_on_path });
        self.numbers.insert(value.clone(), letter);
        letter
    }

    pub fn word(&mut self, values: &[Scalar]) -> Word {
        values.iter().map(|value| self.letter(value)).collect()
    }

    pub fn values(&self, word: &[Letter]) -> Vec<Scalar> {
        word.iter().map(|&letter| self[letter].value.clone()).collect()
    }

    pub fn field(&self, word: &[Letter]) -> Option<Field> {
        word.iter().try_fold(Field::Rational, |field, &letter| field.join(self[letter].field?))
    }

    /// Under the affine map that takes `start` to 0 and `end` to 1.
    pub fn image(&mut self, letter: Letter, start: Letter, end: Letter) -> Letter {
        if letter == start {
            return ZERO;
        } else if letter == end {
            return ONE;
        } else if let Some(&image) = self.images.get(&[letter, start, end]) {
            return image;
        }
        let offset = |letter: Letter| &self[letter].value - &self[start].value;
        let image = self.letter(&(&offset(letter) / &offset(end)));
        self.images.insert([letter, start, end], image);
        image
    }

    /// The word of the reversed path, whose value differs by the sign (−1)^weight.
    pub fn dual(&mut self, word: &[Letter]) -> Word {
        word.iter().rev().map(|&letter| self.image(letter, ONE, ZERO)).collect()
    }

    /// The distinct letters of a word, after 0 and 1.
    pub fn points(word: &[Letter]) -> Vec<Letter> {
        let mut points = vec![ZERO, ONE];
        for letter in word {
            if !points.contains(letter) {
                points.push(*letter);
            }
        }
        points
    }
}
