//! What users of other systems type either works, or its error shows the line that does.

use crate::support::{Ran, eval};

const INPUTS: &str = include_str!("natural_inputs.txt");

/// The program after doing what the hint says. That stands between its last two backticks.
fn amended(program: &str, failure: &Ran) -> Option<String> {
    let hint = failure.err.lines().find_map(|line| line.split_once("hint: "))?.1;
    let line = hint.strip_suffix('`')?.rsplit_once('`')?.1;
    let (settings, code) = program.rsplit_once('\n').unwrap_or(("", program));
    if line.starts_with("#|") {
        return Some(format!("{settings}\n{line}\n{code}"));
    }
    let statements: Vec<_> = code.split("; ").collect();
    let kept = &statements[..statements.len().saturating_sub(line.split("; ").count())];
    Some(format!("{settings}\n{}", [kept, &[line]].concat().join("; ")))
}

/// Why the input does not lead to its value, if it does not.
fn fault(input: &str, expected: Option<&str>) -> Option<String> {
    let (mut program, mut ran) = (input.to_string(), eval("", input));
    // A line in another language may need a setting too.
    for _ in 0..2 {
        if ran.status != 0
            && let Some(next) = amended(&program, &ran)
        {
            ran = eval("", &next);
            program = next;
        }
    }
    if ran.status == 0
        && let Some(expected) = expected
    {
        let settings = program.rsplit_once('\n').map_or("", |parts| parts.0);
        let value = ran.out.lines().last().unwrap_or_default();
        ran = eval("--closure internal", &format!("{settings}\nassert {value} == {expected}"));
    }
    (ran.status != 0).then(|| format!("{input}\nas {}\n{}", program.trim(), ran.err))
}

#[test]
fn each_works_or_shows_the_line_that_does() {
    let lines = INPUTS.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let cases: Vec<_> = lines
        .map(|line| line.split_once("  ==>  ").map_or((line, None), |(a, b)| (a, Some(b))))
        .collect();
    assert_eq!(cases.len(), 108);
    let faults: Vec<_> =
        cases.into_iter().filter_map(|(input, expected)| fault(input, expected)).collect();
    assert!(faults.is_empty(), "{} fail:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn hints_say_what_to_do_instead() {
    for (input, status, hint) in [
        ("simplify(x/x)", 2, "normal form already"),
        ("factor(x^2 - 1)", 2, "denominators in factors"),
        ("evalf(pi)", 2, "`N(pi)`"),
        ("latex(x)", 2, "--format latex"),
        ("f = x^2 + 1; f(2)", 2, "`subs(f, x, 2)`"),
        ("k = 3; k(2 + x)", 2, "`k*(2 + x)`"),
        ("Int(1/(1 + t))", 2, "`#| variable: t`"),
        ("Int(1/(a + b*x))", 2, "`#| parameters: a, b`"),
        ("from sympy import *", 2, "leave this line out"),
        ("assert Int(2*x) == x^2", 1, "holds in the closure `internal`"),
        ("assert Int(2*x) == x^3", 1, "correct the claim"),
        ("log(0)", 2, "diverges"),
    ] {
        eval("", input).expect(status, &[hint]);
    }
}

#[test]
fn a_setting_holds_from_its_line_on() {
    let program = "Int(1)\n#| closure: internal\nInt(1)\n#| notation: functions\nInt(1/x)";
    assert_eq!(eval("", program).quiet().out, "x - eps(x)\nx\nln(x)\n");
    eval("", "#| closure: infernal\nx").expect(0, &["warning", "did you mean `internal`"]);
}
