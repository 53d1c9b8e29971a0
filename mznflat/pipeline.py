"""The stages in order: check, rewrite, lower and evaluate, the passes of the flat model, write."""

from __future__ import annotations

from mznflat.base.lean import TYPE_CHECKING, Any, Callable, partial

from mznflat.base.diagnostics import Fault, Inconsistent, Traced
from mznflat.check.model import CheckedModel, check_model
from mznflat.emit.flatzinc import FlatZinc, write_flatzinc
from mznflat.evaluate.builtins.tracing import readable
from mznflat.evaluate.run import Run
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Goal, Search, Selection
from mznflat.flat.core.variables import TRUE, Vector
from mznflat.flat.origins import Tracker
from mznflat.lower.late_domains import late_domains
from mznflat.lower.lowering import Lowering
from mznflat.lower.parameters import evaluate_parameters, leave_inputs_open
from mznflat.output.output_model import OutputModel, OutputSettings, empty_output_model
from mznflat.passes.find_provisos import find_provisos, open_integers
from mznflat.passes.select import select
from mznflat.passes.sequence import PASSES, REDEFINED, run_passes
from mznflat.rewrite.rewriter import Rewriter, rewrite_model
from mznflat.syntax.program import Program
from mznflat.targets.capabilities import WIDE
from mznflat.targets.target import Target
from mznflat.values.arrays import Array

if TYPE_CHECKING:
    from mznflat.flat.view import View


class Options:
    def __init__(
        self, target: Target, output: OutputSettings, optimize: int, seed: int, trace: Callable[[str], None]
    ) -> None:
        self.target = target
        self.output = output
        self.optimize = optimize
        self.seed = seed
        self.trace = trace
        self.trace_to_section: Callable[[Traced], None] | None = None
        self.annotate = False
        self.profile = False
        # It costs a large model a twentieth of its time.
        self.counts_removed = True
        self.progress: Callable[[FlatModel, str], None] | None = None

    def prepare(self, program: Program) -> None:
        self.target.attach(program)
        program.is_shown = self.annotate or self.profile


class Rewritten:
    """A checked model, with its globals inlined as far as its text decides."""

    def __init__(self, model: CheckedModel, rewriter: Rewriter) -> None:
        self.model = model
        self.rewriter = rewriter
        # Of its literals, on which a run leaves notes.
        self.arrays: list[Array] = []


class Compiled:
    """The run is kept because freeing it takes time, which a process that is about to exit can save."""

    def __init__(self, run: Run, goal: str, selection: Selection, flatzinc: FlatZinc, output_model: str) -> None:
        self.run = run
        self.goal = goal
        self.selection = selection
        self.flatzinc = flatzinc
        self.output_model = output_model
        self.profile: list[dict[str, Any]] = []
        self.is_unsatisfiable = False
        # Whether only a 64-bit solver can run it.
        self.is_wide = False

    def counts(self) -> dict[str, int]:
        """The size of the FlatZinc, and what the passes did on the way."""
        counts = {
            **self.flatzinc.counts,
            **{f"removedBy{name}": count for name, count in self.run.model.removed.items()},
        }
        bound = self.run.model.objective_bound
        return counts if bound is None else {**counts, "flatObjectiveBound": bound}

    def text(self, as_json: bool) -> list[str]:
        if not as_json:
            return self.flatzinc.pieces
        from mznflat.emit.flatzinc_json import to_json

        return to_json(self.view())

    def view(self) -> View:
        from mznflat.flat.view import view_of

        return view_of(self.selection)


def compile_program(program: Program, options: Options) -> Compiled:
    options.prepare(program)
    return compile_rewritten(rewrite_program(program), program, options)


def rewrite_program(program: Program) -> Rewritten:
    model = check_model(program)
    return Rewritten(model, rewrite_model(model))


def compile_rewritten(rewritten: Rewritten, program: Program, options: Options) -> Compiled:
    first = _start(rewritten, program, options)
    compiled = _flatten(rewritten.model, first, options)
    # A second pass could draw other random numbers, and be another model.
    if options.optimize < 2 or compiled.is_unsatisfiable or first.run.random is not None:
        return compiled
    from mznflat.lower.found_domains import carry_domains, needs_new_predicate

    second = _start(rewritten, program, options)
    second.run.trace, second.run.trace_to_section = lambda text: None, lambda traced: None
    carry_domains(rewritten.model, first, second)
    try:
        again = _flatten(rewritten.model, second, options)
    except Fault:
        # What is merely undefined for a variable can be an error once that is fixed.
        return compiled
    if (again.is_wide and not compiled.is_wide) or needs_new_predicate(rewritten.model, first.run, second.run):
        return compiled
    # A domain that came from `lb` or `ub` in the first pass can contradict what those give in the second.
    if again.is_unsatisfiable:
        return compiled
    again.run.model.warnings = first.run.model.warnings
    return again


