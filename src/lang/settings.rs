//! The settings that choose a ring and its closure.

use serde::{Deserialize, Serialize};

use super::{Interpreter, parse_expression};
use crate::arith::Poly;
use crate::closure::{Closure, Kind};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Names};
use crate::rings::{self, RingOptions};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub ring: String,
    pub closure: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub functions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radicand: Option<String>,
    pub variable: String,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            ring: "rational".into(),
            closure: "free".into(),
            functions: Vec::new(),
            parameters: Vec::new(),
            radicand: None,
            variable: "x".into(),
        }
    }
}

impl Settings {
    /// Forgets the settings that belong to other rings.
    pub fn drop_foreign(&mut self) {
        let needs = rings::find(&self.ring).ok().and_then(|ring| ring.needs);
        self.functions.retain(|_| needs == Some("functions"));
        self.radicand.take_if(|_| needs != Some("radicand"));
    }

    /// Whether the name belongs to the ring.
    pub fn declares(&self, name: &str) -> bool {
        name == self.variable
            || self.functions.iter().chain(&self.parameters).any(|own| own == name)
    }

    pub(super) fn open(&self) -> Result<Closure> {
        let (ring, kind) = (rings::find(&self.ring)?, Kind::find(&self.closure)?);
        let given = [
            ("functions", !self.functions.is_empty(), "a, b"),
            ("radicand", self.radicand.is_some(), "1 - x^2"),
        ];
        for (setting, is_given, example) in given {
            if ring.needs == Some(setting) && !is_given {
                return Err(Diagnostic::error(format!(
                    "the ring `{}` needs the setting `{setting}`",
                    ring.name
                ))
                .hint(format!("set `{setting}` to, for example, `{example}`")));
            }
            if ring.needs != Some(setting) && is_given {
                let owner = rings::RINGS
                    .iter()
                    .find(|ring| ring.needs == Some(setting))
                    .map_or("", |ring| ring.name);
                return Err(Diagnostic::error(format!(
                    "the ring `{}` has no `{setting}`",
                    ring.name
                ))
                .hint(format!("choose the ring `{owner}`")));
            }
        }
        let variable = self.functions.is_empty().then_some(&self.variable);
        let mut declared: Vec<_> =
            self.functions.iter().chain(&self.parameters).chain(variable).collect();
        declared.sort();
        if let Some(pair) = declared.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Diagnostic::error(format!("`{}` is declared twice", pair[0]))
                .hint("the variable, the functions and the parameters need distinct names"));
        }
        let has_digit_index = |name: &str| {
            name.split_once('_').is_some_and(|parts| parts.1.bytes().all(|b| b.is_ascii_digit()))
        };
        if let Some(name) = declared.iter().find(|name| {
            has_digit_index(name) && declared.binary_search(&&name.replace('_', "")).is_ok()
        }) {
            return Err(Diagnostic::error(format!(
                "`{name}` and `{}` would look the same on the page",
                name.replace('_', "")
            ))
            .hint("rename one"));
        }
        let names = Names::new(&self.variable, &self.parameters);
        let radicand = self.radicand.as_deref().map(|text| self.polynomial(text)).transpose()?;
        let options =
            RingOptions { names: names.clone(), functions: self.functions.clone(), radicand };
        Closure::new(ring.name, (ring.build)(options)?, kind, names)
    }

    fn polynomial(&self, text: &str) -> Result<(Poly, Expr)> {
        let read = || {
            let mut interpreter = Interpreter::new(&Settings {
                ring: "polynomials".into(),
                radicand: None,
                ..self.clone()
            })?;
            let written = parse_expression(text, 0)?.without_spans();
            let base = interpreter.evaluate(&written)?.element()?.as_base();
            let quotient = base.and_then(|base| interpreter.closure.ring.quotient(&base));
            quotient
                .map(|quotient| (quotient.numerator, written))
                .ok_or_else(|| Diagnostic::error("it has integrals or constants"))
        };
        read().map_err(|error| {
            Diagnostic::error(format!(
                "the radicand `{text}` is not a polynomial: {}",
                error.message
            ))
            .hint(format!(
                "write a polynomial in `{}` and the parameters, with a `*` in each product",
                self.variable
            ))
        })
    }
}
