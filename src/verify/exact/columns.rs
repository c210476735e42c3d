//! The normal forms of the constants, held by monomial instead of by constant.
//!
//! A monomial is a product of divided powers s^e/e! of generators, which keeps factorials out of
//! the denominators. Its *column* is its coefficient in each constant of its content, as integers
//! over one denominator, in lowest terms.

use std::ops::Range;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::verify::contents::{ContentId, Contents};

/// The place of a monomial in [`Columns`]. A generator is identified with its monomial.
pub type ColumnId = u32;

/// The monomial 1, whose column is never read.
const ONE: ColumnId = 0;

#[derive(Clone, Copy)]
pub enum Monomial {
    /// By its number among the generators of its content.
    Generator(u32),
    /// A monomial other than 1, and a generator that none of its factors exceeds.
    Product(ColumnId, ColumnId),
}

/// In the narrowest type that holds them.
pub enum Numerators {
    Short(Box<[i32]>),
    Long(Box<[i64]>),
    Wide(Box<[i128]>),
}

pub struct Column {
    pub content: ContentId,
    monomial: Monomial,
    pub denominator: u64,
    /// The greatest absolute value of a numerator.
    pub height: u128,
    /// The pairs before this one have coefficient 0, and are left out.
    pub start: usize,
    pub numerators: Numerators,
}

impl Column {
    pub fn new(
        content: ContentId,
        monomial: Monomial,
        values: &[i128],
        denominator: u64,
    ) -> Column {
        let common = values.iter().fold(denominator, |common, value| match common {
            1 => 1,
            _ => common.gcd(&((value.unsigned_abs() % u128::from(common)) as u64)),
        });
        let start = values.iter().take_while(|&&value| value == 0).count();
        let reduced: Vec<_> = values[start..].iter().map(|v| v / i128::from(common)).collect();
        let height = reduced.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0);
        let numerators = match height.checked_ilog2().unwrap_or(0) {
            ..31 => Numerators::Short(reduced.iter().map(|&value| value as i32).collect()),
            31..63 => Numerators::Long(reduced.iter().map(|&value| value as i64).collect()),
            _ => Numerators::Wide(reduced.into()),
        };
        Column { content, monomial, denominator: denominator / common, height, start, numerators }
    }

    #[inline(always)]
    pub fn numerator(&self, pair: usize) -> i128 {
        let Some(place) = pair.checked_sub(self.start) else { return 0 };
        match &self.numerators {
            Numerators::Short(values) => values[place].into(),
            Numerators::Long(values) => values[place].into(),
            Numerators::Wide(values) => values[place],
        }
    }
}

/// Two monomials other than 1 whose product is `binomial` times a given one.
pub struct Split<'a> {
    pub left: &'a Column,
    pub right: &'a Column,
    pub binomial: u128,
}

/// The column of every monomial of the contents solved so far.
pub struct Columns {
    list: Vec<Column>,
    /// By content: its monomials, and the generators, which come last.
    ranges: Vec<[Range<ColumnId>; 2]>,
    products: FxHashMap<(ColumnId, ColumnId), ColumnId>,
}

impl Columns {
    pub fn new(contents: &Contents) -> Columns {
        Columns {
            list: vec![Column::new(0, Monomial::Generator(0), &[], 1)],
            ranges: vec![Default::default(); contents.ids().len()],
            products: FxHashMap::default(),
        }
    }

    /// Takes the columns of [`Columns::monomials`], in that order.
    pub fn insert(&mut self, content: ContentId, columns: Vec<Column>) {
        let start = self.list.len() as ColumnId;
        let mut first_generator = start;
        for (id, column) in (start..).zip(&columns) {
            if let Monomial::Product(rest, last) = column.monomial {
                self.products.insert((rest, last), id);
                first_generator += 1;
            }
        }
        self.list.extend(columns);
        let end = self.list.len() as ColumnId;
        self.ranges[content] = [start..end, first_generator..end];
    }

    /// Every monomial of a content that has this many generators of its own.
    pub fn monomials(
        &self,
        contents: &Contents,
        id: ContentId,
        generators: usize,
    ) -> Vec<Monomial> {
        let mut monomials = Vec::new();
        for part in contents.ids().filter(|&part| !self.ranges[part][1].is_empty()) {
            let Some(rest) = contents.difference(id, part) else { continue };
            let candidates = &self.ranges[part][1];
            for rest in self.ranges[rest][0].clone() {
                let lasts = candidates.start.max(self.last_factor(rest).1)..candidates.end;
                monomials.extend(lasts.map(|last| Monomial::Product(rest, last)));
            }
        }
        monomials.extend((0..generators as u32).map(Monomial::Generator));
        monomials
    }

    /// A monomial without its greatest generator, and that generator.
    fn last_factor(&self, id: ColumnId) -> (ColumnId, ColumnId) {
        match self.list[id as usize].monomial {
            Monomial::Generator(_) => (ONE, id),
            Monomial::Product(rest, last) => (rest, last),
        }
    }

    /// Every ordered split of a monomial.
    pub fn splits(&self, monomial: Monomial) -> Vec<Split<'_>> {
        let Monomial::Product(mut rest, last) = monomial else { return Vec::new() };
        let mut factors = vec![last];
        while rest != ONE {
            let (shorter, factor) = self.last_factor(rest);
            factors.push(factor);
            rest = shorter;
        }
        factors.reverse();
        let powers = factors.chunk_by(|a, b| a == b);
        let proper = powers.clone().map(|power| power.len() + 1).product::<usize>() - 1;
        // The exponents count up like digits, so the list read backwards gives the cofactors.
        let mut divisors = Vec::with_capacity(proper);
        divisors.push((ONE, 1));
        for power in powers {
            let (generator, stride) = (power[0], divisors.len());
            for place in 0..(stride * power.len()).min(proper - stride) {
                let (divisor, binomial) = divisors[place];
                let taken = place / stride;
                let product =
                    if divisor == ONE { generator } else { self.products[&(divisor, generator)] };
                let binomial = binomial * (power.len() - taken) as u128 / (taken + 1) as u128;
                divisors.push((product, binomial));
            }
        }
        let column = |place: usize| &self.list[divisors[place].0 as usize];
        let split = |place: usize| Split {
            left: column(place),
            right: column(proper - place),
            binomial: divisors[place].1,
        };
        (1..proper).map(split).collect()
    }
}
