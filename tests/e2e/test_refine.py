"""refine, certify and lift, against closed forms and residuals computed here."""

import json
import random
import struct
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from support import ROOT, exact, exponentials, lyndon_words, residual, run, run_json

# The structured and processed schemes, a folder deeper, have tests of their own.
CATALOG = {path.stem: path for path in sorted(ROOT.glob("catalog/*/*.json"))}
HARD = ["blanes-moan-6", "yoshida-6", "ha-10-6-complex", "kahan-li-s17odr8a", "abc-ay-15-6"]
HARD += ["chambers-complex-s2-o3", "escorihuela-symconj-real-a-q6-o4", "abc-pp-3-4-complex"]


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workdps(80):
        yield


def to_mp(real, imaginary):
    real, imaginary = (mpmath.mpf(x.numerator) / x.denominator for x in (real, imaginary))
    return mpmath.mpc(real, imaginary) if imaginary else real


def load(name):
    return json.loads(CATALOG[name].read_text())


def values(scheme):
    return [x for _, x in exponentials(scheme, to_mp)]


def residuals(scheme, length, most=None):
    steps = [step for step in exponentials(scheme, to_mp) if step[1]]
    words = lyndon_words(sum(row in scheme for row in "abcd"), length)
    if most and len(words) > most:
        words = random.Random(length).sample(words, most)
    return [residual(word, steps) for word in words]


def worst(scheme, most=8):
    lengths = range(1, scheme["order"] + 1)
    return max(abs(r) for length in lengths for r in residuals(scheme, length, most))


def distance(first, second):
    return max(abs(x - y) for x, y in zip(values(first), values(second), strict=True))


def rewritten(scheme, write):
    """The rows and order of a real scheme, with each entry passed through `write`."""
    rows = {row: [write(float(Fraction(x))) for x in scheme[row]] for row in "abc" if row in scheme}
    return {"order": scheme["order"], **rows}


def refine(scheme, digits, *options):
    done = run("refine", "-", "--digits", digits, *options, input=json.dumps(scheme))
    return json.loads(done.stdout)


def certify(scheme, *options, status=0):
    return run_json("certify", "-", *options, input=json.dumps(scheme), status=status)


def lift(scheme, operators):
    return run_json("lift", "-", "--operators", operators, input=json.dumps(scheme))


def assert_rounded_from(text, value, digits):
    written = Decimal(text).as_tuple()
    assert len(written.digits) == digits
    mantissa = mpmath.mpf(int(Decimal((written.sign, written.digits, 0))))
    assert abs(mantissa - value / mpmath.mpf(10) ** written.exponent) <= 0.5


@pytest.mark.parametrize("digits", [200, 10000])
def test_yoshida_from_eight_digits_equals_its_closed_form(digits):
    refined = refine(rewritten(load("yoshida-4"), "{:.8g}".format), digits)
    with mpmath.workdps(digits + 20):
        w = 1 / (2 - mpmath.cbrt(2))
        closed = [w / 2, (1 - w) / 2, (1 - w) / 2, w / 2, w, 1 - 2 * w, w]
        for text, value in zip(refined["a"] + refined["b"], closed):
            assert_rounded_from(text, value, digits)
    assert refined["b"][3] == "0"


def test_equal_steps_stay_equal():
    refined = refine(rewritten(load("suzuki-5fold-o4"), "{:.6f}".format), 60)
    for text in refined["b"][:2]:
        assert_rounded_from(text, 1 / (4 - mpmath.cbrt(4)), 60)


def test_short_values_and_fractions_are_held():
    assert Fraction(refine(load("mclachlan-ss-m5-o4"), 50)["b"][0]) == Fraction(28, 100)
    assert {exact(x) for x in refine(load("bccm-real-a-q16-o6"), 50)["a"][1:]} == {exact("1/16")}
    ruth = {"a": ["7/24", "0.75000001", "-0.04166667"], "b": ["0.66666667", "-0.6666667", "1.0000001"]}
    assert refine(ruth, 20, "--order", 3, "--tolerance", 1e-5)["a"][:2] == [
        "7/24",
        "0.75000000000000000000",
    ]


