"""The Python package gives what the command line gives, and behaves as a guest in its process."""

import copy
import ctypes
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
from campaigns import PATIENCE, SMALL, background, best, contents, saved_starts, search, wait_until
from pages import python_examples
from support import ROOT, SPLITGEN, run, run_json

pytestmark = pytest.mark.slow

PROBLEM = {"order": 4, "stages": 7, "ansatz": "symmetric"}
HALVES = ["1/2", "1/2"]


def test_it_needs_only_the_standard_library_and_has_the_programs_version(sg):
    script = "import splitgen; splitgen.Scheme([1], [1]); print('splitgen', splitgen.__version__)"
    output = subprocess.check_output([sys.executable, "-B", "-S", "-c", script], text=True)
    assert output == run("--version").stdout


def test_the_manuals_examples_run(sg, capsys):
    exec(python_examples("docs/python.md"), {})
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
    "nothing to merge": lambda sg: sg.merge(output="all"),
    "--output is missing": lambda sg: sg.generate(**PROBLEM),
    "folder, not int": lambda sg: sg.list(1),
    "nowhere": lambda sg: sg.list("nowhere"),
    "raise --max-terms": lambda sg: sg.conditions(**PROBLEM, max_terms=1),
    "get only the text": lambda sg: sg.conditions(**PROBLEM, output="-"),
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


def in_python(script, **environment):
    command = [sys.executable, "-B", "-c", script]
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **environment})
    assert done.returncode == 0, done.stderr
    return done


def shared_library(name, source):
    Path(f"{name}.c").write_text(source)
    subprocess.run(["cc", "-shared", "-fPIC", f"{name}.c", "-o", f"{name}.so"], check=True)
    return str(Path(f"{name}.so").resolve())


TUNING = {"order": 2, "stages": 4, "ansatz": "symmetric", "steps": 30, "starts": 64}
OSCILLATOR = """
def oscillator(a, b, steps, case):
    q, p, h = 0, 1 + 0.1 * case, 10 / steps
    for _ in range(steps):
        for drift, kick in zip(a, b):
            q += drift * h * p
            p -= kick * h * (q + 0.1 * q**3)
    return q, p
"""


@pytest.mark.parametrize("is_refused", [False, True], ids=["own directory", "unshare refused"])
def test_a_simulator_may_change_directory(sg, is_refused):
    """Docker, for one, refuses unshare."""
    refusal = shared_library("refusal", "int unshare(int flags) { return -1; }") if is_refused else ""
    Path("work").mkdir()
    Path("start.json").write_text(sg.load("strang").to_json())
    script = f"""import os, splitgen{OSCILLATOR}
work, runs = os.path.abspath("work"), []
def simulate(scheme, steps, case):
    if not runs:
        os.chdir("work")
    runs.append(os.getcwd())
    return oscillator(scheme.a, scheme.b, steps, case)
splitgen.tune(simulate, **{TUNING}, output="kept", from_="start.json", baseline="start.json")
assert {{*runs, os.getcwd()}} == {{work}}"""
    in_python(script, LD_PRELOAD=refusal, SPLITGEN_CACHE="cache")
    assert best("kept")["order"] >= 2 and list(Path("cache").glob("*.so")) and not os.listdir("work")


def test_paths_hold_when_another_thread_changes_directory(sg):
    if ctypes.CDLL(None).unshare(0) != 0:
        pytest.skip("this system gives a thread no working directory of its own")
    home = Path.cwd()
    Path("away").mkdir()
    Path("model.py").write_text(f"""import sys{OSCILLATOR}
table = list(map(float, open(sys.argv[1]).read().split()[1:]))
print(*oscillator(table[::2], table[1::2], int(sys.argv[2]), int(sys.argv[3])))""")
    Path("simulate").write_text(f'#!/bin/sh\nexec {sys.executable} -S model.py "$@"\n')
    Path("simulate").chmod(0o755)
    with ThreadPoolExecutor(1) as other:
        other.submit(os.getcwd).result()

        def leave(progress):
            other.submit(os.chdir, home / "away").result()

        sg.tune(run=Path("./simulate"), **TUNING, baseline="strang", runs=12, progress=leave)
        os.chdir(home)
        sg.search(**PROBLEM, starts=64, progress=leave)
    assert len(list(home.glob("out/*/best.json"))) == 2 and not os.listdir(home / "away")


