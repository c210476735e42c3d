//! `notation: functions` says what a mathematician would, and reads back to an equal value.

use fastrand::Rng;

use crate::support::{Project, block, eval};

const FLAGS: &str = "--closure internal --parameters a";

fn in_functions(flags: &str, inputs: &[String]) -> Vec<String> {
    let ran = eval(&format!("{flags} --notation functions"), &inputs.join("\n")).quiet();
    ran.out.lines().map(String::from).collect()
}

#[track_caller]
fn assert_read_back(flags: &str, inputs: &[String]) -> Vec<String> {
    let written = in_functions(flags, inputs);
    assert_eq!(written.len(), inputs.len());
    let claims =
        inputs.iter().zip(&written).map(|(input, text)| format!("assert {input} == {text}"));
    eval(flags, &claims.collect::<Vec<_>>().join("\n")).quiet();
    written
}

fn random_element(rng: &mut Rng, letters: &[&str], factors: &[&str]) -> String {
    let terms = (0..rng.usize(1..=2)).map(|_| {
        let word: Vec<_> =
            (0..rng.usize(1..=3)).map(|_| letters[rng.usize(..letters.len())]).collect();
        format!("{}*I({})", factors[rng.usize(..factors.len())], word.join(", "))
    });
    terms.collect::<Vec<_>>().join(" - ")
}

#[test]
fn random_elements_read_back() {
    let rational = ["1", "2/3", "x", "1/(1 - x)", "(x^2 + 3*x + 2)/x", "pi^2", "(a + x)"];
    let alphabets: [(&str, &[&str]); 7] = [
        (FLAGS, &["1/x", "1/(1 - x)", "1/(1 + x)"]),
        (FLAGS, &["1/x", "1/(x - 2)", "1/(2*x + 3)"]),
        (FLAGS, &["1/x", "1/(1 + x^2)", "x/(1 + x^2)", "1/(1 - x)"]),
        (FLAGS, &["1/x", "x/(1 - x + x^2)", "1/(x^2 - 2)"]),
        (FLAGS, &["1/x", "1/(x - a)", "1/(x - 1)"]),
        ("--closure internal --parameters a --ring exponential", &["1/x", "exp(x)/x", "exp(-x^2)"]),
        ("--closure free --parameters a", &["1/x", "1/(1 - x)", "1/(1 + x^2)", "1/(x + 2)"]),
    ];
    for (seed, (flags, letters)) in (0..).zip(alphabets) {
        let mut rng = Rng::with_seed(seed);
        let inputs: Vec<_> = (0..6).map(|_| random_element(&mut rng, letters, &rational)).collect();
        assert_read_back(flags, &inputs);
    }
}

#[test]
fn classical_functions_come_back_as_they_were_typed() {
    let inputs = [
        "ln(x)^3",
        "ln(1 - x)^2",
        "ln(2 + x)",
        "ln(1 + x^2)",
        "ln(1 - x^2)",
        "Li(2, 1 - x)",
        "Li(2, -x)",
        "Li(2, x^2)",
        "Li(3, x/(1 + x))",
        "Li(2, (1 + x)/2)",
        "Li(2, x/a)",
        "Li(7, x)",
        "arctan(x)",
        "x*artanh(x)",
        "ln(x)*Li(2, x)",
        "H([1, 0, -1, 1], x)",
        "G([2, 3, 5, 7], x)",
        "Int(arctan(x)/x, 0, x)",
        "1/(1 - x)",
    ];
    assert_eq!(in_functions(FLAGS, &inputs.map(String::from)), inputs);
}

#[test]
fn integrals_come_out_as_in_a_table() {
    let (inputs, expected): (Vec<String>, Vec<&str>) = [
        ("D(Li(3, x))", "Li(2, x)/x"),
        ("Int(ln(1 + x^2)/x)", "-1/2*Li(2, -x^2)"),
        ("Int(x/(1 + x^4))", "1/2*arctan(x^2)"),
        ("Int(1/(x^2 + a^2))", "arctan(x/a)/a"),
        ("Int(artanh(x))", "x*artanh(x) + 1/2*ln(1 - x^2)"),
        ("pi^2/6 - ln(x)*ln(1 - x) - Li(2, x)", "Li(2, 1 - x)"),
        ("series(ln(x)/(1 - x) + x, 3)", "(1 + x + x^2)*ln(x) + x + O(x^3)"),
    ]
    .into_iter()
    .map(|(input, text)| (input.to_string(), text))
    .unzip();
    assert_eq!(assert_read_back(FLAGS, &inputs), expected);
}

#[test]
fn up_to_weight_three_harmonic_polylogarithms_are_classical() {
    let indices = |n: i32| format!("H({}, {}, {})", n / 9 - 1, n / 3 % 3 - 1, n % 3 - 1);
    let inputs: Vec<_> = (0..27)
        .map(indices)
        .chain(["Int(1/(1 + x^3))", "Int(1/(1 + x^4))"].map(String::from))
        .collect();
    for text in assert_read_back(FLAGS, &inputs) {
        assert!(!text.contains(['H', 'G', 'I']), "{text}");
    }
}

#[test]
fn reports_have_functions_where_records_and_scripts_have_the_text_form() {
    let project = Project::built(block("#| closure: internal\nInt(ln(x)^2/x)"));
    assert!(project.body().contains(r"\ln^{3}x"), "{}", project.body());
    assert_eq!(project.results()[0]["text"], "2*I(1/x, 1/x, 1/x)");
    assert_eq!(eval("--closure internal", "ln(x)").quiet().out, "I(1/x)\n");
}
