//! Compiles a report with pdflatex. Everything but the PDF stays in a temporary folder.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::diagnostic::{Diagnostic, Result};

const MOST_PASSES: usize = 4;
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
        command
            .envs([("openout_any", "p"), ("max_print_line", "1000"), ("SOURCE_DATE_EPOCH", "0")])
            .env("TEXMFOUTPUT", self.scratch);
        let inputs = std::env::var_os("TEXINPUTS").unwrap_or_default();
        let inputs = std::iter::once(self.scratch.into()).chain(std::env::split_paths(&inputs));
        command.env("TEXINPUTS", std::env::join_paths(inputs).unwrap_or_default());
        let mut child = command
            .current_dir(self.folder)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .map_err(broken)?;
        while self.started.elapsed() < self.time {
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

    fn typeset(&self, report: &Path) -> Result<String> {
        let mut pdflatex = Command::new("pdflatex");
        pdflatex
            .args([
                "-no-shell-escape",
                "-interaction=nonstopmode",
                "-halt-on-error",
                "-output-directory",
            ])
            .arg(self.scratch);
        let is_done = self.run(pdflatex.arg(self.scratch.join("idr-report.tex")))?;
        let log = self.text("idr-report.log");
        if is_done {
            return Ok(log);
        }
        let mut lines = log.lines().skip_while(|line| !line.starts_with('!'));
        let message = lines
            .next()
            .map_or("its log names no error", |line| line.trim_start_matches(['!', ' ']));
        let hint = if message.contains(".sty' not found") {
            HOW_TO_GET_TEX
        } else {
            "look at the mathematics and the raw LaTeX that the worksheet has there"
        };
        let error = Diagnostic::error(format!("pdflatex stopped: {message}")).hint(hint);
        Err(match lines.find_map(|line| line.strip_prefix("l.")?.split_once(' ')) {
            Some((number, text)) => {
                error.detail("at", format!("{}:{number}: {text}", report.display()))
            }
            None => error,
        })
    }
}

/// The PDF that belongs at `path`. A section comes with its results file, which is its preamble.
pub fn compile(
    path: &Path,
    report: &str,
    preamble: Option<&String>,
    time: Duration,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>> {
    let no_room = |error| {
        Diagnostic::error(format!("cannot use a temporary folder: {error}"))
            .hint("check `TMPDIR` and the free space")
    };
    let scratch = tempfile::Builder::new().prefix("idr").tempdir().map_err(no_room)?;
    let workshop = Workshop {
        scratch: scratch.path(),
        folder: path.parent().unwrap_or(path),
        started: Instant::now(),
        time,
    };
    let mut document = report.to_string();
    if let Some(preamble) = preamble {
        fs::write(scratch.path().join("idr-preamble.tex"), preamble).map_err(no_room)?;
        // All on the first line, so that an error has its line in the section.
        document = format!(
            "\\documentclass{{article}}\\input{{idr-preamble}}\\begin{{document}}{report}\\null\\end{{document}}\n"
        );
    }
    // The identifier would depend on the temporary folder.
    fs::write(scratch.path().join("idr-report.tex"), format!("\\pdftrailerid{{}}{document}"))
        .map_err(no_room)?;
    for pass in 0..MOST_PASSES {
        let log = workshop.typeset(&path.with_extension("tex"))?;
        let aux = workshop.text("idr-report.aux");
        if pass == 0 && aux.contains("\\bibdata") && aux.contains("\\citation") {
            if !workshop.run(Command::new("bibtex").arg(scratch.path().join("idr-report")))? {
                let log = workshop.text("idr-report.blg");
                let line = log.lines().find(|line| line.contains("---") || line.starts_with("I "));
                return Err(Diagnostic::error(format!(
                    "bibtex stopped: {}",
                    line.unwrap_or("its log names no error")
                ))
                .hint("check the file under `bibliography`"));
            }
        } else if !log.contains("Rerun to get cross") && !log.contains("may have changed") {
            break;
        }
    }
    for line in workshop.text("idr-report.log").lines().filter(|_| preamble.is_none()) {
        let undefined = line
            .strip_prefix("LaTeX Warning: ")
            .filter(|line| line.contains(" undefined on input"));
        let warning = |what: &str| {
            Diagnostic::warning(format!("{what}' is undefined, and prints as a question mark"))
                .hint("check its spelling")
        };
        warnings.extend(
            undefined.and_then(|line| line.split_once("' on page")).map(|parts| warning(parts.0)),
        );
    }
    fs::read(scratch.path().join("idr-report.pdf"))
        .map_err(|_| Diagnostic::error("pdflatex made no pages").hint("check the template"))
}
