"""Restate the search as the nearest one that the target's solver has, with a warning where the two differ.

    before: int_search(x,input_order,outdomain_min,complete)
    after:  int_search(x,input_order,indomain_max,complete)

For every target, it takes out the constants that a solver cannot read, and keeps halved domains from overflowing.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.flat.boolean_sets import members_of
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Search
from mznflat.flat.core.variables import FloatVar, IntVar, Lit, SetVar, Var, current
from mznflat.flat.linear import affine
from mznflat.passes.legalise.fit_annotations import SEQUENCES
from mznflat.targets.capabilities import CHUFFED_RANGE, is_range_end
from mznflat.values.annotations import UNWRITTEN, Annotation
from mznflat.values.arrays import Array, list_of
from mznflat.values.numbers import LARGEST_NARROW, is_wide

# `set_search` tries to include a value, or with `outdomain` to exclude it.
SET_CHOICES: Final = {"indomain_max": (True, True), "outdomain_min": (False, False), "outdomain_max": (True, False)}
BRANCHINGS: Final = ("int_search", "bool_search", "priority_search")
# For these Gecode adds a variable's bounds in 32 bits. If that overflows, it branches for ever.
HALVINGS: Final = (
    "indomain_split",
    "indomain_reverse_split",
    "indomain_interval",
    "indomain_median",
    "indomain_middle",
)
LARGEST_HALVED: Final = LARGEST_NARROW // 2


def adapt_search(model: FlatModel) -> None:
    adapter = _Adapter(model)
    kept: list[Search] = []
    for search in model.goal.search:
        if search.annotation.name not in UNWRITTEN:
            model.origin = search.span
            annotation: Annotation | None = adapter.without_constants(search.annotation)
            if annotation is not None and model.capabilities.searches:
                annotation = adapter.supported(annotation)
            if annotation is not None:
                adapter.refuse_sets(annotation)
                kept.append(Search(annotation, search.span))
    model.goal.search = kept


def _items(annotation: Annotation, at: int) -> list[Any]:
    """List the items of an array argument. There are none if the model has declared its own annotation of that name."""
    argument = annotation.arguments[at] if at < len(annotation.arguments) else None
    return [current(item) for item in argument.items] if isinstance(argument, Array) else []


def _is_wide_constant(item: Any) -> bool:
    """Whether it is a fixed number that a 32-bit solver could not read. There is nothing to search in it."""
    return is_range_end(item) or (isinstance(item, int) and is_wide(item))


def _can_move(variable: IntVar, middle: int) -> bool:
    """Whether shifting it by `-middle` loses no value to the solver's range, as it can without bounds."""
    return variable.bounded or (variable.low > CHUFFED_RANGE if middle > 0 else variable.high < -CHUFFED_RANGE)


def _branches(search: Annotation) -> bool:
    if search.name in SEQUENCES:
        return any(_branches(item) for item in _items(search, 0))
    return search.name in BRANCHINGS


