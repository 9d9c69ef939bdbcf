"""Keywords as long options. Which ones exist is for the library to say."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from ._errors import InvalidInput
from ._numbers import is_collection, number_text, plain_value, unwrapped

# These take one value at a time, where the others take a list with commas.
_REPEATED = {"problem"}


def _word(value: Any) -> str:
    value = plain_value(value)
    if isinstance(value, str):
        return value
    if isinstance(value, Fraction) and value.denominator != 1:
        value = float(value)
    return number_text(value).removesuffix(".0")


def _words(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{plain_value(key)}={number_text(entry)}" for key, entry in value.items()]
    return [_word(entry) for entry in value] if is_collection(plain_value(value)) else [_word(value)]


def _command(value: Any) -> str:
    """Text is a whole command line; a path is a program, and a sequence is its words."""
    if not isinstance(value, os.PathLike) and not is_collection(plain_value(value)):
        return _word(value)
    given = [value] if isinstance(value, os.PathLike) else [unwrapped(entry) for entry in value]
    words = _words(given)
    # Path("./simulate") drops its "./", without which the program is looked for on the PATH.
    if given and isinstance(given[0], os.PathLike) and "/" not in words[0]:
        words[0] = f"./{words[0]}" if os.path.isfile(words[0]) else words[0]
    return shlex.join(words)


def long_options(keywords: Mapping[str, Any]) -> Iterator[tuple[str, str | None]]:
    """Names and values; a flag has None."""
    for keyword, given in keywords.items():
        name, value = keyword.rstrip("_").replace("_", "-"), unwrapped(given)
        if value is True:
            yield name, None
        elif value is not None and value is not False:
            try:
                words = [_command(value)] if name == "run" else _words(value)
            except InvalidInput as refusal:
                raise InvalidInput(f"--{name}: {refusal}") from None
            if name in _REPEATED:
                yield from ((name, word) for word in words)
            elif words:
                yield name, ",".join(words)
