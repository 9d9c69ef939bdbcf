"""`tune --steps` on a simulator of the tests, whose errors are measured against SciPy's solution."""

import json
import math
import os
import pty
import re
import runpy
import shutil
import signal
import subprocess
import tarfile
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import expm
from support import ROOT, SPLITGEN, exponentials, lyndon_words, residual, run, run_json
from tunings import baseline_table, catalog_table, compiled, flat, kinds, soon, starts, true_error

EFFORT = "--starts", 300, "--threads", 1
SECOND = "-p", 2, "-s", 4, "--ansatz", "symmetric", *EFFORT
FOURTH = "-p", 4, "-s", 7, "--ansatz", "symmetric", *EFFORT


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return compiled("tests/data/tune/simulator.c", tmp_path_factory.mktemp("a simulator"))


@pytest.fixture
def options(program):
    return lambda mode, steps=40: ("--run", f"'{program}' {mode}", "--steps", steps, "-o", "mine")


def first_probe(options, *more):
    """The number of the start at which a sound tuning runs its first probe."""
    run("tune", *SECOND, *options("sound"), *more)
    (roles,) = json.loads(Path("mine/tuning.json").read_text())["problems"].values()
    keys = [key for key in roles if roles[key]["role"] == "probe"]
    probes = [next(Path("mine/runs").glob(f"{key}-*.json")) for key in keys]
    tables = [flat(json.loads(path.read_text())["scheme"]) for path in probes]
    return 1 + min([table for _, _, table in starts()].index(table) for table in tables)


def is_gone(process_id):
    def has_ended():
        try:
            return ") Z" in Path(f"/proc/{process_id}/stat").read_text()
        except OSError:
            return True

    return soon(has_ended, 5)


def begin_anew(*faults):
    """See obey_faults in simulator.c."""
    shutil.rmtree("mine", ignore_errors=True)
    Path("runs.log").unlink(missing_ok=True)
    Path("faults").write_text("\n".join(faults))


def figures(result):
    keys = "baseline", "reference", "ratio", "held_out_ratio", "half_step_ratio", "double_step_ratio"
    return [result[key] for key in (*keys, "dropped", "doubts")]


def test_the_gain_is_real_and_the_result_is_a_scheme_like_any_other(options):
    result = run_json("tune", *FOURTH, *options("last-bits"), "--baseline", "blanes-moan-4", "--jobs", 3)
    best, baseline = result["schemes"][0], catalog_table("blanes-moan-4")
    for key, steps, case in [
        ("ratio", 40, 1),
        ("held_out_ratio", 40, 2),
        ("half_step_ratio", 80, 2),
        ("double_step_ratio", 20, 2),
    ]:
        truth = true_error(flat(best), steps, case) / true_error(baseline, steps, case)
        assert result[key] == pytest.approx(truth, rel=0.02), key
    assert result["held_out_ratio"] < 0.2 and result["trusted"] and result["misfit"] < 0.02
    needed = round(40 / (1 - result["steps_saved"]))
    errors = [true_error(baseline, steps, 2) for steps in (needed, needed - 2)]
    assert errors[0] <= true_error(flat(best), 40, 2) < errors[1] and (needed, 2, baseline) in starts()

    assert result["runs"] == len(starts()) < 50 and (40, 1, flat(best)) in starts()
    assert result["ratio"] == best["objective"] <= result["untuned_ratio"]
    assert len({table for _, case, table in starts() if case == 2}) == 4  # with two to check by
    for word in lyndon_words(2, 3) + lyndon_words(2, 4):
        assert abs(residual(word, exponentials(best))) < 1e-14
    assert run_json("certify", "mine")["order"] == 4
    stored = json.loads(Path("mine/best.json").read_text())
    assert stored["a"] == best["a"] and stored["tuned_for"]["steps"] == [40]
    assert "last-bits" in run("export", "mine", "--format", "c").stdout


