"""Tables as they stand in source code: read as the compiler sees them, or refused with a way out."""

import csv
import json
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
from support import ROOT, exact, published, run, run_json

DATA = ROOT / "tests" / "data"
_, *PARTS = re.split(r"^==> (.*) <==\n", (DATA / "inputs.txt").read_text(), flags=re.M)
INPUTS = dict(zip(PARTS[::2], PARTS[1::2]))
EXPECTED = list(csv.DictReader((DATA / "inputs.tsv").read_text().splitlines(), delimiter="\t"))

T = 1 / (2 - 2 ** (1 / 3))
TRIPLE_JUMP_LEM = pytest.approx(3.71632, rel=1e-5)


def saved(name, text):
    Path(name).write_text(text, "utf-8")
    return name


def check(name, text, *options, status=0):
    return run_json("check", saved(name, text), *options, status=status)


def refusal(name, text, *options):
    return run("check", saved(name, text), *options, status=2).stderr


def notes(report):
    return "\n".join(report["reading"]["notes"])


@pytest.mark.parametrize("row", [r for r in EXPECTED if not r["claim"]], ids=lambda r: r["file"])
def test_sound_inputs(row):
    report = check(row["file"], INPUTS[row["file"]])
    assert report["passed"] is True and report["order"] == int(row["order"])
    if row["rkn_order"]:
        assert report["rkn_order"] == int(row["rkn_order"])
    assert report["lem"] == pytest.approx(float(row["lem"]), rel=1e-5)
    if row["expect"] == "ambiguous":
        again = check(row["file"], INPUTS[row["file"]], "--reading", report["reading"]["words"])
        assert notes(report) and again["lem"] == report["lem"] and not again["reading"]["guessed"]


FAULTS = {
    "no-kind-suffix.f90": ("language", "line 2", "0.78451359272", "0.7845136104775572638d0"),
    "integer-division.c": ("language", "line 2: 1/2 is 0 in C", "0.5"),
    "fault-adjoint-pairs-exchanged.txt": ("adjoint", "b is right", "a = 0.08926945422647524, -0.0973"),
    "fault-middle-stage.txt": ("merged", "a3 and a4", "0.38195542242127181"),
    "fault-two-stale-values.txt": ("nearest", "a2 = 0.353172906049773", "a4 = 0.219376955753499"),
    "fault-wrong-exponent.txt": ("jump", "2^(1/3) for 2^(1/5)", "1.174671758089363", "1.587224927722"),
    "fault-slash-for-underscore.f90": ("language", "write 2.0_dp", "a1 = 0.2928932188134525"),
    "b-first-equal-rows.txt": ("kick-first", "b acts first", "order 3, and 4 for drift and kick"),
}


@pytest.mark.parametrize("row", [r for r in EXPECTED if r["claim"]], ids=lambda r: r["file"])
def test_faulty_inputs(row):
    report = check(row["file"], INPUTS[row["file"]], "-p", row["claim"], status=1)
    assert report["passed"] is False
    diagnosis = report["diagnosis"]
    kind, *phrases = FAULTS[row["file"]]
    assert diagnosis["kind"] == kind
    assert all(phrase in diagnosis["message"] for phrase in phrases), diagnosis["message"]
    run("check", "-", input=json.dumps(diagnosis["repaired"]))


@pytest.mark.parametrize("count", [129, 1024, 1025, 5000])
@pytest.mark.parametrize("name, form", [
    ("t.py", "a = [{x}]\nb = [{x}]"),
    ("t.py", "a = [1/{n}] * {n}\nb = [1/{n}] * {n}"),
    ("t.c", "double a[] = {{{x}}};\ndouble b[] = {{{x}}};"),
    ("t.txt", "a = {x}\nb = {x}"),
])
def test_a_long_table_is_refused_with_the_limit(count, name, form):
    assert "128 stages" in refusal(name, form.format(n=count, x=", ".join([repr(1 / count)] * count)))


