//! The markup of pandoc, Quarto, bookdown, MyST, Obsidian and GitHub, as LaTeX.

use crate::support::{Project, block};

const BIBLIOGRAPHY: &str = "---\nbibliography: r.bib\n---\n";

/// The report of a worksheet that builds without a word, with each run of blanks as one.
#[track_caller]
fn report(markdown: &str) -> String {
    let project = Project::with(markdown);
    project.write("worksheets/r.bib", "@book{key,}\n@misc( other , note = {a@b.c})");
    project.write("worksheets/files/p.png", "");
    project.run("build").quiet();
    project.read("output/a.tex").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    for (markdown, latex) in cases {
        let report = report(markdown);
        let body = report.split_once("\\begin{document}").unwrap().1;
        assert!(body.contains(latex), "{markdown}: {body}");
    }
}

#[test]
fn a_theorem_is_the_same_in_every_spelling() {
    for markdown in [
        "::: {#lem-a}\n## On *x*\n\nBody.\n:::",
        "::: {.lemma #lem-a name=\"On *x*\"}\nBody.\n:::",
        ":::::{#lem-a title='On *x*'} :::::\n\nBody.\n\n:::::",
        "\\begin{lemma}[On *x*]\\label{lem-a} Body. \\end{lemma}",
        "\\begin{lem}[On *x*]\n    \\label{lem-a}\n    Body.\n\\end{lem}",
        "```{lemma, lem-a, name=\"On *x*\"}\nBody.\n```",
        "```{prf:lemma} On *x*\n:label: lem-a\n\nBody.\n```",
        ":::{prf:lemma} On *x*\n:label: lem-a\nBody.\n:::",
        "> - ::: {#lem-a name=\"On *x*\"}\n>   Body.\n>   :::",
    ] {
        let report = report(&format!("{markdown}\n\nSee @lem-a."));
        for latex in [
            r"{Lemma}{\bfseries}{\itshape}{On \emph{x}}\label{lem-a}% Body. \end{idrtheorem}",
            r"See Lemma~\ref{lem-a}.",
        ] {
            assert!(
                report.contains(latex),
                "{markdown}: {}",
                report.split_once("\\begin{document}").unwrap().1
            );
        }
    }
}

#[test]
fn divs_nest_and_hold_blocks() {
    gives(&[
        ("a\n::: odd\nb\n:::\nc", "a b c"),
        ("::: proof\n- a\n:::\nb", r"\item{} a \end{itemize} \end{idrproof} b"),
        ("\\begin{proof}\n1. a\n   b \\end{proof}\n\nc", r"a b \end{enumerate} \end{idrproof} c"),
        ("::: proof\n::: claim\na\n:::\nb\n:::", r"a \end{idrtheorem} b \end{idrproof}"),
        ("::: {.proof name=\"of it\"}\n| a |\n|---|\n:::", "{Proof of it}"),
        ("```text\n::: theorem\n```", r"\idrline{:::\ theorem}"),
        ("> [!note]- A title\n> Body.", r"\begin{quote} \textbf{A title}\par\nobreak Body."),
        ("::: callout-tip\nBody.\n:::", r"\textbf{Tip}"),
    ]);
    let proof = format!("\\begin{{proof}}\n{}\\end{{proof}}", block("assert 1 == 2"));
    Project::with(proof).run("build").expect(1, &["a.md:3:1"]);
}

#[test]
fn references_and_citations() {
    gives(&[
        (
            "# A {#a}\n# B {-}\n@a [-@a] [x](#a)",
            r"\section{A}\label{a} \section*{B} Section~\ref{a} \ref{a} \idrjump{a}{x}",
        ),
        (
            "$$u$$ {#eq-u}\n\n@eq-u \\ref{eq-u}",
            r"\begin{equation}\label{eq-u} u \end{equation} (\ref{eq-u}) \ref{eq-u}",
        ),
        (
            "$$a &= b \\label{u}$$ \\eqref{u}",
            r"\begin{align} a &= b \label{u} \end{align} (\ref{u})",
        ),
        (
            "```idr\n#| label: b\n1\n```\nby~\\eqref{b} $\\eqref{b}$",
            r"by~(\ref{idr:b}) $\eqref{idr:b}$",
        ),
        (
            "![A](files/p.png){#fig-a width=50%}\n\n@Fig-a",
            r"\idrlabel{}{fig-a}% \idrfigure{A}{\idrsized{0.500\linewidth}",
        ),
    ]);
    for (markdown, latex) in [
        (
            "As @key shows [see @key, p. 3; also @other].",
            r"As \cite{key} shows (see~\cite[{p. 3}]{key}, also~\cite{other}).",
        ),
        (
            "\\cite[p.~3]{key} \\citep{key, other} @key.",
            r"\cite[{p.~3}]{key} \cite{key,other} \cite{key}.",
        ),
    ] {
        assert!(report(&format!("{BIBLIOGRAPHY}{markdown}")).contains(latex), "{markdown}");
    }
    let section = report("---\ntemplate: section\n---\n# A {#a}\n@a \\ref{theirs}");
    assert!(section.contains(r"\label{idr:a:a} Section~\ref{idr:a:a} \ref{theirs}"));
}

