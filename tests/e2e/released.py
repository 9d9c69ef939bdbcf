"""The folders of tests/data/released/."""

import subprocess

from support import ROOT


def unpack(folder="."):
    archive = ROOT / "tests/data/released/0.1.0.tar.xz"
    subprocess.run(["tar", "-xf", archive, "--no-same-owner", "-C", folder], check=True)
