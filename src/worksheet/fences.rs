//! What a fence is for, and making sure that no block is skipped in silence.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Run,
    Raw,
    Verbatim,
}

/// A fenced block as Markdown saw it.
pub struct Fence {
    pub range: Range<usize>,
    pub purpose: Purpose,
}

fn words(info: &str) -> Vec<String> {
    let is_separator = |c: char| c.is_whitespace() || "{}.,:;`\"'".contains(c);
    info.split(is_separator).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

pub fn purpose(info: &str) -> Result<Purpose> {
    match &words(info).iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["idr"] => Ok(Purpose::Run),
        ["=latex" | "=tex"] => Ok(Purpose::Raw),
        all if all
            .iter()
            .any(|word| word.split(|c| "-_#|=()[]<>".contains(c)).any(|part| part == "idr")) =>
        {
            Err(Diagnostic::error("this fence has more than `idr` on its first line")
                .hint("options go inside the block, as `#| label: name`"))
        }
        [first, ..]
            if strsim::osa_distance(first, "idr") == 1 && !["idl", "ir", "dir"].contains(first) =>
        {
            Err(Diagnostic::warning(format!("a fence named `{first}` is printed, not run"))
                .hint("did you mean `idr`?"))
        }
        _ => Ok(Purpose::Verbatim),
    }
}

/// Whether a text seems to hold a block or inline code of ours.
pub fn has_code(text: &str) -> bool {
    let is_fence = |line: &str| {
        let info = ["```", "~~~"].iter().find_map(|marker| line.split_once(marker));
        info.is_some_and(|info| {
            words(info.1.trim_start_matches('~')).first().is_some_and(|word| word == "idr")
        })
    };
    text.contains("`{idr} ") || text.lines().any(is_fence)
}

/// The run of backticks or tildes that `text` starts with.
fn marker(text: &str) -> &str {
    let mark = if text.starts_with('~') { '~' } else { '`' };
    &text[..text.len() - text.trim_start_matches(mark).len()]
}

/// Whether the source of a fenced block ends in a closing fence.
pub fn is_closed(block: &str, content_end: usize) -> bool {
    let rest = &block[content_end.max(block.find('\n').unwrap_or(block.len()))..];
    rest.contains(marker(block.trim_start()))
}

/// Reports each line that looks like the start of a block but did not start one.
pub fn skipped_blocks(text: &str, fences: &[Fence]) -> Vec<(Diagnostic, Range<usize>)> {
    let mut reports = Vec::new();
    for (offset, line) in super::lines(text) {
        let Some(column) =
            line.find("``").or_else(|| line.find("~~~")).or_else(|| line.find("'''"))
        else {
            continue;
        };
        let (start, rest) = (offset + column, line[column..].trim_end());
        let info = rest.trim_start_matches(['`', '~', '\'']);
        if info.contains('`') && marker(rest).len() < 3
            || words(info).first().is_none_or(|word| word != "idr")
            || info.starts_with("{idr} ") && info.contains('`')
        {
            continue;
        }
        let before = fences[..fences.partition_point(|fence| fence.range.start <= start)].last();
        let report = match before.filter(|fence| start < fence.range.end) {
            Some(fence) if fence.range.start >= offset || fence.purpose == Purpose::Run => continue,
            // A longer fence, or one of the other kind, quotes the block on purpose.
            Some(fence) if !marker(rest).starts_with(marker(text[fence.range.start..].trim_start())) => continue,
            Some(_) => Diagnostic::error("this block is inside an earlier fence, and would not run")
                .hint("close the earlier fence; to quote a block, make the outer fence longer"),
            None => Diagnostic::error("this looks like a block, but Markdown does not read it as a fence").hint(
                "start it with three backticks on a line of its own, not indented and not inside HTML; to keep it from running, name it `text`",
            ),
        };
        reports.push((report, start..start + rest.len()));
    }
    reports
}
