//! The tests that use only the binary and the public library. One crate keeps linking short.

mod check;
mod commands;
mod derivations;
mod documents;
mod equations;
mod exact;
mod exchange;
mod folders;
mod hyperexponential;
mod including;
mod language;
mod latex;
mod latex_reader;
mod library;
mod limits;
mod manual;
mod maps;
mod natural_inputs;
mod notation;
#[cfg(unix)]
mod prompt;
mod properties;
mod prose;
mod released;
mod samples;
mod saved_files;
mod sums;
mod support;
mod to_markdown;
mod transcendental;
mod usual_spellings;
mod variables;
mod writing;
