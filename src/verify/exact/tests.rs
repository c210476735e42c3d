use super::*;
use crate::arith::Scalar;
use crate::verify::pairs::Tables;
use crate::verify::plan::{Step, Term};
use crate::verify::tests::oracle::{Point, pairs};
use crate::words::{Letter, Pair};

/// Solves each content of weight 2 or more, and shows it to `inspect` before it is kept.
fn solve_each(rank: Letter, top: usize, mut inspect: impl FnMut(&Columns, &Plan, &[Column])) {
    let contents = Contents::new(rank.into(), top);
    let (tables, mut exact) = (Tables::new(&contents, top), Exact::new(&contents));
    for id in contents.ids().filter(|&id| contents[id].weight >= 2) {
        let plan = Plan::new(&tables, id, true);
        let solved = exact.solve(&plan, true, &|_| {}).unwrap();
        inspect(&exact.columns, &plan, &solved.constants);
        exact.keep(id, solved.constants);
    }
}

fn coefficient(column: &Column, pair: usize) -> Scalar {
    Scalar::ratio(column.numerator(pair).try_into().unwrap(), column.denominator as i64)
}

#[test]
fn normal_forms_agree_with_solving_one_relation_at_a_time() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (rank, top) in [(1, 16), (2, 7), (3, 5)] {
        let mut point = Point::default();
        for pair in (2..=top).flat_map(|weight| pairs(rank, weight)) {
            if pair.is_generator() {
                point.0.insert(pair, Scalar::from(rng.i64(1..1000)));
            } else {
                point.solve(&pair, &Scalar::ZERO);
            }
        }
        // By column: the value of its monomial, its greatest generator and that one's exponent.
        let mut known = vec![(Scalar::ONE, 0, 0usize)];
        solve_each(rank, top, |lighter, plan, columns| {
            let name = |(cut, word)| {
                let (v, w) = plan.cuts.word(word).split_at(cut);
                Pair::new(v, w)
            };
            let names: Vec<_> = plan.cuts.ordered_pairs().map(name).collect();
            let mut generators = names.iter().filter(|pair| pair.is_generator());
            let first = known.len();
            for monomial in lighter.monomials(plan.contents, plan.content, plan.generators()) {
                known.push(match monomial {
                    Monomial::Generator(_) => {
                        (point.0[generators.next().unwrap()].clone(), known.len(), 1)
                    }
                    Monomial::Product(rest, last) => {
                        let ((rest, greatest, power), last) =
                            (&known[rest as usize], last as usize);
                        let power = if *greatest == last { power + 1 } else { 1 };
                        (&(rest * &known[last].0) / &Scalar::from(power), last, power)
                    }
                });
            }
            for (pair, name) in names.iter().enumerate() {
                let mut sum = Scalar::ZERO;
                for (column, (value, ..)) in columns.iter().zip(&known[first..]) {
                    sum += &(&coefficient(column, pair) * value);
                }
                assert_eq!(sum, point.0[name], "{name:?}");
            }
        });
    }
}

/// A large common denominator scales every number, and so brings overflow down to small weights.
#[test]
fn overflow_moves_on_to_wider_integers() {
    let (mut short, mut wide) = (0, 0);
    solve_each(1, 18, |lighter, plan, expected| {
        let monomials = lighter.monomials(plan.contents, plan.content, plan.generators());
        for bits in 30..56 {
            let mut task = Task { headroom: 1 << bits, ..Task::new(lighter, plan, true) };
            let left = task.solve::<i64>(&monomials);
            (short, wide) = (short + monomials.len() - left.len(), wide + left.len());
            let unsolved = task.solve::<i128>(left).len();
            assert_eq!(task.solved.failure, None);
            assert_eq!(task.solved.constants.len() + unsolved, expected.len());
            for (found, expected) in task.solved.constants.iter().zip(expected) {
                let agrees = |pair| coefficient(found, pair) == coefficient(expected, pair);
                assert!((0..plan.cuts.pairs).all(agrees));
            }
            wide -= unsolved;
        }
    });
    assert!(short > 1000 && wide > 1000, "{short} and {wide}");
}

/// Wrapped arithmetic would take a relation of value 2⁶⁴ for 0.
#[test]
fn a_failure_cannot_hide_in_the_bits_that_wrap() {
    let contents = Contents::new(1, 4);
    let (tables, columns) = (Tables::new(&contents, 4), Columns::new(&contents));
    let mut plan = Plan::new(&tables, contents.ids().last().unwrap(), true);
    let is_equation = |step: &&mut Step| matches!(step, Step::Solve(_));
    let Some(Step::Solve(equation)) = plan.steps.iter_mut().find(is_equation) else { panic!() };
    // Adds 2¹⁴ times the generator, whose numerator is 2⁵⁰, to the equation of c(aa, aa).
    (equation.cut, equation.shift) = (1, 0);
    equation.terms = plan.terms.len() as u32..plan.terms.len() as u32 + 1;
    plan.terms.push(Term { multiplicity: 1 << 14, word: 0 });
    plan.heaviest_equation = 1 << 14;
    let mut task = Task { headroom: 1 << 50, ..Task::new(&columns, &plan, false) };
    let left = task.solve::<i64>(&[Monomial::Generator(0)]);
    assert!(task.solve::<i128>(left).is_empty());
    assert_eq!(task.solved.failure, Some(0));
}
