"""Write the output model: MiniZinc text that turns a solver's answer into the model's own words.

It holds the enums, the values of the parameters that output needs, the output items with the
functions that they call, and a declaration without a value for each name that the solver prints.
"""

from __future__ import annotations

from itertools import product
from mznflat.base.lean import TYPE_CHECKING, Any

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.check import types
from mznflat.check.checker import STANDARD
from mznflat.check.model import CheckedModel, check_output_call
from mznflat.check.top_level import Global
from mznflat.check.types import ARRAY, BOOL, BOTTOM, FLOAT, INT, SET, Type, quoted
from mznflat.evaluate.builtins.showing import LATER_OPEN, listed, show, show_json, show_structure, split_at_variables
from mznflat.evaluate.declarations import variables_in
from mznflat.evaluate.run import ReverseMap, Run
from mznflat.flat.boolean_sets import members_of
from mznflat.flat.core.names import QUOTED, Names, identifier
from mznflat.flat.core.provisos import Proviso
from mznflat.flat.core.selection import Output
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, Opt, SetVar, Var, current, from_lit
from mznflat.flat.elements import fixed_value, is_fixed
from mznflat.lower.lowering import Lowering
from mznflat.output.ozn import (
    FORMAT,
    HEADER,
    RESERVED,
    SHOWN_OBJECTIVE,
    OutputSettings,
    recorded,
    recorded_provisos,
)
from mznflat.syntax import ast
from mznflat.targets.capabilities import is_range_end
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array, list_of
from mznflat.values.enums import Enumeration
from mznflat.values.numbers import LARGEST_NUMBERED, is_wide, show_float_exactly, show_int
from mznflat.values.sets import FloatSet, IntSet
from mznflat.values.strings import json_string, show_string

if TYPE_CHECKING:
    from mznflat.output.output_items import OutputItems

MOST_DIMENSIONS = 6
# A longer run of `union` would count against the limit on nesting.
LONGEST_UNION = 50
FLAT_TYPES = {BOOL: "bool", INT: "int", FLOAT: "float", SET: "set of int"}


