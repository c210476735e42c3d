//! Whether a result keeps the signs that it was computed with, once its parameters move.

use fastrand::Rng;

use super::Interpreter;
use crate::arith::{Assumption, Assumptions, Scalar, assume};
use crate::diagnostic::{Diagnostic, Result};
use crate::maps::sign_near_zero;
use crate::variables::Range;

/// The points of a range at which signs are looked at.
const SAMPLES: usize = 48;

impl Assumption {
    fn at(&self, values: &[Scalar]) -> Option<Assumption> {
        self.positive.functions().is_empty().then_some(())?;
        let image = self.positive.substitute(values)?;
        Some(Assumption {
            positive: if self.is_branch { image } else { image.real_part() },
            ..*self
        })
    }

    /// A branch is continuous up to its end.
    fn holds(&self) -> bool {
        let sign = self.positive.is_real().then(|| sign_near_zero(&self.positive));
        sign.and_then(Result::ok).is_some_and(|sign| sign.is_gt() || sign.is_eq() && self.is_branch)
    }
}

impl Interpreter {
    /// For a parameter that becomes `image`, which the user knows as `value`. A broken branch is an
    /// error, and another sign a warning. What is left of each passes on to the result.
    pub(super) fn check_assumptions(
        &mut self,
        all: &Assumptions,
        (index, image): (usize, &Scalar),
        value: &str,
    ) -> Result<()> {
        let (names, mut values) = (self.closure().names.clone(), self.identity());
        values[index] = image.clone();
        // Further parameters were variables of integration.
        let is_visible = |own: &&Assumption| {
            own.positive.parameters().iter().all(|&i| i < names.parameters.len())
        };
        for own in all.iter().filter(is_visible) {
            match own.at(&values) {
                Some(image) if image != *own && !image.holds() => {}
                image => {
                    image.into_iter().for_each(assume);
                    continue;
                }
            }
            let claim = match own.positive.is_negative() {
                true => format!("{} < 0", names.scalar(&-&own.positive)),
                false => format!("{} > 0", names.scalar(&own.positive)),
            };
            let name = &names.parameters[index];
            let message = format!(
                "this was computed for `{claim}`, which is not certain at {name} = {value}"
            );
            let hint = "parameters are small and positive; put this value into the input, or give later parameters theirs first";
            if own.is_branch {
                let message = format!("the branch of a root or an angle may change: {message}");
                return Err(Diagnostic::error(message).hint(hint));
            } else if self.warnings.is_empty() {
                self.warnings.push(Diagnostic::warning(message).hint(hint));
            }
        }
        Ok(())
    }

    /// For an integrand that was read near the start of its ranges. `images` put the declared
    /// variables there.
    pub(super) fn check_assumptions_over(
        &mut self,
        all: &Assumptions,
        images: &[Scalar],
        ranges: &[Range],
    ) -> Result<()> {
        for own in all.iter().filter_map(|own| own.at(images)) {
            if ranges.iter().all(|range| !own.positive.parameters().contains(&range.variable)) {
                assume(own);
                continue;
            }
            let (mut rng, mut values) = (Rng::with_seed(1), self.identity());
            let is_broken = (0..SAMPLES).any(|_| {
                for Range { variable, is_finite, .. } in ranges {
                    let share = [1, 9972, rng.i64(1..9973), rng.i64(1..9973)][rng.usize(..4)];
                    values[*variable] =
                        Scalar::ratio(share, if *is_finite { 9973 } else { 9973 - share });
                }
                own.at(&values).is_some_and(|image| !image.positive.is_zero() && !image.holds())
            });
            if is_broken {
                let message = "the integrand was read with a sign that changes inside the range";
                return Err(Diagnostic::error(message).hint(
                    "split the range there, or give a bound that holds the outer variables",
                ));
            }
        }
        Ok(())
    }
}
