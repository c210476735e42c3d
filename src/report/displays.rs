//! Statements as equations, derivations, tables and figures.

use super::context::{Cell, Curve, Derivation, Equation, Figure, Step, Table, WIDEST_MEASURED};
use super::formula::{Formula, Lists, Style};
use super::text;
use crate::expr::{Expr, Node, Operator};
use crate::lang::builtins::{self, Role};
use crate::lang::{self, Form, Value};
use crate::worksheet::Evaluated;

/// Tables keep at least this many rows, whatever `max-terms` says.
const LEAST_ROWS: usize = 2000;
/// In estimated characters, about a line of a report.
const LINE: usize = 96;
const WIDEST_LEGEND: usize = 32;

pub enum Display {
    Equation(Equation),
    Derivation(Derivation),
    Table(Table),
    Figure(Figure),
}

/// Sets the statements of one run.
pub struct Setter<'a> {
    pub style: Style<'a>,
    pub unset: &'a mut Vec<char>,
}

/// Whether a definition says all there is to say, as `f = 1/(x + 1)` does.
fn is_explicit(expr: &Expr, style: Style) -> bool {
    match expr.node() {
        Node::Name(name) => [&style.settings.variable]
            .into_iter()
            .chain(&style.settings.functions)
            .chain(&style.settings.parameters)
            .any(|own| own == name),
        Node::Apply(operator, _) if builtins::entry(*operator).role != Role::Elementary => false,
        Node::Call(..) | Node::Qualified(_) => false,
        Node::Index(..) | Node::Comprehension(..) | Node::Compare(..) | Node::Conditional(..) => {
            false
        }
        _ => expr.operands().iter().all(|operand| is_explicit(operand, style)),
    }
}

/// Whether the lists in its value are words.
fn has_words(expr: &Expr) -> bool {
    match expr.node() {
        Node::Apply(Operator::COUNT, _) => false,
        Node::Apply(
            Operator::LYNDON_WORDS | Operator::LYNDON_FACTORS | Operator::GENERATORS,
            _,
        ) => true,
        _ => expr.children().iter().any(has_words),
    }
}

/// Whether an integral or a new constant occurs outside any `series`.
fn has_exact_integral(expr: &Expr) -> bool {
    match expr.node() {
        Node::Apply(Operator::SERIES, _) => false,
        Node::Apply(
            Operator::NESTED
            | Operator::EVALUATION
            | Operator::EPSILON
            | Operator::PAIR
            | Operator::LI
            | Operator::G
            | Operator::H,
            _,
        ) => true,
        _ => expr.operands().iter().any(has_exact_integral),
    }
}