TEXTS = {
    "numpy string": np.str_,
    "bytes": str.encode,
    "bytearray": lambda text: bytearray(text.encode()),
    "numpy bytes": np.bytes_,
    "array": np.array,
    "array of bytes": lambda text: np.array(text.encode()),
    "path": Path,
    "array of a path": lambda text: np.array(Path(text)),
}


@pytest.mark.parametrize("kind", TEXTS)
def test_text_may_be_of_any_type(sg, kind):
    text = TEXTS[kind]
    strang = sg.Scheme(HALVES, [1, 0], name="mine", note=["x"])
    rows = [text("1/2")] * 2, np.array(["1", "0"])
    assert sg.Scheme(*rows, name=text("mine"), note=[text("x")]) == strang
    assert sg.load(text("strang")) == sg.load("strang")
    assert sg.check(text("strang"), objective=text("random")) == sg.check("strang", objective="random")
    assert sg.export(strang, text("c"), name=text("n"), output=text("n.h")) == Path("n.h").read_text()
    expected = sg.compare("strang", problem="kepler", t_end=1)
    assert sg.compare(text("strang"), problem=text("kepler"), t_end=text("1")) == expected
    assert sg.compare([text("strang")], problem=[text("kepler")], t_end=[text("1")]) == expected
    with pytest.raises(sg.InvalidInput, match="no-such-program"):
        sg.tune(run=[text("no-such-program"), text("1")], **TUNING)


def test_numpy_values_serve_as_pythons_do_or_are_refused(sg):
    scheme = sg.Scheme([1], [1], order=np.array(1), weight=np.float32(0.1), is_mine=np.array(True))
    assert scheme == sg.Scheme([1], [1], order=1, weight=0.1, is_mine=True)
    assert sg.parse(np.array(scheme.to_json())) == sg.parse(np.bytes_(scheme.to_json())) == scheme
    with pytest.raises(sg.InvalidInput, match="'no such program'"):
        sg.tune(run=np.array(["no such program", "1"]), **TUNING)
    for odd in np.datetime64("2020"), np.timedelta64(1, "s"), np.ma.masked, np.ones((1, 1, 1)):
        with pytest.raises(sg.InvalidInput):
            sg.check("strang", order=odd)
        with pytest.raises(sg.InvalidInput):
            sg.Scheme([odd], [1])


SIGNAL_STATE = r"""
#include <signal.h>
#include <stdio.h>
static unsigned long bits(const sigset_t *set) { return *(const unsigned long *)set; }
static void own_handler(int number) {}
void install(int number) {
    struct sigaction action = {.sa_handler = own_handler, .sa_flags = SA_RESTART | SA_NODEFER};
    sigaddset(&action.sa_mask, SIGHUP);
    sigaction(number, &action, NULL);
}
const char *state(void) {
    static char text[8192];
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    char *end = text + sprintf(text, "%lx", bits(&blocked));
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action = {0};
        sigaction(number, NULL, &action);
        end += sprintf(end, "\n%d %p %x %lx", number, action.sa_handler, action.sa_flags,
                       bits(&action.sa_mask));
    }
    return text;
}
"""


def test_signals_stay_as_they_are_below_python(sg):
    script = f"""import ctypes, faulthandler, signal, splitgen
c = ctypes.CDLL({shared_library("signals", SIGNAL_STATE)!r})
c.state.restype = ctypes.c_char_p
for number in signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM:
    signal.signal(number, lambda *_: print("handled"))
faulthandler.enable()
faulthandler.register(signal.SIGUSR1, chain=True)
c.install(signal.SIGUSR2)
signal.siginterrupt(signal.SIGALRM, False)
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGWINCH])
states = {{c.state()}}
splitgen.search(**{PROBLEM}, starts=64, progress=lambda _: states.add(c.state()))
assert states == {{c.state()}}
signal.raise_signal(signal.SIGUSR1)"""
    done = in_python(script)
    assert "most recent call first" in done.stderr and done.stdout == "handled\n"


