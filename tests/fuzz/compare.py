"""Compare the compiler with the semantics on one model, and shrink a model on which they differ."""

import re
import traceback
from typing import NamedTuple

import mznflat
from tests.fuzz import meaning
from tests.fuzz.tree import constant, shown_names, text, walk
from tests.support.solving import evaluator, frozen

UNDECIDED = "undecided"
SIMPLEST = {"int": (0, 1), "bool": (True, False), "set": (frozenset([1]),)}


class Failure(NamedTuple):
    """`kind` stays the same while a model shrinks."""

    kind: str
    detail: str


def has_unbounded_variable(model):
    return any(item.op == "equated" and item.data.type == "int" and item.data.domain is None for item in model.args)


def compare(model, solver=evaluator, target="std", levels=(0, 1)):
    """A failure, or None if the solutions are the same at each level of optimisation."""
    expected, source, names = meaning.solutions(model), text(model), shown_names(model)
    solved = set()
    for level in levels:
        try:
            flat = mznflat.compile_string(source, solver=target, optimize=level)
            if flat.text in solved:
                continue
            solved.add(flat.text)
            printed = solver(flat.text.replace("chuffed_array_int_", "array_int_"))
            found = {tuple(frozen(each[name]) for name in names) for each in flat.solutions(printed)}
        except mznflat.CompileError as error:
            message = error.diagnostics[0].message
            # A declaration that is plainly undefined may be reported as the modeller's mistake.
            if not expected and re.search("is outside|is undefined|division by zero|no negative power", message):
                continue
            if has_unbounded_variable(model) and re.search("bound|finite", str(error)):
                continue
            # A `let` with a fixed body is fixed, so its constraints on variables cannot decide a fixed condition.
            if "whether it is defined depends on variables" in message:
                continue
            return Failure("refused: " + re.sub(r"`[^`]*`|-?\d+", "_", message), f"optimize={level}: {error}")
        except Exception as error:
            if "too many values to try" in str(error):
                return Failure(UNDECIDED, str(error))
            where = traceback.extract_tb(error.__traceback__)[-1].name
            return Failure(f"{type(error).__name__} in {where}", f"optimize={level}: {traceback.format_exc(-4)}")
        if found != expected:
            lost, extra = (sorted(map(str, each))[:4] for each in (expected - found, found - expected))
            return Failure("wrong solutions", f"optimize={level}: over {names}, lost {lost}, extra {extra}")
    return None


def smaller(node):
    """Trees that differ in one place, the boldest first. Some use names that are no longer in scope."""
    args = node.args
    if node.op in ("model", "list", "rebased") and len(args) > 1:
        for at in reversed(range(len(args))):
            yield node._replace(args=args[:at] + args[at + 1 :])
    if node.op != "constant":
        yield from (constant(node.type, value) for value in SIMPLEST.get(node.type, ()))
        inside = [each for argument in args for each in walk(argument) if each.type == node.type]
        yield from (each for each in dict.fromkeys(inside) if each.data is not None or each.op != "constant")
    for at, argument in enumerate(args):
        for replacement in smaller(argument):
            yield node._replace(args=(*args[:at], replacement, *args[at + 1 :]))


def shrink(model, failure, check, attempts=300):
    """A small model for which `check` gives the same kind of failure, and that failure."""
    start = 0
    while attempts > 0:
        candidates = list(smaller(model))
        for at in [*range(start, len(candidates)), *range(min(start, len(candidates)))]:
            try:
                again = check(candidates[at])
            except (KeyError, meaning.TooLargeError):
                continue
            attempts -= 1
            if again is not None and again.kind == failure.kind:
                model, failure, start = candidates[at], again, at
                break
        else:
            break
    return model, failure


def report(model, failure):
    return f"% {failure.kind}\n{text(model)}{failure.detail}\n"
