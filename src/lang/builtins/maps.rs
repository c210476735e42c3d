//! Homomorphisms and quotients.

use super::{Builtin, Call, Role};
use crate::arith::assume;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Node, Operator};
use crate::lang::Value;
use crate::lang::variables::Variable;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::named("map"),
        role: Role::Calculus,
        arity: 1..=3,
        usage: "`map(f)`, `map(f, [u, v], [g, h])`",
        summary: "The image of f in this block's algebra, with u ↦ g and v ↦ h, and every other function and parameter sent to its namesake. The names in f may come from an earlier block with other settings. If there is no such homomorphism, the error names a constant that stands in the way.",
        example: (
            "--ring differential --functions u,v",
            "map(I(u*D(v)), [u], [v]) == v^2/2 - E(v^2)/2",
        ),
        run: map,
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::named("reduce"),
        arity: 2..=2,
        usage: "`reduce(f, [k1, k2])`",
        summary: "The normal form of f modulo the ideal that these constants generate. Monomials of lower degree are preferred.",
        example: ("", "reduce(Int(1)^2 - 2*I(1, 1), [eps(x^2) - eps(x)^2]) == 0"),
        run: reduce,
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::SUBSTITUTION,
        arity: 3..=4,
        usage: "`subs(f, constant, value)`, `subs(f, x, g)`",
        summary: "Gives a parameter, or a multiple of one generator `eps(…)` or `c(…)`, any constant as its value. For the variable, it is the value of the germ f at a number, or its composition with a rational function; to pass a branch point, add `\"above\"` or `\"below\"`.",
        example: (
            "--parameters a",
            "subs(I(1/(x^2 - a)), a, 1) == (G(1) - G(-1))/2 and subs(Li(2, x), x, 1) == pi^2/6",
        ),
        run: substitute,
        ..Builtin::RESERVED
    },
];

fn constant(value: &Value) -> Result<Element> {
    Some((*value.element()?).clone()).filter(Element::is_constant).ok_or_else(|| {
        Diagnostic::error("expected a constant, but this depends on the variable")
            .hint("a constant is made of numbers, parameters, `eps(…)` and `c(…)`")
    })
}

fn substitute(call: &mut Call) -> Result<Value> {
    let side = call.take_side()?;
    if call.arguments.len() != 3 {
        return Err(call.wrong_count());
    }
    if call.interpreter.settings().is_discrete() && call.variable(1) == Some(Variable::Main) {
        return call.interpreter.substitute_index(&call.arguments[0], &call.arguments[2]);
    } else if call.interpreter.is_inner() {
        return Err(Diagnostic::error("`subs` gives no value to a parameter here")
            .hint("apply it outside")
            .caused_by(Cause::NotInRing));
    }
    let (f, name) =
        (call.interpreter.evaluate_apart(&call.arguments[0])?, call.get(1, Value::element)?);
    let inherit = || f.assumptions.iter().cloned().for_each(assume);
    if call.closure().variable().is_ok_and(|x| x == *name) {
        let g = call.value(2)?;
        inherit();
        return call.interpreter.compose(&f, &g, side);
    }
    let value = call.value(2)?;
    if let Some(outcome) = call.interpreter.continue_parameter(&f.value, &name, &value, side) {
        let image = outcome?;
        match value.element().ok().filter(|_| side.is_none()) {
            Some(value) => call.interpreter.note_value(&f, &name, &value)?,
            None => inherit(),
        }
        return Ok(image);
    }
    let value = constant(&value).map_err(|error| call.blame(2, error))?;
    call.interpreter.assign(&f, &name, &value)
}

fn reduce(call: &mut Call) -> Result<Value> {
    let (f, ideal) = (call.value(0)?, call.spread(1, constant)?);
    f.map_elements(&mut |f| call.closure().reduce(f, &ideal))
}

/// The names that `map` gives images, as they are written.
fn replaced_names(call: &Call) -> Result<Vec<String>> {
    let usage = "as in `map(f, [u, v], [1/x, x])`";
    let written = match &call.arguments[1..] {
        [] => Vec::new(),
        [names, _] if matches!(names.node(), Node::List(_)) => names.operands(),
        [name, _] => vec![name.clone()],
        _ => return Err(Diagnostic::error("these names have no images").hint(usage)),
    };
    let mut names = Vec::new();
    for expr in written {
        match expr.node() {
            Node::Name(name) if !names.contains(name) => names.push(name.clone()),
            _ => {
                return Err(expr.blame(
                    Diagnostic::error("expected a name that is not yet listed").hint(usage),
                ));
            }
        }
    }
    Ok(names)
}

fn map(call: &mut Call) -> Result<Value> {
    let names = replaced_names(call)?;
    let source = call.interpreter.source(&call.arguments[0], &names)?;
    let f = call.interpreter.evaluate_in(source, &call.arguments[0])?;
    let given = call.spread(2, Value::element)?;
    if given.len() != names.len() {
        let error =
            Diagnostic::error(format!("{} names cannot have {} images", names.len(), given.len()));
        return Err(call.blame(2, error.hint("give one image for each name")));
    }
    let settings = call.interpreter.algebras[source].settings.clone();
    let mut images = call.interpreter.namesakes(source);
    for (name, image) in names.iter().zip(given) {
        let place = |names: &[String]| names.iter().position(|own| own == name);
        let (slot, derivative) = match (place(&settings.functions), place(&settings.parameters)) {
            (Some(index), _) => (&mut images.functions[index], None),
            (_, Some(index)) => (&mut images.parameters[index], Some(0_i64)),
            _ if *name == settings.variable => (&mut images.variable, Some(1)),
            _ => {
                let error = Diagnostic::error(format!(
                    "`{name}` is no function or parameter of the source"
                ));
                let known = settings.functions.iter().chain(&settings.parameters);
                return Err(call.blame(1, error.suggest(name, known.map(String::as_str))));
            }
        };
        if let Some(needed) = derivative
            && call.closure().derive(&image).as_scalar() != Some(needed.into())
        {
            let error = Diagnostic::error(format!(
                "the image of `{name}` must have the derivative {needed}"
            ));
            return Err(
                call.blame(2, error.hint("a homomorphism commutes with `D`; `subs` composes"))
            );
        }
        *slot = Ok((*image).clone());
    }
    call.interpreter.require_homomorphism(source, &images, true)?;
    call.interpreter.transfer(&f, source, &images)
}
