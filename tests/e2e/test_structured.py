"""Drift and kick, gradients and small perturbations: check, files, proofs, search and pairs."""

import csv
import json
import random
from fractions import Fraction
from math import factorial
from pathlib import Path

import pytest
from campaigns import best, on_ranks, query, refusal, search
from series import assert_has_rkn_order, logarithm
from support import ROOT, lyndon_words, on, run, run_json

with (ROOT / "tests/data/structured.csv").open() as lines:
    EXPECTED = {row["name"]: row for row in csv.DictReader(lines)}
FILES = {path.stem: path for path in ROOT.glob("catalog/*/structured/*.json")}
RKN = "--structure rkn -p 4 -s 7 --ansatz symmetric --outer B"
GRADIENT = "--gradient 2 -p 4 -s 4 --ansatz symmetric"
PERTURBED = "--generalized-order 10,4 -s 8 --ansatz symmetric"


def load(name):
    return json.loads(FILES[name].read_text())


def bare(name):
    return {row: load(name)[row] for row in "ab"}


@pytest.mark.parametrize("name", EXPECTED)
def test_published_values(name):
    expected, claimed, found = EXPECTED[name], load(name), run_json("check", name)
    assert found["passed"] and found["kicks"] == int(expected["kicks_and_gradients"])
    if expected["trees"]:
        assert found["rkn_order"] == int(expected["order"])
        assert found["trees"] == pytest.approx(float(expected["trees"]), rel=1e-6)
    else:
        assert found["order"] == int(expected["order"])
        assert found["generalized_order"] == claimed["generalized_order"]
        assert found["generalized_lem"] == pytest.approx(float(expected["generalized_lem"]), rel=1e-6)


def test_order_and_lem_are_those_of_the_rows_a_and_b():
    for name in "chin-4a", "blanes-moan-srkn11b", "blanes-2013-aba1064":
        whole, rows = run_json("check", name), on(bare(name), "check")
        assert (whole["order"], whole["lem"]) == (rows["order"], rows["lem"])
    general = run_json("check", "yoshida-6")
    assert (general["rkn_order"], general["generalized_order"]) == (6, [6])
    assert general["generalized_lem"] == general["lem"]
    assert "rkn_order" not in run_json("check", "abc-ak-5-2")


def test_the_objective_of_a_generalized_order_follows_the_logarithm():
    series = logarithm(load("laskar-robutel-saba2"), 7)
    square = 0
    for length in range(3, 8):
        for word in lyndon_words(2, length):
            reach = 4 if word.count("B") == 1 else 2
            if length - reach in (1, 3):
                weight = 0.1 ** (word.count("B") - 1) * 0.5 ** (length - reach - 1)
                square += (weight * factorial(reach + 1) * series[word]) ** 2
    found = run_json("check", "laskar-robutel-saba2", "--small", 0.1, "--step", 0.5)
    assert found["objective"] == pytest.approx(square**0.5, rel=1e-9)


@pytest.mark.parametrize(
    "name, order, option",
    [
        ("blanes-moan-srkn11b", 6, "--structure rkn"),
        ("mclachlan-atela-4", 4, "--structure rkn"),
        ("blanes-2013-aba1064", 10, "--generalized-order 10,6,4"),
        ("laskar-robutel-saba3", 4, "--generalized-order 6,2"),
    ],
)
def test_a_sound_table_under_the_wrong_structure_is_told_the_option(name, order, option):
    diagnosis = on(bare(name), "check", "--order", order, status=1)["diagnosis"]
    assert (diagnosis["kind"], diagnosis["option"]) == ("structure", option)
    assert option in diagnosis["message"]
    asked = ["--order", order] if "rkn" in option else []
    assert on(bare(name), "check", *option.split(), *asked)["passed"]


