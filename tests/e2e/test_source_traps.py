"""The reader is right about a program, or refuses it: it neither misreads nor accuses sound code."""

import csv
import json
import re
from pathlib import Path

import pytest
from support import ROOT, exact, run, run_json

DATA = ROOT / "tests" / "data"
_, *PARTS = re.split(r"^==> (.*) <==\n", (DATA / "traps.txt").read_text(), flags=re.M)
INPUTS = dict(zip(PARTS[::2], PARTS[1::2]))
EXPECTED = list(csv.DictReader((DATA / "traps.tsv").read_text().splitlines(), delimiter="\t"))


def rows(*kinds):
    chosen = [row for row in EXPECTED if row["expect"] in kinds]
    return pytest.mark.parametrize("row", chosen, ids=lambda row: row["file"])


def command(verb, row, *options, status=None):
    Path(row["file"]).write_text(INPUTS[row["file"]])
    return run(verb, row["file"], *row["options"].split(), *options, status=status)


def test_no_row_is_left_out():
    kinds = {"right", "right-or-refused", "refused", "never-passes", "fault", "numbers"}
    assert {row["expect"] for row in EXPECTED} == kinds and len(EXPECTED) == len(INPUTS)


@rows("right", "right-or-refused")
def test_sound_code_is_read_rightly_or_refused(row):
    for options in [], ["--order", row["order"]]:
        done = command("check", row, "--json", *options)
        if done.returncode == 2 and row["expect"] != "right":
            for advice in re.findall(r"`(--table \S+)`", done.stderr):
                again = command("check", row, "--json", *advice.split(), status=0)
                assert json.loads(again.stdout)["lem"] == pytest.approx(float(row["lem"]), rel=1e-5)
            continue
        assert done.returncode == 0, done.stdout + done.stderr
        assert json.loads(done.stdout)["lem"] == pytest.approx(float(row["lem"]), rel=1e-5)


@rows("refused")
def test_what_is_no_scheme_is_refused(row):
    message = command("check", row, status=2).stderr
    assert "splitgen observe" in message
    assert row["file"] != "five-operators.py" or "limit is 4 operators" in message


@rows("never-passes")
def test_faulty_code_never_passes(row):
    assert command("check", row, "--order", row["order"]).returncode in (1, 2)
    done = command("check", row, "--json")
    assert done.returncode == 2 or json.loads(done.stdout)["order"] < int(row["order"])


FAULTS = {
    "rkn-one-list-kick-first.f90": ("kick-first", "--structure rkn"),
    "fault-half-reversed.f90": ("half-reversed", "b = 0.91484424622974, 0.253693336566229"),
    "fault-neighbour-lists-joined.f90": ("entry", "b4 = 0.439051727817158"),
    "fault-hidden-among-tables.f90": ("language", "2.0_wp"),
}


@rows("fault")
def test_a_fault_is_named(row):
    done = command("check", row, "--order", row["order"], "--json", status=1)
    diagnosis = json.loads(done.stdout)["diagnosis"]
    kind, phrase = FAULTS[row["file"]]
    assert diagnosis["kind"] == kind and phrase in diagnosis["message"], diagnosis["message"]
    run_json("check", "-", input=json.dumps(diagnosis["repaired"]))
    if "option" in diagnosis:
        command("check", row, "--order", row["order"], *diagnosis["option"].split(), status=0)


@rows("numbers")
def test_numbers_are_the_compilers_or_refused(row):
    done = command("export", row, "--as-is", "--format", "json")
    if done.returncode != 2:
        read = [float(exact(x)[0]) for x in json.loads(done.stdout)["a"]]
        assert read == pytest.approx([float(x) for x in row["a"].split()], abs=1e-15)


def verlet(*middle):
    return "\n".join(["a = f(x)", "v += dt/2*a", "x += dt*v", *middle, "v += dt/2*a"])


