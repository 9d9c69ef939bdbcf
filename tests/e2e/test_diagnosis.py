"""Published tables are damaged on purpose; `check --order` must name the damage and undo it."""

import json
import random
import re
from decimal import Decimal

import numpy as np
import pytest
from support import exact, exponentials, lyndon_words, published, residual, run, run_json


def rows(scheme):
    return {row: [complex(*exact(x)) for x in scheme[row]] for row in "abcd" if row in scheme}


def diagnose(damaged, kind, original=None):
    report = run_json("check", "-", "-p", damaged["order"], input=json.dumps(damaged), status=1)
    diagnosis = report.get("diagnosis") or report["pair"]["diagnosis"]
    assert diagnosis["kind"] == kind, diagnosis["message"]
    for row, values in rows(original or {}).items():
        assert rows(diagnosis["repaired"])[row] == pytest.approx(values, abs=1e-10)
    return diagnosis["message"]


def mistype(text, place=4):
    """Changes one digit."""
    at = text.index(".") + place
    return text[:at] + str((int(text[at]) + 3) % 10) + text[at + 1 :]


@pytest.mark.parametrize(
    "name", ["emb-5-4-a", "blanes-moan-6", "ha-10-6-complex", "abc-pp-3-4-a", "kahan-li-s17odr8a"]
)
def test_any_one_entry(name):
    choose = random.Random(name)
    original = published(name)
    places = [(r, i) for r in rows(original) for i, x in enumerate(original[r]) if len(x) > 10]
    for row, stage in choose.sample(places, 2):
        damaged = published(name)
        damaged[row][stage] = mistype(original[row][stage], choose.randrange(1, 7))
        assert f"{row}{stage + 1} alone is wrong" in diagnose(damaged, "entry", original)


@pytest.mark.parametrize("name", ["yoshida-6", "abc-ay-15-6"])
def test_an_entry_of_a_short_table(name):
    scheme = published(name)
    for row, values in rows(scheme).items():
        scheme[row] = [f"{x.real:.4f}" for x in values]
    right = scheme["b"][3]
    scheme["b"][3] = mistype(right, 2)
    assert f"b4 = {right[:4]}" in diagnose(scheme, "entry")


def test_an_entry_of_the_associated_scheme():
    scheme = published("blanes-moan-4")
    scheme["pair"]["b"][2] = mistype(scheme["pair"]["b"][2])
    assert "b3 = -0.057612305574" in diagnose(scheme, "entry", published("blanes-moan-4")["pair"])


def test_a_dropped_last_entry():
    scheme = published("emb-4-3-ak-p")
    scheme["b"][-1] = "0"
    message = diagnose(scheme, "entry", published("emb-4-3-ak-p"))
    assert "b does not sum to 1" in message and "b5 = 0.125962888" in message


@pytest.mark.parametrize(
    "name, columns, words",
    [
        ("emb-4-3-ak-p", "ba", "a and b exchanged"),
        ("yoshida-6", "ba", "a and b exchanged"),
        ("abc-pp-3-4-a", "cba", "a and c exchanged"),
        ("abc-pp-3-4-complex", "bca", "stand as c, a, b"),
    ],
)
def test_exchanged_columns(name, columns, words):
    original = published(name)
    damaged = {**original, **{row: original[column] for row, column in zip("abc", columns)}}
    assert words in diagnose(damaged, "columns", original)


def test_without_an_order_the_suspicion_is_a_note():
    scheme = published("ruth-3")
    text = run("check", "-", input=json.dumps({"a": scheme["b"], "b": scheme["a"]})).stdout
    assert "order 3 is missed" in text and "exchanged" in text


@pytest.mark.parametrize("name", ["yoshida-6", "emb-4-3-ak-p", "abc-ay-15-6"])
def test_single_precision(name):
    scheme = published(name)
    for row, values in rows(scheme).items():
        scheme[row] = [f"{float(np.float32(x.real)):.17g}" for x in values]
    message = diagnose(scheme, "single-precision")
    assert "17 digits are printed, but the conditions hold to about 7" in message


def test_short_values_padded_with_zeros():
    scheme = published("blanes-moan-6")
    for row, values in rows(scheme).items():
        scheme[row] = [f"{x.real:.6f}00000000" for x in values]
    assert re.search("hold to about [56];", diagnose(scheme, "digits"))


def test_a_typo_in_a_mirrored_value():
    original = published("blanes-moan-6")
    wrong = mistype(original["b"][1])
    damaged = {**original, "b": [wrong if x == original["b"][1] else x for x in original["b"]]}
    assert "b2 = " in diagnose(damaged, "value", original)
    middle = Decimal(original["b"][4]) + Decimal(original["b"][1]) - Decimal(wrong)
    damaged["b"][4:6] = [str(middle)] * 2
    assert "b5 = " in diagnose(damaged, "values", original)


def test_a_typo_in_a_weight():
    weights = published("yoshida-6")["b"][:-1]
    weights[1] = weights[-2] = mistype(weights[1])
    done = run("check", "-", "--order", 6, input="gamma = " + ", ".join(weights), status=1)
    assert "one weight" in done.stdout and "b2 = 0.23557321335935" in done.stdout


