"""Schemes as product formulas of Qiskit (docs/quantum-circuits.md).

    gate = PauliEvolutionGate(hamiltonian, time, synthesis=Synthesis("blanes-moan-4", reps=20))
    gate = PauliEvolutionGate(hamiltonian, time, synthesis=tune(hamiltonian, time, tolerance=1e-3))
"""
# Qiskit has no types for mypy where it is not installed.
# mypy: allow-subclassing-any

from __future__ import annotations

import logging
import math
import numbers
from collections.abc import Mapping
from typing import Any

from . import _commands, _paulis
from ._commands import check, load
from ._errors import InvalidInput, NegativeAnswer, missing_package
from ._paulis import Group
from ._report import Report
from ._scheme import Scheme, SchemeLike, summary, whole_number

try:
    from qiskit import transpile
    from qiskit.circuit.library import PauliEvolutionGate
    from qiskit.quantum_info import SparsePauliOp
    from qiskit.synthesis import ProductFormula
    from qiskit.synthesis.evolution.product_formula import reorder_paulis

    from ._statevector import Simulator
except ImportError as cause:
    raise missing_package("qiskit", cause) from cause

__all__ = ["Synthesis", "tune"]

MOST_QUBITS = 14
# The most operators that a scheme has rows for. More groups are swept.
_MOST_ROWS = 4
# Qiskit's synthesis of two-qubit blocks takes a rotation by less than about this for none.
_LEAST_KEPT_ANGLE = 1e-4

Rotation = tuple[str, list[int], Any]


def _terms(operator: Any) -> Group:
    """Of a PauliEvolutionGate, which has refused weights that are not real numbers."""
    return [
        _paulis.term(letters, qubits, float(weight.real))
        for letters, qubits, weight in operator.to_sparse_list()
        if weight != 0
    ]


def _groups(operator: Any, regroup: bool) -> list[Group]:
    if not isinstance(operator, list):
        return (_paulis.few_groups if regroup else _paulis.consecutive_groups)(_terms(operator))
    groups = [*map(_terms, operator)]
    for index, group in enumerate(groups):
        if pair := _paulis.anticommuting_pair(group):
            raise InvalidInput(
                f"{pair[0]} and {pair[1]} in group {index} do not commute, so the formula would lose "
                "its order; put them into different groups, or give the sum as one SparsePauliOp"
            )
    return groups


def _order_of(scheme: Scheme) -> int:
    """Refuses a scheme that no circuit can follow."""
    if any(isinstance(flow[1], complex) for flow in scheme.sequence()):
        raise InvalidInput("the scheme has complex steps, which are not unitary; take a real one")
    if scheme._needs_drift_and_kick:
        raise InvalidInput(
            "the scheme has its order only for a drift and a kick, which Pauli strings are not; "
            "take one of catalog(structure='general'), or a processed one without a structure"
        )
    report = check(scheme)
    order: int = report.get("processor", report)["order"]
    if order == 0:
        raise InvalidInput("a row of the scheme does not sum to 1; splitgen.check() looks for the cause")
    return order


