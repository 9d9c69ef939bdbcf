"""Hard searches: the CPU time to a known value, beside that of the first release."""

import json
import math
import os
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from tools import ROOT, SPLITGEN, header, row, scratch, verdict

RELEASE = "f30dd5f"
SEEDS = (1, 2, 3)
GOAL = 5
OUR_CAP = 120  # CPU seconds for each seed
PEER_CAP = 8  # times our median


@dataclass(frozen=True)
class Problem:
    options: str
    reach: float
    has_peer: bool = True


PROBLEMS = (
    Problem("-p 7 -s 24 --ansatz palindromic", 0.00034484),
    Problem("-p 8 -s 31 --ansatz symmetric", 0.0015534),
    Problem("-p 10 -s 36 --ansatz composition", 0.111486),
    Problem("--operators 3 -p 6 -s 35 --ansatz symmetric", 0.0050496),
    Problem("--structure rkn -p 8 -s 18 --ansatz symmetric", 0.904202, has_peer=False),
)

# With the CPU seconds that each seed may take.
ORDER_TWELVE = (
    (Problem("-p 12 -s 94 --ansatz composition", 0.0162), 240),
    (Problem("-p 12 -s 82 --ansatz composition", 0.0211), 360),
    (Problem("-p 12 -s 74 --ansatz composition", 0.460), 1200),
)


def build_release(folder: Path) -> str:
    """From the repository's history, unless SPLITGEN_RELEASE names that program."""
    if "SPLITGEN_RELEASE" in os.environ:
        return os.environ["SPLITGEN_RELEASE"]
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    for step in (["-S", ".", "-B", "build", "-G", "Ninja"], ["--build", "build", "-t", "splitgen"]):
        subprocess.run(["cmake", *step], cwd=folder, stdout=subprocess.DEVNULL, check=True)
    return str(folder / "build" / "splitgen")


def _seconds_so_far(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    return sum(map(int, fields[11:13])) / os.sysconf("SC_CLK_TCK")


def _search(
    program: str, problem: Problem, seed: int, cap: float, folder: Path
) -> tuple[float, float]:
    """The CPU seconds to the value, infinite beyond the cap; and the best objective."""
    target = problem.reach * (1 + 1e-5)
    options = f"{problem.options} --seed {seed} --target {target} --threads 1 --json --top 1"
    environment = {**os.environ, "SPLITGEN_CACHE": str(folder / "cache")}
    quiet = subprocess.DEVNULL
    if not (folder / "warm").exists():
        compile_only = [program, "search", *problem.options.split(), "--starts", "1", "-o", "warm"]
        subprocess.run(compile_only, cwd=folder, env=environment, stdout=quiet, stderr=quiet)
    with (folder / "result.json").open("w") as output:
        command = [program, "search", *options.split(), "-o", f"seed-{seed}"]
        search = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=quiet)
        is_capped = False
        while not (ended := os.wait4(search.pid, os.WNOHANG))[0]:
            if not is_capped and _seconds_so_far(search.pid) > cap:
                is_capped = True
                os.kill(search.pid, signal.SIGINT)
            time.sleep(0.05)
        search.returncode = os.waitstatus_to_exitcode(ended[1])
    if search.returncode not in (0, 1):
        raise RuntimeError(f"{' '.join(command)} ended with {search.returncode}")
    schemes = json.loads((folder / "result.json").read_text())["schemes"]
    best = schemes[0]["objective"] if schemes else math.inf
    return ended[2].ru_utime + ended[2].ru_stime if best <= target else math.inf, best


def _measure(program: str, problem: Problem, cap: float) -> tuple[float, str, str]:
    """The median seconds; and as text, each seed's seconds and the best objective of all."""
    with scratch() as folder:
        runs = [_search(program, problem, seed, cap, folder) for seed in SEEDS]
    each = (f"{time:.1f}" if math.isfinite(time) else f"> {cap:.0f}" for time, _ in runs)
    least = min(best for _, best in runs)
    return median(time for time, _ in runs), f"{', '.join(each)} s", f"{least:.6g}"


def _against(release: str, problem: Problem, ours: float) -> tuple[str, str]:
    if not problem.has_peer:
        return "lacks the structure", f"within {OUR_CAP} s: {verdict(math.isfinite(ours))}"
    if math.isinf(ours):
        return "not run", verdict(False)
    theirs, times, best = _measure(release, problem, PEER_CAP * ours)
    ratio = f"{theirs / ours:.1f}" if math.isfinite(theirs) else f"> {PEER_CAP}"
    return f"{times}; reached {best}", f"{ratio}: {verdict(theirs >= GOAL * ours)}"


def against_release() -> None:
    with scratch() as folder:
        release = build_release(folder)
        header("problem", "to reach", "reached", "splitgen", RELEASE, f"ratio; goal: {GOAL}")
        for problem in PROBLEMS:
            ours, our_times, best = _measure(SPLITGEN, problem, OUR_CAP)
            peer = _against(release, problem, ours)
            row(f"`{problem.options}`", str(problem.reach), best, our_times, *peer)


def order_twelve() -> None:
    header("problem", "to reach", "reached", "CPU time", "allowed")
    for problem, cap in ORDER_TWELVE:
        _, times, best = _measure(SPLITGEN, problem, cap)
        row(f"`{problem.options}`", str(problem.reach), best, times, f"{cap} s")
