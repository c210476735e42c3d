//! Finds the worksheets, and says where the output of each belongs.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;
use walkdir::{DirEntry, WalkDir};

use super::arguments::Folders;
use super::files;
use super::problem::Problem;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Limits;
use crate::report::Place;
use crate::worksheet::{decode, has_code};

pub const ROOT: &str = "worksheets";
const WORKSHEET_ENDINGS: [&str; 2] = ["md", "markdown"];
/// Files of Quarto and R Markdown, which are worksheets if they hold code of ours.
const GUEST_ENDINGS: [&str; 3] = ["qmd", "Rmd", "rmd"];
/// The report, the results and the record. The record is written last.
pub const ENDINGS: [&str; 3] = [".tex", ".results.tex", ".json"];

pub const MARKDOWN: &str = ".md";

#[derive(Clone)]
pub struct Job {
    pub source: PathBuf,
    /// Its place below the output folder, without an ending.
    pub stem: PathBuf,
    /// The same with `/` and composed accents, as it is on every platform.
    pub name: String,
}

pub struct Search {
    /// This shard's worksheets.
    pub jobs: Vec<Job>,
    /// The worksheets of all shards.
    pub all: Vec<Job>,
    /// Each folder that was searched, with its place below the output folder.
    pub scopes: Vec<(PathBuf, PathBuf)>,
    pub problems: Vec<Problem>,
}

/// An absolute path without `.` and `..`, found without following links.
pub fn absolute(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        if part == Component::ParentDir {
            clean.pop();
        } else {
            clean.push(part);
        }
    }
    clean
}

pub fn portable(path: &Path) -> String {
    path.iter()
        .map(|part| part.to_string_lossy().nfc().collect())
        .collect::<Vec<String>>()
        .join("/")
}

impl Job {
    pub fn output(&self, folder: &Path, ending: &str) -> PathBuf {
        let mut path = folder.join(&self.stem).into_os_string();
        path.push(ending);
        path.into()
    }

    pub fn place(&self, output: &Path) -> Place {
        let (source, output) = (absolute(&self.source.with_file_name(".")), absolute(output));
        let from = |base: Option<&Path>| {
            portable(
                &base
                    .and_then(|base| pathdiff::diff_paths(&source, base))
                    .unwrap_or_else(|| source.clone()),
            )
        };
        Place {
            name: self.name.clone(),
            source_from_report: from(output.join(&self.stem).parent()),
            source_from_project: from(output.parent()),
        }
    }
}

/// The part of `path` below a folder named `worksheets`: the outermost one within the current
/// folder, as a plain `idr build` would take it, and otherwise the nearest.
fn below_root(path: &Path) -> Option<PathBuf> {
    let path = absolute(path);
    let parts: Vec<_> = path.iter().collect();
    let here = absolute(Path::new("."));
    let skipped = if path.starts_with(&here) { here.iter().count() } else { parts.len() };
    let within = parts[skipped..].iter().position(|part| *part == ROOT).map(|at| skipped + at);
    let root = within.or_else(|| parts.iter().rposition(|part| *part == ROOT))?;
    Some(parts[root + 1..].iter().collect())
}

