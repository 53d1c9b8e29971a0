"""Write a linear model in the LP format of CPLEX, or as free MPS."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any, Final

from mznflat.emit.matrix import Column, Matrix, Row
from mznflat.emit.mip_limits import Fitted
from mznflat.flat.core.selection import Output, Selection
from mznflat.flat.core.variables import Var
from mznflat.values.numbers import SMALL_NUMBERS

# The strictest readers take names of 100 characters, and lines of 255.
LONGEST_NAME: Final = 90
LINE_WIDTH: Final = 140
PARTS_PER_PIECE: Final = 4096
# What a reader takes for the start of a number, and for a keyword or a section. No keyword has an underscore.
NUMBER_START: Final = re.compile(r"e[\de]|inf|nan", re.I)
KEYWORD: Final = re.compile(
    r"e|(min|max)(imi[sz]e|imum)?|st|subject|such|to|that|bounds?|free|end|sos\d?|semis?|gen"
    r"|generals?|int|integers?|bin|binary|binaries|lazy|user|pwl|obj|objsense|name|rows|columns|rhs|ranges|endata"
    r"|objsen[sc]e?|objname|sets|[qc]section|qc?matrix|quadobj|delayedrows|(model|user)cuts|lazycons|indicators|gencons"
    r"|pwl(obj|nam|con)|marker|basis",
    re.I,
)


def _shown_columns(selection: Selection, matrix: Matrix) -> dict[int, str]:
    """Give each value that a solution shows a column, also one that is fixed or repeated."""
    wanted: dict[int, str] = {}
    objective = selection.objective
    for output in sorted(selection.outputs, key=lambda each: each is objective):
        for name, value in zip(_element_names(output), output.values(), strict=False):
            if output is objective:
                wanted.setdefault(matrix.objective, name)
            elif isinstance(value, Var):
                number = matrix.number_of(value)
                wanted[matrix.add_copy(name, number) if number in wanted else number] = name
            else:
                wanted[matrix.add_constant(name, value)] = name
    return wanted


def _element_names(output: Output) -> list[str]:
    """Name each value of an output. `x[2,-1]` is `x_2_m1`."""
    names, bounds = [output.name], output.bounds() or []
    if any(bounds[at] > bounds[at + 1] for at in range(0, len(bounds), 2)):
        return []
    for at in range(0, len(bounds), 2):
        ends = [f"_m{-index}" if index < 0 else f"_{index}" for index in range(bounds[at], bounds[at + 1] + 1)]
        names = [name + end for name in names for end in ends]
    return names


def _prepared(selection: Selection) -> tuple[Fitted, list[str]]:
    """Fit the model to a file, and give each column a name that every reader takes."""
    matrix = Matrix(selection)
    wanted = _shown_columns(selection, matrix)
    fitted = Fitted(matrix)
    names = [""] * len(matrix.columns)
    taken: set[str] = set()
    for number, name in wanted.items():
        names[number] = _legal_name(name, number, taken)
    for number, column in enumerate(matrix.columns):
        if not names[number]:
            names[number] = _legal_name(column.name, number, taken)
    return fitted, names


def _legal_name(name: str, number: int, taken: set[str]) -> str:
    if (name[0] in "einEIN" and NUMBER_START.match(name)) or ("_" not in name and KEYWORD.fullmatch(name)):
        name = "_" + name
    legal = name[:LONGEST_NAME]
    if legal in taken:
        legal = f"{legal}_c{number}"
        while legal in taken:
            legal += "_"
    taken.add(legal)
    return legal


def _number(value: Any) -> str:
    if isinstance(value, int) and -1024 <= value < 1024:
        return SMALL_NUMBERS[value + 1024]
    return repr(value + 0).removesuffix(".0")


def _is_binary(column: Column) -> bool:
    return bool(column.is_integer and column.low == 0 and column.high == 1)


def _is_open(end: Any) -> bool:
    return isinstance(end, float) and math.isinf(end)


def _remarks(fitted: Fitted, mark: str, negated: bool) -> str:
    """Write comments on where the file differs from the model."""
    remarks, size = [], abs(fitted.factor)
    if not fitted.keeps_constant:
        remarks.append("The cost leaves out the objective's constant.")
    if size != 1:
        remarks.append(f"The cost is the objective times {size:g}.")
    if negated:
        remarks.append("The model maximises. Not every reader can, so the cost is negated and minimised.")
    if any(row.less_than is not None for row in fitted.rows):
        remarks.append("Floats that have to differ do so by the strict gap. Closer solutions are left out.")
    return "".join([f"{mark} {remark}\n" for remark in remarks])


class _Text:
    """Gathers a file in small parts, so that no string is made for a term or a line."""

    def __init__(self, start: str) -> None:
        self.parts: Final = [start]
        # Of the words on the current line.
        self.width = 0

    def add(self, text: str) -> None:
        self.parts.append(text)

    def line(self, start: str, first: str, between: str, second: str) -> None:
        self.parts.append(start)
        self.parts.append(first)
        self.parts.append(between)
        self.parts.append(second)
        self.end_line()

    def word(self, start: str, rest: str) -> None:
        """Add a word, whose `start` begins with a space. It opens a new line if this one is full."""
        size = len(start) + len(rest)
        if self.width and self.width + size - 1 > LINE_WIDTH:
            self.end_line()
        self.parts.append(start)
        self.parts.append(rest)
        self.width += size

    def term(self, coefficient: Any, name: str) -> None:
        size, is_negative = _number(abs(coefficient)), bool(coefficient < 0)
        if size == "1":
            self.word(" - " if is_negative else " + ", name)
        else:
            self.word(f" - {size} " if is_negative else f" + {size} ", name)

    def end_line(self) -> None:
        self.parts.append("\n")
        self.width = 0

    def is_full(self) -> bool:
        return len(self.parts) >= PARTS_PER_PIECE

    def take(self) -> str:
        text = "".join(self.parts)
        self.parts.clear()
        return text


def write_lp(selection: Selection) -> Iterator[str]:
    """Refuse what a solver may get wrong, and return the text in pieces, which are made as they are asked for."""
    fitted, names = _prepared(selection)
    return _lp_pieces(fitted, names)


def _lp_pieces(fitted: Fitted, names: list[str]) -> Iterator[str]:
    columns, first = fitted.matrix.columns, int(fitted.omitted == 0)
    text = _Text(_remarks(fitted, "\\", False) + ("Maximize\n" if fitted.matrix.maximizes else "Minimize\n"))
    text.word(" ", "obj:")
    for number, cost in (_lp_costs(fitted) or {first: 0}).items():
        text.term(cost, names[number])
    text.end_line()
    text.add("Subject To\n")
    for at, row in enumerate(fitted.rows):
        _lp_row(text, at, row, names, first)
        if text.is_full():
            yield text.take()
    text.add("Bounds\n")
    binaries: list[str] = []
    generals: list[str] = []
    for number, column in enumerate(columns):
        if number == fitted.omitted:
            continue
        if _is_binary(column):
            binaries.append(names[number])
            continue
        if column.is_integer:
            generals.append(names[number])
        if _is_open(column.low) and _is_open(column.high):
            text.line(" ", names[number], " ", "free")
        else:
            high = "+inf" if _is_open(column.high) else _number(column.high)
            text.line(f" {_number(column.low)} <= ", names[number], " <= ", high)
        if text.is_full():
            yield text.take()
    for section, listed in [("Binaries\n", binaries), ("Generals\n", generals)]:
        if listed:
            text.add(section)
            for name in listed:
                text.word(" ", name)
                if text.is_full():
                    yield text.take()
            text.end_line()
    yield text.take() + "End\n"


def _lp_costs(fitted: Fitted) -> dict[int, Any]:
    """Find the objective's terms. Some readers know a column only from there or from a row, so none is left out."""
    is_known = [False] * len(fitted.matrix.columns)
    for row in fitted.rows:
        numbers: list[int] = row.numbers
        for number in numbers:
            is_known[number] = True
    costs: dict[int, Any] = {at: 0 for at, known in enumerate(is_known) if not known and at != fitted.omitted}
    costs.update({number: -cost if fitted.matrix.maximizes else cost for number, cost in fitted.cost.items()})
    return costs


