"""Exports of schemes with a structure, gradients or a processor, and for any number of operators."""

import json
import os
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from exported import (
    GRADIENT_PAIR,
    LANGUAGES,
    Kepler,
    Ladder,
    Matrices,
    Simulator,
    check_c,
    export,
    python_values,
    table_of,
)
from support import ROOT, exact, exponentials, published, run

slow = pytest.mark.slow
RKN = "assumes that A is a drift or kinetic energy, and B a kick or potential energy."


def words(text):
    """The text without comment marks and line ends."""
    return " ".join(word for word in text.split() if word not in ("*", "!", "#", "%"))


def numbers(row):
    return [complex(*exact(entry)) for entry in row]


def in_both_languages(first, *others):
    """The first case runs in C under the sanitizers too."""
    cases = [(*case, language) for case in (first, *others) for language in ("c", "fortran")]
    return [cases[0], *(pytest.param(*case, marks=slow) for case in cases[1:])]


@pytest.mark.parametrize(
    "scheme, order, steps, language",
    in_both_languages(
        ("omelyan-6mn5f4gv", 6, 20), ("blanes-moan-srkn11b", 6, 20), ("omelyan-8s11f11gp", 8, 8)
    ),
)
def test_drift_and_kick_show_their_order(scheme, order, steps, language):
    simulator = Simulator(scheme, language, problem=Kepler())
    assert simulator.observed_order(simulator.steps, 2, steps) == pytest.approx(order, abs=0.2)


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_power_of_a_perturbation_shows_its_order(language):
    simulator = Simulator("blanes-2013-aba1064", language, problem=Ladder())
    orders = [simulator.observed_order(simulator.steps, 2, 5, power) for power in (1, 2, 3)]
    assert orders == pytest.approx([10, 6, 4], abs=0.3)


@pytest.mark.parametrize("language", LANGUAGES)
def test_gradients_are_merged_with_their_kicks_and_never_skipped(language):
    scheme = {
        "version": 2,
        "structure": "rkn",
        "a": ["0", "1/4", "1/4", "0", "1/2"],
        "b": ["1/4", "0", "1/2", "-1/2", "3/4"],
        "gradient": ["1", "2", "4", "8", "16"],
    }
    simulator = Simulator(scheme, language, "--as-is", problem=Kepler())
    simulator.steps(-0.5, 2)
    middle = [("A", 0.25, 0), ("B", 0, 2), ("A", 0.25, 0), ("B", 0, 12), ("A", 0.5, 0)]
    calls = [("B", 0.25, 1), *middle, ("B", 1, 17), *middle, ("B", 0.75, 16)]
    assert simulator.calls == [(letter, -x / 2) for letter, x, _ in calls]
    assert simulator.gradients == [-g / 8 for _, _, g in calls]


@pytest.mark.parametrize("language", LANGUAGES)
def test_pair_with_gradients(language):
    simulator = Simulator(GRADIENT_PAIR, language, problem=Kepler())
    u, estimate = simulator.estimate(0.01)
    assert np.array_equal(u, simulator.steps(0.01, 1))
    partner, problem = GRADIENT_PAIR["pair"], simulator.problem
    u = problem.start
    for a, b, g in zip(*(numbers(partner[row]) for row in ("a", "b", "gradient"))):
        u = problem.flow(1, b * 0.01, problem.flow(0, a * 0.01, u), g * 0.01**3)
    error = u - problem.exact(0.01)
    assert np.linalg.norm(estimate - error) < 0.01 * np.linalg.norm(error)
    steps, t, error = simulator.adapt(2, 1e-4)
    assert steps > 0 and t == 2 and error < 1e-4


