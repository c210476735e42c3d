//! What is too large is refused, with the limit and its flag.

use crate::support::{Project, block, eval};

fn refused(worksheet: &str, texts: &[&str]) {
    // The cap on memory and the timeout turn a missing estimate into another message.
    #[cfg(target_os = "linux")]
    let ran = Project::with(worksheet).shell("ulimit -v 2000000; exec \"$0\" build --timeout 30");
    #[cfg(not(target_os = "linux"))]
    let ran = Project::with(worksheet).run("build --timeout 30");
    assert!(ran.expect(2, texts).err.len() < 5000);
}

#[test]
fn huge_computations() {
    let integral = |poles: &str| format!("I([1/(x - k) for k in {poles}])");
    for (program, flag) in [
        ("9^9^9^9", "--max-digits"),
        ("1e999999999999", "--max-digits"),
        ("factorial(10^10)", "--max-digits"),
        ("binomial(10^10, 10^9)", "--max-digits"),
        ("(x + 1)^1000000000", "--max-degree"),
        ("1/x^(10^30)", "--max-degree"),
        ("D(1/x, 10^10)", "--max-degree"),
        ("series(1/(1 - x), 10^9)", "--max-degree"),
        ("coeff(Li(2, x), 10^9, 0)", "--max-degree"),
        ("I(1/x)^(10^9)", "--max-degree"),
        ("1..10^12", "--max-list"),
        ("lyndon(26, 40)", "--max-list"),
        ("generators(9, 30)", "--max-list"),
        ("[0 for i in 1..10^5 for j in 1..10^5]", "--max-list"),
        ("f(a) = [a, a, a, a, a, a, a, a]; f(f(f(f(f(f(f(f(f(f(0))))))))))", "--max-list"),
        (&format!("{}*{}", integral("1..20"), integral("21..40")), "--max-terms"),
        ("(G(1) + G(2) + G(3))^50", "--max-terms"),
        ("(eps(x) + eps(x^2) + eps(x^3) + eps(x^4) + 1)^5000", "--max-terms"),
        ("generators(1, 10^6)", "--max-depth"),
        ("Li(10^9, x)", "--max-depth"),
        ("f(n) = f(n + 1)\nf(0)", "--max-depth"),
        (&format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000)), "--max-depth"),
        (&"[".repeat(100_000), "--max-depth"),
        (&format!("{}x", "-".repeat(100_000)), "--max-depth"),
        (&format!("{}x", "x^".repeat(100_000)), "--max-depth"),
        (&format!("x{}", "[1]".repeat(100_000)), "--max-depth"),
        ("#| closure: internal\nN(Li(2, x), 1/2, 10^9)", "--max-"),
    ] {
        refused(&block(program), &["a.md:", "limit", flag]);
    }
    refused(&block("verify(9, 30)"), &["a.md:2:1"]);
}

#[test]
fn huge_files() {
    refused("---\nparameters: &a [a, a, a]\nfunctions: [*a, *a]\n---\n", &["a.md:2:", "aliases"]);
    refused(&format!("---\ntitle: {}\n---\n", "[".repeat(100_000)), &["a.md:2:", "limit"]);
    refused(&"word ".repeat(4_000_000), &["limit", "--max-file-size"]);
}

#[test]
fn long_and_deep_input_below_the_limits_works() {
    for markdown in [
        ">".repeat(50_000),
        "*a ".repeat(20_000),
        "\\( $a [@ ".repeat(5_000),
        block(&format!("{}1", "x + ".repeat(50_000))),
    ] {
        Project::built(markdown);
    }
    let nested = format!("#| show: derivation\n{}x{}", "-(1 + ".repeat(450), ")".repeat(450));
    assert_eq!(Project::built(block(&nested)).results()[0]["text"], "x");
}

#[test]
fn flags_move_the_limits() {
    eval("--max-terms 10", "I(1/x, 1/(x + 1), 1/(x + 2))*I(1/(x + 3), 1/(x + 4), 1/(x + 5))")
        .expect(2, &["10 terms", "--max-terms"]);
    eval("--max-degree 20000", "terms(x^20000)").quiet();
    eval("--max-depth 30000", &format!("{}x{}", "(".repeat(25_000), ")".repeat(25_000))).quiet();
}

#[test]
fn the_timeout_interrupts_any_computation() {
    for program in [
        "independent([1/(x + n) for n in 1..30000])",
        "1/(x^5000 + 3*x^1234 + x + 7)",
        "f(n) = sum([f(n - 1) + f(n - 1) for k in [1] if n > 0])\nf(60)",
        "c([1/x, 1/(x+1), 1/(x+2), 1/x, 1/(x+3), 1/(x+5), 1/x, 1/(x+7)], [1/(x+4), 1/x, 1/(x+6), 1/(x+1), 1/x, 1/(x+2), 1/x, 1/x])",
    ] {
        eval("--timeout 0.1", program).expect(2, &["time limit", "--timeout"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn verify_knows_a_cap_on_memory() {
    let capped = "ulimit -v 1000000; exec \"$0\" verify --rank 2 --weight 21 --timeout 1";
    Project::new().shell(capped).expect(2, &["of memory, but there are only 1024 MB"]);
}
