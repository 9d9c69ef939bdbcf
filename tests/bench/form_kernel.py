"""The route of the paper's authors: expanded polynomials through FORM's optimizer, then gcc."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tools import conditions, timed

# All values and derivatives are optimized together, as the coefficients of the powers of `slot`,
# so that they share subexpressions. They are numbered from 1, a row's value before its derivatives.
FORM_PROGRAM = """\
#-
#: WorkSpace 400M
#: MaxTermSize 1M
Off statistics;
Symbols slot, n, x0,...,x{last_unknown};
ExtraSymbols, array, w;
Local Values = {polynomials};
.sort
Hide Values;
#do u = 0, {last_unknown}
  Local Derivative`u' = Values * slot^{{`u' + 1}};
  id x`u'^n? = n * x`u'^(n - 1);
  .sort
  Hide Derivative`u';
#enddo
Local All = Values + Derivative0 +...+ Derivative{last_unknown};
Bracket slot;
.sort
Format C;
Format O2;
#optimize All
#write <body.c> "double w[`optimmaxvar_' + 1];"
#write <body.c> "%O"
Bracket slot;
.sort
Format O0;
#do row = 0, {last_row}
  #$entry = All[slot^{{`row' * {stride} + 1}}];
  #write <body.c> "r[`row'] = %$;", $entry
  #do u = 0, {last_unknown}
    #$entry = All[slot^{{`row' * {stride} + `u' + 2}}];
    #write <body.c> "jacobian[{{`row' * {unknowns} + `u'}}] = %$;", $entry
  #enddo
#enddo
.end
"""

C_PROGRAM = """\
/* Multiplications, where pow would cost a library call. */
#define pow __builtin_powi

void form_kernel(const double *x, double *r, double *jacobian) {{
    const double {unknowns};
#include "body.c"
}}
"""


def _spell(terms: Sequence[Any]) -> str:
    return "\n".join(
        f"+({coefficient})" + "".join(f"*x{u}^{e}" for u, e in enumerate(exponents) if e)
        for coefficient, exponents in terms
    )


def build(problem: Sequence[str], folder: Path) -> tuple[Path, float]:
    """Builds `void form_kernel(const double *x, double *r, double *jacobian)` for a real problem.

    Its rows are the conditions and then the leading terms, and its Jacobian is row-major. Returns
    the shared object and the seconds that FORM and gcc took; the expansion is not charged.
    """
    if "--complex" in problem:
        raise ValueError("the FORM kernel is for real coefficients")
    table = json.loads(conditions(problem, "--leading", "--json"))
    rows = table["conditions"] + table["leading"]
    unknowns = len(table["unknowns"])
    stride = unknowns + 1
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "optimize.frm").write_text(
        FORM_PROGRAM.format(
            unknowns=unknowns,
            last_unknown=unknowns - 1,
            last_row=len(rows) - 1,
            stride=stride,
            polynomials="\n".join(
                f"+slot^{i * stride + 1}*({_spell(row['terms'])})" for i, row in enumerate(rows)
            ),
        )
    )
    (folder / "form_kernel.c").write_text(
        C_PROGRAM.format(unknowns=", ".join(f"x{u} = x[{u}]" for u in range(unknowns)))
    )
    seconds = timed(["form", "-q", "optimize.frm"], folder)
    compiler = "gcc -O2 -march=native -fPIC -shared form_kernel.c -o form_kernel.so"
    seconds += timed(compiler.split(), folder)
    return folder.resolve() / "form_kernel.so", seconds
