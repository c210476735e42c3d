//! The inline markup of pandoc, Obsidian and LaTeX that CommonMark lacks.
//!
//! Each function gets the text from the mark on, and returns the length that it takes.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::atom::Atom;
use super::attributes::{self, Attributes};
use super::items::{Element, Form, Item, Kind, Label, Math, MathPart, Picture, Style};
use super::theorems::Theorems;
use super::{citations, latex};

/// The length of the bracket that `text` starts with, skipping code and mathematics in it.
fn bracket_length(text: &str) -> Option<usize> {
    let (bytes, mut position, mut depth) = (text.as_bytes(), 0, 0);
    loop {
        let byte = *bytes.get(position)?;
        position += 1;
        match byte {
            b'\\' => position += 1,
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(position),
            b']' => depth -= 1,
            b'$' if bytes.get(position).is_some_and(u8::is_ascii_digit)
                && !text[position..].split(']').next()?.contains('$') => {}
            b'`' | b'$' => {
                position += text[position..].find(char::from(byte)).map_or(0, |end| end + 1)
            }
            b'\n'
                if text[position..]
                    .trim_start_matches([' ', '\t', '>'])
                    .starts_with(['\n', '~']) =>
            {
                return None;
            }
            _ => {}
        }
    }
}

fn found(length: usize, items: impl IntoIterator<Item = Item>) -> Option<(usize, Atom)> {
    Some((length, Atom::Items(items.into_iter().collect())))
}

/// The target and the text of `[[target|text]]`. A list of lists is none.
fn wiki(text: &str) -> Option<(usize, &str, Option<&str>)> {
    let inner = text.strip_prefix("[[")?;
    let inner = &inner[..inner.find(['[', ']', '\n', '`', '$'])?];
    let is_link = text[2 + inner.len()..].starts_with("]]") && inner.contains(char::is_alphabetic);
    let (target, alias) = inner.split_once('|').map_or((inner, None), |(a, b)| (a, Some(b.trim())));
    is_link.then_some((inner.len() + 4, target.trim_end_matches('\\').trim(), alias))
}

/// `![[picture.png|300]]`.
pub fn embedding(text: &str) -> Option<(usize, Atom)> {
    let (length, target, alias) = wiki(&text[1..])?;
    let width = alias.and_then(|size| attributes::length(size.split('x').next()?));
    let picture = Picture { address: target.into(), is_sought: true, width, height: None };
    found(length + 1, [Item::Open(Element::new(Kind::Picture(picture)).into()), Item::Close])
}

/// Whatever starts with `[`. `start` is where `text` is, and `before` what precedes it.
pub fn bracket(before: &str, text: &str, start: usize) -> Option<(usize, Atom)> {
    // R[[x]] is a ring of series.
    let is_attached = before.ends_with(|c: char| c.is_alphanumeric() || ")]$".contains(c));
    if let Some((length, target, alias)) = wiki(text).filter(|_| !is_attached) {
        let page = target.split("#^").next()?.trim_start_matches('#').replace('#', " > ");
        return found(length, [Item::text(alias.unwrap_or(&page))]);
    }
    let (typed, after) = text.split_at(bracket_length(text)?);
    if after.starts_with('(') {
        return None;
    }
    if let Some(name) = typed[..typed.len() - 1].strip_prefix("[^") {
        let is_definition = after.starts_with(':') && is_line_start(before);
        let item = Item::Markup(Event::FootnoteReference(name.to_string().into()));
        return found(typed.len(), [item])
            .filter(|_| !is_definition && !name.contains(['`', '$', '\n']));
    }
    match Attributes::parse(after, false).filter(|_| !before.ends_with([']', '!'])) {
        Some((attributes, length))
            if !attributes.classes.is_empty()
                || attributes.label.is_some()
                || attributes.value(&["style", "lang"]).is_some() =>
        {
            let style = match () {
                _ if attributes.has_class("smallcaps") => Style::SmallCaps,
                _ if ["underline", "ul", "mark"].iter().any(|c| attributes.has_class(c)) => {
                    Style::Underlined
                }
                _ => Style::Plain,
            };
            Some((typed.len() + length, Atom::Styled(style, start + 1..start + typed.len() - 1)))
        }
        _ => found(typed.len(), [citations::bracketed(typed)?]),
    }
}

pub fn is_line_start(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t', '>']);
    before.is_empty() || before.ends_with('\n')
}

/// `^[a note]`, `x^2^`, and Obsidian's ` ^name` of a paragraph.
pub fn caret(before: &str, text: &str, start: usize) -> Option<(usize, Atom)> {
    if text.starts_with("^[") && !before.ends_with('[') {
        let length = 1 + bracket_length(&text[1..])?;
        return Some((length, Atom::Note(start + 2..start + length - 1)));
    }
    let name = text[1..].split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next()?;
    let is_name = name.len() >= 4 && name.contains(char::is_alphabetic);
    if is_name && before.ends_with([' ', '\n']) && text[1 + name.len()..].starts_with('\n') {
        return found(1 + name.len(), []);
    }
    script(text, Tag::Superscript)
}

/// `^2^` or `~2~`. With more than a word or a number between them, the signs are plain text.
pub fn script(text: &str, tag: Tag<'static>) -> Option<(usize, Atom)> {
    let (mark, rest) = text.split_at(1);
    let (inner, after) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '-')?);
    let is_script = !inner.is_empty()
        && inner.rfind('-').is_none_or(|at| at == 0)
        && after
            .strip_prefix(mark)?
            .chars()
            .next()
            .is_none_or(|next| !next.is_ascii_digit() && !"(\\~".contains(next));
    let end = Event::End(tag.to_end());
    let items = [Item::Markup(Event::Start(tag)), Item::text(inner), Item::Markup(end)];
    found(inner.len() + 2, items).filter(|_| is_script)
}

