"""The manual's examples in conda-forge's Python, whose SQLite is newer than the system's."""

import os
import subprocess
from pathlib import Path

import pytest
from pages import python_examples, readme_commands
from support import ROOT, SPLITGEN, run

CONDA = ROOT / "build" / "conda"
SQLITE = (CONDA / "lib" / "libsqlite3.so.0").resolve()
LOADED_SQLITE = """
mapped = [line for line in open("/proc/self/maps") if "libsqlite3" in line]
print("SQLite:", *{line.split(None, 5)[5].strip() for line in mapped})
"""

pytestmark = pytest.mark.slow

if not (CONDA / "packages").exists():
    pytest.skip("no build/conda; `./run test` makes it with micromamba", allow_module_level=True)


@pytest.mark.parametrize(
    "page, expected", [("README.md", "lem 0.0396243"), ("docs/python.md", "b2 alone is wrong")]
)
def test_the_python_examples_run_on_condas_sqlite(page, expected):
    done = subprocess.run(
        [CONDA / "bin" / "python", "-B", "-c", python_examples(page) + LOADED_SQLITE],
        env={**os.environ, "PYTHONPATH": str(Path(SPLITGEN).parent / "python")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert expected in done.stdout and done.stdout.endswith(f"SQLite: {SQLITE}\n")


@pytest.mark.lengthy
def test_the_readmes_commands_run_on_condas_sqlite():
    Path("lib").mkdir()
    Path("lib/libsqlite3.so.0").symlink_to(SQLITE)
    conda = {"LD_LIBRARY_PATH": str(Path("lib").resolve())}
    assert conda["LD_LIBRARY_PATH"] in subprocess.check_output(["ldd", SPLITGEN], env=conda, text=True)
    output = "".join(run(*words, env=conda).stdout for words in readme_commands())
    assert "best published" in output and "_step(" in output and "0.0396243" in output
