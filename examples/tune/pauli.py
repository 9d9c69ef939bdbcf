"""Tunes a Trotter formula to a Hamiltonian that is given as Pauli strings.

    python3 pauli.py [SPINS]

A scheme for two operators serves any number of terms. It is a chain of sweeps over all the terms,
forwards and backwards in turn, and keeps its order.
"""

import sys
from typing import Any

import numpy as np
import splitgen
from numpy.typing import NDArray

State = NDArray[np.complex128]
T_END = 10


def heisenberg_chain(spins: int) -> dict[str, float]:
    """Couplings on the even bonds, then on the odd ones, then a field."""
    bonds = [*range(0, spins - 1, 2), *range(1, spins - 1, 2)]
    terms = {("I" * i + 2 * axis).ljust(spins, "I"): 0.25 for i in bonds for axis in "XYZ"}
    return terms | {("I" * i + "Z").ljust(spins, "I"): 0.3 * np.cos(2.4 * i) for i in range(spins)}


def action(string: str) -> tuple[NDArray[Any], State]:
    """P u is `phases * u[sources]`."""
    sources = np.arange(2 ** len(string))
    phases = np.ones(len(sources), complex)
    for bit, letter in enumerate(string):
        signs = 1 - 2 * (sources >> bit & 1)
        phases *= {"I": 1, "X": 1, "Y": -1j * signs, "Z": signs}[letter]
        sources ^= (letter in "XY") << bit
    return sources, phases


class Simulator:
    def __init__(self, hamiltonian: dict[str, float]) -> None:
        self.terms = [(weight, *action(string)) for string, weight in hamiltonian.items()]

    def __call__(self, scheme: splitgen.Scheme, steps: int, case: int) -> State:
        """The state at T_END, from a random one."""
        u: State = np.random.default_rng(case).normal(size=(len(self.terms[0][1]), 2)) @ [1, 1j]
        u /= np.linalg.norm(u)
        rotations = []
        for k, share in scheme.sequence(operators=len(self.terms)):
            weight, sources, phases = self.terms[k]
            angle = weight * share * T_END / steps
            rotations.append((np.cos(angle), -1j * np.sin(angle) * phases, sources))
        for _ in range(steps):
            for cosine, factors, sources in rotations:
                u = cosine * u + factors * u[sources]
        return u


if __name__ == "__main__":
    hamiltonian = heisenberg_chain(int(sys.argv[1]) if len(sys.argv) > 1 else 6)
    result = splitgen.tune(Simulator(hamiltonian), order=4, stages=7, ansatz="symmetric", steps=20)
    print(f"{len(hamiltonian)} terms: {result.held_out_ratio:.3g} times the error of {result.baseline}")
    print(result.schemes[0])
