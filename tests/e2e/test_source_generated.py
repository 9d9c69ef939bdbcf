"""Random programs are read as gcc, gfortran and Python compute them, or else refused.

Each program changes a few variables in ways that are easy to misread, and then makes a row of them.
PROGRAMS and SEED in the environment give a longer run.
"""

import json
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import exact, run

PROGRAMS = int(os.environ.get("PROGRAMS", 80))

# In a statement, X is a real expression, N a whole one, D a digit, I an index and V a real variable.
C = {
    "ending": "c",
    "head": "#include <math.h>\n#include <stdio.h>\n#include <stdint.h>\n#include <stdlib.h>\n",
    "prelude": """\
#define M@ <macro>
#define Q@ <macro>
#define TWICE@(x) 2 * x
typedef <whole> count@;
struct point@ { double u; int n; double w[3]; };
static double g@ = 0.D5;
static void bump@(void) { g@ += 0.D; }
static void scale@(double *list) { list[1] *= 0.D; }
void f@(void) {
double u = 0.D25, v = 0.D, w[] = {0.D, 0.D5, 0.1D};
<whole> n = D;
count@ m = D;
struct point@ p = {.u = 0.D, .n = D, .w = {0.D, 0.2D, 0.D}};
double *r = w;
""",
    "macro": ["1/D", "1.0/D", "(1.0/D)", "0.D + 0.D", "(u + 0.D)", "D", "-0.D", "0.D * D", "n"],
    "whole": ["int", "unsigned", "long", "size_t", "uint8_t", "short", "uint64_t", "int32_t"],
    "V": ["u", "v", "w[I]", "p.u", "g@", "p.w[I]"],
    "N": ["D", "D", "n", "m", "p.n", "(N/D)", "(N - D)", "(N*D)", "01D", "(int)(D*0.D)", "(N % D)"],
    "X": ["V", "V", "0.D", "0.DD", "N", "M@", "Q@", "(X + X)", "X - X", "X * X", "X / D", "X / D.0",
          "X / M@", "-(X)", "(double)N / D", "sqrt(D)", "pow(0.D, N/D)", "TWICE@(X + X)", "r[I]",
          "fabs(X)", "abs(N)", "(n > 4 ? X : X)"],
    "S": ["V = X;", "V = X;", "V += X;", "V *= X;", "n = N;", "n = D.D;", "p.n = D.D;", "n++;",
          "if (n > 4) V = X;", "if (m > 4) { V = X; } else { V = X; }", "{ double u = X; v = u; }",
          "for (int i = 0; i < 2; i++) V += X;", "for (int i = 0; i < 3; i++) w[i] *= 0.D;",
          "/* V = X; */", "// V = X; \\\nV = X;", "#if 0\nV = X;\n#endif", "bump@();", "scale@(w);",
          "#ifdef ABSENT\nV = X;\n#else\nV = X;\n#endif", "r[I] = X;", "*r = X;", "u = v = X;",
          "{ double *q = &u; *q = X; }", "V = X, V = X;", "switch (n) { case 3: V = X; break; }",
          "do { V = X; } while (0);", "v = (u = X) + 1;", "#undef M@\n#define M@ 0.D"],
    "table": 'double a[] = {<entry>, 0.5};\ndouble b[] = {0.5, 0.5};\nprintf("%.17g\\n", a[0]);\n}\n',
    "main": lambda n: "int main(void) {" + "".join(f"f{i}();" for i in range(n)) + "}",
    "compile": ["gcc", "-w", "all.c", "-lm"],
}  # fmt: skip

