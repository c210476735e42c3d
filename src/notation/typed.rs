//! Writes each sum in a value as it was typed, so that 1/(1 − x) does not come back as −1/(x − 1).

use crate::expr::{Expr, Node, Operator};

/// Longer sums are not compared, and no more than so many.
const MOST_TERMS: usize = 6;
const MOST_SUMS: usize = 64;

/// Sums without a function in them, in the order and with the sign that they are to keep.
struct Spellings(Vec<Expr>);

/// `value` with the spellings of the inputs, and else with those that its own functions have.
pub fn as_typed(value: &Expr, inputs: &[Expr]) -> Expr {
    let mut spellings = Spellings(Vec::new());
    inputs.iter().for_each(|input| spellings.collect(input, true));
    spellings.collect(value, false);
    if spellings.changes(value) { spellings.signed(value) } else { value.clone() }
}

fn summands(expr: &Expr) -> &[(bool, Expr)] {
    if let Node::Sum(summands) = expr.node() { summands } else { &[] }
}

fn negated(expr: Expr) -> Expr {
    let flipped: Vec<_> = match expr.node() {
        Node::Sum(summands) => {
            summands.iter().map(|(minus, term)| (!minus, term.clone())).collect()
        }
        _ => vec![(true, expr)],
    };
    match &flipped[..] {
        [(false, only)] => only.clone(),
        _ => Node::Sum(flipped).into(),
    }
}

impl Spellings {
    /// Takes the sums that are factors, or, with `takes_all`, any.
    fn collect(&mut self, expr: &Expr, takes_all: bool) {
        let has_call = |part: &Expr| matches!(part.node(), Node::Apply(..) | Node::Call(..));
        if self.0.len() >= MOST_SUMS || matches!(expr.node(), Node::Number(_) | Node::Name(_)) {
            return;
        }
        let is_short = (2..=MOST_TERMS).contains(&summands(expr).len());
        if takes_all && is_short && !expr.contains(&has_call) && self.find(expr).is_none() {
            self.0.push(expr.without_spans());
        }
        let is_logarithm = expr.call_of(Operator::LN).is_some();
        expr.children().iter().for_each(|child| self.collect(child, takes_all || is_logarithm));
    }

    /// The spelling of this sum, and whether that is of its negative.
    fn find(&self, sum: &Expr) -> Option<(bool, Expr)> {
        let own = summands(sum);
        let same_length = self.0.iter().filter(|typed| summands(typed).len() == own.len());
        same_length.flat_map(|typed| [(false, typed), (true, typed)]).find_map(|(flips, typed)| {
            let has = |a: &[(bool, Expr)], b: &[(bool, Expr)]| {
                a.iter().all(|(minus, term)| {
                    b.iter().any(|own| own.0 == minus ^ flips && own.1 == *term)
                })
            };
            (has(own, summands(typed)) && has(summands(typed), own)).then(|| (flips, typed.clone()))
        })
    }

    /// Whether a sum in `expr` has another spelling. Most have none, and need no copy.
    fn changes(&self, expr: &Expr) -> bool {
        match expr.node() {
            Node::Number(_) | Node::Name(_) => false,
            Node::Sum(_) if let Some((flips, typed)) = self.find(expr) => flips || typed != *expr,
            Node::Sum(_) | Node::Product(_) | Node::Power(..) | Node::Apply(..) => {
                expr.any_operand(&mut |operand| self.changes(operand))
            }
            _ => expr.children().iter().any(|child| self.changes(child)),
        }
    }

    /// An expression in a place from which no sign can move out.
    fn signed(&self, expr: &Expr) -> Expr {
        match self.factor(expr) {
            (false, same) => same,
            (true, _) if !summands(expr).is_empty() => expr.clone(),
            (true, opposite) => negated(opposite),
        }
    }

    /// The expression or its negative, and whether it is the negative.
    fn factor(&self, expr: &Expr) -> (bool, Expr) {
        let mut flips = false;
        let mut linear = |part: &Expr| {
            let (own, part) = self.factor(part);
            flips ^= own;
            part
        };
        let respelled = match expr.node() {
            Node::Sum(_) if let Some(found) = self.find(expr) => return found,
            Node::Sum(summands) => {
                let terms = summands.iter().map(|(minus, term)| {
                    let (flips, term) = self.factor(term);
                    (minus ^ flips, term)
                });
                match &terms.collect::<Vec<_>>()[..] {
                    [(false, only)] => only.clone(),
                    all => Node::Sum(all.to_vec()).into(),
                }
            }
            Node::Product(_) => expr.map_children(linear),
            Node::Power(base, exponent)
                if let Node::Number(digits) = exponent.node()
                    && let Ok(n) = digits.parse::<u64>() =>
            {
                let (own, base) = self.factor(base);
                flips = own && n % 2 == 1;
                Node::Power(base, exponent.clone()).into()
            }
            Node::Apply(Operator::NESTED | Operator::EPSILON, letters)
                if !letters.iter().any(|letter| matches!(letter.node(), Node::List(_))) =>
            {
                expr.map_children(linear)
            }
            Node::Apply(Operator::PAIR, words)
                if words.iter().all(|word| matches!(word.node(), Node::List(_))) =>
            {
                expr.map_children(|word| word.map_children(&mut linear))
            }
            Node::Apply(Operator::INTEGRAL | Operator::EVALUATION, arguments) => {
                let mut arguments = arguments.clone();
                arguments.iter_mut().take(1).for_each(|first| *first = linear(first));
                expr.with_operands(arguments)
            }
            // The local variable of a series keeps its sign.
            Node::Apply(Operator::ORDER, _) => expr.clone(),
            _ => expr.map_children(|child| self.signed(child)),
        };
        (flips, respelled)
    }
}
