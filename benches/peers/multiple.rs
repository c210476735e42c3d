//! Integrals over several variables, beside HyperFORM.
//!
//! `IDR_MULTIPLE` names a table of integrals, `IDR_HYPERFORM` the folder that has `hyperform.h`,
//! and `IDR_FORM` the program of FORM 5.

use std::env::var;

use crate::measure::{Bench, Measured, compare, in_turn};

const OURS: &str = "idr eval --closure internal --parameters s";

/// The parts between the separators that stand outside all brackets.
fn split(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == separator && depth == 0
    };
    text.split(is_separator).collect()
}

/// A product with `function` around each of its bases.
fn wrapped(product: &str, function: &str) -> String {
    let factor = |factor: &str| match split(factor, '^')[..] {
        _ if factor.contains("ln(") => factor.replace("ln(", "HYPlog("),
        [base, exponent] => format!("{function}({base})^{exponent}"),
        _ => format!("{function}({factor})"),
    };
    split(product, '*').into_iter().map(factor).collect::<Vec<_>>().join("*")
}

/// HyperFORM integrates to ∞ only, so a cube is mapped first. That is not timed.
fn on_orthant(bench: &Bench, integrand: &str, variables: &str) -> String {
    let images: Vec<_> = variables.split(',').map(|v| format!("{v}/(1 + {v})")).collect();
    let slopes: String = variables.split(',').map(|v| format!("/(1 + {v})^2")).collect();
    let program = format!("f({variables}) = {integrand}\nf({}){slopes}", images.join(", "));
    bench
        .run(&format!("idr eval --parameters {variables} -"), &program)
        .output
        .replace([' ', '\n'], "")
}

fn hyperform(bench: &Bench, folder: &str, integrand: &str, variables: &str) -> Measured {
    let [above, below] = split(integrand, '/')[..] else { panic!("{integrand} is no fraction") };
    let below = if split(below, '^').len() == 1 { &below[1..below.len() - 1] } else { below };
    let below = if split(below, '+').len() + split(below, '-').len() > 2 {
        format!("({below})")
    } else {
        below.into()
    };
    let order: Vec<_> = (1..=variables.split(',').count()).map(|k| k.to_string()).collect();
    let steps = order.iter().map(|k| format!("#call HypIntegrationStep(F,{k})\n"));
    let script = format!(
        "#-\n#include- hyperform.h\noff statistics;\n#define HYPMAXEP \"0\"\nsymbols {variables},ep,s;\n\
         #define IntegrationSequence \"{}\"\ncfunctions num,den;\nlocal F = {}*{};\n.sort\n#call HypParseInputExpr(ep,num,den,{variables})\n\
         .sort\n#call HypEpExpand\n#call HypSimplify\n{}#call HypFinalizeResult(ep,0)\nprint;\n.end\n",
        order.join(","),
        wrapped(above, "num"),
        wrapped(&below, "den"),
        steps.collect::<String>()
    );
    bench.write("integral.frm", &script);
    let form = var("IDR_FORM").unwrap_or("form".into());
    bench.run(&format!("{form} -q -p {folder} integral.frm"), "")
}

/// The result in our language, unless it has words that are not reduced to zeta values.
fn reduced(output: &str) -> Option<String> {
    let value = output
        .rsplit_once("F=")
        .or(output.rsplit_once("F ="))?
        .1
        .replace([' ', '\n', ';', '\\'], "");
    let value =
        (2..10).fold(value, |value, n| value.replace(&format!("z{n}"), &format!("zeta({n})")));
    (!value.contains("HYP")).then_some(value)
}

/// The period of the zigzag graph with n loops: a strip of triangles whose ends are joined by an
/// edge of length 1. Its value is a theorem of Brown and Schnetz.
fn zigzag(bench: &Bench, n: usize) {
    let entry = |i: usize, j: usize| match (i.min(j), i.max(j)) {
        (i, _) if i == n - 1 => (0..n).map(|k| format!("a{k} + ")).collect::<String>() + "1",
        (i, j) if j == n - 1 => format!("a{i} + a{}", i + 1),
        (i, j) if i == j => format!("a{i} + a{} + b{i}", i + 1),
        (i, j) if i + 1 == j => format!("a{j}"),
        _ => "0".into(),
    };
    let row = |i| format!("[{}]", Vec::from_iter((0..n).map(|j| entry(i, j))).join(", "));
    let edges: String = (0..n - 1).map(|k| format!("a{k}, b{k}, ")).collect();
    let program = format!(
        "n = {n};\nperiod = Int(1/det([{}])^2, [{edges}a{}], 0, infinity);\n\
         assert period == 4*(2*n - 2)!/(n!*(n - 1)!)*(1 - (1 - (-1)^n)/2^(2*n - 3))*zeta(2*n - 3)",
        Vec::from_iter((0..n).map(row)).join(", "),
        n - 1
    );
    let [one, two] =
        in_turn([1, 2], |threads| bench.run(&format!("{OURS} -j {threads} -"), &program));
    let work = format!("zigzag with {n} loops");
    println!("  {work:34} idr {one}  to {two}   two threads ×{:.2}", one.seconds / two.seconds);
}

pub fn zigzags(bench: &Bench) {
    [6, 7].into_iter().for_each(|loops| zigzag(bench, loops));
}

pub fn run(bench: &Bench) {
    let Ok(path) = var("IDR_MULTIPLE") else { return println!("  IDR_MULTIPLE names no table") };
    for row in std::fs::read_to_string(path).expect("the table can be read").lines().skip(1) {
        let [name, variables, to, _, _, _, their_time, integrand] =
            row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("a row has eight columns")
        };
        let program = format!("Int({integrand}, [{variables}], 0, {to})");
        let on = |threads: u8| bench.run(&format!("{OURS} -j {threads} -"), &program);
        let ours = on(1);
        // A row has no time for HyperFORM if that fails on it, or takes too long.
        match var("IDR_HYPERFORM").ok().filter(|_| their_time.parse::<f64>().is_ok()) {
            Some(folder) => {
                let mapped = if to == "1" {
                    on_orthant(bench, integrand, variables)
                } else {
                    integrand.into()
                };
                let theirs = hyperform(bench, &folder, &mapped, variables);
                let value = reduced(&theirs.output);
                value.iter().for_each(|value| {
                    drop(
                        bench.run(
                            &format!("{OURS} -"),
                            &format!("assert {value} == {}", ours.output),
                        ),
                    )
                });
                let peer = if value.is_some() { "HyperFORM" } else { "unreduced" };
                compare(name, &ours, peer, &theirs);
            }
            None => println!("  {name:34} idr {ours}"),
        }
        if ours.seconds > 0.5 {
            let [one, two] = in_turn([1, 2], on);
            assert_eq!(one.output, two.output);
            println!(
                "  {name:34} two threads give {:.2} times the speed",
                one.seconds / two.seconds
            );
        }
    }
}
