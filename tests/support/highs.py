"""HiGHS on FlatZinc text, as `fzn-highs` runs it but without a process."""

import time

from mznflat.base.source import Source
from mznflat.solving.flatzinc_reader import read_flatzinc
from mznflat.solving.jobs import Flags, Job
from mznflat.targets.configurations import find_configuration


def run_highs(flatzinc, *flags, log=lambda text: None):
    """Without flags it lists every solution, or every better one."""
    from mznflat.solving.highs.search import solve

    printed = []
    view = read_flatzinc(Source("<linear>", flatzinc))
    job = Job(view, Flags(find_configuration("highs"), flags or ["-a"]), printed.append, log, time.monotonic())
    job.finish(solve(job))
    for warning in job.warnings:
        log(str(warning))
    return "".join(filter(str.strip, printed))
