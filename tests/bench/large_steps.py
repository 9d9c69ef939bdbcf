"""The search for large steps, and accepted trajectories for each force in hybrid Monte Carlo."""

import json
import math
import subprocess
from fractions import Fraction
from pathlib import Path
from statistics import fmean
from typing import Any

import targets
from tools import ROOT, SPLITGEN, header, row, scratch

PUBLISHED = ["leapfrog", "omf2", "omf4", "bcss2", "bcss3", "bcss4"]
FOUND = [
    *(f"splitgen-energy-{name}" for name in "k4-h5 k5-h7 k6-h9 k8-h12 k10-h16 k12-h20".split()),
    "splitgen-rkn-p4-s7",
    "splitgen-rkn-p6-s15",
]
SEEDS = 1, 2, 3
PHI4_CASES = 24  # of 64 trajectories each


def _json(*arguments: str) -> Any:
    return json.loads(subprocess.check_output([SPLITGEN, *arguments, "--json"]))


def _compared(problem: str, *options: str) -> list[list[Any]]:
    """For each scheme, its results under all seeds."""
    command = "compare", *PUBLISHED, *FOUND, "--problem", problem, *options
    runs = [_json(*command, "--seed", str(seed))["results"][0]["schemes"] for seed in SEEDS]
    return [list(results) for results in zip(*runs)]


def _acceptance(folder: Path, steps: int) -> float:
    changes = [
        float(word)
        for case in range(1, PHI4_CASES + 1)
        for word in subprocess.check_output(
            ["./simulators", "phi4", "table", str(steps), str(case)], cwd=folder
        ).split()
    ]
    return fmean(math.exp(-max(change, 0)) if math.isfinite(change) else 0 for change in changes)


def _phi4_rate(scheme: Any, folder: Path) -> float:
    """The best over all whole numbers of steps, from 24 kicks on: fewer are unstable."""
    rows = [f"{float(Fraction(a))} {float(Fraction(b))}" for a, b in zip(scheme["a"], scheme["b"])]
    (folder / "table").write_text("\n".join([str(len(rows)), *rows]))
    kicks: int = scheme["kicks"]
    best, steps = 0.0, math.ceil(24 / kicks)
    while best * steps * kicks < 1:
        best = max(best, _acceptance(folder, steps) / (steps * kicks))
        steps += 1 + steps // 20
    return best


def rates() -> None:
    names = PUBLISHED + FOUND
    lattice, gaussian = _compared("hmc", "--kicks", "15"), _compared("hmc-gaussian")
    listing = _json("catalog")
    schemes = {
        name: scheme
        for scheme in listing["schemes"] + listing["structured"]
        for name in [scheme["name"], *scheme["aliases"]]
    }
    with scratch() as folder:
        source = ROOT / "tests/bench/simulators.c"
        subprocess.run(["cc", "-O2", source, "-o", "simulators", "-lm"], cwd=folder, check=True)
        columns = [[_phi4_rate(schemes[name], folder) for name in names]]
    for problem in lattice, gaussian:
        columns.append([fmean(each["best"]["rate"] for each in results) for results in problem])
    header("scheme", "kicks", "`phi4`", "`hmc`", "`hmc-gaussian`", "energy error at small steps")
    base = names.index("bcss3")
    for i, name in enumerate(names):
        cells = (f"{1000 * rate[i]:#.3g} ({rate[i] / rate[base]:.2f})" for rate in columns)
        error = fmean(each["energy_error"] for each in lattice[i])
        row(name, str(schemes[name]["kicks"]), *cells, f"{error:.1e}")


def report() -> None:
    targets.large_steps()
    print()
    rates()
