"""An independent reckoning of schemes: as series in words, and on a nonlinear oscillator."""

from fractions import Fraction
from itertools import product
from math import factorial

import pytest
from support import exact


def times(left, right, degree):
    total = {}
    for (u, x), (v, y) in product(left.items(), right.items()):
        if len(u + v) <= degree:
            total[u + v] = total.get(u + v, 0) + x * y
    return total


def power_series(x, weights, degree):
    total, power = {}, {"": 1}
    for weight in weights:
        for word, value in power.items():
            total[word] = total.get(word, 0) + weight * value
        power = times(power, x, degree)
    return total


def stages(rows):
    gradient = rows.get("gradient", "0" * len(rows["a"]))
    return [[exact(x)[0] for x in stage] for stage in zip(rows["a"], rows["b"], gradient)]


def whole_product(scheme):
    """The stages (a, b, gradient) of a real scheme, between its processor and the inverse."""
    before = stages(scheme["processor"]) if "processor" in scheme else []
    after = [stage for a, b, g in reversed(before) for stage in ([0, -b, -g], [-a, 0, 0])]
    return before + stages(scheme) + after


def logarithm(scheme, degree):
    exponential = [1 / factorial(k) for k in range(degree + 1)]
    step = {"": 1}
    for stage in whole_product(scheme):
        a, b, g = map(float, stage)
        for x in {"A": a}, {"B": b, "BAB": 2 * g, "ABB": -g, "BBA": -g}:
            x = {word: value for word, value in x.items() if value}
            step = times(power_series(x, exponential, degree), step, degree)
    del step[""]
    return power_series(step, [0] + [(-1) ** (k + 1) / k for k in range(1, degree + 1)], degree)


def oscillator_error(scheme, h):
    """Of one step on q'' = q^2 + q, to 90 places, against the Taylor series of the solution."""
    q, p = start = Fraction(1, 3), Fraction(1, 2)
    grid = 10**90
    for a, b, g in whole_product(scheme):
        q = Fraction(round((q + a * h * p) * grid), grid)
        p += (b * h + 2 * g * h**3 * (2 * q + 1)) * (q * q + q)
    taylor = list(start)
    for n in range(20):
        square = sum(taylor[k] * taylor[n - k] for k in range(n + 1))
        taylor.append((square + taylor[n]) / ((n + 1) * (n + 2)))
    exact_q = sum(c * h**n for n, c in enumerate(taylor))
    exact_p = sum(n * c * h ** (n - 1) for n, c in enumerate(taylor))
    return float(abs(q - exact_q) + abs(p - exact_p))


def assert_has_rkn_order(scheme, order, h=Fraction(1, 10**4)):
    ratio = oscillator_error(scheme, h) / oscillator_error(scheme, h / 2)
    assert ratio == pytest.approx(2 ** (order + 1), rel=0.02)
