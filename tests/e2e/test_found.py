"""The claims about the schemes under catalog/found/. test_refine.py certifies them."""

import json
import subprocess
from statistics import geometric_mean

import pytest
from support import ROOT, exponentials, run, run_json

FOUND = {path.stem: json.loads(path.read_text()) for path in ROOT.glob("catalog/found/*.json")}
STRUCTURED = {
    path.stem: json.loads(path.read_text()) for path in ROOT.glob("catalog/found/structured/*.json")
}
# The published scheme of its class with the least error, and a bound on the ratio to that.
RIVALS = {
    "splitgen-rkn-p4-s7": ("blanes-moan-srkn6b", 1),
    "splitgen-rkn-p6-s12": ("blanes-moan-srkn11b", 1),
    "splitgen-rkn-p6-s15": ("blanes-moan-srkn11b", 0.6),
    "splitgen-rkn-p8-s18": ("blanes-casas-escorihuela-b19", 0.6),
    "splitgen-rkn-p8-s20": ("blanes-casas-escorihuela-b19", 0.4),
    "splitgen-gradient-p4-s7": ("omelyan-4mn5f2gp", 1),
    "splitgen-gradient-p6-s9": ("omelyan-6mn5f3gp", 0.2),
    "splitgen-p10-4-s9": ("blanes-2013-aba104", 1),
    "splitgen-p10-6-4-s9": ("blanes-2013-aba1064", 1),
}


@pytest.mark.slow
def test_each_beats_the_published_schemes_of_its_order_that_cost_no_more():
    schemes = run_json("catalog")["schemes"]
    lifted = run_json("lift", "blanes-moan-4", "--operators", 3)
    lifted = {**run_json("check", "-", input=json.dumps(lifted)), "origin": "published"}
    for ours in (scheme for scheme in schemes if scheme["name"] in FOUND):
        rivals = [
            other[ours["objective_name"]]
            for other in [*schemes, lifted]
            if other["origin"] == "published"
            and (other["operators"], other["order"]) == (ours["operators"], ours["order"])
            and other["cost"] <= ours["cost"]
            and other["complex"] <= ours["complex"]
        ]
        if ours["order"] not in (7, 12):  # the catalog has none
            assert ours[ours["objective_name"]] < min(rivals), ours["name"]


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(name for name in FOUND if len(FOUND[name]["a"]) < 24))
def test_its_command_finds_it_again(name):
    again = run_json(*FOUND[name]["command"].split()[1:], "--time", 120, "--top", 1)["schemes"][0]
    ours, theirs = (
        sorted(abs(x) for _, x in exponentials(scheme.get("pair", scheme)))
        for scheme in (FOUND[name], again)
    )
    assert theirs == pytest.approx(ours, abs=1e-4)  # it may be the mirror image


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["splitgen-rkn-p4-s7", "splitgen-gradient-p4-s7", "splitgen-p10-6-4-s9"]
)
def test_the_quick_structured_commands_list_their_schemes_again(name):
    listed = run_json(*STRUCTURED[name]["command"].split()[1:], "--time", 120)["schemes"]
    ours = pytest.approx([x for _, x in exponentials(STRUCTURED[name])], abs=1e-4)
    assert any([x for _, x in exponentials(scheme)] == ours for scheme in listed)


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(RIVALS))
def test_structured_schemes_have_less_error_at_equal_cost_on_other_starts(name):
    rival, bound = RIVALS[name]
    results = run_json("compare", rival, name, "--seed", 2)["results"]
    assert geometric_mean(each["schemes"][1]["ratio"] for each in results if each["t_end"] > 1) < bound


def test_an_exported_stepper_shows_order_twelve_in_quad_precision():
    options = "--format c --precision quad --name method -o method.h"
    run("export", "splitgen-p12-s94-lem", *options.split())
    subprocess.run(["cc", "-I.", ROOT / "examples/kepler.c", "-lm", "-o", "kepler"], check=True)
    _, error, order = subprocess.check_output(["./kepler"], text=True).split()[-3:]
    assert float(error) < 1e-25 and float(order) == pytest.approx(12, abs=0.1)


def test_the_scheme_for_diffusion_has_positive_real_parts():
    assert all(x.real > 0 for _, x in exponentials(FOUND["splitgen-p6-s10-complex"]) if x)


@pytest.mark.slow
def test_order_four_has_less_error_than_blanes_and_moan_at_equal_cost():
    results = run_json("compare", "blanes-moan-4", "splitgen-p4-s7-random")["results"]
    ratios = {(each["problem"], each["t_end"]): each["schemes"][1]["ratio"] for each in results}
    assert ratios["hermitian", 1] <= 0.55 and ratios["heisenberg", 1] <= 0.65
    assert ratios["hermitian", 100] <= 0.8 and ratios["heisenberg", 100] <= 0.8


@pytest.mark.slow
@pytest.mark.parametrize("name", ["splitgen-p7-s24-lem", "splitgen-p8-s31-lem"])
def test_high_orders_have_a_fraction_of_the_published_error(name):
    options = "--problem hermitian --step 1 --seed 3".split()
    results = run_json("compare", "malezic-ostmeyer-o8-q30-recommended", name, *options)["results"]
    assert max(each["schemes"][1]["ratio"] for each in results) < 0.3


@pytest.mark.slow
def test_processed_order_six_has_a_third_of_the_published_error_over_a_long_time():
    options = "--problem hermitian --t-end 100 --seed 3".split()
    result = run_json("compare", "blanes-casas-murua-p9-6", "splitgen-processed-p6-s12", *options)
    assert result["results"][0]["schemes"][1]["ratio"] < 0.3
