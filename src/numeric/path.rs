//! Paths along the real axis that pass above its singular points, cut into steps.
//!
//! Over each step every pole is dominated by its value at the start, which is what makes the
//! series of a step converge geometrically. Points have few bits, to keep the recurrences cheap.

use super::rational::{
    self, abs, distance, is_less, power_of_two, rough_log2, round_down, round_up,
};
use super::roots::{Root, real_roots};
use super::taylor::{Point, Pole};
use crate::arith::Scalar;
use crate::limits;

/// How far one step from `centre` may go, if anything bounds it.
pub fn reach(poles: &[Pole], centre: &Point) -> Option<Scalar> {
    poles.iter().filter_map(|pole| pole.around(centre).reach()).reduce(rational::min)
}

/// The points of a path between two real numbers, both included. Only `from` may be singular.
pub fn plan(poles: &[Pole], from: &Scalar, to: &Scalar) -> Vec<Point> {
    require_room(poles, from, to);
    let leftwards = is_less(to, from);
    let (low, high) = if leftwards { (to, from) } else { (from, to) };
    let mut detours: Vec<_> = (poles.iter().flat_map(|pole| real_roots(pole, low, high)))
        .filter(|root| !(root.is_rational() && root.low == *from))
        .map(|root| detour(poles, root))
        .collect();
    detours.sort_by(|a, b| a[0].re.compare(&b[0].re));
    let mut corners = detours.concat();
    if leftwards {
        corners.reverse();
    }
    corners.push(Point::real(to.clone()));

    let mut path = vec![Point::real(from.clone())];
    for corner in &corners {
        while let Some(here) = path.last().filter(|here| *here != corner) {
            limits::require_numbers(path.len() as f64, here.re.bits() as f64);
            path.push(step(poles, here, corner));
        }
    }
    path
}

/// Refuses a hopeless path before planning it: the reach at most doubles or halves in a step.
fn require_room(poles: &[Pole], from: &Scalar, to: &Scalar) {
    let [start, end] = [from, to].map(|x| reach(poles, &Point::real(x.clone())));
    let (Some(start), Some(end)) = (start, end) else { return };
    // One step from 0 will do, however close to that pole it ends.
    if is_less(&start, &distance(from, to)) {
        let degree = poles.iter().map(|pole| pole.monic.degree()).max().unwrap_or(1) as f64;
        let steps = 2.0 * rough_log2(&start).abs_diff(rough_log2(&end)) as f64 * degree;
        limits::require_numbers(steps, 4.0 * to.bits() as f64 * degree);
    }
}

/// The corners, from left to right, of a rectangle over `root`. It lies in a disc that holds no
/// other root, real or complex, so the detour is on the same branch as a path grazing the axis.
fn detour(poles: &[Pole], mut root: Root) -> [Point; 4] {
    let mut twos = rough_log2(&rational::max(abs(&root.low), abs(&root.high)));
    loop {
        let unit = power_of_two(twos - 4);
        root.narrow(&unit);
        let centre = Point::real(round_down(&root.high, &unit));
        let is_isolated = poles.iter().all(|pole| {
            let roots = usize::from(pole.monic == root.pole.monic);
            pole.around(&centre).is_dominated_by(roots, &(&power_of_two(twos - 1) * &3_i64.into()))
        });
        if is_isolated {
            let size = power_of_two(twos);
            let (left, right) = (&centre.re - &size, &centre.re + &size);
            let raised = |re: &Scalar| Point { re: re.clone(), im: size.clone() };
            let (top_left, top_right) = (raised(&left), raised(&right));
            return [Point::real(left), top_left, top_right, Point::real(right)];
        }
        twos -= 1;
    }
}

/// The next point towards `goal`, which differs from `here` in one coordinate.
fn step(poles: &[Pole], here: &Point, goal: &Point) -> Point {
    let Some(reach) = reach(poles, here) else { return goal.clone() };
    let unit = power_of_two(rough_log2(&reach) - 3);
    let advance = |from: &Scalar, to: &Scalar| {
        if is_less(from, to) {
            let farthest = from + &reach;
            if is_less(&farthest, to) { round_down(&farthest, &unit) } else { to.clone() }
        } else {
            let farthest = from - &reach;
            if is_less(to, &farthest) { round_up(&farthest, &unit) } else { to.clone() }
        }
    };
    Point { re: advance(&here.re, &goal.re), im: advance(&here.im, &goal.im) }
}
