"""./run, in a checkout of a tiny project, with stand-ins for Debian's package tools."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import ROOT

pytestmark = pytest.mark.slow

PROJECT = """\
cmake_minimum_required(VERSION 3.20)
project(tiny NONE)
add_custom_target(splitgen ALL VERBATIM
  COMMAND install "${PROJECT_SOURCE_DIR}/program" "${PROJECT_BINARY_DIR}/splitgen")
enable_testing()
add_test(NAME passes COMMAND true)
"""

STAND_INS = {
    "dpkg-query": 'for name in $(cat "$STATE/installed"); do printf "installed:%s " "$name"; done',
    "apt-get": 'echo "$@" >>"$STATE/calls"; echo "$@" >>"$STATE/installed"; echo noise; cat',
    "apt-cache": "true",
    "micromamba": 'echo "$@" >>"$STATE/conda calls"; mkdir "$4"',
    "sudo": 'exec "$@"',
}


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    checkout = tmp_path / "a checkout"
    shutil.copytree(ROOT / "scripts", checkout / "scripts")
    shutil.copy(ROOT / "run", checkout)
    (checkout / "CMakeLists.txt").write_text(PROJECT)
    (checkout / "program").write_text('#!/bin/sh\nprintf "%s\\n" "$PWD" "$@"; cat; exit 7\n')
    Path("tools").mkdir()
    for name, body in STAND_INS.items():
        Path("tools", name).write_text(f"#!/bin/sh\n{body}\n")
        Path("tools", name).chmod(0o755)
    Path("installed").write_text("gcc cmake\n")
    monkeypatch.setenv("STATE", str(tmp_path))
    monkeypatch.setenv("PATH", f"{tmp_path}/tools:{os.environ['PATH']}")
    return checkout


def start(checkout, *arguments):
    command = [checkout / "run", *arguments]
    return subprocess.run(command, input="piped\n", capture_output=True, text=True)


def test_the_first_run_installs_what_is_missing_and_the_second_is_silent(checkout):
    first = start(checkout, "check", "two words")
    assert (first.returncode, first.stdout) == (7, f"{Path.cwd()}\ncheck\ntwo words\npiped\n")
    assert "installing" in first.stderr and "libgmp-dev" in first.stderr
    calls = Path("calls").read_text()
    assert "libgmp-dev" in calls and "gcc" not in calls and "pytest" not in calls

    second = start(checkout, "check", "two words")
    assert (second.stdout, second.stderr) == (first.stdout, "")
    assert Path("calls").read_text() == calls


def test_tests_need_more_and_end_with_the_summary(checkout):
    done = start(checkout, "test")
    assert done.returncode == 0 and "100% tests passed" in done.stdout
    assert "python3-pytest" in Path("calls").read_text()


def test_the_conda_environment_follows_its_list_and_is_optional(checkout):
    start(checkout, "test")
    start(checkout, "test")
    with open(checkout / "scripts/packages.txt", "a") as packages:
        packages.write("conda   one two\n")
    start(checkout, "test")
    first, second = Path("conda calls").read_text().splitlines()
    assert "--override-channels --channel conda-forge python" in first and second == f"{first} one two"

    shutil.rmtree(checkout / "build/conda")
    Path("tools/micromamba").write_text("#!/bin/sh\nexit 1\n")
    done = start(checkout, "test")
    assert done.returncode == 0 and "skipped" in done.stderr and not (checkout / "build/conda").exists()


def test_python_is_the_users_own_and_finds_the_package_first(checkout, monkeypatch):
    Path("tools/python3").write_text('#!/bin/sh\nprintf "%s\\n" "$PWD" "$PYTHONPATH" "$@"; cat\n')
    Path("tools/python3").chmod(0o755)
    monkeypatch.setenv("PYTHONPATH", "mine")
    done = start(checkout, "python", "-c", "two words")
    assert done.stdout == f"{Path.cwd()}\n{checkout}/build/python:mine\n-c\ntwo words\npiped\n"
    assert "numpy" not in Path("calls").read_text()


def test_a_moved_checkout_is_configured_again(checkout):
    start(checkout)
    assert start(checkout.rename(checkout.with_name("moved"))).returncode == 7


def test_a_failed_build_is_shown_and_the_old_program_is_not_run(checkout):
    start(checkout)
    (checkout / "program").unlink()
    done = start(checkout)
    assert (done.returncode, done.stdout) == (3, "") and "program" in done.stderr
