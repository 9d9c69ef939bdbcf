"""The exported C and Fortran: they compile cleanly, and compute what they say."""

import re
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from exported import GRADIENT_PAIR, LANGUAGES, WARNINGS, Simulator, call, check_c, check_fortran, export
from support import exponentials

slow = pytest.mark.slow

# Ruth's scheme and its adjoint.
ADJOINT_PAIR = {
    "order": 3,
    "a": ["7/24", "3/4", "-1/24"],
    "b": ["2/3", "-2/3", "1"],
    "pair": {
        "kind": "adjoint",
        "order": 3,
        "a": ["0", "-1/24", "3/4", "7/24"],
        "b": ["1", "-2/3", "2/3", "0"],
    },
}

# Strang's scheme for four operators, with Lie and Trotter's as its partner.
FOUR_OPERATORS = {
    "a": ["1/2", "0", "0", "1/2"],
    "b": ["1/2", "0", "1/2", "0"],
    "c": ["1/2", "1/2", "0", "0"],
    "d": ["1", "0", "0", "0"],
    "pair": {"kind": "embedded", "order": 1, "a": ["1"], "b": ["1"], "c": ["1"], "d": ["1"]},
}


def merged(steps):
    runs = groupby((step for step in steps if step[1] != 0), key=lambda step: step[0])
    return [(letter, sum(x for _, x in run)) for letter, run in runs]


@pytest.mark.parametrize(
    "scheme, precision",
    [
        ("strang", "double"),
        ("milne-2-2-complex-i", "quad"),
        pytest.param("abc-pp-3-4-complex", "double", marks=slow),
        pytest.param(FOUR_OPERATORS, "quad", marks=slow),
        pytest.param(FOUR_OPERATORS, "double", marks=slow),
        pytest.param(GRADIENT_PAIR, "quad", marks=slow),
        pytest.param("blanes-casas-ros-pmlf6", "double", marks=slow),
    ],
)
def test_code_compiles_without_warnings(scheme, precision):
    options = ["--precision", precision, "--name", "n" * 48]
    header = export(scheme, "c", *options).stdout
    check_c(header)
    check_c(header, "clang", "c11")
    if "complex.h" not in header:
        check_c(header, "g++", "gnu++17" if precision == "quad" else "c++11")
    check_fortran(export(scheme, "fortran", *options).stdout)


@slow
def test_largest_table_compiles():
    entry = f"1/128-1/{7 * 10**99}i"
    scheme = {row: [entry] * 128 for row in "abcd"}
    check_fortran(export(scheme, "fortran", "--precision", "quad").stdout)


@slow
def test_the_longest_fortran_lines_fit():
    """Four operators and a gradient give the longest calls, and a complex factor the longest number."""
    notes = {key: "\u00e9" * 300 for key in ("name", "credit", "source")}
    milne = {"kind": "milne", "order": 1, "a": ["1/11+1/13i", "10/11-1/13i"], "b": ["1", "0"]}
    complex_pair = {**milne, "a": ["301/600+1/701i", "299/600-1/701i"], "pair": milne}
    del complex_pair["kind"]
    for scheme in complex_pair, {**FOUR_OPERATORS, **notes}, GRADIENT_PAIR, "blanes-casas-ros-pmlf6":
        options = ["--precision", "quad", "--complex", "--name", "n" * 48]
        module = export(scheme, "fortran", *options).stdout
        assert max(map(len, module.encode().splitlines())) <= 132
        check_fortran(module, "-fsyntax-only")


# Each flow calls the routine that called it, once.
NESTED = """
module flows
  use m
  implicit none
  integer :: depth = 0, nested = 0
contains
  recursive subroutine go(u)
    real(m_kind), intent(inout) :: u(:)
    real(m_kind) :: h, t, error(1)
    integer :: steps
    h = 0.1
    t = 0
    call %s
  end subroutine
  recursive subroutine f(dt, u)
    real(m_kind), intent(in) :: dt
    real(m_kind), intent(inout) :: u(:)
    if (depth > 0) return
    depth = 1
    nested = nested + 1
    call go(u)
    depth = 0
  end subroutine
  recursive subroutine term(k, dt, u)
    integer, intent(in) :: k
    real(m_kind), intent(in) :: dt
    real(m_kind), intent(inout) :: u(:)
    call f(dt, u)
  end subroutine
end module
use flows
real(m_kind) :: u(1) = 1
call go(u)
print *, nested
end
"""


@slow
@pytest.mark.parametrize(
    "scheme, calls",
    [
        ("milne-2-2", ["m_step(f, f, h, u)", "m_step_many(term, 3, h, u)"]),
        ("milne-2-2", ["m_adaptive(f, f, t, 1.0_m_kind, h, 0.1_m_kind, u, steps)"]),
        ("blanes-casas-ros-p4-4", ["m_preprocess(f, f, h, u)", "m_postprocess(f, f, h, u)"]),
    ],
)
def test_a_fortran_flow_may_use_the_module(scheme, calls):
    export(scheme, "fortran", "--name", "m", "-o", "m.f90")
    Path("main.f90").write_text(NESTED % "; call ".join(calls))
    call("gfortran", "-std=f2008", "-fcheck=all", "m.f90", "main.f90")
    assert int(call("./a.out")) > 0


