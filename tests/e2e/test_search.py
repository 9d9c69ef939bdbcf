"""What `search` finds and reports, and what it refuses."""

import json
import os
import pty
import resource
import select
import time
from fractions import Fraction
from itertools import combinations
from math import hypot, log2
from pathlib import Path

import pytest
from campaigns import SMALL, TINY, best, local_error, mp, precise, refusal, search, searching
from support import exact, exponentials, lyndon_words, residual, run, run_json

slow = pytest.mark.slow


def values(scheme, rows="abcd"):
    return [exact(text) for row in rows for text in scheme.get(row, [])]


def verify(directory):
    """Holds best.json against residuals computed here, `check` and `certify`."""
    scheme = best(directory)
    letters, order = sum(row in scheme for row in "abcd"), scheme["order"]
    steps = exponentials(scheme, precise)
    for length in range(1, min(order, 6) + 1):
        assert max(abs(residual(w, steps)) for w in lyndon_words(letters, length)) < 1e-35
    steps = exponentials(scheme)
    lem = hypot(*(abs(residual(w, steps)) for w in lyndon_words(letters, order + 1)))
    assert scheme["lem"] == pytest.approx(lem, rel=1e-7)
    run("check", f"{directory}/best.json", "--order", order)
    assert run_json("certify", f"{directory}/best.json")["certified"]
    return scheme


def observed_order(scheme):
    coarse, fine = (mp.norm(local_error(scheme, h)) for h in (2e-3, 1e-3))
    return log2(coarse / fine) - 1


# The least values known; the published ones are the same or higher.
TARGETS = [
    (TINY, 0.085787, False),
    ("-p 3 -s 3", 0.247877, True),
    ("-p 4 -s 4 --ansatz symmetric", 3.716317, True),
    ("-p 4 -s 5 --ansatz palindromic", 0.058679, False),
    (SMALL, 0.0066397, False),
    ("-p 5 -s 7", 0.161567, True),
    ("-p 5 -s 8 --ansatz palindromic", 0.035931, True),
    ("-p 5 -s 8 --ansatz palindromic --bound 1", 0.149866, True),
    ("-p 6 -s 8 --ansatz symmetric", 16.1725, True),
    ("-p 6 -s 10 --ansatz symmetric", 0.241037, True),
    ("-p 6 -s 11 --ansatz symmetric", 0.039625, True),
    ("-p 8 -s 18 --ansatz composition", 0.943489, True),
    ("-p 4 -s 5 --ansatz palindromic --complex --positive", 0.022276, True),
    ("-p 5 -s 8 --ansatz palindromic --complex --positive", 0.0094010, True),
    ("-p 6 -s 10 --ansatz symmetric --complex --positive", 0.0016320, True),
    ("--operators 3 -p 2 -s 3", 0.294480, False),
    ("--operators 3 -p 3 -s 6 --ansatz palindromic", 0.667614, True),
    ("--operators 3 -p 4 -s 11 --ansatz symmetric", 0.228742, True),
    ("-p 4 -s 6 --ansatz symmetric --objective random", 0.161921, True),
    (SMALL + " --objective random", 0.071717, False),
]


@pytest.mark.parametrize(
    "problem, known", [pytest.param(p, x, marks=[slow] * heavy) for p, x, heavy in TARGETS]
)
def test_reaches_the_best_known_scheme(problem, known):
    target = known * (1 + 1e-5)
    found = search(problem, "--target", target, "--time", 100, "--top", 1, "-o", "c")
    assert found["schemes"][0]["objective"] <= target
    scheme = verify("c")
    assert scheme["a"] == found["schemes"][0]["a"]
    assert observed_order(scheme) == pytest.approx(scheme["order"], abs=0.1)
    if "--positive" in problem:
        assert min(re for re, _ in values(scheme)) >= 0


LARGE = "-p 6 -s 17 --ansatz symmetric"


@slow
@pytest.mark.lengthy
def test_a_large_search_with_an_heir_does_not_depend_on_threads_or_steps():
    """Over 16 unknowns the pool sets the balance; start 4096 is the first of an heir."""
    whole = search(LARGE, "--top", 1000, "--starts", 4200, "--threads", 1, "-o", "whole")
    for starts, threads in [(5, 1), (1003, 2), (4096, 3), (4101, 1), (4200, 2)]:
        options = ["--starts", starts, "--threads", threads, "-o", "steps"]
        extended = search(LARGE, "--top", 1000, *options, status=None)
    assert extended == whole
    assert verify("steps")["lem"] < 0.0014585  # the best with two stages fewer


