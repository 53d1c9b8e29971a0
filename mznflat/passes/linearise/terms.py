"""What stands for each number, literal and value of the flat model in the linear one."""

from __future__ import annotations

from typing import Any, Final

from mznflat.flat.calls import FlatCall
from mznflat.flat.core.variables import TRUE, Constraint, IntVar, Lit, Var, current
from mznflat.flat.linear import LinearDefinition
from mznflat.flat.operations import BOOL2INT, INT2FLOAT
from mznflat.passes.linearise.encodings import Encoding, encode, flag_family
from mznflat.passes.linearise.expressions import Expression, Number
from mznflat.passes.linearise.rows import EXACT, Rows
from mznflat.passes.linearise.survey import Image, Survey, coordinates, definition_of, tested_values, tested_variable
from mznflat.values.sets import IntSet

# `x - low` serves as the flag of a variable with two values, but multiplies `low` into the constant of each row.
FARTHEST_OWN_FLAG: Final = 10_000


class Terms:
    def __init__(self, rows: Rows, survey: Survey) -> None:
        self.rows = rows
        self.survey = survey
        # For a positive literal, at half its serial number. Most are one column, which is kept bare.
        self.bits: list[Expression | Var | None] = [None] * (rows.model.serial // 2 + 1)
        self.encodings: dict[IntVar, Encoding] = {}

    def number(self, value: Any) -> Expression:
        """Build the expression for a number, a variable or a Boolean."""
        return self.add(Expression(0), value, 1)

    def add(self, total: Expression, value: Any, factor: Number) -> Expression:
        now = current(value)
        if isinstance(now, Lit):
            return self.add_bit(total, now, factor)
        if not isinstance(now, Var):
            total.constant += factor * now
            return total
        definition = now.definition
        if isinstance(definition, FlatCall) and not definition.dead and not definition.required:
            if definition.operation is BOOL2INT or definition.operation is INT2FLOAT:
                return self.add(total, definition.arguments[0], factor)
        return total.add_column(now, factor)

    def sum(self, coefficients: list[Any], values: list[Any], constant: Number) -> Expression:
        total = Expression(constant)
        for at, value in enumerate(values):
            self.add(total, value, coefficients[at])
        return total

    def bit(self, lit: Lit) -> Expression:
        return self.add_bit(Expression(0), lit, 1)

    def has_bit(self, lit: Lit) -> bool:
        return self.bits[lit.serial >> 1] is not None

    def add_bit(self, total: Expression, lit: Lit, factor: Number) -> Expression:
        """Add a multiple of the 0/1 expression for a literal."""
        lit = lit.find()
        if lit.is_constant:
            total.constant += factor * (1 if lit is TRUE else 0)
            return total
        bit = self.bits[lit.serial >> 1]
        if bit is None:
            bit = self.bits[lit.serial >> 1] = self._new_bit(lit.base())
        if isinstance(bit, Expression):
            return total.add(bit if lit.positive else bit.complement(), factor)
        total.constant += factor * (0 if lit.positive else 1)
        return total.add_column(bit, factor if lit.positive else -factor)

    def _new_bit(self, lit: Lit) -> Expression | Var:
        definition = definition_of(lit)
        if definition is not None:
            holds = self.encoded_test(definition)
            if holds is not None:
                bit = holds if definition.control_literal().find() is lit else holds.complement()
                return bit.lone_column() or bit
        column = self.rows.integer(lit.family, 0, 1)
        column.stand_for(lit, definition)
        return column

    def is_encoded_test(self, constraint: Constraint) -> bool:
        variable = tested_variable(constraint)
        if variable is None:
            return False
        root = Image(variable).root
        return root.low + 1 == root.high or self.survey.is_encoded(root)

    def encoded_test(self, constraint: Constraint) -> Expression | None:
        """Build from an encoding the 0/1 expression for whether a test holds. Returns None if there is no encoding."""
        variable = tested_variable(constraint)
        if variable is None or not self.is_encoded_test(constraint):
            return None
        return self.among(variable, tested_values(constraint))

    def among(self, variable: IntVar, values: IntSet) -> Expression:
        image = Image(variable)
        encoding = self.encoding(image.root)
        total = Expression(0)
        for low, high in image.preimage(values):
            total.add(encoding.between(self.rows, low, high), 1)
        return total

    def encoding(self, root: IntVar) -> Encoding:
        encoding = self.encodings.get(root)
        if encoding is None:
            # An encoding is shared, so it holds whatever is being defined at the moment.
            owner, self.rows.owner = self.rows.owner, None
            encoding = self.encodings[root] = self._new_encoding(root)
            self.rows.owner = owner
        return encoding

    def _new_encoding(self, root: IntVar) -> Encoding:
        rows = self.rows
        if not root.bounded:
            raise rows.needs_bounds(root)
        if root.low + 1 == root.high:
            ends, upper = [root.low, root.high], self.add(Expression(-root.low), root, 1)
            if abs(root.low) > FARTHEST_OWN_FLAG:
                distance, upper = upper, rows.binary(flag_family(rows, root))
                rows.need(root, EXACT)
                rows.zero(distance.plus(upper, -1))
            return Encoding(rows.selectors, ends, ends, [upper.complement(), upper])
        plan = self.survey.plans[root]
        definition = coordinates(root) if plan.full else None
        if definition is not None and all(self.survey.is_full(each.find()) for each in definition.variables):
            return self._encode_cells(root, definition)
        return encode(rows, root, plan)

    def _encode_cells(self, position: IntVar, definition: LinearDefinition) -> Encoding:
        """Encode a position in a matrix. The flags of each row and column add up to that of its coordinate."""
        rows, family = self.rows, flag_family(self.rows, position)
        first, second = self.flags(definition.variables[0]), self.flags(definition.variables[1])
        across = {value: flag.scaled(-1, 0) for value, flag in first.items()}
        down = {value: flag.scaled(-1, 0) for value, flag in second.items()}
        cells: dict[int, Expression] = {}
        for row in first:
            for column in second:
                value = definition.coefficients[0] * row + definition.coefficients[1] * column + definition.constant
                if position.contains(value):
                    cell = cells[value] = rows.binary(family)
                    across[row].add(cell, 1)
                    down[column].add(cell, 1)
        # The margins imply that exactly one cell is set, but a solver does not find that out.
        any_cell = Expression(-1)
        for cell in cells.values():
            any_cell.add(cell, 1)
        for margin in [*across.values(), *down.values(), any_cell]:
            rows.zero(margin)
        values = sorted(cells)
        return Encoding(family, values, values, [cells[value] for value in values])

    def flags(self, value: Any) -> dict[int, Expression]:
        """Return a 0/1 expression for each value of an integer that is fixed or fully encoded."""
        now = current(value)
        if not isinstance(now, IntVar):
            return {now: Expression(1)}
        image = Image(now)
        encoding = self.encoding(image.root)
        assert encoding.lows == encoding.highs
        flags: dict[int, Expression] = {}
        for at, member in enumerate(encoding.lows):
            mapped = image.scale * member + image.offset
            if now.contains(mapped):
                flags[mapped] = encoding.flags[at]
            else:
                owner, self.rows.owner = self.rows.owner, None
                self.rows.zero(encoding.flags[at])
                self.rows.owner = owner
        return flags
