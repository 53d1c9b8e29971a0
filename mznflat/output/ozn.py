"""The format of an output model, or `.ozn` file: its header, and the declarations that speak to the printer."""

from __future__ import annotations

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source, Span
from mznflat.flat.core.provisos import Proviso
from mznflat.values.strings import show_string

FORMAT = 2
HEADER = "% mznflat output model, format "
SETTINGS = "mznflat_output"
RECORDED = "mznflat_"
# Declared where a solution shows another objective than the solver's number: an optional or a Boolean one.
SHOWN_OBJECTIVE = RECORDED + "objective"
# The printer reads these by name, so it would take a model's own declaration for one of them.
RESERVED = frozenset(
    RECORDED + name
    for name in "objective provisos only_sections not_sections json_sections checker_sources checker_includes "
    "checker_names checker_data".split()
)


class OutputSettings:
    """What a solution shows by default, which the output model records in its solve item."""

    def __init__(self, mode: str = "item", objective: bool = False, output_item: bool = False) -> None:
        self.mode = mode
        self.objective = objective
        self.output_item = output_item
        self.only_sections: list[str] = []
        self.not_sections: list[str] = []

    def solve_item(self, goal: str) -> str:
        flags = f'"{self.mode}", {str(self.objective).lower()}, {str(self.output_item).lower()}'
        declaration = f"annotation {SETTINGS}(string: mode, bool: objective, bool: output_item);"
        sections = recorded("only_sections", self.only_sections) + recorded("not_sections", self.not_sections)
        return f"{sections}{declaration}\nsolve :: {SETTINGS}({flags}) {goal};\n"


def recorded(name: str, texts: list[str]) -> str:
    """Declare a list of texts for the printer to read; nothing for an empty list."""
    return f"array[int] of string: {RECORDED}{name} = [{', '.join(map(show_string, texts))}];\n" if texts else ""


def recorded_provisos(provisos: list[Proviso]) -> str:
    """Declare what limits the solver's proofs, for the printer; nothing if there are no limits."""
    rows = [
        "(" + ", ".join([show_string(field) if isinstance(field, str) else str(field) for field in each.fields()]) + ")"
        for each in provisos
    ]
    head = f"array[int] of tuple(string, string, int, int, int): {RECORDED}provisos"
    return f"{head} = [{', '.join(rows)}];\n" if rows else ""


def empty_output_model(settings: OutputSettings) -> str:
    return f"{HEADER}{FORMAT}\n{settings.solve_item('satisfy')}"


def check_format(source: Source) -> None:
    first_line = source.text.partition("\n")[0]
    version, span = first_line.removeprefix(HEADER).strip(), Span(source, 0, len(first_line))
    if not first_line.startswith(HEADER) or not version.isdecimal():
        raise Fault("this is not an output model that mznflat wrote", span)
    if int(version) > FORMAT:
        raise Fault(f"this output model has format {version}, so it needs a newer mznflat", span)
