"""Compiled kernels against the exact polynomials, which are derived by another route."""

import ctypes
import json
import platform
import random
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from campaigns import output_of
from support import exact, run, run_json

STRICT = "-std=c11 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror".split()
IS_X86 = platform.machine() == "x86_64"
CPU = Path("/proc/cpuinfo").read_text().split()


def generate(problem, *options):
    run("generate", *problem.split(), "-o", "kernel", *options)


def load(compiler="gcc", flags="-O1"):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    command = [compiler, *STRICT, *flags.split(), "-fPIC", "-shared", "kernel/kernel.c"]
    subprocess.run([*command, "-o", "kernel.so"], check=True)
    return ctypes.CDLL(str(Path("kernel.so").resolve()))


def aligned(*shape):
    """Filled with NaN, so that an entry which the kernel leaves out shows."""
    memory = np.full(np.prod(shape) + 8, np.nan)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + np.prod(shape)].reshape(shape)


def call(function, *arrays):
    function(*(None if a is None else ctypes.c_void_p(a.ctypes.data) for a in arrays))


def evaluate(polynomials, x):
    """Values and derivatives, term by term in extended precision."""
    x = x.astype(np.clongdouble)
    values, derivatives = [], []
    for polynomial in polynomials:
        factors = np.array([complex(*exact(c)) for c, _ in polynomial["terms"]], np.clongdouble)
        exponents = np.array([e for _, e in polynomial["terms"]]).reshape(-1, len(x))
        terms = factors * np.prod(x**exponents, axis=1)
        values.append(terms.sum())
        derivatives.append(terms @ exponents / x)
    return np.array(values), np.array(derivatives)


def assert_close(computed, expected):
    assert np.abs(computed - expected).max() <= 1e-12 * max(1, np.abs(expected).max())


def check_against_polynomials(problem, kernel, prefix="kernel"):
    table = run_json("conditions", *problem.split(), "--leading")
    unknowns, parts = len(table["unknowns"]), 1 + ("--complex" in problem)
    lanes = getattr(kernel, f"{prefix}_lanes")()
    batch = getattr(kernel, f"{prefix}_batch")
    rows = table["conditions"] + table["leading"]
    x = aligned(unknowns, parts, lanes)
    x[:] = np.random.default_rng(1).uniform(-0.7, 0.9, x.shape)
    r, alone = aligned(len(rows), parts, lanes), aligned(len(rows), parts, lanes)
    jacobian = aligned(len(rows), unknowns, parts, lanes)
    call(batch, x, r, jacobian)
    call(batch, x, alone, None)

    unit = np.array([1, 1j][:parts])
    for lane in range(lanes):
        values, derivatives = evaluate(rows, x[..., lane] @ unit)
        assert_close(r[..., lane] @ unit, values)
        assert_close(alone[..., lane] @ unit, values)
        assert_close(jacobian[..., lane] @ unit, derivatives)

    point = x[..., 0].copy()
    for name in "conditions", "leading":
        values, derivatives = evaluate(table[name], point @ unit)
        r, jacobian = aligned(len(values), parts), aligned(len(values), unknowns, parts)
        call(getattr(kernel, f"{prefix}_{name}"), point, r, None)
        assert_close(r @ unit, values)
        call(getattr(kernel, f"{prefix}_{name}"), point, r, jacobian)
        assert_close(r @ unit, values)
        assert_close(jacobian @ unit, derivatives)


@pytest.mark.parametrize(
    "problem",
    [
        "-p 1 -s 1",
        "-p 2 -s 2 --ansatz symmetric",
        "-p 1 -s 1 --ansatz palindromic",
        pytest.param("-p 4 -s 5 --ansatz symmetric --outer B --complex", marks=pytest.mark.slow),
        pytest.param("-p 4 -s 6 --ansatz symmetric --outer B", marks=pytest.mark.slow),
        pytest.param("-p 2 -s 7 --ansatz symmetric --operators 3", marks=pytest.mark.slow),
        pytest.param("-p 2 -s 7 --ansatz symmetric --operators 4", marks=pytest.mark.slow),
        pytest.param("-p 3 -s 3 --ansatz palindromic --operators 3", marks=pytest.mark.slow),
        pytest.param("-p 2 -s 3 --ansatz palindromic --operators 4", marks=pytest.mark.slow),
        "-p 3 -s 3 --complex --fix a1=1/3-2i,b3=0",
        "-p 4 -s 6 --ansatz composition --outer B --fix b2=1/5",
        pytest.param("-p 5 -s 8 --ansatz palindromic", marks=pytest.mark.slow),
        pytest.param("-p 6 -s 11 --ansatz symmetric", marks=pytest.mark.slow),
        "--gradient 2 -p 4 -s 3 --ansatz symmetric --outer B",
        pytest.param("--structure rkn -p 6 -s 8 --ansatz symmetric", marks=pytest.mark.slow),
    ],
)
def test_kernel_equals_the_polynomials(problem):
    generate(problem)
    check_against_polynomials(problem, load())


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_kernel_equals_the_polynomials_of_a_random_problem(seed):
    draw = random.Random(seed)
    ansatz = ["general", "symmetric", "palindromic", "composition"][seed % 4]
    operators = draw.choice([2, 3, 4])
    order = draw.randint(2, 6 - operators)
    stages = draw.randint(2, 5)
    if ansatz in ("symmetric", "composition"):
        order, stages = order - order % 2, (operators - 1) * draw.randint(3, 4) + 1
    problem = f"-p {order} -s {stages} --operators {operators} --ansatz {ansatz}"
    problem += draw.choice(["", " --complex"]) + draw.choice(["", " --fix a1=2/7"])
    generate(problem)
    check_against_polynomials(problem, load(flags="-O0"))


