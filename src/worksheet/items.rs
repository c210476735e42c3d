//! Prose as a flat list, in which no dialect and no output format shows any more.

use pulldown_cmark::{Alignment, Event};

use super::theorems::Theorem;
use crate::diagnostic::Span;

pub type Prose = Vec<(Item, Span)>;
pub type Items = [(Item, Span)];

pub enum Item {
    Markup(Event<'static>),
    /// What follows up to the matching [`Item::Close`] is its content.
    Open(Box<Element>),
    Close,
    Math(Math),
    /// An index into the worksheet's code.
    Code(usize),
    Reference(Reference),
    Citation(Citation),
    /// A footnote that is written where it is used.
    Note(Prose),
    Styled(Style, Prose),
    /// The mark of a list's entry, such as `(ii)`. It comes first in the entry.
    Marker(String),
    Verbatim {
        info: String,
        text: String,
    },
    /// LaTeX that is passed through.
    Raw(String),
    /// A fence that is passed through to one other format.
    Foreign {
        format: String,
        text: String,
    },
}

/// Something that can have a label and a title or caption.
pub struct Element {
    pub kind: Kind,
    pub label: Option<Label>,
    pub title: Prose,
    pub is_numbered: bool,
}

pub enum Kind {
    Heading(usize),
    Picture(Picture),
    Table(Vec<Alignment>),
    Theorem(Theorem),
    /// With the word that stands in for a missing title.
    Callout(String),
    /// Anything with one caption, which comes last, as a figure or as a table.
    Figure,
    Tables,
    Plain,
}

#[derive(Default)]
pub struct Picture {
    pub address: String,
    /// Whether it may be in any folder, as in a vault of notes.
    pub is_sought: bool,
    pub width: Option<Length>,
    pub height: Option<Length>,
}

#[derive(Clone, Copy)]
pub enum Length {
    /// Of the line's width or the page's height.
    Percent(f64),
    Inches(f64),
}

#[derive(Clone)]
pub struct Label {
    pub name: String,
    /// Whether it was typed as `\label`, so that LaTeX has to know it by this very name.
    pub is_latex: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    SmallCaps,
    Underlined,
}

pub struct Math {
    pub parts: Vec<MathPart>,
    pub is_display: bool,
    /// Whether it is an environment such as `align`, which takes no delimiters.
    pub is_environment: bool,
    pub label: Option<Label>,
}

pub enum MathPart {
    Latex(String),
    /// Inline code, as an index into the worksheet's code.
    Code(usize),
}

pub struct Reference {
    pub label: String,
    pub form: Form,
    /// What prints if it leads nowhere.
    pub typed: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// "Table 1" or "(1)", or else a citation.
    At,
    /// "Table 1" or "(1)".
    Named,
    /// "1" for a table, and "(1)" for an equation.
    Short,
    Number,
    Bracketed,
}

pub struct Citation {
    /// None if it could not be read.
    pub works: Vec<Work>,
    /// Whether the authors are part of the sentence.
    pub is_textual: bool,
    pub typed: String,
}

#[derive(Clone, Default)]
pub struct Work {
    pub prefix: String,
    pub key: String,
    pub note: String,
    /// `-@key`: without the author or the word before the number.
    pub is_bare: bool,
}

impl Element {
    pub fn new(kind: Kind) -> Element {
        Element { kind, label: None, title: Vec::new(), is_numbered: true }
    }
}

impl Math {
    pub fn typed(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().filter_map(|part| match part {
            MathPart::Latex(latex) => Some(latex.as_str()),
            MathPart::Code(_) => None,
        })
    }
}

impl Item {
    pub fn text(text: &str) -> Item {
        Item::Markup(Event::Text(text.to_string().into()))
    }

    pub fn opens(&self) -> bool {
        matches!(self, Item::Markup(Event::Start(_)) | Item::Open(_))
    }

    pub fn closes(&self) -> bool {
        matches!(self, Item::Markup(Event::End(_)) | Item::Close)
    }

    pub fn is_blank(&self) -> bool {
        match self {
            Item::Markup(Event::Text(text)) => text.trim_ascii().is_empty(),
            other => matches!(other, Item::Markup(Event::SoftBreak)),
        }
    }

    /// The prose that it holds in itself.
    pub fn inner(&self) -> &Items {
        match self {
            Item::Open(element) => &element.title,
            Item::Note(prose) | Item::Styled(_, prose) => prose,
            _ => &[],
        }
    }
}

/// The items up to the end of the element that `items` starts inside, and those after it.
pub fn split_element(items: &Items) -> (&Items, &Items) {
    let mut depth = 0;
    let end = items.iter().position(|(item, _)| {
        depth += i64::from(item.opens()) - i64::from(item.closes());
        depth < 0
    });
    end.map_or((items, &[]), |end| (&items[..end], &items[end + 1..]))
}

/// The contents of the elements that `items` consists of.
pub fn children(mut items: &Items) -> impl Iterator<Item = &Items> {
    std::iter::from_fn(move || {
        let start = items.iter().position(|item| item.0.opens())?;
        let child;
        (child, items) = split_element(&items[start + 1..]);
        Some(child)
    })
}

/// The picture that is all of `items`, with its description.
pub fn lone_picture(items: &Items) -> Option<(&Element, &Picture, &Items, Span)> {
    let ((Item::Open(element), span), rest) = items.split_first()? else { return None };
    let (Kind::Picture(picture), (description, [])) = (&element.kind, split_element(rest)) else {
        return None;
    };
    Some((element, picture, description, *span))
}

/// The words of `items`, without markup and mathematics.
pub fn plain_text(items: &Items) -> String {
    let words = items.iter().map(|(item, _)| match item {
        Item::Markup(Event::Text(text) | Event::Code(text)) => text.to_string(),
        Item::Markup(Event::SoftBreak) => " ".into(),
        Item::Styled(_, inner) => plain_text(inner),
        _ => String::new(),
    });
    words.collect::<String>().trim().into()
}
