"""Solution checkers: a second model, whose open parameters take their values from each solution.

The output model carries the checker's text, so `--ozn-file` needs no other file.
"""

from __future__ import annotations

import os
from collections.abc import Callable

from mznflat.base.diagnostics import CompileError, Fault, Traced, type_error
from mznflat.base.source import Source, Span
from mznflat.check.model import check_model
from mznflat.check.subtyping import IMPOSSIBLE, changes_representation, coercion_cost
from mznflat.check.typed import Variable
from mznflat.check.types import ANN, ARRAY, Type, needs_value
from mznflat.evaluate.builtins.showing import show_assignment
from mznflat.evaluate.run import Run
from mznflat.output.ozn import recorded
from mznflat.output.printer import Printer
from mznflat.output.solutions import Event, Report
from mznflat.syntax import ast
from mznflat.syntax.decoding import read_source, source_of_bytes
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import parse
from mznflat.syntax.program import Program
from mznflat.values.numbers import show_float_exactly

OBJECTIVE = "_objective"
SOLUTION = "<solution>"
SHORTEST_SHARED = 100
LARGEST_PACKED = 1 << 26
# What MiniZinc adds to a checker when it packs one.
IMPLICIT_INCLUDES = ('include "solver_redefinitions.mzn";', 'include "stdlib.mzn";')


def _read(path: str) -> str:
    """Read a checker's text. A `.mzc` file holds it compressed, in base64 after an `@`."""
    source = read_source(path)
    if not source.text.startswith("@"):
        return source.text
    import base64
    import zlib

    try:
        unpacker = zlib.decompressobj()
        text = source_of_bytes(path, unpacker.decompress(base64.b64decode(source.text[1:]), LARGEST_PACKED)).text
        if not unpacker.eof:
            raise ValueError
    except (ValueError, zlib.error):
        raise Fault("this packed checker is damaged", Span(source, 0, 1)) from None
    for line in IMPLICIT_INCLUDES:
        text = text.replace(line, "", 1)
    return text


def pack(path: str) -> str:
    """Make the text of a `.mzc` file. A checker that does not parse is refused."""
    import base64
    import zlib

    text = _read(path)
    parse(standard_library().grammar, Source(path, text))
    return f"@{base64.b64encode(zlib.compress(text.encode(errors='surrogateescape'))).decode()}\n"


def _open_parameters(program: Program) -> list[Variable]:
    return [each for each in check_model(program).variables if each.value is None and not each.type.has_var]


def _take_enums(checker: Program, model: Program) -> None:
    """Give each enum that the checker leaves open the model's definition of it."""
    assigned = {item.name for item in checker.items if isinstance(item, ast.Assignment)}
    lacking = {item.name for item in checker.items if isinstance(item, ast.Enum) and item.value is None} - assigned
    for item in model.items:
        if isinstance(item, ast.Enum | ast.Assignment) and item.value is not None and item.name in lacking:
            checker.items.append(ast.Assignment(item.span, item.name, item.value))


class Attachment:
    """A checker on its way into a model's output model. Make it once the model's program has its data."""

    def __init__(self, path: str, model: Program, texts: dict[str, str]) -> None:
        self.model = model
        self.program = program = Program(standard_library(), model.search_dirs)
        program.texts = texts
        texts[path] = texts.get(path) or _read(path)
        program.add_model_file(path)
        model.files += program.files
        self.names: list[str] = []
        self.data: dict[str, object] = {}

    def check_types(self) -> None:
        """Check the checker's types, unless it has an enum that only data defines."""
        program = self.program.copy()
        _take_enums(program, self.model)
        if not program.lacks_enums():
            check_model(program)

    def find_values(self) -> None:
        """Work out which of the model's names the checker reads, so that the output model keeps them."""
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

    def recorded(self) -> str:
        """The items that store the checker in the output model."""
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
    """The path from `folder`, with `/` on every system. Windows has no relative path to another drive."""
    try:
        return os.path.relpath(path, folder).replace(os.sep, "/")
    except ValueError:
        return os.path.basename(path)


class SolutionChecker:
    """Checks the solution that `printer` holds. `solve` compiles and solves a program, and lists what it says."""

    def __init__(self, printer: Printer, solve: Callable[[Callable[[], Program], list[Event | Traced]], None]) -> None:
        self.printer = printer
        self.solve = solve
        # Spells the checker's data. The sixteen digits of `show` would give it other floats than the model has.
        self.run = Run(printer.run.trace, 0)
        self.run.naming.enums.update(printer.run.naming.enums)
        self.run.naming.spell_float = show_float_exactly
        self.program = program = Program(standard_library())
        sources = printer.recorded("checker_sources")
        for name, text in zip(sources[::2], sources[1::2], strict=False):
            items = parse(program.library.grammar, Source(name, text))
            program.items += [item for item in items if not isinstance(item, ast.Include)]
        program.library_includes = printer.recorded("checker_includes")
        written = len(program.items)
        _take_enums(program, printer.checker.program)
        taken = len(program.items) - written
        for text in printer.recorded("checker_data"):
            program.add_json(Source("<checker data>", text))
        names, known = printer.recorded("checker_names"), printer.checker.globals
        enums = {item.name for item in program.items if isinstance(item, ast.Enum)}
        # The members of an enum that the checker defines itself are matched by name, and so need the text.
        has_own_enums = len(enums) > taken
        self.passed: list[tuple[Variable, Type]] = []
        # The long arrays that are the same in each solution: each as text, and as data that needs no parsing.
        self.shared: dict[Variable, tuple[str, ast.Assignment]] = {}
        for wanted in _open_parameters(program):
            if wanted.name in names and wanted.name in known.declared:
                given = known.complete(known.declared[wanted.name])
                type = given.type if _enums_in(given.type) <= enums else given.type.as_integers()
                if coercion_cost(type, wanted.type) >= IMPOSSIBLE:
                    message = f"the checker takes `{wanted.name}` as `{wanted.type}`"
                    raise type_error(f"{message}, but the model has `{given.type}`", wanted.span)
                self.passed.append((given, type))
                if not (has_own_enums and _enums_in(type)) and not changes_representation(type, wanted.type):
                    self._share(given, type)

    def _share(self, given: Variable, type: Type) -> None:
        printer = self.printer
        if type.kind != ARRAY or type.element().mentions(ARRAY) or type.mentions(ANN):
            return
        if given not in printer.printed and given not in printer.dependent:
            array = printer.value(given)
            if len(array.items) >= SHORTEST_SHARED:
                span = Span(Source(SOLUTION, f"{given.name} = ..."), 0, len(given.name))
                assignment = ast.Assignment(span, given.name, ast.Evaluated(span, array, type))
                self.shared[given] = (show_assignment(self.run, given.name, array, type), assignment)

    def __call__(self) -> tuple[str, Report]:
        """Returns the data that the checker is given, and its report."""
        printer, shared = self.printer, self.shared
        texts = {
            each: shared[each][0] if each in shared else show_assignment(self.run, each.name, printer.value(each), type)
            for each, type in self.passed
        }
        data = "".join(text for each, text in texts.items() if each not in shared)
        messages: list[Event | Traced] = []
        try:
            self.solve(lambda: self._with_data(data), messages)
        except Fault as fault:
            messages.append(fault.diagnostic())
        except CompileError as error:
            messages += error.diagnostics
        return "".join(texts.values()), Report(messages)

    def _with_data(self, data: str) -> Program:
        program = self.program.copy()
        program.add_data(Source(SOLUTION, data))
        for _, assignment in self.shared.values():
            program.items.append(assignment)
            program.data.append(assignment)
        return program
