"""The real algebra systems read what `splitgen conditions` writes."""

import re
import runpy
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from support import exact, run, run_json

YOSHIDA = "-p 4 -s 4 --ansatz symmetric"
YOSHIDA_B1 = 1 / (2 - 2 ** (1 / 3))
# Fractions, complex numbers, a negative first term, and integers beyond a machine word.
AWKWARD = "-p 4 -s 6 --ansatz composition --complex --fix a2=1/3-0.50000000001i --leading"
# Trees, gradients and a header of several lines.
GRADIENT = "--gradient 2,3 -p 4 -s 5 --ansatz symmetric --complex --fix g2=1/3-2i --leading"
# The leading terms span several blocks.
LONG = "-p 3 -s 18 --leading"


def write(options, format):
    path = Path(f"system.{format}")
    assert run("conditions", *options.split(), "--format", format, "-o", path).stdout == ""
    return path


def need(program):
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not installed")


def value_at_primes(options):
    """A point, and the exact (real, imaginary) values of the JSON form's polynomials there."""
    table = run_json("conditions", *options.split())
    primes = (n for n in range(2, 1000) if all(n % d for d in range(2, n)))
    point = dict(zip(table["unknowns"], primes))
    values = []
    for entry in table["conditions"] + table["leading"]:
        real = imaginary = 0
        for text, powers in entry["terms"]:
            monomial = 1
            for x, exponent in zip(point.values(), powers):
                monomial *= x**exponent
            a, b = exact(text)
            real, imaginary = real + a * monomial, imaginary + b * monomial
        values.append((real, imaginary))
    return point, values


@pytest.mark.slow
def test_sympy_finds_yoshidas_scheme():
    sympy = pytest.importorskip("sympy")
    system = runpy.run_path(write(YOSHIDA, "sympy"))
    a1, b1, a2, b2 = system["unknowns"]
    eliminated = sympy.groebner(system["conditions"], a1, a2, b2, b1, order="lex").exprs[-1]
    assert [float(root) for root in sympy.real_roots(eliminated)] == [pytest.approx(YOSHIDA_B1)]


@pytest.mark.slow
@pytest.mark.parametrize("options", [AWKWARD, GRADIENT, "-p 2 -s 25 --leading"])
def test_sympy_reads_exact_values(options):
    sympy = pytest.importorskip("sympy")
    system = runpy.run_path(write(options, "sympy"))
    point, values = value_at_primes(options)
    point = {sympy.Symbol(name): sympy.Integer(x) for name, x in point.items()}
    polynomials = system["conditions"] + system["leading"]
    assert [p.xreplace(point).as_real_imag() for p in polynomials] == values


def singular(path, script):
    need("Singular")
    done = subprocess.run(
        ["Singular", "-q", "--no-rc", "--no-tty", path],
        input=script + "\nquit;\n",
        capture_output=True,
        text=True,
        check=True,
    )
    return done.stdout.split()


def test_singular_finds_yoshidas_scheme():
    # b1 = 1 / (2 - 2^(1/3)) is a root of (2 b1 - 1)^3 = 2 b1^3.
    script = "eliminate(conditions, a1*a2*b2)[1] == (2*b1 - 1)^3 - 2*b1^3; vdim(std(conditions));"
    assert singular(write(YOSHIDA, "singular"), script) == ["1", "3"]


@pytest.mark.parametrize("options", [AWKWARD, GRADIENT, pytest.param(LONG, marks=pytest.mark.slow)])
def test_singular_reads_exact_values(options):
    point, values = value_at_primes(options)
    script = f"map at = r, {', '.join(map(str, point.values()))};\n"
    script += "ideal all = conditions, leading; ideal values = at(all);\n"
    for i, (real, imaginary) in enumerate(values):
        script += f"values[{i + 1}] == {real}" + (f" + ({imaginary})*I;\n" if imaginary else ";\n")
    assert singular(write(options, "singular"), script) == ["1"] * len(values)