/// What stands between the two characters that `text` starts with and their next use.
fn paired(before: &str, text: &str, start: usize) -> Option<Range<usize>> {
    let length = text[2..].find(&text[..2])?;
    let is_apart = !before.ends_with(|c: char| c.is_alphanumeric() || text.starts_with(c));
    is_apart.then_some(start + 2..start + 2 + length)
}

/// `==marked==`.
pub fn highlight(before: &str, text: &str, start: usize) -> Option<(usize, Atom)> {
    let range = paired(before, text, start)?;
    let inner = &text[2..2 + range.len()];
    let is_tight = !inner.is_empty() && inner.trim_matches([' ', '\n', '=']) == inner;
    let is_whole = ['`', '$'].iter().all(|&mark| inner.matches(mark).count() % 2 == 0);
    (is_tight && is_whole && !inner.contains("\n\n"))
        .then(|| (range.len() + 4, Atom::Styled(Style::Underlined, range)))
}

/// Obsidian's `%% comment %%`.
pub fn comment(before: &str, text: &str) -> Option<(usize, Atom)> {
    let length = paired(before, text, 0)?.len();
    found(length + 4, []).filter(|_| length > 0 && !text[..length + 2].contains("{idr}"))
}

/// `{#label .class}`, where attributes can stand.
pub fn attributes(before: &str, text: &str) -> Option<(usize, Atom)> {
    let (attributes, length) = Attributes::parse(text, false)?;
    let rest = text[length..].split('\n').next()?.trim_matches([' ', '\t', '#']);
    let may_attach =
        rest.is_empty() || before.ends_with([')', ']', '`']) || before.trim_end().ends_with("$$");
    may_attach.then_some((length, Atom::Attributes(attributes)))
}

fn latex_label(name: &str, is_latex: bool) -> Atom {
    let label = Some(Label { name: name.into(), is_latex });
    Atom::Label(Attributes { label, ..Attributes::default() })
}

/// Bookdown's `(\#tab:name)`.
pub fn bookdown_label(text: &str) -> Option<(usize, Atom)> {
    let name = text.strip_prefix(r"(\#")?.split(|c| !attributes::is_label_character(c)).next()?;
    let is_label = name.contains(':') && text[3 + name.len()..].starts_with(')');
    is_label.then(|| (name.len() + 4, latex_label(name, false)))
}

/// The commands of LaTeX that work in prose.
pub fn command(
    before: &str,
    text: &str,
    start: usize,
    theorems: &Theorems,
) -> Option<(usize, Atom)> {
    let name = latex::tokens(text).next()?;
    let (rest, length) = (&text[name.len()..], |rest: &str| text.len() - rest.len());
    match name {
        r"\label" => {
            let (label, rest) = latex::group(rest).filter(|parts| !parts.0.contains('`'))?;
            Some((length(rest), latex_label(label, true)))
        }
        r"\begin" => {
            let (environment, rest) = latex::group(rest)?;
            let theorem = theorems.find(environment.trim_end_matches('*'))?;
            let is_numbered = !environment.ends_with('*');
            let element = Element { is_numbered, ..Element::new(Kind::Theorem(theorem)) };
            let titled = latex::delimited(rest, "[", "]")
                .filter(|_| rest.trim_start_matches(' ').starts_with('['));
            let end = length(titled.map_or(rest, |parts| parts.1));
            let title = titled.map(|(title, _)| start + end - 1 - title.len()..start + end - 1);
            Some((end, Atom::Begin(element.into(), title, environment.into())))
        }
        r"\end" => {
            let (environment, rest) = latex::group(rest)?;
            theorems.find(environment.trim_end_matches('*'))?;
            Some((length(rest), Atom::End(environment.into())))
        }
        r"\newpage" | r"\clearpage" | r"\pagebreak" | r"\tableofcontents" | r"\appendix"
            if is_line_start(before) && rest.trim_start_matches(' ').starts_with('\n') =>
        {
            found(name.len(), [Item::Raw(format!("\n{name}\n"))])
        }
        _ => citations::command(text).and_then(|(length, item)| found(length, [item])),
    }
}

/// MyST's ``{role}`text` `` at the start of `text`, and its length. A role that we lack gives no item.
pub fn role(text: &str) -> Option<(usize, Option<Item>)> {
    let (name, rest) =
        text[1..].split_at(text[1..].find(|c: char| !c.is_ascii_lowercase() && c != ':')?);
    let (content, after) = rest.strip_prefix("}`")?.split_once('`')?;
    let typed = &text[..text.len() - after.len()];
    let label = content.rsplit('<').next()?.trim_end_matches('>');
    let item = match name {
        _ if content.contains('\n') || content.starts_with("{idr}") => return None,
        "math" => {
            let parts = vec![MathPart::Latex(content.into())];
            Some(Item::Math(Math { parts, is_display: false, is_environment: false, label: None }))
        }
        "eq" | "ref" | "numref" | "prf:ref" => {
            Some(citations::reference(label, Form::Named, typed))
        }
        "cite" | "cite:p" | "cite:t" => {
            Some(Item::Citation(citations::of_keys(content, name == "cite:t", typed)))
        }
        "doc" | "term" | "download" | "abbr" | "sub" | "sup" | "kbd" | "glue" => None,
        _ => return None,
    };
    Some((typed.len(), item))
}
