//! Reading within the size limit, and writing so that no file is ever half there.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use walkdir::WalkDir;

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Exceeded, Limit, Limits};
use crate::report::{Origin, origin};

const STAGING_PREFIX: &str = ".idr-";
const STAGING_SUFFIX: &str = ".partial";

fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read this: {error}"))
        .hint("check that it is a file, and its permissions")
}

pub fn read_limited(reader: impl Read, limits: Limits) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limits.file_size.saturating_add(1)).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limits.file_size {
        return Err(Exceeded { limit: Limit::FileSize, bound: limits.file_size as f64 }.into());
    }
    Ok(bytes)
}

/// Opening a pipe or a device could wait forever.
fn open_regular(path: &Path) -> io::Result<File> {
    if fs::metadata(path)?.is_file() {
        File::open(path)
    } else {
        Err(io::Error::other("it is not a regular file"))
    }
}

pub fn read(path: &Path, limits: Limits) -> Result<Vec<u8>> {
    read_limited(open_regular(path).map_err(unreadable)?, limits)
}

/// Stored output, if it exists, as it was before a checkout changed its line ends.
pub fn stored(path: &Path) -> Result<Option<String>> {
    let mut bytes = Vec::new();
    match open_regular(path).and_then(|mut file| file.read_to_end(&mut bytes)) {
        Ok(_) => Ok(Some(
            String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n"),
        )),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        Err(error) => Err(unreadable(error)),
    }
}

/// Whether idr wrote the file, even if it was edited since.
pub fn is_generated(path: &Path) -> bool {
    stored(path).is_ok_and(|text| text.is_some_and(|text| origin(&text) != Origin::Foreign))
}

/// Whether it is exactly as `idr` wrote it.
pub fn is_untouched(path: &Path) -> bool {
    stored(path).is_ok_and(|text| text.is_some_and(|text| origin(&text) == Origin::Generated))
}

/// The output folder, while a build writes to it.
pub struct Output<'a> {
    folder: &'a Path,
    /// Shared between builds, and released however the process ends.
    _lock: Option<File>,
}

impl<'a> Output<'a> {
    /// Creates the folder. If no other build is at work, clears what a killed one left behind.
    pub fn open(folder: &'a Path) -> Result<Output<'a>> {
        fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
        let lock = File::open(folder).ok();
        if lock.as_ref().is_some_and(|lock| lock.try_lock().is_ok()) {
            let is_staged =
                |name: &str| name.starts_with(STAGING_PREFIX) && name.ends_with(STAGING_SUFFIX);
            let leftovers = WalkDir::new(folder)
                .into_iter()
                .flatten()
                .filter(|entry| is_staged(&entry.file_name().to_string_lossy()));
            leftovers.for_each(|entry| drop(fs::remove_file(entry.path())));
        }
        Ok(Output {
            folder,
            _lock: lock.filter(|lock| lock.unlock().and_then(|()| lock.lock_shared()).is_ok()),
        })
    }

    /// Replaces all the files or, if one cannot be written, none.
    pub fn replace(&self, files: &[(PathBuf, &[u8])]) -> Result<()> {
        let staged = files.iter().map(|(path, content)| {
            self.stage(path, content).map_err(|error| unwritable(path, error))
        });
        for (file, (path, _)) in staged.collect::<Result<Vec<_>>>()?.into_iter().zip(files) {
            file.persist(path).map_err(|error| unwritable(path, error.error))?;
        }
        Ok(())
    }

    fn stage(&self, path: &Path, content: &[u8]) -> io::Result<NamedTempFile> {
        let folder = path.parent().unwrap_or(self.folder);
        if folder.ancestors().take_while(|ancestor| *ancestor != self.folder).any(Path::is_symlink)
        {
            return Err(io::Error::other(
                "a folder on the way is a link, which could lead out of the output folder",
            ));
        }
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        // The umask decides, as for any other new file.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.prefix(STAGING_PREFIX).suffix(STAGING_SUFFIX).tempfile_in(folder)?;
        file.as_file_mut().write_all(content)?;
        if let Some(earlier) = fs::symlink_metadata(path).ok().filter(fs::Metadata::is_file) {
            // A file system without modes refuses this, and loses nothing.
            _ = file.as_file().set_permissions(earlier.permissions());
        }
        Ok(file)
    }
}

pub fn unwritable(path: &Path, error: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot write `{}`: {error}", path.display()))
        .hint("check the free space and the permissions; earlier files are as they were")
}
