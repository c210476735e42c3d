//! Denominators that are hard to factor, with PARI/GP to count their factors.

use crate::measure::Bench;

const SWINNERTON_DYER: &str = "dyer(n) = my(f = x); foreach(primes(n), p, f = polresultant(subst(f, x, x - y), y^2 - p, y)); f;";

pub fn run(bench: &Bench) {
    for (work, formula) in [
        ("x^105 - 1", "x^105 - 1"),
        ("x^120 - 1", "x^120 - 1"),
        ("Swinnerton-Dyer, degree 32", "dyer(5)"),
        ("Swinnerton-Dyer, degree 128", "dyer(7)"),
    ] {
        let script = format!("{SWINNERTON_DYER}\nf = {formula}; print(#factor(f)~); print(f)");
        let theirs = bench.run("gp -q -f", &script).output;
        let (count, f) = theirs.split_once('\n').unwrap();
        let ours = bench.run("idr eval -", &format!("1/({})", f.trim()));
        // The denominator prints factored, and none of these has a repeated factor.
        assert_eq!((ours.output.matches(")*(").count() + 1).to_string(), count);
        println!("  {work:34} idr {ours}");
    }
}
