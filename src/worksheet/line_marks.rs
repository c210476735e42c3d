//! The markup that CommonMark lacks and that whole lines make: divs, tables, callouts and lists.

use std::ops::Range;

use super::atom::Atom;
use super::attributes::Attributes;
use super::shelters::{Survey, content_start};
use super::text_tables::{self, Line};
use crate::diagnostic::Diagnostic;

#[derive(Default)]
pub struct LineMarks {
    /// In the order of the text.
    pub atoms: Vec<(Range<usize>, Atom)>,
    pub warnings: Vec<(Diagnostic, Range<usize>)>,
}

/// A line without the marks of the quotes around it.
fn content((offset, line): Line) -> Line {
    let text = line.trim_start_matches([' ', '\t', '>']);
    (offset + line.len() - text.len(), text.trim_end())
}

fn is_gap(line: Line) -> bool {
    let text = content(line).1;
    text.is_empty()
        || text.starts_with(":::")
        || text.starts_with(r"\begin{")
        || text.starts_with("# ")
}

fn whole((offset, text): Line) -> Range<usize> {
    offset..offset + text.len()
}

pub fn find(text: &str, survey: &Survey) -> LineMarks {
    let lines: Vec<_> =
        super::lines(text).map(|(at, line)| (at, line.trim_end_matches('\n'))).collect();
    let (mut marks, mut tables) = (LineMarks::default(), survey.tables.clone());
    let (mut free, mut i) = (Vec::new(), 0);
    while let Some(&line) = lines.get(i) {
        crate::limits::tick();
        let starts_block = (i == 0 || is_gap(lines[i - 1])) && !line.1.trim().is_empty();
        // The header of a table may be indented so far that it looks like code, but its rule is not.
        let is_code = |line: &Line| survey.is_sheltered(content(*line).0);
        let may_be_table = starts_block
            && !(is_code(&line)
                && (!line.1.starts_with("    ") || lines.get(i + 1).is_none_or(is_code)));
        if let Some((table, length)) =
            may_be_table.then(|| text_tables::table(&lines[i..])).flatten()
        {
            let indent =
                lines[i..i + 2].iter().map(|line| line.1.len() - line.1.trim_start().len());
            let range = line.0 + indent.min().unwrap_or(0)..whole(lines[i + length - 1]).end;
            tables.push(range.clone());
            marks.atoms.push((range, Atom::Table(table)));
            i += length;
            continue;
        }
        if may_be_table && text_tables::is_border(line.1) {
            let warning = Diagnostic::warning(
                "this grid has a joined cell or a crooked wall, so it prints as text",
            );
            marks.warnings.push((warning.hint("put each `|` under a `+`"), whole(line)));
        }
        let taken = if is_code(&line) { 1 } else { marks.division(&lines[i..]) };
        if taken == 0 {
            marks.callout(line);
            free.push(i);
        }
        i += taken.max(1);
    }
    tables.sort_by_key(|table| table.start);
    marks.captions(&lines, &free, &tables);
    marks.lists(&lines, &free);
    marks.atoms.sort_by_key(|atom| atom.0.start);
    marks
}

impl LineMarks {
    /// Takes the colons that open or close a div, and says how many lines that is.
    fn division(&mut self, lines: &[Line]) -> usize {
        let (offset, line) = lines[0];
        let start = content_start(line);
        let text = line[start..].trim_end();
        if !text.starts_with(":::") {
            return 0;
        }
        let (range, header) = (whole((offset + start, text)), text.trim_start_matches(':'));
        if header.is_empty() {
            self.atoms.push((range, Atom::End(":::".into())));
            return 1;
        }
        let mut attributes = Attributes::of_header(header);
        let options = lines[1..].iter().map(|line| content(*line));
        let options: Vec<_> = options.take_while(|line| attributes.add_option(line.1)).collect();
        self.atoms.push((range, Atom::Division(attributes)));
        self.atoms.extend(options.iter().map(|line| (whole(*line), Atom::Items(Vec::new()))));
        1 + options.len()
    }

    fn callout(&mut self, line: Line) {
        let (start, text) = content(line);
        let Some((name, rest)) = text.strip_prefix("[!").and_then(|rest| rest.split_once(']'))
        else {
            return;
        };
        let name = name.split('|').next().unwrap_or(name);
        if line.1[..start - line.0].contains('>')
            && name.chars().all(|c| c.is_alphanumeric() || c == '-')
            && !name.is_empty()
        {
            let end = start + text.len();
            let title = end - rest.trim_start_matches(['+', '-']).trim_start().len()..end;
            self.atoms.push((start..end, Atom::Callout { name: name.to_lowercase(), title }));
        }
    }

