//! The files that one worksheet reaches on the disk.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::discover::{absolute, portable};
use super::files;
use super::problem::{Problem, Source};
use crate::diagnostic::{Diagnostic, Result, Severity, Span};
use crate::files::{File, Files};
use crate::limits::{self, Limits};
use crate::worksheet::decode;

struct Opened {
    /// As messages name it.
    shown: PathBuf,
    canonical: PathBuf,
    file: File,
}

pub struct Surroundings {
    /// The worksheet's folder as it was given, and how many folders lie between it and the root.
    folder: PathBuf,
    depth: usize,
    root: PathBuf,
    limits: Limits,
    opened: RefCell<Vec<Opened>>,
    warnings: RefCell<Vec<Diagnostic>>,
    /// Every path that was asked for, whether or not it exists.
    used: RefCell<BTreeSet<PathBuf>>,
}

impl Surroundings {
    pub fn new(folder: &Path, depth: usize, limits: Limits) -> Surroundings {
        Surroundings {
            folder: folder.into(),
            depth,
            root: absolute(&folder.join("../".repeat(depth)).join(".")),
            limits,
            opened: Default::default(),
            warnings: Default::default(),
            used: Default::default(),
        }
    }

    /// For a program of `idr eval`, whose root is the current folder.
    pub fn of_program(name: &Path, text: &str, limits: Limits) -> Surroundings {
        let surroundings = Surroundings::new(Path::new(""), 0, limits);
        let file = File { path: String::new(), text: text.into(), start: 0 };
        let program = Opened { shown: name.into(), canonical: PathBuf::new(), file };
        surroundings.opened.borrow_mut().push(program);
        surroundings
    }

    /// Reads a file wherever it lies. The worksheet itself has to come first.
    pub fn open(&self, shown: &Path) -> Result<File> {
        let canonical = shown.canonicalize().unwrap_or_else(|_| shown.into());
        let mut opened = self.opened.borrow_mut();
        if let Some(earlier) = opened.iter().find(|earlier| earlier.canonical == canonical) {
            return Ok(earlier.file.clone());
        }
        let (text, encoding) = decode(&files::read(&canonical, self.limits)?);
        let start = opened.last().map_or(0, |last| last.file.start + last.file.text.len() + 1);
        let file = File { path: String::new(), text: text.into(), start };
        opened.push(Opened { shown: shown.into(), canonical, file: file.clone() });
        let encoding = encoding.map(|mut problem| {
            problem.span = problem.span.map(|span| (start + span.start..start + span.end).into());
            problem
        });
        match encoding {
            Some(error) if error.severity == Severity::Error => return Err(error),
            warning => self.warnings.borrow_mut().extend(warning),
        }
        Ok(file)
    }

