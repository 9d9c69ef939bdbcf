"""Pairs estimate the error that they claim to."""

import json
import os
from fractions import Fraction
from pathlib import Path

import pytest
from campaigns import SMALL, best, contents, local_error, mp, precise, refusal, search
from support import exact, exponentials, published, run, run_json

slow = pytest.mark.slow


def pair(scheme, options, starts=200, **settings):
    return run_json("pair", scheme, *options.split(), "--starts", starts, "-o", "p", **settings)


def estimate_miss(scheme, h):
    """By how much the estimate misses the local error, relative to that."""
    partner = scheme["pair"]
    own, partners = local_error(scheme, h), local_error(partner, h)
    if partner["kind"] == "embedded":
        estimate, error = partners - own, partners
    else:
        kappa = precise(*exact(partner["kappa"])) if partner["kind"] == "milne" else 0.5
        estimate, error = kappa * (own - partners), own
    return mp.norm(estimate - error) / mp.norm(error)


def verify(kind, is_regular=True):
    scheme = best("p")
    assert scheme["pair"]["kind"] == kind
    assert scheme["pair"]["order"] == scheme["order"] - (kind == "embedded")
    coarse, fine = estimate_miss(scheme, 2e-3), estimate_miss(scheme, 1e-3)
    assert fine < 0.02 and fine < 0.55 * coarse
    assert run_json("check", "p")["pair"]["lem"] == pytest.approx(scheme["pair"]["lem"])
    assert not is_regular or run_json("certify", "p")["certified"]
    return scheme


@pytest.mark.parametrize(
    "name, stages, share, known",
    [
        ("emb-3-2-aks", 2, 1, 0.100672),
        pytest.param("blanes-moan-4", 4, 3, 0.085035, marks=slow),
        pytest.param("emb-5-4-a", 7, 6, 0.047294, marks=slow),
    ],
)
def test_reaches_the_best_known_partner(name, stages, share, known):
    target = known * (1 + 1e-5)
    pair(name, f"--kind embedded -s {stages} --share {share} --target {target}", 10**6)
    scheme = verify("embedded")
    assert scheme["pair"]["lem"] <= target and len(scheme["pair"]["a"]) == stages
    assert exponentials(scheme)[:share] == exponentials(scheme["pair"])[:share]
    given = [x for _, x in exponentials(published(name))]
    assert [x for _, x in exponentials(scheme)] == pytest.approx(given, abs=1e-9)


@pytest.mark.parametrize(
    "name, options",
    [
        ("ruth-3", "--kind adjoint"),
        ("aks3p-complex-o3", "--kind adjoint"),
        ("abc-pp-3-4-a", "--kind adjoint"),
        ("strang", "--kind milne -s 3"),
        pytest.param("best-2-2", "--kind milne -s 3 --share 1", marks=slow),
        pytest.param("milne-2-2-complex-i", "--kind milne -s 2", marks=slow),
        pytest.param("abc-ak-3-2-i", "--kind milne", marks=slow),
        pytest.param("ostmeyer-complex-q4-o4", "--kind embedded -s 4 --share 3", marks=slow),
        pytest.param("abc-pp-3-4-a", "--kind embedded -s 6 --share 12", marks=slow),
    ],
)
def test_the_estimate_tends_to_the_error(name, options):
    schemes = pair(name, options, 500)["schemes"]
    verify(options.split()[1])
    assert all("kappa" in scheme["pair"] for scheme in schemes) == ("milne" in options)


@pytest.mark.parametrize(
    "options", ["--kind embedded -s 3 --share 1", pytest.param("--kind milne -s 9", marks=slow)]
)
def test_a_short_table(options):
    Path("short.txt").write_text(
        "a b\n0.675604 1.351207\n-0.175604 -1.702414\n-0.175604 1.351207\n0.675604 0\n"
    )
    pair("short.txt", options, 1000)
    assert float(verify(options.split()[1])["b"][0]) == pytest.approx(1 / (2 - 2 ** (1 / 3)), 1e-15)


@slow
def test_a_partner_at_a_singular_point_is_refined():
    """At an odd order the adjoint has g = -1."""
    pair("ruth-3", "--kind milne --target 1e-9", 10**6)
    assert exact(verify("milne", is_regular=False)["pair"]["kappa"]) == pytest.approx((0.5, 0))


@slow
def test_open_choices_for_a_result_of_search():
    search(SMALL, "--starts", 500, "-o", "found")
    found = pair("found", "--kind embedded -s 7")
    scheme = verify("embedded")
    assert exponentials(scheme) == exponentials(best("found"))
    assert found["schemes"][0]["pair"]["a"] == scheme["pair"]["a"]
    solved = [(c["extra_cost"], c["lem"]) for c in found["cases"] if "lem" in c]
    assert len(solved) > 1 and scheme["pair"]["lem"] == min(solved)[1]


