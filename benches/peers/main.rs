//! Runs `idr` beside the specialist tools, checks that the answers agree, and measures growth.
//!
//! `cargo bench -- [TABLE.tsv] [GROUP…]`. The first column of the table holds rational functions.

mod equations;
mod factors;
mod functions;
mod growth;
mod integrands;
mod measure;
mod multiple;
mod numbers;
mod polynomials;
mod reading;
mod relations;
mod shuffles;
mod zeta;

use measure::Bench;

type Group = (&'static str, fn(&Bench));

const GROUPS: [Group; 13] = [
    ("relations", relations::run),
    ("shuffles", shuffles::run),
    ("integrands", integrands::run),
    ("factors", factors::run),
    ("polynomials", polynomials::run),
    ("multiple", multiple::run),
    ("zigzags", multiple::zigzags),
    ("numbers", numbers::run),
    ("functions", functions::run),
    ("equations", equations::run),
    ("reading", reading::run),
    ("zeta", zeta::run),
    ("growth", growth::run),
];

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` starts this too, without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let (tables, chosen): (Vec<_>, Vec<_>) =
        arguments.iter().filter(|a| !a.starts_with('-')).partition(|a| a.ends_with(".tsv"));
    let names = GROUPS.map(|group| group.0);
    assert!(chosen.iter().all(|name| names.contains(&name.as_str())), "the groups are {names:?}");
    let bench = Bench::new(
        tables.first().map(|path| std::fs::read_to_string(path).expect("the table can be read")),
    );
    for (name, run) in GROUPS
        .into_iter()
        .filter(|group| chosen.is_empty() || chosen.iter().any(|name| *name == group.0))
    {
        println!("\n{name}");
        run(&bench);
    }
}