HALVES = "a = [w, 1 - w]\nb = [0.5, 0.5]"
C_HALVES = "double a[] = {w, 1 - w}, b[] = {0.5, 0.5};"
SOUND = {
    "a.py": verlet("a = f(x)"),
    "b.py": verlet("x = x - round(x)", "a = f(x)"),
    "c.py": "x = drift(x, v, h/2)\nv = kick(x, v, h)\nx = drift(x, v, h/2)",
    "d.f90": "v = v + dt/2*a\nx = x + dt*v\ncall force(x, a)\nv = v + dt/2*a",
    "e.py": "class S:\n w = 0.5\n def f(self):\n  self.a = [S.w, self.w]\n  self.b = [1, 0]",
    "f.c": "int n = load();\nt->a[0] = t->a[1] = 0.5; t->ahat[0] = 0.0; t->ahat[1] = 1.0;",
    "g.c": "x += h/2*vx; y += h/2*vy; vx += h*f(x, y); vy += h*g(x, y); x += h/2*vx; y += h/2*vy;",
}
DOUBTFUL = {
    ("a.py", verlet("log(x)")): "the force at a position from before line 3",
    ("b.py", verlet("v *= damping", "a = f(x)")): "v is changed between two steps",
    ("c.py", verlet("a = f(x, t)")): "depends on the time t",
    ("d.py", "u1 = drift(u, h/2)\nu2 = kick(u, h)\nu3 = drift(u2, h/2)"): "does not start from u1",
    ("e.c", "drift(h/2); kick(dt); drift(h/2);"): "a multiple of dt",
    ("f.c", "kick(h/6); drift(h/2); forces(); kick(2*h/3); drift(h/2); kick(h/6);"): "not before this",
    ("g.c", SOUND["g.c"].replace("y += h/2*vy;", "y += h*vy;")): "y and x take different steps",
    ("h.py", "n = load()\nweights = [0.3478548451374538, 0.6521451548625462]"): "neither names nor",
    ("i.py", "a1 = a2 = 0.5\nb1, b2 = 1, 0\nangle += a1*dt*rate"): "line 3 applies the constants",
    ("j.py", "w = 0.5\n" + HALVES + "\na = [0.25, 0.75]"): "line 4 changes the table",
    ("k.c", "double w = 0.5;\nvoid f() {" + C_HALVES + "}\nvoid g() { w = 1; }"): "w is set anew",
    ("l.cpp", "double w = 0.5;\nconfigure(w);\n" + C_HALVES): "may be changed by configure()",
    ("m.cpp", "struct A { double w = 0.5; };\nstruct B { void f() {" + C_HALVES + "} };"): "'w' has no",
    ("n.c", "#define BUMP w *= 2\ndouble w = 0.25;\nBUMP;\n" + C_HALVES): "'w' is changed",
    ("o.c", "step(0.587335879*h); step(-0.174671758*h); step(0.587335879*h);"): "is a Strang step",
}


@pytest.mark.parametrize("name", SOUND)
def test_steps_that_follow_their_data_flow_are_read(name):
    Path(name).write_text(SOUND[name])
    assert run_json("check", name, "--order", 2)["lem"] == pytest.approx(0.559017, rel=1e-5)


@pytest.mark.parametrize("case", DOUBTFUL, ids=lambda case: case[0])
def test_a_doubt_is_a_refusal(case):
    Path(case[0]).write_text(case[1])
    assert DOUBTFUL[case] in run("check", case[0], status=2).stderr


def test_a_guessed_reading_is_not_accused():
    Path("t.py").write_text("k = [0.123456789, 0.3, 0.376543211, 0.2]")
    run("check", "t.py", "--order", 4, status=2)
    Path("t.py").write_text("n = load()\nforms = {'A': (1.0, 0.0), 'B': (0.0, 1.0), 'C': (0.5, 0.5)}")
    run("check", "t.py", "--order", 2, status=2)


def test_exact_text_says_where_a_compiler_would_differ():
    Path("t.txt").write_text("double a[] = {1/2, 1/2};\ndouble b[] = {1, 0};")
    report = run_json("check", "t.txt", "--order", 2)
    assert "1/2 is 0 in C" in report["reading"]["notes"][-1]
    assert run_json("check", "t.txt", "--language", "c")["order"] == 0


@pytest.mark.parametrize("options", [["certify"], ["export", "--format", "c"]])
def test_a_result_is_for_the_table_that_is_shown(options):
    Path("t.c").write_text("drift(h/2); kick(h); drift(h/2);")
    said = run(options[0], "t.c", *options[1:]).stderr
    assert "not for the program" in said and "a = 0.5, 0.5\n  b = 1, 0" in said


def test_a_processed_order_finds_the_reading_of_a_kernel():
    row = {"file": "kernel-half-with-gradient.c", "options": "--order 6 --processed --json"}
    assert json.loads(command("check", row, status=0).stdout)["effective_order"] == 6


@pytest.mark.parametrize(
    "name, text",
    [
        ("filled.cpp", "auto a = std::vector<double>(2, 0.5);\nstd::vector<double> b = {1.0, 0.0};"),
        ("part.f90", "real(8) :: a(2) = [fraction(0.25d0), 0.5d0]\nreal(8) :: b(2) = [1d0, 0d0]"),
        ("unset.jl", "a = Vector{Float64}(undef, 3)\na[1] = 0.5\nb = [1.0, 0.0]"),
    ],
)
def test_the_arguments_of_a_call_are_not_taken_for_its_value(name, text):
    Path(name).write_text(text + "\n")
    assert "so a cannot be read" in run("check", name, status=2).stderr
