"""Check and rewrite a model once, and then only give its parameters their values for each set of data.

Whatever could make a result differ from that of a compile on its own is compiled on its own.
"""

from __future__ import annotations

from mznflat.base.lean import enum

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.check.type_insts import has_inferred_index
from mznflat.check.types import ANN
from mznflat.pipeline import Compiled, Options, Rewritten, compile_program, rewrite_program
from mznflat.syntax import ast
from mznflat.syntax.overlays import BundledOverlay
from mznflat.syntax.program import Program
from mznflat.targets.capabilities import Capabilities

MOST_KEPT = 4


class Rewrites:
    """The kept trees of one model. A compile takes its tree out while it runs, so no two threads have the same."""

    def __init__(self) -> None:
        # A solver's library is also a place to include from, so there is one program for each such folder.
        self.parsed: dict[str, Program] = {}
        self._kept: dict[object, Rewritten] = {}

    def __reduce__(self) -> tuple[object, ...]:
        """Another process starts with no trees."""
        return Rewrites, ()

    def compile(self, program: Program, capabilities: Capabilities, options: Options) -> Compiled:
        values = _parameter_values(program)
        key = _key(program, len(program.data) - len(values))
        rewritten = None if key is None else self._with_values(program, key, values)
        if rewritten is None:
            return compile_program(program, capabilities, options)
        before = _what_compiling_may_change(rewritten)
        compiled = compile_program(program, capabilities, options, rewritten)
        if not compiled.is_unsatisfiable and _what_compiling_may_change(rewritten) == before:
            for assignment in values:
                rewritten.model.checker.globals.give(assignment.name, None)
            for older in list(self._kept)[: -MOST_KEPT + 1]:
                self._kept.pop(older, None)
            self._kept[key] = rewritten
        return compiled

    def _with_values(self, program: Program, key: object, values: list[ast.Assignment]) -> Rewritten | None:
        """Give a kept or a new tree this data. Returns None at an error too, which a whole compile then reports."""
        rewritten = self._kept.pop(key, None)
        try:
            if rewritten is None:
                without_values, given = program.copy(), set(values)
                without_values.items = [item for item in program.items if item not in given]
                rewritten = rewrite_program(without_values)
            globals = rewritten.model.checker.globals
            for assignment in values:
                type = globals.variable(globals.declared[assignment.name]).type
                if type.has_var or type.mentions(ANN) or globals.declared[assignment.name].value is not None:
                    return None
                globals.give(assignment.name, assignment.value)
        except (Fault, CompileError):
            return None
        return rewritten


def _what_compiling_may_change(rewritten: Rewritten) -> object:
    """The state of a tree that can show in a later result. It changes as function bodies are first reached."""
    checker = rewritten.model.checker
    enums, for_output = len(checker.globals.enums.parts), len(rewritten.model.output_checker.reached)
    return enums, for_output, checker.shows_locals, rewritten.rewriter.exhausted()


def _parameter_values(program: Program) -> list[ast.Assignment]:
    """List the assignments of the data that no type depends on."""
    names = {
        item.name
        for item in program.items
        if isinstance(item, ast.Declaration)
        and item.type_inst.base != "any"
        and not has_inferred_index(item.type_inst)
        and not ast.has_annotation(item.annotations, "output_only")
    }
    return [item for item in program.data if item.name in names]


def _key(program: Program, other_data: int) -> object:
    """Make a key of all that checking depends on beside the model's text, or None if that cannot be compared."""
    enums = {item.name for item in program.items if isinstance(item, ast.Enum)}
    definitions = [_definition(item) for item in program.data if item.name in enums]
    overlay = program.overlay
    if overlay.is_foreign or None in definitions or len(definitions) != other_data:
        return None
    target = overlay.target if isinstance(overlay, BundledOverlay) else ""
    return target, program.limits.nesting, *definitions


def _definition(item: ast.Assignment) -> object:
    """Make a key of an enum's definition, or None."""
    span = item.span
    if not isinstance(item.value, ast.Json):
        # A definition that names parameters may fail for their values, and then has to say where it is.
        is_list = isinstance(item.value, ast.SetLiteral)
        return span.text() if is_list else (span.source.name, span.line(), span.column(), span.text())
    members = item.value.value
    if isinstance(members, list | tuple) and all(type(member) is str for member in members):
        return item.name, *members
    return (item.name, members) if isinstance(members, enum.EnumType) else None
