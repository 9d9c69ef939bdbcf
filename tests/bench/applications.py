"""Schemes in users' programs. This runs in the Python of build/applications, which has them.

    ./run bench applications                      # all parts
    build/applications/bin/python tests/bench/applications.py PART [SCHEME]...
"""

import math
import statistics
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import openmm
from openmm import app, unit
from qiskit.quantum_info import random_pauli
from tools import SPLITGEN, header, row

sys.path.insert(0, str(Path(SPLITGEN).parent / "python"))
import splitgen  # noqa: E402
import splitgen.openmm  # noqa: E402
from splitgen import Scheme  # noqa: E402

Array = Any

# Many terms


def hermitian_terms(count: int, random: np.random.Generator) -> list[Array]:
    matrices = random.normal(size=(count, 16, 16, 2)) @ np.array([1, 1j])
    return [matrix + matrix.conj().T for matrix in matrices]


def pauli_terms(count: int, random: np.random.Generator) -> list[Array]:
    """On four qubits. No term commutes with the one before it."""
    strings = [random_pauli(4, seed=random)]
    while len(strings) < count:
        string = random_pauli(4, seed=random)
        if string.anticommutes(strings[-1]):
            strings.append(string)
    return [random.uniform(0.5, 1) * string.to_matrix() for string in strings]


def unitary_flow(spectrum: tuple[Array, Array], u: Array, dt: float) -> Array:
    values, vectors = spectrum
    return (vectors * np.exp(-1j * dt * values)) @ (vectors.conj().T @ u)


def swept_error(scheme: Scheme, terms: list[Array], time: float, steps: int) -> float:
    flows = [partial(unitary_flow, np.linalg.eigh(term)) for term in terms]
    one, h = np.eye(16), time / steps
    whole = np.linalg.matrix_power(scheme.kernel.advance(flows, one, h), steps)
    if scheme.kernel is not scheme:
        processor = scheme.processor.advance(flows, one, h)
        whole = processor.conj().T @ whole @ processor
    return float(np.linalg.norm(whole - unitary_flow(np.linalg.eigh(sum(terms)), one, time)))


def steps_for(scheme: Scheme, operators: int, flows: int) -> int:
    """The fewest that use as many flows."""
    one, two = (len(scheme.sequence(operators, steps)) for steps in (1, 2))
    return 1 + math.ceil((flows - one) / (two - one))


def error_ratio(scheme: Scheme, terms: list[Array], time: int) -> float:
    """To the best unprocessed scheme of the same order. The step is 1, and the sum has the norm 2."""
    terms = [2 * term / np.linalg.norm(sum(terms), 2) for term in terms]
    flows = len(scheme.sequence(len(terms), time))
    rivals = splitgen.catalog(order=scheme.order, operators=2, structure="general")
    errors = [
        swept_error(rival, terms, time, steps_for(rival, len(terms), flows))
        for rival in rivals
        if not any(isinstance(share, complex) for _, share in rival.sequence())
    ]
    return swept_error(scheme, terms, time, time) / min(errors)


def many_terms() -> None:
    counts = 2, 3, 8, 30
    header("scheme", "terms", "t", *(f"{count} terms" for count in counts))
    for name in "splitgen-processed-p4-s7", "splitgen-processed-p6-s14":
        scheme = splitgen.load(name)
        for kind, draw in ("Hermitian", hermitian_terms), ("Pauli", pauli_terms):
            for time in 10, 100:
                ratios = [
                    statistics.geometric_mean(
                        error_ratio(scheme, draw(count, np.random.default_rng(seed)), time)
                        for seed in (1, 2, 3)
                    )
                    for count in counts
                ]
                row(name, kind, str(time), *(f"{ratio:.2g}" for ratio in ratios))


# Flexible water

REFERENCE = openmm.Platform.getPlatformByName("Reference")
VERLET = Scheme(a=[0, 1], b=[0.5, 0.5], name="velocity Verlet")
WATER_SCHEMES = "bcss3", "splitgen-energy-k4-h5", "splitgen-energy-k8-h12"