def check_catalog_scheme(name):
    given = load(name)
    refined = refine(given, 50)
    proof = certify(given)
    assert proof["certified"] and proof["order"] == given["order"] == refined["order"]
    assert proof["radius"] < 1e-10
    for old, new in [(given, refined), (given.get("pair"), refined.get("pair"))]:
        if old:
            assert worst(new, most=8 if name in HARD else 2) < 1e-43
            assert distance(old, new) < 1e-10
            for x, y in zip(values(old), values(new)):
                assert (x.real != 0 or y.real == 0) and (x.imag != 0 or y.imag == 0)


@pytest.mark.parametrize("name", HARD)
def test_hard_schemes_refine_and_certify(name):
    check_catalog_scheme(name)


@pytest.mark.slow
@pytest.mark.lengthy
def test_the_whole_catalog_refines_and_certifies():
    for name in sorted(CATALOG.keys() - HARD):
        check_catalog_scheme(name)


@pytest.mark.parametrize("name", ["blanes-moan-4", "yoshida-6", "pp-5-6-ha", "morales-o8-m8"])
def test_four_places_are_restored_nearby(name):
    coarse = rewritten(load(name), "{:.4f}".format)
    refined = refine(coarse, 40)
    assert worst(refined, most=3) < 1e-35
    assert distance(coarse, refined) <= certify(coarse)["radius"] < 5e-4


def test_the_radius_bounds_the_distance_to_an_isolated_scheme():
    table = rewritten(load("yoshida-6"), "{:.10f}".format)
    true = distance(table, load("yoshida-6"))
    assert true <= certify(table)["radius"] < 1.2 * true


def test_an_exact_table_has_radius_zero():
    assert certify(load("strang"))["radius"] == 0
    almost_two_strang_steps = {"a": ["0.2501", "0.4998", "0.2501"], "b": ["0.5", "0.5", "0"]}
    assert certify(almost_two_strang_steps)["radius"] == 0


@pytest.mark.parametrize("noise", [1e-14, 2e-12])
def test_noise_does_not_hide_zeros_and_composition(noise):
    rng = random.Random(1)
    noisy = rewritten(load("yoshida-6"), lambda x: repr(x + rng.uniform(-noise, noise)))
    assert values(refine(noisy, 30)) == values(refine(load("yoshida-6"), 30))


def test_more_digits_continue_the_same_scheme():
    short = refine(load("malezic-ostmeyer-o6-q12-best-eff"), 30)
    assert distance(short, refine(short, 70)) < 1e-28


@pytest.mark.parametrize("name, shared", [("blanes-moan-4", 3), ("emb-5-4-a", 6)])
def test_an_embedded_pair_keeps_its_shared_exponentials(name, shared):
    refined = refine(load(name), 50)
    assert values(refined)[:shared] == values(refined["pair"])[:shared]
    assert worst(refined["pair"]) < 1e-47


def assert_estimates(scheme, tolerance):
    kappa = to_mp(*exact(scheme["pair"]["kappa"]))
    for first, second in zip(residuals(scheme, 3), residuals(scheme["pair"], 3)):
        assert abs(kappa * (first - second) - first) < tolerance


@pytest.mark.parametrize("name", ["milne-2-2", "milne-2-2-complex-i", "milne-2-2-complex-ii"])
def test_a_milne_pair_stays_proportional(name):
    assert_estimates(refine(load(name), 50), 1e-48)


def adjoint_pair():
    scheme = rewritten(load("ruth-3"), "{:.7f}".format)
    rows = {"a": ["0", *scheme["a"][::-1]], "b": [*scheme["b"][::-1], "0"]}
    return {**scheme, "pair": {"kind": "adjoint", "order": 3, **rows}}


def assert_adjoint(scheme):
    forward, backward = ([s for s in exponentials(t, to_mp) if s[1]] for t in (scheme, scheme["pair"]))
    assert forward == backward[::-1]


def test_an_adjoint_pair_stays_the_adjoint():
    refined = refine(adjoint_pair(), 30)
    assert_adjoint(refined)
    assert worst(refined) < 1e-28
    assert_adjoint(lift(refined, 3))


def with_pair(name, **changes):
    scheme = load(name)
    scheme["pair"] = {**scheme.get("pair", {}), **changes}
    return scheme


def single(x):
    return "{:.17g}".format(struct.unpack("f", struct.pack("f", x))[0])


