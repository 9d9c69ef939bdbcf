"""Stability limits, the objective `energy` and hybrid Monte Carlo, against polynomials in h."""

import json
import random
import subprocess
from fractions import Fraction
from itertools import zip_longest
from xml.etree import ElementTree

import mpmath
import numpy as np
import pytest
from campaigns import query, search
from support import ROOT, on, published, run, run_json

ENERGY = "--ansatz symmetric --outer B --objective energy"
FOUND = {
    path.stem: json.loads(path.read_text()) for path in ROOT.glob("catalog/found/large-steps/*.json")
}


def step_matrix(scheme, h, number=float):
    """In the arithmetic of h, which may be a polynomial or an array."""
    qq, qp, pq, pp = 1 + 0 * h, 0 * h, 0 * h, 1 + 0 * h
    for entries in zip_longest(scheme["a"], scheme["b"], scheme.get("gradient", []), fillvalue=0):
        a, b, g = (number(Fraction(entry)) for entry in entries)
        qq, qp = qq + h * a * pq, qp + h * a * pp
        kick = h * b - h**3 * 2 * g
        pq, pp = pq - kick * qq, pp - kick * qp
    return qq, qp, pq, pp


def precise(fraction):
    return mpmath.mpf(fraction.numerator) / fraction.denominator


def polynomials(scheme):
    """Coefficients of the four entries, the highest first."""
    h = np.polynomial.Polynomial(np.array([mpmath.mpf(0), mpmath.mpf(1)], object))
    return [entry.coef[::-1].tolist() for entry in step_matrix(scheme, h, precise)]


def positive_roots(even):
    """Of a polynomial in h^2."""
    roots = mpmath.polyroots(np.trim_zeros(even, "f")[::2], maxsteps=500, extraprec=200)
    return sorted(mpmath.sqrt(x.real) for x in roots if abs(x.imag) < 1e-45 and x.real > 1e-30)


def first_instability(scheme):
    """With the entries taken as exact: the least h at which the trace is 2 or -2."""
    qq, _, _, pp = polynomials(scheme)
    trace = np.polyadd(qq, pp)
    return float(min(h for end in (2, -2) for h in positive_roots(np.polyadd(trace, [end]).tolist())))


def band_widths(scheme, limit):
    """Of a symmetric scheme: how far each root of B lies from the nearest one of C."""
    _, upper, lower, _ = polynomials(scheme)
    others = positive_roots(lower[:-1])
    inside = [h for h in positive_roots(upper[:-1]) if h < limit - 1e-6]
    return [min(abs(h - other) for other in others) for h in inside]


def largest_rho(scheme, step):
    _, upper, lower, _ = step_matrix(scheme, np.linspace(0, step, 20011)[1:])
    clear = abs(upper) > 1e-5
    assert (upper * lower)[clear].max() < 0
    return ((upper + lower) ** 2 / (-2 * upper * lower))[clear].max()


def rounded(scheme, digits):
    return {row: [f"{float(Fraction(x)):.{digits}f}" for x in scheme[row]] for row in "ab"}


@pytest.fixture(autouse=True)
def sixty_digits():
    with mpmath.workdps(60):
        yield


def random_table(seed):
    draw = random.Random(seed)
    stages = draw.randint(2, 6)
    table = {}
    for row in "ab":
        entries = [Fraction(draw.randint(-300, 1000), 331 * stages) for _ in range(stages - 1)]
        table[row] = [str(x) for x in [*entries, 1 - sum(entries)]]
    if seed % 3 == 0:
        gradient = [str(Fraction(draw.randint(-9, 9), 701)) for _ in range(stages)]
        table |= {"version": 2, "structure": "rkn", "gradient": gradient}
    return table