def phc_roots(options, name):
    need("phc")
    path = write(options, "phc")
    subprocess.run(["phc", "-b", "-0", path, "log"], stdin=subprocess.DEVNULL, check=True, timeout=60)
    solutions = Path("log").read_text().rsplit("THE SOLUTIONS", 1)[1]
    found = re.findall(rf"^ {name} : +(\S+) +(\S+)$", solutions, re.MULTILINE)
    return [complex(float(real), float(imaginary)) for real, imaginary in found]


def test_phcpack_finds_yoshidas_scheme():
    assert pytest.approx(YOSHIDA_B1) in phc_roots(YOSHIDA + " --leading", "b1")


def test_phcpack_reads_complex_fractions():
    # The conditions of order 2 with two stages are a1 + a2 = b1 + b2 = 2 a2 b1 = 1.
    roots = phc_roots("-p 2 -s 2 --complex --fix b1=1/3-1/7i", "a2")
    assert pytest.approx(1 / (2 * (1 / 3 - 1j / 7))) in roots


def test_phcpack_reads_long_numbers():
    b1 = "0.123456789012345678901234567"
    assert pytest.approx(1 - float(b1)) in phc_roots(f"-p 2 -s 2 --fix b1={b1}", "b2")


def test_phcpack_is_told_both_sizes_of_a_system_that_is_not_square():
    assert write("-p 3 -s 4", "phc").read_text().startswith("5 8\n")


def test_phcpack_is_not_told_of_gradients_that_no_condition_holds():
    assert write("--gradient all -p 2 -s 2", "phc").read_text().startswith("3 4\n")


@pytest.mark.parametrize(
    "format, comment",
    [
        ("text", "# {}"),
        ("maple", "# {}"),
        ("mathematica", "(* {} *)"),
        ("sympy", "# {}"),
        ("singular", "// {}"),
        ("phc", "{}"),
        ("latex", "% {}"),
    ],
)
def test_the_header_says_under_which_structure_the_conditions_hold(format, comment):
    def lines(options):
        return write(options, format).read_text().splitlines()

    rkn = "For order 4 under rkn: A is a drift or kinetic energy, and B a kick or potential energy."
    small = "For generalized order 4,2: B is a small perturbation of A."
    kick = comment.format("A kick is exp(b h B + g h^3 [B,[A,B]]).")
    assert {comment.format(rkn), kick} <= set(lines(GRADIENT))
    assert comment.format(rkn) in lines(f"{YOSHIDA} --structure rkn")
    assert kick not in lines(f"{YOSHIDA} --structure rkn")
    assert comment.format(small) in lines("--generalized-order 4,2 -s 3")
    assert not any("For " in line for line in lines(YOSHIDA))


def as_python(format, text):
    """The polynomials of a format whose reader is not at hand, in Python's syntax."""
    if format == "latex":
        text = text.replace("$\\par\\noindent\n  ${}", "")
        text = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", text).replace(r"\,\mathrm{i}", "*I")
        text = ",".join(re.findall(r"\}\} = (.*?)\$\\par", text, re.DOTALL))
        text = re.sub(r"(?<=[\w)]) (?=[a-g])", "*", re.sub(r"[_{}]", "", text))
    else:
        text = re.sub(r"#.*|\(\*.*\*\)", "", text)
        lists = r":= \[\n(.*?)\n\]:" if format == "maple" else r"= \{\n(.*?)\n\};"
        text = re.sub(r"\[(\d+)\]", r"\1", ",".join(re.findall(lists, text, re.DOTALL)))
    return re.sub(r"\b(\d+)/", r"Fraction(\1)/", " ".join(text.split())).replace("^", "**")


@pytest.mark.parametrize("format", ["maple", "mathematica", "latex"])
@pytest.mark.parametrize("options", [AWKWARD, GRADIENT])
def test_other_formats_spell_the_same_polynomials(format, options):
    point, values = value_at_primes(options)
    source = as_python(format, write(options, format).read_text())
    # Each polynomial is linear in I as written, so any number can stand for it.
    spelled = eval(source, {"Fraction": Fraction, "I": 10**9, **point})
    assert list(spelled) == [real + imaginary * 10**9 for real, imaginary in values]
