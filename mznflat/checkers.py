"""Solution checkers: a second model, whose open parameters take their values from each solution.

The output model carries the checker's text, so `--ozn-file` needs no other file.
"""

from __future__ import annotations

import contextlib
import os

from mznflat.base.diagnostics import CompileError, Fault, Traced
from mznflat.base.source import Source, Span
from mznflat.check.model import check_model
from mznflat.check.subtyping import IMPOSSIBLE, coercion_cost
from mznflat.check.typed import Variable
from mznflat.check.types import Type, needs_value
from mznflat.evaluate.builtins.showing import show_assignment
from mznflat.output.output_model import OutputSettings, recorded
from mznflat.output.printer import Printer
from mznflat.output.reader import UNSATISFIABLE, Answer
from mznflat.output.solutions import Event, Report
from mznflat.pipeline import Compiled, Options, compile_program
from mznflat.solving.running import Problem, SolverOptions, Solving, choose_solver, kinds_in
from mznflat.solving.stream import Stream
from mznflat.syntax import ast
from mznflat.syntax.decoding import decode, read_source
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import parse
from mznflat.syntax.program import Program
from mznflat.targets.capabilities import TOO_WIDE
from mznflat.targets.target import Target, find_target

OBJECTIVE = "_objective"
LARGEST_PACKED = 1 << 26
# What MiniZinc adds to a checker when it packs one.
IMPLICIT_INCLUDES = ('include "solver_redefinitions.mzn";', 'include "stdlib.mzn";')


def _read(path: str) -> str:
    """A `.mzc` file is the text, compressed, in base64 after an `@`."""
    source = read_source(path)
    if not source.text.startswith("@"):
        return source.text
    import base64
    import zlib

    try:
        unpacker = zlib.decompressobj()
        text = decode(unpacker.decompress(base64.b64decode(source.text[1:]), LARGEST_PACKED))
        if not unpacker.eof:
            raise ValueError
    except (ValueError, zlib.error):
        raise Fault("this packed checker is damaged", Span(source, 0, 1)) from None
    for line in IMPLICIT_INCLUDES:
        text = text.replace(line, "", 1)
    return text


def pack(path: str) -> str:
    """The text of a `.mzc` file for a checker that parses."""
    import base64
    import zlib

    text = _read(path)
    parse(standard_library().grammar, Source(path, text))
    return f"@{base64.b64encode(zlib.compress(text.encode(errors='replace'))).decode()}\n"


def _open_parameters(program: Program) -> list[Variable]:
    return [each for each in check_model(program).variables if each.value is None and not each.type.has_var]


def _take_enums(checker: Program, model: Program) -> None:
    assigned = {item.name for item in checker.items if isinstance(item, ast.Assignment)}
    lacking = {item.name for item in checker.items if isinstance(item, ast.Enum) and item.value is None} - assigned
    for item in model.items:
        if isinstance(item, ast.Enum | ast.Assignment) and item.value is not None and item.name in lacking:
            checker.items.append(ast.Assignment(item.span, item.name, item.value))


class Attachment:
    """A checker on its way into a model's output model. Make it once the model's program has its data."""

    def __init__(self, path: str, model: Program) -> None:
        self.model = model
        self.program = program = Program(standard_library(), model.search_dirs)
        program.texts[path] = _read(path)
        program.add_model_file(path)
        model.files += program.files
        self.names: list[str] = []
        self.data: dict[str, object] = {}

    def check_types(self) -> None:
        """As far as that goes without the data."""
        program = self.program.copy()
        _take_enums(program, self.model)
        if not program.lacks_enums():
            check_model(program)

    def compile(self, options: Options) -> Compiled:
        self._find_values()
        compiled = compile_program(self.model, options)
        if not compiled.is_unsatisfiable:
            compiled.output_model += self._recorded()
            SolutionChecker(Printer(Source("<output model>", compiled.output_model), options.trace), "std")
        return compiled

    def _find_values(self) -> None:
        model, program = self.model, self.program.copy()
        _take_enums(program, model)
        declared = {item.name for item in model.items if isinstance(item, ast.Declaration | ast.Enum)}
        optimizes = any(isinstance(item, ast.Solve) and item.objective is not None for item in model.items)
        own = {item.name for item in program.items if isinstance(item, ast.Declaration | ast.Enum)} - declared
        for item in model.items:
            # JSON may have keys that only the checker declares.
            if isinstance(item, ast.Assignment) and isinstance(item.value, ast.Json) and item.name in own:
                self.data[item.name] = item.value.value
        for variable in _open_parameters(program):
            if variable.name in declared or (variable.name == OBJECTIVE and optimizes):
                self.names.append(variable.name)
            elif variable.name not in self.data and needs_value(variable.type):
                message = f"the checker needs `{variable.name}`, which the model does not declare"
                raise Fault(message, variable.span).of_kind("type error")
        model.checked_names = [name for name in self.names if name in declared]

    def _recorded(self) -> str:
        import json

        files, folder = self.program.files, os.path.dirname(self.program.files[0]) or "."
        # No folder is written, so that the bytes are the same in every one.
        sources = [part for path in files for part in (_relative(path, folder), self.program.texts[path])]
        return (
            recorded("checker_sources", sources)
            + recorded("checker_includes", self.program.library_includes)
            + recorded("checker_names", self.names)
            + recorded("checker_data", [json.dumps(self.data, default=repr)] if self.data else [])
        )


