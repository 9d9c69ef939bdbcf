"""splitgen.qiskit in Qiskit itself, against matrix exponentials and Qiskit's own formulas."""

import copy
import json
import pickle

import pytest
from pages import python_examples

pytest.importorskip("qiskit", reason="no Qiskit; `./run test --all` installs it")

import numpy as np  # noqa: E402
from qiskit import QuantumCircuit, transpile  # noqa: E402
from qiskit.circuit import Parameter  # noqa: E402
from qiskit.circuit.library import PauliEvolutionGate  # noqa: E402
from qiskit.quantum_info import Operator, SparseObservable, SparsePauliOp  # noqa: E402
from qiskit.synthesis import SuzukiTrotter  # noqa: E402
from scipy.linalg import expm  # noqa: E402

pytestmark = pytest.mark.slow


def chain(qubits, bonds, fields):
    terms = [(2 * axis, [i, i + 1], 1) for i in range(qubits - 1) for axis in bonds]
    terms += [(axis, [i], 0.9 * np.cos(i)) for i in range(qubits) for axis in fields]
    return SparsePauliOp.from_sparse_list(terms, qubits)


ISING = [chain(3, "Z", ""), chain(3, "", "X")]
HEISENBERG = chain(4, "XYZ", "Z")
MIXED = SparsePauliOp(["XYI", "IZY", "III", "YIZ", "ZZX", "IXI"], [1, -0.7, 0.3, 0.5, 0.8, -0.6])


def circuit_of(operator, time, synthesis, level=1):
    gate = PauliEvolutionGate(operator, time, synthesis=synthesis)
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return transpile(circuit, basis_gates=["cx", "rz", "sx", "x"], optimization_level=level)


def error_of(circuit, operator, time):
    """The root mean square over all states."""
    whole = sum(operator) if isinstance(operator, list) else operator
    exact = expm(-1j * time * whole.to_matrix())
    return np.linalg.norm(Operator(circuit).data - exact) / np.sqrt(len(exact))


@pytest.mark.parametrize("operator", [ISING, MIXED])
@pytest.mark.parametrize("name, order", [("lie-trotter", 1), ("strang", 2), ("suzuki-5fold-o4", 4)])
def test_suzukis_schemes_give_qiskits_unitary_in_no_more_gates(sg, operator, name, order):
    ours = circuit_of(operator, 1.5, sg.qiskit.Synthesis(name, reps=2))
    theirs = circuit_of(operator, 1.5, SuzukiTrotter(order, reps=2))
    assert Operator(ours) == Operator(theirs)
    assert ours.count_ops()["cx"] <= theirs.count_ops()["cx"]


@pytest.mark.parametrize(
    "name, operator, options",
    [
        ("blanes-moan-4", MIXED, {"cx_structure": "fountain"}),
        ("blanes-casas-ros-p4-4", MIXED, {"regroup": True}),
        ("abc-pp-3-4-a", [*ISING, chain(3, "Y", "")], {"preserve_order": False}),
    ],
)
def test_circuits_have_the_schemes_order(sg, name, operator, options):
    formulas = [sg.qiskit.Synthesis(name, reps, **options) for reps in (4, 8)]
    coarse, fine = (error_of(circuit_of(operator, 0.5, each, 0), operator, 0.5) for each in formulas)
    assert formulas[0].order == sg.load(name).order == pytest.approx(np.log2(coarse / fine), abs=0.2)


def test_the_time_may_be_a_parameter(sg):
    time = Parameter("t")
    circuit = circuit_of(ISING, 2 * time, sg.qiskit.Synthesis("blanes-moan-4", 3), level=2)
    for value in 0.25, -0.4:
        assert error_of(circuit.assign_parameters({time: value}), ISING, 2 * value) < 1e-4


def test_controlled_gates_and_sparse_observables(sg):
    observables = [*map(SparseObservable.from_sparse_pauli_op, ISING)]
    for operator, whole in (observables, sum(ISING)), (MIXED, MIXED):
        gate = PauliEvolutionGate(operator, 0.5, synthesis=sg.qiskit.Synthesis("blanes-moan-4", 2))
        exact = expm(-0.5j * whole.to_matrix())
        expected = np.kron(np.eye(8), np.diag([1, 0])) + np.kron(exact, np.diag([0, 1]))
        assert np.abs(Operator(gate.control().definition).data - expected).max() < 1e-4


def test_regrouping_keeps_a_bond_in_one_gate_whatever_the_order_of_the_terms(sg):
    formula = sg.qiskit.Synthesis("strang", reps=5, regroup=True)
    shuffled = HEISENBERG[np.random.default_rng(1).permutation(len(HEISENBERG))]
    circuits = [circuit_of(operator, 1, formula, level=2) for operator in (HEISENBERG, shuffled)]
    assert Operator(circuits[0]) == Operator(circuits[1])
    # Six flows of two bonds and five of one, at three gates a bond.
    assert circuits[1].count_ops()["cx"] <= 3 * (6 * 2 + 5)


