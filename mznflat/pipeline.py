"""The stages in order: check, rewrite and flatten, simplify, emit."""

from __future__ import annotations

from collections.abc import Callable

from mznflat.builtins.tracing import readable
from mznflat.check.model import CheckedModel, check_model
from mznflat.diagnostics import Diagnostic, Fault, Inconsistent
from mznflat.emit.capabilities import adapt_search
from mznflat.emit.flatzinc import UNSATISFIABLE, FlatZinc, Goal, write_flatzinc
from mznflat.emit.output_model import OutputModel, OutputSettings, empty_output_model
from mznflat.flat.merging import merge_nested
from mznflat.flat.polarity import mark_polarities
from mznflat.flat.simplify import simplify
from mznflat.flatten.control import UNWRITTEN
from mznflat.flatten.run import Run
from mznflat.rewrite.parameters import evaluate_parameters
from mznflat.rewrite.rewriter import Rewriter
from mznflat.solving.targets import Target
from mznflat.syntax.program import Program


class Options:
    def __init__(
        self, target: Target, output: OutputSettings, optimize: int, seed: int, trace: Callable[[str], None]
    ) -> None:
        self.target = target
        self.output = output
        self.optimize = optimize
        self.seed = seed
        self.trace = trace


class Compiled:
    def __init__(self, flatzinc: FlatZinc, output_model: str, goal: str, run: Run) -> None:
        self.flatzinc = flatzinc
        self.output_model = output_model
        self.goal = goal
        self.warnings: list[Diagnostic] = run.warnings
        # Freeing the flat model takes time, which a process that is about to exit can save.
        self.run = run


def compile_program(program: Program, options: Options) -> Compiled:
    program.overlay, capabilities = options.target.overlay, options.target.capabilities
    model = check_model(program)
    run = Run(options.trace, options.seed)
    run.sets_as_booleans = not capabilities.sets or "nosets.mzn" in program.library_includes
    run.array_extremum = capabilities.array_extremum
    try:
        flatzinc, output_model = _flatten(model, Rewriter(model.checker, run), options)
    except Inconsistent as failure:
        failure.message = f"the model has no solution: {failure.message}"
        failure.span = failure.span or run.origin
        run.warnings.append(failure.diagnostic("warning"))
        flatzinc, output_model = (
            FlatZinc(list(UNSATISFIABLE), {"flatConstraints": 1}),
            empty_output_model(options.output),
        )
    except Fault as fault:
        fault.message = readable(run, fault.message)
        raise
    return Compiled(flatzinc, output_model, model.goal, run)


def _flatten(model: CheckedModel, rewriter: Rewriter, options: Options) -> tuple[FlatZinc, str]:
    run, capabilities = rewriter.run, options.target.capabilities
    evaluate_parameters(model, rewriter)
    for variable in model.variables:
        rewriter.cell(variable).force(run)
    for constraint in model.constraints:
        rewriter.post(constraint)
    objective = None if model.objective is None else rewriter.evaluate_at_root(model.objective)
    search = [adapt_search(run, capabilities, rewriter.evaluate_at_root(each), each.span) for each in model.search]
    output_model = OutputModel(model, rewriter)
    text = output_model.write(options.output, objective)
    if options.optimize:
        used = [*search, *(output.value for output in output_model.outputs)]
        simplify(run)
        merge_nested(run, used)
        if capabilities.half_reification:
            mark_polarities(run, used)
    goal = Goal(model.goal, output_model.objective, [each for each in search if each.name not in UNWRITTEN])
    flatzinc = write_flatzinc(run, output_model.names, output_model.outputs, goal, capabilities)
    if options.target.folder:
        from mznflat.emit.redefinitions import apply_redefinitions

        flatzinc = apply_redefinitions(flatzinc, model.checker, run)
    return flatzinc, text
