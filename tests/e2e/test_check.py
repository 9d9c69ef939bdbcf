"""Order, measures and error terms, against published values and against matrices."""

import csv
import json
from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import expm
from support import ROOT, exact, exponentials, lyndon_words, published, run, run_json

with open(ROOT / "tests" / "data" / "expected.csv", encoding="utf-8") as file:
    EXPECTED = {row["name"]: row for row in csv.DictReader(file)}
QUICK = {"strang", "milne-2-2", "emb-3-2-a-complex", "omelyan-pefrl", "abc-pp-3-4-a", "yoshida-8d"}


def check(scheme, *options, **settings):
    return run_json("check", "-", *options, input=json.dumps(scheme), **settings)


def number(text):
    return complex(*exact(text))


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=() if n in QUICK else pytest.mark.slow) for n in EXPECTED]
)
def test_published_values(name):
    expected, report = EXPECTED[name], run_json("check", name)
    assert report["passed"] and "diagnosis" not in report
    for key in ("operators", "order", "stages"):
        assert report[key] == int(expected[key])
    assert report["max_residual"] == pytest.approx(float(expected["max_residual"]), 0.06, 0)
    report["pair_lem"] = report.get("pair", {}).get("lem")
    for key in ("lem", "words", "random", "pair_lem"):
        if expected[key]:
            assert report[key] == pytest.approx(float(expected[key]), 1e-5)


@pytest.mark.parametrize("name, efficiency", [("o4-q6", 10.831), ("o6-q14", 0.76242)])
def test_omelyan_efficiency(name, efficiency):
    report = run_json("check", f"malezic-ostmeyer-{name}-best-eff", "--objective", "omelyan")
    assert report["efficiency"] == pytest.approx(efficiency, 5e-5)
    assert report["objective"] == report["omelyan"]


@pytest.mark.parametrize("name", ["lie-trotter", "yoshida-4", "aks3p-complex-o3", "abc-ak-3-2-ii"])
def test_the_error_term_is_the_local_error_on_matrices(name):
    report = run_json("check", name)
    matrices = dict(zip("ABC", np.random.default_rng(1).normal(size=(report["operators"], 4, 4))))

    def bracket(tree):
        if isinstance(tree, np.ndarray):
            return tree
        left, right = map(bracket, tree)
        return left @ right - right @ left

    term = sum(
        number(entry["coefficient"]) * bracket(eval(entry["commutator"], dict(matrices)))
        for entry in report["leading_term"]
    )

    def miss(h):
        step = np.eye(4)
        for letter, x in exponentials(published(name)):
            step = expm(x * h * matrices[letter]) @ step
        error = (step - expm(h * sum(matrices.values()))) / h ** (report["order"] + 1)
        return np.linalg.norm(error - term) / np.linalg.norm(term)

    assert miss(0.005) < 0.03 and miss(0.005) < 0.6 * miss(0.01)


def logarithm(scheme, degree):
    """The coefficient of each word in log S, by multiplying out the series."""

    def times(left, right):
        product = {}
        for u, x in left.items():
            for v, y in right.items():
                if len(u + v) <= degree:
                    product[u + v] = product.get(u + v, 0) + x * y
        return product

    series = {"": 1}
    for letter, x in exponentials(scheme):
        powers = np.cumprod([1] + [x / k for k in range(1, degree + 1)])
        series = times({letter * k: power for k, power in enumerate(powers)}, series)
    del series[""]
    result, power = {}, {"": 1}
    for k in range(1, degree + 1):
        power = times(power, series)
        for word, x in power.items():
            result[word] = result.get(word, 0) + (-1) ** (k + 1) * x / k
    return result


@pytest.mark.parametrize(
    "name, gap", [("aks3p-complex-o3", 1), ("yoshida-4", 2), ("abc-ak-5-2", 2)]
)
def test_the_next_term_is_that_of_the_logarithm(name, gap):
    report = run_json("check", name, "--objective", "words", "--step", 0.5)
    degree = report["order"] + 1 + gap
    scale = np.prod(range(1, report["order"] + 2))
    term = {w: scale * x for w, x in logarithm(published(name), degree).items() if len(w) == degree}
    lyndon = [term.get(word, 0) for word in lyndon_words(report["operators"], degree)]
    assert report["next_degree"] == degree
    assert report["next_term"] == pytest.approx(np.linalg.norm(lyndon), 1e-8)
    weighted = 0.5**gap * np.linalg.norm(list(term.values()))
    assert report["objective"] == pytest.approx(np.hypot(report["words"], weighted), 1e-8)


def test_the_report_for_people():
    text = " ".join(run("check", "yoshida-4").stdout.split())
    for fact in (
        "order 4",
        "cost 7 exponentials",
        "symmetric composition of 3 Strang steps",
        "most negative step b2 = -1.70241",
        "LEM 3.71632",
        "[A,[A,[A,[A,B]]]]",
    ):
        assert fact in text


