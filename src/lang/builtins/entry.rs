//! All that is known of a built-in function or constant.

use std::ops::RangeInclusive;

use super::Call;
use crate::diagnostic::Result;
use crate::expr::Operator;
use crate::lang::Value;

pub struct Builtin {
    pub operator: Operator,
    /// Its other spellings.
    pub aliases: &'static [&'static str],
    pub role: Role,
    /// Whether a worksheet may not define a function of this name. Only names of the first release
    /// are reserved; any other yields to a user's own.
    pub is_reserved: bool,
    pub(in crate::lang) arity: RangeInclusive<usize>,
    /// The ways to call it, in Markdown.
    pub usage: &'static str,
    pub summary: &'static str,
    /// Flags of `idr eval`, and a claim that holds under them.
    pub example: (&'static str, &'static str),
    /// Its name in LaTeX, where that is not the upright name.
    pub latex: Option<&'static str>,
    pub foreign: Spellings,
    /// What a derivation calls its last step. Without one, its operands get no steps either.
    pub rule: Option<&'static str>,
    pub(super) run: fn(&mut Call) -> Result<Value>,
}

/// Its name in other systems, and nothing where one lacks it. `exchange` knows which of them take
/// their arguments in another way.
pub struct Spellings {
    pub mathematica: &'static str,
    pub sympy: &'static str,
    pub ginac: &'static str,
    pub form: &'static str,
}

impl Spellings {
    pub(super) const fn of([mathematica, sympy, ginac, form]: [&'static str; 4]) -> Spellings {
        Spellings { mathematica, sympy, ginac, form }
    }
}

/// How a built-in relates to the variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A name without arguments.
    Constant,
    /// A function that a definition may hold and still say all there is to say, such as `exp`.
    Elementary,
    /// Its value at a point depends on its arguments at that point alone.
    Pointwise,
    /// It works with the variable without naming it, as an integral does.
    Calculus,
    /// The same, but it may name a variable of its own, and read its operand at a point.
    Binding,
    /// It counts the parts of a value.
    Size,
    /// It takes a value as a whole, and may give a list.
    Structural,
}

impl Builtin {
    /// The fields that most entries leave out.
    pub(super) const NEW: Builtin = Builtin {
        operator: Operator::named(""),
        aliases: &[],
        role: Role::Structural,
        is_reserved: false,
        arity: 0..=0,
        usage: "",
        summary: "",
        example: ("", ""),
        latex: None,
        foreign: Spellings::of(["", "", "", ""]),
        rule: None,
        run: |_| unreachable!("every entry has its own"),
    };

    pub(super) const RESERVED: Builtin = Builtin { is_reserved: true, ..Builtin::NEW };

    pub fn name(&self) -> &'static str {
        self.operator.name()
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name()).chain(self.aliases.iter().copied())
    }
}