def test_a_formula_can_be_copied_and_made_from_its_settings(sg):
    formula = sg.qiskit.Synthesis("splitgen-processed-p4-s7", 2, regroup=True, insert_barriers=True)
    gate = PauliEvolutionGate(MIXED, 1)
    again = sg.qiskit.Synthesis(**json.loads(json.dumps(formula.settings)))
    for other in again, copy.deepcopy(formula), pickle.loads(pickle.dumps(formula)):
        assert other.expand(gate) == formula.expand(gate) and other.insert_barriers


@pytest.mark.parametrize(
    "name, reps, operator, cause",
    [
        ("ha-10-6-complex", 1, ISING, "not unitary"),
        ("chin-4a", 1, ISING, "a drift and a kick"),
        ("blanes-moan-srkn11b", 1, ISING, "a drift and a kick"),
        ({"a": [1], "b": [2]}, 1, ISING, "does not sum to 1"),
        ("strang", 0, ISING, "reps must be"),
        ("abc-ak-5-2", 1, ISING, "for 3 groups of terms, and the operator has 2"),
        ("strang", 1, [ISING[0], sum(ISING)], "Z0 Z1 and X0 in group 1 do not commute"),
    ],
)
def test_what_a_circuit_cannot_follow_is_refused(sg, name, reps, operator, cause):
    with pytest.raises(sg.InvalidInput, match=cause):
        sg.qiskit.Synthesis(name, reps).synthesize(PauliEvolutionGate(operator, 1))


def test_the_page_gives_a_circuit_within_the_tolerance_in_half_of_suzukis_gates(sg):
    page = {}
    exec(python_examples("docs/quantum-circuits.md"), page)
    circuit, report, ising = page["circuit"], page["formula"].report, page["ising"]
    assert error_of(circuit, ising, 3) == pytest.approx(report.error, rel=1e-6) and report.error <= 1e-3
    assert circuit.count_ops()["cx"] == report.two_qubit_gates
    assert [group.two_qubit_gates for group in report.groups] == [10, 0]
    unfitted = page["formula"].unfitted
    assert error_of(circuit_of(ising, 3, unfitted), ising, 3) <= 1e-3 and unfitted.order > 2
    assert unfitted.report.two_qubit_gates > report.two_qubit_gates
    for order in 2, 4, 6:
        reps = 2 * report.two_qubit_gates // (10 * 5 ** (order // 2 - 1))
        assert error_of(circuit_of(ising[::-1], 3, SuzukiTrotter(order, reps)), ising, 3) > 1e-3


FIVE_GROUPS = [*map(SparsePauliOp, ["XXI", "IZY", "YIZ", "ZZX", "IXI"])]


@pytest.mark.parametrize("operator", [HEISENBERG, MIXED, FIVE_GROUPS])
def test_tuned_circuits_have_the_reported_error(sg, operator):
    formula = sg.qiskit.tune(operator, -2, 1e-2, runs=30)
    circuit = circuit_of(operator, -2, formula, level=2)
    assert error_of(circuit, operator, -2) == pytest.approx(formula.report.error, rel=1e-4)
    assert formula.report.error <= 1e-2 and circuit.count_ops()["cx"] <= formula.report.two_qubit_gates
    assert json.loads(json.dumps(formula.report.to_dict()))["tuning"]["runs"] <= 30


def test_a_lifted_processor_keeps_its_order_and_tiny_rotations_get_a_warning(sg, caplog):
    weak = HEISENBERG + SparsePauliOp("ZZII", 1e-7)
    formula = sg.qiskit.tune(weak, 10, 1e-7, runs=30, order=6, stages=23, threads=1)
    assert formula.scheme.order == formula.order == 6 and formula.scheme.processor.operators == 3
    assert formula.scheme.effective_error == pytest.approx(sg.check(formula.scheme).effective_error)
    assert "Qiskit may drop" in caplog.text


def test_terms_that_commute_need_one_step(sg):
    formula = sg.qiskit.tune(ISING[0], 5, 1e-9)
    assert formula.report.two_qubit_gates == 4
    assert error_of(circuit_of(ISING[0], 5, formula), ISING[0], 5) < 1e-12


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ((chain(15, "Z", "X"), 1, 1e-3), "limit is 14. Tune the same model on 6 to 8 qubits"),
        ((ISING, Parameter("t"), 1e-3), "tune for the longest time"),
        ((ISING, 1, 0), "between 0 and 1"),
        ((1j * MIXED, 1, 1e-3), "complex coefficients"),
        (("ZZ", 1, 1e-3), "Unsupported operator type"),
        ((SparseObservable("X1"), 1, 1e-3), "has a projector"),
    ],
)
def test_what_cannot_be_tuned_is_refused(sg, arguments, cause):
    with pytest.raises(sg.InvalidInput, match=cause):
        sg.qiskit.tune(*arguments)
