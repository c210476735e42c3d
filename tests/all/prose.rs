//! Markdown to LaTeX, and the keys of front matter and blocks.

use crate::support::{Project, block};

#[test]
fn markup_and_mathematics() {
    for (markdown, latex) in [
        ("50% of a_1 & #2 {x}", r"50\% of a\_1 \& \#2 \{x\}"),
        ("It costs $5 or $8.", r"\$5 or \$8"),
        ("*a* **b** `c_d --e`", r"\emph{a} \textbf{b} \texttt{c\_d\ -{}-e}"),
        ("$a_1 * b_2 * c$ and \\(x_1\\)", "$a_1 * b_2 * c$ and $x_1$"),
        ("$$\na\n+ b\n\n=\nc\n$$", "\\[\na\n+ b\n=\nc\n\\]"),
        ("> $$\n> a\n> > b\n> $$", "\\[\na\n> b\n\\]"),
        ("a $$\\begin{align}u&=1\\end{align}$$", "a \n\\begin{align}u&=1\\end{align}\n"),
        ("\\begin{cases}1\\\\2\\end{cases}", "\\[\n\\begin{cases}1\\\\2\\end{cases}\n\\]"),
        ("| a |\n|--:|\n| $|w|$ |", r"\idrcell{r}{$|w|$}"),
        ("$α ≤ 50%$ é", r"$\ensuremath{\alpha} \ensuremath{\leq} 50\%$ \'{e}"),
        ("## Top {b}\n### Next", "\\section{Top \\{b\\}}\n\n\\subsection{Next}"),
        ("#\u{a0}Head\n> # Inner", "\\section{Head}\n\\begin{quote}\n\\textbf{Inner}"),
        ("C#\u{a0}7", r"C\#~7"),
        ("3. c\n4. [d]", "\\item[3.] c\n\\item[4.] [d]"),
        ("a[^n]\n\n[^n]: b", r"a\footnote{\label{idr-note::1}b}"),
        ("[a](http://b.c/$d$#e%20)", r"\idrlink{http://b.c/\%24d\%24\#e\%20}{a}"),
        ("a <b>c</b> <!-- d --> e", r"a \textless{}b\textgreater{}c\textless{}/b\textgreater{}  e"),
        ("x is `{idr} 1 + 1`, $y = `{idr} x*x`$", "x is $2$, $y =  x^{2}$"),
        ("```{=latex}\n\\newpage\n```", "\n\\newpage\n"),
        ("```python\n1/0 # \\x\n```", r"\idrline{1/0\ \#\ \textbackslash{}x}"),
        ("````markdown\n```idr\n1/0\n```\n````", r"\idrline{1/0}"),
        ("```idr\n#| label: a_b\nx\n```\nSee @a_b. Mail a@b.c", r"See (\ref{idr:a_b}). Mail a@b.c"),
        ("```idr\n#| echo: true\n#| show: none\nx # y\n```", r"\idrline{x\ \#\ y}"),
        ("<!-- a\nb -->\n---\nclosure: quasi\n---\n`{idr} Int(1)`", "$x$"),
        (
            "$2`{idr} -x`$ $`{idr} x + 1`^2$ $x^`{idr} 12`$",
            r"$2\idrl(-x\idrr)$ $\idrl(x + 1\idrr)^2$ $x^{12}$",
        ),
        (
            "$1 - `{idr} x - 1` = `{idr} 2 - x`$ $2`{idr} 3`$",
            r"$1 - \idrl(x - 1\idrr) =  2 - x$ $2\idrl(3\idrr)$",
        ),
        (
            "$$\\newcommand{\\n}[1]{|#1|}$$ $\\def\\a{b} c$",
            r"\newcommand{\n}[1]{|#1|} \def\a{b}$c$",
        ),
        ("$$a &= b \\tag{3}$$", "\\begin{align*}\na &= b \\tag{3}\n\\end{align*}"),
        ("ệ x̄ $x̂ + a₁²³$", r"\d{\^{e}} \={x} $\hat{x} + a_{1}^{23}$"),
    ] {
        let project = Project::with(markdown);
        project.run("build").quiet();
        assert!(project.body().contains(latex), "{markdown}: {}", project.body());
    }
}

