"""Type-insts at run time: making fresh variables, and holding values to index sets and domains."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault, Undefined
from mznflat.base.source import Span
from mznflat.check.types import ARRAY, BOOL, FLOAT, INT, SET, Type
from mznflat.evaluate.coercions import allow_free_variable, int_domain
from mznflat.evaluate.node import Frame, Node, take_guards
from mznflat.evaluate.run import Run
from mznflat.flat.arithmetic import bool_to_int, is_member, require_member
from mznflat.flat.clauses import all_of, any_of, post_clause
from mznflat.flat.core.model import ROOT
from mznflat.flat.core.variables import TRUE, Family, FloatVar, IntVar, Lit, Opt, SetVar, Var, high_of, low_of, to_lit
from mznflat.flat.floats import compare_floats, is_float_member, require_float_member
from mznflat.flat.linear import EQUAL, compare_ints
from mznflat.flat.relations import contains, equal
from mznflat.flat.sets import cardinality, require_subset
from mznflat.values.arrays import Array
from mznflat.values.exact_floats import ExactFloat
from mznflat.values.numbers import INFINITY
from mznflat.values.sets import FloatSet, IntSet, int_range

ZERO: Final = int_range(0, 0)


class Form:
    """A type with its shape. `slots` hold the indices that an array's element type names, or -1."""

    def __init__(self, type: Type, parts: list[Form]) -> None:
        self.type: Final = type
        self.parts: Final = parts
        self.domain: Node | None = None
        self.cardinality: Node | None = None
        self.has_variable_cardinality = False
        self.indices: list[Node | None] = []
        self.slots: list[int] = []
        self.constrains = False

    def evaluate_domain(self, frame: Frame, context: int) -> Any:
        return None if self.domain is None else self.domain.value(frame, context)

    def bind_indices(self, frame: Frame, array: Array, position: int) -> None:
        for at in range(len(self.slots) - 1, -1, -1):
            extent = array.extent(at)
            if self.slots[at] >= 0:
                frame.slots[self.slots[at]] = array.bounds[2 * at] + position % extent
            position //= extent

    def is_dependent(self) -> bool:
        return any(slot >= 0 for slot in self.slots)


def _index_set(frame: Frame, context: int, node: Node, name: str) -> IntSet:
    index_set: IntSet = node.value(frame, context)
    if not index_set.is_range():
        raise Fault(f"an index set must be a range, but that of `{name}` is {index_set.show()}")
    return index_set


def fresh(frame: Frame, context: int, form: Form, domain: Any, family: Family) -> Any:
    """Make new variables for a whole type-inst; `domain` is the form's, already evaluated."""
    model, type = frame.model, form.type
    if type.kind == ARRAY:
        return _fresh_array(frame, context, form, family)
    if type.is_structure() and not type.opt:
        names = type.names or [str(at + 1) for at in range(len(form.parts))]
        families = [model.family(f"{family.stem}_{name}", family.introduced) for name in names]
        return tuple([
            fresh(frame, context, part, part.evaluate_domain(frame, context), families[at])
            for at, part in enumerate(form.parts)
        ])  # fmt: skip
    if not type.var:
        if not type.opt:
            raise Fault(f"`{family.stem}` has a fixed part, so it needs a value")
        return None
    if type.opt:
        return _fresh_optional(frame.run, type, domain, family)
    if type.kind == INT:
        values: IntSet = int_domain(frame.run, type) if domain is None else domain
        if values.is_empty():
            raise Undefined(f"the domain of `{family.stem}` is empty")
        return model.new_int(family, values)
    if type.kind == SET:
        members = model.new_set(family, int_domain(frame.run, type.element()) if domain is None else domain)
        _require_cardinality(frame, context, form, members, family.stem)
        return members
    variable: Var = model.new_lit(family) if type.kind == BOOL else model.new_float(family, -math.inf, math.inf)
    if isinstance(variable, FloatVar) and domain is not None:
        if not domain.intervals:
            raise Undefined(f"the domain of `{family.stem}` is empty")
        model.constrain_float(variable, domain.low, domain.high)
        model.post(is_float_member(model, variable, domain))
    elif domain is not None:
        _require_domain(frame.run, context, variable, domain, family.stem)
    return variable


