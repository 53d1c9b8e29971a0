"""The one way from inputs and options to files or solutions, for the command, the Python interface and checkers.

The stages need a deep stack, so call these functions inside `isolated`. Each imports only the stages that it runs,
since clients start the command several times for one solve.
"""

from __future__ import annotations

from mznflat.base.lean import TYPE_CHECKING, Callable, Mapping, Sequence, mypyc_attr

from mznflat import preloading
from mznflat.base.diagnostics import Fault, Traced
from mznflat.base.limits import Limits
from mznflat.base.source import Source
from mznflat.check.model import CheckedModel, check_model
from mznflat.syntax.decoding import source_of_text
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program
from mznflat.targets.bundled import bundled, bundled_target
from mznflat.targets.capabilities import NO_FLOATS, TOO_WIDE, WIDE, Capabilities
from mznflat.targets.target import Target

if TYPE_CHECKING:
    from mznflat.output.printer import Printer
    from mznflat.output.solutions import Event
    from mznflat.pipeline import Compiled, Options
    from mznflat.reuse import Rewrites

# For the kind of each refusal that another solver may lift, the kind of variable that the model needs.
NEEDED = {TOO_WIDE: WIDE, NO_FLOATS: "float"}


@mypyc_attr(native_class=False)  # So that it can be copied and pickled.
class Inputs:
    """A model, its data and its checker. Each file is read once, however often they are compiled."""

    def __init__(self, models: Sequence[str], search_dirs: Sequence[str] = ()) -> None:
        self.models = models
        self.search_dirs = search_dirs
        # More of the model, and what messages call it.
        self.text: str | None = None
        self.text_name = "<string>"
        # Paths, and values from Python.
        self.data: Sequence[str | Mapping[str, object]] = ()
        self.inline_data: Sequence[str] = ()
        self.inline_json: Sequence[str] = ()
        self.checker: str | None = None
        self.limits = Limits()
        self.debug = False
        self.allows_multiple_assignments = False
        # The text of each file by its path, and all the files that the last compile depended on.
        self.texts: dict[str, str] = {}
        self.checker_texts: dict[str, str] = {}
        self.files: list[str] = []
        # Set for a model that is compiled for many sets of data.
        self.rewrites: Rewrites | None = None

    def parse(self, solver_folder: str = "") -> Program:
        """Parse the model and its data. The model may also include from the folder of a solver's library."""
        kept = {} if self.rewrites is None else self.rewrites.parsed
        program = kept.get(solver_folder) or self._parse_model(solver_folder)
        if self.rewrites is not None:
            program = kept.setdefault(solver_folder, program).copy()
        program.texts, self.files = self.texts, program.files
        program.limits, program.debug = self.limits, self.debug
        program.allows_multiple_assignments = self.allows_multiple_assignments
        for each in self.data:
            if isinstance(each, str):
                program.add_data_file(each)
            else:
                program.add_values(each)
        for add, texts in ((program.add_data, self.inline_data), (program.add_json, self.inline_json)):
            for text in texts:
                add(source_of_text("<command line>", text))
        return program

    def _parse_model(self, solver_folder: str) -> Program:
        program = Program(standard_library(), self.search_dirs, solver_folder)
        program.texts = self.texts
        for path in self.models:
            program.add_model_file(path)
        if self.text is not None:
            program.add_model(source_of_text(self.text_name, self.text))
        return program


def find_target(name: str) -> Target:
    """Find a bundled target, or else a solver configuration by its id, a tag or its path."""
    target = bundled_target(name)
    if target is not None:
        return target
    from mznflat.targets.configurations import find_configuration

    return find_configuration(name)


def attach(target: Target, program: Program, int_bits: int = 0) -> Capabilities:
    """Give a program the target's library, and return what the solver takes with that."""
    overlay, capabilities = target.load(program.search_dirs, int_bits)
    program.add_solver_library(overlay)
    return capabilities


def check(inputs: Inputs, target: Target) -> CheckedModel:
    """Check the types of a model and of its checker. The data may be missing."""
    program = inputs.parse(target.library)
    attach(target, program)
    model = check_model(program)
    if inputs.checker is not None:
        from mznflat.checkers import Attachment

        Attachment(inputs.checker, program, inputs.checker_texts).check_types()
    return model


def inline(inputs: Inputs, target: Target, options: Options) -> list[str]:
    """Write the model, and what data it has, as self-contained MiniZinc with its globals inlined."""
    from mznflat.pipeline import inline_program

    program = inputs.parse(target.library)
    attach(target, program)
    return inline_program(program, options)


def explain(name: str, target: Target) -> str:
    """Describe a global's signatures, its meaning, and its decomposition for the target."""
    from mznflat.emit.source import explanation

    return explanation.explain(name, target.load()[0], target.capabilities.solver)