    /// What decoding had to guess.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.take()
    }

    pub fn used(&self) -> BTreeSet<PathBuf> {
        self.used.borrow().clone()
    }

    /// The first of `texts` that stands within `span`, or else all of that.
    pub fn narrowed(&self, span: Span, texts: &[&str]) -> Span {
        let opened = self.opened.borrow();
        let written = opened.iter().find_map(|opened| opened.file.excerpt(span)).unwrap_or("");
        let found = texts.iter().filter(|text| !text.is_empty()).find_map(|text| {
            let start = span.start + written.find(text)?;
            Some((start..start + text.len()).into())
        });
        found.unwrap_or(span)
    }

    /// Finds the file and the line of each diagnostic. One without a position is `worksheet`'s.
    pub fn locate(&self, worksheet: &Path, diagnostics: Vec<Diagnostic>) -> Vec<Problem> {
        let opened = self.opened.borrow();
        let sources: Vec<_> =
            opened.iter().map(|at| Source::new(&at.shown, &at.file.text)).collect();
        let problems = diagnostics.into_iter().map(|mut diagnostic| {
            let index = |at| opened.iter().rposition(|opened| opened.file.start <= at);
            let Some((span, i)) = diagnostic.span.and_then(|span| Some((span, index(span.start)?)))
            else {
                return Problem::in_file(worksheet, diagnostic);
            };
            let start = opened[i].file.start;
            diagnostic.span = Some((span.start - start..span.end.saturating_sub(start)).into());
            sources[i].locate(diagnostic)
        });
        problems.collect()
    }

    fn remembered(&self, path: &str) -> PathBuf {
        let path = self.folder.join(path);
        self.used.borrow_mut().insert(absolute(&path));
        path
    }

    /// Requires that `path` lies under the root, as it is written and when its links are followed.
    fn confine(&self, path: &str) -> Result<PathBuf> {
        let outside = |how: &str| {
            Diagnostic::error(format!("`{path}` {how} outside the root of the worksheets"))
                .hint(format!("a worksheet reads only what is in `{}`", self.root.display()))
        };
        let target = absolute(&self.folder.join(path));
        if !target.starts_with(&self.root) {
            return Err(outside("lies"));
        }
        self.remembered(path);
        let unreadable = |error: std::io::Error| match error.kind() {
            ErrorKind::NotFound => Diagnostic::error(format!("there is no file `{path}`"))
                .hint("paths start from the folder of the file that names them"),
            _ => Diagnostic::error(format!("cannot read `{path}`: {error}")),
        };
        let canonical = target.canonicalize().map_err(unreadable)?;
        let root = self.root.canonicalize().map_err(unreadable)?;
        let below = canonical.strip_prefix(root).map_err(|_| outside("leads through a link to"))?;
        // The root may be a repository, whose `.git` can hold a token.
        let own = absolute(&self.folder.join("."));
        let is_hidden = |part: &Path| {
            part.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'))
                && !own.starts_with(self.root.join(part))
        };
        if below.ancestors().any(is_hidden) {
            let error = Diagnostic::error(format!("`{path}` is hidden, so no worksheet reads it"));
            return Err(error.hint("start its name with `_` instead of `.`"));
        }
        self.used.borrow_mut().insert(canonical);
        let here = absolute(Path::new("."));
        Ok(target.strip_prefix(here).unwrap_or(&target).into())
    }
}

impl Files for Surroundings {
    fn read(&self, path: &str) -> Result<File> {
        limits::tick();
        let file = self.open(&self.confine(path)?)?;
        Ok(File { path: path.into(), ..file })
    }

    fn folder_at(&self, position: usize) -> String {
        let opened = self.opened.borrow();
        let included = opened.iter().skip(1).rfind(|opened| opened.file.start <= position);
        let folder = included.and_then(|opened| {
            let own = absolute(&opened.shown);
            pathdiff::diff_paths(own.parent()?, absolute(&self.folder.join(".")))
        });
        folder.map(|folder| portable(&folder)).unwrap_or_default()
    }

    fn above(&self, name: &str) -> Vec<String> {
        let paths = (0..=self.depth).rev().map(|up| "../".repeat(up) + name);
        paths.filter(|path| self.exists(path)).collect()
    }

    fn find(&self, ending: &str) -> Option<String> {
        let folder = absolute(&self.folder.join("."));
        let entries = WalkDir::new(&self.root).into_iter().filter_entry(|entry| {
            limits::tick();
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        });
        let found = entries.flatten().filter(|entry| entry.path().ends_with(ending));
        let paths = found.filter_map(|entry| pathdiff::diff_paths(entry.path(), &folder));
        paths.map(|path| (path.iter().count(), portable(&path))).min().map(|nearest| nearest.1)
    }

    fn exists(&self, path: &str) -> bool {
        self.remembered(path).is_file()
    }

    fn bibliography(&self, path: &str) -> Option<String> {
        let path = self.remembered(path).canonicalize().ok();
        let path = path.filter(|path| path.extension().is_some_and(|ending| ending == "bib"))?;
        Some(decode(&files::read(&path, self.limits).ok()?).0)
    }
}