def test_resuming_repeats_one_run_of_each_case_and_notices_a_change(options):
    first = run("tune", *SECOND, *options("sound"))
    assert re.match(r"On the held-out case, the tuned scheme has 0\.\d+ times the error", first.stdout)
    assert re.search(r"\d+ of about \d+ runs done, about \d+ s left", first.stderr)
    made, best = len(starts()), Path("mine/best.json").read_text()
    assert run_json("tune", *SECOND, *options("sound"))["runs"] == 2
    assert len(starts()) == made + 2 and Path("mine/best.json").read_text() == best

    kept = sorted(Path("mine/runs").glob("*.json"))
    assert "has changed" in run("tune", *SECOND, *options("changed"), status=2).stderr
    assert sorted(Path("mine/runs").glob("*.json")) == kept and len(starts()) == made + 4
    assert "columns 'a b'" in run("tune", *SECOND, "--complex", *options("sound"), status=2).stderr

    kept[0].write_text(kept[0].read_text()[:-30])
    assert "damaged" in run("tune", *SECOND, *options("sound")).stderr
    assert Path("mine/best.json").read_text() == best
    notes = Path("mine/tuning.json")
    notes.write_text(json.dumps({**json.loads(notes.read_text()), "version": 2}))
    assert "format version 2" in run("tune", *SECOND, *options("sound"), status=2).stderr


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_tuning_leaves_no_process_and_resumes(options, ending):
    arguments = ["tune", *SECOND, *options("hang-at-10")]
    tuning = subprocess.Popen([SPLITGEN, *map(str, arguments)], stderr=subprocess.PIPE, text=True)
    hung = Path("hung.log")
    assert soon(lambda: hung.exists() and len(hung.read_text().split()) == 2)
    assert "another splitgen" in run(*arguments, status=2).stderr
    tuning.send_signal(ending)
    said = tuning.communicate(timeout=60)[1]
    assert all(map(is_gone, hung.read_text().split()))
    assert ending == signal.SIGKILL or (tuning.returncode == 1 and "same command resumes" in said)
    done = set(starts()[:9])
    assert run_json(*arguments)["held_out_ratio"] < 1
    assert len([start for start in starts()[10:] if start in done]) == 1


@pytest.mark.parametrize(
    "before, after, cases, changed",
    [
        ("sound", "moved-2", 2, 2),
        ("sound", "moved-3", 2, 3),
        ("sound", "no-case", 1, 2),
        ("no-case", "sound", 1, 2),
    ],
)
def test_a_change_in_any_one_case_is_noticed(options, before, after, cases, changed):
    arguments = "tune", *SECOND, "--cases", cases, "--runs", 8 * cases
    run(*arguments, *options(before))
    said = run(*arguments, *options(after), status=2).stderr
    assert f"has changed: on a run of case {changed} " in said
    if changed > cases:
        for path in Path().glob(re.search(r"delete (\S+)", said)[1]):
            path.unlink()
        resumed = run_json(*arguments[:-2], *options(after))
        assert (resumed["held_out_ratio"] is None) == (after == "no-case")


def test_a_tuning_of_an_earlier_release_resumes(options):
    """Commit da80433 made it with these options and the fault "4 0 0 crash", and so
    kept a failure of the best published scheme. Never remake it with a later program."""
    with tarfile.open(ROOT / "tests/data/tune/released.tar.xz") as archive:
        archive.extractall()
    stored, notes = json.loads(Path("mine/best.json").read_text()), Path("mine/tuning.json").read_text()
    result = run_json("tune", *SECOND, *options("sound"))
    assert result["schemes"][0]["a"] == stored["a"] and result["runs_kept"] > result["runs"] + 20
    assert result["distinct"] == len(*json.loads(notes)["problems"].values())
    begin_anew()
    baseline = run_json("tune", *SECOND, *options("sound"))["baseline"]
    assert result["baseline"] == baseline != stored["tuned_for"]["baseline"]