def compile_model(inputs: Inputs, target: Target, options: Options) -> Compiled:
    """Compile to the finished flat model and the output model. No FlatZinc is written yet."""
    from mznflat.pipeline import compile_program, ignore

    preloading.load_passes(target.capabilities.passes)
    program = inputs.parse(target.library)
    options.end_stage("reading")
    program.is_disposable = inputs.rewrites is None
    if inputs.checker is None:
        stages = compile_program if inputs.rewrites is None else inputs.rewrites.compile
        return stages(program, attach(target, program, options.int_bits), options)
    from mznflat.checkers import Attachment

    attachment = Attachment(inputs.checker, program, inputs.checker_texts)
    attachment.find_values()
    compiled = compile_program(program, attach(target, program, options.int_bits), options)
    if not compiled.is_unsatisfiable:
        compiled.output_model += attachment.recorded()
        # This refuses a checker that takes a name with another type than the model gives it.
        load_printer(Source("<output model>", compiled.output_model), "std", options.trace or ignore)
    return compiled


def stand_in(kinds: set[str]) -> Target | None:
    """Find the pip solver to compile for, if no installed solver's command takes these kinds of variables."""
    suitable = [each for each in _able(kinds) if each.module or kinds <= set(each.tags)]
    first = next((each for each in suitable if each.is_installed()), None)
    return first if first is not None and first.module else None


def _able(kinds: set[str]) -> list[Target]:
    """List the bundled solvers that these kinds of variables can be compiled for. Sets can always become Booleans."""
    wide_enough = [each for each in bundled() if WIDE not in kinds or not each.capabilities.largest_integer]
    return [each for each in wide_enough if "float" not in kinds or each.capabilities.floats]


def compile_or_fall_back(inputs: Inputs, target: Target, options: Options) -> tuple[Target, Compiled]:
    """Compile for a target that the user did not name, and again for a pip solver if the model needs more."""
    kinds: set[str] = set()
    while True:
        try:
            compiled = compile_model(inputs, target, options)
            other = None if target.module else stand_in(compiled.kinds())
            if other is None:
                return target, compiled
        except Fault as refusal:
            if refusal.what not in NEEDED or NEEDED[refusal.what] in kinds:
                raise
            kinds.add(NEEDED[refusal.what])
            other = next((each for each in _able(kinds) if each.module and each.is_installed()), None)
            if other is None:
                refusal.notes += [each.advice for each in _able(kinds) if not each.is_installed()]
                raise
        target = other


def load_printer(
    output_model: Source,
    solver: str,
    trace: Callable[[str], None],
    trace_to_section: Callable[[Traced], None] | None = None,
) -> Printer:
    """Read an output model, with its checker. `solver` runs that checker if no bundled solver is installed."""
    from mznflat.output.printer import Printer

    printer = Printer(output_model, trace, trace_to_section)
    if printer.recorded("checker_sources"):
        from mznflat.checkers import SolutionChecker

        printer.check = SolutionChecker(printer, lambda parse, report: _run_checker(parse, report, printer, solver))
    return printer


def _run_checker(parse: Callable[[], Program], report: list[Event | Traced], model: Printer, solver: str) -> None:
    """Compile and solve a checker that has a solution for its data, and add all that it says to `report`."""
    from mznflat.output.printer import Printer
    from mznflat.output.reader import UNSATISFIABLE, Answer
    from mznflat.pipeline import Options, compile_program

    options, standard = Options(), find_target("std")
    options.trace, options.trace_to_section = model.run.trace, report.append
    try:
        compiled = compile_program(program := parse(), attach(standard, program), options)
    except Fault as refusal:
        if refusal.what != TOO_WIDE:
            raise
        # The second compile traces the same again.
        report.clear()
        compiled = compile_program(program := parse(), attach(standard, program, 64), options)
    report += compiled.run.model.warnings
    if compiled.is_unsatisfiable:
        return report.append(UNSATISFIABLE)
    printer = Printer(
        Source("<checker's output model>", compiled.output_model), model.run.trace, report.append, program.data
    )
    printer.with_sections = model.with_sections
    if not printer.printed and not compiled.selection.count_constraints():
        return report.append(printer.solution(Answer({})))
    from contextlib import closing

    from mznflat.solving.running import Problem, SolverOptions, Solving, choose_solver
    from mznflat.solving.stream import Stream

    problem = Problem(compiled.goal, compiled.kinds(), compiled.text, lambda: compiled.selection)
    try:
        chosen = choose_solver("std", problem.kinds)
    except Fault:
        chosen = choose_solver(solver, problem.kinds)
    solving = Solving(chosen, problem, SolverOptions())
    report += solving.warnings
    stream = Stream(lambda: printer)
    with closing(solving.said(stream)) as said:
        for events in stream.events(said):
            report += [event for event in events if not isinstance(event, str) or not event.startswith("%")]
