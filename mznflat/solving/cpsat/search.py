"""Post search annotations as CP-SAT's strategies, and warm starts as its hints. Other annotations are ignored."""

from __future__ import annotations

from typing import Any

from mznflat.flat.core.variables import Var
from mznflat.solving.cpsat.drafts import helper
from mznflat.solving.cpsat.proto import Proto
from mznflat.targets.cpsat import NEAREST_CHOICES, VALUE_CHOICES, VARIABLE_CHOICES, WIDEST_FOR_MEDIAN
from mznflat.values.annotations import Annotation
from mznflat.values.sets import IntSet


def post_search(proto: Proto, annotations: list[Annotation]) -> None:
    hints: dict[int, int] = {}
    pending: list[Any] = annotations[::-1]
    while pending:
        each = pending.pop()
        if not isinstance(each, Annotation) or not each.arguments or not isinstance(each.arguments[0], list):
            continue
        name, (items, *rest) = each.name, each.arguments
        if name in ("seq_search", "warm_start_array"):
            pending += items[::-1]
        elif name.startswith("warm_start") and rest and isinstance(rest[0], list):
            hints = dict(_hints(proto, items, rest[0])) | hints
        elif name in ("int_search", "bool_search", "set_search") and len(rest) > 1:
            _strategy(proto, items, *[getattr(choice, "name", "") for choice in rest[:2]])
    if hints:
        proto.model.solution_hint.vars.extend(list(hints))
        proto.model.solution_hint.values.extend(list(hints.values()))


def _hints(proto: Proto, variables: list[Any], values: list[Any]) -> list[tuple[int, int]]:
    hints = []
    for variable, value in zip(variables, values, strict=False):
        if isinstance(variable, Var) and variable in proto.members and isinstance(value, IntSet):
            hints += [(index, int(value.contains(member))) for member, index in proto.members[variable].items()]
        elif isinstance(variable, Var) and proto.has(variable) and isinstance(value, int):
            index = proto.index(variable)
            hints += [(index, int(value))] if proto.values(index).contains(value) else []
    return hints


def _strategy(proto: Proto, items: list[Any], variable_choice: str, value_choice: str) -> None:
    variables = [item for item in items if isinstance(item, Var)]
    indices = [proto.index(each) for each in variables if proto.has(each)]
    if not indices:
        step = -1 if value_choice.endswith("_max") else 1
        indices = [index for each in variables for index in list(proto.members[each].values())[::step]]
        variable_choice, value_choice = "input_order", f"indomain_{'min' if value_choice[:3] == 'out' else 'max'}"
    value_choice = NEAREST_CHOICES.get(value_choice, value_choice)
    if value_choice == "indomain_median" and any(proto.high(at) - proto.low(at) >= WIDEST_FOR_MEDIAN for at in indices):
        value_choice = "indomain_split"
    if indices:
        variable_choice = NEAREST_CHOICES.get(variable_choice, variable_choice)
        strategy, kinds = proto.model.search_strategy.add(), helper.DecisionStrategyProto
        strategy.variables.extend(indices)
        chosen = VARIABLE_CHOICES.get(variable_choice, VARIABLE_CHOICES["first_fail"])
        strategy.variable_selection_strategy = getattr(kinds, chosen)
        strategy.domain_reduction_strategy = getattr(kinds, VALUE_CHOICES.get(value_choice, "SELECT_MIN_VALUE"))
