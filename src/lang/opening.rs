//! From settings to the closure that they choose.

use super::{Interpreter, Settings, parse_expression};
use crate::arith::Poly;
use crate::closure::{Closure, Kind, QuasiIntegral};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Names};
use crate::rings::{self, RingOptions};

pub(super) fn open(settings: &Settings) -> Result<Closure> {
    let (ring, kind) = (rings::find(&settings.ring)?, Kind::find(&settings.closure)?);
    let given = [
        ("functions", !settings.functions.is_empty(), "a, b"),
        ("radicand", settings.radicand.is_some(), "1 - x^2"),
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
            return Err(Diagnostic::error(format!("the ring `{}` has no `{setting}`", ring.name))
                .hint(format!("choose the ring `{owner}`")));
        }
    }
    let variable = settings.functions.is_empty().then_some(&settings.variable);
    let mut declared: Vec<_> =
        settings.functions.iter().chain(&settings.parameters).chain(variable).collect();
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
    let names = Names::new(&settings.variable, &settings.parameters);
    let radicand =
        settings.radicand.as_deref().map(|text| polynomial(settings, text)).transpose()?;
    let options =
        RingOptions { names: names.clone(), functions: settings.functions.clone(), radicand };
    let mut closure = Closure::new(ring.name, (ring.build)(options)?, kind, names)?;
    if settings.quasi_integral == QuasiIntegral::Series {
        closure.ring.series_fit()?;
    }
    let is_hurwitz =
        (ring.name, kind) == ("constants", Kind::Shuffle) && settings.parameters.is_empty();
    if settings.modulus.is_some_and(|modulus| modulus < 2 || !is_hurwitz) {
        return Err(Diagnostic::error("a `modulus` is at least 2, and needs the ring `constants` in the closure `shuffle`, without parameters")
                .hint("the other closures and rings have to divide by integers"));
    }
    (closure.quasi_integral, closure.modulus) = (settings.quasi_integral, settings.modulus);
    Ok(closure)
}

fn polynomial(settings: &Settings, text: &str) -> Result<(Poly, Expr)> {
    let read = || {
        let mut interpreter = Interpreter::new(&Settings {
            ring: "polynomials".into(),
            radicand: None,
            quasi_integral: QuasiIntegral::default(),
            ..settings.clone()
        })?;
        let written = parse_expression(text, 0)?.without_spans();
        let base = interpreter.evaluate(&written)?.element()?.as_base();
        let quotient = base.and_then(|base| interpreter.closure().ring.quotient(&base));
        quotient
            .map(|quotient| (quotient.numerator, written))
            .ok_or_else(|| Diagnostic::error("it has integrals or constants"))
    };
    read().map_err(|error| {
        Diagnostic::error(format!("the radicand `{text}` is not a polynomial: {}", error.message))
            .hint(format!(
                "write a polynomial in `{}` and the parameters, with a `*` in each product",
                settings.variable
            ))
    })
}
