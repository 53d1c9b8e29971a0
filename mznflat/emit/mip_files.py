"""Write a linear model in the LP format of CPLEX, or as free MPS."""

from __future__ import annotations

import itertools
import math
import re
from typing import Any, Final

from mznflat.emit.matrix import Column, Matrix
from mznflat.emit.mip_limits import Fitted
from mznflat.flat.core.selection import Selection
from mznflat.flat.core.variables import Var

# The strictest readers take names of 100 characters, and lines of 255.
LONGEST_NAME: Final = 90
LINE_WIDTH: Final = 140
# What a reader takes for a keyword, a section or the start of a number.
MISREAD: Final = re.compile(
    r"(e[\de].*|e|inf.*|nan.*|(min|max)(imi[sz]e|imum)?|st|subject|such|to|that|bounds?|free|end|sos\d?|semis?|gen"
    r"|generals?|int|integers?|bin|binary|binaries|lazy|user|pwl|obj|objsense|name|rows|columns|rhs|ranges|endata"
    r"|objsen[sc]e?|objname|sets|[qc]section|qc?matrix|quadobj|delayedrows|(model|user)cuts|lazycons|indicators|gencons"
    r"|pwl(obj|nam|con)|marker|basis)",
    re.I,
)


def _shown_columns(selection: Selection, matrix: Matrix) -> dict[int, str]:
    """Give each value that a solution shows a column, also one that is fixed or repeated. `x[2,-1]` is `x_2_m1`."""
    wanted: dict[int, str] = {}
    objective = selection.objective
    for output in sorted(selection.outputs, key=lambda each: each is objective):
        bounds = output.bounds() or []
        ranges = [range(bounds[at], bounds[at + 1] + 1) for at in range(0, len(bounds), 2)]
        for index, value in zip(itertools.product(*ranges), output.values(), strict=False):
            name = output.name + "".join([f"_{each}" for each in index]).replace("-", "m")
            if output is objective:
                wanted.setdefault(matrix.objective, name)
            elif isinstance(value, Var):
                number = matrix.numbers[value]
                wanted[matrix.add_copy(name, number) if number in wanted else number] = name
            else:
                wanted[matrix.add_constant(name, value)] = name
    return wanted


def _prepared(selection: Selection) -> tuple[Fitted, list[str]]:
    """Fit the model to a file, and give each column a name that every reader takes."""
    matrix = Matrix(selection)
    wanted = _shown_columns(selection, matrix)
    fitted = Fitted(matrix)
    for number, column in enumerate(matrix.columns):
        wanted.setdefault(number, column.name)
    names = [""] * len(matrix.columns)
    taken: set[str] = set()
    for number, name in wanted.items():
        legal = stem = ("_" + name if MISREAD.fullmatch(name) else name)[:LONGEST_NAME]
        if legal in taken:
            legal = f"{stem}_c{number}"
        while legal in taken:
            legal += "_"
        taken.add(legal)
        names[number] = legal
    return fitted, names


def _number(value: Any) -> str:
    return repr(value + 0).removesuffix(".0")


def _is_binary(column: Column) -> bool:
    return bool(column.is_integer and column.low == 0 and column.high == 1)


def _wrapped(words: list[str]) -> str:
    lines, line = [], ""
    for word in words:
        if line and len(line) + len(word) > LINE_WIDTH:
            lines.append(line)
            line = ""
        line += " " + word
    return "\n".join([*lines, line]) + "\n"


def _term(coefficient: Any, name: str) -> str:
    sign, size = "-" if coefficient < 0 else "+", abs(coefficient)
    return f"{sign} {name}" if size == 1 else f"{sign} {_number(size)} {name}"


def _remarks(fitted: Fitted, mark: str, negated: bool) -> list[str]:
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
    return [f"{mark} {remark}\n" for remark in remarks]


def _written(fitted: Fitted) -> dict[int, Column]:
    return {number: column for number, column in enumerate(fitted.matrix.columns) if number != fitted.omitted}


def write_lp(selection: Selection) -> list[str]:
    fitted, names = _prepared(selection)
    columns, maximizes = _written(fitted), fitted.matrix.maximizes
    first = next(iter(columns))
    # Some readers know a column only from the objective or a row.
    costs = dict.fromkeys(columns, 0)
    for row in fitted.rows:
        for number in row.terms:
            costs.pop(number, None)
    costs |= {number: -cost if maximizes else cost for number, cost in fitted.cost.items()}
    lines = [*_remarks(fitted, "\\", False), "Maximize\n" if maximizes else "Minimize\n"]
    lines.append(_wrapped(["obj:", *[_term(cost, names[number]) for number, cost in (costs or {first: 0}).items()]]))
    lines.append("Subject To\n")
    for at, row in enumerate(fitted.rows):
        terms = [_term(coefficient, names[number]) for number, coefficient in (row.terms or {first: 0}).items()]
        lines.append(_wrapped([f"_r{at + 1}:", *terms, f"{'=' if row.is_equation else '<='} {_number(row.limit)}"]))
    lines.append("Bounds\n")
    for number, column in columns.items():
        if column.low == -math.inf and column.high == math.inf:
            lines.append(f" {names[number]} free\n")
        elif not _is_binary(column):
            high = "+inf" if column.high == math.inf else _number(column.high)
            lines.append(f" {_number(column.low)} <= {names[number]} <= {high}\n")
    for section, binary in (("Binaries", True), ("Generals", False)):
        listed = [names[at] for at, column in columns.items() if column.is_integer and _is_binary(column) == binary]
        if listed:
            lines += [f"{section}\n", _wrapped(listed)]
    return [*lines, "End\n"]


def write_mps(selection: Selection) -> list[str]:
    fitted, names = _prepared(selection)
    columns = _written(fitted)
    lines = [*_remarks(fitted, "*", fitted.matrix.maximizes), "NAME model FREE\n", "ROWS\n N  obj\n"]
    entries: dict[int, list[str]] = {number: [] for number in columns}
    for number, cost in fitted.cost.items():
        entries[number].append(f"obj {_number(cost)}")
    for at, row in enumerate(fitted.rows):
        lines.append(f" {'E' if row.is_equation else 'L'}  _r{at + 1}\n")
        for number, coefficient in row.terms.items():
            entries[number].append(f"_r{at + 1} {_number(coefficient)}")
    lines.append("COLUMNS\n")
    among_integers = False
    for number, column in columns.items():
        if column.is_integer != among_integers:
            among_integers = column.is_integer
            lines.append(f"    MARKER 'MARKER' '{'INTORG' if among_integers else 'INTEND'}'\n")
        lines += [f"    {names[number]} {entry}\n" for entry in entries[number] or ["obj 0"]]
    if among_integers:
        lines.append("    MARKER 'MARKER' 'INTEND'\n")
    lines.append("RHS\n")
    lines += [f"    RHS _r{at + 1} {_number(row.limit)}\n" for at, row in enumerate(fitted.rows) if row.limit]
    lines.append("BOUNDS\n")
    # Readers differ on the bounds that an integer has by default, so both are always given.
    for number, column in columns.items():
        name = f"BOUND {names[number]}"
        if column.low == -math.inf and column.high == math.inf:
            lines.append(f" FR {name}\n")
            continue
        lines.append(f" MI {name}\n" if column.low == -math.inf else f" LO {name} {_number(column.low)}\n")
        lines.append(f" PL {name}\n" if column.high == math.inf else f" UP {name} {_number(column.high)}\n")
    return [*lines, "ENDATA\n"]
