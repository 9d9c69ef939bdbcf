"""Keywords as long options. Which ones exist is for the library to say."""

from __future__ import annotations

import numbers
import os
import shlex
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._errors import InvalidInput
from ._numbers import number_text, unwrapped

# These take one value at a time, where the others take a list with commas.
_REPEATED = {"problem"}


def _word(value: Any) -> str:
    value = unwrapped(value)
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, numbers.Rational) and value.denominator != 1:
        value = float(value)
    return number_text(value).removesuffix(".0")


def _words(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={number_text(entry)}" for key, entry in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes, os.PathLike)):
        return [_word(entry) for entry in value]
    return [_word(value)]


def long_options(keywords: Mapping[str, Any]) -> Iterator[tuple[str, str | None]]:
    """Names and values; a flag has None."""
    for keyword, given in keywords.items():
        name, value = keyword.rstrip("_").replace("_", "-"), unwrapped(given)
        if value is True:
            yield name, None
        elif value is not None and value is not False:
            try:
                words = _words(value)
            except InvalidInput as refusal:
                raise InvalidInput(f"--{name}: {refusal}") from None
            if name == "run" and isinstance(value, (list, tuple, os.PathLike)):
                yield name, shlex.join(words)
            elif name in _REPEATED:
                yield from ((name, word) for word in words)
            elif words:
                yield name, ",".join(words)
