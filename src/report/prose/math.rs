//! Mathematics in prose.

use super::Typesetter;
use crate::diagnostic::{Diagnostic, Span};
use crate::report::blocks::Bare;
use crate::report::text;
use crate::worksheet::{Math, MathPart};

const RELATIONS: &str =
    r"= < > , ; : & \\ \approx \equiv \le \leq \ge \geq \ne \neq \sim \to \mapsto \in \quad \qquad";
const OPENERS: &str = r"( [ {";
const CLOSERS: &str = r") ] } . \right \end \tag \label \text";
const DEFINERS: [&str; 4] = ["\\newcommand", "\\renewcommand", "\\providecommand", "\\def\\"];

/// A computed value between typed neighbours, in brackets wherever they could take part of it.
fn embedded(before: &str, value: &Bare, after: &str) -> String {
    let (before, after) = (before.trim_end(), after.trim_start());
    let follows = |signs: &str| signs.split(' ').any(|sign| before.ends_with(sign));
    let precedes = |signs: &str| {
        let is_whole = |sign: &str, rest: &str| {
            !(sign.ends_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic))
        };
        signs
            .split(' ')
            .any(|sign| after.strip_prefix(sign).is_some_and(|rest| is_whole(sign, rest)))
    };
    let is_free_before = before.is_empty() || follows(RELATIONS) || follows(OPENERS);
    let is_free_after =
        after.is_empty() || precedes(RELATIONS) || precedes(CLOSERS) || precedes("+ -");
    let is_digit = |c: char| c.is_ascii_digit();
    let is_clear = match value.is_atom {
        true => {
            !(before.ends_with(is_digit) && value.latex.starts_with(is_digit)
                || after.starts_with(is_digit))
        }
        false => is_free_after && (is_free_before || !value.is_sum && follows("+ -")),
    };
    match (follows("^ _"), is_clear) {
        (true, _) => format!("{{{}}}", value.latex),
        (false, true) => format!(" {} ", value.latex),
        (false, false) => format!("\\idrl({}\\idrr)", value.latex),
    }
}

/// The length of the braced group that `latex` starts with.
fn group_length(latex: &str) -> Option<usize> {
    latex
        .match_indices('}')
        .map(|end| end.0 + 1)
        .take(200)
        .find(|&end| !latex[..end].ends_with("\\}") && text::unbalanced(&latex[..end]).is_none())
}

/// The definitions that `latex` starts with, and the rest. Notebooks put them inside `$$`, where
/// LaTeX would forget them at once.
fn split_definitions(latex: &str) -> (&str, &str) {
    let mut rest = latex;
    while let Some(definition) = DEFINERS.iter().find_map(|definer| rest.strip_prefix(definer)) {
        let name = if definition.starts_with('{') { group_length(definition) } else { Some(0) };
        let body = name.and_then(|name| Some(&definition[name + definition[name..].find('{')?..]));
        let Some(after) = body.and_then(|body| Some(&body[group_length(body)?..])) else { break };
        rest = after.trim_start();
    }
    latex.split_at(latex.len() - rest.len())
}

impl Typesetter<'_> {
    fn with_values(&self, parts: &[MathPart]) -> String {
        let mut typed = String::new();
        for (i, part) in parts.iter().enumerate() {
            match (part, parts.get(i + 1)) {
                (MathPart::Latex(latex), _) => typed.push_str(latex),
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
                    let value = self.sets.get(index).and_then(|set| set.value.as_ref());
                    typed += &value.map(|value| embedded(&typed, value, after)).unwrap_or_default();
                }
            }
        }
        typed
    }

    pub(super) fn math(&mut self, math: &Math, span: Span) -> String {
        let typed = self.with_values(&math.parts);
        let latex = self.setting(span, |unset| text::mathematics(&typed, math.is_display, unset));
        if text::unbalanced(&latex).is_some() {
            let error = Diagnostic::error("the braces of this mathematics do not match")
                .hint("a brace that is to be printed is `\\{` or `\\}`");
            self.diagnostics.push(error.at(span));
        }
        let is_displayed = math.is_display && !self.state.in_phrase;
        if math.is_environment && is_displayed {
            return format!("\n{latex}\n");
        }
        if math.is_environment {
            self.warn(
                "an environment cannot stand here, so it prints as text",
                "write `$…$`",
                span,
            );
            return self.setting(span, |unset| text::escape(&typed, text::Mode::Prose, unset));
        }
        let (definitions, latex) = split_definitions(&latex);
        // Markdown viewers take rows without an environment.
        let rows = match math.is_display && !latex.contains("\\begin") {
            true if latex.replace("\\&", "").contains('&') => Some("align"),
            true if latex.contains("\\\\") && !latex.contains("\\substack") => Some("gather"),
            _ => None,
        };
        let formula = match (rows, is_displayed) {
            _ if latex.is_empty() => String::new(),
            (Some(rows), true) => format!("\n\\begin{{{rows}*}}\n{latex}\n\\end{{{rows}*}}\n"),
            (Some(rows), false) => format!("$\\begin{{{rows}ed}}{{}}{latex}\\end{{{rows}ed}}$"),
            (None, true) => format!("\n\\[\n{latex}\n\\]\n"),
            (None, false) => format!("${latex}$"),
        };
        definitions.trim_end().to_string() + &formula
    }
}
