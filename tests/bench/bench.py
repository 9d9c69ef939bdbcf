"""Measures splitgen beside its peers, and prints the tables of docs/benchmarks.md."""

import argparse
import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path

import expansion
import hard
import kernels
import large_steps
import parallel
import real_errors
import rivals
import targets
import tolerance
import tuning
from tools import ROOT


def applications() -> None:
    python = ROOT / "build" / "applications" / "bin" / "python"
    if python.exists():
        subprocess.run([python, "-B", Path(__file__).with_name("applications.py")], check=True)
    else:
        print("left out: Qiskit and OpenMM are installed only where there is micromamba")


PARTS: dict[str, Callable[[], None]] = {
    "targets": targets.regular,
    "stretch": targets.stretch,
    "hard": hard.against_release,
    "twelve": hard.order_twelve,
    "structured": targets.structured,
    "processed": targets.processed,
    "large-steps": large_steps.report,
    "tolerance": tolerance.report,
    "tuning": tuning.report,
    "rivals": rivals.time_to_best,
    "errors": real_errors.report,
    "kernels": kernels.against_form,
    "peak": kernels.shares_of_peak,
    "limits": kernels.at_the_limits,
    "expansion": expansion.report,
    "parallel": parallel.scaling,
    "applications": applications,
}


def machine() -> str:
    cpu = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", cpu)
    vectors = next((name for name in ("avx512f", "avx2", "asimd") if name in cpu.split()), "sse2")
    compiler = subprocess.check_output(["gcc", "-dumpfullversion"], text=True).strip()
    cores = len(os.sched_getaffinity(0))
    return f"{model[1] if model else 'unknown CPU'}, {cores} cores, {vectors}, gcc {compiler}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all by default")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [name for name in parts if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; the parts are {', '.join(PARTS)}")
    print(machine())
    for name in parts:
        print(f"\n## {name}\n", flush=True)
        PARTS[name]()


if __name__ == "__main__":
    main()
