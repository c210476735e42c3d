//! Puts computed values into typed mathematics, so that each is read as one thing.

use super::blocks::Bare;
use crate::worksheet::items::MathPart;
use crate::worksheet::latex::{commands, group, is_among, tokens};

const RELATIONS: &str = r"= < > , ; : & \\ \approx \equiv \le \leq \ge \geq \lt \gt \ne \neq \sim \to
    \mapsto \in \quad \qquad";
const OPENERS: &str = r"( [ \{";
const CLOSERS: &str = r") ] } \} . $ \) \right \end \tag \label \text \mbox";
const SPACES: &str = r"\, \; \: \! \> ~ \thinspace \displaystyle \textstyle";
const OPERATORS: &str = r"+ - / \cdot \times \pm \mp";
const FRACTIONS: &str = r"\frac \dfrac \tfrac \cfrac";

/// What a command does with one of its arguments.
#[derive(Clone, Copy, PartialEq)]
enum Argument {
    /// Shows where it ends, as a root or an exponent does.
    Enclosed,
    Optional,
    Text,
    /// Only changes its looks, so its neighbours are those of the command.
    Styled,
    /// The command may be the user's own, and may take an argument or none.
    Unknown,
}

fn arguments(token: &str) -> &'static [Argument] {
    use Argument::*;
    const KNOWN: [(&str, &[Argument]); 9] = [
        (FRACTIONS, &[Enclosed, Enclosed]),
        (r"\binom \dbinom \tbinom", &[Enclosed, Enclosed]),
        (r"\overset \underset \stackrel \textcolor", &[Enclosed, Styled]),
        (r"\sqrt \xrightarrow \xleftarrow", &[Optional, Enclosed]),
        (
            r"^ _ \overline \underline \overbrace \underbrace \widehat \widetilde \boxed \pmod
            \begin \end \label \color",
            &[Enclosed],
        ),
        (
            r"\text \textrm \textit \textbf \textsf \texttt \textup \textsl \textsc \textnormal \emph
            \mbox \hbox \fbox \tag \intertext \shortintertext",
            &[Text],
        ),
        (r"\makebox \framebox", &[Optional, Optional, Text]),
        (r"\parbox \raisebox \colorbox", &[Optional, Enclosed, Text]),
        (r"\mathbf \mathrm \mathit \mathsf \mathtt \boldsymbol \bm \pmb", &[Styled]),
    ];
    let is_word = token.starts_with('\\') && token.ends_with(char::is_alphabetic);
    match KNOWN.iter().find(|known| is_among(token, known.0)) {
        Some(known) => known.1,
        None if is_word && !is_among(token, RELATIONS) && !is_among(token, OPERATORS) => {
            &[Unknown; 9]
        }
        None => &[],
    }
}

/// The formula itself, or a group in it.
#[derive(Default)]
struct Level {
    closer: &'static str,
    is_text: bool,
    /// Whether the reader of the page cannot see where it starts and ends.
    is_invisible: bool,
    awaited: &'static [Argument],
    /// The last token that shows, or nothing at the start.
    last: String,
}

impl Level {
    fn take_argument(&mut self) -> Option<Argument> {
        let position = self.awaited.iter().position(|&next| next != Argument::Optional)?;
        let argument = self.awaited[position];
        self.awaited = &self.awaited[position + 1..];
        Some(argument)
    }
}

/// A formula, as far as it is written.
#[derive(Default)]
struct Embedding {
    latex: String,
    level: Level,
    outer: Vec<Level>,
}

fn is_visible(token: &&str) -> bool {
    !token.trim_start_matches('\\').trim().is_empty() && !is_among(token, SPACES) || *token == r"\\"
}

impl Embedding {
    fn push_typed(&mut self, latex: &str) {
        self.latex.push_str(latex);
        tokens(latex).filter(is_visible).for_each(|token| self.read(token));
    }

    fn open(&mut self, level: Level) {
        self.outer.push(std::mem::replace(&mut self.level, level));
    }

