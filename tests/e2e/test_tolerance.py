"""`tune --tolerance`, and the traps of large steps in both forms of `tune`."""

import itertools
import json
import math
import re
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.linalg import expm
from support import ROOT, SPLITGEN, run, run_json
from tunings import baseline_table, catalog_table, compiled, flat, kinds, soon, starts, true_error

THREE_KICKS = "-p", 2, "-s", 4, "--ansatz", "symmetric", "--outer", "B", "--starts", 300, "--threads", 1


@pytest.fixture(scope="module")
def orbits(tmp_path_factory):
    path = compiled("tests/data/tune/simulator.c", tmp_path_factory.mktemp("orbits"))
    return lambda mode="sound": ("--run", f"{path} {mode}", "-o", "mine")


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    return compiled("tests/bench/simulators.c", tmp_path_factory.mktemp("field"))


def kicks(table):
    return np.count_nonzero(table) // 2


def energy_error(field, table, steps, case):
    """The exact flow has none, so this needs no reference."""
    Path("table").write_text(f"{len(table) // 2}\n" + " ".join(map(repr, table)))
    output = subprocess.check_output([field, "phi4", "table", str(steps), str(case)])
    return np.sqrt(np.mean(np.array(output.split(), float) ** 2))


def test_every_figure_is_that_of_runs_which_met_the_tolerance(orbits):
    arguments = "tune", "--tolerance", 1e-3, "--cost", "0,1", *orbits(), "--runs", 350
    result = run_json(*arguments, "--plot", "a<b.svg")
    made, cases = starts(), range(1, result["held_out_cases"] + 2)
    best, baseline = flat(result["schemes"][0]), baseline_table(result)
    strang = next(item for item in result["ranking"] if item["name"] == "strang" and item["measured"])
    strang_table = (0.5, 1, 0.5, 0) if strang["operators"] == "AB" else (0, 0.5, 1, 0.5)
    for table, steps, cost in [
        (best, result["steps"], result["cost"]),
        (baseline, result["baseline_steps"], result["baseline_cost"]),
        (strang_table, strang["steps"], result["strang_cost"]),
    ]:
        assert cost == steps * kicks(table) and steps % 2 == 0  # it has found the two output times
        assert max(true_error(table, steps, case) for case in cases) <= 1e-3
        assert max(true_error(table, steps - 2, case) for case in cases) > 0.99e-3
        assert {case for at, case, ran in made if (at, kicks(ran)) == (steps, kicks(table))} >= {*cases}
    assert result["error"] == pytest.approx(true_error(best, result["steps"], 2), rel=0.01)
    assert result["fitted"] and result["cost"] < result["baseline_cost"] < result["strang_cost"]
    assert result["runs"] == len(made) <= 350 and len(cases) > 2 and result["trusted"]
    assert result["cost"] <= min(item["cost"] for item in result["ranking"] if item["measured"])
    for near in result["nearby"]:
        assert near["error"] == pytest.approx(true_error(best, near["steps"], 2), rel=0.02)
    assert run_json("check", "mine")["order"] == result["schemes"][0]["order"]
    assert "the fitted scheme" in ElementTree.parse("a<b.svg").getroot().itertext()

    again = run(*arguments, "--jobs", 3, "--plot", "again.svg")
    assert set(starts()) == set(made) and len(starts()) < len(made) + 20
    assert again.stdout.startswith(f"Use mine/best.json with {result['steps']} steps.")
    saved = 100 * (result["baseline_cost"] - result["cost"]) // result["baseline_cost"]
    assert re.search(rf"best published +{result['baseline_cost']} +\d+ +{saved}%", again.stdout)
    assert "on a larger system or a longer run the catalog's best may do better" in again.stdout
    assert result["schemes"][1]["objective"] == result["ranking"][0]["cost"]


