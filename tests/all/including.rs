//! Front matter of other tools, `include`, `_metadata.yml`, and what a worksheet may read.

use crate::support::{Project, block};

fn including(list: &str) -> String {
    format!("---\ninclude: {list}\n---\n")
}

#[test]
fn an_included_file_gives_names_and_macros_and_shows_nothing() {
    let project =
        Project::with(including("[shared/_a.md, shared/_b.md]") + "$\\half$ `{idr} f + g`");
    project.write("worksheets/shared/_a.md", including("_base.md") + &block("f = n + 1"));
    project.write("worksheets/shared/_b.md", including("_base.md") + &block("n = 2*n\ng = n"));
    let base = "Unseen $u$.\n\n\\newcommand{\\half}{\\tfrac12}\n\n".to_string();
    let base = base + &block("#| label: a\n#| echo: true\nn = 10\nn^7");
    let utf16: Vec<_> = base.encode_utf16().flat_map(u16::to_le_bytes).collect();
    project.write("worksheets/shared/_base.md", utf16);
    project.run("build").quiet();
    let (results, report) = (project.results(), project.read("output/a.tex"));
    assert_eq!((results.len(), &results[0]["text"]), (1, &"31".into()));
    assert!(report.contains("\\newcommand{\\half}{\\tfrac12}") && !report.contains("Unseen"));
    assert!(!project.read("output/a.results.tex").contains("\\idrdefine{a}"));
}

#[test]
fn a_fault_is_reported_in_the_file_that_has_it() {
    let project = Project::with(including("_a.md") + "text");
    project.write("worksheets/_a.md", format!("é\n\n{}", block("1\n1/0")));
    project.run("build").expect(2, &["worksheets/_a.md:5:", "division by zero"]);
    project.write("worksheets/_a.md", block("assert 1 == 2"));
    project.run("build").expect(1, &["_a.md:2:"]);
    project.write("worksheets/_a.md", including("_b.md"));
    project.run("build").expect(2, &["_a.md:2:10", "no file `_b.md`"]);
    project.write("worksheets/_b.md", including("_a.md"));
    project.run("build").expect(2, &["_b.md:2:10", "`_a.md` includes `_b.md` includes `_a.md`"]);
    Project::with(including("a.md")).run("build").expect(2, &["a.md:2:10", "cycle"]);
}

#[test]
fn metadata_reaches_its_folder_and_below() {
    let project = Project::new();
    project.write("_metadata.yml", "ring: nonsense");
    project.write(
        "worksheets/_metadata.yml",
        "closure: shuffle\nauthor: A\ninclude: defs.md\nbibliography: r.bib\ntoc: true",
    );
    project.write("worksheets/r.bib", "");
    project.write("worksheets/defs.md", block("f = Int(1)"));
    project.write("worksheets/sub/_metadata.yml", "---\nauthors: [B]\ntitle: Outer\n---");
    project.write("worksheets/sub/b.md", "---\ntitle: Inner\n---\n`{idr} f`");
    let ran = project.run("build").expect(0, &["_metadata.yml:5:1"]);
    assert_eq!(ran.err.matches("`toc`").count(), 1);
    let report = project.read("output/sub/b.tex");
    for latex in ["\\title{Inner}", "\\centering B}", "$x$", "{../../worksheets/sub/../r}"] {
        assert!(report.contains(latex), "{latex}");
    }
    project.run("check worksheets/sub/b.md").expect(0, &[]);
}

#[test]
fn nothing_outside_the_root_is_read() {
    let project = Project::new();
    project.write("secret.md", block("password"));
    project.write("worksheets/.git/config", block("password"));
    let absolute = project.path("secret.md").display().to_string();
    let mut cases = vec![
        ("../secret.md", "outside the root"),
        ("../nothing.md", "outside the root"),
        ("sub/../../secret.md", "outside the root"),
        (&absolute, "outside the root"),
        (".git/config", "hidden"),
        (".", "not a regular file"),
    ];
    #[cfg(unix)]
    for (link, target, path) in
        [("_file.md", "secret.md", "_file.md"), ("_folder", "", "_folder/secret.md")]
    {
        std::os::unix::fs::symlink(project.path(target), project.path("worksheets").join(link))
            .unwrap();
        cases.push((path, "through a link"));
    }
    for (path, text) in cases {
        project.write("worksheets/a.md", including(path));
        let ran = project.run("build").expect(2, &["a.md:2:10", text]);
        assert!(!ran.err.contains("password"), "{path}");
    }
}

#[test]
fn only_a_near_miss_of_a_key_is_an_error() {
    for front in [
        "layout: post\nrating: 5\nlocation: here\ndata: x",
        "date created: 2024-01-01\nog:title: a: b",
        "params:\n  day: !r Sys.Date()\n  a: &a [1]",
        "template: eisvogel",
    ] {
        Project::with(format!("---\n{front}\n---\n")).run("build").expect(0, &["no effect"]);
    }
    for front in ["titel: a", "bibliografy: a", "template: sektion", "layout: [a\nring = laurent"] {
        Project::with(format!("---\n{front}\n---\n")).run("build").expect(2, &["a.md:2:"]);
    }
}

#[test]
fn front_matter_of_pandoc_and_quarto() {
    for (front, latex) in [
        ("authors:\n  - name: An Author\n  - Another", "An Author, Another"),
        ("author:\n  name: {given: An, family: Author}\n  email: a@b.c", "An Author"),
        (r#"title: "$\nRightarrow \nU$ 5\nSix""#, r"\title{$\nRightarrow \nU$ 5 Six}"),
        (r#"author: ["$\nu$", 'a "\ "']"#, r"$\nu$, a "),
        ("header-includes:\n  - \"\\newcommand{\\a}{b}\"", r"\let\a\relax\newcommand{\a}{b}"),
        (
            "header-includes:\n- |\n  ```{=latex}\n  \\usepackage{bm}\n  {\"\\a\"}\n  ```\n  <style>\n  p {}\n  </style>",
            "\n\\usepackage{bm}\n{\"\\a\"}\n\\usepackage{hyperref}",
        ),
    ] {
        let project = Project::with(format!("---\n{front}\n---\n"));
        project.run("build").quiet();
        assert!(project.read("output/a.tex").contains(latex), "{front}");
    }
    let project = Project::built(block("#| tbl-cap: Small\ntable([\"n\"], [[1]])"));
    assert!(project.body().contains("{Small}"));
}

#[test]
fn files_of_quarto_and_r_markdown_count_if_they_hold_our_code() {
    let project = Project::new();
    project.write("worksheets/a.qmd", "```{idr}\n1\n```");
    project.write("worksheets/b.Rmd", "`{idr} 2`");
    project.write("worksheets/c.qmd", "```{r}\n1\n```");
    assert!(project.run("build").quiet().out.contains("built 2 worksheets"));
    project.run("check").quiet();
}
