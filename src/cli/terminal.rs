//! Standard output and standard error. A reader that has gone away is not an error.

use std::cell::RefCell;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use super::problem::{self, Problem};
use crate::diagnostic::Diagnostic;

const BATCH: usize = 1 << 14;

static OUTPUT_ERROR: OnceLock<io::Error> = OnceLock::new();

/// Prints a line, and says whether anyone is still reading.
pub fn print(line: &str) -> bool {
    print_batched(line) && send(&mut batch())
}

/// Like [`print`], for one of many lines. Unless someone is watching, they are sent in batches.
pub fn print_batched(line: &str) -> bool {
    static IS_WATCHED: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    let mut batch = batch();
    batch.extend([line, "\n"]);
    !*IS_WATCHED && batch.len() < BATCH || send(&mut batch)
}

fn batch() -> MutexGuard<'static, String> {
    static UNSENT: Mutex<String> = Mutex::new(String::new());
    UNSENT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn send(batch: &mut String) -> bool {
    let mut output = io::stdout().lock();
    let sent = output.write_all(batch.as_bytes()).and_then(|()| output.flush());
    batch.clear();
    sent.map_err(|error| OUTPUT_ERROR.set(error)).is_ok()
}

/// Prints a line beside the diagnostics.
pub fn remark(line: &str) {
    send(&mut batch());
    // There is nowhere left to report that this failed.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints problems, and returns the exit status that they call for.
pub fn report<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> u8 {
    let in_colour = io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    problem::status(
        problems.into_iter().inspect(|problem| remark(&(problem.render(in_colour) + "\n"))),
    )
}

/// Sends what is left, and reports output that was lost, as an exit status.
pub fn finish() -> u8 {
    send(&mut batch());
    let lost = OUTPUT_ERROR.get().filter(|error| error.kind() != ErrorKind::BrokenPipe);
    lost.map_or(0, |error| {
        report(&[Problem::general(Diagnostic::error(format!(
            "cannot write to standard output: {error}"
        )))])
    })
}

/// All bars, which share standard error. They are drawn only if that is a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

pub fn progress(length: u64, template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    BARS.add(ProgressBar::new(length).with_style(style))
}

/// Shows what the computation of this thread is doing, or that it has ended.
pub fn report_progress(message: Option<&str>) {
    thread_local! {
        static LINE: RefCell<Option<ProgressBar>> = const { RefCell::new(None) };
    }
    LINE.with_borrow_mut(|line| match message {
        Some(message) if io::stderr().is_terminal() => {
            let line = line.get_or_insert_with(|| progress(0, "{elapsed} {wide_msg}"));
            line.enable_steady_tick(Duration::from_millis(500));
            line.set_message(message.to_string());
        }
        _ => line.take().into_iter().for_each(|line| {
            line.finish_and_clear();
            BARS.remove(&line);
        }),
    });
}

/// `1 worksheet`, `2 worksheets`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
