"""Compiles exported code, and runs it on problems whose solutions are known."""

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
LANGUAGES = ["c", pytest.param("fortran", marks=pytest.mark.slow)]

# Chin's 4A, and the same with other gradients.
GRADIENT_PAIR = {
    "version": 2,
    "structure": "rkn",
    "a": ["0", "1/2", "1/2"],
    "b": ["1/6", "2/3", "1/6"],
    "gradient": ["0", "1/72", "0"],
    "pair": {
        "kind": "embedded",
        "order": 2,
        "a": ["0", "1/2", "1/2"],
        "b": ["1/6", "2/3", "1/6"],
        "gradient": ["1/100", "0", "1/100"],
    },
}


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


def python_values(text):
    values = {}
    exec(compile(text.encode(), "export", "exec"), {"__builtins__": {}}, values)
    return values


def check_c(header, compiler="gcc", standard="c99"):
    Path("method.h").write_text(header)
    language = "c++" if "++" in standard else "c"
    source = header + '#include "method.h"\nint main(void) { return 0; }\n'
    flags = WARNINGS + ["-Wno-pedantic"] * standard.startswith("gnu")
    call(compiler, f"-std={standard}", *flags, "-fsyntax-only", "-x", language, "-", input=source)


def check_fortran(module, *flags):
    Path("method.f90").write_text(module)
    call("gfortran", "-std=f2008", *WARNINGS, *flags, "-c", "method.f90")


class Matrices:
    """u' = -i (A + B + ...) u, for random Hermitian matrices."""

    start = np.full(SIZE, SIZE**-0.5, dtype=complex)

    def __init__(self, operators):
        random = np.random.default_rng(1)
        matrices = random.normal(size=(operators, SIZE, SIZE, 2)) @ [1, 1j]
        matrices = (matrices + matrices.conj().transpose(0, 2, 1)) / 4
        self.spectra = [np.linalg.eigh(matrix) for matrix in (*matrices, matrices.sum(axis=0))]

    def flow(self, operator, dt, u, dg=0):
        values, vectors = self.spectra[operator]
        return vectors @ (np.exp(-1j * dt * values) * (vectors.conj().T @ u))

    def exact(self, t):
        return self.flow(-1, t, self.start)


class Kepler:
    """q'' = -q / |q|^3 from the pericentre, with A the drift and B the kick."""

    e = 0.4
    start = np.array([1 - e, 0, 0, ((1 + e) / (1 - e)) ** 0.5], dtype=complex)

    def flow(self, operator, dt, u, dg=0):
        q, p = u[:2], u[2:]
        if operator == 0:
            return np.concatenate([q + dt * p, p])
        # f'(q) f(q) = -2 q / |q|^6
        return np.concatenate([q, p - dt * q / (q @ q) ** 1.5 - 4 * dg * q / (q @ q) ** 3])

    def exact(self, t):
        anomaly = t
        for _ in range(50):
            anomaly = t + self.e * np.sin(anomaly)
        cos, sin, minor = np.cos(anomaly), np.sin(anomaly), (1 - self.e**2) ** 0.5
        rate = 1 / (1 - self.e * cos)
        return np.array([cos - self.e, minor * sin, -sin * rate, minor * cos * rate])


class Ladder:
    """A is diagonal and B moves each entry one place on: entry j holds the terms with j letters B."""

    start = np.eye(SIZE, dtype=complex)[0]
    rates = 1j * np.array([0, 4, -1.5, 2.5])
    shift = np.eye(SIZE, k=-1)

    def flow(self, operator, dt, u, dg=0):
        if operator == 0:
            return np.exp(dt * self.rates) * u
        step = dt * self.shift
        return u + step @ (u + step @ (u + step @ u / 3) / 2)

    def exact(self, t):
        values, vectors = np.linalg.eig(np.diag(self.rates) + self.shift)
        return vectors @ (np.exp(t * values) * np.linalg.solve(vectors, self.start))


