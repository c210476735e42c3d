//! Mathematics in prose.

use super::Typesetter;
use crate::diagnostic::{Diagnostic, Span};
use crate::report::text;
use crate::worksheet::{Math, MathPart};

impl Typesetter<'_> {
    pub(super) fn math(&mut self, math: &Math, span: Span) -> String {
        let mut typed = String::new();
        for part in &math.parts {
            match part {
                MathPart::Latex(latex) => typed.push_str(latex),
                MathPart::Code(index) => typed.extend([
                    " ",
                    self.sets.get(index).and_then(|set| set.value.as_deref()).unwrap_or(""),
                    " ",
                ]),
            }
        }
        let latex = self.setting(span, |unset| text::mathematics(&typed, math.is_display, unset));
        if text::unbalanced(&latex).is_some() {
            let error = Diagnostic::error("the braces of this mathematics do not match")
                .hint("a brace that is to be printed is `\\{` or `\\}`");
            self.diagnostics.push(error.at(span));
        }
        if math.is_environment && !self.state.in_phrase {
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
        // Markdown viewers take rows without an environment.
        let rows = match math.is_display && !latex.contains("\\begin") {
            true if latex.replace("\\&", "").contains('&') => Some("aligned"),
            true if latex.contains("\\\\") && !latex.contains("\\substack") => Some("gathered"),
            _ => None,
        };
        let latex = rows
            .map_or(latex.clone(), |rows| format!("\\begin{{{rows}}}{{}}{latex}\\end{{{rows}}}"));
        match (latex.is_empty(), math.is_display && !self.state.in_phrase) {
            (true, _) => latex,
            (false, true) => format!("\n\\[\n{latex}\n\\]\n"),
            (false, false) => format!("${latex}$"),
        }
    }
}
