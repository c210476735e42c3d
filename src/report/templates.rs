//! The tera templates, built in or the user's.

use serde::Serialize;
use tera::{Context, Delimiters, ErrorKind, Tera};

use crate::diagnostic::{Diagnostic, Result};

macro_rules! built_in {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

const BUILT_IN: &[(&str, &str)] = built_in![
    "article.tex",
    "section.tex",
    "results.tex",
    "macros.tex",
    "block.tex",
    "equation.tex",
    "derivation.tex",
    "table.tex",
    "figure.tex",
    "listing.tex",
    "prose.tex",
    "copying.tex"
];

pub struct Templates {
    tera: Tera,
}

fn explain(error: &tera::Error) -> Diagnostic {
    let message = match error.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
            let place = format!(
                "{}:{}:{}",
                report.filename(),
                report.span().start_line,
                report.span().start_col + 1
            );
            format!("in the template {place}: {}", report.message())
        }
        _ => format!("in the templates: {error}"),
    };
    Diagnostic::error(message).hint("the delimiters are `<< >>`, `<% %>` and `<# #>`; the manual's page on templates lists the context")
}

impl Templates {
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|template| template.0)
    }

    /// The built-in templates, with `own` replacing or adding to them.
    pub fn new(own: &[(String, String)]) -> Result<Templates> {
        let mut tera = Tera::new();
        let [block_start, block_end, variable_start, variable_end, comment_start, comment_end] =
            ["<%", "%>", "<<", ">>", "<#", "#>"].map(Into::into);
        let delimiters = Delimiters {
            block_start,
            block_end,
            variable_start,
            variable_end,
            comment_start,
            comment_end,
        };
        tera.set_delimiters(delimiters).map_err(|error| explain(&error))?;
        let kept = BUILT_IN
            .iter()
            .copied()
            .filter(|(name, _)| own.iter().all(|template| template.0 != *name));
        let all = kept.chain(own.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        tera.add_raw_templates(all.map(|(name, text)| (name, text.replace("\r\n", "\n"))))
            .map_err(|error| explain(&error))?;
        Ok(Templates { tera })
    }

    pub fn render(&self, name: &str, context: &impl Serialize) -> Result<String> {
        let rendered =
            Context::from_serialize(context).and_then(|context| self.tera.render(name, &context));
        rendered.map(|text| text.trim().to_string()).map_err(|error| explain(&error))
    }
}
