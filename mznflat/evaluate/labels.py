"""Put the elements of labelled data, such as a pandas Series, where their labels say."""

from __future__ import annotations

from itertools import product
from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.evaluate.naming import Naming
from mznflat.values.arrays import LABELLED, Array
from mznflat.values.sets import IntSet

ADVICE: Final = "labels are matched to the index set; to go by position in pandas, write `.reset_index(drop=True)`"


def _fault(name: str, problem: str, *notes: str) -> Fault:
    return Fault(f"in the data for `{name}`, {problem}", notes=notes)


def _indices(naming: Naming, name: str, enum: str, labels: list[str]) -> list[int]:
    """Turn labels into indices. A label names a member of the enum or, without one, is an integer."""
    if not enum:
        for label in labels:
            if not label.removeprefix("-").isdecimal() or len(label) > 19:
                raise _fault(name, f"the label `{label}` is not an integer", ADVICE)
        return [int(label) for label in labels]
    members = {naming.member_name(enum, member): member for member in range(1, naming.enums[enum].size + 1)}
    for label in labels:
        if label not in members:
            raise _fault(name, f"the label `{label}` is not a member of `{enum}`", ADVICE)
    return [members[label] for label in labels]


def _index_set(naming: Naming, name: str, enum: str, indices: list[int]) -> list[int]:
    """Return the least and the greatest index, and refuse a gap between them."""
    present = sorted(set(indices))
    for expected, index in enumerate(present, present[0]):
        if index != expected:
            before, missing, after = [naming.member_name(enum, each) for each in (expected - 1, expected, index)]
            raise _fault(name, f"the label `{missing}` is missing between `{before}` and `{after}`", ADVICE)
    return [present[0], present[-1]]


def arrange(
    naming: Naming, name: str, items: list[Any], enums: list[str], labels: list[str], codes: list[int]
) -> Array:
    """Make an array of labelled items.

    `codes` has a column for each dimension: for each item, its label's place in `labels`, or minus its position.
    """
    count = len(items)
    columns: list[list[int]] = []
    labelled: list[bool] = []
    for at, enum in enumerate(enums):
        column = codes[at * count : (at + 1) * count]
        used = [code for code in dict.fromkeys(column) if code > 0]
        indices = dict(zip(used, _indices(naming, name, enum, [labels[code - 1] for code in used]), strict=True))
        low = min(indices.values()) if used else 1
        columns.append([indices[code] if code > 0 else low - code - 1 for code in column])
        labelled.append(bool(used))
    cells: dict[tuple[int, ...], Any] = {}
    for at, key in enumerate(zip(*columns, strict=True)):
        if key in cells:
            raise _fault(name, f"the label `{_show(naming, enums, key)}` is repeated")
        cells[key] = items[at]
    array = Array([], [end for at, enum in enumerate(enums) for end in _index_set(naming, name, enum, columns[at])])
    for key in product(*[array.index_set(at).members() for at in range(len(enums))]):
        if key not in cells:
            raise _fault(name, f"the label `{_show(naming, enums, key)}` is missing")
        array.items.append(cells[key])
    array.derived()[LABELLED] = labelled
    return array


def _show(naming: Naming, enums: list[str], key: tuple[int, ...]) -> str:
    text = ", ".join([naming.member_name(enums[at], index) for at, index in enumerate(key)])
    return text if len(key) == 1 else f"({text})"


def match_labels(naming: Naming, name: str, array: Array, enums: list[str], declared: list[IntSet | None]) -> Array:
    """Hold the dimensions with labels to their declared index sets, and give the others theirs if the sizes agree."""
    bounds = list(array.bounds)
    for at, is_labelled in enumerate(array.labelled()):
        wanted, given = declared[at] if declared else None, array.index_set(at)
        if wanted is None or not wanted.is_finite():
            continue
        if is_labelled:
            for problem, labels in (("spare", given.diff(wanted)), ("missing", wanted.diff(given))):
                if not labels.is_empty():
                    label, index_set = naming.member_name(enums[at], labels.low), naming.describe(wanted, enums[at])
                    raise _fault(name, f"the label `{label}` is {problem}: the index set is {index_set}", ADVICE)
        elif wanted.size() == given.size():
            bounds[2 * at], bounds[2 * at + 1] = wanted.low, wanted.high
    return Array(array.items, bounds)
