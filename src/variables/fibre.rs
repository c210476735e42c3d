//! The functions of a space along one variable x: their values at the ends, and their integrals.
//!
//! A path from 0 to e is that from t = 0 to ∞, with x = e·t/(e + t). If a node has the differential
//! Σ dlog p · fₚ + Σ dlog(t − b) · f_b, then J(a, f) = ∫ f dlog(t − a) has the differential
//!
//!   Σ dlog p · J(a, fₚ) + Σ dlog(a − b) · (J(a, f_b) − J(b, f_b)) − dlog a · f(0).

use rustc_hash::FxHashMap;

use super::alphabet::{Alphabet, Letter, Logarithm};
use super::context::Context;
use super::line::Line;
use super::numbers::Value;
use super::space::{Differential, Function, Node, Space, grouped};
use super::transport::{Point, Transport};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::linear::{Sparse, Sum};

/// The images of the nodes of `source` at `variable` = 0, which must come first in the order.
pub fn restrict(
    alphabet: &mut Alphabet,
    source: &Space,
    variable: usize,
    target: &mut Space,
) -> Vec<Function> {
    let lowest = |letter| {
        let constant = alphabet.polynomial(letter).split_in(variable).1.coefficient(0);
        alphabet.logarithm(&constant)
    };
    target.pull_back(source, lowest, &source.values())
}

/// The points in t, and each letter as the part that t does not change and its residues.
struct Chart {
    points: Vec<Scalar>,
    letters: FxHashMap<Letter, (Logarithm, Sparse<Point>)>,
}

impl Chart {
    /// The place k of the line is the point k. A last point is x = ∞, if the path ends elsewhere.
    fn new(alphabet: &mut Alphabet, line: &Line, end: Option<&Scalar>) -> Chart {
        let mut chart = Chart { points: Vec::new(), letters: FxHashMap::default() };
        for (k, place) in line.places.iter().enumerate() {
            let (low, high) = match end {
                Some(end) => (end * &place.offset, &(end * &place.slope) + &place.offset),
                None => (place.offset.clone(), place.slope.clone()),
            };
            let own = (!high.is_zero()).then_some((k, Scalar::ONE));
            let far = end.map(|_| (line.places.len(), -&Scalar::ONE));
            let fixed = alphabet.logarithm(if high.is_zero() { &low } else { &high });
            chart.letters.insert(place.letter, (fixed, own.into_iter().chain(far).collect()));
            // The end itself has no residue in t, so any point can stand for it.
            let scale = if high.is_zero() { high } else { alphabet.reciprocals.of(&high) };
            chart.points.push(-&(&low * &scale));
        }
        chart.points.extend(end.map(|end| -end));
        chart
    }

    fn fixed(&self, letter: Letter) -> Logarithm {
        self.letters.get(&letter).map_or_else(|| Logarithm::unit(letter), |form| form.0.clone())
    }
}

pub struct Fibre {
    pub target: Space,
    chart: Chart,
    fixed: Vec<Vec<(Letter, Function)>>,
    moving: Vec<Vec<(Point, Function)>>,
    /// The images of the nodes at x = 0.
    pub starts: Vec<Function>,
    /// The images of the nodes at the end, or the nodes themselves for antiderivatives.
    pub ends: Vec<Function>,
    /// Nothing for antiderivatives, whose constant terms are 0.
    transport: Option<Transport>,
    gaps: FxHashMap<(Point, Point), Logarithm>,
    integrals: FxHashMap<(Point, Node), Function>,
}

impl Fibre {
    /// For antiderivatives, in a variable that need not be the first.
    pub fn open(context: &mut Context, source: &Space, line: &Line) -> Fibre {
        let mut fibre = Fibre::new(&mut context.alphabet, source, line, None);
        fibre.ends = fibre.target.pull_back(source, Logarithm::unit, &source.values());
        fibre
    }

