//! `read`, and values in the input of other systems. `.ci/exchange.py` runs those systems on them.

use crate::support::{Project, Ran, block, eval};

fn exported(format: &str, parameters: &str, program: &str) -> Ran {
    eval(&format!("--closure internal --format {format} --parameters {parameters}"), program)
}

fn reading(name: &str, content: impl AsRef<[u8]>, code: &str) -> Ran {
    let front = "---\nclosure: internal\nparameters: [epsilon, a]\n---\n";
    let project = Project::with(front.to_string() + &block(code));
    project.write(&format!("worksheets/{name}"), content);
    project.run("build")
}

#[test]
fn each_system_gets_its_own_spelling() {
    let program = "Li(2, x)/2\nG([2, 3, 5, 7], x)\nzeta(5, 3)";
    for (format, lines) in [
        ("mathematica", "1/2*PolyLog[2, x]\nG[2, 3, 5, 7, x]\nMZV[{5, 3}]\n"),
        ("ginac", "1/2*Li(2, x)\nG({2, 3, 5, 7}, x)\nzeta({5, 3})\n"),
        ("form", "1/2*lin_(2, x)\nG(2, 3, 5, 7, x)\nzeta(5, 3)\n"),
    ] {
        assert_eq!(exported(format, "a", program).quiet().out, lines);
    }
    let ran = exported("sympy", "a", program).expect(2, &["SymPy cannot express a multiple zeta"]);
    assert!(ran.out.starts_with("Rational(1, 2)*polylog(2, x)\n-Integral("), "{}", ran.out);
}

#[test]
fn sums_are_read_with_their_bounds() {
    let sums = "{HarmonicNumber[4], HarmonicNumber[3, 2], Sum[HarmonicNumber[k]/k, {k, 1, 2}]}";
    reading("sums.m", sums, "assert read(\"sums.m\") == [25/12, 49/36, 7/4]").expect(0, &[]);
    reading("sums.m", "HarmonicNumber[3, -2]", "read(\"sums.m\")").expect(2, &["sums.m:1:1"]);
}

#[test]
fn special_names_keep_their_meaning() {
    let ran =
        exported("mathematica", "N,x_max", "i*N + x_max").expect(0, &["`N` is written `varN`"]);
    assert!(["varN", "*I", "xmax"].iter().all(|name| ran.out.contains(name)), "{}", ran.out);
    assert_eq!(exported("sympy", "E", "E").quiet().out, "Symbol('E')\n");
    assert_eq!(exported("ginac", "I", "I").expect(0, &["misread"]).out, "varI\n");
    assert_eq!(exported("form", "x_max", "x_max").quiet().out, "[x_max]\n");
}

#[test]
fn what_a_system_lacks_is_an_error() {
    eval("--format sympy", "Int(1)").expect(2, &["integration constant", "`internal`"]);
    eval("--format form", "[1, 2]").expect(2, &["FORM cannot express a list"]);
    eval("--format form", "N(pi)").expect(2, &["a decimal"]);
}

#[test]
fn what_is_written_for_mathematica_reads_back() {
    for value in [
        "Int(ln(x)*ln(1 - x)/(1 + x))",
        "H(1, 0, -1, 1) + G(2, a, 3, 5)",
        "Int(arctan(x)/x)",
        "[[zeta(5, 3), i*catalan], [sqrt(2)*pi, euler_gamma]]",
        "series(x^epsilon/(1 - epsilon), epsilon, 3)",
    ] {
        let line = exported("mathematica", "epsilon,a", value).quiet().out;
        reading("f.m", line, &format!("assert read(\"f.m\") == {value}")).quiet();
    }
}

#[test]
fn a_file_is_read_as_mathematica_saves_it() {
    let text = "(* a (* nested *) comment *)\r\nsystem = {{12\\\r\n 34 \\[Epsilon]/x, 2 x^-1 Log[x]},\r\n {1.5`20*^2, -I\r\n + a}};\r\n";
    let claim = "assert read(\"A.m\") == [[1234*epsilon/x, 2*ln(x)/x], [150, a - i]]";
    let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    for bytes in [text.into(), format!("\u{feff}{text}").into_bytes(), utf16.collect()] {
        reading("A.m", bytes, claim).quiet();
    }
    reading("f.txt", "# ours\n[ln(x),\n x\n + 1]", "assert read(\"f.txt\") == [ln(x), x + 1]")
        .quiet();
    reading("f.txt", "Log[x] + Pi", "assert read(\"f.txt\") == ln(x) + pi").quiet();
}

#[test]
fn errors_have_the_position_in_the_file() {
    for (text, place, reason) in [
        ("{1,\n  x + * 2}", "f.m:2:7", "expected a value"),
        ("{1,\n  x/y}", "f.m:2:5", "`y`"),
        ("\n{1, 2", "f.m:2:1", "never closed"),
        ("1 + Run[\"ls\"]", "f.m:1:5", "`Run` is not read"),
        ("x\ny", "f.m:2:1", "the end of the file"),
    ] {
        reading("f.m", text, "read(\"f.m\")").expect(2, &[place, reason]);
    }
    reading("f.txt", "read(\"f.txt\")", "read(\"f.txt\")").expect(2, &["cannot reach files"]);
    reading("../f.m", "1", "read(\"../f.m\")").expect(2, &["outside"]);
}

#[test]
fn ancillary_files_are_written_checked_and_removed() {
    let blocks = [
        "#| label: two-poles\nLi(2, x)",
        "#| label: N\n[1, x]",
        "#| label: digits\n#| export: []\nN(pi)",
        "x",
    ];
    let front = "---\nclosure: internal\nexport: [mathematica, form]\n---\n";
    let project = Project::built(front.to_string() + &blocks.map(block).concat());
    assert!(
        project.read("output/a.m").ends_with("*)\ntwoPoles = PolyLog[2, x];\nresultN = {1, x};\n")
    );
    assert!(project.read("output/a.frm").ends_with("Local [N(2)] = x;\n"));
    project.run("check").quiet();
    project.edit("output/a.m", "PolyLog[2", "PolyLog[3");
    project.run("check").expect(1, &["a.m:2", "edited by hand"]);
    project.run("build").quiet();

    project.edit("worksheets/a.md", ", form", "");
    project.run("check").expect(1, &["a.frm", "no longer exports"]);
    project.run("build").quiet();
    assert!(!project.path("output/a.frm").exists());

    project.edit("worksheets/a.md", "export: []", "export: form");
    project.run("build").expect(2, &["FORM cannot express a decimal", "`#| export: []`"]);
    project.edit("worksheets/a.md", "export: form", "export: sympy");
    project.write("output/a.py", "mine");
    project.run("build").expect(2, &["which idr did not write"]);
}
