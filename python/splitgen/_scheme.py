"""The scheme: a scheme file with its rows as numbers."""

from __future__ import annotations

import copy
import json
import numbers
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from ctypes import c_void_p
from functools import cached_property
from typing import Any, TypeVar, Union

from ._errors import InvalidInput, NegativeAnswer
from ._job import Answer, Job, new_job
from ._numbers import ROWS, Coefficient, number_value, plain_value, row_values
from ._scheme_file import json_object
from ._sequence import Flow, has_processor, run_flows
from ._table import has_rows, headline, table

Row = tuple[Coefficient, ...]
State = TypeVar("State")

_READING = ("table", "reading", "language")
_HINTS = ("order", "tolerance", "structure", "generalized_order", "processed")


class Scheme:
    """A splitting method. In each stage `a` acts first, then `b`, `c` and `d`.

        Scheme(a=["1/2", "1/2"], b=[1, 0], name="strang", order=2)

    A row is any sequence or array of numbers. Integers, Fractions, Decimals and strings stay exact.
    `order` is a claim, which `check` tests. Further keywords are further keys of the scheme file.
    To take steps, use `advance` or `sequence`: they also apply a processor, which the rows leave out.

    A scheme never changes. It holds its file with all digits, and is equal to one with an equal
    file. The file's other keys are attributes too, as are the figures that `search` and `catalog`
    report beside it: `objective`, `lem`, `hits` and so on.
    """

    _file: dict[str, Any]
    _figures: dict[str, Any]

    def __init__(
        self,
        a: Iterable[Any],
        b: Iterable[Any],
        c: Iterable[Any] | None = None,
        d: Iterable[Any] | None = None,
        *,
        name: str | None = None,
        order: int | None = None,
        **keys: Any,
    ) -> None:
        keys = {key: _as_part(v) if isinstance(v, Scheme) else v for key, v in keys.items()}
        given = json_object(dict(keys, a=a, b=b, c=c, d=d, name=name, order=order))
        content = json.dumps(given).encode()
        with new_job() as job:
            vars(self).update(_file=job.call("parse", json.loads, content, len(content)))
        vars(self).update(_figures={})

    @cached_property
    def _rows(self) -> dict[str, Row]:
        return {row: row_values(self._file[row]) for row in ROWS if row in self._file}

    def _rows_with_warning(self) -> dict[str, Row]:
        if has_processor(self._file):
            warnings.warn(
                "this scheme has its order only with its processor, which the rows a and b leave out; "
                "step with its advance() or sequence(), or take the rows of its .kernel and .processor",
                stacklevel=3,
            )
        return self._rows

    @property
    def a(self) -> Row:
        """The steps of A, one a stage: floats, or complex if any of them is."""
        return self._rows_with_warning()["a"]

    @property
    def b(self) -> Row:
        """The steps of B."""
        return self._rows_with_warning()["b"]

    @property
    def c(self) -> Row | None:
        """The steps of a third operator, or None."""
        return self._rows.get("c")

    @property
    def d(self) -> Row | None:
        """The steps of a fourth operator, or None."""
        return self._rows.get("d")

    @property
    def gradient(self) -> Row | None:
        """The force-gradient coefficients of the kicks, or None."""
        return self._rows.get("gradient")

    @property
    def name(self) -> str | None:
        """The name, or None."""
        return self._file.get("name")

    @property
    def order(self) -> int | None:
        """The order that the scheme claims, with its processor if it has one; or None.

        `check` finds the order that it has.
        """
        return self._file.get("order")

    @property
    def stages(self) -> int:
        """The length of each row."""
        return len(self._file["a"])

    @property
    def operators(self) -> int:
        """2, 3 or 4."""
        return sum(row in self._file for row in "abcd")

    @property
    def pair(self) -> Scheme | None:
        """The partner that estimates the error, with `kind` and perhaps `kappa`; or None."""
        partner = self._file.get("pair")
        return None if partner is None else scheme_of(partner, self._figures.get("pair"))

    @property
    def kernel(self) -> Scheme:
        """The step that a processed scheme repeats, which claims no order; else the scheme itself."""
        if not has_processor(self._file):
            return self
        kept = ("format", "version", "structure", *ROWS)
        return scheme_of({key: value for key, value in self._file.items() if key in kept})

    def sequence(self, operators: int | None = None, steps: int = 1) -> list[tuple[Any, ...]]:
        """The flows of `steps` steps in the order in which they act, as (operator, share of h).

            load("strang").sequence() == [(0, 0.5), (1, 1.0), (0, 0.5)]

        Zeros are left out, and neighbours of one operator are merged. A processor comes first, and
        its inverse last. `operators` is by default the scheme's own number. A scheme for two is swept
        over any number: the first and the last take the places of A and B.

        If the scheme has gradients, each entry has a third number: the share of h^3 that goes with
        [B,[A,B]].
        """
        flows = self._flows(self.operators if operators is None else operators, steps)
        width = 2 if self.gradient is None else 3
        return [flow[:width] for flow in flows]

    def advance(
        self, flows: Sequence[Callable[..., State]], u: State, h: Any, steps: int = 1
    ) -> State:
        """Applies `sequence(len(flows), steps)` with the step size h, and returns the new state.

        `flows[k](u, dt)` returns the state after the time dt under operator k. If the scheme has
        gradients, the kick is called as `flows[1](u, dt, dg)`, for exp(dt B + dg [B,[A,B]]).
        """
        has_gradient = self.gradient is not None
        for operator, share, gradient in self._flows(len(flows), steps):
            if has_gradient and operator == 1:
                u = flows[1](u, share * h, gradient * h**3)
            else:
                u = flows[operator](u, share * h)
            if u is None:
                raise InvalidInput(f"flows[{operator}] returned None; a flow returns the new state")
        return u

    def _flows(self, operators: int, steps: int) -> Iterator[Flow]:
        operators, steps = whole_number(operators, "operators", 1), whole_number(steps, "steps", 0)
        if operators != self.operators and self.operators > 2:
            raise InvalidInput(
                f"the scheme is for {self.operators} operators, not {operators}; "
                "only one for two can be swept over any number"
            )
        if operators > 2 and self._needs_drift_and_kick:
            raise InvalidInput(
                f"the scheme has its order only for one drift and one kick, not {operators} operators; "
                "take one of catalog(structure='general'), or a processed one without a structure"
            )
        return run_flows(self._file, operators, steps)

    @cached_property
    def _needs_drift_and_kick(self) -> bool:
        if self.gradient is not None:
            return True
        if self._file.get("structure") != "rkn":
            return False
        try:
            with new_job() as job:
                call_on(self, job, "check", str, {"structure": "general"})
        except NegativeAnswer:
            return True
        return False

    def export(self, format: str, **options: Any) -> str:
        """The same as `splitgen.export(self, format, ...)`."""
        return export(self, format, **options)

    def to_json(self) -> str:
        """The scheme file as it stands, with all digits. `parse` reads it back."""
        return json.dumps(self._file, indent=1) + "\n"

    def to_dict(self) -> dict[str, Any]:
        """The same as a new dict, whose coefficients are strings. `Scheme(**it)` reads it back."""
        return copy.deepcopy(self._file)

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        value = self._figures[key] if key in self._figures else self._file.get(key)
        if key not in self._figures and key not in self._file:
            raise AttributeError(f"this scheme has no {key!r}; splitgen.check() gives its figures")
        if has_rows(value):
            return scheme_of(value)
        return number_value(value) if key == "kappa" else copy.deepcopy(value)

    def __setattr__(self, key: str, value: object) -> None:
        raise AttributeError("a scheme never changes; make a new one from its to_dict()")

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *filter(str.isidentifier, [*self._file, *self._figures])}

    def __getstate__(self) -> dict[str, Any]:
        return {"_file": self._file, "_figures": self._figures}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scheme):
            return NotImplemented
        return self._file == other._file

    def __hash__(self) -> int:
        return hash((*self._file["a"], *self._file["b"]))

    def __repr__(self) -> str:
        return table({**self._figures, **self._file})


