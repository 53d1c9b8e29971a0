"""Run an output model on each solution that a solver prints."""

from __future__ import annotations

import math
from mznflat.base.lean import Any, Callable, Sequence

from mznflat.base.diagnostics import Traced
from mznflat.base.source import Source
from mznflat.check.checker import Checker
from mznflat.check.model import Errors, check_output, declare_items
from mznflat.check.scopes import Scope
from mznflat.check.typed import Builtin, Invoke, Typed, Use, Variable
from mznflat.check.walking import contains
from mznflat.evaluate.builtins.showing import show_assignment, show_json
from mznflat.evaluate.node import Node
from mznflat.evaluate.run import Printing, Run
from mznflat.flat.core.model import ROOT
from mznflat.flat.core.provisos import Proviso
from mznflat.lower.lowering import Lowering
from mznflat.lower.unit import Unit
from mznflat.output.ozn import RECORDED, SETTINGS, SHOWN_OBJECTIVE, OutputSettings, check_format
from mznflat.output.reader import Answer
from mznflat.output.solutions import Report, Solution, to_python
from mznflat.passes.simplify.propagate import simplify
from mznflat.syntax import ast
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program
from mznflat.values.arrays import Array
from mznflat.values.strings import json_string, show_string

# These builtins look at the solution without being passed any of it.
READERS_OF_THE_SOLUTION = ("outputJSON", "showCheckerOutput")


