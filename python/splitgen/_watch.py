"""What happens in Python while the library works: progress, notices and signals."""

from __future__ import annotations

import ctypes
import logging
import os
import signal
import threading
from collections.abc import Callable
from dataclasses import dataclass, fields
from types import FrameType
from typing import Any, TypeVar

from ._library import PHASES, Callback, RawProgress
from ._text import plain_message

Answer = TypeVar("Answer")

_log = logging.getLogger("splitgen")

_SIGNALS = [int(number) for number in signal.valid_signals()]

_sigaction = ctypes.CDLL(None).sigaction
_SIGACTION_BYTES = 512  # the struct is only stored and handed back; glibc's has 152


def _set_python_handler(number: int, handler: Callable[[int, FrameType | None], object]) -> None:
    """signal.signal alone would also replace the C handler, such as faulthandler's, and its flags."""
    action = ctypes.create_string_buffer(_SIGACTION_BYTES)
    _sigaction(number, None, action)
    try:
        signal.signal(number, handler)
    finally:
        _sigaction(number, action, None)


@dataclass(frozen=True)
class Progress:
    """What a `progress` callback is given, up to 20 times a second.

    phase: "working", "compiling", "searching", "tuning", "notice" or "warning".
    notice: a sentence for the user in the last two phases, else None.
    seconds: since this search began.
    starts: in the campaign.
    best: the least objective so far; infinite while there is none.
    best_islands: how many islands have found it.
    runs, runs_expected: of the simulator in a tuning: so far, and an estimate for all.
    seconds_left: an estimate for a tuning; NaN while there is none.
    best_cost: of a tuning to a tolerance, so far; 0 while there is none.
    """

    phase: str
    notice: str | None
    seconds: float
    starts: int
    best: float
    best_islands: int
    runs: int = 0
    runs_expected: int = 0
    seconds_left: float = float("nan")
    best_cost: float = 0.0


class Watch:
    """Holds an exception back while the library runs, stops the job, and raises it on exit.

    ctypes swallows what a callback raises. Signal handlers run on entry to the callback, before any
    `try` in it, so they are wrapped: Ctrl-C's, and all others, such as a timeout's.
    """

    def __init__(self, progress: Callable[[Progress], object] | None) -> None:
        self._progress = progress
        self._held: BaseException | None = None
        self._is_holding = False
        self._process = os.getpid()
        self._handlers: dict[int, Callable[[int, FrameType | None], object]] = {}

    def __enter__(self) -> Any:
        """Returns the callback for the library."""
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                handler = signal.getsignal(number)
                if callable(handler):
                    self._handlers[number] = handler
                    _set_python_handler(number, self._on_signal)
        self._is_holding = True
        return Callback(self._on_progress)

    def __exit__(self, *exception: object) -> None:
        try:
            for number, handler in self._handlers.items():
                if signal.getsignal(number) == self._on_signal:
                    _set_python_handler(number, handler)
        finally:
            self._is_holding = False
        if self._held is not None:
            # The library's "stopped before ..." is an effect, and would read as the cause.
            self._held.__suppress_context__ |= self._held.__context__ is None
            raise self._held

    def _hold(self, exception: BaseException) -> None:
        if self._held is None:
            self._held = exception

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        try:
            self._handlers[number](number, frame)
        except BaseException as exception:
            # A process that another thread has forked inherits the handler, but not the call.
            if not self._is_holding or os.getpid() != self._process:
                raise
            self._hold(exception)

    @property
    def is_stopping(self) -> bool:
        return self._held is not None

    def guarded(self, action: Callable[[], Answer]) -> Answer | None:
        """Runs the user's code, which can be interrupted as usual. None if it raises."""
        try:
            try:
                self._is_holding = False
                return action()
            finally:
                self._is_holding = True
        except BaseException as exception:
            self._is_holding = True
            self._hold(exception)
            return None

    def _on_progress(self, pointer: Any, context: object) -> bool:
        self.guarded(lambda: self._tell(pointer.contents))
        return self.is_stopping

    def _tell(self, raw: RawProgress) -> None:
        notice = None if raw.notice is None else plain_message(raw.notice)
        phase = PHASES.get(raw.phase, "working")
        if notice is not None:
            _log.log(logging.INFO if phase == "notice" else logging.WARNING, notice)
        if self._progress is not None and self._held is None:
            figures = [getattr(raw, field.name) for field in fields(Progress)[2:]]
            self._progress(Progress(phase, notice, *figures))
