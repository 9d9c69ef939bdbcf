"""Kernels and processors: check, proofs and the search."""

import csv
import json
from fractions import Fraction
from itertools import product
from math import factorial

import numpy as np
import pytest
from campaigns import best, on_ranks, query, refusal, search
from series import assert_has_rkn_order, logarithm, times
from support import ROOT, exact, exponentials, lyndon_words, on, residual, run, run_json

with (ROOT / "tests/data/processed.csv").open() as lines:
    EXPECTED = {row["name"]: row for row in csv.DictReader(lines)}
FILES = {path.stem: path for path in ROOT.glob("catalog/*/processed/*.json")}


def load(name):
    return json.loads(FILES[name].read_text())


def kernel(name, *dropped):
    return {key: value for key, value in load(name).items() if key not in ("processor", *dropped)}


@pytest.mark.parametrize("name", EXPECTED)
def test_published_values_with_the_processor_and_without(name):
    expected, found = EXPECTED[name], run_json("check", name)
    assert found["passed"] and found["kicks"] == int(expected["kicks_and_gradients"])
    assert found["processor"]["order"] == found["effective_order"] == int(expected["order"])
    assert found["order"] < found["effective_order"]
    assert found["true_digits"] >= min(found["digits"], 13)
    if expected["effective_error"]:
        assert found["effective_error"] == pytest.approx(float(expected["effective_error"]), rel=1e-6)
    bare = on(kernel(name, "order"), "check")
    for key in "order", "lem", "effective_order", "effective_error":
        assert bare[key] == found[key]


def test_a_table_that_gains_nothing_has_no_effective_order():
    for name in "strang", "blanes-moan-4", "ruth-3", "abc-ak-5-2":
        assert "effective_order" not in run_json("check", name)


def commutator(left, right, degree):
    forward, backward = times(left, right, degree), times(right, left, degree)
    return {word: forward.get(word, 0) - backward.get(word, 0) for word in {*forward, *backward}}


def unremovable(series, degree):
    """The least 2-norm of a term plus [Z, A + B], over all nested commutators Z."""
    words = ["".join(letters) for letters in product("AB", repeat=degree)]
    columns = []
    for letters in product("AB", repeat=degree - 1):
        nested = {letters[0]: 1}
        for letter in letters[1:]:
            nested = commutator({letter: 1}, nested, degree)
        image = commutator(nested, {"A": 1, "B": 1}, degree)
        columns.append([image.get(word, 0) for word in words])
    term, matrix = np.array([series.get(word, 0) for word in words]), np.array(columns, float).T
    return np.linalg.norm(term - matrix @ np.linalg.lstsq(matrix, term, rcond=1e-10)[0])


def test_the_objective_follows_the_logarithm_of_a_published_whole_product():
    series = logarithm(load("blanes-casas-ros-p4-4"), 7)
    expected = factorial(5) * np.hypot(unremovable(series, 5), 2**2 * unremovable(series, 7))
    found = run_json("check", "blanes-casas-ros-p4-4", "--objective", "words", "--step", 2)
    assert found["objective"] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    "name, dropped, option",
    [
        ("blanes-casas-murua-p9-6", [], "--processed"),
        ("takahashi-imada-pmlf4", [], "--processed"),
        ("blanes-casas-ros-prkn7-6", ["structure"], "--processed --structure rkn"),
    ],
)
def test_a_bare_kernel_is_told_the_option(name, dropped, option):
    diagnosis = on(kernel(name, *dropped), "check", status=1)["diagnosis"]
    assert (diagnosis["kind"], diagnosis["option"]) == ("structure", option)
    assert on(kernel(name, *dropped), "check", *option.split())["passed"]