def wrong_tables():
    good = rewritten(load("emb-4-3-ak-p"), repr)
    yield {**good, "a": good["b"], "b": good["a"]}, "order"
    yield {"a": good["b"], "b": good["a"]}, "exchanged"
    yield {**good, "b": [*good["b"][:-1], "0"]}, "order"
    yield {**good, "b": [good["b"][1], good["b"][0], *good["b"][2:]]}, "order"
    yield rewritten(load("yoshida-6"), single), "--tolerance"
    yield with_pair("blanes-moan-4", order=4), "pair"
    yield with_pair("milne-2-2", a=["1/2", "1/2"], b=["1", "0"]), "proportional"
    yield with_pair("ruth-3", kind="adjoint", **rewritten(load("emb-3-2-aks"), repr)), "adjoint"


@pytest.mark.parametrize("table, cause", list(wrong_tables()))
def test_a_wrong_table_is_neither_certified_nor_refined(table, cause):
    answer = certify(table, status=1)
    assert answer["certified"] is False and cause in answer["reason"]
    Path("kept.json").write_text("kept")
    run("refine", "-", "--digits", 30, "-o", "kept.json", input=json.dumps(table), status=1)
    assert Path("kept.json").read_text() == "kept"


def test_a_wrong_kappa_is_not_certified():
    assert certify(with_pair("milne-2-2", kappa="-1/9"))["certified"]
    assert "kappa" in certify(with_pair("milne-2-2", kappa="1/9"), status=1)["reason"]


def test_a_loose_tolerance_proves_nothing_false():
    assert not certify(load("blanes-moan-4"), "--order", 5, "--tolerance", 1, status=1)["certified"]


def test_single_precision_is_repaired_on_request():
    repaired = refine(rewritten(load("yoshida-6"), single), 30, "--tolerance", 1e-4)
    assert distance(repaired, load("yoshida-6")) < 1e-17


@pytest.mark.parametrize(
    "arguments",
    [
        "refine strang",
        "refine strang --digits 10001",
        "certify abc-ak-5-2 --order 9",
        "lift strang",
        "lift strang --operators 5",
        "lift abc-ak-5-2 --operators 4",
    ],
)
def test_bad_usage(arguments):
    assert run(*arguments.split(), status=2).stdout == ""


@pytest.mark.parametrize(
    "name, lem",
    [("strang", 1.20), ("yoshida-4", 26.04), ("blanes-moan-4", 0.11), ("blanes-moan-6", 0.45)],
)
def test_lifted_schemes_have_their_known_error(name, lem):
    lifted = lift(load(name), 3)
    steps = [(letter, x.real) for letter, x in exponentials(lifted, complex) if x]
    norm = sum(residual(w, steps) ** 2 for w in lyndon_words(3, lifted["order"] + 1)) ** 0.5
    assert norm == pytest.approx(lem, abs=0.005)
    m = len(load(name)["a"]) - 1
    assert len(lifted["a"]) == 2 * m + 1
    sequence = [step for step in exponentials(lifted, lambda *parts: parts) if any(step[1])]
    assert sequence == sequence[::-1]
    assert "".join(letter for letter, _ in sequence) == "A" + "BCBA" * m


@pytest.mark.parametrize("operators", [3, 4])
@pytest.mark.parametrize("name", ["ruth-3", "ccdv-real-a-o4", "emb-4-3-ak-p"])
def test_lifted_schemes_keep_their_order(name, operators):
    lifted = lift(load(name), operators)
    assert lifted["order"] == load(name)["order"]
    assert worst(lifted) < 1e-16 and worst(lifted.get("pair", lifted)) < 1e-16
    assert certify(lifted)["radius"] < 1e-16
    assert worst(refine(lifted, 60)) < 1e-57


def test_lifted_pairs_stay_pairs():
    embedded = lift(load("emb-4-3-m-ak"), 3)
    assert values(embedded)[:15] == values(embedded["pair"])[:15]
    assert_estimates(lift(with_pair("milne-2-2", kappa="-1/9"), 4), 1e-70)


def test_a_lift_past_the_stage_limit_is_refused():
    long = json.dumps({"a": ["1/100"] * 100, "b": ["1/100"] * 100})
    assert "199 stages" in run("lift", "-", "--operators", 3, input=long, status=2).stderr
