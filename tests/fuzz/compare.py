"""Compare what the compiler and a solver say of one sample with its true answer."""

import re
import traceback
from typing import NamedTuple

import mznflat
from tests.fuzz import routes
from tests.fuzz.excuses import (
    LARGEST_32,
    NAMES_32_BITS,
    excuse_for_refusal,
    excuse_for_silence,
    is_too_wide_for_chuffed,
    passes_limit,
)
from tests.fuzz.solvers import SOLVERS, TARGETS, UndecidedError, solvers_in_turn
from tests.fuzz.verdict import WITHHELD, Failure, mismatch, shown_by, some
from tests.support.flatzinc import FlatZincError
from tests.support.gecode import SolverError

# Only a solver that hangs needs this long for an easy sample, however busy the machine is.
PATIENT_SECONDS = 15


class Outcome(NamedTuple):
    """`solver` gave the answer that was compared, if any. `ending` is one of `tally.ENDINGS`."""

    failure: Failure | None
    solver: str | None
    ending: str
    remarks: list


def general(message):
    return re.sub(r"`[^`]*`|-?\d[\d,.]*", "_", message)[:110]


class Comparison:
    def __init__(self, sample, setting, solvers):
        self.sample, self.answer, self.setting, self.solvers = sample, sample.answer, setting, solvers
        self.target = TARGETS[setting.target]
        self.seconds = PATIENT_SECONDS if sample.is_easy else sample.seconds
        self.solver, self.ending = None, "undecided"
        self.remarks = []

    def failure(self):
        try:
            return self.by_text() if self.setting.route == "text" else self.by_other_route()
        except mznflat.CompileError as error:
            return self.refusal(routes.message_of(error.diagnostics[0]), str(error))
        except routes.RefusalError as error:
            return self.refusal(error.message, error.message.text)
        except UndecidedError:
            return self.out_of_time(self.solver)
        except SolverError as error:
            return self.solver_error(str(error))
        except FlatZincError as error:
            return Failure("bad FlatZinc: " + general(str(error).split("\n")[0]), str(error))
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)[-1].name
            return Failure(f"{type(error).__name__} in {where}", traceback.format_exc(-4))

    def refusal(self, message, detail):
        if " failed, " in message.text:
            return self.solver_error(message.text)
        excuse = excuse_for_refusal(message, self.sample, self.setting, self.target)
        if excuse is None:
            return Failure(f"refused: {general(message.text)}", detail)
        self.solver, self.ending = None, "refused"
        self.remarks.append(excuse)
        return None

    def solver_error(self, text):
        if self.sample.range_may_matter and "Number out of limits" in text:
            self.remarks.append("undecided: Gecode stopped with an error at the end of its range")
            return None
        return Failure(general(" ".join(text.split("\n")[:2])), text)

    def out_of_time(self, solver):
        if self.sample.is_easy and solver in ("gecode", "chuffed"):
            return Failure(f"{solver} does not end", f"it had {self.seconds} seconds")
        self.remarks.append(f"undecided by {solver}")
        return None

    def needless_warning(self, warnings):
        for each in warnings:
            is_founded = self.sample.lacks_bounds or passes_limit(self.sample, each.text)
            if NAMES_32_BITS.search(each.text) and not is_founded:
                return Failure("needless warning: " + general(each.text), each.text)
        return None

    def judge(self, said):
        if failure := mismatch(self.answer, said.solutions, said.status) or self.needless_warning(said.warnings):
            return failure
        if said.status not in WITHHELD:
            self.ending = "decided"
            return None
        if said.ran_out_of_time:
            return self.out_of_time(self.solver)
        excuse = excuse_for_silence(self.sample, self.target)
        if excuse is None:
            return Failure("a claim is withheld", " ".join(each.text for each in said.warnings))
        if not said.warnings:
            return Failure("a claim is withheld without a warning", said.status)
        self.ending = "withheld"
        self.remarks.append(excuse)
        return None

    def by_other_route(self):
        sample, setting = self.sample, self.setting
        self.solver = setting.solver
        if setting.route == "python":
            return self.judge(routes.by_python(routes.compiled(sample.text, setting), self.seconds))
        return self.judge(routes.by_command(sample.text, self.answer.names is not None, setting, self.seconds))

    def by_text(self):
        flat = routes.compiled(self.sample.text, self.setting)
        flatzinc = flat.text
        turns = solvers_in_turn(self.setting, flatzinc)
        if self.target.name == "linear" and self.sample.largest > LARGEST_32 // 64:
            # Its big-Ms need more bits than the model's own numbers, and the file is for no solver of 32 bits.
            turns = ["64-bit evaluator"]
        if "chuffed" in turns and is_too_wide_for_chuffed(map(routes.message_of, flat.warnings), self.sample):
            self.remarks.append("warned: Chuffed would end without an answer, so Gecode was asked")
            turns = ["gecode" if name == "chuffed" else name for name in turns]
        for self.solver in turns:
            logged = []
            try:
                printed = self.solvers[self.solver](flatzinc, self.seconds, logged.append)
            except UndecidedError:
                if failure := self.out_of_time(self.solver):
                    return failure
                continue
            said = routes.by_text(flat, printed, routes.messages_in("\n".join(logged), "warning"))
            if failure := self.judge(said) or self.lost_without_objective(flat):
                return failure
            break
        misplaced = self.sample.misplaced_strength(flatzinc)
        return misplaced and Failure(*misplaced)

    def lost_without_objective(self, flat):
        """A bound on the objective may cut off no solution, not even a bad one."""
        may_be_bounded = self.target.name in ("gecode", "chuffed") and self.setting.level > 0
        if not may_be_bounded or self.answer.optimal is None or not self.sample.lists_solutions:
            return None
        satisfying = flat.text[: flat.text.rindex("\nsolve ")] + "\nsolve satisfy;\n"
        try:
            printed = self.solvers[self.solver](satisfying, self.seconds, None)
        except UndecidedError:
            return None
        lost = self.answer.shown - set(shown_by(self.answer, routes.by_text(flat, printed).solutions))
        return Failure("lost without the objective", str(some(lost))) if lost else None


def compare(sample, setting, solvers=SOLVERS):
    comparison = Comparison(sample, setting, solvers)
    failure = comparison.failure()
    return Outcome(failure, comparison.solver, "failed" if failure else comparison.ending, comparison.remarks)