def test_the_limit_of_any_table_is_the_first_root():
    names = "omelyan-pefrl", "blanes-moan-6", "ruth-3", "structured/omelyan-4mn5f2gp"
    for scheme in [*map(random_table, range(12)), *map(published, names)]:
        report = on(scheme, "check", status=None)
        assert report["stability_limit"] == pytest.approx(first_instability(scheme), rel=1e-9)
        assert report["stability_limit_per_kick"] == report["stability_limit"] / report["kicks"]
    for name in "ha-10-6-complex", "abc-ak-5-2":
        assert run_json("check", name)["stability_limit"] is None


def test_a_band_counts_unless_the_digits_explain_it():
    short = rounded(published("bcss3"), 6)
    assert on(short, "check")["stability_limit"] == pytest.approx(4.662, abs=1e-3)
    padded = rounded(short, 12)
    assert on(padded, "check")["stability_limit"] == pytest.approx(first_instability(short))
    assert first_instability(short) < 3


@pytest.mark.parametrize(
    "name, step", [("strang", 1), ("bcss2", 2), ("bcss3", 3), ("bcss4", 4), ("structured/chin-4a", 3)]
)
def test_check_gives_the_largest_rho(name, step):
    scheme = published(name)
    report = on(scheme, "check", "--objective", "energy", "--step", step)
    assert report["objective"] == pytest.approx(largest_rho(scheme, step), rel=1e-5)


def test_energy_of_leapfrog_and_of_rounded_and_exchanged_tables():
    options = "--objective", "energy", "--step"
    assert run_json("check", "strang", *options, 1)["objective"] == pytest.approx(1 / 24)
    thrice = {"a": ["1/6", "1/3", "1/3", "1/6"], "b": ["1/3", "1/3", "1/3", "0"]}
    for table in thrice, rounded(thrice, 6):  # the range ends at a double root
        assert on(table, "check", *options, 3)["objective"] == pytest.approx(1 / 24, rel=1e-4)
    assert run_json("check", "strang", *options, 2)["objective"] is None
    assert "not below the stability limit" in run("check", "bcss2", *options, 2.7).stdout
    scheme = published("bcss3")
    exchanged = {"a": scheme["b"], "b": [*scheme["a"][1:], "0"]}
    for table in rounded(scheme, 6), exchanged:
        assert on(table, "check", *options, 3)["objective"] == pytest.approx(7.42e-5, rel=1e-3)


@pytest.mark.parametrize(
    "kicks, step, reach, limit",
    [(3, 3, 7.42e-5, 4.662), (4, 4, 5.9e-7, 5.356), (8, 12, 3.41e-6, 12.702)],
)
def test_search_reaches_the_known_values(kicks, step, reach, limit):
    found = search(f"-p 2 -s {kicks + 1} {ENERGY} --step {step} --starts 128 --top 3")["schemes"]
    assert found[0]["objective"] <= reach
    assert found[0]["stability_limit"] == pytest.approx(limit, abs=2e-3)
    assert max(band_widths(found[0], limit - 0.01)) < 1e-35
    for scheme in found:
        assert scheme["objective"] == pytest.approx(largest_rho(scheme, step), rel=1e-4)


def test_search_at_order_four_with_gradients_and_under_restrictions():
    best = search(f"-p 4 -s 5 --gradient all {ENERGY} --step 6 --positive --starts 256")["schemes"][0]
    assert on(best, "check")["rkn_order"] == 4 and min(map(float, best["a"] + best["b"])) >= 0
    assert best["objective"] == pytest.approx(largest_rho(best, 6), rel=1e-4)
    assert best["objective"] < 3e-9

    best = search(f"-p 2 -s 9 {ENERGY} --step 12 --bound 0.14 --starts 64")["schemes"][0]
    assert max(map(float, best["a"] + best["b"])) == 0.14
    assert best["objective"] == pytest.approx(largest_rho(best, 12), rel=1e-4)
    assert max(band_widths(best, 12)) < 1e-35


