"""One exception for each of the program's exit statuses."""

from typing import Any


class Error(Exception):
    """A call failed. The text is the program's message, and `status` its exit status."""

    status: int


class NegativeAnswer(Error):
    """The answer is no: nothing found, order missed, no proof.

    `report` is what the call would have returned, such as a check with its diagnosis; or None.
    """

    status = 1
    report: Any = None


class InvalidInput(Error, ValueError):
    """An option, a table or a file is at fault."""

    status = 2


class EnvironmentFailure(Error, OSError):
    """The machine is at fault: no compiler, a full disk."""

    status = 3


def missing_package(name: str, cause: ImportError) -> ImportError:
    return ImportError(
        f"splitgen.{name} needs the package {name} ({cause}); install it with pip or from conda-forge",
        name=name,
    )
