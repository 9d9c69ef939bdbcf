"""Sums of Pauli strings, and their groups of terms that commute."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, groupby
from typing import NamedTuple


class Term(NamedTuple):
    """In Qiskit's sparse form, in which a letter may also be a projector."""

    letters: str
    qubits: tuple[int, ...]
    weight: float
    flips: int  # a bit for each qubit with X or Y
    signs: int  # and for each with Y or Z
    projectors: frozenset[tuple[str, int]]

    def __str__(self) -> str:
        return " ".join(f"{letter}{qubit}" for letter, qubit in zip(self.letters, self.qubits))


Group = list[Term]


def term(letters: str, qubits: Iterable[int], weight: float) -> Term:
    factors = [*zip(letters, map(int, qubits))]
    return Term(
        letters,
        tuple(qubit for _, qubit in factors),
        weight,
        sum(1 << qubit for letter, qubit in factors if letter in "XY"),
        sum(1 << qubit for letter, qubit in factors if letter in "YZ"),
        frozenset(factor for factor in factors if factor[0] not in "XYZ"),
    )


def _anticommute(first: Term, second: Term) -> bool:
    """But for their projectors."""
    return bin(first.flips & second.signs ^ first.signs & second.flips).count("1") % 2 == 1


def _surely_commute(first: Term, second: Term) -> bool:
    if first.projectors != second.projectors:
        return not {*first.qubits} & {*second.qubits}
    return not _anticommute(first, second)


def anticommuting_pair(group: Group) -> tuple[Term, Term] | None:
    """Terms with different projectors are not judged."""
    pairs = (pair for pair in combinations(group, 2) if pair[0].projectors == pair[1].projectors)
    return next((pair for pair in pairs if _anticommute(*pair)), None)


def _fits(block: Group, group: Group) -> bool:
    return all(_surely_commute(first, second) for second in reversed(group) for first in block)


def _first_fit(blocks: Iterable[Group]) -> list[Group]:
    groups: list[Group] = []
    for block in blocks:
        group = next((group for group in groups if _fits(block, group)), None)
        if group is None:
            groups.append([*block])
        else:
            group += block
    return groups


def consecutive_groups(terms: Group) -> list[Group]:
    """Sweeping over these gives the same unitary as sweeping over the terms, in fewer gates."""
    groups: list[Group] = []
    for each in terms:
        if groups and _fits([each], groups[-1]):
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups


def _kind(block: Group) -> tuple[int, int, list[str], list[int]]:
    """The same for blocks that differ by a shift. The costliest kinds come first."""
    qubits = sorted(block[0].qubits)
    letters = sorted(each.letters for each in block)
    return -len(qubits), -len(block), letters, [qubit - qubits[0] for qubit in qubits]


def few_groups(terms: Group) -> list[Group]:
    """The groups do not depend on the order of the terms, and a longer chain gets the same ones.

    Terms on the same qubits stay together, since a transpiler makes one gate of them. So do those of
    one kind, as far as they commute, lest the ends of a chain get groups of their own. The first two
    groups to be filled get the costliest terms, so they go to the ends, which a sweep visits least.
    """
    by_qubits: dict[frozenset[int], list[Group]] = {}
    for each in sorted(terms, key=lambda each: (sorted(each.qubits), each.letters)):
        by_qubits.setdefault(frozenset(each.qubits), []).append([each])
    blocks = [block for singles in by_qubits.values() for block in _first_fit(singles)]
    kinds = groupby(sorted(blocks, key=_kind), _kind)
    groups = _first_fit(layer for _, alike in kinds for layer in _first_fit(alike))
    return groups[:1] + groups[2:] + groups[1:2]
