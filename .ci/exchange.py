"""Has SymPy, ginsh and FORM read what idr exports, and compares their numbers with its own.

SymPy also parses the export to Mathematica. Usage: python .ci/exchange.py IDR
"""

import re
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import sympy
from sympy.parsing.mathematica import parse_mathematica

EVERYWHERE = ("sympy", "mathematica", "ginac", "form")
WITHOUT_GINAC = ("sympy", "mathematica", "form")
WITHOUT_FORM = ("sympy", "mathematica", "ginac")

# `N` and `I` are special in most systems, and `x_max` is no name in some.
POINT = {"x": "1/3", "a": "2/5", "I": "3/7", "x_max": "5/4", "n": "6"}
FUNCTIONS = [
    ("Int(ln(x)*ln(1 - x))", EVERYWHERE),
    ("Int(arctan(x)/(1 + x^2)^2)", EVERYWHERE),
    ("(a + x)^2/(1 - x)^3*ln(1 + a*x) - x^(-2)", EVERYWHERE),
    ("I*x + i/x_max", EVERYWHERE),
    ("Int(ln(x)*ln(1 - x)*ln(1 + x)/x, 0, 1)", EVERYWHERE),
    ("H([1, 0, -1], x) + G([2, 3], x)", EVERYWHERE),
    ("catalan + sqrt(2)*i - euler_gamma/2^(1/3)", EVERYWHERE),
    ("Int(1/sqrt(1 - x^2))*x^(1/3) + x*sin(x)", EVERYWHERE),
    ("Int(exp(-x^2)) + Int(sin(x)/x) + Int(exp(x)/x)", WITHOUT_GINAC),
    ("Int(1/sqrt(1 - x^3))", WITHOUT_FORM),
    ("zeta(5, 3) + zeta(-5, 1)", ("ginac",)),
    ("G([2, 3, 5, 7], x) + H([1, 0, -1, 0, 1, -1], x)", ("ginac",)),
]
SUMS = [
    ("n*S(2, -1) - S(3)", ("sympy", "mathematica")),
    ("Sum(2^k/(k^2 + 1), k, 1, n)", ("sympy", "mathematica")),
]

# What the other systems call the functions and constants that SymPy has.
MEANINGS = {
    "PolyLog lin_": sympy.polylog,
    "ln_": sympy.log,
    "Zeta": sympy.zeta,
    "Erf": sympy.erf,
    "ExpIntegralEi": sympy.Ei,
    "SinIntegral": sympy.Si,
    "HarmonicNumber": sympy.harmonic,
    "Integrate": sympy.Integral,
    "Sum": sympy.Sum,
    "sqrt_": sympy.sqrt,
    "sin_": sympy.sin,
    "asin_": sympy.asin,
    "atan_": sympy.atan,
    "atanh_": sympy.atanh,
    "pi_": sympy.pi,
    "i_": sympy.I,
    "Catalan": sympy.Catalan,
    "EulerGamma": sympy.EulerGamma,
}
NAMES = {name: meaning for names, meaning in MEANINGS.items() for name in names.split()}
RENAMED = {"varI": "I", "xmax": "x_max"}


def run(*command: str | Path, text: str = "") -> str:
    ran = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        sys.exit(f"{command} failed:\n{ran.stdout}{ran.stderr}")
    return ran.stdout


def at_point(value: sympy.Expr) -> complex:
    names = {symbol: RENAMED.get(str(symbol), str(symbol)) for symbol in value.free_symbols}
    value = value.subs({symbol: sympy.Rational(POINT[name]) for symbol, name in names.items()})
    return complex(value.doit(deep=True).evalf(20) if value.has(sympy.Sum) else value.evalf(20))


def by_sympy(export: Path) -> complex:
    return at_point(runpy.run_path(str(export.with_suffix(".py")))["result_value"])


def by_mathematica(export: Path) -> complex:
    text = re.sub(r"\(\*.*?\*\)", "", export.with_suffix(".m").read_text(), flags=re.DOTALL)
    value = parse_mathematica(text.split("=", 1)[1].strip().rstrip(";"))
    for name, meaning in NAMES.items():
        if isinstance(meaning, sympy.Expr):
            value = value.subs(sympy.Symbol(name), meaning)
        else:
            value = value.replace(sympy.Function(name), meaning)
    return at_point(value)


def by_ginac(export: Path) -> complex:
    spelled = {name: new for new, name in RENAMED.items() if name == "I"}
    point = ", ".join(f"{spelled.get(name, name)} == {value}" for name, value in POINT.items())
    script = export.with_suffix(".ginsh").read_text() + f"evalf(subs(value, {{{point}}}));\n"
    return complex(sympy.sympify(run("ginsh", text=script).splitlines()[-1]))


def by_form(export: Path) -> complex:
    """FORM has no numerics, so it expands and prints the expression, and SymPy evaluates that."""
    script = export.with_name("print.frm")
    script.write_text(f"Off statistics;\n#include {export.with_suffix('.frm')}\nPrint;\n.end\n")
    printed = run("form", "-q", script).rsplit("value =", 1)[1].split(";")[0]
    text = re.sub(r"[\s\[\]]", "", printed)
    return at_point(sympy.sympify(text, locals={**NAMES, "I": sympy.Symbol("I")}))


READERS: dict[str, Callable[[Path], complex]] = {
    "sympy": by_sympy,
    "mathematica": by_mathematica,
    "ginac": by_ginac,
    "form": by_form,
}


def compare(idr: str, ring: str, formula: str, systems: tuple[str, ...]) -> None:
    names = ["n"] if ring == "sequences" else ["a", "I", "x_max", "x"]
    settings = {"ring": ring, "closure": "internal", "parameters": "a, I, x_max"}
    number = f"({formula})"
    for name in names:
        number = f"subs({number}, {name}, {POINT[name]})"
    flags = [f"--{key}={value.replace(' ', '')}" for key, value in settings.items()]
    digits = run(idr, "eval", *flags, f"N({number}, 20)")
    expected = complex(sympy.sympify(digits, locals={"i": sympy.I}))
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "sheet.md")
        sheet.write_text(
            f"---\nring: {ring}\nclosure: internal\nparameters: [{settings['parameters']}]\n"
            f"export: [{', '.join(systems)}]\n---\n```idr\n#| label: value\n{formula}\n```\n"
        )
        run(idr, "build", sheet, "-o", Path(folder, "output"))
        for system in systems:
            found = READERS[system](Path(folder, "output", "sheet"))
            # GiNaC integrates by Simpson's rule, to eight digits.
            tolerance = 1e-7 if system == "ginac" and "x^3" in formula else 1e-13
            if not abs(found - expected) <= tolerance * abs(expected):
                sys.exit(f"{formula} is {expected}, but {system} reads {found}")


def main() -> None:
    idr = sys.argv[1]
    for ring, cases in (("hyperexponential", FUNCTIONS), ("sequences", SUMS)):
        for formula, systems in cases:
            compare(idr, ring, formula, systems)
    print(f"{len(FUNCTIONS) + len(SUMS)} exports have the right value")


if __name__ == "__main__":
    main()