def test_a_fault_is_laid_to_the_kernel_or_to_the_processor():
    scheme = load("blanes-casas-murua-p9-6")
    right = scheme["b"][2]
    scheme["b"][2] = repr(float(right) + 0.002)
    diagnosis = on(scheme, "check", status=1)["diagnosis"]
    assert diagnosis["kind"] == "entry"
    assert float(diagnosis["repaired"]["b"][2]) == pytest.approx(float(right), abs=1e-12)
    assert "order" not in diagnosis["repaired"]
    scheme["b"][2] = right
    scheme["processor"]["a"].reverse()
    for claim in {}, {"order": None}:
        assert on({**scheme, **claim}, "check", status=1)["diagnosis"]["kind"] == "processor"
        assert not on({**scheme, "order": 6}, "certify", status=1)["certified"]
    refused = run("refine", "-", "--digits", 30, input=json.dumps(scheme), status=1)
    assert "with its processor" in refused.stderr


def test_a_kernel_need_not_be_symmetric_if_its_processor_comes_with_it():
    trotter = {"order": 2, "a": ["1"], "b": ["1"], "processor": {"a": ["-1/2"], "b": ["0"]}}
    assert on(trotter, "check")["processor"]["order"] == 2
    on({**trotter, "processor": {"a": ["1/2"], "b": ["0"]}}, "check", status=1)
    assert on(trotter, "certify")["radius"] == 0
    assert_has_rkn_order(trotter, 2)


def test_a_kernel_with_its_first_flow_moved_to_the_end_has_the_same_effective_figures():
    scheme = load("blanes-casas-ros-p4-4")
    expected = on(scheme, "check")
    scheme["processor"]["a"].append(scheme["a"][0])
    scheme["processor"]["b"].append("0")
    scheme["a"] = ["0", *scheme["a"][1:-1], "0.48"]
    found = on(scheme, "check")
    assert found["effective_order"] == 4
    for key in "effective_error", "objective":
        assert found[key] == pytest.approx(expected[key], rel=1e-9)
    bare = json.dumps({row: scheme[row] for row in "ab"})
    for command in ["check"], ["refine", "--digits", 20]:
        assert "not symmetric" in run(*command, "-", "--processed", input=bare, status=2).stderr


def test_past_the_limit_of_kernels_the_whole_product_speaks():
    scheme = json.loads((ROOT / "catalog/published/kahan-li-s31odr10a.json").read_text())
    found = on({**scheme, "version": 2, "processor": {"a": ["0"], "b": ["0"]}}, "check")
    assert found["effective_order"] == found["processor"]["order"] == 10


@pytest.mark.slow
@pytest.mark.parametrize("name", FILES)
def test_the_catalog_refines_and_certifies(name):
    assert run_json("certify", name)["effective_order"] == load(name)["order"]
    if load(name)["order"] < 8:
        refined = run_json("refine", name, "--digits", 70)
        assert_has_rkn_order(refined, refined["order"], Fraction(1, 10**7))
        assert on(refined, "certify")["radius"] < 1e-68


@pytest.mark.parametrize(
    "name",
    [
        "takahashi-imada-pmlf4",
        "blanes-casas-ros-p4-4",
        pytest.param("blanes-casas-ros-prkn7-6", marks=pytest.mark.slow),
        pytest.param("blanes-casas-murua-p13-6", marks=pytest.mark.slow),
    ],
)
def test_refine_adds_a_processor_that_leaves_the_effective_error(name):
    refined = on(kernel(name, "order"), "refine", "--digits", 60)
    assert refined["version"] == 2 and refined["order"] == load(name)["order"]
    assert_has_rkn_order(refined, refined["order"], Fraction(1, 10**6))
    found = on(refined, "check")
    assert found["processor"]["error"] == pytest.approx(found["effective_error"], rel=1e-7)
    assert max(abs(exact(x)[0]) for row in "ab" for x in refined["processor"][row]) <= 0.75
    for given, kept in zip(load(name)["b"], refined["b"]):
        assert exact(kept)[0] == pytest.approx(exact(given)[0], abs=1e-13)


def test_an_order_that_the_kernel_has_needs_no_processor_and_a_coarse_one_gets_it_too():
    table = kernel("blanes-casas-murua-p6-4", "order", "version")
    assert on(table, "refine", "--order", 2, "--digits", 30)["version"] == 1
    coarse = {row: [f"{float(x):.7f}" for x in table[row]] for row in "ab"}
    assert_has_rkn_order(on(coarse, "refine", "--order", 4, "--digits", 40), 4)
    assert on(coarse, "certify", "--processed")["effective_order"] == 4


