//! From symbols and words to functions, under a substitution that keeps the variables independent.
//!
//! A function is continued from its germ to the image of the new one by moving the last variable
//! first. Each passes the singular points on its way on a side of its own.

use rustc_hash::FxHashMap;

use super::context::{Context, Germ};
use super::numbers::{Value, one};
use super::space::{Differential, Function, Space};
use super::terms::{Integrand, Terms};
use super::transport::Transport;
use crate::arith::{Poly, Product, Scalar, Symbol};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};

/// The images of the first parameters. The others stay.
#[derive(Clone, Default)]
pub struct Substitution {
    pub images: Vec<Scalar>,
    /// The variables that change, or that are integrated over. A chosen side is meant for them.
    pub moving: Vec<usize>,
    /// Whether the side is also that of the others, if they meet a singular point.
    pub shares_side: bool,
}

/// The letters of G, whether it ends at ∞ and not at 1, and the side of its path.
type Path = (Vec<Scalar>, bool, Value);

pub struct Reader<'c, 'a> {
    context: &'c mut Context<'a>,
    substitution: &'c Substitution,
    pub space: Space,
    sides: FxHashMap<usize, Value>,
    symbols: FxHashMap<Symbol, Function>,
    words: FxHashMap<Path, Function>,
}

impl Context<'_> {
    /// `factor` times the image of f.
    pub(super) fn read(
        &mut self,
        f: &Germ,
        map: &Substitution,
        factor: &Scalar,
    ) -> Result<Integrand> {
        let mut reader = Reader::new(self, map);
        let mut terms = Terms::new();
        for (coefficient, word) in &f.terms {
            let nested = match f.variable {
                Some(x) => reader.nested(&roots(word, x, reader.context)?, x)?,
                None => reader.space.constant(&one()),
            };
            terms.extend(
                reader.times(coefficient, &nested)?.into_iter().map(|(c, f)| (&c * factor, f)),
            );
        }
        Ok(Integrand::new(&reader.space, terms))
    }

    pub(super) fn nonlinear(&self, polynomial: &Scalar, variable: usize) -> Diagnostic {
        let (p, name) = (self.names.scalar(polynomial), &self.names.parameters[variable]);
        Diagnostic::error(format!("`{p}` is not linear in `{name}`")).hint(
            "hyperlogarithms in several variables need singular points that are rational; \
             change a variable or the order of `parameters`, or give the parameters values",
        )
    }
}

/// The letters of a polylogarithm or a nested integral in its first variable, and its sign.
pub fn word_of(symbol: &Symbol, variable: usize) -> (Vec<Scalar>, Scalar) {
    let Symbol::Polylogarithm { weight, argument, .. } = symbol else {
        return (symbol.arguments()[1..].to_vec(), Scalar::ONE);
    };
    let mut letters = vec![Scalar::ZERO; weight - 1];
    letters.push(&Scalar::parameter(variable) / argument);
    (letters, -&Scalar::ONE)
}

/// The roots of the letters of a word.
pub fn roots(word: &[Scalar], variable: usize, context: &Context) -> Result<Vec<Scalar>> {
    let root = |p: &Scalar| match p.split_in(variable).1.coefficients() {
        [offset, slope] => Ok(-&(offset / slope)),
        _ => Err(context.nonlinear(p, variable)),
    };
    word.iter().map(root).collect()
}

impl<'c, 'a> Reader<'c, 'a> {
    pub fn new(context: &'c mut Context<'a>, substitution: &'c Substitution) -> Self {
        let (space, sides, symbols, words) = Default::default();
        Reader { context, substitution, space, sides, symbols, words }
    }

    fn in_denominator(&self, divisor: &Scalar) -> Diagnostic {
        let divisor = self.context.names.scalar(divisor);
        Diagnostic::error(format!("a division by `{divisor}` leaves the hyperlogarithms"))
            .hint("multiply by it first")
            .caused_by(Cause::NoInverse)
    }

    fn image(&self, f: &Scalar) -> Result<Scalar> {
        let images = &self.substitution.images;
        let is_kept = |&v: &usize| images.get(v).is_none_or(|image| *image == Scalar::parameter(v));
        if f.parameters().iter().all(is_kept) {
            return Ok(f.clone());
        }
        f.substitute(images).ok_or_else(Diagnostic::division_by_zero)
    }

    fn side(&mut self, variable: usize) -> Value {
        let (numbers, is_moving) = (
            &mut self.context.numbers,
            self.substitution.shares_side || self.substitution.moving.contains(&variable),
        );
        let new = || if is_moving { numbers.new_side() } else { numbers.open_side() };
        self.sides.entry(variable).or_insert_with(new).clone()
    }

