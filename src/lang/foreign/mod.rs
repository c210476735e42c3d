//! The input of other systems: read exactly from a file, and leniently for a hint.

mod mathematica;
mod parser;
mod reading;
mod scanner;

pub(super) use mathematica::translated;
pub(super) use parser::{Dialect, Parser};
