"""Annotations as values."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

STRENGTHS: Final = ("domain", "bounds", "value_propagation")

# Annotations that solvers have no use for.
UNWRITTEN: Final = frozenset(
    ["empty_annotation", "expression_name", "constraint_name", "expression_name_dbg", "doc_comment", "defines_var"]
)


class Annotation:
    def __init__(self, name: str, arguments: list[Any]) -> None:
        self.name = name
        self.arguments = arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return Annotation, (self.name, self.arguments)


def combined(outer: list[Annotation], inner: list[Annotation] | None) -> list[Annotation]:
    """Those of an expression and of a part of it. A constraint has one propagation strength, and the part's wins."""
    if inner is None or inner is outer:
        return outer
    has_strength = any(each.name in STRENGTHS for each in inner)
    names = [each.name for each in inner]
    return inner + [each for each in outer if each.name not in names and not (has_strength and each.name in STRENGTHS)]
