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


def test_gradients_and_the_processor_are_listed():
    text = export("takahashi-imada-pmlf4", "latex").stdout
    assert r"$g_{1}$ & $0.0416666666666666" in text and "g_j h^3 [B,[A,B]]}" in text
    assert r"$b_{1}$ & $0.18593539968" in text.split("{Processor}")[1] and "P^{-1} S^n P" in text
    assert r"$\hat g_{3}$ & $0.01$" in export(GRADIENT_PAIR, "latex").stdout


def test_letters_are_spelled_in_ascii():
    text = export({**STRANG, "name": "ψ₄ Nyström–Ωí 分"}, "latex").stdout
    spelled = r"\ensuremath{\psi}\ensuremath{{}_4} Nystr\"{o}m\textendash{}\ensuremath{\Omega}"
    assert r"\caption{" + spelled + r"\'{\i} [U+5206]: Order 2" in text


def test_long_table_loses_no_line():
    text = export({row: ["1/100"] * 100 for row in "ab"}, "latex").stdout
    assert re.findall(r"\$b_\{(\d+)\}", text) == [str(j + 1) for j in range(100)]
    assert text.count(r"\begin{table}") == 4 and text.count(r"\caption") == 1


@pytest.mark.slow
def test_tables_fit_the_page():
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
        for name in ("abc-ay-15-6", "kahan-li-s33odr10a", "emb-3-2-a-complex", "blanes-casas-ros-pmlf6")
        for precision in ("double", "quad")
    ]
    body = "\\clearpage\n".join(done.stdout for done in exports)
    for size in "11pt", "12pt":  # the fewest digits to a line, and the fewest lines to a page
        start = rf"\documentclass[{size}]{{article}}\begin{{document}}"
        Path("t.tex").write_text(start + body + r"\end{document}")
        log = call("pdflatex", "-interaction=nonstopmode", "-draftmode", "t.tex", errors="replace")
        assert not re.findall(r"Overfull.*|Float too large.*", log)
