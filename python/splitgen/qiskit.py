"""Schemes as product formulas of Qiskit (docs/quantum-circuits.md).

    gate = PauliEvolutionGate(hamiltonian, time, synthesis=Synthesis("blanes-moan-4", reps=20))
"""
# Qiskit has no types for mypy where it is not installed.
# mypy: allow-subclassing-any

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _paulis
from ._commands import check, load
from ._errors import InvalidInput, missing_package
from ._paulis import Group
from ._report import Report
from ._scheme import Scheme, SchemeLike, summary, whole_number

try:
    from qiskit.circuit.library import PauliEvolutionGate
    from qiskit.synthesis import ProductFormula
    from qiskit.synthesis.evolution.product_formula import reorder_paulis
except ImportError as cause:
    raise missing_package("qiskit", cause) from cause

__all__ = ["Synthesis"]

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
    `report` is the report of `tune`, if that made the formula.
    """

    report: Report | None = None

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
        return f"<Synthesis: {self.reps} steps of {summary(self.scheme)}>"
