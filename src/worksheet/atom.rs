//! A stretch of a text that Markdown must not look into, and what stands in for it meanwhile.

use std::ops::Range;

use pulldown_cmark::Alignment;

use super::attributes::Attributes;
use super::items::{Element, Item, Style};

/// Decoding refuses control characters, so this one never occurs in a worksheet.
pub const FILLER: char = '\u{1}';

pub enum Atom {
    Math {
        inner: Range<usize>,
        is_display: bool,
        is_environment: bool,
    },
    /// What needs no further reading.
    Items(Vec<Item>),
    Note(Range<usize>),
    Styled(Style, Range<usize>),
    /// Those of what it follows.
    Attributes(Attributes),
    /// That of what it stands in.
    Label(Attributes),
    /// The colons that open a div.
    Division(Attributes),
    /// `\begin`, with its title and its name.
    Begin(Box<Element>, Option<Range<usize>>, String),
    /// `\end` with its name, or colons.
    End(String),
    /// `[!name] Title`.
    Callout {
        name: String,
        title: Range<usize>,
    },
    Table(TextTable),
    /// The `Table:` before a caption.
    Caption {
        is_above: bool,
    },
    /// The `(a)` of a list.
    Marker,
}

/// A table that is drawn with characters. Each cell is the stretches of its lines.
pub struct TextTable {
    pub alignments: Vec<Alignment>,
    /// The first is the header, whose cells may all be empty.
    pub rows: Vec<Vec<Vec<Range<usize>>>>,
}

/// A part of the text that no atom starts in.
pub struct Shelter {
    pub range: Range<usize>,
    /// Whether mathematics that started earlier may contain it.
    pub is_passable: bool,
}

impl Atom {
    /// What Markdown reads in its place. A rule ends whatever is open, and takes in nothing.
    pub fn mask(&self, length: usize, is_rule: bool) -> String {
        match self {
            Atom::Marker => format!("{:0>1$}.", 1, length - 1),
            _ => String::from(if is_rule { '_' } else { FILLER }).repeat(length),
        }
    }
}
