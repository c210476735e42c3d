//! Formulas, with their rows and their numbers written out.

use super::expansion::append;
use super::portable::portable;
use super::state::Writer;
use crate::report::{blocks, embedding};
use crate::worksheet::items::Math;
use crate::worksheet::latex::{self, is_among};

/// A computed formula is broken into rows of about this many symbols.
const ROW: usize = 50;
const BREAK: &str = r"\idrbreak";

/// `latex` cut at each of the tokens `at` that no group, bracket or environment holds.
fn split<'a>(latex: &'a str, at: &str) -> Vec<&'a str> {
    let (mut pieces, mut start, mut position, mut depth) = (Vec::new(), 0, 0, 0);
    for token in latex::tokens(latex) {
        position += token.len();
        if token == at && depth == 0 {
            pieces.push(&latex[std::mem::replace(&mut start, position)..position - at.len()]);
        }
        depth += i32::from(is_among(token, r"{ \begin \left"))
            - i32::from(is_among(token, r"} \end \right"));
    }
    pieces.push(&latex[start..]);
    pieces
}

fn width(latex: &str) -> usize {
    let is_shown =
        |token: &&str| *token != " " && !is_among(token, r"{ } ^ _ \left \right \, \frac");
    latex::tokens(latex).filter(is_shown).count()
}

pub fn fits(row: &str) -> bool {
    width(row) <= ROW
}

/// Pandoc drops `\tag` on the way to Word.
fn numbered(number: &str) -> String {
    format!(r"\qquad\text{{({number})}}")
}

/// A display. Each row has a line, which must not look like a list or a heading.
pub fn display(environment: &str, rows: &[String]) -> String {
    let rows = rows.iter().map(|row| portable(row)).collect::<Vec<_>>().join(r" \\");
    let lines = rows.split(r"\\").map(str::trim_start).map(|line| {
        let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let marks: &[char] = if rest == line { &['+', '-', '=', ':'] } else { &['.', ')'] };
        format!(
            "{}{line}",
            if rest.starts_with(marks) && rest[1..].starts_with([' ', '-', '=', ':']) {
                "{}"
            } else {
                ""
            }
        )
    });
    let latex = lines.collect::<Vec<_>>().join("\\\\\n");
    match environment {
        "" => format!("$$\n{}\n$$", latex.trim_end()),
        _ => format!(
            "$$\n\\begin{{{environment}}}\n{}\n\\end{{{environment}}}\n$$",
            latex.trim_end()
        ),
    }
}

/// A typed row, without the commands that number it.
struct Row {
    latex: String,
    labels: Vec<String>,
    tag: Option<String>,
    is_unnumbered: bool,
}

impl Row {
    fn new(mut rest: &str) -> Row {
        let mut row =
            Row { latex: String::new(), labels: Vec::new(), tag: None, is_unnumbered: false };
        while let Some(token) = latex::tokens(rest).next() {
            rest = &rest[token.len()..];
            if is_among(token, r"\label \tag")
                && let Some((argument, after)) = latex::group(rest.trim_start_matches('*'))
            {
                rest = after;
                if token == r"\tag" {
                    row.tag = Some(argument.into())
                } else {
                    row.labels.push(argument.into())
                }
            } else if is_among(token, r"\nonumber \notag") {
                row.is_unnumbered = true;
            } else {
                append(&mut row.latex, token);
            }
        }
        row
    }
}

/// The name and the content of the environment that all of `latex` is.
fn environment(latex: &str) -> Option<(&str, &str)> {
    let (name, rest) = latex::group(latex.trim().strip_prefix(r"\begin")?)?;
    let content = rest.rsplit_once(r"\end")?.0;
    Some((name, if name.starts_with("alignat") { latex::group(content)?.1 } else { content }))
}

