"""The examples of the manual, taken from its pages."""

import re
import shlex

from support import ROOT


def python_examples(page):
    """All the page's Python, as one script."""
    return "".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S))


def readme_commands():
    """The arguments of each `./run` that starts the program, in the order of the page."""
    lines = re.findall(r"(?:^    (?:\$ )?|`)\./run ([^`\n]+)", (ROOT / "README.md").read_text(), re.M)
    commands = map(shlex.split, lines)
    return [words for words in commands if words[0] not in ("test", "bench", "python")]
