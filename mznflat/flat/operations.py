"""One record for each FlatZinc operation that a flat model can hold. Rules match on the record, never on its name.

The `_reif` and `_imp` forms have no records of their own: they are an operation together with a control literal.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Callable, Final, operator, partial

from mznflat.base.diagnostics import Undefined
from mznflat.flat import bounds
from mznflat.flat.formulas import FUNCTIONS
from mznflat.values import numbers

# The kinds of argument. A fixed value may stand where a variable can. An array is a `Vector`.
BOOL: Final = "var bool"
INT: Final = "var int"
FLOAT: Final = "var float"
SET: Final = "var set"
BOOLS: Final = "array of var bool"
INTS: Final = "array of var int"
FLOATS: Final = "array of var float"
SETS: Final = "array of var set"
# The `result` of an operation that is a relation.
NO_RESULT: Final = -1

# By name, and by declaration or prefix.
_KNOWN: Final[dict[tuple[str, str], Operation]] = {}


class Operation:
    def __init__(self, name: str, declaration: str) -> None:
        self.name: Final = name
        # For a predicate of the model's or the solver's own: the line with which the FlatZinc declares it.
        self.declaration: Final = declaration
        # What a solver takes it for: itself, or the standard operation whose name a declared predicate has.
        self.builtin: Operation = _KNOWN.get((name, ""), self)
        # The kind of each argument. It is empty if only the name is known, and the fields below then say nothing.
        self.signature: list[str] = []
        # The position of the argument that is a function of the others, which are the operands.
        self.result = NO_RESULT
        # From fixed operands, with arrays as lists: the result, or whether a relation holds. It raises where undefined.
        self.evaluate: Any = None
        # Its rules from bounds.py, where it has them: for the result, and for the operands.
        self.bounds: Any = None
        self.narrow: Any = None
        # What a float operation is called in a formula, as `*` or `sqrt`. For a comparison: eq, ne, le or lt.
        self.symbol = ""

    def operands(self, arguments: list[Any]) -> list[Any]:
        """The arguments without the result."""
        return arguments if self.result == NO_RESULT else arguments[1:] if self.result == 0 else arguments[:-1]


def operation_named(name: str, declaration: str = "") -> Operation:
    """Find or make the one record for a name. With a declaration it is never a standard one, whatever its name."""
    return _KNOWN.get((name, declaration)) or _KNOWN.setdefault((name, declaration), Operation(name, declaration))


def _relation(name: str, signature: list[str], evaluate: Any, symbol: str = "", narrow: Any = None) -> Operation:
    operation = operation_named(name)
    operation.signature, operation.evaluate, operation.symbol, operation.narrow = signature, evaluate, symbol, narrow
    return operation


def _function(name: str, signature: list[str], evaluate: Any, rule: Any = None, narrow: Any = None) -> Operation:
    operation = _relation(name, signature, evaluate, "", narrow)
    operation.result, operation.bounds = len(signature) - 1, rule
    return operation


def _real(name: str, symbol: str, count: int, evaluate: Callable[..., float], rule: Any) -> Operation:
    operation = _function(name, [FLOAT] * (count + 1), evaluate, rule)
    operation.symbol = symbol
    return operation


def extremum_operation(prefix: str, greatest: bool) -> Operation:
    """The record of `array_int_maximum` or `array_int_minimum`, with the prefix that a solver gives its name."""
    name = "array_int_maximum" if greatest else "array_int_minimum"
    record = Operation(prefix + name, "")
    record.builtin, record.signature, record.result, record.evaluate = record, [INT, INTS], 0, max if greatest else min
    record.bounds, record.narrow = partial(bounds.extremum_range, greatest), partial(bounds.narrow_candidates, greatest)
    return _KNOWN.setdefault((name, prefix), record)


def _weighted_sum(coefficients: list[Any], terms: list[Any]) -> Any:
    return sum(map(operator.mul, coefficients, terms))


def _linear(name: str, signature: list[str], comparison: Operation) -> Operation:
    def holds(coefficients: list[Any], terms: list[Any], limit: Any) -> Any:
        return comparison.evaluate(_weighted_sum(coefficients, terms), limit)

    return _relation(name, signature, holds, comparison.symbol)


def _entry(index: int, entries: list[Any]) -> Any:
    if not 1 <= index <= len(entries):
        raise Undefined("an array index is outside the index set")
    return entries[index - 1]


def _look_up(name: str, entries: str, entry: str) -> Operation:
    rule = bounds.entry_range if entry == INT else None
    return _function(name, [INT, entries, entry], _entry, rule, bounds.narrow_index)


_TWO_INTS: Final = [INT, INT]
_THREE_INTS: Final = [INT, INT, INT]
_INT_TERMS: Final = ["array of int", INTS, "int"]
_FLOAT_TERMS: Final = ["array of float", FLOATS, "float"]

INT_EQ: Final = _relation("int_eq", _TWO_INTS, operator.eq, "eq")
INT_NE: Final = _relation("int_ne", _TWO_INTS, operator.ne, "ne")
INT_LE: Final = _relation("int_le", _TWO_INTS, operator.le, "le")
INT_LT: Final = _relation("int_lt", _TWO_INTS, operator.lt, "lt")
INT_LIN_EQ: Final = _linear("int_lin_eq", _INT_TERMS, INT_EQ)
INT_LIN_NE: Final = _linear("int_lin_ne", _INT_TERMS, INT_NE)
INT_LIN_LE: Final = _linear("int_lin_le", _INT_TERMS, INT_LE)
INT_PLUS: Final = _function("int_plus", _THREE_INTS, operator.add)
INT_TIMES: Final = _function("int_times", _THREE_INTS, operator.mul, bounds.product_range, bounds.narrow_factors)
INT_DIV: Final = _function("int_div", _THREE_INTS, numbers.divide, bounds.quotient_range, bounds.narrow_by_quotient)
INT_MOD: Final = _function(
    "int_mod", _THREE_INTS, numbers.remainder, bounds.remainder_range, bounds.narrow_by_remainder
)
INT_ABS: Final = _function("int_abs", _TWO_INTS, abs, bounds.magnitude_range, bounds.narrow_by_magnitude)
INT_MAX: Final = _function("int_max", _THREE_INTS, max, bounds.maximum_range, partial(bounds.narrow_contenders, True))
INT_MIN: Final = _function("int_min", _THREE_INTS, min, bounds.minimum_range, partial(bounds.narrow_contenders, False))
ARRAY_INT_MAXIMUM: Final = extremum_operation("", True)
ARRAY_INT_MINIMUM: Final = extremum_operation("", False)

BOOL2INT: Final = _function("bool2int", [BOOL, INT], int)
BOOL_EQ: Final = _relation("bool_eq", [BOOL, BOOL], operator.eq, "eq")
BOOL_LE: Final = _relation("bool_le", [BOOL, BOOL], operator.le, "le")
BOOL_LT: Final = _relation("bool_lt", [BOOL, BOOL], operator.lt, "lt")
BOOL_NOT: Final = _function("bool_not", [BOOL, BOOL], operator.not_)
BOOL_XOR: Final = _function("bool_xor", [BOOL, BOOL, BOOL], operator.ne)
BOOL_CLAUSE: Final = _relation("bool_clause", [BOOLS, BOOLS], lambda plain, negated: any(plain) or not all(negated))
BOOL_LIN_EQ: Final = _function("bool_lin_eq", ["array of int", BOOLS, INT], _weighted_sum)
BOOL_LIN_LE: Final = _linear("bool_lin_le", ["array of int", BOOLS, "int"], INT_LE)
ARRAY_BOOL_AND: Final = _function("array_bool_and", [BOOLS, BOOL], all)
ARRAY_BOOL_OR: Final = _function("array_bool_or", [BOOLS, BOOL], any)
ARRAY_BOOL_XOR: Final = _relation("array_bool_xor", [BOOLS], lambda values: sum(values) % 2 == 1)

ARRAY_BOOL_ELEMENT: Final = _look_up("array_bool_element", "array of bool", BOOL)
ARRAY_INT_ELEMENT: Final = _look_up("array_int_element", "array of int", INT)
ARRAY_FLOAT_ELEMENT: Final = _look_up("array_float_element", "array of float", FLOAT)
ARRAY_SET_ELEMENT: Final = _look_up("array_set_element", "array of set", SET)
ARRAY_VAR_BOOL_ELEMENT: Final = _look_up("array_var_bool_element", BOOLS, BOOL)
ARRAY_VAR_INT_ELEMENT: Final = _look_up("array_var_int_element", INTS, INT)
ARRAY_VAR_FLOAT_ELEMENT: Final = _look_up("array_var_float_element", FLOATS, FLOAT)
ARRAY_VAR_SET_ELEMENT: Final = _look_up("array_var_set_element", SETS, SET)

SET_IN: Final = _relation(
    "set_in", [INT, SET], lambda value, members: members.contains(value), "", bounds.narrow_member
)
SET_EQ: Final = _relation("set_eq", [SET, SET], operator.eq, "eq")
SET_SUBSET: Final = _relation("set_subset", [SET, SET], lambda left, right: left.is_subset(right))
SET_CARD: Final = _function("set_card", [SET, INT], lambda members: members.size(), bounds.size_range)
SET_UNION: Final = _function("set_union", [SET, SET, SET], lambda left, right: left.union(right))
SET_INTERSECT: Final = _function("set_intersect", [SET, SET, SET], lambda left, right: left.intersect(right))
SET_DIFF: Final = _function("set_diff", [SET, SET, SET], lambda left, right: left.diff(right))
SET_SYMDIFF: Final = _function(
    "set_symdiff", [SET, SET, SET], lambda one, other: one.diff(other).union(other.diff(one))
)

INT2FLOAT: Final = _function("int2float", [INT, FLOAT], float, bounds.converted_range)
FLOAT_EQ: Final = _relation("float_eq", [FLOAT, FLOAT], operator.eq, "eq")
FLOAT_NE: Final = _relation("float_ne", [FLOAT, FLOAT], operator.ne, "ne")
FLOAT_LE: Final = _relation("float_le", [FLOAT, FLOAT], operator.le, "le")
FLOAT_LT: Final = _relation("float_lt", [FLOAT, FLOAT], operator.lt, "lt")
FLOAT_LIN_EQ: Final = _linear("float_lin_eq", _FLOAT_TERMS, FLOAT_EQ)
FLOAT_LIN_LE: Final = _linear("float_lin_le", _FLOAT_TERMS, FLOAT_LE)
FLOAT_LIN_LT: Final = _linear("float_lin_lt", _FLOAT_TERMS, FLOAT_LT)
FLOAT_PLUS: Final = _real("float_plus", "++", 2, operator.add, None)
FLOAT_TIMES: Final = _real("float_times", "*", 2, operator.mul, bounds.float_product_range)
FLOAT_DIV: Final = _real("float_div", "/", 2, operator.truediv, bounds.float_quotient_range)
FLOAT_MAX: Final = _real("float_max", "max", 2, max, partial(bounds.float_extremum_range, max))
FLOAT_MIN: Final = _real("float_min", "min", 2, min, partial(bounds.float_extremum_range, min))
FLOAT_ABS: Final = _real("float_abs", "abs", 1, abs, bounds.float_magnitude_range)
# The functions of one float, by their names in MiniZinc. No rule singles one out.
FLOAT_FUNCTIONS: Final = {
    name: _real("float_" + name, name, 1, function, partial(bounds.function_range, name))
    for name, function in FUNCTIONS.items()
    if name != "pow"
}
