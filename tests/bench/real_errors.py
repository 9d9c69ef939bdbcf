"""The catalog's finds against the best other schemes, in `splitgen compare`."""

import json
import subprocess
from statistics import geometric_mean

from tools import SPLITGEN, header, row, verdict

MECHANICAL = ["kepler", "pendulum", "henon-heiles", "toda", "schroedinger"]
SEEDS = (1, 2)

# Ours, the published scheme of its class with the least error here, and the ratio to reach.
DRIFT_AND_KICK = [
    ("splitgen-rkn-p4-s7", "blanes-moan-srkn6b", None),
    ("splitgen-rkn-p6-s12", "blanes-moan-srkn11b", None),
    ("splitgen-rkn-p6-s15", "blanes-moan-srkn11b", 0.6),
    ("splitgen-rkn-p8-s18", "blanes-casas-escorihuela-b19", None),
    ("splitgen-rkn-p8-s20", "blanes-casas-escorihuela-b19", 0.4),
    ("splitgen-gradient-p4-s7", "omelyan-4mn5f2gp", None),
    ("splitgen-gradient-p6-s9", "omelyan-6mn5f3gp", None),
    ("splitgen-processed-rkn-p6-s9", "blanes-casas-ros-prkn7-6", None),
    ("splitgen-processed-rkn-p8-s16", "splitgen-rkn-p8-s20", None),
]
PERTURBED = [
    ("splitgen-p10-4-s9", "blanes-2013-aba104"),
    ("splitgen-p10-6-4-s9", "blanes-2013-aba1064"),
]
PERTURBED_KICKS = (12, 20, 30, 50)

# Processed schemes at t = 100, against published ones and against our best unprocessed ones.
QUANTUM = ["hermitian", "heisenberg"]
PROCESSED = [
    ("splitgen-processed-p4-s7", "blanes-casas-murua-p6-4", 0.2, None),
    ("splitgen-processed-p6-s12", "blanes-casas-murua-p9-6", 0.2, 0.3),
    ("splitgen-processed-p6-s14", "blanes-casas-murua-p9-6", 0.2, 0.3),
    ("splitgen-processed-p6-s14", "blanes-casas-murua-p13-6", 0.4, None),
    ("splitgen-processed-p6-s14", "splitgen-p6-s15-random", 0.4, None),
    ("splitgen-processed-p8-s21", "splitgen-p8-s22-lem", 0.7, None),
]
HIGH_ORDERS = [
    ("splitgen-p7-s24-lem", "malezic-ostmeyer-o8-q30-recommended"),
    ("splitgen-p8-s31-lem", "malezic-ostmeyer-o8-q30-recommended"),
    ("splitgen-p8-s22-random", "morales-y8m10"),
    ("splitgen-p8-s26-random", "morales-y8m10"),
    ("splitgen-p8-s31-random", "morales-y8m10"),
    ("splitgen-p10-s36-lem-2", "sofroniou-spaletta-s35-o10"),
]


def _ratios(ours: str, published: str, options: str) -> dict[str, float]:
    """For each problem, at its last end time."""
    command = [SPLITGEN, "compare", published, ours, "--json", *options.split()]
    results = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["results"]
    return {result["problem"]: result["schemes"][1]["ratio"] for result in results}


def _high_orders() -> None:
    cases = [(name, t_end) for name in QUANTUM for t_end in (1, 100)]
    header("scheme", "against", *(f"{name}, t = {t_end}" for name, t_end in cases))
    for ours, published in HIGH_ORDERS:
        ratios = (
            _ratios(ours, published, f"--problem {name} --t-end {t_end} --step 1")[name]
            for name, t_end in cases
        )
        row(ours, published, *(f"{ratio:#.2g}" for ratio in ratios))


def _drift_and_kick() -> None:
    header("scheme", "against", *MECHANICAL, "geometric mean", f"with seed {SEEDS[1]}", "target")
    for ours, published, target in DRIFT_AND_KICK:
        runs = [_ratios(ours, published, f"--seed {seed}") for seed in SEEDS]
        means = [geometric_mean(ratios[name] for name in MECHANICAL) for ratios in runs]
        figures = [*(runs[0][name] for name in MECHANICAL), *means]
        outcome = f"{target}: {verdict(max(means) <= target)}" if target else ""
        row(ours, published, *(f"{figure:#.2g}" for figure in figures), outcome)


def _perturbed() -> None:
    header("scheme", "against", "seed", *(f"{kicks} kicks" for kicks in PERTURBED_KICKS))
    for ours, published in PERTURBED:
        for seed in SEEDS:
            runs = [_ratios(ours, published, f"--seed {seed} --kicks {k}") for k in PERTURBED_KICKS]
            row(ours, published, str(seed), *(f"{run['perturbed-kepler']:#.2g}" for run in runs))


def _processed() -> None:
    columns = [f"{QUANTUM[0]}, seed {seed}" for seed in SEEDS]
    header("scheme", "against", "at step", *columns, QUANTUM[1], f"target on {QUANTUM[0]}")
    for ours, other, step, target in PROCESSED:
        options = "".join(f"--problem {name} " for name in QUANTUM) + f"--t-end 100 --step {step}"
        runs = [_ratios(ours, other, f"{options} --seed {seed}") for seed in SEEDS]
        drawn = [run[QUANTUM[0]] for run in runs]
        outcome = f"{target}: {verdict(max(drawn) <= target)}" if target else ""
        row(ours, other, str(step), *(f"{x:#.2g}" for x in [*drawn, runs[0][QUANTUM[1]]]), outcome)


def report() -> None:
    _high_orders()
    print()
    _drift_and_kick()
    print()
    _perturbed()
    print()
    _processed()
