//! Worksheets and records of format 1, byte for byte as the first release shipped them.

use std::path::Path;

use crate::support::Project;

fn released() -> Project {
    let (project, root) =
        (Project::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"));
    for entry in walkdir::WalkDir::new(&root).into_iter().flatten() {
        if entry.file_type().is_file() {
            let name = entry.path().strip_prefix(&root).unwrap().to_str().unwrap();
            project.write(name, std::fs::read(entry.path()).unwrap());
        }
    }
    project
}

#[test]
fn records_of_format_1_open_and_reproduce() {
    let project = released();
    project.run("check --values-only").quiet();
    project.edit("output/parts.json", r#""text": "2/(x + 2)""#, r#""text": "3/(x + 2)""#);
    project.run("check --values-only").expect(1, &["3/(x + 2)"]);
}