def names_in(code):
    """Each word of the code, and each beginning of one that ends before an underscore."""
    code = re.sub(r"! .*|/\*(?s:.*?)\*/", "", code)
    words = [word.split("_") for word in re.findall(r"\b(?:NAME_)?([A-Za-z]\w*)", code)]
    return {"_".join(word[:end]) for word in words for end in range(1, len(word) + 1)} - {"NAME"}


@slow
@pytest.mark.parametrize("language", ["c", "fortran"])
def test_no_name_collides_with_the_code(language):
    schemes = "milne-2-2", "takahashi-imada-pmlf4", "splitgen-processed-p4-s7"
    codes = [export(scheme, language, "--name", "NAME").stdout for scheme in schemes]
    names = sorted(names_in("".join(codes)))
    if language == "c":  # NAME never stands alone, so only a word with an underscore can collide
        names = [name for name in names if any(other.startswith(name + "_") for other in names)]
    else:
        answers = {name: export("strang", language, "--name", name, status=None) for name in names}
        names = [name for name in names if "another meaning" not in answers[name].stderr]
    assert {"pair", "flow", "gradient"} <= set(names)
    for code in codes:
        copies = [code.replace("NAME", name) for name in names]
        if language == "fortran":
            check_fortran("".join(copies), "-fsyntax-only")
        else:
            for name, copy in zip(names, copies):
                Path(f"{name}.c").write_text(copy)
            call("gcc", "-fsyntax-only", "-Wshadow", *WARNINGS, *Path().glob("*.c"))


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("scheme", ["omelyan-vefrl", pytest.param(FOUR_OPERATORS, marks=slow)])
def test_steps_skip_zeros_and_merge_flows(scheme, language):
    simulator = Simulator(scheme, language)
    for n in 0, 1, 3:
        simulator.steps(0.5, n)
        letters, times = zip(*merged(exponentials(simulator.table) * n), ("", 0))
        assert [letter for letter, _ in simulator.calls] == list(letters[:-1])
        assert [dt / 0.5 for _, dt in simulator.calls] == pytest.approx(times[:-1], abs=1e-15)
    order = simulator.observed_order(simulator.steps, 1, 16)
    assert order == pytest.approx(simulator.table["order"], abs=0.1)


@pytest.mark.parametrize(
    "scheme, language",
    [
        ("emb-4-3-ak-s", "c"),
        ("milne-2-2-complex-i", "c"),
        (ADJOINT_PAIR, "c"),
        pytest.param("milne-2-2", "fortran", marks=slow),
        pytest.param("emb-3-2-a-complex", "fortran", marks=slow),
        pytest.param(ADJOINT_PAIR, "fortran", marks=slow),
    ],
)
def test_pair_estimates_the_error_and_meets_its_tolerance(scheme, language):
    simulator = Simulator(scheme, language)
    own, partner = exponentials(simulator.table), exponentials(simulator.table["pair"])
    is_embedded = simulator.table["pair"]["kind"] == "embedded"

    def misfit(h):
        u, estimate = simulator.estimate(h)
        assert np.allclose(u, simulator.steps(h, 1), rtol=0, atol=1e-14)
        if is_embedded:
            u = simulator.problem.start
            for letter, x in partner:
                u = simulator.problem.flow("ABCD".index(letter), x * h, u)
        error = u - simulator.problem.exact(h)
        return np.linalg.norm(estimate - error) / np.linalg.norm(error)

    assert misfit(0.01) < 0.15 * misfit(0.1) < 0.05  # any smaller, and rounding shows

    simulator.estimate(0.1)
    shared = next(i for i, (x, y) in enumerate(zip(own, partner)) if x != y)
    assert shared > 0 or not is_embedded
    assert len(simulator.calls) == len(merged(own)) + len(merged(partner[shared:]))

    for t_end, tolerance, h in (2, 1e-3, 0), (-2, 1e-4, 50), (2, 1e-5, -1e-300):
        steps, t, error = simulator.adapt(t_end, tolerance, h)
        assert t == t_end and 0 < steps < 1500
        assert error <= tolerance


@pytest.mark.parametrize("language", LANGUAGES)
def test_adaptive_driver_gives_up_cleanly(language):
    simulator = Simulator("emb-4-3-ak-s", language)
    assert simulator.adapt(0, 1e-6)[:2] == (0, 0)
    for t_end, tolerance in (1, 0), (1, 1e-20), (1, np.nan), (np.nan, 1e-6), (np.inf, 1e-6):
        assert simulator.adapt(t_end, tolerance)[:2] == (-1, 0)
    simulator.breaks_after = 100
    steps, t, error = simulator.adapt(5, 1e-6)
    assert steps == -1 and 0 < t < 5 and error < 1e-6


@slow
def test_quad_literals_have_quad_precision():
    """Yoshida's b1 is 1 / (2 - 2^(1/3)), of which the catalog has 19 digits."""
    options = ["--precision", "quad", "--name", "y"]
    export("yoshida-4", "c", *options, "-o", "y.h")
    export("yoshida-4", "fortran", *options, "-o", "y.f90")
    Path("main.c").write_text(
        '#include "y.h"\n#include <stdio.h>\n'
        "int main(void) { y_real r = 2 - 1 / y_table[0][1];"
        ' printf("%g", (double)(r * r * r - 2)); }'
    )
    Path("main.f90").write_text("use y\nprint *, (2 - 1 / y_table(2, 1))**3 - 2\nend")
    for build in ["gcc", "main.c"], ["gfortran", "y.f90", "main.f90"]:
        call(*build)
        assert abs(float(call("./a.out"))) < 2e-33