@cache
def water_drop() -> tuple[Any, Any]:
    """The system, and a state at 300 K. It has no cutoff, which would add a drift of its own."""
    field = app.ForceField("tip3p.xml")
    drop = app.Modeller(app.Topology(), [])
    drop.addSolvent(field, boxSize=openmm.Vec3(1.3, 1.3, 1.3))
    system = field.createSystem(drop.topology, rigidWater=False, removeCMMotion=False)
    thermostat = openmm.LangevinMiddleIntegrator(300, 10, 0.0005)
    thermostat.setRandomNumberSeed(1)
    context = openmm.Context(system, thermostat, REFERENCE)
    context.setPositions(drop.positions)
    openmm.LocalEnergyMinimizer.minimize(context, 100)
    thermostat.step(4000)
    return system, context.getState(positions=True, velocities=True)


def forces_of(scheme: Scheme) -> int:
    return (len(scheme.sequence(steps=2)) - len(scheme.sequence())) // 2


def energy_errors(scheme: Scheme, span: float, picoseconds: float = 2) -> tuple[float, float]:
    """With `span` femtoseconds for each force: the fluctuation about a straight line in kJ/mol, and the
    line's slope in kJ/mol/ps."""
    system, start = water_drop()
    step = span * forces_of(scheme) / 1000
    integrator = splitgen.openmm.integrator(scheme, step, system)
    context = openmm.Context(system, integrator, REFERENCE)
    context.setState(start)
    times, energies = [0.0], []
    # Uneven intervals, so that the samples do not keep in step with a vibration.
    intervals = np.random.default_rng(1)
    while times[-1] < picoseconds:
        steps = int(intervals.integers(1, 2 + round(0.02 / step)))
        integrator.step(steps)
        state = context.getState(energy=True)
        energy = state.getKineticEnergy() + state.getPotentialEnergy()
        energies.append(energy.value_in_unit(unit.kilojoule_per_mole))
        times.append(times[-1] + steps * step)
        if not abs(energies[-1] - energies[0]) < 1000:
            return math.inf, math.inf
    line = np.polyfit(times[1:], energies, 1)
    return float(np.std(energies - np.polyval(line, times[1:]))), float(line[0])


def water(*names: str) -> None:
    spans = 0.5, 1, 1.5
    header("scheme", *(f"{span} fs" for span in spans))
    names = names or ("omf2", "omf4", *WATER_SCHEMES, "splitgen-rkn-p4-s7")
    for scheme in VERLET, *map(splitgen.load, names):
        errors = [energy_errors(scheme, span) for span in spans]
        row(str(scheme.name), *(f"{noise:.2g}, {drift:+.1g}" for noise, drift in errors))


def equal_fluctuation(*names: str) -> None:
    """The time for each force goes up by 0.1 fs while the fluctuation stays below Verlet's."""
    allowed, _ = energy_errors(VERLET, 0.5)
    header("scheme", "step", "time for each force", "against Verlet", "drift in 30 ps")
    for scheme in VERLET, *map(splitgen.load, names or WATER_SCHEMES):
        span = 0.5 if scheme is VERLET else 1.0
        while energy_errors(scheme, span + 0.1)[0] <= allowed:
            span += 0.1
        drift = 30 * energy_errors(scheme, span, 30)[1]
        times = f"{span * forces_of(scheme):.1f} fs", f"{span:.1f} fs"
        row(str(scheme.name), *times, f"{span / 0.5:.1f}", f"{drift:+.2g}")


PARTS: dict[str, Callable[..., None]] = {
    "terms": many_terms,
    "water": water,
    "equal-fluctuation": equal_fluctuation,
}

if __name__ == "__main__":
    for part in sys.argv[1:2] or PARTS:
        if part not in PARTS:
            sys.exit(f"there is no part {part}; the parts are {', '.join(PARTS)}")
        print(f"### {part}\n")
        PARTS[part](*sys.argv[2:])
        print()