    /// A paragraph that starts with `Table:` or `:` is the caption of a table beside it.
    fn captions(&mut self, lines: &[Line], free: &[usize], tables: &[Range<usize>]) {
        let table_of = |line: &Line| {
            let position = whole(content(*line)).end.checked_sub(1)?;
            let index = tables.partition_point(|table| table.end <= position);
            tables.get(index).filter(|table| table.contains(&position)).map(|_| index)
        };
        let is_blank = |line: &&Line| content(**line).1.is_empty();
        let mut captioned = None;
        for &i in free {
            let (start, text) = content(lines[i]);
            let Some(mark) =
                ["Table:", "table:", ": "].into_iter().find(|mark| text.starts_with(mark))
            else {
                continue;
            };
            let starts_paragraph =
                i == 0 || is_gap(lines[i - 1]) || table_of(&lines[i - 1]).is_some();
            if !starts_paragraph || table_of(&lines[i]).is_some() {
                continue;
            }
            let earlier = lines[..i].iter().rev().find(|line| !is_blank(line)).and_then(table_of);
            let earlier = earlier.filter(|_| earlier != captioned);
            let mut following = lines[i..].iter().skip_while(|line| !is_blank(line));
            let table =
                earlier.or_else(|| following.find(|line| !is_blank(line)).and_then(table_of));
            if table.is_some() {
                captioned = table;
                self.atoms.push((
                    start..start + mark.len(),
                    Atom::Caption { is_above: earlier.is_none() },
                ));
            }
        }
    }

    /// Lists that count `(a)`, `a)`, `i.`, `(1)` or `#.`. It takes two entries in sequence, since
    /// one line can start so by chance.
    fn lists(&mut self, lines: &[Line], free: &[usize]) {
        let mut open: Vec<List> = Vec::new();
        for &i in free {
            let (start, text) = content(lines[i]);
            let (indent, mark) = (start - lines[i].0, text.split(' ').next().unwrap_or(""));
            let is_entry = mark.len() < text.len();
            let continued =
                open.iter().rposition(|list| is_entry && list.indent == indent && list.takes(mark));
            let follows_gap = i == 0 || is_gap(lines[i - 1]);
            let kept = match continued {
                Some(list) => list + 1,
                None if follows_gap && !text.is_empty() => {
                    open.partition_point(|list| list.indent < indent)
                }
                None => open.len(),
            };
            open.drain(kept..).for_each(|list| self.end_list(list));
            if let Some(list) = continued {
                open[list].marks.push(start..start + mark.len());
            } else if is_entry
                && (follows_gap || !open.is_empty() || lines[i - 1].1.trim_end().ends_with(':'))
            {
                open.extend(List::starting(mark, indent, start));
            }
        }
        open.into_iter().for_each(|list| self.end_list(list));
    }

    fn end_list(&mut self, list: List) {
        if list.marks.len() > 1 {
            self.atoms.extend(list.marks.into_iter().map(|mark| (mark, Atom::Marker)));
        }
    }
}

struct List {
    indent: usize,
    first: String,
    marks: Vec<Range<usize>>,
}

impl List {
    fn starting(mark: &str, indent: usize, start: usize) -> Option<List> {
        let firsts = "(a) (A) (i) (I) (1) a) A) i) I) a. i. #.";
        let first = firsts.split(' ').find(|first| *first == mark)?;
        Some(List {
            indent,
            first: first.into(),
            marks: std::iter::once(start..start + mark.len()).collect(),
        })
    }

    fn takes(&self, mark: &str) -> bool {
        let roman = |n: usize| {
            "x".repeat(n / 10)
                + ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"][n % 10]
        };
        let (count, first) = (self.marks.len(), self.first.trim_matches(['(', ')', '.']));
        let next = match first.to_lowercase().as_str() {
            "a" => ('a'..='z').nth(count).map(String::from).unwrap_or_default(),
            "i" => roman(count % 27 + 1),
            "1" => (count + 1).to_string(),
            _ => first.into(),
        };
        let next = if first == first.to_lowercase() { next } else { next.to_uppercase() };
        !next.is_empty() && mark == self.first.replace(first, &next)
    }
}
