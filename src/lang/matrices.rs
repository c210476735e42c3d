//! Lists as vectors and matrices.

use super::value::Factor;
use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};

pub(super) type Matrix = Vec<Vec<Value>>;

fn is_zero(entry: &Value) -> bool {
    matches!(entry, Value::Number(number) if number.is_zero())
}

pub(super) fn from_rows(matrix: Matrix) -> Value {
    matrix.into_iter().map(Value::from_iter).collect()
}

pub(super) fn transposed(matrix: &Matrix) -> Matrix {
    (0..matrix[0].len()).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect()
}

fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| usize::from(i == j).into()).collect()).collect()
}

impl Value {
    /// The rows of a matrix, which has at least one entry.
    pub(super) fn matrix(&self) -> Result<Matrix> {
        let example = "a matrix is a list of rows of one length, such as `[[1, 0], [x, 1]]`";
        let row = |row: &Value| row.list()?.iter().map(Value::operand).collect::<Result<Vec<_>>>();
        let rows = self.list().and_then(|rows| rows.iter().map(row).collect::<Result<Matrix>>());
        let is_sound = |rows: &Matrix| {
            rows.first().is_some_and(|first| {
                !first.is_empty() && rows.iter().all(|row| row.len() == first.len())
            })
        };
        rows.ok()
            .filter(is_sound)
            .ok_or_else(|| Diagnostic::error("expected a matrix").hint(example))
    }

    pub(super) fn square_matrix(&self) -> Result<Matrix> {
        let matrix = self.matrix()?;
        let (rows, columns) = (matrix.len(), matrix[0].len());
        (rows == columns).then_some(matrix).ok_or_else(|| {
            Diagnostic::error(format!("expected a square matrix, found one of {rows} × {columns}"))
                .hint("give as many rows as columns")
        })
    }

    /// The entries of a list that holds no lists.
    fn vector(&self) -> Option<Vec<Value>> {
        self.list()
            .ok()?
            .iter()
            .map(|entry| entry.operand().ok())
            .collect::<Option<Vec<_>>>()
            .filter(|own| !own.is_empty())
    }
}

impl Interpreter {
    /// The sum of lists of one length, entry by entry.
    pub(super) fn add_lists(&mut self, summands: &[(bool, Value)]) -> Result<Value> {
        let lists: Vec<_> = summands
            .iter()
            .map(|summand| summand.1.plain().list())
            .collect::<Result<_>>()
            .map_err(|_| {
                Diagnostic::error("a list adds only to a list")
                    .hint("add to each item with `[f + 1 for f in list]`")
            })?;
        if let Some(other) = lists.iter().find(|list| list.len() != lists[0].len()) {
            return Err(Diagnostic::error(format!(
                "lists of {} and {} items do not add",
                lists[0].len(),
                other.len()
            ))
            .hint("`+` adds vectors entry by entry"));
        }
        let entries = |i: usize| {
            summands
                .iter()
                .zip(&lists)
                .map(|(summand, list)| (summand.0, list[i].clone()))
                .collect::<Vec<_>>()
        };
        (0..lists[0].len()).map(|i| self.nested(|this| this.add(&entries(i)))).collect()
    }

    /// A product in which some factors are lists. Those keep their order.
    pub(super) fn multiply_lists(&mut self, factors: &[Factor]) -> Result<Value> {
        let (mut scalars, mut product) = (Vec::new(), None::<Value>);
        for factor in factors {
            if !matches!(factor.value, Value::List(_)) {
                scalars.push(factor.clone());
                continue;
            }
            let next = match factor.exponent {
                1 => Ok(factor.value.clone()),
                exponent => factor
                    .value
                    .square_matrix()
                    .and_then(|matrix| self.matrix_power(matrix, exponent))
                    .map(from_rows),
            };
            let next = next.and_then(|next| match product.take() {
                Some(left) => self.list_product(&left, &next),
                None => Ok(next),
            });
            product = Some(next.map_err(|error| factor.blame(error))?);
        }
        let scale = self.multiply(&scalars)?;
        product.unwrap_or(1.into()).map_entries(&mut |entry| self.times(&scale, &entry.operand()?))
    }

    fn list_product(&mut self, left: &Value, right: &Value) -> Result<Value> {
        match (left.vector(), right.vector()) {
            (Some(_), Some(_)) => Err(Diagnostic::error("two vectors do not multiply")
                .hint("their inner product is `sum([u[k]*v[k] for k in 1..count(u)])`")),
            (Some(row), None) => Ok(self
                .matrix_product(&vec![row], &right.matrix()?)?
                .remove(0)
                .into_iter()
                .collect()),
            (None, Some(column)) => {
                let product = self.matrix_product(&left.matrix()?, &transposed(&vec![column]))?;
                Ok(product.into_iter().flatten().collect())
            }
            (None, None) => self.matrix_product(&left.matrix()?, &right.matrix()?).map(from_rows),
        }
    }