#[test]
fn tables_that_are_drawn() {
    let cells =
        r"\idrhead{\idrcell{r}{n}\idrcell{l}{a b}}% \idrrow{\idrcell{r}{1}\idrcell{l}{$|w|$ é}}";
    for markdown in [
        "  n  a b\n---  -------\n  1  $|w|$ é\n\nTable: Words",
        "Table: Words\n\n      n  a b\n  -----  -------\n      1  $|w|$ é\n  -----  -------",
        "----------\n  n  a\n     b\n---  -----\n  1  $|w|$\n     é\n----------\n: Words",
        "+---+-------+\n| n | a b   |\n+==:+=======+\n| 1 | $|w|$ |\n|   | é     |\n+---+-------+\n\n: Words",
        "| n | a b |\n|--:|---|\n| 1 | $|w|$ é |\n\n: Words",
    ] {
        gives(&[(markdown, &format!("{{Words}}{{}}{{% {}", cells.replace('é', r"\'{e}")))]);
    }
    Project::with("a    b\n---  -----------\n1    `{idr} 1/0`")
        .run("build")
        .expect(2, &["a.md:3:15"]);
}

#[test]
fn inline_markup_and_what_only_looks_like_it() {
    gives(&[
        (
            "a^[On $[0, 1)$ and `]`.] b",
            r"a\footnote{\label{idr-note::1}On $[0, 1)$ and \texttt{]}.} b",
        ),
        ("```idr\n#| caption: A[^n]\n1\n```\n[^n]: B", r"\idrnote{idr-note::1}{B}"),
        ("known \\[12\\], \\[$a$\\] and \\[a^2\\] so", r"known [12], [$a$] and \[ a^2 \] so"),
        ("\\[x\\]", r"\[ x \]"),
        ("```math\na `{idr} 2`\n```", r"\[ a 2 \]"),
        ("$`a_1`$ $`{idr} 3`$", "$a_1$ $3$"),
        (
            "[[a#b]] [[a|c]] R[[x]] [[1, 2]] ![[p.png]]",
            r"a \textgreater{} b c R[[x]] [[1, 2]] \idrimage{../worksheets/files/p.png}",
        ),
        (
            "H~2~O 2^8^ x^2+y^2 a ~b c~",
            r"H\textsubscript{2}O 2\textsuperscript{8} x\textasciicircum{}2+y\textasciicircum{}2 a \textasciitilde{}b c\textasciitilde{}",
        ),
        ("a == b == c, {x=1}\n:= d %% e %% 5%% f", r"a == b == c, \{x=1\} := d 5\%\% f"),
        ("(a) one\n(b) two", r"\item[{\upshape (a)}] one \item[{\upshape (b)}] two"),
        ("(a) holds, as\n(c) does", "(a) holds, as (c) does"),
        ("- 1\n  - 2\n    - 3\n      - 4\n        - 5", r"\begin{idrdeep} \item[\textbullet] 5"),
        ("a\n\n```{=html}\n<hr>\n```\nb", "a b"),
    ]);
}

#[test]
fn markup_that_is_not_set_is_warned_of() {
    for (markdown, position, text) in [
        ("::: theorem\na", "1:1", "never closed"),
        ("a\n\n:::", "3:1", "closes nothing"),
        ("\\begin{lemma} a \\end{proof}", "1:17", "closes nothing"),
        ("a {#b}", "1:3", "belongs to nothing"),
        ("a \\label{b}", "1:3", "belongs to nothing"),
        ("# A {#a}\n# B {#a}", "2:1", "something else has the label"),
        ("a \\ref{b}", "1:3", "prints as text"),
        ("a[^b]", "1:2", "no footnote"),
        ("{{< include a.md >}}", "1:1", "shortcode"),
        ("<img src=\"a.png\">", "1:1", "HTML"),
        ("```{r}\n1\n```", "1:1", "not run"),
        ("a `r mean(x)`", "1:3", "not run"),
        ("![[Other note]]", "1:1", "cannot include"),
        ("+---+---+\n| a   b |\n+---+---+", "1:1", "joined cell"),
    ] {
        Project::with(markdown)
            .run("build")
            .expect(0, &[&format!("a.md:{position}"), text, "hint"]);
    }
    let project = Project::with(format!("{BIBLIOGRAPHY}[@kye]"));
    project.write("worksheets/r.bib", "@book{key,}");
    project.run("build").expect(0, &["a.md:4:1", "`key`?"]);
}

#[test]
fn mathematics_gets_what_it_needs() {
    let eleven = ["1"; 11].join("&");
    for (markdown, latex) in [
        ("\\DeclareMathOperator*{\\m}{m}", r"\newcommand{\m}{\operatorname*{m}}"),
        ("::: hidden\n> \\def\\a{b}\n:::", r"\end{quote} \def\a{b}"),
        ("$a \\lt b$", r"\providecommand{\lt}{<}"),
        ("$\\color{red} a$", "{xcolor}"),
        (
            &format!("$$\\begin{{pmatrix}}{eleven}\\end{{pmatrix}}$$"),
            r"\setcounter{MaxMatrixCols}{11}",
        ),
    ] {
        assert!(report(markdown).contains(latex), "{markdown}");
    }
    assert!(!report("```{=latex}\n\\newcommand{\\R}{r}\n```\n$\\R$").contains("providecommand"));
}
