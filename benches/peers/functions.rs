//! Digits of error functions and elliptic integrals, beside Arb.

use crate::measure::{Bench, compare};

const DIGITS: usize = 1000;

/// Arb's time is that of its calls alone, so ours is less the time to start and do nothing.
pub fn run(bench: &Bench) {
    let start = bench.run("idr eval 1", "").seconds;
    for (work, ours, theirs) in [
        ("erf", "erf(x)", "x.erf()"),
        ("Ei", "Ei(x)", "x.ei()"),
        ("elliptic F", "Int(1/sqrt((1 - x^2)*(1 - x^2/3)))", "acb.elliptic_f(x.asin(), acb(1)/3)"),
    ] {
        let program = format!("f = {ours};\n[N(f, k/23, {DIGITS}) for k in 1..20]");
        let mut ours = bench.run("idr eval --closure internal -j 1 -", &program);
        ours.seconds -= start;
        let script = format!(
            "from flint import acb, arb, ctx\nimport timeit\nctx.dps = {DIGITS} + 10\n\
             work = lambda: [{theirs} for x in (acb(k)/23 for k in range(1, 21))]\n\
             print(min(timeit.repeat(work, number=1, repeat=20)))\n\
             pairs = zip(work(), \"\"\"{}\"\"\".strip('[] \\n').split(','), strict=True)\n\
             assert all(abs(a - arb(b.strip())) < arb(10)**(3 - {DIGITS}) for a, b in pairs)",
            ours.output
        );
        let mut theirs = bench.run("python3 -", &script);
        theirs.seconds = theirs.output.trim().parse().unwrap();
        compare(&format!("{work} at 20 points, {DIGITS} digits"), &ours, "Arb", &theirs);
    }
}
