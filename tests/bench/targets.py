"""Each problem from a cold start, compiling included, until it reaches a value known to exist."""

import csv
from statistics import median

from tools import ROOT, header, row, scratch, search, verdict


def _run(target: dict[str, str]) -> None:
    reach, limit = float(target["reach"]), float(target["seconds"])
    seeds = 10 if limit < 60 else 3 if limit < 600 else 1
    runs = []
    for seed in range(1, seeds + 1):
        with scratch() as folder:
            # To match a value is to agree with it in five digits.
            options = f"--target {reach * (1 + 1e-5)} --time {limit} --seed {seed}"
            runs.append(search(f"{target['command']} {options}", folder))
    reached = sum(run.best <= reach * (1 + 1e-5) and run.seconds <= limit for run in runs)
    row(
        f"`{target['command'].removeprefix('search ')}`",
        target["published"],
        target["reach"],
        f"{min(run.best for run in runs):.6g}",
        f"{median(run.seconds for run in runs):.2f} s",
        f"{limit:.0f} s",
        f"{reached} of {seeds}: {verdict(reached >= {10: 8, 3: 2, 1: 1}[seeds])}",
    )


def _table(name: str, is_stretch: bool = False) -> None:
    header("problem", "published", "to reach", "reached", "median", "allowed", "seeds in time")
    with (ROOT / f"tests/bench/{name}.csv").open() as lines:
        for target in csv.DictReader(line for line in lines if not line.startswith("#")):
            if (float(target["seconds"]) >= 600) == is_stretch:
                _run(target)


def regular() -> None:
    _table("targets")


def stretch() -> None:
    _table("targets", is_stretch=True)


def structured() -> None:
    _table("structured")


def processed() -> None:
    _table("processed")


def large_steps() -> None:
    _table("large_steps")
