//! Seeded random expressions in every ring.

use fastrand::Rng;
use idr::Algebra;

pub const CLOSURES: [&str; 5] = ["free", "quasi", "shuffle", "multiplicative", "internal"];

pub struct Ring {
    pub name: &'static str,
    pub functions: &'static [&'static str],
    pub parameters: &'static [&'static str],
    pub radicand: Option<&'static str>,
    /// Products of these are the elements tried. All have series at 0, where the ring has any.
    atoms: &'static [&'static str],
}

const fn ring(name: &'static str, atoms: &'static [&'static str]) -> Ring {
    Ring { name, functions: &[], parameters: &[], radicand: None, atoms }
}

pub const RINGS: [Ring; 15] = [
    ring(
        "rational",
        &["x", "1/x", "1/x^2", "1/(x + 1)", "1/(2*x - 3)", "1/(x^2 + 1)", "x/(x^3 - 2)", "(x - 1)"],
    ),
    ring("laurent", &["x", "1/x", "1/x^2", "(x + 2)"]),
    ring("polynomials", &["x", "(x - 1)", "x^2"]),
    ring("constants", &["2", "1/3"]),
    Ring {
        functions: &["a", "b"],
        ..ring("differential", &["a", "b", "D(a)", "D(b)", "D(a, 2)", "D(b, 4)"])
    },
    ring(
        "exponential",
        &["x", "1/x", "1/(x - 1)", "exp(x)", "exp(-x)", "exp(x^2)", "exp(x^2/(x^3 + 2))"],
    ),
    Ring {
        radicand: Some("1 - x^2"),
        ..ring(
            "radical",
            &["x", "1/x", "1/(x - 1)", "sqrt(1 - x^2)", "1/sqrt(1 - x^2)", "1/(x + 2)"],
        )
    },
    Ring {
        radicand: Some("x^3 - x + 4"),
        ..ring("radical", &["x", "1/x", "1/(x^2 + 1)", "(x^3 - x + 4)^(-3/2)", "sqrt(x^3 - x + 4)"])
    },
    Ring {
        parameters: &["p", "q"],
        ..ring(
            "rational",
            &["x", "1/x", "p", "1/(p - q)", "1/(x - p)", "1/(p*x + q)", "1/(x^2 - q)"],
        )
    },
    Ring { parameters: &["p"], ..ring("exponential", &["x", "1/x", "p", "exp(p*x)", "1/(x - p)"]) },
    ring("hyperexponential", &["x", "1/x", "sin(x)", "cos(2*x + 1)", "exp(x^2)", "1/(x + 1)"]),
    ring(
        "hyperexponential",
        &["1/x", "sqrt(x)", "(1 - x)^(1/3)", "1/sqrt(1 + x^2)", "exp(-x)", "1/(x - 1)"],
    ),
    ring(
        "hyperexponential",
        &["x", "1/x", "cos(ln(x))", "x^(1/2 + i)", "sin(ln(1 + x))", "1/(x + 1)"],
    ),
    ring(
        "hyperexponential",
        &[
            "x",
            "1/(x^2 + 1)",
            "exp(arctan(x))",
            "sqrt(1 + i*x)",
            "sqrt(1 + x^2)",
            "sqrt(sqrt(2) - x)",
        ],
    ),
    Ring {
        parameters: &["p"],
        ..ring("hyperexponential", &["x", "x^p", "(1 - x)^p", "1/(x - 1)", "exp(p*x)"])
    },
];

/// Every pair that makes sense.
pub fn pairs() -> impl Iterator<Item = (&'static Ring, &'static str)> {
    let all = RINGS.iter().flat_map(|ring| CLOSURES.map(|closure| (ring, closure)));
    all.filter(|(ring, closure)| (ring.name, *closure) != ("differential", "internal"))
}

impl Ring {
    pub fn algebra(&self, closure: &str) -> Algebra {
        let builder = Algebra::builder()
            .ring(self.name)
            .closure(closure)
            .functions(self.functions)
            .parameters(self.parameters);
        self.radicand.into_iter().fold(builder, idr::Builder::radicand).build().unwrap()
    }

    pub fn front_matter(&self, closure: &str, more: &str) -> String {
        let radicand = self.radicand.map(|p| format!("radicand: {p}\n")).unwrap_or_default();
        let Ring { name, functions, parameters, .. } = self;
        format!(
            "---\nring: {name}\nclosure: {closure}\nfunctions: {functions:?}\nparameters: {parameters:?}\n{radicand}{more}\n---\n"
        )
    }

    pub fn atom(&self, rng: &mut Rng) -> &'static str {
        self.atoms[rng.usize(..self.atoms.len())]
    }

    /// An element of the base ring.
    pub fn base(&self, rng: &mut Rng) -> String {
        let product = format!("{}*{}", self.atom(rng), self.atom(rng));
        match rng.u8(..3) {
            0 => product,
            1 => format!("{}*{}", rng.i8(-3..=-1), self.atom(rng)),
            _ => format!("({product} - {}/{})", self.atom(rng), rng.u8(1..4)),
        }
    }

    /// An element of the closure, with at most `depth` nested integrals.
    pub fn element(&self, rng: &mut Rng, depth: usize) -> String {
        let word: Vec<_> = (0..rng.usize(1..=depth)).map(|_| self.atom(rng)).collect();
        let rest = if rng.bool() { self.base(rng) } else { format!("E({})", self.atom(rng)) };
        format!("({}*I({}) + {rest})", self.atom(rng), word.join(", "))
    }
}
