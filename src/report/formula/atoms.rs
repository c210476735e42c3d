//! Numbers and names.

use super::Writer;
use super::piece::{Binding, NARROW, Piece};
use crate::expr::is_greek_name;

/// About two pages. Longer numbers keep their two ends.
const MOST_DIGITS: usize = 10_000;
const DIGITS_BETWEEN_BREAKS: usize = 10;

impl Writer<'_> {
    fn digits(&self, digits: &str) -> Piece {
        if self.style.has_macros && digits.len() > MOST_DIGITS {
            let (head, tail) =
                (self.digits(&digits[..50]), self.digits(&digits[digits.len() - 50..]));
            let gap = format!(
                "\\idrbreak3\\dots\\text{{({} more digits)}}\\dots\\idrbreak3",
                digits.len() - 100
            );
            return head.then(Piece::atom(gap, 25)).then(tail);
        }
        if !self.may_break(digits.len().saturating_sub(NARROW / 2)) {
            return Piece::atom(digits, digits.len());
        }
        let groups: Vec<_> =
            digits.as_bytes().chunks(DIGITS_BETWEEN_BREAKS).map(String::from_utf8_lossy).collect();
        Piece::atom(groups.join("\\idrdigits "), digits.len())
    }

    pub(super) fn number(&self, text: &str) -> Piece {
        let Some((mantissa, exponent)) = text.split_once('e') else { return self.digits(text) };
        let power = Piece::atom("10", 2)
            .with_script('^', Piece::atom(exponent.trim_start_matches('+'), exponent.len()));
        match mantissa {
            "1" => power.binding(Binding::Power),
            _ => self
                .digits(mantissa)
                .then(Piece::atom("\\times", 2))
                .then(power)
                .binding(Binding::Product),
        }
    }

    pub(super) fn approximation(&self, text: &str) -> Piece {
        let token = |token: &str| {
            let is_digit = |c: char| c.is_ascii_digit();
            let (Some(start), Some(last)) = (token.find(is_digit), token.rfind(is_digit)) else {
                let mark = if self.may_break(text.len()) { self.break_mark() } else { "" };
                return Piece::atom(format!("{mark} {} ", token.replace("+-", "\\pm")), 2);
            };
            let unit = Piece::atom(token[last + 1..].replace("*i", "\\,\\mathrm{i}"), 1);
            Piece::atom(&token[..start], start).then(self.number(&token[start..=last])).then(unit)
        };
        text.split(' ').map(token).fold(Piece::atom("", 0), Piece::then).binding(Binding::Sum)
    }
}

/// `alpha` is α, `a1` and `a_1` are a₁, and `x_max` has an upright subscript.
pub fn name(name: &str) -> Piece {
    let (stem, subscript) = match name.split_once('_') {
        _ if name.split('_').any(str::is_empty) => (name, ""),
        Some(parts) => parts,
        None => name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
    };
    let stem = word(stem, "mathit");
    if subscript.is_empty() {
        return stem;
    }
    let indices = subscript.split('_').map(|index| word(index, "mathrm"));
    let indices = indices.reduce(|all, index| all.then(Piece::atom(",", 1)).then(index));
    indices.into_iter().fold(stem, |stem, indices| stem.with_script('_', indices))
}

fn word(word: &str, font: &str) -> Piece {
    if is_greek_name(word) {
        Piece::atom(format!("\\{word}"), 1)
    } else if word.bytes().all(|byte| byte.is_ascii_digit()) || word.len() == 1 && word != "_" {
        Piece::atom(word, word.len())
    } else {
        Piece::atom(format!("\\{font}{{{}}}", word.replace('_', "\\_")), word.len()).spaced()
    }
}
