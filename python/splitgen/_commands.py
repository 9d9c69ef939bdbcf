"""The commands as functions. `export` is in _scheme.py, because a Scheme calls it."""

from __future__ import annotations

import json
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from ctypes import c_char_p, c_void_p
from itertools import dropwhile
from pathlib import Path
from typing import Any, Union

from ._errors import InvalidInput
from ._job import new_job
from ._numbers import is_collection, plain_value, unwrapped
from ._report import Report, Schemes, Tuning
from ._scheme import Scheme, SchemeLike, call_on, handle_of, scheme_of, source_name
from ._simulator import Simulate, simulator_for
from ._text import c_string, refuse_nul
from ._watch import Progress

Folder = Union[str, bytes, "os.PathLike[str]"]

# What a search reports of a scheme beyond what best.json holds.
_SEARCH_FIGURES = ("next_term", "largest_step", "stability_limit", "hits", "islands")


def _read_scheme(output: str) -> Scheme:
    return scheme_of(json.loads(output))


def _read_report(output: str) -> Report:
    return Report(json.loads(output))


def _take_search_figures(entry: dict[str, Any]) -> dict[str, Any]:
    figures = {key: entry.pop(key) for key in _SEARCH_FIGURES if key in entry}
    if "pair" in entry:
        figures["pair"] = _take_search_figures(entry["pair"])
    return figures


def _take_catalog_figures(entry: dict[str, Any]) -> dict[str, Any]:
    """They follow the file's own keys."""
    return {key: entry.pop(key) for key in dropwhile(lambda key: key != "origin", [*entry])}


def _read_schemes(
    output: str, take_figures: Callable[[dict[str, Any]], dict[str, Any]] = _take_search_figures
) -> Schemes:
    content = json.loads(output)
    entries = content.pop("schemes") + content.pop("structured", [])
    schemes = [scheme_of(entry, take_figures(entry)) for entry in entries]
    return Schemes(schemes, Report(content))


