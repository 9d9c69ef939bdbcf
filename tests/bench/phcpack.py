"""PHCpack's black-box solver on the order conditions."""

import re
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tools import conditions, timed


@dataclass(frozen=True)
class Outcome:
    seconds: float  # the cap, and so a lower bound, unless it finished
    finished: bool
    real_solutions: list[dict[str, float]]


def _real_solutions(log: str) -> list[dict[str, float]]:
    last_list = log.rpartition("THE SOLUTIONS")[2]
    return [
        {name: float(real) for name, real in re.findall(r"^ ([a-dg]\d+) : +(\S+)", block, re.M)}
        for block in last_list.split("the solution for t")[1:]
        if re.search(r"= real (regular|singular)", block)
    ]


def solve(problem: Sequence[str], cap: float, threads: int = 1) -> Outcome:
    """Runs `phc -b` with a fixed seed on a square system, for at most `cap` seconds."""
    system = conditions(problem, "--format", "phc")
    if len(system.partition("\n")[0].split()) != 1:
        raise ValueError("the black-box solver needs as many conditions as unknowns")
    tasks = [f"-t{threads}"] if threads > 1 else []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "system").write_text(system)
        try:
            seconds = timed(["phc", "-b", "-0", *tasks, "system", "log"], folder, cap)
        except subprocess.TimeoutExpired:
            return Outcome(cap, False, [])
        return Outcome(seconds, True, _real_solutions((folder / "log").read_text()))