def literal(language, choose, text):
    """One of the ways in which a language writes this exact real number."""
    if "/" in text:
        top, bottom = text.split("/")
        return {"julia": f"{top}//{bottom}", "fortran": f"{top}.0d0/{bottom}"}.get(
            language, f"{top}.0/{bottom}.0"
        )
    text += "" if re.search("[.e]", text) else ".0"
    spellings = {
        "c": ["{}", "{}L", "(double){}", "REAL_C({})", "({})"],
        "c++": ["{}", "static_cast<T>({})", "T({})", "Scalar{{{}}}"],
        "fortran": ["{}_dp", "{}_real64", "real({}_16, kind=8)"],
        "python": ["{}", "mpf('{}')", "np.float64({})"],
        "julia": ["{}", 'big"{}"', "convert(T, {})", 'parse(BigFloat, "{}")'],
        "matlab": ["{}", "vpa('{}')"],
        "rust": ["{}", "{}_f64", "{} as f64", "T::from({}).unwrap()"],
        "yaml": ["{}", "'{}'"],
    }
    return choose.choice(spellings[language]).format(text)


# The ending of the file, a comment, what goes between entries, and the ways to set a row.
WRITERS = {
    "c": ("c", "/* {} */", ",\n  ",
          ["static const double {r}[] = {{{x}}};", "t->{r}[{i0}] = {v};", "#define {r}{i1} ({v})"]),
    "c++": ("cpp", "// {}", ", ",
            ["constexpr std::array<T, {n}> {r}{{{{{x}}}}};", "const auto {r}_{i1} = {v};"]),
    "fortran": ("f90", "! {}", ", &\n  ",
                ["real(dp), parameter :: {r}({n}) = (/ {x} /)", "{r}({i1}) = {v}"]),
    "python": ("py", "# {}", ",\n    ",
               ["{r} = np.array([{x}], dtype=float)", "self.{r}: tuple = ({x},)", "{r}{i1} = {v}"]),
    "julia": ("jl", "#= {} =#", ",\n  ",
              ["const {r} = T[{x}]", "{r}{i1} = {v}", "{r} = @SVector [{x}]"]),
    "matlab": ("m", "% {}", " ...\n  ", ["{r} = [{x}];", "s.{r}({i1}) = {v};"]),
    "rust": ("rs", "// {}", ",\n  ", ["pub const {r}: [f64; {n}] = [{x}];", "let {r} = vec![{x}];"]),
    "yaml": ("yaml", "# {}", "\n  - ", ["{r}:\n  - {x}", "{r}{i1}: {v}"]),
}  # fmt: skip


def write_source(language, choose, scheme):
    _, comment, between, forms = WRITERS[language]
    form, name = choose.choice(forms), choose.choice(["{}", "coeff_{}", "{}_steps"])
    name = "{}" if "{r}{i" in form or "{r}_{i" in form else name
    rows = [row for row in ("a", "b", "c", "gradient") if row in scheme]
    lines = [comment.format("a = 0.123456789")]
    for row in choose.sample(rows, len(rows)):
        values = [literal(language, choose, text) for text in scheme[row]]
        fields = {"r": name.format(row), "n": len(values), "x": between.join(values)}
        entries = [form.format(**fields, i0=i, i1=i + 1, v=v) for i, v in enumerate(values)]
        lines += entries if "{v}" in form else entries[:1]
    return "\n".join(lines) + "\n"


def real_schemes():
    for path in sorted((ROOT / "catalog").rglob("*.json")):
        scheme = json.loads(path.read_text("utf-8"))
        if not {"processor", "d"} & scheme.keys() and "i" not in "".join(scheme["a"] + scheme["b"]):
            yield scheme


@pytest.mark.parametrize("language", WRITERS)
def test_catalog_schemes_read_back_from_each_language(language):
    choose = random.Random(language)
    for scheme in choose.sample([s for s in real_schemes() if s["order"] <= 6], 8):
        text = write_source(language, choose, scheme)
        name = saved(f"table.{WRITERS[language][0]}", text)
        back = json.loads(run("export", name, "--format", "json", "--as-is").stdout)
        for row in ("a", "b", "c", "gradient"):
            assert [*map(exact, back.get(row, []))] == [*map(exact, scheme.get(row, []))], text


