"""Expanded conditions: `splitgen conditions` against FORM multiplying out the paper's formula.

Both get the general ansatz with two operators and the same number of threads, and write the
conditions and leading terms to a file.
"""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tools import SPLITGEN, header, row, timed, verdict

# The paper's sum over multi-indices is the Taylor expansion of the product of the exponentials.
# FORM forms it a factor at a time, for all degrees at once, and makes no term beyond the last
# degree. A word of length n is h^n * w^m, where the bits of m mark its B's, and one table look-up
# extracts the Lyndon words. That is about twice as fast as with noncommuting functions.
FORM_PROGRAM = """\
#-
Off statistics;
Symbols h, w, m, n, k, a1,...,a{stages}, b1,...,b{stages};
CFunction Word;
CTable zerofill, Lyndon(1:{{2^({degree} + 1)}});
{fill}
Local S = 1;
#do j = 1, {stages}
  id h^n? = h^n * sum_(k, 0, {degree} - n, (a`j'*h)^k * invfac_(k));
  .sort
  id h^n? = h^n * sum_(k, 0, {degree} - n, (b`j'*h)^k * invfac_(k) * w^((2^k - 1) * 2^n));
  .sort
#enddo
id h^n? * w^m? = fac_(n) * Lyndon(2^n + m);
.sort
Drop S;
Local R = S - ({all_words});
Bracket Word;
.sort
#write <form.txt> "%E", R
#$terms = termsin_(R);
#write <form.count> "`$terms'"
.end
"""


@dataclass(frozen=True)
class Expansion:
    order: int
    stages: int
    terms: int
    seconds: float
    peak_megabytes: float

    @property
    def nanoseconds_per_term(self) -> float:
        return 1e9 * self.seconds / self.terms


@dataclass(frozen=True)
class Comparison:
    ours: Expansion
    form_seconds: float

    @property
    def speedup(self) -> float:
        return self.form_seconds / self.ours.seconds


def _expand(order: int, stages: int, threads: int, folder: Path) -> tuple[Expansion, list[str]]:
    command = ["env", f"OMP_NUM_THREADS={threads}", "/usr/bin/time", "-f", "%M", "-o", "peak"]
    command += [SPLITGEN, "conditions", f"-p{order}", f"-s{stages}", "--leading", "-o", "ours.txt"]
    seconds = timed(command, folder)
    words, terms = [], 0
    with (folder / "ours.txt").open() as lines:
        for line in lines:
            if label := re.match(r"([AB]+): ", line):
                words.append(label[1])
                terms += 1 + line.count(" + ") + line.count(" - ")
    peak = int((folder / "peak").read_text()) * 1024 / 1e6
    return Expansion(order, stages, terms, seconds, peak), words


def measure(order: int, stages: int, threads: int = 1) -> Expansion:
    """Terms, wall time and peak memory of `conditions -p ORDER -s STAGES --leading`."""
    with tempfile.TemporaryDirectory() as folder:
        return _expand(order, stages, threads, Path(folder))[0]


def scaling(order: int = 8, stages: Sequence[int] = (10, 12, 14)) -> list[Expansion]:
    """Time is linear in the number of terms if `nanoseconds_per_term` does not grow."""
    return [measure(order, count) for count in stages]


def form_program(order: int, stages: int, words: Sequence[str]) -> str:
    codes = [int("1" + word.replace("A", "0").replace("B", "1"), 2) for word in words]
    return FORM_PROGRAM.format(
        stages=stages,
        degree=order + 1,
        fill="\n".join(f"Fill Lyndon({code}) = Word({i});" for i, code in enumerate(codes)),
        all_words=f"<Word(0)>+...+<Word({len(words) - 1})>",
    )


def against_form(order: int, stages: int, threads: int = 1) -> Comparison:
    """Runs both, and fails unless they find the same number of terms."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, words = _expand(order, stages, threads, folder)
        (folder / "expand.frm").write_text(form_program(order, stages, words))
        form = ["form"] if threads == 1 else ["tform", f"-w{threads}"]
        seconds = timed([*form, "-q", "expand.frm"], folder)
        terms = int((folder / "form.count").read_text())
    if terms != ours.terms:
        raise RuntimeError(f"FORM found {terms} terms and splitgen {ours.terms}")
    return Comparison(ours, seconds)


def report() -> None:
    header("`conditions --leading`", "terms", "splitgen", "FORM", "ratio", "goal")
    for order, stages in (7, 8), (8, 9):
        both = against_form(order, stages)
        row(
            f"`-p {order} -s {stages}`",
            f"{both.ours.terms:,}",
            f"{both.ours.seconds:.3f} s",
            f"{both.form_seconds:.1f} s",
            f"{both.speedup:.0f}",
            f"10: {verdict(both.speedup >= 10)}",
        )
    print()
    header("`conditions --leading`", "terms", "time a term", "memory")
    for run in scaling():
        row(
            f"`-p {run.order} -s {run.stages}`",
            f"{run.terms:,}",
            f"{run.nanoseconds_per_term:.0f} ns",
            f"{run.peak_megabytes:.0f} MB",
        )
