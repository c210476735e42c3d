//! A file that gives the labelled results of a worksheet their names in another system.

use super::System;
use super::writer::Writer;
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator};
use crate::lang::Settings;

pub struct Ancillary<'a> {
    writer: Writer<'a>,
    definitions: Vec<String>,
}

impl System {
    pub fn comment(self, text: &str) -> String {
        match self {
            System::Mathematica => format!("(* {text} *)"),
            System::Sympy => format!("# {text}"),
            System::Ginac => format!("// {text}"),
            System::Form => format!("* {text}"),
        }
    }
}

/// `two-poles` as `twoPoles`.
fn identifier(label: &str) -> String {
    let mut words = label.split(|c: char| !c.is_ascii_alphanumeric());
    let first = words.next().unwrap_or_default().to_string();
    words
        .filter(|word| !word.is_empty())
        .fold(first, |all, word| all + &word[..1].to_uppercase() + &word[1..])
}

impl<'a> Ancillary<'a> {
    /// `all` has the settings of every result, so that no result takes the name of a symbol.
    pub fn new(
        system: System,
        first: &'a Settings,
        all: impl IntoIterator<Item = &'a Settings>,
    ) -> Ancillary<'a> {
        let mut writer = Writer::new(system, first);
        all.into_iter().for_each(|settings| writer.names.declare(settings));
        Ancillary { writer, definitions: Vec::new() }
    }

    /// Adds a value that [`System::prepared`] gave.
    pub fn define(&mut self, label: &str, value: &Expr, settings: &'a Settings) -> Result<()> {
        self.writer.settings = settings;
        let (system, wanted) = (self.writer.system, identifier(label));
        // Python has many short words of its own, and SymPy many more.
        let prefix = if system == System::Sympy { "result_" } else { "result" };
        let name = self.writer.names.fresh(&wanted, prefix);
        if system == System::Form {
            return self.define_entries(&name, &mut Vec::new(), value);
        }
        let end = [";", "", ":", ""][system as usize];
        self.definitions.push(format!("{name} = {}{end}", self.writer.text(value)?));
        Ok(())
    }

    /// FORM has no lists, so each entry is an expression of its own.
    fn define_entries(&mut self, name: &str, place: &mut Vec<String>, value: &Expr) -> Result<()> {
        let value = value.call_of(Operator::TABLE).map_or(value, |parts| &parts[1]);
        let Node::List(items) = value.node() else {
            let name = if place.is_empty() {
                name.into()
            } else {
                format!("[{name}({})]", place.join(","))
            };
            self.definitions.push(format!("Local {name} = {};", self.writer.text(value)?));
            return Ok(());
        };
        for (i, item) in items.iter().enumerate() {
            place.push((i + 1).to_string());
            self.define_entries(name, place, item)?;
            place.pop();
        }
        Ok(())
    }

    fn declarations(&self) -> Vec<String> {
        let Writer { system, names, functions, constants, .. } = &self.writer;
        let statement = |head: &str, names: Vec<&str>, end: &str| {
            (!names.is_empty()).then(|| format!("{head} {}{end}", names.join(", ")))
        };
        match system {
            System::Sympy => {
                let mut imports: Vec<_> =
                    functions.iter().chain(constants).copied().chain(["Symbol"]).collect();
                imports.sort_unstable();
                let plain = names.symbols().filter(|symbol| !symbol.ends_with(')'));
                let symbols = plain.map(|name| format!("{name} = Symbol('{name}')"));
                statement("from sympy import", imports, "").into_iter().chain(symbols).collect()
            }
            System::Form => {
                // FORM's own names end in `_`.
                let is_ours = |name: &&str| !name.ends_with('_');
                let symbols = names.symbols().chain(constants.iter().copied().filter(is_ours));
                let functions = functions.iter().copied().filter(is_ours);
                let all = [
                    statement("Symbols", symbols.collect(), ";"),
                    statement("CFunctions", functions.collect(), ";"),
                ];
                all.into_iter().flatten().collect()
            }
            System::Mathematica | System::Ginac => {
                names.changes().map(|note| system.comment(&note)).collect()
            }
        }
    }

    pub fn finish(self) -> String {
        let mut lines = self.declarations();
        lines.extend(self.definitions);
        lines.join("\n")
    }
}