def _fresh_optional(run: Run, type: Type, domain: Any, family: Family) -> Any:
    """Make an optional variable. Its value is zero where it is absent, so a solver meets each solution once."""
    model = run.model
    present: Lit
    value: Any
    if type.kind == INT:
        values: IntSet = int_domain(run, type) if domain is None else domain
        if values.is_empty():
            return None
        domain = values
        value = model.new_int(family, values.union(ZERO))
        zero = compare_ints(model, value, EQUAL, 0)
        needs_flag = values.contains(0)
    elif type.kind == FLOAT:
        value = model.new_float(family, -math.inf, math.inf)
        if domain is not None:
            allowed = domain.union(FloatSet([(0.0, 0.0)]))
            model.constrain_float(value, allowed.low, allowed.high)
            model.post(is_float_member(model, value, allowed))
        zero = compare_floats(model, value, "eq", 0.0, False)
        needs_flag = domain is None or domain.contains(0.0)
    else:
        value = model.new_lit(family)
        zero = value.negated()
        needs_flag = True
    present = zero.negated()
    if needs_flag:
        present = model.new_lit(model.family(family.stem + "_occurs", family.introduced))
        post_clause(model, [present, zero])
    result = Opt(present, value)
    result.domain = domain
    result.zero_when_absent = True
    return result


def _fresh_array(frame: Frame, context: int, form: Form, family: Family) -> Array:
    bounds: list[int] = []
    size = 1
    for at in range(len(form.type.names)):
        node = form.indices[at] if form.indices else None
        index_set = None if node is None else _index_set(frame, context, node, family.stem)
        if index_set is None or not index_set.is_finite():
            raise Fault(f"`{family.stem}` needs a value, or finite index sets")
        bounds += [index_set.low, index_set.high]
        size *= index_set.size()
    frame.run.watchdog.check_size(size)
    array = Array([], bounds)
    element, dependent = form.parts[0], form.is_dependent()
    domain = None if dependent or size == 0 else element.evaluate_domain(frame, context)
    for position in range(size):
        if dependent:
            form.bind_indices(frame, array, position)
            domain = element.evaluate_domain(frame, context)
        frame.run.watchdog.step()
        array.items.append(fresh(frame, context, element, domain, family))
    return array


def conform(frame: Frame, context: int, form: Form, domain: Any, value: Any, name: str, reindex: bool) -> Any:
    """Hold a value to its declaration. A wrong index set is an error; a value outside its domain is undefined."""
    if value is None or not form.constrains:
        return value
    if isinstance(value, Array):
        return _conform_array(frame, context, form, value, name, reindex)
    if isinstance(value, tuple):
        return _conform_fields(frame, context, form, value, name, reindex)
    if domain is not None:
        _require_domain(
            frame.run, context, value, domain, name, (form.type.element() if form.type.kind == SET else form.type).name
        )
    _require_cardinality(frame, context, form, value, name)
    return value


def _conform_fields(frame: Frame, context: int, form: Form, fields: tuple[Any, ...], name: str, reindex: bool) -> Any:
    for at, part in enumerate(form.parts):
        if part.constrains:
            field = conform(frame, context, part, part.evaluate_domain(frame, context), fields[at], name, reindex)
            if field is not fields[at]:
                fields = (*fields[:at], field, *fields[at + 1 :])
    return fields


def _conform_array(frame: Frame, context: int, form: Form, array: Array, name: str, reindex: bool) -> Array:
    declared = [None if node is None else _index_set(frame, context, node, name) for node in form.indices]
    if reindex and array.labelled():
        from mznflat.evaluate.labels import match_labels

        array = match_labels(frame.run.naming, name, array, form.type.names, declared)
    elif reindex:
        array = _reindexed(array, declared)
    for at, index_set in enumerate(declared):
        if index_set is None or index_set == array.index_set(at):
            continue
        if index_set.high == INFINITY and (array.bounds[2 * at] == index_set.low or not array.items):
            continue
        if not array.items and any(other is not None and other.is_empty() for other in declared):
            array = _reindexed(array, declared)
            break
        describe, enums = frame.run.naming.describe, form.type.names
        wanted = ["int" if each is None else describe(each, enums[place]) for place, each in enumerate(declared)]
        given = [describe(array.index_set(place), enums[place]) for place in range(array.dimensions())]
        message = (
            f"`{name}` is declared with the index sets [{', '.join(wanted)}], but its value has [{', '.join(given)}]"
        )
        fits = all(each is None or each.size() == array.extent(place) for place, each in enumerate(declared))
        advice = f"a list starts at 1; give it other indices with `array{len(wanted)}d({', '.join(wanted)}, [...])`"
        raise Fault(message, notes=[advice] if fits and array.low == 1 and "int" not in wanted else [])
    if not form.parts[0].constrains or not array.items:
        return array
    terms = None if reindex or array.is_short() else terms_of(frame, context, form)
    if terms is None:
        return _conform_items(frame, context, form, array, name, reindex)
    _conform_once(frame, context, form, array, name, terms)
    return array