def _lp_row(text: _Text, at: int, row: Row, names: list[str], first: int) -> None:
    text.word(" _r", f"{at + 1}:")
    numbers: list[int] = row.numbers
    for place, number in enumerate(numbers):
        text.term(row.coefficients[place], names[number])
    if not numbers:
        text.term(0, names[first])
    text.word(" = " if row.is_equation else " <= ", _number(row.limit))
    text.end_line()


def write_mps(selection: Selection) -> Iterator[str]:
    """Refuse what a solver may get wrong, and return the text in pieces, which are made as they are asked for."""
    fitted, names = _prepared(selection)
    return _mps_pieces(fitted, names)


def _mps_pieces(fitted: Fitted, names: list[str]) -> Iterator[str]:
    columns, rows = fitted.matrix.columns, fitted.rows
    text = _Text(_remarks(fitted, "*", fitted.matrix.maximizes) + "NAME model FREE\nROWS\n N  obj\n")
    labels = [f" _r{at + 1} " for at in range(len(rows))]
    for at, row in enumerate(rows):
        text.add(" E " if row.is_equation else " L ")
        text.add(labels[at][:-1])
        text.end_line()
        if text.is_full():
            yield text.take()
    text.add("COLUMNS\n")
    among_integers, entries = False, _ByColumn(fitted, labels)
    for number, column in enumerate(columns):
        if number != fitted.omitted:
            if column.is_integer != among_integers:
                among_integers = column.is_integer
                text.add(f"    MARKER 'MARKER' '{'INTORG' if among_integers else 'INTEND'}'\n")
            entries.write(text, number, names[number])
        if text.is_full():
            yield text.take()
    if among_integers:
        text.add("    MARKER 'MARKER' 'INTEND'\n")
    text.add("RHS\n")
    for at, row in enumerate(rows):
        if row.limit:
            text.line("    ", "RHS", labels[at], _number(row.limit))
        if text.is_full():
            yield text.take()
    text.add("BOUNDS\n")
    for number, column in enumerate(columns):
        if number != fitted.omitted:
            _mps_bounds(text, column, names[number])
        if text.is_full():
            yield text.take()
    yield text.take() + "ENDATA\n"