@pytest.mark.parametrize(
    "scheme, order, steps, language",
    in_both_languages(("omelyan-vefrl", 4, 8), ("ruth-3", 3, 32), ("ha-10-6-complex", 6, 3)),
)
def test_step_many_keeps_the_order(scheme, order, steps, language):
    simulator = Simulator(scheme, language)
    for count in 3, 7:
        simulator.problem = Matrices(count)
        observed = simulator.observed_order(partial(simulator.steps_of_many, count), 1, steps)
        assert observed == pytest.approx(order, abs=0.15)

    run("lift", scheme, "--operators", 4, "-o", "lifted.json")
    lifted = exponentials(json.loads(Path("lifted.json").read_text()))
    for count, table in (4, lifted), (2, exponentials(simulator.table)), (1, [("A", 1)]), (0, []):
        simulator.steps_of_many(count, 1, 1)
        assert simulator.calls == [(letter, pytest.approx(x)) for letter, x in table if x != 0]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_processed_scheme_keeps_its_order_for_more_operators(language):
    simulator = Simulator("splitgen-processed-p4-s7", language, problem=Matrices(7))
    observed = simulator.observed_order(partial(simulator.steps_of_many, 7), 1, 32)
    assert observed == pytest.approx(4, abs=0.15)

    simulator.steps_of_many(3, 0.5, 1)
    run("lift", "splitgen-processed-p4-s7", "--operators", 3, "-o", "lifted.json")
    Path("lifted").mkdir()
    os.chdir("lifted")  # a library of the same path would not be loaded again
    lifted = Simulator("../lifted.json", language)
    lifted.processed_steps(0.5, 1)
    assert lifted.calls == [(letter, pytest.approx(x)) for letter, x in simulator.calls]


PROCESSED_LIE_TROTTER = {"a": ["1"], "b": ["1"], "order": 2, "processor": {"a": ["-1/2"], "b": ["0"]}}


@pytest.mark.parametrize(
    "scheme, cause",
    [
        ("blanes-moan-srkn6b", None),
        ("emb-4-3-ak-s", None),
        ("blanes-moan-srkn11b", "only for two operators of that structure"),
        ("laskar-robutel-saba2", "only for two operators of that structure"),
        ("chin-4a", "gradient"),
        ("blanes-casas-murua-p6-4", None),
        ("blanes-casas-ros-prkn7-6", "only for two operators of that structure"),
        (PROCESSED_LIE_TROTTER, "different sums"),
        ("abc-ak-5-2", "only a scheme for two"),
    ],
)
def test_step_many_is_there_if_lift_accepts_the_scheme(scheme, cause):
    table = table_of(scheme)
    lifted = run("lift", "-", "--operators", 3, input=json.dumps(table), status=None)
    assert lifted.returncode == (0 if cause is None else 2)
    for language in "c", "fortran":
        code = export(scheme, language, "--name", "s").stdout
        assert ("s_step_many(" in code) == (cause is None)
        assert ("s_preprocess(" in code) == ("s_postprocess(" in code) == ("processor" in table)
        assert ("s_pre_many(" in code) == ("processor" in table and cause is None)
        assert cause is None or cause in code.split("There is no step_many: ")[1].split("\n")[0]


@pytest.mark.parametrize(
    "scheme, problem, order, plain, steps, language",
    in_both_languages(
        ("blanes-casas-ros-pmlf6", Kepler(), 6, 2, 64),
        ("blanes-casas-murua-p9-6", Matrices(2), 6, 2, 8),
    ),
)
def test_processor_raises_the_order(scheme, problem, order, plain, steps, language):
    simulator = Simulator(scheme, language, problem=problem)
    observed = partial(simulator.observed_order, t=2, n=steps)
    assert order - 0.1 < observed(simulator.processed_steps) < order + 0.4
    assert observed(simulator.steps) == pytest.approx(plain, abs=0.2)
    assert f"Without the processor the order is {plain}." in words(export(scheme, language).stdout)


@pytest.mark.parametrize("language", LANGUAGES)
def test_postprocessing_is_the_exact_inverse(language):
    scheme = published("structured/chin-4a")
    scheme["processor"] = {"a": ["1/2+1/4i", "1/8"], "b": ["0", "-1"], "gradient": ["2-1i", "3"]}
    simulator = Simulator(scheme, language, "--as-is", problem=Kepler())
    u = simulator.process(0.25, simulator.process(0.25, simulator.restart()), is_inverse=True)
    flows = [("A", 0.5 + 0.25j, 0), ("B", 0, 2 - 1j), ("A", 0.125, 0), ("B", -1, 3)]
    flows += [(letter, -x, -g) for letter, x, g in reversed(flows)]
    assert simulator.calls == [(letter, x / 4) for letter, x, _ in flows]
    assert simulator.gradients == [g / 64 for _, _, g in flows]
    assert u == pytest.approx(simulator.problem.start, abs=1e-13)
    assert "(*s_flow)(double _Complex dt" in export(scheme, "c", "--as-is", "--name", "s").stdout


