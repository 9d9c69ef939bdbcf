"""Schemes as integrators of OpenMM (docs/molecular-dynamics.md).

    integrator = splitgen.openmm.integrator("bcss3", 2 * femtoseconds, system)
"""

from __future__ import annotations

from typing import Any

from ._commands import check, load
from ._errors import InvalidInput, missing_package
from ._scheme import Scheme, SchemeLike
from ._sequence import has_processor

try:
    from openmm import CustomIntegrator, System
except ImportError as cause:
    raise missing_package("openmm", cause) from cause

__all__ = ["integrator"]


def _obstacle(scheme: Scheme) -> str | None:
    if scheme.operators != 2:
        return f"is for {scheme.operators} operators; take one for two, a drift and a kick"
    if scheme.gradient is not None and any(scheme.gradient):
        return "needs force gradients, which OpenMM does not compute; take one without"
    if has_processor(scheme.to_dict()):
        return (
            "has its order only with a processor, which OpenMM's reporters and barostats would not "
            "undo; take an unprocessed one"
        )
    if any(isinstance(share, complex) for share in (*scheme.a, *scheme.b)):
        return "has complex steps; take a real one"
    if check(scheme).order == 0:
        return "does not converge, since a row does not sum to 1; splitgen.check() looks for the cause"
    return None


def _add_drift(steps: Any, share: float) -> None:
    """As in RATTLE. The constraint forces also take out what a kick has added across the constraints,
    so the velocities need to be projected only at the end of a step."""
    steps.addComputePerDof("x", f"x + ({share!r}) * dt * v")
    steps.addComputePerDof("unconstrained", "x")
    steps.addConstrainPositions()
    steps.addComputePerDof("v", f"v + (x - unconstrained) / (({share!r}) * dt)")


def integrator(scheme: SchemeLike, step_size: Any, system: System | None = None) -> CustomIntegrator:
    """Returns a CustomIntegrator that takes steps of the scheme, in which A is the drift and B the kick.

    `step_size` is a time with its unit, or a number of picoseconds, and is that of a whole step with
    all its kicks. Constraints are kept, but leave most schemes only order 2. Barostats, Andersen's
    thermostat and the removal of the centre's motion act before each step.

    Do not use it with virtual sites, as in TIP4P water: OpenMM's CPU and Reference platforms move
    those only after a whole step, so that the forces within it are wrong. Give the `system` to have
    that checked.

    Raises InvalidInput for those, complex steps, gradients, a processor, or more than two operators.
    """
    scheme = load(scheme)
    if obstacle := _obstacle(scheme):
        raise InvalidInput(f"the scheme {obstacle}")
    if system is not None and any(map(system.isVirtualSite, range(system.getNumParticles()))):
        raise InvalidInput(
            "the system has virtual sites, which OpenMM does not move between the kicks of a step on "
            "every platform; take a model without them, or one of OpenMM's own integrators"
        )
    steps = CustomIntegrator(step_size)
    steps.addPerDofVariable("unconstrained", 0)
    steps.addUpdateContextState()
    for operator, share, *_ in scheme.sequence():
        if operator == 0:
            _add_drift(steps, share)
        else:
            steps.addComputePerDof("v", f"v + ({share!r}) * dt * f / m")
    steps.addConstrainVelocities()
    return steps
