//! Systems in ε-form, by order. `IDR_SYSTEMS` names the folder that has their matrices.

use crate::measure::Bench;

pub fn run(bench: &Bench) {
    let Ok(folder) = std::env::var("IDR_SYSTEMS") else {
        return println!("  IDR_SYSTEMS names no folder");
    };
    for (name, variable, epsilon, highest) in [("lee_2_y", "y", "eps", 6), ("pap_1", "x", "ep", 4)]
    {
        let matrix = std::fs::read_to_string(format!("{folder}/{name}.m"));
        bench.write("system.m", &matrix.expect("the matrix can be read"));
        for order in 2..=highest {
            let program = format!(
                "A = read(\"system.m\");\n\
                 f = dsolve([D(u) == A*u, E(u) == 1..count(A)], u, {epsilon}, {order} + 1);\n\
                 sum([terms(g) for g in coeff(f, {epsilon}, {order})])"
            );
            let flags = format!("--closure internal --variable {variable} --parameters {epsilon}");
            let measured = bench.run(&format!("idr eval -j 1 {flags} -"), &program);
            let work = format!("{name} to order {order}");
            println!("  {work:34} idr {measured}   {} terms in that order", measured.output.trim());
        }
    }
}
