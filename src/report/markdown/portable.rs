//! Mathematics in the LaTeX that MathJax, pandoc and GitHub share.

use super::expansion::append;
use crate::worksheet::latex::{self, is_among};

const TEXT_COMMANDS: &str = r"\text \textrm \textit \textbf \texttt \textsf";
const SHUFFLE: &str = r"\sqcup\mkern-3.2mu\sqcup";

/// GitHub reads Markdown inside mathematics: it drops a backslash before punctuation, and takes
/// `*`, `_`, `<` and `|` for markup. It also refuses `\operatorname`.
pub fn portable(latex: &str) -> String {
    let (mut result, latex) = (String::new(), latex.replace(SHUFFLE, "⧢"));
    let mut rest = latex.trim();
    while let Some(token) = latex::tokens(rest).next() {
        rest = &rest[token.len()..];
        let starred = rest.strip_prefix('*');
        let replacement = match token {
            _ if is_among(token, TEXT_COMMANDS)
                && let Some((words, after)) = latex::group(rest) =>
            {
                rest = after;
                &in_text(token, words)
            }
            r"\operatorname" if let Some((name, after)) = latex::group(starred.unwrap_or(rest)) => {
                rest = after;
                let limits = if starred.is_some() || !after.starts_with(['_', '^']) {
                    ""
                } else {
                    r"\nolimits"
                };
                &format!(r"\mathop{{\mathrm{{{}}}}}{limits}", portable(name))
            }
            r"\begin" | r"\end" if let Some((name, after)) = latex::group(rest) => {
                let columns = latex::group(after).filter(|_| name == "array" && token == r"\begin");
                rest = columns.map_or(after, |columns| columns.1);
                &format!(
                    "{token}{{{name}}}{}",
                    columns.map(|columns| format!("{{{}}}", columns.0)).unwrap_or_default()
                )
            }
            r"\color" | r"\textcolor" if let Some((colour, after)) = latex::group(rest) => {
                rest = after;
                &format!("{token}{{{colour}}}")
            }
            r"\idrbreak" => {
                rest = rest.get(1..).unwrap_or("");
                ""
            }
            r"\{" => r"\lbrace",
            r"\}" => r"\rbrace",
            r"\|" => r"\Vert",
            "|" => r"\vert",
            "*" => r"\ast",
            "<" => r"\lt",
            ">" => r"\gt",
            r"\," | r"\;" | r"\:" | "~" => r"\ ",
            r"\!" => "",
            "#" => r"\#",
            "`" | "$" => r"\text{}",
            "_" if !result.ends_with(char::is_alphanumeric) => " _ ",
            " " | "\n" | "\t" if result.ends_with(' ') => "",
            "\n" | "\t" => " ",
            _ => token,
        };
        append(&mut result, replacement);
    }
    // A blank just inside `$` would undo it.
    if result.ends_with(r"\ ") { result + "{}" } else { result.trim().into() }
}

/// Text inside a formula, which ends wherever it has mathematics or a sign that Markdown would take.
fn in_text(command: &str, words: &str) -> String {
    let (mut result, mut text, mut rest) = (String::new(), String::new(), words);
    let flush = |result: &mut String, text: &mut String| {
        if !text.is_empty() {
            *result += &format!("{command}{{{}}}", std::mem::take(text));
        }
    };
    while let Some(token) = latex::tokens(rest).next() {
        let formula = match token {
            "$" => latex::delimited(rest, "$", "$"),
            r"\(" => latex::delimited(rest, r"\(", r"\)"),
            _ => None,
        };
        rest = formula.map_or(&rest[token.len()..], |parts| parts.1);
        let sign = match token {
            _ if let Some((formula, _)) = formula => &portable(formula),
            "<" | r"\textless" => r"\lt",
            ">" | r"\textgreater" => r"\gt",
            "|" | r"\textbar" => r"\vert",
            "*" => r"\ast",
            r"\textbackslash" => r"\backslash",
            r"\textasciitilde" => r"\sim",
            r"\textasciicircum" => r"\wedge",
            r"\_" | r"\%" | r"\&" | r"\#" | r"\$" => token,
            r"\{" | r"\}" => &portable(token),
            _ => {
                text.push_str(if token == "`" { "‘" } else { token });
                continue;
            }
        };
        rest = rest.strip_prefix("{}").unwrap_or(rest);
        flush(&mut result, &mut text);
        result += &format!("{{{sign}}}");
    }
    flush(&mut result, &mut text);
    result
}
