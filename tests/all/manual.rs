//! What the manual shows of `idr eval` and of `N` is what they print.

use crate::support::eval;

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn transcripts() {
    let text = ["tutorial", "language", "exchange"].map(page).concat();
    let calls: Vec<_> = text
        .lines()
        .zip(text.lines().skip(1))
        .filter_map(|(line, next)| Some((line.strip_prefix("$ idr eval ")?, next)))
        .collect();
    assert!(calls.len() > 3);
    for (call, value) in calls {
        let (flags, program) = call.trim_end_matches('\'').split_once('\'').unwrap();
        assert_eq!(eval(flags, program).quiet().out.trim(), value);
    }
}

#[test]
fn numerical_examples() {
    let text = page("numerics");
    let rows: Vec<Vec<_>> = text
        .lines()
        .filter(|line| line.starts_with("| `N("))
        .map(|line| line.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect())
        .collect();
    assert!(rows.len() > 5);
    for row in rows {
        let ran = eval("--closure internal", row[1]);
        assert_eq!(if ran.status == 2 { "an error" } else { ran.out.trim() }, row[2]);
    }
}