    fn multiply(&mut self, f: &Function, g: &Function) -> Function {
        self.space.multiply(&mut self.context.numbers, f, g)
    }

    /// f times the image of a scalar.
    pub fn times(&mut self, scalar: &Scalar, f: &Function) -> Result<Terms> {
        if let Some(below) = scalar.symbol_denominator() {
            return Err(self.in_denominator(&below));
        }
        let term = |(product, c): &(Product, Scalar)| {
            let symbols = self.product(product)?;
            Ok((self.image(c)?, self.multiply(&symbols, f)))
        };
        scalar.terms().iter().map(term).collect()
    }

    fn product(&mut self, product: &Product) -> Result<Function> {
        let (mut number, mut f) = (Scalar::ONE, self.space.constant(&one()));
        for (symbol, exponent) in product.powers() {
            let own = Scalar::symbol_power(symbol.clone(), exponent);
            let is_fixed = || symbol.parameters().all(|v| !self.substitution.moving.contains(&v));
            if symbol.parameters().next().is_none() || !symbol.is_hyperlogarithm() && is_fixed() {
                number = &number * &own;
                continue;
            } else if !symbol.is_hyperlogarithm() {
                let own = self.context.names.scalar(&own);
                let reason = match symbol {
                    Symbol::Arctangent(_) => "has singular points that are not rational",
                    _ => "is no hyperlogarithm",
                };
                return Err(Diagnostic::error(format!("`{own}` {reason}"))
                    .hint("type the formula in place, in one variable; `series` expands a power in its exponent")
                    .caused_by(Cause::NotInRing));
            } else if exponent < 0.into() {
                return Err(self.in_denominator(&own.inverse()));
            }
            let factor = self.symbol(symbol)?;
            limits::require(Limit::Depth, exponent.to_integer() as f64);
            f = (0..exponent.to_integer()).fold(f, |f, _| self.multiply(&f, &factor));
        }
        let number = self.space.constant(&self.context.numbers.value(&number));
        Ok(self.multiply(&number, &f))
    }

    fn symbol(&mut self, symbol: &Symbol) -> Result<Function> {
        if let Some(known) = self.symbols.get(symbol) {
            return Ok(known.clone());
        }
        let variable = symbol.parameters().min();
        let variable = variable.expect("the symbol holds a parameter");
        let f = match symbol {
            Symbol::Logarithm(p) => self.logarithm(p, variable)?,
            _ => {
                let (letters, sign) = word_of(symbol, variable);
                self.nested(&letters, variable)?.scale(&sign)
            }
        };
        self.symbols.insert(symbol.clone(), f.clone());
        Ok(f)
    }

    /// ln|f|, for a function of the new variables.
    fn absolute_logarithm(&mut self, f: &Scalar) -> Result<Function> {
        let Context { alphabet, numbers, .. } = &mut *self.context;
        let number =
            numbers.periods.logarithm(&alphabet.absolute(&f.dominant_term(&alphabet.order).0))?;
        let mut differential = Differential::default();
        differential.add(&alphabet.logarithm(f), &self.space.constant(&one()));
        Ok(self.space.function(differential, &numbers.value(&number)))
    }

    /// The logarithm of an irreducible that is positive at first, and whose first variable this is.
    fn logarithm(&mut self, p: &Scalar, variable: usize) -> Result<Function> {
        let turns = self.half_turns(p, variable)?;
        let phase = self.space.constant(&self.context.numbers.half_turn(&turns));
        Ok(&self.absolute_logarithm(&self.image(p)?)? + &phase)
    }

    /// By how many times π the argument of an irreducible grows on the way.
    fn half_turns(&mut self, p: &Scalar, variable: usize) -> Result<Value> {
        let (end, poly) = (self.image(&Scalar::parameter(variable))?, p.split_in(variable).1);
        let (side, is_leftwards) = (self.side(variable), self.context.alphabet.is_negative(&end));
        if poly.coefficient(0).is_zero() {
            return Ok(side.scale(&usize::from(is_leftwards).into()));
        }
        let moved = poly.coefficients().iter().map(|c| self.image(c)).collect::<Result<_>>()?;
        let mut turns = side.scale(&(-self.crossings(&Poly::new(moved), &end)).into());
        for (q, exponent) in self.context.alphabet.reciprocals.factors(&poly.coefficient(0)) {
            turns = turns.plus_multiple(&self.half_turns(&q, q.parameters()[0])?, &exponent.into());
        }
        Ok(turns)
    }

