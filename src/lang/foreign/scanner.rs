//! The tokens of Mathematica, Maple and Python, one at a time, since a file may have millions.

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::expr::{greek_name, is_greek_name};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// As our own lexer would give it.
    Number(String),
    Name(String),
    Text(String),
    Symbol(&'static str),
    End,
}

/// Spellings with their meanings, the most frequent first, and longer ones before their prefixes.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 40] = [
    ("(", "("), (")", ")"), ("**", "^"), ("*", "*"), ("+", "+"), ("->", "->"), ("-", "-"), ("^", "^"),
    ("/.", "/."), ("//", "//"), ("/", "/"), (",", ","), ("{", "{"), ("}", "}"), ("[", "["), ("]", "]"),
    ("==", "=="), ("=", "="), (":=", ":="), (":", ":"), ("!=", "!="), ("<>", "!="), ("!", "!"),
    ("<=", "<="), (">=", ">="), ("<", "<"), (">", ">"), ("..", ".."), (".", "."), (";", ";"),
    ("'", "'"), ("′", "'"), ("$", "$"), ("&&", "and"), ("||", "or"), ("→", "->"), ("−", "-"),
    ("·", "*"), ("×", "*"), ("√", "√"),
];

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub struct Scanner<'a> {
    source: &'a str,
    offset: usize,
    position: usize,
    /// The exponent that follows the `^` of raised digits.
    exponent: Option<(Token, Span)>,
    /// Whether a line ended before the last token.
    pub starts_line: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str, offset: usize) -> Scanner<'a> {
        Scanner { source, offset, position: 0, exponent: None, starts_line: false }
    }

    fn rest(&self) -> &'a str {
        &self.source[self.position..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.position += if is_there { text.len() } else { 0 };
        is_there
    }

    fn since(&self, start: usize) -> Span {
        (self.offset + start..self.offset + self.position).into()
    }

    /// A `\` at the end of a line joins it to the next, even within a number.
    fn continues(&mut self) -> bool {
        let is_broken = self.eat("\\\n") || self.eat("\\\r\n");
        if is_broken {
            self.position = self.source.len() - self.rest().trim_start_matches([' ', '\t']).len();
        }
        is_broken
    }

    fn take(&mut self, text: &mut String, is_part: fn(&u8) -> bool) {
        loop {
            let length = self.rest().bytes().take_while(is_part).count();
            text.push_str(&self.rest()[..length]);
            self.position += length;
            let before = self.position;
            if !(self.continues() && self.rest().as_bytes().first().is_some_and(is_part)) {
                return self.position = before;
            }
        }
    }

    fn skip_blanks(&mut self) -> Result<()> {
        self.starts_line = false;
        loop {
            let start = self.position;
            match self.rest().chars().next() {
                Some(blank) if blank.is_whitespace() || blank == '\u{feff}' => {
                    self.starts_line |= blank == '\n';
                    self.position += blank.len_utf8();
                }
                Some('\\') if self.continues() => {}
                Some('(') if self.eat("(*") => self.comment(start)?,
                _ => return Ok(()),
            }
        }
    }

    fn comment(&mut self, start: usize) -> Result<()> {
        let (opener, mut depth) = (self.since(start), 1_usize);
        while depth > 0 {
            match self.rest().chars().next() {
                None => {
                    let error = Diagnostic::error("this comment is never closed");
                    return Err(error.hint("end it with `*)`").at(opener));
                }
                _ if self.eat("(*") => depth += 1,
                _ if self.eat("*)") => depth -= 1,
                Some(other) => self.position += other.len_utf8(),
            }
        }
        Ok(())
    }

    /// With Mathematica's marks of precision, which say nothing of the value, and its `*^`.
    fn number(&mut self) -> String {
        let mut text = String::new();
        self.take(&mut text, u8::is_ascii_digit);
        let has_point = !self.rest().starts_with("..") && self.eat(".");
        if has_point {
            let mut fraction = String::new();
            self.take(&mut fraction, u8::is_ascii_digit);
            text.extend((!fraction.is_empty()).then(|| format!(".{fraction}")));
        }
        if self.eat("`") {
            self.take(&mut String::new(), |byte| b"`.0123456789".contains(byte));
        }
        let before = self.position;
        if self.eat("*^") || self.eat("e") {
            let mut exponent = String::from(if self.eat("-") { "e-" } else { "e" });
            // `2e+1` has no exponent in Mathematica, where `e` may be a name.
            let is_sum = !has_point && self.source[before..].starts_with("e") && exponent.len() > 1;
            _ = (has_point || self.source[before..].starts_with("*^")) && self.eat("+");
            self.take(&mut exponent, u8::is_ascii_digit);
            match exponent.ends_with(|c: char| c.is_ascii_digit()) && !is_sum {
                true => text.push_str(&exponent),
                false => self.position = before,
            }
        }
        text
    }

    /// `\[Epsilon]` and `\[CapitalGamma]`.
    fn long_name(&mut self) -> Option<String> {
        let rest = self.rest().strip_prefix("\\[")?;
        let name = &rest[..rest.bytes().take(24).position(|byte| byte == b']')?];
        let own = match name {
            "ImaginaryI" => "I".into(),
            "ExponentialE" => "E".into(),
            "Pi" | "Infinity" => name.into(),
            _ => match name.strip_prefix("Capital") {
                Some(capital) => Some(capital.to_string()),
                None => Some(name.trim_start_matches("Curly").to_lowercase()),
            }
            .filter(|name| is_greek_name(name))?,
        };
        self.position += name.len() + 3;
        Some(own)
    }

    fn name(&mut self, mut name: String) -> Token {
        self.take(&mut name, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        Token::Name(name)
    }

    pub fn next(&mut self) -> Result<(Token, Span)> {
        if let Some(exponent) = self.exponent.take() {
            return Ok(exponent);
        }
        self.skip_blanks()?;
        let (start, rest) = (self.position, self.rest());
        let Some(first) = rest.chars().next() else { return Ok((Token::End, self.since(start))) };
        let is_decimal = |text: &str| {
            text.starts_with('.') && text[1..].starts_with(|c: char| c.is_ascii_digit())
        };
        let token = match first {
            _ if first.is_ascii_digit() || is_decimal(rest) => Token::Number(self.number()),
            _ if first.is_ascii_alphabetic() => self.name(String::new()),
            '/' if is_decimal(&rest[1..]) && self.eat("/") => Token::Symbol("/"),
            _ if let Some(&(spelling, meaning)) =
                SYMBOLS.iter().find(|s| rest.starts_with(s.0)) =>
            {
                self.position += spelling.len();
                Token::Symbol(meaning)
            }
            '"' if let Some(length) = rest[1..].find(['"', '\n']) => {
                self.position += length + 2;
                Token::Text(rest[1..=length].into())
            }
            _ if let Some(name) = self.long_name() => self.name(name),
            _ if let Some(name) = greek_name(first).or((first == '∞').then_some("Infinity")) => {
                self.position += first.len_utf8();
                Token::Name(name.into())
            }
            _ if RAISED_DIGITS.contains(&first) => {
                let digit = |c: char| RAISED_DIGITS.iter().position(|&own| own == c);
                let digits = rest.chars().map_while(digit).map(|d| d.to_string()).collect();
                self.position = self.source.len() - rest.trim_start_matches(RAISED_DIGITS).len();
                self.exponent = Some((Token::Number(digits), self.since(start)));
                Token::Symbol("^")
            }
            _ => {
                self.position += first.len_utf8();
                let message = format!("unexpected character `{}`", first.escape_debug());
                let hint = "only numbers, names, arithmetic, lists and functions are read";
                return Err(Diagnostic::error(message).hint(hint).at(self.since(start)));
            }
        };
        Ok((token, self.since(start)))
    }
}
