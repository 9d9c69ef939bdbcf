"""The declarations of <splitgen/splitgen.h>, on the library that lies beside this file."""

import ctypes
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_long, c_longlong, c_size_t, c_void_p
from typing import Any

PHASES = {0: "notice", 1: "warning", 2: "working", 3: "compiling", 4: "searching", 5: "tuning"}


class RawProgress(ctypes.Structure):
    _fields_ = [
        ("phase", c_int),
        ("notice", c_char_p),
        ("seconds", c_double),
        ("starts", c_longlong),
        ("best", c_double),
        ("best_islands", c_longlong),
        ("runs", c_longlong),
        ("runs_expected", c_longlong),
        ("seconds_left", c_double),
        ("best_cost", c_double),
    ]


Callback = ctypes.CFUNCTYPE(c_int, POINTER(RawProgress), c_void_p)
Simulator = ctypes.CFUNCTYPE(c_long, POINTER(c_double), c_void_p, c_long, c_int, c_void_p)
Stepper = ctypes.CFUNCTYPE(c_long, POINTER(c_double), c_long, c_void_p)

MOST_VALUES, RUN_FAILED, RUN_STOP = 250000, -1, -2

_job = _scheme = c_void_p
_result = _schemes = POINTER(c_void_p)

# What each function returns, and then what it takes.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "job_new": (_job,),
    "job_free": (None, _job),
    "set": (None, _job, c_char_p, c_char_p),
    "watch": (None, _job, Callback, c_void_p),
    "message": (c_char_p, _job),
    "output": (c_char_p, _job),
    "scheme_free": (None, _scheme),
    "scheme_json": (c_char_p, _scheme),
    "load": (c_int, _result, _job, c_char_p),
    "parse": (c_int, _result, _job, c_char_p, c_size_t),
    "search": (c_int, _result, _job),
    "tune": (c_int, _result, _job, Simulator, c_void_p),
    "observe": (c_int, _job, Stepper, c_void_p),
    "pair": (c_int, _result, _job, _scheme),
    "refine": (c_int, _result, _job, _scheme),
    "lift": (c_int, _result, _job, _scheme),
    "check": (c_int, _job, _scheme),
    "certify": (c_int, _job, _scheme),
    "export": (c_int, _job, _scheme),
    "compare": (c_int, _job, _schemes, c_int),
    "catalog": (c_int, _job),
    "conditions": (c_int, _job),
    "generate": (c_int, _job),
    "list": (c_int, _job, c_char_p),
    "merge": (c_int, _job, POINTER(c_char_p), c_int),
}


def _open() -> ctypes.CDLL:
    path = os.path.join(os.path.dirname(os.path.abspath(__file__)), "libsplitgen.so.0")
    try:
        opened = ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(
            f"splitgen cannot load its C library ({cause}); install the package with pip or "
            "`cmake --install`, or use `./run python` in a checkout"
        ) from None
    for name, (returned, *taken) in _SIGNATURES.items():
        function = getattr(opened, f"splitgen_{name}")
        function.restype, function.argtypes = returned, taken
    return opened


library = _open()
