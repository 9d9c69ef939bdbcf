"""Design, check, prove and export operator splitting methods.

    import splitgen
    best = splitgen.search(order=6, stages=11, ansatz="symmetric")[0]
    print(best)

Each function does what the command of its name does. Its keywords are that command's long options,
with underscores for dashes and `from_` for --from. True gives a flag, and False or None leaves an
option out. Wherever a scheme is taken, so is a catalog name, a file or a campaign's folder.

The modules `splitgen.qiskit` and `splitgen.openmm` put schemes into those programs.
"""

from importlib import import_module as _import_module
from types import ModuleType as _ModuleType

from ._commands import catalog, certify, check, compare, conditions, generate, lift
from ._commands import list as list  # noqa: F401
from ._commands import load, merge, pair, parse, refine, search, tune
from ._errors import EnvironmentFailure, Error, InvalidInput, NegativeAnswer
from ._library import library as _loaded
from ._report import Report, Schemes
from ._running import observe, trace
from ._scheme import Scheme, SchemeLike, export
from ._watch import Progress

__version__: str = _loaded.splitgen_version().decode()

# Without `list`, so that `from splitgen import *` does not hide Python's own.
__all__ = [
    "EnvironmentFailure",
    "Error",
    "InvalidInput",
    "NegativeAnswer",
    "Progress",
    "Report",
    "Scheme",
    "SchemeLike",
    "Schemes",
    "catalog",
    "certify",
    "check",
    "compare",
    "conditions",
    "export",
    "generate",
    "lift",
    "load",
    "merge",
    "observe",
    "pair",
    "parse",
    "refine",
    "search",
    "trace",
    "tune",
]

# Tracebacks and pickles use the public names, which stay when files move.
for _class in Error, *Error.__subclasses__(), Progress, Report, Scheme, Schemes:
    _class.__module__ = __name__


def __getattr__(name: str) -> _ModuleType:
    """These need more than the standard library, so they are imported only when used."""
    if name in ("openmm", "qiskit"):
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
