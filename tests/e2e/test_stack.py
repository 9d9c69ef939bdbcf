"""Nothing depends on the size of the stack. Sanitizers enlarge frames, so all these are slow."""

import ctypes
import json
import os
import re
import resource
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from campaigns import search
from support import SPLITGEN, residual, run

pytestmark = pytest.mark.slow


def stack_of(kilobytes):
    return lambda: resource.setrlimit(resource.RLIMIT_STACK, (kilobytes << 10, resource.RLIM_INFINITY))


def test_a_search_with_a_large_kernel():
    """The kernel alone has more workspace than this stack holds, with AVX-512."""
    options = "-p 6 -s 40 --complex --time 0.3 --threads 2 --top 1"
    assert run("search", *options.split(), status=None, preexec_fn=stack_of(128)).returncode in (0, 1)


def test_the_library_on_a_thread_with_128_kb():
    script = """
import threading, splitgen
def work():
    found = splitgen.search(order=4, stages=7, ansatz="symmetric", starts=100, threads=2)[0]
    for scheme in found, splitgen.load("milne-2-2"), splitgen.load("chin-4a"):
        print(splitgen.check(scheme).order, splitgen.certify(scheme).certified)
threading.stack_size(128 << 10)
threading.Thread(target=work).start()
"""
    packages = {**os.environ, "PYTHONPATH": str(Path(SPLITGEN).parent / "python")}
    output = subprocess.check_output([sys.executable, "-B", "-c", script], env=packages, text=True)
    assert output.split() == ["4", "True", "2", "True", "2", "True"]


def on_a_small_stack(function, *arrays):
    pointers = [None if a is None else ctypes.c_void_p(a.ctypes.data) for a in arrays]
    before = threading.stack_size(64 << 10)
    thread = threading.Thread(target=function, args=pointers)
    thread.start()
    threading.stack_size(before)
    thread.join()


def aligned(*shape):
    memory = np.full(np.prod(shape) + 8, np.nan)
    return memory[-memory.ctypes.data % 64 // 8 :][: np.prod(shape)].reshape(shape)


@pytest.mark.parametrize("ansatz", ["-s 4 --ansatz symmetric", "-s 7 --ansatz composition"])
def test_tabulated_sums_on_a_small_stack(ansatz):
    """Against the definition of a residual, and differences of it."""
    run("generate", *f"--operators 4 -p 6 --complex {ansatz} -o k".split())
    header = Path("k/kernel.h").read_text()
    assert "batch_run(" in Path("k/kernel.c").read_text()
    subprocess.run("cc -std=c11 -Wall -Werror -O0 -fPIC -shared k/kernel.c -o k.so".split(), check=True)
    kernel = ctypes.CDLL(str(Path("k.so").resolve()))
    words = re.findall(r"\b[A-D]+\b", header[header.index("conditions:") : header.index("The func")])
    unknowns, stages = (int(re.search(rf"_{key} (\d+)", header)[1]) for key in ("UNKNOWNS", "STAGES"))
    lanes = kernel.kernel_lanes()
    x, r = aligned(unknowns, 2, lanes), aligned(len(words), 2, lanes)
    jacobian = aligned(len(words), unknowns, 2, lanes)
    x[:] = np.random.default_rng(1).uniform(-0.5, 0.5, x.shape)
    on_a_small_stack(kernel.kernel_batch, x, r, jacobian)

    def defined(word, point):
        coefficients = np.zeros(4 * stages, complex)
        on_a_small_stack(kernel.kernel_expand, point, coefficients)
        return residual(word, list(zip("ABCD" * stages, coefficients)))

    point, alone = x[..., 1] @ [1, 1j], r.copy()
    on_a_small_stack(kernel.kernel_batch, x, alone, None)
    assert alone == pytest.approx(r, rel=1e-9, abs=1e-9)
    for row in range(0, len(words), 97):
        step = 1e-6 * np.eye(unknowns)[row % unknowns]
        slope = (defined(words[row], point + step) - defined(words[row], point - step)) / 2e-6
        assert r[row, :, 1] @ [1, 1j] == pytest.approx(defined(words[row], point))
        assert jacobian[row, row % unknowns, :, 1] @ [1, 1j] == pytest.approx(slope, 1e-5, 1e-5)


def test_a_descriptor_of_version_1_gets_the_stack_that_it_needs():
    """It has no hosted programs, and this one keeps 3 MB on the stack."""
    expected = search("-p 2 -s 2", "--starts", 3000, env={"SPLITGEN_KERNEL_FLAGS": " "})
    run("generate", "-p", 2, "-s", 2, "-o", "old")
    for name, old, new in [
        ("descriptor.c", ".version = 2", ".version = 1"),
        ("descriptor.c", "= hosted_programs", "= (void *)1"),
        ("kernel.c", "    batch_evaluate(", "    volatile char a[3 << 20];\n a[0] = 0; batch_evaluate("),
    ]:
        text = Path("old", name).read_text()
        assert old in text
        Path("old", name).write_text(text.replace(old, new))
    subprocess.run("cmake -S old -B built -DSOLVER_NATIVE=OFF".split(), check=True)
    subprocess.run("cmake --build built".split(), check=True)
    solver = "built/solver --starts 3000 --threads 2 --json -o solved".split()
    assert json.loads(subprocess.check_output(solver, preexec_fn=stack_of(512))) == expected
