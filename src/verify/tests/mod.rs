mod faults;
mod interface;
pub mod oracle;
mod proof;
