//! How time and memory grow with the work, what a second thread gives, and deep work in `free`.

use crate::measure::{Bench, Measured, in_turn, integral};

fn blocks(range: std::ops::Range<usize>) -> String {
    range.map(|n| format!("Case {n}:\n\n```idr\n#| label: case{n}\nInt(x^2*I(1/(x - {n}), 1/x)/(x^2 + {})^2)\n```\n\n", n % 7 + 1)).collect()
}

fn growth(work: &str, small: &Measured, large: &Measured) {
    let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
    println!("  {work:34} {small}  to {large}   time ×{time:.1}, memory ×{memory:.1}");
}

pub fn run(bench: &Bench) {
    let [few, many] = in_turn([50, 500], |count| {
        (0..count).for_each(|n| bench.write(&format!("folder{count}/{n}.md"), &blocks(0..10)));
        bench.run(&format!("idr build -j 1 folder{count}"), "")
    });
    growth("50 to 500 worksheets", &few, &many);
    let [short, long] = in_turn([500, 5000], |count| {
        bench.write("long.md", &blocks(0..count));
        bench.run("idr build -j 1 long.md", "")
    });
    growth("500 to 5,000 blocks", &short, &long);
    let [small, large] = in_turn([(7, 13), (11, 11)], |(m, n)| {
        bench.run(
            "idr eval --closure shuffle -",
            &format!("terms({}*{})", integral(0..m), integral(m..m + n)),
        )
    });
    growth(&format!("{} to {} terms", small.output.trim(), large.output.trim()), &small, &large);

    for work in [
        "build folder500",
        "verify --rank 1 --weight 200",
        "verify --rank 2 --weight 16",
        "verify --rank 2 --weight 12 --method exact",
    ] {
        let [one, two] =
            in_turn([1, 2], |threads| bench.run(&format!("idr {work} -j {threads}"), ""));
        println!("  {work:44} {one}  to {two}   two threads ×{:.2}", one.seconds / two.seconds);
    }

    let descending = format!("{}*{}", integral((5..10).rev()), integral((0..5).rev()));
    let counted = bench.run("idr eval -", &format!("terms({descending})"));
    println!("  {:34} {counted}", "free: 5 by 5, descending, counted");
    for (work, program) in [
        ("free: 5 by 5, distinct letters", format!("{}*{}", integral(0..5), integral(5..10))),
        ("free: 5 by 5, descending letters", descending),
        ("free: 10-fold, double poles", "I([1/(x - k)^2 for k in 1..10])".into()),
    ] {
        let measured = bench.run("idr eval -", &program);
        println!("  {work:34} {measured}   {} characters printed", measured.output.len());
    }
}
