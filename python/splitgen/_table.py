"""A scheme file as a table for people."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ._numbers import ROWS, Coefficient, number_value
from ._text import plain

_DETAILS = ("kind", "order", "generalized_order", "structure", "kappa", "objective", "lem")
_PARTS = ("pair", "processor")


def _detail(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else f"{value!s:.60}"


def headline(content: Mapping[str, Any], label: str = "scheme") -> str:
    stages = len(content["a"])
    details = [f"{stages} stage{'s' * (stages != 1)}"]
    notes = {"order": " only with its processor"} if has_rows(content.get("processor")) else {}
    details += [
        f"{key.replace('_', ' ')} {_detail(content[key])}{notes.get(key, '')}"
        for key in _DETAILS
        if key in content
    ]
    return plain(f"{content.get('name', label):.100}: {', '.join(details)}")


def _decimal(value: Coefficient) -> str:
    style = ".16f" if 1e-6 <= abs(value) < 1e3 else ".12e"
    if isinstance(value, complex):
        return f"{value.real:{style}}{value.imag:+{style}}i"
    return f"{value:{style}}"


def _cell(text: str) -> str:
    """Short numbers stand as written, so that 1/3 shows as exact and 0.6756 as rounded."""
    is_short = re.fullmatch(r"[-+/.\dei]{1,16}", str(text))
    return str(text) if is_short else _decimal(number_value(text))


def table(content: Mapping[str, Any], label: str = "scheme") -> str:
    columns = [["stage", *map(str, range(1, len(content["a"]) + 1))]]
    columns += [[row, *map(_cell, content[row])] for row in ROWS if row in content]
    widths = [max(map(len, column)) for column in columns]
    lines = [headline(content, label)]
    lines += ["  " + "   ".join(map(str.rjust, cells, widths)) for cells in zip(*columns)]
    lines += [table(content[part], part) for part in _PARTS if has_rows(content.get(part))]
    return "\n".join(lines)


def has_rows(value: object) -> bool:
    return isinstance(value, dict) and all(isinstance(value.get(row), list) for row in "ab")