def terms_of(frame: Frame, context: int, form: Form) -> tuple[Any, ...] | None:
    """Make a key of all that a form now asks of a value; None if that varies within the value."""
    if form.is_dependent() or form.has_variable_cardinality:
        return None
    mark = len(frame.model.guards)
    try:
        nodes = [form.domain, form.cardinality, *form.indices]
        terms = [None if node is None else node.value(frame, context) for node in nodes]
    except Fault:
        # It may belong to a part that the value does not have.
        take_guards(frame.model, mark)
        return None
    for part in form.parts:
        terms.append(terms_of(frame, context, part))
        if terms[-1] is None:
            return None
    return tuple(terms)


def _conform_once(frame: Frame, context: int, form: Form, array: Array, name: str, terms: tuple[Any, ...]) -> None:
    """Check an array's items once, however often it is passed on. Domains only shrink, so the result lasts."""
    model, derived, element = frame.model, array.derived(), form.parts[0]
    kind = element.type.kind
    if (kind == INT or (kind == FLOAT and not element.type.var)) and not element.type.opt:
        # This serves also where the domain differs from call to call.
        if "hull" not in derived:
            items = array.items
            derived["hull"] = _hull(items) if kind == INT else FloatSet([(min(items), max(items))])
        domain = element.evaluate_domain(frame, context)
        if domain is not None and derived["hull"].is_subset(domain):
            return
    key = ("conforms", terms)
    known = derived.get(key)
    if known is TRUE:
        return
    if known is not None and context != ROOT:
        if isinstance(known, str):
            raise Undefined(known)
        model.require(context, known, f"`{name}` is outside its domain")
        return
    mark = len(model.guards)
    try:
        _conform_items(frame, context, form, array, name, False)
    except Undefined as fault:
        derived[key] = fault.message
        raise
    guards = take_guards(model, mark)
    derived[key] = all_of(model, guards) if guards else TRUE
    if guards:
        model.require(context, derived[key], f"`{name}` is outside its domain")


def _hull(items: list[Any]) -> IntSet:
    low, high = low_of(items[0]), high_of(items[0])
    for item in items:
        low, high = min(low, low_of(item)), max(high, high_of(item))
    return int_range(low, high)


def _conform_items(frame: Frame, context: int, form: Form, array: Array, name: str, reindex: bool) -> Array:
    element, dependent = form.parts[0], form.is_dependent()
    domain = None if dependent else element.evaluate_domain(frame, context)
    if isinstance(domain, IntSet) and element.type.kind == INT and not element.type.var and not element.type.opt:
        for item in array.items:
            if not domain.contains(item):
                _require_domain(frame.run, context, item, domain, name, element.type.name)
        return array
    items = []
    for position in range(len(array.items)):
        if dependent:
            form.bind_indices(frame, array, position)
            domain = element.evaluate_domain(frame, context)
        items.append(conform(frame, context, element, domain, array.items[position], name, reindex))
    return Array(items, array.bounds) if reindex else array


