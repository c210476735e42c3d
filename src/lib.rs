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
//!
//! The default feature `cli` is the command `idr`. A library that depends on this one turns it off
//! with `default-features = false`.

#![warn(missing_docs)]
// Each layer has items that only the commands call. The default build finds what nothing calls.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod arith;
#[cfg(feature = "cli")]
mod cli;
mod closure;
mod diagnostic;
mod equations;
mod exchange;
mod expr;
mod files;
#[cfg(test)]
mod fuzz;
mod lang;
mod limits;
mod linear;
mod maps;
mod notation;
mod numeric;
mod periods;
mod report;
mod rings;
mod series;
mod sharing;
mod sums;
mod variables;
mod verify;
mod words;
mod worksheet;

pub use algebra::{Algebra, Builder, Element, Error, Limits, Term};
/// The entry point of the binary, and not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
