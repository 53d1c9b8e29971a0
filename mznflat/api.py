"""The Python interface."""

from __future__ import annotations

import contextlib
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from mznflat.emit.output_model import OutputSettings
from mznflat.files import write_files
from mznflat.isolation import isolated
from mznflat.pipeline import Compiled, Options, compile_program
from mznflat.solving.solutions import Solution, Solutions
from mznflat.solving.targets import find_target
from mznflat.source import Source
from mznflat.syntax.decoding import normalize
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program

Path = str | os.PathLike[str]
Data = Path | Mapping[str, object]
OUTPUT_MODES = ("item", "dzn", "json")


class Flat:
    """A compiled model: its FlatZinc, its output model, and what compiling it found."""

    def __init__(self, compiled: Compiled, dependencies: Sequence[str], solver: str, seconds: float) -> None:
        self._lines = compiled.flatzinc.lines
        self._solver = solver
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
        return "".join(self._lines)

    @property
    def json(self) -> str:
        """The same as FlatZinc-JSON."""
        from mznflat.emit.flatzinc_json import to_json

        return "".join(to_json(self._lines))

    def write(self, path: Path, ozn: Path | bool = True) -> None:
        """Write the FlatZinc, and the output model beside it, or to `ozn`, or with False not at all."""
        contents = [(os.fspath(path), self._lines)]
        if ozn is not False:
            beside = os.path.splitext(path)[0] + ".ozn"
            contents.append((beside if ozn is True else os.fspath(ozn), [self.output_model]))
        write_files(contents, self.dependencies)

    def solutions(self, solver_output: str | Iterable[str]) -> Solutions:
        """The solutions in what a solver printed, given as one text or as lines that may still be arriving."""
        return Solutions(self._events(solver_output.split("\n") if isinstance(solver_output, str) else solver_output))

    def solve(
        self,
        *,
        all_solutions: bool = False,
        solutions: int | None = None,
        time_limit: int | None = None,
        threads: int | None = None,
        free_search: bool = False,
        seed: int | None = None,
        statistics: bool = False,
        flags: Sequence[str] = (),
    ) -> Solutions:
        """Run the target's solver while the result is iterated. `time_limit` is in milliseconds."""
        from mznflat.solving.running import SolverOptions, run_solver, runnable

        options = SolverOptions(all_solutions, solutions, time_limit, threads, free_search, seed, statistics, flags)
        needs_gecode = bool(self.statistics.get("flatSetVars") or self.statistics.get("flatFloatVars"))
        target = runnable(isolated(lambda: find_target(self._solver)), needs_gecode)

        def events() -> Iterator[Solution | str]:
            with contextlib.closing(
                run_solver(target, [self.json] if target.reads_json else self._lines, options)
            ) as lines:
                yield from self._events(lines)

        return Solutions(events())

    def _events(self, lines: Iterable[str]) -> Iterator[Solution | str]:
        from mznflat.solving.printer import read_solutions

        return read_solutions(Source("<output model>", self.output_model), lines, _ignore)


def _ignore(text: str) -> None:
    pass


class Model:
    """A model that is read once, to be compiled for many data sets."""

    def __init__(self, model: Path | Sequence[Path], *, search_dirs: Sequence[Path] = ()) -> None:
        self._paths = [os.fspath(path) for path in ([model] if isinstance(model, str | os.PathLike) else model)]
        self._search_dirs = [os.fspath(folder) for folder in search_dirs]
        self._text: str | None = None
        # A solver's library is also a place to include from, so there is one program for each.
        self._programs: dict[str, Program] = {}

    @classmethod
    def from_string(cls, text: str, *, search_dirs: Sequence[Path] = ()) -> Model:
        model = cls([], search_dirs=search_dirs)
        model._text = text
        return model

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_programs": {}}

    def _program(self, solver_folder: str) -> Program:
        if solver_folder not in self._programs:
            program = Program(standard_library(), self._search_dirs, solver_folder)
            for path in self._paths:
                program.add_model_file(path)
            if self._text is not None:
                program.add_model(Source("<string>", normalize(self._text)))
            self._programs[solver_folder] = program
        return self._programs[solver_folder].copy()

    def compile(
        self,
        data: Data | Sequence[Data] | None = None,
        *,
        solver: str = "std",
        optimize: int = 1,
        output_mode: str = "item",
        output_objective: bool = False,
        output_output_item: bool = False,
        seed: int = 0,
        trace: Callable[[str], None] | None = None,
    ) -> Flat:
        """`data` holds paths and mappings. `trace` receives what the model traces."""
        if output_mode not in OUTPUT_MODES:
            raise ValueError(f"output_mode must be one of {', '.join(OUTPUT_MODES)}")
        output = OutputSettings(output_mode, output_objective, output_output_item)

        def stages() -> Flat:
            started = time.perf_counter()
            target = find_target(solver)
            program = self._program(target.folder)
            for each in [] if data is None else [data] if isinstance(data, str | os.PathLike | Mapping) else data:
                if isinstance(each, Mapping):
                    program.add_values(each)
                else:
                    program.add_data_file(os.fspath(each))
            compiled = compile_program(program, Options(target, output, optimize, seed, trace or _ignore))
            return Flat(compiled, program.files, solver, time.perf_counter() - started)

        return isolated(stages)


def compile(
    model: Path | Sequence[Path],
    data: Data | Sequence[Data] | None = None,
    *,
    search_dirs: Sequence[Path] = (),
    **options: Any,
) -> Flat:
    """Compile one model file, or several together. The options are those of `Model.compile`."""
    return Model(model, search_dirs=search_dirs).compile(data, **options)


def compile_string(
    text: str, data: Data | Sequence[Data] | None = None, *, search_dirs: Sequence[Path] = (), **options: Any
) -> Flat:
    """Like `compile`, for a model that is given as text."""
    return Model.from_string(text, search_dirs=search_dirs).compile(data, **options)
