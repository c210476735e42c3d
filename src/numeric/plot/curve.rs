//! The samples of one function: placing them, and cutting them into pieces.

use super::domain::{Domain, Landmark};
use super::frame::{Frame, SIDE, coordinate, digits_down_to};
use crate::arith::Scalar;
use crate::numeric::decimal;
use crate::numeric::rational::{
    abs, distance, half, is_less, max, midpoint, min, power_of_ten, round_down, round_up,
};

/// The even samples cut the domain into this many intervals.
const INTERVALS: i64 = 100;
/// The most samples that refining adds, and how many more each pole earns.
const EXTRA_SAMPLES: usize = 90;
const EXTRA_SAMPLES_PER_POLE: usize = 8;
const SAMPLES_PER_ROUND: usize = 5;
/// A bend that cuts off less area than this is invisible in print.
const INVISIBLE_AREA: i64 = SIDE * SIDE / 500_000;

struct Sample {
    x: Scalar,
    y: Scalar,
}

/// The real part of the value or limit at a point, if it is finite.
type Sampler<'a> = Box<dyn FnMut(&Scalar) -> Option<Scalar> + 'a>;

pub struct Curve<'a> {
    sampler: Sampler<'a>,
    grid: Scalar,
    width: Scalar,
    /// In ascending order of x.
    samples: Vec<Sample>,
    /// Where the function is unbounded, in ascending order.
    poles: Vec<Scalar>,
    /// The range of the even samples without the highest and lowest tenth.
    bulk: (Scalar, Scalar),
    samples_left: usize,
}