@pytest.mark.parametrize("name", ["blanes-moan-srkn14a", "omelyan-4mn4f2gvg", "blanes-2013-aba864"])
def test_a_wrong_entry_is_found_under_the_structure(name):
    draw = random.Random(name)
    scheme, row = load(name), draw.choice("ab")
    stage = draw.randrange(1, len(scheme[row]) - 1)
    right = float(scheme[row][stage])
    scheme[row][stage] = repr(right + 0.003)
    diagnosis = on(scheme, "check", status=1)["diagnosis"]
    assert diagnosis["kind"] == "entry"
    assert float(diagnosis["repaired"][row][stage]) == pytest.approx(right, abs=1e-12)
    assert on(diagnosis["repaired"], "check")["judged_as"] == run_json("check", name)["judged_as"]


def test_wrong_gradients_are_found():
    doubled = {**load("chin-4a"), "gradient": ["0", "1/36", "0"]}
    diagnosis = on(doubled, "check", status=1)["diagnosis"]
    assert (diagnosis["kind"], diagnosis["repaired"]["gradient"][1]) == ("row", "1/72")
    scheme = load("omelyan-6mn5f4gv")
    right = float(scheme["gradient"][1])
    scheme["gradient"][1] = scheme["gradient"][-2] = repr(right + 1e-4)
    diagnosis = on(scheme, "check", status=1)["diagnosis"]
    assert diagnosis["kind"] == "gradient"
    assert float(diagnosis["repaired"]["gradient"][1]) == pytest.approx(right, abs=1e-11)


def test_a_file_has_the_oldest_version_that_holds_it():
    assert run_json("refine", "chin-4a", "--digits", 20) == load("chin-4a")
    saba = on(bare("laskar-robutel-saba2"), "refine", "--generalized-order", "4,2,2", "--digits", 20)
    assert (saba["version"], saba["order"], saba["generalized_order"]) == (2, 2, [4, 2])
    general = run_json("refine", "blanes-moan-srkn6b", "--structure", "general", "--digits", 20)
    assert general["version"] == 1
    assert run_json("refine", "yoshida-4", "--generalized-order", 4, "--digits", 20)["version"] == 1


def test_the_new_keys_are_notes_in_version_1():
    old = {**bare("chin-4a"), "version": 1, "structure": "odd", "gradient": ["0", "1/72", "0"]}
    assert on(old, "check")["rkn_order"] == 2
    again = on(old, "refine", "--digits", 20)
    assert (again["version"], again["structure"], again["gradient"]) == (1, "odd", old["gradient"])
    newer = on(old, "refine", "--digits", 20, "--structure", "rkn")
    assert "gradient" not in newer and newer["gradient_note"] == old["gradient"]


@pytest.mark.parametrize(
    "keys, cause",
    [
        ({"gradient": ["0"]}, "list of 3 numbers"),
        ({"gradient": ["0", "x", "0"]}, "g2"),
        ({"structure": "nystrom"}, '"general" or "rkn"'),
        ({"structure": "general"}, "gradient row needs"),
        ({"generalized_order": [6, 4]}, "keep one"),
        ({"structure": None, "gradient": None, "generalized_order": [4, 6]}, "never rises"),
        ({"structure": None, "gradient": None, "generalized_order": [6, 2]}, "last entry"),
        ({"structure": None, "gradient": None, "generalized_order": 4}, "entries"),
        ({"c": ["1", "0", "0"]}, "two operators"),
        ({"version": 3}, "format version 3"),
    ],
)
def test_bad_files_are_refused(keys, cause):
    assert cause in refusal("check", "-", input=json.dumps({**load("chin-4a"), **keys}))


@pytest.mark.parametrize("name", ["blanes-moan-srkn11b", "mclachlan-atela-5", "omelyan-6mn5f3gp"])
def test_refined_schemes_have_their_order_to_many_digits(name):
    refined = run_json("refine", name, "--digits", 70)
    assert_has_rkn_order(refined, refined["order"], Fraction(1, 10**7))


@pytest.mark.slow
@pytest.mark.lengthy
def test_the_structured_catalog_refines_and_certifies():
    for name in FILES:
        refined = run_json("refine", name, "--digits", 50)
        assert on(refined, "check")["max_residual"] < 1e-44, name
        proof = on(refined, "certify")
        judged = proof.get("judged_as", f"order {proof['order']}")
        assert proof["radius"] < 1e-48 and judged == run_json("check", name)["judged_as"]