def test_every_run_may_fail_once(options, program):
    sound = run_json("tune", *SECOND, *options("sound"))
    begin_anew()
    once = 'm=$(basename "$1")-$2-$3; [ -e $m ] || { : >$m; exit 1; }'
    Path("flaky").write_text(f"{once}\nexec '{program}' sound \"$@\"")
    flaky = run_json("tune", *SECOND, "--run", "sh flaky", *options("")[2:])
    assert figures(flaky) == figures(sound) and flaky["runs"] == 2 * sound["runs"] - 1

    begin_anew("1 0 0 garbage", "3 0 0 nan", "5 0 0 1.5", "12 0 0 inf")  # 1.5 is too few numbers
    assert figures(run_json("tune", *SECOND, *options("sound"))) == figures(sound)
    Path("faults").write_text(f"{len(starts()) + 1} 0 0 crash\n{len(starts()) + 3} 0 0 1.5")
    assert figures(run_json("tune", *SECOND, *options("sound"))) == figures(sound)


@pytest.mark.parametrize("how", ["nan", "garbage"])
def test_a_lost_baseline_is_named_and_tried_again(options, how):
    arguments = "tune", *SECOND, *options("sound")
    begin_anew(f"1 1 0 {how}")
    result = run_json(*arguments)
    (lost,) = [doubt for doubt in result["doubts"] if doubt["kind"] == "baseline-lost"]
    name = re.match(r"With (\S+) at", lost["message"])[1]
    assert catalog_table(name) == starts()[0][2] and name != result["baseline"]
    assert result["trusted"] == (how == "nan") and lost["message"] in run(*arguments).stdout
    assert f"scheme was {name}." in run(*arguments[:-1], "other", "--baseline", name, status=2).stderr
    Path("faults").unlink()
    mended = run_json(*arguments)
    assert mended["trusted"] and "baseline-lost" not in kinds(mended)


def test_published_schemes_that_blow_up_do_not_end_the_tuning(options):
    begin_anew("1 12 0 nan")
    result = run_json("tune", *SECOND, *options("sound"))
    (lost,) = [doubt["message"] for doubt in result["doubts"] if doubt["kind"] == "baseline-lost"]
    assert lost.count("gave NaN") == 3 and "with 3 more" in lost and result["ratio"] <= 1

    begin_anew("4 4 2 nan")  # the reference, on the second case only
    result = run_json("tune", *SECOND, *options("sound"), "--cases", 2)
    (failed,) = [doubt["message"] for doubt in result["doubts"] if doubt["kind"] == "failed-run"]
    assert catalog_table(failed.split()[1]) == starts()[3][2] and result["held_out_ratio"] < 1


def test_probes_that_fail_are_dropped(options):
    first = first_probe(options, "--baseline", "strang")
    begin_anew(*(f"{first + k} {first + k} 0 {how}" for k, how in enumerate(["crash", "nan", "hang"])))
    arguments = "tune", *SECOND, *options("sound"), "--timeout", 0.7, "--baseline", "strang"
    result = run_json(*arguments)
    assert result["dropped"] == 3 and result["held_out_ratio"] < 0.5
    assert all(map(is_gone, Path("hung.log").read_text().split()))
    Path("faults").unlink()
    assert run_json(*arguments)["dropped"] == 1  # a timeout is not waited for again


def test_failures_are_seen_with_sigchld_ignored(options):
    def ignore():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    said = run("tune", *SECOND, *options("crash"), status=2, preexec_fn=ignore).stderr
    assert "exited with status 3" in said


@pytest.mark.parametrize("use", ["read answer </dev/tty", "stty tostop </dev/tty; echo >/dev/tty"])
def test_a_simulator_that_uses_the_terminal_does_not_hang(use):
    master, terminal = pty.openpty()
    name = os.ttyname(terminal)
    said = run(
        *("tune", *SECOND, "--steps", 8, "--run", f"sh -ec '{use}'"),
        status=2,
        timeout=20,
        start_new_session=True,
        preexec_fn=lambda: os.close(os.open(name, os.O_RDWR)),  # makes it the controlling terminal
    ).stderr
    os.close(terminal)
    os.close(master)
    assert "/dev/tty: No such device" in said