class OutputModel:
    """Writes the output model, and adds to the flat model's `outputs` what the solver has to print for it."""

    def __init__(self, model: CheckedModel, lowering: Lowering, solver_has_floats: bool = True) -> None:
        self.model = model
        self.solver_has_floats = solver_has_floats
        self.lowering = lowering
        self.run: Run = lowering.run
        self.names = self.run.model.names = Names([*model.checker.globals.places, *model.checker.functions.own])
        self.outputs = self.run.model.outputs
        self.types: dict[str, Type] = {}
        self.lines = [f"{HEADER}{FORMAT}\n"]
        self.objective = ""
        self.reverse_maps: dict[Var, ReverseMap] = {}
        self._items: OutputItems | None = None

    @property
    def items(self) -> OutputItems:
        """What prints output items. It is loaded only for a model that has any, or a function that output calls."""
        if self._items is None:
            from mznflat.output.output_items import OutputItems

            self._items = OutputItems(self.model.output_checker)
        return self._items

    def write(self, settings: OutputSettings, objective: Any) -> None:
        model, run = self.model, self.run
        shown = objective
        if model.objective is not None and not self._shows_what_is_optimised():
            from mznflat.flat.objectives import as_boolean, number_to_optimise

            run.model.origin = model.objective.span
            shown = as_boolean(run.model, objective) if self._shown_objective_type().kind == BOOL else objective
            objective = number_to_optimise(
                run.model, objective, model.objective.type.kind == FLOAT, model.goal == "minimize"
            )
        if not run.output.reverse_maps:
            self._write(settings, objective, shown)
            return
        from mznflat.output.reverse_maps import resolve_reverse_maps, withhold_from_solver

        self.reverse_maps = resolve_reverse_maps(model, run, objective)
        self._write(settings, objective, shown)
        withhold_from_solver(run.model, self.reverse_maps)

    def _shown_objective_type(self) -> Type:
        return self.model.output_checker.objective_type or types.PAR_INT

    def _shows_what_is_optimised(self) -> bool:
        type = self._shown_objective_type()
        return not type.opt and type.kind != BOOL

    def _write(self, settings: OutputSettings, objective: Any, shown_objective: Any) -> None:
        model, run = self.model, self.run
        self.lines += [
            f"include {show_string(file)};\n" for file in dict.fromkeys(model.checker.program.library_includes)
        ]
        reached = model.output_checker.reached
        shown = {entry.name for entry in model.shown}
        self.lines += [f"enum {self._enum(enum, enum.name in shown)}" for enum in run.naming.enums.values()]
        for item in model.checker.program.items:
            if isinstance(item, ast.Declaration) and item in reached:
                self._declaration(model.output_checker.globals.declared[item.name], item.name in shown)
            elif isinstance(item, ast.Function) and item in reached and item.body is None:
                self.lines.append(self.items.without_body(item))
        if any(isinstance(item, ast.Function) and item.name == "outputJSONParameters" for item in reached):
            self._parameters_as_json()
        for name, (value, type) in run.output.locals.items():
            self._variable(name, value, type, True)
        self._output_items()
        goal = model.goal
        if model.objective is not None:
            name = self.objective = self.names.unique("mzn_objective")
            type = model.objective.type.as_var()
            self._variable(name, objective, type.without_enums().with_opt(False) if type.opt else type, False)
            goal += " " + name
            if not self._shows_what_is_optimised():
                name = SHOWN_OBJECTIVE
                self._variable(name, shown_objective, self._shown_objective_type().as_var(), False)
            if "_objective" not in model.checker.globals.places:
                self.lines.append(f"any: _objective = {name};\n")
        self.lines += [] if self._items is None else self._items.functions()
        self.lines.append(recorded("json_sections", list(dict.fromkeys(run.output.json_sections))))
        self.lines.append(settings.solve_item(goal))

    def text(self, provisos: list[Proviso]) -> str:
        """Join the lines, once the passes have run: they may leave a fixed output out of the FlatZinc."""
        fixed = [
            f"{each.name} = {self._literal(fixed_value(each.value), self.types[each.name], _Parts(self, each.name))};\n"
            for each in self.outputs
            if each.omitted
        ]
        return "".join([*self.lines[:-1], *fixed, recorded_provisos(provisos), self.lines[-1]])

    def assignment(self, name: str) -> str:
        """Spell a parameter's value, or an enum's members, as MiniZinc; nothing for a name that the model lacks."""
        globals = self.model.checker.globals
        if name not in globals.declared:
            return ""
        if isinstance(globals.declared[name].item, ast.Enum):
            return self._enum(self.run.naming.enums[name], False)
        variable = globals.complete(globals.declared[name])
        value = self.lowering.cell(variable).force(self.run, 0)
        if not is_fixed(value):
            raise Fault(f"the data leaves part of `{name}` open, which cannot be written as MiniZinc", variable.span)
        return f"{quoted(name)} = {self._literal(fixed_value(value), variable.type, _Parts(self, name))};\n"

    def _output_items(self) -> None:
        """Write the output items and the text that constraints added, in the order of the model's items."""
        placed = [
            (origin, f"output :: {show_string(section)} ({self._string(text)});\n")
            for section, text, origin in self.run.output.sections
        ]
        placed += [(written.span, self.items.output(item)) for written, item in self.model.outputs.items()]
        if self.run.output.sections:
            positions = {origin: self._position(origin) for origin in {origin for origin, _ in placed}}
            placed.sort(key=lambda entry: positions[entry[0]])
        self.lines += [line for _, line in placed]

    def _position(self, span: Span | None) -> int:
        for at, item in enumerate(self.model.checker.program.items):
            if span is not None and item.span.source is span.source and item.span.start <= span.start < item.span.end:
                return at if isinstance(item, ast.Constraint | ast.Output) else -1
        return -1

    def _parameters_as_json(self) -> None:
        run, globals = self.run, self.model.checker.globals
        fields = [
            f"  {json_string(each.name)} : {show_json(run.naming, self.lowering.cell(each).force(run, 0), each.type)}"
            for each in self.model.variables
            if not each.type.has_var and globals.declared[each.name].item.value is None
        ]
        text = show_string("{\n" + ",\n".join(fields) + "\n}\n")
        self.lines.append(f"function array[int] of string: outputJSONParameters() = [{text}];\n")

    def _enum(self, enum: Enumeration, shown: bool) -> str:
        parts = [
            f"{'_' if part.constructor == '_' else quoted(part.constructor)}({self._set(part.arguments, part.inner)})"
            if part.constructor
            else "{" + ", ".join(map(quoted, part.names)) + "}"
            for part in enum.parts
        ]
        return f"{_head(enum.name, shown)} = {' ++ '.join(parts)};\n"

    def _declaration(self, entry: Global, shown: bool) -> None:
        item, written = entry.item, entry.value
        assert isinstance(item, ast.Declaration)
        if entry.name in RESERVED:
            raise Fault(f"the name `{entry.name}` is reserved for the output model: choose another", item.span)
        if entry.output_only and written is not None and not isinstance(written, ast.Json):
            self.lines.append(self.items.declaration(entry, shown))
            return
        variable = self.model.checker.globals.complete(self.model.checker.globals.declared[entry.name])
        value = self.lowering.cell(variable).force(self.run, 0)
        if isinstance(written, ast.Evaluated):
            # The printer is given the same data.
            self.lines.append(f"{self._type(variable.type, [value])}: {_head(entry.name, shown)};\n")
        else:
            self._variable(entry.name, value, variable.type, shown)

    def _variable(self, name: str, value: Any, type: Type, shown: bool) -> None:
        head, type = _head(name, shown), _inhabited(type)
        inner = type.element() if type.kind == ARRAY else type
        lacks_type = (
            self.run.model.sets_as_booleans if inner.kind == SET else inner.kind == FLOAT and not self.solver_has_floats
        )
        lacks_type = lacks_type or (inner.kind == INT and name != self.objective and _holds_wide_number(value))
        is_mapped = self.reverse_maps and any(self._mapping(each) for each in variables_in(value, []))
        if inner.var and not inner.opt and not lacks_type and not is_mapped and self._can_be_output(name, value):
            self.outputs.append(Output(name, value, FLAT_TYPES[inner.kind]))
            self.types[name] = type
            index_sets = f"array[{', '.join(self._index_sets(value, type))}] of " if type.kind == ARRAY else ""
            self.lines.append(f"{index_sets}{inner.as_par()}: {head};\n")
        else:
            parts = _Parts(self, name)
            literal = self._literal(value, type, parts)
            parts.declare()
            self.lines.append(f"{self._type(type.as_par(), [value])}: {head} = {literal};\n")

    def _can_be_output(self, name: str, value: Any) -> bool:
        """Whether solvers can print a value under its own name and index sets. If not, it goes in a plain array."""
        if identifier(name) != name or (isinstance(value, Array) and any(map(is_wide, value.bounds))):
            return False
        # In an annotation, a solver takes a name for the variable if there is one, as in `:: output_var`.
        if self.run.model.capabilities.linear:
            # Only these are written, and the columns of an LP or MPS file should keep the model's names.
            return name not in ("output_var", "var_is_introduced", "is_defined_var") and not name.startswith(QUOTED)
        checker = self.model.checker
        own = [*checker.functions.own.get(name, []), *checker.program.overlay.functions(name)]
        is_atom = any(each.result.base == "ann" and not each.parameters for each in own)
        return not is_atom and not checker.program.library.has_atom(name) and not name.startswith(QUOTED)

    def _type(self, type: Type, values: list[Any]) -> str:
        """Spell the type of these values. An index set that is only part of an enum is `_`, to be inferred."""
        if not type.mentions(ARRAY):
            return str(type)
        present = [value for value in values if value is not None]
        if type.kind != ARRAY:
            fields = [self._type(part, [value[at] for value in present]) for at, part in enumerate(type.parts)]
            named = [f"{field}: {quoted(name)}" for field, name in zip(fields, type.names, strict=False)]
            return f"{'opt ' if type.opt else ''}{'record' if type.names else 'tuple'}({', '.join(named or fields)})"
        indices = []
        for at, enum in enumerate(type.names):
            whole = enum and all(array.index_set(at) == self.run.naming.enums[enum].members() for array in present)
            indices.append(quoted(enum) if whole else "_" if enum else "int")
        items = [item for array in present for item in array.items] if type.element().mentions(ARRAY) else []
        return f"array[{', '.join(indices)}] of {self._type(type.element(), items)}"

    def _mapping(self, variable: Var) -> ReverseMap | None:
        if isinstance(variable, Lit) and variable.negated() in self.reverse_maps:
            return self.reverse_maps[variable.negated()]
        return self.reverse_maps.get(current(variable))

    def _mapped(self, variable: Var, mapping: ReverseMap, parts: _Parts) -> str:
        arguments = [self._literal(value, mapping.types[at], parts) for at, value in enumerate(mapping.arguments)]
        name = self.items.name_in(check_output_call(self.model, mapping.function, mapping.types, mapping.span))
        call = f"{quoted(name or mapping.function)}({', '.join(arguments)})"
        if isinstance(variable, IntVar):
            # No solver has held the result to its domain.
            return f"(let {{ {self._set(variable.find().domain(), '')}: result = {call} }} in result)"
        return call if current(variable) in self.reverse_maps else f"(not {call})"

    def _index_sets(self, array: Array, type: Type) -> list[str]:
        return [self._set(array.index_set(at), enum) for at, enum in enumerate(type.names)]

    def _set(self, members: IntSet, enum: str) -> str:
        bounds = members.bounds
        if members.size() * 2 < 3 * len(bounds) and len(bounds) != 2:
            text = "{" + ", ".join(map(str, members.members())) + "}"
        else:
            text = self._ranges([show_int(bound) for bound in bounds or [1, 0]])
        return self._member(enum, text)

    def _member(self, enum: str, number: str) -> str:
        return self._call("to_enum", quoted(enum), number) if enum else number

    def _string(self, text: str) -> str:
        if LATER_OPEN not in text or not self.run.output.shown_later:
            return show_string(text)
        pieces = split_at_variables(text)
        for at, piece in enumerate(pieces):
            if at % 2:
                value, type, function, layout = self.run.output.shown_later[int(piece)]
                name = self.names.unique("shown")
                self._variable(name, value, type.as_var(), False)
                pieces[at] = self._call(function, *map(str, layout), name)
            else:
                pieces[at] = show_string(piece)
        return " ++ ".join(pieces)

    def _call(self, name: str, *arguments: str) -> str:
        """Spell a call of the library's function or operator, also where the model overloads it."""
        if name in self.model.checker.functions.own:
            return f"{quoted(STANDARD + name)}({', '.join(arguments)})"
        if name == ".." or name == "union":
            return (".." if name == ".." else " union ").join(arguments)
        return f"{name}({', '.join(arguments)})"

    def count_to(self, last: int) -> str:
        return self._call("..", "1", str(last))

    def _ranges(self, ends: list[str]) -> str:
        ranges = [self._call("..", ends[at], ends[at + 1]) for at in range(0, len(ends), 2)]
        if len(ranges) > LONGEST_UNION or (len(ranges) > 1 and "union" in self.model.checker.functions.own):
            return self._call("array_union", f"[{', '.join(ranges)}]")
        return self._call("union", *ranges) if len(ranges) > 1 else ranges[0]

    def _literal(self, value: Any, type: Type, parts: _Parts) -> str:
        if isinstance(value, (FloatVar, SetVar)) or (isinstance(value, IntVar) and _holds_wide_number(value)):
            # A fixed part needs no solver, and Chuffed has neither type.
            value = current(value)
        if isinstance(value, Var):
            enum = type.element().name if type.kind == SET else type.name
            mapping = self._mapping(value) if self.reverse_maps else None
            if mapping is not None:
                reference = self._mapped(value, mapping, parts)
            elif isinstance(value, SetVar) and self.run.model.sets_as_booleans:
                members = members_of(self.run.model, value)
                flags = ", ".join([parts.add(lit, BOOL) for lit in members.values()])
                reference = (
                    f"{{{list(members)}[i] | flags = [{flags}], i in {self.count_to(len(members))} where flags[i]}}"
                    if members
                    else "{}"
                )
            else:
                reference = parts.add(value, type.kind)
            return self._member(enum, reference)
        if isinstance(value, Opt):
            present = self._literal(from_lit(value.occurs), types.PAR_BOOL, parts)
            if isinstance(value.value, int) and type.name:
                return f"if {present} then {self._member(type.name, str(value.value))} else <> endif"
            return f"if {present} then {self._literal(value.value, type, parts)} else <> endif"
        if isinstance(value, Array):
            element = type.element()
            if value.dimensions() > MOST_DIMENSIONS:
                return self._keyed(value, type, parts)
            if element is types.PAR_INT:
                cells = listed([show_int(item) for item in value.items])
            else:
                cells = listed([self._literal(item, element, parts) for item in value.items])
            if type.names == [""] and value.low == 1:
                return cells
            return self._call(f"array{value.dimensions()}d", *self._index_sets(value, type), cells)
        if isinstance(value, tuple):
            return show_structure([self._literal(value[at], part, parts) for at, part in enumerate(type.parts)], type)
        if isinstance(value, IntSet) and type.element().kind != BOOL:
            return self._set(value, type.element().name)
        if isinstance(value, FloatSet):
            return (
                self._ranges([show_float_exactly(end) for ends in value.intervals for end in ends])
                if value.intervals
                else "{}"
            )
        if isinstance(value, float):
            return show_float_exactly(value)
        if isinstance(value, Annotation):
            # Output can only show it, and its text needs no declarations.
            return f"mzn_annotation({show_string(show(self.run.naming, value, type))})"
        return self._string(value) if isinstance(value, str) else show(self.run.naming, value, type, True)

    def _keyed(self, array: Array, type: Type, parts: _Parts) -> str:
        indices = [
            [self._member(enum, str(index)) for index in array.index_set(at).members()]
            for at, enum in enumerate(type.names)
        ]
        cells = [self._literal(item, type.element(), parts) for item in array.items]
        keys = [", ".join(key) for key in product(*indices)]
        return listed([f"({keys[at]}): {cell}" for at, cell in enumerate(cells)])


