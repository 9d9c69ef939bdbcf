"""What the parts of the benchmark share: the program under test, timed runs and tables."""

import json
import math
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float  # the peak of the largest process
    output: str


def measured(command: Sequence[str], folder: Path) -> Usage:
    """Runs a command whose kernel cache lies in the folder. "No" is an answer, not a failure."""
    start = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", "-o", "peak", *command],
        cwd=folder,
        env={**os.environ, "SPLITGEN_CACHE": str(folder / "cache")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - start
    if done.returncode > 1:
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stderr[-2000:]}")
    return Usage(seconds, int((folder / "peak").read_text().split()[-1]) * 1024 / 1e6, done.stdout)


@dataclass(frozen=True)
class Search:
    seconds: float
    megabytes: float
    starts: int
    best: float


def search(arguments: str, folder: Path, launcher: Sequence[str] = ()) -> Search:
    """A new campaign. The kernel is compiled unless an earlier search in the folder has done so."""
    shutil.rmtree(folder / "campaign", ignore_errors=True)
    command = [*launcher, SPLITGEN, *arguments.split(), "--json", "--top", "1", "-o", "campaign"]
    usage = measured(command, folder)
    result = json.loads(usage.output)
    best = result["schemes"][0]["objective"] if result["schemes"] else math.inf
    return Search(usage.seconds, usage.megabytes, result["starts"], best)


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"
