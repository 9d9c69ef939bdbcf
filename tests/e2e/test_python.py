"""The Python package gives what the command line gives, and behaves as a guest in its process."""

import copy
import importlib
import json
import logging
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from campaigns import PATIENCE, SMALL, background, best, saved_starts, search, wait_until
from support import ROOT, SPLITGEN, run, run_json

pytestmark = pytest.mark.slow

PACKAGES = str(Path(SPLITGEN).parent / "python")
PROBLEM = {"order": 4, "stages": 7, "ansatz": "symmetric"}
HALVES = ["1/2", "1/2"]


@pytest.fixture
def sg(monkeypatch):
    """Not imported at the top, where a sanitizer's run would load it too."""
    monkeypatch.syspath_prepend(PACKAGES)
    monkeypatch.setenv("PYTHONPATH", PACKAGES)
    return importlib.import_module("splitgen")


def test_it_needs_only_the_standard_library_and_has_the_programs_version(sg):
    script = "import splitgen; splitgen.Scheme([1], [1]); print('splitgen', splitgen.__version__)"
    output = subprocess.check_output([sys.executable, "-B", "-S", "-c", script], text=True)
    assert output == run("--version").stdout


def test_the_manuals_examples_run(sg, capsys):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    exec("".join(blocks), {})
    assert "b2 alone is wrong" in capsys.readouterr().out
    assert "mine_step" in Path("mine.h").read_text()


@pytest.mark.parametrize(
    "given, text, value",
    [
        (Fraction(1, 3), "1/3", 1 / 3),
        ("-1/3", "-1/3", -1 / 3),
        (Decimal("0.1234567890123456789012"), "0.1234567890123456789012", 0.12345678901234568),
        (0.1 + 0.2, "0.30000000000000004", 0.1 + 0.2),
        (1e-20, "1e-20", 1e-20),
        (0.25 - 1e-20j, "0.25-1e-20i", 0.25 - 1e-20j),
        ("1/3+1/7i", "1/3+1/7i", complex(1 / 3, 1 / 7)),
        (np.int8(-3), "-3", -3.0),
        (np.float32(0.1), "0.1", 0.1),
        (np.complex64(0.1 + 0.2j), "0.1+0.2i", 0.1 + 0.2j),
        (np.array(0.75), "0.75", 0.75),
    ],
    ids=repr,
)
def test_numbers_keep_their_digits(sg, given, text, value):
    scheme = sg.Scheme(a=[given, 0], b=[1, 0])
    assert scheme.to_dict()["a"] == [text, "0"]
    assert scheme.a == (value, 0) and {type(x) for x in scheme.a} == {type(value)}


def test_rows_may_be_arrays_and_other_keys_are_kept(sg):
    published = sg.load("blanes-moan-4")
    rows = np.array([published.a, published.b])
    scheme = sg.Scheme(*rows, order=np.int64(4), lengths=np.arange(2), note={"by": "me"})
    assert (scheme.a, scheme.stages, scheme.operators, scheme.c) == (published.a, 7, 2, None)
    assert sg.check(scheme).order == 4
    refined = sg.refine(scheme, digits=30)
    assert (refined.lengths, refined.note) == ([0, 1], {"by": "me"})


def test_a_gradient_is_a_row(sg):
    kicks = ["1/6", "2/3", "1/6"]
    scheme = sg.Scheme([0, *HALVES], kicks, gradient=[0, Fraction(1, 72), 0], structure="rkn")
    assert (scheme.gradient, scheme.structure) == ((0, 1 / 72, 0), "rkn")
    assert re.search(r"stage +a +b +gradient\n.*\n +2 +1/2 +2/3 +1/72\n", str(scheme))
    assert sg.load("strang").gradient is None


def test_a_scheme_is_a_value_with_all_its_digits(sg):
    scheme = sg.refine("yoshida-4", digits=5000)
    assert scheme.to_dict() == json.loads(run("refine", "yoshida-4", "--digits", 5000).stdout)
    assert scheme.b[0] == pytest.approx(1 / (2 - 2 ** (1 / 3)), rel=1e-15)
    twins = [pickle.loads(pickle.dumps(scheme)), copy.deepcopy(scheme), sg.load(scheme)]
    twins += [sg.parse(scheme.to_json()), sg.Scheme(**scheme.to_dict())]
    assert {scheme, *twins} == {scheme} and scheme != sg.load("yoshida-4")
    with pytest.raises(AttributeError, match="never changes"):
        scheme.name = "other"