@contextmanager
def _schemes_as_files(options: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A campaign's folder is named after its --from, so the file is named after the scheme."""
    with ExitStack() as stack:
        files = {}
        for key, given in options.items():
            value = unwrapped(given)
            if isinstance(value, Scheme):
                name = re.sub(r"^\.|[^A-Za-z0-9.]", "-", value.name or "scheme")[:60]
                files[key] = Path(stack.enter_context(tempfile.TemporaryDirectory()), name)
                files[key].write_text(value.to_json())
        yield {**options, **files}


def _as_several(given: Any) -> Any:
    value = plain_value(given)
    return value if is_collection(value) else [value]


def load(source: SchemeLike, **options: Any) -> Scheme:
    """Reads a catalog name, a scheme file, table or source file, a campaign's DIR, or "DIR:N".

    For a file, `table`, `reading` and `language` say what to read and how.
    """
    source = plain_value(source)
    with new_job() as job:
        if isinstance(source, Scheme):
            return source
        return job.call("load", _read_scheme, c_string(source_name(source)), **options)


def parse(text: str | bytes, **options: Any) -> Scheme:
    """Reads the text of a scheme file, a table or a program, with the options of `load`."""
    text = unwrapped(text)
    content = refuse_nul(text).encode(errors="replace") if isinstance(text, str) else text
    if not isinstance(content, (bytes, bytearray)):
        raise InvalidInput(f"parse takes text, not {type(text).__name__}; load reads a file")
    with new_job() as job:
        return job.call("parse", _read_scheme, bytes(content), len(content), **options)


def search(*, progress: Callable[[Progress], object] | None = None, **options: Any) -> Schemes:
    """Returns the schemes with the least error, best first.

        search(order=4, stages=7, ansatz="symmetric", objective="random", time=5)

    The problem: `order` and `stages` (several of either make a sweep), `operators`, `ansatz`,
    `outer`, `complex`, `fix={"a1": "1/2"}`. What is best: `objective`, `step`, `bound`, `positive`,
    `real`. The effort: `time`, `starts`, `target`, `seed`, `threads`, `shard`, `from_`, `top`.
    `splitgen search --help` lists them all.

    The work is kept in the folder `output`, by default under out/, and the same call resumes it.
    Ctrl-C, or an exception in `progress`, stops the search, and is raised once the work is saved.
    Raises NegativeAnswer if no scheme is found.
    """
    with _schemes_as_files(options) as options, new_job(progress) as job:
        return job.call("search", _read_schemes, **options)


def _read_tuning(output: str) -> Report:
    return Tuning(json.loads(output), _read_schemes(output))


def tune(
    simulate: Simulate | None = None,
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Report:
    """Finds the cheapest scheme and steps that keep your simulator within a tolerance.

        result = tune(simulate, tolerance=1e-3, cost=[0, 1])
        result.schemes[0], result.steps, result.cost, result.baseline_cost, result.trusted

    `simulate(scheme, steps, case)` takes `steps` steps up to a time that never changes, from the
    initial data of case 1, 2, ... It returns the numbers that should be accurate, always as many:
    real or complex, in an array or in sequences of any shape. If it gives NaN, or overflows with an
    exception, that scheme is dropped. Any other exception stops the tuning, and is raised.
    In its place, `run` may name a program or `problem` a built-in problem.

    `cost` is that of one flow of each operator. `operators`, `structure`, `gradient`, `complex`,
    `positive` and `processed` say what the simulator can run; `splitgen tune --help` lists all the
    options. With `output`, that folder keeps each run, and the same call resumes. A tolerance that
    cannot be met raises NegativeAnswer, whose `report` has the `cause` and the best that was reached.

    With `steps` in place of `tolerance`, it finds the least error of one problem of `search`:

        tune(simulate, order=4, stages=7, ansatz="symmetric", steps=30).held_out_ratio
    """
    with _schemes_as_files(options) as options, new_job(progress) as job:
        with simulator_for(simulate, job) as simulator:
            return job.call("tune", _read_tuning, simulator, None, **options)


def pair(
    scheme: SchemeLike, *, progress: Callable[[Progress], object] | None = None, **options: Any
) -> Schemes:
    """Returns the scheme with partners that estimate its error, best first.

    `kind` is "embedded", "milne" or "adjoint"; `stages`, `share` and `complex` are about the
    partner. The other options, `progress` and Ctrl-C are as in `search`.
    """
    with _schemes_as_files(options) as options, new_job(progress) as job:
        return call_on(scheme, job, "pair", _read_schemes, options)


def check(scheme: SchemeLike, **options: Any) -> Report:
    """Finds the `order`, `lem`, `cost`, `leading_term` and other figures of a table.

    Options are `order`, `tolerance`, `objective` and `step`. Raises NegativeAnswer if the table
    misses the order that is given or claimed; its `report.diagnosis` names the fault.
    """
    with new_job() as job:
        return call_on(scheme, job, "check", _read_report, options)


def refine(scheme: SchemeLike, **options: Any) -> Scheme:
    """Returns the exact scheme near the table, to `digits` digits.

    Other options are `order` and `tolerance`. Raises NegativeAnswer if there is none.
    """
    with new_job() as job:
        return call_on(scheme, job, "refine", _read_scheme, options)


def certify(scheme: SchemeLike, **options: Any) -> Report:
    """Proves that an exact scheme of the report's `order` lies within its `radius` of the table.

    Options are `order` and `tolerance`. Raises NegativeAnswer if there is no proof.
    """
    with new_job() as job:
        return call_on(scheme, job, "certify", _read_report, options)


def lift(scheme: SchemeLike, **options: Any) -> Scheme:
    """Returns a scheme of the same order for `operators` operators, 3 or 4.

    Other options are `order` and `tolerance`.
    """
    with new_job() as job:
        return call_on(scheme, job, "lift", _read_scheme, options)


def compare(*schemes: SchemeLike | Iterable[SchemeLike], **options: Any) -> Report:
    """Measures the errors of schemes, or of lists of them, at equal cost on test problems.

    Options are `problem` and `t_end`, which may be lists, `step`, `seed` and `plot`. Each of the
    report's `results` has a `problem`, a `t_end`, and `schemes` with their `error` and `ratio`.
    """
    entrants = [scheme for given in schemes for scheme in _as_several(given)]
    with new_job() as job:
        handles = [handle_of(scheme, job) for scheme in entrants]
        array = (c_void_p * len(handles))(*handles)
        return job.call("compare", _read_report, array, len(handles), **options)


def catalog(**options: Any) -> Schemes:
    """Returns the built-in schemes, with figures such as `cost` and `lem`.

    `order`, `operators` and `structure` choose among them. Without `structure`, those whose order
    needs one come last. So do the processed ones, whose rows alone have order 2: step with
    `Scheme.advance`, or ask for `structure="general"`.
    """
    with new_job() as job:
        return job.call("catalog", lambda text: _read_schemes(text, _take_catalog_figures), **options)


def conditions(*, progress: Callable[[Progress], object] | None = None, **options: Any) -> str:
    """Returns the order conditions as exact polynomials: text in the language of `format`.

        json.loads(conditions(order=4, stages=4, format="json"))

    The problem is as in `search`. Other options are `leading` and `max_terms`. With `output=FILE`
    the text is streamed to that file, whole or not at all, and "" is returned. Ctrl-C, or an
    exception in `progress`, stops it.
    """
    with new_job(progress) as job:
        return job.call("conditions", str, **options)


def generate(**options: Any) -> Report:
    """Writes C code for a problem's order conditions, and a solver's source, to the folder `output`.

    The problem is as in `search`, and `prefix` starts the C names. The report has the `directory`,
    and the numbers of `unknowns`, `conditions` and `leading_terms`.
    """
    with new_job() as job:
        return job.call("generate", _read_report, **options)


def _folder_name(folder: Folder) -> bytes:
    name = plain_value(folder)
    if not isinstance(name, str):
        raise InvalidInput(f"expected the path of a campaign's folder, not {type(name).__name__}")
    return c_string(name)


def list(folder: Folder, **options: Any) -> Schemes:
    """Returns the `top` schemes of a campaign, best first, also while its search runs."""
    with new_job() as job:
        return job.call("list", _read_schemes, _folder_name(folder), **options)


def merge(*folders: Folder | Iterable[Folder], **options: Any) -> Schemes:
    """Adds campaigns on one problem, or lists of them, to the campaign `output`.

    Returns its `top` schemes, best first. Work that is already there is not counted again.
    """
    names = [_folder_name(folder) for given in folders for folder in _as_several(given)]
    with new_job() as job:
        return job.call("merge", _read_schemes, (c_char_p * len(names))(*names), len(names), **options)
