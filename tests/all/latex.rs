//! Formulas mean what they should, and look as they should.

use fastrand::Rng;

use crate::latex_reader::read;
use crate::samples::{Ring, pairs};
use crate::support::{Project, block, eval};

/// An input with brackets in every awkward place.
fn tangle(ring: &Ring, rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return if rng.bool() { ring.base(rng) } else { format!("I({})", ring.atom(rng)) };
    }
    let (f, g) = (tangle(ring, rng, depth - 1), tangle(ring, rng, depth / 3));
    match rng.u8(..10) {
        0 => format!("({f}) - ({g})"),
        1 => format!("({f})*({g})"),
        2 => format!("-({f})*2/3"),
        3 => format!("({g})^2"),
        4 => format!("Int({f})*({g})"),
        5 => format!("I({g}, {f})"),
        6 => format!("({g})*E({f})/2"),
        7 => format!("D({f}) + (-({g}))"),
        8 => format!("eps({f}, {g})"),
        _ => format!("2*(1/3)*Int({f})/(5/7)"),
    }
}

#[test]
fn both_sides_of_every_equation_read_back_to_the_value() {
    for (seed, (ring, closure)) in (0..).zip(pairs()) {
        let mut rng = Rng::with_seed(seed);
        let algebra = ring.algebra(closure);
        let inputs: Vec<_> = (0..8).map(|_| tangle(ring, &mut rng, 2)).collect();
        let blocks = ["integrals", "tensors", "hyperlogs"]
            .map(|notation| block(&format!("#| notation: {notation}\n{}", inputs.join("\n"))));
        let body =
            Project::built(ring.front_matter(closure, "max-terms: 100000") + &blocks.concat())
                .body();
        let equations: Vec<_> =
            body.split_once("\\par\\ifdim").unwrap().0.split("equation{").skip(1).collect();
        assert_eq!(equations.len(), 3 * inputs.len());
        for (equation, input) in equations.iter().zip(inputs.iter().cycle()) {
            let value = algebra.element(input).unwrap();
            for side in read(&equation[..equation.rfind('}').unwrap()])
                .into_iter()
                .chain(read(&value.to_latex()))
            {
                assert_eq!(
                    algebra.element(&side).unwrap(),
                    value,
                    "{input} as {equation} in {algebra:?}"
                );
            }
        }
    }
}

#[test]
fn formulas_are_written_as_by_hand() {
    for (flags, input, latex) in [
        ("", "1/(4*x^2 - 1)", r"\frac{1}{(2x - 1)(2x + 1)}"),
        ("", "-x + 1/2", r"-x + \frac{1}{2}"),
        ("", "-I(1/x)/2", r"-\frac{1}{2}\int\frac{1}{x}"),
        (
            "",
            "lyndon_form(2*I(1/x, 1/x))",
            r"\left(\int\frac{1}{x}\right)^{2} - c\!\left(\frac{1}{x}, \frac{1}{x}\right)",
        ),
        (
            "--parameters alpha,b_1,mass,z2",
            "alpha*b_1*mass*z2",
            r"\alpha b_{1}\,\mathit{mass}\,z_{2}",
        ),
        ("--ring differential --functions φ", "D(phi)^2*D(φ, 4)", r"(\phi')^{2}\phi^{(4)}"),
        (
            "--notation hyperlogs --closure shuffle",
            "I(1/x, 2/(2*x + 3))",
            r"G\!\left(0, -\frac{3}{2}; x\right)",
        ),
        (
            "--notation tensors",
            "I(1/x, 1/x)",
            r"\sigma\!\left(\frac{1}{x} \otimes \frac{1}{x}\right)",
        ),
        ("--ring exponential", "x*exp(-x/2)", r"x\,\mathrm{e}^{-x/2}"),
    ] {
        assert_eq!(eval(&format!("--format latex {flags}"), input).quiet().out.trim(), latex);
    }
}

#[test]
fn inputs_that_differ_look_different() {
    for (options, input, latex) in [
        ("ring: constants", "c(2, 2)", "c_{2,2}"),
        ("ring: constants", "c([2], [2])", "c(2, 2)"),
        ("ring: constants", "shuffle([2], 3)", r"\idrl(\int 2\idrr)"),
        ("parameters: a", "a*subs(a*x, a, 2)", r"\big|_{a=2}\bigr)"),
        ("closure: free", "eps(x) + O(x)", r"\eta"),
        ("closure: free", "coeff(I(1/x)^2, 0)", r"\eta"),
        ("closure: internal", "[N(ln(x), 2, 3)]", r"\approx"),
        ("max-terms: 3", "series(1/(1 - x), 8)", r"and 5 more}\idrbreak1 + O(x^{8})"),
    ] {
        let body = Project::built(block(&format!("#| {options}\n{input}"))).body();
        assert!(body.contains(latex), "{body}");
    }
}

