"""Python's and numpy's numbers, to and from the text of scheme files."""

from __future__ import annotations

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union

from ._errors import InvalidInput

# A float, or else complex. Callers know which, so type checkers should not ask them to prove it.
Coefficient = Union[float, Any]

ROWS = ("a", "b", "c", "d", "gradient")


def unwrapped(value: Any) -> Any:
    """numpy's truth values and arrays without a dimension are no numbers to Python."""
    if getattr(value, "shape", None) != () or not hasattr(value, "dtype"):
        return value
    return bool(value) if value.dtype == bool else value[()]


def number_text(value: Any) -> str:
    """Exact, or with just the digits of its type: more would claim a precision that it lacks."""
    value = unwrapped(value)
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Number):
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
