"""The Python interface."""

from __future__ import annotations

import contextlib
import os
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from mznflat.base.files import write_files
from mznflat.base.isolation import isolated
from mznflat.base.limits import Limits
from mznflat.base.source import Source
from mznflat.check.model import check_model
from mznflat.flat.core.selection import Selection
from mznflat.output.output_model import OutputSettings
from mznflat.output.solutions import Event, Solutions
from mznflat.pipeline import Compiled, Options, compile_program, inline_program
from mznflat.reuse import Rewrites
from mznflat.syntax.decoding import normalize
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import CHECKER_SUFFIXES, Program
from mznflat.targets.capabilities import STRICT_GAP
from mznflat.targets.target import find_target

if TYPE_CHECKING:
    from mznflat.flat.view import View
    from mznflat.output.reader import Said
    from mznflat.solving.stream import Stream

Path = str | os.PathLike[str]
Data = Path | Mapping[str, object]
OUTPUT_MODES = ("item", "dzn", "json")


class Flat:
    """A compiled model: its FlatZinc, its output model, and what compiling it found."""

    def __init__(self, compiled: Compiled, dependencies: Sequence[str], solver: str, seconds: float) -> None:
        self._pieces = compiled.flatzinc.pieces
        # In another process, the pickled view, which is only read if it is needed.
        self._model: Selection | bytes = compiled.selection
        self.profile = compiled.profile
        self._solver = solver
        self._is_wide = compiled.is_wide
        self.output_model = compiled.output_model
        self.warnings = compiled.run.model.warnings
        self.dependencies = list(dependencies)
        self.statistics: dict[str, int | float | str] = {
            **compiled.counts(),
            "method": compiled.goal,
            "flatTime": seconds,
        }

    @property
    def text(self) -> str:
        """The FlatZinc."""
        return "".join(self._pieces)

    @property
    def json(self) -> str:
        """The same as FlatZinc-JSON."""
        from mznflat.emit.flatzinc_json import to_json

        return "".join(to_json(self._view()))

    @property
    def lp(self) -> str:
        """For the targets `linear` and `highs`: the same as an LP file."""
        from mznflat.emit.mip_files import write_lp

        return "".join(isolated(lambda: write_lp(self._view())))

    @property
    def mps(self) -> str:
        """The same as an MPS file."""
        from mznflat.emit.mip_files import write_mps

        return "".join(isolated(lambda: write_mps(self._view())))

    def _view(self) -> View:
        import pickle

        from mznflat.flat.view import view_of

        view: View = pickle.loads(self._model) if isinstance(self._model, bytes) else view_of(self._model)
        return view

    def __getstate__(self) -> dict[str, object]:
        import pickle

        if isinstance(self._model, bytes):
            return self.__dict__
        view = self._view()
        view.declarations = {}
        return {**self.__dict__, "_model": pickle.dumps(view)}

    def write(self, path: Path, ozn: Path | bool = True) -> None:
        """Write the FlatZinc, and the output model beside it, or to `ozn`, or with False not at all."""
        contents = [(os.fspath(path), self._pieces)]
        if ozn is not False:
            beside = os.path.splitext(path)[0] + ".ozn"
            contents.append((beside if ozn is True else os.fspath(ozn), [self.output_model]))
        write_files(contents, self.dependencies)

    def solutions(self, solver_output: str | Iterable[str], *, non_unique: bool = False) -> Solutions:
        """The solutions in what a solver printed, given as one text or as lines that may still be arriving."""
        from mznflat.output.reader import in_batches, read_all

        lines = solver_output.split("\n") if isinstance(solver_output, str) else solver_output
        return Solutions(_one_by_one(self._stream(non_unique), read_all(in_batches(lines))))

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
        non_unique: bool = False,
        intermediate: bool = False,
    ) -> Solutions:
        """Run the target's solver while the result is iterated. `time_limit` is in milliseconds."""
        from mznflat.solving.running import Problem, SolverOptions, Solving, choose_solver, kinds_in

        options = SolverOptions()
        options.all_solutions, options.intermediate, options.solutions = all_solutions, intermediate, solutions
        options.time_limit, options.threads, options.free_search = time_limit, threads, free_search
        options.seed, options.statistics, options.flags = seed, statistics, list(flags)
        goal = str(self.statistics["method"])
        problem = Problem(goal, lambda as_json: [self.json] if as_json else self._pieces, self._view)
        kinds = kinds_in(self.statistics, self._is_wide)
        solving = isolated(lambda: Solving(choose_solver(self._solver, kinds), problem, options))
        stream = self._stream(non_unique)
        found = Solutions(_one_by_one(stream, solving.said(stream)), solving)
        found.warnings += solving.warnings
        return found

    def _stream(self, non_unique: bool) -> Stream:
        from mznflat.output.printer import Printer
        from mznflat.solving.stream import Stream

        def load() -> Printer:
            printer = Printer(Source("<output model>", self.output_model), _ignore)
            printer.with_values = True
            if printer.recorded("checker_sources"):
                from mznflat.checkers import SolutionChecker

                printer.check = SolutionChecker(printer, self._solver)
            return printer

        return Stream(load, non_unique)


def _one_by_one(stream: Stream, said: Generator[list[Said], None, None]) -> Iterator[Event]:
    with contextlib.closing(said), contextlib.closing(stream.events(said)) as batches:
        for events in batches:
            yield from events


def _ignore(text: str) -> None:
    pass


