//! Seeded mutations of valid input, through the parsers and everything behind them.
//!
//! `IDR_FUZZ_ROUNDS=1000000 cargo test --release fuzz` makes a long run of it.

use std::time::Duration;

use fastrand::Rng;

use crate::diagnostic::{self, Diagnostic, exit_status};
use crate::files::{File, NoFiles};
use crate::lang::{self, Interpreter, Settings, builtins};
use crate::limits::Limits;
use crate::report::{self, Place, Record, Templates};
use crate::worksheet;

const SMALL: Limits = Limits {
    terms: 3000,
    degree: 60,
    digits: 500,
    list: 3000,
    depth: 40,
    time: Duration::from_millis(300),
    ..Limits::DEFAULT
};

const WORKSHEET: &str = "---\ntitle: \"On $\\beta$ `{idr} 1`\"\nauthor:\n  - name: É\nparameters: [a]\nabstract: >\n  Two\n  lines\nbibliography: r.bib\n---\n\
    # Head[^n] *a* $x_1$\n\nSee @l, [@k, p. 1; @m], ![p](p.png) <b>é</b> <!-- c --> [a](b) `r`{=latex} \\(y `{idr} a`\\)\n\n\
    > - ```idr\n>   #| label: l\n>   #| caption: 'é $c$'\n>   #| closure: [free, internal]\n>   Int(a/x^2)\n>   ```\n\n\
    ::: {#thm-a name=\"é\"}\n(a) b^[c]\n(b) [[d|é]] ==e== [f]{.g}\n:::\n\\begin{proof}[é]\\label{p} \\ref{p}\\end{proof}\n\n> [!tip] é\n\n\
    é   b\n--  --\n1   2\n\n: é {#t}\n\n+--+\n|é |\n+--+\n\n\\newcommand{\\a}[1]{#1} $$\\a{é}$$ {#e}\n\n```{math}\n:label: m\nx\n```\n\n\
    $$\n\\begin{align}a&b\\end{align}\n$$\n\n| a | b |\n|---|--:|\n| $|w|$ | é |\n\n[^n]: note\n\n\
    ~~~{idr}\n#| show: derivation\n#| echo: true\nf(u) = u*I(1/x)\nE(f(x))\ntable([\"é $a$\"], [[1]])\n~~~\n";

const SPLINTERS: &str = "( ) [ ] , - ^ / * 0 1 -1 1/2 99 1e3 x a \" $ $$ \\ { } ` ``` \n # #| : --- > | @ é − 漢 \t \r .. = == ; [] \
    O(x) ln(x) I(1/x) series(x,2) eps(x) true N(x,1,3) exp(x) sqrt(1-x^2) [1/x] \u{a0} \0 <!-- [^n] & \n\n";

fn rounds() -> u64 {
    std::env::var("IDR_FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap())
}

fn mutated(text: &str, rng: &mut Rng) -> String {
    let splinters: Vec<_> = SPLINTERS.split(' ').chain([" "]).collect();
    let mut parts: Vec<&str> = text
        .split_inclusive(|c: char| !c.is_alphanumeric())
        .flat_map(|part| {
            <[_; 2]>::from(
                part.split_at(part.trim_end_matches(|c: char| !c.is_alphanumeric()).len()),
            )
        })
        .filter(|part| !part.is_empty())
        .collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        match rng.u8(..6) {
            0 => parts[at] = "",
            1 => parts.swap(at, other),
            2 => parts.insert(at, splinters[rng.usize(..splinters.len())]),
            3 => {
                parts[at] =
                    builtins::all().nth(rng.usize(..builtins::all().count())).unwrap().name()
            }
            _ => parts[at] = splinters[rng.usize(..splinters.len())],
        }
    }
    parts.concat()
}

