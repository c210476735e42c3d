//! Values as a reader sees them. Records and scripts get the text form instead.

use rustc_hash::FxHashSet;

use super::expansions::{Expansion, Place};
use super::{Form, Interpreter, Outcome, Settings, Statement, Value};
use crate::closure::{Closure, Element, Kind, Step};
use crate::diagnostic::{Result, located};
use crate::expr::{Expr, Node, Operator, Term};
use crate::notation::{self, Rest};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Functions,
    Integrals,
    Tensors,
    Hyperlogs,
}

impl Notation {
    pub const NAMES: [(&str, Notation); 4] = [
        ("functions", Notation::Functions),
        ("integrals", Notation::Integrals),
        ("tensors", Notation::Tensors),
        ("hyperlogs", Notation::Hyperlogs),
    ];

    /// The default of reports and of the prompt.
    pub fn usual(settings: &Settings) -> Notation {
        let is_internal = Kind::find(&settings.closure) == Ok(Kind::Internal);
        if is_internal && !settings.is_discrete() && settings.ring != "constants" {
            Notation::Functions
        } else {
            Notation::Integrals
        }
    }
}

/// An outcome in one notation.
pub struct Page {
    pub expr: Expr,
    pub steps: Vec<Step>,
}

/// Writes the values of one closure, in functions if it knows what to do with the rest.
#[derive(Clone, Copy)]
struct Presenter<'a> {
    closure: &'a Closure,
    rest: Option<Rest>,
}

impl Presenter<'_> {
    fn terms(self, f: &Element) -> Vec<Term> {
        match self.rest {
            Some(rest) if f.depth() > 0 => {
                f.general_terms(|part| notation::terms(self.closure, part, rest))
            }
            _ => self.closure.terms(f),
        }
    }

    fn value(self, value: &Value) -> Expr {
        match value {
            Value::Element(element) => Expr::sum(self.terms(element)),
            Value::Series(series) => self.series(series),
            Value::List(list) => Expr::list(list.iter().map(|item| self.value(item))),
            Value::Table(table) => Expr::apply(
                Operator::TABLE,
                [&table.headers, &table.rows].map(|part| self.value(part)),
            ),
            _ => value.expression(self.closure),
        }
    }

    /// By descending powers of the logarithm, and within each by order.
    fn series(self, expansion @ Expansion { place, series, .. }: &Expansion) -> Expr {
        let names = &self.closure.names;
        let mut all = expansion.waves(names);
        all.sort_by_key(|term| std::cmp::Reverse(term.0.1));
        let mut terms = Vec::new();
        for run in all.chunk_by(|a, b| a.0.1 == b.0.1) {
            let orders = run.iter().map(|(power, coefficient, wave)| {
                let mut term = Term::bracket(self.terms(coefficient));
                if matches!(place, Place::Parameter(..)) && power.0.whole < 0 {
                    term.numerator.append(&mut term.trailing);
                }
                place.times_power(term, (power.0.clone(), 0), names).times(wave.clone())
            });
            match run[0].0.1 {
                0 => terms.extend(orders),
                n => terms.push(place.times_power(
                    Term::bracket(orders.collect()),
                    (0.into(), n),
                    names,
                )),
            }
        }
        let order = series.precision().map(|precision| place.order(precision, names));
        Expr::sum(terms.into_iter().chain(order.map(Term::of)))
    }
}

impl Interpreter {
    /// The value in classical functions, as the function of x that it stands for.
    pub fn in_functions(&mut self, value: &Value, rest: Rest) -> Expr {
        let rest = (!self.is_discrete()).then_some(rest);
        Presenter { closure: self.closure(), rest }.value(value.plain())
    }

    /// Nothing in a ring whose integrals are no functions of its variable.
    fn rest(&mut self) -> Option<Rest> {
        let kind = self.closure().kind;
        match kind {
            _ if self.is_discrete() => None,
            Kind::Internal => self.closure().variable().is_ok().then_some(Rest::Shortest),
            _ => Some(Rest::Formal),
        }
    }

    /// An expression that reads back to the value.
    pub fn presented(&mut self, value: &Value, notation: Notation) -> Expr {
        let rest = self.rest().filter(|_| notation == Notation::Functions);
        let expr = Presenter { closure: self.closure(), rest }.value(value);
        self.qualified(expr)
    }

    /// The expression of a statement, and the definitions of the names in it.
    fn sources(&self, input: &Expr) -> Vec<Expr> {
        let (mut sources, mut pending, mut seen) =
            (vec![input.clone()], vec![input.clone()], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            if let Node::Name(name) | Node::Call(name, _) = expr.node()
                && let Some(definition) = self.definitions.get(name)
                && seen.insert(name.clone())
            {
                sources.push(definition.clone());
                pending.push(definition.clone());
            }
            pending.extend(expr.children());
        }
        sources
    }

    /// Runs a statement as `show` does, and also writes its outcome in a notation.
    pub fn show_on_page(
        &mut self,
        statement: &Statement,
        with_steps: bool,
        notation: Notation,
    ) -> Result<Option<(Outcome, Page)>> {
        let (sources, input) = (self.sources(&statement.expr), self.input(statement));
        let is_in_functions =
            notation == Notation::Functions && self.rest() == Some(Rest::Shortest);
        let has_own_steps =
            with_steps && is_in_functions && matches!(statement.form, Form::Result | Form::Name(_));
        self.recover();
        let own_steps =
            has_own_steps.then(|| located(statement.span, || self.function_steps(&statement.expr)));
        let Some(outcome) = self.show(statement, with_steps)? else { return Ok(None) };
        let respelled = |expr: &Expr| match notation {
            Notation::Functions | Notation::Integrals => notation::as_typed(expr, &sources),
            // These two show the letters themselves.
            Notation::Tensors | Notation::Hyperlogs => expr.clone(),
        };
        let page = located(statement.span, || {
            let expr = match &outcome.value {
                Value::Element(_) if notation != Notation::Functions => respelled(&outcome.expr),
                value => respelled(&self.presented(value, notation)),
            };
            let steps = own_steps.filter(|_| !outcome.steps.is_empty()).transpose()?;
            let steps = steps.as_ref().unwrap_or(&outcome.steps).iter();
            let steps = steps.map(|step| Step { expr: respelled(&step.expr), ..*step });
            Ok(Page { steps: essential(&input, steps.collect(), &expr), expr })
        })?;
        Ok(Some((outcome, page)))
    }
}

/// The steps that do more than move signs, terms and factors. The last one is `value`.
fn essential(input: &Expr, mut steps: Vec<Step>, value: &Expr) -> Vec<Step> {
    steps.dedup_by(|later, earlier| {
        let is_same = notation::is_rearrangement(&later.expr, &earlier.expr);
        if is_same {
            earlier.expr = later.expr.clone();
        }
        is_same
    });
    if steps.first().is_some_and(|first| notation::is_rearrangement(&first.expr, input)) {
        steps.remove(0);
    }
    if let Some(last) = steps.last_mut() {
        last.expr = value.clone();
    }
    steps
}
