"""Generators to loops. A `where` condition that bounds the loop's variable narrows the loop."""

from __future__ import annotations

from mznflat.base.lean import partial

from mznflat.check import typed
from mznflat.check.typed import Generator, Typed, Variable
from mznflat.check.types import INT, PAR_INT, SET
from mznflat.evaluate import integers, loops
from mznflat.evaluate.logic import Junction
from mznflat.evaluate.node import Node
from mznflat.lower.indexing import plan_index
from mznflat.lower.interfaces import Lowerer

TOTAL_BUILTINS = frozenset(".. index_set length card mzn_index_set ub lb dom * union diff intersect".split())
MIRRORED = {"<": ">", "<=": ">=", "=": "=", ">": "<", ">=": "<="}


def is_total(expression: Typed, without: Variable | None = None) -> bool:
    """Whether it is plainly always defined, and does not use `without`."""
    if isinstance(expression, typed.Use):
        return expression.variable is not without
    if isinstance(expression, typed.Addition):
        return all(is_total(operand, without) for operand in expression.operands)
    if isinstance(expression, typed.Builtin):
        return expression.name in TOTAL_BUILTINS and all(is_total(operand, without) for operand in expression.arguments)
    return isinstance(expression, typed.Constant)


def are_plain(generators: list[Generator]) -> bool:
    """Whether they are ranges without filters, which do not depend on each other."""
    return len(generators) < 8 and all(
        not each.filters and not each.assigns and all(is_total(each.source, other.variable) for other in generators)
        for each in generators
    )


def lower_generators(unit: Lowerer, generators: list[Generator], needed: list[Typed]) -> loops.Loop:
    """Lower a nest of loops, and leave `unit` inside it. The body does nothing unless the conditions `needed` hold."""
    nest = [_loop(unit, generator, needed if generator is generators[-1] else []) for generator in generators]
    for at in range(1, len(nest)):
        nest[at - 1].inner = nest[at]
    return nest[0]


def _loop(unit: Lowerer, generator: Generator, needed: list[Typed]) -> loops.Loop:
    source, filters = generator.source, generator.filters
    slot, span = unit.slot(generator.variable), source.span
    loop: loops.Loop
    if generator.assigns:
        loop = loops.Assignment(slot, span, unit.lower(source))
    elif source.type.kind != SET:
        loop = loops.ArrayLoop(slot, span, unit.lower(source))
    else:
        lows: list[Typed] = []
        highs: list[Typed] = []
        filters = [condition for condition in filters if not _bounds(condition, generator.variable, lows, highs)]
        if isinstance(source, typed.Builtin) and source.name == "..":
            low = _tightest(unit, [source.arguments[0], *lows], integers.MAX)
            loop = loops.RangeLoop(slot, span, low, _tightest(unit, [source.arguments[1], *highs], integers.MIN))
        else:
            least = _tightest(unit, lows, integers.MAX) if lows else None
            loop = loops.SetLoop(
                slot, span, unit.lower(source), least, _tightest(unit, highs, integers.MIN) if highs else None
            )
    if not span.source.library:
        loop.name, loop.enum = generator.variable.name, generator.variable.type.name
    if not generator.assigns:
        if filters or needed:
            loop.plan_index = partial(plan_index, unit, generator, filters + needed, unit.loop_slot)
        unit.loop_slot = slot
    if filters:
        loop.filter = unit.lower(filters[0]) if len(filters) == 1 else Junction(True, unit.all(filters))
    return loop


def _bounds(condition: Typed, variable: Variable, lows: list[Typed], highs: list[Typed]) -> bool:
    if not isinstance(condition, typed.Builtin) or condition.name not in MIRRORED:
        return False
    uses = [isinstance(side, typed.Use) and side.variable is variable for side in condition.arguments]
    if not any(uses):
        return False
    relation = condition.name if uses[0] else MIRRORED[condition.name]
    limit = condition.arguments[1 if uses[0] else 0]
    if limit.type.kind != INT or limit.type.opt or not is_total(limit, variable):
        return False
    if relation == "<" or relation == ">":
        limit = typed.Addition(
            limit.span, PAR_INT, [limit, typed.Constant(limit.span, PAR_INT, 1)], [1, -1 if relation == "<" else 1]
        )
    if relation[0] != "<":
        lows.append(limit)
    if relation[0] != ">":
        highs.append(limit)
    return True


def _tightest(unit: Lowerer, limits: list[Typed], operation: int) -> Node:
    node = unit.lower(limits[0])
    for limit in limits[1:]:
        node = integers.FixedOperation(operation, node, unit.lower(limit), limit.span)
    return node
