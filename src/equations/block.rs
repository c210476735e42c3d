//! Rows of a system that need each other's unknowns. A cyclic vector turns them into one equation.

use super::elements::{polynomial, ratio};
use super::inverse::Inverse;
use crate::arith::{Poly, Scalar};
use crate::closure::{Closure, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

/// A term of a row: the coefficient of a derivative of one unknown.
pub struct Entry {
    pub column: usize,
    pub derivative: usize,
    pub coefficient: Element,
}

/// The rows of P at one power of ε.
pub type Order = Vec<Vec<Entry>>;

type Row = Vec<Element>;

pub struct Block {
    pub rows: Vec<usize>,
    pub inverse: Inverse,
    /// A basis of the solutions without a right side, each with an entry for every row.
    pub kernel: Vec<Row>,
    /// Nothing for a single row, which is its own equation.
    frame: Option<Frame>,
}

/// The unknowns and their lower derivatives are a vector z, with z′ = A·z + s. One combination u
/// of its entries has the derivatives `derivatives`·z, up to terms in s.
struct Frame {
    /// From u up to its derivative of the order of the block.
    derivatives: Vec<Row>,
    /// The monic operator that kills u where s is 0.
    operator: Row,
    /// For each row: its unknown in the derivatives of u, and the place of its right side in s.
    unknowns: Vec<(Row, usize)>,
}

fn dot(row: &[Element], column: &[Element], closure: &mut Closure) -> Result<Element> {
    let mut products = row.iter().zip(column).map(|(a, b)| closure.multiply(a, b));
    products.try_fold(Element::zero(), |sum, product| Ok(&sum + &product?))
}

fn times_matrix(row: &[Element], matrix: &[Row], closure: &mut Closure) -> Result<Row> {
    let column = |j: usize| Row::from_iter(matrix.iter().map(|own| own[j].clone()));
    (0..row.len()).map(|j| dot(row, &column(j), closure)).collect()
}

fn unit(place: usize, size: usize) -> Row {
    (0..size).map(|j| Scalar::from(i64::from(j == place)).into()).collect()
}

/// Of a matrix of rational functions, by Gauss and Jordan.
fn inverted(matrix: &[Row], closure: &mut Closure) -> Result<Option<Vec<Row>>> {
    let size = matrix.len();
    let mut rows: Vec<Row> = (0..size).map(|i| [&matrix[i][..], &unit(i, size)].concat()).collect();
    for k in 0..size {
        let candidates = (k..size).filter(|&i| !rows[i][k].is_zero());
        let Some(pivot) = candidates.min_by_key(|&i| rows[i][k].len()) else { return Ok(None) };
        rows.swap(k, pivot);
        let reciprocal = closure.power_product([(&rows[k][k], -1)])?;
        rows[k] =
            rows[k].iter().map(|a| closure.multiply(a, &reciprocal)).collect::<Result<_>>()?;
        for i in (0..size).filter(|&i| i != k) {
            limits::tick();
            let factor = rows[i][k].clone();
            let [row, pivot] = rows.get_disjoint_mut([i, k]).expect("they are two rows");
            for (entry, other) in row.iter_mut().zip(pivot.iter()).skip(k) {
                *entry = &*entry - &closure.multiply(&factor, other)?;
            }
        }
    }
    Ok(Some(rows.into_iter().map(|mut row| row.split_off(size)).collect()))
}

/// The matrix A, and where each unknown begins and ends in z.
fn first_order(all: &Order, rows: &[usize]) -> Result<(Vec<Row>, Vec<[usize; 2]>)> {
    let (mut spans, mut size) = (Vec::new(), 0);
    for &i in rows {
        let own = all[i].iter().filter(|entry| entry.column == i);
        let order = own.map(|entry| entry.derivative).max().unwrap_or(0);
        spans.push([size, size + order]);
        size += order;
    }
    let mut matrix: Vec<Row> = (0..size).map(|k| unit(k + 1, size)).collect();
    for (&i, &[begin, end]) in rows.iter().zip(&spans) {
        let mut last = vec![Element::zero(); size];
        for Entry { column, derivative, coefficient } in &all[i] {
            let Some(place) = rows.iter().position(|row| row == column) else { continue };
            match spans[place][0] + derivative {
                j if j < spans[place][1] => last[j] = -coefficient,
                _ if *column == i && begin < end => {}
                _ => {
                    return Err(Diagnostic::error(
                        "these coupled equations are not solved for their highest derivatives",
                    )
                    .hint("multiply by the inverse of the matrix in front of them"));
                }
            }
        }
        matrix[end - 1] = last;
    }
    Ok((matrix, spans))
}

/// The combinations to try: single entries, which keep the equation plain, and then polynomials.
fn candidate(attempt: usize, size: usize, closure: &mut Closure) -> Result<Row> {
    let mut rng = fastrand::Rng::with_seed(attempt as u64);
    let mut entry = || {
        let coefficients = (size..=attempt).take(size).map(|_| rng.i64(-9..10).into());
        polynomial(&Poly::new(coefficients.collect()), closure)
    };
    if attempt < size { Ok(unit(attempt, size)) } else { (0..size).map(|_| entry()).collect() }
}

impl Frame {
    fn new(all: &Order, rows: &[usize], closure: &mut Closure) -> Result<Frame> {
        let (matrix, spans) = first_order(all, rows)?;
        matrix.iter().flatten().try_for_each(|a| ratio(a, closure).map(drop))?;
        let size = matrix.len();
        // Almost every vector of polynomials of degree below the size is cyclic.
        for attempt in 0.. {
            let mut derivatives = vec![candidate(attempt, size, closure)?];
            for k in 0..size {
                limits::tick();
                let moved = times_matrix(&derivatives[k], &matrix, closure)?;
                let next = moved.iter().zip(&derivatives[k]).map(|(a, r)| a + &closure.derive(r));
                derivatives.push(next.collect());
            }
            let Some(back) = inverted(&derivatives[..size], closure)? else { continue };
            let lower = times_matrix(&derivatives[size], &back, closure)?;
            let operator = lower.iter().map(|a| -a).chain([Scalar::ONE.into()]).collect();
            let unknowns = spans.iter().map(|&[begin, end]| (back[begin].clone(), end - 1));
            return Ok(Frame { derivatives, operator, unknowns: unknowns.collect() });
        }
        unreachable!("the attempts have no end")
    }

    /// What the right sides add to each derivative of u.
    fn offsets(&self, right: &[Element], closure: &mut Closure) -> Result<Row> {
        let mut offsets = vec![Element::zero()];
        for k in 0..self.derivatives.len() - 1 {
            let weights = self.unknowns.iter().map(|own| self.derivatives[k][own.1].clone());
            let direct = dot(&weights.collect::<Row>(), right, closure)?;
            offsets.push(&direct + &closure.derive(&offsets[k]));
        }
        Ok(offsets)
    }

    fn solution(&self, u: &Element, offsets: &[Element], closure: &mut Closure) -> Result<Row> {
        let (mut derivative, mut column) = (u.clone(), Row::new());
        for offset in &offsets[..offsets.len() - 1] {
            column.push(&derivative - offset);
            derivative = closure.derive(&derivative);
        }
        self.unknowns.iter().map(|own| dot(&own.0, &column, closure)).collect()
    }
}

impl Block {
    pub fn new(
        all: &Order,
        rows: Vec<usize>,
        unknown: &str,
        closure: &mut Closure,
    ) -> Result<Block> {
        if let [i] = rows[..] {
            let mut operator = Row::new();
            for entry in all[i].iter().filter(|entry| entry.column == i) {
                operator.resize(operator.len().max(entry.derivative + 1), Element::zero());
                operator[entry.derivative] = entry.coefficient.clone();
            }
            let inverse = Inverse::new(&operator, (unknown, true), closure)?;
            let kernel = inverse.kernel.iter().map(|y| vec![y.clone()]).collect();
            return Ok(Block { rows, inverse, kernel, frame: None });
        }
        let frame = Frame::new(all, &rows, closure)?;
        let inverse = Inverse::new(&frame.operator, (unknown, false), closure)?;
        let none = vec![Element::zero(); frame.operator.len()];
        let kernel = inverse.kernel.iter().map(|u| frame.solution(u, &none, closure));
        Ok(Block { rows, kernel: kernel.collect::<Result<_>>()?, inverse, frame: Some(frame) })
    }

    /// One solution for these right sides of its rows.
    pub fn solve(&self, right: &[Element], closure: &mut Closure) -> Result<Row> {
        let Some(frame) = &self.frame else {
            return Ok(vec![self.inverse.apply(&right[0], closure)?]);
        };
        let offsets = frame.offsets(right, closure)?;
        let u = self.inverse.apply(&dot(&frame.operator, &offsets, closure)?, closure)?;
        frame.solution(&u, &offsets, closure)
    }
}
