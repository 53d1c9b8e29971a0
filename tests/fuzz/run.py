"""A long run of the fuzzer: `python -m tests.fuzz.run --models 50000 --seed 1`.

Model number K of a seed is always the same, so `--first K --models 1` repeats it.
"""

import argparse
import itertools
import random
import signal
import sys
import time
from collections import Counter
from functools import partial

from tests.fuzz import meaning
from tests.fuzz.compare import UNDECIDED, Failure, compare, report, shrink
from tests.fuzz.generate import LEFT_OUT, Generator
from tests.support.solving import evaluator, run_gecode

SOLVERS = {"evaluator": evaluator, "gecode": run_gecode}
CPU_SECONDS_PER_MODEL = 1


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first model")
    parser.add_argument("--solver", choices=SOLVERS, default="evaluator")
    parser.add_argument("--target", default="std")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="start no model after this long")
    parser.add_argument("--shrink", type=int, default=3, help="how many failures of each kind to shrink and print")
    parser.add_argument("--exit-first", action="store_true", help="stop at the first failure")
    return parser.parse_args()


class TooSlow(BaseException):
    pass


def _give_up(*_):
    raise TooSlow


def compare_briefly(model, **options):
    """The evaluator does not propagate, so now and then a model would take it minutes."""
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS_PER_MODEL)
    try:
        return compare(model, **options)
    except TooSlow:
        return Failure(UNDECIDED, "")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def main():
    options = parse_options()
    check = partial(compare_briefly, solver=SOLVERS[options.solver], target=options.target)
    without = LEFT_OUT.get(options.target, ())
    deadline = time.monotonic() + options.seconds
    failures, undecided, ran, satisfiable = Counter(), [], 0, 0
    for number in itertools.islice(itertools.count(options.first), options.models):
        model = Generator(random.Random(f"{options.seed}/{number}").randrange, without).model()
        failure = check(model)
        ran += 1
        satisfiable += bool(meaning.solutions(model))
        if failure is not None and failure.kind == UNDECIDED:
            undecided.append(number)
        elif failure is not None:
            failures[failure.kind] += 1
            if failures[failure.kind] <= options.shrink:
                print(f"% model {number}\n{report(*shrink(model, failure, check))}", flush=True)
        if time.monotonic() > deadline or (failures and options.exit_first):
            break
    print(f"{ran} models ran, {satisfiable} with a solution; {failures.total()} failed")
    if undecided:
        print(f"{len(undecided)} were too much for the solver; repeat them with --solver gecode: {undecided}")
    for kind, count in failures.most_common():
        print(f"{count:6} {kind}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
