"""The variables of the flat model, and the base of its constraints.

A compiled object has its fields in the order in which they are first set. Small ones stand together, to share a word.
Objects take multiples of 16 bytes, and `Lit`, `IntVar` and `Clause` fill theirs: one more field costs 16.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final, i32

from mznflat.base.source import Span
from mznflat.values.annotations import Annotation
from mznflat.values.numbers import INFINITY, LARGEST_NUMBERED, SMALL_NUMBERS, is_infinite, is_wide
from mznflat.values.sets import IntSet, int_range

LONGEST_SORTED_BY_INSERTION: Final = 12
# In ends of ranges.
LONG_DOMAIN: Final = 64


class Family:
    """Variables that share a stem: `q` gives `q_1`, `q_2` and so on."""

    def __init__(self, stem: str, introduced: bool) -> None:
        self.stem = stem
        self.introduced = introduced
        self.count = 0
        self.prefix = ""
        self.declaration: Span | None = None
        # The member that is declared under the stem itself, and those with any other name that has no number.
        self.namesake: Var | None = None
        self.own_names: dict[Var, str] | None = None


class Constraint:
    """A constraint that `defines` a variable is a total function: it is written only if that is used."""

    def __init__(self) -> None:
        self.defines: Var | None = None
        self.origin: Span | None = None
        self.annotations: list[Annotation] | None = None
        # The chain of the sharing table.
        self.next: Constraint | None = None
        self.digest: i32 = 0
        self.required = False
        self.dead = False
        # For one walk at a time, which clears it again.
        self.marked = False
        self.scheduled = False

    def operands(self) -> list[Any]:
        """Everything whose change could simplify this constraint, except its control."""
        raise NotImplementedError

    def is_well_formed(self) -> bool:
        """Whether its arguments are of the kinds that it takes. Only the verifier asks."""
        return True

    def is_first_visit(self) -> bool:
        """Whether it is alive and this walk has not met it yet. The walk finishes with `end_visits`."""
        if self.dead or self.marked:
            return False
        self.marked = True
        return True

    def next_like(self) -> Constraint | None:
        """Find the next shared constraint with the same digest."""
        other = self.next
        while other is not None and other.digest != self.digest:
            other = other.next
        return other

    def unshare(self) -> None:
        """Keep an equal constraint from finding this one, whose operands have been changed in place."""
        self.digest = -1

    def all_arguments(self) -> list[Any]:
        """Everything that it mentions, except its control."""
        return self.operands()

    def reannotate(self, annotations: list[Annotation] | None) -> None:
        """Put these annotations in the place of its own."""
        self.annotations = annotations or None

    def annotate_as_defining(self, variable: Var) -> None:
        """Give a `defines_var` to a constraint that was read or copied from FlatZinc. It still has to hold."""
        self.defines = variable

    def control_literal(self) -> Lit:
        return TRUE


def end_visits(visited: list[Constraint]) -> None:
    for constraint in visited:
        constraint.marked = False


class Var:
    def __init__(self, serial: int, family: Family) -> None:
        self.family = family
        self.definition: Constraint | None = None
        # Creation order. A definition only refers to older variables, so definitions have no cycles.
        # Compiled arithmetic on these three has 32 bits: multiply `int(serial)`.
        self.serial: i32 = serial
        family.count += 1
        self.number: i32 = family.count
        self.uses: i32 = 0
        # Whether the FlatZinc declares it, and whether the solver prints it.
        self.is_declared = False
        self.shown = False

    @property
    def is_constant(self) -> bool:
        """Whether it is TRUE or FALSE."""
        return self.serial < 2

    @property
    def name(self) -> str:
        """Its name in the FlatZinc, which is spelled each time, or nothing if it is not declared."""
        if not self.is_declared:
            return ""
        family = self.family
        own_names = family.own_names
        if own_names is not None and self in own_names:
            return own_names[self]
        return family.stem if family.namesake is self else self._numbered_name()

    @name.setter
    def name(self, name: str) -> None:
        family, self.is_declared = self.family, True
        if name == family.stem and family.namesake is None:
            family.namesake = self
        elif family.own_names is None:
            family.own_names = {self: name}
        else:
            family.own_names[self] = name

    def _numbered_name(self) -> str:
        number = int(self.number)
        return self.family.prefix + (SMALL_NUMBERS[number + 1024] if number < 1024 else str(number))

    def origin(self) -> Span | None:
        """Where it was declared, or else defined."""
        return self.family.declaration or (None if self.definition is None else self.definition.origin)

    def forget_definition(self) -> None:
        """Make it a free variable, now that its definition has been replaced by constraints on it."""
        self.definition = None

    def subject(self) -> str:
        """What a message calls it."""
        return "an expression here" if self.family.declaration is None else f"`{self.family.stem}`"


class Lit(Var):
    """A Boolean variable or its negation. Either can be the one that the FlatZinc declares."""

    def __init__(self, serial: int, family: Family, positive: bool) -> None:
        super().__init__(serial, family)
        self.positive = positive
        # Whether some constraint relies on this literal to imply its meaning; see passes/simplify/half_reify.py.
        self.relied_on = False
        self.opposite: Lit | None = None
        self.alias: Lit | None = None
        self.as_int: IntVar | None = None

    def find(self) -> Lit:
        """The literal that stands for this one now: TRUE or FALSE once it is fixed."""
        alias = self.alias
        if alias is None:
            return self
        return alias if alias.alias is None else self._shorten()

    def _shorten(self) -> Lit:
        """Point the whole chain of aliases at its end, so that it is walked once."""
        last = lit = self
        while last.alias is not None:
            last = last.alias
        while lit.alias is not None:
            following = lit.alias
            lit.alias = last
            lit = following
        return last

    def negated(self) -> Lit:
        lit = self.find()
        opposite = lit.opposite
        if opposite is None:
            lit.family.count -= 1
            opposite = Lit(lit.serial + 1, lit.family, False)
            opposite.number = lit.number
            opposite.opposite = lit
            lit.opposite = opposite
        return opposite

    def base(self) -> Lit:
        """The positive literal of the pair, which holds the definition."""
        opposite = self.opposite
        return self if self.positive or opposite is None else opposite

    def _numbered_name(self) -> str:
        return super()._numbered_name() if self.positive else self.base()._numbered_name() + "_not"


_CONSTANTS: Final = Family("constant", True)
TRUE: Final = Lit(0, _CONSTANTS, True)
FALSE: Final = TRUE.negated()
TRUE.name = "true"
FALSE.name = "false"


class IntVar(Var):
    def __init__(self, serial: int, family: Family, low: int, high: int) -> None:
        super().__init__(serial, family)
        self.bounded = not is_infinite(low) and not is_infinite(high)
        # Whether nothing else holds `sparse`, which may then be changed in place.
        self.owns_sparse = False
        self.low = low
        self.high = high
        # The whole domain, where it is not a range.
        self.sparse: IntSet | None = None
        self.alias: IntVar | None = None
        # The literal of which this is the `bool2int`.
        self.source: Lit | None = None

    def find(self) -> IntVar:
        alias = self.alias
        if alias is None:
            return self
        return alias if alias.alias is None else self._shorten()

    def _shorten(self) -> IntVar:
        last = variable = self
        while last.alias is not None:
            last = last.alias
        while variable.alias is not None:
            following = variable.alias
            variable.alias = last
            variable = following
        return last

    def domain(self) -> IntSet:
        sparse, self.owns_sparse = self.sparse, False
        return sparse if sparse is not None else int_range(self.low, self.high)

    def contains(self, value: int) -> bool:
        sparse = self.sparse
        return self.low <= value <= self.high and (sparse is None or sparse.contains(value))

    def count_values(self) -> int:
        sparse = self.sparse
        return INFINITY if not self.bounded else self.high - self.low + 1 if sparse is None else sparse.size()

    def stand_for(self, lit: Lit, definition: Constraint | None) -> None:
        """Take the number and the definition of a literal, as its 0/1 column in a linear model."""
        self.number, self.definition = lit.number, definition

    def shares_domain(self, other: IntVar) -> bool:
        """Whether the domains are plainly the same. Equal sets with holes that were made apart do not count."""
        return self.low == other.low and self.high == other.high and self.sparse is other.sparse

    def has_holes(self) -> bool:
        return self.sparse is not None

    def redeclare(self, domain: IntSet) -> None:
        """Set the domain, also to a wider one. The caller states as constraints whatever that no longer says."""
        self.low = domain.low
        self.high = domain.high
        self.bounded = domain.is_finite()
        self.sparse, self.owns_sparse = None if domain.is_range() else domain, False

    def domain_around(self, low: int, high: int) -> IntSet:
        """The domain, or of a long one all that is within these bounds, and the least and greatest of the rest."""
        sparse = self.sparse
        return sparse.excerpt(low, high) if sparse is not None and self.has_long_domain() else self.domain()

    def has_long_domain(self) -> bool:
        sparse = self.sparse
        return sparse is not None and len(sparse.bounds) > LONG_DOMAIN

    def can_cut_to(self, allowed: IntSet) -> bool:
        """Whether the set is short, and leaves some value."""
        sparse = self.sparse
        if sparse is None or len(allowed.bounds) > LONG_DOMAIN:
            return False
        return any(sparse.meets(each.low, each.high) for each in allowed.ranges())

    def cut_to(self, allowed: IntSet) -> bool:
        """Narrow a long domain in place. Returns whether that changed it."""
        sparse = self.sparse
        assert sparse is not None
        cuts = int_range(self.low, self.high).diff(allowed).ranges()
        cuts = [cut for cut in cuts if sparse.meets(cut.low, cut.high)]
        if cuts:
            if not self.owns_sparse:
                sparse = IntSet(list(sparse.bounds))
            for cut in cuts:
                sparse.remove_in_place(cut.low, cut.high)
            self.redeclare(sparse)
            self.owns_sparse = True
        return bool(cuts)

    def swap_domains(self, other: IntVar) -> None:
        mine, theirs = self.owns_sparse, other.owns_sparse
        domain = self.domain()
        self.redeclare(other.domain())
        other.redeclare(domain)
        self.owns_sparse, other.owns_sparse = theirs, mine


class Formula:
    """How a float is computed from integer variables; see formulas.py. `size` counts its nodes, up to a limit."""

    def __init__(self, operation: str, operands: list[Any], size: int, infinite: bool) -> None:
        self.operation = operation
        self.operands: Final = operands
        self.size: Final = size
        # Whether a table in it has an infinite entry.
        self.infinite = infinite
        # How deeply products and quotients are nested in it. Each one makes its fractions longer.
        self.factors = 0


class FloatVar(Var):
    def __init__(self, serial: int, family: Family, low: float, high: float) -> None:
        super().__init__(serial, family)
        self.low = low
        self.high = high
        # A computed bound has rounding errors, so only a stated one is written exactly.
        self.low_stated = False
        self.high_stated = False
        # The terms and constant of the sum that defines this variable.
        self.terms: dict[FloatVar, float] | None = None
        self.constant = 0.0
        self.formula: Formula | None = None
        # Its exact bounds, where `low` and `high` leave room for a solver's roundings.
        self.implied: tuple[float, float] | None = None
        # The ExactFloat that it was stated to equal, of which the bounds only hold the nearest float.
        self.exact: Any = None
        # What is to be done anew if a later equation gives it a formula; see waiting.py.
        self.waiting: Any = None

    def infer(self, low: float, high: float) -> None:
        """Take bounds that were computed from the constraints. They hold up to rounding."""
        if low != self.low:
            self.low, self.low_stated = low, False
        if high != self.high:
            self.high, self.high_stated = high, False

    def redeclare(self, low: float, high: float, is_stated: bool) -> None:
        """Set the bounds, also to wider ones. The caller states as constraints whatever they no longer say."""
        self.low, self.high = low, high
        self.low_stated = self.high_stated = is_stated


class Recipe:
    """How a set is made, which answers questions about it without going through its values; see lazy_sets.py.

    An answer of None leaves the question to the set as a variable. `model` is the FlatModel.
    """

    def __init__(self, depth: int, of_integers: bool) -> None:
        # How deeply recipes are nested in it, and whether it is made of integers rather than of other sets.
        self.depth: Final = depth
        self.of_integers = of_integers
        self.origin: Span | None = None

    def has(self, model: Any, element: Any) -> Lit:
        raise NotImplementedError

    def is_best_asked(self) -> bool:
        """Whether asking for a variable element costs less than the solver's own membership."""
        return True

    def size(self, model: Any) -> Any:
        raise NotImplementedError

    def within(self, model: Any, other: Any, root: bool) -> Lit | None:
        raise NotImplementedError

    def covers(self, model: Any, members: IntSet) -> Lit | None:
        raise NotImplementedError


