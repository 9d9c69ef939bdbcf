"""`splitgen conditions`: the polynomials themselves."""

import re
from collections import Counter
from pathlib import Path

import pytest
from printed import assert_exact, polynomials
from support import ROOT, run, run_json


def test_the_papers_conditions_term_for_term():
    printed = (ROOT / "tests/data/paper_conditions.txt").read_text().splitlines()[1:]
    words = ["A", "B", "AB", "AAB", "ABB", "AAAB", "AABB", "ABBB"]
    assert list(polynomials("-p 4 -s 4").items()) == list(zip(words, printed, strict=True))


def test_the_papers_example_with_two_stages():
    assert polynomials("-p 2 -s 2 --leading") == {
        "A": "a1+a2-1",
        "B": "b1+b2-1",
        "AB": "2*a2*b1-1",
        "AAB": "3*a2^2*b1-1",
        "ABB": "3*a2*b1^2-1",
    }


def test_the_papers_table_of_lyndon_words():
    lengths = Counter(map(len, polynomials("-p 10 -s 2")))
    assert [lengths[q] for q in range(1, 11)] == [2, 1, 2, 3, 6, 9, 18, 30, 56, 99]


@pytest.mark.parametrize("ansatz", ["general", "symmetric", "palindromic", "composition"])
@pytest.mark.parametrize("order, stages, operators", [(4, 5, 2), (4, 6, 2), (2, 7, 3), (2, 4, 4)])
def test_every_ansatz_in_exact_arithmetic(order, stages, operators, ansatz):
    assert_exact(order, stages, operators, ansatz)


@pytest.mark.parametrize(
    "case",
    [
        (4, 6, 2, "symmetric", "", "--outer B"),
        (4, 7, 2, "composition", "b2", "--outer B"),
        (4, 4, 2, "general", "a1 b2 b4"),
        (3, 4, 2, "general", "a2 b3", "--complex"),
        (3, 3, 3, "palindromic", "b1 c2"),
        (4, 6, 2, "symmetric", "a2 b3", "--complex"),
        (4, 10, 2, "composition", "a2 a3"),
        (4, 6, 2, "composition", "a3", "--complex"),
        (2, 13, 3, "composition", "a5"),
        (8, 4, 2, "symmetric", "b1"),
    ],
)
def test_fixed_coefficients_in_exact_arithmetic(case):
    assert_exact(*case)


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        (3, 18, 2, "general"),
        (3, 19, 2, "general", "b7"),
        (4, 17, 2, "symmetric"),
        (4, 24, 2, "composition"),
    ],
)
def test_polynomials_that_span_several_blocks(case):
    assert max(len(entry["terms"]) for entry in assert_exact(*case)["leading"]) > 2 * 2048


def test_a_coefficient_fixed_at_zero_drops_its_terms():
    terms = re.split(r"(?=[+-])", polynomials("-p 3 -s 4")["ABB"])
    kept = "".join(term for term in terms if "b2" not in term)
    assert polynomials("-p 3 -s 4 --fix b2=0")["ABB"] == kept


@pytest.mark.parametrize(
    "options",
    ["-p 5 -s 12", "-p 6 -s 12 --ansatz symmetric --fix a2=1/3", "--gradient 2 -p 6 -s 8 --fix g2=1/3"],
)
def test_the_same_bytes_for_any_number_of_threads(options):
    outputs = {
        run("conditions", *options.split(), "--leading", env={"OMP_NUM_THREADS": count}).stdout
        for count in "125"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    "ansatz",
    [
        "general",
        "symmetric",
        "palindromic",
        "composition",
        "general --gradient all",
        "symmetric --gradient 2",
        "composition --structure rkn",
    ],
)
def test_terms_are_counted_exactly_and_the_advice_works(ansatz):
    problem = ["-s", 7, "--ansatz", *ansatz.split(), "--leading"]
    table = run_json("conditions", "-p", 6, *problem)
    count = sum(len(entry["terms"]) for entry in table["conditions"] + table["leading"])
    run("conditions", "-p", 6, *problem, "--max-terms", count)

    limit = ["--max-terms", count - 1]
    refusal = run("conditions", "-p", 6, *problem, *limit, status=2)
    assert refusal.stdout == "" and f"--max-terms to {count}" in refusal.stderr
    assert "leave out --leading" in refusal.stderr
    run("conditions", "-p", 6, *problem[:-1], *limit)
    run("conditions", "-p", re.search(r"-p (\d+)", refusal.stderr)[1], *problem, *limit)


@pytest.mark.parametrize("ansatz", ["general", "symmetric", "composition", "symmetric --gradient all"])
def test_the_largest_problem_is_refused_and_loses_no_file(ansatz):
    Path("kept").write_text("before")
    refusal = run("conditions", "-p", 12, "-s", 128, "--ansatz", *ansatz.split(), "-o", "kept", status=2)
    assert "limit is 100000000" in refusal.stderr
    assert Path("kept").read_text() == "before"


def test_json_and_another_format_contradict():
    assert "--json" in run("conditions", "-p2", "-s2", "--json", "--format=phc", status=2).stderr
