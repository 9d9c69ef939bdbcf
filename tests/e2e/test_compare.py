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
from support import ROOT, exponentials, run, run_json
from testbeds import PROBLEMS, errors_of, normal, uniform_numbers

SVG = "{http://www.w3.org/2000/svg}"

# The kernel of Takahashi and Imada (1984), of effective order 4, and Blanes, Casas and Ros's processor.
KERNEL = {
    "version": 2,
    "structure": "rkn",
    "a": ["1/2", "1/2"],
    "b": ["1", "0"],
    "gradient": ["1/24", "0"],
}
PROCESSOR = {
    "a": ["0", "0.8749306155955435", "-0.237106680151022", "-0.5363539829039128"],
    "b": ["0.1859353996846055", "0.0731969797858114", "-0.1576624269298081", "0"],
}


def compare(*arguments):
    return run_json("compare", *arguments)["results"]


def hermitian(operators):
    matrices = normal(uniform_numbers(7, operators * 6400)).reshape(operators, 40, 40, 2) @ [1, 1j]
    return matrices + matrices.conj().transpose(0, 2, 1)


def heisenberg(operators):
    paulis = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])

    def bond(j):
        return sum(
            reduce(np.kron, [pauli if i in (j, (j + 1) % 6) else np.eye(2) for i in range(6)])
            for pauli in paulis
        )

    return [sum(map(bond, range(k, 6, operators))) for k in range(operators)]


def matrix_errors(scheme, problem, t_end, steps):
    """Of the propagator, and of the energy."""
    flows = exponentials(table_of(scheme, "--as-is"))
    matrices = [m / np.linalg.norm(m, 2) for m in problem(len(dict(flows)))]
    step = np.eye(len(matrices[0]))
    for letter, x in flows:
        step = expm(-1j * x * t_end / steps * matrices["ABCD".index(letter)]) @ step
    total, energy = np.linalg.matrix_power(step, steps), sum(matrices)
    return (
        np.linalg.norm(total - expm(-1j * t_end * energy)),
        np.linalg.norm(total.conj().T @ energy @ total - energy) / np.linalg.norm(energy),
    )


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
        expected = matrix_errors(scheme, problem, result["t_end"], steps)
        assert (outcome["error"], outcome["energy_error"]) == pytest.approx(expected, rel=1e-5)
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


def stored(name):
    (path,) = ROOT.glob(f"catalog/**/{name}.json")
    return json.loads(path.read_text("utf-8"))