impl<'a> Curve<'a> {
    pub fn new(sampler: Sampler<'a>, domain: &Domain) -> Curve<'a> {
        let Domain { landmarks, grid } = domain;
        let (low, high) = (&landmarks[0].x, &landmarks[landmarks.len() - 1].x);
        let mut curve = Curve {
            sampler,
            grid: grid.clone(),
            width: high - low,
            samples: Vec::new(),
            poles: Vec::new(),
            bulk: (Scalar::ZERO, Scalar::ZERO),
            samples_left: EXTRA_SAMPLES,
        };
        for k in 1..INTERVALS {
            let x = round_down(&(low + &(&curve.width * &Scalar::ratio(k, INTERVALS))), grid);
            if landmarks.iter().all(|mark| is_less(grid, &distance(&mark.x, &x))) {
                curve.sample(x);
            }
        }
        let mut values: Vec<_> = curve.samples.iter().map(|sample| sample.y.clone()).collect();
        values.sort_by(Scalar::compare);
        if let Some(last) = values.len().checked_sub(1) {
            curve.bulk = (values[last / 10].clone(), values[last - last / 10].clone());
        }
        for mark in landmarks {
            let inwards = if mark.x == *low { grid.clone() } else { -grid };
            if let Some(y) = curve.limit(mark, &inwards) {
                curve.insert(mark.x.clone(), y);
                continue;
            }
            curve.poles.push(mark.x.clone());
            curve.samples_left += EXTRA_SAMPLES_PER_POLE;
            let beside = [round_down(&(&mark.x - grid), grid), round_up(&(&mark.x + grid), grid)];
            for x in beside.into_iter().filter(|x| is_less(low, x) && is_less(x, high)) {
                curve.sample(x);
            }
        }
        curve
    }

    /// The value at a landmark, if it is finite. An irrational one is approached in three equal
    /// ratios: the differences of a logarithm or a pole do not shrink, those of a limit do.
    fn limit(&mut self, mark: &Landmark, inwards: &Scalar) -> Option<Scalar> {
        if mark.is_exact {
            return (self.sampler)(&mark.x);
        }
        let mut at = |place| (self.sampler)(&(&mark.x + &(inwards * &power_of_ten(place))));
        let (far, middle, near) = (at(0)?, at(-6)?, at(-12)?);
        let tolerance = max(half(&distance(&far, &middle)), &abs(&near) * &power_of_ten(-9));
        (!is_less(&tolerance, &distance(&middle, &near))).then_some(near)
    }

    fn sample(&mut self, x: Scalar) {
        if let Some(y) = (self.sampler)(&x) {
            self.insert(x, y);
        }
    }

    fn insert(&mut self, x: Scalar, y: Scalar) {
        if let Err(place) = self.samples.binary_search_by(|sample| sample.x.compare(&x)) {
            self.samples.insert(place, Sample { x, y });
        }
    }

    /// The range worth showing: all of it, except that near a pole it ends a little past the bulk.
    pub fn extent(&self) -> Frame {
        let (low, high) = &self.bulk;
        let allowance = &(high - low) * &Scalar::ratio(3, 4);
        let (floor, ceiling) = (low - &allowance, high + &allowance);
        let vicinity = &self.width * &Scalar::ratio(1, 10);
        let mut extent =
            Frame { low: low.clone(), high: high.clone(), is_clipping: !self.poles.is_empty() };
        for Sample { x, y } in &self.samples {
            let mut y = y.clone();
            if self.poles.iter().any(|pole| is_less(&distance(pole, x), &vicinity)) {
                y = min(max(y, floor.clone()), ceiling.clone());
            }
            extent.low = min(extent.low, y.clone());
            extent.high = max(extent.high, y);
        }
        extent
    }

    /// The samples between consecutive poles.
    fn branches(&self) -> impl Iterator<Item = &[Sample]> {
        let poles_before = |s: &Sample| self.poles.partition_point(|pole| is_less(pole, &s.x));
        self.samples.chunk_by(move |a, b| poles_before(a) == poles_before(b))
    }

    /// Halves the intervals that need it most, and tells whether there were any.
    pub fn refine(&mut self, frame: &Frame, plot_width: &Scalar) -> bool {
        let height = frame.height();
        let mut candidates = Vec::new();
        for branch in self.branches() {
            let place = |Sample { x, y }: &Sample| {
                let across = coordinate(&(x - &branch[0].x), plot_width);
                (across, coordinate(&(y - &frame.low), &height))
            };
            let points: Vec<_> = branch.iter().map(place).collect();
            for (i, pair) in branch.windows(2).enumerate() {
                let urgency = urgency(&points, i);
                if urgency > INVISIBLE_AREA {
                    let x = round_down(&midpoint(&pair[0].x, &pair[1].x), &self.grid);
                    candidates.extend(is_less(&pair[0].x, &x).then_some((urgency, x)));
                }
            }
        }
        candidates.sort_by_key(|(urgency, _)| -urgency);
        candidates.truncate(self.samples_left.min(SAMPLES_PER_ROUND));
        self.samples_left -= candidates.len();
        let refined = !candidates.is_empty();
        candidates.into_iter().for_each(|(_, x)| self.sample(x));
        refined
    }

    /// The runs of samples that touch the frame, each with the first sample outside at its ends.
    pub fn pieces(&self, frame: &Frame) -> Vec<Vec<(String, String)>> {
        let place = decimal::exponent(&self.grid);
        let format = |Sample { x, y }: &Sample| {
            (decimal::short(x, digits_down_to(x, place)), frame.format(&frame.confine(y)))
        };
        let is_visible = |a: &Sample, b: &Sample| {
            let above = is_less(&frame.high, &a.y) && is_less(&frame.high, &b.y);
            let below = is_less(&a.y, &frame.low) && is_less(&b.y, &frame.low);
            !above && !below
        };
        (self.branches().flat_map(|branch| branch.chunk_by(is_visible)))
            .filter(|piece| piece.len() > 1)
            .map(|piece| piece.iter().map(format).collect())
            .collect()
    }
}

/// About the area between the curve and the chord from `points[i]` to the next point.
fn urgency(points: &[(i64, i64)], i: usize) -> i64 {
    let (a, b) = (points[i], points[i + 1]);
    let (bottom, top) = (a.1.min(b.1), a.1.max(b.1));
    if bottom > SIDE || top < 0 {
        return 0;
    }
    // A curve should leave the frame through a true sample, not one that had to be confined.
    if bottom < -SIDE || top > 2 * SIDE {
        return i64::MAX;
    }
    let share = |triple: &[(i64, i64)]| {
        let (p, q, r) = (triple[0], triple[1], triple[2]);
        let area = ((q.0 - p.0) * (r.1 - p.1) - (r.0 - p.0) * (q.1 - p.1)).abs() / 2;
        area / (r.0 - p.0).max(1) * (b.0 - a.0)
    };
    points[i.saturating_sub(1)..points.len().min(i + 3)].windows(3).map(share).sum()
}
