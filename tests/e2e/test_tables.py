"""The table reader: every ordinary form gives the same scheme, and no doubtful one is guessed."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from support import exact, run, run_json

# McLachlan's (1995) scheme of order 2, to 8 digits.
A, M = "0.19318333", "0.61363334"
COMMA = {ord("."): ","}
COLUMNS = f"a,b\n{A},0.5\n{M},0.5\n{A},0\n"
ROWS = f"a = [{A}, {M}, {A}]\nb = [0.5, 0.5, 0]\n"


def check(content, *options, status=0):
    Path("table").write_bytes(content if isinstance(content, bytes) else content.encode())
    return run("check", "table", "--json", *options, status=status)


def read(content):
    return json.loads(check(content).stdout)


def essence(report):
    return {key: report[key] for key in ("order", "stages", "operators", "leading_term")}


@pytest.fixture(scope="module")
def reference():
    scheme = json.dumps({"a": [A, M, A], "b": ["1/2", "1/2", "0"]})
    return essence(run_json("check", "-", input=scheme))


SAME = {
    "columns": COLUMNS,
    "no header": COLUMNS[4:],
    "utf-8 mark": COLUMNS.encode("utf-8-sig"),
    "utf-16": COLUMNS.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": COLUMNS.encode("utf-16-be"),
    "code page": f"Größe – Tabelle 2\n{COLUMNS}".encode("cp1252"),
    "old mac": COLUMNS.replace("\n", "\r"),
    "tabs and capitals": COLUMNS.upper().replace(",", "\t"),
    "aligned": f"  i   a_i   b_i\n  1   {A}   0.5\n  2   {M}   0.5\n  3   {A}\n",
    "aligned by tabs": f"a\t\tb\n{A}\t0.5\n{M}\t0.5\n{A}\t0\n",
    "columns by name": f"b,note,a\n0.5,first step,{A}\n0.5,,{M}\n,last,{A}\n",
    "sorted otherwise": f"stage,a,b\n3,{A},0\n1,{A},0.5\n2,{M},0.5\nTotal,1,1\n",
    "unnamed index": f",a,b\n0,{A},0.5\n1,{M},0.5\n2,{A},0\n",
    "header in a comment": f"# made by hand, v1.5\n# b a\n0.5 {A}\n0.5 {M}\n0 {A}\n",
    "title and note": f"A 2nd-order scheme (1995), LEM 0.05\n\n{COLUMNS}\nSource: table 2, p. 5\n",
    "semicolons": "Titel;\n;\n" + COLUMNS.replace(",", ";").translate(COMMA),
    "commas and tabs": COLUMNS[4:].replace(",", "\t").translate(COMMA),
    "quoted commas": f'a,b\n"{A}","0.5"\n"{M}","0.5"\n"{A}",0\n'.translate(COMMA),
    "markdown": f"| a | b |\n|--:|--:|\n| {A} | 0.5 |\n| {M} | 0.5 |\n| {A} | 0 |\n",
    "latex": "\\begin{tabular}{ll}\n$a_j$ & $b_j$ \\\\ \\hline\n"
    f"$1.9318333 \\times 10^{{-1}}$ & 0.5 \\\\\n{M} & 0.5 \\\\\n{A} & 0\n\\end{{tabular}}\n",
    "latex fractions": f"a & b\n{A} & \\frac{{1}}{{2}}\n{M} & $\\tfrac{{1}}{{2}}$\n{A} & 0\n",
    "order below": COLUMNS + "order,2\n",
    "rows": ROWS,
    "rows with commas": f"a = {A}; {M}; {A}\nb = 0.5; 0.5\n".translate(COMMA),
    "rows in csv": f"stage,1,2,3\na,{A},{M},{A}\nb,1/2,1/2,0\n",
    "bare rows": f"{A} {M} {A}\n0.5 0.5 0\n",
    "entries": f"a₁ = {A}, b_1 = 0.5\nA(2) = {M}  b[2] = .5\na_{{3}} = {A}\n",
    "entries from 0": f"a0 {A}\na1 {M}\na2 {A}\nb0 0.5\nb1 0.5\n",
    "entries with commas": f"a1 = {A}\na2 = {M}\na3 = {A}\nb1 = 0.5\nb2 = 0.5\n".translate(COMMA),
    "blocks": f"Scheme A 2\na_i\n{A}\n{M}\n{A}\nb_i\n0.5\n0.5\n0\n",
    "title like a row": f"A 3-2 c\na_i\n{A}\n{M}\n{A}\nb_i\n0.5\n0.5\n0\n",
    "note like a sum": f"note,a,b\nfirst,{A},0.5\nmiddle,{M},0.5\nassumed,{A},0\n",
    "fortran": f"real(kind=dp), parameter :: a(3) = (/ {A}_dp, & ! first\n  {M}D0, {A}q+00 /)\n"
    "real(8) :: b(3) = [1.0d0/2.0d0, 0.5_8, 0.0_real64]\n",
    "fortran 77": f"      DOUBLE PRECISION A(3), B(3)\n      DATA A /{A}D0,\n     1{M}D0,\n"
    f"     2 {A}D0/, B /0.5D0, 0.5D0, 0.D0/\n",
    "free-form data": f"data a / {A}, {M}, {A} /\ndata b / 0.5, & ! first\n     5.0d-1, 0.0 /\n",
    "title like data": "Data a/b\n" + COLUMNS.replace("0.5", "1/2"),
    "c": f"/* two\n rows */\nconst double a[3] = {{{A}L, {M},\n {A}}};\n"
    "double b[] = {0.5f, 0.5, 0}; // end\n",
    "numpy": f"order = 2\na = np.array([{A}, {M}, {A}])\nb = (0.5, 0.5, 0)\n",
    "c and d": ROWS.replace("a =", "c =").replace("b =", "d ="),
    "nested": f"alpha = [\n    [{A}, 0.5],\n    [{M}, 0.5],\n    [{A}, 0],\n]\n",
    "matlab": f"T = [{A} 0.5; {M} 0.5; {A} 0];\n",
    "interleaved": f"{{{A}, 0.5, {M}, 0.5, {A}}}",
    "named list": f"ab = {A} 0.5 {M}\n0.5 {A}\n",
    "json numbers": f'```json\n{{"A": [{A}, {M}, {A}], "B": [0.5, 5e-1, 0]}}\n```\n',
    "search output": json.dumps({"schemes": [{"a": [A, M, A], "b": ["0.5", "0.5", "0"]}]}),
}


@pytest.mark.parametrize("form", SAME)
def test_ordinary_forms_give_the_same_scheme(form, reference):
    assert essence(read(SAME[form])) == reference


@pytest.mark.parametrize(
    "content",
    [
        "a,b\n0.25+0.25j,0.5+0.5j\n0.5,0.5-0.5j\n0.25-0.25j,0\n",
        "0.25 + 0.25im  0.5 + 0.5im\n0.5  0.5 − 0.5im\n0.25 - 0.25im  0\n",
        "(0.25+0.25j) (0.5+0.5j)\n(0.5+0j) (0.5-0.5j)\n(0.25-0.25j) (0+0j)\n",
        "a = (/ (0.25_dp, 0.25_dp), (0.5, 0), (0.25d0, -0.25d0) /)\n"
        "b1 = cmplx(0.5, 0.5)\nb2 = (0.5, -0.5)\n",
        "Re a;Im a;Re b;Im b\n0,25;0,25;0,5;0,5\n0,5;0;0,5;-0,5\n0,25;-0,25;0;0\n",
        "gamma = 1/2+1/2*I, 1/2-I*1/2",
    ],
)
def test_complex_spellings(content):
    scheme = {"a": ["0.25+0.25i", "0.5", "0.25-0.25i"], "b": ["0.5+0.5i", "0.5-0.5i", "0"]}
    assert essence(read(content)) == essence(read(json.dumps(scheme)))


@pytest.mark.parametrize(
    "content, operators",
    [
        ("a b c\n1/2 1/2 1\n0 1/2 0\n1/2 0 0\n", 3),
        ("0.5,0.5,1\n0,0.5,0\n0.5,0,0\n", 3),
        ("a = 0.5 0 0 0.5\nb = 0.5 0 0.5 0\nc = 0.5 0.5 0 0\nd = 1 0 0 0\n", 4),
    ],
)
def test_more_operators(content, operators):
    report = read(content)
    assert (report["operators"], report["order"]) == (operators, 2)


def test_associated_rows_make_a_pair():
    for content in (ROWS + "a associated\n1\nb associated\n1\n", "a,b,a_hat,b_hat\n.5,1,1,1\n.5,0"):
        report = read(content)
        assert (report["order"], report["pair"]["order"]) == (2, 1)


def test_json_numbers_keep_their_digits():
    third = "0." + "3" * 40
    assert read(f'{{"a": [{third}, {third}, {third}], "b": [1, 0, 0]}}')["digits"] == 40


def test_json_takes_long_numbers_without_quotes():
    kappa, large = "1." + "3" * 30, 10**29
    text = (
        f'{{"a": [0.5, 0.5], "b": [1, 0], "serial": {large},'
        f' "pair": {{"kind": "milne", "a": [0, 1], "b": [0.5, 0.5], "kappa": {kappa}}}}}'
    )
    written = run("export", "-", "--format", "json", "--as-is", input=text).stdout
    assert kappa in written and str(large) in written
    assert "the limit is 1e15" in check(f'{{"a": [{large}], "b": [1]}}', status=2).stderr


def test_a_gradient_column_reads_back():
    table = run("export", "chin-4a", "--format", "csv").stdout
    for content in (table, table.replace("gradient", "g")):
        report = read(content)
        assert (report["structure"], report["order"], report["rkn_order"]) == ("rkn", 2, 4)


def test_numbers_beside_the_table_are_accounted_for():
    notes = read(f"a,b,t\n{A},0.5,0.1\n{M},0.5,0.8\n{A},0,1\nsum,1.0,1.0\n")["reading"]["notes"]
    assert notes == ["numbers in lines 2, 3 are not part of the table"]
    assert "reading" not in read(COLUMNS)


@pytest.mark.parametrize(
    "euler, strang",
    [("a,b\n1,1", "a,b\n.5,1\n.5,0"), ("a1 = 1\nb1 = 1", "w1 = 1"), ("1 1", "0.5 1\n0.5 0")],
)
def test_a_sheet_with_many_tables(euler, strang):
    content = f"Euler\n{euler}\n\nStrang\n{strang}\n"
    assert re.search(r"Euler .* order 1\n  Strang .* order 2", check(content, status=2).stderr)
    assert json.loads(check(content, "--table", "strang").stdout)["order"] == 2


REFUSED = {
    "": "no table",
    "a,b\n0.5,1\nO.5,0\n": "line 3: 'O.5' is not a number",
    "a,b\n0.5,1\nhalf,0.0\n": "line 3: 'half' is not a number",
    "a,b\n0.5,1\n1-theta,0\n": "line 3: '1-theta' is not a number",
    "0.5,1\ntheta,0\n": "line 2: 'theta'",
    "a & b\n1\\frac{1}{2} & 1\n-0.5 & 0\n": "line 2",
    "half,1.0\n0.5,0\n": "line 1: 'half'",
    "a,b\n,1\n0.5,0\n": "line 2: a1 is missing",
    "a,b\n1.5,1\n(0.5),0\n": "line 3: '(0.5)'",
    "a,b\n50%,1\n50 %,0\n": "line 2: '50%'",
    "a,b\n0.5,1\n#REF!,0\n": "line 3: '#REF!'",
    "a,b\n0,5,1\n0,5,0\n": "line 2: there are 3 cells",
    'a,b\n"1,234",0.5\n-0.234,0.5\n': "decimal comma in line 2",
    "a = 1,234 -0.234\nb = 0.5 0.5\n": "decimal comma in line 1",
    "a = 0.193 183 33\nb = 0.5 0.5 0\n": "line 1: '183'",
    "a = 1,2\nb = 3,4\n": "line 1: a comma between digits",
    "0.2 0.3\n0.4 0.1\n": "line 1: nothing tells",
    "0.5 0.3 0.2\n0.2 0.5 0.3\n0.3 0.2 0.5\n": "more than one way",
    "a\n- 0.5\n- 0.5\nb\n- 1\n": "line 2",
    "a1 = 0.5\na3 = 0.5\nb = 1 0 0\n": "a2 is missing",
    "i,a,b\n1,0.5,1\n3,0.5,0\n": "line 3: this is stage 3",
    COLUMNS + COLUMNS: "there are 2 tables",
    "a1 = 0.5\na2 = 0.25\na2 = 0.25\nb1 = 1\n": "line 3: a2 was already given in line 2",
    "0.19, 0.62, 0.19\n": "--reading weights,whole",
    "{0.193,18333d0, 0.5d0, 0.5d0, 0.5d0}": "line 1: '18333d0' looks like digits cut off",
    "a = 1\nb = 0.25, 0.5, 0.25\n": "line 2: a has 1 entries and b has 3",
    "a = 0.5 - 0.25 0.75\nb = 0.5 0.5\n": "line 1",
    "a,b\n0.25,0.5\n,0.5\n0.5,0\n0.25,0\n": "line 3: a2 is missing",
    "a,b\n0.25,0.5\n0.25,\n0.25,0.5\n0.25,0\n": "line 3: b2 is missing",
    "a,b,c,gradient\n1,1,1,0\n": "rows a and b alone",
    '{"a": ["1"], "b": ["1"], "x": ' + "[" * 2000 + "]" * 2000 + "}": "nested past the limit of 32",
    COLUMNS + "second method\n1,1\n": "line 5: 'second' stands among the numbers",
    "a,b,c,d,e\n1,1,1,1,1\n": "limit is 4 operators",
    "a,b\n" + "0.1,0.1\n" * 129: "limit is 128",
    "0.1 " * 100000: "limit is 128",
    "#" * (2**20 + 1): "limit of 1 MB",
    "a,b\n1e999999999,1\n": "exponent",
    "SQLite format 3\0": "name its folder",
    "PK\x03\x04": "save the table as CSV",
    '{"a": ["1"], "b": ["1"], "version": 3}': "format version 3",
    '{"a": ["1"], "b": ["1", "0"]}': "equal length",
    '{"a": ["1"], "e": "x"}': 'row "b" is missing',
    '{"a": ["1"], "b": ["1"], "e": ["1"]}': "limit is 4 operators",
    '{"a": ["1"], "a": ["1"], "b": ["1"]}': "duplicate",
    '{"a": ["1"], "b": ["1"], "pair": {"a": ["1"], "b": ["x"]}}': "pair: b1: 'x'",
}


@pytest.mark.parametrize("content", REFUSED, ids=range(len(REFUSED)))
def test_doubtful_tables_are_refused_with_the_cause(content):
    done = check(content, status=2)
    assert REFUSED[content] in done.stderr and not done.stdout


def test_unknown_keys_are_kept():
    scheme = {"a": ["1/2", "1/2"], "b": ["1", "0"], "mine": {"x": [1, 2.5]}}
    scheme["pair"] = {"kind": "embedded", "a": ["1"], "b": ["1"], "yours": True}
    written = json.loads(run("refine", "-", "--digits", 10, input=json.dumps(scheme)).stdout)
    assert written["mine"] == scheme["mine"] and written["pair"]["yours"] is True
    assert exact(written["a"][0]) == (Fraction(1, 2), 0)