def _reindexed(array: Array, declared: list[IntSet | None]) -> Array:
    """Give data the declared index sets, where its size allows. A flat list comes as one row with the index 0."""
    flat = array.low == 0
    known = math.prod([index_set.size() for index_set in declared if index_set is not None and index_set.is_finite()])
    bounds: list[int] = []
    for at, index_set in enumerate(declared):
        if index_set is None or not index_set.is_finite():
            bounds += [1, (len(array.items) // known if known else 0) if flat else array.extent(at)]
        elif flat or not array.items or index_set.size() == array.extent(at):
            bounds += [index_set.low, index_set.high]
        else:
            return array
    reshaped = Array(array.items, bounds)
    if math.prod([reshaped.extent(at) for at in range(len(declared))]) == len(array.items):
        return reshaped
    if flat:
        raise Fault(f"the data has {len(array.items)} elements, which does not fit the declared index sets")
    return array


def _require_domain(run: Run, context: int, value: Any, domain: Any, name: str, enum: str = "") -> None:
    model = run.model
    if type(value) is int and isinstance(domain, IntSet) and domain.contains(value):
        return
    if isinstance(value, IntVar):
        require_member(model, context, value, domain, "a variable has no value within its declared domain")
    elif isinstance(value, Opt):
        inside = (
            is_float_member(model, value.value, domain)
            if isinstance(domain, FloatSet)
            else contains(model, domain, value.value, False)
        )
        model.require(context, any_of(model, [value.occurs.negated(), inside]), f"`{name}` is outside its domain")
        if context == ROOT and isinstance(value.value, IntVar):
            value.domain = domain if value.domain is None else domain.intersect(value.domain)
            if value.value.definition is None and not value.value.bounded and value.value.family.stem == "anonymous":
                model.constrain(value.value, domain.union(ZERO))
    elif isinstance(value, (FloatVar, ExactFloat)):
        require_float_member(model, context, value, domain, f"`{name}` is outside its domain")
    elif isinstance(value, SetVar):
        require_subset(model, context, value, domain, f"`{name}` is outside its domain")
    elif isinstance(value, Lit):
        model.require(
            context, is_member(model, bool_to_int(model, to_lit(value)), domain), f"`{name}` is outside its domain"
        )
    elif not (value.is_subset(domain) if isinstance(value, (IntSet, FloatSet)) else domain.contains(value)):
        shown, allowed = run.naming.describe(value, enum), run.naming.describe(domain, enum)
        raise Undefined(f"the value {shown} of `{name}` is outside its domain {allowed}")


def _require_cardinality(frame: Frame, context: int, form: Form, members: Any, name: str) -> None:
    if form.cardinality is not None:
        model = frame.model
        allowed, size = form.cardinality.value(frame, context), cardinality(model, members)
        fits = (
            contains(model, allowed, size, False)
            if isinstance(allowed, (IntSet, SetVar))
            else equal(model, size, allowed, False)
        )
        model.require(context, fits, f"`{name}` does not have the declared cardinality")


class Fresh(Node):
    """The value of a declaration that has none."""

    def __init__(self, form: Form, name: str, stem: str, introduced: bool, span: Span) -> None:
        self.form: Final = form
        self.name = name
        self.stem = stem
        self.introduced = introduced
        self.span = span

    def value(self, frame: Frame, context: int) -> Any:
        try:
            allow_free_variable(context, self.name)
            family = frame.model.family(self.stem, self.introduced)
            family.declaration = self.span
            return fresh(frame, context, self.form, self.form.evaluate_domain(frame, context), family)
        except Fault as fault:
            fault.locate(self.span)
            raise


class Conforming(Node):
    def __init__(self, expression: Node, form: Form, name: str, reindex: bool, span: Span) -> None:
        self.expression: Final = expression
        self.form: Final = form
        self.name = name
        self.reindex = reindex
        self.span = span

    def value(self, frame: Frame, context: int) -> Any:
        value = self.expression.value(frame, context)
        try:
            return conform(
                frame, context, self.form, self.form.evaluate_domain(frame, context), value, self.name, self.reindex
            )
        except Fault as fault:
            fault.locate(self.span)
            raise


def variables_in(value: Any, found: list[Var]) -> list[Var]:
    if isinstance(value, (IntVar, Lit, SetVar)):
        found.append(value.find())
    elif isinstance(value, Var):
        found.append(value)
    elif isinstance(value, Opt):
        variables_in(value.value, found)
    elif isinstance(value, (Array, tuple)):
        for item in value.items if isinstance(value, Array) else value:
            variables_in(item, found)
    return found
