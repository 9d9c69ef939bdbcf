"""The manual's commands run, and its links and option names are those of the product."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import ROOT, SPLITGEN, run, run_json

PAGES = [ROOT / "README.md", ROOT / "catalog" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.slow
def test_the_tutorial_runs_and_does_what_it_says():
    text = (ROOT / "docs" / "tutorial.md").read_text()
    for name, source in re.findall(r"Save this as `(.*?)`:\s*```c\n(.*?)```", text, re.S):
        Path(name).write_text(source)
    script = "".join(re.findall(r"```sh\n(.*?)```", text, re.S))
    path = f"{Path(SPLITGEN).parent}:{os.environ['PATH']}"
    output = subprocess.check_output(["sh", "-ec", script], env={**os.environ, "PATH": path}).decode()

    assert "certified" in output
    assert int(re.search(r"best published +\d+ +\d+ +(\d+)%", output)[1]) >= 10
    errors = np.array(re.findall(r"energy error (\S+)", output), float)
    assert errors[:-1] / errors[1:] == pytest.approx([16] * 3, rel=0.1)
    exact = solve_ivp(
        lambda _, u: [u[1], -np.sin(u[0])], (0, 10), [2, 0], "DOP853", rtol=1e-12, atol=1e-12
    )
    assert float(re.search(r"q\(10\) = (\S+)", output)[1]) == pytest.approx(exact.y[0, -1], abs=1e-8)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            linked = page.parent / target if target else page
            assert linked.exists() and (not anchor or anchor in anchors(linked)), (page, target, anchor)
    for page in ROOT.glob("docs/*.md"):
        assert f"(docs/{page.name})" in PAGES[0].read_text()


def test_every_option_is_documented():
    manual = "".join(page.read_text() for page in PAGES)
    commands = re.findall(r"^  ([a-z]+)  ", run("--help").stdout, re.M)
    assert len(commands) >= 13
    for command in commands:
        options = re.findall(r"^  (?:-\w, )?(--[a-z-]+)", run(command, "--help").stdout, re.M)
        assert options and f"`{command}" in manual
        for option in options:
            assert re.search(rf"{option}(?![a-z-])", manual), (command, option)


@pytest.mark.slow
def test_the_library_page_compiles_and_ignores_a_decimal_comma():
    source = re.search(r"```c\n(.*?)```", (ROOT / "docs" / "library.md").read_text(), re.S)[1]
    source = source.replace("(void) {", '(void) { if (!setlocale(LC_ALL, "")) return 9;')
    source = source.replace('"4");', '"4"); splitgen_set(job, "step", "0.5");')
    Path("check.c").write_text("#include <locale.h>\n" + source)
    build = Path(SPLITGEN).parent
    flags = [f"-I{ROOT}/include", f"-L{build}", f"-Wl,-rpath,{build}", "-lsplitgen"]
    subprocess.run(["cc", "check.c", *flags], check=True)
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE"], check=True)
    german = {"LOCPATH": os.getcwd(), "LC_ALL": "de_DE"}
    output = subprocess.check_output("./a.out", env=german, text=True)
    assert output == f"LEM {run_json('check', 'blanes-moan-4')['lem']:g} \n".replace(".", ",")
