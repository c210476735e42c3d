//! What the manual shows is what `idr eval` gives.

use crate::support::eval;

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn transcripts() {
    let text = ["tutorial", "language", "exchange", "equations", "sums"].map(page).concat();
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

/// Each row of a table of inputs has a value that equals its input, or a part of its error.
#[test]
fn tables_of_inputs() {
    for (name, flags) in [
        ("../README", "--closure internal"),
        ("integrals", "--closure internal --parameters a,b"),
        ("variables", "--closure internal --parameters a,b"),
        ("equations", "--closure internal --parameters a,epsilon"),
        ("sums", "--ring sequences --parameters a"),
    ] {
        let text = page(name);
        let tables = text.split("\n\n").filter(|part| part.starts_with("| Input | Value"));
        let rows: Vec<_> = tables.flat_map(|table| table.lines().skip(2)).collect();
        assert!(rows.len() > 5);
        for row in rows {
            let cells: Vec<_> = row.split('|').map(str::trim).collect();
            let [input, value] = [cells[1], cells[2]].map(|cell| cell.split('`').nth(1).unwrap());
            let (before, last) = input.rsplit_once("; ").unwrap_or(("", input));
            match cells[2].starts_with("error") {
                true => eval(flags, input).expect(2, &[value]),
                false => eval(flags, &format!("{before}; assert {last} == {value}")).expect(0, &[]),
            };
        }
    }
}