def test_failures_that_are_not_a_schemes_fault_are_not_kept(options):
    said = run("tune", *SECOND, *options("breaks-down"), status=2).stderr
    assert "has broken down" in said and "same command resumes" in said
    Path("repaired").touch()
    assert run_json("tune", *SECOND, *options("breaks-down"))["dropped"] == 0

    shutil.rmtree("mine")
    Path("runs.log").unlink()
    assert run_json("tune", *SECOND, *options("killed-at-8"))["dropped"] == 0
    assert starts().count(starts()[7]) == 2


@pytest.mark.parametrize(
    "mode, message",
    [
        ("crash", "exited with status 3"),
        ("silent", "printed nothing"),
        ("words", "printed 'energy:' in line 1"),
        ("growing", "changed its number of values"),
        ("no-table", "ignores TABLE"),
        ("no-steps", "ignores STEPS"),
        ("noisy", "noisier than the errors"),
        ("few-digits", "too few digits"),
        ("off-time", "an error that no scheme changes"),
        ("short-arrays", "must use every stage"),
        ("flood", "limit of 16 MB"),
        ("many", "limit of 250000 numbers"),
    ],
)
def test_a_faulty_simulator_is_named_at_once(options, mode, message):
    said = run("tune", *SECOND, *options(mode), status=2).stderr
    assert message in said and "a word from the simulator" in said and len(starts()) <= 6
    assert not list(Path("mine/runs").glob("*.json")) and not Path("mine/best.json").exists()


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("--steps 9 --run ./absent", "cannot start './absent'"),
        ("--steps 9 --run 'open", "does not close"),
        ("--steps 9", "name a simulator"),
        ("--steps 9 --run true --problem toda", "just one"),
        ("--steps 9,0 --run true", "--steps takes"),
        ("--steps 9 --run true --t-end 3", "--t-end is for --problem"),
        ("--steps 9 --run true --runs 4", "take 5 runs"),
        ("--steps 9 --run true --tolerance 1e-3", "only one of the two"),
        ("--steps 9 --run true --multiple-of 2", "no multiple of 2"),
        ("--steps 9 --run true --cost 1,1,1", "--cost"),
        ("--steps 9 --run true --positive --baseline yoshida-4", "negative steps"),
        ("--steps 200000 --problem toda", "lower --steps"),
        ("--steps 9 --problem toda --complex", "real time steps"),
    ],
)
def test_bad_requests(arguments, message):
    assert message in run("tune", *SECOND, *arguments.split(), status=2).stderr


def test_the_command_is_split_as_by_a_shell_and_nothing_is_expanded():
    Path("show").write_text('#!/bin/sh\nprintf "<%s>" "$@" >&2\ncat "$6" >&2')
    Path("show").chmod(0o755)
    command = "./show a\\ b 'c \"d' \"e\\\"$HOME\" '' ;*"
    arguments = "--gradient", 2, "--complex", "--baseline", "chin-4a", "--steps", 8, "--run", command
    said = run("tune", *SECOND, *arguments, status=2).stderr
    assert '<a b><c "d><e"$HOME><><;*></' in said
    table = said.split("<8><1>")[1].split()
    real = [0, 1 / 6, 0, 1 / 2, 2 / 3, 1 / 72, 1 / 2, 1 / 6, 0]
    assert list(map(float, table)) == [3, *(part for entry in real for part in (entry, 0))]


@pytest.mark.slow
@pytest.mark.lengthy
def test_few_runs_are_obeyed_and_other_stage_counts_reuse_them(options):
    against = "--baseline", "blanes-moan-4"
    result = run_json("tune", *FOURTH, *options("sound"), *against, "--runs", 14)
    assert len(starts()) == 14 < result["features"] and "few-runs" in kinds(result)
    assert result["ratio"] < result["untuned_ratio"] / 2 and result["held_out_ratio"] < 0.5
    full = run_json("tune", *FOURTH, *options("sound"), *against)
    assert full["ratio"] <= result["ratio"]
    total = len(starts())
    longer = run_json("tune", *FOURTH[:3], 8, *FOURTH[4:], *options("sound"), *against)
    assert longer["runs"] < 0.8 * total and longer["held_out_ratio"] < 0.2
    assert len(set(starts())) == len(starts()) - 5  # the repeats
    # The baseline is cheaper, and was never run with its 46.7 steps.
    errors = [true_error(catalog_table("blanes-moan-4"), steps, 2) for steps in (46, 48)]
    assert errors[0] > longer["baseline_error"] > errors[1]
    assert Path("mine/p4-s7-symmetric-tuned.json").exists()


