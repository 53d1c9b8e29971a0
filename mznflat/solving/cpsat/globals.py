"""Post the constraints that stdlib/targets/cpsat declares."""

from __future__ import annotations

from typing import Any, Final

from mznflat.solving.cpsat.builtins import Poster
from mznflat.solving.cpsat.proto import Proto
from mznflat.values.numbers import GREATEST
from mznflat.values.sets import IntSet, int_range

NOT_NEGATIVE: Final = IntSet([0, GREATEST])


def _all_different(proto: Proto, values: list[Any]) -> None:
    append = proto.add().all_diff.exprs.append
    for index in proto.all_indices(values):
        append(proto.expression(index))


def _circuit(proto: Proto, successors: list[Any], first: int, may_skip: bool = False) -> None:
    nodes = int_range(first, first + len(successors) - 1)
    tails: list[int] = []
    heads: list[int] = []
    literals: list[int] = []
    for tail, index in enumerate(proto.all_indices(successors)):
        possible = proto.values(index).intersect(nodes)
        arcs = [head for head in possible.members() if may_skip or head - first != tail]
        if not arcs:
            return proto.clause([])
        tails += [tail] * len(arcs)
        heads += [head - first for head in arcs]
        literals += [proto.equals(index, head) for head in arcs]
    if literals:
        circuit = proto.add().circuit
        circuit.tails.extend(tails)
        circuit.heads.extend(heads)
        circuit.literals.extend(literals)


def _inverse(proto: Proto, forward: list[Any], forward_least: int, backward: list[Any], backward_least: int) -> None:
    def from_zero(values: list[Any], least: int) -> list[int]:
        allowed = int_range(least, least + len(values) - 1)
        return [proto.confined(index, allowed, -least) for index in proto.all_indices(values)]

    direct, inverted = from_zero(forward, forward_least), from_zero(backward, backward_least)
    inverse = proto.add().inverse
    inverse.f_direct.extend(direct)
    inverse.f_inverse.extend(inverted)


def _table(proto: Proto, values: list[Any], rows: list[int]) -> None:
    proto.table(proto.all_indices(values), rows)


def _regular(
    proto: Proto, word: list[Any], least: int, symbols: int, following: list[int], start: int, accepting: IntSet
) -> None:
    tails, labels, heads = _transitions(proto, following, least, symbols)
    if not word or not heads or accepting.is_empty():
        return proto.clause([proto.true] if not word and accepting.contains(start) else [])
    indices = proto.all_indices(word)
    automaton = proto.add().automaton
    automaton.vars.extend(indices)
    automaton.starting_state = start
    automaton.final_states.extend(accepting.members())
    automaton.transition_tail.extend(tails)
    automaton.transition_label.extend(labels)
    automaton.transition_head.extend(heads)


def _transitions(proto: Proto, following: list[int], least: int, symbols: int) -> list[list[int]]:
    """List the state, the symbol and the next state of each move, once for all the words that share an automaton."""
    key = id(following), least, symbols
    if key not in proto.derived:
        moves = [at for at, state in enumerate(following) if state]
        tails, labels = [at // symbols + 1 for at in moves], [at % symbols + least for at in moves]
        proto.derived[key] = following, [tails, labels, [following[at] for at in moves]]
    transitions: list[list[int]] = proto.derived[key][1]
    return transitions


def _interval(proto: Proto, start: int, size: int, present: int) -> int:
    """Find or add the interval of a task. Constraints share it, which lets CP-SAT reason across them."""
    key = start, size, present
    if key not in proto.intervals:
        size = proto.confined(size, NOT_NEGATIVE)
        end, offset = start, proto.low(size)
        if offset != proto.high(size):
            end, offset = proto.variable((proto.low(start) + offset, proto.high(start) + proto.high(size))), 0
            proto.linear([start, size, end], [1, 1, -1], [0, 0], None)
        proto.intervals[key] = len(proto.model.constraints)
        constraint = proto.add()
        if present != proto.true:
            constraint.enforcement_literal.append(present)
        interval = constraint.interval
        interval.start.copy_from(proto.expression(start))
        interval.size.copy_from(proto.expression(size))
        interval.end.copy_from(proto.expression(end, 1, offset))
    return proto.intervals[key]


def _intervals(proto: Proto, starts: list[Any], sizes: list[Any], present: list[Any]) -> list[int]:
    tasks = zip(proto.all_indices(starts), proto.all_indices(sizes), proto.all_indices(present), strict=True)
    return [_interval(proto, start, size, is_present) for start, size, is_present in tasks]


def _no_overlap(proto: Proto, starts: list[Any], sizes: list[Any], present: list[Any]) -> None:
    intervals = _intervals(proto, starts, sizes, present)
    proto.add().no_overlap.intervals.extend(intervals)


def _no_overlap_2d(
    proto: Proto, xs: list[Any], ys: list[Any], widths: list[Any], heights: list[Any], present: list[Any]
) -> None:
    across, down = _intervals(proto, xs, widths, present), _intervals(proto, ys, heights, present)
    boxes = proto.add().no_overlap_2d
    boxes.x_intervals.extend(across)
    boxes.y_intervals.extend(down)


def _cumulative(
    proto: Proto, starts: list[Any], sizes: list[Any], demands: list[Any], present: list[Any], capacity: Any
) -> None:
    intervals = _intervals(proto, starts, sizes, present)
    limit, *amounts = [proto.confined(index, NOT_NEGATIVE) for index in proto.all_indices([capacity, *demands])]
    # CP-SAT 9.15 loses solutions if both the capacity and a demand vary. So the capacity is fixed at its greatest,
    # and one more task, which lasts throughout, takes what the real one falls short of that.
    has_filler = _varies(proto, limit) and any(_varies(proto, amount) for amount in amounts)
    if has_filler:
        intervals.append(_whole_horizon(proto, proto.all_indices(starts), proto.all_indices(sizes)))
    cumulative = proto.add().cumulative
    cumulative.intervals.extend(intervals)
    for amount in amounts:
        cumulative.demands.append(proto.expression(amount))
    if has_filler:
        cumulative.demands.append(proto.expression(limit, -1, proto.high(limit)))
    cumulative.capacity.copy_from(proto.expression(proto.index(proto.high(limit)) if has_filler else limit))


def _varies(proto: Proto, index: int) -> bool:
    return proto.low(index) < proto.high(index)


def _whole_horizon(proto: Proto, starts: list[int], sizes: list[int]) -> int:
    """Add an interval that covers the tasks wherever they are."""
    first = min(map(proto.low, starts))
    last = max(proto.high(start) + max(0, proto.high(size)) for start, size in zip(starts, sizes, strict=True))
    return _interval(proto, proto.index(first), proto.index(last - first), proto.true)


POSTERS: Final[dict[str, Poster]] = {
    "fzn_all_different_int": _all_different,
    "cpsat_all_different": _all_different,
    "cpsat_circuit": lambda proto, successors, first: _circuit(proto, successors, first),
    "cpsat_subcircuit": lambda proto, successors, first: _circuit(proto, successors, first, True),
    "cpsat_inverse": _inverse,
    "cpsat_table_int": _table,
    "cpsat_table_bool": _table,
    "cpsat_regular": _regular,
    "cpsat_no_overlap": _no_overlap,
    "cpsat_no_overlap_2d": _no_overlap_2d,
    "cpsat_cumulative": _cumulative,
}