impl Writer<'_> {
    pub fn inline_formula(&self, latex: &str) -> String {
        let latex = portable(&self.macros.expand(latex));
        if latex.is_empty() { latex } else { format!("${latex}$") }
    }

    /// A computed formula within a line. The user's macros do not change what it means.
    pub fn computed_inline(&self, latex: &str) -> String {
        format!("${}$", portable(&self.own_macros.expand(latex)))
    }

    /// A computed formula in rows that fit a page. They break before a sign or after a comma.
    pub fn computed_rows(&self, latex: &str) -> Vec<String> {
        let latex = self.own_macros.expand(latex);
        let mut pieces = split(&latex, BREAK).into_iter();
        let (mut rows, mut row) = (Vec::new(), pieces.next().unwrap_or("").to_string());
        // The runs between the places where a row may end.
        let mut runs = Vec::new();
        for piece in pieces.map(|piece| piece.get(1..).unwrap_or("")) {
            if piece.trim_start().starts_with(['+', '-', '=']) || row.trim_end().ends_with(',') {
                runs.push(std::mem::take(&mut row));
            }
            append(&mut row, piece);
        }
        runs.push(std::mem::take(&mut row));
        for run in runs {
            if width(&row) > ROW / 4 && width(&row) + width(&run) > ROW {
                rows.push(std::mem::take(&mut row));
            }
            append(&mut row, &run);
        }
        rows.push(row);
        rows
    }

    /// Numbers a computed display, and returns the place for links and what ends its last row.
    pub fn equation_number(&mut self, label: Option<&str>) -> (String, String) {
        let Some(label) = label else { return Default::default() };
        let number = self.count("");
        (self.mark(Some(label), &number), numbered(&number))
    }

    /// Typed mathematics, and whether it is a display.
    pub fn math(&mut self, math: &Math) -> (String, bool) {
        let value = |index: usize| {
            blocks::bare(&self.worksheet.code[index], &self.runs[index], &mut Vec::new())
        };
        let typed = self.macros.take_definitions(&embedding::with_values(&math.parts, value));
        let latex =
            embedding::with_references(&self.macros.expand(&typed), |label, is_bracketed| {
                let number = self.numbers.get(&self.outline.find(label)?.label)?;
                Some(if is_bracketed {
                    format!("\\text{{({number})}}")
                } else {
                    format!("\\text{{{number}}}")
                })
            });
        let (name, content) =
            environment(&latex).filter(|_| math.is_environment).unwrap_or(("", &latex));
        if latex.trim().is_empty() {
            (String::new(), false)
        } else if math.is_display && !self.in_phrase {
            let labels = math.label.iter().map(|label| label.name.clone()).collect();
            (self.typed_display(name, content, labels), true)
        } else {
            let row =
                split(&Row::new(content).latex, "&").join(if math.is_display { "" } else { r"\&" });
            (format!("${}$", portable(&split(&row, r"\\").join(r"\quad "))), false)
        }
    }

    /// `labels` go to the first row that has a number.
    fn typed_display(&mut self, name: &str, content: &str, mut labels: Vec<String>) -> String {
        if name == "subequations"
            && let (before, inner) = content.split_at(content.find(r"\begin").unwrap_or(0))
            && let Some((name, content)) = environment(inner)
        {
            labels.extend(latex::labels(before).map(String::from));
            return self.typed_display(name, content, labels);
        }
        let has_labels = latex::labels(content).next().is_some();
        let is_starred = name.is_empty() || name.ends_with('*') || name == "displaymath";
        let is_numbered =
            !is_starred || (has_labels || !labels.is_empty()) && !content.contains(r"\tag");
        let has_one_number = name.starts_with("equation")
            || name.starts_with("multline")
            || name.is_empty() && !has_labels;
        let is_aligned = split(content, "&").len() > 1;
        let rows = split(content, r"\\").into_iter().enumerate();
        let rows =
            rows.map(
                |(i, row)| if i > 0 && row.starts_with('[') { latex::optional(row).1 } else { row },
            );
        let rows: Vec<_> = rows.filter(|row| !row.trim().is_empty()).map(Row::new).collect();
        let (mut marks, mut written, count) = (String::new(), Vec::new(), rows.len());
        for (i, mut row) in rows.into_iter().enumerate() {
            if let [left, relation, right] = split(&row.latex, "&")[..]
                && name.starts_with("eqnarray")
            {
                row.latex = format!("{left}&{relation} {right}");
            }
            labels.append(&mut row.labels);
            let is_counted =
                is_numbered && !row.is_unnumbered && (!has_one_number || i + 1 == count);
            if let Some(number) = row.tag.or_else(|| is_counted.then(|| self.count(""))) {
                marks.extend(labels.drain(..).map(|label| self.mark(Some(&label), &number)));
                row.latex.extend([if is_aligned { "&&" } else { "" }, &numbered(&number)]);
            }
            written.push(row.latex);
        }
        let environment = if is_aligned {
            "aligned"
        } else if count > 1 {
            "gathered"
        } else {
            ""
        };
        format!("{marks}\n\n{}", display(environment, &written)).trim().into()
    }
}