class _ByColumn:
    """The cost and the rows, turned into columns. The entries of column `n` run from `starts[n]` to the next start."""

    def __init__(self, fitted: Fitted, labels: list[str]) -> None:
        cost = Row(list(fitted.cost), list(fitted.cost.values()), 0, False, None)
        # Each start is first the column's end, and moves down as the entries are put in, from the last row on.
        self.starts: Final = [0] * (len(fitted.matrix.columns) + 1)
        for row in [cost, *fitted.rows]:
            numbers: list[int] = row.numbers
            for number in numbers:
                self.starts[number] += 1
        for number in range(1, len(self.starts)):
            self.starts[number] += self.starts[number - 1]
        self.labels: Final = [""] * self.starts[-1]
        self.coefficients: Final[list[Any]] = [0] * self.starts[-1]
        for at in range(len(labels) - 1, -1, -1):
            self._put(fitted.rows[at], labels[at])
        self._put(cost, " obj ")

    def _put(self, row: Row, label: str) -> None:
        numbers: list[int] = row.numbers
        for at, number in enumerate(numbers):
            place = self.starts[number] - 1
            self.starts[number] = place
            self.labels[place] = label
            self.coefficients[place] = row.coefficients[at]

    def write(self, text: _Text, number: int, name: str) -> None:
        for place in range(self.starts[number], self.starts[number + 1]):
            text.line("    ", name, self.labels[place], _number(self.coefficients[place]))
        if self.starts[number] == self.starts[number + 1]:
            text.line("    ", name, " obj ", "0")


def _mps_bounds(text: _Text, column: Column, name: str) -> None:
    """Readers differ on the bounds that an integer has by default, so both are always given."""
    if _is_open(column.low) and _is_open(column.high):
        return text.line(" FR BOUND ", name, "", "")
    if _is_open(column.low):
        text.line(" MI BOUND ", name, "", "")
    else:
        text.line(" LO BOUND ", name, " ", _number(column.low))
    if _is_open(column.high):
        text.line(" PL BOUND ", name, "", "")
    else:
        text.line(" UP BOUND ", name, " ", _number(column.high))
