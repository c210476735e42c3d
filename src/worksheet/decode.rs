//! Bytes to text: one encoding, one kind of line end, composed accents, and a final line end.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::Diagnostic;

/// The text of a file, with a warning if its encoding was guessed or an error if it is not text.
pub fn decode(bytes: &[u8]) -> (String, Option<Diagnostic>) {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    // Text with some valid UTF-8 sequences is damaged UTF-8, which another encoding would garble.
    let is_legacy = is_damaged
        && encoding == UTF_8
        && text.chars().all(|c| c.is_ascii() || c == char::REPLACEMENT_CHARACTER);
    let text =
        normalise(if is_legacy { WINDOWS_1252.decode_without_bom_handling(bytes).0 } else { text });
    let first = |wanted: fn(char) -> bool| {
        text.char_indices().find(|c| wanted(c.1)).map(|(i, c)| i..i + c.len_utf8())
    };
    let advice = "save the file as UTF-8";
    let diagnostic = if let Some(place) =
        first(|c| c.is_ascii_control() && !matches!(c, '\n' | '\t' | '\x0c'))
    {
        Some(
            Diagnostic::error("this is not a text file: it has a control character")
                .hint("remove the character, or save the file as plain text")
                .at(place),
        )
    } else if is_legacy {
        first(|c| !c.is_ascii()).map(|place| {
            Diagnostic::warning("the file is not UTF-8, and is read as Windows-1252")
                .hint(advice)
                .at(place)
        })
    } else if is_damaged {
        let error = Diagnostic::error(format!("these bytes are not valid {}", encoding.name()))
            .hint(advice);
        first(|c| c == char::REPLACEMENT_CHARACTER).map(|place| error.at(place))
    } else {
        None
    };
    (text, diagnostic)
}

/// UTF-16 of mostly ASCII text has a zero in every other byte.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(400)];
    let zeros = |parity: usize| {
        sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() * 4
    };
    match (zeros(0) > sample.len(), zeros(1) > sample.len()) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

fn normalise(text: Cow<str>) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let mut text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    if !text.is_ascii() {
        text = text.nfc().collect();
    }
    if !text.ends_with('\n') {
        text.push('\n');
    }
    text
}
