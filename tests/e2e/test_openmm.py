"""splitgen.openmm in OpenMM itself, on its Reference platform."""

import pytest
from pages import python_examples

openmm = pytest.importorskip("openmm", reason="no OpenMM; `./run test --all` installs it")

import numpy as np  # noqa: E402
from openmm import app, unit  # noqa: E402

pytestmark = pytest.mark.slow

REFERENCE = openmm.Platform.getPlatformByName("Reference")


def state_of(context):
    state = context.getState(positions=True, velocities=True)
    vectors = state.getPositions(asNumpy=True), state.getVelocities(asNumpy=True)
    return [vector.value_in_unit_system(unit.md_unit_system) for vector in vectors]


def run_chain(integrator, steps, is_rigid=False, forces=()):
    """Three beads in an anharmonic well, joined by springs or by rods."""
    system = openmm.System()
    well, springs = openmm.CustomExternalForce("x^4 + y^2 + x*z + z^2"), openmm.HarmonicBondForce()
    for mass in 1, 2, 1.5:
        well.addParticle(system.addParticle(mass))
    for bond in (0, 1, 1.0), (1, 2, 1.0):
        system.addConstraint(*bond) if is_rigid else springs.addBond(*bond, 3)
    for force in well, springs, *forces:
        system.addForce(force)
    integrator.setConstraintTolerance(1e-13)
    context = openmm.Context(system, integrator, REFERENCE)
    context.setPositions([[0, 0, 0], [1, 0, 0], [1, 1, 0]])
    context.setVelocities([[0, 0.5, 1], [0, 0.2, -0.3], [0.4, 0.2, 0]])
    integrator.step(steps)
    return state_of(context)


def kick_first(sg, name):
    scheme = sg.load(name)
    return sg.Scheme(a=[0, *scheme.b[:-1]], b=scheme.a)


def observed_order(sg, scheme, steps, is_rigid):
    counts = steps, 2 * steps, 4 * steps
    ends = np.array([run_chain(sg.openmm.integrator(scheme, 1 / n), n, is_rigid) for n in counts])
    return np.log2(np.linalg.norm(ends[0] - ends[1]) / np.linalg.norm(ends[1] - ends[2]))


@pytest.mark.parametrize(
    "name, order, steps", [("bcss3", 2, 16), ("ruth-3", 3, 64), ("blanes-moan-srkn11b", 6, 4)]
)
def test_the_order_without_constraints(sg, name, order, steps):
    assert observed_order(sg, name, steps, False) == pytest.approx(order, abs=0.25)


def test_constraints_leave_order_2_except_to_compositions_of_velocity_verlet(sg):
    assert observed_order(sg, "blanes-moan-4", 32, True) == pytest.approx(2, abs=0.1)
    assert observed_order(sg, "yoshida-4", 64, True) == pytest.approx(2, abs=0.1)
    assert observed_order(sg, kick_first(sg, "yoshida-4"), 16, True) == pytest.approx(4, abs=0.1)
    assert observed_order(sg, kick_first(sg, "yoshida-6"), 16, True) == pytest.approx(6, abs=0.2)


def test_positions_and_velocities_keep_the_constraints(sg):
    x, v = run_chain(sg.openmm.integrator("bcss3", 50 * unit.femtoseconds), 100, is_rigid=True)
    rods = np.diff(x, axis=0)
    assert np.linalg.norm(rods, axis=1) == pytest.approx(1, abs=1e-10)
    assert (rods * np.diff(v, axis=0)).sum(axis=1) == pytest.approx(0, abs=1e-10)


class Counter:
    """A force of zero that notes where it is evaluated. OpenMM may copy it."""

    places = []

    def __call__(self, state):
        self.places.append(np.array(state.getPositions(asNumpy=True)).tobytes())
        return 0.0, np.zeros((3, 3))


@pytest.mark.parametrize("is_rigid", [False, True])
def test_no_force_is_evaluated_twice(sg, is_rigid):
    for scheme, evaluations in (sg.load("yoshida-4"), 30), (kick_first(sg, "yoshida-4"), 31):
        Counter.places.clear()
        forces = openmm.PythonForce(Counter()), openmm.CMMotionRemover()
        _, v = run_chain(sg.openmm.integrator(scheme, 0.01), 10, is_rigid, forces)
        assert len(Counter.places) == len(set(Counter.places)) == evaluations
        assert np.linalg.norm([1, 2, 1.5] @ v) < 0.1  # it was 1.3


def water(model):
    field = app.ForceField(f"{model}.xml")
    box = app.Modeller(app.Topology(), [])
    box.addSolvent(field, model=model, boxSize=openmm.Vec3(1.2, 1.2, 1.2))
    return field.createSystem(box.topology, app.CutoffPeriodic, 0.5), box.positions


def test_a_barostat_moves_the_box_of_rigid_water(sg):
    barostat = openmm.MonteCarloBarostat(1, 300, 2)
    barostat.setRandomNumberSeed(1)
    system, positions = water("tip3p")
    system.addForce(barostat)
    integrator = sg.openmm.integrator("bcss3", 0.002, system)
    context = openmm.Context(system, integrator, REFERENCE)
    context.setPositions(positions)
    context.setVelocitiesToTemperature(300, 1)
    integrator.step(40)
    volume = context.getState().getPeriodicBoxVolume().value_in_unit(unit.nanometer**3)
    x, _ = state_of(context)
    assert 1e-4 < abs(volume / 1.2**3 - 1) < 0.2
    assert np.linalg.norm(x[1::3] - x[::3], axis=1) == pytest.approx(0.09572, rel=1e-6)


def test_virtual_sites_are_refused(sg):
    with pytest.raises(sg.InvalidInput, match="virtual sites"):
        sg.openmm.integrator("bcss3", 0.002, water("tip4pew")[0])


@pytest.mark.parametrize(
    "name, cause",
    [
        ("ha-10-6-complex", "complex steps"),
        ("chin-4a", "force gradients"),
        ("splitgen-processed-rkn-p6-s9", "processor"),
        ("abc-ak-5-2", "3 operators"),
    ],
)
def test_what_openmm_cannot_run_is_refused(sg, name, cause):
    with pytest.raises(sg.InvalidInput, match=cause):
        sg.openmm.integrator(name, 0.001)


def test_a_wrong_table_is_refused(sg):
    with pytest.raises(sg.InvalidInput, match="does not sum to 1"):
        sg.openmm.integrator(sg.Scheme([1], [2]), 0.001)
    with pytest.raises(sg.NegativeAnswer, match="order 2, not 4"):
        sg.openmm.integrator(sg.Scheme([0.5, 0.5], [1, 0], order=4), 0.001)


def test_the_page_on_molecular_dynamics(sg, capsys):
    variables = {}
    exec(python_examples("docs/molecular-dynamics.md"), variables)
    assert 0 < float(capsys.readouterr().out.split()[-2]) < 1
    assert variables["kick_first"].sequence() == kick_first(sg, "yoshida-4").sequence()