def short_forms(scheme):
    """Each with the words of its reading."""
    steps = [x for stage in zip(scheme["a"], scheme["b"]) for x in stage][:-1]
    half = steps[: len(steps) // 2 + 1]
    weights = [Fraction(0)]
    for step in half[:-1]:
        weights.append(Fraction(step) - weights[-1])

    def rows(x, first, second):
        return f"{first} = [{', '.join(x[::2])}]\n{second} = [{', '.join(x[1::2])}]\n"

    yield rows(half, "a", "b"), "half"
    yield rows(half + ["0"] * 3, "xs", "vs"), "half"
    yield rows(half[:-2], "a", "b"), "free"
    yield rows(half[:-1], "drift", "kick"), "free"
    yield rows(half, "b", "a"), "b-first,half"
    yield f"coefficients = [{', '.join(half)}]\n", "ab,half"
    yield f"k = {[float(w) for w in weights[1:]]}\n", "adjoint,mirrored"


@pytest.mark.parametrize("name", ["blanes-moan-4", "omelyan-pefrl", "blanes-moan-6"])
def test_short_forms_are_completed(name):
    whole = run_json("check", name)
    for text, words in short_forms(published(name)):
        report = check("short.py", text)
        assert words in report["reading"]["words"] and report["reading"]["guessed"], text
        assert (report["order"], report["cost"]) == (whole["order"], whole["cost"])
        assert report["random"] == pytest.approx(whole["random"], rel=1e-6)


def advised(name, text, *options):
    return re.findall(r"--reading (\S+) \((.*?)\)", refusal(name, text, *options))


def test_advice_leads_to_what_it_says():
    text = "w1 = 0.28\nw2 = 0.62546642846767004501\n"
    readings = advised("kahan-li.txt", text)
    assert readings[:2] == [("weights,free,inward", "order 4"), ("weights,free,outward", "order 4")]
    for words, said in readings:
        order = check("w.txt", text, "--reading", words)["order"]
        assert said.startswith(f"order {order}" if order else "no order")
    inward = check("w.txt", text, "--reading", "weights,free,inward")
    assert inward["largest_step"] == pytest.approx(2 * (0.28 + 0.625466428467670) - 1)


def test_faulty_adjoint_weights_do_not_pass_as_strang_steps():
    half = [0.1303114101821663, 0.0792036964311957, -0.3667132690474257, 0.2228614958676077,
            0.1096884778767498, 0.3246481886897062]  # fmt: skip
    assert "adjoint,whole" in dict(advised("k.py", f"k = {half + half[::-1]}"))
    report = check("k.py", f"alpha = {half}", "-p", 4, status=1)
    assert report["diagnosis"]["kind"] == "adjoint"


def test_a_guess_with_a_wrong_entry_is_diagnosed_but_never_reported():
    text = INPUTS["half-weights.c"].replace("0.5554970", "0.5554070")
    assert "weights,half,inward" in dict(advised("w.c", text))
    message = check("w.c", text, "-p", 6, status=1)["diagnosis"]["message"]
    assert "b2 = 0.555497023712478" in message


def test_a_wrong_entry_in_the_middle_of_a_half_does_not_pass_as_a_free_parameter():
    half = published("omelyan-pefrl")
    text = f"a = [{half['a'][0]}, {half['a'][1]}, 0.7]\nb = [{', '.join(half['b'][:2])}]"
    assert "a3 = 0.77529337365" in check("t.py", text, "-p", 4, status=1)["diagnosis"]["message"]


def test_weights_that_sum_to_1_are_judged_whole():
    x = 1 / (4 - 4 ** (1 / 3))
    report = check("t.py", f"k = {[2 * x, 1 - 4 * x, 2 * x]}", "-p", 4, status=1)
    assert report["reading"]["words"] == "weights,whole"


STAGES = [("t/2", "t"), ("(1 - t)/2", "1 - 2*t"), ("(1 - t)/2", "t"), ("t/2", "0.0")]
JUMPS = {
    "a.c": "#define CBRT2 pow(2, 1.0/3)\nstatic double a[4], b[4];\nvoid init(void) {\n"
    " double t = 1/(2 - CBRT2);\n a[0] = a[3] = t/2; a[1] = a[2] = (1 - t)/2;\n"
    " b[0] = b[2] = t, b[1] = 1 - 2*t; }",
    "b.cpp": "const auto t = T(1)/(2 - std::cbrt(T{2}));\nstd::vector<T> w;\n"
    "w.push_back(t); w.push_back(1 - 2*t); w.push_back(w[0]);",
    "c.f": "C     COMMENT 0.5\n      REAL*8 T, W(0:2)\n      PARAMETER (T = 1/(2 -\n"
    "     1  2.D0**(1.D0/3)))\n"
    "      W(0) = T\n      W(1) = 1 - 2*W(0)\n      W(2) = W(0)\n",
    "d.py": "t, n = 1/(2 - np.cbrt(2)), 2\nw = [t]\nw.append(1 - n*sum(w))\nw += w[-2::-1]\n",
    "e.jl": "θ = inv(2 - ∛2)\nw = [θ; 1 - 2θ]\nweights = [w..., w[1]]\n",
    "f.m": "t = 1/(2 - nthroot(2, 3));\nw = [t -t*2^(1/3)];\nw = [w w(end-1:-1:1)]';\n",
    "g.rs": "fn f() -> Vec<Op> {\n let t = (2.0 - 2f64.powf(1.0/3.0)).recip();\n"
    " vec![Drift(t/2.0), Kick(t), Drift((1.0 - t)/2.0), Kick(1.0 - 2.0*t),"
    " Drift((1.0 - t)/2.0), Kick(t), Drift(t/2.0)]\n}",
    "h.yml": f"stages:\n- a: {T / 2}\n  b: {T}\n- a: {(1 - T) / 2}\n  b: {1 - 2 * T}\n"
    f"- {{a: {(1 - T) / 2}, b: {T}}}\n- a: {T / 2}\n",
    "i.txt": "t = 1/(2 - 2^(1/3))\na = t/2 (1-t)/2 (1-t)/2 t/2\nb = t, 1 - 2*t, t\n",
    "j.f90": f"dt = 0.01d0\nt = {T}d0\ndo i = 1, n\n call strang(u, t*dt)\n call strang(u, (1-2*t)*dt)\n"
    " call strang(u, t*dt)\n call output(u, dt)\nend do\n",
    "m.py": "t = 1/(2 - 2**(1/3))\nd = [x for x in (t, 1 - 2*t, t)]\n"
    "c = [d[0]/2] + [(d[i] + d[i + 1])/2 for i in range(2)] + [d[2]/2]\n",
    "n.py": "t = 1/(2 - 2**(1/3))\n"
    + "".join(f"q = q + ({a})*eps*p/m\np -= ({b})*eps*slope(q)\n" for a, b in STAGES),
    "o.cpp": "const double t(1/(2 - cbrt(2.0)));\n"
    + "".join(
        f"for (auto& s : all) s.move_r(dt, {a});\nfor (i = 0; i < n; i++) all[i].move_v(dt, {b});\n"
        for a, b in STAGES
    ),
    "p.py": f"t = {T}\n" + "".join(f"u = T(u, {a})\nu = V(u, {b})\n" for a, b in STAGES),
    "q.py": f"t = {T}\n" + "".join(f"f(-1j*{a}*dt)\ng(-1j*({b})*dt)\n" for a, b in STAGES),
    "r.hpp": f"const double t = {T};\n"
    "template <class V> struct row_a : array<V, 2> { row_a() { (*this)[0] = t/2;\n"
    " (*this)[1] = .5 - (*this)[0]; } };\nauto row_b() { return vector{t, 1 - 2*t}; }",
    "s.cpp": f"Jump::Jump() : n(3), w_{{{T}, {1 - 2 * T}, {T}}} {{}}",
    "t.cpp": f"Vector3d w;\nw << {T.hex()}, {(1 - 2 * T).hex()}, {T.hex()};",
    "u.h": f"#ifndef GUARD\ndouble w[] = {{{T}, {1 - 2 * T}, {T}}};\n#if 0\nw[1] = 0.5;\n#endif\n#endif",
    "v.yml": f"w: !!seq\n  - &outer {T}\n  - {1 - 2 * T}\n  - *outer\n",
    "w.txt": f"w1 = {T}\nw2 = 1 - 2(w1)\nw3 = w1\n",
    "x.py": f"c = [{T / 2}, {(1 - T) / 2}, {(1 - T) / 2}, {T / 2}]\nd = [0, {T}, {1 - 2 * T}, {T}]",
    "y.c": f"double w[3] = {{{T}, {1 - 2 * T}}};\nmemcpy(w + 2, w + 0, 8);",
    "z.cpp": f"std::array<double, 3> w;\nw.at(0) = w.at(2) = {T};\nw.at(1) = {1 - 2 * T};\n"
    "for (auto& x : w) strang(x*dt);\nstd::copy(w.begin(), w.end(), out);",
    "z.jl": f"w = [{2 * T}, {2 - 4 * T}, {2 * T}]\nw ./= 2",
    "k.json": json.dumps({"jump": {"weights": [T, 1 - 2 * T, T]}}),
    "l.txt": f"{{{T / 2},\n{T},\n{(1 - T) / 2},\n{1 - 2 * T}}}".replace("{", "steps = {"),
}  # fmt: skip


@pytest.mark.parametrize("name", JUMPS)
def test_the_triple_jump_in_many_spellings(name):
    assert check(name, JUMPS[name])["lem"] == TRIPLE_JUMP_LEM


@pytest.mark.parametrize(
    "name, language",
    [("integer-division.c", "c"), ("no-kind-suffix.f90", "fortran"), ("array-call.py", "python"),
     ("rationals.jl", "julia"), ("scaled-vectors.m", "matlab"), ("const-arrays.rs", "rust"),
     ("block-lists.yaml", "yaml"), ("formula-triple-jump.py", "text")],
)  # fmt: skip
def test_the_language_comes_from_the_name_or_the_text(name, language):
    named, unnamed = check(name, INPUTS[name]), run_json("check", "-", input=INPUTS[name])
    assert named["reading"]["language_from"] == "file name" and named["lem"] == unnamed["lem"]
    assert (unnamed["reading"]["language"], unnamed["reading"]["language_from"]) == (language, "text")


JUMP = "t, 1 - 2.0*t, t"
PITFALLS = {
    "a.c": (f"double w[] = {{{T}f,\n {1 - 2 * T}f, {T}f}};", "line 1: a literal with f"),
    "b.c": (f"double q = 2,\n t = 1/(2 - pow(q, 1/3));\ndouble w[] = {{{JUMP}}};", "line 2: 1/3 is 0"),
    "c.f90": (f"real(8) :: t\nt = 1/(2 - 2d0**(1./3.))\nw = [{JUMP}]", "line 2: arithmetic on single"),
    "d.f90": (f"real(8) :: w(3) = [real({T}d0), {1 - 2 * T}d0, {T}d0]", "real without a kind"),
    "e.py": (f"t = 1/(2 - 2**(1//3))\nw = [{JUMP}]", "line 1: 1//3 is 0 in Python"),
    "f.c": (f"float t = {T};\ndouble w[] = {{{JUMP}}};", "line 1: the type is single"),
    "h.py": (f"w = np.array([0] * 3)\nw[0] = w[2] = {T}\nw[1] = {1 - 2 * T}", "is 1 in Python"),
    "i.py": (f"w = np.array([{T}, {1 - 2 * T}, {T}], dtype=int)", "line 1: 1.351207192 is 1"),
    "j.f": (
        f"      SUBROUTINE S\n      REAL*8 W(3)\n      T = {T}D0\n      W = [{JUMP}]\n      END",
        "line 3: the type is single",
    ),
    "g.rs": (f"let t = 1.0/(2.0 - 2f64.powf((1/3) as f64));\nlet w = [{JUMP}];", "1/3 is 0 in Rust"),
}


@pytest.mark.parametrize("name", PITFALLS)
def test_what_the_compiler_sees(name):
    text, cause = PITFALLS[name]
    diagnosis = check(name, text, "-p", 4, status=1)["diagnosis"]
    assert diagnosis["kind"] == "language" and cause in diagnosis["message"]
    assert float(exact(diagnosis["repaired"]["b"][0])[0]) == pytest.approx(T, abs=1e-15)
    assert check(name, text)["diagnosis"]["order"] == 4


def test_the_option_names_the_language():
    text = "a = [1/2, 1/2]\nb = [1, 0]\n"
    assert check("t.txt", text, "--language", "fortran")["order"] == 0
    assert check("t.f90", text, "--language", "text")["order"] == 2


def test_single_precision_by_choice_is_no_fault():
    report = check("t.c", f"const float w[] = {{{T}f, {1 - 2 * T}f, {T}f}};", "-p", 4)
    assert "single precision" in notes(report)


MANY = f"""\
def ruth():
    a = [7/24, 3/4, -1/24]
    b = [2/3, -2/3, 1]

origin, sizes = [0.0, 1.5], [1, 1]
if name == "jump":
    w = [{T},
         {1 - 2 * T}]
elif name == "broken":
    a, b = [0.5, unknown], [1, 0]
langevin = Integrator(splitting="O R V R O")
"""


def test_many_tables_are_listed_and_picked():
    listed = re.findall(r"^  (\S+) +lines? (\S+) +(.*)", refusal("many.py", MANY), re.M)
    assert listed == [
        ("ruth", "2-3", "order 3"),
        ("jump/w", "7-8", "order 4"),
        ("broken", "10", "cannot be read"),
        ("langevin.splitting", "11", "order 2"),
    ]
    for pick, order in [("ruth", 3), (8, 4), ("JUMP", 4), ("lange", 2)]:
        assert check("many.py", MANY, "--table", pick)["order"] == order
    assert "line 10: 'unknown' has no known value" in refusal("many.py", MANY, "--table", "broken")
    assert "no table has the name or line 'nope'" in refusal("many.py", MANY, "--table", "nope")


def test_rows_are_picked_by_name():
    text = "a = [0.5, 0.5]\nb = [1, 0]\nc = [0.5, 1.0]\n"
    assert re.search("do not sum to 1.*--table a,b: if c is not part", refusal("t.py", text), re.S)
    assert check("t.py", text, "--table", "a,b")["order"] == 2


@pytest.mark.parametrize(
    "command",
    ["refine --digits 20", "certify", "lift --operators 3", "export --format c",
     "pair --kind adjoint", "compare --problem kepler --t-end 1"],
)  # fmt: skip
def test_every_command_takes_the_options(command):
    verb, *options = command.split()
    pick = "ruth" if verb == "pair" else "jump"
    done = run(verb, saved("many.py", MANY), "--table", pick, "--language", "python", *options)
    assert "read as: Python, as --language says" in done.stderr
    assert "by the file's name" in run(verb, f"many.py:{pick}", *options).stderr


def test_other_numbers_and_later_changes_are_told():
    text = "double g = 9.80665;\ndouble a[] = {0.5, 0.5}, b[] = {1, 0};\nfor (i = 0;; i++) a[i] *= dt;"
    told = notes(check("t.c", text))
    assert "line 3 changes a" in told and "numbers in line 1 are not part" in told


def test_a_table_that_a_loop_builds_is_not_taken_for_its_start():
    text = "w = [1.0]\nfor x in jumps:\n    w = grow(w, x)\n"
    (words,) = re.findall(r"line 3 changes the table.*use --reading (\S+)", refusal("t.py", text))
    assert check("t.py", text, "--reading", words)["order"] == 2


@pytest.mark.parametrize(
    "ending, change",
    [("cpp", "std::reverse(b.begin(), b.end());"), ("cpp", "std::swap(x, b[1]);"),
     ("cpp", "for (auto& x : b) x /= 2;"), ("cpp", "b.back() = 1;"), ("c", "*(b + 1) = 1;"),
     ("rs", "for x in b.iter_mut() { *x /= 2.0; }"), ("py", "del b[0]"), ("py", "b **= 2"),
     ("jl", "circshift!(b, 1)"), ("m", "b(1) = [];"), ("f90", "where (b > 0) b = 2")],
)  # fmt: skip
def test_a_change_in_place_is_not_overlooked(ending, change):
    text = "a = [0.5, 0.5];\nb = [1.0, 0.0];\n"
    text = text.replace("[", "{").replace("]", "}") if ending[0] == "c" else text
    assert "line 3 changes the table" in refusal(f"t.{ending}", text + change)


def test_an_apostrophe_conjugates():
    text = "a = [0.5+0.25i, 0.5-0.25i]';\nb = [0.5+0.25i, 0.5-0.25i].';"
    back = json.loads(run("export", saved("t.m", text), "--format", "json", "--as-is").stdout)
    assert (exact(back["a"][0])[1], exact(back["b"][0])[1]) == (-0.25, 0.25)


@pytest.mark.parametrize("middle", ["kick(2*h/3); correct(h*h*h/72);", "fg_kick(2*h/3, h*h*h/72);"])
def test_a_gradient_may_have_its_own_call(middle):
    text = f"kick(h/6); drift(h/2); {middle} drift(h/2); kick(h/6);"
    assert check("t.c", text)["rkn_order"] == 4


def test_c_has_octal_numbers_and_continued_comments():
    text = "double a[] = {4.0 / 010, 0.5}, b[] = {1, 0}; // or: \\\na[0] = 0.25;"
    assert check("t.c", text)["order"] == 2


def test_a_zero_beside_the_step_size_is_no_step():
    assert check("t.c", "drift(h/2); kick(h, 0.0); drift(h/2);")["order"] == 2


@pytest.mark.parametrize("name", ["yoshida-4", "chin-4a", "emb-4-3-ak-p"])
def test_exported_code_reads_back(name):
    whole = run_json("check", name)
    for format, ending in [("c", "h"), ("fortran", "f90"), ("python", "py")]:
        code = run("export", name, "--format", format, "--name", "s").stdout
        report = check(f"s.{ending}", code, "--table", "s" if ending == "py" else "s_table")
        assert (report["rkn_order"], report["lem"]) == (whole["rkn_order"], pytest.approx(whole["lem"]))


def test_calls_that_are_handed_a_table_do_not_take_its_place():
    text = f"double w[] = {{{T}, {1 - 2 * T}, {T}}};\n" + "f(w, h/2); g(w, h); f(w, h/2);"
    assert re.search(r"w +line 1 +order 4", refusal("t.c", text))


REFUSED = {
    ("a.py", "a = [x for x in (0.5, 2) if x]\nb = [1, 0]"): "line 1: 'if' would have to be run",
    ("b.py", "t = 1/(2 - 2^(1/3))\nw = [t, 1 - 2*t, 1.351207]"): "line 1: ^ does not raise to a power",
    ("c.py", "a = [half(1), 0.5]\nb = [1, 0]"): "the function half is not known",
    ("d.c", "#define HALF(x) (x / 2)\ndouble a[] = {HALF(1.0), .5}, b[] = {1};"): "HALF is not known",
    ("e.c", "#define M 1 - 0.5\ndouble a[] = {M, 0.5}, b[] = {2 * M, 0};"): "without parentheses",
    ("f.c", "a[0] = 0.5;\na[2] = 0.5;\nb[0] = 1; b[1] = 0;"): "entry 1 is never set",
    ("g.py", "if x:\n t = 0.25\nelse:\n t = 0.5\na = [t, 1 - t]\nb = [1, 0]"): "more than one block",
    ("h.c", "kick(h/2);\nfor (;;) {\n drift(h);\n kick(h);\n}"): "across a loop",
    ("i.c", "drift(0.5*h); kick(0.9*h); drift(0.5*h);"): "a sum is off by 0.1",
    ("j.c", "double a[] = {pow(-8, 0.5), 0.5}, b[] = {1, 0};"): "no real value",
    ("k.py", "a = [1/(1 - 1), 0.5]\nb = [1, 0]"): "division by zero",
    ("l.py", "a = [9**9**9, 0.5]\nb = [1, 0]"): "limit of 1000",
    ("m.py", "a = [(7**999)**999, 0.5]\nb = [1, 0]"): "limits of size",
    ("n.py", "a = [0.5, " + "(" * 5000 + "1" + ")" * 5000 + "]\nb = [1, 0]"): "limit of 64",
    ("o.py", "a = [0.5] * 100000\nb = [1, 0.5]"): "limit of 1024",
    ("p.py", "x = [0.5] * 1000\n" + "x = x * 1.5\n" * 2000): "limit of 1000000 operations",
    ("r.c", "#ifdef X\n#define U 0.25\n#else\n#define U 0.5\n#endif\n"
     "double a[] = {U, 1 - U}, b[] = {1, 0};"): "'U' is set in more than one block",
    ("s.py", "x1 = x + h/2*v\nv += h*f(x1)\nx = x + h/2*v"): "line 3: this update does not start from",
    ("t.py", "x += h/2*v\nv += c[i]*h*f(x)\nx += h/2*v"): "line 2: this update is not a known",
    ("u.f90", "xi = 0.1786178958d0\nchi = -0.0662645827d0"): "lines 1, 2 are in no list",
    ("v.py", "a = [x for x in range(999) for y in range(999)]\nb = [1, 0.5]"): "limit of 1024",
    ("w.c", "drift(h/2); kick(h, h*h/24); drift(h/2);"): "line 1: a multiple of h^2",
    ("q.py", "import os\nos.system('touch ran')\n"): "no table in this Python text",
}  # fmt: skip


@pytest.mark.parametrize("case", REFUSED, ids=lambda case: case[0])
def test_what_cannot_be_known_is_refused(case):
    assert REFUSED[case] in refusal(*case) and not Path("ran").exists()
