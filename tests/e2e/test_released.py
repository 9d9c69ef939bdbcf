"""Campaigns of the released program open, resume and merge."""

import json
from pathlib import Path

import pytest
import released
from campaigns import SMALL, best, contents, search
from support import run_json

CAMPAIGNS = ["plain", "pair", "sweep/p2-s2", "sweep/p2-s3"]


@pytest.fixture(autouse=True)
def folders(scratch_directory):
    released.unpack()


def as_released(campaign):
    return json.loads(Path(f"{campaign}.json").read_text())


def assert_holds(new, old):
    """New keys may join the old ones, and the last digits of a number may vary."""
    if isinstance(old, dict):
        for key in old:
            assert_holds(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    elif new != old:
        assert float(new) == pytest.approx(float(old), rel=1e-9, abs=1e-12)


def assert_goes_on(found, campaign, starts):
    old = as_released(campaign)
    assert found["starts"] == starts and found["distinct"] >= old["distinct"]
    assert found["schemes"][0]["objective"] <= old["schemes"][0]["objective"] * (1 + 1e-9)


@pytest.mark.parametrize("campaign", CAMPAIGNS)
def test_reading_shows_what_it_did_and_changes_nothing(campaign):
    before = contents(campaign)
    assert_holds(run_json("list", campaign), as_released(campaign))
    assert run_json("check", campaign)["passed"]
    assert run_json("check", f"{campaign}/best.json")["passed"]
    assert contents(campaign) == before


@pytest.mark.parametrize("campaign", ["plain", "pair"])
def test_merging_keeps_all_and_counts_nothing_twice(campaign):
    assert_holds(run_json("merge", campaign, "-o", "all"), as_released(campaign))
    assert_holds(run_json("merge", "all", "-o", campaign), as_released(campaign))
    assert best(campaign) == best("all")


def test_a_search_resumes_and_merges_with_a_new_shard():
    search(SMALL, "--shard", "2/2", "--starts", 50, "-o", "new")
    assert_goes_on(run_json("merge", "plain", "new", "-o", "all"), "plain", 150)
    assert_holds(search(SMALL, "--shard", "1/2", "--starts", 100, "-o", "plain"), as_released("plain"))
    assert_goes_on(search(SMALL, "--shard", "1/2", "--starts", 300, "-o", "plain"), "plain", 300)
    assert_goes_on(run_json("merge", "new", "all", "-o", "plain"), "plain", 350)


@pytest.mark.slow
def test_a_pair_resumes():
    options = "yoshida-4 --kind embedded -s 4 --share 2 --starts 300 -o pair"
    assert_goes_on(run_json("pair", *options.split()), "pair", 300)
    assert run_json("check", "pair")["passed"]


@pytest.mark.slow
def test_a_sweep_resumes():
    search("-p 2 -s 2..3 --ansatz symmetric --starts 300 -o sweep")
    for case in "sweep/p2-s2", "sweep/p2-s3":
        assert_goes_on(run_json("list", case), case, 300)
    assert run_json("list", "sweep/p2-s3")["schemes"][0]["hits"] > 200
