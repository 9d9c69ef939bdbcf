"""Whatever a command lists passes `check` as it stands, and a search claims only what it knows."""

import json
from pathlib import Path

import pytest

from support import on, run, run_json

EFFORT = ["--starts", 250, "--top", 6]

# Most have stages to spare, so that some schemes reach a higher order than is asked for.
SEARCHES = [
    "search -p 4 -s 5 --gradient 2 --processed --outer B",
    "search -p 4 -s 6 --processed --structure rkn",
    "search -p 4 -s 5..6 --processed --step 1",
    "search -p 1 -s 3",
    "search -p 2 -s 3 --complex",
    "search -p 2 -s 4 --structure rkn",
    "search -p 2 -s 5 --ansatz symmetric",
    "search -p 2 -s 5 --ansatz symmetric --operators 3",
    "search -p 3 -s 5 --ansatz palindromic --complex --positive",
    "search -p 4 -s 7 --ansatz symmetric --gradient all",
    "search --generalized-order 3,1 -s 4",
    "search --generalized-order 6,4 -s 7 --ansatz symmetric --small 0.01",
    "pair strang --kind milne",
    "pair ruth-3 --kind adjoint",
    "pair ruth-3 --kind milne -s 5 --complex",
    "pair yoshida-4 --kind embedded -s 6 --share 2",
    "pair chin-4a --kind embedded -s 4 --share 1",
    "pair laskar-robutel-saba2 --kind milne -s 5",
]


def assert_all_pass(schemes):
    assert schemes
    for scheme in schemes:
        assert scheme["order"] >= 1
        assert on(scheme, "check")["passed"]


@pytest.mark.parametrize("command", SEARCHES)
def test_every_listed_scheme_passes_check(command):
    assert_all_pass(run_json(*command.split(), *EFFORT, "-o", "c")["schemes"])
    assert_all_pass([json.loads(path.read_text()) for path in Path("c").rglob("best.json")])


def test_a_kernel_of_a_higher_order_gets_a_processor_for_it_wherever_it_is_listed():
    run(*SEARCHES[1].split(), *EFFORT, "-o", "c")
    for command in ["list", "c"], ["merge", "c", "-o", "merged"]:
        schemes = run_json(*command)["schemes"]
        assert [scheme["order"] for scheme in schemes[:2]] == [6, 6]
        assert_all_pass(schemes)
    assert run_json("check", "c:2")["processor"]["order"] >= 6


def test_islands_that_begin_at_one_scheme_are_not_called_independent():
    search = "search -p 4 -s 5 --ansatz symmetric --starts 9000".split()
    assert "independent islands found the best" in run(*search, "-o", "free").stdout
    reports = [
        run(*search, "--from", "yoshida-4", "-o", "given").stdout,
        run("list", "given").stdout,
        run("merge", "free", "given", "-o", "both").stdout,
    ]
    for report in reports:
        assert "are not independent" in report
        assert "probably" not in report and "unlikely" not in report
