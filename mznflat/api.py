"""The Python interface."""

from __future__ import annotations

import contextlib
import copy
import os
import pickle
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from mznflat import compiler
from mznflat.base.files import write_files
from mznflat.base.isolation import isolated
from mznflat.base.limits import Limits
from mznflat.base.source import Source
from mznflat.check.model import check_model
from mznflat.compiler import Inputs, find_target
from mznflat.emit.flatzinc import FlatZinc
from mznflat.flat.core.selection import Selection
from mznflat.output.ozn import OutputSettings
from mznflat.output.solutions import Event, Solutions
from mznflat.pipeline import Compiled, Options, ignore
from mznflat.reuse import Rewrites
from mznflat.syntax.program import CHECKER_SUFFIXES
from mznflat.targets.capabilities import STRICT_GAP

if TYPE_CHECKING:
    from mznflat.output.printer import Printer
    from mznflat.output.reader import Said
    from mznflat.solving.stream import Stream

Path = str | os.PathLike[str]
Data = Path | Mapping[str, object]
OUTPUT_MODES = ("item", "dzn", "json")


class Flat:
    """A compiled model: its FlatZinc, its output model, and what compiling it found."""

    def __init__(self, compiled: Compiled, dependencies: Sequence[str], solver: str, seconds: float) -> None:
        # This holds no text until `text` is asked for. For a solver in this process, it starts empty.
        self._pieces, self._annotate = compiled.flatzinc, compiled.annotate
        # After pickling, only the order of the outputs. The rest is read back from the text if it is needed.
        self._model: Selection | dict[str, int] = compiled.selection
        self.profile: list[dict[str, Any]] = []
        self._solver = solver
        self._kinds = compiled.kinds()
        # If no solver was named: the inputs, their data as it was then, and the options, to compile for another.
        self._origin: tuple[Inputs, bytes, Options] | None = None
        self.output_model = compiled.output_model
        self.warnings = compiled.run.model.warnings
        self.dependencies = list(dependencies)
        self.statistics: dict[str, int | float | str] = {**compiled.counts(), "method": compiled.goal}
        self.statistics["flatTime"] = seconds

    @property
    def text(self) -> str:
        """The FlatZinc."""
        text = "".join(self._flatzinc())
        self._pieces = [text]
        return text

    @property
    def json(self) -> str:
        """The model as FlatZinc-JSON."""
        from mznflat.emit.flatzinc_json import to_json

        return "".join(isolated(lambda: to_json(self._selection())))

    @property
    def lp(self) -> str:
        """The model as an LP file, for the targets `linear` and `highs`."""
        from mznflat.emit.mip_files import write_lp

        return "".join(isolated(lambda: write_lp(self._selection())))

    @property
    def mps(self) -> str:
        """The model as an MPS file, for the same targets."""
        from mznflat.emit.mip_files import write_mps

        return "".join(isolated(lambda: write_mps(self._selection())))

    def _flatzinc(self) -> Iterable[str]:
        # Writing changes nothing, so two threads that both do it get the same.
        self._pieces = self._pieces or isolated(lambda: FlatZinc(self._selection(), lambda: None, self._annotate))
        return self._pieces

    def _selection(self) -> Selection:
        places = self._model
        if not isinstance(places, dict):
            return places
        from mznflat.solving.flatzinc_reader import read_flatzinc

        selection = read_flatzinc(Source("<FlatZinc>", self.text))
        selection.outputs.sort(key=lambda output: places[output.name])
        self._model = selection
        return selection

    def __getstate__(self) -> dict[str, object]:
        model, pieces = self._model, list(self._flatzinc())
        places = model if isinstance(model, dict) else {output.name: at for at, output in enumerate(model.outputs)}
        return {**self.__dict__, "_model": places, "_pieces": pieces}

    def write(self, path: Path, ozn: Path | bool = True) -> None:
        """Write the FlatZinc, and the output model beside it, or to `ozn`, or with False not at all."""
        contents = [(os.fspath(path), self._flatzinc())]
        if ozn is not False:
            beside = os.path.splitext(path)[0] + ".ozn"
            contents.append((beside if ozn is True else os.fspath(ozn), [self.output_model]))
        write_files(contents, self.dependencies)

    def solutions(self, solver_output: str | Iterable[str], *, non_unique: bool = False) -> Solutions:
        """Read the solutions in what a solver printed, given as one text or as lines that may still be arriving."""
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
        from mznflat.solving.running import Problem, SolverOptions, Solving, choose_solver

        options = SolverOptions()
        options.all_solutions, options.intermediate, options.solutions = all_solutions, intermediate, solutions
        options.time_limit, options.threads, options.free_search = time_limit, threads, free_search
        options.seed, options.statistics, options.flags = seed, statistics, list(flags)
        flat = self._for_installed_solver()
        goal, kinds = str(flat.statistics["method"]), flat._kinds
        problem = Problem(goal, kinds, lambda as_json: [flat.json] if as_json else flat._flatzinc(), flat._selection)
        solving = isolated(lambda: Solving(choose_solver(flat._solver, kinds), problem, options))
        stream, known = flat._stream(non_unique), set(map(str, self.warnings))
        found = Solutions(_one_by_one(stream, solving.said(stream)), solving)
        found.warnings += [*(each for each in flat.warnings if str(each) not in known), *solving.warnings]
        return found

    def _for_installed_solver(self) -> Flat:
        """If no solver was named and only a pip solver can run the model, compile it again for that one."""
        stand_in = None if self._origin is None else compiler.stand_in(self._kinds)
        if self._origin is None or stand_in is None:
            return self
        inputs, data, options = self._origin
        inputs = copy.copy(inputs)
        inputs.data = pickle.loads(data)
        target, compiled = isolated(lambda: compiler.compile_or_fall_back(inputs, stand_in, options), inputs.limits)
        return Flat(compiled, inputs.files, target.bundled, 0.0)

    def _stream(self, non_unique: bool) -> Stream:
        from mznflat.solving.stream import Stream

        def load() -> Printer:
            printer = compiler.load_printer(Source("<output model>", self.output_model), self._solver, ignore)
            printer.with_values = True
            return printer

        return Stream(load, non_unique)


