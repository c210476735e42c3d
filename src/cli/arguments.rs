//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::closure::QuasiIntegral;
use crate::lang::Notation;
use crate::limits::Limits;
use crate::verify::{DEFAULT_SEED, Rank};

/// Exact nested integrals, from Markdown worksheets to LaTeX.
#[derive(Parser)]
#[command(
    name = "idr",
    version,
    after_help = "Example:\n  idr init && idr build --pdf\n\nExit status: 0 all is well; 1 an assertion failed or something does not reproduce; 2 something could not be read or computed."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run worksheets, and write their reports, results and records
    #[command(after_help = "Example:\n  idr build worksheets/parts.md --pdf")]
    Build(Build),
    /// Run worksheets, and compare with what is stored; write nothing
    #[command(after_help = "Example:\n  idr check --format github --shard 1/4")]
    Check(Check),
    /// Run statements and print their values, or open a prompt
    #[command(after_help = "Example:\n  idr eval --closure shuffle 'Int(x*I(1/x))'")]
    Eval(Eval),
    /// Check the relations of constants up to a rank and a weight
    #[command(after_help = "Example:\n  idr verify --rank 2 --weight 12")]
    Verify(Verify),
    /// Write a starter folder with a worksheet, a paper, a CI workflow and a .gitignore
    #[command(after_help = "Example:\n  idr init my-paper")]
    Init {
        /// Where to write it; nothing is overwritten
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  idr completions bash > ~/.local/share/bash-completion/completions/idr"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(next_help_heading = "Threads and limits")]
pub struct Resources {
    /// Threads [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// Time for each worksheet or program [default: 600]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Terms in one value
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.terms)]
    max_terms: u64,
    /// Degree of a polynomial, and order of a derivative or a series
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.degree, value_parser = clap::value_parser!(u64).range(..=100_000_000))]
    max_degree: u64,
    /// Digits of an integer
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.digits)]
    max_digits: u64,
    /// Items in a list, those of inner lists included
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.list)]
    max_list: u64,
    /// Levels of nesting and recursion, and letters in a word
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT.depth, value_parser = clap::value_parser!(u64).range(..=200_000))]
    max_depth: u64,
    /// Size of a worksheet or a program
    #[arg(long, global = true, value_name = "BYTES", default_value_t = Limits::DEFAULT.file_size)]
    max_file_size: u64,
}

impl Resources {
    pub fn threads(&self) -> usize {
        self.jobs.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }

    pub fn limits(&self) -> Limits {
        Limits {
            terms: self.max_terms,
            degree: self.max_degree,
            digits: self.max_digits,
            list: self.max_list,
            depth: self.max_depth,
            file_size: self.max_file_size,
            time: self.timeout.unwrap_or(Limits::DEFAULT.time),
        }
    }
}

#[derive(Args, Clone)]
pub struct Folders {
    /// Worksheets, or folders to search for them
    #[arg(value_name = "PATH", default_value = "worksheets")]
    pub paths: Vec<PathBuf>,
    /// The folder of the output
    #[arg(short, long, value_name = "DIR", default_value = "output")]
    pub output: PathBuf,
    /// A folder whose templates replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
    /// Take only the K-th of N shares of the worksheets
    #[arg(long, value_name = "K/N", default_value = "1/1", value_parser = shard)]
    pub shard: (usize, usize),
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    pub folders: Folders,
    /// With `markdown`, also write NAME.md, for pandoc, Quarto and GitHub
    #[arg(long, value_enum, default_value = "latex", value_name = "FORMAT")]
    pub to: Target,
    /// Also compile each report with pdflatex
    #[arg(long)]
    pub pdf: bool,
    /// Build again whenever a worksheet, a file that it uses or a template changes
    #[arg(long)]
    pub watch: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    Latex,
    Markdown,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub folders: Folders,
    /// How to report
    #[arg(long, value_enum, default_value = "human")]
    pub format: CheckFormat,
    /// Compare values only, and pass on stale LaTeX
    #[arg(long)]
    pub values_only: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum CheckFormat {
    Human,
    Json,
    Github,
    Junit,
}

#[derive(Args)]
pub struct Eval {
    /// Statements, or `-` to read them from standard input
    #[arg(allow_hyphen_values = true)]
    pub program: Option<String>,
    /// rational, laurent, polynomials, constants, differential, exponential, radical or
    /// hyperexponential [default: rational, and hyperexponential where that is needed]
    #[arg(long)]
    pub ring: Option<String>,
    /// free, quasi, shuffle, multiplicative or internal
    #[arg(long, default_value = "free")]
    pub closure: String,
    /// The functions of the ring `differential`
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub functions: Vec<String>,
    /// The parameters of the constant field
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub parameters: Vec<String>,
    /// The polynomial under the root of the ring `radical`
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    pub radicand: Option<String>,
    /// Which antiderivative `Q` takes: `partial-fractions` or `series`
    #[arg(long, value_name = "KIND", default_value = "partial-fractions", value_parser = quasi_integral)]
    pub quasi_integral: QuasiIntegral,
    /// Takes the constants modulo M, for the ring `constants` in the closure `shuffle`
    #[arg(long, value_name = "M")]
    pub modulus: Option<u64>,
    /// The name of the variable
    #[arg(long, value_name = "NAME", default_value = "x")]
    pub variable: String,
    /// How nested integrals are written [default: integrals; at the prompt in `internal`, functions]
    #[arg(long, value_parser = notation())]
    pub notation: Option<Notation>,
    /// How to print values
    #[arg(long, value_enum, default_value = "text")]
    pub format: EvalFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum EvalFormat {
    Text,
    Latex,
    Json,
    Mathematica,
    Sympy,
    Ginac,
    Form,
}

#[derive(Args)]
pub struct Verify {
    /// The number of letters
    #[arg(long, value_name = "N|any", value_parser = rank)]
    pub rank: Rank,
    /// The greatest total length of the three words of a relation
    #[arg(long, value_name = "W")]
    pub weight: usize,
    /// At a random point modulo a prime, or over the rationals
    #[arg(long, value_enum, default_value = "modular")]
    pub method: VerifyMethod,
    /// Chooses the prime and the point
    #[arg(long, default_value_t = DEFAULT_SEED)]
    pub seed: u64,
    /// Take only the K-th of N shares of the relations
    #[arg(long, value_name = "K/N", default_value = "1/1", value_parser = shard)]
    pub shard: (usize, usize),
    /// How to report
    #[arg(long, value_enum, default_value = "human")]
    pub format: VerifyFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum VerifyMethod {
    Modular,
    Exact,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum VerifyFormat {
    Human,
    Json,
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::NAMES.map(|named| named.0)).try_map(|name| {
        Notation::NAMES.iter().find(|named| named.0 == name).map(|named| named.1).ok_or("unknown")
    })
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
    numbers.filter(|(k, n)| (1..=*n).contains(k)).ok_or("write K/N with K from 1 to N, such as 2/4")
}

fn rank(text: &str) -> Result<Rank, &'static str> {
    match text.parse() {
        Ok(letters @ 1..) => Ok(Rank::Finite(letters)),
        _ => text
            .eq_ignore_ascii_case("any")
            .then_some(Rank::Any)
            .ok_or("give a positive integer or `any`"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("give a positive number of seconds")
}

fn quasi_integral(name: &str) -> Result<QuasiIntegral, &'static str> {
    let known = QuasiIntegral::ALL.into_iter().find(|known| known.0 == name);
    known.map(|known| known.1).ok_or("it is `partial-fractions` or `series`")
}
