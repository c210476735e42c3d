//! As much of the syntax of LaTeX as it takes to find one's way in what a user typed.

/// The commands and single characters of `latex`, blanks included.
pub fn tokens(mut latex: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let first = latex.chars().next()?;
        let rest = &latex[first.len_utf8()..];
        let letters = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
        let length = match first {
            '\\' if letters > 0 => 1 + letters,
            '\\' => 1 + rest.chars().next().map_or(0, char::len_utf8),
            _ => first.len_utf8(),
        };
        let token;
        (token, latex) = latex.split_at(length);
        Some(token)
    })
}

/// Whether `token` is one of the blank-separated `list`.
pub fn is_among(token: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == token)
}

/// Looking further for the end of a group would make a file of openers take quadratic time.
const LONGEST_GROUP: usize = 8000;

/// What stands between `open`, which `latex` starts with after blanks, and its `close`; and the rest.
pub fn delimited<'a>(latex: &'a str, open: &str, close: &str) -> Option<(&'a str, &'a str)> {
    let inner = latex.trim_start().strip_prefix(open)?;
    let (mut depth, mut length) = (0, 0);
    for token in tokens(&inner[..inner.floor_char_boundary(LONGEST_GROUP)]) {
        if depth == 0 && token == close {
            return Some((&inner[..length], &inner[length + close.len()..]));
        }
        depth += i32::from(token == "{") - i32::from(token == "}");
        length += token.len();
    }
    None
}

pub fn group(latex: &str) -> Option<(&str, &str)> {
    delimited(latex, "{", "}")
}

/// An argument in square brackets, if there is one, and the rest.
pub fn optional(latex: &str) -> (Option<&str>, &str) {
    delimited(latex, "[", "]").map_or((None, latex), |(inner, rest)| (Some(inner), rest))
}

/// A group or a single token, and the rest.
pub fn argument(latex: &str) -> Option<(&str, &str)> {
    let latex = latex.trim_start();
    group(latex).or_else(|| Some(latex.split_at(tokens(latex).next()?.len())))
}

/// Each command with its position, but for those in comments.
pub fn commands(latex: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut end, mut in_comment) = (0, false);
    tokens(latex).filter_map(move |token| {
        end += token.len();
        let follows_digit = latex[..end - token.len()].ends_with(|c: char| c.is_ascii_digit());
        in_comment = token == "%" && !follows_digit || in_comment && token != "\n";
        (token.starts_with('\\') && !in_comment).then_some((end - token.len(), token))
    })
}

/// The names that `\label` gives.
pub fn labels(latex: &str) -> impl Iterator<Item = &str> {
    let uses = commands(latex).filter(|command| command.1 == r"\label");
    uses.filter_map(|(at, command)| Some(group(&latex[at + command.len()..])?.0))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Definer {
    New,
    Renew,
    Provide,
    Operator,
    Def,
}

/// The definition of a macro.
#[derive(Clone)]
pub struct Definition {
    pub definer: Definer,
    /// With its backslash.
    pub name: String,
    pub parameters: usize,
    pub default: Option<String>,
    pub body: String,
    pub typed: String,
}

/// The definition that `latex` starts with.
pub fn definition(latex: &str) -> Option<Definition> {
    let command = tokens(latex).next()?;
    let definer = match command {
        r"\newcommand" => Definer::New,
        r"\renewcommand" => Definer::Renew,
        r"\providecommand" => Definer::Provide,
        r"\DeclareMathOperator" => Definer::Operator,
        r"\def" => Definer::Def,
        _ => return None,
    };
    let starred = latex[command.len()..].strip_prefix('*');
    let (name, rest) = argument(starred.unwrap_or(&latex[command.len()..]))?;
    let name =
        Some(name.trim()).filter(|name| name.starts_with('\\') && tokens(name).count() == 1)?;
    let (parameters, default, rest) = if definer == Definer::Def {
        let (pattern, rest) = rest.split_at(rest.bytes().take(40).position(|byte| byte == b'{')?);
        (pattern.matches('#').count(), None, rest)
    } else {
        let (count, rest) = optional(rest);
        let (default, rest) = optional(rest);
        (count.map_or(Some(0), |count| count.trim().parse().ok())?, default, rest)
    };
    let (body, rest) = argument(rest).filter(|parts| parts.0 != "{" && parameters <= 9)?;
    Some(Definition {
        definer,
        name: name.into(),
        parameters,
        default: default.map(String::from),
        body: match definer {
            Definer::Operator => {
                format!(r"\operatorname{}{{{body}}}", if starred.is_some() { "*" } else { "" })
            }
            _ => body.into(),
        },
        typed: latex[..latex.len() - rest.len()].into(),
    })
}

/// Each definition outside any other, with its position.
pub fn definitions(latex: &str) -> impl Iterator<Item = (usize, Definition)> {
    let mut done = 0;
    commands(latex).filter_map(move |(at, _)| {
        let found = definition(&latex[at..]).filter(|_| at >= done)?;
        done = at + found.typed.len();
        Some((at, found))
    })
}

/// The definitions that `latex` starts with, and the rest. Notebooks put them inside `$$`, where
/// LaTeX would forget them at once, often after MathJax's `\require`.
pub fn leading_definitions(mut latex: &str) -> (Vec<Definition>, &str) {
    let mut found = Vec::new();
    loop {
        latex = latex.trim_start();
        if let Some(next) = definition(latex) {
            latex = &latex[next.typed.len()..];
            found.push(next);
        } else if let Some((_, rest)) = latex.strip_prefix(r"\require").and_then(group) {
            latex = rest;
        } else {
            return (found, latex);
        }
    }
}
