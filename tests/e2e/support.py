"""Runs the program under test, and computes residuals independently of it."""

import json
import os
import re
import subprocess
from fractions import Fraction
from itertools import product
from math import factorial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SPLITGEN = os.environ.get("SPLITGEN", str(ROOT / "build" / "splitgen"))
PACKAGES = str(Path(SPLITGEN).parent / "python")


def run(*arguments, status=0, env=None, **options):
    """Runs splitgen and checks its exit status, unless that is None."""
    done = subprocess.run(
        [SPLITGEN, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, **(env or {})},
        **options,
    )
    assert status is None or done.returncode == status, (done.returncode, done.stdout, done.stderr)
    return done


def run_json(*arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def on(scheme, command, *options, **settings):
    """Runs a command on a scheme object."""
    return run_json(command, "-", *options, input=json.dumps(scheme), **settings)


def published(name):
    return json.loads((ROOT / "catalog" / "published" / f"{name}.json").read_text("utf-8"))


def exact(text):
    """A number of a scheme file as (real, imaginary) fractions."""
    if not text.endswith("i"):
        return Fraction(text), Fraction(0)
    *real, imaginary = re.split(r"(?<=[\d.])(?=[+-])", text[:-1])
    return Fraction(real[0] if real else 0), Fraction(imaginary)


def exponentials(scheme, convert=complex):
    """The (letter, coefficient) pairs of a scheme object, in the order in which they act."""
    rows = [row for row in "abcd" if row in scheme]
    return [
        (row.upper(), convert(*exact(scheme[row][stage])))
        for stage in range(len(scheme["a"]))
        for row in rows
    ]


def lyndon_words(letters, length):
    """By the definition: smaller than each of its rotations."""
    words = map("".join, product("ABCD"[:letters], repeat=length))
    return [w for w in words if all(w < w[i:] + w[:i] for i in range(1, length))]


def residual(word, steps):
    """q! * (coefficient of the word) - 1, in the arithmetic of the steps' coefficients."""
    suffix = [0] * len(word) + [1]
    for letter, x in steps:
        for start in range(len(word)):
            end = start
            while end < len(word) and word[end] == letter:
                end += 1
                suffix[start] += x ** (end - start) / factorial(end - start) * suffix[end]
    return factorial(len(word)) * suffix[0] - 1