@pytest.mark.slow
@pytest.mark.skipif(not IS_X86, reason="the flags are those of x86-64")
@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize(
    "flags, feature, lanes, register",
    [
        ("-march=x86-64", "sse2", 2, "mulpd"),
        ("-mavx2 -mfma", "avx2", 4, "%ymm"),
        ("-mavx512f", "avx512f", 8, "%zmm"),
    ],
)
def test_each_instruction_set_is_used_and_right(compiler, flags, feature, lanes, register):
    problem = "-p 3 -s 3 --complex" if compiler == "gcc" else "-p 4 -s 5 --ansatz symmetric"
    generate(problem)
    kernel = load(compiler, f"-O2 {flags}")
    code = subprocess.check_output(["objdump", "-d", "kernel.so"], text=True).splitlines()
    assert any(register in line and (lanes == 2 or "vfmadd" in line) for line in code)
    if feature in CPU:
        assert kernel.kernel_lanes() == lanes
        check_against_polynomials(problem, kernel)


@pytest.mark.slow
@pytest.mark.skipif(not IS_X86, reason="the flags are those of x86-64")
@pytest.mark.parametrize("lanes, feature", [(2, "sse2"), (4, "avx2"), (8, "avx512f")])
@pytest.mark.parametrize(
    "problem",
    [
        "--structure rkn -p 6 -s 5 --ansatz composition --complex",
        "--gradient 1,3 -p 5 -s 4 --fix g1=1/9",
        "--generalized-order 6,4 -s 5 --ansatz symmetric",
    ],
)
def test_structured_kernels_at_every_width(problem, lanes, feature):
    if feature not in CPU:
        pytest.skip(f"this CPU has no {feature}")
    generate(problem)
    kernel = load(flags=f"-O0 -m{feature}")
    assert kernel.kernel_lanes() == lanes
    check_against_polynomials(problem, kernel)


@pytest.mark.slow
def test_a_structured_solver_builds_and_finds_chins_scheme():
    generate("--gradient 2 -p 4 -s 3 --ansatz symmetric --outer B")
    output_of("cmake", "-S", "kernel", "-B", "built", "-DCMAKE_BUILD_TYPE=Debug")
    output_of("cmake", "--build", "built")
    found = json.loads(output_of("built/solver", "--starts", 64, "--json"))["schemes"][0]
    assert list(map(float, found["b"])) == pytest.approx([1 / 6, 2 / 3, 1 / 6])
    assert list(map(float, found["gradient"])) == pytest.approx([0, 1 / 72, 0])


@pytest.mark.slow
def test_neon_is_used():
    if not shutil.which("aarch64-linux-gnu-gcc"):
        pytest.skip("aarch64-linux-gnu-gcc is not installed")
    generate("-p 3 -s 3")
    command = ["aarch64-linux-gnu-gcc", *STRICT, "-O2", "-S", "kernel/kernel.c", "-o", "-"]
    code = subprocess.check_output(command, text=True).splitlines()
    assert any("fmla" in line and ".2d" in line for line in code)


@pytest.mark.slow
@pytest.mark.parametrize(
    "old, new",
    [("defined(__GNUC__)", "0"), ("1 << 20", "1"), ("1 << 20", "1000"), ("1 << 15", "0")],
    ids=["plain C11", "no room for the history", "room for part of it", "on the heap"],
)
def test_fallbacks_are_right(old, new):
    problem = "-p 3 -s 9 --ansatz palindromic"
    generate(problem)
    assert old in Path("kernel/kernel.c").read_text()
    for path in Path("kernel").glob("kernel.[ch]"):
        path.write_text(path.read_text().replace(old, new))
    check_against_polynomials(problem, load())


def test_expand_and_prefix():
    generate("-p 2 -s 5 --operators 3 --ansatz symmetric --fix b1=1/4", "--prefix", "Mine")
    kernel = load(flags="-O0")
    coefficients = aligned(5, 3)
    call(kernel.Mine_expand, np.array([1.0, 2, 3, 4]), coefficients)
    assert coefficients.tolist() == [[1, 0.25, 2], [0, 3, 0], [4, 3, 2], [0, 0.25, 0], [1, 0, 0]]
    assert "#define MINE_UNKNOWNS 4" in Path("kernel/kernel.h").read_text()
    exported = subprocess.check_output(["nm", "-D", "--defined-only", "kernel.so"], text=True)
    assert all(line.split()[-1].startswith("Mine_") for line in exported.splitlines())


def test_same_command_gives_the_same_bytes():
    for folder in "one", "two":
        run("generate", "-p", 4, "-s", 4, "-o", folder)
    for path in Path("one").iterdir():
        assert path.read_bytes() == Path("two", path.name).read_bytes()
        assert "splitgen generate -p 4 -s 4" in path.read_text().splitlines()[0]


def test_bad_prefix_and_foreign_files_are_refused():
    assert "letters" in run(*"generate -p 2 -s 2 -o k --prefix a*/b".split(), status=2).stderr
    Path("CMakeLists.txt").write_text("project(mine)\n")
    assert "would be replaced" in run(*"generate -p 2 -s 2 -o .".split(), status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["CMakeLists.txt"]
