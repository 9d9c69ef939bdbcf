"""Reads what `splitgen conditions` prints, and compares it with exact residuals."""

import random
import re
from fractions import Fraction
from math import prod

import nystrom
from support import exact, lyndon_words, residual, run, run_json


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


def random_gradients(ansatz, stages, flags, draw):
    """A gradient for each stage: 0 unless --gradient names its kick or that kick's mirror image."""
    option = re.search(r"--gradient (\S+)", flags)
    if not option:
        return [0] * stages
    named = range(1, stages + 1) if option[1] == "all" else list(map(int, option[1].split(",")))
    if ansatz == "symmetric":
        named = [*named, *(stages + ("outer" in flags) - stage for stage in named)]
    kicks = random_scheme(ansatz, 2, stages, "outer" in flags, draw)[0][1::2]
    return [g if stage in named else 0 for stage, g in enumerate(kicks, 1)]


def value_of(entry, point):
    terms = [(number(text), tuple(powers)) for text, powers in entry["terms"]]
    assert len({powers for _, powers in terms}) == len(terms)
    assert all(coefficient != 0 for coefficient, _ in terms)
    return sum(c * prod(x**e for x, e in zip(point, powers) if e) for c, powers in terms)


def assert_exact(order, stages, operators, ansatz, fixed="", flags=""):
    """At a random scheme of the ansatz. The order is a number, or a generalized one as text."""
    generator = random.Random(f"{order} {stages} {operators} {ansatz} {fixed}")

    def draw():
        real, imaginary = (Fraction(generator.randint(-9999, 9999), 997) for _ in range(2))
        return Gaussian(real, imaginary) if "complex" in flags else real

    coefficients, weights = random_scheme(ansatz, operators, stages, "outer" in flags, draw)
    gradients = random_gradients(ansatz, stages, flags, draw)
    rows = "abcd"[:operators]
    names = [f"{row}{stage + 1}" for stage in range(stages) for row in rows]
    values = dict(zip(names, coefficients))
    values |= {f"g{i}": g for i, g in enumerate(weights if ansatz == "composition" else gradients, 1)}
    fixes = [f"--fix={name}={spelled(values[name])}" for name in fixed.split()]
    problem = "-p" if isinstance(order, int) else "--generalized-order"
    problem += f" {order} -s {stages} --operators {operators} --ansatz {ansatz} {flags}"
    table = run_json("conditions", *problem.split(), *fixes, "--leading")

    if "assumption" not in table:
        assert [entry["word"] for entry in table["leading"]] == lyndon_words(operators, order + 1)
    point = [values[name] for name in table["unknowns"]]
    steps = [(name[0].upper(), values[name]) for name in names]
    kicks = list(zip(coefficients[::2], coefficients[1::2], gradients))
    for entry in table["conditions"] + table["leading"]:
        name = entry["word"]
        is_tree = table.get("structure") == "rkn"
        expected = nystrom.residual(nystrom.parse(name), kicks) if is_tree else residual(name, steps)
        assert value_of(entry, point) == expected, name
    return table
