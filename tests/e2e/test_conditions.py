"""`splitgen conditions`: the polynomials themselves."""

import random
import re
from collections import Counter
from fractions import Fraction
from math import prod
from pathlib import Path

import pytest
from support import ROOT, exact, lyndon_words, residual, run, run_json


class Gaussian:
    """An exact complex number."""

    def __init__(self, re, im=0):
        self.parts = re.parts if isinstance(re, Gaussian) else (Fraction(re), Fraction(im))

    def __add__(self, other):
        (a, b), (c, d) = self.parts, Gaussian(other).parts
        return Gaussian(a + c, b + d)

    def __mul__(self, other):
        (a, b), (c, d) = self.parts, Gaussian(other).parts
        return Gaussian(a * c - b * d, a * d + b * c)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other):
        return self + other * -1

    def __truediv__(self, integer):
        return self * Fraction(1, integer)

    def __pow__(self, exponent):
        return prod([self] * exponent)

    def __eq__(self, other):
        return self.parts == Gaussian(other).parts


def number(text):
    real, imaginary = exact(text)
    return Gaussian(real, imaginary) if imaginary else real


def polynomials(options):
    """The text form, by word and without spaces."""
    lines = run("conditions", *options.split()).stdout.replace(" ", "").splitlines()
    return dict(line.split(":") for line in lines if not line.startswith("#"))


def test_the_papers_conditions_term_for_term():
    printed = (ROOT / "tests/data/paper_conditions.txt").read_text().splitlines()[1:]
    words = ["A", "B", "AB", "AAB", "ABB", "AAAB", "AABB", "ABBB"]
    assert list(polynomials("-p 4 -s 4").items()) == list(zip(words, printed, strict=True))


def test_the_papers_example_with_two_stages():
    assert polynomials("-p 2 -s 2 --leading") == {
        "A": "a1+a2-1",
        "B": "b1+b2-1",
        "AB": "2*a2*b1-1",
        "AAB": "3*a2^2*b1-1",
        "ABB": "3*a2*b1^2-1",
    }


def test_the_papers_table_of_lyndon_words():
    lengths = Counter(map(len, polynomials("-p 10 -s 2")))
    assert [lengths[q] for q in range(1, 11)] == [2, 1, 2, 3, 6, 9, 18, 30, 56, 99]


def random_scheme(ansatz, operators, stages, outer_b, draw):
    """The coefficients a1, b1, ... of a scheme with the ansatz, and a composition's weights."""
    size = operators * stages
    if ansatz == "general":
        return [draw() for _ in range(size)], []
    if ansatz == "palindromic":
        half = [draw() for _ in range(size)]
        return [half[min(i, size - 1 - i)] for i in range(size)], []

    steps = (stages - 1) // (operators - 1)
    sweep = [1, 0] if outer_b else list(range(operators))
    letters = [sweep[0]] + (sweep[1:] + sweep[-2::-1]) * steps
    span = 2 * operators - 2
    weights = [draw() for _ in range(steps if ansatz == "composition" else len(letters))]
    values = weights = [weights[min(i, len(weights) - 1 - i)] for i in range(len(weights))]
    if ansatz == "composition":
        values = [Fraction(0)] * len(letters)
        for step, weight in enumerate(weights):
            for i in range(span + 1):
                values[step * span + i] += weight if 2 * i == span else weight / 2
    coefficients, place = [Fraction(0)] * size, -1
    for letter, value in zip(letters, values):
        place += (letter - place - 1) % operators + 1
        coefficients[place] = value
    return coefficients, weights


def spelled(value):
    real, imaginary = Gaussian(value).parts
    return f"{real}{'+' if imaginary > 0 else ''}{imaginary}i" if imaginary else str(real)


