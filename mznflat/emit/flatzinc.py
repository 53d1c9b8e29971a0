"""Write the finished model as FlatZinc, one item a line, in the order that the specification gives."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final

from mznflat.emit.symbols import Symbols, integer, number, real, set_literal
from mznflat.flat.core.selection import Output, Selection, is_introduced
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, SetVar, Var, current
from mznflat.flat.operations import Operation
from mznflat.flat.origins import Comments
from mznflat.flat.spelling import Speller, is_difference
from mznflat.values.arrays import Array
from mznflat.values.sets import IntSet

LINES_PER_PIECE: Final = 512


class _Section:
    """A run of lines. They are joined as they come, since a string for each would double the size of the text."""

    def __init__(self) -> None:
        self.pieces: Final[list[str]] = []
        self.lines: Final[list[str]] = []

    def add(self, line: str) -> None:
        self.lines.append(line)
        if len(self.lines) >= LINES_PER_PIECE:
            self.finish()

    def finish(self) -> list[str]:
        self.pieces.append("".join(self.lines))
        self.lines.clear()
        return self.pieces


class _Writer(Speller):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        self.symbols: Final = Symbols(selection.array_stem)
        self.section = _Section()
        self.predicates: Final[dict[str, str]] = {}
        self.aliases: Final[list[str]] = []
        self.arrays: Final[list[str]] = []
        # The last variable whose type was spelled out, and the start of its declaration.
        self.previous: Var | None = None
        self.head = ""
        # By serial number: whether a constraint has been written as the variable's definition.
        self.is_defined: Final = [False] * (selection.variables[-1].serial + 1 if selection.variables else 0)

    def comparison(self, operation: Operation, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        first = integer(left) if isinstance(left, IntVar) else number(left)
        second = integer(right) if isinstance(right, IntVar) else number(right)
        self.section.add(f"constraint {operation.name}{suffix}({first},{second}{self._ending(last)}")

    def linear(
        self, operation: Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        name, ending = operation.name, self._ending(last)
        if is_difference(factors):
            opening, first, second = "([1,-1],[" if sign > 0 else "([-1,1],[", integer(terms[0]), integer(terms[1])
            self.section.add(f"constraint {name}{suffix}{opening}{first},{second}],{number(limit)}{ending}")
        else:
            listed, names = self.symbols.coefficients(factors, sign), ",".join([integer(term) for term in terms])
            self.section.add(f"constraint {name}{suffix}({listed},[{names}],{number(limit)}{ending}")

    def junction(self, operation: Operation, lits: list[Lit], negated: bool, last: Lit) -> None:
        names = ",".join([(lit.negated() if negated else lit.find()).name for lit in lits])
        self.section.add(f"constraint {operation.name}([{names}]{self._ending(last)}")

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        positive: list[str] = []
        negative: list[str] = []
        for lit in lits:
            declared = self.selection.declared(lit)
            (positive if declared is lit.find() else negative).append(declared.name)
        self.section.add(
            f"constraint bool_clause{suffix}([{','.join(positive)}],[{','.join(negative)}]{self._ending(last)}"
        )

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        if operation.declaration:
            self.predicates.setdefault(operation.name, operation.declaration)
        listed = ",".join([self.symbols.value(argument) for argument in arguments])
        self.section.add(f"constraint {operation.name}{suffix}({listed}{self._ending(last)}")

    def _ending(self, last: Lit | None) -> str:
        annotations, defined = self.constraint.annotations, self.defined
        notes = "" if annotations is None else self.symbols.annotations(annotations)
        if defined is None:
            if last is None:
                return ");\n" if annotations is None else f"){notes};\n"
            return f",{last.name}){notes};\n"
        self.is_defined[defined.serial] = True
        if last is None:
            return f"){notes} :: defines_var({defined.name});\n"
        return f",{last.name}){notes} :: defines_var({defined.name});\n"

    def write_constraints(self, step: Callable[[], None], annotate: bool) -> list[str]:
        comments = Comments() if annotate else None
        for constraint in self.selection.constraints:
            step()
            if comments is not None and comments.changes_at(constraint.origin):
                self.section.add(comments.text)
            self.spell(constraint)
        written, self.section = self.section.finish(), _Section()
        self.spell_added()
        # Bounds go first: Chuffed and Gecode look at the signs of operands as they read a constraint.
        return self.section.finish() + written

    def add_output(self, output: Output) -> None:
        symbols, value = self.symbols, current(output.value)
        if isinstance(value, Array):
            bounds = value.bounds
            ranges = ",".join([f"{bounds[at]}..{bounds[at + 1]}" for at in range(0, len(bounds), 2)])
            head = f"array [1..{len(value.items)}] of var {output.type}: {output.name}"
            self.arrays.append(f"{head} :: output_array([{ranges}]) = {symbols.listed(value.items)};\n")
        elif not isinstance(value, Var) or value.name != output.name:
            members = value.universe if isinstance(value, SetVar) else value
            type = f"set of {set_literal(members)}" if isinstance(members, IntSet) else output.type
            self.aliases.append(f"var {type}: {output.name} :: output_var = {symbols.value(value)};\n")

    def declaration(self, variable: Var) -> str:
        role = " :: output_var" if variable.shown else " :: var_is_introduced" if is_introduced(variable) else ""
        notes = " :: is_defined_var" if self.is_defined[variable.serial] else ""
        annotations = self.selection.variable_annotations
        if len(annotations) > 0 and variable in annotations:
            notes += self.symbols.annotations(annotations[variable])
        return f"{self._head(variable)}{variable.name}{role}{notes};\n"

    def _head(self, variable: Var) -> str:
        """Write the start of a declaration. It is kept, since neighbours mostly have one domain."""
        if isinstance(variable, Lit):
            return "var bool: "
        if not _have_same_domain(variable, self.previous):
            self.previous, self.head = variable, f"var {_type(variable)}: "
        return self.head


def _have_same_domain(variable: Var, other: Var | None) -> bool:
    if isinstance(variable, IntVar) and isinstance(other, IntVar):
        return variable.shares_domain(other)
    return isinstance(variable, SetVar) and isinstance(other, SetVar) and variable.universe is other.universe


def _type(variable: Var) -> str:
    if isinstance(variable, IntVar):
        if variable.bounded and not variable.has_holes():
            return f"{number(variable.low)}..{number(variable.high)}"
        return set_literal(variable.domain()) if variable.bounded else "int"
    if isinstance(variable, FloatVar):
        return "float" if math.isinf(variable.low) else f"{real(variable.low)}..{real(variable.high)}"
    assert isinstance(variable, SetVar)
    return "set of " + set_literal(variable.universe)


def write_flatzinc(selection: Selection, step: Callable[[], None], annotate: bool = False) -> list[str]:
    """Return the text in pieces of whole lines. `step` is called for each constraint; see `FlatModel.step`."""
    writer = _Writer(selection)
    symbols, goal = writer.symbols, selection.goal
    for output in selection.outputs:
        writer.add_output(output)
    # A declaration says whether some constraint was written as its definition.
    constraints, declarations = writer.write_constraints(step, annotate), _Section()
    for variable in selection.declarations():
        declarations.add(writer.declaration(variable))
    pieces = [*writer.predicates.values(), *symbols.constant_arrays, *declarations.finish()]
    for part in (writer.aliases, symbols.variable_arrays, writer.arrays, constraints):
        pieces.extend(part)
    objective = f" {goal.objective}" if goal.objective else ""
    pieces.append(f"solve{symbols.annotations(goal.annotations())} {goal.kind}{objective};\n")
    return pieces
