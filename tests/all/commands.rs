//! `init`, `verify`, `completions`, `--watch`, `--pdf` without TeX, and the shipped worksheets.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::support::{BINARY, Project, Ran, block};

#[test]
fn the_shipped_worksheets_reproduce() {
    Ran::of(Command::new(BINARY).arg("check").current_dir(env!("CARGO_MANIFEST_DIR"))).quiet();
}

#[test]
fn init_gives_a_folder_that_builds_and_overwrites_nothing() {
    let project = Project::new();
    project.write("paper.tex", "mine");
    assert!(project.run("init").quiet().out.contains("kept paper.tex"));
    assert_eq!(project.read("paper.tex"), "mine");
    assert!(project.read(".github/workflows/idr.yml").contains("idr check"));
    assert!(project.read(".gitignore").contains("*.aux"));
    project.run("build").quiet();
    project.run("check").quiet();
}

#[test]
fn verify_counts_as_the_paper_does() {
    let project = Project::new();
    let report = project.run("verify --rank any --weight 6 --format json").quiet().json();
    assert_eq!(
        (&report["constants"], &report["holds"], &report["rank"]),
        (&134_499.into(), &true.into(), &"any".into())
    );
    let relations = |flags: &str| {
        project
            .run(&format!("verify --rank 2 --weight 7 --method exact --format json {flags}"))
            .quiet()
            .json()["relations"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(relations("--shard 1/2") + relations("--shard 2/2"), relations(""));
    assert!(project.run("verify --rank 1 --weight 9").quiet().out.contains("false pass"));
    project.run("verify --rank 9 --weight 30").expect(2, &["hint"]);
}

#[test]
fn each_command_has_an_example_and_completions() {
    let project = Project::new();
    let completions = project.run("completions bash").quiet().out;
    for command in ["build", "check", "eval", "verify", "init", "completions"] {
        assert!(
            project
                .run(&format!("{command} --help"))
                .quiet()
                .out
                .contains(&format!("Example:\n  idr {command}"))
        );
        assert!(completions.contains(command));
    }
}

#[test]
fn eval_reads_standard_input_and_a_leading_minus() {
    let mut child = Project::new()
        .command("eval -")
        .current_dir(".")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(b"f = 2\r\nf^2\r\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"4\n");
    assert_eq!(Project::new().run("eval -x+1 --ring laurent").quiet().out, "-x + 1\n");
}

#[test]
fn missing_tex_says_how_to_get_it_and_still_builds() {
    let project = Project::with("text");
    Ran::of(project.command("build --pdf").env("PATH", "")).expect(2, &["pdflatex", "texlive"]);
    project.run("check").quiet();
}

#[test]
fn watch_survives_an_error_a_long_computation_and_an_atomic_save() {
    let project = Project::with(block("1/0"));
    let mut watch = project
        .command("build --watch worksheets/a.md")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (sender, summaries) = std::sync::mpsc::channel();
    let output = BufReader::new(watch.stdout.take().unwrap());
    std::thread::spawn(move || {
        output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let wait_until = |holds: &dyn Fn(&str) -> bool| {
        std::iter::from_fn(|| summaries.recv_timeout(std::time::Duration::from_secs(60)).ok())
            .any(|summary| holds(&summary))
    };
    let save = |program: &str| {
        project.write("worksheets/a.swap", block(program));
        std::fs::rename(project.path("worksheets/a.swap"), project.path("worksheets/a.md"))
            .unwrap();
    };
    let mut seen = vec![wait_until(&|summary| summary.contains("1 failed"))];
    for (program, value) in [("1 + 1", "2"), ("1 + 2", "3")] {
        // The next save has to end this build, which would run for minutes.
        save("I(1/x)^900");
        std::thread::sleep(std::time::Duration::from_millis(300));
        save(program);
        // A build that is cut short may have written some of the files already.
        seen.push(wait_until(&|summary| {
            !summary.contains("1 failed") && project.results()[0]["text"] == value
        }));
    }
    // So it does with the files that a worksheet uses, even one that is still to come.
    project.write(
        "worksheets/a.md",
        "---\ninclude: _n.md\nbibliography: ../r.bib\n---\n@key `{idr} n`",
    );
    seen.push(wait_until(&|summary| summary.contains("1 failed")));
    project.write("worksheets/_n.md", block("n = 4"));
    seen.push(wait_until(&|_| project.results()[0]["text"] == "4"));
    project.write("r.bib", "@book{key,}");
    seen.push(wait_until(&|_| project.body().contains("\\cite{key}")));
    watch.kill().and_then(|()| watch.wait()).unwrap();
    assert_eq!(seen, [true; 6]);
}
