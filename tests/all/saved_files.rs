//! However a worksheet was saved, the output is the same, and no block is skipped.

use unicode_normalization::UnicodeNormalization;

use crate::support::Project;

const PLAIN: &str = "---\ntitle: Gröbner\nclosure: quasi\n---\n\nCafé $a$\nand more.\n\n```idr\n#| label: a\nInt(1 - x)\n```\n";

#[test]
fn every_variant_gives_the_same_bytes() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let texts = [
        format!("\u{feff}{PLAIN}"),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.nfd().collect(),
        format!("\n{PLAIN}"),
        PLAIN.replace("---\n", "---  \n"),
        PLAIN.trim_end().into(),
        PLAIN.replace("```", "~~~"),
        PLAIN.replace("idr", "IDR").replace("closure: quasi", "Closure: Quasi"),
        PLAIN.replace("1 - x", "1\u{a0}−\u{a0}x").replace("#| label: a", "#|\u{a0}label:\u{a0}a"),
        PLAIN.replace("idr", "{idr}"),
        PLAIN.replace("idr", "{.idr}"),
        PLAIN.replace("idr", " idr,"),
    ];
    let marked = format!("\u{feff}{PLAIN}");
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PLAIN, u16::to_le_bytes),
    ];
    let expected = Project::built(PLAIN).files("output");
    for variant in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let project = Project::with(&variant);
        project.run("build").quiet();
        assert!(project.files("output") == expected, "{:?}", String::from_utf8_lossy(&variant));
    }
    let legacy = Project::with(encoding_rs::WINDOWS_1252.encode(PLAIN).0);
    legacy.run("build").expect(0, &["Windows-1252", "a.md:2:10"]);
    assert!(legacy.files("output") == expected);
}

#[test]
fn fences_run_inside_lists_and_quotes() {
    for markdown in [
        "- a\n\n  ```idr\n  #| label: a\n  1 +\n  1\n  ```",
        "> ```idr\n> #| label: a\n> 1 +\n> 1\n> ```",
        "1. ```idr\n\t#| label: a\n\t2\n\t```",
    ] {
        let results = Project::built(markdown).results();
        assert_eq!(
            (results[0]["label"].as_str(), results[0]["text"].as_str()),
            (Some("a"), Some("2"))
        );
    }
}

#[test]
fn a_block_that_would_not_run_is_reported() {
    for markdown in [
        "```idr\nx",
        "```idr\nx\n\ntext\n\n```idr\nx\n```",
        "```text\na\n\n```idr\nx\n```",
        "```{idr label=a}\nx\n```",
        "```idr, echo\nx\n```",
        "    ```idr\n    x\n    ```",
        "<div>\n```idr\nx\n```\n</div>",
        "``idr\nx\n``",
        "```[idr]\nx\n```",
        "```(idr)\nx\n```",
        "a `x`{.idr}",
        "<div>\n`{idr} x`\n</div>",
        "````text\na\n```\n\n```idr\nx\n```",
        "text ```idr\nx\n```",
        "> ```idr\nx\n```",
    ] {
        Project::with(markdown).run("build").expect(2, &["a.md:", "hint"]);
    }
    Project::with("```ird\nx\n```").run("build").expect(0, &["`idr`?"]);
}

#[test]
fn what_is_not_text_is_refused() {
    Project::with(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").run("build").expect(2, &["not a text file"]);
    Project::with(b"caf\xc3\xa9 and caf\xe9")
        .run("build")
        .expect(2, &["a.md:1:13", "not valid UTF-8"]);
}
