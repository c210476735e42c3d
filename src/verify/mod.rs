//! Checks the relations of constants up to a rank and a weight.
