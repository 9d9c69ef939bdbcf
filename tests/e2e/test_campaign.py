"""Campaigns lose nothing, and give the same result however the work was cut."""

import json
import os
import random
import resource
import shutil
import signal
import sqlite3
import struct
import subprocess
import sys
import time
from contextlib import closing
from functools import reduce
from pathlib import Path

import pytest
from campaigns import (
    PATIENCE,
    SMALL,
    TINY,
    best,
    contents,
    query,
    refusal,
    saved_starts,
    search,
    searching,
    wait_until,
)
from support import ROOT, run, run_json

slow = pytest.mark.slow
ALL = ["--top", 1000]


@slow
def test_threads_and_odd_steps_change_nothing():
    whole = search(SMALL, *ALL, "--starts", 5000, "--threads", 1, "-o", "one")
    assert whole["starts"] == 5000
    assert search(SMALL, *ALL, "--starts", 5000, "--threads", 2, "-o", "two") == whole
    for starts, threads in [(37, 2), (101, 1), (2051, 3), (5000, 2), (5000, 1), (10, 1)]:
        options = ["--starts", starts, "--threads", threads, "-o", "steps"]
        extended = search(SMALL, *ALL, *options, status=None)
    assert extended == whole == run_json("list", "steps", *ALL)
    assert best("steps") == best("one")


def test_a_seed_repeats_its_result():
    first, again, other = (
        search(SMALL, "--starts", 200, "--seed", seed, "-o", folder)
        for folder, seed in enumerate([3, 3, 4])
    )
    assert first == again != other


@slow
@pytest.mark.lengthy
def test_twenty_kills():
    """Each run is killed at a random moment: most of them early, every seventh after a save."""
    moments = random.Random(1)
    for kill in range(20):
        before = saved_starts("killed")
        with searching(SMALL, "--starts", 10**9, "--threads", 1, "-o", "killed") as process:
            if kill % 7 == 3:
                wait_until(lambda: saved_starts("killed") > before)
            time.sleep(moments.uniform(0, 0.05))
            process.kill()
        if Path("killed/campaign.db").exists():
            assert run_json("list", "killed", "--top", 1)["starts"] >= before
    options = [*ALL, "--starts", int(saved_starts("killed")) + 1000]
    assert search(SMALL, *options, "-o", "killed") == search(SMALL, *options, "-o", "whole")


HALF_A_SAVE = """
import os, sqlite3
database = sqlite3.connect("c/campaign.db")
database.execute("PRAGMA cache_size = 1")
database.execute("UPDATE schemes SET coefficients = zeroblob(100000)")
os.kill(os.getpid(), 9)
"""


def test_a_kill_in_the_middle_of_a_save():
    expected = search(SMALL, "--starts", 300, "-o", "c")
    whole = Path("c/campaign.db").read_bytes()
    subprocess.run([sys.executable, "-c", HALF_A_SAVE])
    assert Path("c/campaign.db").read_bytes() != whole
    Path("deleted").mkdir()
    shutil.copy("c/campaign.db-journal", "deleted")
    before = contents("c")
    assert run_json("list", "c") == expected
    assert contents("c") == before, "with local locks, the journal could be a live writer's"
    Path("c/campaign.db.123-0.tmp").write_bytes(whole[:5000])
    assert search(SMALL, "--starts", 400, "-o", "c") == search(SMALL, "--starts", 400, "-o", "d")
    assert contents("c").keys() == contents("d").keys()
    assert search(TINY, "--starts", 100, "-o", "deleted")["starts"] == 100


@pytest.mark.parametrize("number", [signal.SIGINT, pytest.param(signal.SIGTERM, marks=slow)])
def test_a_running_campaign_is_listed_guarded_and_saved_on_a_signal(number):
    with searching(SMALL, "--time", 1000, "--threads", 1, "-o", "c") as process:
        wait_until(lambda: saved_starts("c") > 0)
        listed = run_json("list", "c")
        assert "another splitgen" in refusal("search", *SMALL.split(), "-o", "c")
        assert "another splitgen" in refusal("merge", "c", "-o", "c")
        process.send_signal(number)
        output, messages = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0 and "interrupted and saved" in messages
    found = json.loads(output)
    assert found == run_json("list", "c") and found["starts"] >= listed["starts"] > 0
    assert best("c")["a"] == found["schemes"][0]["a"]


