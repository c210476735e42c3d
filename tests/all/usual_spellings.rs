//! Conditions, matrices, other systems' spellings, and expansion in a parameter.

use crate::support::eval;

#[test]
fn other_spellings_mean_the_same() {
    let claims = "assert log(1 - x) == ln(1 - x) and diff(x^3, x, 2) == 6*x and integrate(x, x) == x^2/2\n\
        assert G(0, 1, x) == G(0, 1) and H(0, 1; x) == polylog(2, x) and H(2, -3) == H(0, 1, 0, 0, -1)\n\
        assert Li(0, x) == x/(1 - x) and Li(-2, x) == x*D(Li(-1, x)) and Li(-1, 2) == 2\n\
        assert 5! == 120 and 2^3! == 64 and 3!=4 and sum(x^k for k in 0..2) == 1 + x + x^2";
    eval("--closure internal", claims).quiet();
    eval("", "Int(x, t)").expect(2, &["expected the variable `x`"]);
}

#[test]
fn a_condition_evaluates_one_branch_and_leaves_its_words_free() {
    let program = "f(k) = if k == 0 then 1 else k*f(k - 1)\nthen = 2; else = 3\n\
        assert f(5) == 120 and (if then < else then then else 1/0) == 2\n\
        assert [if k < 2 then x else 0 for k in 1..3 if k != 2] == [x, 0]";
    eval("", program).quiet();
    eval("", "if true then 1").expect(2, &["expected `else`"]);
}

#[test]
fn matrices_obey_the_laws_of_linear_algebra() {
    let program = "A = [[0, x, 1], [1/x, 2, 0], [1, 1, x]]; B = [[1, ln(x), 0], [0, 1, x], [0, 0, 2]]\n\
        U = [[ln(x), 1], [ln(x)^2 - 1, ln(x)]]; v = [1, x, 2]\n\
        assert A*B != B*A and (A*B)^2 == A*B*A*B and (A*B)^-1 == B^-1*A^-1 and A/B*B == A\n\
        assert det(A*B) == det(A)*det(B) and det(A) == 1/x - x - 2 and det(U) == 1 and U*U^-1 == U^0\n\
        assert v*A == transpose(A)*v and (A - 2*B)*v == A*v - B*v*2 and A[1, 2] == x\n\
        assert D(A*B) == D(A)*B + A*D(B) and Int(D(v)) + E(v) == v and subs(v, x, 3) == [1, 3, 2]\n\
        assert coeff(series(v/(1 - x), 3), 2) == [1, 1, 2]";
    eval("--closure internal", program).quiet();
    for (input, reason) in [
        ("[1, 2] + [1]", "do not add"),
        ("[1, 2] + 1", "only to a list"),
        ("[1, 2]*[3, 4]", "two vectors"),
        ("[[1, 2]]*[[1, 2]]", "do not match"),
        ("[[1, x], [1, x]]^-1", "singular"),
        ("det([[1, 2]])", "square"),
    ] {
        eval("", input).expect(2, &[reason]);
    }
}

#[test]
fn expansions_in_a_parameter_agree_with_known_ones() {
    let claims = "assert coeff(x^e, e, 2) == ln(x)^2/2 and coeff((1 - x)^(1 - 2*e), e, 1) == -2*(1 - x)*ln(1 - x)\n\
        assert series(1/(e*(1 - e)), e, 2) == 1/e + 1 + e + O(e^2) and coeff(ln(x + e), e, 2) == -1/(2*x^2)\n\
        assert coeff(Li(2, e*x), e, 3) == x^3/9 and coeff(I(1/(x - 1 - e)), e, 1) == I(1/(x - 1)^2)\n\
        assert series(Gamma(e)*Gamma(1 - e), e, 4) == 1/e + pi^2/6*e + 7*pi^4/360*e^3 + O(e^4)\n\
        assert series(Gamma(e - 2)*(e - 2)*(e - 1), e, 2) == series(Gamma(e), e, 2) and Gamma(5) == 24\n\
        assert series(Gamma(1/2 + e)*Gamma(1/2 - e), e, 3) == pi + pi^3/2*e^2 + O(e^3)\n\
        assert Int(series(x^e*(1 - x)^e, e, 4), 0, 1) == series(Gamma(1 + e)^2/Gamma(2 + 2*e), e, 4)\n\
        assert series(Int(x^e/(1 + x), 0, 1), e, 2) == ln(2) - pi^2/12*e + O(e^2)";
    eval("--closure internal --parameters e", claims).quiet();
    eval("--closure internal --parameters e", "series(I(1/(x - e)), e, 2)")
        .expect(2, &["moves to 0"]);
    eval("--parameters e", "series(x^(1/e), e, 2)").expect(2, &["no series"]);
}
