"""Go through the finished model once before it is written, so that its FlatZinc can be streamed.

The text starts with what only the constraints can tell: the predicates that they call, the arrays that they share,
and which variables they define. Whatever FlatZinc cannot hold is refused here, before the first byte is out.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final

from mznflat.emit.symbols import Symbols, check_set, coefficients
from mznflat.flat.core.selection import Selection, declared_domain, type_name, unwritable
from mznflat.flat.core.variables import IntVar, Lit, Vector
from mznflat.flat.operations import Operation
from mznflat.flat.spelling import Speller
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import IntSet

# In characters.
SHORTEST_NAMED_ARRAY: Final = 24
# Not every pass counts its uses of an array, so the text of a longer one is kept anyway.
LONGEST_REWRITTEN: Final = 8


class Survey(Speller):
    def __init__(self, selection: Selection) -> None:
        super().__init__(selection)
        # Declarations, each a line.
        self.predicates: Final[dict[str, str]] = {}
        self.constant_arrays: Final[list[str]] = []
        self.variable_arrays: Final[list[str]] = []
        # What stands for each long or shared array, each annotation, and the long list of coefficients of each sum.
        self.kept: Final[dict[object, str]] = {}
        self.symbols: Final = Symbols(self.kept)
        self.coefficient_names: Final[dict[str, str]] = {}
        # By serial number: whether a constraint is written as the variable's definition.
        self.is_defined: Final = bytearray(selection.count_serials())

    def run(self, step: Callable[[], None]) -> None:
        """`step` is called for each constraint; see `FlatModel.step`."""
        for constraint in self.selection.constraints:
            step()
            self.spell(constraint)
        self.spell_added()
        for variable in self.selection.declarations():
            if not isinstance(variable, Lit) and (not isinstance(variable, IntVar) or variable.has_holes()):
                domain = declared_domain(variable)
                if domain is not None:
                    self._check(domain)
        for variable, attached in self.selection.variable_annotations.items():
            if variable.is_declared:
                self._check_all(attached)

    def comparison(self, operation: Operation, suffix: str, left: Any, right: Any, last: Lit | None) -> None:
        self._check(left)
        self._check(right)
        self._end()

    def linear(
        self, operation: Operation, suffix: str, factors: list[int], sign: int, terms: list[IntVar], limit: int,
        last: Lit | None,
    ) -> None:  # fmt: skip
        if not _is_plainly_short(factors):
            self._keep_coefficients(factors, sign)
        if is_infinite(limit):
            raise unwritable(limit)
        self._end()

    def junction(self, operation: Operation, lits: list[Lit], negated: bool, last: Lit) -> None:
        self._end()

    def clause(self, suffix: str, lits: list[Lit], last: Lit | None) -> None:
        self._end()

    def call(self, operation: Operation, suffix: str, arguments: list[Any], last: Lit | None) -> None:
        if operation.declaration:
            self.predicates.setdefault(operation.name, operation.declaration)
        self._check_all(arguments)
        self._end()

    def _end(self) -> None:
        annotations, defined = self.constraint.annotations, self.defined
        if annotations is not None:
            self._check_all(annotations)
        if defined is not None:
            self.is_defined[defined.serial] = 1

    def _check_all(self, values: list[Any]) -> None:
        for value in values:
            self._check(value)

    def _check(self, value: Any) -> None:
        """Refuse a value that cannot be written, and keep its text if that is costly to make."""
        if isinstance(value, (IntVar, Lit)):
            return
        if isinstance(value, Vector):
            if value.uses <= 1 and len(value.items) <= LONGEST_REWRITTEN:
                self._check_all(value.items)
            elif value not in self.kept:
                self._keep_vector(value)
        elif isinstance(value, Annotation):
            # One may be nested more deeply than the stack of the thread that writes the file allows.
            self.kept[value] = self.symbols.value(value)
        elif isinstance(value, Array):
            self._check_all(value.items)
        elif isinstance(value, IntSet):
            check_set(value)
        else:
            self.symbols.value(value)

    def _keep_vector(self, vector: Vector) -> None:
        text = self.symbols.listed(vector.items)
        if vector.uses > 1 and len(text) >= SHORTEST_NAMED_ARRAY:
            text = self._named_array(text, vector.items, vector.has_variables())
        self.kept[vector] = text

    def _keep_coefficients(self, factors: list[int], sign: int) -> None:
        """A long list is written out once, and named when it comes again."""
        text = coefficients(factors, sign)
        if len(text) < SHORTEST_NAMED_ARRAY:
            return
        name = self.coefficient_names.get(text)
        if name is None:
            self.coefficient_names[text] = ""
        elif not name:
            name = self.coefficient_names[text] = self._named_array(text, factors, False)
        self.kept[self.constraint] = name or text

    def _named_array(self, text: str, items: list[Any], variable: bool) -> str:
        name = f"{self.selection.array_stem}_{len(self.constant_arrays) + len(self.variable_arrays) + 1}"
        declaration = (
            f"array [1..{len(items)}] of {'var ' if variable else ''}{type_name(items[0])}: {name} = {text};\n"
        )
        (self.variable_arrays if variable else self.constant_arrays).append(declaration)
        return name


def _is_plainly_short(factors: list[int]) -> bool:
    """Whether their text, with either sign, is too short to be named. This makes no string."""
    length = 1
    for factor in factors:
        length += 3 if -10 < factor < 10 else 6 if -10_000 < factor < 10_000 else SHORTEST_NAMED_ARRAY
    return length < SHORTEST_NAMED_ARRAY
