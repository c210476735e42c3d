//! No file is ever half written, and none is written without need.

use std::process::Stdio;

use crate::support::{Project, block};

fn write_all(project: &Project, exponent: usize) {
    (0..24).for_each(|n| {
        project.write(
            &format!("worksheets/{n}.md"),
            block(&format!("#| label: a\n(x + {n})^{exponent}")),
        )
    });
}

#[test]
fn unchanged_files_are_not_touched() {
    let project = Project::built(block("x"));
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 20);
    let file = |name: &str| {
        std::fs::File::options().append(true).open(project.path("output").join(name)).unwrap()
    };
    let names = ["a.json", "a.results.tex", "a.tex"];
    names.iter().for_each(|name| file(name).set_modified(long_ago).unwrap());
    project.write("worksheets/a.md", block("x") + "More words.");
    project.run("build").quiet();
    assert_eq!(
        names.map(|name| file(name).metadata().unwrap().modified().unwrap() == long_ago),
        [true, true, false]
    );
}

#[test]
fn a_kill_leaves_whole_files_and_the_next_build_repairs_the_rest() {
    let project = Project::new();
    let versions = [60, 61].map(|exponent| {
        write_all(&project, exponent);
        project.run("build").quiet();
        project.files("output")
    });
    for round in 0..16 {
        write_all(&project, 60 + round % 2);
        let mut build = project.command("build").stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(3 * round as u64));
        build.kill().and_then(|()| build.wait()).unwrap();
        for (name, text) in project.files("output").iter().filter(|file| !file.0.starts_with('.')) {
            assert!(versions.iter().any(|version| version[name] == *text), "{name}");
        }
    }
    project.write("output/.idr-left.partial", "half");
    project.run("build").quiet();
    assert!(project.files("output") == versions[1]);
}

#[test]
fn builds_at_the_same_time_all_succeed() {
    let project = Project::new();
    write_all(&project, 40);
    let builds = [(); 4].map(|()| project.command("build").stdout(Stdio::null()).spawn().unwrap());
    assert_eq!(builds.map(|mut build| build.wait().unwrap().code()), [Some(0); 4]);
    project.run("check").quiet();
    assert_eq!(project.files("output").len(), 72);
}

/// A limit on the size of files makes a write fail halfway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_earlier_output() {
    let project = Project::built(block("x"));
    let before = project.files("output");
    project.write("worksheets/a.md", block("#| max-terms: 1\n(x + 1)^900"));
    project
        .shell("trap '' XFSZ; ulimit -f 100; exec \"$0\" build")
        .expect(2, &["cannot write", "a.json"]);
    assert!(project.files("output") == before);
    project.run("build").quiet();
    project.run("check").quiet();
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode() {
    use std::os::unix::fs::PermissionsExt;
    let project = Project::built("one");
    let path = project.path("output/a.tex");
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    project.write("worksheets/a.md", "two");
    project.run("build").quiet();
    assert!(project.body().contains("two"));
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
