"""The page on planets, in REBOUND itself."""

import pytest
from pages import assert_prints_what_it_says

rebound = pytest.importorskip("rebound", reason="no REBOUND; `./run test --all` installs it")

pytestmark = pytest.mark.slow


def test_the_page_runs_and_its_flows_give_rebounds_own_steps(sg, capsys):
    flows = assert_prints_what_it_says("docs/planets.md", capsys, rel=0.2)["flows"]
    ours = rebound.Simulation()
    for mass, axis in (1, None), (1e-3, 1), (1e-3, 1.7):
        ours.add(m=mass, a=axis)
    ours.move_to_com()
    theirs = ours.copy()
    theirs.integrator, theirs.dt = "saba10,6,4", 1
    theirs.steps(20)
    ours.integrator = "whfast"
    sg.load("blanes-2013-aba1064").advance(flows, ours, 1, 20)
    assert ours.particles[2].xyz == pytest.approx(theirs.particles[2].xyz, abs=1e-12)
