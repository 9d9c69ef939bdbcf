"""Tunes to a tolerance from a cold start, and judges each result on cases that `tune` never saw."""

import json
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tools import ROOT, SPLITGEN, header, measured, row, scratch, verdict

# The simulator, the tolerance, and in flows of B the best published cost and the target.
TARGETS = [
    ("ising", 0.1, 70, 45),
    ("ising", 1e-2, 104, 76),
    ("ising", 1e-3, 156, 114),
    ("ising", 1e-7, 658, 480),
    ("phi4", 0.5, 33, 30),
    ("trap", 1e-3, 40, 35),
    ("trap", 1e-5, 128, 114),
]
MOST_RUNS, MOST_SECONDS = 1000, 40
FEW_RUNS, MOST_WITH_FEW = 100, 1.25
FRESH_CASES = range(101, 109)

BUILT_IN = [
    "--tolerance 1e-4 --structure rkn --problem toda",
    "--tolerance 1e-8 --structure rkn --problem pendulum",
    "--tolerance 1e-4 --structure rkn --problem schroedinger",
    "--tolerance 1e-12 --problem hermitian",
    "--tolerance 1e-4 --operators 3 --cost 1,1,50 --problem hermitian",
]


def _tune(options: list[str], folder: Path) -> tuple[dict[str, Any], float]:
    """The report, and the time outside the simulator."""
    usage = measured([SPLITGEN, "tune", *options, "--json"], folder)
    result = json.loads(usage.output)
    return result, usage.seconds - result["run_seconds"]


def _simulate(name: str, scheme: dict[str, Any], steps: int, folder: Path) -> NDArray[np.float64]:
    stages = [f"{float(Fraction(a))!r} {float(Fraction(b))!r}" for a, b in zip(scheme["a"], scheme["b"])]
    (folder / "table").write_text("\n".join([str(len(stages)), *stages]))
    commands = (["./simulators", name, "table", str(steps), str(case)] for case in FRESH_CASES)
    return np.array([subprocess.check_output(words, cwd=folder).split() for words in commands], float)


def _fresh_error(name: str, result: dict[str, Any], folder: Path) -> float:
    exact = json.loads(next(ROOT.glob("catalog/**/sofroniou-spaletta-s35-o10.json")).read_text())
    values = _simulate(name, result["schemes"][0], result["steps"], folder)
    misses = values - _simulate(name, exact, result["reference_steps"], folder)
    return float(np.sqrt(np.mean(misses**2)))


def _costs(result: dict[str, Any]) -> list[str]:
    def saved(cost: float) -> str:
        return f"{int(100 * (cost - result['cost']) / cost)}%"

    strang, published = result["strang_cost"], result["baseline_cost"]
    order = result["baseline_operators"]
    which = result["baseline"] + ("" if "ABCD".startswith(order) else f", {order}")
    about = f"about {strang:.2g}" if result["strang_estimated"] else str(strang)
    return [about, str(published), which, str(result["cost"]), saved(strang), saved(published)]


def _target(name: str, tolerance: float, published: int, target: int, folder: Path) -> None:
    options = ["--tolerance", str(tolerance), "--cost", "0,1", "--run", f"./simulators {name}"]
    result, seconds = _tune([*options, "-o", f"all-{name}-{tolerance}"], folder)
    few, _ = _tune([*options, "--runs", str(FEW_RUNS), "-o", f"few-{name}-{tolerance}"], folder)
    fresh, few_fresh = (_fresh_error(name, item, folder) / tolerance for item in (result, few))
    is_met = result["cost"] <= target and fresh <= 1 and result["runs"] <= MOST_RUNS
    row(
        name,
        f"{tolerance:g}",
        *_costs(result),
        f"{fresh:.2f}",
        f"{target}: {verdict(is_met)}",
        str(result["runs"]),
        f"{seconds:.1f} s: {verdict(seconds <= MOST_SECONDS)}",
        f"{few['cost']}: {verdict(few['cost'] <= MOST_WITH_FEW * published and few_fresh <= 1)}",
    )


def report() -> None:
    costs = "Strang", "published", "which", "result", "saved against Strang", "against published"
    checks = "fresh error", "target", "runs", "own time", f"with {FEW_RUNS} runs"
    header("simulator", "tolerance", *costs, *checks)
    with scratch() as folder:
        source = ROOT / "tests/bench/simulators.c"
        flags = "-O2", "-fcx-limited-range"
        subprocess.run(["cc", *flags, source, "-o", "simulators", "-lm"], cwd=folder, check=True)
        for target in TARGETS:
            _target(*target, folder)
    print()
    header("options", *costs, "runs")
    for options in BUILT_IN:
        with scratch() as folder:
            result, _ = _tune(options.split(), folder)
        row(f"`{options}`", *_costs(result), str(result["runs"]))
