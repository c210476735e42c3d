//! Shuffle and quasi-shuffle products, beside FORM.

use crate::measure::{Bench, Measured, compare, integral};

pub fn run(bench: &Bench) {
    let mut rng = fastrand::Rng::with_seed(1);
    let distinct = [1..=11, 12..=22].map(Vec::from_iter);
    let repeated = [(); 2].map(|()| (0..12).map(|_| rng.usize(1..=3)).collect::<Vec<_>>());
    for (work, [u, v]) in
        [("11 by 11, distinct letters", distinct), ("12 by 12, three letters", repeated)]
    {
        let ours = bench.run(
            "idr eval --closure shuffle -",
            &format!("terms({}*{})", integral(u.clone()), integral(v.clone())),
        );
        beside_form(bench, work, &ours, [&u, &v], "Shuffle f");
    }
    let [u, v] = [1..=9, 10..=18].map(Vec::from_iter);
    let ours = bench.run("idr eval --ring sequences -", &format!("terms(S({u:?})*S({v:?}))"));
    beside_form(bench, "sums, 9 by 9, distinct indices", &ours, [&u, &v], "Stuffle f-");
}

fn beside_form(bench: &Bench, work: &str, ours: &Measured, words: [&[usize]; 2], product: &str) {
    let [u, v] = words.map(|word| format!("{word:?}").replace(['[', ']'], ""));
    let script = format!(
        "Off statistics;\nCF f;\nLocal F = f({u})*f({v});\n{product};\n.sort\n#$n = termsin_(F);\n#write \"%$\", $n\n.end\n"
    );
    bench.write("shuffle.frm", &script);
    let theirs = bench.run("form -q shuffle.frm", "");
    assert_eq!(ours.output.trim(), theirs.output.trim());
    compare(work, ours, "FORM", &theirs);
}
