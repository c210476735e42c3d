//! Polynomials in several variables, beside FLINT.

use fastrand::Rng;

use crate::measure::{Bench, Measured, compare};

const NAMES: &str = "a,b,c,d,p,q";

/// Prints the time of `work` alone, so that Python's start is not counted, and then its result.
const TIMED: &str = "
import timeit
print(min(timeit.repeat(work, number=1, repeat=REPEAT)))
print(result)
";

/// The numerators over each power of the two quadratics, then their sum over one denominator.
/// Modulo f, the conjugate of g times g is the resultant r, which is the only denominator.
const PARTIAL_FRACTIONS: &str = "
def polar(f, g, conjugate):
    r = conjugate*g % f
    rest, cofactor, part = ring.constant(1), g**10, ring.constant(0)
    inverse = conjugate**10 % f
    scale = r**10
    for k in range(10):
        digit = (rest % f)*inverse % f/r**(9 if k else 0)
        step = r if k else scale
        part = part*step + digit*f**k
        rest = (rest*step - digit*cofactor)/f
    return part, r**19
def work():
    global result
    f, g = (x - p)**2 + a**2, (x - q)**2 + b**2
    left, scale = polar(f, g, (2*p - x - q)**2 + b**2)
    right, _ = polar(g, f, (2*q - x - p)**2 + a**2)
    result = (left*g**10 + right*f**10)/scale
";

fn flint(bench: &Bench, code: &str, repeat: usize) -> Measured {
    let script = format!(
        "import flint\nring = flint.fmpz_mpoly_ctx.get('x,{NAMES}'.split(','), 'lex')\n\
         x,{NAMES} = ring.gens()\nREPEAT = {repeat}\n{}{TIMED}",
        code.replace('^', "**")
    );
    let mut measured = bench.run("python3 -", &script);
    let (seconds, result) = measured.output.split_once('\n').unwrap();
    (measured.seconds, measured.output) = (seconds.parse().unwrap(), result.trim().into());
    measured
}

fn sparse(random: &mut Rng, terms: usize, degree: u32) -> String {
    let mut term = |_| {
        let powers = NAMES.split(',').map(|name| format!("*{name}^{}", random.u32(..=degree)));
        let powers: String = powers.collect();
        format!("{}{powers}", random.u32(1..100))
    };
    format!("({} + 1)", (1..terms).map(&mut term).collect::<Vec<_>>().join(" - "))
}

pub fn run(bench: &Bench) {
    let command = format!("idr eval --parameters {NAMES} -");
    let ours = |program: &str| bench.run(&command, program);
    let function = |body: &str| format!("def work():\n    global result\n    {body}\n");
    let random = &mut Rng::with_seed(1);
    println!("  idr's times include its start, which takes {}", ours("1"));

    let power = "(1 + a + b + c + d)^15";
    let body = format!("f = {power}; result = len(f*(f + 1))");
    let theirs = flint(bench, &function(&body), 5);
    // There is one term for each monomial of degree up to 30 in four variables.
    assert_eq!(theirs.output, "46376");
    compare("a dense product", &ours(&format!("f = {power}\ng = f*(f + 1)")), "FLINT", &theirs);

    for terms in [10, 20] {
        let [f, g, h] = [(); 3].map(|()| sparse(random, terms, 5));
        let products = format!("u = {f}*{g}; v = {f}*{h}");
        let body = format!("{products}; w = u.gcd(v); result = ({g})*(v/w) == ({h})*(u/w)");
        let theirs = flint(bench, &function(&body), 20);
        assert_eq!(theirs.output, "True");
        let program = format!("{}\nassert u/v*{h} == {g}", products.replace("; ", "\n"));
        compare(&format!("cancelling, {terms} terms a factor"), &ours(&program), "FLINT", &theirs);
    }

    let [f, g] = [(); 2].map(|()| sparse(random, 4, 18));
    let theirs = flint(bench, &function(&format!("result = len(({f}*{g}).factor()[1])")), 20);
    let printed = ours(&format!("{f}*{g}"));
    assert_eq!(printed.output.matches('(').count().to_string(), theirs.output);
    compare("printing a sparse product", &printed, "FLINT", &theirs);

    let theirs = flint(bench, PARTIAL_FRACTIONS, 1);
    assert_eq!(theirs.output, "1");
    let fraction = ours("1/(((x - p)^2 + a^2)^10*((x - q)^2 + b^2)^10)");
    compare("two quadratics to the 10th power", &fraction, "FLINT", &theirs);
}