impl Setter<'_> {
    pub fn formula(&mut self, expr: &Expr) -> Formula {
        let mut formula = self.style.formula(expr);
        self.unset.append(&mut formula.unset);
        Formula { latex: text::wrap(&formula.latex), ..formula }
    }

    fn is_parameter(&self, expr: &Expr) -> bool {
        self.style.settings.parameters.iter().any(|name| expr.is_name(name))
    }

    /// The statement as it was typed. An input is never cut at `max-terms`.
    pub fn input(&mut self, shown: &Evaluated) -> Formula {
        let mut setter = Setter {
            style: Style { max_terms: self.style.max_terms.max(200), ..self.style },
            unset: self.unset,
        };
        let typed = &shown.input;
        let is_series = matches!(shown.value(), Some((Value::Series(_), _)));
        let expr = match typed.call_of(Operator::SERIES) {
            Some([f, name, ..])
                if shown.statement.head().is_none() && setter.is_parameter(name) =>
            {
                f.clone()
            }
            Some([f, ..]) if shown.statement.head().is_none() => self.style.image(f),
            _ if is_series && has_exact_integral(typed) => self.style.image(typed),
            _ => typed.clone(),
        };
        if let (None, Some(sentence)) = (shown.statement.head(), setter.sentence(shown)) {
            return sentence;
        }
        let mut body = setter.formula(&expr);
        match (shown.statement.head(), &shown.statement.form, expr.node()) {
            (Some(head), ..) => {
                let head = setter.formula(&head);
                Formula {
                    latex: format!("{} = {}", head.latex, body.latex),
                    width: head.width + 2 + body.width,
                    ..body
                }
            }
            (
                _,
                Form::Assertion,
                Node::Call(..) | Node::Apply(..) | Node::Name(_) | Node::Index(..),
            ) => {
                body.latex.push_str("\\idrbreak0\\text{ is true}");
                body
            }
            _ => body,
        }
    }

    pub fn display(&mut self, shown: &Evaluated) -> Display {
        self.style.lists = if has_words(&shown.input) { Lists::Words } else { Lists::Rows };
        let input = self.input(shown);
        let Some((value, expr)) = shown.value() else {
            return Display::Equation(equation(input, "", None));
        };
        match value {
            Value::Table(table) => return Display::Table(self.table(table, expr)),
            Value::Figure(figure) => return Display::Figure(self.figure(figure)),
            _ => {}
        }
        let is_definition = shown.statement.head().is_some();
        if !is_definition && shown.input.call_of(Operator::INDEPENDENT).is_some() {
            let reason = self.reason(value);
            return Display::Equation(equation(input, "\\text{since }", reason));
        }
        let typed = self.style.formula(&shown.input).latex;
        let is_plain = is_definition && is_explicit(&shown.input, self.style);
        if !is_plain
            && shown.steps().iter().any(|step| self.style.formula(&step.expr).latex != typed)
        {
            let steps = shown
                .steps()
                .iter()
                .map(|step| Step { rule: step.rule, latex: self.formula(&step.expr).latex });
            let mut steps: Vec<_> = steps.collect();
            // Two expressions, such as `Int(1/x)` and `I(1/x)`, can look the same on the page.
            steps.dedup_by(|later, earlier| later.latex == earlier.latex);
            if text::wrap(&typed) == steps[0].latex {
                steps.remove(0);
            }
            return Display::Derivation(Derivation { left: input.latex, steps });
        }
        let right = self.value(value, expr);
        let is_repeated = is_plain
            || right.latex == if is_definition { text::wrap(&typed) } else { input.latex.clone() };
        let relation = match value.plain() {
            Value::Bool(_) => "\\text{ is }",
            _ if expr.contains(&|part| matches!(part.node(), Node::Approximation(_))) => "\\approx",
            _ => "=",
        };
        Display::Equation(equation(input, relation, (!is_repeated).then_some(right)))
    }

    /// The value, with what explains it.
    pub fn value(&mut self, value: &Value, expr: &Expr) -> Formula {
        let mut formula = self.formula(expr);
        let addition = match value {
            _ if let Some(claim) = self.reason(value) => {
                formula.width += claim.width + 8;
                format!("\\text{{, since }}\\idrbreak0 {}", claim.latex)
            }
            Value::Shown(shown)
                if matches!(&shown.0, Value::Number(n) if n.is_zero()) && !expr.is_number("0") =>
            {
                "\\idrbreak1 = 0".into()
            }
            _ => return formula,
        };
        formula.latex.push_str(&addition);
        formula
    }

    pub fn cell(&mut self, expr: &Expr) -> Cell {
        match expr.node() {
            Node::Text(string) => Cell {
                latex: text::wrap(&text::string(string, self.unset)),
                align: "l",
                width: string.len(),
            },
            Node::List(letters) if self.style.lists == Lists::Words => {
                math_cell(self.style.word(letters).unwrap_or_else(|| self.formula(expr)))
            }
            _ => math_cell(self.formula(expr)),
        }
    }

    fn table(&mut self, table: &lang::Table, expr: &Expr) -> Table {
        let [mut headers, rows] = [0, 1].map(|part| expr.operands()[part].operands());
        // The last column of checks that all passed says `true` in every row, and the note says it once.
        headers.truncate(headers.len() - usize::from(table.verdict.is_some()));
        let kept = &rows[..rows.len().min(self.style.max_terms.max(LEAST_ROWS))];
        let cells: Vec<_> = kept.iter().map(Expr::operands).collect();
        let is_integer = |cell: &Expr| match cell.node() {
            Node::Sum(terms) => terms.len() == 1 && matches!(terms[0].1.node(), Node::Number(_)),
            node => matches!(node, Node::Number(_)),
        };
        let aligns: Vec<_> = (0..headers.len())
            .map(|i| if cells.iter().all(|row| is_integer(&row[i])) { "r" } else { "l" })
            .collect();
        let mut set = |row: &[Expr]| {
            row.iter().zip(&aligns).map(|(cell, align)| Cell { align, ..self.cell(cell) }).collect()
        };
        let mut set = Table::new(set(&headers), cells.iter().map(|row| set(row)).collect());
        if kept.len() < rows.len() {
            set.note = format!("\\dots{{}} and {} more rows.", rows.len() - kept.len());
        } else if let Some((sentence, exponent)) =
            table.verdict.as_ref().and_then(|verdict| verdict.rsplit_once("1e"))
        {
            set.note = format!(
                "Every relation holds. {sentence}$10^{{{}}}$.",
                exponent.trim_end_matches('.')
            );
        } else if let Some(verdict) = &table.verdict {
            set.note = format!("Every relation holds. {verdict}");
        }
        set
    }

    fn figure(&mut self, figure: &lang::Figure) -> Figure {
        let legends: Vec<_> = figure.legends.iter().map(|legend| self.formula(legend)).collect();
        let widest =
            legends.iter().map(|legend| legend.width).max().unwrap_or(0).min(WIDEST_LEGEND);
        let curves = legends.into_iter().zip(&figure.plot.curves).enumerate().map(
            |(i, (legend, pieces))| {
                let points = |piece: &Vec<(String, String)>| {
                    text::wrap(
                        &piece
                            .iter()
                            .map(|(x, y)| format!("({x},{y})"))
                            .collect::<Vec<_>>()
                            .join(" "),
                    )
                };
                let legend = if legend.width > WIDEST_LEGEND {
                    format!("\\text{{function {}}}", i + 1)
                } else {
                    legend.latex
                };
                Curve { legend, pieces: pieces.iter().map(points).collect() }
            },
        );
        let [from, to] = [&figure.from, &figure.to].map(|end| {
            format!(
                "{:e}",
                end.to_rational()
                    .and_then(|end| num_traits::ToPrimitive::to_f64(&end))
                    .unwrap_or(0.0)
            )
        });
        Figure {
            caption: String::new(),
            curves: curves.collect(),
            variable: self.formula(&Expr::name(&self.style.settings.variable)).latex,
            from,
            to,
            y_range: figure.plot.y_range.clone(),
            legend_columns: (44 / (widest + 8)).max(1),
        }
    }
}