FORTRAN = {
    "ending": "f90",
    "head": "",
    "prelude": """\
module m@
<implicit>
integer, parameter :: dp = kind(1d0)
contains
subroutine f@
real(dp) :: u = 0.D25d0, v, a(2), b(2), z(3)
real(dp), dimension(<bounds>) :: w = [0.Dd0, 0.D5d0, 0.1Dd0]
integer :: n = D, i
type point
  real(dp) :: u
  integer :: n
end type
type(point) :: p
data z /2*0.Dd0, 0.D5d0/
v = 0.D_dp; p%u = 0.Dd0; p%n = D
""",
    "implicit": ["implicit none", "implicit real*8 (a-h,o-z)"],
    "bounds": ["3", "0:2", "-1:1", "1:3"],
    "V": ["u", "v", "U", "w(1)", "z(J)", "p%u"],
    "N": ["D", "D", "n", "p%n", "(N/D)", "(N - D)", "D**2", "D**(-1)", "size(w)", "int(D.Dd0)"],
    "X": ["V", "V", "0.Dd0", "0.DD_dp", "N*1d0", "(X + X)", "X - X", "X * X", "X / D", "N/D*X",
          "(-X)", "sqrt(D.d0)", "0.Dd0**(N/D)", "sum(w)", "dble(N)/D", "real(N, dp)/D", "z(J)**2",
          "max(X, X)", "real((0.Dd0, 0.Dd0))"],
    "S": ["V = X", "V = X", "V = V + X", "n = N", "n = D.Dd0", "p%n = D.Dd0", "if (n > 4) V = X",
          "if (n > 4) then\nV = X\nelse\nV = X\nend if", "do i = 1, 2\nV = V + X\nend do", "z = w",
          "w = z", "z = w / D", "z = w(ubound(w, 1):lbound(w, 1):-1)", "z(1:2) = z(2:3)", "z = X",
          "z = z(3:1:-1)", "w(:) = [X, X, X]", "! V = X", "V = X + & ! V = X\n & X", "call halve(V)",
          "where (z > 0.4d0) z = X", "V = X; V = X", "z = [(0.Dd0*i, i = 1, 3)]", "call flip(z)",
          "select case (n)\ncase (3)\nV = X\nend select", "z = [real(dp) :: D, D, D]/D",
          "associate (y => u)\ny = X\nend associate", "z = [z(2:3), X]"],
    "table": "a = [<entry>, 0.5d0]\nb = [0.5d0, 0.5d0]\nprint *, a(1)\nend subroutine\n"
    "subroutine halve(x)\nreal(dp) :: x\nx = x/2\nend subroutine\n"
    "subroutine flip(x)\nreal(dp) :: x(3)\nx(1) = x(3)\nend subroutine\nend module\n",
    "main": lambda n: "".join(f"use m{i}, only: f{i}\n" for i in range(n))
    + "".join(f"call f{i}\n" for i in range(n)) + "end\n",
    "compile": ["gfortran", "-w", "-ffree-line-length-none", "all.f90"],
}  # fmt: skip

