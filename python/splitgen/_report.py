"""What the commands print with --json, as objects."""

from __future__ import annotations

import copy
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._numbers import number_value
from ._scheme import Scheme, scheme_of, summary
from ._table import has_rows, headline
from ._text import plain

# JSON has these as strings, because they may be complex.
_NUMBERS = {"coefficient", "residual", "g", "kappa"}
_MOST_LINES_OF_A_LIST = 16


def _wrapped(key: str, value: Any) -> Any:
    if isinstance(value, list):
        return [_wrapped(key, entry) for entry in value]
    if isinstance(value, dict):
        return scheme_of(value) if has_rows(value) else Report(value)
    return number_value(value) if key in _NUMBERS and isinstance(value, str) else value


def _is_nested(value: Any) -> bool:
    if isinstance(value, list):
        return any(isinstance(entry, dict) for entry in value)
    return isinstance(value, dict) and not has_rows(value)


def _brief(value: Any) -> str:
    if has_rows(value):
        return headline(value)
    return f"{value:.6g}" if isinstance(value, float) else plain(str(value))


def _lines(content: dict[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in content.items():
        if not _is_nested(value):
            yield f"{indent}{key}: {_brief(value)}"
            continue
        yield f"{indent}{key}:"
        if isinstance(value, dict):
            yield from _lines(value, indent + "  ")
            continue
        for entry in value[:_MOST_LINES_OF_A_LIST]:
            if any(map(_is_nested, entry.values())):
                first, *rest = _lines(entry, indent + "    ")
                yield from (f"{indent}  - {first.lstrip()}", *rest)
            else:
                yield f"{indent}  - {', '.join(_lines(entry))}"
        if len(value) > _MOST_LINES_OF_A_LIST:
            yield f"{indent}  ... {len(value)} in all"


class Report(Mapping[str, Any]):
    """The keys of a command's JSON, as attributes and as a mapping.

    Objects in it are Reports, or Schemes if they have rows. Coefficients are numbers.
    """

    def __init__(self, content: dict[str, Any]) -> None:
        self._content = content

    def to_dict(self) -> dict[str, Any]:
        """A new dict, just as `--json` prints it."""
        return copy.deepcopy(self._content)

    def __getitem__(self, key: str) -> Any:
        return _wrapped(key, self._content[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._content)

    def __len__(self) -> int:
        return len(self._content)

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in self._content:
            raise AttributeError(f"this report has no {key!r}, only {', '.join(self)}")
        return self[key]

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self}

    def __repr__(self) -> str:
        return "\n".join(_lines(self._content))


class Schemes(list[Scheme]):
    """A list of schemes, which prints a line for each.

    The other keys of the command's JSON are its attributes: `starts`, `distinct`, and so on.
    """

    def __init__(self, schemes: Iterable[Scheme] = (), report: Report | None = None) -> None:
        super().__init__(schemes)
        self._report = report or Report({})

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._report:
            raise AttributeError(f"this list of schemes has no {key!r}; [0] is its first scheme")
        return self._report[key]

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self._report}

    def __repr__(self) -> str:
        return "\n".join(f"[{i}] {summary(scheme)}" for i, scheme in enumerate(self)) or "[]"


class Tuning(Report):
    """The report of `tune`, whose `schemes` are as those of `search`."""

    def __init__(self, content: dict[str, Any], schemes: Schemes) -> None:
        super().__init__(content)
        self._schemes = schemes

    def __getitem__(self, key: str) -> Any:
        return self._schemes if key == "schemes" else super().__getitem__(key)

    def __repr__(self) -> str:
        figures = {key: value for key, value in self._content.items() if key != "schemes"}
        return "\n".join([*_lines(figures), "schemes:", textwrap.indent(repr(self._schemes), "  ")])
