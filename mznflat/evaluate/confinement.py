"""Stand-ins for arguments that may lie outside their declared domains."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.evaluate.declarations import Form, terms_of
from mznflat.evaluate.node import Frame
from mznflat.flat.arithmetic import is_member
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import TRUE, FloatVar, IntVar, Opt, SetVar
from mznflat.flat.elements import choose
from mznflat.flat.floats import is_float_member
from mznflat.flat.lazy_sets import combine_sets
from mznflat.flat.operations import SET_INTERSECT
from mznflat.values.arrays import Array
from mznflat.values.sets import INTEGERS, FloatSet, IntSet


def confined(frame: Frame, context: int, form: Form, value: Any) -> Any:
    """Make a stand-in that is always within the form's domains, and equals `value` wherever that is."""
    if value is None or not form.constrains:
        return value
    if isinstance(value, Array):
        terms = None if value.is_short() else terms_of(frame, context, form)
        if terms is None:
            return _confined_items(frame, context, form, value)
        derived, key = value.derived(), ("confined", terms)
        if key not in derived:
            stand_in = _confined_items(frame, context, form, value)
            derived[key] = None if stand_in is value else stand_in
        return derived[key] or value
    if isinstance(value, tuple):
        return tuple([confined(frame, context, part, value[at]) for at, part in enumerate(form.parts)])
    domain = form.evaluate_domain(frame, context)
    if domain is None:
        return value
    if not isinstance(value, Opt):
        return _within(frame.model, value, domain)
    inside = _within(frame.model, value.value, domain)
    return value if inside is value.value else Opt(value.occurs, inside)


def _confined_items(frame: Frame, context: int, form: Form, array: Array) -> Array:
    items = [confined(frame, context, form.parts[0], item) for item in array.items]
    unchanged = all(new is old for new, old in zip(items, array.items, strict=True))
    return array if unchanged else Array(items, array.bounds)


def _within(model: FlatModel, value: Any, domain: Any) -> Any:
    if isinstance(value, SetVar):
        return combine_sets(model, SET_INTERSECT, value, domain)
    if isinstance(value, (int, IntVar)) and isinstance(domain, IntSet) and not domain.is_empty():
        inside = is_member(model, value, domain)
        if inside is TRUE:
            return value
        result = choose(model, inside, value, _some_member(domain))
        if isinstance(result, IntVar):
            model.constrain(result, domain)
        return result
    if isinstance(value, (float, FloatVar)) and isinstance(domain, FloatSet) and domain.intervals:
        inside = is_float_member(model, value, domain)
        if inside is TRUE:
            return value
        low, high = domain.intervals[0]
        result = choose(model, inside, value, min(max(low, 0.0), high))
        if isinstance(result, FloatVar):
            model.constrain_float(result, domain.low, domain.high)
        return result
    return value


def _some_member(domain: IntSet) -> int:
    """Pick a finite member of a set, which may have no least or no greatest one."""
    return next((end for end in domain.bounds if INTEGERS.low < end < INTEGERS.high), 0)
