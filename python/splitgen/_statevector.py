"""States of a few qubits under groups of Pauli strings. This needs numpy and scipy, as Qiskit does."""

from __future__ import annotations

from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import expm_multiply

from ._paulis import Group
from ._scheme import Scheme

Array = Any

# A case has at least so many amplitudes, so that its error is near the mean over all states.
_AMPLITUDES_OF_A_CASE = 512
# And the last test has so many, which up to 8 qubits are those of a whole basis.
_AMPLITUDES_OF_THE_TEST = 2**16
_CACHED_AMPLITUDES = 2**22


def _parity(values: Array, qubits: int) -> Array:
    return sum(values >> qubit & 1 for qubit in range(qubits)) % 2


class _Part:
    """The sum of the terms that flip the same qubits. It takes u to entries * u[sources]."""

    def __init__(self, entries: Array, sources: Array) -> None:
        self.entries, self.sources = entries, sources
        self._sizes, self._size_index = np.unique(abs(entries), return_inverse=True)

    def rotation(self, dt: float) -> tuple[Array, Array, Array]:
        """The square of a part is diagonal, so its exponential is a cosine and a sine."""
        angles = dt * self._sizes
        cosine = np.cos(angles).astype(complex)[self._size_index]
        sine = (-1j * dt * np.sinc(angles / np.pi))[self._size_index] * self.entries
        return cosine[:, None], sine[:, None], self.sources


def _parts(group: Group, qubits: int) -> list[_Part]:
    states = np.arange(2**qubits)
    parts: dict[int, Array] = {}
    for term in group:
        signs = 1 - 2 * _parity(states & term.signs, qubits)
        entries = term.weight * (-1j) ** term.letters.count("Y") * signs
        parts[term.flips] = parts.get(term.flips, 0) + entries
    return [_Part(entries, states ^ flips) for flips, entries in parts.items()]


class Simulator:
    """For `tune`. A case is a few random states, scaled to have the norm 1 together."""

    def __init__(
        self, groups: list[Group], qubits: int, time: float, tested: int = _AMPLITUDES_OF_THE_TEST
    ) -> None:
        self._size, self._time, self._tested = 2**qubits, time, tested
        self._groups = [_parts(group, qubits) for group in groups]
        kept = max(1, _CACHED_AMPLITUDES // (self._size * max(map(len, self._groups))))
        self._rotations = lru_cache(min(kept, 1024))(self._new_rotations)
        self._flows = [partial(self._flow, index) for index in range(len(groups))]

    def _new_rotations(self, index: int, dt: float) -> list[tuple[Array, Array, Array]]:
        return [part.rotation(dt) for part in self._groups[index]]

    def _flow(self, index: int, u: Array, dt: float) -> Array:
        for cosine, sine, sources in self._rotations(index, dt):
            flipped = u.take(sources, axis=0)
            flipped *= sine
            flipped += cosine * u
            u = flipped
        return u

    def _random_states(self, amplitudes: int, seed: int) -> Array:
        shape = self._size, max(1, amplitudes // self._size), 2
        states = np.random.default_rng(seed).normal(size=shape) @ np.array([1, 1j])
        return states / np.linalg.norm(states)

    def __call__(self, scheme: Scheme, steps: int, case: int) -> Array:
        start = self._random_states(_AMPLITUDES_OF_A_CASE, case)
        return scheme.advance(self._flows, start, self._time / steps, steps)

    @cached_property
    def _test(self) -> tuple[Array, Array]:
        if self._size**2 <= self._tested:
            start = np.eye(self._size, dtype=complex) / np.sqrt(self._size)
        else:
            start = self._random_states(self._tested, 0)
        shape = self._size, self._size
        hamiltonian = sum(
            csr_array((part.entries, part.sources, np.arange(self._size + 1)), shape, copy=True)
            for parts in self._groups
            for part in parts
        )
        return start, expm_multiply(-1j * self._time * hamiltonian, start)

    def error(self, scheme: Scheme, steps: int) -> float:
        """Against the exact evolution, on states that no case has."""
        start, exact = self._test
        end = scheme.advance(self._flows, start, self._time / steps, steps)
        return float(np.linalg.norm(end - exact))