SchemeLike = Union[Scheme, str, bytes, "os.PathLike[str]"]


def scheme_of(file: dict[str, Any], figures: dict[str, Any] | None = None) -> Scheme:
    """From a file that the library has written, which needs no second reading."""
    scheme = Scheme.__new__(Scheme)
    vars(scheme).update(_file=file, _figures=figures or {})
    return scheme


def whole_number(value: Any, name: str, least: int) -> int:
    value = plain_value(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InvalidInput(f"{name} must be a whole number of at least {least}, not {value!a:.60}")
    return int(value)


def summary(scheme: Scheme) -> str:
    return headline({**scheme._figures, **scheme._file})


def _as_part(scheme: Scheme) -> dict[str, Any]:
    return {key: v for key, v in scheme._file.items() if key not in ("format", "version")}


def call_on(
    scheme: SchemeLike, job: Job, name: str, read: Callable[[str], Answer], options: dict[str, Any]
) -> Answer:
    """Calls splitgen_NAME. A file is read as the options say, and with the order in mind."""
    scheme = plain_value(scheme)
    if not isinstance(scheme, str):
        return job.call(name, read, handle_of(scheme, job), **options)
    reading = {key: value for key, value in options.items() if key in _READING + _HINTS}
    others = {key: value for key, value in options.items() if key not in _READING}
    return job.call(name, read, job.load(scheme, **reading), **others)


def handle_of(scheme: SchemeLike, job: Job) -> c_void_p:
    scheme = plain_value(scheme)
    if isinstance(scheme, Scheme):
        return job.parse(scheme.to_json().encode())
    return job.load(source_name(scheme))


def source_name(scheme: object) -> str:
    """Refuses a plain value that is no text."""
    if isinstance(scheme, str):
        return scheme
    raise InvalidInput(
        f"expected a Scheme, a catalog name or a path, not {type(scheme).__name__}"
        + ("; [0] is the first of a list" if isinstance(scheme, list) else "")
    )


def export(scheme: SchemeLike, format: str, **options: Any) -> str:
    """Returns the scheme as code for a simulator, or as a table: "c", "fortran", "csv" and others.

    `output=FILE` also writes the text there, whole or not at all. Other options are `name`,
    `precision`, `complex`, `as_is`, `no_pair`, `order` and `tolerance`. Raises NegativeAnswer if
    the table misses its order, or has too few digits and cannot be refined.
    """
    with new_job() as job:
        return call_on(scheme, job, "export", str, {"format": format, **options})
