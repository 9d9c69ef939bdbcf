"""One piece of work for the library. Every call has its own, so threads share nothing."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_void_p
from typing import Any, TypeVar

from ._errors import EnvironmentFailure, InvalidInput, NegativeAnswer
from ._library import library
from ._options import long_options
from ._text import c_string, plain_message
from ._watch import Progress, Watch

Answer = TypeVar("Answer")

_MAKES_A_SCHEME = {"load", "parse", "search", "tune", "pair", "refine", "lift"}


class Job:
    """Owns the scheme handles that its calls make."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self.handle = library.splitgen_job_new()
        self.schemes: list[c_void_p] = []

    def free(self) -> None:
        for scheme in self.schemes:
            library.splitgen_scheme_free(scheme)
        library.splitgen_job_free(self.handle)

    def call(
        self, name: str, read: Callable[[str], Answer], /, *arguments: object, **keywords: Any
    ) -> Answer:
        """Calls splitgen_NAME; `read` makes the answer of its output."""
        for option, value in long_options(keywords):
            text = None if value is None else c_string(value)
            library.splitgen_set(self.handle, c_string(option), text)
        arguments = (self.handle, *arguments)
        if name in _MAKES_A_SCHEME:
            self.schemes.append(c_void_p())
            arguments = (byref(self.schemes[-1]), *arguments)
        status = getattr(library, f"splitgen_{name}")(*arguments)
        output = library.splitgen_output(self.handle).decode(errors="replace")
        if status == 0:
            return read(output)
        message = plain_message(library.splitgen_message(self.handle))
        if status == NegativeAnswer.status:
            refusal = NegativeAnswer(message)
            refusal.report = read(output) if output else None
            raise refusal
        raise (InvalidInput if status == InvalidInput.status else EnvironmentFailure)(message)

    def parse(self, content: bytes) -> c_void_p:
        self.call("parse", str, content, len(content))
        return self.schemes[-1]

    def load(self, source: str | os.PathLike[str], **options: Any) -> c_void_p:
        self.call("load", str, c_string(source), **options)
        return self.schemes[-1]


@contextmanager
def new_job(progress: Callable[[Progress], object] | None = None) -> Iterator[Job]:
    watch = Watch(progress)
    with watch as callback:
        job = Job(watch)
        try:
            library.splitgen_watch(job.handle, callback, None)
            yield job
        finally:
            job.free()
