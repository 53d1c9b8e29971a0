"""What `fzn-cpsat` does, without a process of its own."""

import time

from mznflat.base.diagnostics import CompileError, Diagnostic, Fault
from mznflat.base.source import Source
from mznflat.output.reader import as_text
from mznflat.solving.flatzinc_reader import read_flatzinc
from mznflat.solving.jobs import Flags, Job
from mznflat.targets.configurations import find_configuration


def run_cpsat(flatzinc, seconds=60, flags=("-a",), log=print):
    from mznflat.solving.cpsat.engine import solve

    said, settings = [], Flags()
    settings.read(find_configuration("cpsat"), [*flags, "-t", str(round(1000 * seconds))])
    try:
        selection = read_flatzinc(Source("model.fzn", flatzinc))
        job = Job(selection, settings, said.append, log, time.monotonic())
        status = solve(job)
    except Fault as fault:
        raise CompileError([fault.diagnostic()]) from None
    if not status and job.seconds_left() < 0.1 * seconds:
        raise TimeoutError
    job.finish(status)
    for each in said:
        if isinstance(each, Diagnostic):
            log(str(each))
    return as_text(said)