class Synthesis(ProductFormula):
    """`reps` steps of a scheme, for the `synthesis` of a PauliEvolutionGate.

    The gate's operator may be a list of groups, whose terms commute within each group, or a single
    sum. The terms of a sum act in their own order, or with `regroup=True` in few groups. A scheme for
    two operators is swept over any number of groups, and a processor is applied at both ends.

    Further keywords are those of SuzukiTrotter: `insert_barriers`, `cx_structure`, `wrap` and so on.
    `report` and `unfitted` are None unless `tune` made the formula.
    """

    report: Report | None = None
    unfitted: Synthesis | None = None

    def __init__(
        self,
        scheme: SchemeLike | Mapping[str, Any],
        reps: int = 1,
        *,
        regroup: bool = False,
        **options: Any,
    ) -> None:
        self.scheme = Scheme(**scheme) if isinstance(scheme, Mapping) else load(scheme)
        self.regroup = regroup
        super().__init__(_order_of(self.scheme), whole_number(reps, "reps", 1), **options)

    def expand(self, evolution: PauliEvolutionGate) -> list[Rotation]:
        """The rotations in the order in which they act, as (Pauli string, qubits, angle)."""
        groups = [
            [(term.letters, [*term.qubits], 2 * term.weight / self.reps) for term in group]
            for group in _groups(evolution.operator, self.regroup)
        ]
        if not self.preserve_order:
            groups = [*map(reorder_paulis, groups)]
        if len(groups) != self.scheme.operators > 2:
            raise InvalidInput(
                f"the scheme is for {self.scheme.operators} groups of terms, and the operator has "
                f"{len(groups)}; give a list of {self.scheme.operators}, or take a scheme for two"
            )
        return [
            (letters, qubits, angle * share * evolution.time)
            for index, share in (self.scheme.sequence(len(groups), self.reps) if groups else [])
            for letters, qubits, angle in groups[index]
        ]

    @property
    def settings(self) -> dict[str, Any]:
        """The keywords that make this formula again, fit for JSON."""
        others = {key: value for key, value in super().settings.items() if key != "order"}
        return {"scheme": self.scheme.to_dict(), "regroup": self.regroup, **others}

    def __repr__(self) -> str:
        return f"<Synthesis of {summary(self.scheme)}; reps={self.reps}>"


def _two_qubit_gates(group: Group, qubits: int) -> int:
    """Of one flow, with angles that the transpiler finds nothing special in."""
    if not group:
        return 0
    operator = SparsePauliOp.from_sparse_list([term[:3] for term in group], qubits)
    time = 0.37 / max(abs(term.weight) for term in group)
    circuit = PauliEvolutionGate(operator, time).definition
    basis = ["cx", "rz", "sx", "x"]
    transpiled = transpile(circuit, basis_gates=basis, optimization_level=2, seed_transpiler=0)
    return int(transpiled.count_ops().get("cx", 0))


def _checked_gate(hamiltonian: Any, time: Any, tolerance: Any) -> PauliEvolutionGate:
    if not isinstance(time, numbers.Real) or not math.isfinite(time) or time == 0:
        raise InvalidInput(
            f"the time must be a number other than 0, not {time!a:.60}; tune for the longest time, "
            "and the formula can then be used with a Parameter"
        )
    if not isinstance(tolerance, numbers.Real) or not 0 < float(tolerance) < 1:
        raise InvalidInput(f"the tolerance must lie between 0 and 1, not {tolerance!a:.60}")
    try:
        gate = PauliEvolutionGate(hamiltonian, float(time), label="")
    except ValueError as refusal:
        raise InvalidInput(f"Qiskit refuses the Hamiltonian: {refusal}") from None
    if gate.num_qubits > MOST_QUBITS:
        raise InvalidInput(
            f"{gate.num_qubits} qubits are too many to simulate; the limit is {MOST_QUBITS}. Tune the "
            f"same model on 6 to 8 qubits, with the tolerance scaled by 6/{gate.num_qubits} to "
            f"8/{gate.num_qubits}, and give the result's .unfitted formula to the large Hamiltonian"
        )
    return gate


def _simulated_groups(operator: Any) -> list[Group]:
    groups = _groups(operator, regroup=True)
    for term in (term for group in groups for term in group):
        if term.projectors:
            raise InvalidInput(
                f"the term {term} has a projector; give SparsePauliOp.from_sparse_observable() of it"
            )
        if not math.isfinite(term.weight):
            raise InvalidInput(f"the term {term} has the weight {term.weight}")
    return groups


def _step_costs(gates: list[int]) -> list[int]:
    """For each row of the scheme. Over many groups, a sweep follows each flow of A and of B."""
    costs = gates if len(gates) <= _MOST_ROWS else [sum(gates[:-1]), sum(gates[1:])]
    return costs if any(costs) else [1] * len(costs)