#[test]
fn a_cut_value_says_so_and_the_record_keeps_all() {
    let project = Project::built(block("#| max-terms: 3\n(x + 1)^9"));
    assert!(project.body().contains("and 7 more") && !project.body().contains("126"));
    assert!(project.results()[0]["text"].as_str().unwrap().ends_with("9*x + 1"));
}

#[test]
fn every_macro_starts_with_idr() {
    let results = Project::built(block("#| label: a\nx")).read("output/a.results.tex");
    let definitions: Vec<_> = results
        .match_indices("def\\")
        .filter(|(at, _)| !results[..*at].ends_with("name"))
        .collect();
    assert!(definitions.len() > 50);
    for (at, _) in definitions {
        let name = &results[at + 4..];
        assert!(["idr", "csname idr"].iter().any(|own| name.starts_with(own)), "{}", &name[..20]);
    }
}

#[test]
fn a_list_of_closures_is_one_table() {
    let project = Project::built(block("#| closure: [free, quasi]\nInt(1)"));
    assert_eq!(project.body().matches("\\idrtable").count(), 1);
    let values: Vec<_> = project
        .results()
        .iter()
        .map(|r| format!("{} {}", r["settings"]["closure"], r["text"]))
        .collect();
    assert_eq!(values, [r#""free" "x - eps(x)""#, r#""quasi" "x""#]);
}

#[test]
fn a_dependency_and_a_relation_are_shown() {
    let body =
        Project::built(block("independent([1/x, 2/x + 1])\nrelation([1/x], [1/x], [1/x, 1/x])"))
            .body();
    assert!(
        body.contains("since") && body.contains("\\partial(x)") && body.contains("= 0}"),
        "{body}"
    );
}

#[test]
fn a_caption_in_a_paper_refers_to_its_own_worksheet() {
    let project = Project::built(
        ["#| label: e\nx", "#| label: t\n#| caption: See @e\nx"].map(block).concat(),
    );
    assert!(project.read("output/a.results.tex").contains("See (\\ref{idr:a:e})"));
}

#[test]
fn legends_and_derivations_say_something() {
    let body = Project::built(block(
        "#| closure: internal\n#| show: derivation\nf = 1/x\nplot([Li(n, x) for n in 8..9], 0, 1)",
    ))
    .body();
    assert!(
        body.contains("\\addlegendentry{$\\mathrm{Li}_{9}(x)$}")
            && !body.contains("\\idrderivation"),
        "{body}"
    );
}

#[test]
fn bounds_and_operators_stand_where_they_belong() {
    let body = Project::built(block(
        "#| closure: internal\nInt(1/(1 - u)/v, [u, v], 0, [v, 1])\nfactored([1, -1/x, 0], x^2)\n\
         plot([Int(exp(-x), x, infinity)], 0, 1)",
    ))
    .body();
    for part in [
        r"\int_{0}^{1}\int_{0}^{v}",
        r"(\partial - 1)",
        r"\partial + \frac{1}{x}",
        r"\int_{x}^{\infty}",
    ] {
        assert!(body.contains(part), "{part} in {body}");
    }
}

#[test]
fn pgfplots_is_loaded_only_for_plots() {
    for (input, has_plot) in [("plot([ln(x)], 0, 1)", true), ("ln(x)", false)] {
        let files = Project::built(block(&format!("#| closure: internal\n#| label: a\n{input}")))
            .files("output");
        assert_eq!(
            [&files["a.tex"], &files["a.results.tex"]].map(|file| file.contains("{pgfplots}")),
            [has_plot; 2]
        );
    }
}

#[test]
fn templates_can_be_replaced_and_their_errors_have_a_line() {
    let project = Project::with(block("x + x"));
    project.write("mine/equation.tex", "LEFT << left >> RIGHT << right >>");
    project.run("build --templates mine").quiet();
    assert!(project.body().contains("LEFT x + x RIGHT 2x"));
    project.run("check --templates mine").quiet();
    for broken in ["\n<< nothing >>", "\n<% if %>"] {
        project.write("mine/equation.tex", broken);
        project.run("build --templates mine").expect(2, &["equation.tex:2:"]);
    }
}
