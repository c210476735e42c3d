//! A written part of a formula, and the ways to put parts together.

use super::Writer;

/// Anything narrower, in characters, fits any column and is kept on one line.
pub const NARROW: usize = 14;

/// How tightly a piece holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Logic,
    Relation,
    Sum,
    /// A product that ends in an integral or a sum sign, which would take in a further factor.
    Open,
    Product,
    Power,
    Atom,
}

/// What brackets around a piece have to cover.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Height {
    Line,
    Brackets,
    Fraction,
}

#[derive(Clone)]
pub struct Piece {
    pub latex: String,
    pub width: usize,
    pub height: Height,
    pub binding: Binding,
    /// Whether it needs a thin space to be told from a factor beside it.
    pub is_spaced: bool,
    /// Whether it ends in a subscript, so that it cannot take another.
    pub has_subscript: bool,
}

impl Piece {
    pub fn atom(latex: impl Into<String>, width: usize) -> Piece {
        Piece {
            latex: latex.into(),
            width,
            height: Height::Line,
            binding: Binding::Atom,
            is_spaced: false,
            has_subscript: false,
        }
    }

    pub fn word(word: &str) -> Piece {
        Piece::atom(format!("\\text{{{word}}}"), word.len())
    }

    pub fn binding(self, binding: Binding) -> Piece {
        Piece { binding, ..self }
    }

    pub fn spaced(self) -> Piece {
        Piece { is_spaced: true, ..self }
    }

    pub fn tall(self) -> Piece {
        Piece { height: Height::Fraction, ..self }
    }

    /// Appends LaTeX, with a blank where a command would run into a letter.
    pub fn push(&mut self, latex: &str) {
        if latex.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            let stem = self.latex.trim_end_matches(|c: char| c.is_ascii_alphabetic());
            if stem.ends_with('\\') && stem.len() < self.latex.len() {
                self.latex.push(' ');
            }
        }
        self.latex.push_str(latex);
    }

    pub fn then(mut self, next: Piece) -> Piece {
        self.push(&next.latex);
        self.has_subscript = next.has_subscript;
        Piece { width: self.width + next.width, height: self.height.max(next.height), ..self }
    }

    pub fn with_script(mut self, mark: char, script: Piece) -> Piece {
        self.latex.extend([mark, '{']);
        self.latex.push_str(&script.latex);
        self.latex.push('}');
        self.has_subscript |= mark == '_';
        Piece { width: self.width + (2 * script.width).div_ceil(3), ..self }
    }
}

impl Writer<'_> {
    pub(super) fn may_break(&self, width: usize) -> bool {
        self.style.has_macros && !self.in_script && width > NARROW
    }

    /// A break that is the less welcome the deeper it lies.
    pub(super) fn break_mark(&self) -> &'static str {
        ["\\idrbreak0", "\\idrbreak1", "\\idrbreak2", "\\idrbreak2", "\\idrbreak3"]
            [self.depth.min(4)]
    }

    pub(super) fn enclose(&self, inner: Piece, open: &str, close: &str) -> Piece {
        let (left, right) = match inner.height {
            _ if self.in_script => ("", ""),
            Height::Fraction if self.style.has_macros => ("\\idrl", "\\idrr"),
            Height::Fraction => ("\\left", "\\right"),
            Height::Brackets if self.style.has_macros && inner.width > 6 => ("\\bigl", "\\bigr"),
            _ => ("", ""),
        };
        let content = if inner.latex.is_empty() { "\\," } else { &inner.latex };
        let latex = [left, open, content, right, close].concat();
        Piece { height: inner.height.max(Height::Brackets), ..Piece::atom(latex, inner.width + 2) }
    }

    pub(super) fn bracket(&self, inner: Piece) -> Piece {
        self.enclose(inner, "(", ")")
    }

    pub(super) fn at_least(&self, piece: Piece, least: Binding) -> Piece {
        if piece.binding < least { self.bracket(piece) } else { piece }
    }

    /// `head(arguments)`.
    pub(super) fn apply(&self, head: Piece, arguments: Piece) -> Piece {
        let head = if arguments.height == Height::Fraction && !self.style.has_macros {
            head.then(Piece::atom("\\!", 0))
        } else {
            head
        };
        head.then(self.bracket(arguments)).binding(Binding::Atom).spaced()
    }

    /// Pieces with an operator before each but the first. A line breaks before an operator.
    pub(super) fn chain(&self, first: Piece, rest: Vec<(&str, Piece)>, binding: Binding) -> Piece {
        let breaks = self
            .may_break(first.width + rest.iter().map(|(_, piece)| piece.width + 2).sum::<usize>());
        let chain = rest.into_iter().fold(first, |mut chain, (operator, piece)| {
            let mark = if breaks { self.break_mark() } else { "" };
            let parts = if operator == "," || operator == ";" {
                [operator, "", mark, " "]
            } else {
                [mark, " ", operator, " "]
            };
            chain.latex.extend(parts);
            chain.width += 2;
            chain.then(piece)
        });
        Piece { binding, is_spaced: false, ..chain }
    }

    pub(super) fn join(&self, pieces: Vec<Piece>, operator: &str, binding: Binding) -> Piece {
        let mut pieces = pieces.into_iter();
        let first = pieces.next().unwrap_or_else(|| Piece::atom("", 0));
        self.chain(first, pieces.map(|piece| (operator, piece)).collect(), binding)
    }

    pub(super) fn commas(&self, pieces: Vec<Piece>) -> Piece {
        self.join(pieces, ",", Binding::Logic)
    }
}
