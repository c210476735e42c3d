//! Lists, matrices and their entries, and cases.

use super::Writer;
use super::piece::{Binding, Height, Piece};
use crate::expr::{Expr, Node};

/// A matrix cannot break, so one that is sure not to fit a page stays a list of rows.
const MOST_ROWS: usize = 24;
const WIDEST: usize = 130;

/// What a list inside a list is.
#[derive(Clone, Copy, PartialEq)]
pub enum Lists {
    Rows,
    Words,
}

/// Letters that are only counted, as in `lyndon(2, 3)`, stay a list.
pub fn is_word(letters: &[Expr]) -> bool {
    letters.iter().any(|letter| !matches!(letter.node(), Node::Number(_) | Node::List(_)))
}

impl Writer<'_> {
    pub(super) fn bracketed_list(&mut self, items: &[Expr]) -> Piece {
        let is_word = |item: &Expr| matches!(item.node(), Node::List(all) if is_word(all));
        if self.style.lists == Lists::Words && items.iter().all(is_word) {
            let (mut words, rest) = self.leading(items, |this, word| this.word(word));
            words.extend(rest);
            return self.enclose(self.commas(words), "[", "]");
        }
        let list = self.list(items);
        let list = self.enclose(list, "[", "]");
        match self.matrix(items, list.width) {
            Some(matrix) if self.may_break(matrix.width) => Piece {
                latex: format!("\\idrmatrix{{{}}}{{{}}}", matrix.latex, list.latex),
                ..matrix
            },
            Some(matrix) => matrix,
            None => list,
        }
    }

    fn matrix(&mut self, rows: &[Expr], width: usize) -> Option<Piece> {
        let columns = rows.first()?.operands().len();
        let is_entry = |entry: &Expr| !matches!(entry.node(), Node::List(_) | Node::Text(_));
        let is_row = |row: &Expr| matches!(row.node(), Node::List(all) if all.len() == columns && all.iter().all(is_entry));
        let fits = rows.len() <= MOST_ROWS.min(self.style.max_terms) && width <= MOST_ROWS * WIDEST;
        if self.style.lists == Lists::Words
            || self.in_script
            || columns == 0
            || !fits
            || !rows.iter().all(is_row)
        {
            return None;
        }
        let cells: Vec<Vec<Piece>> = self.unbroken(|this| {
            rows.iter()
                .map(|row| row.operands().iter().map(|entry| this.write(entry)).collect())
                .collect()
        });
        let widest =
            |column: usize| cells.iter().map(|row| row[column].width + 2).max().unwrap_or(0);
        let width = (0..columns).map(widest).sum::<usize>() + 2;
        let grid = grid(&"c".repeat(columns), &cells);
        (width <= WIDEST).then(|| Piece::atom(format!("\\left({grid}\\right)"), width).tall())
    }

    /// One row for each `if` of a chain.
    pub(super) fn cases(&mut self, mut expr: &Expr) -> Piece {
        let mut rows = Vec::new();
        while let Node::Conditional(condition, then, otherwise) = expr.node() {
            let [then, condition] = self.unbroken(|this| [then, condition].map(|e| this.write(e)));
            rows.push(vec![then, Piece::word("if ").then(condition)]);
            expr = otherwise;
        }
        rows.push(vec![self.unbroken(|this| this.write(expr)), Piece::word("otherwise")]);
        let width = rows.iter().map(|row| row[0].width + row[1].width + 4).max().unwrap_or(0);
        let latex = format!("\\left\\{{{}\\right.", grid("l@{\\quad}l", &rows));
        Piece::atom(latex, width).tall().binding(Binding::Open)
    }

    /// Writes for a cell of an array, in which no line can end.
    fn unbroken<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.style.has_macros, false);
        let written = write(self);
        self.style.has_macros = outer;
        written
    }

    /// `A[i][j]` as Aᵢⱼ.
    pub(super) fn entry(&mut self, list: &Expr, index: &Expr) -> Piece {
        let (mut list, mut indices) = (list, vec![index]);
        while let Node::Index(inner, index) = list.node() {
            indices.insert(0, index);
            list = inner;
        }
        let indices = indices.into_iter().map(|index| self.script(index));
        let indices = indices.reduce(|all, index| all.then(Piece::atom(",", 1)).then(index));
        let mut whole = self.operand(list, Binding::Atom);
        if whole.has_subscript {
            whole = self.bracket(whole);
        }
        indices.into_iter().fold(whole, |whole, indices| whole.with_script('_', indices))
    }
}

/// Rows with fractions get room between them.
fn grid(columns: &str, cells: &[Vec<Piece>]) -> String {
    let is_tall = cells.iter().flatten().any(|cell| cell.height == Height::Fraction);
    let (style, gap) = if is_tall { ("\\displaystyle ", " \\\\[2.2ex] ") } else { ("", " \\\\ ") };
    let row = |row: &Vec<Piece>| {
        // A row that starts with a bracket would be taken for the option of `\\`.
        let cell = |cell: &Piece| match cell.latex.starts_with('[') {
            true => format!("{style}{{{}}}", cell.latex),
            false => format!("{style}{}", cell.latex),
        };
        row.iter().map(cell).collect::<Vec<_>>().join(" & ")
    };
    let rows = cells.iter().map(row).collect::<Vec<_>>().join(gap);
    format!("\\begin{{array}}{{@{{}}{columns}@{{}}}} {rows} \\end{{array}}")
}
