"""`splitgen conditions` for drift and kick, gradients and small perturbations."""

import random
from collections import Counter
from fractions import Fraction

import nystrom
import pytest
from printed import assert_exact, polynomials, value_of
from support import lyndon_words, published, run, run_json

PRIME = 2**61 - 1


def printed_trees(order):
    return list(map(nystrom.parse, polynomials(f"--structure rkn -p {order} -s 1")))


def test_the_number_of_trees_and_of_the_words_that_they_spell():
    chosen = printed_trees(11)
    assert all(tree in nystrom.trees(nystrom.size(tree)) for tree in chosen)
    sizes = Counter(map(nystrom.size, chosen))
    assert [sizes[q] for q in range(1, 12)] == [2, 1, 2, 2, 4, 5, 10, 14, 25, 39, 69]
    lengths = Counter(map(len, set().union(*map(nystrom.words, chosen))))
    for q, most in enumerate([2, 1, 2, 2, 4, 5, 11, 18, 34, 62, 115], 1):
        assert sizes[q] <= lengths[q] <= most


def rank(rows):
    """Modulo the prime."""
    pivots = {}
    for row in rows:
        for column, pivot in pivots.items():
            row = [(x * pivot[column] - y * row[column]) % PRIME for x, y in zip(row, pivot)]
        if any(row):
            pivots[next(i for i, x in enumerate(row) if x)] = row
    return len(pivots)


def test_the_printed_trees_are_independent_and_all_others_depend_on_them():
    draw = random.Random(1)
    point = [draw.randrange(PRIME) for _ in range(30)]

    def derivatives(tree):
        """Of a polynomial with integer coefficients, a step of PRIME gives them modulo PRIME."""

        def at(moved):
            x = [value + PRIME * (i == moved) for i, value in enumerate(point)]
            return nystrom.elementary_weight(tree, list(zip(x[::3], x[1::3], x[2::3])))

        unmoved = at(None)
        return [(at(i) - unmoved) // PRIME % PRIME for i in range(len(point))]

    rows = {tree: derivatives(tree) for nodes in range(1, 8) for tree in nystrom.trees(nodes)}
    chosen = printed_trees(7)
    assert rank(map(rows.get, chosen)) == len(chosen) == rank(rows.values()) < len(point)


@pytest.mark.parametrize(
    "order, stages, ansatz, fixed, flags",
    [
        (6, 4, "general", "", "--structure rkn"),
        (5, 4, "general", "a2 b3", "--structure rkn --complex"),
        (6, 6, "symmetric", "", "--structure rkn"),
        (6, 6, "composition", "b2", "--structure rkn --outer B"),
        (6, 3, "general", "", "--gradient all"),
        (5, 4, "general", "g2 b4", "--gradient 2,4"),
        (6, 5, "symmetric", "", "--gradient all"),
        (6, 6, "symmetric", "b2 g3", "--gradient 2,3"),
        (6, 4, "symmetric", "", "--gradient 4 --outer B"),
        (4, 5, "symmetric", "a2 g1", "--gradient all --outer B --complex"),
        (10, 3, "symmetric", "g2", "--gradient all --outer B"),
        ("6,4,3", 3, "general", "", ""),
        ("8,4", 5, "symmetric", "b1", "--complex"),
        ("12,2", 5, "composition", "", "--small 0.1"),
    ],
)
def test_every_structure_in_exact_arithmetic(order, stages, ansatz, fixed, flags):
    assert_exact(order, stages, 2, ansatz, fixed, flags)


@pytest.mark.slow
@pytest.mark.parametrize("ansatz, order, stages", [("general", 4, 14), ("symmetric", 6, 11)])
def test_trees_that_span_several_blocks(ansatz, order, stages):
    table = assert_exact(order, stages, 2, ansatz, "", "--gradient all")
    assert max(len(entry["terms"]) for entry in table["leading"]) > 2048


def test_the_words_of_a_generalized_order():
    table = run_json("conditions", "--generalized-order", "10,6,4", "-s", 2, "--leading")
    assert table["generalized_order"] == [10, 6, 4] and "structure" not in table
    words = [word for length in range(1, 12) for word in lyndon_words(2, length)]
    excess = {word: len(word) - {0: 10, 1: 10, 2: 6}.get(word.count("B"), 4) for word in words}
    assert [entry["word"] for entry in table["conditions"]] == [w for w in words if excess[w] <= 0]
    assert [entry["word"] for entry in table["leading"]] == [w for w in words if excess[w] == 1]


@pytest.mark.parametrize(
    "name, options, tolerance",
    [
        ("chin-4a", "--gradient 2 -p 4", 0),
        ("chin-4c", "--gradient all -p 4 --ansatz symmetric", 0),
        ("omelyan-6mn5f4gv", "--gradient all -p 6 --ansatz symmetric --outer B", 1e-11),
        ("mclachlan-atela-5", "--structure rkn -p 5", 1e-11),
        ("blanes-moan-srkn6b", "--structure rkn -p 4 --ansatz symmetric --outer B", 1e-11),
        ("blanes-2013-aba864", "--generalized-order 8,6,4 --ansatz symmetric", 1e-11),
    ],
)
def test_published_schemes_satisfy_the_polynomials(name, options, tolerance):
    scheme = published(f"structured/{name}")
    table = run_json("conditions", *options.split(), "-s", len(scheme["a"]), "--leading")
    rows = {"a": scheme["a"], "b": scheme["b"], "g": scheme.get("gradient")}
    point = [Fraction(rows[unknown[0]][int(unknown[1:]) - 1]) for unknown in table["unknowns"]]
    assert max(abs(value_of(entry, point)) for entry in table["conditions"]) <= tolerance
    assert max(abs(value_of(entry, point)) for entry in table["leading"]) > 1e-4


def test_a_generalized_order_past_the_limit_is_not_told_to_lower_p():
    options = "--generalized-order 12,8,6 -s 128 --ansatz symmetric".split()
    refusal = run("conditions", *options, status=2).stderr
    assert "lower the generalized order" in refusal and "-p " not in refusal
