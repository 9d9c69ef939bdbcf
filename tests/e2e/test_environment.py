"""No command reports success when its output was lost, and none follows the locale."""

import os
import subprocess

import pytest
from support import SPLITGEN, run

SEARCH = "-p 4 -s 4 --ansatz symmetric --starts 256"
COMMANDS = [
    "--help",
    "--version",
    "conditions -p 2 -s 2 --fix a1=0.25",
    "conditions -p 6 -s 8",
    "catalog",
    "check yoshida-4",
    "check yoshida-4 --json",
    "refine yoshida-4 --digits 30",
    "certify yoshida-4",
    "lift yoshida-4 --operators 3",
    "export yoshida-4 --format c",
    "export yoshida-4 --format csv",
    pytest.param("compare strang --problem kepler --t-end 0.5", marks=pytest.mark.slow),
    pytest.param(f"search {SEARCH} --json", marks=pytest.mark.slow),
]


def write_to(stream, command, **options):
    return subprocess.run(
        [SPLITGEN, *command.split()], stdout=stream, stderr=subprocess.PIPE, text=True, **options
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_a_full_disk(command):
    with open("/dev/full", "w") as full:
        done = write_to(full, command)
    assert done.returncode == 3 and "cannot write" in done.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_pipe(command):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        # SIGPIPE stays ignored, as Python has it, so the program itself must notice.
        done = write_to(pipe, command, restore_signals=False)
    assert done.returncode == 3 and "cannot write" in done.stderr


def test_a_lost_expansion_stops_at_once():
    endless = "-p 12 -s 30 --max-terms 1000000000000000 -o /dev/full"
    assert "No space" in run("conditions", *endless.split(), status=3, timeout=60).stderr


@pytest.fixture(scope="module")
def decimal_commas(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locale")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder / "de_DE"])
    env = {"LOCPATH": str(folder), "LC_ALL": "de_DE"}
    if subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=env) != b"1,0":
        pytest.skip("the package locales is not installed")
    return env


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_locale_with_decimal_commas(command, decimal_commas):
    os.mkdir("other")
    assert run(*command.split(), env=decimal_commas, cwd="other").stdout == run(*command.split()).stdout
