//! The first pass over Markdown, which finds the code and the addresses that hold no mathematics.

use pulldown_cmark::{Event, LinkType, Parser, Tag, TagEnd};

use super::atoms::Shelter;

pub fn parser(text: &str) -> Parser<'_> {
    use pulldown_cmark::Options;
    Parser::new_ext(
        text,
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_SMART_PUNCTUATION,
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

pub fn shelters(text: &str) -> Vec<Shelter> {
    let mut events = parser(text).into_offset_iter();
    let (mut shelters, mut last_end) = (Vec::new(), 0);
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
    shelters
}