class SetVar(Var):
    def __init__(self, serial: int, family: Family, universe: IntSet) -> None:
        super().__init__(serial, family)
        self.universe = universe
        # Whether it holds the whole universe.
        self.is_full = False
        # For a solver without set variables: whether each value of the universe is a member.
        self.members: dict[int, Lit] | None = None
        self.recipe: Recipe | None = None
        self.alias: SetVar | None = None

    def redeclare(self, universe: IntSet) -> None:
        """Set the universe to one that constraints imply, or to a wider one whose extra values they rule out."""
        self.universe = universe

    def find(self) -> SetVar:
        last = variable = self
        while last.alias is not None:
            last = last.alias
        while variable.alias is not None:
            following = variable.alias
            variable.alias = last
            variable = following
        return last


class Opt:
    """An optional variable: `value` counts only where `occurs` holds."""

    def __init__(self, occurs: Lit, value: Any) -> None:
        self.occurs: Final = occurs
        self.value: Final = value
        # The values that can occur, where `value` has one more for being absent.
        self.domain: Any = None
        self.zero_when_absent = False


class Vector:
    """An array argument of a constraint. Equal ones are one object, and are written once."""

    def __init__(self, items: list[Any]) -> None:
        self.items: Final = items
        self.uses = 0
        self.scanned = False
        self.variable = False
        self.composite = False
        self.large = False

    def has_variables(self) -> bool:
        self._scan()
        return self.variable

    def plain(self) -> bool:
        """Whether FlatZinc has a type for the items."""
        self._scan()
        return not self.composite

    def has_large_literal(self) -> bool:
        """Whether an item may be too large for a 32-bit solver."""
        self._scan()
        return self.large

    def _scan(self) -> None:
        if self.scanned:
            return
        self.scanned = True
        for item in self.items:
            if isinstance(item, Var):
                self.variable = True
            elif isinstance(item, int):
                self.large = self.large or not -LARGEST_NUMBERED <= item <= LARGEST_NUMBERED
            elif isinstance(item, IntSet):
                self.large = self.large or is_wide(2 * max(-item.low, item.high) + 2)
            elif not isinstance(item, float):
                self.composite = True