class _Sources:
    """A model's files or text, parsed once."""

    def __init__(self, model: Path | Sequence[Path], text: str | None, search_dirs: Sequence[Path]) -> None:
        self.paths = [os.fspath(path) for path in ([model] if isinstance(model, str | os.PathLike) else model)]
        self.checkers = [path for path in self.paths if path.lower().endswith(CHECKER_SUFFIXES)]
        if len(self.checkers) == len(self.paths):
            self.checkers = []
        self.paths = [path for path in self.paths if path not in self.checkers]
        self.text = text
        self.search_dirs = [os.fspath(folder) for folder in search_dirs]
        # A solver's library is also a place to include from, so there is one program for each.
        self.programs: dict[str, Program] = {}
        # What was read, so that another process parses the same text.
        self.texts: dict[str, str] = {}
        # For a model that may be compiled again.
        self.rewrites: Rewrites | None = None

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "programs": {}, "rewrites": Rewrites()}

    def program(self, data: Data | Sequence[Data] | None, solver_folder: str, limits: Limits) -> Program:
        if solver_folder not in self.programs:
            parsed = Program(standard_library(), self.search_dirs, solver_folder)
            parsed.texts = self.texts
            for path in self.paths:
                parsed.add_model_file(path)
            if self.text is not None:
                parsed.add_model(Source("<string>", normalize(self.text)))
            self.programs[solver_folder] = parsed
        program = self.programs[solver_folder].copy()
        program.limits = limits
        for each in [] if data is None else [data] if isinstance(data, str | os.PathLike | Mapping) else data:
            if isinstance(each, Mapping):
                program.add_values(each)
            else:
                program.add_data_file(os.fspath(each))
        return program


class Model:
    """A model that is read and checked when it is made, to be compiled for many data sets."""

    def __init__(self, model: Path | Sequence[Path], *, search_dirs: Sequence[Path] = ()) -> None:
        self._sources = _Sources(model, None, search_dirs)
        self._check()

    @classmethod
    def from_string(cls, text: str, *, search_dirs: Sequence[Path] = ()) -> Model:
        model = cls._unchecked(_Sources([], text, search_dirs))
        model._check()
        return model

    @classmethod
    def _unchecked(cls, sources: _Sources) -> Model:
        model = cls.__new__(cls)
        model._sources = sources
        return model

    def _check(self) -> None:
        def stages() -> None:
            program = self._sources.program(None, "", Limits())
            # An enum that the data defines may bring names that the model uses.
            if not program.lacks_enums():
                check_model(program)

        isolated(stages)
        self._sources.rewrites = Rewrites()

    def compile(
        self,
        data: Data | Sequence[Data] | None = None,
        *,
        solver: str = "std",
        optimize: int = 1,
        output_mode: str = "item",
        output_objective: bool = False,
        output_output_item: bool = False,
        annotate: bool = False,
        profile: bool = False,
        seed: int = 0,
        trace: Callable[[str], None] | None = None,
        limits: Limits | None = None,
        checker: Path | None = None,
        strict_gap: float = STRICT_GAP,
        int_bits: int | None = None,
    ) -> Flat:
        """`data` holds paths and mappings. `trace` receives what the model traces."""
        if output_mode not in OUTPUT_MODES:
            raise ValueError(f"output_mode must be one of {', '.join(OUTPUT_MODES)}")
        if not 0 < strict_gap < float("inf"):
            raise ValueError("strict_gap must be a positive number")
        if int_bits not in (None, 32, 64):
            raise ValueError("int_bits must be 32 or 64")
        checkers = [*self._sources.checkers, *([] if checker is None else [os.fspath(checker)])]
        if len(checkers) > 1:
            raise ValueError("a model can have one solution checker")
        output = OutputSettings(output_mode, bool(output_objective), bool(output_output_item))

        def stages() -> Flat:
            started = time.perf_counter()
            options = Options(find_target(solver, int(int_bits or 0)), output, int(optimize), seed, trace or _ignore)
            options.annotate, options.profile = bool(annotate), bool(profile)
            options.target.capabilities.strict_gap = float(strict_gap)
            program = self._sources.program(data, options.target.folder, limits or Limits())
            if checkers:
                from mznflat.checkers import Attachment

                compiled = Attachment(checkers[0], program).compile(options)
            elif self._sources.rewrites is not None:
                compiled = self._sources.rewrites.compile(program, options)
            else:
                compiled = compile_program(program, options)
            return Flat(compiled, program.files, solver, time.perf_counter() - started)

        return isolated(stages, limits)

    def inlined(self, data: Data | Sequence[Data] | None = None, *, solver: str = "std") -> str:
        """The model and any data as one MiniZinc text, with each global replaced by its decomposition."""

        def stages() -> list[str]:
            options = Options(find_target(solver), OutputSettings(), 1, 0, _ignore)
            return inline_program(self._sources.program(data, options.target.folder, Limits()), options)

        return "".join(isolated(stages))


def compile(
    model: Path | Sequence[Path],
    data: Data | Sequence[Data] | None = None,
    *,
    search_dirs: Sequence[Path] = (),
    **options: Any,
) -> Flat:
    """Compile one model file, or several together. The options are those of `Model.compile`."""
    return Model._unchecked(_Sources(model, None, search_dirs)).compile(data, **options)


def compile_string(
    text: str, data: Data | Sequence[Data] | None = None, *, search_dirs: Sequence[Path] = (), **options: Any
) -> Flat:
    """Like `compile`, for a model that is given as text."""
    return Model._unchecked(_Sources([], text, search_dirs)).compile(data, **options)
