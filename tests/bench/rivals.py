"""Time to the best known scheme, against other ways to find it. One thread each."""

import json
import subprocess
from statistics import median

import kernels
import phcpack
from tools import ROOT, header, measured, row, scratch, search, verdict

SEEDS = range(1, 11)


def _our_median(problem: str, target: float, is_cold: bool) -> float:
    seconds = []
    for seed in SEEDS:
        with scratch() as folder:
            if not is_cold:
                search(f"search {problem} --starts 1", folder)
            found = search(f"search {problem} --target {target} --threads 1 --seed {seed}", folder)
        seconds.append(found.seconds)
    return median(seconds)


def _against_slsqp(goal: float) -> None:
    problem, target = "-p 6 -s 11 --ansatz symmetric", 0.039625
    ours = _our_median(problem, target, is_cold=False)
    cap = 2 * goal * ours
    with scratch() as folder:
        kernels.build(problem, folder)
        size = kernels.sizes(folder)
        if (size["UNKNOWNS"], size["CONDITIONS"], size["LEADING"]) != (11, 10, 18):
            raise RuntimeError("plain_slsqp.c has other sizes than the kernel")
        sources = [str(ROOT / "tests/bench/plain_slsqp.c"), "kernel.c", "-lnlopt", "-lm"]
        subprocess.run([*kernels.COMPILE, *sources, "-o", "peer"], cwd=folder, check=True)
        runs = [
            json.loads(measured(["./peer", str(seed), str(target), str(cap)], folder).output)
            for seed in SEEDS
        ]
    reached = sum(run["best"] <= target for run in runs)
    theirs = median(run["seconds"] for run in runs)
    bound = "" if 2 * reached > len(runs) else "> "
    row(
        f"`{problem}`, kernel compiled",
        f"{ours:.2f} s",
        f"plain SLSQP: {bound}{theirs:.1f} s ({reached} of {len(runs)} seeds within {cap:.0f} s)",
        f"{bound}{theirs / ours:.0f}",
        f"{goal}: {verdict(theirs / ours >= goal)}",
    )


def _against_phcpack(cap: float) -> None:
    problem = "-p 5 -s 8 --ansatz palindromic"
    ours = _our_median(problem, 0.035931, is_cold=True)
    theirs = phcpack.solve(problem.split(), cap)
    bound = "" if theirs.finished else "> "
    row(
        f"`{problem}`, compiling included",
        f"{ours:.2f} s",
        f"PHCpack: {bound}{theirs.seconds:.0f} s",
        f"{bound}{theirs.seconds / ours:.0f}",
        "",
    )


def time_to_best() -> None:
    header("problem", "splitgen", "peer", "ratio", "goal")
    _against_slsqp(100)
    _against_phcpack(120)