def test_names_cannot_drive_the_terminal():
    scheme = {"name": "a\x1b[2Jb\x9bc\nd", "a": ["1"], "b": ["1"]}
    assert "a?[2Jb?c d\n" in run("check", "-", input=json.dumps(scheme)).stdout


def test_tolerance_follows_the_digits():
    short = "a = 0.6756 -0.1756 -0.1756 0.6756\nb = 1.351 -1.702 1.351 0\n"
    assert "4, as far as its 4 digits can tell" in run("check", "-", input=short).stdout
    assert run_json("check", "-", "--tolerance", 1e-9, input=short)["order"] == 2
    shorter = "a = 0.676 -0.176 -0.176 0.676\nb = 1.35 -1.70 1.35 0\n"
    assert run_json("check", "-", input=shorter)["order"] == 2
    assert run_json("check", "-", "--tolerance", 0.1, input=shorter)["order"] == 4
    assert run_json("check", "-", input="gamma = 1.3512 -1.7024 1.3512")["order"] == 4
    assert run_json("check", "-", input="gamma = " + "0.01000 " * 100)["order"] == 2
    one_cut_short = published("yoshida-4")
    one_cut_short["a"][0] = "0.6756"
    assert check(one_cut_short, status=1)["order"] == 0


def test_an_entry_rounded_to_zero_costs_no_order():
    scheme = published("malezic-ostmeyer-o8-q30-recommended")
    short = {row: [f"{float(entry):.4f}" for entry in scheme[row]] for row in "ab"}
    assert any(float(entry) == 0 for entry in short["a"][1:] + short["b"][:-1])
    assert check(short)["order"] == 8


def test_fewer_true_digits_than_printed():
    report = run_json("check", "yoshida-8d")
    assert report["digits"] == 22 and 13 <= report["true_digits"] <= 16
    refined = json.loads(run("refine", "yoshida-4", "--digits", 1000).stdout)
    assert check(refined)["true_digits"] == 1000
    entry = refined["b"][1]
    refined["b"][1] = entry[:600] + str((int(entry[600]) + 5) % 10) + entry[601:]
    assert 596 <= check(refined)["true_digits"] <= 600


def test_milne_pairs_are_verified():
    scheme = published("milne-2-2")
    pair = check(scheme)["pair"]
    assert number(pair["g"]) == pytest.approx(10) and number(pair["kappa"]) == pytest.approx(-1 / 9)
    scheme["pair"]["kappa"] = "-1/9"
    assert check(scheme)["passed"]
    scheme["pair"]["kappa"] = "1/9"
    assert "kappa" in check(scheme, status=1)["pair"]["fault"]
    scheme["pair"].update(a=["1/2", "1/2"], b=["1", "0"])
    assert "not proportional" in check(scheme, status=1)["pair"]["fault"]


def test_embedded_and_adjoint_pairs_are_verified():
    assert run_json("check", "emb-5-4-a")["pair"]["shared"] == 6
    scheme = published("ruth-3")
    rows = {"a": ["0"] + scheme["a"][::-1], "b": scheme["b"][::-1] + ["0"]}
    assert check({**scheme, "pair": {"kind": "adjoint", **rows}})["pair"]["order"] == 3
    wrong = {"kind": "adjoint", "a": scheme["a"], "b": scheme["b"]}
    assert not check({**scheme, "pair": wrong}, status=1)["passed"]


def test_bad_requests():
    assert "limit of 8" in run("check", "abc-ak-5-2", "--order", 9, status=2).stderr
    assert "2, 4 and 6" in run("check", "ruth-3", "--objective", "omelyan", status=2).stderr
    assert "blanes-moan-4" in run("check", "blanes-moen4", status=2).stderr
    assert "no file" in run("check", "nowhere/table.csv", status=2).stderr


@pytest.mark.slow
def test_the_largest_table():
    rows = {row: [str(Fraction(1, 128))] * 128 for row in "abcd"}
    report = check(rows, "--order", 2, status=1)
    assert (report["order"], report["cost"]) == (1, 512)


@pytest.mark.slow
def test_the_catalog_lists_every_scheme_under_its_name():
    listing, folder = run_json("catalog"), ROOT / "catalog"
    schemes = {scheme["name"]: scheme for scheme in listing["schemes"] + listing["structured"]}
    files = {path.stem: path.relative_to(folder).parts[0] for path in folder.rglob("*.json")}
    assert {name: scheme["origin"] for name, scheme in schemes.items()} == files
    assert all(scheme["credit"] for scheme in schemes.values())
    for path in folder.glob("published/*.json"):
        assert schemes[path.stem]["lem"] == pytest.approx(float(EXPECTED[path.stem]["lem"]), 1e-5)


def test_the_catalog_filters():
    text = run("catalog", "-p", 3, "--operators", 3).stdout
    assert "abc-pp-3-4-a " in text and "abc-ak-5-2" not in text and "ruth-3" not in text
    assert "no such scheme" in run("catalog", "-p", 11, status=1).stderr