@pytest.mark.slow
@pytest.mark.parametrize("places", [5, 8])
def test_a_rounded_kernel_of_order_6_gets_its_processor(places):
    table = load("blanes-casas-murua-p9-6")
    coarse = {row: [f"{float(x):.{places}f}" for x in table[row]] for row in "ab"}
    refined = on(coarse, "refine", "--digits", 40)
    assert_has_rkn_order(refined, 6)
    for row in "ab":
        for given, kept in zip(coarse[row], refined[row]):
            assert float(kept) == pytest.approx(float(given), abs=max(100 * 10.0**-places, 1e-5))
    found = on(refined, "check")
    assert found["processor"]["error"] == pytest.approx(found["effective_error"], rel=1e-7)
    assert on(coarse, "certify", "--processed")["effective_order"] == 6


@pytest.mark.slow
def test_a_composed_kernel_of_conjugate_steps_around_a_real_one_is_proved():
    weights, steps = np.array([2, 2, 1]), np.array([0.2 + 0.2j, 0.2 - 0.2j, 0.25])
    powers = np.array([[1], [3], [5]])
    for _ in range(30):
        misses = steps**powers @ weights - [1, 0, 0]
        steps -= np.linalg.solve(powers * weights * steps ** (powers - 1), misses)
    b = np.array([*steps, *steps[1::-1], 0])
    a = (b + np.roll(b, 1)) / 2
    table = {row: [f"{x.real:.15f}{x.imag:+.15f}i" for x in xs] for row, xs in zip("ab", (a, b))}
    assert abs(steps[2].imag) < 1e-15 < abs(steps[0].imag)
    proof = on(table, "certify", "--processed")
    assert proof["effective_order"] == 6 and "composition" in proof["structure"]
    assert proof["radius"] < 1e-10


def test_refine_names_the_structure_that_gives_a_kernel_more():
    bare = {row: load("blanes-casas-ros-prkn7-6")[row] for row in "ab"}
    said = run("refine", "-", "--digits", 20, input=json.dumps(bare)).stderr
    assert "also has effective order 6 under rkn" in said and "--processed --structure rkn" in said


def test_the_search_finds_both_parts_and_stores_version_2():
    found = search("--processed -p 4 -s 5", "--starts", 600, "-o", "c")["schemes"]
    assert found[0]["objective"] == found[0]["effective_error"] == pytest.approx(0.13887, rel=1e-4)
    assert best("c")["version"] == 2 and query("c", "PRAGMA user_version") == [(2,)]
    assert_has_rkn_order(best("c"), 4)
    assert run_json("certify", "c")["radius"] < 1e-38
    assert on(found[1], "check")["processor"]["error"] == pytest.approx(found[1]["objective"])
    assert "--step H" in run(*"search --processed -p 4 -s 5 --starts 700 -o c".split()).stderr
    assert run_json("merge", "c", "-o", "all") == run_json("list", "c")


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        "-p 4 -s 6 --objective words --bound 0.5",
        "-p 4 -s 4 --complex --positive",
        "-p 4 -s 5 --complex --real a --fix a1=1/8",
        "-p 6 -s 9 --structure rkn --outer B --bound 1",
        "-p 6 -s 5 --gradient 2",
    ],
)
def test_search_and_check_agree_on_the_objective_with_a_step(options):
    found = search(f"--processed {options} --step 0.7 --starts 300 --top 1 -o c")
    measure = ["--objective", "words"] if "words" in options else []
    checked = run_json("check", "c", "--step", 0.7, *measure)
    assert checked["objective"] == pytest.approx(found["schemes"][0]["objective"], rel=1e-6)
    assert measure or checked["processor"]["error"] == pytest.approx(checked["effective_error"])
    assert run_json("certify", "c")["certified"]
    if "--real a" in options:
        assert not any(x.endswith("i") for x in best("c")["processor"]["a"])


