"""Write the finished model as FlatZinc-JSON, version 1.0."""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.core.selection import Output, Selection, declared_domain, is_introduced, settled, type_name
from mznflat.flat.core.variables import Var
from mznflat.flat.operations import BOOL_EQ, FLOAT_EQ, INT_EQ, SET_EQ
from mznflat.flat.spelling import SHORTEST_SHARED, Statement, statements
from mznflat.values.annotations import Annotation
from mznflat.values.sets import FloatSet, IntSet, int_range
from mznflat.values.strings import json_string

EQUALITIES: Final = {"bool": BOOL_EQ, "int": INT_EQ, "float": FLOAT_EQ, "set of int": SET_EQ}


def _ranges(members: IntSet | FloatSet) -> str:
    if isinstance(members, FloatSet):
        return "[" + ", ".join([f"[{low!r}, {high!r}]" for low, high in members.intervals]) + "]"
    bounds = members.bounds
    return "[" + ", ".join([f"[{bounds[at]}, {bounds[at + 1]}]" for at in range(0, len(bounds), 2)]) + "]"


def _value(value: Any) -> str:
    if isinstance(value, Var):
        return f'"{value.name}"'
    if isinstance(value, list):
        return "[" + ", ".join([_value(item) for item in value]) + "]"
    if isinstance(value, Annotation):
        return (
            f'{{ "id" : "{value.name}", "args" : {_value(value.arguments)}}}' if value.arguments else f'"{value.name}"'
        )
    if isinstance(value, (IntSet, FloatSet)):
        return f'{{ "set" : {_ranges(value)} }}'
    if isinstance(value, str):
        return f'{{ "string" : {json_string(value)} }}'
    return repr(value).lower()


def _annotations(annotations: list[Annotation] | None) -> str:
    return f', "ann" : {_value(annotations)}' if annotations else ""


def _section(name: str, brackets: str, entries: list[str]) -> list[str]:
    separated = [f"    {entry},\n" for entry in entries[:-1]] + [f"    {entry}\n" for entry in entries[-1:]]
    return [f'  "{name}": {brackets[0]}\n', *separated, f"  {brackets[1]},\n"]


def _domain_of(value: Any) -> IntSet | FloatSet | None:
    if isinstance(value, Var):
        return declared_domain(value)
    if isinstance(value, IntSet):
        return value
    if isinstance(value, float):
        return FloatSet([(value, value)])
    return None if isinstance(value, bool) else int_range(value, value)


class _Writer:
    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.variables: list[str] = []
        self.arrays: list[str] = []
        self.constraints: list[str] = []
        self.defined: set[Var] = set()
        # A long array is written out once, and named when it comes again. Both are by the identity of its list.
        self.seen: dict[int, list[Any]] = {}
        self.array_names: dict[int, str] = {}

    def variable(self, variable: Var) -> None:
        notes = ', "introduced": true' if is_introduced(variable) else ""
        notes += ', "defined" : true' if variable in self.defined else ""
        notes += _annotations(settled(self.selection.variable_annotations.get(variable, [])))
        self._declare(variable.name, type_name(variable), declared_domain(variable), notes)

    def _declare(self, name: str, type: str, domain: IntSet | FloatSet | None, notes: str) -> None:
        ranges = "" if domain is None else f', "domain" : {_ranges(domain)}'
        self.variables.append(f'"{name}" : {{ "type" : "{type}"{ranges}{notes} }}')

    def _array(self, name: str, items: list[Any]) -> None:
        self.arrays.append(f'"{name}" : {{ "a": {_value(items)} }}')

    def constraint(self, statement: Statement) -> None:
        notes = _annotations(statement.annotations)
        if statement.defines is not None:
            self.defined.add(statement.defines)
            notes += f', "defines" : "{statement.defines.name}"'
        self._post(statement.predicate, [self._argument(argument) for argument in statement.arguments], notes)

    def _post(self, predicate: str, arguments: list[str], notes: str) -> None:
        self.constraints.append(f'{{ "id" : "{predicate}", "args" : [{", ".join(arguments)}]{notes}}}')

    def _argument(self, value: Any) -> str:
        if not isinstance(value, list) or len(value) < SHORTEST_SHARED:
            return _value(value)
        if id(value) not in self.seen:
            self.seen[id(value)] = value
            return _value(value)
        if id(value) not in self.array_names:
            self.array_names[id(value)] = f"{self.selection.array_stem}_{len(self.arrays) + 1}"
            self._array(self.array_names[id(value)], value)
        return f'"{self.array_names[id(value)]}"'

    def output(self, output: Output) -> None:
        """Write an output. The schema has no aliases, so one that is fixed, or is another variable, is declared."""
        value = settled(output.value)
        if output.bounds() is not None:
            self._array(output.name, value)
        elif not isinstance(value, Var) or value.name != output.name:
            self._declare(output.name, output.type, _domain_of(value), "")
            if isinstance(value, (Var, bool, IntSet)):
                self._post(EQUALITIES[output.type].name, [f'"{output.name}"', _value(value)], "")


def to_json(selection: Selection) -> list[str]:
    writer, goal = _Writer(selection), selection.goal
    for statement in statements(selection):
        writer.constraint(statement)
    for variable in selection.declarations():
        writer.variable(variable)
    for output in selection.outputs:
        writer.output(output)
    names = ", ".join([f'"{output.name}"' for output in selection.outputs])
    objective = f', "objective" : "{goal.objective}"' if goal.objective else ""
    return [
        "{\n",
        *_section("variables", "{}", writer.variables),
        *_section("arrays", "{}", writer.arrays),
        *_section("constraints", "[]", writer.constraints),
        f'  "output": [{names}],\n',
        f'  "solve": {{ "method" : "{goal.kind}"{objective}{_annotations(settled(goal.annotations()))} }},\n',
        '  "version": "1.0"\n}\n',
    ]
