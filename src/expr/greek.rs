//! The Greek letters that are not also Latin ones.

/// Each with its name, which is also its command in LaTeX.
#[rustfmt::skip]
const LETTERS: [(char, &str); 42] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ϵ', "epsilon"),
    ('ε', "varepsilon"), ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"),
    ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('µ', "mu"), ('ν', "nu"),
    ('ξ', "xi"), ('π', "pi"), ('ϖ', "varpi"), ('ρ', "rho"), ('ϱ', "varrho"), ('σ', "sigma"),
    ('ς', "varsigma"), ('τ', "tau"), ('υ', "upsilon"), ('ϕ', "phi"), ('φ', "varphi"), ('χ', "chi"),
    ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('∆', "Delta"), ('Θ', "Theta"),
    ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"),
    ('Ψ', "Psi"), ('Ω', "Omega"),
];

/// The LaTeX command that draws the letter, without its backslash.
pub fn greek_command(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// The name of the letter in the language. The usual ε and φ are `epsilon` and `phi`.
pub fn greek_name(letter: char) -> Option<&'static str> {
    match letter {
        'ε' => Some("epsilon"),
        'φ' => Some("phi"),
        _ => greek_command(letter),
    }
}

pub fn is_greek_name(name: &str) -> bool {
    LETTERS.iter().any(|entry| entry.1 == name)
}
