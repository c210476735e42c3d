//! A table of rational functions: integrating beside PARI/GP, and building beside pandoc.

use crate::measure::{Bench, compare};

/// Factors the denominator, and prints the partial fractions in the syntax that both tools read.
const PARTIAL_FRACTIONS: &str = r#"
apart(f) = {
  my(n = numerator(f, x), d = denominator(f, x), parts = List([Str(n \ d)]), F);
  if(poldegree(d) > 0, F = factor(d); n %= d;
    for(i = 1, #F~, my(p = F[i, 1], m = p^F[i, 2], a = lift(Mod(n, m) / (d \ m)));
      forstep(k = F[i, 2], 1, -1, my(s = divrem(a, p));
        a = s[1]; if(s[2], listput(parts, Str("(", s[2], ")/(", p, ")^", k))))));
  print(strjoin(Vec(parts), " + "));
}
"#;

pub fn run(bench: &Bench) {
    let Some(table) = &bench.table else {
        return println!("  needs a table: cargo bench -- TABLE.tsv");
    };
    let rows: Vec<_> = table.lines().skip(1).filter_map(|row| row.split('\t').next()).collect();
    let each = |form: fn(&str) -> String| rows.iter().map(|row| form(row)).collect::<String>();

    let ours = bench.run("idr eval -", &each(|f| format!("Int({f})\n")));
    let theirs = bench.run(
        "gp -q -f -D nbthreads=1",
        &(PARTIAL_FRACTIONS.to_string() + &each(|f| format!("apart({f});\n"))),
    );
    let claims: Vec<_> = ours
        .output
        .lines()
        .zip(theirs.output.lines())
        .map(|(integral, f)| format!("assert D({integral}) == {f}\n"))
        .collect();
    assert_eq!(claims.len(), rows.len());
    bench.run("idr eval -", &claims.concat());
    compare(&format!("{} integrals, printed", rows.len()), &ours, "PARI/GP", &theirs);

    bench.write("table.md", &each(|f| format!("The next integral:\n\n```idr\nInt({f})\n```\n\n")));
    let built = bench.run("idr build -j 1 table.md", "");
    let record: serde_json::Value = serde_json::from_str(&bench.read("output/table.json")).unwrap();
    assert!(
        record["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|result| result["text"].as_str().unwrap())
            .eq(ours.output.lines())
    );
    // Left to itself, pandoc highlights a block named `idr` as Idris.
    let theirs = bench.run("pandoc table.md -t latex --no-highlight", "");
    assert_eq!(theirs.output.matches("The next integral").count(), rows.len());
    compare(&format!("a worksheet of {} blocks", rows.len()), &built, "pandoc", &theirs);
}
