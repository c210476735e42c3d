//! Exact nested integrals in integro-differential rings.

mod arith;
mod limits;
mod numeric;
mod verify;
mod words;
