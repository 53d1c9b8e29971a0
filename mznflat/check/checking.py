"""What every part of checking shares, and what the parts call back into.

Checking is one recursion: an expression names a declaration, whose type-inst holds expressions. The parts that
`Functions` and `Globals` are made of reach the rest through these methods, so that imports point one way.
"""

from __future__ import annotations

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.check.scopes import Scope
from mznflat.check.typed import Constant, Instance, Typed, TypeInst, Variable
from mznflat.check.types import INT_SET
from mznflat.syntax import ast
from mznflat.syntax.program import Program
from mznflat.values.sets import INTEGERS


class Checking:
    """With `for_output`, variables have their values, so everything is fixed."""

    def __init__(self, program: Program, for_output: bool) -> None:
        self.program = program
        self.for_output = for_output
        self.depth = 0
        self.deepest = program.limits.nesting
        # Whether some `let` has a variable that is annotated `::output`.
        self.shows_locals = False
        # The names of the library's globals that the model's own text calls.
        self.called_globals: set[str] = set()
        # How many calls of the library's globals, or of a target's, have been checked.
        self.global_calls = 0
        self.visible = program.library.visible_through(program.library_includes)
        # For output: the items that it depends on, and the functions whose bodies may add more.
        self.reached: dict[ast.Item, None] = {}
        self.unchecked: list[Instance] = []
        self.literal_indices: dict[ast.Reference, list[Typed]] = {}
        # Parameters that stand for their arguments, as in a macro.
        self.substitutes: dict[Variable, Typed] = {}

    def spells_out(self) -> bool:
        """Whether the typed tree is going to be printed, so that it cannot hold what was read in bulk."""
        return self.program.is_shown or (self.for_output and not self.program.library_only)

    def reach(self, item: ast.Item) -> None:
        if self.for_output:
            self.reached[item] = None

    def check_depth(self, levels: int, span: Span) -> None:
        """For a construct that later stages nest this many levels deep."""
        limit = self.deepest
        if self.depth + levels > limit:
            raise Fault(f"expressions are nested more than {limit:,} deep", span, ["--max-nesting raises the limit"])

    def members_of(self, enum: str, span: Span) -> Typed:
        """All integers, for ""."""
        return (self.top_level(enum, span) if enum else None) or Constant(span, INT_SET, INTEGERS)

    def check(self, written: ast.Expression, scope: Scope) -> Typed:
        raise NotImplementedError

    def condition(self, written: ast.Expression, scope: Scope, what: str) -> Typed:
        raise NotImplementedError

    def set_of_members(self, members: Typed) -> Typed:
        raise NotImplementedError

    def call_library(self, name: str, arguments: list[Typed]) -> Typed:
        """The call has the place of its first argument."""
        raise NotImplementedError

    def top_level(self, name: str, span: Span) -> Typed | None:
        raise NotImplementedError

    def alias(self, name: str) -> TypeInst | None:
        raise NotImplementedError

    def own_functions(self, name: str) -> list[ast.Function]:
        raise NotImplementedError

    def takes_annotated_expression(self, name: str, library: bool) -> bool:
        return not library and any(
            definition.parameters and ast.has_annotation(definition.parameters[0].annotations, "annotated_expression")
            for definition in self.own_functions(name)
        )