def test_lines_lost_repeated_or_out_of_place():
    original = published("emb-5-4-a")
    lost = {**original, **{row: original[row][:3] + original[row][4:] for row in "ab"}}
    assert "stage 4 is missing" in diagnose(lost, "stage", original)
    twice = {**original, **{row: original[row][:3] + original[row][2:] for row in "ab"}}
    assert "one too many" in diagnose(twice, "stage", original)
    a = original["a"]
    assert "a2 and a3" in diagnose({**original, "a": [a[0], a[2], a[1], *a[3:]]}, "swap", original)
    assert "row a read backwards" in diagnose({**original, "a": a[::-1]}, "row", original)


def test_running_sums():
    original = published("yoshida-4")
    nodes = {row: [str(x) for x in np.cumsum([*map(Decimal, original[row])])] for row in "ab"}
    assert "running sums" in diagnose({**original, **nodes}, "row", original)


def as_text(values):
    return [f"{x:.17g}" for x in values]


def test_kick_first_rows_under_rkn():
    original = published("structured/mclachlan-atela-5")
    stored = {**original, "a": original["a"][1:], "b": original["b"][:-1]}
    assert "b acts first" in diagnose(stored, "kick-first", original)


@pytest.mark.parametrize("name", ["blanes-moan-4", "blanes-moan-6"])
def test_method_and_adjoint_weights_exchanged(name):
    original = published(name)
    weights = [0]
    for a, b in zip(original["a"][:-1], original["b"]):
        weights.append(float(a) - weights[-1])
        weights.append(float(b) - weights[-1])
    exchanged = [0, *np.reshape(weights[1:], (-1, 2))[:, ::-1].flat, 0]
    a = np.add(exchanged[::2], exchanged[1::2])
    damaged = {"order": original["order"], "a": as_text(a), "b": original["b"]}
    assert "exchanged in every pair" in diagnose(damaged, "adjoint", original)


def test_the_nearest_scheme_keeps_equal_values():
    """Two faults in a scheme that is in no catalog: a fivefold jump of a triple jump."""
    outer, inner = 1 / (4 - 4 ** (1 / 5)), 1 / (2 - 2 ** (1 / 3))
    right = np.outer([outer, outer, 1 - 4 * outer, outer, outer], [inner, 1 - 2 * inner, inner]).ravel()
    wrong = np.outer([0.38, 0.38, -0.52, 0.38, 0.38], [1.36, -1.72, 1.36]).ravel()
    text = "gamma = " + ", ".join(as_text(wrong))
    message = run_json("check", "-", "-p", 6, input=text, status=1)["diagnosis"]["message"]
    assert "fivefold jump to order 6" in message and "triple jump to order 4" in message
    wrong[7] += 0.01
    text = "gamma = " + ", ".join(as_text(wrong))
    diagnosis = run_json("check", "-", "-p", 6, input=text, status=1)["diagnosis"]
    assert diagnosis["kind"] == "nearest" and "b1 = 0.504089229507" in diagnosis["message"]
    assert rows(diagnosis["repaired"])["b"] == pytest.approx([*right, 0], abs=1e-9)


def test_the_nearest_of_a_family_is_near():
    original = published("blanes-moan-4")
    damaged = {"order": 4}
    for row, values in rows(original).items():
        damaged[row] = as_text(x.real * (1 + 0.03 * x.real) for x in values)
    report = run_json("check", "-", input=json.dumps(damaged), status=1)
    repaired = report["diagnosis"]["repaired"]

    def distance(scheme):
        return np.linalg.norm([*{*np.subtract(rows(scheme)["a"], rows(damaged)["a"])},
                               *{*np.subtract(rows(scheme)["b"], rows(damaged)["b"])}])

    assert repaired["a"] == repaired["a"][::-1] and distance(repaired) < distance(original)
    steps = exponentials(repaired)
    assert max(abs(residual(w, steps)) for n in (1, 2, 3, 4) for w in lyndon_words(2, n)) < 1e-12


@pytest.mark.parametrize("name, order", [("strang", 3), ("blanes-moan-4", 5), ("am-3-2", 4)])
def test_no_cause_is_invented_for_a_sound_table(name, order):
    scheme = published(name)
    message = diagnose({**scheme, "order": order}, "unknown")
    assert f"degree {scheme['order'] + 1} fail" in message


def test_a_typo_that_leaves_a_generalized_order_is_still_a_typo():
    outer, inner = "0.675603595979829", "-0.175603595979829"
    kicks = ["1.351207191959658", "-1.702414383919315", "1.351207191595658", "0"]
    scheme = {"a": [outer, inner, inner, outer], "b": kicks, "order": 4}
    assert "b3 alone is wrong" in diagnose(scheme, "entry")


def test_halves_that_are_listed_from_the_wrong_end():
    scheme = published("blanes-moan-6")
    a, b = scheme["a"], scheme["b"]
    scheme["a"] = a[:5][::-1] + a[5:6] + a[6:][::-1]
    scheme["b"] = b[:5][::-1] + b[5:10][::-1] + b[10:]
    assert "each half of the rows" in diagnose(scheme, "half-reversed", published("blanes-moan-6"))
