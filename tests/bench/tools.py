"""What the peers share: the program under test, and timed runs."""

import os
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SPLITGEN = os.environ.get("SPLITGEN", str(ROOT / "build" / "splitgen"))


def conditions(problem: Sequence[str], *options: str) -> str:
    """The output of `splitgen conditions` for these PROBLEM options."""
    return subprocess.check_output([SPLITGEN, "conditions", *problem, *options], text=True)


def timed(command: Sequence[str], folder: Path, cap: float | None = None) -> float:
    """The wall time of a command run in a folder. Raises TimeoutExpired after `cap` seconds."""
    start = time.perf_counter()
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=cap
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return seconds
