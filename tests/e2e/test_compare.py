"""compare, against SciPy's matrix exponential and ODE solver."""

import json
from functools import reduce
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from exported import table_of
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from support import exponentials, run, run_json

SVG = "{http://www.w3.org/2000/svg}"


def compare(*arguments):
    return run_json("compare", *arguments)["results"]


def normal_numbers(seed, count):
    """SplitMix64 and Box-Muller."""
    bits = np.uint64(seed) + np.arange(1, 2 * count + 1, dtype=np.uint64) * 0x9E3779B97F4A7C15
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    uniform = (bits >> np.uint64(11)) / 2.0**53
    return np.sqrt(-2 * np.log(1 - uniform[::2])) * np.cos(2 * np.pi * uniform[1::2])


def hermitian(operators):
    matrices = normal_numbers(7, operators * 3200).reshape(operators, 40, 40, 2) @ [1, 1j]
    return matrices + matrices.conj().transpose(0, 2, 1)


def heisenberg(operators):
    paulis = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])

    def bond(j):
        return sum(
            reduce(np.kron, [pauli if i in (j, (j + 1) % 6) else np.eye(2) for i in range(6)])
            for pauli in paulis
        )

    return [sum(map(bond, range(k, 6, operators))) for k in range(operators)]


def matrix_error(scheme, problem, t_end, steps):
    flows = exponentials(table_of(scheme, "--as-is"))
    matrices = [m / np.linalg.norm(m, 2) for m in problem(len(dict(flows)))]
    step = np.eye(len(matrices[0]))
    for letter, x in flows:
        step = expm(-1j * x * t_end / steps * matrices["ABCD".index(letter)]) @ step
    return np.linalg.norm(np.linalg.matrix_power(step, steps) - expm(-1j * t_end * sum(matrices)))


@pytest.mark.parametrize(
    "scheme, problem, order",
    [
        ("ruth-3", hermitian, 3),
        ("blanes-moan-4", heisenberg, 4),
        pytest.param("abc-pp-3-4-complex", heisenberg, 3, marks=pytest.mark.slow),
        pytest.param("four.json", hermitian, 1, marks=pytest.mark.slow),
    ],
)
def test_matrix_errors_agree_with_scipy(scheme, problem, order):
    Path("four.json").write_text(json.dumps({row: ["1"] for row in "abcd"}))
    results = compare(scheme, "--problem", problem.__name__, "--seed", 7)
    assert [result["t_end"] for result in results] == [1, 100]
    for result, steps in zip(results, (5, 500)):
        (outcome,) = result["schemes"]
        expected = matrix_error(scheme, problem, result["t_end"], steps)
        assert outcome["error"] == pytest.approx(expected, rel=1e-5)
        assert outcome["observed_order"] == pytest.approx(order, abs=0.1)


def test_kepler_error_agrees_with_scipy():
    def slope(_, u):
        return np.r_[u[2:], -u[:2] / np.hypot(*u[:2]) ** 3]

    u = np.array([0.5, 0, 0, 3**0.5])
    exact = solve_ivp(slope, (0, 7), u, "DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
    for letter, x in exponentials(table_of("ruth-3")) * 70:
        u = u + 0.1 * x.real * slope(0, u) * ([1, 1, 0, 0] if letter == "A" else [0, 0, 1, 1])
    (result,) = compare("ruth-3", "--problem", "kepler", "--t-end", 7, "--step", 0.1)
    assert result["schemes"][0]["error"] == pytest.approx(np.linalg.norm(u - exact), rel=1e-6)


def test_cost_is_equal():
    names = ["blanes-moan-4", "strang", "omelyan-vefrl", "lie-trotter"]
    (result,) = compare(*names, "--problem", "random", "--t-end", 1, "--seed", 7)
    first, _, between, _ = outcomes = result["schemes"]
    assert [outcome["exponentials"] for outcome in outcomes] == [12, 2, 8, 2]
    for outcome in outcomes:
        assert outcome["exponentials"] / outcome["step"] == pytest.approx(result["cost"]) == 60
        assert outcome["ratio"] == pytest.approx(outcome["error"] / first["error"])
    at_eight_steps = matrix_error("omelyan-vefrl", hermitian, 1, 8)
    assert between["error"] == pytest.approx(at_eight_steps * (8 / 7.5) ** 4, rel=0.01)


@pytest.mark.slow
def test_high_orders_show_on_every_problem():
    for result in compare("blanes-moan-6", "kahan-li-s17odr8a", "--t-end", 10):
        orders = [outcome["observed_order"] for outcome in result["schemes"]]
        assert orders == pytest.approx([6, 8], abs=0.1)


def test_rounding_and_blow_up_give_no_ratio():
    options = ["--problem", "kepler", "--t-end", 1, "--step", 0.001]
    outcomes = compare("yoshida-6", "strang", *options)[0]["schemes"]
    assert [(o["rounding"], o["ratio"]) for o in outcomes] == [(True, None), (False, None)]
    assert "raise --step" in run("compare", "yoshida-6", *options).stdout

    Path("wild.json").write_text(json.dumps({"a": ["1+1e9i"], "b": ["1"]}))
    done = run("compare", "wild.json", "--problem", "spin-chain", "--t-end", 1, "--plot", "p.svg")
    assert "blew up" in done.stdout and "nan" not in Path("p.svg").read_text()


def test_plot_refuses_the_name_of_another_format():
    assert ".svg" in run("compare", "strang", "--plot", "p.PNG", status=2).stderr


def test_plot_has_log_axes_and_keeps_names_as_text():
    name = "</text><script>&amp;\x1b[2J\u202e"
    Path("s.json").write_text(json.dumps({**table_of("strang"), "name": name}))
    options = ["--problem", "kepler", "--t-end", 2, "--plot", "p.svg"]
    (result,) = compare("yoshida-4", "s.json", *options)
    svg = ElementTree.parse("p.svg")
    assert "</text><script>&amp;?[2J?" in [text.text for text in svg.iter(SVG + "text")]

    lines = list(svg.find(SVG + "g").iter(SVG + "polyline"))
    assert len({line.get("stroke-dasharray") for line in lines}) == 2
    drawn = np.array([p.split(",") for line in lines for p in line.get("points").split()], float)
    points = [(p["cost"], p["error"]) for outcome in result["schemes"] for p in outcome["curve"]]
    for axis, direction in (0, 1), (1, -1):
        assert np.corrcoef(drawn[:, axis], np.log(points)[:, axis])[0, 1] * direction > 0.99999


def test_problem_that_does_not_fit_is_left_out():
    done = run("compare", "abc-ak-3-2-i", "--t-end", 1, "--json")
    assert [r["problem"] for r in json.loads(done.stdout)["results"]] == ["hermitian", "heisenberg"]
    assert "left out: kepler" in done.stderr


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["strang", "abc-ak-5-2"], "lift"),
        (["chambers-complex-s2-o3", "--problem", "kepler"], "complex"),
        (["abc-ak-5-2", "--problem", "kepler"], "2 operators"),
        (["strang", "--problem", "moon"], "hermitian, heisenberg, kepler"),
        *[(["strang", f"--t-end={t}"], "--t-end") for t in ("0", "nan", "1e9", "1,", "1,2,3,4,5")],
        (["strang", "--step", "1e-300"], "raise --step"),
        (["strang"] * 17, "at most 16"),
    ],
)
def test_refusals(arguments, cause):
    assert cause in run("compare", *arguments, status=2).stderr
