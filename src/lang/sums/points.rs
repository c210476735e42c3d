//! Harmonic sums, and sequences at an integer, along a line and at infinity.

use std::rc::Rc;

use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Expr;
use crate::lang::expansions::Place;
use crate::lang::scope::{AlgebraId, Context};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Point};
use crate::series::Series;
use crate::sums::{Asymptotics, Line};

const END: Point = Point::Infinity { is_negative: false };

impl Interpreter {
    pub(in crate::lang) fn harmonic_sum(
        &mut self,
        indices: &[i64],
        bound: &Value,
    ) -> Result<Value> {
        self.closure().require_rationals("harmonic sums")?;
        let line = (bound.point() != Ok(END)).then(|| self.line(bound)).transpose()?;
        let is_own = line == Some(Line::INDEX);
        let algebra =
            if is_own { self.context.algebra } else { self.inner_algebra("n", "sequences")? };
        let closure = &mut self.algebras[algebra].closure;
        let (n, mut letters) = (closure.variable()?, Vec::new());
        for index in indices {
            let sign = closure.geometric(&index.signum().into())?;
            letters.push(Rc::new(closure.power_product([(&sign, 1), (&n, -index.abs())])?));
        }
        let sum = closure.nested_integral(&letters)?;
        if is_own { Ok(sum.into()) } else { self.sequence_at(algebra, &sum, line).map(Value::from) }
    }

    /// Without a line, the limit.
    fn sequence_at(
        &mut self,
        algebra: AlgebraId,
        f: &Element,
        line: Option<Line>,
    ) -> Result<Element> {
        let Some(line) = line else {
            let name = self.algebras[algebra].closure.names.variable.replace('′', "");
            return self.sum_to_infinity(algebra, f, ("sequence", &name));
        };
        if line.slope > 0 && f.depth() > 0 {
            self.note_start(line.reaches(0), i64::MAX);
        }
        self.at_line(algebra, f, line)
    }

    /// `subs` for the variable of the ring `sequences`, also inside a summand.
    pub(in crate::lang) fn substitute_index(&mut self, f: &Expr, index: &Expr) -> Result<Value> {
        let scope = self.context.scope;
        let f = self.with_context(Context::of(scope), |this| this.evaluate(f))?;
        let at = self.evaluate(index)?;
        self.sequences_at(&f, &at).map_err(|error| index.blame(error))
    }

    /// Each entry of a value of the current scope.
    pub(in crate::lang) fn sequences_at(&mut self, f: &Value, at: &Value) -> Result<Value> {
        let line = (at.point() != Ok(END)).then(|| self.line(at)).transpose()?;
        if !f
            .all_entries(&|f| f.as_series().is_none_or(|f| matches!(f.place, Place::Parameter(..))))
        {
            return Err(Diagnostic::error("a series at infinity has no value elsewhere")
                .hint("apply this before `series`"));
        }
        f.map_elements(&mut |f| {
            if f.depth() > 0 && line.is_some_and(|line| line.slope == 0 && line.offset < 0) {
                return Err(Diagnostic::error("sums have values from the index 0 on")
                    .hint("give 0 or more"));
            }
            self.sequence_at(self.context.scope, f, line)
        })
    }

    /// The series in 1/n and ln n. A coefficient may hold (−1)ⁿ.
    pub(in crate::lang) fn expand_sequence(
        &mut self,
        f: &Element,
        approach: &Approach,
        precision: i64,
    ) -> Result<Series<Element>> {
        let n = self.settings().variable.clone();
        if approach.point != END {
            return Err(Diagnostic::error("a sequence has a series only at infinity")
                .hint(format!("write `series(f, {n}, infinity, 3)`")));
        }
        let closure = &mut self.algebras[self.context.algebra].closure;
        let (f, mut summands) = (closure.anatomy(f), vec![Series::unknown(precision)]);
        let all = Asymptotics::new(&f, &closure.names, None, &mut self.numbers)?
            .expansion(precision)?
            .map_err(|leading| {
                let leading = leading.expression(&closure.names);
                Diagnostic::error(format!(
                    "this grows like `{leading}`, faster than every power of `{n}`"
                ))
                .hint("divide by the exponential")
                .caused_by(Cause::Diverges)
            })?;
        for (z, series) in all {
            let phase = closure.geometric(&z)?;
            summands.push(series.map(|c: &Scalar| Ok::<_, Diagnostic>(phase.scale(c)))?);
        }
        Ok(Series::sum(&summands))
    }

    /// `limit`, or `E` at a point if it `regularises`.
    pub(in crate::lang) fn limit_of_sequence(
        &mut self,
        expr: &Expr,
        approach: &Approach,
        regularises: bool,
    ) -> Result<Value> {
        match self.evaluate(expr) {
            Ok(f)
                if approach.point != END
                    || !regularises && f.all_entries(&|f| f.as_series().is_none()) =>
            {
                return self.sequences_at(&f, &approach.point.clone().into());
            }
            Err(error) if approach.point != END => return Err(error),
            _ => {}
        }
        self.expand(expr, &Place::Variable(approach.clone()), 1)?.map_entries(&mut |entry| {
            let Some(f) = entry.as_series() else { return Ok(entry.clone()) };
            let constant = f.series.coefficient(0, 0)?;
            let value = &constant - &constant.without_constant();
            let rest = Series::sum([&f.series, &Series::constant(-&value)]);
            let Some(leading) = rest.leading().filter(|_| !regularises) else {
                return Ok(value.into());
            };
            let (n, term) = (
                &self.settings().variable,
                self.text(&f.with(Series::new([leading.clone()], None)).into()),
            );
            Err(Diagnostic::error(format!(
                "the sequence diverges as {n} tends to infinity, where its leading term is `{term}`"
            ))
            .hint("subtract that term, or take the constant term with `E`")
            .caused_by(Cause::Diverges))
        })
    }

    /// z^(a·n + b), for a number z.
    pub(in crate::lang) fn geometric_power(
        &mut self,
        base: &Scalar,
        exponent: &Element,
    ) -> Result<Value> {
        let closure = &mut self.algebras[self.context.algebra].closure;
        let line = closure
            .rational_function(exponent)
            .filter(|g| g.denominator.is_empty() && g.numerator.degree() == 1);
        let Some(line) = line.filter(|_| !base.is_zero()) else {
            let n = &closure.names.variable;
            return Err(Diagnostic::error(format!(
                "a power must have a base other than 0, and an exponent that is linear in `{n}`"
            ))
            .hint(format!("as in `(-1)^({n} + 1)`"))
            .caused_by(Cause::NotInRing));
        };
        let [scale, ratio] = [0, 1]
            .map(|k| self.numbers.power(base, &line.numerator.coefficient(k), &closure.names));
        Ok(closure.geometric(&ratio?)?.scale(&scale?).into())
    }
}
