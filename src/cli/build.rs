//! `idr build`.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::arguments::{Build, Resources};
use super::compute::{self, Computed, compute};
use super::discover::{self, ENDINGS, Job, absolute};
use super::files::{self, Output};
use super::orphans::{self, Orphan};
use super::problem::{self, Problem};
use super::terminal::{self, counted};
use super::{pdf, workers};
use crate::diagnostic::{Diagnostic, Result};
use crate::report::{Origin, Record, origin, plot_ending};

/// Adds the files that the worksheets use to `used`.
pub fn run(
    arguments: &Build,
    resources: &Resources,
    used: &Mutex<BTreeSet<PathBuf>>,
) -> Result<u8> {
    let (folders, limits) = (&arguments.folders, resources.limits());
    let templates = compute::templates(folders.templates.as_deref(), limits)?;
    let search = discover::search(folders)?;
    let output = Output::open(&folders.output)?;
    let (missing_tex, written) =
        (arguments.pdf.then(pdf::require_tex).and_then(Result::err), AtomicUsize::new(0));
    let remember = |paths: BTreeSet<PathBuf>| _ = used.lock().map(|mut used| used.extend(paths));
    let results = workers::run_all(&search.jobs, resources.threads(), limits, |job| {
        let mut computed = compute(job, &folders.output, arguments.to, &templates, limits);
        let mut problems = computed.take_problems(job);
        remember(computed.surroundings.used());
        let Some(contents) = &computed.outputs else { return problems };
        let mut late = Vec::new();
        let outcome = write(job, contents, &computed, &folders.output, &output).and_then(|count| {
            written.fetch_add(count, Ordering::Relaxed);
            if arguments.pdf && missing_tex.is_none() {
                let path = job.output(&folders.output, ".pdf");
                let mut inputs = BTreeSet::new();
                let document = pdf::compile(&path, contents, &computed, &mut inputs, &mut late);
                remember(inputs);
                let document = document?;
                if std::fs::read(&path).ok().as_ref() != Some(&document) {
                    output.replace(&[(path, &document)])?;
                    written.fetch_add(1, Ordering::Relaxed);
                }
            }
            Ok(())
        });
        late.extend(outcome.err());
        problems.extend(computed.surroundings.locate(&job.source, late));
        problems
    });
    // `--watch` has seen a change, so the next build has the last word.
    if crate::limits::is_interrupted() {
        return Ok(0);
    }
    let mut last: Vec<_> = orphans::find(&search, folders)
        .iter()
        .filter_map(|orphan| remove(orphan, &folders.output))
        .collect();
    last.extend(missing_tex.map(Problem::general));
    let status =
        terminal::report(search.problems.iter().chain(results.iter().flatten()).chain(&last));
    let failed = results.iter().filter(|problems| problem::status(*problems) > 0).count();
    let failures = if failed > 0 { format!(", {failed} failed") } else { String::new() };
    terminal::print(&format!(
        "built {}{failures}; wrote {}",
        counted(results.len() - failed, "worksheet"),
        counted(written.into_inner(), "file")
    ));
    Ok(status)
}

/// Writes the files that differ, and counts them.
fn write(
    job: &Job,
    contents: &[String; 3],
    computed: &Computed,
    folder: &Path,
    output: &Output,
) -> Result<usize> {
    let paths = ENDINGS.map(|ending| job.output(folder, ending));
    let stored = paths.iter().map(|path| {
        files::stored(path).map_err(|error| error.detail("output", path.display().to_string()))
    });
    let stored = stored.collect::<Result<Vec<_>>>()?;
    let is_ours =
        |text: &String| origin(text) != Origin::Foreign || Record::from_json(text).is_ok();
    let foreign = stored.iter().position(|text| {
        text.as_ref().is_some_and(|text| {
            !text.trim().is_empty() && !text.contains("\"format\"") && !is_ours(text)
        })
    });
    // Beside a file of ours, one that is not recognised is ours too, and damaged.
    if let Some(foreign) = foreign.filter(|_| !stored.iter().flatten().any(is_ours)) {
        return Err(not_ours(&paths[foreign]));
    }
    if stored[2].as_ref().is_some_and(|old| *old != contents[2] && Record::is_newer(old)) {
        return Err(Diagnostic::error(format!(
            "`{}` has a newer format than this idr writes",
            paths[2].display()
        ))
        .hint("upgrade idr, or delete the record"));
    }
    let changed = paths
        .into_iter()
        .zip(contents)
        .zip(&stored)
        .filter(|((_, new), old)| old.as_ref() != Some(*new));
    let mut files = Vec::new();
    for (path, new) in
        computed.further_outputs().map(|(ending, new)| (job.output(folder, ending), new))
    {
        match files::stored(&path)? {
            Some(old)
                if origin(&old) == Origin::Foreign && !old.is_empty()
                    || absolute(&path) == absolute(&job.source) =>
            {
                return Err(not_ours(&path));
            }
            old => files.extend((old.as_ref() != Some(new)).then_some((path, new.as_bytes()))),
        }
    }
    files.extend(changed.map(|((path, new), _)| (path, new.as_bytes())));
    output.replace(&files)?;
    // Plots count from 1, so those after the last are left from an earlier build.
    let plots = (computed.markdown.len()..).map(|count| job.output(folder, &plot_ending(count)));
    plots
        .take_while(|path| files::is_untouched(path))
        .for_each(|path| drop(std::fs::remove_file(path)));
    orphans::no_longer_exported(job, computed, folder)
        .for_each(|path| drop(std::fs::remove_file(path)));
    Ok(files.len())
}

fn not_ours(path: &Path) -> Diagnostic {
    Diagnostic::error(format!(
        "the output would replace `{}`, which idr did not write",
        path.display()
    ))
    .hint("move that file, rename the worksheet, or choose another output folder")
}

fn remove(orphan: &Orphan, folder: &Path) -> Option<Problem> {
    if !orphan.is_untouched {
        let warning = Diagnostic::warning(
            "the worksheet of this file is gone, but the file was edited, so it stays",
        );
        return Some(Problem::in_file(
            &orphan.path,
            warning.hint("delete it, or move it out of the output folder"),
        ));
    }
    match std::fs::remove_file(&orphan.path) {
        Ok(()) => {
            terminal::print(&format!("removed {}, which has no worksheet", orphan.path.display()))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => return None,
        Err(error) => return Some(Problem::general(files::unwritable(&orphan.path, error))),
    };
    // Only an empty folder can be removed.
    orphan
        .path
        .ancestors()
        .skip(1)
        .take_while(|parent| *parent != folder)
        .for_each(|parent| drop(std::fs::remove_dir(parent)));
    None
}
