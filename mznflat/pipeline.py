"""The stages in order: check, rewrite, lower and evaluate, and the passes of the flat model."""

from __future__ import annotations

from mznflat.base.lean import TYPE_CHECKING, Any, Callable, Iterable, partial

from mznflat.base.diagnostics import Fault, Inconsistent, Traced
from mznflat.check.model import CheckedModel, check_model
from mznflat.emit.flatzinc import FlatZinc
from mznflat.evaluate.builtins.tracing import readable
from mznflat.evaluate.run import Run
from mznflat.flat.calls import FlatCall
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.selection import Goal, Search, Selection
from mznflat.flat.core.variables import TRUE, Vector
from mznflat.flat.operations import BOOL_EQ, INT_LIN_LE
from mznflat.flat.origins import Tracker
from mznflat.lower.late_domains import late_domains
from mznflat.lower.lowering import Lowering
from mznflat.lower.parameters import evaluate_parameters, leave_inputs_open
from mznflat.output.output_model import OutputModel
from mznflat.output.ozn import OutputSettings, empty_output_model
from mznflat.passes.select import select
from mznflat.passes.sequence import CLOSING, PASSES, REDEFINED, run_passes
from mznflat.rewrite.rewriter import Rewriter, rewrite_model
from mznflat.syntax.program import Program
from mznflat.targets.capabilities import STRICT_GAP, WIDE, Capabilities
from mznflat.values.arrays import Array

if TYPE_CHECKING:
    from mznflat.flat.profile import Profile


def compile_program(
    program: Program, capabilities: Capabilities, options: Options, rewritten: Rewritten | None = None
) -> Compiled:
    """Run all the stages, or with `rewritten` those that depend on the data."""
    rewritten = rewritten or rewrite_program(program)
    options.end_stage("checking")
    first = _new_round(rewritten, program, capabilities, options)
    compiled = _flatten(rewritten.model, first, options)
    # A second pass could draw other random numbers, and be another model.
    if options.optimize < 2 or compiled.is_unsatisfiable or first.run.random is not None:
        return compiled
    second = _new_round(rewritten, program, capabilities, options)
    return _flatten_again(rewritten.model, first, second, options, compiled) or compiled


def rewrite_program(program: Program) -> Rewritten:
    model = check_model(program)
    return Rewritten(model, rewrite_model(model))


def _flatten(model: CheckedModel, lowering: Lowering, options: Options) -> Compiled:
    """One round: evaluate, run the passes, and run them again on what a solver's library redefines."""
    run, capabilities = lowering.run, lowering.run.model.capabilities
    after_pass = options.after_pass if options.profile is None else options.time_pass
    try:
        output_model = _evaluate(model, lowering, options)
        run.watchdog.begin("simplifying")
        run_passes(run.model, PASSES[capabilities.passes], after_pass)
        finished = run.model
        if model.checker.program.overlay.is_foreign and not capabilities.linear:
            from mznflat.redefinitions import redefine

            finished = redefine(lowering, lambda copy: run_passes(copy, REDEFINED, after_pass))
        run_passes(finished, CLOSING, after_pass)
    except Inconsistent as failure:
        options.end_stage(run.watchdog.stage)
        return _unsatisfiable(run, failure, model.goal, options)
    except Fault as fault:
        fault.message = readable(run, fault.message)
        fault.span = fault.span or run.model.origin
        raise
    selection = finished.selection
    compiled = Compiled(run, model.goal, selection, output_model.text(selection.provisos), options.annotate)
    # A file for 64 bits has no proviso about the range of a 32-bit solver.
    compiled.is_wide = run.model.width == WIDE or (capabilities.assumes_64_bits and len(selection.open_integers()) > 0)
    return compiled


def ignore(said: object) -> None:
    """Drop what a model traces."""


class Options:
    """What the user chooses about a compile, beside the target."""

    def __init__(self) -> None:
        self.optimize = 1
        self.seed = 0
        # How wide an unknown solver's integers are, or 0 for the target's default.
        self.int_bits = 0
        self.half_reification = True
        self.strict_gap = STRICT_GAP
        self.output = OutputSettings()
        self.annotate = False
        # Serves one compile, and its clock runs from when it is made.
        self.profile: Profile | None = None
        self.trace: Callable[[str], None] | None = None
        self.trace_to_section: Callable[[Traced], None] | None = None
        self.progress: Callable[[FlatModel, str], None] | None = None
        self.after_pass: Callable[[str, FlatModel], None] | None = None

    def end_stage(self, name: str) -> None:
        if self.profile is not None:
            self.profile.end_stage(name)

    def time_pass(self, name: str, model: FlatModel) -> None:
        """Charge a pass with its time, and go on to `after_pass`."""
        if self.profile is not None:
            self.profile.end_pass(name)
        if self.after_pass is not None:
            self.after_pass(name, model)


class Rewritten:
    """A checked model, with its globals inlined as far as its text decides."""

    def __init__(self, model: CheckedModel, rewriter: Rewriter) -> None:
        self.model = model
        self.rewriter = rewriter
        # The arrays among its literals. A run leaves notes on them, which the next run has to forget.
        self.arrays: list[Array] = []