@slow
@pytest.mark.lengthy
def test_an_overdetermined_search_finds_the_lifted_schemes():
    """59 conditions on 23 unknowns."""
    options = ["--starts", 64, "--top", 1, "-o", "c"]
    scheme = search("--operators 3 -p 6 -s 23 --ansatz symmetric", *options)["schemes"][0]
    assert observed_order(best("c")) == pytest.approx(6, abs=0.1)
    assert scheme["lem"] < run_json("check", "-", input=lifted("blanes-moan-6"))["lem"]


@slow
@pytest.mark.parametrize("ansatz", ["symmetric", "general"])
@pytest.mark.lengthy
def test_an_overdetermined_search_finds_the_compositions(ansatz):
    """28 conditions on 18 unknowns, or 71 on 36. Kahan and Li's of this length has an LEM of 1.26."""
    search(f"-p 8 -s 18 --ansatz {ansatz}", "--starts", 1024 + 512, "-o", "c")
    checked = verify("c")
    assert checked["order"] == 8 and checked["lem"] < 2


@slow
def test_islands_agree_on_the_bottom_of_a_flat_valley():
    """Along it, the objective changes by a thousandth while two steps change by a tenth."""
    problem = "--structure rkn -p 6 -s 15 --ansatz symmetric --bound 1"
    schemes = search(problem, "--starts", 30000, "--top", 1, "-o", "c")["schemes"]
    assert schemes[0]["objective"] < 0.000202511


def lifted(name):
    return json.dumps(run_json("lift", name, "--operators", 3))


def found(problem, starts=300):
    search(problem, "--starts", starts, "-o", "c")
    return verify("c")


def test_best_has_forty_digits_and_a_folder_named_after_the_problem():
    done = run("search", *SMALL.split(), "--starts", 300)
    folder = "out/p4-s7-symmetric"
    assert {"best.json", "campaign.db", "kernel.c", "kernel.h"} <= set(os.listdir(folder))
    assert all(len(x.lstrip("-0.").replace(".", "")) == 40 for x in best(folder)["a"])
    assert f"{best(folder)['lem']:#.6g}" in done.stdout
    assert "\033" not in done.stderr


@pytest.mark.parametrize(
    "problem",
    [
        "--operators 4 -p 2 -s 4 --ansatz symmetric",
        pytest.param("--operators 4 -p 2 -s 4", marks=slow),
        pytest.param("--operators 4 -p 2 -s 4 --ansatz palindromic", marks=slow),
        pytest.param("--operators 3 -p 4 -s 11 --ansatz composition", marks=slow),
    ],
)
def test_more_operators(problem):
    scheme = found(problem)
    assert observed_order(scheme) == pytest.approx(scheme["order"], abs=0.1)
    steps = [step for step in exponentials(scheme) if step[1] != 0]
    if "palindromic" in problem:
        assert [x for _, x in steps] == [x for _, x in steps[::-1]]
    elif "--ansatz" in problem:
        assert steps == steps[::-1]


def test_outer_b():
    scheme = found("-p 4 -s 5 --ansatz symmetric --outer B")
    assert scheme["a"][0] == "0" and scheme["b"] == scheme["b"][::-1] and scheme["b"][0] != "0"


@pytest.mark.parametrize(
    "problem, fixes",
    [
        (SMALL, "a1=0.1234567,b2=1/3"),
        ("-p 4 -s 8 --ansatz composition", "a2=0.3"),
        pytest.param("-p 3 -s 4 --complex", "b1=1/4+1/8i,b4=0", marks=slow),
    ],
)
def test_fixed_coefficients_are_exact(problem, fixes):
    scheme = found(f"{problem} --fix {fixes}")
    for name, value in (fix.split("=") for fix in fixes.split(",")):
        assert exact(scheme[name[0]][int(name[1]) - 1]) == exact(value)


def test_a_bound_that_is_reached_holds_exactly():
    scheme = found(SMALL + " --bound 0.35", 1000)
    assert max(abs(re) for re, _ in values(scheme)) == Fraction("0.35")


@slow
def test_real_and_positive_rows():
    scheme = found("-p 4 -s 5 --ansatz symmetric --outer B --complex --real a --positive", 1000)
    assert all(re >= 0 and im == 0 for re, im in values(scheme, "a"))
    assert all(re >= 0 for re, _ in values(scheme, "b"))
    assert any(im != 0 for _, im in values(scheme, "b"))


def test_one_positive_row():
    scheme = found(TINY + " --positive=b")
    assert min(re for re, _ in values(scheme, "b")) >= 0


@pytest.mark.parametrize("objective", ["lem", "words", "random", "omelyan"])
@pytest.mark.parametrize("step", [[], pytest.param(["--step", 0.5], marks=slow)])
def test_the_objective_is_what_check_says(objective, step):
    options = ["--objective", objective, *step]
    scheme = search(SMALL, *options, "--starts", 200, "--top", 1, "-o", "c")["schemes"][0]
    checked = run_json("check", "c", *options)
    assert scheme["objective"] == pytest.approx(checked["objective"], rel=1e-7)


