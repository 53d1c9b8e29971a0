"""Values as text, in MiniZinc's three spellings: `show`, data files and JSON."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.check.types import BOOL, INT, PAR_ANN, PAR_BOOL, PAR_INT, RECORD, Type, array_of, quoted, scalar, set_of
from mznflat.evaluate.naming import Naming
from mznflat.evaluate.run import Run
from mznflat.flat.elements import fixed_value, is_fixed
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import show_float, show_int
from mznflat.values.sets import FloatSet, IntSet
from mznflat.values.strings import json_string, show_string

# A variable that is shown before it has a value leaves its number between these, for the output model to fill in.
LATER_OPEN: Final = "\U000f0000"
LATER_CLOSE: Final = "\U000f0001"


def _member_json(naming: Naming, enum: str, member: int) -> str:
    definition = naming.enums.get(enum)
    if definition is None:
        return show_int(member)
    part, offset = definition.find(member)
    if part is None or part.constructor == "_":
        return f'{{"e":{json_string(enum)}, "i":{member}}}'
    if part.constructor:
        argument = _member_json(naming, part.inner, part.argument(offset))
        return f'{{ "c" : {json_string(part.constructor)}, "e" : {argument}}}'
    return f'{{"e":{json_string(part.names[offset])}}}'


def must_wait(run: Run, value: Any) -> bool:
    """Whether a value can only be shown once there is a solution. While one is printed, nothing waits."""
    return run.printing is None and not is_fixed(value)


def show_later(run: Run, function: str, layout: list[int], value: Any, type: Type) -> str:
    """Return a placeholder for the output model to fill in. `layout` is the function's width and precision."""
    run.output.shown_later.append((value, type, function, layout))
    return f"{LATER_OPEN}{len(run.output.shown_later) - 1}{LATER_CLOSE}"


def show_now_or_later(run: Run, function: str, value: Any, type: Type) -> str:
    if must_wait(run, value):
        return show_later(run, function, [], value, type)
    if function == "showJSON":
        return show_json(run.naming, fixed_value(value), type)
    return show(run.naming, fixed_value(value), type, function == "showDzn")


def split_at_variables(text: str) -> list[str]:
    """Split a text into plain pieces and, between them, the numbers of its placeholders."""
    parts = text.split(LATER_OPEN)
    pieces = parts[:1]
    for part in parts[1:]:
        number, closed, after = part.partition(LATER_CLOSE)
        if closed and number.isdecimal():
            pieces += [number, after]
        else:
            pieces[-1] += LATER_OPEN + part
    return pieces


def _untyped(value: Any) -> Type:
    """Make up enough of a type to show an annotation's argument."""
    if isinstance(value, Array):
        return array_of(_untyped(value.items[0]) if value.items else PAR_INT)
    return set_of(PAR_INT) if isinstance(value, IntSet) else PAR_BOOL if isinstance(value, bool) else PAR_ANN