def test_no_proof_without_the_structure():
    table = bare("blanes-moan-srkn11b")
    assert not on(table, "certify", "--order", 6, status=1)["certified"]
    assert on(table, "certify", "--order", 6, "--structure", "rkn")["rkn_order"] == 6
    saba = bare("laskar-robutel-saba3")
    assert not on(saba, "certify", "--generalized-order", "8,2", status=1)["certified"]
    assert "--structure rkn" in run("refine", "-", "--digits", 30, input=json.dumps(table)).stderr


def test_lift_refuses_an_order_that_needs_a_structure():
    for name in "blanes-moan-srkn11b", "chin-4a", "blanes-2013-aba104":
        assert "only for two operators" in refusal("lift", name, "--operators", 3)
    for options in ["blanes-moan-srkn6b"], ["blanes-2013-aba104", "--structure", "general"]:
        lifted = run_json("lift", *options, "--operators", 3)
        assert lifted["version"] == 1 and on(lifted, "check")["order"] == 4


@pytest.mark.parametrize(
    "options, known",
    [(RKN, 0.00331035), (GRADIENT + " --positive", 0.102014), (PERTURBED + " --small 0.01", 1.88898e-5)],
)
def test_the_search_reaches_known_values_and_stores_version_2(options, known):
    found = search(options, "--starts", 600, "-o", "c")["schemes"][0]
    assert found["objective"] == pytest.approx(known, rel=1e-5)
    assert best("c")["version"] == 2 and query("c", "PRAGMA user_version") == [(2,)]
    assert run_json("certify", "c")["radius"] < 1e-38
    if "small" not in options:
        assert_has_rkn_order(found, 4)
    assert search(options, "--starts", 700, "-o", "c")["starts"] == 700
    assert run_json("merge", "c", "-o", "all") == run_json("list", "c")
    assert query("all", "PRAGMA user_version") == [(2,)]


def test_a_general_campaign_stays_of_version_1():
    search("-p 2 -s 2", "--starts", 64, "-o", "c")
    assert best("c")["version"] == 1 and query("c", "PRAGMA user_version") == [(1,)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        "--structure rkn -p 4 -s 8 --ansatz symmetric --outer B",
        "--structure rkn -p 3 -s 3 --complex",
        "--structure rkn -p 6 -s 10 --ansatz composition",
        "--gradient all -p 4 -s 3",
        "--gradient 2,3 -p 4 -s 5 --ansatz symmetric --fix g2=1/500",
        "--generalized-order 8,4 -s 8 --ansatz composition",
        "--generalized-order 4,2 -s 3",
    ],
)
def test_search_and_check_agree_on_the_objective_with_a_step(options):
    found = search(options, "--step", 0.3, "--starts", 300, "-o", "c")["schemes"][0]
    checked = run_json("check", "c", "--step", 0.3)
    assert checked["objective"] == pytest.approx(found["objective"], rel=1e-6)
    assert run_json("certify", "c")["certified"]


@pytest.mark.slow
def test_surprises_of_the_search_are_reported():
    higher = search("--structure rkn -p 4 -s 8 --ansatz symmetric --outer B", "--starts", 2000)
    assert (higher["schemes"][0]["order"], higher["schemes"][0]["objective"]) == (6, 0)
    options = "--structure rkn -p 6 -s 12 --ansatz symmetric --outer B --starts 4000".split()
    assert "imitates a force gradient" in run("search", *options).stderr
    assert "imitates" not in run("search", *options, "--bound", 1).stderr
    tiny = search(PERTURBED, "--small", 1e-8, "--starts", 4000)["schemes"]
    assert 0 < tiny[0]["objective"] < tiny[1]["objective"] < 1e-8