def _enums_in(type: Type) -> set[str]:
    indices = [] if type.is_structure() else type.names
    return {name for name in (type.name, *indices) if name}.union(*map(_enums_in, type.parts))


def _relative(path: str, folder: str) -> str:
    """With `/` on every system. Windows has no relative path to another drive."""
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:
        return os.path.basename(path)


class SolutionChecker:
    """Checks the solution that `printer` holds. `solver` stands in where no bundled solver is installed."""

    def __init__(self, printer: Printer, solver: str) -> None:
        self.printer = printer
        self.solver = solver
        self.target = find_target("std")
        self.program = program = Program(standard_library())
        sources = printer.recorded("checker_sources")
        for name, text in zip(sources[::2], sources[1::2], strict=False):
            items = parse(program.library.grammar, Source(name, text))
            program.items += [item for item in items if not isinstance(item, ast.Include)]
        program.library_includes = printer.recorded("checker_includes")
        _take_enums(program, printer.checker.program)
        for text in printer.recorded("checker_data"):
            program.add_json(Source("<checker data>", text))
        names, known = printer.recorded("checker_names"), printer.checker.globals
        enums = {item.name for item in program.items if isinstance(item, ast.Enum)}
        self.passed: list[tuple[Variable, Type]] = []
        for wanted in _open_parameters(program):
            if wanted.name in names and wanted.name in known.declared:
                given = known.complete(known.declared[wanted.name])
                type = given.type if _enums_in(given.type) <= enums else given.type.as_integers()
                if coercion_cost(type, wanted.type) >= IMPOSSIBLE:
                    message = f"type error: the checker takes `{wanted.name}` as `{wanted.type}`"
                    raise Fault(f"{message}, but the model has `{given.type}`", wanted.span)
                self.passed.append((given, type))

    def __call__(self) -> tuple[str, Report]:
        printer = self.printer
        data = "".join(show_assignment(printer.run, each.name, printer.value(each), type) for each, type in self.passed)
        messages: list[Event | Traced] = []
        try:
            self._run(data, messages)
        except Fault as fault:
            messages.append(fault.diagnostic())
        except CompileError as error:
            messages += error.diagnostics
        return data, Report(messages)

    def _compile(self, data: str, target: Target, messages: list[Event | Traced]) -> Compiled:
        program = self.program.copy()
        program.add_data(Source("<solution>", data))
        options = Options(target, OutputSettings(), 1, 0, self.printer.run.trace)
        options.trace_to_section = messages.append
        return compile_program(program, options)

    def _run(self, data: str, messages: list[Event | Traced]) -> None:
        trace, count = self.printer.run.trace, len(messages)
        try:
            compiled = self._compile(data, self.target, messages)
        except Fault as fault:
            if fault.what != TOO_WIDE:
                raise
            del messages[count:]
            compiled = self._compile(data, find_target("std", 64), messages)
        messages += compiled.run.model.warnings
        if compiled.is_unsatisfiable:
            messages.append(UNSATISFIABLE)
            return
        printer = Printer(Source("<checker's output model>", compiled.output_model), trace, messages.append)
        printer.with_sections = self.printer.with_sections
        if not printer.printed and not compiled.flatzinc.counts.get("flatConstraints"):
            messages.append(printer.solution(Answer({})))
            return
        kinds = kinds_in(compiled.flatzinc.counts, compiled.is_wide)
        try:
            solver = choose_solver("std", kinds)
        except Fault:
            solver = choose_solver(self.solver, kinds)
        problem = Problem(compiled.goal, compiled.text, compiled.view)
        solving, stream = Solving(solver, problem, SolverOptions()), Stream(lambda: printer)
        messages += solving.warnings
        with contextlib.closing(solving.said(stream)) as said:
            for events in stream.events(said):
                messages += [event for event in events if not isinstance(event, str) or not event.startswith("%")]
