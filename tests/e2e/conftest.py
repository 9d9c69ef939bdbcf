import importlib
import os

import pytest
from support import PACKAGES


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: left out of the sanitizer runs")
    config.addinivalue_line("markers", "lengthy: run only by `./run test --all`")


@pytest.fixture(autouse=True)
def scratch_directory(tmp_path, tmp_path_factory, monkeypatch):
    """Each test runs in its own folder, and none touches the user's kernel cache."""
    monkeypatch.chdir(tmp_path)
    if "SPLITGEN_CACHE" not in os.environ:
        monkeypatch.setenv("SPLITGEN_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def sg(monkeypatch):
    """The Python package. Not imported at the top, where a sanitizer's run would load it too."""
    monkeypatch.syspath_prepend(PACKAGES)
    monkeypatch.setenv("PYTHONPATH", PACKAGES)
    return importlib.import_module("splitgen")