/// Runs `test` on mutations of `seeds`, and requires that some of them are accepted and some not.
fn fuzz(seeds: &[&str], test: impl Fn(&str, &mut Rng) -> diagnostic::Result<()>) {
    let mut accepted = 0;
    for round in 0..rounds() {
        let mut rng = Rng::with_seed(round);
        let input = mutated(seeds[rng.usize(..seeds.len())], &mut rng);
        let run = std::panic::AssertUnwindSafe(|| {
            diagnostic::within(SMALL.start(), || test(&input, &mut rng))
        });
        accepted += u64::from(
            std::panic::catch_unwind(run)
                .unwrap_or_else(|_| panic!("round {round}: {input:?}"))
                .is_ok(),
        );
    }
    assert!(accepted > rounds() / 100 && accepted < rounds(), "{accepted} accepted");
}

#[test]
fn programs() {
    let examples: Vec<_> =
        builtins::all().flat_map(|builtin| builtin.example.1.split(" == ")).collect();
    fuzz(&examples, |program, rng| {
        let mut settings = Settings {
            ring: crate::rings::RINGS[rng.usize(..crate::rings::RINGS.len() + 5).saturating_sub(5)]
                .name
                .into(),
            closure: crate::closure::Kind::ALL[rng.usize(..7).min(4)].name().into(),
            functions: vec!["b".into()],
            parameters: vec!["a".into()],
            radicand: Some("1 - x^2".into()),
            ..Settings::default()
        };
        settings.drop_foreign();
        let mut interpreter = Interpreter::new(&settings)?;
        for statement in lang::parse(program, 0)?.statements {
            let printed = statement.to_string();
            assert_eq!(lang::parse(&printed, 0).unwrap().statements[0].to_string(), printed);
            report::plain_latex(&statement.expr, &settings, lang::Notation::Hyperlogs);
            let Some(outcome) = interpreter.show(&statement, true)? else { continue };
            let texts = outcome
                .steps
                .iter()
                .map(|step| &step.expr)
                .chain([&outcome.expr])
                .map(|expr| expr.to_string());
            for text in texts.filter(|_| !program.contains('N')) {
                match interpreter.evaluate_alone(&lang::parse_expression(&text, 0)?) {
                    Ok(again) => {
                        assert_eq!(again.equals(&outcome.value), Ok(true), "{text} in {settings:?}")
                    }
                    Err(error) => {
                        assert_eq!(
                            error.cause,
                            diagnostic::Cause::Limit,
                            "{text} in {settings:?}: {error}"
                        )
                    }
                }
            }
        }
        Ok(())
    });
}

fn build(text: &str, templates: &Templates) -> diagnostic::Result<Record> {
    let (source, mut diagnostics) = match worksheet::decode(text.as_bytes()) {
        (source, None) => (source, Vec::new()),
        (_, Some(error)) => return Err(error),
    };
    let sound = |diagnostics: &[Diagnostic]| {
        (exit_status(diagnostics) == 0).then_some(()).ok_or(Diagnostic::error("refused"))
    };
    let file = File { path: "a.md".into(), text: source.as_str().into(), start: 0 };
    let sheet = worksheet::read(&file, &NoFiles, &mut diagnostics);
    sound(&diagnostics)?;
    let runs = worksheet::run(&sheet, std::rc::Rc::new(NoFiles), &mut diagnostics);
    sound(&diagnostics)?;
    let rendered = report::render(
        &sheet,
        &runs,
        &source,
        &Place::default(),
        &NoFiles,
        templates,
        &mut diagnostics,
    )?;
    assert!(!rendered.report.contains(|c: char| c.is_ascii_control() && !"\n\t".contains(c)));
    report::render_markdown(&sheet, &runs, &Place::default(), &NoFiles);
    Ok(Record::new(&sheet, &runs))
}

#[test]
fn worksheets() {
    let templates = Templates::new(&[]).unwrap();
    build(WORKSHEET, &templates).unwrap();
    fuzz(&[WORKSHEET], |text, _| build(text, &templates).map(drop));
}

#[test]
fn records() {
    let record = build(WORKSHEET, &Templates::new(&[]).unwrap()).unwrap();
    fuzz(&[&record.to_json()], |json, _| {
        report::compare(&Record::from_json(json)?, &record).map(drop)
    });
}