def test_a_scheme_prints_as_a_table(sg):
    assert repr(sg.load("strang")) == str(sg.load("strang")) == (
        "strang: 2 stages, order 2\n  stage     a   b\n      1   1/2   1\n      2   1/2   0"
    )
    assert "pair: 3 stages, kind embedded, order 2" in str(sg.load("emb-3-2-a-complex"))


def test_names_do_not_drive_the_terminal(sg):
    name = "é\x1b[2J\x9b\u202e\r"
    scheme = sg.Scheme(HALVES, [1, 0], name=name)
    with pytest.raises(sg.InvalidInput) as refusal:
        sg.load(name)
    assert scheme.name == name
    for shown in scheme, sg.Schemes([scheme]), sg.check(scheme), refusal.value:
        assert "é" in str(shown) and str(shown).replace("\n", "").isprintable()


def test_reports_are_those_of_the_command_line(sg):
    Path("table.csv").write_text(run("export", "blanes-moan-4", "--format", "csv").stdout)
    checked = sg.check(Path("table.csv"), objective="random", step=Fraction(1, 2))
    assert checked.to_dict() == run_json("check", "table.csv", "--objective=random", "--step=0.5")
    assert checked.order == checked["order"] == 4
    assert isinstance(checked.leading_term[0].coefficient, float)
    assert sg.parse(Path("table.csv").read_text().encode("utf-16")).a == sg.load("table.csv").a
    assert sg.certify("yoshida-4").to_dict() == run_json("certify", "yoshida-4")
    lifted = sg.lift("strang", operators=3)
    assert lifted.to_dict() == json.loads(run("lift", "strang", "--operators", 3).stdout)

    names = ["strang", "yoshida-4"]
    options = {"problem": ["kepler", "hermitian"], "t_end": np.array([1.0, 2.0])}
    expected = run_json("compare", *names, "--problem=kepler", "--problem=hermitian", "--t-end=1,2")
    assert sg.compare(*names, **options).to_dict() == expected
    assert sg.compare(map(sg.load, names), **options).to_dict() == expected


def test_the_catalog_holds_the_schemes_that_load_gives(sg):
    listed = sg.catalog(order=4, operators=2, structure="general")
    expected = run_json("catalog", "-p", 4, "--operators", 2)["schemes"]
    assert [(s.name, s.cost, s.lem) for s in listed] == [
        (s["name"], s["cost"], s["lem"]) for s in expected
    ]
    assert listed == [sg.load(scheme.name) for scheme in listed]


def test_structures_pass_through(sg):
    chin = sg.Scheme(a=[0, "1/2", "1/2"], b=["1/6", "2/3", "1/6"], gradient=[0, "1/72", 0])
    assert sg.check(chin, order=4).rkn_order == 4 and "gradient" in str(chin)
    found = sg.search(order=4, stages=3, ansatz="symmetric", outer="B", gradient=[2], starts=100)[0]
    assert found.gradient == pytest.approx(chin.gradient) and found.trees == pytest.approx(0.884538)
    gauss = sg.search(generalized_order=(4, 2), stages=3, ansatz="symmetric", starts=100)[0]
    assert gauss.a[0] == pytest.approx(0.5 - 3**0.5 / 6)
    assert "chin-4a" in [scheme.name for scheme in sg.catalog(order=4)]


def test_export_returns_the_text_and_replaces_the_file(sg):
    Path("y.h").write_text("old")
    os.link("y.h", "held by a reader")
    text = sg.load("yoshida-4").export("c", name="y", as_is=np.True_, complex=False, output="y.h")
    assert text == run("export", "yoshida-4", "--format", "c", "--name", "y", "--as-is").stdout
    assert Path("y.h").read_text() == text and Path("held by a reader").read_text() == "old"
    with pytest.raises(sg.NegativeAnswer, match="as-is"):
        sg.export("strang", "c", order=4, output=Path("y.h"))
    assert Path("y.h").read_text() == text