fn is_searched(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() == 0 || !(name.starts_with(['.', '_']) || name.eq_ignore_ascii_case("README.md"))
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension()
        .is_some_and(|ending| endings.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

fn may_be_worksheet(path: &Path) -> bool {
    has_ending(path, &WORKSHEET_ENDINGS) || has_ending(path, &GUEST_ENDINGS)
}

/// Whether `folder` has a file that would write the output of this stem.
pub fn has_worksheet(folder: &Path, stem: &str) -> bool {
    let mut endings = WORKSHEET_ENDINGS.iter().chain(&GUEST_ENDINGS);
    endings.any(|ending| folder.join(format!("{stem}.{ending}")).exists())
}

fn entries(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_searched)
}

/// The files that a search of `path` has to look at.
pub fn candidates(path: &Path) -> impl Iterator<Item = PathBuf> {
    let files = entries(path).flatten().filter(|entry| !entry.file_type().is_dir());
    files
        .filter(|entry| entry.depth() == 0 || may_be_worksheet(entry.path()))
        .map(DirEntry::into_path)
}

/// Whether a search takes a file that it found.
fn is_taken(path: &Path, problems: &mut Vec<Problem>) -> bool {
    if !has_ending(path, &GUEST_ENDINGS) {
        return has_ending(path, &WORKSHEET_ENDINGS);
    }
    let has_code =
        files::read(path, Limits::DEFAULT).map_or(true, |bytes| has_code(&decode(&bytes).0));
    let rendered = path.with_extension("md");
    let has_rival = rendered.exists() && !files::is_generated(&rendered);
    if has_code && has_rival {
        let warning = Diagnostic::warning(format!(
            "this is skipped, since `{}` writes the same files",
            rendered.display()
        ));
        problems.push(Problem::in_file(path, warning.hint("remove or rename one of them")));
    }
    has_code && !has_rival
}

fn job(source: &Path, place: &Path) -> Job {
    let stem = place.with_extension("");
    Job { source: source.into(), name: portable(&stem), stem }
}

fn walk(folder: &Path, place: &Path, search: &mut Search) {
    for entry in entries(folder) {
        match entry {
            Ok(entry)
                if !entry.file_type().is_dir() && is_taken(entry.path(), &mut search.problems) =>
            {
                search.all.push(job(
                    entry.path(),
                    &place.join(entry.path().strip_prefix(folder).unwrap_or(entry.path())),
                ));
            }
            Ok(_) => {}
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                let is_hidden = path != folder
                    && path
                        .file_name()
                        .is_some_and(|name| name.to_string_lossy().starts_with(['.', '_']));
                let diagnostic = match error.io_error() {
                    _ if is_hidden => continue,
                    Some(error) if may_be_worksheet(path) || path.is_dir() => {
                        Diagnostic::error(format!("cannot read this: {error}"))
                            .hint("mend or remove it")
                    }
                    _ => Diagnostic::warning("this link loops or leads nowhere, and is skipped")
                        .hint("remove it"),
                };
                search.problems.push(Problem::in_file(path, diagnostic));
            }
        }
    }
}

/// Reports worksheets that would write the same file on some platform, and returns the others.
fn without_collisions(jobs: &[Job], problems: &mut Vec<Problem>) -> Vec<Job> {
    let (mut writers, mut is_clear) = (BTreeMap::new(), vec![true; jobs.len()]);
    for (i, job) in jobs.iter().enumerate() {
        let rivals = ENDINGS
            .map(|ending| (ending, *writers.entry(job.name.to_lowercase() + ending).or_insert(i)));
        if let Some((ending, rival)) = rivals.into_iter().find(|rival| rival.1 != i) {
            let message = format!(
                "this worksheet and `{}` would both write the same file, `{}{ending}`",
                jobs[rival].source.display(),
                job.name
            );
            problems.push(Problem::in_file(
                &job.source,
                Diagnostic::error(message).hint("rename one of them; letter case does not count"),
            ));
            (is_clear[i], is_clear[rival]) = (false, false);
        }
    }
    jobs.iter().zip(is_clear).filter(|pair| pair.1).map(|pair| pair.0.clone()).collect()
}

pub fn search(folders: &Folders) -> Result<Search> {
    let mut search =
        Search { jobs: Vec::new(), all: Vec::new(), scopes: Vec::new(), problems: Vec::new() };
    for path in &folders.paths {
        let found = search.all.len();
        let hint = "worksheets are files that end in `.md`; `idr init` writes a first one";
        let error = match std::fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => {
                let place = below_root(path).unwrap_or_default();
                walk(path, &place, &mut search);
                search.scopes.extend((search.all.len() > found).then(|| (path.clone(), place)));
                (search.all.len() == found)
                    .then(|| format!("there is no worksheet in `{}`", path.display()))
            }
            Ok(_) => {
                let place = below_root(path).filter(|place| place.file_name().is_some());
                search.all.push(job(
                    path,
                    &place.unwrap_or_else(|| path.file_name().unwrap_or_default().into()),
                ));
                None
            }
            Err(error) => Some(format!("cannot read `{}`: {error}", path.display())),
        };
        match error.map(|message| Diagnostic::error(message).hint(hint)) {
            Some(error) if folders.paths.len() == 1 && search.problems.is_empty() => {
                return Err(error);
            }
            error => search.problems.extend(error.map(Problem::general)),
        }
    }
    let output = absolute(&folders.output);
    search.all.retain(|job| {
        !(absolute(&job.source).starts_with(&output) && files::is_generated(&job.source))
    });
    search.all.sort_by(|a, b| a.name.cmp(&b.name));
    search.all.dedup_by(|a, b| {
        a.name == b.name && a.source.canonicalize().ok() == b.source.canonicalize().ok()
    });
    let (share, shares) = folders.shard;
    search.jobs = without_collisions(&search.all, &mut search.problems)
        .into_iter()
        .skip(share - 1)
        .step_by(shares)
        .collect();
    Ok(search)
}
