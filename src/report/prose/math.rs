//! Mathematics in prose.

use super::Typesetter;
use super::embedding::Embedding;
use crate::diagnostic::{Diagnostic, Span};
use crate::report::text;
use crate::worksheet::{Math, MathPart};

const DEFINERS: [&str; 4] = ["\\newcommand", "\\renewcommand", "\\providecommand", "\\def\\"];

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
                    let value = self.sets.get(index).and_then(|set| set.value.as_ref());
                    value.inspect(|value| typed.push_value(value, after));
                }
            }
        }
        typed.latex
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
