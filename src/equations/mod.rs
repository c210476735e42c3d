//! Linear differential equations whose solutions are nested integrals.
//!
//! An operator is split into factors of first order, one hyperexponential solution at a time, and
//! each factor is inverted by an integral. A system is solved block by block, and one with a small
//! parameter order by order.

mod basis;
mod block;
mod constants;
mod elements;
mod exponents;
mod factors;
mod hyperexponential;
mod inverse;
mod operator;
mod remainder;
mod roots;
mod system;

pub use block::{Entry, Order};
pub use constants::{Solution, fix_constants};
pub use elements::not_rational;
pub use inverse::Factor;
pub use system::System;
