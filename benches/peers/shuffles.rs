//! Shuffle products, beside FORM.

use crate::measure::{Bench, compare, integral};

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
        let [u, v] = [u, v].map(|word| format!("{word:?}").replace(['[', ']'], ""));
        let script = format!(
            "Off statistics;\nCF f;\nLocal F = f({u})*f({v});\nShuffle f;\n.sort\n#$n = termsin_(F);\n#write \"%$\", $n\n.end\n"
        );
        bench.write("shuffle.frm", &script);
        let theirs = bench.run("form -q shuffle.frm", "");
        assert_eq!(ours.output.trim(), theirs.output.trim());
        compare(work, &ours, "FORM", &theirs);
    }
}
