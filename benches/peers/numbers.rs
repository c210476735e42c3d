//! Numerical hyperlogarithms, beside GiNaC.

use crate::measure::{Bench, compare};

const LETTERS: [&str; 5] = ["0", "1", "-1", "2", "-3/2"];

pub fn run(bench: &Bench) {
    let mut rng = fastrand::Rng::with_seed(1);
    let words: Vec<_> = (0..40)
        .map(|i| (0..2 + i % 5).map(|_| LETTERS[rng.usize(..5)]).collect::<Vec<_>>().join(","))
        .collect();
    for points in [&["1/3"][..], &["9/10"], &["99/100"], &["1/3", "9/10", "99/100"]] {
        let each = |form: fn(&str, &str) -> String| {
            points
                .iter()
                .flat_map(|at| words.iter().map(move |word| form(word, at)))
                .collect::<String>()
        };
        let ours = bench.run(
            "idr eval --closure internal -",
            &each(|word, at| format!("N(G({word}), {at}, 100)\n")),
        );
        let theirs = bench.run(
            "ginsh",
            &format!(
                "Digits=100:\n{}",
                each(|word, at| format!("evalf(real_part(G({{{word}}},{at})));\n"))
            ),
        );
        let claims: Vec<_> = ours
            .output
            .lines()
            .zip(theirs.output.lines())
            .map(|(a, b)| format!("assert (({a})/({b}) - 1)^2 < 1e-198\n"))
            .collect();
        assert_eq!(claims.len(), points.len() * words.len());
        bench.run("idr eval -", &claims.concat());
        compare(&format!("40 G's at {}", points.join(", ")), &ours, "GiNaC", &theirs);
    }
}
