"""Python data that carries labels: pandas' Series and DataFrame, and mappings from labels.

pandas is never imported here: whoever passes one of its objects has done so already.
"""

from __future__ import annotations

import sys
from mznflat.base.lean import Any, Callable, Mapping, enum

from mznflat.base.diagnostics import Fault
from mznflat.check.types import ARRAY, RECORD, TUPLE, Type

JSON_TYPES = (dict, list, str, int, float, bool)
LISTS = (list, tuple, range)
# A label or a Position for each dimension.
Key = tuple[Any, ...]


def is_pandas(value: Any, *classes: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(isinstance(value, getattr(pandas, name)) for name in classes)


def is_missing(value: Any) -> bool:
    """Whether it is one of the objects that pandas has for an empty cell, beside None and NaN."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


class Position:
    """The place of an element that has no label, from 0."""

    def __init__(self, number: int) -> None:
        self.number = number


def is_numbering(labels: list[Any]) -> bool:
    """Whether these are 0, 1, 2 and so on, in that order, which is what pandas has where there are no labels."""
    return all(type(label) is int and label == at for at, label in enumerate(labels))


def keys_of(index: Any) -> list[Key]:
    """For each entry of a pandas index, its label or Position at each level."""
    levels: list[list[Any]] = []
    for level in range(index.nlevels):
        labels: list[Any] = index.get_level_values(level).tolist()
        # The numbers of a level repeat beside the other levels.
        if is_numbering(list(dict.fromkeys(labels)) if index.nlevels > 1 else labels):
            labels = [Position(number) for number in labels]
        levels.append(labels)
    return list(zip(*levels, strict=True))


def has_labels(series: Any) -> bool:
    return series.index.nlevels > 1 or not is_numbering(series.index.tolist())


def rows_of(frame: Any) -> list[tuple[Any, ...]]:
    """Each column keeps its own type, where `frame.values` would turn integers into floats."""
    columns = [frame.iloc[:, at].tolist() for at in range(frame.shape[1])]
    return list(zip(*columns, strict=True)) if columns else [()] * len(frame)


def plain(value: Any) -> Any:
    """A value of numpy, pandas or `enum` as what JSON would hold. A Series loses its labels."""
    if type(value) in JSON_TYPES:
        return value
    if isinstance(value, enum.Enum):
        return value.name
    if is_missing(value):
        return None
    # numpy would list dates and durations as counts of nanoseconds. They stay as they are, and fit no type.
    is_time = getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M")
    return value.tolist() if hasattr(value, "tolist") and not is_time else value


def is_labelled(value: Any) -> bool:
    return type(value) is not list and (
        is_pandas(value, "DataFrame") or (is_pandas(value, "Series") and has_labels(value))
    )


def fields_of(names: list[Any], fields: list[Any], fault: Callable[[str], Fault]) -> dict[Any, Any]:
    record: dict[Any, Any] = {}
    for name, field in zip(names, fields, strict=True):
        if name in record:
            raise fault(f"the label `{name}` is repeated")
        record[name] = field
    return record


class Cells:
    """The elements of data for an array of this type, each with its key."""

    def __init__(self, type: Type, fault: Callable[[str], Fault]) -> None:
        self.dimensions = len(type.names)
        self.element = type.element()
        self.fault = fault
        self.keys: list[Key] = []
        self.cells: list[Any] = []

    def collect(self, value: Any, key: Key) -> None:
        """Add the part of the data whose keys start with `key`."""
        if len(key) > self.dimensions:
            raise self.fault(f"the labels have {len(key)} levels, which is more than the array has index sets")
        if len(key) == self.dimensions:
            self.keys.append(key)
            self.cells.append(value)
            return
        for more, part in self._entries(value, self.dimensions - len(key)):
            self.collect(part, (*key, *more))

    def _entries(self, value: Any, dimensions: int) -> list[tuple[Key, Any]]:
        """The outermost parts of a value that has this many dimensions."""
        if is_pandas(value, "Series"):
            return list(zip(keys_of(value.index), value.tolist(), strict=True))
        if is_pandas(value, "DataFrame"):
            return self._of_frame(value, dimensions)
        if isinstance(value, Mapping):
            is_table = self.element.kind == RECORD and value.keys() <= set(self.element.names)
            parts = self._records(value) if is_table else value
            entries = [(label if isinstance(label, tuple) else (label,), part) for label, part in parts.items()]
            if any(len(key) < dimensions for key, _ in entries):
                # pandas' `to_dict` has the columns outermost, and others have the rows.
                raise self.fault(f"each key has to be a tuple of {dimensions} labels")
            return entries
        if not isinstance(plain(value), LISTS):
            raise self.fault(f"the labels have fewer levels than the array's {self.dimensions} index sets")
        return [((Position(at),), part) for at, part in enumerate(plain(value))]

    def _of_frame(self, frame: Any, dimensions: int) -> list[tuple[Key, Any]]:
        """The columns are the last index sets, or else the parts of each element."""
        keys, rows, kind = keys_of(frame.index), rows_of(frame), self.element.kind
        if frame.index.nlevels < dimensions or kind not in (RECORD, TUPLE, ARRAY):
            columns = list(enumerate(keys_of(frame.columns)))
            return [((*key, *column), rows[row][at]) for row, key in enumerate(keys) for at, column in columns]
        if kind == RECORD:
            names = frame.columns.tolist()
            return [(key, fields_of(names, list(rows[row]), self.fault)) for row, key in enumerate(keys)]
        return [(key, rows[row] if kind == TUPLE else frame.iloc[row]) for row, key in enumerate(keys)]

    def _records(self, table: Mapping[Any, Any]) -> dict[Any, dict[Any, Any]]:
        """Join a column for each field, where each column has the labels in its own order."""
        records: dict[Any, dict[Any, Any]] = {}
        for name, column in table.items():
            if not is_labelled(column) and not isinstance(column, Mapping):
                raise self.fault(f"the column `{name}` has no labels, but another has")
            for label, field in column.items():
                if name in records.setdefault(label, {}):
                    raise self.fault(f"the label `{label}` is repeated in the column `{name}`")
                records[label][name] = field
        for label, record in records.items():
            missing = [name for name in table if name not in record]
            if missing:
                raise self.fault(f"the label `{label}` is missing in the column `{missing[0]}`")
        return records