@slow
def test_a_save_that_fails_is_tried_again():
    search(SMALL, "--starts", 100, "-o", "c")
    with searching(SMALL, "--time", 1000, "--threads", 1, "-o", "c") as process:
        for limit, message in [(None, "Resuming"), (6000, "Not saved"), (-1, "works again")]:
            if limit is not None:
                resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (limit, -1))
            assert any(message in line for line in process.stderr)
        process.terminate()
        found = json.loads(process.stdout.read())
    assert process.returncode == 0 and saved_starts("c") == found["starts"] > 100


def test_a_linked_database_stays_linked_and_keeps_a_users_table():
    search(TINY, "--starts", 70, "-o", "c")
    query("c", "CREATE TABLE notes AS SELECT 'mine'")
    Path("c/campaign.db").rename("elsewhere.db")
    Path("c/campaign.db").symlink_to("../elsewhere.db")
    search(TINY, "--starts", 140, "-o", "c")
    assert Path("c/campaign.db").is_symlink() and saved_starts("c") == 140
    assert query("c", "SELECT * FROM notes") == [("mine",)]


def test_a_full_disk():
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000))

    before = search(SMALL, "--starts", 300, "-o", "c")
    for folder in ["c", "new"]:
        options = [*SMALL.split(), "--starts", 1000, "-o", folder]
        assert "campaign.db" in refusal("search", *options, status=3, preexec_fn=fill_disk)
    assert run_json("list", "c") == before
    assert search(SMALL, "--starts", 1000, "-o", "c") == search(
        SMALL, "--starts", 1000, "-o", "new"
    )


@pytest.mark.parametrize("other", [TINY, SMALL + " --bound 2", SMALL + " --objective words"])
def test_a_different_problem(other):
    search(SMALL, "--starts", 100, "-o", "c")
    before = contents("c")
    assert SMALL in refusal("search", *other.split(), "-o", "c")
    assert contents("c") == before


@pytest.mark.parametrize(
    "damage, cause",
    [
        (lambda whole: b"", "truncated"),
        (lambda whole: whole[:50], "truncated"),
        (lambda whole: whole[:8192], "truncated"),
        (lambda whole: whole[:-1], "truncated"),
        (lambda whole: b"my notes\n" * 100, "not a splitgen campaign"),
        ("PRAGMA application_id = 0", "not a splitgen campaign"),
        ("PRAGMA user_version = 1000", "newer splitgen"),
        ("DROP TABLE schemes", "damaged"),
        ("UPDATE schemes SET coefficients = zeroblob(length(coefficients))", "damaged"),
        ("UPDATE islands SET state = x'00'", "damaged"),
        ("UPDATE streams SET starts = -1", "damaged"),
        ("UPDATE schemes SET key = key + (1 << 30)", "damaged"),
    ],
)
def test_a_bad_database_is_refused_and_left_as_it_is(damage, cause):
    search(TINY, "--starts", 70, "-o", "c")
    path = Path("c/campaign.db")
    if callable(damage):
        path.write_bytes(damage(path.read_bytes()))
    else:
        query("c", damage)
    before = contents("c")
    for command in [f"search {TINY} -o c", "list c", "merge c -o d", "check c"]:
        message = refusal(*command.split())
        assert "c/campaign.db" in message and cause in message
    assert contents("c") == before and not Path("d").exists()


@pytest.mark.parametrize("shift, rank", [(3e-8, 0), (1e-2, 1)])
def test_a_stored_point_that_lacks_the_order_is_refined_or_not_shown(shift, rank):
    schemes = search(SMALL, "--starts", 1000, "-o", "c")["schemes"]
    key, blob = query("c", "SELECT key, coefficients FROM schemes ORDER BY key")[0]
    blob = struct.pack("d", struct.unpack_from("d", blob)[0] + shift) + blob[8:]
    checksum = reduce(lambda h, byte: (h ^ byte) * 0x100000001B3 % 2**64, blob, 0xCBF29CE484222325)
    change = f"coefficients = x'{blob.hex()}', checksum = {checksum >> 1}"
    query("c", f"UPDATE schemes SET {change} WHERE key = {key}")
    shown = run_json("list", "c")["schemes"][0]
    assert shown["objective"] == pytest.approx(schemes[rank]["objective"])
    Path("shown.json").write_text(json.dumps(shown))
    assert run_json("check", "shown.json")["max_residual"] < 1e-12


def released_campaign():
    Path("c").mkdir()
    with closing(sqlite3.connect("c/campaign.db")) as database:
        database.executescript((ROOT / "tests/data/campaign-v1.sql").read_text())
        database.executescript("PRAGMA application_id = 0x53504C47; PRAGMA user_version = 1")


