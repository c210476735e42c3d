//! Every step of a derivation reads back to the result.

use fastrand::Rng;

use crate::samples::pairs;
use crate::support::{Project, block};

#[test]
fn every_step_equals_the_result_in_every_ring_and_closure() {
    for (seed, (ring, closure)) in (0..).zip(pairs()) {
        let mut rng = Rng::with_seed(seed);
        let (f, g) = (ring.element(&mut rng, 2), ring.element(&mut rng, 1));
        let [u, v] = [(); 2].map(|()| ring.atom(&mut rng));
        let program = format!(
            "f = {f}; h(s) = s*{g};\nInt(f)\nD(f, 2)\nE(h(f))\n-2*f*{g}/3\n{g}^2\nI({u}, {v})\neps({u}, {v})\n\
             c([T({u}), T({v})], [T({v}), T({u})])\nsum([Int({u}) for i in 1..2])\nQ({u}) + shuffle([{u}], [{v}])"
        );
        let results =
            Project::built(ring.front_matter(closure, "show: derivation") + &block(&program))
                .results();
        let algebra = ring.algebra(closure);
        assert_eq!(results.len(), 10);
        for result in results {
            let steps = result["steps"].as_array().unwrap();
            assert_eq!(steps.last().unwrap()["text"], result["text"]);
            let value = algebra.element(result["text"].as_str().unwrap()).unwrap();
            for step in steps {
                assert_eq!(
                    algebra.element(step["text"].as_str().unwrap()).unwrap(),
                    value,
                    "{step} in {algebra:?}"
                );
            }
        }
    }
}

#[test]
fn the_rules_are_named() {
    for (input, rules) in [
        (
            "Int(x/(x + 2)^2*I(1/x))",
            &["split into integrable and non-integrable parts", "integration by parts"][..],
        ),
        ("I(1/x, 1/x)^2", &["generalised shuffle", "relation of constants"]),
        ("c([1/x, 1/x], [1/x, 1/x])", &["relation of constants"]),
        ("D(x*I(1/x))", &["Leibniz rule"]),
        ("E((x + 1)*I(1/x))", &["linearity of the evaluation"]),
    ] {
        let steps =
            Project::built(block(&format!("#| show: derivation\n{input}"))).results()[0]["steps"]
                .clone();
        let used: Vec<_> =
            steps.as_array().unwrap().iter().map(|step| step["rule"].as_str().unwrap()).collect();
        assert!(rules.iter().all(|rule| used.contains(rule)), "{input}: {used:?}");
    }
}