class Printer:
    """A loaded output model. `solution` gives it a solver's answer, and evaluates what the user sees."""

    def __init__(
        self,
        source: Source,
        trace: Callable[[str], None],
        trace_to_section: Callable[[Traced], None] | None = None,
        data: Sequence[ast.Assignment] = (),
    ) -> None:
        """`data` is that of the compile which has just written `source`, if any of it is `ast.Evaluated`."""
        check_format(source)
        program = Program(standard_library(), library_only=True)
        program.add_model(source)
        declared = {item.name for item in program.items if isinstance(item, ast.Declaration)}
        program.items += [item for item in data if isinstance(item.value, ast.Evaluated) and item.name in declared]
        self.checker = checker = Checker(program, True)
        declare_items(checker, Errors())
        self.run = Run(trace, 0)
        self.printing = self.run.printing = Printing(lambda with_objective: self._json(with_objective, []), simplify)
        self.run.trace_to_section = trace_to_section
        # What a solution holds beside its text.
        self.with_values = False
        self.with_sections = False
        # Runs the solution checker, on the assignments that it is given.
        self.check: Callable[[], tuple[str, Report]] | None = None
        self.lowering = Lowering(checker, self.run)
        self.settings = OutputSettings()
        # The number that the solver optimises, and what a solution shows for it.
        self.objective: Variable | None = None
        self.shown_objective: Variable | None = None
        self.shown: list[Variable] = []
        # What the solver prints, each with its index sets; and what has to be evaluated anew for each solution.
        self.printed: dict[Variable, list[int]] = {}
        self.dependent: list[Variable] = []
        self.sections: dict[str, list[tuple[Unit, Node]]] = {}
        self.json_sections = set(self.recorded("json_sections"))
        for entry in list(checker.globals.declared.values()):
            if isinstance(entry.item, ast.Enum):
                self.value(checker.globals.complete(entry))
        for item in program.items:
            self._load(item)
        self.settings.only_sections, self.settings.not_sections = map(self.recorded, ("only_sections", "not_sections"))
        # JSON sections alone do not replace the default output.
        self.has_text = any(name not in self.json_sections for name in self.sections)

    def provisos(self) -> list[Proviso]:
        """Read what limits the solver's proofs. An output model of format 1 records nothing."""
        return [Proviso(*fields) for fields in self.recorded("provisos")]

    def recorded(self, name: str) -> list[Any]:
        entry = self.checker.globals.declared.get(RECORDED + name)
        return [] if entry is None else list(self.value(self.checker.globals.complete(entry)).items)

    def _varies(self, part: Typed) -> bool:
        if isinstance(part, Use):
            return part.variable.is_global and part.variable.name not in self.run.naming.enums
        if isinstance(part, Invoke):
            return not part.instance.definition.span.source.library
        return isinstance(part, Builtin) and part.name in READERS_OF_THE_SOLUTION

    def _load(self, item: ast.Item) -> None:
        checker, scope = self.checker, Scope(None, False, None)
        if isinstance(item, ast.Declaration | ast.Enum):
            variable = checker.globals.complete(checker.globals.declared[item.name])
            if ast.has_annotation(item.annotations, "add_to_output"):
                self.shown.append(variable)
            if variable.value is None:
                index_sets = [
                    self.lowering.evaluate(index)
                    for index in (variable.shape.indices if variable.shape else [])
                    if index
                ]
                self.printed[variable] = [end for index_set in index_sets for end in (index_set.low, index_set.high)]
            elif isinstance(item, ast.Declaration) and contains([variable.value], self._varies):
                self.dependent.append(variable)
        elif isinstance(item, ast.Output):
            unit = Unit(self.lowering, "")
            name = self._section_name(item.section)
            if not _is_json(item.section):
                self.json_sections -= {name} if name in self.sections else set()
            elif name in self.sections:
                return  # A JSON section holds one value, and the first stays.
            else:
                self.json_sections.add(name)
            self.sections.setdefault(name, []).append((unit, unit.lower(check_output(checker, item))))
        elif isinstance(item, ast.Solve):
            for annotation in item.annotations:
                if isinstance(annotation, ast.Call) and annotation.name == SETTINGS:
                    flags = [self.lowering.evaluate(checker.check(each, scope)) for each in annotation.arguments]
                    self.settings = OutputSettings(*flags)
            if isinstance(item.objective, ast.Name) and item.objective.name in checker.globals.declared:
                self.objective = checker.globals.variable(checker.globals.declared[item.objective.name])
                shown = checker.globals.declared.get(SHOWN_OBJECTIVE)
                self.shown_objective = self.objective if shown is None else checker.globals.complete(shown)

    def _section_name(self, section: ast.Expression | None) -> str:
        if isinstance(section, ast.Call) and _is_json(section):
            section = section.arguments[0]
        return (
            "default"
            if section is None
            else str(self.lowering.evaluate(self.checker.check(section, Scope(None, False, None))))
        )

    def value(self, variable: Variable) -> Any:
        return self.lowering.cell(variable).force(self.run, 0)

    def solution(self, answer: Answer) -> Solution:
        self._assign(answer)
        run = self.run
        checked, report = self.check() if self.check is not None else ("", None)
        self.printing.checker_report, self.printing.shows_checker_report = report.text if report else "", False
        shown = self.shown if self.with_values else []
        values = {variable.name: to_python(run.naming, self.value(variable), variable.type) for variable in shown}
        settings = self.settings
        # Output that nobody sees must not fail or trace.
        texts = self._section_texts() if settings.mode == "item" or settings.output_item or self.with_sections else {}
        item = "".join([text for name, text in texts.items() if self._is_selected(name)])
        listing = checked if settings.mode == "checker" else self._listing(item)
        text = item if listing is None else listing + item if settings.mode == "item" else listing
        solution = Solution(values, None if self.shown_objective is None else self.value(self.shown_objective), text)
        solution.optimised = None if self.objective is None else self.value(self.objective)
        if self.with_sections:
            solution.sections = [(name, text, name in self.json_sections) for name, text in texts.items()]
            solution.sections += [("raw", item, False)] if texts else []
            is_json = settings.mode == "json"
            solution.sections += [] if listing is None else [("json" if is_json else "dzn", listing, is_json)]
        if report is not None:
            solution.report, report.is_shown = report, self.printing.shows_checker_report
        return solution

    def _assign(self, answer: Answer) -> None:
        assignments = answer.assignments()
        for variable in self.dependent:
            self.lowering.cell(variable).ready = False
        self.lowering.forget_calls()
        for variable, bounds in self.printed.items():
            name = variable.name
            if name not in assignments:
                raise answer.fault(
                    f"the solver printed no value for `{name}`; is this that FlatZinc file's output model?"
                )
            value = answer.value(name, assignments[name], variable.type)
            cell = self.lowering.cell(variable)
            cell.content = _shaped(answer, name, value, bounds) if isinstance(value, list) else value
            cell.ready = True

    def _is_selected(self, section: str) -> bool:
        only = self.settings.only_sections
        return (not only or section in only) and section not in self.settings.not_sections

    def _section_texts(self) -> dict[str, str]:
        return {
            name: "".join([node.value(unit.frame(), ROOT) for unit, node in section])
            for name, section in self.sections.items()
            if self.with_sections or self._is_selected(name)
        }

    def _entries(self, with_objective: bool) -> list[tuple[str, Variable]]:
        entries = [(variable.name, variable) for variable in self.shown]
        objective = self.shown_objective
        return [*entries, ("_objective", objective)] if with_objective and objective is not None else entries

    def _json(self, with_objective: bool, extra: list[str]) -> str:
        entries, naming = self._entries(with_objective), self.run.naming
        fields = [f"  {json_string(name)} : {show_json(naming, self.value(each), each.type)}" for name, each in entries]
        return "{\n" + ",\n".join(fields + extra) + "\n}\n"

    def _listing(self, item: str) -> str | None:
        """List the shown variables as dzn or JSON; None if output items take their place."""
        settings = self.settings
        if settings.mode == "item" and self.has_text:
            return None
        with_item = settings.output_item and bool(self.sections)
        if settings.mode == "json":
            return self._json(settings.objective, [f'  "_output" : {json_string(item)}'] if with_item else [])
        lines = [
            show_assignment(self.run, name, self.value(each), each.type)
            for name, each in self._entries(settings.objective)
        ]
        return "".join(lines) + (f"_output = {show_string(item)};\n" if with_item else "")


def _is_json(section: ast.Expression | None) -> bool:
    return isinstance(section, ast.Call) and section.name == "json_section" and bool(section.arguments)


def _shaped(answer: Answer, name: str, items: list[Any], bounds: list[int]) -> Array:
    array = Array(items, bounds or [1, len(items)])
    size = math.prod([array.extent(at) for at in range(array.dimensions())])
    if size != len(items):
        raise answer.fault(f"the solver printed {len(items)} elements for `{name}`, which has {size}", name)
    return array
