"""Aborting, tracing, and adding to the output from inside constraints."""

from __future__ import annotations

from mznflat.base.lean import Any

from mznflat.base.diagnostics import Fault, Traced
from mznflat.evaluate.builtins.registry import builtin, builtin_in_context
from mznflat.evaluate.builtins.showing import LATER_OPEN, show_now_or_later, split_at_variables
from mznflat.evaluate.run import ReverseMap, Run
from mznflat.flat.core.model import ROOT
from mznflat.flat.core.variables import Opt, Var
from mznflat.flat.elements import fixed_value
from mznflat.flat.origins import Trail, placed
from mznflat.values.arrays import Array, list_of


def _sketch(value: Any) -> str:
    if isinstance(value, Array):
        return "[" + ", ".join([_sketch(item) for item in value.items]) + "]"
    if isinstance(value, tuple):
        return "(" + ", ".join([_sketch(field) for field in value]) + ")"
    if isinstance(value, Opt):
        return _sketch(value.value)
    if isinstance(value, Var):
        return f"{value.family.stem}_{value.number}"
    return "<>" if value is None else str(value).lower() if isinstance(value, (int, float, str)) else value.show()


def readable(run: Run, text: str) -> str:
    """Replace the placeholders in a text by the names of their variables, for a message or a trace."""
    if LATER_OPEN not in text:
        return text
    pieces = split_at_variables(text)
    pieces[1::2] = [_sketch(fixed_value(run.output.shown_later[int(number)][0])) for number in pieces[1::2]]
    return "".join(pieces)


@builtin("abort")
def abort(run: Run, arguments: list[Any]) -> Any:
    raise Fault(f"aborted: {arguments[0]}")


def _send(run: Run, traced: Traced) -> bool:
    send = run.trace_to_section
    if send is None:
        run.trace(traced.text)
    else:
        send(traced)
    return True


@builtin("trace")
def trace(run: Run, arguments: list[Any]) -> Any:
    run.trace(readable(run, arguments[0]))
    return True


@builtin("trace_stdout")
def trace_stdout(run: Run, arguments: list[Any]) -> Any:
    return _send(run, Traced("default", readable(run, arguments[0])))


@builtin("trace_to_section")
def trace_to_section(run: Run, arguments: list[Any]) -> Any:
    return _send(run, Traced(arguments[0], readable(run, arguments[1])))


@builtin("mzn_trace_json")
def trace_json(run: Run, arguments: list[Any]) -> Any:
    is_known = LATER_OPEN not in arguments[1]
    return _send(run, Traced(arguments[0], readable(run, arguments[1]) + "\n", is_known))


@builtin("trace_exp")
def trace_expression(run: Run, arguments: list[Any]) -> Any:
    text = readable(run, show_now_or_later(run, "show", arguments[0], arguments[1]))
    _send(run, Traced("trace_exp", text + "\n", False, arguments[2]))
    return arguments[0]


@builtin("showCheckerOutput")
def checker_output(run: Run, arguments: list[Any]) -> Any:
    if run.printing is None:
        return ""
    run.printing.shows_checker_report = True
    return run.printing.checker_report


@builtin("trace_logstream")
def trace_logstream(run: Run, arguments: list[Any]) -> Any:
    run.log.append(readable(run, arguments[0]))
    return True


@builtin("logstream_to_string")
def logstream(run: Run, arguments: list[Any]) -> Any:
    return "".join(run.log)


@builtin("output_to_section")
def output_to_section(run: Run, arguments: list[Any]) -> Any:
    run.output.sections.append((arguments[0], arguments[1], run.model.origin))
    return True


@builtin("mzn_output_once")
def output_once(run: Run, arguments: list[Any]) -> Any:
    """Add the value of a JSON section, unless the section already has one."""
    run.output.json_sections.append(arguments[0])
    return any(name == arguments[0] for name, _, _ in run.output.sections) or output_to_section(run, arguments)


@builtin("outputJSON", "outputJSONParameters")
def solution_json(run: Run, arguments: list[Any]) -> Any:
    if run.printing is None:
        raise Fault("`outputJSON` can only be used in output")
    return list_of([run.printing.as_json(bool(arguments and arguments[0]))])


@builtin("mzn_show_local")
def show_local(run: Run, arguments: list[Any]) -> Any:
    """Show a `let` variable, named as in MiniZinc by its place and the calls and loop indices that led there."""
    variable, origin = arguments[0], run.model.origin
    name = path = "|".join(
        [placed(variable.name, variable.span), *(origin.path() if isinstance(origin, Trail) else [])]
    )
    repeats = 1
    while name in run.output.locals:
        repeats += 1
        name = f"{path}|{repeats}"
    run.output.locals[name] = (arguments[1], variable.type)
    return True


@builtin_in_context("mzn_reverse_map")
def reverse_map(run: Run, context: int, arguments: list[Any]) -> Any:
    function, types, span = arguments[0]
    if context != ROOT:
        raise Fault(f"`{function}` has no body for variables, so it can only be used at the root")
    run.output.reverse_maps.append(ReverseMap(arguments[1], function, types, arguments[2:], span))
    return True
