"""The LaTeX tables: what they hold, and that pdflatex sets them within the page."""

import re
from pathlib import Path

import pytest
from exported import GRADIENT_PAIR, call, export

STRANG = {"a": ["1/2", "1/2"], "b": ["1", "0"]}


def test_every_coefficient_is_listed():
    text = export({"a": ["0.999999", "1e-6"], "b": ["1-2i", "2i"]}, "latex").stdout
    assert r"$a_{2}$ & $1 \cdot 10^{-6}$ &" in text
    assert r"$b_{1}$ & $1.0 - 2.0\,\mathrm{i}$ \\" in text


def test_letters_are_spelled_in_ascii():
    text = export({**STRANG, "name": "ψ₄ Nyström–Ωí 分"}, "latex").stdout
    spelled = r"\ensuremath{\psi}\ensuremath{{}_4} Nystr\"{o}m\textendash{}\ensuremath{\Omega}"
    assert r"\caption{" + spelled + r"\'{\i} [U+5206]: Order 2" in text


def test_long_table_loses_no_line():
    text = export({row: ["1/100"] * 100 for row in "ab"}, "latex").stdout
    assert re.findall(r"\$b_\{(\d+)\}", text) == [str(j + 1) for j in range(100)]
    assert text.count(r"\begin{table}") == 4 and text.count(r"\caption") == 1


@pytest.mark.slow
@pytest.mark.parametrize("size", ["10pt", "12pt"])
def test_tables_fit_the_page(size):
    signs = "".join(map(chr, [*range(0x20, 0x180), *range(0x370, 0x400), *range(0x2000, 0x2230)]))
    entry = f"1/128-1/{7 * 10**99}i"
    largest = {**{row: [entry] * 128 for row in "abcd"}, "name": "W" * 999, "credit": "分😀" * 999}
    exports = [export(largest, "latex", "--precision", "quad"), export(GRADIENT_PAIR, "latex")]
    exports += [
        export({**STRANG, "name": signs[i:][:40], "credit": signs[i + 40:][:40]}, "latex")
        for i in range(0, len(signs), 80)
    ]
    exports += [
        export(name, "latex", "--precision", precision)
        for name in ("abc-ay-15-6", "kahan-li-s33odr10a", "emb-3-2-a-complex", "chin-4c")
        for precision in ("double", "quad")
    ]
    Path("tables.tex").write_text(
        rf"\documentclass[{size}]{{article}}\begin{{document}}" + "\n"
        + "\\clearpage\n".join(done.stdout for done in exports)
        + r"\end{document}"
    )
    log = call("pdflatex", "-interaction=nonstopmode", "-draftmode", "tables.tex", errors="replace")
    assert not re.findall(r"Overfull.*|Float too large.*", log)
