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