class _Adapter:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self.capabilities = model.capabilities
        self.substitutions: set[tuple[str, str]] = set()

    def warn_of_lack(self, name: str, substitute: str = "", where: str = "") -> None:
        """Warn that the solver lacks an annotation, once however many searches have it."""
        if (name, substitute) not in self.substitutions:
            self.substitutions.add((name, substitute))
            outcome = f"`{substitute}` takes its place" if substitute else "it is left out"
            self.model.warn(f"{self.capabilities.solver} does not have `{name}`{where}, so {outcome}")

    def without_constants(self, value: Any) -> Any:
        """Take out the constants that a solver may trip on: one in a `bool_search` makes Chuffed drop the search."""
        if isinstance(value, Array):
            nested = bool(value.items) and isinstance(value.items[0], Annotation)
            return list_of([self.without_constants(item) for item in value.items]) if nested else value
        if not isinstance(value, Annotation):
            return value
        if value.name == "set_search" and self.model.sets_as_booleans and len(value.arguments) == 4:
            value = self._boolean_search(value)
        arguments = [self.without_constants(argument) for argument in value.arguments]
        if value.name == "bool_search" and _items(value, 0):
            arguments[0] = list_of([item for item in _items(value, 0) if isinstance(item, Var)])
        if value.name == "int_search" and any(map(_is_wide_constant, _items(value, 0))):
            arguments[0] = list_of([item for item in _items(value, 0) if not _is_wide_constant(item)])
        if value.name == "int_search" and len(arguments) > 2 and self._may_overflow(arguments[2]):
            arguments[0] = self._centred(arguments[0])
        return Annotation(value.name, arguments)

    def _may_overflow(self, choice: Any) -> bool:
        return self.capabilities.halving_overflows and isinstance(choice, Annotation) and choice.name in HALVINGS

    def _centred(self, searched: Any) -> Any:
        """Search on `x - 1700000000` for an `x` that is a Unix time. All move alike, which keeps their order."""
        items = [current(item) for item in searched.items] if isinstance(searched, Array) else []
        variables = [item for item in items if isinstance(item, IntVar)]
        bounded = [variable for variable in variables if variable.bounded]
        low, high = min([each.low for each in bounded], default=0), max([each.high for each in bounded], default=0)
        if max(-low, high) <= LARGEST_HALVED or high - low > 2 * LARGEST_HALVED:
            return searched
        middle = (low + high) // 2
        return list_of(
            [affine(self.model, each, 1, -middle) if _can_move(each, middle) else each for each in variables]
        )

    def _boolean_search(self, search: Annotation) -> Annotation:
        descending, include = SET_CHOICES.get(search.arguments[2].name, (False, True))
        lits: list[Any] = []
        for variable in _items(search, 0):
            members = list(members_of(self.model, variable).values()) if isinstance(variable, SetVar) else []
            lits += members[::-1] if descending else members
        choice = Annotation("indomain_max" if include else "indomain_min", [])
        return Annotation("bool_search", [list_of(lits), Annotation("input_order", []), choice, search.arguments[3]])

    def refuse_sets(self, value: Any) -> None:
        if not self.model.sets_as_booleans:
            return
        if isinstance(current(value), SetVar):
            message = f"{self.capabilities.solver} has no set variables, so an annotation cannot hold one"
            raise Fault(message, self.model.origin)
        if isinstance(value, (Array, Annotation)):
            for part in value.items if isinstance(value, Array) else value.arguments:
                self.refuse_sets(part)

    def supported(self, search: Annotation) -> Annotation | None:
        """Keep the parts that the solver knows, since it gives up on the whole search if it does not know one."""
        name, arguments = search.name, search.arguments
        if name == "restart_none" or (name == "float_search" and not self._has(search, FloatVar)):
            return None
        if name == "warm_start" and len(arguments) == 2 and not self._has(search, (FloatVar, SetVar)):
            return self._warm_start(search)
        if self.capabilities.searches.get(name, -1) != len(arguments):
            self.warn_of_lack(name)
            return None
        if name in SEQUENCES:
            parts = [self.supported(item) for item in _items(search, 0)]
            return Annotation(name, [list_of([part for part in parts if part is not None])])
        if name == "priority_search":
            return self._priority_search(search)
        if name in BRANCHINGS:
            choices = [self._variable_choice(arguments[1]), self._value_choice(arguments[2], _items(search, 0))]
            return Annotation(name, [arguments[0], *choices, arguments[3]])
        if name == "restart_geometric" and arguments[0] < 1:
            self.model.warn(f"{self.capabilities.solver} needs a base of 1 or more for `{name}`, so it is left out")
            return None
        if name == "assume":
            if any(item is False for item in _items(search, 0)):
                raise Fault("an assumption here is always false", self.model.origin)
            return Annotation(name, [list_of([item for item in _items(search, 0) if isinstance(item, Lit)])])
        return search

    def _has(self, search: Annotation, kinds: Any) -> bool:
        return any(isinstance(item, kinds) for item in _items(search, 0))

    def _warm_start(self, hint: Annotation) -> Annotation | None:
        variables: list[Any] = []
        values: list[Any] = []
        for variable, value in zip(_items(hint, 0), _items(hint, 1), strict=False):
            if isinstance(variable, Lit) or (isinstance(variable, IntVar) and variable.contains(value)):
                variables.append(variable)
                values.append(value)
        if not variables:
            return None
        name = "warm_start_bool" if isinstance(variables[0], Lit) else "warm_start_int"
        return Annotation(name, [list_of(variables), list_of(values)])

    def _priority_search(self, search: Annotation) -> Annotation:
        keys, searches = _items(search, 0), _items(search, 1)
        if len(keys) != len(searches):
            raise Fault(f"`priority_search` has {len(keys)} variables and {len(searches)} searches", self.model.origin)
        kept_keys: list[Any] = []
        kept: list[Any] = []
        for at in range(len(keys)):
            part = self.supported(searches[at])
            if part is not None and _branches(part):
                kept_keys.append(keys[at])
                kept.append(part)
        choice = self._variable_choice(search.arguments[2])
        return Annotation(search.name, [list_of(kept_keys), list_of(kept), choice, search.arguments[3]])

    def _variable_choice(self, choice: Annotation) -> Annotation:
        return self._nearest(choice, self.capabilities.variable_choices, "first_fail")

    def _value_choice(self, choice: Annotation, variables: list[Any]) -> Annotation:
        limit = self.capabilities.widest_for_median
        if self.capabilities.nearest_choices.get(choice.name, choice.name) == "indomain_median" and limit:
            if any(isinstance(item, IntVar) and item.high - item.low >= limit for item in variables):
                self.warn_of_lack(choice.name, "indomain_split", f" over more than {limit:,} values")
                return Annotation("indomain_split", [])
        return self._nearest(choice, self.capabilities.value_choices, "indomain_min")

    def _nearest(self, choice: Annotation, known: frozenset[str], otherwise: str) -> Annotation:
        if choice.name in known:
            return choice
        name = self.capabilities.nearest_choices.get(choice.name, otherwise)
        self.warn_of_lack(choice.name, name)
        return Annotation(name, [])