BEST = "WHERE key = (SELECT min(key) FROM schemes)"
SEEN_WITHOUT_A_CHECKSUM = [
    f"UPDATE schemes SET key = key + (1 << 30) {BEST}",
    f"UPDATE schemes SET objective = 2 * objective {BEST}",
    f"UPDATE schemes SET hits = hits + 1024 {BEST}",
    f"UPDATE schemes SET stream = 'other' {BEST}",
    "UPDATE streams SET starts = starts + 1",
    "UPDATE streams SET next_island = next_island + 1",
    "DELETE FROM islands",
    "DELETE FROM streams",
]
SEEN_BY_THE_CHECKSUM = [
    f"UPDATE schemes SET hits = hits + 1 {BEST}",
    f"UPDATE schemes SET first_start = first_start + 1 {BEST}",
    f"DELETE FROM schemes {BEST}",
    "UPDATE streams SET improved_at = improved_at / 2",
    "UPDATE streams SET program_version = replace(program_version, '+', '/')",
    "UPDATE campaign SET options = '--objective words'",
]


@pytest.mark.parametrize("is_released", [True, False])
def test_changed_keys_and_counters_are_noticed(is_released):
    released_campaign() if is_released else search(SMALL, "--starts", 100, "-o", "c")
    whole = Path("c/campaign.db").read_bytes()
    for change in SEEN_WITHOUT_A_CHECKSUM + SEEN_BY_THE_CHECKSUM * (not is_released):
        query("c", change)
        assert "damaged" in refusal("list", "c"), change
        Path("c/campaign.db").write_bytes(whole)


def test_a_flipped_bit_in_an_index_is_noticed():
    released_campaign()
    [(page,)] = query("c", "SELECT rootpage FROM sqlite_master WHERE name LIKE '%index_schemes%'")
    [(key,)], [(size,)] = query("c", "SELECT min(key) FROM schemes"), query("c", "PRAGMA page_size")
    content = bytearray(Path("c/campaign.db").read_bytes())
    content[content.index(key.to_bytes(6, "big"), (page - 1) * size, page * size) + 2] ^= 2
    Path("c/campaign.db").write_bytes(content)
    assert "damaged" in refusal("list", "c")


def test_a_campaign_of_format_version_1_lists_and_resumes():
    """The file is the dump of 100 starts. A release that cannot read it breaks users' campaigns."""
    released_campaign()
    least, hits = query("c", "SELECT min(objective), sum(hits) FROM schemes")[0]
    listed = run_json("list", "c", *ALL)
    assert listed["starts"] == 100 and listed["schemes"][0]["lem"] == pytest.approx(least)
    resumed = search(SMALL, *ALL, "--starts", 500, "-o", "c")
    assert resumed["starts"] == 500 and resumed["schemes"][0]["objective"] <= least * (1 + 1e-9)
    assert sum(scheme["hits"] for scheme in resumed["schemes"]) > hits


def test_shards_merge_without_counting_twice():
    def hits(found):
        return sum(scheme["hits"] for scheme in found["schemes"])

    shards = [search(SMALL, *ALL, "--shard", f"{i}/2", "--starts", 500, "-o", i) for i in (1, 2)]
    assert shards[0] != shards[1]
    merged = run_json("merge", 1, 2, "-o", "all", *ALL)
    assert merged["starts"] == 1000 and hits(merged) == sum(map(hits, shards))
    assert best("all")["objective"] == merged["schemes"][0]["objective"]
    assert run_json("merge", 2, 1, 1, "all", "-o", "all", *ALL) == merged

    search(SMALL, "--shard", "1/2", "--starts", 800, "-o", 1)
    later = run_json("merge", 1, "-o", "all", *ALL)
    assert later["starts"] == 1300 and later == run_json("merge", 2, 1, "-o", "fresh", *ALL)

    search(TINY, "--starts", 10, "-o", "other")
    before = contents("all")
    assert "different problem" in refusal("merge", 1, "other", "-o", "all")
    assert "different problem" in refusal("merge", "other", "-o", "all")
    assert contents("all") == before


def test_list_and_ranks():
    schemes = search(SMALL, "--starts", 1000, "-o", "c")["schemes"]
    table = run("list", "c", "--top", 2).stdout
    assert all(word in table for word in ["LEM", "next term", "largest step", "hits", "islands"])
    assert [f"{scheme['lem']:#.6g}" in table for scheme in schemes[:3]] == [True, True, False]
    assert run_json("check", "c:2")["lem"] == pytest.approx(schemes[1]["lem"])
    assert run_json("certify", "c:2")["certified"]
    assert "no number 999" in refusal("check", "c:999")
    assert "no campaign.db" in refusal("list", ".")


