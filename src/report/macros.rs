//! Users' macros, and what their mathematics needs in the preamble.

use std::collections::BTreeSet;

use crate::worksheet::latex::{self, Definer, Definition, is_among};

/// Commands of text that we write for accents and letters, and that users take for mathematics.
const TEXT_COMMANDS: &str = r"\b \c \d \H \i \j \k \l \L \o \O \P \r \S \u \v \ss \ae \AE \oe \OE";

/// Commands that Markdown viewers have without being asked: the commands, one by which the package
/// shows that it is loaded, and the package.
const PACKAGES: [(&str, &str, &str); 5] = [
    (r"\color \textcolor \colorbox \fcolorbox", r"\colorlet", "[dvipsnames,svgnames]{xcolor}"),
    (r"\cancel \bcancel \xcancel \cancelto", r"\cancel", "{cancel}"),
    (r"\mathscr", r"\mathscr", "{mathrsfs}"),
    (r"\bm", r"\bm", "{bm}"),
    (
        r"\coloneqq \eqqcolon \mathclap \mathllap \mathrlap \xmapsto \xLeftrightarrow \xRightarrow
        \xleftrightarrow \xhookrightarrow \prescript \overbracket \underbracket {dcases} {rcases}
        {pmatrix*} {bmatrix*} {psmallmatrix} {bsmallmatrix} {multlined}",
        r"\mathclap",
        "{mathtools}",
    ),
];

/// The commands of MathJax and KaTeX that no package has, each with the rest of its definition.
const STAND_INS: [(&str, &str); 13] = [
    (r"\lt", "{<}"),
    (r"\gt", "{>}"),
    (r"\N", r"{\mathbb{N}}"),
    (r"\Z", r"{\mathbb{Z}}"),
    (r"\Q", r"{\mathbb{Q}}"),
    (r"\R", r"{\mathbb{R}}"),
    (r"\C", r"{\mathbb{C}}"),
    (r"\infin", r"{\infty}"),
    (r"\llbracket", r"{\mathopen{[\![}}"),
    (r"\rrbracket", r"{\mathclose{]\!]}}"),
    (r"\require", "[1]{}"),
    (r"\class", "[2]{#2}"),
    (r"\bbox", r"[2][]{\boxed{#2}}"),
];

/// What amsmath allows without being told, and what TeX can build a table for.
const MATRIX_COLUMNS: std::ops::Range<usize> = 10..500;

/// Where a definition stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Preamble,
    Report,
    /// In someone's paper, whose own meaning [`restored`] brings back.
    Section,
}

/// A definition that replaces any earlier one, as it does in pandoc and MathJax.
pub fn lenient(definition: &Definition, site: Site) -> String {
    // Loading hyperref, which comes last, defines the accents anew.
    if site == Site::Preamble && is_among(&definition.name, TEXT_COMMANDS) {
        return format!(r"\AtBeginDocument{{{}}}", lenient(definition, Site::Report));
    }
    let Definition { name, typed, body, .. } = definition;
    let defined = match definition.definer {
        Definer::Provide => return typed.clone(),
        Definer::Renew => format!(r"\providecommand{name}{{}}{typed}"),
        Definer::Def => typed.clone(),
        Definer::New => format!(r"\let{name}\relax{typed}"),
        Definer::Operator => format!(r"\let{name}\relax\newcommand{{{name}}}{{{body}}}"),
    };
    let letters = &name[1..];
    let save = |copy: &str| format!(r"\ifdefined{copy}\else\let{copy}{name}\fi");
    let kept = if site == Site::Section && is_replacing(definition) {
        save(&outer(name))
    } else {
        String::new()
    };
    if !is_among(name, TEXT_COMMANDS) {
        return kept + &defined;
    }
    let (text, math) = (format!(r"\idrText{letters}"), format!(r"\idrMath{letters}"));
    format!(
        r"{kept}{}{defined}\let{math}{name}\protected\def{name}{{\ifmmode\expandafter{math}\else\expandafter{text}\fi}}",
        save(&text)
    )
}

/// Whether the author may not know that the name is taken.
fn is_replacing(definition: &Definition) -> bool {
    matches!(definition.definer, Definer::New | Definer::Operator)
        && definition.name.ends_with(|c: char| c.is_ascii_alphabetic())
}

fn outer(name: &str) -> String {
    format!(r"\idrOuter{}", &name[1..])
}

/// Gives a paper back the macros that a section replaced.
pub fn restored(definitions: &[Definition]) -> String {
    let names: BTreeSet<_> =
        definitions.iter().filter(|found| is_replacing(found)).map(|found| &found.name).collect();
    let lines = names.into_iter().map(|name| {
        let outer = outer(name);
        format!("\n\\ifdefined{outer}\\let{name}{outer}\\let{outer}\\idrundefined\\fi")
    });
    lines.collect()
}

/// A preamble with each of its definitions made [`lenient`].
pub fn lenient_preamble(preamble: &str) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (at, definition) in latex::definitions(preamble) {
        result.extend([&preamble[done..at], &lenient(&definition, Site::Preamble)]);
        done = at + definition.typed.len();
    }
    result + &preamble[done..]
}

/// What a document lacks for its LaTeX to compile, as lines.
#[derive(Default)]
pub struct Needs {
    pub packages: String,
    /// These may also stand after the preamble.
    pub definitions: String,
}

pub fn needs<'a>(typed: impl IntoIterator<Item = &'a str>) -> Needs {
    let (mut used, mut defined, mut columns) = (BTreeSet::new(), BTreeSet::new(), 0);
    for typed in typed {
        for (at, command) in latex::commands(typed) {
            let rest = &typed[at + command.len()..];
            let environment = latex::group(rest).filter(|_| command == r"\begin");
            used.insert(
                environment.map_or(command, |(_, after)| &rest[..rest.len() - after.len()]),
            );
        }
        defined.extend(latex::definitions(typed).map(|found| found.1.name));
        if typed.contains("matrix") {
            columns = columns.max(widest_row(typed));
        }
    }
    let is_lacking = |command: &str| used.contains(command) && !defined.contains(command);
    let mut needs = Needs::default();
    for (commands, sign, package) in PACKAGES {
        if commands.split_ascii_whitespace().any(is_lacking) {
            needs.packages += &format!("\\ifdefined{sign}\\else\\RequirePackage{package}\\fi\n");
        }
    }
    for (name, definition) in STAND_INS.into_iter().filter(|stand_in| is_lacking(stand_in.0)) {
        needs.definitions += &format!("\\providecommand{{{name}}}{definition}\n");
    }
    if columns > MATRIX_COLUMNS.start {
        let columns = columns.min(MATRIX_COLUMNS.end);
        needs.definitions += &format!(
            "\\ifnum\\value{{MaxMatrixCols}}<{columns} \\setcounter{{MaxMatrixCols}}{{{columns}}}\\fi\n"
        );
    }
    needs
}

/// The most cells in a row of any environment.
fn widest_row(latex: &str) -> usize {
    let (mut outer, mut cells, mut widest) = (Vec::new(), 1, 1);
    for token in latex::tokens(latex) {
        match token {
            "&" => cells += 1,
            r"\\" | r"\cr" => cells = 1,
            r"\begin" | "{" => outer.push(std::mem::replace(&mut cells, 1)),
            r"\end" | "}" => cells = outer.pop().unwrap_or(1),
            _ => {}
        }
        widest = widest.max(cells);
    }
    widest
}