def _holds_wide_number(value: Any) -> bool:
    """Whether a value has a fixed number that some solvers cannot hold. The output model then keeps it."""
    items = [current(item) for item in (value.items if isinstance(value, Array) else [value])]
    return any(is_range_end(item) or (isinstance(item, int) and abs(item) > LARGEST_NUMBERED) for item in items)


def _head(name: str, shown: bool) -> str:
    return quoted(name) + (" :: add_to_output" if shown else "")


def _inhabited(type: Type) -> Type:
    """Make a type writable, by giving the elements of `[]` the type `int`."""
    if type.kind == BOTTOM:
        return types.scalar(INT, type.var, type.opt)
    return type.with_parts([_inhabited(part) for part in type.parts]) if type.parts else type


class _Parts:
    """The variables inside one optional or structured value, in one FlatZinc array for each type."""

    def __init__(self, owner: OutputModel, name: str) -> None:
        self.owner = owner
        self.name = name
        self.arrays: dict[int, tuple[str, list[Any]]] = {}

    def add(self, variable: Var, kind: int) -> str:
        if kind not in self.arrays:
            self.arrays[kind] = (self.owner.names.unique(f"{self.name}_{FLAT_TYPES[kind].split()[0]}s"), [])
        name, variables = self.arrays[kind]
        variables.append(variable)
        return f"{name}[{len(variables)}]"

    def declare(self) -> None:
        for kind, (name, variables) in self.arrays.items():
            self.owner.outputs.append(Output(name, list_of(variables), FLAT_TYPES[kind]))
            self.owner.types[name] = types.array_of(types.set_of(types.PAR_INT) if kind == SET else types.scalar(kind))
            self.owner.lines.append(f"array[{self.owner.count_to(len(variables))}] of {FLAT_TYPES[kind]}: {name};\n")