@slow
def test_open_choices_end_by_themselves_with_a_table():
    table = run("pair", "strang", "--kind", "embedded", "-o", "p").stdout
    assert "extra cost" in table and "s1-share0" in table
    verify("embedded")


def test_a_partner_that_collapses_is_discarded():
    """What follows a1 = 1/2, b1 = 1 can only be the rest of Strang's scheme."""
    options = "--kind embedded -s 2 --share 2 --starts 200 --json".split()
    done = run("pair", "strang", *options, status=1)
    assert json.loads(done.stdout)["schemes"] == [] and "discarded" in done.stderr


@pytest.mark.parametrize(
    "options, advice",
    [
        ("strang --kind adjoint", "odd order"),
        ("ruth-3 --kind adjoint -s 4", "leave out"),
        ("lie-trotter --kind embedded", "adjoint"),
        ("strang --kind embedded --share 4", "at most 3"),
        ("blanes-moan-6 --kind embedded -s 3", "raise -s"),
        ("blanes-moan-4 --kind embedded --positive", "--complex"),
        ("strang", "--kind"),
    ],
)
def test_refuses_at_once(options, advice):
    assert advice in refusal("pair", *options.split(), env={"CC": "false"})
    assert os.listdir() == []


@pytest.mark.parametrize("kind", ["embedded", "adjoint"])
def test_keeps_out_of_another_campaign(kind):
    search("-p 3 -s 3", "--starts", 100, "-o", "c")
    before = contents("c")
    assert "holds a campaign" in refusal("pair", "c", "--kind", kind, "-o", "c")
    assert contents("c") == before


STRANG = {"a": ["1/2", "1/2"], "b": ["1", "0"]}
TWO_STRANGS = {"a": ["1/4", "1/2", "1/4"], "b": ["1/2", "1/2", "0"]}  # g = 1/4
LIE = {"a": ["1"], "b": ["1"]}
SIMPSON = {"a": ["0", "1/2", "1/2"], "b": ["1/6", "2/3", "1/6"]}  # generalized order 4,2
TWO_SIMPSONS = {"a": ["0", *["1/4"] * 4], "b": ["1/12", "1/3", "1/6", "1/3", "1/12"]}


def paired(scheme, kind, partner, **more):
    return {**scheme, "pair": {"kind": kind, **partner, **more}}


def judge(command, scheme, *options, status=0):
    return run_json(command, "-", *options, input=json.dumps(scheme), status=status)


@pytest.mark.parametrize(
    "scheme, options, cause",
    [
        (paired(STRANG, "milne", TWO_STRANGS, kappa="1333339/1000000"), "", "kappa"),
        (paired(STRANG, "milne", TWO_STRANGS, kappa="1.333339"), "", "kappa"),
        (paired(STRANG, "milne", STRANG), "", "g = 1"),
        (paired(STRANG, "embedded", STRANG), "", "different orders"),
        (paired(STRANG, "embedded", TWO_STRANGS, order=1), "", "different orders"),
        (paired(STRANG, "adjoint", STRANG), "", "odd order"),
        (paired(STRANG, "adjoint", STRANG), "--order 1", "odd order"),
        (paired(published("ruth-3"), "embedded", LIE), "--order 3", "not 2"),
        (paired(SIMPSON, "adjoint", SIMPSON), "--structure rkn", "odd order"),
        (paired(SIMPSON, "embedded", SIMPSON), "--structure rkn", "different orders"),
    ],
)
def test_what_check_rejects_is_not_certified(scheme, options, cause):
    judge("check", scheme, *options.split(), status=1)
    assert cause in judge("certify", scheme, *options.split(), status=1)["reason"]


@pytest.mark.parametrize("kappa", ["4/3", "1.3333", "1.33333333333"])
def test_a_certificate_bounds_kappa(kappa):
    proof = judge("certify", paired(STRANG, "milne", TWO_STRANGS, kappa=kappa))
    miss = abs(Fraction(kappa) - Fraction(4, 3))
    assert proof["radius"] == 0 and miss <= proof["pair"]["kappa_radius"] <= 1.1 * miss + 1e-40


def test_a_fraction_for_kappa_is_taken_at_its_word():
    kappa = str(Fraction(4, 3) + Fraction(1, 10**20))
    scheme = paired(STRANG, "milne", TWO_STRANGS, kappa=kappa)
    assert "off by 1e-20" in judge("certify", scheme, status=1)["reason"]


def test_a_pair_that_understates_its_orders_is_certified():
    proof = judge("certify", paired(published("ruth-3"), "embedded", STRANG, order=1), "--order", 2)
    assert (proof["order"], proof["pair"]["order"]) == (2, 1)


def test_a_milne_pair_of_a_generalized_order():
    """Halving the steps divides the terms of degrees 5 and 3 by 16 and by 4."""
    scheme = paired(SIMPSON, "milne", TWO_SIMPSONS, kappa="4/3")
    assert judge("certify", scheme)["certified"]
    assert "proportional" in judge("certify", scheme, "--generalized-order", "4,2", status=1)["reason"]
