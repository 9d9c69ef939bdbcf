"""Generated kernels against FORM's, and what the largest ones take to build."""

import json
import re
import subprocess
from pathlib import Path

import form_kernel
from tools import ROOT, SPLITGEN, Usage, header, measured, row, scratch, verdict

COMPILE = ["gcc", "-O2", "-march=native", "-D_GNU_SOURCE", f"-I{ROOT}", f"-I{ROOT}/include"]


def build(problem: str, folder: Path) -> Usage:
    """Generates and compiles all of kernel.c into folder/kernel.so."""
    made = measured([SPLITGEN, "generate", *problem.split(), "-o", "."], folder)
    built = measured([*COMPILE, "-fPIC", "-shared", "kernel.c", "-o", "kernel.so"], folder)
    return Usage(made.seconds + built.seconds, max(made.megabytes, built.megabytes), "")


def sizes(folder: Path) -> dict[str, int]:
    text = (folder / "kernel.h").read_text()
    return {name: int(value) for name, value in re.findall(r"#define KERNEL_(\w+) (\d+)", text)}


def _build_timer(folder: Path) -> None:
    timer = str(ROOT / "tests/bench/kernel_timer.c")
    subprocess.run([*COMPILE, timer, "-o", "timer", "-lm", "-ldl"], cwd=folder, check=True)


def _compare(problem: str, least_speedup: float, least_sooner: float | None) -> None:
    with scratch() as folder:
        ours = build(problem, folder)
        library, form_seconds = form_kernel.build(problem.split(), folder / "form")
        _build_timer(folder)
        size = sizes(folder)
        shape = [str(size["CONDITIONS"] + size["LEADING"]), str(size["UNKNOWNS"])]
        times = json.loads(measured(["./timer", "./kernel.so", str(library), *shape], folder).output)
        operations = int(re.findall(r"takes (\d+) mult", (folder / "kernel.c").read_text())[0])
    if times["difference"] > 1e-9:
        raise RuntimeError(f"the two kernels differ by {times['difference']}")
    speedup = times["form"] / times["ours"]
    row(
        f"`{problem}`, a point",
        f"{times['ours'] * 1e9:.0f} ns, "
        f"{operations * times['multiply_add'] / times['ours']:.0%} of the FMA peak",
        f"{times['form'] * 1e9:.0f} ns",
        f"{speedup:.1f}",
        f"{least_speedup}: {verdict(speedup >= least_speedup)}",
    )
    sooner = form_seconds / ours.seconds
    row(
        f"`{problem}`, to build",
        f"{ours.seconds:.2f} s",
        f"{form_seconds:.0f} s",
        f"{sooner:.0f}",
        f"{least_sooner}: {verdict(sooner >= least_sooner)}" if least_sooner else "",
    )


def against_form() -> None:
    header("kernel", "splitgen", "FORM and gcc", "ratio", "goal")
    _compare("-p 5 -s 8 --ansatz palindromic", 4, None)
    _compare("-p 6 -s 11 --ansatz symmetric", 30, 100)


def _share(problem: str) -> None:
    """Of the program that a search under the usual measure calls."""
    with scratch() as folder:
        measured([SPLITGEN, "generate", *problem.split(), "-o", "."], folder)
        sources = ["kernel.c", "descriptor.c"]
        measured([*COMPILE, "-fPIC", "-shared", *sources, "-o", "kernel.so"], folder)
        _build_timer(folder)
        text = "".join((folder / name).read_text() for name in sources)
        table = text.split("hosted_programs[] = {")[1].split("};")[0]
        programs = re.findall(r"(\w+)_in,", table)
        is_apart = "search_rows" in programs
        name, program = ("search", "search_rows") if is_apart else ("batch", "kernel_batch")
        counted = re.findall(rf"-- {name}: (\d+) residuals; with their Jacobian, (\d+) mult", text)
        rows, operations = map(int, counted[0])
        timer = ["./timer", "./kernel.so", str(programs.index(program))]
        times = json.loads(measured(timer, folder).output)
    share = operations * times["multiply_add"] / times["ours"]
    row(
        f"`{problem}`",
        str(rows),
        f"{operations:,}",
        f"{times['ours'] * 1e9:.0f} ns",
        f"{share:.0%}: {verdict(share >= 0.5)}",
    )


def shares_of_peak() -> None:
    header("kernel", "rows", "multiply-adds", "a point", "of the FMA peak; goal: half")
    for problem in (
        "-p 8 -s 31 --ansatz symmetric",
        "-p 8 -s 22 --ansatz composition",
        "-p 10 -s 36 --ansatz composition",
        "--structure rkn -p 6 -s 12 --ansatz symmetric --outer B",
        "--structure rkn -p 8 -s 19 --ansatz symmetric",
        "--gradient 3,5 -p 6 -s 9 --ansatz symmetric --outer B",
        "--generalized-order 10,6,4 -s 9 --ansatz symmetric",
    ):
        _share(problem)


def at_the_limits() -> None:
    header("kernel", "generate and compile", "memory", "goal: 20 s, 1 GB")
    for problem in (
        "-p 10 -s 36 --ansatz composition",
        "-p 10 -s 36",
        "-p 10 -s 36 --ansatz symmetric",
        "--operators 3 -p 6 -s 35 --ansatz symmetric",
        "--operators 3 -p 6 -s 36",
    ):
        with scratch() as folder:
            usage = build(problem, folder)
        is_met = usage.seconds < 20 and usage.megabytes < 1000
        row(f"`{problem}`", f"{usage.seconds:.1f} s", f"{usage.megabytes:.0f} MB", verdict(is_met))