@pytest.mark.slow
def test_two_steps_and_several_cases_under_restrictions(options):
    limits = "--positive", "--bound", 0.6, "--cases", 2
    result = run_json("tune", *SECOND, *limits, *options("sound", "30,60"))
    assert all(min(table) >= 0 for _, _, table in starts())
    best, baseline = flat(result["schemes"][0]), baseline_table(result)
    more = (len(np.nonzero(best)[0]) - 1) / (len(np.nonzero(baseline)[0]) - 1)

    def error(table, steps):
        return np.hypot(*(true_error(table, steps, case) for case in (1, 2)))

    ratios = [error(best, steps) / error(baseline, steps) * more**2 for steps in (30, 60)]
    assert result["ratio"] == pytest.approx(np.hypot(*ratios) / np.sqrt(2), rel=0.03)
    assert max(best) <= 0.6 and (60, 3, best) in starts()


@pytest.mark.slow
def test_a_baseline_that_wins_is_returned(options):
    done = run("tune", "-p", 4, "-s", 4, "--ansatz", "symmetric", *EFFORT, *options("sound"))
    name = re.search(r"The baseline wins: .* beats (\S+)\.\n", done.stdout)[1]
    assert flat(json.loads(Path("mine/best.json").read_text())) == catalog_table(name)
    assert true_error(catalog_table(name), 40, 1) < true_error(catalog_table("yoshida-4"), 120, 1)
    assert "no free parameter" in done.stdout