def assert_exact(order, stages, operators, ansatz, fixed="", flags=""):
    generator = random.Random(f"{order} {stages} {operators} {ansatz} {fixed}")

    def draw():
        real, imaginary = (Fraction(generator.randint(-9999, 9999), 997) for _ in range(2))
        return Gaussian(real, imaginary) if "complex" in flags else real

    coefficients, weights = random_scheme(ansatz, operators, stages, "outer" in flags, draw)
    rows = "abcd"[:operators]
    names = [f"{row}{stage + 1}" for stage in range(stages) for row in rows]
    values = dict(zip(names, coefficients)) | {f"g{i + 1}": g for i, g in enumerate(weights)}
    fixes = [f"--fix={name}={spelled(values[name])}" for name in fixed.split()]
    problem = f"-p {order} -s {stages} --operators {operators} --ansatz {ansatz} {flags}"
    table = run_json("conditions", *problem.split(), *fixes, "--leading")

    assert [entry["word"] for entry in table["leading"]] == lyndon_words(operators, order + 1)
    point = [values[name] for name in table["unknowns"]]
    steps = [(name[0].upper(), values[name]) for name in names]
    for entry in table["conditions"] + table["leading"]:
        terms = [(number(text), tuple(powers)) for text, powers in entry["terms"]]
        assert len({powers for _, powers in terms}) == len(terms)
        assert all(coefficient != 0 for coefficient, _ in terms)
        value = sum(c * prod(x**e for x, e in zip(point, powers) if e) for c, powers in terms)
        assert value == residual(entry["word"], steps), entry["word"]
    return table


@pytest.mark.parametrize("ansatz", ["general", "symmetric", "palindromic", "composition"])
@pytest.mark.parametrize("order, stages, operators", [(4, 5, 2), (4, 6, 2), (2, 7, 3), (2, 4, 4)])
def test_every_ansatz_in_exact_arithmetic(order, stages, operators, ansatz):
    assert_exact(order, stages, operators, ansatz)


@pytest.mark.parametrize(
    "case",
    [
        (4, 6, 2, "symmetric", "", "--outer B"),
        (4, 7, 2, "composition", "b2", "--outer B"),
        (4, 4, 2, "general", "a1 b2 b4"),
        (3, 4, 2, "general", "a2 b3", "--complex"),
        (3, 3, 3, "palindromic", "b1 c2"),
        (4, 6, 2, "symmetric", "a2 b3", "--complex"),
        (4, 10, 2, "composition", "a2 a3"),
        (4, 6, 2, "composition", "a3", "--complex"),
        (2, 13, 3, "composition", "a5"),
        (8, 4, 2, "symmetric", "b1"),
    ],
)
def test_fixed_coefficients_in_exact_arithmetic(case):
    assert_exact(*case)


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        (3, 18, 2, "general"),
        (3, 19, 2, "general", "b7"),
        (4, 17, 2, "symmetric"),
        (4, 24, 2, "composition"),
    ],
)
def test_polynomials_that_span_several_blocks(case):
    assert max(len(entry["terms"]) for entry in assert_exact(*case)["leading"]) > 2 * 2048


def test_a_coefficient_fixed_at_zero_drops_its_terms():
    terms = re.split(r"(?=[+-])", polynomials("-p 3 -s 4")["ABB"])
    kept = "".join(term for term in terms if "b2" not in term)
    assert polynomials("-p 3 -s 4 --fix b2=0")["ABB"] == kept


@pytest.mark.parametrize("options", ["-p 5 -s 12", "-p 6 -s 12 --ansatz symmetric --fix a2=1/3"])
def test_the_same_bytes_for_any_number_of_threads(options):
    outputs = {
        run("conditions", *options.split(), "--leading", env={"OMP_NUM_THREADS": count}).stdout
        for count in "125"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize("ansatz", ["general", "symmetric", "palindromic", "composition"])
def test_terms_are_counted_exactly_and_the_advice_works(ansatz):
    problem = ["-s", 7, "--ansatz", ansatz, "--leading"]
    table = run_json("conditions", "-p", 6, *problem)
    count = sum(len(entry["terms"]) for entry in table["conditions"] + table["leading"])
    run("conditions", "-p", 6, *problem, "--max-terms", count)

    limit = ["--max-terms", count - 1]
    refusal = run("conditions", "-p", 6, *problem, *limit, status=2)
    assert refusal.stdout == "" and f"--max-terms to {count}" in refusal.stderr
    assert "leave out --leading" in refusal.stderr
    run("conditions", "-p", 6, *problem[:-1], *limit)
    run("conditions", "-p", re.search(r"-p (\d+)", refusal.stderr)[1], *problem, *limit)


@pytest.mark.parametrize("ansatz", ["general", "symmetric", "composition"])
def test_the_largest_problem_is_refused_and_loses_no_file(ansatz):
    Path("kept").write_text("before")
    refusal = run("conditions", "-p", 12, "-s", 128, "--ansatz", ansatz, "-o", "kept", status=2)
    assert "limit is 100000000" in refusal.stderr
    assert Path("kept").read_text() == "before"


def test_json_and_another_format_contradict():
    assert "--json" in run("conditions", "-p2", "-s2", "--json", "--format=phc", status=2).stderr
