//! The first pass over Markdown, which finds the code and the addresses that hold no mathematics.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Parser, Tag, TagEnd};

use super::atom::Shelter;
use super::theorems::Theorems;

pub fn parser(text: &str) -> Parser<'_> {
    use pulldown_cmark::Options;
    Parser::new_ext(
        text,
        Options::ENABLE_TABLES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_DEFINITION_LIST
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_SMART_PUNCTUATION,
    )
}

/// The program in a code span that starts with `{idr}`.
pub fn inline_program(span: &str) -> Option<&str> {
    let (tag, program) = span.trim_matches('`').trim_start().strip_prefix('{')?.split_once('}')?;
    (is_tag(tag) && !program.trim().is_empty()).then_some(program)
}

fn is_tag(text: &str) -> bool {
    text.trim().trim_start_matches('.').eq_ignore_ascii_case("idr")
}

/// Whether the text after a code span tags it as pandoc would, with `{.idr}`.
pub fn has_trailing_tag(after: &str) -> bool {
    let near = &after[..after.floor_char_boundary(12)];
    near.strip_prefix('{').and_then(|rest| rest.split_once('}')).is_some_and(|tag| is_tag(tag.0))
}

/// Where `part`, a slice of `whole`, starts in it.
pub fn position(whole: &str, part: &str) -> usize {
    part.as_ptr() as usize - whole.as_ptr() as usize
}

/// Where a line's own text starts, after the marks of quotes and of a list's entry.
pub fn content_start(line: &str) -> usize {
    let text = line.trim_start_matches([' ', '\t', '>']);
    let entry = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let entry = entry.strip_prefix(['-', '*', '+', '.', ')']).filter(|rest| rest.starts_with(' '));
    line.len() - entry.map_or(text, str::trim_start).len()
}

/// The line with a rule for the colons of a div or an `\end` that stands alone.
fn with_rule(line: &str) -> String {
    let (marks, text) = line.split_at(content_start(line));
    let name = text.trim_end().strip_prefix("\\end{").and_then(|rest| rest.strip_suffix('}'));
    let is_end = name.is_some_and(|name| Theorems::default().find(name).is_some());
    let length = if is_end || text.starts_with(":::") { text.trim_end().len() } else { 0 };
    [marks, &"_".repeat(length), &text[length..]].concat()
}

pub struct Survey {
    /// Ascending by their starts.
    pub shelters: Vec<Shelter>,
    pub tables: Vec<Range<usize>>,
    /// Where the lines of [`with_rule`] are rules to Markdown.
    pub rules: Vec<Range<usize>>,
}

impl Survey {
    pub fn is_sheltered(&self, position: usize) -> bool {
        let before =
            &self.shelters[..self.shelters.partition_point(|at| at.range.start <= position)];
        before.last().is_some_and(|shelter| shelter.range.contains(&position))
    }

    pub fn is_rule(&self, position: usize) -> bool {
        let next = self.rules.get(self.rules.partition_point(|rule| rule.end <= position));
        next.is_some_and(|rule| rule.contains(&position))
    }
}

pub fn survey(text: &str) -> Survey {
    let ruled: String = text.split_inclusive('\n').map(with_rule).collect();
    let mut events = parser(&ruled).into_offset_iter();
    let (mut shelters, mut tables, mut rules, mut last_end) =
        (Vec::new(), Vec::new(), Vec::new(), 0);
    for (event, range) in events.by_ref() {
        let end = range.end;
        let shelter = match event {
            Event::Start(Tag::CodeBlock(kind)) => Some((range, kind.is_indented())),
            Event::Code(_) => Some((range.clone(), inline_program(&text[range]).is_some())),
            Event::Start(Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }) => {
                Some((range, true))
            }
            Event::End(TagEnd::Link | TagEnd::Image)
                if (range.start..range.end).contains(&last_end) =>
            {
                Some((last_end..range.end, true))
            }
            Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_)
                if text[range.clone()].trim_start().starts_with("<!--") =>
            {
                text[range.clone()]
                    .find("-->")
                    .map(|length| (range.start..range.start + length, true))
            }
            Event::Start(Tag::Table(_)) => {
                tables.push(range);
                None
            }
            Event::Rule => {
                rules.push(range);
                None
            }
            _ => None,
        };
        shelters.extend(shelter.map(|(range, is_passable)| Shelter { range, is_passable }));
        last_end = end;
    }
    let definitions = events.reference_definitions().iter();
    shelters.extend(
        definitions
            .map(|(_, definition)| Shelter { range: definition.span.clone(), is_passable: true }),
    );
    shelters.sort_by_key(|shelter| shelter.range.start);
    Survey { shelters, tables, rules }
}
