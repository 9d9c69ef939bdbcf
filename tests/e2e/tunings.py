"""The simulator of tests/data/tune, and its errors against SciPy's solution."""

import json
import subprocess
import time
from functools import cache
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from support import ROOT, exponentials


def compiled(source, folder):
    path = folder / "sim"
    subprocess.run(["cc", "-O2", "-fcx-limited-range", ROOT / source, "-lm", "-o", path], check=True)
    return path


def starts():
    """The (steps, case, table) of each start so far."""
    lines = map(str.split, Path("runs.log").read_text().splitlines())
    return [(int(steps), int(case), tuple(map(float, table))) for steps, case, *table in lines]


def flat(scheme):
    return tuple(x.real for _, x in exponentials(scheme))


def force(x, y):
    return np.array([-x - 2 * x * y, -y - x * x + y * y])


def initial(case):
    angles = 2.4 * (4 * case + np.arange(4))
    return np.array([0 * angles, 0 * angles, 0.56 * np.cos(angles), 0.56 * np.sin(angles)])


@cache
def solution(case):
    def slope(_, u):
        u = u.reshape(4, -1)
        return np.concatenate([u[2:], force(*u[:2])]).ravel()

    solved = solve_ivp(slope, (0, 10), initial(case).ravel(), "DOP853", [5, 10], rtol=1e-13, atol=1e-14)
    return solved.y.T


def true_error(table, steps, case):
    u, h, states = initial(case), 10 / steps, []
    for step in range(1, steps + 1):
        for a, b in zip(table[::2], table[1::2]):
            u[:2] += a * h * u[2:]
            u[2:] += b * h * force(*u[:2])
        if 2 * step % steps == 0:
            states.append(u.flatten())
    return np.sqrt(np.mean((np.array(states) - solution(case)) ** 2))


def catalog_table(name):
    return flat(json.loads(next(ROOT.glob(f"catalog/published/**/{name}.json")).read_text()))


def baseline_table(result):
    table = catalog_table(result["baseline"])
    return table if result["baseline_operators"] == "AB" else (0, *table, 0)


def kinds(result):
    return [doubt["kind"] for doubt in result["doubts"]]


def soon(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()
