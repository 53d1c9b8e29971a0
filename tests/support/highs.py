"""HiGHS on FlatZinc text, as `fzn-highs` runs it but without a process."""

import time

from mznflat.base.diagnostics import Diagnostic
from mznflat.base.source import Source
from mznflat.output.reader import as_text
from mznflat.solving.flatzinc_reader import read_flatzinc
from mznflat.solving.jobs import Flags, Job
from mznflat.targets.configurations import find_configuration


def run_highs(flatzinc, *flags, log=lambda text: None):
    """Without flags it lists every solution, or every better one."""
    from mznflat.solving.highs.search import solve

    said, settings = [], Flags()
    settings.read(find_configuration("highs"), flags or ["-a"])
    selection = read_flatzinc(Source("<linear>", flatzinc))
    job = Job(selection, settings, said.append, log, time.monotonic())
    job.finish(solve(job))
    for each in said:
        if isinstance(each, Diagnostic):
            log(str(each))
    return as_text(said)
