//! Exact nested integrals in the integro-differential closure of a differential ring, after
//! C. G. Raab and G. Regensburger, arXiv:2507.07889.
//!
//! An [`Algebra`] is one ring with one closure. It reads [`Element`]s in the language of the
//! worksheets, and they are equal exactly when they are equal as mathematics.
//!
//! ```
//! let algebra = idr::Algebra::builder().ring("rational").closure("shuffle").build()?;
//! let logarithm = algebra.element("1/x")?.integrate()?;
//! let square = logarithm.multiply(&logarithm)?;
//!
//! assert_eq!(square.to_string(), "2*I(1/x, 1/x)");
//! assert_eq!(square.to_latex(), r"2\int\frac{1}{x}\int\frac{1}{x}");
//! assert_eq!(square.derive()?, algebra.element("2*ln(x)/x")?);
//! # Ok::<(), idr::Error>(())
//! ```

#![warn(missing_docs)]

mod algebra;
mod arith;
mod cli;
mod closure;
mod diagnostic;
mod expr;
#[cfg(test)]
mod fuzz;
mod lang;
mod limits;
mod linear;
mod numeric;
mod report;
mod rings;
mod series;
mod verify;
mod words;
mod worksheet;

pub use algebra::{Algebra, Builder, Element, Error};
/// The entry point of the binary, and not part of the library's interface.
#[doc(hidden)]
pub use cli::run as run_command_line;
