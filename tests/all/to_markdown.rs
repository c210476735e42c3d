//! `build --to markdown`, read back by a parser of GitHub's Markdown.

use pulldown_cmark::{Event, Options, Parser};

use crate::support::{Project, block};

#[track_caller]
fn markdown(worksheet: &str) -> String {
    let project = Project::with(worksheet);
    project.run("build --to markdown").expect(0, &[]);
    project.read("output/a.md")
}

fn events(markdown: &str) -> Vec<Event<'_>> {
    let options =
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_STRIKETHROUGH;
    pulldown_cmark::TextMergeStream::new(Parser::new_ext(markdown, options)).collect()
}

#[test]
fn strings_stay_text() {
    let strings = [
        "*a* _b_ `c` ~~d~~",
        "<script>alert(1)</script> &amp;",
        "[a](b) ![c](d) [^e] @f",
        "a | b # c",
        "1. a",
        "- a",
        "> a",
    ];
    let rows = strings.map(|string| format!("[\"{string}\"]")).join(", ");
    let alone = strings.map(|string| format!("\"{string}\"")).join("\n");
    let written = markdown(&block(&format!("table([\"h\"], [{rows}])\n{alone}")));
    let events = events(&written);
    for string in strings {
        let count = events.iter().filter(|event| **event == Event::Text(string.into())).count();
        assert_eq!(count, 2, "{string}: {written}");
    }
}

#[test]
fn mathematics_has_nothing_that_markdown_would_take() {
    let typed = r"$\{a\}_b * c\,|d| < \{e\}_f * \operatorname{g}_1 \text{ <h> `{idr} 1/2`}$";
    let written = markdown(&format!("{typed}\n\n$$\na\n- b\n$$"));
    let line = written.lines().next().unwrap();
    assert_eq!(events(line)[1], Event::Text(line.into()));
    assert!(!written.contains("operatorname") && written.contains("$$\na - b\n$$"), "{written}");
}

#[test]
fn numbers_and_macros_are_written_out() {
    let worksheet = r"\newcommand{\p}[2][n]{#2^{#1}}\def\frac{oops}

@last, @thm-a and @b: $\p x + \p[2]{yz}$.

\begin{align} a &= 1 \\ b &= 2 \nonumber \\ c &= 3 \label{last} \end{align}

::: {#thm-a}
```idr
#| label: b
Int(1/x^2)
```
:::";
    let written = markdown(worksheet);
    for expected in [
        "[(2)](#last), [Theorem\u{a0}1](#thm-a) and [(3)](#b): $x^{n} + yz^{2}$.",
        "b &= 2 \\\\\nc &= 3 &&\\qquad\\text{(2)}",
        "**Theorem 1.**",
        "\\frac{1}{x}",
    ] {
        assert!(written.contains(expected), "{expected}: {written}");
    }
    assert!(!written.contains("\\idr") && !written.contains("newcommand"));
    Project::with("\\def\\a{\\a}\n\n$\\a$").run("build --to markdown").expect(2, &["limit"]);
}

#[test]
fn keys_and_chunks_of_other_tools_pass_through() {
    let written = markdown(
        "---\ntitle: 'A \"b\"'\nclosure: quasi\nformat:\n  html: default\n---\n```{r}\n1\n```",
    );
    assert!(
        written
            .starts_with("---\ntitle: \"A “b”\"\nformat:\n  html: default\n---\n\n```{r}\n1\n```"),
        "{written}"
    );
}

#[test]
fn the_files_are_kept_up_to_date_checked_and_removed() {
    let plots =
        |count| block(&format!("#| closure: internal\n{}", "plot([x], 0, 1)\n".repeat(count)));
    let project = Project::with(plots(2));
    project.write("worksheets/b.md", "text");
    project.run("build --to markdown").quiet();
    assert!(project.read("output/a.plot-2.svg").contains("<polyline"));
    project.write("worksheets/a.md", plots(1));
    project.run("build").quiet();
    assert!(
        !project.read("output/a.md").contains("plot-2")
            && !project.path("output/a.plot-2.svg").exists()
    );
    project.run("check").quiet();
    assert!(project.run("build .").quiet().out.contains("built 2 worksheets"));
    project.edit("output/b.md", "text", "mine");
    project.run("check").expect(1, &["b.md", "by hand"]);
    std::fs::remove_file(project.path("worksheets/a.md")).unwrap();
    project.run("build").quiet();
    assert!(project.files("output").keys().all(|name| !name.starts_with("a.")));
}

#[test]
fn a_worksheet_is_not_replaced_by_its_own_markdown() {
    let project = Project::with(block("x"));
    project.run("build --to markdown -o worksheets").expect(2, &["did not write"]);
    assert_eq!(project.files("worksheets"), [("a.md".into(), block("x"))].into());
}