class Compiled:
    """The result of a compile. The run is kept because freeing it takes time, which an exiting process can save."""

    def __init__(self, run: Run, goal: str, selection: Selection, output_model: str, annotate: bool) -> None:
        self.run = run
        self.goal = goal
        self.selection = selection
        self.output_model = output_model
        self.annotate = annotate
        # Empty until `text` is called.
        self.flatzinc: Iterable[str] = []
        self.is_unsatisfiable = False
        # Whether only a 64-bit solver can run it.
        self.is_wide = False

    def counts(self) -> dict[str, int]:
        """The size of the FlatZinc, and what the passes did on the way."""
        removed, bound = self.run.model.removed, self.run.model.objective_bound
        counts = {**self.selection.counts(), **{f"removedBy{name}": count for name, count in removed.items()}}
        return counts if bound is None else {**counts, "flatObjectiveBound": bound}

    def kinds(self) -> set[str]:
        """The kinds of its variables that not every solver has: the tags `set` and `float`, and WIDE."""
        counts = self.selection.counts()
        kinds = {kind for kind in ("set", "float") if counts.get(f"flat{kind.title()}Vars")}
        return {*kinds, WIDE} if self.is_wide else kinds

    def profile(self, profile: Profile | None) -> list[dict[str, Any]]:
        """End the profile of this compile, once its text is written, and return the rows."""
        if profile is None:
            return []
        profile.end_stage("writing")
        if not self.is_unsatisfiable:
            profile.count_written(self.run.model)
        return profile.rows()

    def text(self, as_json: bool) -> Iterable[str]:
        """Refuse what has no literal, or return the FlatZinc or FlatZinc-JSON, which is made as it is iterated."""
        if as_json:
            from mznflat.emit.flatzinc_json import to_json

            return to_json(self.selection)
        if not self.flatzinc:
            self.run.watchdog.begin("writing")
            try:
                self.flatzinc = FlatZinc(self.selection, self.run.model.step, self.annotate)
            except Fault as fault:
                fault.span = fault.span or self.run.model.origin
                raise
        return self.flatzinc


def _new_round(rewritten: Rewritten, program: Program, capabilities: Capabilities, options: Options) -> Lowering:
    """Set up an evaluation with an empty flat model."""
    run = Run(options.trace or ignore, options.seed, program.limits)
    run.watchdog.report = None if options.progress is None else partial(options.progress, run.model)
    run.trace_to_section = options.trace_to_section
    flat, checker = run.model, rewritten.model.checker
    flat.capabilities = capabilities if options.half_reification else capabilities.but(half_reification=False)
    flat.sets_as_booleans = not capabilities.sets or "nosets.mzn" in program.library_includes
    flat.level, flat.strict_gap = options.optimize, options.strict_gap
    flat.warnings += program.warnings
    lowering = Lowering(checker, run, rewriter=rewritten.rewriter)
    while rewritten.arrays:
        rewritten.arrays.pop().forget_parts()
    lowering.arrays = rewritten.arrays
    shows_indices = options.annotate or checker.shows_locals
    if options.profile is not None:
        lowering.tracker = options.profile.tracker(flat, shows_indices)
    elif shows_indices:
        lowering.tracker = Tracker(True)
    return lowering


def _flatten_again(
    model: CheckedModel, first: Lowering, second: Lowering, options: Options, compiled: Compiled
) -> Compiled | None:
    """Flatten with the domains that the first round found. Returns None if the first round's result has to stand."""
    from mznflat.lower.found_domains import carry_domains, needs_new_predicate

    second.run.trace, second.run.trace_to_section = ignore, ignore
    carry_domains(model, first, second)
    try:
        again = _flatten(model, second, options)
    except Fault:
        # What is merely undefined for a variable can be an error once that is fixed.
        return None
    # A domain that came from `lb` or `ub` in the first round can contradict what those give in the second.
    if again.is_unsatisfiable or (again.is_wide and not compiled.is_wide):
        return None
    again.run.model.warnings = first.run.model.warnings
    return None if needs_new_predicate(model, first.run, second.run) else again


def _evaluate(model: CheckedModel, lowering: Lowering, options: Options) -> OutputModel:
    """Fill the flat model, and plan what a solution shows."""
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
    output_model = OutputModel(model, lowering, run.model.capabilities.floats)
    output_model.write(options.output, objective)
    run.model.goal = Goal(model.goal, output_model.objective, search)
    run.model.goal.objective_span = None if model.objective is None else model.objective.span
    return output_model


def _unsatisfiable(run: Run, failure: Inconsistent, goal: str, options: Options) -> Compiled:
    """Make FlatZinc that has no solution, with a warning that says why."""
    failure.message = f"the model has no solution: {failure.message}"
    failure.span = failure.span or run.model.origin
    run.model.warnings.append(failure.diagnostic("warning"))
    flat = FlatModel()
    if run.model.capabilities.linear:
        flat.add(FlatCall(INT_LIN_LE, [Vector([1]), Vector([1]), 0], TRUE), None)
    else:
        flat.add(FlatCall(BOOL_EQ, [False, True], TRUE), None)
    select(flat)
    compiled = Compiled(run, goal, flat.selection, empty_output_model(options.output), False)
    compiled.is_unsatisfiable = True
    return compiled


def check_data(model: CheckedModel, options: Options) -> None:
    """Evaluate the parameters and nothing else, which finds the errors in the data."""
    run = Run(options.trace or ignore, options.seed, model.checker.program.limits)
    run.trace_to_section = options.trace_to_section
    evaluate_parameters(model, Lowering(model.checker, run))


def inline_program(program: Program, options: Options) -> list[str]:
    """Stop after rewriting, and write the result as MiniZinc."""
    from mznflat.emit.source.minizinc import write_minizinc

    program.is_shown = True
    rewritten, run = rewrite_program(program), Run(options.trace or ignore, options.seed, program.limits)
    model, rewriter = rewritten.model, rewritten.rewriter
    lowering = Lowering(model.checker, run, rewriter=rewriter)
    leave_inputs_open(model, lowering)
    return write_minizinc(model, rewriter, OutputModel(model, lowering).assignment)
