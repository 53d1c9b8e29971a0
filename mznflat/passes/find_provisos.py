"""Find the reasons why a solver's proof about the finished model may not hold for the user's model."""

from __future__ import annotations

from mznflat.base.lean import TYPE_CHECKING, Any

from mznflat.base.source import Span
from mznflat.flat.calls import FlatCall, Redundant
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import Constraint, IntVar, Vector
from mznflat.flat.provisos import NONE, PARTIAL, STRICT, Proviso, at_place
from mznflat.targets.capabilities import UNKNOWN_RANGES
from mznflat.values.annotations import Annotation
from mznflat.values.arrays import Array

if TYPE_CHECKING:
    from mznflat.flat.view import Variable


def find_provisos(model: FlatModel, selection: Selection) -> list[Proviso]:
    provisos: list[Proviso] = []
    if model.gap_origin is not None:
        subject = at_place("a strict comparison of floats", model.gap_origin)
        provisos.append(Proviso(STRICT, f"{subject} is solved with a gap of {model.capabilities.strict_gap:g}"))
    for search in selection.goal.search:
        if _assigns(search.annotation):
            provisos.append(Proviso(PARTIAL, f"{at_place('`int_assign`', search.span)} tries one value of a variable"))
    if model.capabilities.unbounded_range and (model.has_wide_numbers or selection is not model.selection):
        provisos += _range_provisos(model, selection)
    return provisos


def _assigns(value: Any) -> bool:
    if isinstance(value, Annotation):
        return value.name == "int_assign" or any(_assigns(argument) for argument in value.arguments)
    items = value.items if isinstance(value, (Array, Vector)) else []
    return len(items) > 0 and isinstance(items[0], Annotation) and any(_assigns(item) for item in items)


def open_integers(selection: Selection) -> dict[str, IntVar]:
    """The integers that are declared without bounds, by their names in the FlatZinc."""
    return {each.name: each for each in selection.variables if isinstance(each, IntVar) and not each.bounded}


def _range_provisos(model: FlatModel, selection: Selection) -> list[Proviso]:
    open = open_integers(selection)
    if not open:
        return []
    from mznflat.flat.solver_range import range_provisos
    from mznflat.flat.view import view_of

    # A view of the whole model would double its memory.
    constraints, vectors = selection.constraints, dict[Vector, bool]()
    selection.constraints = [each for each in constraints if each.scheduled and _bears_on_open(each, vectors)]
    view = view_of(selection)
    selection.constraints = constraints
    capabilities, named = model.capabilities, list[IntVar]()

    def describe(variable: Variable) -> str:
        named.append(open[variable.name])
        return at_place(_name(named[-1]), _origin(named[-1]))

    if capabilities.largest_integer and not capabilities.portable:
        return range_provisos(view, [capabilities.unbounded_range], f"{capabilities.solver} keeps", describe)
    provisos = range_provisos(view, UNKNOWN_RANGES, "the solver may keep", describe)
    if capabilities.portable and provisos and max(provisos[-1].most_solutions, provisos[-1].largest_objective) == NONE:
        model.origin = _origin(named[-1])
        model.warn(f"{_name(named[-1])} has no bounds, so a 32-bit solver may miss solutions", "give it a domain")
    return provisos


def _name(variable: IntVar) -> str:
    return "an expression" if variable.family.declaration is None else f"`{variable.family.stem}`"


def _origin(variable: IntVar) -> Span | None:
    return variable.family.declaration or (None if variable.definition is None else variable.definition.origin)


def _bears_on_open(constraint: Constraint, vectors: dict[Vector, bool]) -> bool:
    """Whether it holds an integer without bounds, or floats, through which an objective may bound such an integer."""
    if isinstance(constraint, Redundant):
        return False
    if not isinstance(constraint, FlatCall):
        return any(_is_open(operand) for operand in constraint.operands())
    for argument in constraint.arguments:
        if isinstance(argument, Vector):
            if argument not in vectors:
                vectors[argument] = any(_is_open(item) for item in argument.items)
            if vectors[argument]:
                return True
        elif _is_open(argument):
            return True
    return "float" in constraint.name


def _is_open(value: Any) -> bool:
    return isinstance(value, IntVar) and not value.find().bounded
