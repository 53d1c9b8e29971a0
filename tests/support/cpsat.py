"""What `fzn-cpsat` does, without a process of its own."""

import time

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.base.source import Source
from mznflat.solving.flatzinc_reader import read_flatzinc
from mznflat.solving.jobs import Flags, Job
from mznflat.targets.configurations import find_configuration


def run_cpsat(flatzinc, seconds=60, flags=("-a",), log=print):
    from mznflat.solving.cpsat.engine import solve

    printed = []
    words = [*flags, "-t", str(round(1000 * seconds))]
    try:
        view = read_flatzinc(Source("model.fzn", flatzinc))
        job = Job(view, Flags(find_configuration("cpsat"), words), printed.append, log, time.monotonic())
        status = solve(job)
    except Fault as fault:
        raise CompileError([fault.diagnostic()]) from None
    if not status and job.seconds_left() < 0.1 * seconds:
        raise TimeoutError
    job.finish(status)
    for warning in job.warnings:
        log(str(warning))
    return "".join(printed)
