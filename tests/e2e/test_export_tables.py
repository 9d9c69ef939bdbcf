"""The formats that hold a table, refinement before an export, and what is refused."""

import csv
import io
import json
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
from exported import call, check_c, check_fortran, export, python_values, table_of
from support import exact, exponentials, lyndon_words, residual

STRANG = {"a": ["1/2", "1/2"], "b": ["1", "0"]}
FORMATS = ["c", "fortran", "sundials", "python", "csv", "latex", "json"]

HOSTILE = [
    "x */ BOOM /* y *\\\n/ BOOM **// /*/",
    "BOOM ???/\nBOOM ??/",
    "x\r\nBOOM\rBOOM\fBOOM\u2028BOOM\x85BOOM\x1b[2J \u202e\u2066 \\",
    '=BOOM(),=BOOM(); +BOOM,"-BOOM",@BOOM\n=BOOM\t=BOOM',
    "}\\input{BOOM} % $ & # ^^M _ ~ {{name}} %s%n",
    "é" * 200 + " " * 150 + "\\" * 200 + "&\n$ BOOM" + "x" * 10000,
]


def rows_of(scheme):
    return {row: list(map(exact, scheme[row])) for row in "abcd" if row in scheme}


def test_python_holds_increments():
    assert python_values(export("strang", "python").stdout) == {"alpha": [[0.5, 1], [0.5, 0]]}
    values = python_values(export("milne-2-2-complex-i", "python", "--name", "m").stdout)
    assert values["m_pair"] == [[0.8 + 0.4j, 0.5 + 1j], [0.2 - 0.4j, 0.5 - 1j]]


def test_kappa_comes_from_the_tables():
    """milne-2-2 has g = 10."""
    scheme = table_of("milne-2-2")
    scheme["pair"]["kappa"] = "5"
    for source in "milne-2-2", scheme:
        assert python_values(export(source, "python").stdout)["alpha_factor"] == 1 / (1 - 10)


def test_sundials_gets_cumulative_nodes():
    Path("arkode").mkdir()
    Path("arkode/arkode_splittingstep.h").write_text(r"""
        #include <stdio.h>
        #define SUN_RCONST(x) x
        typedef double sunrealtype;
        typedef int SplittingStepCoefficients;
        static int SplittingStepCoefficients_Create(int methods, int stages, int partitions,
                                                    int order, double *alpha, double *beta) {
            printf("%d %d %d %d %g", methods, stages, partitions, order, *alpha);
            for (int i = 0; i < (stages + 1) * partitions; i++) printf(" %.17g", beta[i]);
            return 0;
        }""")
    Path("main.c").write_text('#include "s.h"\nint main(void) { return s_coefficients(); }')

    def arguments(scheme):
        export(scheme, "sundials", "--name", "s", "-o", "s.h")
        call("gcc", "-Wall", "-Wextra", "-I.", "main.c")
        return list(map(float, call("./a.out").split()))

    assert arguments("strang") == [1, 2, 2, 2, 1] + [0, 0, 0.5, 1, 1, 1]
    rows = rows_of(table_of("blanes-moan-6")).values()
    nodes = [float(sum(x for x, _ in row[:j])) for j in range(12) for row in rows]
    assert arguments("blanes-moan-6") == [1, 11, 2, 6, 1] + nodes
    assert nodes[-3:] == [1, 1, 1]


@pytest.mark.parametrize("format", FORMATS[:-1])
def test_export_opens_with_the_facts(format):
    opening = export("yoshida-4", format).stdout[:500]
    assert f"splitgen export yoshida-4 --format {format}\n" in opening
    for fact in "a_1 acts first", "Order 4, LEM 3.71632", "Credit: Yoshida":
        assert fact in opening