@pytest.mark.parametrize("norm", ["l2", "max"])
def test_norms_restrictions_and_multiples(orbits, norm):
    limits = "-p", 4, "-s", "6..7", "--outer", "B", "--multiple-of", 6, "--bound", 0.9
    result = run_json("tune", "--tolerance", 1e-5, "--norm", norm, *limits, *orbits(), "--runs", 80)
    best = result["schemes"][0]
    assert all(steps % 6 == 0 for steps, _, _ in starts())
    assert run_json("check", "mine")["order"] >= 4 and len(best["a"]) in (6, 7) and flat(best)[0] == 0
    rms = true_error(flat(best), result["steps"], 2)
    assert result["error"] <= 1e-5 and max(map(abs, flat(best))) <= 0.9
    assert result["error"] / rms == pytest.approx(32**0.5, rel=0.01) or norm == "max"
    assert 1.2 < result["error"] / rms < 32**0.5 / 1.2 or norm == "l2"


@pytest.mark.parametrize("runs", [8, 12, 30])
def test_few_runs_give_a_usable_answer(orbits, runs):
    result = run_json("tune", "--tolerance", 1e-5, *orbits(), "--runs", runs, "--multiple-of", 2)
    assert len(starts()) <= runs and true_error(flat(result["schemes"][0]), result["steps"], 1) <= 1e-5
    assert (result["held_out_cases"] == 0) == ("no-held-out" in kinds(result))


@pytest.mark.parametrize("start", [12, 70])
def test_a_stopped_tuning_gives_its_best_so_far(orbits, start):
    Path("faults").write_text(f"{start} 0 0 hang")
    arguments = ["tune", "--tolerance", 1e-5, *orbits(), "--json"]
    tuning = subprocess.Popen([SPLITGEN, *map(str, arguments)], stdout=subprocess.PIPE)
    assert soon(Path("hung.log").exists)
    tuning.send_signal(signal.SIGINT)
    result = json.loads(tuning.communicate(timeout=60)[0])
    assert tuning.returncode == 0 and "stopped" in kinds(result) and result["runs"] == start - 1
    assert true_error(flat(json.loads(Path("mine/best.json").read_text())), result["steps"], 1) <= 1e-5


@pytest.mark.parametrize(
    "mode, options, cause, reached",
    [
        ("noisy", [1e-6], "noise", 1e-3),
        ("few-digits", [1e-6], "noise", 3e-4),
        ("sound", [1e-17], "rounding", 1e-14),
        ("sound", [1e-9, "--positive", "--runs", 8], "runs", 1e-5),
        pytest.param("chaos", [1e-3], "chaos", 0.3, marks=pytest.mark.slow),
    ],
)
def test_a_tolerance_out_of_reach_is_refused_with_its_cause(orbits, mode, options, cause, reached):
    done = run("tune", "--tolerance", *options, *orbits(mode), "--json", status=1)
    result = json.loads(done.stdout)
    assert result["cause"] == cause and not result["met"] and not result["trusted"]
    assert reached / 30 < result["error"] < reached * 30 and not Path("mine/best.json").exists()
    assert f"The best that was reached is an error of about {result['error']:.1e}" in done.stderr


@pytest.mark.parametrize(
    "mode, message",
    [
        ("crash", "exited with status 3"),
        ("growing", "changed its number of values"),
        ("no-table", "ignores TABLE"),
        ("no-steps", "ignores STEPS"),
        ("short-arrays", "must use every stage"),
        ("thirds", "give --multiple-of N"),
    ],
)
def test_a_faulty_simulator_is_named(orbits, mode, message):
    assert message in run("tune", "--tolerance", 0.03, *orbits(mode), status=2).stderr
    assert len(starts()) <= 20 and not list(Path("mine/runs").glob("*.json"))


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("", "give --tolerance E"),
        ("--tolerance 0", "--tolerance"),
        ("--tolerance 1 --cost 0,0", "more than 0"),
        ("--tolerance 1 --runs 7", "take 8 runs"),
        ("--tolerance 1 --fix a1=1", "under --steps"),
        ("--tolerance 1 -p 4 --positive", "no scheme to start from"),
        ("--tolerance 1 --operators 3 --structure rkn", "two operators"),
    ],
)
def test_bad_requests(arguments, message):
    assert message in run("tune", "--run", "true", *arguments.split(), status=2).stderr


