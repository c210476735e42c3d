//! `read` of a long expression in Mathematica's input form.

use crate::measure::Bench;

pub fn run(bench: &Bench) {
    let (mut rng, mut terms, mut at_one) = (fastrand::Rng::with_seed(1), Vec::new(), 0);
    while terms.len() < 400_000 {
        let (c, [k, m]) = (rng.u64(..1 << 32), [(); 2].map(|()| rng.u32(10..100)));
        terms.push(format!("{c}*x^{k}*ep^{m}"));
        at_one += c;
    }
    let text = terms.join(" + \n ");
    bench.write("long.m", &text);
    let program = format!("assert subs(subs(read(\"long.m\"), ep, 1), x, 1) == {at_one}");
    let work = format!("read {:.1} MB", text.len() as f64 / 1e6);
    println!("  {work:34} idr {}", bench.run("idr eval --parameters ep -", &program));
}
