"""Running code is checked by its trace, and by the order that its results show."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, exact, exponentials, published, run, run_json

NAMES = {"A": "drift", "B": "kick", "C": "react"}


def calls(name, h=0.03, steps=1):
    return [(NAMES[letter], x * h) for letter, x in exponentials(published(name)) if x] * steps


def check(text, *options, status=0):
    Path("t.trace").write_text(text)
    return run_json("check", "t.trace", *options, status=status)


def lines(flows, form="{!r}"):
    return "".join(f"{name} {form.format(x if x.imag else x.real)}\n" for name, x in flows)


@pytest.mark.parametrize("name", ["ruth-3", "blanes-moan-6", "abc-pp-3-4-a", "ccdv-real-a-o4"])
def test_a_trace_gives_the_scheme_that_ran(name):
    whole, one = run_json("check", name), check(lines(calls(name)))
    assert (one["order"], one["cost"]) == (whole["order"], whole["cost"])
    assert one["random"] == pytest.approx(whole["random"], rel=1e-6)
    assert check(lines(calls(name, -0.7, 3)))["order"] == whole["order"]


@pytest.mark.parametrize("form", ["{:g}", "{:.8f}", "  {:.16E}", "{:.7e}"])
@pytest.mark.parametrize("h", [0.01, 0.037, 1 / 3, 50])
def test_rounded_sizes_keep_the_order(form, h):
    for name, order in ("yoshida-4", 4), ("blanes-moan-6", 6), ("strang", 2):
        assert check(lines(calls(name, h, 2), form), "-p", order)["order"] == order


def test_short_sizes_are_exact_and_any_file_may_be_a_trace():
    text = "# leapfrog\nkick: 0.005000\ndrift, 1.0D-2\n\nkick = (5e-3, 0.0)\n"
    done = run(*"export - --language trace --format json --structure rkn".split(), input=text)
    assert [exact(x)[0] for x in json.loads(done.stdout)["a"]] == [0, 1]


def test_a_half_kick_inside_the_loop_shows_in_several_steps():
    text = "kick 0.05\n" + "drift 0.1\nkick 0.05\n" * 3
    assert "does not sum to 1" in check(text, "-p", 2, status=1)["diagnosis"]["message"]
    message = check(text + "span 0.3\n", "-p", 2, status=1)["diagnosis"]["message"]
    assert message.startswith("a does not sum to 1") and "b does not" not in message


def test_a_gradient_term_has_its_own_line():
    text = f"kick {1 / 12}\ndrift 0.25\nkick {1 / 3}\ngradient {1 / 576}\ndrift 0.25\nkick {1 / 12}\n"
    assert check(text)["rkn_order"] == 4
    assert check("gradient 0.05\nposition 0.1\ngradient 0.05\n")["order"] == 2


@pytest.mark.parametrize("start", [0, 7])
@pytest.mark.parametrize("times, passes", [((0, 0, 0.05), True), ((0, 0.05, 0.1), True),
                                           ((0, 0, 0), False), ((0, 0.1, 0.1), False)])
def test_times_follow_the_steps_of_one_flow(start, times, passes):
    text = "sources 0.05 {}\ntransport 0.1 {}\nsources 0.05 {}\n".format(*(start + t for t in times))
    report = check(text, "-p", 2, status=0 if passes else 1)
    assert passes or report["diagnosis"]["kind"] == "time"
    assert check(text)["passed"] if passes else check(text, "-p", 1)["passed"]


@pytest.mark.parametrize("text, cause", [
    ("", "empty"),
    ("kick 0.5\nenergy is 3\n", "line 2: 'energy is 3'"),
    ("kick 0,5 0 1\n", "line 1"),
    ("kick 0.5\nkick 0.5\n", "add a print to each flow"),
    ("kick 1\ndrift 1\nkick -1\n", "span T"),
    ("a 1\nb 1\nc 1\nd 1\ne 1\n", "limit is 4 operators"),
    ("a 1\nb 1\n" * 200, "128 stages"),
    ("a 1\nb 1\n" * 2000, "128 stages"),
    (lines(calls("yoshida-4", 0.0007), "{:f}"), "too few digits"),
], ids=range(9))  # fmt: skip
def test_a_doubtful_trace_is_refused(text, cause):
    assert cause in run("check", "-", "--language", "trace", input=text, status=2).stderr


PENDULUM = r"""
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define IS(word) (strcmp(argv[1], word) == 0)
int main(int argc, char **argv) {
    const long n = atol(argv[argc - 1]);
    const double t = 1 / (2 - cbrt(2)), h = IS("endless") ? 0.1 : 5.0 / n;
    const double a[] = {t / 2, (1 - t) / 2, (1 - t) / 2, t / 2}, b[] = {t, 1 - 2 * t, t, 0};
    double q = 2, p = 0, force = 0;
    for (long i = 0; i < 4 * n; i++) {
        q += a[i % 4] * h * p;
        force = IS("stale") && i % 4 == 1 ? force : -sin(q);
        p += b[i % 4] * h * force;
    }
    if (IS("crash")) return fputs("no mesh", stderr), 3;
    if (IS("step")) printf("%.17g\n", h);
    if (IS("growing") && n > 20) puts("1");
    if (IS("root")) q += 1 / sqrt(n);
    if (IS("fixed")) q = p = 1;
    if (IS("nan") || (IS("stiff") && n < 80)) q = NAN;
    printf(IS("short") ? "%.4f %.4f\n" : "%.17g %.17g\n", q, p);
}
"""


@pytest.fixture(scope="module")
def pendulum(tmp_path_factory):
    program = tmp_path_factory.mktemp("observe") / "pendulum"
    subprocess.run(["cc", "-xc", "-", "-o", program, "-lm"], input=PENDULUM, text=True, check=True)
    return program


@pytest.mark.parametrize("mode, order", [("sound", 4), ("stiff", 4), ("stale", 1), ("root", 0.5)])
def test_the_order_is_observed(pendulum, mode, order):
    command = ["observe", "--run", f"{pendulum} {mode}", "--steps", 20]
    report = run_json(*command, "--order", 4, status=int(order < 4))
    assert (report["observed_order"], report["passed"]) == (order, order == 4)
    assert [r["steps"] for r in report["runs"]][:3] == [20, 40, 80]
    assert f"observed order {order}" in run(*command).stdout


@pytest.mark.parametrize("mode, steps, cause", [
    ("sound", 5000, "rounding"), ("short", 20, "rounding"), ("fixed", 20, "unchanged"),
    ("endless", 20, "no-convergence"), ("nan", 20, "unstable"),
])  # fmt: skip
def test_no_order_is_claimed_before_the_slope_settles(pendulum, mode, steps, cause):
    report = run_json("observe", "--run", f"{pendulum} {mode}", "--steps", steps, status=1)
    assert (report["observed_order"], report["cause"]) == (None, cause)


@pytest.mark.parametrize("mode, cause", [
    ("crash", "exited with status 3; it said:\nno mesh"), ("step", "proportional to the step size"),
    ("growing", "2 numbers with STEPS = 20 and 3 with 40"),
])  # fmt: skip
def test_a_simulator_that_breaks_the_protocol(pendulum, mode, cause):
    assert cause in run("observe", "--run", f"{pendulum} {mode}", "--steps", 20, status=2).stderr


@pytest.mark.slow
def test_the_page_runs(sg):
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs" / "running.md").read_text(), re.S)[1], {})


@pytest.mark.slow
def test_python_traces_a_recursion(sg):
    def suzuki(flows, h=0.2, order=6):
        if order == 2:
            return [flows[k](h * share) for k, share in ((1, 0.5), (0, 1), (1, 0.5))]
        part = 1 / (4 - 4 ** (1 / (order - 1)))
        return [suzuki(flows, h * x, order - 2) for x in (part, part, 1 - 4 * part, part, part)]

    scheme = sg.trace(suzuki)
    assert sg.check(scheme).order == 6 and scheme.a[0] == 0
    with pytest.raises(sg.InvalidInput, match=r"never calls flows\[2\]"):
        sg.trace(suzuki, operators=3)
    with pytest.raises(sg.NegativeAnswer) as refusal:
        sg.trace(lambda flows: [flows[k](None, dt, t=0) for k, dt in ((0, 0.5), (1, 1), (0, 0.5))])
    assert refusal.value.report.diagnosis.kind == "time"


@pytest.mark.slow
def test_python_observes_functions_and_programs(sg):
    script = "import sys; print(1 + 1 / (1 + int(sys.argv[1]))**2)"
    assert sg.observe(run=[sys.executable, "-Sc", script], steps=40).observed_order == 2
    noise = iter([1, 5, 2, 7, 1, 9, 3])
    causes = {"random": lambda n: 1 + next(noise) / 1000.1, "unsettled": lambda n: n**-4 + 1e-6 / n}
    for cause, simulate in causes.items():
        with pytest.raises(sg.NegativeAnswer) as refusal:
            sg.observe(simulate, steps=4, runs=5)
        assert refusal.value.report.cause == cause
    with pytest.raises(KeyError):
        sg.observe(lambda n: {}[n], steps=4)
