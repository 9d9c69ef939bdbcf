"""Compiles exported code, and runs it on random matrices."""

import ctypes
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, run

WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]
SIZE = 4


def call(*command, **options):
    """Runs a tool, which must succeed without a word on standard error."""
    if shutil.which(command[0]) is None:
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return done.stdout


def export(scheme, format, *options, **settings):
    if isinstance(scheme, dict):
        Path("scheme.json").write_text(json.dumps(scheme))
        scheme = "scheme.json"
    return run("export", scheme, "--format", format, *options, **settings)


def table_of(scheme, *options):
    return json.loads(export(scheme, "json", *options).stdout)


def check_c(header, compiler="gcc", standard="c99"):
    Path("method.h").write_text(header)
    language = "c++" if "++" in standard else "c"
    source = header + '#include "method.h"\nint main(void) { return 0; }\n'
    flags = WARNINGS + ["-Wno-pedantic"] * standard.startswith("gnu")
    call(compiler, f"-std={standard}", *flags, "-fsyntax-only", "-x", language, "-", input=source)


def check_fortran(module, *flags):
    Path("method.f90").write_text(module)
    call("gfortran", "-std=f2008", *WARNINGS, *flags, "-c", "method.f90")


class Simulator:
    """u' = -i (A + B + ...) u under an exported scheme. `calls` lists the flows that it called."""

    def __init__(self, scheme, language):
        self.table = table_of(scheme)
        operators = sum(row in self.table for row in "abcd")
        file, bridge, compiler = {
            "c": ("method.h", "bridge.c", "gcc"),
            "fortran": ("method.f90", "bridge.F90", "gfortran"),
        }[language]
        export(scheme, language, "--complex", "--name", "method", "-o", file)
        sources = [file] * (language != "c") + [ROOT / "tests/data/export" / bridge]
        flags = ["-DFLOWS=" + ",".join(["fa", "fb", "fc", "fd"][:operators])]
        flags += ["-DPAIR"] * ("pair" in self.table)
        flags += ["-ffree-line-length-none", "-fcheck=bounds"] * (language != "c")
        call(compiler, "-shared", "-fPIC", "-I.", *flags, *sources, "-o", "bridge.so", "-lm")
        self.library = ctypes.CDLL(str(Path("bridge.so").resolve()))

        random = np.random.default_rng(1)
        matrices = random.normal(size=(operators, SIZE, SIZE, 2)) @ [1, 1j]
        matrices = (matrices + matrices.conj().transpose(0, 2, 1)) / 4
        self.spectra = [np.linalg.eigh(matrix) for matrix in (*matrices, matrices.sum(axis=0))]
        self.start = np.full(SIZE, SIZE**-0.5, dtype=complex)
        self.calls = []
        self.breaks_after = np.inf
        self.callback = ctypes.CFUNCTYPE(None, ctypes.c_int, *[ctypes.c_void_p] * 2)(self.on_flow)
        self.library.connect_flows(self.callback)

    def flow(self, operator, dt, u):
        values, vectors = self.spectra[operator]
        return vectors @ (np.exp(-1j * dt * values) * (vectors.conj().T @ u))

    def exact(self, t):
        return self.flow(-1, t, self.start)

    def on_flow(self, operator, dt, u):
        dt = complex(*(ctypes.c_double * 2).from_address(dt))
        u = np.frombuffer((ctypes.c_double * (2 * SIZE)).from_address(u), dtype=complex)
        self.calls.append(("ABCD"[operator], dt))
        u[:] = self.flow(operator, dt, u)
        if len(self.calls) > self.breaks_after:
            u[1] = np.nan

    def steps(self, h, n):
        self.calls, u = [], self.start.copy()
        self.library.take_steps(ctypes.c_double(h), n, SIZE, u.ctypes)
        return u

    def estimate(self, h):
        self.calls, u, error = [], self.start.copy(), np.empty(SIZE, dtype=complex)
        self.library.estimate(ctypes.c_double(h), SIZE, u.ctypes, error.ctypes)
        return u, error

    def adapt(self, t_end, tolerance, h=0.0):
        """Returns the number of steps, the time reached and the error there."""
        self.calls, u = [], self.start.copy()
        t, t_end, h, tolerance = map(ctypes.c_double, (0, t_end, h, tolerance))
        steps = self.library.adapt(
            ctypes.byref(t), t_end, ctypes.byref(h), tolerance, SIZE, u.ctypes
        )
        return steps, t.value, np.abs(u - self.exact(t.value)).max()