def to_lit(value: Any) -> Lit:
    if isinstance(value, Lit):
        return value.find()
    return TRUE if value else FALSE


def from_lit(lit: Lit) -> Any:
    """A Boolean as a value: fixed ones are Python's."""
    found = lit.find()
    return True if found is TRUE else False if found is FALSE else found


def current(value: Any) -> Any:
    """A scalar as it stands now: a fixed variable is its value, and an alias its representative."""
    if isinstance(value, IntVar):
        variable = value.find()
        return variable.low if variable.low == variable.high else variable
    if isinstance(value, Lit):
        return from_lit(value)
    if isinstance(value, FloatVar) and value.low == value.high:
        exact: Any = value.exact
        if exact is not None:
            return exact
        return value.low
    if isinstance(value, SetVar):
        members = value.find()
        return members.universe if members.is_full or members.universe.is_empty() else members
    return value


def is_narrow(value: Any) -> bool:
    """Whether a 32-bit solver can hold it. Only integers can fail to be."""
    if isinstance(value, IntVar):
        variable = value.find()
        return not is_wide(variable.low) and not is_wide(variable.high)
    return not isinstance(value, int) or not is_wide(value)


def low_of(value: Any) -> int:
    if isinstance(value, IntVar):
        return value.find().low
    fixed: int = value
    return fixed


def high_of(value: Any) -> int:
    if isinstance(value, IntVar):
        return value.find().high
    fixed: int = value
    return fixed


def domain_of(value: Any) -> IntSet:
    return value.find().domain() if isinstance(value, IntVar) else int_range(value, value)


def sort_by_age(variables: list[Any], coefficients: list[int] | None) -> None:
    """In place, and each coefficient moves with its variable."""
    count = len(variables)
    if count > LONGEST_SORTED_BY_INSERTION:
        keys = sorted([_serial(variables[at]) * count + at for at in range(count)])
        variables[:] = [variables[key % count] for key in keys]
        if coefficients is not None:
            coefficients[:] = [coefficients[key % count] for key in keys]
        return
    for start in range(1, count):
        moving: Var = variables[start]
        at = start
        while at > 0 and _serial(variables[at - 1]) > moving.serial:
            variables[at] = variables[at - 1]
            if coefficients is not None:
                coefficients[at], coefficients[at - 1] = coefficients[at - 1], coefficients[at]
            at -= 1
        variables[at] = moving


def _serial(variable: Var) -> int:
    return variable.serial
