"""Check expressions: the dispatch between the parts of checking."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.base.diagnostics import Fault, type_error
from mznflat.check import types
from mznflat.check.bulk import check_element, check_literals
from mznflat.check.calls import apply_match, call_library, check_call
from mznflat.check.collections import (
    array_literal,
    check_array,
    check_field,
    check_index,
    check_numbers,
    check_structure,
    set_of_members,
)
from mznflat.check.comprehensions import check_comprehension
from mznflat.check.control import check_annotated, check_if, check_let
from mznflat.check.operators import OPERATORS, check_chain, check_operator, complete_range
from mznflat.check.resolving import Resolving
from mznflat.check.scopes import Scope
from mznflat.check.suggestions import for_mismatch, for_unknown_name
from mznflat.check.typed import Builtin, Constant, Typed, Use, coerce
from mznflat.syntax import ast
from mznflat.syntax.program import Program
from mznflat.values.arrays import Array

# An output model puts this before a name to reach the library's function, past the model's overloads of it.
STANDARD: Final = "mzn_standard_"


class Checker(Resolving):
    def __init__(self, program: Program, for_output: bool, model_checker: Checker | None = None) -> None:
        super().__init__(program, for_output, model_checker)
        self.objective_type: types.Type | None = None

    def check(self, written: ast.Expression, scope: Scope) -> Typed:
        levels = _levels(written)
        self.check_depth(levels, written.span)
        self.depth += levels
        try:
            return self._check(written, scope)
        except Fault as fault:
            fault.locate(written.span)
            raise
        finally:
            self.depth -= levels

    def _check(self, written: ast.Expression, scope: Scope) -> Typed:
        if isinstance(written, ast.Name):
            return self._name(written, scope)
        if isinstance(written, ast.Literal):
            return _literal(written)
        if isinstance(written, ast.Call):
            if written.name.startswith(STANDARD):
                return self._standard_call(written, scope)
            if written.name in OPERATORS and written.names is None:
                operands = [self.check(operand, scope) for operand in written.arguments]
                return check_operator(self, written.name, operands, scope, written.span)
            return check_call(self, written, scope)
        if isinstance(written, ast.Index):
            return check_index(self, written, scope)
        if isinstance(written, ast.Element):
            return check_element(self, written, scope)
        if isinstance(written, ast.Chain):
            return check_chain(self, written, scope)
        if isinstance(written, ast.Comprehension):
            return check_comprehension(self, written, scope)
        if isinstance(written, ast.ArrayLiteral):
            return check_array(self, written, scope)
        if isinstance(written, ast.SetLiteral):
            members = [self.check(member, scope) for member in written.members]
            return self.set_of_members(array_literal(members, [len(members)], written.span))
        if isinstance(written, ast.If):
            return check_if(self, written, scope)
        if isinstance(written, ast.Let):
            return check_let(self, written, scope)
        if isinstance(written, ast.Numbers):
            return check_numbers(written)
        if isinstance(written, ast.Literals):
            return check_literals(self, written, scope)
        if isinstance(written, ast.Structure):
            return check_structure(self, written, scope)
        if isinstance(written, ast.Field):
            return check_field(self, written, scope)
        if isinstance(written, ast.Annotated):
            return check_annotated(self, written, scope)
        if isinstance(written, ast.OpenRange):
            return complete_range(self, written, scope, None)
        if isinstance(written, ast.Evaluated):
            # A new object, since what a run derives from an array belongs to that run's flat model.
            return Constant(written.span, written.type, Array(written.array.items, written.array.bounds))
        return Builtin(written.span, types.scalar(types.BOTTOM, True), "mzn_anonymous", [])

    def _standard_call(self, call: ast.Call, scope: Scope) -> Typed:
        name, arguments = call.name.removeprefix(STANDARD), [self.check(each, scope) for each in call.arguments]
        if name in OPERATORS:
            return check_operator(self, name, arguments, Scope(None, True, None), call.span)
        return call_library(self, name, arguments, call.span)

    def condition(self, written: ast.Expression, scope: Scope, what: str) -> Typed:
        """A Boolean; an absent one counts as true in a constraint, and as false elsewhere."""
        checked = self.check(written, scope)
        if checked.type.opt and checked.type.kind in types.BOOLEANS:
            fallback = Constant(written.span, types.PAR_BOOL, what == "a constraint")
            return check_operator(self, "default", [checked, fallback], Scope(None, True, None), written.span)
        if checked.type.kind not in types.BOOLEANS:
            notes = for_mismatch(checked.type, types.VAR_BOOL, written.span)
            raise type_error(f"{what} must be Boolean, but this is `{checked.type}`", written.span, notes)
        return coerce(checked, types.VAR_BOOL)

    def set_of_members(self, members: Typed) -> Typed:
        return set_of_members(self, members)

    def call_library(self, name: str, arguments: list[Typed]) -> Typed:
        return call_library(self, name, arguments, arguments[0].span)

    def _name(self, written: ast.Name, scope: Scope) -> Typed:
        name, span = written.name, written.span
        local = scope.find(name)
        if local is not None:
            return self.substitutes.get(local) or Use(span, local)
        hidden = scope.library and name not in self.program.overlay.names
        found = None if hidden else self.globals.use(name, span)
        if found is not None:
            return found
        constant = self.functions.resolve(name, [], [], scope.library, span)
        if constant is not None:
            return apply_match(self, constant, [], [], scope, span)
        found = self.globals.use_from_library(name, span, scope.library)
        if found is not None:
            return found
        if name == "_objective" and self.objective_type is not None:
            return Constant(span, self.objective_type, None)
        if name in self.globals.aliases:
            raise type_error(f"`{name}` is a type, and a value is needed here", span)
        is_function = bool(self.functions.definitions(name, scope.library))
        notes = for_unknown_name(name, span, [*scope.names(), *self.globals.places], is_function)
        raise Fault(f"`{name}` is not declared", span, notes)


def _levels(written: ast.Expression) -> int:
    if isinstance(written, ast.If):
        return len(written.conditions)
    if isinstance(written, ast.Comprehension):
        return sum([len(generator.names) for generator in written.generators])
    return 1


def _literal(written: ast.Literal) -> Typed:
    value = written.value
    if isinstance(value, int):
        type = types.PAR_BOOL if isinstance(value, bool) else types.PAR_INT
    else:
        type = types.ABSENT if value is None else types.PAR_FLOAT if isinstance(value, float) else types.PAR_STRING
    return Constant(written.span, type, value)
