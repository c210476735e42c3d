//! The wall time and the peak memory of a whole process.

use std::fmt;
use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A command is repeated until it has had this many seconds, or this many runs.
const SECONDS: f64 = 2.0;
const MOST_RUNS: usize = 20;
const TURNS: usize = 5;

pub struct Bench {
    folder: tempfile::TempDir,
    pub table: Option<String>,
}

pub struct Measured {
    /// The least of the runs.
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:8.4} s {:5.0} MB", self.seconds, self.megabytes)
    }
}

impl Bench {
    pub fn new(table: Option<String>) -> Bench {
        Bench { folder: tempfile::tempdir().unwrap(), table }
    }

    pub fn write(&self, name: &str, content: &str) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, content)).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// Every run starts without `output`, so a build writes all its files.
    fn once(&self, words: &[&str]) -> (f64, String) {
        fs::remove_dir_all(self.folder.path().join("output")).ok();
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(&self.folder).stderr(Stdio::inherit());
        command.stdin(fs::File::open(self.folder.path().join("input")).unwrap());
        let start = Instant::now();
        let output = command.output();
        let seconds = start.elapsed().as_secs_f64();
        let output = output.ok().filter(|output| output.status.success());
        (
            seconds,
            String::from_utf8(
                output
                    .unwrap_or_else(|| {
                        panic!("{words:?} failed; docs/performance.md lists what to install")
                    })
                    .stdout,
            )
            .unwrap(),
        )
    }

    /// Runs a command with `input` on its standard input, and in the file `input`.
    pub fn run(&self, command: &str, input: &str) -> Measured {
        self.write("input", input);
        let words: Vec<_> = command
            .split(' ')
            .map(|word| if word == "idr" { env!("CARGO_BIN_EXE_idr") } else { word })
            .collect();
        let (mut seconds, output) =
            self.once(&[&["time", "-f", "%M", "-o", "memory"], &words[..]].concat());
        let (mut spent, mut runs) = (seconds, 1);
        while spent < SECONDS && runs < MOST_RUNS {
            let again = self.once(&words).0;
            (seconds, spent, runs) = (seconds.min(again), spent + again, runs + 1);
        }
        Measured {
            seconds,
            megabytes: self.read("memory").trim().parse::<f64>().unwrap() / 1000.0,
            output,
        }
    }
}

/// Measures two things in turn, several times, so that a slow spell of the machine hits both.
pub fn in_turn<T: Copy>(cases: [T; 2], measure: impl Fn(T) -> Measured) -> [Measured; 2] {
    let mut best = cases.map(&measure);
    for which in [0, 1].repeat(TURNS - 1) {
        best[which].seconds = best[which].seconds.min(measure(cases[which]).seconds);
    }
    best
}

pub fn compare(work: &str, ours: &Measured, peer: &str, theirs: &Measured) {
    println!(
        "  {work:34} idr {ours}   {peer:>8} {theirs}   ratio {:.3}",
        ours.seconds / theirs.seconds
    );
}

/// The nested integral of the letters 1/(x − k).
pub fn integral(poles: impl IntoIterator<Item = usize>) -> String {
    format!(
        "I({})",
        poles.into_iter().map(|k| format!("1/(x - {k})")).collect::<Vec<_>>().join(", ")
    )
}
