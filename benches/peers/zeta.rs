//! Digits of zeta values beside PARI/GP, and the time that their reduction takes.

use crate::measure::{Bench, compare};

/// The lists of indices of a weight, with these signs.
fn indices(weight: i64, signs: &[i64]) -> Vec<Vec<i64>> {
    let starting = |first: i64| {
        let rests = indices(weight - first.abs(), signs).into_iter();
        rests.map(move |rest| [vec![first], rest].concat())
    };
    let firsts = (1..=weight).flat_map(|n| signs.iter().map(move |sign| sign * n));
    if weight == 0 { vec![Vec::new()] } else { firsts.flat_map(starting).collect() }
}

fn convergent(weight: i64, signs: &[i64]) -> impl Iterator<Item = Vec<i64>> {
    indices(weight, signs).into_iter().filter(|indices| indices[0] != 1)
}

/// The two must print the same numbers, in any order.
fn digits(bench: &Bench, work: &str, sums: &[Vec<i64>], digits: usize, script: &str) {
    let program: String = sums.iter().map(|sum| format!("N(zeta({sum:?}), {digits})\n")).collect();
    let ours = bench.run("idr eval -", &program);
    let script = format!("default(realprecision, {digits})\ndefault(format, \"f\")\n{script}\n");
    let theirs = bench.run("gp -q -f -s 200M", &script);
    let [left, right] =
        [&ours, &theirs].map(|run| run.output.lines().collect::<Vec<_>>().join(","));
    let check = format!(
        "default(realprecision, {digits})\na = vecsort([{left}]); b = vecsort([{right}]);\n\
         print(#a == {} && vecmax([abs(a[k]/b[k] - 1) | k <- [1..#a]]) < 10^(10 - {digits}))\n",
        sums.len()
    );
    assert_eq!(bench.run("gp -q -f -s 200M", &check).output.trim(), "1");
    compare(work, &ours, "PARI/GP", &theirs);
}

/// Reduces the sums, and checks the last against its digits.
fn reduce(bench: &Bench, work: &str, sums: impl Iterator<Item = Vec<i64>>) {
    let sums: Vec<_> = sums.collect();
    let mut program: String = sums.iter().map(|sum| format!("last = zeta({sum:?});\n")).collect();
    program += &format!("assert N(last, 30) == N(zeta({:?}), 30)\n", sums[sums.len() - 1]);
    println!("  {work:34} idr {}", bench.run("idr eval -", &program));
}

pub fn run(bench: &Bench) {
    digits(bench, "zeta(5,3,2), 3000 digits", &[vec![5, 3, 2]], 3000, "print(zetamult([5, 3, 2]))");
    let all: Vec<_> = (2..=12).flat_map(|weight| convergent(weight, &[1])).collect();
    digits(
        bench,
        "2047 zeta values, 300 digits",
        &all,
        300,
        "foreach(zetamultall(12), z, print(z));",
    );
    reduce(bench, "reduce 1024 of weight 12", convergent(12, &[1]));
    reduce(bench, "reduce 2916 alternating, weight 8", convergent(8, &[1, -1]));
    reduce(bench, "reduce 16384 of weight 16", convergent(16, &[1]));
    reduce(bench, "reduce zeta(8,5,4,3)", [vec![8, 5, 4, 3]].into_iter());
}
