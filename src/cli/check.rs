//! `idr check`.

use std::path::Path;

use super::arguments::{Check, Resources, Target};
use super::check_formats::{self, Checked};
use super::compute::{self, Computed, compute};
use super::discover::{self, ENDINGS, Job};
use super::problem::{Problem, Source};
use super::{files, orphans, workers};
use crate::diagnostic::{self, Diagnostic, Result};
use crate::report::{Change, Origin, Record, compare, origin};

const BUILD: &str = "run `idr build` and commit the output";

pub fn run(arguments: &Check, resources: &Resources) -> u8 {
    let checked = check_all(arguments, resources).unwrap_or_else(|error| Checked {
        others: vec![Problem::general(error)],
        ..Checked::default()
    });
    check_formats::print(&checked, arguments.format)
}

fn check_all(arguments: &Check, resources: &Resources) -> Result<Checked> {
    let (folders, limits) = (&arguments.folders, resources.limits());
    let templates = compute::templates(folders.templates.as_deref(), limits)?;
    let search = discover::search(folders)?;
    let results = workers::run_all(&search.jobs, resources.threads(), limits, |job| {
        let mut computed = compute(job, &folders.output, Target::Latex, &templates, limits);
        let mut problems = computed.take_problems(job);
        let changes = check_values(job, &computed, &folders.output);
        // After a changed value every file differs, which would say nothing more.
        if let Some(outputs) =
            computed.outputs.as_ref().filter(|_| changes.is_empty() && !arguments.values_only)
        {
            problems.extend(orphans::no_longer_exported(job, &computed, &folders.output).map(
                |path| {
                    let failure = Diagnostic::failure(
                        "this output is an orphan: its worksheet no longer exports it",
                    );
                    Problem::in_file(&path, failure.hint("`idr build` removes it"))
                        .of_kind("orphan")
                },
            ));
            problems.extend(
                ENDINGS.into_iter().zip(outputs).chain(computed.further_outputs()).filter_map(
                    |(ending, fresh)| check_file(&job.output(&folders.output, ending), fresh),
                ),
            );
        }
        problems.extend(changes);
        problems
    });
    let orphans = orphans::find(&search, folders).into_iter().map(|orphan| {
        let hint = if orphan.is_untouched {
            "`idr build` removes it"
        } else {
            "it was edited, so delete it or move it yourself"
        };
        Problem::in_file(
            &orphan.path,
            Diagnostic::failure("this output is an orphan: its worksheet is gone").hint(hint),
        )
        .of_kind("orphan")
    });
    let orphans: Vec<_> = orphans.collect();
    let paths = search.jobs.iter().map(|job| job.source.display().to_string());
    Ok(Checked {
        worksheets: paths.zip(results).collect(),
        others: search.problems.into_iter().chain(orphans).collect(),
    })
}

fn missing(path: &Path) -> Problem {
    Problem::in_file(path, Diagnostic::failure("this output is missing").hint(BUILD))
        .of_kind("missing")
}

fn check_values(job: &Job, computed: &Computed, output: &Path) -> Vec<Problem> {
    let Some(fresh) = &computed.record else { return Vec::new() };
    let path = job.output(output, ENDINGS[2]);
    let json = match files::stored(&path) {
        Ok(Some(json)) if computed.outputs.as_ref().is_some_and(|outputs| outputs[2] == json) => {
            return Vec::new();
        }
        Ok(Some(json)) => json,
        Ok(None) => return Vec::from_iter(computed.outputs.is_some().then(|| missing(&path))),
        Err(error) => return vec![Problem::in_file(&path, error)],
    };
    let findings = Record::from_json(&json)
        .and_then(|stored| diagnostic::within(computed.budget, || compare(&stored, fresh)));
    match findings {
        Err(error) => vec![Source::new(&path, &json).locate(error).of_kind("damaged")],
        Ok(findings) => {
            let diagnostics = findings.iter().map(|finding| finding.diagnostic.clone()).collect();
            let located = computed.surroundings.locate(&job.source, diagnostics);
            Vec::from_iter(findings.into_iter().zip(located).map(|(finding, located)| {
                let kind = match finding.change {
                    Change::Value => "changed",
                    Change::Added => "added",
                    Change::Removed => "removed",
                    Change::Damaged => "damaged",
                };
                Problem { kind, label: finding.label, ..located }
            }))
        }
    }
}

fn check_file(path: &Path, fresh: &str) -> Option<Problem> {
    let stored = match files::stored(path) {
        Ok(Some(stored)) if stored == fresh => return None,
        Ok(Some(stored)) => stored,
        Ok(None) => return Some(missing(path)),
        Err(error) => return Some(Problem::in_file(path, error)),
    };
    let has_head = path
        .extension()
        .is_some_and(|ending| !["json", "md", "svg"].iter().any(|own| ending == *own));
    let is_stamped = path.extension().is_some_and(|ending| ending != "json");
    let (kind, message, hint) = match is_stamped && origin(&stored) != Origin::Generated {
        true => (
            "edited",
            "this file is stale: it was edited by hand",
            "make the change in the worksheet or a template, then run `idr build`",
        ),
        false => ("stale", "this file is stale, though its values reproduce", BUILD),
    };
    // The checksum in the first line differs whenever anything does.
    let [old, new] =
        [&stored, fresh].map(|text| text.split_inclusive('\n').skip(usize::from(has_head)));
    let first = old.clone().zip(new.clone()).take_while(|(old, new)| old == new).count();
    let start = stored.len() - old.skip(first).map(str::len).sum::<usize>();
    let expected = new.clone().nth(first).map_or("the end of the file", str::trim_end);
    let diagnostic = Diagnostic::failure(message)
        .detail("expected", expected)
        .hint(hint)
        .at(start..stored.len());
    Some(Source::new(path, &stored).locate(diagnostic).of_kind(kind))
}
