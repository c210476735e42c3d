//! Keeps the function reference in step with the table, and runs its examples.

use super::{GROUPS, all};
use crate::files::{File, Files};
use crate::lang::{Interpreter, Settings, parse};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md");

/// Has this text under every name.
struct OneFile(&'static str);

impl Files for OneFile {
    fn read(&self, path: &str) -> crate::diagnostic::Result<File> {
        Ok(File { path: path.into(), text: self.0.into(), start: 1000 })
    }

    fn above(&self, _: &str) -> Vec<String> {
        Vec::new()
    }

    fn find(&self, _: &str) -> Option<String> {
        None
    }

    fn exists(&self, _: &str) -> bool {
        true
    }

    fn bibliography(&self, _: &str) -> Option<String> {
        None
    }
}

fn page() -> String {
    let mut page = String::from(
        "# Functions\n\nEach example is a claim that `idr eval` accepts. The [language](language.md) has the syntax.\n\n\
         <!-- Generated from the table of built-ins by `IDR_UPDATE=1 cargo test reference`. -->\n",
    );
    for (title, group) in GROUPS {
        page += &format!("\n## {title}\n");
        for builtin in *group {
            let (flags, claim) = builtin.example;
            let command = format!("idr eval {flags} 'assert {claim}'").replace("eval  ", "eval ");
            let aliases = match builtin.aliases {
                [] => String::new(),
                all => format!(" Also spelled `{}`.", all.join("`, `")),
            };
            page += &format!(
                "\n### {}\n\n{}{aliases}\n\n```sh\n{command}\n```\n",
                builtin.usage, builtin.summary
            );
        }
    }
    page
}

#[test]
fn the_page_is_current() {
    if std::env::var_os("IDR_UPDATE").is_some() {
        std::fs::write(PAGE, page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n") == page(),
        "run `IDR_UPDATE=1 cargo test reference`"
    );
}

#[test]
fn every_example_holds_and_uses_its_function() {
    for builtin in all() {
        let (flags, claim) = builtin.example;
        let mut settings = Settings::default();
        for flag in flags.split_whitespace().collect::<Vec<_>>().chunks(2) {
            let names = flag[1].split(',').map(String::from).collect();
            match flag[0] {
                "--ring" => settings = settings.with_ring(flag[1]),
                "--closure" => settings.closure = flag[1].into(),
                "--radicand" => settings.radicand = Some(flag[1].into()),
                "--functions" => settings.functions = names,
                _ => settings.parameters = names,
            }
        }
        assert!(claim.contains(builtin.name()), "{claim}");
        let statement = &parse(&format!("assert {claim}"), 0).unwrap().statements[0];
        let mut interpreter = Interpreter::new(&settings).unwrap();
        interpreter.files = Some(std::rc::Rc::new(OneFile("{{0, 1/x}, {1/(1 - x), 0}}")));
        assert_eq!(interpreter.run(statement).err(), None, "{claim}");
    }
}
