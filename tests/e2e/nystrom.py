"""Nyström trees and their order conditions, as in the theory of Runge-Kutta-Nyström methods.

A tree is a letter and a sorted tuple of children. The conditions come from the recursion for
elementary weights, which knows nothing of words.
"""

import re
from functools import cache
from math import prod


def parse(name):
    """From a name like B(A,A(B))."""
    stack = [[]]
    for letter, opens, closes in re.findall(r"([AB])(\(?)|(\))", name):
        if closes:
            children = stack.pop()
            stack[-1][-1] = (stack[-1][-1][0], tuple(sorted(children)))
        else:
            stack[-1].append((letter, ()))
            stack += [[]] if opens else []
    ((tree,),) = stack
    return tree


def size(tree):
    return 1 + sum(map(size, tree[1]))


def density(tree):
    return size(tree) * prod(map(density, tree[1]))


@cache
def trees(nodes, roots="AB"):
    """A drift has at most one child, a kick; a kick has any number of drifts."""
    if nodes == 1:
        return frozenset((root, ()) for root in roots)
    found = {("A", (child,)) for child in trees(nodes - 1, "B")} if "A" in roots else set()
    for part in range(1, nodes) if "B" in roots else ():
        for _, children in trees(nodes - part, "B"):
            found |= {("B", tuple(sorted((*children, child)))) for child in trees(part, "A")}
    return frozenset(found)


@cache
def words(*forest):
    """What the nodes spell, in every order that puts parents first."""
    return {
        letter + rest
        for i, (letter, children) in enumerate(forest)
        for rest in words(*sorted(forest[:i] + children + forest[i + 1 :]))
    } or {""}


def elementary_weight(tree, stages):
    """A stage (a, b, g) is q += a p, and then p += b f(q) + 2 g f'(q) f(q)."""

    @cache
    def after(tree, count):
        if count == 0:
            return 0
        (letter, children), (a, b, g) = tree, stages[count - 1]
        if letter == "A":
            return after(tree, count - 1) + a * force(children, count - 1)
        gradient = sum(
            force(children[:i] + children[i + 1 :] + kick[1], count)
            for i, drift in enumerate(children)
            for kick in drift[1]
        )
        return after(tree, count - 1) + b * force(children, count) + 2 * g * gradient

    def force(children, count):
        return prod(after(child, count) for child in children)

    return after(tree, len(stages))


def residual(tree, stages):
    return density(tree) * elementary_weight(tree, stages) - 1
