//! Mathematics in prose.

use super::Typesetter;
use super::embedding::Embedding;
use crate::diagnostic::{Diagnostic, Span};
use crate::report::{macros, text};
use crate::worksheet::latex::{Definition, leading_definitions};
use crate::worksheet::{Math, MathPart};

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
        self.typed.push((latex.clone(), span));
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
        let (definitions, latex) = leading_definitions(&latex);
        if !definitions.is_empty() {
            self.typed.push((latex.into(), span));
        }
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
        self.define(definitions, span) + &formula
    }

    /// The LaTeX that makes these definitions.
    pub fn define(&mut self, definitions: Vec<Definition>, span: Span) -> String {
        let is_guest = self.worksheet.front.is_section;
        let lines: Vec<_> =
            definitions.iter().map(|found| macros::lenient(found, is_guest)).collect();
        self.typed.extend(definitions.iter().map(|found| (found.typed.clone(), span)));
        self.definitions.extend(definitions);
        lines.join("%\n")
    }
}
