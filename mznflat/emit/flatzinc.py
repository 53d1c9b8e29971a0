"""Write the finished model as FlatZinc, one item a line, in the order that the specification gives."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Final, Iterator

from mznflat.emit.survey import Survey
from mznflat.emit.symbols import Symbols, coefficients, number, real, set_literal
from mznflat.flat.core.selection import Output, Selection, is_introduced
from mznflat.flat.core.variables import Constraint, FloatVar, IntVar, Lit, SetVar, Var, current
from mznflat.flat.operations import Operation
from mznflat.flat.origins import Comments
from mznflat.flat.spelling import Speller, is_difference
from mznflat.values.arrays import Array
from mznflat.values.sets import IntSet

LINES_PER_PIECE: Final = 256


class FlatZinc:
    """The text of a model, which is made anew, in pieces of whole lines, each time that it is iterated."""

    def __init__(self, selection: Selection, step: Callable[[], None], annotate: bool = False) -> None:
        """Refuse what FlatZinc cannot hold. `step` is called for each constraint; see `FlatModel.step`."""
        self.selection: Final = selection
        self.annotate: Final = annotate
        self.survey: Final = Survey(selection)
        self.aliases: Final[list[str]] = []
        self.arrays: Final[list[str]] = []
        for output in selection.outputs:
            self._add_output(output)
        self.survey.run(step)
        goal = selection.goal
        objective = f" {goal.objective}" if goal.objective else ""
        self.solve_item: Final = f"solve{self.survey.symbols.annotations(goal.annotations())} {goal.kind}{objective};\n"

    def _add_output(self, output: Output) -> None:
        symbols, value = self.survey.symbols, current(output.value)
        if isinstance(value, Array):
            bounds = value.bounds
            ranges = ",".join([f"{bounds[at]}..{bounds[at + 1]}" for at in range(0, len(bounds), 2)])
            head = f"array [1..{len(value.items)}] of var {output.type}: {output.name}"
            self.arrays.append(f"{head} :: output_array([{ranges}]) = {symbols.listed(value.items)};\n")
        elif not isinstance(value, Var) or value.name != output.name:
            members = value.universe if isinstance(value, SetVar) else value
            type = f"set of {set_literal(members)}" if isinstance(members, IntSet) else output.type
            self.aliases.append(f"var {type}: {output.name} :: output_var = {symbols.value(value)};\n")

    def __iter__(self) -> Iterator[str]:
        survey, writer = self.survey, _Writer(self.survey, self.annotate)
        variables, constraints = self.selection.declarations(), self.selection.constraints
        yield from survey.predicates.values()
        yield from survey.constant_arrays
        for start in range(0, len(variables), LINES_PER_PIECE):
            yield writer.declarations(variables[start : start + LINES_PER_PIECE])
        for part in (self.aliases, survey.variable_arrays, self.arrays):
            yield from part
        # Bounds go first: Chuffed and Gecode look at the signs of operands as they read a constraint.
        writer.spell_added()
        for start in range(0, len(constraints), LINES_PER_PIECE):
            yield writer.constraints(constraints[start : start + LINES_PER_PIECE])
        yield writer.take_lines() + self.solve_item


class _Writer(Speller):
    def __init__(self, survey: Survey, annotate: bool) -> None:
        super().__init__(survey.selection)
        self.symbols: Final = Symbols(survey.kept)
        self.is_defined: Final = survey.is_defined
        self.comments: Final = Comments() if annotate else None
        self.lines: list[str] = []
        # The last variable whose type was spelled out, and the start of its declaration.
        self.previous: Var | None = None
        self.head = ""

    def comparison(self, operation: Operation, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        first = self.symbols.integer(left) if isinstance(left, IntVar) else number(left)
        second = self.symbols.integer(right) if isinstance(right, IntVar) else number(right)
        self.lines.append(f"constraint {operation.name}{suffix}({first},{second}{self._ending(last)}")

    def linear(
        self, operation: Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        name, ending = operation.name, self._ending(last)
        if is_difference(factors):
            opening = "([1,-1],[" if sign > 0 else "([-1,1],["
            first, second = self.symbols.integer(terms[0]), self.symbols.integer(terms[1])
            self.lines.append(f"constraint {name}{suffix}{opening}{first},{second}],{number(limit)}{ending}")
        else:
            listed = self.symbols.kept.get(self.constraint) or coefficients(factors, sign)
            names = ",".join([self.symbols.integer(term) for term in terms])
            self.lines.append(f"constraint {name}{suffix}({listed},[{names}],{number(limit)}{ending}")

    def junction(self, operation: Operation, lits: list[Lit], negated: bool, last: Lit) -> None:
        names = ",".join([self.symbols.name(lit.negated() if negated else lit.find()) for lit in lits])
        self.lines.append(f"constraint {operation.name}([{names}]{self._ending(last)}")

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        positive: list[str] = []
        negative: list[str] = []
        for lit in lits:
            declared = self.selection.declared(lit)
            (positive if declared is lit.find() else negative).append(self.symbols.name(declared))
        self.lines.append(
            f"constraint bool_clause{suffix}([{','.join(positive)}],[{','.join(negative)}]{self._ending(last)}"
        )

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        listed = ",".join([self.symbols.value(argument) for argument in arguments])
        self.lines.append(f"constraint {operation.name}{suffix}({listed}{self._ending(last)}")

    def _ending(self, last: Lit | None) -> str:
        annotations, defined = self.constraint.annotations, self.defined
        notes = "" if annotations is None else self.symbols.annotations(annotations)
        if defined is None:
            if last is None:
                return ");\n" if annotations is None else f"){notes};\n"
            return f",{self.symbols.name(last)}){notes};\n"
        if last is None:
            return f"){notes} :: defines_var({self.symbols.name(defined)});\n"
        return f",{self.symbols.name(last)}){notes} :: defines_var({self.symbols.name(defined)});\n"

    def constraints(self, constraints: list[Constraint]) -> str:
        for constraint in constraints:
            if self.comments is not None and self.comments.changes_at(constraint.origin):
                self.lines.append(self.comments.text)
            self.spell(constraint)
        return self.take_lines()

    def take_lines(self) -> str:
        lines, self.lines = self.lines, []
        return "".join(lines)

    def declarations(self, variables: list[Var]) -> str:
        return "".join([self._declaration(variable) for variable in variables])

    def _declaration(self, variable: Var) -> str:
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
