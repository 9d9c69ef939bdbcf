"""An installed splitgen works on its own: moved, from a path with spaces, and not as root."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
import released
from pages import python_examples
from support import ROOT, SPLITGEN, run

BUILD = Path(SPLITGEN).parent
YOSHIDA = ["-p", "4", "-s", "4", "--ansatz", "symmetric"]
YOSHIDA_B1 = 1 / (2 - 2 ** (1 / 3))
SEARCH = ["--starts", "256", "--json"]
README_SEARCH = ["search", "-p", "6", "-s", "11", "--ansatz", "symmetric"]
WHERE_AND_WHAT = "import splitgen as s; print(s.__file__, s.__version__, s.check('strang').order)"

pytestmark = pytest.mark.slow


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, (command, done.stdout, done.stderr)
    return done.stdout


class Stranger:
    """A user who is not root, with an empty home and none of our environment."""

    def __init__(self, home, prefix):
        self.home, self.prefix = home, prefix
        self.identity = {"user": 65534, "group": 65534, "extra_groups": []} if os.getuid() == 0 else {}
        home.mkdir()
        home.chmod(0o777)

    def __call__(self, *command, folder="."):
        env = {
            "HOME": str(self.home),
            "PATH": f"{self.prefix}/bin:{os.environ['PATH']}",
            "PKG_CONFIG_PATH": ":".join(map(str, self.prefix.rglob("pkgconfig"))),
            "PYTHONPATH": ":".join(map(str, self.prefix.glob("lib/python3*/*-packages"))),
            "PYTHONDONTWRITEBYTECODE": "1",
        }
        return call(*command, cwd=self.home / folder, env=env, **self.identity)


@pytest.fixture(scope="module")
def place():
    # pytest's own folders are closed to other users.
    with tempfile.TemporaryDirectory(prefix="splitgen test ") as name:
        Path(name).chmod(0o755)
        yield Path(name)


@pytest.fixture(scope="module")
def installed(place):
    call("cmake", "--install", BUILD, "--prefix", place / "first")
    return (place / "first").rename(place / "moved here")


@pytest.fixture(scope="module")
def package(place):
    if shutil.which("dpkg-shlibdeps") is None:
        pytest.skip("dpkg-dev is not installed")
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", place / "cpack")
    return next((place / "cpack").glob("*.deb"))


@pytest.fixture(scope="module")
def unpacked(place, package):
    call("dpkg-deb", "-x", package, place / "unpacked")
    return place / "unpacked/usr"


@pytest.fixture
def stranger(place, request):
    return Stranger(place / request.node.name, request.getfixturevalue(request.param))


each_way = pytest.mark.parametrize("stranger", ["installed", "unpacked"], indirect=True)
one_way = pytest.mark.parametrize("stranger", ["installed"], indirect=True)


def assert_finds_yoshida(output):
    assert float(json.loads(output)["schemes"][0]["b"][0]) == pytest.approx(YOSHIDA_B1)


@each_way
def test_search(stranger):
    assert_finds_yoshida(stranger("splitgen", "search", *YOSHIDA, *SEARCH))


@each_way
def test_the_generated_solver(stranger):
    stranger("splitgen", "generate", *YOSHIDA, "-o", "my solver")
    stranger("cmake", "-S", "my solver", "-B", "built")
    assert f"={stranger.prefix}/" in (stranger.home / "built/CMakeCache.txt").read_text()
    stranger("cmake", "--build", "built")
    assert_finds_yoshida(stranger("built/solver", *SEARCH))


@one_way
def test_a_solver_folder_of_the_released_program(stranger):
    released.unpack(stranger.home)
    stranger("cmake", "-S", "solver", "-B", "built", f"-DCMAKE_PREFIX_PATH={stranger.prefix}")
    stranger("cmake", "--build", "built")
    expected = json.loads((stranger.home / "sweep/p2-s3.json").read_text())["schemes"][0]
    # With --step the solver needs the rows of its second program.
    for options in [], ["--step", "1e-6"]:
        found = json.loads(stranger("built/solver", *SEARCH, *options))["schemes"][0]
        assert found["lem"] == pytest.approx(expected["lem"])


@one_way
def test_the_solver_links_through_pkg_config(stranger):
    stranger("splitgen", "generate", *YOSHIDA, "-o", ".")
    flags = shlex.split(stranger("pkg-config", "--cflags", "--libs", "splitgen"))
    stranger("cc", *stranger.home.glob("*.c"), *flags, "-o", "solver")
    assert_finds_yoshida(stranger("./solver", *SEARCH))


@each_way
def test_export(stranger):
    stranger("splitgen", "export", "yoshida-4", "--format", "c", "--name", "y", "-o", "y.h")
    assert "y_step" in (stranger.home / "y.h").read_text()
    stranger("cc", "-fsyntax-only", "y.h")


@one_way
def test_a_project_without_c_finds_the_package(stranger):
    (stranger.home / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(user NONE)\n"
        "find_package(splitgen REQUIRED)\n"
        "if(NOT COMMAND splitgen_export OR NOT TARGET splitgen::runtime)\n"
        "  message(FATAL_ERROR incomplete)\nendif()\n"
        "add_custom_target(version ALL splitgen::splitgen --version VERBATIM)\n"
    )
    stranger("cmake", "-S", ".", "-B", "built")
    assert run("--version").stdout in stranger("cmake", "--build", "built")


@one_way
def test_the_command_line_c_and_python_find_the_same_scheme(stranger):
    source = Path(shutil.copy(ROOT / "examples/search.c", stranger.home))
    assert len(source.read_text().splitlines()) <= 20
    (stranger.home / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(user C)\nfind_package(splitgen REQUIRED)\n"
        "add_executable(search search.c)\ntarget_link_libraries(search splitgen::library)\n"
    )
    stranger("cmake", "-S", ".", "-B", "built")
    stranger("cmake", "--build", "built")
    flags = shlex.split(stranger("pkg-config", "--cflags", "--libs", "splitgen"))
    stranger("cc", source, *flags, "-o", "search")

    readme_example = python_examples("README.md").replace("print(best)", "print(best.to_json())")
    stranger("mkdir", "shell", "cmake", "pkg-config", "python")
    expected = json.loads(stranger("splitgen", *README_SEARCH, "--json", folder="shell"))["schemes"][0]
    assert expected["lem"] == pytest.approx(0.0396243, rel=1e-5)
    for output in (
        stranger("../built/search", folder="cmake"),
        stranger("../search", folder="pkg-config"),
        stranger(sys.executable, "-c", readme_example, folder="python"),
    ):
        # Without --starts the last digits may depend on where the threads were when it ended.
        found = json.loads(output)
        assert (found["name"], found["order"]) == (expected["name"], 6)
        for row in "ab":
            assert list(map(float, found[row])) == pytest.approx(
                list(map(float, expected[row])), abs=1e-6
            )


def assert_imports_from(folder, output):
    assert output == f"{folder}/splitgen/__init__.py {run('--version').stdout.split()[1]} 2\n"
    assert Path(folder, "splitgen/py.typed").exists()


@pytest.mark.parametrize("stranger", ["unpacked"], indirect=True)
def test_the_debian_package_holds_the_python_package(stranger):
    output = stranger(sys.executable, "-c", WHERE_AND_WHAT)
    assert_imports_from(stranger.prefix / "lib/python3/dist-packages", output)


@pytest.mark.parametrize("prefix", ["/usr", "/usr/local", Path.home() / ".local"], ids=str)
def test_python_looks_where_the_package_is_installed(prefix, monkeypatch):
    monkeypatch.delenv("PYTHONUSERBASE", raising=False)
    monkeypatch.setenv("DESTDIR", str(Path.cwd()))
    call("cmake", "--install", BUILD, "--prefix", prefix)
    (library,) = Path().glob("**/splitgen/libsplitgen.so.0")
    assert library.is_symlink() and library.resolve().is_relative_to(Path.cwd()) and library.exists()
    script = "import site; print(site.getusersitepackages(), *site.getsitepackages(), sep='\\n')"
    assert f"/{library.parents[1]}" in call(sys.executable, "-c", script).splitlines()


@pytest.mark.lengthy
def test_pip_installs_the_sdist_of_a_clone_offline():
    # The files as they stand, committed or not; a source archive has no repository.
    shutil.copytree(ROOT, "source", ignore=shutil.ignore_patterns(".git", "build", "out", "tests"))
    git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=all"]:
        call(*git, *command)
    call("git", "clone", "source", "clone")
    build_sdist = "from setuptools import build_meta; build_meta.build_sdist('..')"
    call(sys.executable, "-c", build_sdist, cwd="clone")
    shutil.rmtree("source")
    shutil.rmtree("clone")
    call(sys.executable, "-m", "venv", "--without-pip", "venv")
    pip = [sys.executable, "-m", "pip", "--python", "venv/bin/python", "--isolated", "--no-cache-dir"]
    offline = ["--no-index", "--find-links", "/usr/share/python-wheels"]
    call(*pip, "install", *offline, *Path().glob("splitgen-*.tar.gz"))

    assert "lem 0.0396243" in call("venv/bin/python", "-I", "-c", python_examples("README.md"))
    (folder,) = Path.cwd().glob("venv/lib/*/site-packages")
    assert_imports_from(folder, call("venv/bin/python", "-I", "-c", WHERE_AND_WHAT))
    assert (folder / f"splitgen-{run('--version').stdout.split()[1]}.dist-info").is_dir()
    assert "libmpi" not in call("ldd", folder / "splitgen/libsplitgen.so.0")


def test_nothing_installed_points_to_the_checkout(unpacked):
    for path in unpacked.rglob("*"):
        if path.is_file() and path.suffix != ".a" and "doc" not in path.parts:
            assert f"{ROOT}/".encode() not in path.read_bytes(), path


def test_the_package_depends_on_what_search_and_the_solver_need(package):
    depends = set(re.findall(r"[\w.+-]+", call("dpkg-deb", "-f", package, "Depends")))
    assert depends >= {"gcc", "libc6-dev", "cmake", "make", "libc6", "libnlopt-dev", "libflint-dev"}
    version = call("dpkg-deb", "-f", package, "Version")
    assert run("--version").stdout == f"splitgen {version}"


def options_by_command():
    commands = re.findall(r"^  (\w+)  ", run("--help").stdout, re.MULTILINE)
    assert "conditions" in commands
    return {
        name: re.findall(r"^  (?:-\w, )?(--[\w-]+)", run(name, "--help").stdout, re.MULTILINE)
        for name in commands
    }


def test_the_man_page_has_every_option_of_help(installed):
    page = installed / "share/man/man1/splitgen.1"
    done = subprocess.run(
        ["groff", "-man", "-ww", "-Tascii", "-P-cbou", page], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    parts = re.split(r"^   (\w+)$", done.stdout, flags=re.MULTILINE)
    sections = dict(zip(parts[1::2], parts[2::2]))
    for command, options in options_by_command().items():
        assert set(options) - {"--help"} <= set(re.findall(r"--[\w-]+", sections[command]))


def test_completion(installed):
    def complete(*words):
        script = """source "$0"; COMP_WORDS=(splitgen "$@"); COMP_CWORD=$#
                    _splitgen; printf '%s\\n' "${COMPREPLY[@]}" """
        path = installed / "share/bash-completion/completions/splitgen"
        return set(call("bash", "-c", script, path, *words).split())

    for command, options in options_by_command().items():
        assert command in complete(command[:2])
        assert complete(command, "--") == set(options)
    assert complete("conditions", "--format", "s") == {"sympy", "singular"}
    assert complete("conditions", "--ansatz", "=", "p") == {"palindromic"}
    assert complete("conditions", "-p", "") == set()
    Path("yoshida.csv").touch()
    assert complete("check", "yoshida") >= {"yoshida-4", "yoshida.csv"}