def test_a_fit_near_rounding_keeps_its_order_and_its_coefficients(orbits):
    result = run_json("tune", "--tolerance", 1e-13, *orbits(), "--runs", 150, "-s", "13..15")
    best = result["schemes"][0]
    checked = run_json("check", "mine")
    assert result["fitted"] and checked["order"] == best["order"] == 2 and checked["lem"] < 1e-6
    for command in ("export", "mine", "--format", "json"), ("refine", "mine", "--digits", 30):
        assert flat(json.loads(run(*command).stdout)) == pytest.approx(flat(best), abs=1e-15)


def test_a_scheme_is_not_fitted_to_one_number(orbits):
    result = run_json("tune", "--tolerance", 1e-5, *orbits("one-number"), "--runs", 80)
    assert not result["fitted"] and "few-values" in kinds(result)


def test_the_processor_follows_the_table():
    Path("show").write_text('cat "$1" >&2')
    said = run("tune", "--tolerance", 1, "--processed", "--run", "sh show", status=2).stderr
    numbers = said.split("standard error:")[1].split()
    assert numbers[-1] == "0"
    Path("show").write_text('cp "$1" table; exit 1')
    baseline = "--baseline", "blanes-casas-ros-p4-4"
    run("tune", "-p", 4, "-s", 5, "--processed", *baseline, "--steps", 9, "--run", "sh show", status=2)
    stored = json.loads(next(ROOT.glob(f"catalog/**/{baseline[1]}.json")).read_text())
    core, processor = flat(stored), flat(stored["processor"])
    written = [len(core) // 2, *core, len(processor) // 2, *processor]
    assert list(map(float, Path("table").read_text().split())) == pytest.approx(written, rel=1e-15)


@pytest.mark.slow
def test_heavy_tailed_energy_errors_hold_on_fresh_cases(field):
    options = "--cost", "0,1", "--run", f"{field} phi4", "-s", "2..7", "--runs", 320
    result = run_json("tune", "--tolerance", 0.5, *options)
    best = flat(result["schemes"][0])
    fresh = [energy_error(field, best, result["steps"], case) for case in range(50, 58)]
    assert result["held_out_cases"] >= 6 and np.sqrt(np.mean(np.square(fresh))) <= 0.5
    assert result["cost"] <= 33 and result["baseline"] == "bcss3" and "chaos" not in kinds(result)


@pytest.mark.slow
def test_at_large_steps_the_ratio_is_to_a_stable_baseline(field):
    options = "--cost", "0,1", "--run", f"{field} phi4", "-o", "mine"
    result = run_json("tune", *THREE_KICKS, *options, "--steps", 11, "--runs", 110)
    error = energy_error(field, flat(result["schemes"][0]), 11, 1)
    assert error <= 1.0001 * energy_error(field, catalog_table("bcss3"), 11, 1)
    assert result["baseline"] == "bcss3" and 0.5 < result["ratio"] <= 1
    assert result["trusted"] and "chaos" not in kinds(result)
    assert (result["misfit"] > 0.3) == ("misfit" in kinds(result))


def test_a_higher_order_that_is_cheaper_is_named(orbits):
    result = run_json("tune", *THREE_KICKS, *orbits(), "--steps", 200)
    (message,) = [doubt["message"] for doubt in result["doubts"] if doubt["kind"] == "other-order"]
    table = catalog_table(re.search(r"here: ([\w-]+)", message)[1])
    steps = 2 * round(300 / kicks(table))
    assert true_error(table, steps, 1) < true_error(flat(result["schemes"][0]), 200, 1)


class Rotations:
    """Three Hermitian matrices, of which the last is small and dear."""

    def __init__(self):
        rng = np.random.default_rng(5)
        parts = [scale * (rng.normal(size=(4, 4, 2)) @ [1, 1j]) for scale in (0.5, 0.4, 0.1)]
        self.parts = [part + part.conj().T for part in parts]
        self.spectra = [np.linalg.eigh(part) for part in self.parts]

    def start(self, case):
        return np.random.default_rng(case).normal(size=(4, 8)) + 0j

    def flow(self, k, state, time):
        values, vectors = self.spectra[k]
        return vectors @ (np.exp(-1j * time * values)[:, None] * (vectors.conj().T @ state))

    def __call__(self, scheme, steps, case, order=(0, 1, 2)):
        step = np.eye(4)
        for k, share in scheme.sequence(operators=3):
            step = self.flow(order[k], step, share * 6 / steps)
        return np.linalg.matrix_power(step, steps) @ self.start(case)

    def error(self, scheme, steps, cases, order=(0, 1, 2)):
        exact = expm(-6j * sum(self.parts))
        misses = [self(scheme, steps, case, order) - exact @ self.start(case) for case in cases]
        return max(np.sqrt(np.mean(abs(miss) ** 2) / 2) for miss in misses)


@pytest.mark.slow
@pytest.mark.lengthy
def test_no_lifted_scheme_in_any_order_of_three_operators_is_cheaper(sg):
    simulate, costs, told = Rotations(), [1, 1, 50], []
    result = sg.tune(simulate, tolerance=1e-3, operators=3, cost=costs, runs=500, progress=told.append)
    cases = range(1, result.held_out_cases + 2)
    assert simulate.error(result.schemes[0], result.steps, cases) <= 1e-3
    assert any(item.best_cost >= result.cost and item.seconds_left > 0 for item in told)

    def step_cost(scheme, order):
        long, short = (scheme.sequence(operators=3, steps=steps) for steps in (3, 2))
        return sum(costs[order[k]] for k, _ in long) - sum(costs[order[k]] for k, _ in short)

    assert result.cost == result.steps * step_cost(result.schemes[0], (0, 1, 2))
    tried, special = 0, {"gradient", "processor", "structure", "generalized_order", "d"}
    for path in ROOT.glob("catalog/published/**/*.json"):
        stored = json.loads(path.read_text())
        if special & set(stored) or "i" in str(stored["a"] + stored["b"]):
            continue
        scheme = sg.load(path.stem)
        for order in itertools.permutations(range(3)):
            steps = math.ceil(result.baseline_cost / step_cost(scheme, order)) - 1
            assert steps == 0 or simulate.error(scheme, steps, cases, order) > 0.99e-3, path.stem
            tried += 1
    assert tried > 400 and result.cost < result.baseline_cost


def oscillators(frequencies, amplitudes, span):
    def simulate(scheme, steps, case):
        phases = np.random.default_rng(case).uniform(0, 7, (8, len(frequencies)))
        flows = [
            lambda u, dt: (u[0] + dt * u[1], u[1]),
            lambda u, dt: (u[0], u[1] - dt * frequencies**2 * u[0]),
        ]
        with np.errstate(all="ignore"):
            start = amplitudes * np.cos(phases), amplitudes * frequencies * np.sin(phases)
            return scheme.advance(flows, start, span / steps, steps)[0]

    return simulate


@pytest.mark.slow
def test_every_case_gets_a_reference_of_its_own(sg):
    def simulate(scheme, steps, case):
        return oscillators(np.array([1.0 if case == 1 else 8]), 1, 20)(scheme, steps, case)

    result = sg.tune(simulate, tolerance=1e-5, cost=[0, 1], runs=90)
    phases = np.random.default_rng(2).uniform(0, 7, (8, 1))
    misses = simulate(result.schemes[0], result.steps, 2) - np.cos(phases - 8 * 20)
    assert result.error == pytest.approx(np.sqrt(np.mean(misses**2)), abs=1e-7) and result.error <= 1e-5
    with pytest.raises(sg.InvalidInput, match="gave NaN .* on the reference of case 2"):
        sg.tune(lambda *run: simulate(*run) if run[2] == 1 else [math.nan] * 8, tolerance=1e-5, cases=2)


@pytest.mark.slow
def test_no_ratio_is_to_an_unstable_or_weak_baseline(sg):
    def tuned(**options):
        effort = dict(ansatz="symmetric", outer="B", cost=[0, 1], starts=300, threads=1, runs=70)
        result = sg.tune(oscillators(np.linspace(0.3, 1, 5), np.ones(5), 40), **effort, **options)
        return result, {doubt["kind"] for doubt in result.doubts}

    result, doubts = tuned(order=2, stages=4, steps=20, baseline="yoshida-4")  # stable up to h = 1.57
    assert "unstable" in doubts and not result.trusted and result.ratio is result.steps_saved is None
    result, doubts = tuned(order=2, stages=4, steps=80, baseline="yoshida-4")
    assert "baseline-weak" in doubts and not result.trusted
    result, doubts = tuned(order=4, stages=5, steps=6)  # only leapfrog is stable at 1.67 for each kick
    assert result.baseline == "strang" and result.schemes[0].order == 4 and not result.trusted


@pytest.mark.slow
def test_a_result_on_the_edge_of_stability_says_so(sg):
    simulate = oscillators(np.array([1.0, 40]), np.array([1, 1e-6]), 5)
    result = sg.tune(simulate, tolerance=1e-2, cost=[0, 1], stages="2..3", runs=100)
    assert 90 <= result.cost <= 110  # leapfrog is stable from 40 * 5 / 2 steps on
    assert result.step_margin < 0.06 and "edge" in [doubt["kind"] for doubt in result.doubts]


@pytest.mark.slow
@pytest.mark.parametrize("clock", ["drift", "kick"])
def test_time_that_advances_in_the_kick_is_noticed(sg, clock):
    def drift(u, dt):
        return u[0] + dt * u[1], u[1], u[2] + dt * (clock == "drift")

    def kick(u, dt):
        q, p, t = u
        if clock == "drift":
            return q, p - dt * (1 + 0.8 * math.cos(3 * t)) * math.sin(q), t
        return q, p - (dt + 0.8 * (math.sin(3 * (t + dt)) - math.sin(3 * t)) / 3) * math.sin(q), t + dt

    def simulate(scheme, steps, case):
        states = [(swing + 0.1 * case, 0, 0) for swing in (1, 2)]
        return [scheme.advance([drift, kick], state, 6 / steps, steps)[:2] for state in states]

    result = sg.tune(simulate, tolerance=1e-5, structure="rkn", runs=160)
    said = [doubt["message"] for doubt in result.doubts if doubt["kind"] == "order"]
    assert len(said) == (clock == "kick")
    assert all(re.search("order 4.* order 6.*advance the time", text) for text in said)


@pytest.mark.slow
def test_processed_schemes_take_part_and_pay_for_their_processor(sg):
    simulate = oscillators(np.array([0.7, 1.0]), np.ones(2), 30)
    limits = dict(order=6, stages="8..10", runs=90)
    result = sg.tune(simulate, tolerance=1e-7, cost=[0, 1], processed=True, **limits)
    best = result.schemes[0]
    kick_count = sum(k for k, _ in best.sequence(steps=result.steps))
    assert best.processor is not None and abs(result.cost - kick_count) <= 2
    exact = simulate(sg.load("kahan-li-s17odr8a"), 200, 2)
    assert np.sqrt(np.mean((simulate(best, result.steps, 2) - exact) ** 2)) <= 1e-7