class Simulator:
    """A problem under an exported scheme. `calls` lists the flows that it called, and `gradients`
    their dg."""

    def __init__(self, scheme, language, *options, problem=None):
        self.table = table_of(scheme, *options)
        operators = sum(row in self.table for row in "abcd")
        file, bridge, compiler = {
            "c": ("method.h", "bridge.c", "gcc"),
            "fortran": ("method.f90", "bridge.F90", "gfortran"),
        }[language]
        export(scheme, language, *options, "--complex", "--name", "method", "-o", file)
        sources = [file] * (language != "c") + [ROOT / "tests/data/export" / bridge]
        flows = ["fa", "kick" if "gradient" in self.table else "fb", "fc", "fd"]
        flags = ["-DFLOWS=" + ",".join(flows[:operators])]
        flags += [f"-D{key.upper()}" for key in ("pair", "processor") if key in self.table]
        flags += ["-DMANY"] * ("method_step_many" in Path(file).read_text())
        flags += ["-ffree-line-length-none", "-fcheck=bounds"] * (language != "c")
        call(compiler, "-shared", "-fPIC", "-I.", *flags, *sources, "-o", "bridge.so", "-lm")
        self.library = ctypes.CDLL(str(Path("bridge.so").resolve()))

        self.problem = problem or Matrices(operators)
        self.calls, self.gradients = [], []
        self.breaks_after = np.inf
        self.callback = ctypes.CFUNCTYPE(None, ctypes.c_int, *[ctypes.c_void_p] * 3)(self.on_flow)
        self.library.connect_flows(self.callback)

    def on_flow(self, operator, dt, dg, u):
        dt, dg = (complex(*(ctypes.c_double * 2).from_address(x)) for x in (dt, dg))
        u = np.frombuffer((ctypes.c_double * (2 * SIZE)).from_address(u), dtype=complex)
        self.calls.append(("ABCDEFG"[operator], dt))
        self.gradients.append(dg)
        u[:] = self.problem.flow(operator, dt, u, dg)
        if len(self.calls) > self.breaks_after:
            u[1] = np.nan

    def restart(self):
        self.calls, self.gradients = [], []
        return self.problem.start.copy()

    def process(self, h, u, is_inverse=False):
        self.library.process(int(is_inverse), ctypes.c_double(h), SIZE, u.ctypes)
        return u

    def steps(self, h, n):
        """Without the processor."""
        u = self.restart()
        self.library.take_steps(ctypes.c_double(h), n, SIZE, u.ctypes)
        return u

    def processed_steps(self, h, n):
        u = self.process(h, self.restart())
        self.library.take_steps(ctypes.c_double(h), n, SIZE, u.ctypes)
        return self.process(h, u, is_inverse=True)

    def steps_of_many(self, count, h, n):
        """With the processor, if there is one."""
        u = self.restart()
        arguments = count, ctypes.c_double(h), SIZE, u.ctypes
        if "processor" in self.table:
            self.library.process_many(0, *arguments)
        for _ in range(n):
            self.library.step_many(*arguments)
        if "processor" in self.table:
            self.library.process_many(1, *arguments)
        return u

    def observed_order(self, steps, t, n, entries=slice(None)):
        """From the errors at time t after n and 2 n steps, which `steps(h, n)` takes."""
        exact = self.problem.exact(t)
        coarse, fine = (np.linalg.norm((steps(t / k, k) - exact)[entries]) for k in (n, 2 * n))
        return np.log2(coarse / fine)

    def estimate(self, h):
        u, error = self.restart(), np.empty(SIZE, dtype=complex)
        self.library.estimate(ctypes.c_double(h), SIZE, u.ctypes, error.ctypes)
        return u, error

    def adapt(self, t_end, tolerance, h=0.0):
        """Returns the number of steps, the time reached and the error there."""
        u = self.restart()
        t, t_end, h, tolerance = map(ctypes.c_double, (0, t_end, h, tolerance))
        steps = self.library.adapt(
            ctypes.byref(t), t_end, ctypes.byref(h), tolerance, SIZE, u.ctypes
        )
        return steps, t.value, np.abs(u - self.problem.exact(t.value)).max()