    fn read(&mut self, token: &str) {
        let level = &mut self.level;
        match token {
            _ if token == level.closer => {
                let inner = std::mem::replace(level, self.outer.pop().unwrap_or_default());
                level.last = if inner.is_invisible { inner.last } else { "}".into() };
            }
            "{" => {
                let argument = level.take_argument();
                let is_text = level.is_text || argument == Some(Argument::Text);
                let is_invisible = matches!(argument, None | Some(Argument::Styled));
                let last = if is_invisible { level.last.clone() } else { String::new() };
                self.open(Level { closer: "}", is_text, is_invisible, awaited: &[], last });
            }
            "[" if level.awaited.first() == Some(&Argument::Optional) => {
                level.awaited = &level.awaited[1..];
                self.open(Level { closer: "]", ..Level::default() });
            }
            "$" if level.is_text => self.open(Level { closer: "$", ..Level::default() }),
            r"\(" if level.is_text => self.open(Level { closer: r"\)", ..Level::default() }),
            "*" if level.awaited.first() == Some(&Argument::Text) => {}
            _ => {
                let (taken_as, own) = (level.take_argument(), arguments(token));
                let is_operand = token.chars().all(char::is_alphanumeric);
                if taken_as.is_none() || taken_as == Some(Argument::Unknown) && !is_operand {
                    level.awaited = own;
                }
                if own != [Argument::Styled] {
                    level.last = token.into();
                }
            }
        }
    }

    /// Whether the neighbours leave the value whole without brackets.
    fn is_clear(&self, value: &Bare, after: &str) -> bool {
        let invisible = std::iter::once(&self.level).chain(self.outer.iter().rev());
        let mut groups = invisible.take_while(|level| level.is_invisible).count();
        let mut shows = |token: &str| {
            let is_passed = token == "}" && groups > 0;
            groups -= usize::from(is_passed);
            !is_passed
        };
        let before = self.level.last.as_str();
        let after = tokens(after).filter(is_visible).find(|token| shows(token)).unwrap_or("");
        let is_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        if value.is_atom {
            let is_number = is_digit(&value.latex);
            return !(is_digit(after)
                || is_number && (is_digit(before) || is_among(after, FRACTIONS)));
        }
        let is_free = |token: &str, signs: [&str; 3]| {
            token.is_empty() || signs.iter().any(|signs| is_among(token, signs))
        };
        is_free(after, [RELATIONS, CLOSERS, "+ -"])
            && is_free(before, [RELATIONS, OPENERS, if value.is_sum { "" } else { "+ -" }])
    }

    /// `after` is what is typed next.
    fn push_value(&mut self, value: &Bare, after: &str) {
        let (latex, argument) = (&value.latex, self.level.take_argument());
        let is_clear = self.is_clear(value, after);
        self.latex += &match argument {
            Some(Argument::Text) => format!("{{${latex}$}}"),
            Some(_) if self.level.is_text => format!("{{${latex}$}}"),
            None if self.level.is_text => format!("${latex}$"),
            Some(Argument::Enclosed) => format!("{{{latex}}}"),
            Some(_) if is_clear => format!("{{{latex}}}"),
            Some(_) => format!("{{\\idrl({latex}\\idrr)}}"),
            None if is_clear && self.level.closer == "]" => format!("{{{latex}}}"),
            None if is_clear => format!(" {latex} "),
            None => format!("\\idrl({latex}\\idrr)"),
        };
        let is_bare = is_clear && value.is_atom && argument != Some(Argument::Enclosed);
        self.level.last = if is_bare { latex.clone() } else { ")".into() };
    }
}

/// Typed mathematics with the value of each piece of inline code.
pub fn with_values(parts: &[MathPart], value: impl Fn(usize) -> Option<Bare>) -> String {
    let mut typed = Embedding::default();
    for (i, part) in parts.iter().enumerate() {
        match (part, parts.get(i + 1)) {
            (MathPart::Latex(latex), _) => typed.push_typed(latex),
            (MathPart::Code(index), next) => {
                let after = match next {
                    Some(MathPart::Latex(latex))
                        if i + 2 == parts.len() || !latex.trim().is_empty() =>
                    {
                        latex
                    }
                    // Another value comes next, and may start with a digit.
                    _ => "0",
                };
                value(*index).inspect(|value| typed.push_value(value, after));
            }
        }
    }
    typed.latex
}

/// `latex` with each `\ref` and `\eqref` replaced by what `resolve` makes of its label, if anything.
/// It is told whether the number stands in brackets.
pub fn with_references(latex: &str, resolve: impl Fn(&str, bool) -> Option<String>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (at, command) in commands(latex).filter(|command| is_among(command.1, r"\ref \eqref")) {
        if let Some((label, rest)) = group(&latex[at + command.len()..]).filter(|_| at >= done)
            && let Some(resolved) = resolve(label, command == r"\eqref")
        {
            result.extend([&latex[done..at], &resolved]);
            done = latex.len() - rest.len();
        }
    }
    result + &latex[done..]
}
