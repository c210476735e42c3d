//! The built-in functions and constants, as values that code can match on.

use std::fmt;

/// Which built-in an expression applies. All else that is known of it stands in its entry in
/// `lang/builtins`. Only those that other code builds or recognises are listed here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operator(&'static str);

impl Operator {
    pub const DERIVATIVE: Operator = Operator("D");
    pub const INTEGRAL: Operator = Operator("Int");
    pub const EVALUATION: Operator = Operator("E");
    pub const NESTED: Operator = Operator("I");
    pub const SHUFFLE: Operator = Operator("shuffle");
    pub const EPSILON: Operator = Operator("eps");
    pub const PAIR: Operator = Operator("c");
    pub const RELATION: Operator = Operator("relation");
    pub const SUBSTITUTION: Operator = Operator("subs");
    pub const LYNDON_FORM: Operator = Operator("lyndon_form");
    pub const LN: Operator = Operator("ln");
    pub const LI: Operator = Operator("Li");
    pub const G: Operator = Operator("G");
    pub const H: Operator = Operator("H");
    pub const ARCTAN: Operator = Operator("arctan");
    pub const ARTANH: Operator = Operator("artanh");
    pub const ZETA: Operator = Operator("zeta");
    pub const CATALAN: Operator = Operator("catalan");
    pub const REAL_PART: Operator = Operator("Re");
    pub const IMAGINARY_PART: Operator = Operator("Im");
    pub const EXP: Operator = Operator("exp");
    pub const SQRT: Operator = Operator("sqrt");
    pub const SERIES: Operator = Operator("series");
    pub const ORDER: Operator = Operator("O");
    pub const COEFFICIENT: Operator = Operator("coeff");
    pub const APPROXIMATION: Operator = Operator("N");
    pub const PLOT: Operator = Operator("plot");
    pub const TABLE: Operator = Operator("table");
    pub const SUM: Operator = Operator("sum");
    pub const BINOMIAL: Operator = Operator("binomial");
    pub const FACTORIAL: Operator = Operator("factorial");
    pub const LIMIT: Operator = Operator("limit");
    pub const SOLUTION: Operator = Operator("dsolve");
    pub const ARBITRARY: Operator = Operator("C");
    pub const REGULAR: Operator = Operator("regular");
    pub const FACTORED: Operator = Operator("factored");
    pub const GAMMA: Operator = Operator("Gamma");
    pub const EULER_GAMMA: Operator = Operator("euler_gamma");
    pub const SIN: Operator = Operator("sin");
    pub const COS: Operator = Operator("cos");
    pub const ARCSIN: Operator = Operator("arcsin");
    pub const ARSINH: Operator = Operator("arsinh");
    pub const ERF: Operator = Operator("erf");
    pub const ERFI: Operator = Operator("erfi");
    pub const EXPONENTIAL_INTEGRAL: Operator = Operator("Ei");
    pub const SINE_INTEGRAL: Operator = Operator("Si");
    pub const COSINE_INTEGRAL: Operator = Operator("Ci");
    pub const HARMONIC_SUM: Operator = Operator("S");
    pub const NESTED_SUM: Operator = Operator("Sum");
    pub const DETERMINANT: Operator = Operator("det");
    pub const TRANSPOSE: Operator = Operator("transpose");
    pub const COUNT: Operator = Operator("count");
    pub const INDEPENDENT: Operator = Operator("independent");
    pub const VERIFY: Operator = Operator("verify");
    pub const LYNDON_WORDS: Operator = Operator("lyndon");
    pub const LYNDON_FACTORS: Operator = Operator("lyndon_factors");
    pub const GENERATORS: Operator = Operator("generators");
    pub const READ: Operator = Operator("read");
    pub const PI: Operator = Operator("pi");
    pub const IMAGINARY_UNIT: Operator = Operator("i");
    pub const INFINITY: Operator = Operator("infinity");

    /// For the entry of a built-in that no other code refers to.
    pub const fn named(name: &'static str) -> Operator {
        Operator(name)
    }

    /// Its spelling in the text form.
    pub fn name(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}