def test_search_gives_the_command_lines_schemes_and_best_json(sg, capfd):
    expected = search(SMALL, "--starts", 500, "--top", 3, "-o", "shell")
    found = sg.search(**PROBLEM, starts=np.int64(500), top=3, output=Path("python"), seed=None)
    assert capfd.readouterr() == ("", "")
    assert (found.starts, len(found)) == (500, 3)
    for scheme, entry in zip(pickle.loads(pickle.dumps(found)), expected["schemes"]):
        assert (scheme.objective, scheme.hits) == (entry["objective"], entry["hits"])
        assert scheme.b == tuple(map(float, entry["b"]))
    assert found[0].to_dict() == best("shell")
    assert found[0].export("json") == run("export", "shell/best.json", "--format", "json").stdout


def test_pair_keeps_its_figures_out_of_the_file(sg):
    found = sg.pair(sg.load("ruth-3"), kind="adjoint", output="pair")[0]
    assert found.to_dict() == best("pair")
    assert found.pair.kind == "adjoint" and found.pair.next_term > 0
    assert sg.Scheme(found.a, found.b, pair=found.pair).pair == found.pair


def test_ranges_sweep_and_a_dict_fixes(sg):
    found = sg.search(order=2, stages=range(2, 4), fix={"a1": Fraction(1, 3)}, starts=64)
    assert [case.stages for case in found.cases] == [2, 3]
    assert {scheme.to_dict()["a"][0] for scheme in found} == {"1/3"}


def test_a_search_from_a_scheme_resumes_like_one_from_its_name(sg):
    sg.search(**PROBLEM, from_=sg.load("blanes-moan-4"), starts=64)
    assert sg.search(**PROBLEM, from_="blanes-moan-4", starts=32).starts == 64


def test_a_negative_answer_keeps_its_report(sg):
    with pytest.raises(sg.NegativeAnswer, match="order 0, not 2") as refusal:
        sg.check(sg.Scheme(HALVES, [1, 0.1], order=2))
    error = pickle.loads(pickle.dumps(refusal.value))
    assert (error.status, error.report.passed, error.report.diagnosis.kind) == (1, False, "entry")
    assert error.report.diagnosis.repaired.b == (1, 0)
    with pytest.raises(sg.NegativeAnswer, match="no scheme found") as refusal:
        sg.search(order=3, stages=2, starts=64)
    assert (refusal.value.report, refusal.value.report.starts) == ([], 64)


BAD_CALLS = {
    "did you mean --stages": lambda sg: sg.search(order=4, stage=7),
    "--order needs a value": lambda sg: sg.check("strang", order=True),
    "--order: expected a number": lambda sg: sg.check("strang", order=object()),
    "nearest names are strang": lambda sg: sg.check("strong"),
    "expected a Scheme": lambda sg: sg.check(sg.catalog(order=2)),
    "equal length": lambda sg: sg.Scheme(HALVES, [1]),
    "'b': expected a number": lambda sg: sg.Scheme([1], [None]),
    "a1": lambda sg: sg.Scheme([np.nan], [1]),
    "nothing to compare": lambda sg: sg.compare(),
    "cannot write": lambda sg: sg.export("strang", "c", output="no/folder.h"),
    "name of a file": lambda sg: sg.export("strang", "c", output="-"),
    "strang.*NUL": lambda sg: sg.load("strang\0"),
    "prefix.*NUL": lambda sg: sg.export("strang", "c", name="prefix\0"),
    "name.*NUL": lambda sg: sg.Scheme([1], [1], name="\0"),
    "a = 1.*NUL": lambda sg: sg.parse("a = 1\0"),
}


@pytest.mark.parametrize("message", BAD_CALLS)
def test_bad_input_is_refused_with_its_cause(sg, message):
    with pytest.raises(sg.InvalidInput, match=message):
        BAD_CALLS[message](sg)


