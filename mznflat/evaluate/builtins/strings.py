"""Strings and formatting. The checker passes the type of what is shown as a last argument."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault
from mznflat.check.types import PAR_FLOAT, PAR_INT
from mznflat.evaluate.builtins.registry import builtin, builtin_family
from mznflat.evaluate.builtins.showing import must_wait, show_2d, show_3d, show_later, show_now_or_later, show_table
from mznflat.evaluate.run import Run
from mznflat.flat.core.variables import current
from mznflat.values.arrays import Array, list_of

WIDEST = 10_000_000


@builtin("mzn_join_strings")
def join_strings(run: Run, arguments: list[Any]) -> Any:
    return "".join(arguments)


@builtin("concat")
def concat(run: Run, arguments: list[Any]) -> Any:
    return "".join(arguments[0].items)


@builtin("join")
def join(run: Run, arguments: list[Any]) -> Any:
    return arguments[0].join(arguments[1].items)


@builtin("string_length")
def string_length(run: Run, arguments: list[Any]) -> Any:
    return len(arguments[0])


@builtin("string_split")
def string_split(run: Run, arguments: list[Any]) -> Any:
    text, separator = arguments[0], arguments[1]
    return list_of(text.split(separator) if separator else list(text))


@builtin("file_path")
def file_path(run: Run, arguments: list[Any]) -> Any:
    import os

    return os.path.dirname(os.path.abspath(arguments[0])) + os.sep


@builtin_family({name: name for name in ("show", "showDzn", "showJSON")})
def show(function: str, run: Run, arguments: list[Any]) -> Any:
    return show_now_or_later(run, function, arguments[0], arguments[1])


@builtin("show2d")
def show2d(run: Run, arguments: list[Any]) -> Any:
    return show_2d(run, arguments[0], arguments[1])


@builtin("show3d")
def show3d(run: Run, arguments: list[Any]) -> Any:
    return show_3d(run, arguments[0], arguments[1])


@builtin("show2d_indexed")
def show2d_indexed(run: Run, arguments: list[Any]) -> Any:
    rows, columns = arguments[0].items, arguments[1].items
    cells: Array = arguments[2]
    if (rows and len(rows) != cells.extent(0)) or (columns and len(columns) != cells.extent(1)):
        raise Fault("show2d_indexed: there must be one header for each row and column, or none")
    return show_table(rows, columns, cells.items, cells.extent(1))


def _justified(text: str, width: int) -> str:
    if abs(width) > WIDEST:
        raise Fault(f"a width of {width} is too large")
    return text.rjust(width) if width > 0 else text.ljust(-width)


def _with_precision(value: float, precision: int) -> str:
    if not 0 <= precision <= WIDEST:
        raise Fault(f"a precision cannot be {precision}")
    return format(value, f".{precision}f")


@builtin("format")
def format_value(run: Run, arguments: list[Any]) -> Any:
    value = current(arguments[-2])
    if len(arguments) > 2 and must_wait(run, value):
        return show_later(run, "format", arguments[:-2], value, arguments[-1])
    if len(arguments) == 4 and isinstance(value, float):
        return _justified(_with_precision(value, arguments[1]), arguments[0])
    text = show_now_or_later(run, "show", value, arguments[-1])
    if len(arguments) == 4 and not isinstance(value, int):
        text = text[: arguments[1]]
    return _justified(text, arguments[0]) if len(arguments) > 2 else text


@builtin("format_justify_string")
def justify_string(run: Run, arguments: list[Any]) -> Any:
    return _justified(arguments[-1][: arguments[1]] if len(arguments) == 3 else arguments[-1], arguments[0])


@builtin("show_int")
def show_int(run: Run, arguments: list[Any]) -> Any:
    if must_wait(run, arguments[1]):
        return show_later(run, "show_int", arguments[:1], arguments[1], PAR_INT)
    return _justified(show_now_or_later(run, "show", arguments[1], PAR_INT), arguments[0])


@builtin("show_float")
def show_float(run: Run, arguments: list[Any]) -> Any:
    value = current(arguments[2])
    if must_wait(run, value):
        return show_later(run, "show_float", arguments[:2], value, PAR_FLOAT)
    text = (
        _with_precision(value, arguments[1])
        if isinstance(value, float)
        else show_now_or_later(run, "show", value, PAR_FLOAT)
    )
    return _justified(text, arguments[0])
