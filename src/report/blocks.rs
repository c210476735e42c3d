//! A piece of code with its results, as LaTeX.

use super::Templates;
use super::context::{Block, Item, Listing};
use super::displays::{Display, Setter, comparison, equation, math_cell};
use super::formula::{Lists, Style};
use super::text::{self, Mode};
use crate::diagnostic::Result;
use crate::expr::{Expr, Node};
use crate::lang::{Form, Value};
use crate::worksheet::{Code, Run, Show};

/// A piece of code, set once for both the report and the results file.
#[derive(Default)]
pub struct Set {
    items: Vec<Item>,
    /// A caption that no table or figure has taken.
    caption: String,
    listing: String,
    /// Its last value, as bare mathematics.
    pub value: Option<Bare>,
    pub has_plot: bool,
}

#[derive(Clone)]
pub struct Bare {
    pub latex: String,
    /// A name or a natural number.
    pub is_atom: bool,
    pub is_sum: bool,
}

fn setter<'a>(code: &Code, run: &'a Run, unset: &'a mut Vec<char>) -> Setter<'a> {
    let options = &code.options;
    Setter {
        style: Style {
            settings: &run.settings,
            notation: options.notation(),
            max_terms: options.max_terms,
            lists: Lists::Rows,
            has_macros: true,
        },
        unset,
    }
}

/// Whether there are several closures, and every value fits a cell.
fn is_comparison(runs: &[Run]) -> bool {
    let mut all = runs.iter().flat_map(|run| &run.statements);
    runs.len() > 1
        && all.all(|shown| {
            shown.steps().is_empty()
                && !matches!(shown.value(), Some((Value::Table(_) | Value::Figure(_), _)))
        })
}

pub struct Shown<'a> {
    /// The closure that this is the first display of, if there are several.
    pub closure: Option<&'a str>,
    pub display: Display,
    pub value: Option<&'a Expr>,
}

/// Which of a block's displays takes its number and its caption.
pub fn numbered(displays: &[Shown]) -> Option<usize> {
    let is_float = |shown: &Shown| matches!(shown.display, Display::Table(_) | Display::Figure(_));
    displays.iter().rposition(is_float).or(displays.len().checked_sub(1))
}

pub fn displays<'a>(code: &Code, runs: &'a [Run], unset: &mut Vec<char>) -> Vec<Shown<'a>> {
    let alone = |display| Shown { closure: None, display, value: None };
    let mut displays = Vec::new();
    if !is_comparison(runs) {
        for run in runs {
            let mut closure = (runs.len() > 1).then_some(run.settings.closure.as_str());
            displays.extend(run.statements.iter().map(|shown| Shown {
                closure: closure.take(),
                display: setter(code, run, unset).display(shown),
                value: shown.value().map(|value| value.1),
            }));
        }
        return displays;
    }
    let mut rows = Vec::new();
    for (i, shown) in runs[0].statements.iter().enumerate() {
        // A series is its input in one closure only, so the column of inputs speaks for the free one.
        let free = Run {
            settings: crate::lang::Settings { closure: "free".into(), ..runs[0].settings.clone() },
            statements: Vec::new(),
            exports: Vec::new(),
        };
        let input = setter(code, &free, unset).input(shown);
        if shown.statement.form == Form::Result {
            let values = runs.iter().filter_map(|run| {
                let (value, expr) = run.statements[i].value()?;
                Some(math_cell(setter(code, run, unset).value(value, expr)))
            });
            rows.push((math_cell(input), values.collect()));
        } else {
            displays.push(alone(Display::Equation(equation(input, "", None))));
        }
    }
    displays.extend(
        (!rows.is_empty()).then(|| alone(Display::Table(comparison(&code.options.closures, rows)))),
    );
    displays
}

