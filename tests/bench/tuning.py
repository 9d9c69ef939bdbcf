"""Tunes at given steps from a cold start, against the usual published scheme."""

import json
import subprocess

from tools import ROOT, SPLITGEN, header, measured, row, scratch, verdict

RKN_4 = "--structure rkn -p 4 -s 7 --ansatz symmetric --outer B", "blanes-moan-srkn6b", 6, 10
RKN_6 = "--structure rkn -p 6 -s 12 --ansatz symmetric", "blanes-moan-srkn11b", 11, 60
GENERAL_4 = "-p 4 -s 7 --ansatz symmetric", "blanes-moan-4", 12, 10
GENERAL_6 = "-p 6 -s 15 --ansatz symmetric", "malezic-ostmeyer-o6-q14-recommended", 28, 60

# The kicks of a run; for the last two, the exponentials.
WORK = {
    "pendulum": 2500,
    "toda": 2500,
    "schroedinger": 3000,
    "henon-heiles": 2000,
    "hermitian": 6000,
    "heisenberg": 6000,
}

TARGETS = [
    *((RKN_4, name, 0.06) for name in list(WORK)[:4]),
    *((RKN_6, name, 0.15) for name in list(WORK)[:4]),
    (GENERAL_4, "hermitian", 0.16),
    (GENERAL_4, "heisenberg", 0.25),
    (GENERAL_6, "hermitian", 0.25),
    (GENERAL_6, "heisenberg", 0.4),
]


def _run(family: tuple[str, str, int, int], name: str, target: float) -> None:
    problem, baseline, cost, allowed = family
    steps = round(WORK[name] / cost)
    options = f"tune {problem} --problem {name} --steps {steps} --baseline {baseline} --json"
    with scratch() as folder:
        usage = measured([SPLITGEN, *options.split()], folder)
    result = json.loads(usage.output)
    ratio = result["held_out_ratio"] or result["ratio"]
    seconds = usage.seconds - result["run_seconds"]
    row(
        f"`{problem}`",
        baseline,
        name,
        str(steps),
        *(f"{result[key]:.2g}" for key in ("untuned_ratio", "ratio")),
        f"{ratio:.2g}" if result["held_out_ratio"] else "one case",
        f"{target}: {verdict(ratio <= target)}",
        str(result["runs"]),
        f"{seconds:.1f} s: {verdict(seconds <= allowed)}",
    )


def _examples() -> None:
    """Diffusion, where steps must be complex; and chaos, once short and once too long."""
    rkn = RKN_4[0]
    header("problem", "simulator", "steps", "baseline", "held out", "runs", "doubts")
    with scratch() as folder:
        for compiler, source in ("cc", "fisher.c"), ("gfortran", "henon_heiles.f90"):
            path = ROOT / "examples/tune" / source
            subprocess.run([compiler, "-O2", path, "-lm", "-o", folder / path.stem], check=True)
        for problem, command, steps in (
            ("-p 4 -s 6 --ansatz symmetric --complex --positive", "./fisher", "4"),
            (rkn, "./henon_heiles 20", "60"),
            (rkn, "./henon_heiles 2000", "6000"),
        ):
            options = [*problem.split(), "--run", command, "--steps", steps, "--json"]
            result = json.loads(measured([SPLITGEN, "tune", *options], folder).output)
            ratio = f"{result['held_out_ratio']:.2g}" if result["trusted"] else "not to be believed"
            doubts = ", ".join(doubt["kind"] for doubt in result["doubts"]) or "none"
            runs = str(result["runs"])
            row(f"`{problem}`", f"`{command}`", steps, result["baseline"], ratio, runs, doubts)


def report() -> None:
    ratios = "untuned", "fitted", "held out", "target"
    header("problem", "against", "on", "steps", *ratios, "runs", "own time")
    for target in TARGETS:
        _run(*target)
    print()
    _examples()