@pytest.mark.parametrize("seed", range(12))
def test_exports_read_back(seed):
    rng = random.Random(seed)
    stages, digits = rng.choice([1, 2, 3, 4, 9, 128]), rng.choice([3, 17, 60])

    def decimal():
        return f"{rng.randrange(1, 10**digits)}e{rng.choice([0, 0, 0, -9]) - digits}"

    def entry():
        imaginary = f"{rng.choice('+-')}{decimal()}i" if seed % 2 else ""
        return rng.choice(["", "-"]) + decimal() + imaginary

    scheme = {row: [entry() for _ in range(stages)] for row in "abcd"[: 2 + seed % 3]}
    scheme |= {"name": rng.choice(HOSTILE), "credit": rng.choice(HOSTILE), "note": [seed]}
    for format in "csv", "json":
        export(scheme, format, "--as-is", "-o", "copy")
        copy = table_of("copy", "--as-is")
        assert rows_of(copy) == rows_of(scheme)
    assert all(copy[key] == scheme[key] for key in ("name", "credit", "note"))


@pytest.mark.parametrize("name", ["emb-3-2-aks", "milne-2-2-complex-i"])
def test_pairs_read_back_from_csv(name):
    export(name, "csv", "-o", "copy")
    scheme, copy = table_of(name), table_of("copy")
    assert rows_of(copy) == rows_of(scheme) and rows_of(copy["pair"]) == rows_of(scheme["pair"])
    assert copy["pair"]["kind"] == scheme["pair"]["kind"]


@pytest.mark.parametrize("name", ["kahan-li-s33odr10a", "emb-3-2-a-complex"])
def test_long_and_wide_latex_reads_back(name):
    export(name, "latex", "--precision", "quad", "-o", "copy")
    scheme, copy = table_of(name), table_of("copy")
    for table, read in (scheme, copy), (scheme.get("pair", scheme), copy.get("pair", copy)):
        steps = [(letter, pytest.approx(x, abs=1e-15)) for letter, x in exponentials(table)]
        assert exponentials(read) == steps


@pytest.mark.parametrize("text", ["b,a", "b a", "gamma", "a = 1, 2", "a1 = 5", "b: 3 4", "1,2"])
def test_credit_is_not_read_back_as_a_table(text):
    for credit in text, "x" * 92 + " " + text:
        export({**STRANG, "credit": credit}, "csv", "-o", "copy")
        assert rows_of(table_of("copy")) == rows_of(STRANG)


def test_csv_writes_fractions_as_decimals():
    rows = export({"a": ["1/3", "2/3"], "b": ["3/4", "1/4"]}, "csv").stdout.splitlines()[-2:]
    assert rows == ["0.33333333333333333333,0.75", "0.66666666666666666667,0.25"]


@pytest.mark.parametrize("text", HOSTILE, ids=range(len(HOSTILE)))
def test_hostile_text_stays_text(text):
    scheme = {**STRANG, "name": text, "credit": text, "source": text}
    exports = {format: export(scheme, format, "--name", "s").stdout for format in FORMATS}
    assert json.loads(exports.pop("json"))["credit"] == text
    for format, output in exports.items():
        assert output.replace("\n", "").isprintable() and "\ufffd" not in output
        if format != "latex":
            comment = r"\A/\*.*?\*/|^[!#][^\n]*"
            assert "BOOM" in output and "BOOM" not in re.sub(comment, "", output, flags=re.S | re.M)
    check_c(export(scheme, "c").stdout)
    check_fortran(export(scheme, "fortran").stdout, "-cpp")
    assert max(len(line.encode()) for line in exports["fortran"].split("\n")) <= 132
    assert python_values(exports["python"]) == {"s": [[0.5, 1], [0.5, 0]]}
    for delimiter in ",;\t":
        cells = sum(csv.reader(io.StringIO(exports["csv"]), delimiter=delimiter), [])
        assert not any(cell.strip().startswith(tuple("=+-@")) for cell in cells)
    caption = re.search(r"^  \\caption\{(.*)", exports["latex"], re.M)[1]
    caption = re.sub(r"\\(text\w+|allowbreak)\{\}|\\[{}$&#_%]|\\'\{e\}", "", caption)
    assert caption.isascii() and not set(caption) & set("\\{}$&#_%^~")


def test_file_name_cannot_set_the_encoding_of_python():
    Path("coding:utf-16").write_text(json.dumps(STRANG))
    assert "alpha" in python_values(export("coding:utf-16", "python").stdout)