PYTHON = {
    "ending": "py",
    "head": "import math\nimport numpy as np\n",
    "prelude": """\
u, v, n = 0.D25, 0.D, D
w = <list>
z = <list>
d = {"u": 0.D, "v": 0.D5}
class P:
    u = 0.D
    def __init__(self):
        self.v = 0.D
p = P()
def bump():
    global u
    u += 0.D
def scale(x):
    x[1] *= 2
def shadow():
    v = 0.D
""",
    "list": ["[0.D, 0.D5, 0.1D]", "np.array([0.D, 0.D5, 0.1D])", "np.array([D, D, D])", "[0.D] * 3",
             "np.zeros(3)", "np.ones(3, dtype=int)", "np.full(3, 0.D)", "[x / D for x in range(3)]"],
    "V": ["u", "v", "w[I]", "z[I]", "w[-1]", "d['u']", "P.u", "p.v"],
    "N": ["D", "D", "n", "(N // D)", "(N - D)", "len(w)", "int(D.D)", "N % D", "-D // 2"],
    "X": ["V", "V", "0.D", "0.DD", "N", "(X + X)", "X - X", "X * X", "X / D", "-X", "-0.D ** 2",
          "math.sqrt(D)", "2 ** (N / 9)", "sum(w)", "abs(X)", "(X if n > 4 else X)", "w[::-1][I]"],
    "S": ["V = X", "V = X", "V += X", "V *= D", "n = N", "if n > 4: V = X", "u, v = v, u", "z = w",
          "if n > 4:\n    V = X\nelse:\n    V = X", "for i in range(2):\n    V += X", "z = w[:]",
          "z = w[::-1]", "z = list(w)", "w = w * 2", "z = np.array(w)", "# V = X", "'''\nV = X\n'''",
          "V = X + \\\n    X", "bump()", "shadow()", "scale(w)", "u = v = X", "V = X; V = X",
          "z = [x * D for x in w]", "w = list(w)\nw.reverse()", "z = list(z)\nz.append(X)",
          "w = list(w)\nw.insert(0, X)", "for u in (0.D, 0.D): pass", "d.update(u=X)", "w[0:2] = X, X",
          "try:\n    V = X\nexcept KeyError:\n    V = X", "e = d\ne['u'] = X", "q = p\nq.v = X"],
    "table": "a = [<entry>, 0.5]\nb = [0.5, 0.5]\nprint(float(a[0]))\n",
    "main": lambda n: "",
}  # fmt: skip


def expand(language, choose, text, depth=0):
    """Deep expressions take the first, simplest choices."""

    def replace(match):
        key = match[1] or match[0]
        if key in "DIJ":
            return str(choose.randint(*{"D": (1, 7), "I": (0, 2), "J": (1, 3)}[key]))
        choices = language["X" if key == "entry" else key]
        return expand(language, choose, choose.choice(choices[:4] if depth > 1 else choices), depth + 1)

    return re.sub(r"<([a-z]+)>|D|(?<![A-Za-z])[XNVIJ](?![A-Za-z@])", replace, text)


def program(language, choose, number):
    statements = [choose.choice(language["S"]) + "\n" for _ in range(choose.randint(0, 3))]
    text = language["prelude"] + "".join(statements) + language["table"]
    return expand(language, choose, text).replace("@", str(number))


@pytest.mark.parametrize("language", [C, FORTRAN, PYTHON], ids=lambda language: language["ending"])
def test_a_program_is_read_as_it_runs_or_refused(language):
    choose = random.Random(os.environ.get("SEED", "") + language["ending"])
    programs = [program(language, choose, i) for i in range(PROGRAMS)]
    whole = Path("all." + language["ending"])
    whole.write_text(language["head"] + "".join(programs) + language["main"](PROGRAMS))
    if "compile" in language:
        subprocess.run(language["compile"], check=True)
    output = subprocess.check_output(["./a.out"] if "compile" in language else [sys.executable, whole])
    read = 0
    for text, value in zip(programs, map(float, output.split()), strict=True):
        name = Path("one." + language["ending"])
        name.write_text(language["head"] + text)
        done = run("export", name, "--table", "a,b", "--reading", "steps,a-first,whole", "--as-is",
                   "--format", "json", status=None)  # fmt: skip
        assert done.returncode in (0, 2), text
        if done.returncode == 0 and "cannot follow" not in done.stderr:
            entry = float(exact(json.loads(done.stdout)["a"][0])[0])
            assert entry == pytest.approx(value, rel=1e-9, abs=1e-12), text
            read += 1
    assert read > PROGRAMS / 3


def test_no_scheme_is_found_in_unrelated_files():
    """A sample; ALL_FILES=1 in the environment takes them all."""
    files = sorted(Path("/usr/include").rglob("*.h")) + sorted(Path(os.__file__).parent.rglob("*.py"))
    files = [path for path in files if "odeint" not in path.parts]  # Boost's has splitting methods
    for path in files if "ALL_FILES" in os.environ else random.Random(1).sample(files, 100):
        run("check", path, status=2)
