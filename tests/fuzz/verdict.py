"""Whether the solutions that were shown, and the status that was claimed, are true of a model."""

from collections import Counter
from typing import NamedTuple

from tests.support.solving import frozen

WITHHELD = ("satisfied", "unknown")


class Failure(NamedTuple):
    """`kind` stays the same while a model shrinks."""

    kind: str
    detail: str


class Those:
    """The solutions that pass a test, where there are too many to list. It stands for a set that is not empty."""

    def __init__(self, test):
        self.test = test

    def __contains__(self, values):
        return self.test(*values)


def shown_by(answer, solutions):
    if answer.names is None:
        return [str(each).rstrip("\n") for each in solutions]
    return [tuple([frozen(each[name]) for name in answer.names]) for each in solutions]


def some(solutions):
    return sorted(map(str, solutions))[:4]


def false_list(answer, solutions, found, is_complete):
    """Python tells solutions apart by their values too, and the command, which gives none, by their text alone."""
    names = list(solutions[0]) if answer.names is None and solutions else []
    values = [tuple([frozen(each[name]) for name in names]) for each in solutions]
    counts = Counter(zip(found, values, strict=True))
    if len(counts) < len(found):
        return Failure("repeated solutions", "{} is printed {} times".format(*counts.most_common(1)[0]))
    if is_complete and (lost := answer.shown - set(found)):
        return Failure("false claim of complete", f"over {answer.names or 'the output'}, lost {some(lost)}")
    if is_complete and names:
        lost = {tuple([scope[name] for name in names]) for scope in answer.scopes} - set(values)
        if lost:
            return Failure("solutions that print alike are lost", f"over {names}, lost {some(lost)}")
    return None


def mismatch(answer, solutions, status="complete"):
    """What is untrue, or None. A status that claims nothing is never untrue."""
    found = shown_by(answer, solutions)
    if extra := [each for each in found if each not in answer.shown]:
        return Failure("wrong solutions", f"over {answer.names or 'the output'}, extra {some(extra)}")
    if "unbounded" in status:
        is_unbounded = answer.optimum in (float("inf"), float("-inf"))
        is_true = is_unbounded or ("unsatisfiable" in status and not answer.shown)
        return None if is_true else Failure("false claim of unbounded", status)
    if answer.shown and (status == "unsatisfiable" or (status == "complete" and not found)):
        return Failure("false claim of unsatisfiable", "there is a solution")
    if answer.optimal is None:
        return false_list(answer, solutions, found, status == "complete")
    if status == "complete":
        objective = solutions[-1].objective
        is_misprinted = objective is not None and abs(objective - answer.optimum) > answer.tolerance
        if found[-1] not in answer.optimal or is_misprinted:
            detail = f"over {answer.names or 'the output'}, the last is {found[-1]} at {objective}"
            return Failure("false claim of optimal", f"{detail}; the optimum is {answer.optimum}")
    return None