def show(naming: Naming, value: Any, type: Type, as_source: bool = False) -> str:
    """Spell a fixed value as `show` does. `as_source` quotes the names of enum members where source has to."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return naming.member_name(type.name, value, as_source) if type.name else show_int(value)
    if isinstance(value, float):
        return naming.spell_float(value)
    if isinstance(value, str):
        return show_string(value)
    if isinstance(value, Array):
        return listed([show(naming, item, type.element(), as_source) for item in value.items])
    if isinstance(value, IntSet):
        element = type.element()
        if element.kind == BOOL:
            return "{" + ",".join(["true" if member else "false" for member in value.members()]) + "}"
        if element.name and value.is_finite():
            names = [naming.member_name(element.name, member, as_source) for member in value.members()]
            return "{" + ", ".join(names) + "}"
        return value.show()
    if isinstance(value, FloatSet):
        return value.show(naming.spell_float)
    if isinstance(value, tuple):
        return show_structure([show(naming, value[at], part, as_source) for at, part in enumerate(type.parts)], type)
    if isinstance(value, Annotation):
        arguments = ",".join([show(naming, argument, _untyped(argument)) for argument in value.arguments])
        return f"{value.name}({arguments})" if arguments else value.name
    return "<>" if value is None else "_"


def show_structure(fields: list[str], type: Type) -> str:
    if type.kind == RECORD:
        return "(" + ", ".join([f"{quoted(name)}: {fields[at]}" for at, name in enumerate(type.names)]) + ")"
    return f"({fields[0]},)" if len(fields) == 1 else "(" + ", ".join(fields) + ")"


def nest(cells: list[Any], array: Array, join: Callable[[list[Any]], Any]) -> Any:
    """Group one cell for each element of an array into rows, those into planes and so on. `join` makes a group."""
    for at in range(array.dimensions() - 1, -1, -1):
        extent, groups = array.extent(at), math.prod([array.extent(outer) for outer in range(at)])
        cells = [join(cells[group * extent : (group + 1) * extent]) for group in range(groups)]
    return cells[0]


def listed(cells: list[str]) -> str:
    return "[" + ", ".join(cells) + "]"


def show_json(naming: Naming, value: Any, type: Type) -> str:
    if isinstance(value, int) and type.name:
        return _member_json(naming, type.name, value)
    if isinstance(value, str):
        return json_string(value)
    if isinstance(value, Array):
        return str(nest([show_json(naming, item, type.element()) for item in value.items], value, listed))
    if isinstance(value, IntSet) and type.element().name:
        members = [_member_json(naming, type.element().name, member) for member in value.members()]
        return '{"set":[' + ", ".join(members) + "]}"
    if isinstance(value, (IntSet, FloatSet)):
        if isinstance(value, IntSet):
            ends = [show_int(bound) for bound in value.bounds]
        else:
            ends = [show_float(end) for interval in value.intervals for end in interval]
        ranges = [
            ends[at] if ends[at] == ends[at + 1] else f"[{ends[at]},{ends[at + 1]}]" for at in range(0, len(ends), 2)
        ]
        return '{ "set" : [' + ",".join(ranges) + "]}"
    if isinstance(value, tuple):
        fields = [show_json(naming, value[at], part) for at, part in enumerate(type.parts)]
        if type.kind == RECORD:
            return "{" + ", ".join([f"{json_string(name)}: {fields[at]}" for at, name in enumerate(type.names)]) + "}"
        return listed(fields)
    if isinstance(value, Annotation):
        return json_string(show(naming, value, type))
    return "null" if value is None else show(naming, value, type)


def _labels(naming: Naming, array: Array, type: Type, dimension: int) -> list[str]:
    """List the labels of one dimension; none if its indices are the usual 1..n."""
    enum = type.names[dimension]
    if not enum and array.bounds[2 * dimension] == 1:
        return []
    return [naming.member_name(enum, index, True) for index in array.index_set(dimension).members()]


def show_table(rows: list[str], columns: list[str], cells: list[str], width: int) -> str:
    if not cells:
        return "[| |]"
    widths = [
        max([len(cell) for cell in cells[at::width]] + [len(columns[at]) if columns else 0]) for at in range(width)
    ]
    margin = max([len(label) for label in rows]) if rows else 0
    lines = []
    if columns:
        lines.append(
            " " * (margin + 2 if rows else 0) + "".join([f"{columns[at].rjust(widths[at])}: " for at in range(width)])
        )
    for row in range(len(cells) // width):
        label = f"{rows[row].rjust(margin)}: " if rows else ""
        lines.append(label + ", ".join([cells[row * width + at].rjust(widths[at]) for at in range(width)]))
    return "[| " + "\n | ".join(lines) + "\n |]"


def show_2d(run: Run, array: Array, type: Type) -> str:
    cells = [show_now_or_later(run, "showDzn", item, type.element()) for item in array.items]
    return show_table(_labels(run.naming, array, type, 0), _labels(run.naming, array, type, 1), cells, array.extent(1))


def show_3d(run: Run, array: Array, type: Type) -> str:
    cells = [show_now_or_later(run, "show", item, type.element()) for item in array.items]
    if not cells:
        return "[| | | |]"
    width, height = array.extent(2), array.extent(1)
    widest = max([len(cell) for cell in cells])
    rows = [", ".join([cell.rjust(widest) for cell in cells[at : at + width]]) for at in range(0, len(cells), width)]
    layers = ["| " + " |\n     ".join(rows[at : at + height]) + " |" for at in range(0, len(rows), height)]
    return "[| " + ",\n\n   ".join(layers) + " |]\n"


def show_assignment(run: Run, name: str, value: Any, type: Type) -> str:
    """Spell one assignment of a solution, as a data file has it."""
    if not isinstance(value, Array) or not value.items:
        text = show(run.naming, value, type, True)
    elif value.dimensions() == 1:
        labels = _labels(run.naming, value, type, 0)
        cells = [show(run.naming, item, type.element(), True) for item in value.items]
        text = listed([f"{labels[at]}: {cell}" for at, cell in enumerate(cells)] if labels else cells)
    elif value.dimensions() == 2:
        text = "\n" + show_2d(run, value, type)
    else:
        index_sets = [_index_set(run.naming, value.index_set(at), enum) for at, enum in enumerate(type.names)]
        text = f"array{value.dimensions()}d({', '.join(index_sets)}, {show(run.naming, value, type, True)})"
    return f"{quoted(name)} = {text};\n"


def _index_set(naming: Naming, indices: IntSet, enum: str) -> str:
    if enum in naming.enums and indices == naming.enums[enum].members():
        return quoted(enum)
    element = scalar(INT, name=enum)
    return f"{show(naming, indices.low, element, True)}..{show(naming, indices.high, element, True)}"
