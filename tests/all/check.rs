//! `check` says what changed.

use crate::support::{Project, block};

const SHEET: &str = "worksheets/a.md";
const RECORD: &str = "output/a.json";

fn project() -> Project {
    Project::built(
        ["n = 2;", "#| label: first\nD(x^n)", "x + 1", "assert n > 0"].map(block).concat(),
    )
}

fn kinds(project: &Project, flags: &str) -> (i32, Vec<String>) {
    let before = project.files("output");
    let ran = project.run(&format!("check --format json {flags}"));
    assert!(project.files("output") == before, "check wrote something");
    (
        ran.status,
        ran.json()["problems"]
            .as_array()
            .unwrap()
            .iter()
            .map(|p| p["kind"].as_str().unwrap().into())
            .collect(),
    )
}

#[test]
fn each_kind_of_change_is_told_apart() {
    let cases: [(_, _, _, _, &[&str], _); 12] = [
        (SHEET, "x + 1", "x+1", 0, &[], 0),
        (SHEET, "n = 2", "n = 3", 1, &["changed"], 1),
        (SHEET, "x + 1", "x + 2", 1, &["changed"], 1),
        (SHEET, "n > 0", "n < 0", 1, &["assertion"], 1),
        (SHEET, "n = 2;", "n = 2; x^7", 1, &["added"], 1),
        (SHEET, "x + 1", "x + 1;", 1, &["removed"], 1),
        (SHEET, "```idr\nx + 1", "Words.\n```idr\nx + 1", 1, &["stale"], 0),
        ("output/a.tex", "2x", "3x", 1, &["edited"], 0),
        (RECORD, "\"2*x\"", "\"x + x\"", 1, &["stale"], 0),
        (RECORD, "\"2*x\"", "\"2*(\"", 2, &["damaged"], 2),
        (RECORD, "\"results\"", "<<<<<<< ours", 2, &["damaged"], 2),
        (SHEET, "x + 1", "1/0", 2, &["error"], 2),
    ];
    for (file, old, new, status, expected, values_only) in cases {
        let project = project();
        project.edit(file, old, new);
        assert_eq!(
            kinds(&project, ""),
            (status, expected.iter().map(|kind| kind.to_string()).collect()),
            "{new}"
        );
        assert_eq!(kinds(&project, "--values-only").0, values_only, "{new}");
    }
}

#[test]
fn a_changed_value_has_its_position_label_and_difference() {
    let project = project();
    project.edit(SHEET, "n = 2", "n = 3");
    project
        .run("check")
        .expect(1, &["a.md:7:1", "`first`", "old: 2*x", "new: 3*x^2", "difference: 3*x^2 - 2*x"]);
}

#[test]
fn digits_are_compared() {
    let project =
        Project::built(block("#| closure: internal\nN(ln(x), 2, 10)\nN(ln(x), -2, 5, \"below\")"));
    project.edit(RECORD, "0.6931471806", "0.6931471807");
    project.edit(RECORD, "3.1416", "3.1417");
    assert_eq!(kinds(&project, "--values-only"), (1, vec!["changed".into(); 2]));
}

#[test]
fn missing_and_orphaned_output() {
    let project = project();
    std::fs::remove_file(project.path("output/a.results.tex")).unwrap();
    assert_eq!(kinds(&project, ""), (1, vec!["missing".into()]));
    std::fs::rename(project.path(SHEET), project.path("worksheets/b.md")).unwrap();
    assert_eq!(kinds(&project, ""), (1, ["missing", "orphan", "orphan"].map(String::from).into()));
}

#[test]
fn a_newer_record_is_neither_read_nor_replaced() {
    let project = project();
    project.edit(RECORD, "\"format\": 1", "\"format\": 2");
    project.run("check").expect(2, &["newer format", "upgrade"]);
    project.run("build").expect(2, &["newer format"]);
    assert!(project.read(RECORD).contains("\"format\": 2"));
}

#[test]
fn output_checked_out_with_crlf_passes() {
    let project = project();
    for (name, text) in project.files("output") {
        project.write(&format!("output/{name}"), text.replace('\n', "\r\n"));
    }
    project.run("check").quiet();
}

#[test]
fn finding_no_worksheet_is_an_error() {
    let project = Project::new();
    project.run("check").expect(2, &["worksheets"]);
    project.write("worksheets/README.md", "");
    project.run("check").expect(2, &["no worksheet"]);
    assert_eq!(kinds(&project, ""), (2, vec!["error".into()]));
}

#[test]
fn each_format_escapes_by_its_own_rules() {
    let project = Project::new();
    project.write("worksheets/a,b&c.md", block("assert \"50%\" == \"<a>\""));
    let github = project.run("check --format github").expect(1, &[]).out;
    let annotation = github.lines().next().unwrap();
    assert!(
        annotation.starts_with("::error file=worksheets/a%2Cb&c.md,line=2,col=1,")
            && annotation.contains("%0Aleft: \"50%25\""),
        "{github}"
    );
    let junit = project.run("check --format junit").expect(1, &[]).out;
    assert!(
        junit.contains("a,b&amp;c.md")
            && junit.contains("&lt;a&gt;")
            && junit.contains("failures=\"1\""),
        "{junit}"
    );
    assert_eq!(project.run("check --format json").json()["problems"][0]["right"], "\"<a>\"");
}

#[test]
fn github_is_told_how_many_errors_it_leaves_out() {
    let annotations = |count| {
        Project::with(block(&"assert false\n".repeat(count))).run("check --format github").out
    };
    assert!(
        annotations(13).contains(
            "::notice title=idr::GitHub shows 10 of a kind, and the log has 3 more errors"
        )
    );
    assert!(!annotations(9).contains("::notice"));
}
