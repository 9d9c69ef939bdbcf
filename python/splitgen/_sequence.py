"""A scheme file as the flows that it applies, for any number of operators (docs/lift.md)."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, repeat
from typing import Any, NamedTuple

from ._errors import InvalidInput
from ._numbers import Coefficient, row_values

# A sweep this short is what rounding leaves of a zero.
_NEGLIGIBLE = 1e-14
# The sums of rows with four digits may differ by this much.
_ROUNDING_OF_SUMS = 1e-3
# How many flows may cancel in a row, as those of a processor and its inverse can.
_MOST_CANCELLED = 1024


class Flow(NamedTuple):
    operator: int
    share: Coefficient  # of h
    gradient: Coefficient = 0.0  # of h^3


def _merged(flows: Iterable[Flow]) -> Iterator[Flow]:
    waiting: deque[Flow] = deque()
    for flow in flows:
        if waiting and waiting[-1].operator == flow.operator:
            last = waiting.pop()
            flow = Flow(flow.operator, last.share + flow.share, last.gradient + flow.gradient)
        if flow.share or flow.gradient:
            waiting.append(flow)
        if len(waiting) > _MOST_CANCELLED:
            yield waiting.popleft()
    yield from waiting


def _table_flows(table: Mapping[str, Any]) -> list[Flow]:
    rows = [row_values(table[row]) for row in "abcd" if row in table]
    gradients = row_values(table["gradient"]) if "gradient" in table else repeat(0.0)
    flows = (
        Flow(operator, share, gradient if operator == 1 else 0.0)
        for stage, gradient in zip(zip(*rows), gradients)
        for operator, share in enumerate(stage)
    )
    return [*_merged(flows)]


def _sweep_lengths(shares: list[Coefficient]) -> list[Coefficient]:
    """A share is the sum of the sweeps beside it. As in scheme/lift.c, that is solved from both ends,
    which leaves the rounding in the middle and keeps a symmetry."""
    count = len(shares)
    left, right = [0.0], [0.0]
    for first, last in zip(shares[: count // 2], reversed(shares)):
        left.append(first - left[-1])
        right.append(last - right[-1])
    middle = [(left.pop() + right.pop()) / 2] if count % 2 == 0 else []
    return [*left, *middle, *reversed(right)][1:-1]


def _swept(flows: list[Flow], operators: int) -> list[Flow]:
    """A stays first, B becomes the last operator, and the others go up after A and down after B."""
    sums = [sum(flow.share for flow in flows if flow.operator == k) for k in (0, 1)]
    if abs(sums[0] - sums[1]) > _ROUNDING_OF_SUMS:
        raise InvalidInput(
            f"the rows a and b of the scheme or its processor sum to {sums[0]:.6g} and {sums[1]:.6g}; "
            "only rows of equal sums can be swept over more than two operators"
        )
    inner = range(1, operators - 1)
    lengths = _sweep_lengths([flow.share for flow in flows]) if flows else []
    swept = []
    for flow, length in zip(flows, [*lengths, 0.0]):
        swept.append(Flow(flow.operator * (operators - 1), flow.share))
        if abs(length) > _NEGLIGIBLE:
            swept += [Flow(k, length) for k in (reversed(inner) if flow.operator else inner)]
    return swept


def run_flows(file: Mapping[str, Any], operators: int, steps: int) -> Iterator[Flow]:
    """The processor, the steps and the processor's inverse. `operators` is the file's own number,
    or any if that is two."""
    if operators == 1:
        return _merged([Flow(0, float(steps))])
    step = _table_flows(file)
    processor = _table_flows(file["processor"]) if has_processor(file) else []
    if operators > 2 and "c" not in file:
        step, processor = _swept(step, operators), _swept(processor, operators)
    inverse = [Flow(operator, -share, -gradient) for operator, share, gradient in reversed(processor)]
    return _merged(chain(processor, chain.from_iterable(repeat(step, steps)), inverse))


def has_processor(file: Mapping[str, Any]) -> bool:
    """In version 1, the key was the user's own."""
    return "processor" in file and file.get("version") != 1
