//! The results of a block.

use super::state::Writer;
use super::{escape, mathematics, plot};
use crate::expr::{Expr, Node};
use crate::report::blocks::{self, Shown};
use crate::report::context::{Cell, Derivation, Equation, Figure, Table};
use crate::report::displays::Display;
use crate::worksheet::Show;

/// Rows after the first are indented, so that they read as its continuation.
fn continued(lead: &str, rows: Vec<String>) -> impl Iterator<Item = String> {
    let leads = std::iter::once(lead.to_string()).chain(std::iter::repeat(r"&\qquad{}".into()));
    leads.zip(rows).map(|(lead, row)| lead + &row)
}

impl<'a> Writer<'a> {
    pub fn block(&mut self, index: usize) -> String {
        let code = &self.worksheet.code[index];
        let listing = code.listing.as_ref().filter(|_| code.options.echo);
        let mut parts = Vec::from_iter(listing.map(|listing| escape::fence("text", listing)));
        if code.options.show == Show::None {
            return parts.concat();
        }
        let mut caption = self.phrase(code.caption.as_deref().unwrap_or_default());
        let displays = blocks::displays(code, &self.runs[index], &mut Vec::new());
        let numbered = blocks::numbered(&displays);
        for (i, Shown { closure, display, value }) in displays.into_iter().enumerate() {
            parts.extend(closure.map(|closure| format!("In the closure *{closure}*:")));
            let is_numbered = Some(i) == numbered;
            let label = code.label.as_deref().filter(|_| is_numbered);
            let mut words =
                || if is_numbered { std::mem::take(&mut caption) } else { String::new() };
            parts.push(match display {
                Display::Equation(equation) => match value.map(Expr::node) {
                    Some(Node::Text(string)) if equation.right.is_empty() && label.is_none() => {
                        escape::line(&self.string(string))
                    }
                    _ => self.equation(&equation, label),
                },
                Display::Derivation(derivation) => self.derivation(&derivation, label),
                Display::Table(table) => self.computed_table(&table, value, &words(), label),
                Display::Figure(figure) => self.plot(&figure, &words(), label),
            });
        }
        parts.insert(0, escape::line(&caption));
        parts.retain(|part| !part.trim().is_empty());
        parts.iter().map(|part| part.trim()).collect::<Vec<_>>().join("\n\n")
    }

    fn computed_display(
        &mut self,
        environment: &str,
        mut rows: Vec<String>,
        label: Option<&str>,
    ) -> String {
        let (mark, number) = self.equation_number(label);
        rows.last_mut().into_iter().for_each(|last| last.push_str(&number));
        format!("{mark}\n\n{}", mathematics::display(environment, &rows))
    }

    fn equation(
        &mut self,
        Equation { left, relation, right, .. }: &Equation,
        label: Option<&str>,
    ) -> String {
        match self.computed_rows(&format!("{left}\\idrbreak0 {relation} {right}")) {
            rows if rows.len() == 1 => self.computed_display("", rows, label),
            rows => self.computed_display("aligned", continued("&", rows).collect(), label),
        }
    }

    fn derivation(&mut self, derivation: &Derivation, label: Option<&str>) -> String {
        let mut rows: Vec<_> = continued("&", self.computed_rows(&derivation.left)).collect();
        for step in &derivation.steps {
            rows.extend(continued(r"&\quad = ", self.computed_rows(&step.latex)));
            let rule = format!(r"\qquad{{\scriptstyle\text{{{}}}}}", step.rule);
            match rows.last_mut().filter(|last| mathematics::fits(&format!("{last}{rule}"))) {
                Some(last) => last.push_str(&rule),
                None => rows.push(format!(r"&\quad{rule}")),
            }
        }
        self.computed_display("aligned", rows, label)
    }

    /// `value` has the strings of the table as they were before LaTeX.
    fn computed_table(
        &mut self,
        table: &Table,
        value: Option<&Expr>,
        words: &str,
        label: Option<&str>,
    ) -> String {
        let parts = value.map(Expr::operands).unwrap_or_default();
        let sources = parts
            .first()
            .into_iter()
            .cloned()
            .chain(parts.get(1).map(Expr::operands).unwrap_or_default());
        let sources = sources.map(|row| row.operands()).chain(std::iter::repeat(Vec::new()));
        let cell = |cell: &Cell, source: Option<&Expr>| {
            let formula = cell.latex.strip_prefix('$').and_then(|latex| latex.strip_suffix('$'));
            match (source.map(Expr::node), formula) {
                (Some(Node::Text(string)), _) => self.string(string),
                (_, Some(formula)) => self.computed_inline(formula),
                (_, None) => escape::text(&cell.latex),
            }
        };
        let rows = std::iter::once(&table.headers).chain(&table.rows).zip(sources);
        let rows = rows.map(|(row, sources)| {
            row.iter().enumerate().map(|(i, own)| cell(own, sources.get(i))).collect()
        });
        let rules: Vec<_> = table
            .headers
            .iter()
            .map(|cell| if cell.align == "r" { "--:" } else { ":--" })
            .collect();
        let markdown = escape::table(&rows.collect::<Vec<_>>(), &rules);
        let note = escape::line(&self.string(&table.note.replace(r"\dots{}", "…")));
        format!("{}\n\n{markdown}\n\n{note}", self.caption("Table", words, label))
    }

    fn plot(&mut self, figure: &Figure, words: &str, label: Option<&str>) -> String {
        let ending = plot::ending(self.plots.len() + 1);
        let name = self.place.name.rsplit('/').next().unwrap_or("").to_string() + &ending;
        self.plots.push((ending, plot::svg(figure)));
        let curves = figure.curves.iter().zip(plot::STROKES.iter().cycle());
        let legend = curves.map(|(curve, stroke)| {
            format!("{} ({})", self.computed_inline(&curve.legend), stroke.name)
        });
        let legend = format!(
            "{} against {}.",
            legend.collect::<Vec<_>>().join(", "),
            self.computed_inline(&figure.variable)
        );
        format!(
            "![]({})\n\n{legend}\n\n{}",
            escape::path(&name),
            self.caption("Figure", words, label)
        )
    }
}
