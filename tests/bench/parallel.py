"""Two threads or ranks against one, memory against the length of a run, and how long a rank waits."""

import os
import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

from tools import SPLITGEN, header, row, scratch, search, verdict

SEARCH = "search -p 6 -s 11 --ansatz symmetric"
MPIRUN = ["mpirun", "--mca", "btl", "self,vader", "-n", "2"]
MPIRUN += ["--allow-run-as-root"] * (os.geteuid() == 0)

SLOW_DISK = """#include <unistd.h>
int fsync(int file) { (void)file; return usleep(100000); }
int fdatasync(int file) { return fsync(file); }
"""


def awake_seconds(process: str) -> float:
    """How long its busiest thread has run or been ready to, so other load does not count as sleep."""
    tasks = Path("/proc", process, "task").glob("*/schedstat")
    return sum(max([int(n) for n in task.read_text().split()[:2]] for task in tasks)) / 1e9


def share_asleep(folder: Path, preload: str, seconds: float = 10) -> float:
    """Of the worker of rank 1, in the middle of a search."""
    shutil.rmtree(folder / "campaign", ignore_errors=True)
    note = f'echo $$ > rank$OMPI_COMM_WORLD_RANK; LD_PRELOAD={preload} exec "$@"'
    options = f"{SEARCH} --time {seconds + 6} --threads 1 --top 1 -o campaign".split()
    with subprocess.Popen(
        [*MPIRUN, "--bind-to", "none", "sh", "-c", note, "sh", SPLITGEN, *options],
        cwd=folder,
        env={**os.environ, "SPLITGEN_CACHE": str(folder / "cache")},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ):
        time.sleep(5)
        rank = (folder / "rank1").read_text().strip()
        began, before = time.perf_counter(), awake_seconds(rank)
        time.sleep(seconds)
        return max(0.0, 1 - (awake_seconds(rank) - before) / (time.perf_counter() - began))


def waiting() -> None:
    with scratch() as folder:
        search(f"{SEARCH} --starts 1", folder)
        compiler = "cc -shared -fPIC -x c - -o slow.so".split()
        subprocess.run(compiler, input=SLOW_DISK, text=True, cwd=folder, check=True)
        for disk, preload in [("this disk", ""), ("an fsync of 100 ms", "./slow.so")]:
            share = share_asleep(folder, preload)
            goal = f"under 1%: {verdict(share < 0.01)}"
            row(f"rank 1 waits, with {disk}", f"{share:.1%} of its time", "", goal)


def scaling() -> None:
    ways: dict[str, tuple[int, list[str]]] = {"1 thread": (1, []), "2 threads": (2, [])}
    if shutil.which("mpirun"):
        ways["2 ranks"] = (1, MPIRUN)
    rates: dict[str, list[float]] = {name: [] for name in ways}
    with scratch() as folder:
        search(f"{SEARCH} --starts 1", folder)
        for _ in range(3):
            for name, (threads, start) in ways.items():
                done = search(f"{SEARCH} --time 30 --threads {threads}", folder, start)
                rates[name].append(done.starts / done.seconds)
        short, long = (search(f"{SEARCH} --starts {n}", folder) for n in (40000, 400000))

    header("`" + SEARCH + "`", "measured", "ratio", "goal")
    for name, values in rates.items():
        ratio = median(values) / median(rates["1 thread"])
        goal = "" if name == "1 thread" else f"1.8: {verdict(ratio >= 1.8)}"
        row(name, f"{median(values):.0f} starts a second", f"{ratio:.2f}", goal)
    growth = long.megabytes / short.megabytes
    row(
        f"memory at {short.starts} and {long.starts} starts",
        f"{short.megabytes:.1f} MB, {long.megabytes:.1f} MB",
        f"{growth:.2f}",
        f"flat: {verdict(growth < 1.1)}",
    )
    if shutil.which("mpirun"):
        waiting()
