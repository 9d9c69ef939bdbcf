"""The examples of the manual, taken from its pages."""

import re
import shlex

import pytest
from support import ROOT


def python_examples(page):
    """All the page's Python, as one script."""
    return "".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S))


def assert_prints_what_it_says(page, capsys, rel):
    """Runs the page's Python, and returns its variables. Numbers may differ from the page's by `rel`."""
    variables = {}
    exec(python_examples(page), variables)
    stated = "".join(re.findall(r"```text\n(.*?)```", (ROOT / page).read_text(), re.S))
    printed = capsys.readouterr().out
    number = r"(?<!\S)\d[\d.e+-]*(?!\S)"
    assert re.sub(number, "", printed).split() == re.sub(number, "", stated).split()
    expected = pytest.approx([*map(float, re.findall(number, stated))], rel=rel, abs=0)
    assert [*map(float, re.findall(number, printed))] == expected
    return variables


def readme_commands():
    """The arguments of each `./run` that starts the program, in the order of the page."""
    lines = re.findall(r"(?:^    (?:\$ )?|`)\./run ([^`\n]+)", (ROOT / "README.md").read_text(), re.M)
    commands = map(shlex.split, lines)
    return [words for words in commands if words[0] not in ("test", "bench", "python")]