@pytest.mark.parametrize("steps", [20, pytest.param(13, marks=pytest.mark.slow)])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_sampled_errors_agree_with_scipy(problem, steps):
    name = "mclachlan-s-m2-o2" if problem == "perturbed-kepler" else "chin-4a"
    options = ["--problem", problem, "--t-end", 2, "--step", 2 / steps, "--seed", 5]
    (outcome,) = compare(name, *options)[0]["schemes"]
    expected = errors_of(stored(name), problem, 2, steps, seed=5)
    assert (outcome["error"], outcome["energy_error"]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("problem", ["toda", "schroedinger"])
def test_processed_errors_agree_with_scipy(problem):
    scheme = {**KERNEL, "processor": {**PROCESSOR, "gradient": ["1/7", "0", "-1/9", "0"]}}
    Path("s.json").write_text(json.dumps(scheme))
    (outcome,) = compare("s.json", "--problem", problem, "--t-end", 1, "--step", 1 / 15)[0]["schemes"]
    expected = errors_of(scheme, problem, 1, 15, seed=1)
    assert (outcome["error"], outcome["energy_error"]) == pytest.approx(expected, rel=1e-4)


def test_processed_lie_trotter_is_strang():
    scheme = {"version": 2, "a": ["1"], "b": ["1"], "processor": {"a": ["-1/2"], "b": ["0"]}}
    Path("s.json").write_text(json.dumps(scheme))
    Path("strang.json").write_text(json.dumps({"a": ["1/2", "1/2"], "b": ["1", "0"]}))
    for result in compare("strang.json", "s.json", "--problem", "all", "--t-end", 1.3, "--step", 0.1):
        assert result["schemes"][1]["ratio"] == pytest.approx(1), result["problem"]


def test_processor_gives_the_order_and_is_not_in_the_cost():
    Path("kernel.json").write_text(json.dumps(KERNEL))
    Path("whole.json").write_text(json.dumps({**KERNEL, "processor": PROCESSOR}))
    options = ["whole.json", "kernel.json", "--problem", "kepler", "--t-end", 1]
    whole, bare = compare(*options)[0]["schemes"]
    assert (whole["observed_order"], bare["observed_order"]) == pytest.approx((4, 2), abs=0.1)
    assert whole["step"] == bare["step"]
    assert (whole["processor_exponentials"], bare["processor_exponentials"]) == (6, 0)
    assert run("compare", *options).stdout.count("not in the cost") == 1


def test_structured_schemes_run_where_their_structure_is_at_equal_kicks():
    names = ["chin-4a", "blanes-moan-srkn6b", "omelyan-4mn3f1gp", "strang"]
    results = compare(*names)
    assert [(r["problem"], r["t_end"], r["kicks"]) for r in results] == [
        ("kepler", 1, 15),
        ("kepler", 100, 15),
        ("pendulum", 100, 25),
        ("henon-heiles", 100, 20),
        ("toda", 50, 50),
        ("schroedinger", 20, 150),
    ]
    for result in results:
        outcomes = result["schemes"]
        assert [outcome["kicks"] for outcome in outcomes] == [3, 6, 4, 1]
        assert [o["kicks"] / o["step"] for o in outcomes] == pytest.approx([result["kicks"]] * 4)
        assert [o["observed_order"] for o in outcomes] == pytest.approx([4, 4, 4, 2], abs=0.15)


def test_generalized_order_pays_under_a_small_perturbation():
    (result,) = compare("blanes-moan-4", "blanes-2013-aba104")
    assert result["problem"] == "perturbed-kepler" and result["schemes"][1]["ratio"] < 0.01


def test_all_means_all_that_fit():
    options = ["--problem", "all", "--t-end", 0.1, "--json"]
    assert len(json.loads(run("compare", "strang", *options).stdout)["results"]) == 8
    done = run("compare", "laskar-robutel-saba2", *options)
    assert [r["problem"] for r in json.loads(done.stdout)["results"]] == ["perturbed-kepler"]
    assert done.stderr.count("small perturbation") == 7


@pytest.mark.slow
def test_references_are_good_to_rounding():
    for result in compare("kahan-li-s17odr8a", *(f"--problem={p}" for p in PROBLEMS), "--kicks", 1500):
        (outcome,) = result["schemes"]
        assert outcome["rounding"] and outcome["error"] < 2e-11, result


def test_cost_is_equal():
    names = ["blanes-moan-4", "strang", "omelyan-vefrl", "lie-trotter"]
    (result,) = compare(*names, "--problem", "random", "--t-end", 1, "--seed", 7)
    first, _, between, _ = outcomes = result["schemes"]
    assert [outcome["exponentials"] for outcome in outcomes] == [12, 2, 8, 2]
    for outcome in outcomes:
        assert outcome["exponentials"] / outcome["step"] == pytest.approx(result["cost"]) == 60
        assert outcome["ratio"] == pytest.approx(outcome["error"] / first["error"])
    at_eight_steps, _ = matrix_errors("omelyan-vefrl", hermitian, 1, 8)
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

    assert {"kicks per unit time", "relative energy error"} < {t.text for t in svg.iter(SVG + "text")}

    for panel, key in zip(svg.findall(SVG + "g"), ["error", "energy_error"], strict=True):
        lines = list(panel.iter(SVG + "polyline"))
        assert len({line.get("stroke-dasharray") for line in lines}) == 2
        drawn = np.array([p.split(",") for line in lines for p in line.get("points").split()], float)
        points = [(p["kicks"], p[key]) for outcome in result["schemes"] for p in outcome["curve"]]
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
        (["strang", "--kicks", "1e9"], "lower --kicks"),
        (["strang", "--kicks", "10", "--step", "1"], "one of them"),
        (["abc-ak-5-2", "--kicks", "10"], "two operators"),
        (["strang", "chin-4a", "--problem", "hermitian"], "a drift and a kick, as chin-4a"),
        (["blanes-moan-srkn6b", "--problem", "perturbed-kepler"], "from kepler, pendulum"),
        (["blanes-2013-aba104", "--problem", "kepler"], "small perturbation"),
        (["blanes-2013-aba104", "chin-4a"], "no problem fits"),
        (["strang"] * 17, "at most 16"),
    ],
)
def test_refusals(arguments, cause):
    assert cause in run("compare", *arguments, status=2).stderr


def test_cost_weighs_the_flows_of_each_operator():
    schemes = "strang", "chin-4a", "--problem", "pendulum", "--t-end", 1, "--step", 0.01
    for cost, steps in ("0,1", [1, 3]), ("1,0", [1, 2]), ("2.5,1", [3.5, 8]):
        (result,) = compare(*schemes, "--cost", cost)
        assert [each["cost"] for each in result["schemes"]] == steps
        spent = [each["cost"] / each["step"] for each in result["schemes"]]
        assert spent == pytest.approx([100 * steps[0]] * 2)
        assert result["kicks"] == (100 if cost == "0,1" else None)
    given, default = compare(*schemes, "--cost", "0,1")[0], compare(*schemes)[0]
    assert [each["error"] for each in given["schemes"]] == [each["error"] for each in default["schemes"]]
    refusals = {"1,1,1": "each of the 2", "0,0": "more than 0", "1,-1": "not -1", "1,": "such as"}
    for cost, cause in refusals.items():
        assert cause in run("compare", "strang", "--cost", cost, status=2).stderr
