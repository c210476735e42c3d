//! Compiles a report with pdflatex. Everything but the PDF stays in a temporary folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::compute::Computed;
use super::discover::absolute;
use super::tex_log;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::report::blame;

const MOST_PASSES: usize = 6;
const HOW_TO_GET_TEX: &str = "install TeX Live or MiKTeX; on Debian or Ubuntu: `apt install texlive-latex-recommended texlive-fonts-recommended texlive-pictures lmodern`";

pub fn require_tex() -> Result<()> {
    Command::new("pdflatex").arg("--version").output().map(drop).map_err(|_| {
        Diagnostic::error("`--pdf` needs pdflatex, which is not on the PATH").hint(HOW_TO_GET_TEX)
    })
}

struct Workshop<'a> {
    scratch: &'a Path,
    /// Where the report's own paths start from.
    folder: &'a Path,
    started: Instant,
    time: Duration,
}

impl Workshop<'_> {
    fn run(&self, command: &mut Command) -> Result<bool> {
        let program = command.get_program().to_string_lossy().into_owned();
        let broken = |error| {
            Diagnostic::error(format!("cannot run {program}: {error}")).hint(HOW_TO_GET_TEX)
        };
        // A fixed date inside the PDF keeps it the same until the report changes.
        command.envs([
            ("openout_any", "p"),
            ("max_print_line", "1000"),
            ("SOURCE_DATE_EPOCH", "0"),
        ]);
        let mut child = command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .map_err(broken)?;
        while self.started.elapsed() < self.time && !limits::is_interrupted() {
            match child.try_wait().map_err(broken)? {
                Some(status) => return Ok(status.success()),
                None => std::thread::sleep(Duration::from_millis(10)),
            }
        }
        child.kill().and_then(|()| child.wait()).map_err(broken)?;
        Err(Diagnostic::error(format!(
            "{program} exceeds the time limit of {} s",
            self.time.as_secs_f64()
        ))
        .hint("look for a loop in your LaTeX, or raise `--timeout`"))
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.scratch.join(name)).unwrap_or_default()).into()
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        fs::write(self.scratch.join(name), text).map_err(no_room)
    }

    /// Whether it ran to the end. TeX reads a file name as its own code, in which `~` is a command,
    /// so the temporary folder is named only where it does not.
    fn typeset(&self) -> Result<bool> {
        let inputs = std::env::var_os("TEXINPUTS").unwrap_or_default();
        let inputs = std::iter::once(self.scratch.into()).chain(std::env::split_paths(&inputs));
        let flags = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-recorder"];
        self.run(
            Command::new("pdflatex")
                .current_dir(self.folder)
                .env("TEXINPUTS", std::env::join_paths(inputs).unwrap_or_default())
                .args(flags)
                .arg("-output-directory")
                .arg(self.scratch)
                .arg("idr-report.tex"),
        )
    }

    /// Runs bibtex inside the temporary folder, since it refuses to write to a path through a
    /// dot-folder. What it reads from elsewhere is copied there.
    fn cite(&self, aux: &str) -> Result<()> {
        let mut copies = Vec::new();
        let lines = aux.lines().map(|line| {
            let kinds = [(r"\bibdata{", "bib"), (r"\bibstyle{", "bst")];
            let Some((command, ending)) = kinds.into_iter().find(|kind| line.starts_with(kind.0))
            else {
                return line.to_string();
            };
            let names = line[command.len()..].trim_end_matches('}').split(',').map(|name| {
                let file = format!("{}.{ending}", name.trim_end_matches(".bib"));
                let copy = format!("idr-copy{}", copies.len());
                let original = Some(self.folder.join(&file)).filter(|path| path.is_file());
                let target = self.scratch.join(&copy).with_extension(ending);
                if original.is_none_or(|original| fs::copy(original, target).is_err()) {
                    return name.to_string();
                }
                copies.push((format!("{copy}.{ending}"), file));
                copy
            });
            format!("{command}{}}}", names.collect::<Vec<_>>().join(","))
        });
        self.write("idr-cited.aux", &lines.collect::<Vec<_>>().join("\n"))?;
        if self.run(Command::new("bibtex").current_dir(self.scratch).arg("idr-cited"))? {
            let [from, to] =
                ["idr-cited.bbl", "idr-report.bbl"].map(|name| self.scratch.join(name));
            return fs::rename(from, to).map_err(no_room);
        }
        let line = tex_log::bibtex_error(&self.text("idr-cited.blg")).to_string();
        let line = copies.iter().fold(line, |line, (copy, file)| line.replace(copy, file));
        Err(Diagnostic::error(format!("bibtex stopped: {line}"))
            .hint("check the file under `bibliography`"))
    }

    /// The files that one pass leaves for the next.
    fn notes(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let paths =
            fs::read_dir(self.scratch).into_iter().flatten().flatten().map(|entry| entry.path());
        let is_note = |path: &PathBuf| {
            path.extension()
                .is_none_or(|ending| !["log", "pdf", "fls"].iter().any(|kind| ending == *kind))
        };
        paths
            .filter(is_note)
            .filter_map(|path| Some((path.clone(), fs::read(path).ok()?)))
            .collect()
    }

    /// The user's files that the last pass read, which are those with a relative path.
    fn inputs(&self) -> Vec<PathBuf> {
        let record = self.text("idr-report.fls");
        let paths = record.lines().filter_map(|line| line.strip_prefix("INPUT ")).map(Path::new);
        paths
            .filter(|path| path.is_relative())
            .map(|path| absolute(&self.folder.join(path)))
            .collect()
    }
}

