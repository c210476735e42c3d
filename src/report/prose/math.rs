//! Mathematics in prose.

use super::Typesetter;
use crate::diagnostic::{Diagnostic, Span};
use crate::report::macros::{self, Site};
use crate::report::{embedding, text};
use crate::worksheet::items::Math;
use crate::worksheet::latex::{self, Definition, leading_definitions};

/// An environment with `label` added. If it has a label, it needs a number too.
fn numbered(environment: &str, label: &str) -> String {
    let Some((body, end)) = environment.rsplit_once(r"\end{") else { return environment.into() };
    let labelled = format!("{body}{label}\\end{{{end}");
    let name = end.split('}').next().unwrap_or("");
    if latex::labels(&labelled).next().is_none() || labelled.contains(r"\tag") {
        return labelled;
    }
    let plain = if name == "displaymath" { "equation" } else { name.trim_end_matches('*') };
    labelled.replace(&format!("{{{name}}}"), &format!("{{{plain}}}"))
}

/// MathJax takes `\color{#f00}`, for which xcolor has to be told the model.
fn with_colour_models(typed: &str) -> String {
    let mut parts = typed.split("color{#");
    let first = parts.next().unwrap_or("").to_string();
    parts.fold(first, |done, part| {
        let (digits, rest) = part.split_at(part.find('}').unwrap_or(0));
        let digits = digits.chars().map(|digit| {
            digit.to_uppercase().to_string().repeat(if digits.len() == 3 { 2 } else { 1 })
        });
        format!("{done}color[HTML]{{{}{rest}", digits.collect::<String>())
    })
}

impl Typesetter<'_> {
    pub(super) fn math(&mut self, math: &Math, span: Span) -> String {
        let typed =
            embedding::with_values(&math.parts, |index| self.sets.get(&index)?.value.clone());
        let typed = embedding::with_references(&typed, |label, is_bracketed| {
            let command = if is_bracketed { "eqref" } else { "ref" };
            Some(format!("\\{command}{{{}}}", self.outline.find(label)?.latex))
        });
        let latex = self.setting(span, |unset| {
            text::mathematics(&with_colour_models(&typed), math.is_display, unset)
        });
        if text::unbalanced(&latex).is_some() {
            let error = Diagnostic::error("the braces of this mathematics do not match")
                .hint("a brace that is to be printed is `\\{` or `\\}`");
            self.diagnostics.push(error.at(span));
        }
        self.typed.push((latex.clone(), span));
        let target = self.outline.owned(math.label.as_ref(), span);
        let label = target.map(|target| format!("\\label{{{}}}", target.latex)).unwrap_or_default();
        let is_displayed = math.is_display && !self.state.in_phrase;
        if math.is_environment && is_displayed {
            return format!("\n{}\n", numbered(&latex, &label));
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
            (Some(rows), true) if label.is_empty() => {
                format!(
                    "\n{}\n",
                    numbered(&format!("\\begin{{{rows}*}}\n{latex}\n\\end{{{rows}*}}"), "")
                )
            }
            (_, true) if !label.is_empty() || latex::labels(latex).next().is_some() => {
                let [begin, end] = ["begin", "end"].map(|side| {
                    rows.map(|rows| format!("\\{side}{{{rows}ed}}")).unwrap_or_default()
                });
                format!("\n\\begin{{equation}}{label}{begin}\n{latex}\n{end}\\end{{equation}}\n")
            }
            (Some(rows), _) => format!("$\\begin{{{rows}ed}}{{}}{latex}\\end{{{rows}ed}}$"),
            (None, true) => format!("\n\\[\n{latex}\n\\]\n"),
            (None, false) => format!("${latex}$"),
        };
        self.define(definitions, Site::Report, span) + &formula
    }

    /// The LaTeX that makes these definitions.
    pub fn define(&mut self, definitions: Vec<Definition>, site: Site, span: Span) -> String {
        let site = if self.worksheet.front.is_section { Site::Section } else { site };
        let lines: Vec<_> = definitions.iter().map(|found| macros::lenient(found, site)).collect();
        self.typed.extend(definitions.iter().map(|found| (found.typed.clone(), span)));
        self.definitions.extend(definitions);
        if self.state.lists + self.state.enclosures > 0 {
            self.state.local_definitions.extend(lines.clone());
        }
        lines.join("%\n")
    }
}
