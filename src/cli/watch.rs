//! `idr build --watch`.

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use notify::{Event, RecursiveMode, Watcher};

use super::arguments::{Build, Folders, Resources};
use super::discover::{absolute, is_worksheet};
use super::problem::Problem;
use super::{build, terminal};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

/// An editor saves in several steps.
const QUIET: Duration = Duration::from_millis(120);

fn matters(event: &Event, folders: &Folders) -> bool {
    let is_input = |path: &Path| {
        let is_template = folders
            .templates
            .as_ref()
            .is_some_and(|templates| path.starts_with(absolute(templates)));
        let is_named = folders.paths.iter().any(|named| path == absolute(named));
        // A folder that was moved or removed can only be told by its name.
        let may_be_folder =
            path.extension().is_none() && !path.starts_with(absolute(&folders.output));
        let is_asset = path.extension().is_some_and(|ending| {
            ["bib", "png", "jpg", "jpeg"].iter().any(|asset| ending == *asset)
        });
        is_template || is_named || is_worksheet(path) || may_be_folder || is_asset
    };
    event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(|path| is_input(path))
}

pub fn run(arguments: &Build, resources: &Resources) -> Result<u8> {
    let (sender, changes) = mpsc::channel();
    let folders = arguments.folders.clone();
    let on_event = move |event: notify::Result<Event>| {
        if event.is_ok_and(|event| matters(&event, &folders)) {
            // In this order, an interrupted build is always followed by another.
            limits::set_interrupted(true);
            _ = sender.send(());
        }
    };
    let unwatchable = |error: notify::Error| {
        Diagnostic::error(format!("cannot watch for changes: {error}"))
            .hint("check that each PATH exists")
    };
    let mut watcher = notify::recommended_watcher(on_event).map_err(unwatchable)?;
    for path in arguments
        .folders
        .paths
        .iter()
        .chain(&arguments.folders.templates)
        .map(|path| absolute(path))
    {
        // An atomic save replaces the file, and a watch on it would go with it.
        match path.parent().filter(|_| path.is_file()) {
            Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive),
            None => watcher.watch(&path, RecursiveMode::Recursive),
        }
        .map_err(unwatchable)?;
    }
    loop {
        let status = build::run(arguments, resources)
            .unwrap_or_else(|error| terminal::report(&[Problem::general(error)]));
        if !limits::is_interrupted() {
            terminal::remark("watching for changes; Ctrl-C ends this");
        }
        if changes.recv().is_err() {
            return Ok(status);
        }
        std::thread::sleep(QUIET);
        changes.try_iter().for_each(drop);
        limits::set_interrupted(false);
    }
}
