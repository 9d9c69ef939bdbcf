"""Ranks on this machine. All are slow tests, because LeakSanitizer objects to Open MPI."""

import json
import os
import signal
from contextlib import suppress
from pathlib import Path

import pytest
from campaigns import (
    PATIENCE,
    SMALL,
    background,
    best,
    mpirun,
    on_ranks,
    output_of,
    query,
    saved_starts,
    search,
    wait_until,
)
from support import SPLITGEN, run_json

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("ranks, more", [(2, []), (4, ["--from", "omelyan-pefrl"])])
def test_ranks_change_nothing(ranks, more):
    options = [*SMALL.split(), *more, "--starts", 15001, "--top", 1000]
    expected = run_json("search", *options, "-o", "alone")
    assert on_ranks(ranks, "search", *options, "-o", "shared") == expected


@pytest.mark.parametrize(
    "command", ["search -p 4 -s 3,7..8 --ansatz symmetric", "pair strang --kind milne"]
)
def test_several_cases(command):
    options = [*command.split(), "--starts", 5000, "-o", "cases"]
    expected = run_json(*options)
    Path("cases").rename("alone")
    assert on_ranks(2, *options) == expected


def test_a_refusal_ends_all_ranks():
    assert output_of(*mpirun(2), SPLITGEN, "search", "-p", 13, "-s", 4, status=2) == ""


def two_ranks(*options):
    """Each rank leaves its process id in a file."""
    note_pid = ["sh", "-c", 'echo $$ > rank$OMPI_COMM_WORLD_RANK; exec "$@"', "sh"]
    command = [SPLITGEN, "search", *SMALL.split(), *options, "--threads", 1, "--json", "-o", "c"]
    return background(*mpirun(2), *note_pid, *command)


def signal_rank(rank, number):
    with suppress(ProcessLookupError):
        os.kill(int(Path(f"rank{rank}").read_text()), number)


def both_hold_islands():
    return saved_starts("c") > 0 and len(query("c", "SELECT number FROM islands")) >= 2


@pytest.mark.lengthy
def test_a_paused_rank_does_not_hold_up_the_result():
    """A first run, ended through rank 1, sets a budget that lasts past the next save."""
    with two_ranks("--time", 1000) as process:
        wait_until(both_hold_islands)
        signal_rank(1, signal.SIGTERM)
        assert "interrupted and saved" in process.communicate(timeout=PATIENCE)[1]
    first = saved_starts("c")
    assert process.returncode == 0 and best("c")["order"] == 4
    Path("c/best.json").unlink()

    starts = 3 * int(first)
    with two_ranks("--starts", starts) as process:
        wait_until(lambda: saved_starts("c") > first)
        signal_rank(1, signal.SIGSTOP)
        try:
            wait_until(Path("c/best.json").exists)
        finally:
            signal_rank(1, signal.SIGCONT)
        found = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert found == search(SMALL, "--starts", starts, "-o", "alone")
