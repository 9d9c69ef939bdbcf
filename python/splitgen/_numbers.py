"""Python's and numpy's numbers, to and from the text of scheme files."""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union

from ._errors import InvalidInput

# A float, or else complex. Callers know which, so type checkers should not ask them to prove it.
Coefficient = Union[float, Any]

ROWS = ("a", "b", "c", "d", "gradient")


def numpy_kind(value: Any) -> str | None:
    """The letter of a numpy value's type, such as "f"; None for other values."""
    return getattr(getattr(value, "dtype", None), "kind", None)


def unwrapped(value: Any) -> Any:
    """The content of an array without a dimension, numpy's truth values and strings as Python's."""
    if getattr(value, "shape", None) == () and numpy_kind(value) is not None:
        # item() would give a float32 the digits of a double, and drop the unit of a time.
        return value[()] if value.dtype.kind in "fcmM" else unwrapped(value.item())
    return value


def plain_value(value: Any) -> Any:
    """Unwrapped, and a str if it is any kind of text: bytes and paths too."""
    value = unwrapped(value)
    if isinstance(value, (bytes, bytearray, os.PathLike)):
        return os.fsdecode(bytes(value) if isinstance(value, bytearray) else value)
    return value


def is_collection(value: Any) -> bool:
    """Of a plain value."""
    has_no_dimension = getattr(value, "shape", None) == ()
    return isinstance(value, Iterable) and not isinstance(value, str) and not has_no_dimension


def number_text(value: Any) -> str:
    """Exact, or with just the digits of its type: more would claim a precision that it lacks."""
    value = plain_value(value)
    if isinstance(value, str):
        return value
    is_duration = numpy_kind(value) == "m"  # numpy calls it an integer
    if isinstance(value, bool) or is_duration or not isinstance(value, numbers.Number):
        raise InvalidInput(f"expected a number, or a string such as '1/3', not {value!a:.60}")
    if isinstance(value, numbers.Rational):
        # str() refuses integers of some thousand digits.
        above, below = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return f"{above}" if below == 1 else f"{above}/{below}"
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        real, imaginary = number_text(value.real), number_text(value.imag)
        return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}i"
    return repr(float(value)) if isinstance(value, float) else str(value)


def _real_value(text: str) -> float:
    above, _, below = text.partition("/")
    return float(Fraction(Decimal(above)) / Fraction(Decimal(below))) if below else float(above)


def number_value(text: str | float) -> Coefficient:
    """The nearest float or complex to a number as the library writes it."""
    text = str(text)
    if not text.endswith("i"):
        return _real_value(text)
    *real, imaginary = re.split(r"(?<=[\d.])(?=[+-])", text[:-1])
    return complex(_real_value(real[0]) if real else 0, _real_value(imaginary))


def row_values(texts: list[str]) -> tuple[Coefficient, ...]:
    values = tuple(map(number_value, texts))
    return tuple(map(complex, values)) if complex in map(type, values) else values
