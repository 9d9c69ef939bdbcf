"""How `search` gets its kernel, and the stand-alone solver."""

import json
import os
import shutil
import signal
from pathlib import Path

import pytest
from campaigns import PATIENCE, TINY, on_ranks, output_of, refusal, search, searching, wait_until
from support import run

QUICK = TINY + " --starts 100"


def script(path, body):
    path = Path(path).resolve()
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    "body, cause",
    [(None, "was not found"), ("echo no licence; exit 1", "no licence"), ("true", "cannot load")],
)
def test_a_missing_or_failing_compiler(body, cause):
    compiler = script("bin/cc", body) if body else "no-such-compiler"
    assert cause in refusal("search", *QUICK.split(), status=3, env={"CC": compiler})
    assert not Path("out").exists()


def test_clang():
    if shutil.which("clang") is None:
        pytest.skip("clang is not installed")
    found = search(QUICK, env={"CC": "clang -Werror"})
    assert found["schemes"][0]["lem"] == pytest.approx(0.0857864)


def test_the_cache_is_reused_and_keyed_by_compiler_and_flags():
    body = 'echo >> calls; exec cc "$@" -O0'
    first, second = script("my tools/cc", body), script("bin/cc", body)
    for calls, more in [
        (1, {"CC": first}),
        (1, {"CC": first}),
        (2, {"CC": second}),
        (3, {"CC": second, "SPLITGEN_KERNEL_FLAGS": "-g"}),
        (3, {"CC": first}),
    ]:
        search(QUICK, env={"SPLITGEN_CACHE": "cache", **more})
        assert len(Path("calls").read_text()) == calls
    assert [path.suffix for path in Path("cache").iterdir()] == [".so"] * 3


def test_a_signal_ends_the_compiler(monkeypatch):
    monkeypatch.setenv("CC", script("bin/cc", "touch began; sleep 1000"))
    monkeypatch.setenv("SPLITGEN_CACHE", "cache")
    with searching(QUICK) as process:
        wait_until(Path("began").exists)
        process.send_signal(signal.SIGINT)
        assert "stopped before" in process.communicate(timeout=100)[1]
    assert process.returncode == 1 and list(Path("cache").iterdir()) == []


@pytest.mark.slow
def test_a_long_compile_is_announced_and_ends_with_the_time():
    slow = {"CC": script("bin/cc", "sleep 1000"), "SPLITGEN_CACHE": "cache"}
    done = run("search", *TINY.split(), "--time", 0.1, "--json", status=1, env=slow, timeout=PATIENCE)
    assert "Compiling the kernel" in done.stderr and "raise --time" in done.stderr
    assert "raise -s" not in done.stderr and json.loads(done.stdout)["starts"] == 0
    assert sorted(os.listdir()) == ["bin", "cache"] and os.listdir("cache") == []


def test_a_campaign_keeps_its_results_when_compiling_is_stopped():
    before = search(QUICK, "-o", "c")
    grandparent = "$(cut -d' ' -f4 /proc/$PPID/stat)"  # the parent is the compiler's supervisor
    stopper = script("bin/cc", f"kill -INT {grandparent}; sleep 1000")
    assert search(TINY, "-o", "c", env={"CC": stopper}, timeout=PATIENCE) == before


@pytest.mark.slow
def test_a_time_too_short_for_one_start_is_named():
    message = run("search", *"-p 7 -s 60 --complex --time 0.001".split(), status=1).stderr
    assert "raise --time" in message and "raise -s" not in message


def counting(**more):
    """A quick compiler that counts its calls, and a cache for this test alone."""
    if not Path("bin/cc").exists():
        script("bin/cc", 'echo >> calls; exec cc "$@" -O0')
    return {"CC": str(Path("bin/cc").resolve()), "SPLITGEN_CACHE": "cache", **more}


def compilations():
    return len(Path("calls").read_text())


