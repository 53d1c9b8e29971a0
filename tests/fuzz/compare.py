"""Compare the compiler with the semantics on one model."""

import re
import traceback
from collections import Counter
from typing import NamedTuple

import mznflat
from tests.fuzz import meaning
from tests.fuzz.annotations import misplaced_strength
from tests.fuzz.excuses import (
    LARGEST_32,
    excuse_for_refusal,
    has_unbounded_variable,
    is_only_about_chuffed,
    passes_limit,
    warnings_of_width,
)
from tests.fuzz.magnitude import largest_number
from tests.fuzz.solvers import SOLVERS, TARGETS, UndecidedError, solvers_in_turn
from tests.fuzz.tree import text
from tests.support.flatzinc import FlatZincError
from tests.support.gecode import SolverError
from tests.support.solving import frozen

SEPARATOR = "----------\n"


class Setting(NamedTuple):
    target: str = "std"
    level: int = 1
    solver: str = "evaluator"


class Failure(NamedTuple):
    """`kind` stays the same while a model shrinks."""

    kind: str
    detail: str


class Outcome(NamedTuple):
    """`solver` is the one whose answer was compared, if any. `remarks` name what was excused or left undecided."""

    failure: Failure | None
    solver: str | None
    remarks: list


def general(message):
    return re.sub(r"`[^`]*`|-?\d[\d,.]*", "_", message)[:110]


def thinned(printed):
    """A solver may give one answer thousands of times, and twice shows as much."""
    counts, kept = Counter(), []
    for block in printed.split(SEPARATOR):
        counts[block] += 1
        if counts[block] <= 2:
            kept.append(block)
    return SEPARATOR.join(kept)


def shown_by(answer, solutions):
    if answer.names is None:
        return [str(each).rstrip("\n") for each in solutions]
    return [tuple([frozen(each[name]) for name in answer.names]) for each in solutions]


def mismatch(answer, solutions):
    found = shown_by(answer, solutions)
    distinct = set(found)
    lost = answer.shown - distinct if answer.optimal is None or not found else set()
    if lost or distinct - answer.shown:
        lost, extra = (sorted(map(str, each))[:4] for each in (lost, distinct - answer.shown))
        return Failure("wrong solutions", f"over {answer.names or 'the output'}, lost {lost}, extra {extra}")
    if answer.optimal is None:
        if len(found) > len(distinct):
            return Failure("repeated solutions", "{} is printed {} times".format(*Counter(found).most_common(1)[0]))
    elif found[-1] not in answer.optimal or solutions[-1].objective != answer.optimum:
        last = f"{found[-1]} at {solutions[-1].objective}"
        return Failure(
            "wrong optimum", f"the last is {last}, not one of {list(answer.optimal)[:4]} at {answer.optimum}"
        )
    return None


class Comparison:
    def __init__(self, model, answer, setting, solvers):
        self.model, self.answer, self.setting, self.solvers = model, answer, setting, solvers
        self.target = TARGETS[setting.target]
        self.solver = None
        self.remarks = []

    def failure(self):
        stage = "refused"
        try:
            flat = mznflat.compile_string(text(self.model), solver=self.target.name, optimize=self.setting.level)
            stage = "refused to print"
            return self.judge(flat)
        except mznflat.CompileError as error:
            excuse = excuse_for_refusal(error.diagnostics[0], self.model, self.answer, self.target)
            # Only the output item's own arithmetic can still go wrong while printing.
            if excuse is None or (stage != "refused" and "overflow" not in excuse):
                return Failure(f"{stage}: {general(error.diagnostics[0].message)}", str(error))
            self.remarks.append(excuse)
            return None
        except SolverError as error:
            return Failure(general(" ".join(str(error).split("\n")[:2])), str(error))
        except FlatZincError as error:
            return Failure("bad FlatZinc: " + general(str(error).split("\n")[0]), str(error))
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1].name
            return Failure(f"{type(error).__name__} in {where}", traceback.format_exc(-4))

    def excused_turns(self, turns, warnings):
        """Who is left to ask, after warnings of numbers that a solver cannot follow."""
        if not warnings or self.target.is_32_bit:
            return turns
        if all(map(is_only_about_chuffed, warnings)):
            self.remarks.append("warned: too wide for Chuffed, which was not asked")
            return ["gecode" if name == "chuffed" else name for name in turns]
        self.remarks.append("warned: past 32 bits, so no 32-bit solver was asked")
        return ["64-bit evaluator"]

    def may_bound_objective(self):
        return self.answer.optimal is not None and self.target.is_32_bit and self.setting.level > 0

    def mismatch_without_objective(self, flat, solver):
        """A bound on the objective may cut off no solution, not even a bad one."""
        try:
            printed = self.solvers[solver](flat.text[: flat.text.rindex("\nsolve ")] + "\nsolve satisfy;\n")
        except UndecidedError:
            return None
        lost = self.answer.shown - set(shown_by(self.answer, flat.solutions(thinned(printed))))
        return Failure("lost without the objective", str(sorted(map(str, lost))[:4])) if lost else None

    def judge(self, flat):
        flatzinc, founded = flat.text, []
        for warning in warnings_of_width(flat.warnings):
            if passes_limit(self.model, warning.message):
                founded.append(warning)
            elif has_unbounded_variable(self.model):
                self.remarks.append("warned: a variable without bounds, which excuses nothing")
            else:
                return Failure("needless warning: " + general(warning.message), str(warning))
        turns = self.excused_turns(solvers_in_turn(self.setting.solver, self.target, flatzinc), founded)
        if self.target.is_linear and largest_number(self.model) > LARGEST_32 // 64:
            # Its big-Ms need more bits than the model's own numbers, and the target warns of no solver's limit.
            turns = ["64-bit evaluator" if name in ("evaluator", "gecode") else name for name in turns]
        for name in dict.fromkeys(turns):
            try:
                printed = self.solvers[name](flatzinc)
            except UndecidedError:
                self.remarks.append(f"undecided by {name}")
                continue
            self.solver = name
            if failure := mismatch(self.answer, list(flat.solutions(thinned(printed)))):
                return failure
            if self.may_bound_objective() and (failure := self.mismatch_without_objective(flat, name)):
                return failure
            break
        else:
            self.remarks.append("undecided by every solver")
        misplaced = misplaced_strength(self.model, flatzinc)
        return misplaced and Failure(*misplaced)


def compare(model, setting, answer=None, solvers=SOLVERS):
    comparison = Comparison(model, answer or meaning.answer(model), setting, solvers)
    return Outcome(comparison.failure(), comparison.solver, comparison.remarks)
