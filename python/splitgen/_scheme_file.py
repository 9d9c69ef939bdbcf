"""Python's values as the content of a scheme file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ._errors import InvalidInput
from ._numbers import ROWS, is_collection, number_text, numpy_kind, plain_value
from ._text import refuse_nul


def _json_value(value: Any, is_coefficient: bool) -> Any:
    value = plain_value(value)
    if isinstance(value, str):
        return refuse_nul(value)
    if isinstance(value, Mapping):
        return json_object(value)
    if is_collection(value):
        return [_json_value(entry, is_coefficient) for entry in value]
    if not is_coefficient:
        if value is None or isinstance(value, (int, float)):
            return value
        if numpy_kind(value) == "f":
            return float(number_text(value))
    return number_text(value)


def json_object(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Coefficients become strings, which keep their digits. A key that is None is left out."""
    content = {}
    for key, value in keys.items():
        name = refuse_nul(str(plain_value(key)))
        try:
            if value is not None:
                content[name] = _json_value(value, name in ROWS or name == "kappa")
        except InvalidInput as refusal:
            raise InvalidInput(f"{name!a}: {refusal}") from None
    return content