@pytest.mark.slow
def test_sweeps_starting_schemes_and_ranks():
    sweep = search("--gradient 2 -p 4 -s 3..4 --ansatz symmetric --outer B", "--starts", 200)
    assert [case["kicks"] for case in sweep["cases"]] == [3, 5]
    assert sweep["cases"][0]["trees"] == pytest.approx(0.884538, rel=1e-6)
    started = search(GRADIENT, "--from", "schaefers-abadaba", "--starts", 1)["schemes"][0]
    assert started["objective"] <= 0.121908
    assert "add --gradient" in refusal("search", *RKN.split(), "--from", "chin-4a")
    options = ["search", *GRADIENT.split(), "--starts", 3000]
    assert on_ranks(2, *options, "-o", "shared") == run_json(*options, "-o", "alone")


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, options, partner",
    [
        ("blanes-moan-srkn11b", "--kind embedded -s 9 --share 7", "order 5 under rkn"),
        ("omelyan-4mn4f2gvg", "--kind embedded -s 5 --share 3", "order 3 under rkn"),
        ("blanes-2013-aba104", "--kind embedded -s 8 --share 4", "generalized order 9,3"),
        ("chin-4a", "--kind milne -s 7", "order 4 under rkn"),
        ("mclachlan-atela-5", "--kind adjoint", "order 5 under rkn"),
    ],
)
def test_pairs(name, options, partner):
    run("pair", name, *options.split(), "--starts", 600, "-o", "pair")
    assert run_json("check", "pair")["pair"]["judged_as"] == partner
    assert run_json("certify", "pair")["pair"]["judged_as"] == partner
    pair = json.loads(Path("pair/best.json").read_text())["pair"]
    if "rkn" in partner:
        assert_has_rkn_order(pair, pair["order"])


@pytest.mark.parametrize(
    "command, reason",
    [
        ("search --structure rkn -p 4 -s 5 --operators 3", "two operators"),
        ("search --structure rkn -p 3 -s 3 --ansatz palindromic", "exchanges A and B"),
        ("search --structure rkn -p 4 -s 5 --objective random", "use trees"),
        ("search --structure rkn -p 4 -s 5 --positive", "--gradient"),
        ("search --structure general --gradient 2 -p 4 -s 4", "only the kick"),
        ("search --gradient 2 -p 4 -s 4 --ansatz composition", "Strang step"),
        ("search --gradient 4 -p 4 -s 4 --ansatz symmetric", "names no kick"),
        ("search --gradient 0 -p 4 -s 4", "takes stages"),
        ("search --gradient 2 -p 4 -s 4 --fix g3=1", "already 0"),
        ("search --generalized-order 8,4 --structure rkn -s 8", "choose one"),
        ("search --generalized-order 8,4 -p 6 -s 8", "leave out -p"),
        ("search --generalized-order 7,4 -s 8 --ansatz symmetric", "even entries"),
        ("search --generalized-order 14,4 -s 8", "from 1 to 12"),
        ("search --generalized-order 8, -s 8", "such as 10,6,4"),
        ("search --generalized-order 8,4 -s 8 --objective random", "lem or words"),
        ("search -p 4 -s 8 --small 0.1", "add --generalized-order"),
        ("search -p 2 -s 3 --operators 3 --objective trees", "drift and a kick"),
        ("check chin-4a --structure general", "can only be rkn"),
        ("check abc-ak-5-2 --structure rkn", "two operators"),
        ("pair laskar-robutel-saba3 --kind embedded", "--kind milne"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(command, reason):
    assert reason in refusal(*command.split())


def test_the_catalog_by_structure_and_by_the_usual_names():
    def names(*options, key="schemes"):
        return {scheme["name"] for scheme in run_json("catalog", *options)[key]}

    with_gradients = {name for name in FILES if "gradient" in load(name)}
    assert names("--structure", "gradient") == with_gradients
    assert names("--structure", "rkn") == {name for name in FILES if "structure" in load(name)}
    assert names("--structure", "generalized", "-p", 2) >= {"laskar-robutel-saba2"}
    assert names("-p", 4, key="structured") >= {"chin-4a"} and "chin-4a" not in names("-p", 4)
    for alias, order, kicks in [("Leapfrog", 2, 1), ("verlet", 2, 1), ("omf2", 2, 2), ("omf4", 4, 5)]:
        found = run_json("check", alias)
        assert (found["order"], found["kicks"]) == (order, kicks)
    for alias in "forest-ruth", "triple-jump":
        assert run_json("check", alias)["name"] == "yoshida-4"
