"""Builds the example simulators through splitgen_export(), and runs them."""

import json
import os
import shutil
from pathlib import Path

import pytest
from exported import call
from support import ROOT, SPLITGEN

pytestmark = pytest.mark.slow


def configure(folder, body):
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.20)
        project(simulator C)
        add_executable(splitgen::splitgen IMPORTED)
        set_target_properties(splitgen::splitgen PROPERTIES IMPORTED_LOCATION "{SPLITGEN}")
        include("{ROOT}/cmake/splitgen_export.cmake")
        add_compile_options(-O1 -Wall -Wextra -Wconversion -Werror)
        {body}""")
    call("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja")
    call("cmake", "--build", folder / "build")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """The (steps, error, order or tolerance) rows that an example prints."""
    folder = tmp_path_factory.mktemp("examples")
    configure(folder, f'add_subdirectory("{ROOT}/examples" examples)')

    def rows(name):
        lines = call(folder / "build/examples" / name).splitlines()[1:]
        return [tuple(map(float, line.split())) for line in lines]

    return rows


@pytest.mark.parametrize(
    "name, order, goal",
    [
        ("kepler", 4, 1e-8),
        ("kepler_quad", 8, 1e-25),
        ("reaction_diffusion", 6, 1e-12),
        ("pendulum", 6, 1e-10),
    ],
)
def test_example_shows_its_order(results, name, order, goal):
    if name == "pendulum" and shutil.which("gfortran") is None:
        pytest.skip("gfortran is not installed")
    rows = results(name)
    assert all(error < 1e-3 for _, error, _ in rows)
    assert rows[-1][1] < goal
    assert rows[-1][2] == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize("order", [4, 6])
def test_gradient_kick_without_a_hessian_has_order_4(results, order):
    _, error, with_hessian, displaced_error, displaced = results(f"force_gradient_{order}")[-1]
    assert error < 1e-6 and displaced_error < 1e-6
    assert (with_hessian, displaced) == pytest.approx((order, 4), abs=0.1)


def test_adaptive_example_meets_its_tolerances(results):
    rows = results("adaptive")
    assert len(rows) == 5 and all(error <= tolerance for _, error, tolerance in rows)


def test_changed_scheme_file_is_exported_again():
    folder = Path("my simulator").resolve()
    folder.mkdir()
    scheme = folder / "my-scheme.json"
    scheme.write_text(json.dumps({"a": ["1"], "b": ["1"]}))
    (folder / "main.c").write_text(
        '#include "my_scheme.h"\n#include <stdio.h>\n'
        'int main(void) { printf("%d", my_scheme_order); }\n'
    )
    configure(folder, "add_executable(main main.c)\nsplitgen_export(main SCHEME my-scheme.json)")
    assert call(folder / "build/main") == "1"

    scheme.write_text(json.dumps({"a": ["1/2", "1/2"], "b": ["1", "0"]}))
    os.utime(scheme, (scheme.stat().st_mtime + 2,) * 2)
    call("cmake", "--build", folder / "build")
    assert call(folder / "build/main") == "2"