def test_reports_a_higher_order_than_asked():
    scheme = search("-p 3 -s 4", "--target", 1e-9, "--time", 100, "-o", "c")["schemes"][0]
    assert scheme["order"] == verify("c")["order"] == 4
    assert scheme["lem"] == pytest.approx(3.716317)


def test_lists_no_copies():
    schemes = search(SMALL, "--starts", 3000, "--top", 1000)["schemes"]
    assert len(schemes) > 3
    for better, worse in combinations(schemes, 2):
        assert worse["objective"] > better["objective"] * (1 + 1e-7)
        assert max(abs(x[0] - y[0]) for x, y in zip(values(better), values(worse))) > 1e-3


@pytest.mark.parametrize(
    "options, advice",
    [
        ("-p 13 -s 40", "1 to 12"),
        ("-p 9 -s 40 --operators 3", "1 to 8"),
        ("-p 7 -s 40 --operators 4", "1 to 6"),
        ("-p 2 -s 128 --operators 4 --complex", "up to 128 complex unknowns"),
        ("-p 4 -s 129", "1 to 128"),
        ("-p 12 -s 128 --complex", "747 conditions and only 256 unknowns"),
        ("-p 6 -s 128 --operators 4", "composition"),
        ("-p 4 -s 8..5", "5..8"),
        ("-p 4", "--stages"),
        ("-p 3 -s 5 --ansatz symmetric", "4"),
        ("-p 4 -s 10 --ansatz symmetric --operators 3", "11"),
        ("-p 4 -s 7 --fix c1=0", "names no coefficient"),
        ("-p 4 -s 7 --fix a8=0", "names no coefficient"),
        (SMALL + " --fix a1=0.1,a7=0.2", "contradicts"),
        (SMALL + " --fix b7=1", "contradicts"),
        ("-p 3 -s 5 --positive", "--complex"),
        ("-p 3 -s 5 --complex --real ab --positive", "--real"),
        ("-p 3 -s 5 --real a", "--complex"),
        ("-p 2 -s 5 --positive a", "write --positive=a"),
        ("-p 2 -s 5 --positive=c", "from a to b"),
        (SMALL + " --bound 0.1", "cannot sum to 1"),
        (TINY + " --bound 0.6 --fix a1=0.7", "a1"),
        ("-p 3 -s 3 --objective omelyan", "omelyan"),
        (TINY + " --shard 3/2", "I/N"),
        (TINY + " --threads 0", "--threads"),
        (TINY + " --time nan", "--time"),
        (TINY + " --complex --from yoshida-4", "raise -s"),
        (SMALL + " --from ostmeyer-complex-q4-o4", "--complex"),
        ("-p 2 -s 3 --operators 3 --from strang", "lift"),
        ("-p 3,5 -s 4..6 --ansatz symmetric", "no case can be searched"),
    ],
)
def test_refuses_at_once(options, advice):
    assert advice in refusal("search", *options.split(), env={"CC": "false"})
    assert os.listdir() == []


@pytest.mark.parametrize("budget", [["--starts", 100], pytest.param([], marks=slow)])
def test_nothing_found(budget):
    done = run("search", "-p", 3, "-s", 2, *budget, "--json", status=1)
    assert "5 conditions and 4 unknowns" in done.stderr
    assert json.loads(done.stdout)["schemes"] == []
    assert not Path("out/p3-s2/best.json").exists()


@slow
def test_ends_by_itself():
    assert "nothing improves any more" in run("search", *TINY.split()).stderr


def test_stops_on_time():
    done = run("search", *TINY.split(), "--time", 0.1, "--target", 0.01, status=None)
    assert "the time is up" in done.stderr


def test_progress_on_a_terminal():
    screen, terminal = pty.openpty()
    with searching(TINY, "--time", 100, stderr=terminal):
        os.close(terminal)
        shown, deadline = b"", time.monotonic() + 60
        while b"best 0.0857864" not in shown:
            assert time.monotonic() < deadline and select.select([screen], [], [], 60)[0]
            shown += os.read(screen, 1000)
    os.close(screen)
    assert shown.startswith(b"\r\033[K") and b"\n" not in shown


def limit_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000 * 1024,) * 2)


@slow
def test_the_most_threads_in_two_gigabytes():
    many = search(TINY, "--starts", 500, "--threads", 1024, "-o", "a", preexec_fn=limit_memory)
    assert many == search(TINY, "--starts", 500, "-o", "b")