/// If the report numbers the block: the word that goes before its number, if any.
pub fn numbering(code: &Code, runs: &[Run]) -> Option<Option<&'static str>> {
    let all = || runs.iter().flat_map(|run| &run.statements);
    all().next().filter(|_| code.options.show != Show::None)?;
    let float = all().rev().find_map(|shown| match shown.value()?.0 {
        Value::Table(_) => Some("Table"),
        Value::Figure(_) => Some("Figure"),
        _ => None,
    });
    Some(
        float.or((is_comparison(runs) && all().any(|shown| shown.statement.form == Form::Result))
            .then_some("Table")),
    )
}

pub fn listing(source: &str, templates: &Templates, unset: &mut Vec<char>) -> Result<String> {
    // A line of the output stays short enough for TeX, however long the line of code is.
    let line = |line: &str| {
        let characters: Vec<char> = line.chars().collect();
        characters
            .chunks(1000)
            .map(|part| text::escape(&String::from_iter(part), Mode::Code, unset))
            .collect::<Vec<_>>()
            .join("%\n")
    };
    templates.render("listing.tex", &Listing { lines: source.lines().map(line).collect() })
}

/// The last value of a piece of code.
pub fn bare(code: &Code, runs: &[Run], unset: &mut Vec<char>) -> Option<Bare> {
    let last = runs.last().and_then(|run| {
        // A block that only makes a claim has that as its value.
        let value = run.statements.iter().rev().find_map(|shown| Some(shown.value()?.1));
        Some((
            run,
            value.or(run
                .statements
                .last()
                .map(|shown| &shown.input)
                .filter(|_| code.listing.is_some()))?,
        ))
    });
    last.map(|(run, expr)| Bare {
        latex: setter(code, run, unset).formula(expr).latex,
        is_atom: matches!(expr.node(), Node::Name(_) | Node::Number(_)),
        is_sum: matches!(expr.node(), Node::Sum(_) | Node::Approximation(_)),
    })
}

impl Set {
    pub fn new(
        code: &Code,
        runs: &[Run],
        caption: String,
        templates: &Templates,
        unset: &mut Vec<char>,
    ) -> Result<Set> {
        let mut set = Set { caption, ..Set::default() };
        let is_inline = code.listing.is_none();
        if is_inline || code.label.is_some() {
            set.value = bare(code, runs, unset);
        }
        if let Some(source) = code.listing.as_ref().filter(|_| code.options.echo) {
            set.listing = listing(source, templates, unset)?;
        }
        if is_inline || code.options.show == Show::None && code.label.is_none() {
            return Ok(set);
        }
        let displays = displays(code, runs, unset);
        let numbered = numbered(&displays);
        for (i, Shown { closure, display, .. }) in displays.into_iter().enumerate() {
            let note = closure
                .map(|closure| format!("In the closure \\emph{{{closure}}}:"))
                .unwrap_or_default();
            let mut caption = || {
                if Some(i) == numbered { std::mem::take(&mut set.caption) } else { String::new() }
            };
            let is_formula = matches!(display, Display::Equation(_) | Display::Derivation(_));
            let latex = match display {
                Display::Equation(equation) => templates.render("equation.tex", &equation),
                Display::Derivation(derivation) => templates.render("derivation.tex", &derivation),
                Display::Table(table) => templates
                    .render("table.tex", &super::context::Table { caption: caption(), ..table }),
                Display::Figure(figure) => {
                    set.has_plot = true;
                    templates.render(
                        "figure.tex",
                        &super::context::Figure { caption: caption(), ..figure },
                    )
                }
            };
            set.items.push(Item {
                latex: latex?,
                note,
                is_formula,
                is_numbered: code.label.is_some() && Some(i) == numbered,
            });
        }
        Ok(set)
    }

    /// `anchor` names the worksheet in labels. A block with `show: none` is in the results only.
    pub fn render(
        &self,
        code: &Code,
        anchor: &str,
        is_report: bool,
        templates: &Templates,
    ) -> Result<String> {
        let is_shown = !is_report || code.options.show != Show::None;
        let (caption, items) =
            if is_shown { (&self.caption[..], &self.items[..]) } else { ("", &[][..]) };
        let label = code.label.as_deref().unwrap_or("");
        templates
            .render("block.tex", &Block { label, anchor, caption, listing: &self.listing, items })
    }
}
