"""Write the finished model as FlatZinc-JSON, version 1.0."""

from __future__ import annotations

from mznflat.base.lean import Any, Final, Iterator

from mznflat.emit.symbols import Symbols, number
from mznflat.flat.core.selection import Output, Selection, declared_domain, is_introduced, settled, type_name
from mznflat.flat.core.variables import Constraint, IntVar, Lit, Var, Vector
from mznflat.flat.operations import BOOL_EQ, FLOAT_EQ, INT_EQ, SET_EQ, Operation
from mznflat.flat.spelling import SHORTEST_SHARED, Speller
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.sets import FloatSet, IntSet, int_range
from mznflat.values.strings import json_string

EQUALITIES: Final = {"bool": BOOL_EQ, "int": INT_EQ, "float": FLOAT_EQ, "set of int": SET_EQ}
ENTRIES_PER_PIECE: Final = 256


def _ranges(members: IntSet | FloatSet) -> str:
    if isinstance(members, FloatSet):
        return "[" + ", ".join([f"[{low!r}, {high!r}]" for low, high in members.intervals]) + "]"
    bounds = members.bounds
    return "[" + ", ".join([f"[{bounds[at]}, {bounds[at + 1]}]" for at in range(0, len(bounds), 2)]) + "]"


def _value(value: Any) -> str:
    if isinstance(value, Var):
        return f'"{value.name}"'
    if isinstance(value, int) and not isinstance(value, bool):
        return number(value)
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


def _type(name: str, domain: IntSet | FloatSet | None) -> str:
    return f'"type" : "{name}"' if domain is None else f'"type" : "{name}", "domain" : {_ranges(domain)}'


def _domain_of(value: Any) -> IntSet | FloatSet | None:
    if isinstance(value, Var):
        return declared_domain(value)
    if isinstance(value, IntSet):
        return value
    if isinstance(value, float):
        return FloatSet([(value, value)])
    return None if isinstance(value, bool) else int_range(value, value)


