//! Tells a key of another tool from a misspelt one of ours.

use crate::diagnostic::Diagnostic;

/// Keys of other tools that are as near to one of ours as a slip would be.
const LOOKALIKES: [&str; 5] = ["data", "exports", "labels", "captions", "ping"];

/// The one of `known` that `word` is a slip of the fingers away from.
pub fn near_miss<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(40).collect();
    let distances = known.into_iter().map(|ours| (strsim::osa_distance(&word, ours), ours));
    let (distance, ours) = distances.min()?;
    (distance <= 1 + usize::from(ours.len() > 8) && !LOOKALIKES.contains(&&*word)).then_some(ours)
}

/// An error for a near miss of one of the `known` keys, and otherwise a warning.
pub fn unknown<'a>(key: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    match near_miss(key, known) {
        Some(ours) => Diagnostic::error(format!("unknown key `{key}`"))
            .hint(format!("did you mean `{ours}`?")),
        None => Diagnostic::warning(format!("`{key}` is not a key of idr, and has no effect here"))
            .hint("remove it unless pandoc, Quarto or another tool reads this file too"),
    }
}
