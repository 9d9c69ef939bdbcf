"""Two threads or ranks against one, and memory against the length of a run."""

import os
import shutil
from statistics import median

from tools import header, row, scratch, search, verdict

SEARCH = "search -p 6 -s 11 --ansatz symmetric"
MPIRUN = ["mpirun", "--mca", "btl", "self,vader", "-n", "2"]


def scaling() -> None:
    launcher = MPIRUN + ["--allow-run-as-root"] * (os.geteuid() == 0)
    ways: dict[str, tuple[int, list[str]]] = {"1 thread": (1, []), "2 threads": (2, [])}
    if shutil.which("mpirun"):
        ways["2 ranks"] = (1, launcher)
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
