//! The one way in which a worksheet reaches other files. The command line implements it.

use std::rc::Rc;

use crate::diagnostic::{Result, Span};

/// A file, decoded as worksheets are.
#[derive(Clone)]
pub struct File {
    /// From the worksheet's folder, with `/` between its parts.
    pub path: String,
    pub text: Rc<str>,
    /// The position of its first byte. No two files share a position, so a span that counts from
    /// here is reported in this file. It is the same by any path, and 0 for the worksheet.
    pub start: usize,
}

/// What lies around one worksheet. Paths start from its folder, and `--watch` follows each.
pub trait Files {
    /// A file under the root of the worksheets. The error has no position yet.
    fn read(&self, path: &str) -> Result<File>;

    /// The folder of the file that has this position.
    fn folder_at(&self, _position: usize) -> String {
        String::new()
    }

    /// The paths of the files of this name from the root down to the worksheet's folder.
    fn above(&self, name: &str) -> Vec<String>;

    /// The path of the nearest file under the root whose path ends so.
    fn find(&self, ending: &str) -> Option<String>;

    /// Whether TeX will find a file, which may lie anywhere.
    fn exists(&self, path: &str) -> bool;

    /// A `.bib` file, which may lie anywhere. Nothing but its keys may reach the output.
    fn bibliography(&self, path: &str) -> Option<String>;
}

/// `path` as it is written in a file in `folder`.
pub fn joined(folder: &str, path: &str) -> String {
    if folder.is_empty() || path.starts_with('/') {
        path.into()
    } else {
        format!("{folder}/{}", path.trim_start_matches("./"))
    }
}

impl File {
    /// The text of a span, if it lies in this file.
    pub fn excerpt(&self, span: Span) -> Option<&str> {
        self.text.get(span.start.checked_sub(self.start)?..span.end.checked_sub(self.start)?)
    }

    /// The path from the worksheet's folder of what this file calls `path`.
    pub fn beside(&self, path: &str) -> String {
        joined(self.path.rsplit_once('/').map_or("", |parts| parts.0), path)
    }
}

/// For a text that comes from no folder.
#[cfg(test)]
pub struct NoFiles;

#[cfg(test)]
impl Files for NoFiles {
    fn read(&self, path: &str) -> Result<File> {
        Err(crate::diagnostic::Diagnostic::error(format!("there is no file `{path}`")))
    }

    fn above(&self, _: &str) -> Vec<String> {
        Vec::new()
    }

    fn find(&self, _: &str) -> Option<String> {
        None
    }

    fn exists(&self, _: &str) -> bool {
        false
    }

    fn bibliography(&self, _: &str) -> Option<String> {
        None
    }
}
