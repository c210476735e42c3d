//! Many worksheets: places, threads, shards and orphans.

use crate::support::{Project, block};

fn many() -> Project {
    let project = Project::new();
    for n in 1..=7 {
        project.write(
            &format!("worksheets/{}/é {n}.md", n % 3),
            block(&format!("#| label: a\nInt(I(1/(x - {n}))^2/(x^2 + {n})^2)")),
        );
    }
    project
}

#[test]
fn twenty_runs_at_different_thread_counts_give_the_same_bytes() {
    let project = many();
    for threads in 1..=20 {
        let ran = project.run(&format!("build -j {threads} -o out{threads}")).quiet();
        assert!(
            !ran.out.contains(['\r', '\x1b'])
                && project.files(&format!("out{threads}")) == project.files("out1")
        );
    }
    assert_eq!(project.files("out1").len(), 21);
}

#[test]
fn shards_together_equal_one_run() {
    let project = many();
    project.run("build -o whole").quiet();
    for (shard, files) in [(2, 6), (1, 15), (3, 21)] {
        project.run(&format!("build --shard {shard}/3")).quiet();
        project.run(&format!("check --shard {shard}/3")).quiet();
        assert_eq!(project.files("output").len(), files);
    }
    assert!(project.files("output") == project.files("whole"));
    project.run("check --shard 9/9").quiet();
    project.run("check --shard 0/3").expect(2, &["K/N"]);
}

#[test]
fn a_path_keeps_its_place_below_worksheets() {
    let project = Project::new();
    for name in [
        "worksheets/a/b.c.md",
        "worksheets/_draft.md",
        "worksheets/.hidden/x.md",
        "worksheets/README.md",
        "notes/d/e.md",
    ] {
        project.write(name, "text");
    }
    for (arguments, record) in [
        ("worksheets/a/b.c.md", "a/b.c.json"),
        ("worksheets/a", "a/b.c.json"),
        ("", "a/b.c.json"),
        ("notes", "d/e.json"),
        ("notes/d/e.md", "e.json"),
    ] {
        project.run(&format!("build {arguments}")).quiet();
        assert_eq!(
            project
                .files("output")
                .into_keys()
                .filter(|name| name.ends_with("json"))
                .collect::<Vec<_>>(),
            [record]
        );
        std::fs::remove_dir_all(project.path("output")).unwrap();
    }
}

#[test]
fn one_bad_worksheet_stops_no_other_and_keeps_its_output() {
    let project = Project::built(block("x"));
    let before = project.files("output");
    project.write("worksheets/a.md", block("1/0"));
    project.write("worksheets/b.md", block("assert false"));
    project.write("worksheets/c.md", block("x"));
    project.run("build").expect(2, &["a.md", "b.md"]);
    let after = project.files("output");
    assert!(
        after.len() == 6
            && after.contains_key("c.json")
            && before.iter().all(|(name, text)| after[name] == *text)
    );
}

#[test]
fn build_removes_only_what_it_generated_and_only_within_the_path() {
    let project = many();
    project.run("build").quiet();
    project.write("output/1/mine.tex", "mine");
    project.write("output/1/data.json", "{\"format\": 1}");
    project.edit("output/1/é 1.tex", "\\begin{document}", "\\begin{document} My words.");
    for name in ["1/é 1", "2/é 2"] {
        std::fs::remove_file(project.path(&format!("worksheets/{name}.md"))).unwrap();
    }
    project.run("check worksheets/0").quiet();
    project.run("build worksheets/1").expect(0, &["edited"]);
    let exists =
        ["1/é 1.json", "1/é 1.results.tex", "1/é 1.tex", "1/mine.tex", "1/data.json", "2/é 2.json"]
            .map(|name| project.path("output").join(name).exists());
    assert_eq!(exists, [false, false, true, true, true, true]);
}

#[test]
fn two_worksheets_cannot_write_one_file() {
    for rival in ["worksheets/a.results.md", "worksheets/a.markdown", "other/a.md"] {
        let project = Project::with("text");
        project.write(rival, "text");
        project.run(&format!("build worksheets {rival}")).expect(2, &["same file"]);
        assert!(project.files("output").is_empty());
    }
}

#[test]
fn a_paper_is_not_replaced_by_a_report() {
    let project = Project::with("text");
    project.write("a.tex", "\\documentclass{article} years of work");
    project.run("build -o .").expect(2, &["did not write"]);
    assert!(project.read("a.tex").contains("years"));
    project.write("output/a.json", "{\"mine\": 1}");
    project.run("build").expect(2, &["a.json", "did not write"]);
}

#[test]
fn another_root_leaves_the_usual_output_alone() {
    let project = Project::built("text");
    project.run("build .").quiet();
    assert!(project.path("output/a.json").exists());
}

#[cfg(unix)]
#[test]
fn links_neither_loop_nor_lead_out_of_the_output() {
    use std::os::unix::fs::symlink;
    let project = Project::built("text");
    symlink(project.path("worksheets"), project.path("worksheets/loop")).unwrap();
    project.run("build").expect(0, &["loops"]);
    project.write("outside/kept", "kept");
    project.write("worksheets/sub/b.md", "text");
    project.write("worksheets/c.md", "text");
    symlink(project.path("outside"), project.path("output/sub")).unwrap();
    symlink(project.path("outside/kept"), project.path("output/c.tex")).unwrap();
    project.run("build").expect(2, &["link"]);
    assert_eq!(project.files("outside"), [("kept".into(), "kept".into())].into());
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_is_no_error() {
    let ran = Project::new().shell("(\"$0\" eval '1..200000\n1..200000'; echo $? >&2) | head -c 1");
    assert_eq!((&ran.out[..], &ran.err[..]), ("[", "0\n"));
}
