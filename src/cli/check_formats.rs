//! The four ways to report a check. All but `human` go to standard output.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};

use super::arguments::CheckFormat;
use super::problem::{Problem, status};
use super::terminal::{self, counted};

#[derive(Default)]
pub struct Checked {
    /// Each worksheet's path with its problems.
    pub worksheets: Vec<(String, Vec<Problem>)>,
    /// The problems that belong to no worksheet.
    pub others: Vec<Problem>,
}

/// Prints the report, and returns the exit status.
pub fn print(checked: &Checked, format: CheckFormat) -> u8 {
    let problems =
        || checked.worksheets.iter().flat_map(|worksheet| &worksheet.1).chain(&checked.others);
    let status = status(problems());
    let report = match format {
        CheckFormat::Human => {
            terminal::report(problems());
            summary(checked)
        }
        CheckFormat::Json => {
            let report = json!({"status": status, "worksheets": checked.worksheets.len(), "problems": problems().map(as_json).collect::<Vec<_>>()});
            format!("{report:#}")
        }
        CheckFormat::Github => {
            problems().map(|problem| annotation(problem) + "\n").collect::<String>()
                + &unseen_annotations(problems().collect())
                + &summary(checked)
        }
        CheckFormat::Junit => junit(checked),
    };
    terminal::print(report.trim_end());
    status
}

fn summary(checked: &Checked) -> String {
    let failed = checked.worksheets.iter().filter(|worksheet| status(&worksheet.1) > 0).count();
    let others = checked.others.iter().filter(|problem| !problem.is_warning()).count();
    let verdict = match (failed, others) {
        (0, 0) => "everything reproduces".into(),
        (_, 0) => format!("{failed} failed"),
        _ => format!("{failed} failed, and {} outside them", counted(others, "problem")),
    };
    format!("checked {}: {verdict}", counted(checked.worksheets.len(), "worksheet"))
}

fn as_json(problem: &Problem) -> Value {
    let (diagnostic, position) = (&problem.diagnostic, problem.position.as_ref());
    let mut object = json!({
        "kind": problem.kind,
        "status": diagnostic.severity as u8,
        "file": problem.file,
        "line": position.map(|at| at.line),
        "column": position.map(|at| at.column),
        "label": problem.label,
        "message": diagnostic.message,
        "hint": diagnostic.hint,
    });
    diagnostic.details.iter().for_each(|(name, value)| object[name] = json!(value));
    object
}

/// A workflow command of GitHub Actions.
fn annotation(problem: &Problem) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let mut properties =
        Vec::from_iter(problem.file.iter().map(|file| format!("file={}", property(file))));
    properties
        .extend(problem.position.iter().map(|at| format!("line={},col={}", at.line, at.column)));
    properties.push(format!("title=idr {}", problem.kind));
    let level = if problem.is_warning() { "warning" } else { "error" };
    format!("::{level} {}::{}", properties.join(","), data(&problem.diagnostic.to_string()))
}

/// A notice of the annotations that GitHub leaves out, if there are any.
fn unseen_annotations(problems: Vec<&Problem>) -> String {
    const SHOWN: usize = 10;
    let warnings = problems.iter().filter(|problem| problem.is_warning()).count();
    let kinds = [(problems.len() - warnings, "more error"), (warnings, "more warning")];
    let unseen =
        kinds.iter().filter(|kind| kind.0 > SHOWN).map(|kind| counted(kind.0 - SHOWN, kind.1));
    match unseen.collect::<Vec<_>>().join(" and ") {
        unseen if unseen.is_empty() => unseen,
        unseen => format!(
            "::notice title=idr::GitHub shows {SHOWN} of a kind, and the log has {unseen}\n"
        ),
    }
}

fn test_case(name: &str, problems: &[Problem]) -> TestCase {
    let text =
        problems.iter().map(|problem| problem.render(false)).collect::<Vec<_>>().join("\n\n");
    let worst = problems
        .iter()
        .rev()
        .max_by_key(|problem| problem.diagnostic.severity)
        .filter(|problem| !problem.is_warning());
    let mut outcome = TestCaseStatus::success();
    if let Some(worst) = worst {
        outcome = TestCaseStatus::non_success(if status(problems) == 1 {
            NonSuccessKind::Failure
        } else {
            NonSuccessKind::Error
        });
        outcome
            .set_type(worst.kind)
            .set_message(worst.diagnostic.message.as_str())
            .set_description(text.as_str());
    }
    let mut case = TestCase::new(name, outcome);
    case.set_classname("idr");
    if worst.is_none() && !text.is_empty() {
        case.set_system_err(text);
    }
    case
}

fn junit(checked: &Checked) -> String {
    let mut suite = TestSuite::new("idr check");
    suite.add_test_cases(
        checked.worksheets.iter().map(|(path, problems)| test_case(path, problems)),
    );
    suite.add_test_cases(checked.others.iter().map(|problem| {
        test_case(problem.file.as_deref().unwrap_or("idr"), std::slice::from_ref(problem))
    }));
    Report::new("idr").add_test_suite(suite).to_string().expect("writing to memory cannot fail")
}
