//! References and citations, as pandoc, bookdown and LaTeX write them.

use super::attributes::is_label_character;
use super::items::{Citation, Form, Item, Reference, Work};
use super::latex::{self, is_among};

/// The label or key that `text` starts with. Punctuation at its end belongs to the sentence.
fn key(text: &str) -> Option<(&str, &str)> {
    latex::group(text)
        .filter(|_| text.starts_with('{'))
        .or_else(|| {
            let run = text.split(|c| !is_label_character(c)).next()?;
            let key = run.trim_end_matches(|c: char| !c.is_alphanumeric());
            Some(text.split_at(key.len()))
        })
        .filter(|(key, _)| is_key(key))
}

fn is_key(key: &str) -> bool {
    !key.is_empty() && key.chars().all(is_label_character)
}

pub fn reference(label: &str, form: Form, typed: &str) -> Item {
    Item::Reference(Reference { label: label.trim().into(), form, typed: typed.into() })
}

/// `@label` at the start of `text`, and its length.
pub fn at_sign(text: &str) -> Option<(usize, Item)> {
    let (label, rest) = key(&text[1..])?;
    let length = text.len() - rest.len();
    Some((length, reference(label, Form::At, &text[..length])))
}

fn work(text: &str) -> Option<Work> {
    let (prefix, rest) = text.split_once('@')?;
    let bare = prefix.strip_suffix('-');
    let prefix = bare.unwrap_or(prefix);
    let (key, note) = key(rest)?;
    let is_apart = prefix.is_empty() || prefix.ends_with(char::is_whitespace);
    (is_apart && !note.starts_with(char::is_alphanumeric)).then(|| Work {
        prefix: prefix.trim().into(),
        key: key.into(),
        note: note.trim_start_matches(',').trim().into(),
        is_bare: bare.is_some(),
    })
}

/// `[see @key, p. 3; @other]`.
pub fn bracketed(typed: &str) -> Option<Item> {
    let inner = &typed[1..typed.len() - 1];
    let words: Vec<_> =
        inner.lines().map(|line| line.trim_start_matches(['>', ' ', '\t'])).collect();
    let works: Option<Vec<_>> = words.join(" ").split(';').map(work).collect();
    // Markup and further references need Markdown to look inside.
    let is_plain = !inner.contains(['*', '[', '\\'])
        && works.as_ref().is_some_and(|works| works.len() == inner.matches('@').count());
    let is_taken = (inner.starts_with('@') || is_plain) && !inner.contains('`');
    is_taken.then(|| {
        Item::Citation(Citation {
            works: works.unwrap_or_default(),
            is_textual: false,
            typed: typed.into(),
        })
    })
}

/// A citation of the comma-separated `keys`.
pub fn of_keys(keys: &str, is_textual: bool, typed: &str) -> Citation {
    let works = keys.split(',').map(str::trim);
    let works = works.map(|key| is_key(key).then(|| Work { key: key.into(), ..Work::default() }));
    Citation {
        works: works.collect::<Option<_>>().unwrap_or_default(),
        is_textual,
        typed: typed.into(),
    }
}

/// `\ref{label}`, `\cite[p.~3]{key}` or bookdown's `\@ref(label)` at the start of `text`.
pub fn command(text: &str) -> Option<(usize, Item)> {
    let typed = |rest: &str| &text[..text.len() - rest.len()];
    if let Some((label, rest)) = text.strip_prefix(r"\@ref(").and_then(|rest| rest.split_once(')'))
    {
        return is_key(label)
            .then(|| (typed(rest).len(), reference(label, Form::Short, typed(rest))));
    }
    let command = latex::tokens(text).next()?;
    let rest = &text[command.len()..];
    let form = match command {
        r"\ref" => Some(Form::Number),
        r"\eqref" => Some(Form::Bracketed),
        r"\cref" | r"\Cref" | r"\autoref" => Some(Form::Named),
        _ => None,
    };
    if let Some(form) = form {
        let (label, rest) = latex::group(rest).filter(|parts| !parts.0.contains(['`', '\n']))?;
        return Some((typed(rest).len(), reference(label, form, typed(rest))));
    }
    let is_textual = is_among(command, r"\citet \textcite");
    if !is_textual && !is_among(command, r"\cite \citep \parencite \autocite") {
        return None;
    }
    let (first, rest) = latex::optional(rest);
    let (second, rest) = latex::optional(rest);
    let (keys, rest) = latex::group(rest).filter(|parts| !typed(parts.1).contains('`'))?;
    let mut citation = of_keys(keys, is_textual, typed(rest));
    let plain = |text: Option<&str>| {
        text.unwrap_or("").replace('~', "\u{a0}").replace("\\ ", " ").replace("\\S", "§")
    };
    if let Some(work) = citation.works.first_mut() {
        work.prefix = plain(second.and(first));
    }
    if let Some(work) = citation.works.last_mut() {
        work.note = plain(second.or(first));
    }
    Some((typed(rest).len(), Item::Citation(citation)))
}

/// The keys of a BibTeX file.
pub fn keys_in(bibliography: &str) -> impl Iterator<Item = &str> {
    bibliography.split('@').skip(1).filter_map(|entry| {
        let (kind, rest) = entry.split_once(['{', '('])?;
        let key = rest.split([',', '}']).next()?.trim();
        (kind.trim_end().chars().all(|c| c.is_ascii_alphabetic()) && is_key(key)).then_some(key)
    })
}
