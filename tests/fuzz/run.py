"""A long run of the generator: `python -m tests.fuzz.run --models 100000 --seed 1 --save slice-1.json`.

Each model draws a kind, a target, a level, a route and a solver. Model number K of a seed is always the same, so with
the same options `--first K --models 1` repeats it.
"""

import argparse
import os
import re
import sys
import time

from tests.fuzz.compare import compare
from tests.fuzz.kinds import KINDS, Plan, draw
from tests.fuzz.shrink import shrink
from tests.fuzz.solvers import LEVELS, TARGETS
from tests.fuzz.tally import Tally
from tests.support.verifying import verify_after_each_pass


def parse_options():
    parser, usual = argparse.ArgumentParser(description=__doc__), Plan()
    only = {"action": "append", "help": "only this one; may be repeated"}
    parser.add_argument("--models", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first model")
    parser.add_argument("--kind", dest="kinds", choices=KINDS, **only)
    parser.add_argument("--target", dest="targets", choices=TARGETS, **only)
    parser.add_argument("--level", dest="levels", type=int, choices=LEVELS, **only)
    parser.add_argument("--int-bits", dest="bits", type=int, choices=usual.bits, **only)
    parser.add_argument(
        "--real", type=float, help=f"the real solvers' share of what the evaluator could decide ({usual.real})"
    )
    parser.add_argument(
        "--processes", type=float, help=f"the command's share of the real solvers' models ({usual.processes})"
    )
    parser.add_argument("--save", metavar="FILE", help="write the counts, for `python -m tests.fuzz.tally` to add up")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="start no model after this long")
    parser.add_argument("--progress", type=float, default=60, help="seconds between lines of progress")
    parser.add_argument("--shrink", type=int, default=3, help="how many failures of each sort to shrink and print")
    parser.add_argument("--failures", default="", help="shrink only the failures that match this regular expression")
    parser.add_argument("--exit-first", action="store_true", help="stop at the first failure")
    return parser.parse_args()


def shrunk_report(sample, setting, outcome):
    failure = outcome.failure
    if "does not end" not in failure.kind:
        sample, failure = shrink(sample, failure, lambda smaller: compare(smaller, setting).failure)
    how = f"{' '.join(setting.flags())}, route {setting.route}, solved by {outcome.solver or setting.solver}"
    return f"% {how}\n% {failure.kind}\n{sample.text}{failure.detail}\n"


def cpu_seconds():
    """Of this process and of the solvers and commands that it has run."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def main():
    options = parse_options()
    plan = Plan(**{name: given for name in Plan._fields if (given := getattr(options, name)) is not None})
    tally = Tally()
    verify_after_each_pass()
    started = reported = time.monotonic()
    for number in range(options.first, options.first + options.models):
        before = cpu_seconds()
        kind, sample, setting = draw(plan, number)
        outcome = compare(sample, setting)
        tally.add(f"{plan.seed}/{number}", kind, setting, outcome, cpu_seconds() - before)
        failure = outcome.failure and f"{kind}: {outcome.failure.kind}"
        if failure and len(tally.failures[failure]) <= options.shrink and re.search(options.failures, failure):
            print(f"% model {number}, {kind}\n{shrunk_report(sample, setting, outcome)}", flush=True)
        now = time.monotonic()
        if now - started > options.seconds or (failure and options.exit_first):
            break
        if now - reported > options.progress:
            print(f"% {tally.headline()}", flush=True)
            reported = now
    tally.slices.append((plan.seed, options.first, options.first + tally.counts.total()))
    if options.save:
        tally.save(options.save)
    print(tally.summary())
    return 1 if tally.failures else 0


if __name__ == "__main__":
    sys.exit(main())