def _snapshot(data: object) -> bytes | None:
    """Copy data that the caller may change before solving. Without a copy, the default target's FlatZinc is solved."""
    try:
        return pickle.dumps(data)
    except Exception:
        return None


def _one_by_one(stream: Stream, said: Generator[list[Said], None, None]) -> Iterator[Event]:
    with contextlib.closing(said), contextlib.closing(stream.events(said)) as batches:
        for events in batches:
            yield from events


class Model:
    """A model that is read and checked when it is made, to be compiled for many data sets."""

    def __init__(self, model: Path | Sequence[Path], *, search_dirs: Sequence[Path] = ()) -> None:
        self._name_inputs(model, None, search_dirs)._check()

    @classmethod
    def from_string(cls, text: str, *, search_dirs: Sequence[Path] = ()) -> Model:
        return cls.__new__(cls)._name_inputs([], text, search_dirs)._check()

    def _name_inputs(self, model: Path | Sequence[Path], text: str | None, search_dirs: Sequence[Path]) -> Model:
        paths = [os.fspath(path) for path in ([model] if isinstance(model, str | os.PathLike) else model)]
        # A checker on its own is a model like any other.
        models = [path for path in paths if not path.lower().endswith(CHECKER_SUFFIXES)] or paths
        self._checkers = [path for path in paths if path not in models]
        self._inputs = Inputs(models, [os.fspath(folder) for folder in search_dirs])
        self._inputs.text = text
        return self

    def _check(self) -> Model:
        def stages() -> None:
            program = self._inputs.parse()
            # An enum that the data defines may bring names that the model uses.
            if not program.lacks_enums():
                check_model(program)

        self._inputs.rewrites = Rewrites()
        isolated(stages)
        return self

    def _with_data(self, data: Data | Sequence[Data] | None) -> Inputs:
        """Make the inputs of one compile, which reads its data and its checker anew."""
        inputs = copy.copy(self._inputs)
        inputs.texts, inputs.checker_texts = dict(inputs.texts), {}
        given = [] if data is None else [data] if isinstance(data, str | os.PathLike | Mapping) else data
        inputs.data = [dict(each) if isinstance(each, Mapping) else os.fspath(each) for each in given]
        return inputs

    def compile(
        self,
        data: Data | Sequence[Data] | None = None,
        *,
        solver: str | None = None,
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
        """Compile the model with `data`, which holds paths and mappings. `trace` receives what the model traces."""
        if output_mode not in OUTPUT_MODES:
            raise ValueError(f"output_mode must be one of {', '.join(OUTPUT_MODES)}")
        if not 0 < strict_gap < float("inf"):
            raise ValueError("strict_gap must be a positive number")
        if int_bits not in (None, 32, 64):
            raise ValueError("int_bits must be 32 or 64")
        checkers = [*self._checkers, *([] if checker is None else [os.fspath(checker)])]
        if len(checkers) > 1:
            raise ValueError("a model can have one solution checker")
        inputs, options, name = self._with_data(data), Options(), "std" if solver is None else solver
        inputs.checker, inputs.limits = next(iter(checkers), None), limits or Limits()
        options.optimize, options.seed, options.int_bits = int(optimize), seed, int(int_bits or 0)
        options.output = OutputSettings(output_mode, bool(output_objective), bool(output_output_item))
        options.strict_gap, options.trace, options.annotate = float(strict_gap), trace, bool(annotate)
        if profile:
            from mznflat.flat.profile import Profile

            options.profile = Profile()

        def stages() -> Flat:
            started, target = time.perf_counter(), find_target(name)
            compiled = compiler.compile_model(inputs, target, options)
            if not target.module:
                compiled.text(False)
            flat = Flat(compiled, inputs.files, name, time.perf_counter() - started)
            flat.profile = compiled.profile(options.profile)
            return flat

        kept = _snapshot(inputs.data) if solver is None else None
        flat = isolated(stages, limits)
        inputs.data, options.trace, options.profile = (), None, None
        flat._origin = None if kept is None else (inputs, kept, options)
        return flat

    def inlined(self, data: Data | Sequence[Data] | None = None, *, solver: str = "std") -> str:
        """Write the model and any data as one MiniZinc text, with each global replaced by its decomposition."""
        return "".join(isolated(lambda: compiler.inline(self._with_data(data), find_target(solver), Options())))


def compile(
    model: Path | Sequence[Path],
    data: Data | Sequence[Data] | None = None,
    *,
    search_dirs: Sequence[Path] = (),
    **options: Any,
) -> Flat:
    """Compile one model file, or several together. The options are those of `Model.compile`."""
    return Model.__new__(Model)._name_inputs(model, None, search_dirs).compile(data, **options)


def compile_string(
    text: str, data: Data | Sequence[Data] | None = None, *, search_dirs: Sequence[Path] = (), **options: Any
) -> Flat:
    """Compile a model that is given as text. The options are those of `Model.compile`."""
    return Model.__new__(Model)._name_inputs([], text, search_dirs).compile(data, **options)