#[test]
fn an_inline_value_is_one_argument() {
    let cases = [
        (r"\sqrt<144>", r"\sqrt{144}"),
        (r"\sqrt[<3>] <x + 1>^2", r"\sqrt[{3}] {x + 1}^2"),
        (r"\frac<12><34>", r"\frac{12}{34}"),
        (r"\frac1<x + 1> + \binom{n}<10>", r"\frac1{x + 1} + \binom{n}{10}"),
        (r"a_<10>^ <-1>", r"a_{10}^ {-1}"),
        (r"\overline<x + 1>", r"\overline{x + 1}"),
        (r"\own<12> + \pair{a}<34>", r"\own{12} + \pair{a}{34}"),
        (r"\sin<x + 1>", r"\sin{\idrl(x + 1\idrr)}"),
        (r"\text{at most <1/2>}", r"\text{at most $\frac{1}{2}$}"),
        (r"\mbox{\emph{a} {<x^2>}} <1>", r"\mbox{\emph{a} {$x^{2}$}}  1"),
        (r"\text{if $2<x + 1>$ or <x>}", r"\text{if $2\idrl(x + 1\idrr)$ or $x$}"),
        (r"\text<12>", r"\text{$12$}"),
        (r"2\,<x + 1>", r"2\,\idrl(x + 1\idrr)"),
        (r"{<x + 1>}^2", r"{\idrl(x + 1\idrr)}^2"),
        (r"2\mathbf{<x + 1>}", r"2\mathbf{\idrl(x + 1\idrr)}"),
        (r"<2>\frac12", r"\idrl(2\idrr)\frac12"),
    ];
    let typed = cases.map(|case| format!("$${}$$\n\n", case.0));
    let project = Project::built(
        typed.concat().replace('<', "`{idr} ").replace('>', "`").replace("``", "` `"),
    );
    let body = project.body().replace(' ', "");
    for (_, latex) in cases {
        assert!(body.contains(&format!("\n{}\n", latex.replace(' ', ""))), "{latex}: {body}");
    }
}

#[test]
fn front_matter_stays_as_typed() {
    let front = "title: \"1. On $\\beta$ & *more*\"\nauthor: [A, B]\ndate: 20240000000000000000001\nbibliography: refs.bib";
    let project = Project::with(format!(
        "---\n{front}\n---\nAs in [@a; @b] and [@c, p. 3]. ![x](pictures/p.png)"
    ));
    project.write("worksheets/refs.bib", "");
    project.write("worksheets/pictures/p.png", "");
    project.run("build").quiet();
    let report = project.read("output/a.tex").replace("\\idrbreak4", "");
    for latex in [
        r"\title{1. On $\beta$ \& \emph{more}}",
        "A, B",
        "20240000000000000000001",
        r"\cite{a,b} and \cite[{p. 3}]{c}",
        r"\bibliography{../worksheets/refs}",
        r"\idrimage{../worksheets/pictures/p.png}",
    ] {
        assert!(report.contains(latex), "{latex}");
    }
}

#[test]
fn a_section_has_no_preamble() {
    let report = Project::built("---\ntemplate: section\n---\n# Head").read("output/a.tex");
    assert!(
        report.contains("\\section{Head}")
            && !report.contains("\\documentclass")
            && !report.contains("\\usepackage")
    );
}

#[test]
fn warnings_and_errors_have_their_position() {
    for (markdown, status, position, text) in [
        ("see \\cite{a}", 0, "1:5", "[@key]"),
        ("a\nb 漢", 0, "2:3", "U+6F22"),
        ("see @nothing", 0, "1:5", "no displayed block"),
        ("text\n\n---\nring: laurent\n---\n", 0, "3:1", "come first"),
        ("| a |\n|---|\n| b | c |", 0, "3:5", "more cells"),
        ("| a |\n|---|\n| b | `{idr} x` |", 2, "3:5", "more cells"),
        ("| a |\n|---|\n| b | $`{idr} x`$ |", 2, "3:5", "more cells"),
        ("----\nring: laurent\n----\n", 0, "1:1", "two lines `---`"),
        ("a $$ b", 0, "1:3", "never closed"),
        ("![a](a.svg)", 0, "1:1", "PNG"),
        ("[^n]: lost", 0, "1:1", "left out"),
        ("---\ntoc: true\n---", 0, "2:1", "pandoc"),
        ("---\ntitle: Part #2\n---", 0, "2:12", "comment"),
        ("$$ \\frac{a $$", 2, "1:1", "braces"),
        ("---\nclosur: free\n---", 2, "2:1", "`closure`"),
        ("---\nring: rationel\n---", 2, "2:7", "`rational`"),
        ("---\nring: laurent\nring: laurent\n---", 2, "3:1", "twice"),
        ("---\ntitle: a: b\n---", 2, "2:8", "quotes"),
        ("---\nlabel: a\n---", 2, "2:1", "block"),
        ("---\nring: laurent\n\ntext", 2, "1:1", "never closed"),
        ("```idr\n#| lable: a\n```", 2, "2:4", "`label`"),
        ("```idr\n#| label: a b\n```", 2, "2:11", "cannot be a label"),
        ("```idr\n#| label: a\n```\n```idr\n#| label: a\n```", 2, "5:11", "earlier block"),
        ("> - ```idr\n>   x\n>   1 + y\n>   ```", 2, "3:9", "unknown name"),
        ("a `{idr} 1/0`", 2, "1:12", "division by zero"),
        ("```idr\nf = 1\n```\n```idr\n#| closure: quasi\nf\n```", 2, "6:1", "other settings"),
    ] {
        Project::with(markdown)
            .run("build")
            .expect(status, &[&format!("a.md:{position}"), text, "hint"]);
    }
}

#[test]
fn blocks_with_equal_settings_share_names() {
    let blocks =
        ["f = 1", "#| closure: quasi\nf = 2", "#| ring: rational\n#| show: none\nf"].map(block);
    assert_eq!(Project::built(blocks.concat()).results()[0]["text"], "1");
}