pub fn math_cell(formula: Formula) -> Cell {
    Cell { latex: format!("$\\displaystyle {}$", formula.latex), align: "l", width: formula.width }
}

pub fn equation(left: Formula, relation: &'static str, right: Option<Formula>) -> Equation {
    let is_long = left.width + right.as_ref().map_or(0, |right| right.width) > WIDEST_MEASURED;
    Equation {
        left: left.latex,
        relation: if right.is_some() { relation } else { "" },
        right: right.map(|right| right.latex).unwrap_or_default(),
        is_long,
    }
}

/// One table of each input with its value in each closure: a column for each closure where that
/// fits a line, and otherwise a row.
pub fn comparison(closures: &[String], rows: Vec<(Cell, Vec<Cell>)>) -> Table {
    let label = |text: &str| Cell { latex: text.into(), align: "l", width: text.len() };
    let inputs = rows.iter().map(|row| row.0.width).max().unwrap_or(0);
    let column =
        |i: usize| rows.iter().map(|row| row.1[i].width).fold(closures[i].len(), usize::max) + 2;
    let width = inputs + (0..closures.len()).map(column).sum::<usize>();
    if width <= LINE {
        let headers =
            std::iter::once("input").chain(closures.iter().map(String::as_str)).map(label);
        return Table::new(
            headers.collect(),
            rows.into_iter()
                .map(|(input, values)| std::iter::once(input).chain(values).collect())
                .collect(),
        );
    }
    let lines = rows.into_iter().flat_map(|(input, values)| {
        let inputs = std::iter::once(input).chain(std::iter::repeat_with(|| label("")));
        inputs
            .zip(closures)
            .zip(values)
            .map(|((input, closure), value)| vec![input, label(closure), value])
    });
    Table::new(["input", "closure", "value"].map(label).into(), lines.collect())
}