    pub(super) fn matrix_product(&mut self, left: &Matrix, right: &Matrix) -> Result<Matrix> {
        if left[0].len() != right.len() {
            return Err(Diagnostic::error(format!(
                "{} columns do not match {} rows",
                left[0].len(),
                right.len()
            ))
            .hint("the left factor needs as many columns as the right one has rows"));
        }
        limits::require(Limit::List, left.len() as f64 * right[0].len() as f64);
        let mut entry = |row: &[Value], j: usize| {
            limits::tick();
            let pairs =
                row.iter().zip(right).filter(|(a, other)| !is_zero(a) && !is_zero(&other[j]));
            let products = pairs.map(|(a, other)| Ok((false, self.times(a, &other[j])?)));
            let products = products.collect::<Result<Vec<_>>>()?;
            self.add(&products)
        };
        left.iter().map(|row| (0..right[0].len()).map(|j| entry(row, j)).collect()).collect()
    }

    fn matrix_power(&mut self, matrix: Matrix, exponent: i64) -> Result<Matrix> {
        let base = if exponent < 0 { self.inverse(matrix)? } else { matrix };
        let (mut power, exponent) = (identity(base.len()), exponent.unsigned_abs());
        limits::require(Limit::Degree, exponent as f64);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.matrix_product(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.matrix_product(&power, &base)?;
            }
        }
        Ok(power)
    }

    /// Gauss and Jordan's elimination in the first columns. It gives their determinant, and fails
    /// if a pivot does not divide.
    fn eliminate(&mut self, rows: &mut Matrix) -> Result<Value> {
        let mut pivots = Vec::new();
        for column in 0..rows.len() {
            let Some(found) = (column..rows.len()).find(|&i| !is_zero(&rows[i][column])) else {
                return Ok(0.into());
            };
            rows.swap(column, found);
            pivots.extend((found != column).then(|| Factor::new(&Value::Number(-&Scalar::ONE), 1)));
            pivots.push(Factor::new(&rows[column][column], 1));
            let reciprocal = self
                .outside_series(|this| this.multiply(&[Factor::new(&rows[column][column], -1)]))?;
            let pivot_row = rows[column]
                .iter()
                .map(|entry| self.times(entry, &reciprocal))
                .collect::<Result<Vec<_>>>()?;
            for row in rows.iter_mut().filter(|row| !is_zero(&row[column])) {
                limits::tick();
                let factor = row[column].clone();
                for (entry, above) in row.iter_mut().zip(&pivot_row).filter(|pair| !is_zero(pair.1))
                {
                    let multiple = self.times(&factor, above)?;
                    *entry = self.add(&[(false, entry.clone()), (true, multiple)])?;
                }
            }
            rows[column] = pivot_row;
        }
        self.multiply(&pivots)
    }

    /// The determinant and the adjugate, by the method of Faddeev and LeVerrier, which divides only
    /// by integers.
    fn adjugate(&mut self, matrix: &Matrix) -> Result<(Value, Matrix)> {
        let (size, mut adjugate) = (matrix.len(), identity(matrix.len()));
        for step in 1.. {
            let product = self.matrix_product(matrix, &adjugate)?;
            let trace =
                self.add(&Vec::from_iter((0..size).map(|i| (false, product[i][i].clone()))))?;
            let mean = self.multiply(&[Factor::new(&trace, 1), Factor::new(&step.into(), -1)])?;
            if step == size {
                return Ok((mean, adjugate));
            }
            for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
                let diagonal = if i == j { mean.clone() } else { 0.into() };
                adjugate[i][j] = self.add(&[(false, diagonal), (true, product[i][j].clone())])?;
            }
        }
        unreachable!("a matrix has a row")
    }

    /// Elimination is quicker, but needs pivots that divide.
    fn eliminates(&mut self, rows: &mut Matrix) -> Result<Option<Value>> {
        if rows.iter().flatten().any(|entry| entry.as_series().is_some()) {
            return Ok(None);
        }
        match self.eliminate(rows) {
            Err(error) if error.cause == Cause::NoInverse => Ok(None),
            determinant => determinant.map(Some),
        }
    }

    pub(super) fn determinant(&mut self, matrix: Matrix) -> Result<Value> {
        self.eliminates(&mut matrix.clone())?.map_or_else(|| Ok(self.adjugate(&matrix)?.0), Ok)
    }

    fn inverse(&mut self, matrix: Matrix) -> Result<Matrix> {
        let size = matrix.len();
        let mut rows: Matrix = matrix
            .iter()
            .zip(identity(size))
            .map(|(row, unit)| [row.clone(), unit].concat())
            .collect();
        let (determinant, scaled) = match self.eliminates(&mut rows)? {
            Some(determinant) if !is_zero(&determinant) => {
                return Ok(rows.iter().map(|row| row[size..].into()).collect());
            }
            Some(zero) => (zero, rows),
            None => self.adjugate(&matrix)?,
        };
        if is_zero(&determinant) {
            return Err(Diagnostic::error("this matrix is singular")
                .hint("its determinant is exactly 0")
                .caused_by(Cause::DivisionByZero));
        }
        let reciprocal = self.multiply(&[Factor::new(&determinant, -1)])?;
        scaled
            .iter()
            .map(|row| row.iter().map(|entry| self.times(entry, &reciprocal)).collect())
            .collect()
    }
}