def _start(rewritten: Rewritten, program: Program, options: Options) -> Lowering:
    model, capabilities = rewritten.model, options.target.capabilities
    run = Run(options.trace, options.seed, program.limits)
    run.model.sets_as_booleans = not capabilities.sets or "nosets.mzn" in program.library_includes
    run.model.capabilities, run.model.counts_removed = capabilities, options.counts_removed
    run.model.level = options.optimize
    run.watchdog.report = None if options.progress is None else partial(options.progress, run.model)
    run.trace_to_section = options.trace_to_section
    run.model.warnings += program.warnings
    lowering = Lowering(model.checker, run, rewriter=rewritten.rewriter)
    while rewritten.arrays:
        rewritten.arrays.pop().forget_parts()
    lowering.arrays = rewritten.arrays
    lowering.tracker = Tracker() if options.annotate or options.profile or model.checker.shows_locals else None
    return lowering


def _flatten(model: CheckedModel, lowering: Lowering, options: Options) -> Compiled:
    run = lowering.run
    try:
        output_model = _evaluate(model, lowering, options)
        run.watchdog.begin("simplifying")
        run_passes(run.model, PASSES[run.model.capabilities.passes])
        selection = run.model.selection
        if model.checker.program.overlay.is_foreign and not run.model.capabilities.linear:
            from mznflat.redefinitions import redefine

            selection = redefine(selection, lowering, lambda copy: run_passes(copy.model, REDEFINED))
        provisos = find_provisos(run.model, selection)
        run.watchdog.begin("writing")
        flatzinc = write_flatzinc(selection, run, options.annotate)
    except Inconsistent as failure:
        return _unsatisfiable(run, failure, model.goal, options)
    except Fault as fault:
        fault.message = readable(run, fault.message)
        fault.span = fault.span or run.model.origin
        raise
    compiled = Compiled(run, model.goal, selection, flatzinc, output_model.text(provisos))
    # A file for 64 bits has no proviso about the range of a 32-bit solver.
    has_own_range = (
        run.model.capabilities.unbounded_range > 0
        or run.model.capabilities.largest_wide > 0
        or run.model.capabilities.linear
    )
    compiled.is_wide = run.model.width == WIDE or (not has_own_range and len(open_integers(selection)) > 0)
    if options.profile and lowering.tracker is not None:
        from mznflat.emit.profile import profile

        compiled.profile = profile(run.model, lowering.tracker)
    return compiled


def _evaluate(model: CheckedModel, lowering: Lowering, options: Options) -> OutputModel:
    """Fill the flat model."""
    run = lowering.run
    evaluate_parameters(model, lowering)
    for variable, domains in late_domains(model).items():
        lowering.post_once_made(variable, domains)
    for variable in model.variables:
        lowering.cell(variable).force(run, 0)
    pending = model.constraints[::-1]
    # A second pass reads them again.
    if model.checker.program.is_disposable and options.optimize < 2:
        model.constraints.clear()
    while pending:
        lowering.post(pending.pop())
    objective = None if model.objective is None else lowering.evaluate_at_root(model.objective)
    search = [Search(lowering.evaluate_at_root(each), each.span) for each in model.search]
    output_model = OutputModel(model, lowering, options.target.capabilities.floats)
    output_model.write(options.output, objective)
    run.model.goal = Goal(model.goal, output_model.objective, search)
    run.model.goal.objective_span = None if model.objective is None else model.objective.span
    return output_model


def _unsatisfiable(run: Run, failure: Inconsistent, goal: str, options: Options) -> Compiled:
    failure.message = f"the model has no solution: {failure.message}"
    failure.span = failure.span or run.model.origin
    run.model.warnings.append(failure.diagnostic("warning"))
    contradiction = Run(run.trace, run.seed)
    if run.model.capabilities.linear:
        contradiction.model.add(FlatCall("int_lin_le", [Vector([1]), Vector([1]), 0], TRUE), None)
    else:
        contradiction.model.add(FlatCall("bool_eq", [False, True], TRUE), None)
    select(contradiction.model)
    selection = contradiction.model.selection
    compiled = Compiled(run, goal, selection, write_flatzinc(selection, run), empty_output_model(options.output))
    compiled.is_unsatisfiable = True
    return compiled


def inline_program(program: Program, options: Options) -> list[str]:
    """The model, and what data it was given, as self-contained MiniZinc."""
    from mznflat.emit.source.minizinc import write_minizinc

    program.is_shown = True
    options.target.attach(program)
    model = check_model(program)
    rewriter = rewrite_model(model)
    lowering = Lowering(model.checker, Run(options.trace, options.seed, program.limits), rewriter=rewriter)
    leave_inputs_open(model, lowering)
    return write_minizinc(model, rewriter, OutputModel(model, lowering).assignment)
