"""What the tests of search, pair and campaigns share."""

import json
import os
import random
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

import mpmath
import pytest
from support import SPLITGEN, exponentials, run, run_json

# Few problems, because each needs its kernel compiled.
SMALL = "-p 4 -s 7 --ansatz symmetric"
TINY = "-p 2 -s 2"
PATIENCE = 120  # seconds after which something that is bound to happen counts as hanging


def search(options, *more, **settings):
    return run_json("search", *options.split(), *more, **settings)


def best(directory):
    return json.loads(Path(directory, "best.json").read_text("utf-8"))


def query(directory, statement):
    with closing(sqlite3.connect(Path(directory, "campaign.db"), timeout=PATIENCE)) as database:
        with database:
            return database.execute(statement).fetchall()


def saved_starts(directory):
    if not Path(directory, "campaign.db").exists():
        return 0
    return query(directory, "SELECT total(starts) FROM streams")[0][0]


def contents(directory):
    return {path.name: path.read_bytes() for path in Path(directory).iterdir()}


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextmanager
def background(*command, **options):
    """Starts a program, and ends it if the test does not."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def searching(options, *more, **settings):
    return background(SPLITGEN, "search", *options.split(), *more, "--json", **settings)


@cache
def lacks_mpi():
    if shutil.which("mpirun") is None:
        return "mpirun is not installed"
    is_linked = b"MPI_Init_thread" in Path(SPLITGEN).read_bytes()
    return None if is_linked else "splitgen was built without MPI"


def mpirun(ranks):
    """The launcher for ranks on this machine, over shared memory."""
    if lacks_mpi():
        pytest.skip(lacks_mpi())
    local = "--host localhost --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader"
    root = ["--allow-run-as-root"] * (os.geteuid() == 0)
    return ["mpirun", *local.split(), "--mca", "oob_tcp_if_include", "lo", *root, "-n", str(ranks)]


def output_of(*command, status=0):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=PATIENCE
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def on_ranks(ranks, *arguments, program=SPLITGEN):
    return json.loads(output_of(*mpirun(ranks), program, *arguments, "--threads", 1, "--json"))


def refusal(*arguments, status=2, **settings):
    """The message of a command that must fail and print no result."""
    done = run(*arguments, status=status, **settings)
    assert done.stdout == ""
    return done.stderr


# For steps so small that only the leading error shows.
mp = mpmath.MPContext()
mp.dps = 50
SIZE = 3
draw = random.Random(7).uniform
MATRICES = {x: [[mp.mpf(draw(-1, 1)) for _ in range(SIZE)] for _ in range(SIZE)] for x in "ABCD"}


def precise(*parts):
    return mp.mpc(*(mp.mpf(x.numerator) / x.denominator for x in parts))


def flow(matrix, t, u):
    """By its Taylor series."""
    term, degree = u, 0
    while max(map(abs, term)) > 1e-40:
        degree += 1
        term = [mp.fdot(row, term) * t / degree for row in matrix]
        u = [x + y for x, y in zip(u, term)]
    return u


def local_error(scheme, h):
    """Of one step on u' = (A + B + ...) u, with random matrices."""
    u = start = [mp.one] * SIZE
    for letter, coefficient in exponentials(scheme, precise):
        u = flow(MATRICES[letter], coefficient * h, u)
    used = [MATRICES[row.upper()] for row in "abcd" if row in scheme]
    total = [list(map(sum, zip(*rows))) for rows in zip(*used)]
    return mp.matrix(u) - mp.matrix(flow(total, mp.mpf(h), start))