@pytest.mark.slow
@pytest.mark.lengthy
def test_what_is_not_to_be_believed(options):
    chaos = run("tune", *FOURTH, *options("chaos", 10000)).stdout
    assert chaos.startswith("Warning: the figures are not to be believed.")
    assert "chaotic and too long" in chaos and len(starts()) < 30
    assert not json.loads(Path("mine/best.json").read_text())["tuned_for"]["trusted"]
    shutil.rmtree("mine")
    assert "chaos" in kinds(run_json("tune", *FOURTH, *options("chaos", 10000), "--runs", 12))
    shutil.rmtree("mine")
    single = run_json("tune", *FOURTH, *options("one-number"))
    assert single["held_out_ratio"] > 100 * single["ratio"] and "overfit" in kinds(single)
    shutil.rmtree("mine")
    same = run_json("tune", *SECOND, *options("no-case"), "--cases", 3)
    assert same["held_out_ratio"] is None and same["ratio"] < 1 and "no-held-out" in kinds(same)
    shutil.rmtree("mine")
    assert "rounding" in kinds(run_json("tune", *FOURTH, *options("sound", 10000)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem, on, steps",
    [
        ("--gradient 2 -p 4 -s 5 --ansatz symmetric", "toda", 300),
        ("--generalized-order 4,2 -s 5 --ansatz symmetric", "perturbed-kepler", 600),
        ("--operators 3 -p 2 -s 4 --fix a1=1/4", "hermitian", 100),
    ],
)
@pytest.mark.lengthy
def test_built_in_problems_agree_with_compare(problem, on, steps):
    where = "--problem", on, "--t-end", 10
    result = run_json("tune", *problem.split(), *EFFORT, *where, "--steps", steps // 5, "-o", "mine")
    run("search", *problem.split(), *EFFORT, "-o", "untuned")
    compared = run_json("compare", "untuned", "mine", *where, "--step", 50 / steps)["results"][0]
    ratio = compared["schemes"][1]["ratio"]
    assert ratio == pytest.approx(result["ratio"] / result["untuned_ratio"], rel=0.1) and ratio < 1


@pytest.mark.slow
@pytest.mark.parametrize(
    "source, compiler, most",
    [("pendulum.c", "cc", 1), ("fisher.c", "cc", 0.2), ("henon_heiles.f90", "gfortran", 0.2)],
)
@pytest.mark.lengthy
def test_examples_run_as_their_heads_say(source, compiler, most):
    if shutil.which(compiler) is None:
        pytest.skip(f"{compiler} is not installed")
    text = Path(shutil.copy(ROOT / "examples/tune" / source, ".")).read_text()
    script = "\n".join(re.findall(r"^(?: \*|!)   (.*)", text, re.M)) + " --json"
    script += " --starts 500 --threads 1" if "--steps" in script else " --runs 200"
    path = f"{Path(SPLITGEN).parent}:{os.environ['PATH']}"
    result = json.loads(subprocess.check_output(["sh", "-ec", script], env={**os.environ, "PATH": path}))
    ratio = result["held_out_ratio"] if "--steps" in script else result["cost"] / result["baseline_cost"]
    assert ratio < most and result["trusted"]
    for kept in Path(result["directory"]).glob("runs/*.json") if "--positive" in script else []:
        assert min(flat(json.loads(kept.read_text())["scheme"])) >= 0


@pytest.mark.slow
def test_the_pauli_example_agrees_with_the_matrix_exponential(sg):
    example = runpy.run_path(str(ROOT / "examples/tune/pauli.py"))
    terms = {**example["heisenberg_chain"](4), "XYIZ": 0.2}
    simulate = example["Simulator"](terms)
    result = sg.tune(simulate, order=4, stages=7, ansatz="symmetric", steps=20, starts=300, threads=1)
    paulis = dict(I=np.eye(2), X=[[0, 1], [1, 0]], Y=[[0, -1j], [1j, 0]], Z=[[1, 0], [0, -1]])
    matrix = sum(w * reduce(np.kron, [paulis[p] for p in string[::-1]]) for string, w in terms.items())
    start = np.random.default_rng(2).normal(size=(16, 2)) @ [1, 1j]
    exact = expm(-10j * matrix) @ start / np.linalg.norm(start)
    errors = [np.linalg.norm(simulate(result.schemes[0], steps, 2) - exact) for steps in (20, 80, 160)]
    assert errors[0] / np.sqrt(32) == pytest.approx(result.error, rel=0.01)
    assert errors[1] / errors[2] == pytest.approx(16, rel=0.1)
    assert len(terms) > 4 and result.held_out_ratio < 1 and result.directory is None and not os.listdir()


@pytest.mark.slow
def test_exceptions_in_a_python_simulator(sg):
    problem = dict(order=2, stages=4, ansatz="symmetric", steps=40, starts=300, output="mine")
    calls, phases = [], []

    def simulate(scheme, steps, case):
        calls.append(scheme)
        if len(calls) == 11:
            raise KeyboardInterrupt
        own = [list(call.a) for call in calls if str(call.name).startswith("p2-s4")]
        if own[1:2] == [list(scheme.a)]:
            raise OverflowError
        q, p = 1 / case, 0
        for a, b in list(zip(scheme.a, scheme.b)) * steps:
            q += a * p * 5 / steps
            p -= b * math.sin(q) * 5 / steps
        return complex(q, p)

    with pytest.raises(KeyboardInterrupt):
        sg.tune(simulate, **problem)
    result = sg.tune(simulate, progress=phases.append, **problem)
    assert result.dropped == 1 and result.runs == len(calls) - 11 and result.schemes[0].order == 2
    assert "held_out_ratio: " in repr(result) and "  [0] p2-s4-symmetric-tuned" in repr(result)
    assert any(0 < told.runs < told.runs_expected and told.seconds_left > 0 for told in phases)
    problem["output"] = None
    with pytest.raises(sg.InvalidInput, match="must return numbers, not NoneType"):
        sg.tune(lambda *_: None, **problem)
    with pytest.raises(sg.InvalidInput, match="reported a failure") as refusal:
        sg.tune(lambda *_: 1 / 0, **problem)
    assert isinstance(refusal.value.__cause__, ZeroDivisionError)
