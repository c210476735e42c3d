//! The relations of constants, beside Singular, and the verifier's records.
//!
//! The script solves for each constant outside S and substitutes it, which Singular does far
//! faster than it reduces by a Gröbner basis. Nothing here shares code with `idr`.

use std::collections::{BTreeMap, HashMap};

use crate::measure::{Bench, compare};

type Word = Vec<u8>;
/// Two words, each after its length, the lesser first.
type Pair = [(usize, Word); 2];
/// Coefficients of products of constants, which are named by number.
type Polynomial = BTreeMap<Vec<usize>, i128>;

fn words(rank: u8, length: usize) -> Vec<Word> {
    (0..length).fold(vec![vec![]], |words, _| {
        words
            .iter()
            .flat_map(|word| (0..rank).map(|letter| [word, &[letter][..]].concat()))
            .collect()
    })
}

fn pair(v: &[u8], w: &[u8]) -> Pair {
    let mut pair = [v, w].map(|word| (word.len(), word.to_vec()));
    pair.sort();
    pair
}

fn lyndon_factors(mut word: &[u8]) -> Vec<&[u8]> {
    let mut factors = Vec::new();
    while let Some(start) = (0..word.len()).min_by_key(|&i| &word[i..]) {
        factors.insert(0, &word[start..]);
        word = &word[..start];
    }
    factors
}

/// A relation whose greatest constant is this one, unless it is a generator.
fn defining_triple([(_, v), (_, w)]: &Pair) -> Option<[Word; 3]> {
    if let [first, rest @ ..] = &lyndon_factors(v)[..]
        && !rest.is_empty()
    {
        return Some([first.to_vec(), rest.concat(), w.clone()]);
    }
    let mut factors = lyndon_factors(w);
    let least = factors.remove((0..factors.len()).min_by_key(|&i| (factors[i].len(), factors[i]))?);
    ((least.len(), least) < (v.len(), &v[..]))
        .then(|| [least.to_vec(), factors.concat(), v.clone()])
}

#[derive(Default)]
struct Relations {
    numbers: HashMap<Pair, usize>,
    shuffles: HashMap<Pair, BTreeMap<Word, i128>>,
}

impl Relations {
    fn shuffle(&mut self, u: &[u8], v: &[u8]) -> BTreeMap<Word, i128> {
        if u.is_empty() || v.is_empty() {
            return [([u, v].concat(), 1)].into();
        }
        if let Some(known) = self.shuffles.get(&pair(u, v)) {
            return known.clone();
        }
        let mut sum = BTreeMap::new();
        for (first, second) in [(u, v), (v, u)] {
            for (word, count) in self.shuffle(&first[1..], second) {
                *sum.entry([&first[..1], &word].concat()).or_default() += count;
            }
        }
        self.shuffles.entry(pair(u, v)).or_insert(sum).clone()
    }

    fn relation(&mut self, [f, g, h]: [&[u8]; 3]) -> Polynomial {
        let mut sum = Polynomial::new();
        for (f, h, sign) in [(f, h, 1), (h, f, -1)] {
            let inner = (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))).skip(1);
            for (i, j) in inner.chain([(f.len(), g.len())]) {
                for (word, count) in self.shuffle(&f[..i], &g[..j]) {
                    let mut monomial = vec![self.numbers[&pair(&word, h)]];
                    monomial.extend((i < f.len()).then(|| self.numbers[&pair(&f[i..], &g[j..])]));
                    monomial.sort();
                    *sum.entry(monomial).or_default() += sign * count;
                }
            }
        }
        sum.retain(|_, coefficient| *coefficient != 0);
        sum
    }
}

fn text(polynomial: &Polynomial) -> String {
    let terms = polynomial.iter().map(|(monomial, c)| {
        monomial.iter().fold(format!("({c})"), |term, n| format!("{term}*c{n}"))
    });
    terms.reduce(|sum, term| sum + "+" + &term).unwrap_or("0".into())
}

/// The script, and how many relations it checks.
fn script(rank: u8, weight: usize) -> (String, usize) {
    let all: Vec<_> = (2..=weight).flat_map(|length| words(rank, length)).collect();
    let mut constants: Vec<_> = all
        .iter()
        .flat_map(|word| (1..word.len()).map(|i| (word.len(), pair(&word[..i], &word[i..]))))
        .collect();
    constants.sort();
    constants.dedup();
    let mut relations = Relations {
        numbers: constants.iter().map(|constant| constant.1.clone()).zip(1..).collect(),
        ..Relations::default()
    };
    let (mut lines, mut generators) = (Vec::new(), 0);
    for (n, (_, constant)) in (1..).zip(&constants) {
        lines.push(match defining_triple(constant) {
            Some([f, g, h]) => {
                let mut relation = relations.relation([&f, &g, &h]);
                let leading = relation.remove(&vec![n]).unwrap();
                format!("poly c{n}=({})/({});", text(&relation), -leading)
            }
            None => {
                generators += 1;
                format!("poly c{n}=g({generators});")
            }
        });
    }
    for word in &all {
        let cuts = (1..word.len())
            .flat_map(|i| (i + 1..word.len()).map(move |j| [&word[..i], &word[i..j], &word[j..]]));
        for triple in cuts.filter(|[f, _, h]| (f.len(), f) < (h.len(), h)) {
            lines.push(format!("if({}!=0){{bad++;}}", text(&relations.relation(triple))));
        }
    }
    (
        format!("ring r=0,(g(1..{generators})),dp; int bad=0;\n{}\nbad; quit;\n", lines.join("\n")),
        lines.len() - constants.len(),
    )
}

pub fn run(bench: &Bench) {
    let verify = |method: &str, rank: &str, weight: usize| {
        let ours = bench.run(
            &format!(
                "idr verify -j 1 --format json --method {method} --rank {rank} --weight {weight}"
            ),
            "",
        );
        let report: serde_json::Value = serde_json::from_str(&ours.output).unwrap();
        assert_eq!(report["holds"], true);
        (ours, report["relations"].clone())
    };
    for (rank, weight) in [(1, 30), (2, 9)] {
        let ((ours, relations), (script, checked)) =
            (verify("exact", &rank.to_string(), weight), script(rank, weight));
        let theirs = bench.run("Singular -q --cpus=1 input", &script);
        assert_eq!((theirs.output.trim(), relations), ("0", checked.into()));
        compare(&format!("exact, rank {rank}, weight {weight}"), &ours, "Singular", &theirs);
    }
    let records =
        [("1", 60), ("2", 12), ("3", 9), ("any", 6), ("1", 200), ("2", 16), ("3", 11), ("any", 8)];
    for (method, sizes) in [("modular", &records[..]), ("exact", &records[1..4])] {
        for (rank, weight) in sizes {
            println!(
                "  {:34} idr {}",
                format!("{method}, rank {rank}, weight {weight}"),
                verify(method, rank, *weight).0
            );
        }
    }
}
