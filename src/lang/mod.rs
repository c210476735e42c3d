//! The language of computation blocks: text to statements to values.

mod approximation;
mod arithmetic;
mod assignment;
pub mod builtins;
mod calculus;
mod comparison;
mod evaluate;
mod expansions;
mod foreign;
mod function_steps;
mod hints;
mod interpreter;
mod lexer;
mod matrices;
mod names;
mod opening;
mod parser;
mod points;
mod powers;
mod presentation;
mod residues;
mod scope;
mod settings;
mod statement;
mod steps;
mod transfer;
mod value;

pub use approximation::Decimal;
pub use hints::parse;
pub use interpreter::{Interpreter, Outcome};
pub use lexer::{is_incomplete, read_name};
pub use parser::parse_expression;
pub use presentation::{Notation, Page};
pub use settings::Settings;
pub use statement::{Form, Statement};
pub use value::{Figure, Table, Value};
