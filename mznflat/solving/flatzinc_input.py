"""A FlatZinc file from anywhere: what it prints and what it asks for. The solver reads the rest."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source, Span
from mznflat.check.types import quoted
from mznflat.flat.provisos import ANY, NONE, PARTIAL, Proviso, at_place
from mznflat.output.output_model import FORMAT, HEADER, OutputSettings
from mznflat.targets.capabilities import UNKNOWN_RANGES, WIDE
from mznflat.values.numbers import LARGEST_NARROW

if TYPE_CHECKING:
    from mznflat.flat.view import Variable, View

DECLARATION = re.compile(r"\s*(array\s*\[[^\]]*\]\s*of\b)?([^:]*):\s*(\w+)\s*::")
INDEX_SETS = re.compile(r"\s*\(\s*\[([-\d\s.,{}]+)\]")
GOAL = re.compile(r"\s*solve\b.*\b(satisfy|minimize|maximize)\b\s*(.*?)\s*", re.S)
ASSIGNMENT = re.compile(r"\bint_assign\s*\(")
LONG_INTEGER = re.compile(r"(?<!\w)(?<!\d\.)\d{10,40}(?!\w|\.\d)")
KINDS = {"set": r"set\b", "float": r"float\b|-?\d+(\.\d|[eE])"}


def _type(domain: str) -> str:
    if "set" in domain or "bool" in domain:
        return "set of int" if "set" in domain else "bool"
    return "float" if re.search(r"float|\d\.\d|\d[eE]", domain) else "int"


class FlatZincInput:
    def __init__(self, source: Source) -> None:
        text = source.text
        if "%" in text or '"' in text:
            text = re.sub(r'"(?:[^"\\\n]|\\.)*"|%[^\n]*', lambda found: " " * len(found[0]), text)
        self.source = source
        self.kinds = {kind for kind, start in KINDS.items() if re.search(rf"\bvar\s+(?:{start})", text)}
        if any(int(found[0]) > LARGEST_NARROW for found in LONG_INTEGER.finditer(text)):
            self.kinds.add(WIDE)
        self.declarations: dict[str, str] = {}
        for mark in re.finditer(r"::\s*output_(var|array)\b", text):
            head = DECLARATION.match(text, text.rfind(";", 0, mark.start()) + 1)
            index_sets = INDEX_SETS.match(text, mark.end())
            if head is None or not bool(head[1]) == bool(index_sets) == (mark[1] == "array"):
                raise Fault("syntax error: cannot read this output annotation", Span(source, *mark.span()))
            array = f"array[{index_sets[1].replace('{}', '1..0')}] of " if index_sets else ""
            self.declarations[head[3]] = f"{array}{_type(head[2])}: {quoted(head[3])} :: add_to_output;\n"
        end = len(text.rstrip().removesuffix(";"))
        solve = GOAL.fullmatch(text, text.rfind(";", 0, end) + 1, end)
        if solve is None:
            raise Fault("syntax error: FlatZinc ends with a solve item", Span(source, max(0, end - 1), end))
        self.goal, self.objective = solve.groups()
        self.assignment = ASSIGNMENT.search(text, solve.start())

    def view(self) -> View:
        from mznflat.solving.flatzinc_reader import read_flatzinc

        return read_flatzinc(self.source)

    def provisos(self) -> list[Proviso]:
        if self.assignment is None:
            return self._range_provisos()
        subject = at_place("`int_assign`", Span(self.source, *self.assignment.span()))
        return [Proviso(PARTIAL, f"{subject} tries one value of a variable")]

    def _range_provisos(self) -> list[Proviso]:
        """Say which proofs stand, if a solver keeps the file's `var int`s within its range."""
        if not re.search(r"\bvar\s+int\b", self.source.text):
            return []
        from mznflat.flat.solver_range import range_provisos

        view = self.view()

        def describe(variable: Variable) -> str:
            return at_place(f"`{variable.name}`", view.declarations.get(variable))

        provisos = range_provisos(view, UNKNOWN_RANGES, "the solver may keep", describe)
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
