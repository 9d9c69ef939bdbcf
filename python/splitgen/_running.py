"""Checking code by running it: the trace of a step, and the observed order."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from ._errors import InvalidInput
from ._job import new_job
from ._library import Stepper
from ._numbers import number_text
from ._report import Report
from ._scheme import Scheme, scheme_of
from ._simulator import Adapter

_OPERATORS = "ABCD"


def _read_report(output: str) -> Report:
    return Report(json.loads(output))


def _recorder(name: str, lines: list[str]) -> Callable[..., Any]:
    def flow(state: Any, dt: Any = None, t: Any = None) -> Any:
        numbers = [state if dt is None else dt] + ([] if t is None else [t])
        lines.append(" ".join([name, *map(number_text, numbers)]))
        return None if dt is None else state

    return flow


def trace(
    step: Callable[[list[Callable[..., Any]]], object], operators: int = 2, *, span: Any = None
) -> Scheme:
    """Returns the scheme that `step(flows)` applies; `flows[0]` is A.

        def step(flows, u=None, h=0.1):
            drift, kick = flows
            return drift(kick(drift(u, h / 2), h), h / 2)

    The flows only record their calls: `flow(u, dt)` returns `u` as it is, and `flow(dt)` will do
    too. `flow(u, dt, t)` also records the time at which the flow starts, and a wrong one raises
    NegativeAnswer. All calls count as one step of length `span`, by default the first flow's sum.
    """
    if not callable(step):
        raise InvalidInput(f"the step must be a function, not {type(step).__name__}")
    if operators not in range(2, len(_OPERATORS) + 1):
        raise InvalidInput(f"a trace has 2 to {len(_OPERATORS)} operators, not {operators!r}")
    lines: list[str] = []
    step([_recorder(name, lines) for name in _OPERATORS[:operators]])
    for index, name in enumerate(_OPERATORS[:operators]):
        if not any(line[0] == name for line in lines):
            raise InvalidInput(f"the step never calls flows[{index}]")
    has_times = any(line.count(" ") > 1 for line in lines)
    content = "\n".join(lines + ([] if span is None else [f"span {number_text(span)}"])).encode()
    with new_job() as job:
        file = job.call("parse", json.loads, content, len(content), language="trace")
        if has_times:
            job.call("check", _read_report, job.schemes[-1])
        return scheme_of(file)


def observe(simulate: Callable[[int], Any] | None = None, **options: Any) -> Report:
    """Measures the order of running code, as `observed_order`.

        observe(simulate, steps=20, order=4)

    `simulate(steps)` takes that many steps up to a time that never changes, and returns numbers as
    in `tune`. In its place, `run` may name a program. Raises NegativeAnswer if the order is below
    `order`, or if the slope does not settle within `runs` doublings of `steps`.
    """
    if simulate is not None and not callable(simulate):
        raise InvalidInput(
            f"the simulator must be a function, not {type(simulate).__name__}; a program is given "
            "as run=..."
        )
    with new_job() as job:
        stepper = Stepper(0)
        if simulate is not None:
            adapter = Adapter(simulate, job)
            stepper = Stepper(lambda values, steps, context: adapter(values, steps))
        return job.call("observe", _read_report, stepper, None, **options)