def test_a_sweep_skips_what_is_too_short_and_its_campaigns_resume():
    sweep = f"-p 2 -s 3..5 {ENERGY} --step 4"
    cases = search(sweep, "--starts", 100, "-o", "cut")["cases"]
    assert "the limit is 2 for each" in cases[0]["remark"]
    assert [case["kicks"] for case in cases[1:]] == [3, 4] and "efficiency" not in cases[1]
    resumed = search(sweep, "--starts", 300, "-o", "cut")["schemes"]
    assert resumed == search(sweep, "--starts", 300, "--threads", 1, "-o", "whole")["schemes"]
    assert run_json("list", "cut/p2-s5")["schemes"][0] == resumed[0]
    assert query("cut/p2-s5", "PRAGMA user_version") == [(3,)]


@pytest.mark.parametrize(
    "command, cause",
    [
        ("search -p 2 -s 4 --ansatz symmetric", "needs --step"),
        ("search -p 2 -s 4 --step 3", "reversible"),
        ("search -p 2 -s 4 --step 3 --ansatz symmetric --complex", "real schemes"),
        ("search -p 2 -s 5 --step 3 --ansatz symmetric --operators 3", "not for 3 operators"),
        ("search -p 2 -s 4 --step 6 --ansatz symmetric", "no scheme with 3 kicks is stable"),
        ("search -p 4 -s 5 --step 3 --processed", "processor"),
        ("search --generalized-order 4,2 -s 4 --step 3 --ansatz symmetric", "takes A as a drift"),
        ("pair bcss3 --kind milne --step 3", "partner"),
        ("check ruth-3 --step 1", "reversible"),
        ("check ha-10-6-complex --step 1", "real schemes"),
        ("check blanes-casas-murua-p6-4 --step 1", "processor"),
        ("catalog", "needs --step"),
    ],
)
def test_refusals(command, cause):
    assert cause in run(*command.split(), "--objective", "energy", status=2).stderr


@pytest.mark.parametrize("name, places, roots", [("bcss3", 4, 1), ("splitgen-energy-k8-h12", 7, 4)])
def test_refine_closes_the_bands_that_rounding_opened(name, places, roots):
    given = rounded(FOUND.get(name) or published(name), places)
    limit = on(given, "check")["stability_limit"] - 0.01
    refined = on(given, "refine", "--digits", 50)
    assert len(band_widths(refined, limit)) == roots
    assert max(band_widths(refined, limit)) < 1e-45 < 1e-10 < max(band_widths(given, limit))
    assert rounded(refined, 2) == rounded(given, 2)


def test_refine_keeps_the_double_root_of_a_table_that_is_not_symmetric():
    once = published("ruth-3")
    twice = {row: [f"{float(Fraction(x)) / 2:.8f}" for x in once[row]] * 2 for row in "ab"}
    refined = on(twice, "refine", "--digits", 30)
    limit = 2 * first_instability(once)
    assert on(refined, "check")["stability_limit"] == pytest.approx(limit, rel=1e-5)


def test_an_export_has_no_band_though_the_table_has_its_order_exactly():
    a, b = ["0.296195", "0.407610"], ["0.118880", "0.381120"]
    given = {"a": ["0", *a, a[0]], "b": b + b[::-1]}
    assert on(given, "check")["max_residual"] == 0 and band_widths(given, 4)[0] > 1e-8
    text = run("export", "-", "--format", "csv", input=json.dumps(given)).stdout
    rows = [line.split(",")[-2:] for line in text.splitlines() if line[:1].isdigit()]
    assert band_widths(dict(zip("ab", zip(*rows))), 4)[0] < 1e-18


def test_the_catalog_sorts_by_energy_and_by_stability():
    listing = run_json("catalog", "--objective", "energy", "--step", 4, "--kicks", 4)["schemes"]
    assert [scheme["name"] for scheme in listing[:2]] == ["splitgen-energy-k4-h4", "bcss4"]
    assert listing[1]["objective"] == pytest.approx(largest_rho(published("bcss4"), 4), rel=1e-5)
    assert listing[-1]["objective"] is None and listing[-1]["stability_limit"] < 4
    listing = run_json("catalog", "-p", 2, "--sort", "stability_limit_per_kick")["schemes"]
    limits = [scheme["stability_limit"] / scheme["kicks"] for scheme in listing]
    assert limits == sorted(limits, reverse=True) and listing[0]["name"] == "strang"


