"""A linear model as the columns and rows that MIP solvers and their file formats take. Integers stay exact."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Final, mypyc_attr

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Span
from mznflat.flat.view import Posted, Variable, View
from mznflat.passes.linearise.rows import LESS_THAN
from mznflat.values.sets import FloatSet, IntSet

# For predicates whose arguments are the terms: their coefficients, the limit, and whether it is an equation.
COMPARISONS: Final[dict[str, tuple[list[int], int, bool]]] = {
    **{f"{kind}_eq": ([1, -1], 0, True) for kind in ("int", "float", "bool")},
    **{f"{kind}_le": ([1, -1], 0, False) for kind in ("int", "float", "bool")},
    **{f"{kind}_lt": ([1, -1], -1, False) for kind in ("int", "bool")},
    **{f"{kind}_plus": ([1, 1, -1], 0, True) for kind in ("int", "float")},
    "bool_not": ([1, 1], 1, True),
    "bool2int": ([1, -1], 0, True),
    "int2float": ([1, -1], 0, True),
}
SUMS: Final = {
    f"{kind}_lin_{relation}": relation == "eq" for kind in ("int", "float", "bool") for relation in ("eq", "le")
}
ADVICE: Final = "`mznflat --solver linear` writes FlatZinc that is linear"


class Column:
    """An absent bound is an infinite float."""

    def __init__(self, variable: Variable, low: Any, high: Any) -> None:
        self.variable = variable
        self.is_integer = variable.type != "float"
        self.low: Any = low
        self.high: Any = high

    def narrow(self, low: Any, high: Any) -> bool:
        """Unless that leaves no value."""
        if self.is_integer:
            low = low if low == -math.inf else math.ceil(low)
            high = high if high == math.inf else math.floor(high)
        low, high = max(low, self.low), min(high, self.high)
        if low > high:
            return False
        self.low, self.high = low, high
        return True


@mypyc_attr(allow_interpreted_subclasses=True)
class Row:
    """The sum of the terms, by column number, is at most `limit`, or equal to it.

    A row with a strict gap stands for a comparison of the model that says less: the sum is below `less_than`.
    """

    def __init__(self, terms: dict[int, Any], limit: Any, is_equation: bool, origin: Span | None) -> None:
        self.less_than: float | None = None
        # Whether its columns and coefficients are all integers, so that it can be checked exactly.
        self.is_whole = False
        self.terms = terms
        self.limit: Any = limit
        self.is_equation = is_equation
        self.origin = origin


class Matrix:
    """There is always a column. The float that `int2float` makes of an integer shares that one's column."""

    def __init__(self, view: View) -> None:
        self.view = view
        self.columns: list[Column] = []
        self.rows: list[Row] = []
        self.numbers: dict[Variable, int] = {}
        sources: dict[Variable, Variable] = {}
        for posted in view.constraints:
            if posted.predicate == "int2float" and len(posted.arguments) == 2:
                whole, real = posted.arguments
                if isinstance(whole, Variable) and isinstance(real, Variable):
                    if whole.type == "int" and real.type == "float":
                        sources.setdefault(real, whole)
        for variable in view.variables:
            if variable not in sources:
                self._add_column(variable)
        for variable in view.variables:
            if variable in sources:
                self.numbers[variable] = self.numbers[sources[variable]]
            self._bound(variable)
        for posted in view.constraints:
            self._add_constraint(posted)
        objective = None if view.objective is None else view.objective.value
        if objective is not None and not isinstance(objective, Variable):
            constant = objective if isinstance(objective, float) else int(objective)
            objective = Variable("objective", "float" if isinstance(constant, float) else "int", None, True, False)
            self._add_column(objective).narrow(constant, constant)
        self.objective = -1 if objective is None else self.numbers[objective]
        self.maximizes = view.goal == "maximize"
        if not self.columns:
            self._add_column(Variable("unused", "int", None, True, False)).narrow(0, 0)

    def _add_column(self, variable: Variable) -> Column:
        self.numbers[variable] = len(self.columns)
        self.columns.append(Column(variable, -math.inf, math.inf))
        return self.columns[-1]

    def add_copy(self, name: str, value: Any) -> int:
        """Add a column that equals a number or a variable, and return its position."""
        number = len(self.columns)
        if isinstance(value, Variable):
            source = self.columns[self.numbers[value]]
            self._add_column(Variable(name, source.variable.type, None, False, False)).narrow(source.low, source.high)
            self._add_row(Posted("", [], None, None, None), [1, -1], [value, self.columns[-1].variable], 0, True)
        else:
            constant = value if isinstance(value, float) else int(value)
            variable = Variable(name, "float" if isinstance(value, float) else "int", None, False, False)
            self._add_column(variable).narrow(constant, constant)
        return number

    def _bound(self, variable: Variable) -> None:
        domain, origin = variable.domain, self.view.declarations.get(variable)
        has_holes = (isinstance(domain, IntSet) and not domain.is_range()) or (
            isinstance(domain, FloatSet) and len(domain.intervals) > 1
        )
        if has_holes or variable.type == "set of int":
            kind = "a set variable" if variable.type == "set of int" else "a variable with holes in its domain"
            raise Fault(f"`{variable.name}` is {kind}, which a linear model cannot have", origin, [ADVICE])
        column, holds = self.columns[self.numbers[variable]], True
        if variable.type == "bool":
            holds = column.narrow(0, 1)
        elif isinstance(domain, IntSet):
            holds = column.narrow(domain.low, domain.high)
        elif isinstance(domain, FloatSet):
            holds = column.narrow(domain.low, domain.high)
        if not holds:
            self.rows.append(Row({}, -1, False, origin))

    def _add_constraint(self, posted: Posted) -> None:
        name, arguments = posted.predicate, posted.arguments
        if name in SUMS:
            if len(arguments) != 3 or not isinstance(arguments[0], list) or not isinstance(arguments[1], list):
                raise _misuse(posted)
            self._add_row(posted, [*arguments[0], -1], [*arguments[1], arguments[2]], 0, SUMS[name])
        elif name in COMPARISONS:
            coefficients, limit, is_equation = COMPARISONS[name]
            self._add_row(posted, list(coefficients), arguments, limit, is_equation)
        elif name == "bool_clause":
            if len(arguments) != 2 or not isinstance(arguments[0], list) or not isinstance(arguments[1], list):
                raise _misuse(posted)
            signs: list[Any] = [-1] * len(arguments[0]) + [1] * len(arguments[1])
            self._add_row(posted, signs, [*arguments[0], *arguments[1]], len(arguments[1]) - 1, False)
        else:
            raise Fault(f"`{name}` is not a linear constraint", posted.origin, [ADVICE])

    def _add_row(self, posted: Posted, coefficients: list[Any], values: list[Any], limit: Any, equal: bool) -> None:
        if len(coefficients) != len(values):
            raise _misuse(posted)
        terms: dict[int, Any] = {}
        less_than = None if equal else _less_than(posted)
        for at, value in enumerate(values):
            coefficient = coefficients[at]
            if not isinstance(coefficient, (int, float)):
                raise _misuse(posted)
            if isinstance(value, Variable):
                number = self.numbers[value]
                terms[number] = terms.get(number, 0) + coefficient
            elif isinstance(value, (int, float)):
                limit = _less(limit, coefficient, value)
                if less_than is not None and at < len(values) - 1:
                    less_than = _less(less_than, coefficient, value)
            else:
                raise _misuse(posted)
        if not all(terms.values()):
            terms = {number: coefficient for number, coefficient in terms.items() if coefficient}
        if not terms and (limit == 0 or (limit > 0 and not equal)):
            return
        if len(terms) == 1 and less_than is None:
            for number, coefficient in terms.items():
                if coefficient == 1 or coefficient == -1:
                    end = limit * coefficient
                    low = end if equal or coefficient < 0 else -math.inf
                    if self.columns[number].narrow(low, end if equal or coefficient > 0 else math.inf):
                        return
        row = Row(terms, limit, equal, posted.origin)
        if less_than is not None and less_than > limit:
            row.less_than = less_than
        else:
            row.is_whole = self._are_whole(terms)
        self.rows.append(row)

    def _are_whole(self, terms: dict[int, Any]) -> bool:
        for number, coefficient in terms.items():
            if not isinstance(coefficient, int) or not self.columns[number].is_integer:
                return False
        return True

    def origin_of(self, number: int) -> Span | None:
        """Where a column is declared, or else the first constraint that has it, or else the solve item."""
        uses = [row.origin for row in self.rows if number in row.terms and row.origin is not None]
        return self.view.declarations.get(self.columns[number].variable) or (uses[0] if uses else self.view.goal_origin)

    def definitions(self) -> dict[int, Row]:
        """The equation of each float that is a sum of other columns: one that is introduced, or the objective."""
        found: dict[int, Row] = {}
        for row in self.rows:
            if row.is_equation and not row.is_whole and len(row.terms) > 1:
                newest = max(row.terms)
                if not self.columns[newest].is_integer and self.columns[newest].variable.introduced:
                    found.setdefault(newest, row)
                elif self.objective in row.terms and not self.columns[self.objective].is_integer:
                    found.setdefault(self.objective, row)
        return found

    def cost(self) -> tuple[dict[int, Any], Any]:
        """The terms and the constant of what is to be minimised, with a float objective written as its sum."""
        sign = -1 if self.maximizes else 1
        equation = self.definitions().get(self.objective)
        if equation is None:
            return ({self.objective: sign} if self.objective >= 0 else {}), 0
        own: Any = sign * equation.terms[self.objective]
        terms = {number: -each / own for number, each in equation.terms.items() if number != self.objective}
        return terms, equation.limit / own


def _less_than(posted: Posted) -> float | None:
    if posted.annotations is not None and posted.predicate == "float_lin_le":
        for each in posted.annotations:
            if each.name == LESS_THAN and len(each.arguments) == 1 and isinstance(each.arguments[0], (int, float)):
                return float(each.arguments[0])
    return None


def _less(limit: Any, coefficient: Any, value: Any) -> Any:
    """Apart, so that compiled code takes none of these for a float."""
    return limit - coefficient * value


def _misuse(posted: Posted) -> Fault:
    return Fault(f"type error: `{posted.predicate}` does not take these arguments", posted.origin)
