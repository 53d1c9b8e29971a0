"""The Python interface."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from mznflat.diagnostics import CompileError, Diagnostic
from mznflat.emit.output_model import OutputSettings
from mznflat.files import write_files
from mznflat.isolation import isolated
from mznflat.pipeline import Compiled, compile_program
from mznflat.source import Source
from mznflat.syntax.decoding import normalize
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program

if TYPE_CHECKING:
    from mznflat.solving.solutions import Solution

Path = str | os.PathLike[str]
Data = Path | Mapping[str, Any]
OUTPUT_MODES = ("item", "dzn", "json")
TARGETS = ("std", "org.minizinc.mzn-fzn")


class Flat:
    """A compiled model: its FlatZinc, its output model, and what compiling it found."""

    def __init__(self, compiled: Compiled, dependencies: Sequence[str], seconds: float) -> None:
        self._lines = compiled.flatzinc.lines
        self.output_model = compiled.output_model
        self.warnings = compiled.warnings
        self.dependencies = list(dependencies)
        self.statistics: dict[str, int | float | str] = {
            **compiled.flatzinc.counts,
            "method": compiled.goal,
            "flatTime": seconds,
        }

    @property
    def text(self) -> str:
        """The FlatZinc."""
        if len(self._lines) > 1:
            self._lines = ["".join(self._lines)]
        return self._lines[0]

    def write(self, path: Path, ozn: Path | bool = True) -> None:
        """Write the FlatZinc, and the output model beside it, or to `ozn`, or with False not at all."""
        contents = [(os.fspath(path), self._lines)]
        if ozn is not False:
            beside = os.path.splitext(path)[0] + ".ozn"
            contents.append((beside if ozn is True else os.fspath(ozn), [self.output_model]))
        write_files(contents, self.dependencies)

    def solutions(self, solver_output: str | Iterable[str]) -> Iterator[Solution]:
        """The solutions in what a solver printed, given as one text or as lines that may still be arriving."""
        from mznflat.solving.printer import Printer

        printer = isolated(lambda: Printer(Source("<output model>", self.output_model), _ignore))
        events = printer.read(solver_output.split("\n") if isinstance(solver_output, str) else solver_output, True)
        while (event := isolated(lambda: next(events, None))) is not None:
            if not isinstance(event, str):
                yield event


def _ignore(text: str) -> None:
    pass


def check_target(solver: str) -> None:
    if solver not in TARGETS:
        raise CompileError(
            [Diagnostic(f"there is no target `{solver}`", notes=["`std` writes FlatZinc for any solver"])]
        )


def add_data(program: Program, data: Data | Sequence[Data] | None) -> None:
    for each in [] if data is None else [data] if isinstance(data, str | os.PathLike | Mapping) else data:
        if isinstance(each, Mapping):
            program.add_values(each)
        else:
            program.add_data_file(os.fspath(each))


def _compile(
    add_model: Callable[[Program], None],
    data: Data | Sequence[Data] | None,
    *,
    solver: str,
    search_dirs: Sequence[Path],
    optimize: int,
    settings: OutputSettings,
    seed: int,
    trace: Callable[[str], None] | None,
) -> Flat:
    check_target(solver)
    if settings.mode not in OUTPUT_MODES:
        raise ValueError(f"output_mode must be one of {', '.join(OUTPUT_MODES)}")

    def stages() -> Flat:
        started = time.perf_counter()
        program = Program(standard_library(), [os.fspath(folder) for folder in search_dirs])
        add_model(program)
        add_data(program, data)
        compiled = compile_program(program, settings, optimize, seed, trace or _ignore)
        return Flat(compiled, program.files, time.perf_counter() - started)

    return isolated(stages)


def compile(
    model: Path | Sequence[Path],
    data: Data | Sequence[Data] | None = None,
    *,
    solver: str = "std",
    search_dirs: Sequence[Path] = (),
    optimize: int = 1,
    output_mode: str = "item",
    output_objective: bool = False,
    output_output_item: bool = False,
    seed: int = 0,
    trace: Callable[[str], None] | None = None,
) -> Flat:
    """Compile one model file, or several together. `trace` receives what the model traces."""

    def add_model(program: Program) -> None:
        for path in [model] if isinstance(model, str | os.PathLike) else model:
            program.add_model_file(os.fspath(path))

    settings = OutputSettings(output_mode, output_objective, output_output_item)
    return _compile(
        add_model,
        data,
        solver=solver,
        search_dirs=search_dirs,
        optimize=optimize,
        settings=settings,
        seed=seed,
        trace=trace,
    )


def compile_string(
    text: str,
    data: Data | Sequence[Data] | None = None,
    *,
    solver: str = "std",
    search_dirs: Sequence[Path] = (),
    optimize: int = 1,
    output_mode: str = "item",
    output_objective: bool = False,
    output_output_item: bool = False,
    seed: int = 0,
    trace: Callable[[str], None] | None = None,
) -> Flat:
    """Like `compile`, for a model that is given as text."""

    def add_model(program: Program) -> None:
        program.add_model(Source("<string>", normalize(text)))

    settings = OutputSettings(output_mode, output_objective, output_output_item)
    return _compile(
        add_model,
        data,
        solver=solver,
        search_dirs=search_dirs,
        optimize=optimize,
        settings=settings,
        seed=seed,
        trace=trace,
    )
