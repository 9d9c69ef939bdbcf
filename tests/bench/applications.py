"""Schemes in users' programs. This runs in the Python of build/applications, which has them.

    ./run bench applications                      # all parts
    build/applications/bin/python tests/bench/applications.py PART [SCHEME]...
"""

import bisect
import math
import statistics
import sys
from collections.abc import Callable
from functools import cache, partial
from itertools import permutations, product
from pathlib import Path
from typing import Any

import numpy as np
import openmm
from openmm import app, unit
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import PauliEvolutionGate
from qiskit.quantum_info import Operator, SparsePauliOp, random_pauli
from qiskit.synthesis import SuzukiTrotter
from scipy.linalg import expm
from tools import SPLITGEN, header, row, verdict

sys.path.insert(0, str(Path(SPLITGEN).parent / "python"))
import splitgen  # noqa: E402
import splitgen.openmm  # noqa: E402
from splitgen import Scheme  # noqa: E402
from splitgen import qiskit as quantum  # noqa: E402
from splitgen._statevector import Simulator  # noqa: E402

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


# Quantum circuits

TIME = 10
AMPLITUDES = 2**12  # all states of 6 qubits, or a random one of 12
TOLERANCES = 1e-2, 1e-3, 1e-6


def ising(qubits: int) -> SparsePauliOp:
    terms = [("ZZ", [i, i + 1], 1.0) for i in range(qubits - 1)]
    terms += [(axis, [i], field) for i in range(qubits) for axis, field in (("X", 1.05), ("Z", 0.5))]
    return SparsePauliOp.from_sparse_list(terms, qubits)


def heisenberg(qubits: int) -> SparsePauliOp:
    terms = [(2 * axis, [i, i + 1], 0.25) for i in range(qubits - 1) for axis in "XYZ"]
    terms += [("Z", [i], 0.3 * math.cos(2.4 * i)) for i in range(qubits)]
    return SparsePauliOp.from_sparse_list(terms, qubits)


def hubbard(qubits: int) -> SparsePauliOp:
    """Hopping 1 and repulsion 4, after Jordan and Wigner. The first half of the qubits has spin up."""
    sites = qubits // 2
    bonds = [i for i in range(qubits - 1) if i != sites - 1]
    terms = [(2 * axis, [i, i + 1], -0.5) for i in bonds for axis in "XY"]
    terms += [("ZZ", [i, i + sites], 1.0) for i in range(sites)]
    return SparsePauliOp.from_sparse_list(terms, qubits)


def transpiled(operator: Any, formula: Any) -> QuantumCircuit:
    gate = PauliEvolutionGate(operator, TIME, synthesis=formula)
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return transpile(circuit, basis_gates=["cx", "rz", "sx", "x"], optimization_level=2)


def gates_of(operator: Any, formula: Any) -> int:
    return int(transpiled(operator, formula).count_ops()["cx"])


def suzuki(order: int) -> Scheme:
    weights = [1.0]
    for lower in range(2, order, 2):
        outer = 1 / (4 - 4 ** (1 / (lower + 1)))
        weights = [x * w for x in (outer, outer, 1 - 4 * outer, outer, outer) for w in weights]
    return Scheme(a=[(v + w) / 2 for v, w in zip([0, *weights], [*weights, 0])], b=[*weights, 0])


def fewest_steps(is_enough: Callable[[int], bool], most: int) -> int | None:
    """By bisection, which takes the error to fall with the steps."""
    if most < 1 or not is_enough(most):
        return None
    return bisect.bisect_left(range(most), True, 1, key=is_enough)


def best_suzuki(hamiltonian: SparsePauliOp, tolerance: float, budget: int) -> tuple[int, int]:
    """The order and the gates of the best in all arrangements of our groups, if below the budget.
    Flows count as one where they meet, although Qiskit does not always merge them."""
    qubits = hamiltonian.num_qubits
    groups = quantum._groups(hamiltonian, regroup=True)
    best = None
    for order, arranged in product((6, 4, 8, 2), permutations(groups)):
        scheme, simulator = suzuki(order), Simulator([*arranged], qubits, TIME, AMPLITUDES)
        costs = [quantum._two_qubit_gates(group, qubits) for group in arranged]
        one, two = (sum(costs[k] for k, _ in scheme.sequence(len(costs), n)) for n in (1, 2))
        most = 1 + (budget - 1 - one) // (two - one)
        if steps := fewest_steps(lambda n: simulator.error(scheme, n) <= tolerance, most):
            budget, best = one + (steps - 1) * (two - one), (order, steps, arranged)
    assert best is not None, "the budget is too small"
    order, steps, arranged = best
    operators = [SparsePauliOp.from_sparse_list([t[:3] for t in group], qubits) for group in arranged]
    return order, min(budget, gates_of(operators, SuzukiTrotter(order, steps)))


def circuit_error(hamiltonian: SparsePauliOp, formula: Any) -> float:
    """Of the transpiled circuit, by Qiskit's own simulation."""
    exact = expm(-1j * TIME * hamiltonian.to_matrix())
    difference = Operator(transpiled(hamiltonian, formula)).data - exact
    return float(np.linalg.norm(difference) / math.sqrt(len(exact)))


def carried_over(tuned: Any, hamiltonian: SparsePauliOp, tolerance: float) -> tuple[float, float]:
    """The formula's error on a larger system, and its gates with the steps that it needs there."""
    groups = quantum._groups(hamiltonian, regroup=True)
    simulator = Simulator(groups, hamiltonian.num_qubits, TIME, AMPLITUDES)
    error_at = cache(partial(simulator.error, tuned.scheme))
    for steps in range(tuned.reps, 4 * tuned.reps):
        if error_at(steps) <= tolerance:
            formula = quantum.Synthesis(tuned.scheme, steps, regroup=True)
            return error_at(tuned.reps), gates_of(hamiltonian, formula)
    return error_at(tuned.reps), math.inf


def circuits(*names: str) -> None:
    """Always tunes on 6 qubits: for 12, to half the tolerance."""
    header("model", "qubits", "tolerance", "Suzuki", "tuned", "error", "unfitted", "error")
    ratios: dict[int, list[list[float]]] = {6: [], 12: []}
    models = [model for model in (ising, heisenberg, hubbard) if not names or model.__name__ in names]
    for qubits, model, tolerance in product(ratios, models, TOLERANCES):
        hamiltonian = model(qubits)
        tuned = quantum.tune(model(6), TIME, tolerance * 6 / qubits)
        results = [
            (circuit_error(hamiltonian, formula), gates_of(hamiltonian, formula))
            if qubits == 6
            else carried_over(formula, hamiltonian, tolerance)
            for formula in (tuned, tuned.unfitted)
        ]
        order, rival = best_suzuki(hamiltonian, tolerance, 4 * int(results[1][1]))
        ratios[qubits].append([gates / rival for _, gates in results])
        cells = [cell for error, gates in results for cell in (str(gates), f"{error / tolerance:.2f}")]
        row(model.__name__, str(qubits), f"{tolerance:g}", f"{rival}, order {order}", *cells)
    for qubits, pairs in ratios.items():
        mean, unfitted = map(statistics.geometric_mean, zip(*pairs))
        print(f"\n{qubits} qubits: {mean:.2f}, {verdict(mean <= 0.5)}; unfitted {unfitted:.2f}")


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
    "circuits": circuits,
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