class _Survey(Speller):
    """Finds what is written before the constraints but depends on them, and refuses what has no literal."""

    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        # By serial number: whether a constraint is written as the variable's definition.
        self.is_defined: Final = [False] * selection.count_serials()
        # A long array is written out once, and named when it comes again. Both are by the identity of its list.
        self.seen: Final[dict[int, list[Any]]] = {}
        self.array_names: Final[dict[int, str]] = {}
        # An annotation may be nested more deeply than the stack of the thread that writes the file allows.
        self.annotation_texts: Final[dict[Annotation, str]] = {}
        # Entries that stand beside those of the model's own variables and constraints.
        self.arrays: Final[list[str]] = []
        self.aliases: Final[list[str]] = []
        self.equalities: Final[list[str]] = []

    def run(self) -> None:
        selection = self.selection
        self.spell_added()
        for constraint in selection.constraints:
            self.spell(constraint)
        for variable, attached in selection.variable_annotations.items():
            if variable.is_declared:
                self.check_all(attached)
        for output in selection.outputs:
            self._add_output(output)

    def comparison(self, operation: Operation, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        self._check(left)
        self._check(right)
        self._end()

    def linear(
        self, operation: Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        if sign > 0 and len(factors) >= SHORTEST_SHARED:
            self._note_array(factors)
        else:
            self.check_all(factors)
        self._check(limit)
        self._end()

    def junction(self, operation: Operation, lits: list[Lit], negated: bool, last: Lit) -> None:
        self._end()

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        self._end()

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        for argument in arguments:
            if isinstance(argument, Vector) and len(argument.items) >= SHORTEST_SHARED:
                self._note_array(argument.items)
            else:
                self._check(argument)
        self._end()

    def _end(self) -> None:
        annotations, defined = self.constraint.annotations, self.defined
        if annotations is not None:
            self.check_all(annotations)
        if defined is not None:
            self.is_defined[defined.serial] = True

    def check_all(self, values: list[Any]) -> None:
        for value in values:
            self._check(value)

    def _check(self, value: Any) -> None:
        if isinstance(value, (IntVar, Lit)):
            return
        if isinstance(value, (Vector, Array)):
            self.check_all(value.items)
        elif not isinstance(value, Annotation):
            settled(value)
        elif value not in self.annotation_texts:
            self.annotation_texts[value] = _value(settled(value))

    def _note_array(self, items: list[Any]) -> None:
        if id(items) not in self.seen:
            self.seen[id(items)] = items
            self.check_all(items)
        elif id(items) not in self.array_names:
            self.array_names[id(items)] = f"{self.selection.array_stem}_{len(self.arrays) + 1}"
            self._add_array(self.array_names[id(items)], settled(items))

    def _add_array(self, name: str, items: list[Any]) -> None:
        self.arrays.append(f'"{name}" : {{ "a": {_value(items)} }}')

    def _add_output(self, output: Output) -> None:
        """The schema has no aliases, so an output that is fixed, or is another variable, is declared."""
        value = settled(output.value)
        if output.bounds() is not None:
            self._add_array(output.name, value)
        elif not isinstance(value, Var) or value.name != output.name:
            self.aliases.append(f'"{output.name}" : {{ {_type(output.type, _domain_of(value))} }}')
            if isinstance(value, (Var, bool, IntSet)):
                name = EQUALITIES[output.type].name
                self.equalities.append(f'{{ "id" : "{name}", "args" : ["{output.name}", {_value(value)}]}}')


class _Writer(Speller):
    """Gathers the text in small parts, so that no string is made for an entry, or for a name in quotes."""

    def __init__(self, survey: _Survey) -> None:
        super().__init__(survey.selection)
        self.survey: Final = survey
        self.symbols: Final = Symbols({})
        self.parts: Final[list[str]] = []
        # What comes before the next entry of the section.
        self.separator = ""
        # The identities of the named arrays that have been written out.
        self.written: Final[set[int]] = set()
        # The last integer whose type was spelled out, and that type, since neighbours mostly have one domain.
        self.previous: IntVar | None = None
        self.previous_type = ""

    def take(self) -> str:
        text = "".join(self.parts)
        self.parts.clear()
        return text

    def open_section(self, text: str) -> None:
        self.parts.append(text)
        self.separator = "\n    "

    def entries(self, entries: list[str]) -> None:
        for entry in entries:
            self._open_entry(entry)

    def _open_entry(self, text: str) -> None:
        self.parts.append(self.separator)
        self.parts.append(text)
        self.separator = ",\n    "

    def _add(self, before: str, text: str, after: str) -> None:
        self.parts.append(before)
        self.parts.append(text)
        self.parts.append(after)

    def declarations(self, variables: list[Var]) -> None:
        attached = self.selection.variable_annotations
        for variable in variables:
            self._open_entry('"')
            self._add(self.symbols.name(variable), '" : { ', self._type_of(variable))
            if is_introduced(variable):
                self.parts.append(', "introduced": true')
            if self.survey.is_defined[variable.serial]:
                self.parts.append(', "defined" : true')
            if len(attached) > 0:
                self.annotations(attached.get(variable))
            self.parts.append(" }")

    def _type_of(self, variable: Var) -> str:
        if isinstance(variable, Lit):
            return '"type" : "bool"'
        if not isinstance(variable, IntVar):
            return _type(type_name(variable), declared_domain(variable))
        if self.previous is None or not variable.shares_domain(self.previous):
            self.previous, self.previous_type = variable, _type("int", declared_domain(variable))
        return self.previous_type

    def constraints(self, constraints: list[Constraint]) -> None:
        for constraint in constraints:
            self.spell(constraint)

    def linear(
        self, operation: Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        self._open_constraint(operation, suffix)
        if sign < 0 or not self._named(factors):
            self.parts.append("[")
            for at, factor in enumerate(factors):
                self.parts.append(", " if at else "")
                self.parts.append(number(sign * factor))
            self.parts.append("]")
        self.parts.append(", ")
        self._list(terms)
        self.parts.append(", ")
        self.parts.append(number(limit))
        self._close_constraint(last)

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        self._open_constraint(operation, suffix)
        for at, argument in enumerate(arguments):
            if at:
                self.parts.append(", ")
            if not isinstance(argument, Vector) or not self._named(argument.items):
                self._value(argument)
        self._close_constraint(last, len(arguments) > 0)

    def _open_constraint(self, operation: Operation, suffix: str) -> None:
        self._open_entry('{ "id" : "')
        self._add(operation.name, suffix, '", "args" : [')

    def _close_constraint(self, last: Lit | None, has_arguments: bool = True) -> None:
        if last is not None:
            self.parts.append(", " if has_arguments else "")
            self._value(last)
        self.parts.append("]")
        self.annotations(self.constraint.annotations)
        if self.defined is None:
            self.parts.append("}")
        else:
            self._add(', "defines" : "', self.symbols.name(self.defined), '"}')

    def annotations(self, annotations: list[Annotation] | None) -> None:
        if annotations:
            self.parts.append(', "ann" : ')
            self._list(annotations)

    def _named(self, items: list[Any]) -> bool:
        """Write the name of an array that has been written out before, and return whether it has."""
        if len(items) < SHORTEST_SHARED or id(items) not in self.survey.array_names:
            return False
        if id(items) not in self.written:
            self.written.add(id(items))
            return False
        self._add('"', self.survey.array_names[id(items)], '"')
        return True

    def _list(self, items: list[Any]) -> None:
        self.parts.append("[")
        for at, item in enumerate(items):
            if at:
                self.parts.append(", ")
            self._value(item)
        self.parts.append("]")

    def _value(self, value: Any) -> None:
        if isinstance(value, Var) and value.is_declared and not value.is_constant:
            self._add('"', self.symbols.name(value), '"')
        elif isinstance(value, (Vector, Array)):
            self._list(value.items)
        elif isinstance(value, list):
            self._list(value)
        elif isinstance(value, Annotation):
            self.parts.append(self.survey.annotation_texts.get(value) or _value(settled(value)))
        else:
            self.parts.append(_value(settled(value)))


def to_json(selection: Selection) -> Iterator[str]:
    """Refuse what has no literal, and return the text in pieces, which are made as they are asked for."""
    survey, search = _Survey(selection), selection.goal.annotations()
    survey.run()
    survey.check_all(search)
    return _pieces(_Writer(survey), search)


def _pieces(writer: _Writer, search: list[Annotation]) -> Iterator[str]:
    selection, survey = writer.selection, writer.survey
    variables, constraints, goal = selection.declarations(), selection.constraints, selection.goal
    writer.open_section('{\n  "variables": {')
    for start in range(0, len(variables), ENTRIES_PER_PIECE):
        writer.declarations(variables[start : start + ENTRIES_PER_PIECE])
        yield writer.take()
    writer.entries(survey.aliases)
    writer.open_section('\n  },\n  "arrays": {')
    writer.entries(survey.arrays)
    writer.open_section('\n  },\n  "constraints": [')
    writer.spell_added()
    for start in range(0, len(constraints), ENTRIES_PER_PIECE):
        writer.constraints(constraints[start : start + ENTRIES_PER_PIECE])
        yield writer.take()
    writer.entries(survey.equalities)
    names = ", ".join([f'"{output.name}"' for output in selection.outputs])
    objective = f', "objective" : "{goal.objective}"' if goal.objective else ""
    writer.open_section(f'\n  ],\n  "output": [{names}],\n  "solve": {{ "method" : "{goal.kind}"{objective}')
    writer.annotations(search)
    yield writer.take() + ' },\n  "version": "1.0"\n}\n'
