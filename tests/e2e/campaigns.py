"""What the tests of search, pair and campaigns share."""

import json
import os
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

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


class Matrices:
    """u' = -i (A + B + ...) u with random Hermitian operators."""

    def __init__(self, scheme):
        import numpy

        self.numpy = numpy
        operators = sum(row in scheme for row in "abcd")
        drawn = numpy.random.default_rng(7).normal(size=(operators, 5, 5, 2)) @ [1, 1j]
        drawn = (drawn + drawn.conj().transpose(0, 2, 1)) / 6
        self.spectra = dict(zip("*ABCD", map(numpy.linalg.eigh, (drawn.sum(axis=0), *drawn))))
        self.norm = numpy.linalg.norm

    def flow(self, letter, t):
        values, vectors = self.spectra[letter]
        return vectors * self.numpy.exp(-1j * t * values) @ vectors.conj().T

    def step(self, scheme, h):
        product = self.numpy.eye(5)
        for letter, coefficient in exponentials(scheme):
            product = self.flow(letter, coefficient * h) @ product
        return product

    def local_error(self, scheme, h):
        return self.step(scheme, h) - self.flow("*", h)