@pytest.mark.slow
def test_a_damaged_kernel_is_compiled_again():
    expected = search(QUICK, env=counting())
    (entry,) = Path("cache").iterdir()
    whole = entry.read_bytes()
    flipped = whole[:5000] + bytes([whole[5000] ^ 1]) + whole[5001:]
    for calls, content in enumerate([whole[:5000], flipped, b""], 2):
        entry.write_bytes(content)
        assert search(QUICK, "-o", calls, env=counting()) == expected and compilations() == calls
    entry.chmod(0o775)
    for _ in range(2):
        search(QUICK, env=counting())
        assert compilations() == 5


@pytest.mark.parametrize("mode", [0o770, 0o707])
def test_a_cache_that_others_can_write_to_is_not_used(mode):
    Path("cache").mkdir()
    Path("cache").chmod(mode)
    assert "chmod go-w" in run("search", *QUICK.split(), env=counting()).stderr
    assert os.listdir("cache") == []


@pytest.mark.slow
def test_the_cache_drops_what_was_used_longest_ago():
    search(QUICK, env=counting())
    (used,) = Path("cache").iterdir()
    old, recent, foreign = (Path("cache", f"kernel-{x}.so") for x in ("a" * 16, "b" * 16, "mine"))
    abandoned, theirs = Path("cache/splitgen-abcdef"), Path("cache/splitgen-backup")
    for path in [old, recent, foreign, abandoned / "splitgen/kernel.h", abandoned / "descriptor.c"]:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(bytes(600_000))
    theirs.mkdir()
    for moment, path in enumerate([used, foreign, abandoned, theirs, old, recent]):
        os.utime(path, (moment, moment))
    search(QUICK, env=counting())
    search(QUICK, env=counting(SPLITGEN_CACHE_MB="1", SPLITGEN_KERNEL_FLAGS="-g"))
    assert all(path.exists() for path in [used, recent, foreign, theirs])
    assert not old.exists() and not abandoned.exists() and len(os.listdir("cache")) == 5


def test_nothing_in_a_copied_campaign_is_loaded(monkeypatch):
    search(QUICK, "-o", "copied", env={"SPLITGEN_CACHE": "theirs"})
    marker = Path("loaded").resolve()
    planted = (
        "#include <stdio.h>\n__attribute__((constructor)) static void mark(void) "
        f'{{ fclose(fopen("{marker}", "w")); }}\n'
    )
    for name in ["kernel.c", "kernel.h", "descriptor.c"]:
        Path("copied", name).write_text(planted)
    output_of("cc", "-shared", "-fPIC", "copied/kernel.c", "-o", "copied/kernel.so")
    shutil.copy("copied/kernel.so", Path("copied", next(Path("theirs").iterdir()).name))

    monkeypatch.setenv("SPLITGEN_CACHE", str(Path("ours").resolve()))
    monkeypatch.chdir("copied")
    assert search(TINY, "--starts", 200, "-o", ".")["starts"] == 200
    run("list", ".")
    run("check", ".")
    assert not marker.exists()


def test_a_users_files_are_not_replaced():
    Path("CMakeLists.txt").write_text("project(mine)\n")
    search(QUICK, "-o", ".")
    assert "not made by splitgen" in refusal("generate", *TINY.split(), "-o", ".")
    assert Path("CMakeLists.txt").read_text() == "project(mine)\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem, prefix, wish, ranks",
    [
        ("-p 4 -s 6 --ansatz composition", [], "--objective words", 1),
        ("-p 3 -s 3 --complex", ["--prefix", "third"], "--positive", 2),
    ],
)
@pytest.mark.lengthy
def test_the_solver_finds_what_search_finds(problem, prefix, wish, ranks, monkeypatch):
    monkeypatch.delenv("SPLITGEN_KERNEL_FLAGS", raising=False)
    options = [*wish.split(), "--starts", 3000, "--seed", 5]
    expected = search(problem, *options, "-o", "searched")
    run("generate", *problem.split(), *prefix, "-o", "made")
    output_of("cmake", "-S", "made", "-B", "built")
    output_of("cmake", "--build", "built")

    monkeypatch.setenv("CC", "no-such-compiler")
    assert json.loads(output_of("built/solver", *options, "--json", "-o", "solved")) == expected
    assert json.loads(run("list", "solved", "--json").stdout) == expected
    if ranks > 1:
        assert on_ranks(ranks, *options, "-o", "shared", program="built/solver") == expected
