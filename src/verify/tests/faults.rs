//! The verifier must be able to fail. Each fault is put into a plan and into the slow oracle, and
//! both must name the same relation.

use super::interface::{METHODS, request};
use super::oracle::{Point, Triple, pairs, sorted_letters, triples};
use crate::arith::Scalar;
use crate::verify::plan::{Plan, Step};
use crate::verify::{Request, run};
use crate::words::{Letter, Pair};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    /// The equation for a constant has a leading coefficient that is 1 too large.
    CorruptCoefficient,
    /// One generator of the ideal is missing, so the constant that it would eliminate stays free.
    DropEquation,
    /// One generator in S is missing from the normal forms of the other constants of its content.
    DropGenerator,
}

fn spoil(plan: &mut Plan, fault: Fault, target: &Pair) {
    if plan.cuts.word(0) != sorted_letters(target) {
        return;
    }
    let (v, w) = target.words();
    let pair = plan.cuts.pair.get(v.len(), plan.contents.number(plan.content, v.iter().chain(w)));
    let defines_target = |step: &Step| match step {
        Step::Generator(generator) => *generator as usize == pair,
        Step::Solve(equation) => equation.pair as usize == pair,
        _ => false,
    };
    let place = plan.steps.iter().position(defines_target).unwrap();
    match (fault, &mut plan.steps[place]) {
        (Fault::CorruptCoefficient, Step::Solve(equation)) => equation.leading += 1,
        (Fault::DropEquation, step @ Step::Solve(_)) => *step = Step::Generator(pair as u32),
        (Fault::DropGenerator, Step::Generator(_)) => {
            plan.steps[place..].rotate_left(1);
            plan.steps.extend((0..plan.prefixes.list.len() as u32).map(Step::Row));
        }
        _ => panic!("{fault:?} does not apply to {target:?}"),
    }
}

fn least_failure(rank: Letter, fault: Fault, target: &Pair) -> Option<Triple> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random = || Scalar::from(rng.i64(1..1 << 24));
    let mut point = Point::default();
    for pair in (2..=target.weight()).flat_map(|weight| pairs(rank, weight)) {
        match (pair == *target).then_some(fault) {
            Some(Fault::CorruptCoefficient) => point.solve(&pair, &Scalar::ONE),
            Some(Fault::DropGenerator) => _ = point.0.insert(pair, Scalar::ZERO),
            None if !pair.is_generator() => point.solve(&pair, &Scalar::ZERO),
            _ => _ = point.0.insert(pair, random()),
        }
    }
    if fault == Fault::DropGenerator {
        point.0.insert(target.clone(), random());
    }
    triples(rank, target.weight()).into_iter().find(|[f, g, h]| !point.relation(f, g, h).is_zero())
}

fn failure(request: Request, fault: Fault, target: &Pair) -> Option<Triple> {
    let outcome = run::run(&request, &|_, _| {}, &|plan| spoil(plan, fault, target)).unwrap();
    let last = if outcome.failure.is_some() { target.weight() } else { request.weight };
    assert_eq!(outcome.weights.last().unwrap().weight, last);
    outcome.failure
}

fn names_the_least_offending_relation(fault: Fault) {
    let mut rng = fastrand::Rng::with_seed(2);
    for (rank, weight) in [(1, 9), (2, 4), (2, 6), (3, 4), (3, 5)] {
        let mut targets = pairs(rank, weight);
        targets.retain(|pair| pair.is_generator() == (fault == Fault::DropGenerator));
        targets.retain(|pair| (0..rank).all(|letter| sorted_letters(pair).contains(&letter)));
        rng.shuffle(&mut targets);
        let mut caught = 0;
        for target in targets.iter().take(8) {
            let expected = least_failure(rank, fault, target);
            caught += usize::from(expected.is_some());
            for method in METHODS {
                let request = request(method, rank.into(), weight + rng.usize(0..3));
                let request = Request { threads: rng.usize(1..3), ..request };
                assert_eq!(failure(request, fault, target), expected, "{method}, {target:?}");
            }
        }
        assert!(caught > 0, "rank {rank}, weight {weight}");
    }
}

#[test]
fn a_corrupt_coefficient_is_caught() {
    names_the_least_offending_relation(Fault::CorruptCoefficient);
}

#[test]
fn a_dropped_equation_is_caught() {
    names_the_least_offending_relation(Fault::DropEquation);
}

#[test]
fn a_dropped_generator_is_caught() {
    names_the_least_offending_relation(Fault::DropGenerator);
}

#[test]
fn exactly_one_shard_catches_a_fault() {
    let (fault, target) = (Fault::CorruptCoefficient, Pair::new(&[1, 0], &[0, 1, 1, 0]));
    for method in METHODS {
        let share = |shard| Request { shard: (shard, 4), ..request(method, 2, 7) };
        let found = (1..=4).filter_map(|shard| failure(share(shard), fault, &target));
        assert_eq!(found.collect::<Vec<_>>(), [least_failure(2, fault, &target).unwrap()]);
    }
}
