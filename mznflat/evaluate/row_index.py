"""An index of a generator's rows, by the keys that its `where` conditions compare.

In `forall(p in P)(sum(t in T where owner[t] = p)(x[t]) <= 1)`, the rows are the values of `t`, their key is
`owner[t]`, and `p` is what is wanted. The index only says which rows can be skipped. The loop visits the others in
their order and tests all its conditions on them.

A row is skipped only if the plain loop would find a condition false on it, without an error or a warning. To know
that, pure expressions are *probed*: evaluated with `Watchdog.is_probing` set, under which whatever would leave a
trace fails instead. A row on which a probe fails is always visited.

A row that the plain loop never reaches may have a key that takes years, as in `exists(t in 1..90)(fib(t) = p)`. So
probes only get time in proportion to all other work, and without it the plain loop runs.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.base.diagnostics import Fault
from mznflat.evaluate.hoisting import Inputs, is_unchanged
from mznflat.evaluate.node import Frame, Node
from mznflat.values.arrays import Array
from mznflat.values.numbers import is_infinite
from mznflat.values.sets import IntSet, int_range

FEWEST_ROWS: Final = 8
MOST_KEYS_OF_A_ROW: Final = 64
# Past this many entries in its tables, an index drops them when it needs another table.
MOST_ENTRIES: Final = 1_000_000
ENTRIES_OF_AN_EMPTY_TABLE: Final = 16

# What the conditions ask of an expression in the row: that it is true, that it has a value, that it equals what is
# wanted, or that it is a set with what is wanted in it.
HOLDS: Final = 0
IS_DEFINED: Final = 1
EQUALS: Final = 2
CONTAINS: Final = 3


class Column:
    """An expression in the row that is the same whatever is wanted."""

    def __init__(self, role: int, node: Node) -> None:
        self.role: Final = role
        self.node: Final = node


class Table:
    """The rows of `source` from `first` to `last`, by their keys. The rows of an array are its positions."""

    def __init__(self, source: Any, first: int) -> None:
        self.source: Final = source
        self.size: Final[int] = len(source.items) if isinstance(source, Array) else source.size()
        self.first: Final = first
        self.last = first - 1
        self.rows: Final[dict[object, list[int]]] = {}
        self.doubtful: Final[list[int]] = []
        # The last row that a loop has asked for.
        self.reach = first
        # Rows are indexed only once loops have visited as many, so a loop that ends early does not pay for the rest.
        self.credit = 0


class RowIndex:
    """`wanted` has a node for each column that is a key. `at_ends` are defined on all rows if on the first and last.

    There is a table for each combination of the integers in the slots `selectors`. `inputs` are the other local names
    in the columns, and all tables are dropped when one of them changes.
    """

    def __init__(
        self,
        slot: int,
        columns: list[Column],
        wanted: list[Node],
        at_ends: list[Node],
        selectors: list[int],
        inputs: Inputs,
    ) -> None:
        self.slot: Final = slot
        self.columns: Final = columns
        self.wanted: Final = wanted
        self.at_ends: Final = at_ends
        self.selectors: Final = selectors
        self.inputs: Final = inputs
        self.tables: Final[dict[object, Table]] = {}
        self.entries = 0
        self.last_table: Table | None = None
        # A recursive function can reach its own loop from a probe.
        self.is_busy = False

    def candidates(self, frame: Frame, context: int, source: Any, low: int, high: int, visits: int) -> list[int] | None:
        """List the rows from `low` to `high` that have to be visited; None for all of them.

        `visits` is how many rows the loop has visited since it last asked.
        """
        if self.last_table is not None:
            self.last_table.credit += visits
        if self.is_busy or high - low + 1 < FEWEST_ROWS or is_infinite(low) or is_infinite(high):
            return None
        table = self.last_table = self._table(frame, context, source, low)
        table.reach = max(table.reach, high)
        price = max(0, min(high - table.last, table.size))
        watchdog = frame.run.watchdog
        if price > table.credit or watchdog.pulses_for_probes == 0:
            return None
        table.credit -= price
        was_probing, watchdog.is_probing, self.is_busy = watchdog.is_probing, True, True
        try:
            if high > table.last:
                self._extend(frame, context, table, high)
            return self._look_up(frame, context, table, low, high)
        except Fault:
            return None
        finally:
            watchdog.is_probing, self.is_busy = was_probing, False

    def _table(self, frame: Frame, context: int, source: Any, low: int) -> Table:
        if not self.inputs.are_unchanged(frame, context):
            self.inputs.record(frame, context)
            self._drop_tables()
        selected = tuple([frame.slots[slot] for slot in self.selectors])
        table = self.tables.get(selected)
        if table is None or not table.first <= low <= table.reach or not is_unchanged(table.source, source):
            if self.entries > MOST_ENTRIES:
                self._drop_tables()
            table = self.tables[selected] = Table(source, low)
            self.entries += ENTRIES_OF_AN_EMPTY_TABLE
        return table

    def _drop_tables(self) -> None:
        self.tables.clear()
        self.entries = 0

    def _extend(self, frame: Frame, context: int, table: Table, high: int) -> None:
        source, added = table.source, int_range(table.last + 1, high)
        for row in (added if isinstance(source, Array) else added.intersect(source)).members():
            frame.slots[self.slot] = source.items[row] if isinstance(source, Array) else row
            frame.run.watchdog.step()
            try:
                keys = self._keys(frame, context)
            except Fault:
                if frame.run.watchdog.pulses_for_probes == 0:
                    raise
                table.doubtful.append(row)
                keys = []
            table.last = row
            for key in keys:
                table.rows.setdefault(key, []).append(row)
            self.entries += len(keys)
        table.last = high

    def _keys(self, frame: Frame, context: int) -> list[object]:
        """List the keys under which the current row can pass its conditions."""
        keys: list[object] = [None]
        for column in self.columns:
            value = column.node.value(frame, context)
            if column.role == HOLDS and not value:
                return []
            if column.role == EQUALS:
                keys = [_joined(key, value) for key in keys]
            elif column.role == CONTAINS:
                members: IntSet = value
                if len(keys) * members.size() > MOST_KEYS_OF_A_ROW:
                    raise Fault("this row has too many keys")
                keys = [_joined(key, member) for key in keys for member in members.members()]
        return keys

    def _look_up(self, frame: Frame, context: int, table: Table, low: int, high: int) -> list[int]:
        for node in self.at_ends:
            for end in (low, high):
                frame.slots[self.slot] = end
                node.value(frame, context)
        key: object = None
        for node in self.wanted:
            key = _joined(key, node.value(frame, context))
        rows = _between(table.rows.get(key, []), low, high)
        return sorted(rows + _between(table.doubtful, low, high)) if table.doubtful else rows


def _joined(key: object, part: object) -> object:
    """Add a part to a key. Two keys that come out equal by accident only cost a visit."""
    return part if key is None else (key, part)


def _between(rows: list[int], low: int, high: int) -> list[int]:
    if not rows or (low <= rows[0] and rows[-1] <= high):
        return rows[:]
    from bisect import bisect_left, bisect_right

    return rows[bisect_left(rows, low) : bisect_right(rows, high)]