def test_the_found_schemes_are_what_the_page_says():
    page = (ROOT / "docs" / "large-steps.md").read_text()
    assert {len(scheme["a"]) - 1 for scheme in FOUND.values()} == set(range(4, 13))
    for name, scheme in FOUND.items():
        limit = run_json("check", name)["stability_limit"]
        rho = f"{largest_rho(scheme, scheme['step']):.1e}".replace("e-0", "e-")
        assert f"| {name} | {len(scheme['a']) - 1} | {scheme['step']} | {rho} | {limit:.2f} |" in page
        assert min(map(float, scheme["a"][1:] + scheme["b"])) > 0


def compared(*arguments):
    return run_json("compare", *arguments)["results"][0]["schemes"]


@pytest.mark.slow
def test_the_gaussian_agrees_with_the_moments_of_its_energy_error():
    names, frequencies = ["strang", "structured/chin-4a"], np.arange(1, 1001) / 1000
    results = compared("strang", "chin-4a", "--problem", "gaussian", "--t-end", 60, "--kicks", 1.2)
    for name, result in zip(names, results):
        step = np.array(step_matrix(published(name), result["step"] * frequencies)).T.reshape(-1, 2, 2)
        whole = np.linalg.matrix_power(step, round(60 / result["step"]))
        form = (whole.transpose(0, 2, 1) @ whole - np.eye(2)) / 2
        mean, variance = np.einsum("jii", form).sum(), 2 * (form**2).sum()
        assert result["energy_error"] == pytest.approx(np.sqrt(mean**2 + variance), rel=0.1)
        assert result["acceptance"] == pytest.approx(float(mpmath.erfc(mean**0.5 / 2)), abs=0.05)
        assert result["rate"] == pytest.approx(result["acceptance"] / 72)
        assert result["best"]["rate"] == max(point["rate"] for point in result["curve"])


@pytest.mark.slow
def test_the_lattice_agrees_with_another_simulator_and_has_a_diagram(tmp_path):
    source = ROOT / "tests" / "bench" / "simulators.c"
    subprocess.run(["cc", "-O1", source, "-o", "simulators", "-lm"], check=True)
    (tmp_path / "table").write_text("2\n0.5 1\n0.5 0\n")
    outputs = (
        subprocess.check_output(["./simulators", "phi4", "table", "48", str(case)]) for case in range(8)
    )
    changes = np.array(b" ".join(outputs).split(), float)
    names = "leapfrog", "bcss3", "splitgen-energy-k8-h12", "chin-4a"
    results = compared(*names, "--problem", "hmc", "--kicks", 4, "--plot", "hmc.svg")
    assert results[0]["energy_error"] == pytest.approx(np.sqrt(np.mean(changes**2)), rel=0.15)
    assert results[0]["acceptance"] == pytest.approx(np.exp(-changes.clip(0)).mean(), abs=0.06)
    assert 1.6 < results[1]["best"]["gain"] < results[2]["best"]["gain"]
    coarse, fine = results[3]["curve"][-2:]
    slope = np.log(coarse["error"] / fine["error"]) / np.log(coarse["step"] / fine["step"])
    assert slope == pytest.approx(4, abs=0.6)  # so the gradient is the right one
    labels = set(ElementTree.parse("hmc.svg").getroot().itertext())
    assert {"energy error", "acceptance", "accepted per 1000 kicks"} <= labels


@pytest.mark.parametrize("name", ["ruth-3", "blanes-casas-murua-p6-4"])
def test_monte_carlo_refuses_a_step_that_is_not_reversible(name):
    assert "reversible" in run("compare", name, "--problem", "hmc", status=2).stderr
