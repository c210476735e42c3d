//! Pandoc's simple, multiline and grid tables.

use std::ops::Range;

use pulldown_cmark::Alignment;

use super::atom::TextTable;

/// A line without its end, and where it starts.
pub type Line<'a> = (usize, &'a str);

/// How far to look for the rule that ends a table with blank lines in it.
const MOST_LINES: usize = 2000;

fn is_blank(line: &Line) -> bool {
    line.1.trim().is_empty() || line.1.trim_start().starts_with(":::")
}

/// The runs of dashes, if the line has nothing else.
fn dashes(line: &str) -> Option<Vec<Range<usize>>> {
    line.bytes().all(|byte| b"- ".contains(&byte)).then_some(())?;
    let runs = line
        .split(' ')
        .scan(0, |start, run| Some(std::mem::replace(start, *start + run.len() + 1)..*start - 1));
    let runs: Vec<_> = runs.filter(|run| !run.is_empty()).collect();
    runs.iter().any(|run| run.len() > 1).then_some(runs)
}

/// The text of a line within these columns of characters, as positions.
fn excerpt((offset, line): &Line, columns: Range<usize>) -> Range<usize> {
    let byte = |column| line.char_indices().nth(column).map_or(line.len(), |found| found.0);
    let (start, end) = (byte(columns.start), byte(columns.end));
    let text = line[start..end].trim_start();
    offset + end - text.len()..offset + end - text.len() + text.trim_end().len()
}

fn row(lines: &[Line], columns: &[Range<usize>]) -> Vec<Vec<Range<usize>>> {
    let cell = |columns: &Range<usize>| {
        let parts = lines.iter().map(|line| excerpt(line, columns.clone()));
        parts.filter(|part| !part.is_empty()).collect()
    };
    columns.iter().map(cell).collect()
}

/// The table that `lines` start with, and how many of them it takes.
pub fn table(lines: &[Line]) -> Option<(TextTable, usize)> {
    grid(lines).or_else(|| dashed(lines))
}

/// Whether a grid starts here, even one that [`table`] cannot read.
pub fn is_border(line: &str) -> bool {
    let line = line.trim();
    line.len() > 3
        && line.starts_with('+')
        && line.ends_with('+')
        && line.bytes().all(|b| b"+-=:".contains(&b))
}

fn grid(lines: &[Line]) -> Option<(TextTable, usize)> {
    lines.first().filter(|first| is_border(first.1))?;
    let corners: Vec<_> = lines[0].1.match_indices('+').map(|corner| corner.0).collect();
    let length =
        lines.iter().take_while(|line| line.1.trim_start().starts_with(['+', '|'])).count();
    let lines = &lines[..length];
    let is_regular = |line: &Line| {
        let characters: Vec<_> = line.1.trim_end().chars().collect();
        let wall = if is_border(line.1) { '+' } else { '|' };
        corners.last() == Some(&(characters.len() - 1))
            && corners.iter().all(|&at| characters[at] == wall)
    };
    if length < 3 || !is_border(lines[length - 1].1) || !lines.iter().all(is_regular) {
        return None;
    }
    let columns: Vec<_> = corners.windows(2).map(|pair| pair[0] + 1..pair[1]).collect();
    let heavy =
        lines[..length - 1].iter().position(|line| is_border(line.1) && line.1.contains('='));
    let (head, body) = lines.split_at(heavy.unwrap_or(0));
    let head: Vec<_> = head.iter().filter(|line| !is_border(line.1)).copied().collect();
    let body_rows = body.split(|line| is_border(line.1)).filter(|lines| !lines.is_empty());
    let alignments = columns.iter().map(|columns| {
        let border = &body[0].1[columns.clone()];
        alignment(border.starts_with(':'), border.ends_with(':'))
    });
    let rows = [&head[..]].into_iter().chain(body_rows).map(|lines| row(lines, &columns));
    Some((TextTable { alignments: alignments.collect(), rows: rows.collect() }, length))
}

fn alignment(is_left: bool, is_right: bool) -> Alignment {
    match (is_left, is_right) {
        (false, true) => Alignment::Right,
        (true, true) => Alignment::Center,
        _ => Alignment::Left,
    }
}

fn dashed(lines: &[Line]) -> Option<(TextTable, usize)> {
    let is_ruled = dashes(lines.first()?.1).is_some();
    let has_columns = |line: &Line| dashes(line.1).is_some_and(|runs| runs.len() > 1);
    let reach = if is_ruled { MOST_LINES } else { 2 };
    let rule = lines.iter().take(reach).take_while(|line| !is_blank(line)).position(has_columns)?;
    let (head, rest) = (&lines[usize::from(is_ruled).min(rule)..rule], &lines[rule + 1..]);
    rest.first().filter(|line| !is_blank(line))?;
    let paragraph = rest.iter().take_while(|line| !is_blank(line)).count();
    let reach = if is_ruled { MOST_LINES } else { paragraph };
    let closer = rest.iter().take(reach).position(|line| dashes(line.1).is_some());
    let body = &rest[..closer.or((!is_ruled).then_some(paragraph)).filter(|&end| end > 0)?];
    // Two rules with prose between them are no table. Its columns would cut through words.
    let runs = dashes(lines[rule].1)?;
    let is_cut = |line: &Line| {
        let characters: Vec<_> = line.1.chars().collect();
        let cuts = |run: &Range<usize>| {
            characters.get(run.start - 1..=run.start).is_some_and(|pair| !pair.contains(&' '))
        };
        runs[1..].iter().any(cuts)
            || ["```", "~~~", "# "].iter().any(|start| line.1.starts_with(start) && is_ruled)
    };
    if head.iter().chain(body).any(is_cut) {
        return None;
    }
    let ends = runs[1..].iter().map(|run| run.start).chain([usize::MAX]);
    let columns: Vec<_> =
        ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).collect();
    let sample = head.last().unwrap_or(&body[0]);
    let alignments = runs.iter().zip(&columns).map(|(run, columns)| {
        let text = excerpt(sample, columns.clone());
        let column = |at: usize| sample.1[..at - sample.0].chars().count();
        let (has_left_gap, has_right_gap) =
            (column(text.start) > run.start, column(text.end) < run.end);
        alignment(has_right_gap, has_left_gap)
    });
    let is_multiline = is_ruled && (!head.is_empty() || body.iter().any(is_blank));
    let groups: Vec<_> = match is_multiline {
        true => body.split(is_blank).filter(|lines| !lines.is_empty()).collect(),
        false => body.chunks(1).collect(),
    };
    let rows = [head].into_iter().chain(groups).map(|lines| row(lines, &columns));
    let table = TextTable { alignments: alignments.collect(), rows: rows.collect() };
    Some((table, rule + 1 + body.len() + usize::from(closer.is_some())))
}
