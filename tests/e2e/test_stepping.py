"""Scheme.sequence and Scheme.advance, against exact solutions and against `lift`."""

import subprocess
import sys
import warnings
from functools import partial

import numpy as np
import pytest
from exported import Kepler, Matrices
from pages import assert_prints_what_it_says

pytestmark = pytest.mark.slow


def flows_of(problem, count):
    def flow(operator, u, dt, dg=0):
        return problem.flow(operator, dt, u, dg)

    return [partial(flow, operator) for operator in range(count)]


def observed_order(scheme, problem, count, t, steps):
    flows = flows_of(problem, count)
    ends = [scheme.advance(flows, problem.start, t / n, n) for n in (steps, 2 * steps)]
    coarse, fine = (np.linalg.norm(end - problem.exact(t)) for end in ends)
    return np.log2(coarse / fine)


def test_a_sequence_is_merged_and_has_no_zeros(sg):
    strang = sg.load("strang")
    assert repr(strang.sequence()) == "[(0, 0.5), (1, 1.0), (0, 0.5)]"
    assert strang.sequence(steps=2) == [(0, 0.5), (1, 1), (0, 1), (1, 1), (0, 0.5)]
    assert strang.sequence(3) == [(0, 0.5), (1, 0.5), (2, 1), (1, 0.5), (0, 0.5)]
    assert strang.sequence(np.int64(1), steps=3) == [(0, 3)]
    assert len(strang.sequence(steps=2000)) == 4001
    assert sg.load("lie-trotter").sequence(3, 2) == [(0, 1), (1, 1), (2, 1)] * 2
    padded = sg.Scheme(a=[0, 0, 1, 2, -2], b=["1/4", "1/4", "1/4", 0, "1/4"])
    assert padded.sequence() == [(1, 0.5), (0, 1), (1, 0.5)]
    assert sg.load("splitgen-processed-p8-s21").sequence(5, steps=0) == []


@pytest.mark.parametrize(
    "name, count, steps",
    [
        ("ruth-3", 5, 32),
        ("blanes-moan-srkn6b", 3, 16),
        ("blanes-2013-aba104", 3, 16),
        ("ha-10-6-complex", 7, 4),
        ("abc-pp-3-4-a", 3, 32),
        ("blanes-casas-murua-p9-6", 2, 4),
        ("splitgen-processed-p4-s7", 12, 48),
        ("blanes-casas-murua-p13-6", 8, 8),
    ],
)
def test_advance_has_the_schemes_order(sg, name, count, steps):
    scheme = sg.load(name)
    assert observed_order(scheme, Matrices(count), count, 1, steps) == pytest.approx(
        scheme.order, abs=0.3
    )


@pytest.mark.parametrize("name", ["chin-4a", "omelyan-6mn5f4gv", "blanes-casas-ros-pmlf6"])
def test_a_gradient_reaches_the_kick(sg, name):
    scheme = sg.load(name)
    assert observed_order(scheme, Kepler(), 2, 2, 64) == pytest.approx(scheme.order, abs=0.4)
    assert {len(entry) for entry in scheme.sequence()} == {3}


def test_sweeps_are_those_of_lift(sg):
    for scheme in sg.catalog(operators=2, order=4):
        if scheme.gradient is None and not {"structure", "generalized_order"} & {*scheme.to_dict()}:
            lifted = sg.lift(scheme, operators=4).sequence(steps=2)
            np.testing.assert_allclose(scheme.sequence(4, 2), lifted, rtol=0, atol=1e-14)


def test_the_rows_of_a_processed_scheme_come_with_a_warning(sg):
    scheme = sg.load("splitgen-processed-p6-s12")
    assert "order 6 only with its processor" in repr(sg.catalog(structure="processed"))
    with pytest.warns(UserWarning, match="only with its processor") as caught:
        rows = scheme.a, scheme.b
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert (scheme.kernel.a, scheme.kernel.b) == rows and scheme.processor.a and repr(scheme)
        assert scheme.kernel.order is None and sg.check(scheme.kernel).order == 2
        own_key = sg.Scheme([1], [1], version=1, processor={"a": [1], "b": [1]})
        assert own_key.sequence() == [(0, 1), (1, 1)]


@pytest.mark.parametrize(
    "name, arguments, cause",
    [
        ("strang", (0, 1), "operators must be a whole number of at least 1"),
        ("strang", (2, 1.5), "steps must be a whole number"),
        ("strang", (2, -1), "steps must be a whole number"),
        ("abc-ak-5-2", (2, 1), "for 3 operators, not 2"),
        ("blanes-moan-srkn11b", (3, 1), "one drift and one kick"),
        ("splitgen-processed-rkn-p6-s9", (3, 1), "one drift and one kick"),
        ("chin-4a", (3, 1), "one drift and one kick"),
    ],
)
def test_what_would_lose_the_order_is_refused(sg, name, arguments, cause):
    with pytest.raises(sg.InvalidInput, match=cause):
        sg.load(name).sequence(*arguments)


def test_other_mistakes_are_named(sg):
    with pytest.raises(sg.InvalidInput, match="equal sums"):
        sg.Scheme([1], [1], processor={"a": ["-1/2"], "b": [0]}).sequence(3)
    with pytest.raises(sg.InvalidInput, match=r"flows\[1\] returned None"):
        sg.load("strang").advance([lambda u, dt: u, lambda u, dt: None], 1, 0.1)


def test_the_page_on_split_step_fourier(sg, capsys):
    assert_prints_what_it_says("docs/split-step-fourier.md", capsys, rel=0.1)


def test_the_page_on_hybrid_monte_carlo(sg, capsys):
    variables = assert_prints_what_it_says("docs/hybrid-monte-carlo.md", capsys, rel=0.1)
    assert variables["free_coefficients"] == (0.11888010966548, 0.29619504261126)  # as in mici


def test_the_time_must_advance_with_the_drift(sg):
    """On q'' = -q^3 + cos t. The state is (q, p, t), and either flow is exact."""
    drifts = [lambda u, dt, rate=rate: u + dt * np.array([u[1], 0, rate]) for rate in (1, 0)]
    kicks = [
        lambda u, dt: u + [0, dt * (np.cos(u[2]) - u[0] ** 3), 0],
        lambda u, dt: u + [0, np.sin(u[2] + dt) - np.sin(u[2]) - dt * u[0] ** 3, dt],
    ]
    scheme = sg.load("blanes-moan-srkn11b")
    for flows, order in zip(zip(drifts, kicks), (6, 4)):
        ends = [scheme.advance(flows, np.array([1.0, 0, 0]), 4 / n, n) for n in (24, 48, 96)]
        ratio = np.linalg.norm(ends[0] - ends[1]) / np.linalg.norm(ends[1] - ends[2])
        assert np.log2(ratio) == pytest.approx(order, abs=0.3)


@pytest.mark.parametrize("name", ["qiskit", "openmm"])
def test_a_missing_extra_is_named(sg, name):
    command = [sys.executable, "-B", "-S", "-c", f"import splitgen; splitgen.{name}"]
    assert f"needs the package {name}" in subprocess.run(command, capture_output=True, text=True).stderr
