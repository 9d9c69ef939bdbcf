"""A Python function as the simulator of `tune` or `observe`."""

from __future__ import annotations

import ctypes
import json
import numbers
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import Any

from ._errors import Error, InvalidInput
from ._job import Job
from ._library import MOST_VALUES, RUN_FAILED, RUN_STOP, Simulator, library
from ._scheme import Scheme, scheme_of

Simulate = Callable[[Scheme, int, int], Any]


def _reals(value: Any) -> Iterator[float]:
    """A complex number counts as two."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if type(value) is list and all(type(entry) is float for entry in value):
        yield from value  # several times faster, for large arrays
    elif isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        yield from (float(value.real), float(value.imag))
    elif isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping)):
        for entry in value:
            yield from _reals(entry)
    elif hasattr(value, "__float__"):
        yield float(value)
    else:
        raise InvalidInput(f"the simulator must return numbers, not {type(value).__name__}")


def _is_blow_up(exception: Exception) -> bool:
    """Where C gives inf or NaN, the math module raises."""
    return isinstance(exception, ArithmeticError) or (
        type(exception) is ValueError
        and str(exception).startswith(("math domain error", "expected a ", "cannot convert float"))
    )


class Adapter:
    def __init__(self, simulate: Callable[..., Any], job: Job) -> None:
        self._simulate = simulate
        self._watch = job.watch
        self.blow_up: Exception | None = None

    def _run(self, values: Any, *arguments: object) -> int:
        try:
            given = self._simulate(*arguments)
            reals = array("d", islice(_reals(given), MOST_VALUES + 1))
        except Exception as exception:
            if not _is_blow_up(exception):
                raise
            self.blow_up = exception
            return RUN_FAILED
        if 0 < len(reals) <= MOST_VALUES:
            ctypes.memmove(values, reals.buffer_info()[0], len(reals) * reals.itemsize)
        return len(reals)

    def __call__(self, values: Any, *arguments: object) -> int:
        if self._watch.is_stopping:
            return RUN_STOP
        count = self._watch.guarded(lambda: self._run(values, *arguments))
        return RUN_STOP if count is None else count


@contextmanager
def simulator_for(simulate: Simulate | None, job: Job) -> Iterator[Any]:
    """A failure of the tuning gets the simulator's last blow-up as its cause."""
    if simulate is None:
        yield Simulator(0)
        return
    if not callable(simulate):
        raise InvalidInput(
            f"the simulator must be a function, not {type(simulate).__name__}; a program is given "
            "as run=..., and a built-in problem as problem=..."
        )
    function = simulate

    def with_scheme(handle: int, steps: int, case: int, context: object) -> Any:
        return function(scheme_of(json.loads(library.splitgen_scheme_json(handle))), steps, case)

    adapter = Adapter(with_scheme, job)
    try:
        yield Simulator(adapter)
    except Error as failure:
        raise failure from adapter.blow_up
