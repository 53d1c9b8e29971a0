"""Compile a model, and count the work: each turn of a loop and each call is one step."""

from dataclasses import dataclass, field

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source
from mznflat.compiler import attach, find_target
from mznflat.evaluate.run import STEPS_PER_PULSE
from mznflat.pipeline import Options, compile_program
from mznflat.syntax.library import standard_library
from mznflat.syntax.program import Program


@dataclass
class Outcome:
    """All that a user sees of a compile. Two are equal whatever their `steps`."""

    flatzinc: str
    traced: list
    diagnostics: list
    steps: int = field(compare=False)


def _seen(diagnostic):
    return diagnostic.severity, diagnostic.line, diagnostic.column, diagnostic.message, diagnostic.notes


def outcome(text):
    program, options, traced, pulses = Program(standard_library()), Options(), [], []
    program.add_model(Source("m.mzn", text))
    options.trace, options.progress = traced.append, lambda model, stage: pulses.append(stage)
    try:
        compiled = compile_program(program, attach(find_target("std"), program), options)
    except Fault as fault:
        return Outcome("", traced, [_seen(fault.diagnostic())], 0)
    steps = (pulses.count("flattening") + 1) * STEPS_PER_PULSE - compiled.run.watchdog._steps_left
    return Outcome("".join(compiled.text(False)), traced, [*map(_seen, compiled.run.model.warnings)], steps)
