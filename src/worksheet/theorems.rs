//! The kinds of theorem, by all the names that documents give them.

use super::latex;

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Statement,
    Definition,
    Remark,
    Proof,
}

#[derive(Clone)]
pub struct Theorem {
    /// The names under which a paper may have an environment for it. The first is ours.
    pub names: Vec<String>,
    pub word: String,
    pub look: Look,
}

const KINDS: [(&str, Look); 17] = [
    ("theorem thm", Look::Statement),
    ("lemma lem", Look::Statement),
    ("corollary cor", Look::Statement),
    ("proposition prp prop", Look::Statement),
    ("conjecture cnj conj", Look::Statement),
    ("claim", Look::Statement),
    ("definition def defn", Look::Definition),
    ("example exm", Look::Definition),
    ("exercise exr", Look::Definition),
    ("problem", Look::Definition),
    ("hypothesis hyp", Look::Definition),
    ("assumption", Look::Definition),
    ("axiom", Look::Definition),
    ("remark rem rmk", Look::Remark),
    ("observation", Look::Remark),
    ("solution sol", Look::Remark),
    ("proof", Look::Proof),
];

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The author's own kinds, and then ours.
#[derive(Clone, Default)]
pub struct Theorems(Vec<Theorem>);

impl Theorems {
    /// Learns each `\newtheorem` of a preamble.
    pub fn declare(&mut self, preamble: &str) {
        let uses = latex::commands(preamble).filter(|command| command.1 == r"\newtheorem");
        self.0.extend(uses.filter_map(|(at, command)| {
            let (name, rest) =
                latex::group(preamble[at + command.len()..].trim_start_matches('*'))?;
            let word = latex::group(latex::optional(rest).1)?.0;
            let mut theorem = Theorems::default().find(name).unwrap_or(Theorem {
                names: Vec::new(),
                word: String::new(),
                look: Look::Statement,
            });
            theorem.names.insert(0, name.into());
            let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric()) && !word.contains('\\');
            is_plain.then(|| Theorem { word: word.into(), ..theorem })
        }));
    }

    pub fn find(&self, name: &str) -> Option<Theorem> {
        let is_named = |known: &str| known.eq_ignore_ascii_case(name);
        let first = self.0.iter().find(|own| is_named(&own.names[0]));
        let own = first.or_else(|| self.0.iter().find(|own| own.names.iter().any(|n| is_named(n))));
        own.cloned().or_else(|| {
            let (names, look) = KINDS.into_iter().find(|kind| kind.0.split(' ').any(is_named))?;
            let names: Vec<_> = names.split(' ').map(String::from).collect();
            Some(Theorem { word: capitalised(&names[0]), names, look })
        })
    }
}