def test_kernel_alone_has_its_plain_order():
    kernel = published("processed/blanes-casas-murua-p6-4")
    del kernel["processor"]
    assert export(kernel, "c", status=1).stdout == ""
    assert "refine" in export(kernel, "c", "--processed", status=None).stderr
    del kernel["order"]
    header = export(kernel, "c", "--name", "s").stdout
    assert "Order 2," in header and "s_order = 2" in header and "process" not in header


@pytest.mark.parametrize("format", ["c", "fortran", "sundials", "python", "csv", "latex"])
def test_header_states_the_assumption(format):
    header = words(export("blanes-moan-srkn11b", format).stdout)
    for fact in "Order 6 under rkn, trees ", RKN, "For any two operators the order is 4.":
        assert fact in header
    header = words(export("blanes-2013-aba864", format).stdout)
    for fact in "Generalized order 8,6,4,", "small perturbation", "eps h^8 + eps^2 h^6 + eps^3 h^4":
        assert fact in header


@pytest.mark.parametrize(
    "name, options",
    [
        ("blanes-moan-srkn11b", "--structure rkn --order 6"),
        ("blanes-2013-aba104", "--generalized-order 10,4"),
    ],
)
def test_bare_table_takes_its_structure_from_the_options(name, options):
    export(name, "csv", "-o", "bare.csv")
    assert options in Path("bare.csv").read_text()
    scheme, copy = table_of(name), table_of("bare.csv", *options.split())
    for key in "order", "structure", "generalized_order", "a", "b":
        assert copy.get(key) == scheme.get(key)


def test_missed_generalized_order_is_not_stated():
    options = ["--generalized-order", "8,2"]
    export("laskar-robutel-saba3", "c", *options, status=1)
    assert "Generalized order 6,2," in export("laskar-robutel-saba3", "c", *options, "--as-is").stdout
    assert table_of("laskar-robutel-saba3", *options, "--as-is")["generalized_order"] == [6, 2]


def test_python_holds_gradients_and_the_processor():
    scheme = table_of("blanes-casas-ros-pmlf6")
    values = python_values(export("blanes-casas-ros-pmlf6", "python").stdout)
    assert len(values) == 4
    for name, table in ("alpha", scheme), ("alpha_processor", scheme["processor"]):
        assert values[name] == list(map(list, zip(numbers(table["a"]), numbers(table["b"]))))
        assert values[name + "_gradient"] == numbers(table["gradient"])
    values = python_values(export(GRADIENT_PAIR, "python").stdout)
    assert values["alpha_pair_gradient"] == [0.01, 0, 0.01]


def test_csv_has_a_column_of_gradients():
    lines = export(GRADIENT_PAIR, "csv").stdout.splitlines()
    assert lines[-4] == "a,b,gradient,a embedded,b embedded,gradient embedded"
    assert list(map(float, lines[-2].split(","))) == [1 / 2, 2 / 3, 1 / 72, 1 / 2, 2 / 3, 0]


@pytest.mark.parametrize(
    "scheme, format, cause",
    [
        ("chin-4a", "sundials", "gradient"),
        ("blanes-casas-murua-p6-4", "sundials", "processor"),
        ("blanes-casas-murua-p6-4", "csv", "processor"),
    ],
)
def test_format_without_a_place_refuses(scheme, format, cause):
    done = export(scheme, format, status=2)
    assert f"no place for a {cause}" in done.stderr and "use c, fortran" in done.stderr
    assert done.stdout == ""


@slow
def test_every_structured_scheme_compiles_at_its_order():
    schemes = [json.loads(path.read_text("utf-8")) for path in (ROOT / "catalog").glob("*/*/*.json")]
    assert len(schemes) > 30
    headers = [export(scheme["name"], "c").stdout for scheme in schemes]
    for scheme, header in zip(schemes, headers):
        assert f"_order = {scheme['order']}," in header
    check_c("".join(headers))