    /// The number of roots between 0 and `end`, with the sign of `end`, by Sturm's theorem.
    fn crossings(&self, f: &Poly, end: &Scalar) -> i64 {
        let changes = |values: Vec<Scalar>| {
            let values = values.iter().filter(|value| !value.is_zero());
            let signs: Vec<_> =
                values.map(|value| self.context.alphabet.is_negative(value)).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as i64
        };
        if changes(f.coefficients().to_vec()) == 0 && !self.context.alphabet.is_negative(end) {
            return 0;
        }
        let mut chain = vec![f.clone(), f.derivative()];
        while let [.., before, last] = &chain[..]
            && last.degree() > 0
        {
            chain.push(-&before.div_rem(last).1);
        }
        let at = |point: &Scalar| changes(chain.iter().map(|f| f.evaluate(point)).collect());
        at(&Scalar::ZERO) - at(end)
    }

    /// The image of G(letters; variable).
    fn nested(&mut self, letters: &[Scalar], variable: usize) -> Result<Function> {
        if letters.is_empty() {
            return Ok(self.space.constant(&one()));
        }
        let (x, side) = (Scalar::parameter(variable), self.side(variable));
        let end = self.image(&x)?;
        let side = if self.context.alphabet.is_negative(&end) { -&side } else { side };
        let scale = self.context.alphabet.reciprocals.of(&end);
        let scaled = letters.iter().map(|letter| Ok(&self.image(letter)? * &scale));
        let mut scaled = scaled.collect::<Result<Vec<_>>>()?;
        let mut sum = self.hyperlogarithm((scaled.clone(), false, side.clone()))?;
        let mut power = self.space.constant(&one());
        // Scaling the path changes the logarithm at 0, which only the zeros at the end see.
        for k in 1_usize.. {
            if scaled.pop_if(|letter| letter.is_zero()).is_none() {
                break;
            }
            let logarithm = self.logarithm(&x, variable)?;
            power = self.multiply(&power, &logarithm).scale(&Scalar::from(k).inverse());
            let shorter = self.hyperlogarithm((scaled.clone(), false, side.clone()))?;
            sum = &sum + &self.multiply(&power, &shorter);
        }
        Ok(sum)
    }

    /// G(letters; 1) or G(letters; ∞), regularised at both ends, for letters in the new variables.
    pub fn hyperlogarithm(&mut self, path: Path) -> Result<Function> {
        if let Some(known) = self.words.get(&path) {
            return Ok(known.clone());
        }
        let (letters, is_infinite, side) = &path;
        limits::require(Limit::Depth, letters.len() as f64);
        let mut differential = Differential::default();
        for (i, letter) in letters.iter().enumerate() {
            let outer =
                i.checked_sub(1).map(|k| &letters[k]).or((!is_infinite).then_some(&Scalar::ONE));
            let inner = letters.get(i + 1).unwrap_or(&Scalar::ZERO);
            let alphabet = &mut self.context.alphabet;
            let above =
                outer.map(|outer| alphabet.logarithm(&(outer - letter))).unwrap_or_default();
            let logarithm = &above - &alphabet.logarithm(&(inner - letter));
            if !logarithm.is_zero() {
                let shorter = [&letters[..i], &letters[i + 1..]].concat();
                differential
                    .add(&logarithm, &self.hyperlogarithm((shorter, *is_infinite, side.clone()))?);
            }
        }
        let value = self.constant_term(&path)?;
        let f = self.space.function(differential, &value);
        self.words.insert(path, f.clone());
        Ok(f)
    }

    /// The ends of the word are the nodes, and x = t/(1 + t) takes a path to 1 onto one to ∞.
    fn constant_term(&mut self, (letters, is_infinite, side): &Path) -> Result<Value> {
        let Context { alphabet, numbers, .. } = &mut *self.context;
        let (mut points, mut slopes) = (Vec::new(), vec![Vec::new()]);
        points.extend((!is_infinite).then(|| -&Scalar::ONE));
        for (letter, inner) in letters.iter().rev().zip(0..) {
            let inner = Function::unit(inner);
            let mut slope = Vec::from_iter((!is_infinite).then(|| (0, -&inner)));
            if *is_infinite || !letter.is_one() {
                slope.push((points.len(), inner));
                points.push(match is_infinite {
                    true => letter.clone(),
                    false => letter * &alphabet.reciprocals.of(&(&Scalar::ONE - letter)),
                });
            }
            slopes.push(slope);
        }
        let mut values = vec![Value::zero(); slopes.len()];
        values[0] = one();
        let transport =
            Transport::new(numbers, &alphabet.order, &points, &slopes, (values, side.clone()))?;
        Ok(transport.values[letters.len()].clone())
    }
}