@pytest.mark.parametrize("title, name", [("4th order!", "scheme_4th_order"), ("Step", "step_scheme")])
def test_names_are_derived(title, name):
    assert f"\nmodule {name}\n" in export({**STRANG, "name": title}, "fortran").stdout


@pytest.mark.parametrize("precision, bound", [("double", 1e-20), ("quad", 1e-38)])
def test_short_table_is_refined(precision, bound):
    scheme = {
        "a": ["0.675604", "-0.175604", "-0.175604", "0.675604"],
        "b": ["1.35121", "-1.70241", "1.35121", "0"],
    }
    done = export(scheme, "json", "--precision", precision)
    assert "refined" in done.stderr
    b1 = Fraction(json.loads(done.stdout)["b"][0])
    assert abs((2 - 1 / b1) ** 3 - 2) < bound

    kept = export(scheme, "json", "--as-is")
    assert "warning" in kept.stderr and json.loads(kept.stdout)["b"] == scheme["b"]


def test_both_tables_of_a_pair_are_refined():
    scheme = table_of("emb-4-3-ak-s", "--precision", "quad")
    assert scheme["a"][:3] == scheme["pair"]["a"][:3]
    for table in scheme, scheme["pair"]:
        steps = exponentials(table, lambda real, _: real)
        assert all(abs(residual(word, steps)) < 1e-38 for word in lyndon_words(2, table["order"]))


def test_exact_table_is_left_alone():
    done = export(STRANG, "json", "--precision", "quad")
    assert done.stderr == "" and json.loads(done.stdout)["a"] == STRANG["a"]


def test_missed_order_is_refused_and_loses_nothing():
    Path("kept.h").write_text("kept")
    for scheme, options in ({**STRANG, "order": 4}, []), (STRANG, ["--order", 4]):
        assert "order 2, not 4" in export(scheme, "c", *options, "-o", "kept.h", status=1).stderr
        assert "Order 2," in export(scheme, "c", *options, "--as-is").stdout
    assert Path("kept.h").read_text() == "kept"
    assert "sum to 1" in export({"a": ["1"], "b": ["2"]}, "c", status=1).stderr
    assert "exchanged" in export({"a": STRANG["b"], "b": STRANG["a"]}, "c", status=1).stderr


def test_table_that_cannot_be_refined_is_refused():
    """Under so loose a tolerance Strang's scheme passes for order 3, which two stages cannot have."""
    done = export(STRANG, "c", "--order", 3, "--tolerance", 0.6, status=1)
    assert "refining failed" in done.stderr and "--as-is" in done.stderr


def paired(kind, a, b):
    return {**STRANG, "pair": {"kind": kind, "a": a, "b": b}}


@pytest.mark.parametrize(
    "scheme, options, cause",
    [
        ("chambers-complex-s2-o3", ["sundials"], "complex"),
        ("strang", ["python", "--precision", "quad"], "quad"),
        ("strang", ["csv", "--complex"], "c and fortran"),
        ("strang", ["python", "--name", "lambda"], "lambda_scheme"),
        *[("strang", ["c", f"--name={name}"], "letter") for name in ("", "1a", "a;b", "a" * 49)],
        ({"a": ["1", "1e-400"], "b": ["1", "0"]}, ["c"], "a2"),
        (paired("milne", ["0", "1"], ["1/2", "1/2"]), ["c"], "not proportional"),
        (paired("milne", STRANG["a"], STRANG["b"]), ["c"], "equal"),
        (paired("milne", ["1"], ["1"]), ["c"], "orders are 2 and 1"),
        (paired("embedded", ["0", "1"], ["1/2", "1/2"]), ["c"], "both have order 2"),
    ],
)
def test_refusals(scheme, options, cause):
    done = export(scheme, *options, status=2)
    assert cause in done.stderr and done.stdout == ""


def test_pair_can_be_left_out():
    assert "pair" not in table_of("milne-2-2", "--no-pair")
    assert export("milne-2-2", "csv", "--no-pair").stdout.endswith("a,b\n0.375,0.8\n0.625,0.2\n")
