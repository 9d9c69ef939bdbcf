"""A campaign shares its database with other SQLite clients, and calls only damage damage."""

import ctypes
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from campaigns import (
    PATIENCE,
    SMALL,
    contents,
    query,
    refusal,
    saved_starts,
    search,
    searching,
    wait_until,
)
from support import run_json

DATABASE = Path("c/campaign.db")
IN_WAL_MODE = "PRAGMA journal_mode = WAL; CREATE TABLE notes AS SELECT 'mine';"
HALF_A_SAVE = "PRAGMA cache_size = 1; BEGIN; UPDATE schemes SET coefficients = zeroblob(100000);"


def extend(starts, folder="c", *more):
    return search(SMALL, "--starts", starts, "-o", folder, *more)


def client():
    return closing(sqlite3.connect(DATABASE, timeout=PATIENCE, isolation_level=None))


def killed_client(script):
    code = "import os, sqlite3, sys; c = sqlite3.connect(sys.argv[1]); c.executescript(sys.argv[2])"
    done = subprocess.run([sys.executable, "-c", f"{code}; os.kill(os.getpid(), 9)", DATABASE, script])
    assert done.returncode == -9


def obey_permissions():
    """Root gives up CAP_DAC_OVERRIDE and CAP_DAC_READ_SEARCH for the program that it starts."""
    if os.geteuid() == 0:
        for capability in 1, 2:
            assert ctypes.CDLL(None).prctl(24, capability, 0, 0, 0) == 0


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_a_connected_client_sees_the_saves_and_keeps_its_own(mode):
    extend(100)
    with client() as connection:
        connection.executescript(f"PRAGMA journal_mode = {mode}; CREATE TABLE notes(text)")
        found = extend(300)
        assert connection.execute("SELECT starts FROM streams").fetchall() == [(300,)]
        connection.execute("INSERT INTO notes VALUES('mine')")
        assert run_json("list", "c") == found == extend(300, "alone")
    assert query("c", "SELECT * FROM notes") == [("mine",)]
    assert run_json("list", "c") == found
    assert contents("c").keys() == contents("alone").keys()


@pytest.mark.slow
def test_a_transaction_that_stays_open_loses_no_work():
    extend(100)
    with client() as reader:
        reader.execute("BEGIN")
        assert reader.execute("SELECT starts FROM streams").fetchall() == [(100,)]
        extend(200, "c", "--seed", 5)
        with searching(SMALL, "--time", 1000, "--threads", 1, "-o", "c") as process:
            wait_until(lambda: run_json("list", "c", "--top", 1)["starts"] > 200)
            process.terminate()
            found = json.loads(process.stdout.read())
        assert process.returncode == 0 and run_json("list", "c") == found
        assert reader.execute("SELECT starts FROM streams").fetchall() == [(100,)]
    assert extend(1) == found and saved_starts("c") == found["starts"]
    assert not Path("c/campaign.pending").exists()


def test_the_wal_of_a_killed_client_counts():
    extend(100)
    killed_client(IN_WAL_MODE)
    assert extend(300) == run_json("list", "c") == extend(300, "alone")
    assert query("c", "SELECT * FROM notes") == [("mine",)]


@pytest.mark.parametrize(
    "script, mode",
    [
        (IN_WAL_MODE, "DELETE"),
        (IN_WAL_MODE + "VACUUM", "DELETE"),
        (IN_WAL_MODE, "WAL"),
        (HALF_A_SAVE, "DELETE"),
    ],
)
def test_a_log_that_an_earlier_release_parted_from_its_file(script, mode):
    """Those releases saved by renaming a new file over the one that the client had."""
    extend(100)
    expected = extend(1000, "later")
    query("later", f"PRAGMA journal_mode = {mode}")
    killed_client(script)
    shutil.copy("later/campaign.db", "new.db")
    Path("new.db").rename(DATABASE)
    assert run_json("list", "c") == expected
    assert extend(1100) == run_json("list", "c") == extend(1100, "later")
    assert saved_starts("c") == 1100


@pytest.mark.parametrize("script", ["", IN_WAL_MODE, HALF_A_SAVE])
def test_a_read_only_folder(script):
    expected = extend(100)
    killed_client(script)
    Path("c/campaign.db-shm").unlink(missing_ok=True)
    for path in [*Path("c").iterdir(), Path("c")]:
        path.chmod(0o555)
    before = contents("c")
    assert run_json("list", "c", preexec_fn=obey_permissions) == expected
    command = ["search", *SMALL.split(), "-o", "c"]
    assert "Permission denied" in refusal(*command, status=3, preexec_fn=obey_permissions)
    assert contents("c") == before
    Path("c").chmod(0o755)


def test_other_failures_are_not_called_damage():
    def cause():
        message = refusal("list", "c", status=3, preexec_fn=obey_permissions)
        assert "damaged" not in message
        return message

    extend(100)
    for path in Path("c"), DATABASE:
        path.chmod(0)
        assert "Permission denied" in cause()
        path.chmod(0o755)
    with DATABASE.open("r+b") as file:  # a schema format that this SQLite does not know
        file.seek(47)
        file.write(b"\x63")
    assert "unsupported file format" in cause()
    DATABASE.unlink()
    DATABASE.mkdir()
    assert "cannot use c/campaign.db" in cause()
