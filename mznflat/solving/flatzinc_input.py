"""Find what `--solve` has to know of a FlatZinc file from anywhere: its outputs, goal, types and provisos."""

from __future__ import annotations

import re

from mznflat.base.source import Source
from mznflat.check.types import quoted
from mznflat.flat.core.provisos import ANY, NONE, Proviso, at_place
from mznflat.flat.core.selection import Output, Selection
from mznflat.flat.core.variables import IntVar
from mznflat.output.ozn import FORMAT, HEADER, OutputSettings
from mznflat.passes.find_provisos import search_provisos
from mznflat.solving.flatzinc_reader import blanked, read_flatzinc, read_outline
from mznflat.targets.capabilities import UNKNOWN_RANGES, WIDE
from mznflat.values.numbers import LARGEST_NARROW

# These look through the whole text, which is far quicker than reading it.
OPEN_INTEGER = re.compile(r"\bvar\s+int\b")
LONG_INTEGER = re.compile(r"(?<!\w)(?<!\d\.)\d{10,40}(?!\w|\.\d)")
KINDS = {"set": r"set\b", "float": r"float\b|-?\d+(\.\d|[eE])"}


def _declaration(output: Output) -> str:
    bounds = output.bounds() or []
    ranges = ",".join(f"{low}..{high}" for low, high in zip(bounds[::2], bounds[1::2], strict=True))
    return f"{f'array[{ranges}] of ' if ranges else ''}{output.type}: {quoted(output.name)} :: add_to_output;\n"


def _describe(variable: IntVar) -> str:
    return at_place(variable.subject(), variable.origin())


class FlatZincInput:
    def __init__(self, source: Source) -> None:
        self.source = source
        text = blanked(source.text)
        self.kinds = {kind for kind, start in KINDS.items() if re.search(rf"\bvar\s+(?:{start})", text)}
        if any(int(found[0]) > LARGEST_NARROW for found in LONG_INTEGER.finditer(text)):
            self.kinds.add(WIDE)
        self.outline = read_outline(source, text)
        self.declarations = {output.name: _declaration(output) for output in self.outline.outputs}
        self.goal, self.objective = self.outline.goal.kind, self.outline.goal.objective

    def selection(self) -> Selection:
        return read_flatzinc(self.source)

    def provisos(self) -> list[Proviso]:
        """Say which proofs stand, given the search, or if a solver keeps the file's `var int`s within its range."""
        provisos = search_provisos(self.outline.goal)
        if provisos or not OPEN_INTEGER.search(self.source.text):
            return provisos
        from mznflat.flat.solver_range import OpenPart, range_provisos

        provisos = range_provisos(OpenPart(self.selection()), UNKNOWN_RANGES, "the solver may keep", _describe)
        for proviso in provisos:
            if self.objective not in self.declarations and proviso.largest_objective != ANY:
                proviso.largest_objective = NONE
        return provisos

    def output_model(self, settings: OutputSettings) -> Source:
        lines, goal = [f"{HEADER}{FORMAT}\n", *self.declarations.values()], self.goal
        if self.objective in self.declarations:
            goal += f" {quoted(self.objective)}"
        elif goal != "satisfy":
            # The solver does not print the objective, so only the order of the solutions tells which is best.
            lines.append("int: mznflat_unprinted = 0;\n")
            goal, settings.objective = f"{goal} mznflat_unprinted", False
        return Source("<output model>", "".join(lines) + settings.solve_item(goal))
