//! `idr build --watch`. It polls, since network drives and WSL's mounts send no events.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::FxBuildHasher;

use super::arguments::{Build, Folders, Resources};
use super::discover::{absolute, candidates};
use super::problem::Problem;
use super::{build, files, terminal};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limits};

/// The least time between two looks. An editor saves in several steps, so it also passes before a build.
const PAUSE: Duration = Duration::from_millis(150);
/// Looking takes at most this share of the time.
const IDLE_RATIO: u32 = 20;
/// Some file systems keep times so coarsely that two saves within this get the same.
const COARSEST_TIME: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, PartialEq)]
struct State {
    modified: Option<SystemTime>,
    length: u64,
    content: u64,
}

impl State {
    /// Nothing for a file that does not exist.
    fn of(path: &Path, before: Option<State>, limits: Limits) -> Option<State> {
        let metadata = std::fs::metadata(path).ok()?;
        let (modified, length) = (metadata.modified().ok(), metadata.len());
        let is_old = modified.and_then(|time| time.elapsed().ok()) > Some(COARSEST_TIME);
        let same = before.filter(|old| is_old && (old.modified, old.length) == (modified, length));
        same.or_else(|| {
            let content = FxBuildHasher.hash_one(files::read(path, limits).ok());
            Some(State { modified, length, content })
        })
    }
}

struct Watcher<'a> {
    folders: &'a Folders,
    limits: Limits,
    states: BTreeMap<PathBuf, Option<State>>,
    last_change: SystemTime,
}

impl Watcher<'_> {
    /// Whether a worksheet, a template or one of the `used` files differs from the last look.
    fn has_changed(&mut self, used: &BTreeSet<PathBuf>) -> bool {
        let output = absolute(&self.folders.output);
        let worksheets = self.folders.paths.iter().flat_map(|path| {
            let is_ours = |found: &PathBuf| {
                absolute(found).starts_with(&output) && !absolute(path).starts_with(&output)
            };
            candidates(path).filter(|found| !is_ours(found)).collect::<Vec<_>>()
        });
        let templates = self.folders.templates.iter().flat_map(std::fs::read_dir).flatten();
        let searched = worksheets.chain(templates.flatten().map(|entry| entry.path()));
        let mut paths: BTreeMap<_, _> = used.iter().map(|path| (path.clone(), false)).collect();
        paths.extend(searched.map(|path| (absolute(&path), true)));
        let (mut before, mut has_changed) = (std::mem::take(&mut self.states), false);
        for (path, is_searched) in paths {
            let old = before.remove(&path);
            let new = State::of(&path, old.flatten(), self.limits);
            has_changed |= match old {
                Some(old) => old != new,
                // The build that used it may have read it before this first look.
                None => is_searched || new.and_then(|new| new.modified) > Some(self.last_change),
            };
            self.states.insert(path, new);
        }
        has_changed |= !before.is_empty();
        if has_changed {
            self.last_change = SystemTime::now();
        }
        has_changed
    }
}

pub fn run(arguments: &Build, resources: &Resources) -> Result<u8> {
    let folders = &arguments.folders;
    if let Some(path) = folders.paths.iter().chain(&folders.templates).find(|path| !path.exists()) {
        let message = format!("cannot watch for changes: there is no `{}`", path.display());
        return Err(Diagnostic::error(message).hint("check that each PATH exists"));
    }
    let (limits, used) = (resources.limits(), Mutex::new(BTreeSet::new()));
    let mut watcher =
        Watcher { folders, limits, states: BTreeMap::new(), last_change: SystemTime::now() };
    watcher.has_changed(&BTreeSet::new());
    let (sender, changes) = mpsc::channel();
    let (_is_building, has_ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let (used, _is_building) = (&used, _is_building);
        scope.spawn(move || {
            let mut pause = PAUSE;
            while has_ended.recv_timeout(pause) == Err(mpsc::RecvTimeoutError::Timeout) {
                let started = Instant::now();
                if watcher.has_changed(&used.lock().map(|used| used.clone()).unwrap_or_default()) {
                    // In this order, an interrupted build is always followed by another.
                    limits::set_interrupted(true);
                    _ = sender.send(());
                }
                pause = PAUSE.max(started.elapsed() * IDLE_RATIO);
            }
        });
        loop {
            let status = build::run(arguments, resources, used)
                .unwrap_or_else(|error| terminal::report(&[Problem::general(error)]));
            if !limits::is_interrupted() {
                terminal::remark("watching for changes; Ctrl-C ends this");
            }
            if changes.recv().is_err() {
                return Ok(status);
            }
            std::thread::sleep(PAUSE);
            changes.try_iter().for_each(drop);
            limits::set_interrupted(false);
        }
    })
}
