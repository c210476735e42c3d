//! Numerical values of nested integrals of rational functions.
