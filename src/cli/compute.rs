//! One worksheet, from its file to the text of its three outputs. `build` and `check` share this.

use std::path::Path;
use std::rc::Rc;

use super::arguments::Target;
use super::discover::{Job, MARKDOWN};
use super::files;
use super::problem::Problem;
use super::surroundings::Surroundings;
use crate::diagnostic::{self, Diagnostic, Result, Severity, exit_status};
use crate::files::File;
use crate::limits::{Budget, Limits};
use crate::report::{self, Record, Templates, Typed};
use crate::worksheet;

/// Past this many diagnostics of one kind in one file, the rest are only counted.
const MOST_DIAGNOSTICS: usize = 100;

pub struct Computed {
    pub surroundings: Rc<Surroundings>,
    diagnostics: Vec<Diagnostic>,
    /// Present unless there was an error.
    pub record: Option<Record>,
    /// In the order of [`super::discover::ENDINGS`]. Present only if all went well.
    pub outputs: Option<[String; 3]>,
    /// The Markdown and its plots, each by its ending, if they are wanted.
    pub markdown: Vec<(String, String)>,
    wants_markdown: bool,
    /// The files for other systems, each by its ending.
    pub ancillary: Vec<(String, String)>,
    pub typed: Vec<Typed>,
    pub is_section: bool,
    pub budget: Budget,
}

pub fn templates(folder: Option<&Path>, limits: Limits) -> Result<Templates> {
    let Some(folder) = folder else { return Templates::new(&[]) };
    let entries = std::fs::read_dir(folder).map_err(|error| {
        Diagnostic::error(format!("cannot read the templates in `{}`: {error}", folder.display()))
    })?;
    let mut own = Vec::new();
    for path in entries.flatten().map(|entry| entry.path()) {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .trim_end_matches(".tera")
            .to_string();
        if name.ends_with(".tex") && !name.starts_with('.') {
            let bytes = files::read(&path, limits)
                .map_err(|error| error.detail("template", path.display().to_string()))?;
            own.push((name, worksheet::decode(&bytes).0));
        }
    }
    if !own.is_empty()
        && !own.iter().any(|template| Templates::names().any(|name| name == template.0))
    {
        let error = Diagnostic::error(format!(
            "no file in `{}` has the name of a template",
            folder.display()
        ));
        return Err(error.suggest(&own[0].0, Templates::names()));
    }
    own.sort();
    Templates::new(&own)
}

/// Markdown that an earlier build wrote is kept up to date, whatever `target` is.
pub fn compute(
    job: &Job,
    output: &Path,
    target: Target,
    templates: &Templates,
    limits: Limits,
) -> Computed {
    let mut computed = Computed {
        surroundings: Rc::new(Surroundings::new(
            job.source.parent().unwrap_or(Path::new("")),
            job.stem.iter().count().saturating_sub(1),
            limits,
        )),
        ancillary: Vec::new(),
        markdown: Vec::new(),
        wants_markdown: target == Target::Markdown
            || files::is_generated(&job.output(output, MARKDOWN)),
        typed: Vec::new(),
        diagnostics: Vec::new(),
        record: None,
        outputs: None,
        is_section: false,
        budget: limits.start(),
    };
    let outcome = diagnostic::within(computed.budget, || {
        let file = computed.surroundings.open(&job.source)?;
        computed.run(&file, job, output, templates)
    });
    computed.diagnostics.extend(computed.surroundings.take_warnings());
    computed.diagnostics.extend(outcome.err());
    computed
}

impl Computed {
    /// The outputs that not every worksheet has, each by its ending.
    pub fn further_outputs(&self) -> impl Iterator<Item = (&str, &String)> {
        self.markdown.iter().chain(&self.ancillary).map(|(ending, text)| (ending.as_str(), text))
    }

    fn has_error(&self) -> bool {
        exit_status(&self.diagnostics) == Severity::Error as u8
    }

    fn run(&mut self, file: &File, job: &Job, output: &Path, templates: &Templates) -> Result<()> {
        let sheet = worksheet::read(file, &*self.surroundings, &mut self.diagnostics);
        if self.has_error() {
            return Ok(());
        }
        let runs = worksheet::run(&sheet, self.surroundings.clone(), &mut self.diagnostics);
        self.record = (!self.has_error()).then(|| Record::new(&sheet, &runs));
        self.is_section = sheet.front.is_section;
        let Some(record) = self.record.as_ref().filter(|_| exit_status(&self.diagnostics) == 0)
        else {
            return Ok(());
        };
        let rendered = report::render(
            &sheet,
            &runs,
            &file.text,
            &job.place(output),
            &*self.surroundings,
            templates,
            &mut self.diagnostics,
        )?;
        self.typed = rendered.typed;
        self.ancillary = report::render_ancillary(&sheet, &runs, &mut self.diagnostics);
        if self.wants_markdown && !self.has_error() {
            self.markdown =
                report::render_markdown(&sheet, &runs, &job.place(output), &*self.surroundings);
        }
        self.outputs =
            (!self.has_error()).then(|| [rendered.report, rendered.results, record.to_json()]);
        Ok(())
    }

    pub fn take_problems(&mut self, job: &Job) -> Vec<Problem> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        diagnostics.dedup();
        let mut counts = [0; 3];
        diagnostics.retain(|diagnostic| {
            counts[diagnostic.severity as usize] += 1;
            counts[diagnostic.severity as usize] <= MOST_DIAGNOSTICS
        });
        let hidden: usize = counts.iter().map(|count| count.saturating_sub(MOST_DIAGNOSTICS)).sum();
        diagnostics.extend((hidden > 0).then(|| {
            Diagnostic::warning(format!("{hidden} more diagnostics of this file are not shown"))
        }));
        self.surroundings.locate(&job.source, diagnostics)
    }
}
