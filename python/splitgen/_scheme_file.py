"""Python's values as the content of a scheme file."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InvalidInput
from ._numbers import ROWS, number_text, unwrapped
from ._text import refuse_nul


def _json_value(value: Any, is_coefficient: bool) -> Any:
    value = unwrapped(value)
    if isinstance(value, str):
        return refuse_nul(value)
    if isinstance(value, Mapping):
        return json_object(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [_json_value(entry, is_coefficient) for entry in value]
    if not is_coefficient:
        if value is None or isinstance(value, (bool, float)):
            return value
        if isinstance(value, numbers.Integral):
            return int(value)
    return number_text(value)


def json_object(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Coefficients become strings, which keep their digits. A key that is None is left out."""
    content = {}
    for key, value in keys.items():
        name = refuse_nul(str(key))
        try:
            if value is not None:
                content[name] = _json_value(value, name in ROWS or name == "kappa")
        except InvalidInput as refusal:
            raise InvalidInput(f"{name!a}: {refusal}") from None
    return content