def _steps_within(tolerance: float, simulator: Simulator, scheme: Scheme) -> tuple[int, float] | None:
    """The tuning has judged by a few states, so the mean over many may need a step more."""
    least = scheme.tuned_for["steps"][0]
    for steps in range(least, least + 3 + least // 8):
        if (error := simulator.error(scheme, steps)) <= tolerance:
            return steps, error
    return None


def _gates_of(scheme: Scheme, steps: int, gates: list[int]) -> int:
    return sum(gates[index] for index, _ in scheme.sequence(len(gates), steps)) if gates else 0


def _warn_of_small_angles(formula: Synthesis, gate: PauliEvolutionGate, name: str) -> None:
    angles = (abs(angle) for _, qubits, angle in formula.expand(gate) if len(qubits) > 1)
    if (least := min(angles, default=math.inf)) < _LEAST_KEPT_ANGLE:
        logging.getLogger("splitgen").warning(
            f"The {name} has rotations by only {least:.1e}, which Qiskit may drop at optimization_level "
            "2 or 3, and so miss the tolerance. Test the transpiled circuit, or use level 1."
        )


def _reported(
    scheme: Scheme, steps: int, error: float, groups: list[Group], gates: list[int], **content: Any
) -> Synthesis:
    formula = Synthesis(scheme, steps, regroup=True)
    formula.unfitted = formula
    formula.report = Report(
        {
            "two_qubit_gates": _gates_of(scheme, steps, gates),
            "steps": steps,
            "error": error,
            "groups": [
                {"terms": [*map(str, group)], "two_qubit_gates": count}
                for group, count in zip(groups, gates)
            ],
            **content,
        }
    )
    return formula


def tune(hamiltonian: Any, time: float, tolerance: float, **options: Any) -> Synthesis:
    """Returns the formula with the fewest two-qubit gates that it finds within the tolerance.

    `hamiltonian` is a SparsePauliOp, which is grouped here, or a list of groups. The error is the
    distance from the exact state at `time`, as the root mean square over all initial states.

    The formula's `report` has `two_qubit_gates`, `steps`, `error`, the `groups` with their `terms`
    and `two_qubit_gates`, and as `tuning` the report of `splitgen.tune`. That function gets any
    further keywords, such as `runs`, `order`, `processed=False` and `progress`.

    The system is simulated, so it may have at most 14 qubits. The formula's `unfitted` is the best
    formula from the catalog. It takes more gates, but carries over better to more qubits.
    """
    gate = _checked_gate(hamiltonian, time, tolerance)
    groups = _simulated_groups(gate.operator)
    gates = [_two_qubit_gates(group, gate.num_qubits) for group in groups]
    if sum(map(bool, groups)) < 2:
        return _reported(load("lie-trotter"), 1, 0.0, groups, gates)
    simulator, costs = Simulator(groups, gate.num_qubits, float(time)), _step_costs(gates)
    options.setdefault("processed", True)
    tuning = _commands.tune(
        simulator, tolerance=tolerance, norm="l2", operators=len(costs), cost=costs, **options
    )
    # A fitted scheme is followed by the best of the catalog.
    schemes = tuning.schemes[: 1 + tuning.fitted]
    formulas = [
        _reported(scheme, *found, groups, gates, tuning=tuning.to_dict())
        for scheme in schemes
        if (found := _steps_within(tolerance, simulator, scheme))
    ]
    if not formulas:
        raise NegativeAnswer(
            "the tuned schemes miss the tolerance against the exact evolution; give a larger one"
        )
    best = min(formulas, key=lambda formula: _gates_of(formula.scheme, formula.reps, gates))
    has_unfitted = not tuning.fitted or formulas[-1].scheme is not schemes[0]
    best.unfitted = formulas[-1] if has_unfitted else None
    if tolerance < 10 * _LEAST_KEPT_ANGLE:
        for formula in formulas:
            _warn_of_small_angles(formula, gate, "formula" if formula is best else "unfitted formula")
    return best