C_CALLER = r"""
#include <splitgen/splitgen.h>
#include <stdio.h>
#include <string.h>

/* caller COMMAND [FOLDER]... [--NAME VALUE]... */
int main(int count, const char **words) {
    splitgen_job *job = splitgen_job_new();
    for (; count > 3 && words[count - 2][0] == '-'; count -= 2)
        splitgen_set(job, words[count - 2] + 2, words[count - 1]);
    int status = !strcmp(words[1], "conditions") ? splitgen_conditions(job)
                 : !strcmp(words[1], "generate") ? splitgen_generate(job)
                 : !strcmp(words[1], "list")     ? splitgen_list(job, words[2])
                                                 : splitgen_merge(job, words + 2, count - 2);
    fputs(splitgen_output(job), stdout);
    return status;
}
"""


@pytest.fixture(scope="module")
def in_c(tmp_path_factory):
    program, build = tmp_path_factory.mktemp("c") / "caller", Path(SPLITGEN).parent
    flags = [f"-I{ROOT}/include", f"-L{build}", f"-Wl,-rpath,{build}", "-lsplitgen"]
    subprocess.run(["cc", "-xc", "-", *flags, "-o", program], input=C_CALLER, text=True, check=True)
    return lambda *words: subprocess.check_output([program, *words], text=True)


def as_words(options):
    return [word for name, value in options.items() for word in (f"--{name}", str(value))]


@pytest.mark.parametrize(
    "options",
    [
        {"order": 4, "stages": 4, "format": "json"},
        {"order": 6, "stages": 10},
        {"order": 4, "stages": 4, "structure": "rkn", "ansatz": "symmetric", "format": "sympy"},
    ],
    ids=str,
)
def test_conditions_agree_in_the_shell_in_c_and_in_python(sg, in_c, options, capfd):
    expected = run("conditions", *as_words(options)).stdout
    assert sg.conditions(**options) == in_c("conditions", *as_words(options)) == expected
    assert sg.conditions(**options, output="streamed") == ""
    assert Path("streamed").read_text() == expected and capfd.readouterr() == ("", "")


def test_conditions_can_be_stopped_and_then_leave_the_old_file(sg):
    def stop(progress):
        raise LookupError(progress.phase)

    Path("old").write_text("old")
    with pytest.raises(LookupError, match="working"):
        sg.conditions(order=8, stages=16, output="old", progress=stop)
    assert contents(".") == {"old": b"old"}


def test_generate_agrees_in_the_shell_in_c_and_in_python(sg, in_c):
    options = {**PROBLEM, "prefix": "mine"}
    said = run("generate", *as_words(options), "-o", "shell").stderr
    report = sg.generate(**options, output=Path("python"))
    from_c = json.loads(in_c("generate", *as_words(options), "--output", "c"))
    assert contents("python") == contents("c") == contents("shell")
    assert report.to_dict() == {**from_c, "directory": "python"}
    assert "{unknowns} unknowns, {conditions} conditions, {leading_terms} lead".format(**report) in said


def test_list_and_merge_agree_in_the_shell_in_c_and_in_python(sg, in_c):
    found = [sg.search(**PROBLEM, starts=128, shard=f"{i}/2", output=f"s{i}") for i in (1, 2)]
    assert sg.list(Path("s1")) == found[0]
    expected = run("merge", "s1", "s2", "-o", "shell", "--top", 2, "--json").stdout
    assert in_c("merge", "s1", "s2", "--output", "c", "--top", "2") == expected
    assert in_c("list", "c", "--top", "2") == expected
    figures = [(entry["objective"], entry["hits"]) for entry in json.loads(expected)["schemes"]]
    for schemes in sg.merge(["s1"], Path("s2"), output="python", top=2), sg.list("shell", top=2):
        assert [(scheme.objective, scheme.hits) for scheme in schemes] == figures
        assert schemes.starts == sum(shard.starts for shard in found)
    assert best("python") == best("c") == best("shell")


def test_importing_everything_leaves_pythons_list(sg):
    names = {}
    exec("from splitgen import *", names)
    assert "merge" in names and "list" not in names