def test_a_missing_compiler_is_the_environments_fault(sg, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(sg.EnvironmentFailure, match="no-such-compiler"):
        sg.search(**PROBLEM)


def test_only_warnings_are_logged_as_warnings(sg, caplog):
    caplog.set_level(logging.INFO, "splitgen")
    sg.search(**PROBLEM, starts=32)
    sg.search(**PROBLEM, starts=64)
    sg.refine("yoshida-4", digits=20)
    sg.export("blanes-moan-4", "c", precision="quad")
    assert [record.levelname for record in caplog.records] == ["INFO"] * 5
    sg.search(**PROBLEM, starts=64, target=1e-9)
    assert caplog.record_tuples[-1] == ("splitgen", logging.WARNING, "The target 1e-09 was not reached.")


def test_an_exception_in_progress_stops_the_search_and_keeps_its_work(sg):
    seen = []

    def watch(progress):
        seen.append(progress)
        if progress.starts > 0:
            assert sg.check("strang").passed
            raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        sg.search(**PROBLEM, time=10 * PATIENCE, output="kept", progress=watch)
    assert (seen[0].phase, seen[-1].phase) == ("compiling", "searching")
    assert saved_starts("kept") >= seen[-1].starts


def interrupt(condition, number=signal.SIGINT, prelude=""):
    """Signals a search that would not end, and returns the traceback."""
    script = f"""import signal, splitgen
signal.signal(signal.SIGINT, signal.default_int_handler)
{prelude}
splitgen.search(**{PROBLEM}, time=1e6, output="kept")"""
    with background(sys.executable, "-B", "-c", script) as process:
        wait_until(condition)
        process.send_signal(number)
        return process.communicate(timeout=PATIENCE)[1]


def test_ctrl_c_stops_a_search_and_the_same_call_resumes(sg):
    assert interrupt(lambda: saved_starts("kept") > 0).endswith("\nKeyboardInterrupt\n")
    kept = saved_starts("kept")
    assert best("kept")["order"] == 4
    assert sg.search(**PROBLEM, starts=1, output="kept").starts == kept


def test_ctrl_c_stops_the_compiler(sg, monkeypatch):
    Path("cc").write_text("#!/bin/sh\ntouch began; sleep 1000\n")
    Path("cc").chmod(0o755)
    monkeypatch.setenv("CC", str(Path("cc").resolve()))
    traceback = interrupt(Path("began").exists)
    assert traceback.endswith("\nKeyboardInterrupt\n") and "NegativeAnswer" not in traceback


def test_another_signals_handler_can_stop_a_search(sg):
    prelude = "signal.signal(signal.SIGTERM, lambda *_: exit('my handler'))"
    assert interrupt(lambda: saved_starts("kept") > 0, signal.SIGTERM, prelude) == "my handler\n"


def test_the_users_handler_decides_and_is_restored(sg):
    calls = []

    def handler(number, frame):
        calls.append(number)

    before = signal.signal(signal.SIGINT, handler)
    try:
        found = sg.search(**PROBLEM, starts=500, progress=lambda _: signal.raise_signal(signal.SIGINT))
        assert calls and found.starts == 500 and signal.getsignal(signal.SIGINT) is handler
    finally:
        signal.signal(signal.SIGINT, before)


def search_and_compare(folder):
    sg = sys.modules["splitgen"]
    found = sg.search(**PROBLEM, starts=500, threads=2, output=folder)[0]
    return found, sg.compare(found, "strang", problem="kepler", t_end=1)


def test_threads_and_forked_children_get_the_same_answers(sg):
    expected = search_and_compare("alone")
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(search_and_compare, ["one", "two"])) == [expected] * 2
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map_async(search_and_compare, ["three", "four"]).get(PATIENCE) == [expected] * 2


def test_source_files_are_read_as_the_keywords_say(sg, caplog):
    Path("two.c").write_text("double w[] = {1.3512071919596578};\ndouble a[] = {1/2, 1/2}, b[] = {1};")
    with pytest.raises(sg.InvalidInput, match="there are 2 tables"):
        sg.load("two.c")
    assert sg.check(sg.load("two.c", table="w")).order == 4 and "guess" in caplog.text
    assert sg.check("two.c", table=2).diagnosis.kind == "language"
    assert sg.parse("a = [1/2]\nb = [1]", language="python", reading="half").a == (0.5, 0.5)
