"""Plan the index of a generator's rows from its conditions. `evaluate/row_index.py` says what an index promises."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.check import typed
from mznflat.check.typed import Builtin, Generator, Typed, Variable
from mznflat.check.types import ARRAY, BOOL, CONTAINERS, FLOAT, INT, INT_SET, PAR_INT, SET, Type, array_of
from mznflat.evaluate.hoisting import Inputs
from mznflat.evaluate.row_index import CONTAINS, EQUALS, HOLDS, IS_DEFINED, Column, RowIndex
from mznflat.lower.interfaces import Lowerer
from mznflat.lower.purity import is_pure, locals_read

# These have a value wherever their operands do, unless those are optional or have parts.
TOTAL_TESTS: Final = frozenset(["=", "!=", "<", "<=", ">", ">=", "in", "subset", "not", "/\\", "\\/", "->", "<-"])
NEUTRAL: Final[dict[str, object]] = {"forall": True, "exists": False, "sum": 0}


def needed_by_body(fold: str, body: Typed) -> list[Typed]:
    """Find the conditions that a body tests first, and without which it adds nothing to its fold.

    That is `c` in `forall(...)(c -> b)`, `exists(...)(c /\\ b)`, `count(...)(c)` and `sum(...)(if c then x else 0)`.
    """
    if isinstance(body, typed.Conditional) and not body.condition.type.var:
        otherwise, neutral = body.otherwise, NEUTRAL[fold]
        return [body.condition] if isinstance(otherwise, typed.Constant) and otherwise.value == neutral else []
    if fold == "sum":
        if isinstance(body, typed.Coerce) and body.operand.type.kind == BOOL and not body.operand.type.opt:
            return needed_by_body("exists", body.operand)
        return []
    if fold == "forall":
        return body.arguments[:1] if isinstance(body, Builtin) and body.name == "->" else []
    # The fixed operands of a conjunction are evaluated first.
    operands = body.arguments if isinstance(body, Builtin) and body.name == "/\\" else [body]
    return [operand for operand in operands if not operand.type.var]


class _Key:
    """A condition that holds only if `wanted` equals `column`, or is in it."""

    def __init__(self, role: int, column: Typed, wanted: Typed) -> None:
        self.role = role
        self.column = column
        self.wanted = wanted


def plan_index(unit: Lowerer, generator: Generator, filters: list[Typed], outer: int) -> RowIndex | None:
    """Make an index, if one could skip rows. `outer` is the slot of the generator around this one."""
    row = generator.variable
    conditions: list[Typed] = []
    for condition in _operands("/\\", filters):
        if not is_pure(condition):
            break
        conditions.append(condition)
    keys = [_key(condition, row) for condition in conditions]
    found = [key for key in keys if key is not None]
    # The names that are expected to differ from one run of the loop to the next.
    varying = locals_read([key.wanted for key in found]) - locals_read([key.column for key in found])
    if not found:
        varying = {each for each in locals_read(conditions) if each is not row and unit.varies(each, outer)}
    plan = _Plan(generator, varying)
    for at, condition in enumerate(conditions):
        if (found and not any(keys[at:])) or not plan.add(condition, keys[at], bool(found)):
            break
    if not plan.wanted and not any(role == HOLDS for role, _ in plan.columns):
        return None
    source = generator.source
    is_range = isinstance(source, Builtin) and source.name == ".."
    read = locals_read([column for _, column in plan.columns] + ([] if is_range else [source])) - {row}
    if read & varying:
        return None
    selectors = {each for each in read if each.type.kind == INT and not each.type.var}
    inputs = Inputs([unit.slot(each) for each in read - selectors])
    around, unit.loop_slot = unit.loop_slot, unit.slot(row)
    columns = [Column(role, unit.lower(column)) for role, column in plan.columns]
    wanted, at_ends = unit.all(plan.wanted), unit.all(plan.at_ends)
    unit.loop_slot = around
    return RowIndex(unit.slot(row), columns, wanted, at_ends, [unit.slot(each) for each in selectors], inputs)


class _Plan:
    """What an index has to probe, for conditions that are added in the order in which the loop tests them."""

    def __init__(self, generator: Generator, varying: set[Variable]) -> None:
        self.row = generator.variable
        self.is_over_set = generator.source.type.kind == SET
        self.varying = varying
        self.columns: list[tuple[int, Typed]] = []
        self.wanted: list[Typed] = []
        self.at_ends: list[Typed] = []

    def add(self, condition: Typed, key: _Key | None, precedes_key: bool) -> bool:
        """Returns False if the index cannot tell what the condition does on a row, and so cannot use later ones."""
        if key is not None:
            self.columns.append((key.role, key.column))
            self.wanted.append(key.wanted)
            if key.wanted.type.is_structure():
                # Comparing two infinite fields is an error, also on a row whose other fields differ.
                self.at_ends.append(Builtin(condition.span, condition.type, "=", [key.wanted, key.wanted]))
        elif self._is_column(condition):
            self.columns.append((HOLDS, condition))
        else:
            return precedes_key and self._add_proof_of_totality(condition)
        return True

    def _is_column(self, expression: Typed) -> bool:
        read = locals_read([expression])
        return self.row in read and not read & self.varying

    def _add_proof_of_totality(self, part: Typed) -> bool:
        """Add probes that show a part of a condition, such as `t != p` or `d[t, p] > 0`, to be defined on each row."""
        if isinstance(part, (typed.Use, typed.Constant)):
            return True
        if not _reads(part, self.row) or self._is_indexed_by_row(part):
            self.at_ends.append(part)
        elif self._is_column(part):
            self.columns.append((IS_DEFINED, part))
        else:
            return (
                isinstance(part, Builtin)
                and part.name in TOTAL_TESTS
                and not any(each.type.opt or each.type.kind in CONTAINERS for each in part.arguments)
                and all(self._add_proof_of_totality(each) for each in part.arguments)
            )
        return True

    def _is_indexed_by_row(self, part: Typed) -> bool:
        """Whether it is an access that uses the row only as an index, and so is defined on a range of rows."""
        if not self.is_over_set or not isinstance(part, typed.Access) or _reads(part.array, self.row):
            return False
        return all(isinstance(index, typed.Use) or not _reads(index, self.row) for index in part.indices)


def _reads(expression: Typed, variable: Variable) -> bool:
    return variable in locals_read([expression])


def _operands(connective: str, expressions: list[Typed]) -> list[Typed]:
    found: list[Typed] = []
    for each in expressions:
        if isinstance(each, Builtin) and each.name == connective:
            found += _operands(connective, each.arguments)
        else:
            found.append(each)
    return found


def _key(condition: Typed, row: Variable) -> _Key | None:
    """Match `owner[t] = p`, `p = owner[t]`, `p in owners[t]` and `from[t] = p \\/ to[t] = p`."""
    if not isinstance(condition, Builtin):
        return None
    if condition.name == "\\/":
        return _either_key([_key(each, row) for each in _operands("\\/", [condition])])
    if condition.name != "=" and condition.name != "in":
        return None
    wanted, column = condition.arguments
    if condition.name == "=" and _reads(wanted, row):
        wanted, column = column, wanted
    of_wanted, of_column = locals_read([wanted]), locals_read([column])
    if row in of_wanted or row not in of_column or not of_wanted - of_column:
        return None
    if condition.name == "=":
        return _Key(EQUALS, column, wanted) if _can_be_key(wanted.type) and _can_be_key(column.type) else None
    is_set = column.type.kind == SET and not column.type.opt and column.type.element().kind == INT
    return _Key(CONTAINS, column, wanted) if is_set and _is_integer(wanted.type) else None


def _either_key(keys: list[_Key | None]) -> _Key | None:
    """Make one key of several equalities with the same name: that name is in the set of their other sides."""
    columns: list[Typed] = []
    names: dict[Variable, Typed] = {}
    for key in keys:
        if key is None or not isinstance(key.wanted, typed.Use):
            return None
        if not _is_integer(key.column.type) or not _is_integer(key.wanted.type):
            return None
        columns.append(key.column)
        names[key.wanted.variable] = key.wanted
    span = columns[0].span
    members = Builtin(span, INT_SET, "array2set", [typed.ArrayOf(span, array_of(PAR_INT), columns, [len(columns)])])
    return _Key(CONTAINS, members, next(iter(names.values()))) if len(names) == 1 else None


def _is_integer(type: Type) -> bool:
    return type.kind == INT and not type.opt


def _can_be_key(type: Type) -> bool:
    """Whether values of the type are equal in MiniZinc just if they are in Python."""
    return not type.mentions(ARRAY) and not type.mentions(FLOAT)
