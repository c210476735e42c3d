//! Pandoc's `{#label .class key=value}`, and what a div or a directive with them is.

use super::items::{Element, Kind, Label, Length};
use super::theorems::{Theorems, capitalised};

const CALLOUTS: &str =
    "note tip hint info important warning caution danger attention error seealso admonition";

#[derive(Default)]
pub struct Attributes {
    pub label: Option<Label>,
    pub classes: Vec<String>,
    pub values: Vec<(String, String)>,
}

pub fn is_label_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_-:.+/".contains(character)
}

/// The quoted or bare value that `text` starts with, and the rest.
fn value(text: &str) -> Option<(&str, &str)> {
    let Some(quote) = text.chars().next().filter(|first| "\"'".contains(*first)) else {
        return Some(text.split_at(text.find(|c: char| c.is_whitespace() || ",}".contains(c))?));
    };
    let mut ends = text[1..].match_indices(quote).map(|end| end.0 + 1);
    let end = ends.find(|&end| !text[..end].ends_with('\\'))?;
    Some((&text[1..end], &text[end + 1..]))
}

impl Attributes {
    /// The attributes that `text` starts with, and their length. Where `are_words_allowed`, a bare
    /// word is a class, as in the header of a fence.
    pub fn parse(text: &str, are_words_allowed: bool) -> Option<(Attributes, usize)> {
        let mut attributes = Attributes::default();
        let mut rest = text.strip_prefix('{')?.trim_start_matches(':');
        let mut is_empty = true;
        loop {
            rest = rest.trim_start_matches([' ', '\t', ',']);
            if let Some(after) = rest.strip_prefix('}') {
                return (!is_empty).then_some((attributes, text.len() - after.len()));
            }
            let is_part = |c: char| c.is_alphanumeric() || is_label_character(c) || c == '#';
            let (word, after) = rest.split_at(rest.find(|c| !is_part(c))?);
            let is_name = |name: &str| name.starts_with(char::is_alphabetic);
            (rest, is_empty) = (after, false);
            match (word.split_at_checked(1), after.trim_start_matches(' ').strip_prefix('=')) {
                (_, Some(assigned)) if is_name(word) => {
                    let text;
                    (text, rest) = value(assigned.trim_start_matches(' '))?;
                    attributes.values.push((word.to_lowercase(), text.replace("\\\"", "\"")));
                }
                (Some(("-", "")), _) => attributes.classes.push("unnumbered".into()),
                (Some(("#", name)), _) if name.contains(char::is_alphabetic) => {
                    attributes.label = Some(Label { name: name.into(), is_latex: false })
                }
                (Some((".", name)), _) if is_name(name) => {
                    attributes.classes.push(name.to_lowercase())
                }
                _ if are_words_allowed && is_name(word) => attributes.classes.push(word.into()),
                _ => return None,
            }
        }
    }

    /// What follows the colons of a div or the backticks of a directive, in any dialect.
    pub fn of_header(header: &str) -> Attributes {
        let header = header.trim().trim_end_matches(':').trim_end();
        let (name, rest) = header.split_at(header.find([' ', '{', '[']).unwrap_or(header.len()));
        let (mut attributes, length) =
            Attributes::parse(rest.trim_start(), true).unwrap_or_default();
        attributes.classes.splice(0..0, Some(name.to_lowercase()).filter(|name| !name.is_empty()));
        let title = rest.trim_start()[length..].trim();
        let title =
            title.strip_prefix('[').and_then(|title| title.strip_suffix(']')).unwrap_or(title);
        attributes.values.extend((!title.is_empty()).then(|| ("title".into(), title.into())));
        // In bookdown's `{theorem, name}`, the second word is the label.
        if let ([_, second], None, true) =
            (&attributes.classes[..], &attributes.label, header.contains(','))
        {
            attributes.label = Some(Label { name: second.clone(), is_latex: false });
        }
        if let Some(name) = attributes.value(&["label", "id"]) {
            attributes.label = Some(Label { name: name.into(), is_latex: false });
        }
        attributes
    }

    /// Takes a line `:key: value` of MyST, and says whether it was one.
    pub fn add_option(&mut self, line: &str) -> bool {
        let option = line.trim().strip_prefix(':').and_then(|rest| rest.split_once(':'));
        let Some((key, value)) = option.filter(|option| option.0.starts_with(char::is_alphabetic))
        else {
            return false;
        };
        match key {
            "label" | "name" => {
                self.label = Some(Label { name: value.trim().into(), is_latex: false })
            }
            "nonumber" => self.classes.push("unnumbered".into()),
            _ => self.values.push((key.into(), value.trim().into())),
        }
        true
    }

    pub fn has_class(&self, class: &str) -> bool {
        self.classes.iter().any(|own| own == class)
    }

    pub fn value(&self, keys: &[&str]) -> Option<&str> {
        let found = self.values.iter().find(|value| keys.contains(&value.0.as_str()));
        found.map(|value| value.1.as_str())
    }

    pub fn title(&self) -> Option<&str> {
        self.value(&["name", "title", "data-name", "data-title"])
    }

    /// The div that has these attributes, without its title.
    pub fn division(&self, theorems: &Theorems) -> Element {
        let label = self.label.as_ref().map(|label| label.name.as_str());
        let prefix = label.and_then(|label| label.split_once(['-', ':'])).map(|parts| parts.0);
        let classes = || self.classes.iter().map(|class| class.trim_start_matches("prf:"));
        let theorem = classes().chain(prefix).find_map(|name| theorems.find(name));
        let callout = classes().find_map(|class| match class.strip_prefix("callout") {
            Some("") => Some("note"),
            Some(name) => name.strip_prefix('-'),
            None => CALLOUTS.split(' ').find(|known| *known == class),
        });
        let kind = match (theorem, callout, prefix) {
            (Some(theorem), ..) => Kind::Theorem(theorem),
            (_, Some(name), _) => Kind::Callout(capitalised(name)),
            (.., Some("fig")) => Kind::Figure,
            (.., Some("tbl")) => Kind::Tables,
            _ => Kind::Plain,
        };
        let is_numbered = !self.has_class("unnumbered");
        Element { label: self.label.clone(), is_numbered, ..Element::new(kind) }
    }
}

/// A length as pandoc takes it, where a bare number counts pixels.
pub fn length(text: &str) -> Option<Length> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let number = &text[..text.len() - unit.len()];
    let number: f64 =
        if number.is_empty() && !unit.is_empty() { 1.0 } else { number.parse().ok()? };
    let per_inch = match unit.trim() {
        _ if number <= 0.0 => return None,
        "%" => return Some(Length::Percent(number.min(100.0))),
        r"\textwidth" | r"\linewidth" | r"\columnwidth" | r"\textheight" => {
            return Some(Length::Percent((100.0 * number).min(100.0)));
        }
        "" | "px" => 96.0,
        "in" => 1.0,
        "cm" => 2.54,
        "mm" => 25.4,
        "pt" => 72.0,
        "em" => 7.2,
        _ => return None,
    };
    Some(Length::Inches((number / per_inch).min(100.0)))
}