@pytest.mark.parametrize(
    "problem, name",
    [
        (SMALL, "omelyan-pefrl"),
        (SMALL, "mclachlan-s-m5-o4"),
        pytest.param(SMALL + " --outer B", "omelyan-pefrl", marks=slow),
        pytest.param("-p 3 -s 4", "ruth-3", marks=slow),
        pytest.param("-p 3 -s 4 --ansatz palindromic", "emb-3-2-aks", marks=slow),
        pytest.param("-p 6 -s 10 --ansatz composition", "yoshida-6", marks=slow),
        pytest.param("--operators 3 -p 2 -s 7 --ansatz symmetric", "abc-ak-5-2", marks=slow),
    ],
)
def test_from_a_scheme_with_fewer_stages(problem, name):
    """The very first start is at least as good as the scheme."""
    done = run("search", *problem.split(), "--from", name, "--starts", 1, "--json")
    assert "structure" not in done.stderr
    known = run_json("check", name)["lem"]
    assert json.loads(done.stdout)["schemes"][0]["objective"] <= known * (1 + 1e-9)


@pytest.mark.parametrize(
    "order, stages, ansatz, name",
    [
        (4, 5, "symmetric", "blanes-moan-4"),
        (8, 20, "composition", "sofroniou-spaletta-s21-o8"),
        pytest.param(6, 13, "composition", "sofroniou-spaletta-s13-o6", marks=slow),
        pytest.param(4, 5, "general", "blanes-moan-4", marks=slow),
    ],
)
def test_from_a_scheme_with_more_stages(order, stages, ansatz, name):
    problem = f"-p {order} -s {stages} --ansatz {ansatz}".split()
    run("search", *problem, "--from", name, "--starts", 1, "-o", "shorter")
    checked = run_json("check", "shorter/best.json")
    assert checked["order"] == order and len(best("shorter")["a"]) == stages


@slow
@pytest.mark.lengthy
def test_order_twelve_is_found_with_fewer_steps_than_a_triple_jump_has():
    problem = "-p 12 -s 88 --ansatz composition --starts 3 --top 1"
    found = search(problem, "-o", "twelve")["schemes"][0]
    assert found["order"] == 12 and run_json("certify", "twelve/best.json")["certified"]
    # The search has its objective from the algebra of Y1, Y3, ..., and the LEM is from words in A and B.
    ((objective,),) = query("twelve", "SELECT min(objective) FROM schemes")
    assert objective == pytest.approx(found["lem"], rel=1e-5)


def test_a_scheme_that_cannot_be_shortened_is_refused():
    """No symmetric scheme of order 4 has three stages."""
    problem = "-p 4 -s 3 --ansatz symmetric".split()
    assert "no way to shorten" in refusal("search", *problem, "--from", "yoshida-4")
    assert os.listdir() == []


@pytest.mark.parametrize("mark", ["tuning.json", "tuning.lock"])
def test_the_folder_of_a_tuning_is_refused(mark):
    """A tuning that has just begun has only its lock."""
    search(TINY, "--starts", 10, "-o", "c")
    Path("t").mkdir()
    Path("t", mark).touch()
    Path("t/best.json").write_text("tuned")
    before = contents("t")
    for command in [
        f"search {TINY} --starts 10",
        f"search {TINY} --starts 10 --shard 1/2",
        "search -p 2 -s 2..3 --starts 10",
        "pair strang --kind milne --starts 10",
        "pair yoshida-4 --kind embedded -s 4 --share 2 --starts 10",
        "pair ruth-3 --kind adjoint",
        "merge c",
    ]:
        assert "t holds a tuning" in refusal(*command.split(), "-o", "t")
    assert contents("t") == before


def test_a_sweep():
    options = "-p 3,4 -s 3,6..7 --ansatz symmetric --starts 500 -o sweep"
    cases = {(c["order"], c["stages"]): c for c in search(options)["cases"]}
    assert len(cases) == 6 and "even" in cases[3, 6]["remark"]
    assert "4 conditions for only 3 unknowns" in cases[4, 3]["remark"]
    assert sorted(path.name for path in Path("sweep").iterdir()) == ["p4-s6", "p4-s7"]
    alone = search(SMALL, "--starts", 500)["schemes"][0]
    assert (cases[4, 7]["lem"], cases[4, 7]["cost"]) == (alone["lem"], 12)
    assert cases[4, 7]["efficiency"] == pytest.approx(1 / (6**4 * alone["lem"]))

    done = run("search", *options.split())
    assert "Resuming sweep/p4-s7" in done.stderr
    assert f"{cases[4, 6]['efficiency']:#.4g}" in done.stdout and "skipped" in done.stdout
