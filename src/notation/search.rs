//! Chooses the generators of a formula.

use super::Rest;
use super::arguments::arguments;
use super::generators::{Rewriter, single};
use super::polylogarithms::Row;
use super::polynomial::{self, GeneratorId, Polynomial, Words, linear_part, slope, substitute};

/// Of each weight, so many polylogarithms are tried, and so many of the element's own words.
const MOST_ROWS: usize = 40;

/// A formula, and the generators that could enter it.
#[derive(Clone)]
struct Tableau {
    formula: Polynomial,
    rows: Vec<Row>,
}

impl Tableau {
    /// The generator `leaving` in terms of the row that has it alone in a term.
    fn solved(&self, row: usize, leaving: GeneratorId) -> Polynomial {
        let (entering, value) = &self.rows[row];
        let excess = value - &polynomial::variable(*entering);
        &polynomial::variable(leaving) - &excess.scale(&slope(value, leaving).inverse())
    }
}

impl Rewriter<'_> {
    /// The best formula that the effort allows.
    pub fn formula(&mut self, words: &Words) -> Polynomial {
        let plain = self.word_by_word(words);
        if self.rest == Rest::Formal {
            return plain;
        }
        let Some(found) = self.search(words) else { return plain };
        let is_worse = self.has_words(&found) && self.cost(&plain) <= self.cost(&found);
        if is_worse { plain } else { found }
    }

    /// About the length of the formula on the page.
    fn cost(&self, f: &Polynomial) -> usize {
        let terms = f.chunk_by(|a, b| a.0.0 == b.0.0).map(|run| {
            let mut distinct = run[0].0.0.clone();
            distinct.dedup();
            let functions: usize = distinct.iter().map(|&id| self.generator(id).cost).sum();
            let numbers = run.iter().map(|(_, c)| match c.has_symbols() {
                true => 3 * c.terms().len() + 1,
                false => 2,
            });
            2 + functions + numbers.sum::<usize>()
        });
        terms.sum()
    }

    fn search(&mut self, words: &Words) -> Option<Polynomial> {
        let changed = self.changed(words)?;
        let mut tableau = Tableau { formula: self.decomposed(&changed)?, rows: Vec::new() };
        // Where the effort runs out, the formula so far is still right.
        _ = self.name_words(&mut tableau, &changed).and_then(|()| self.shorten(&mut tableau));
        Some(tableau.formula)
    }

    fn has_words(&self, f: &Polynomial) -> bool {
        polynomial::generators(f).any(|id| self.is_word(id))
    }

    fn words_of_weight(&self, f: &Polynomial, weight: usize) -> bool {
        polynomial::generators(f).any(|id| self.is_word(id) && self.generator(id).weight == weight)
    }

    fn exchange(&mut self, tableau: &mut Tableau, row: usize, leaving: GeneratorId) -> Option<()> {
        let value = tableau.solved(row, leaving);
        let mut next = tableau.clone();
        for f in next.rows.iter_mut().map(|row| &mut row.1).chain([&mut next.formula]) {
            let uses = polynomial::generators(f).filter(|&id| id == leaving).count();
            if uses > 0 {
                self.spend(f.len() + uses * value.len())?;
                *f = substitute(f, leaving, &value);
            }
        }
        next.rows[row] = (leaving, value);
        *tableau = next;
        Some(())
    }

    /// Puts polylogarithms in the place of words, from the greatest weight down.
    fn name_words(&mut self, tableau: &mut Tableau, own: &Words) -> Option<()> {
        let highest = own.iter().map(|term| term.0.0.len()).max().unwrap_or(0);
        let mut candidates = None;
        for weight in (2..=highest).rev() {
            let is_for_rows = tableau.rows.iter().any(|row| self.words_of_weight(&row.1, weight));
            if !is_for_rows && !self.words_of_weight(&tableau.formula, weight) {
                continue;
            }
            let all = candidates
                .get_or_insert_with(|| arguments(&self.forms.units(), &self.closure.names));
            let near: Vec<_> = all.iter().filter(|g| self.is_within_reach(weight, g)).collect();
            let mut rows = Vec::new();
            for argument in near.into_iter().take(MOST_ROWS) {
                rows.push(self.polylogarithm(weight, argument)?);
            }
            let mut local = Tableau { formula: tableau.formula.clone(), rows };
            let exchanges = self.eliminate(&local, weight, is_for_rows)?;
            let first = tableau.rows.len();
            tableau.rows.append(&mut local.rows);
            for (row, leaving) in exchanges {
                self.exchange(tableau, first + row, leaving)?;
            }
            if self.words_of_weight(&tableau.formula, weight) {
                self.offer_words(tableau, own, weight)?;
            }
        }
        tableau.rows.extend(self.logarithms());
        Some(())
    }

    /// The exchanges that leave no word of this weight. If there are none, those in which a
    /// polylogarithm stands for a single word. They are found modulo products, which is cheap.
    fn eliminate(
        &mut self,
        tableau: &Tableau,
        weight: usize,
        takes_all: bool,
    ) -> Option<Vec<(usize, GeneratorId)>> {
        let is_top = |this: &Self, id| this.is_word(id) && this.generator(id).weight == weight;
        let top = |f: &Polynomial| -> Polynomial {
            f.iter().filter(|term| term.0.0.iter().any(|&id| is_top(self, id))).cloned().collect()
        };
        let rows: Vec<_> = tableau.rows.iter().map(|(id, value)| (*id, top(value))).collect();
        let mut singles: Vec<(usize, GeneratorId)> = Vec::new();
        for (i, (_, value)) in rows.iter().enumerate().filter(|row| row.1.1.len() == 1) {
            singles.extend(
                linear_part(value).find(|id| singles.iter().all(|s| s.1 != *id)).map(|id| (i, id)),
            );
        }
        let mut trial = Tableau { formula: top(&tableau.formula), rows };
        let mut exchanges = Vec::new();
        for row in 0..trial.rows.len() {
            if !takes_all && !self.words_of_weight(&trial.formula, weight) {
                break;
            }
            let leaving = linear_part(&trial.rows[row].1).rfind(|&id| is_top(self, id));
            if let Some(leaving) = leaving {
                self.exchange(&mut trial, row, leaving)?;
                exchanges.push((row, leaving));
            }
        }
        Some(if self.words_of_weight(&trial.formula, weight) { singles } else { exchanges })
    }

    /// Adds a row for each word of the element that is no Lyndon word, since H(1, 0, −1, 1) is
    /// shorter as it stands.
    fn offer_words(&mut self, tableau: &mut Tableau, own: &Words, weight: usize) -> Option<()> {
        let mut words: Vec<_> = own.iter().map(|t| &t.0.0).filter(|w| w.len() == weight).collect();
        words.dedup();
        for word in words.into_iter().take(MOST_ROWS) {
            let (id, mut value) = (self.word(word), self.decomposed(&single(word))?);
            if value != polynomial::variable(id) {
                for (other, replacement) in &tableau.rows {
                    value = substitute(&value, *other, replacement);
                }
                tableau.rows.push((id, value));
            }
        }
        Some(())
    }

    /// Makes the exchange that saves most, for as long as one saves anything.
    fn shorten(&mut self, tableau: &mut Tableau) -> Option<()> {
        loop {
            let mut used: Vec<_> = polynomial::generators(&tableau.formula).collect();
            used.sort_unstable();
            let had_words = self.has_words(&tableau.formula);
            let mut best = (self.cost(&tableau.formula), None);
            for (row, (entering, value)) in tableau.rows.iter().enumerate() {
                let weight = self.generator(*entering).weight;
                for leaving in linear_part(value).filter(|id| used.binary_search(id).is_ok()) {
                    let is_step_back = self.is_word(*entering) && !self.is_word(leaving);
                    if is_step_back || self.generator(leaving).weight != weight {
                        continue;
                    }
                    let trial =
                        substitute(&tableau.formula, leaving, &tableau.solved(row, leaving));
                    self.spend(trial.len() + tableau.formula.len())?;
                    if self.cost(&trial) < best.0 && (had_words || !self.has_words(&trial)) {
                        best = (self.cost(&trial), Some((row, leaving)));
                    }
                }
            }
            let Some((row, leaving)) = best.1 else { return Some(()) };
            self.exchange(tableau, row, leaving)?;
        }
    }
}
