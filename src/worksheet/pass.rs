//! One text while it is read.

use std::collections::BTreeMap;
use std::ops::Range;

use super::assembly::Assembly;
use super::atom::Atom;
use super::fences::Fence;
use super::items::Item;
use super::reader::Reader;
use crate::diagnostic::{Diagnostic, Severity, Span};

/// Losing what may be code is an error, since its assertions would pass unchecked.
pub fn severity_of_losing(text: &str) -> Severity {
    if text.to_lowercase().contains("idr") { Severity::Error } else { Severity::Warning }
}

pub struct Pass<'a, 'r, 's> {
    pub reader: &'r mut Reader<'s>,
    pub text: &'a str,
    /// Where the text begins in its file.
    pub offset: usize,
    /// Those not yet reached, by their starts and with their ends.
    pub atoms: BTreeMap<usize, (usize, Atom)>,
    pub fences: Vec<Fence>,
    pub assembly: Assembly,
}

impl Pass<'_, '_, '_> {
    pub fn span(&self, range: Range<usize>) -> Span {
        (self.offset + range.start..self.offset + range.end).into()
    }

    pub fn report(&mut self, diagnostic: Diagnostic, range: Range<usize>) {
        self.reader.diagnostics.push(diagnostic.at(self.span(range)));
    }

    pub fn push(&mut self, item: Item, range: Range<usize>) {
        self.assembly.push(item, self.span(range));
    }
}