@pytest.mark.slow
def test_sweeps_ranks_and_kernels_of_the_next_order_by_accident():
    cases = search("--processed -p 4 -s 2..6", "--starts", 3000, "--top", 1)["cases"]
    assert "3 conditions for only 2 unknowns" in cases[0]["remark"]
    assert cases[-1]["effective_error"] == pytest.approx(0.02861, rel=1e-3)
    options = ["search", "--processed", "-p", 4, "-s", 5, "--starts", 3000, "--top", 2]
    assert on_ranks(2, *options, "-o", "shared") == run_json(*options, "-o", "alone")


@pytest.mark.parametrize(
    "command, reason",
    [
        ("search --processed -p 5 -s 8", "4, 6 and 8"),
        ("search --processed -p 10 -s 30", "4, 6 and 8"),
        ("search --processed -p 8 -s 65", "a kernel of at most"),
        ("search --processed -p 4 -s 8 --ansatz general", "--ansatz symmetric"),
        ("search --processed -p 4 -s 9 --operators 3", "two operators"),
        ("search --processed --generalized-order 8,4 -s 8", "plain order"),
        ("conditions --processed -p 4 -s 5", "leave it out"),
        ("lift blanes-casas-ros-prkn7-6 --operators 3", "only for two operators"),
        ("lift splitgen-processed-p8-s21 --operators 3", "221 stages; the limit is 128"),
        ("lift blanes-moan-4 --operators 3 --processed", "unknown option --processed"),
        ("pair yoshida-4 --kind embedded --processed", "unknown option --processed"),
        ("check abc-ak-5-2 --processed", "two operators"),
        ("pair blanes-casas-murua-p6-4 --kind embedded", "unprocessed"),
        ("export yoshida-4 --processed --format c", "adds one"),
        ("check blanes-casas-murua-p6-4 --generalized-order 6,4", "plain order"),
        ("export yoshida-4 --processed --structure rkn --format c", "--processed --structure rkn"),
        ("certify kahan-li-s31odr10a --processed", "up to effective order 8"),
        ("check splitgen-p4-s7-random-embedded --processed", "keep one"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(command, reason):
    assert reason in refusal(*command.split())


@pytest.mark.parametrize(
    "processor, cause",
    [
        ([1, 2], "must be an object"),
        ({"a": ["1"]}, 'row "b" is missing'),
        ({"a": ["1"], "b": ["x"]}, "processor: b1"),
        ({"a": ["1"], "b": ["1"], "c": ["1"]}, "3 rows and the scheme 2"),
        ({"a": ["1"], "b": ["1"], "gradient": ["1"]}, "needs"),
        ({"a": ["0"] * 62, "b": ["0"] * 62}, "the limit is 128"),
    ],
)
def test_bad_processors_are_refused(processor, cause):
    scheme = {**load("blanes-casas-ros-p4-4"), "processor": processor}
    assert cause in refusal("check", "-", input=json.dumps(scheme))


@pytest.mark.parametrize(
    "name, operators", [("splitgen-processed-p6-s12", 3), ("blanes-casas-ros-p4-4", 4)]
)
def test_a_lifted_scheme_has_its_order_with_its_processor(name, operators):
    lifted = run_json("lift", name, "--operators", operators)
    order, processor = lifted["order"], exponentials(lifted["processor"])
    whole = [*processor, *exponentials(lifted), *((letter, -x) for letter, x in processor[::-1])]
    words = [word for length in range(1, order + 1) for word in lyndon_words(operators, length)]
    assert order == load(name)["order"] and max(abs(residual(word, whole)) for word in words) < 1e-11

    report = on(lifted, "check")
    assert (report["order"], report["effective_order"]) == (2, order)
    assert report["effective_error"] == report["processor"]["error"]
    for command in ["certify"], ["refine", "--digits", 30]:
        assert "before you lift it" in refusal(*command, "-", input=json.dumps(lifted))

    lifted["processor"]["b"][1:3] = lifted["processor"]["b"][2:0:-1]
    assert "which of the two is wrong" in on(lifted, "check", status=1)["diagnosis"]["message"]


def test_the_catalog_lists_them_apart():
    listed = run_json("catalog", "--structure", "processed")["schemes"]
    assert {each["name"] for each in listed} == {*FILES}
    assert not any("processor" in each for each in run_json("catalog", "--structure", "rkn")["schemes"])