    /// For the path from 0 to a positive `end`, or to ∞.
    pub fn closed(
        context: &mut Context,
        source: &Space,
        line: &Line,
        end: Option<&Scalar>,
        side: &Value,
    ) -> Result<Fibre> {
        let mut fibre = Fibre::new(&mut context.alphabet, source, line, end);
        let (order, start) = (&context.alphabet.order, (source.values(), side.clone()));
        let transport =
            Transport::new(&mut context.numbers, order, &fibre.chart.points, &fibre.moving, start)?;
        fibre.ends = fibre.target.pull_back(source, |l| fibre.chart.fixed(l), &transport.values);
        Ok(Fibre { transport: Some(transport), ..fibre })
    }

    fn new(alphabet: &mut Alphabet, source: &Space, line: &Line, end: Option<&Scalar>) -> Self {
        let chart = Chart::new(alphabet, line, end);
        let split = |slopes: &Vec<(Letter, Function)>| {
            let (mut fixed, mut moving) = (Sum::default(), Sum::default());
            for (letter, slope) in slopes {
                let residues = chart.letters.get(letter).map_or(&[][..], |form| &form.1);
                for (l, e) in chart.fixed(*letter).iter() {
                    slope.iter().for_each(|(node, c)| fixed.push((*l, *node), c * e));
                }
                for (point, e) in residues {
                    slope.iter().for_each(|(node, c)| moving.push((*point, *node), c * e));
                }
            }
            (grouped(&fixed.finish()), grouped(&moving.finish()))
        };
        let (fixed, moving) = source.entries.iter().map(|entry| split(&entry.slopes)).unzip();
        let mut target = Space::default();
        let starts = restrict(alphabet, source, line.variable, &mut target);
        let (gaps, integrals) = Default::default();
        let (ends, transport) = (Vec::new(), None);
        Fibre { target, chart, fixed, moving, starts, ends, transport, gaps, integrals }
    }

    /// The integral of f·dlog(letter) over x.
    pub fn integral(
        &mut self,
        context: &mut Context,
        letter: Letter,
        f: &Function,
    ) -> Result<Function> {
        let mut sum = Sum::default();
        for (point, residue) in self.chart.letters[&letter].1.clone().iter() {
            sum.add(&self.over_point(context, *point, f)?, residue);
        }
        Ok(sum.finish())
    }

    fn over_point(&mut self, context: &mut Context, a: Point, f: &Function) -> Result<Function> {
        let mut sum = Sum::default();
        for (node, c) in f.iter() {
            if !self.integrals.contains_key(&(a, *node)) {
                let integral = self.of_node(context, a, *node)?;
                self.integrals.insert((a, *node), integral);
            }
            sum.add(&self.integrals[&(a, *node)], c);
        }
        Ok(sum.finish())
    }

    fn of_node(&mut self, context: &mut Context, a: Point, node: Node) -> Result<Function> {
        let (mut differential, n) = (Differential::default(), node as usize);
        for (letter, slope) in self.fixed[n].clone() {
            differential.add(&[(letter, Scalar::ONE)], &self.over_point(context, a, &slope)?);
        }
        for (b, slope) in self.moving[n].clone().iter().filter(|slope| slope.0 != a) {
            let jump =
                &self.over_point(context, a, slope)? - &self.over_point(context, *b, slope)?;
            differential.add(self.gap(&mut context.alphabet, a, *b), &jump);
        }
        // The point 0 is x = 0.
        let start = -&self.starts[n];
        differential.add(self.gap(&mut context.alphabet, a, 0), &start);
        let value = match &mut self.transport {
            Some(transport) => transport.integral(&mut context.numbers, a, node)?,
            None => {
                let (letter, form) = (self.chart.letters.iter())
                    .find(|(_, form)| form.1[0].0 == a)
                    .expect("each point is that of a letter");
                differential.add(&(&Logarithm::unit(*letter) - &form.0), &self.ends[n]);
                Value::zero()
            }
        };
        Ok(self.target.function(differential, &value))
    }

    fn gap(&mut self, alphabet: &mut Alphabet, a: Point, b: Point) -> &Logarithm {
        let points = &self.chart.points;
        self.gaps
            .entry((a.min(b), a.max(b)))
            .or_insert_with(|| alphabet.logarithm(&(&points[a] - &points[b])))
    }
}
