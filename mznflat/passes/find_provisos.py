"""Find the reasons why a solver's proof about the finished model may not hold for the user's model.

    before: var int: x;  var int: y;  x * x * x = y * y + 7
    after:  the same, with the proviso "`x` has no bounds, and the solver may keep it within ±500,000,000"

It changes nothing else. The output model carries the provisos, and `solving/claims.py` applies them.
"""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.provisos import NONE, PARTIAL, STRICT, Proviso, at_place
from mznflat.flat.core.selection import Goal
from mznflat.flat.core.variables import IntVar, Vector
from mznflat.targets.capabilities import UNKNOWN_RANGES
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array


def find_provisos(model: FlatModel) -> None:
    provisos = model.selection.provisos
    if model.gap_origin is not None:
        subject = at_place("a strict comparison of floats", model.gap_origin)
        provisos.append(Proviso(STRICT, f"{subject} is solved with a gap of {model.strict_gap:g}"))
    provisos += search_provisos(model.goal)
    if model.capabilities.unbounded_range and model.has_wide_numbers and model.selection.open_integers():
        provisos += _range_provisos(model)


def search_provisos(goal: Goal) -> list[Proviso]:
    """Make a proviso for each annotation of the solve item that makes the search skip parts."""
    places = [at_place("`int_assign`", search.span) for search in goal.search if _assigns(search.annotation)]
    return [Proviso(PARTIAL, f"{place} tries one value of a variable") for place in places]


def _assigns(value: Any) -> bool:
    if isinstance(value, Annotation):
        return value.name == "int_assign" or any(_assigns(argument) for argument in value.arguments)
    items = value.items if isinstance(value, (Array, Vector)) else value if isinstance(value, list) else []
    return len(items) > 0 and isinstance(items[0], Annotation) and any(_assigns(item) for item in items)


def _range_provisos(model: FlatModel) -> list[Proviso]:
    from mznflat.flat.solver_range import OpenPart, range_provisos

    capabilities, part, named = model.capabilities, OpenPart(model.selection), list[IntVar]()

    def describe(variable: IntVar) -> str:
        named.append(variable)
        return at_place(_name(variable), variable.origin())

    if capabilities.largest_integer and not capabilities.portable:
        return range_provisos(part, [capabilities.unbounded_range], f"{capabilities.solver} keeps", describe)
    provisos = range_provisos(part, UNKNOWN_RANGES, "the solver may keep", describe)
    if capabilities.portable and provisos and max(provisos[-1].most_solutions, provisos[-1].largest_objective) == NONE:
        model.origin = named[-1].origin()
        model.warn(f"{_name(named[-1])} has no bounds, so a 32-bit solver may miss solutions", "give it a domain")
    return provisos


def _name(variable: IntVar) -> str:
    return "an expression" if variable.family.declaration is None else f"`{variable.family.stem}`"
