//! Output whose worksheet is gone.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::arguments::Folders;
use super::compute::Computed;
use super::discover::{ENDINGS, Job, MARKDOWN, ROOT, Search, has_worksheet};
use super::files;
use crate::exchange::System;
use crate::report::{Origin, Record, origin};

pub struct Orphan {
    pub path: PathBuf,
    /// Whether it is as `idr` wrote it, so that removing it loses nothing.
    pub is_untouched: bool,
}

/// The ancillary files, as `idr` wrote them, that the worksheet has stopped asking for.
pub fn no_longer_exported(
    job: &Job,
    computed: &Computed,
    output: &Path,
) -> impl Iterator<Item = PathBuf> {
    let endings =
        System::endings().filter(|ending| computed.ancillary.iter().all(|file| file.0 != *ending));
    endings.map(|ending| job.output(output, ending)).filter(|path| files::is_untouched(path))
}

/// The orphans within the folders that were searched. The first shard speaks for all, and none are
/// judged after a search that could not see everything.
pub fn find(search: &Search, folders: &Folders) -> Vec<Orphan> {
    if folders.shard.0 != 1 || search.problems.iter().any(|problem| !problem.is_warning()) {
        return Vec::new();
    }
    let known: BTreeSet<_> = search.all.iter().map(|job| job.output(&folders.output, "")).collect();
    let (mut orphans, mut seen) = (Vec::new(), BTreeSet::new());
    for (source, place) in &search.scopes {
        let root = folders.output.join(place);
        let entries = WalkDir::new(&root)
            .follow_root_links(place.as_os_str().is_empty())
            .sort_by_file_name()
            .into_iter();
        let entries = entries.filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        });
        for entry in entries.flatten().filter(|entry| entry.file_type().is_file()) {
            let name = entry.path().strip_prefix(&root).unwrap_or(entry.path()).to_string_lossy();
            let plot =
                name.strip_suffix(".svg").and_then(|name| Some(name.rsplit_once(".plot-")?.0));
            let mut endings =
                ENDINGS.iter().rev().copied().chain([MARKDOWN]).chain(System::endings());
            let Some(stem) = plot.or_else(|| endings.find_map(|ending| name.strip_suffix(ending)))
            else {
                continue;
            };
            // The search skips `_draft.md`, but it can be built by name. And whatever the root is
            // now, the usual one may share this output folder.
            let roots = [source.clone(), folders.output.with_file_name(ROOT).join(place)];
            // `a.results.tex` may be the report of `a.results.md`.
            let is_known = [stem, name.trim_end_matches(".tex")]
                .iter()
                .any(|stem| known.contains(&root.join(stem)));
            if is_known
                || !seen.insert(entry.path().to_path_buf())
                || roots.iter().any(|root| has_worksheet(root, stem))
            {
                continue;
            }
            let text = files::stored(entry.path()).ok().flatten().unwrap_or_default();
            let origin = match name.ends_with(".json").then(|| Record::from_json(&text)) {
                Some(Ok(record)) if record.to_json() == text => Origin::Generated,
                Some(Ok(record)) if !record.results.is_empty() => Origin::Edited,
                Some(_) => Origin::Foreign,
                None => origin(&text),
            };
            if origin != Origin::Foreign {
                orphans.push(Orphan {
                    path: entry.path().into(),
                    is_untouched: origin == Origin::Generated,
                });
            }
        }
    }
    orphans
}
