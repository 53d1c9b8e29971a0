"""The stages in order: check, rewrite and flatten, simplify, emit."""

from __future__ import annotations

from collections.abc import Callable

from mznflat.builtins.tracing import readable
from mznflat.check.model import CheckedModel, check_model
from mznflat.diagnostics import Diagnostic, Fault, Inconsistent
from mznflat.emit.flatzinc import UNSATISFIABLE, FlatZinc, Goal, write_flatzinc
from mznflat.emit.output_model import OutputModel, OutputSettings, empty_output_model
from mznflat.flat.simplify import simplify
from mznflat.flatten.control import UNWRITTEN
from mznflat.flatten.run import Run
from mznflat.rewrite.parameters import evaluate_parameters
from mznflat.rewrite.rewriter import Rewriter
from mznflat.syntax.program import Program


class Compiled:
    def __init__(self, flatzinc: FlatZinc, output_model: str, goal: str, run: Run) -> None:
        self.flatzinc = flatzinc
        self.output_model = output_model
        self.goal = goal
        self.warnings: list[Diagnostic] = run.warnings
        # Freeing the flat model takes time, which a process that is about to exit can save.
        self.run = run


def compile_program(
    program: Program, settings: OutputSettings, optimize: int, seed: int, trace: Callable[[str], None]
) -> Compiled:
    model = check_model(program)
    run = Run(trace, seed)
    try:
        flatzinc, output_model = _flatten(model, Rewriter(model.checker, run), settings, optimize)
    except Inconsistent as failure:
        failure.message = f"the model has no solution: {failure.message}"
        run.warnings.append(failure.diagnostic("warning"))
        flatzinc, output_model = FlatZinc(list(UNSATISFIABLE), {"flatConstraints": 1}), empty_output_model(settings)
    except Fault as fault:
        fault.message = readable(run, fault.message)
        raise
    return Compiled(flatzinc, output_model, model.goal, run)


def _flatten(model: CheckedModel, rewriter: Rewriter, settings: OutputSettings, optimize: int) -> tuple[FlatZinc, str]:
    run = rewriter.run
    evaluate_parameters(model, rewriter)
    for variable in model.variables:
        rewriter.cell(variable).force(run)
    for constraint in model.constraints:
        rewriter.post(constraint)
    objective = None if model.objective is None else rewriter.evaluate_at_root(model.objective)
    search = [rewriter.evaluate_at_root(annotation) for annotation in model.search]
    output_model = OutputModel(model, rewriter)
    text = output_model.write(settings, objective)
    if optimize:
        simplify(run)
    goal = Goal(model.goal, output_model.objective, [each for each in search if each.name not in UNWRITTEN])
    return write_flatzinc(run, output_model.names, output_model.outputs, goal), text