fn no_room(error: std::io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot use a temporary folder: {error}"))
        .hint("check `TMPDIR` and the free space")
}

/// The first error of `log`, at its place in the worksheet if that can be told.
fn stopped(log: &str, path: &Path, report: &str, computed: &Computed) -> Diagnostic {
    let (message, stop) = tex_log::first_error(log);
    let hint = if message.contains(".sty' not found") {
        HOW_TO_GET_TEX
    } else {
        "look at the mathematics and the raw LaTeX that the worksheet has there"
    };
    let error = Diagnostic::error(format!("pdflatex stopped: {message}")).hint(hint);
    let Some(stop) = stop else { return error };
    let error = error.detail("at", format!("{}:{}: {}", path.display(), stop.line, stop.read));
    match blame(report, &computed.typed, &stop) {
        Some((span, texts)) => error.at(computed.surroundings.narrowed(span, &texts)),
        None => error,
    }
}

/// The PDF that belongs at `path`. The user's files that TeX read are added to `inputs`.
pub fn compile(
    path: &Path,
    [report, results, _]: &[String; 3],
    computed: &Computed,
    inputs: &mut BTreeSet<PathBuf>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>> {
    let scratch = tempfile::Builder::new().prefix("idr").tempdir().map_err(no_room)?;
    let workshop = Workshop {
        scratch: &absolute(scratch.path()),
        folder: path.parent().unwrap_or(path),
        started: Instant::now(),
        time: computed.budget.limits.time,
    };
    let mut document = report.to_string();
    if computed.is_section {
        workshop.write("idr-preamble.tex", results)?;
        // All on the first line, so that an error has its line in the section.
        document = format!(
            "\\documentclass{{article}}\\input{{idr-preamble}}\\begin{{document}}{report}\\null\\end{{document}}\n"
        );
    }
    // The identifier would depend on the temporary folder.
    workshop.write("idr-report.tex", &format!("\\pdftrailerid{{}}{document}"))?;
    let mut is_settled = false;
    for pass in 0..MOST_PASSES {
        let before = workshop.notes();
        let is_done = workshop.typeset()?;
        inputs.extend(workshop.inputs());
        if !is_done {
            let log = workshop.text("idr-report.log");
            return Err(stopped(&log, &path.with_extension("tex"), report, computed));
        }
        let aux = workshop.text("idr-report.aux");
        if pass == 0 && aux.contains("\\bibdata") && aux.contains("\\citation") {
            workshop.cite(&aux)?;
        }
        is_settled = workshop.notes() == before;
        if is_settled {
            break;
        }
    }
    if !is_settled {
        let message = format!("the references still change after {MOST_PASSES} runs of pdflatex");
        warnings
            .push(Diagnostic::warning(message).hint("check the page numbers that the PDF names"));
    }
    if !computed.is_section {
        warnings.extend(tex_log::undefined(&workshop.text("idr-report.log")));
    }
    fs::read(scratch.path().join("idr-report.pdf"))
        .map_err(|_| Diagnostic::error("pdflatex made no pages").hint("check the template"))
}
