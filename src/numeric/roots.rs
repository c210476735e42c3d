//! Real roots of irreducible polynomials.

use super::decimal;
use super::rational::{abs, half, is_less, midpoint, power_of_two};
use super::taylor::{Point, Pole, rational_root};
use crate::arith::Scalar;
use crate::limits;

/// The only root of `pole` between `low` and `high`, which are equal if it is rational.
#[derive(Clone)]
pub struct Root<'a> {
    pub pole: &'a Pole,
    pub low: Scalar,
    pub high: Scalar,
}

impl Root<'_> {
    pub fn is_rational(&self) -> bool {
        self.low == self.high
    }

    fn bisect(&mut self) {
        limits::tick();
        let middle = midpoint(&self.low, &self.high);
        if changes_sign(self.pole, &self.low, &middle) {
            self.high = middle;
        } else {
            self.low = middle;
        }
    }

    pub fn narrow(&mut self, width: &Scalar) {
        while is_less(width, &(&self.high - &self.low)) {
            self.bisect();
        }
    }

    /// Narrows it to about twelve significant digits.
    pub fn narrow_relative(&mut self) {
        while is_less(&(&abs(&self.low) * &power_of_two(-40)), &(&self.high - &self.low)) {
            self.bisect();
        }
    }

    /// A few digits, for a message.
    pub fn describe(mut self) -> String {
        self.narrow_relative();
        decimal::short(&self.low, 6)
    }
}

fn changes_sign(pole: &Pole, a: &Scalar, b: &Scalar) -> bool {
    pole.monic.evaluate(a).is_negative() != pole.monic.evaluate(b).is_negative()
}

/// The roots from `low` to `high`, both included, in ascending order.
pub fn real_roots<'a>(pole: &'a Pole, low: &Scalar, high: &Scalar) -> Vec<Root<'a>> {
    if let Some(root) = rational_root(&pole.monic) {
        let inside = !is_less(&root, low) && !is_less(high, &root);
        return Vec::from_iter(inside.then(|| Root { pole, low: root.clone(), high: root }));
    }
    // No rational number is a root, so no end of an interval is.
    let mut roots = Vec::new();
    let mut pending = vec![(low.clone(), high.clone())];
    while let Some((low, high)) = pending.pop() {
        let (middle, radius) = (midpoint(&low, &high), half(&(&high - &low)));
        let taylor = pole.around(&Point::real(middle.clone()));
        if taylor.is_dominated_by(0, &radius) {
            continue;
        }
        if !taylor.derivative().is_dominated_by(0, &radius) {
            pending.extend([(middle.clone(), high), (low, middle)]);
        } else if changes_sign(pole, &low, &high) {
            roots.push(Root { pole, low, high });
        }
    }
    roots
}

/// The root nearest to 0 of any of `poles`, from 0 to `end`.
pub fn first_root<'a>(poles: impl Iterator<Item = &'a Pole>, end: &Scalar) -> Option<Root<'a>> {
    let leftwards = end.is_negative();
    let (low, high) = if leftwards { (end, &Scalar::ZERO) } else { (&Scalar::ZERO, end) };
    poles.flat_map(|pole| real_roots(pole, low, high)).reduce(|mut a, mut b| {
        while is_less(&a.low, &b.high) && is_less(&b.low, &a.high) {
            a.bisect();
            b.bisect();
        }
        if is_less(&a.low, &b.high) != leftwards { a } else { b }
    })
}
