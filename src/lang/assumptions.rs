//! Whether a value for a parameter keeps the signs that a result was computed with.

use super::Interpreter;
use crate::arith::{Assumption, Assumptions, Scalar, assume};
use crate::diagnostic::{Diagnostic, Result};
use crate::maps::sign_near_zero;

impl Interpreter {
    /// Fails if a branch would have been chosen otherwise, and warns if anything else would. What
    /// is left of each assumption passes on to the result.
    pub(super) fn check_assumptions(&mut self, all: &Assumptions, values: &[Scalar]) -> Result<()> {
        let Some(index) = (0..values.len()).find(|&i| values[i] != Scalar::parameter(i)) else {
            all.iter().cloned().for_each(assume);
            return Ok(());
        };
        let mut doubt = None;
        // Further parameters were variables of integration.
        for own in
            all.iter().filter(|own| own.positive.parameters().iter().all(|&i| i < values.len()))
        {
            let Some(image) =
                own.positive.substitute(values).filter(|_| own.positive.functions().is_empty())
            else {
                continue;
            };
            let positive = if own.is_branch { image } else { image.real_part() };
            let is_kept = positive.is_real()
                && sign_near_zero(&positive)
                    .is_ok_and(|sign| sign.is_gt() || sign.is_eq() && own.is_branch);
            if is_kept || positive == own.positive {
                assume(Assumption { positive, ..*own });
                continue;
            }
            let names = &self.closure().names;
            let (name, value) = (&names.parameters[index], names.scalar(&values[index]));
            let claim = match own.positive.is_negative() {
                true => format!("{} < 0", names.scalar(&-&own.positive)),
                false => format!("{} > 0", names.scalar(&own.positive)),
            };
            let message = format!(
                "this was computed for `{claim}`, which is not certain at {name} = {value}"
            );
            let hint = "parameters are small and positive; put this value into the input, or give later parameters theirs first";
            if own.is_branch {
                return Err(Diagnostic::error(format!(
                    "the branch of a root or an angle may change: {message}"
                ))
                .hint(hint));
            }
            doubt.get_or_insert(Diagnostic::warning(message).hint(hint));
        }
        self.warnings.extend(doubt.filter(|_| self.warnings.is_empty()));
        Ok(())
    }
}
