"""The targets and levels that the fuzzer compiles for, and the solvers that read the result."""

import operator
import subprocess
import sysconfig
import tempfile
import time
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.targets.configurations import find_configuration
from tests.support.cpsat import run_cpsat
from tests.support.flatzinc import FlatZincError, solve
from tests.support.flatzinc_predicates import PREDICATES, Predicate, cannot_tell, dot
from tests.support.gecode import SolverError
from tests.support.highs import run_highs
from tests.targets.chuffed import has_set_or_float_variables

MOST_STEPS = 1500
SECONDS = 3
MOST_KILOBYTES = 700_000


class Target(NamedTuple):
    """`solvers` are the real ones that read it, the most able first."""

    name: str
    solvers: tuple
    is_32_bit: bool = False
    has_floats: bool = True
    is_linear: bool = False

    def families_left_out(self, setting):
        # The one real solver for a file of 64 bits is CP-SAT.
        has_floats = self.has_floats and setting.bits == 32
        # A linear model keeps no annotations, which is what a probe looks for.
        return (*(() if has_floats else ("real",)), *(("probe",) if self.is_linear else ()))


TARGETS = {
    "std": Target("std", ("gecode", "chuffed"), is_32_bit=True),
    "gecode": Target("gecode", ("gecode",), is_32_bit=True),
    "chuffed": Target("chuffed", ("chuffed",), is_32_bit=True, has_floats=False),
    "linear": Target("linear", ("gecode",), is_linear=True),
    "highs": Target("highs", ("highs",), is_linear=True),
    "cpsat": Target("cpsat", ("cpsat",), has_floats=False),
}
LEVELS = (0, 1, 2)


class UndecidedError(Exception):
    """The solver gave up, which says nothing about the compiler."""


def native(name, signature, holds, determine=cannot_tell):
    parameters = tuple(signature.split(", "))
    return {(name, len(parameters)): Predicate(parameters, holds, determine)}


def count(values, value, _):
    return None if value is None or None in values else values.count(value)


def is_row(values, cells):
    return any(list(values) == list(cells[at : at + len(values)]) for at in range(0, len(cells), len(values)))


def last_of_row(values, cells):
    rows = [cells[at : at + len(values)] for at in range(0, len(cells), len(values))]
    fitting = {row[-1] for row in rows if list(row[:-1]) == list(values[:-1])}
    return fitting.pop() if len(fitting) == 1 else None


def is_inverse(f, f_least, g, g_least):
    return all(0 <= j - f_least < len(g) and g[j - f_least] == i for i, j in enumerate(f, g_least))


def boolean_sums():
    found, signature = {}, "int[], var bool[], var int"
    for name in ("eq", "ne", "le", "lt", "ge", "gt"):
        compare = getattr(operator, name)

        def holds(weights, terms, limit, compare=compare):
            return compare(dot(weights, terms), limit)

        def total(weights, terms, limit, name=name):
            return dot(weights, terms) if name == "eq" and limit is None else None

        found |= native(f"bool_lin_{name}", signature, holds, total)
        found |= native(f"bool_lin_{name}_reif", signature + ", var bool", lambda *a, f=holds: f(*a[:3]) == a[3])
        found |= native(f"bool_lin_{name}_imp", signature + ", var bool", lambda *a, f=holds: f(*a[:3]) >= a[3])
        counted = [lambda terms, limit, f=f: f([1] * len(terms), terms, limit) for f in (holds, total)]
        found |= native(f"bool_sum_{name}", "var bool[], var int", *counted)
    return found


# The natives that are left out have offsets, of which only the real solver can say what they mean.
WITH_NATIVES = {
    **PREDICATES,
    **boolean_sums(),
    **native("chuffed_table_int", "var int[], int[]", is_row, last_of_row),
    **native("gecode_table_int", "var int[], int[]", is_row, last_of_row),
    **native("inverse_offsets", "var int[], int, var int[], int", is_inverse),
    **{(f"chuffed_array_int_{end}", 2): PREDICATES[f"array_int_{end}", 2] for end in ("minimum", "maximum")},
    **native("fzn_all_different_int", "var int[]", lambda xs: len(set(xs)) == len(xs)),
    **native("cpsat_all_different", "var int[]", lambda xs: len(set(xs)) == len(xs)),
    **native("gecode_all_different_int", "var int[]", lambda xs: len(set(xs)) == len(xs)),
    **native("gecode_all_equal_int", "var int[]", lambda xs: len(set(xs)) < 2),
    **native("gecode_increasing_int", "var int[]", lambda xs: all(a <= b for a, b in pairwise(xs))),
    **native("gecode_member_int", "var int[], var int", operator.contains),
    **native("gecode_count", "var int[], var int, var int", lambda xs, value, n: xs.count(value) == n, count),
    **native("gecode_nvalue", "var int, var int[]", lambda n, xs: len(set(xs)) == n),
}


def evaluator(flatzinc, seconds=SECONDS, warn=None, bits=32):
    """It has the real solvers' 32 bits, since a file that needs more has to be refused. It counts steps, not time."""
    try:
        return solve(flatzinc, repeats=1, predicates=WITH_NATIVES, most_steps=MOST_STEPS, bits=bits)
    except FlatZincError as error:
        message = str(error)
        is_native = "unknown predicate" in message and f"predicate {message.split()[4]}(" in flatzinc
        if is_native or "too many values to try" in message:
            raise UndecidedError(message) from None
        raise


def run_executable(solver, path, seconds):
    """Run `fzn-SOLVER -a` to its end. Only the two commands of mznflat may refuse a file, with exit status 1."""
    is_ours = solver in ("cpsat", "highs")
    # A file that takes a solver gigabytes is a fault, and must not take the machine with it.
    limit = [] if is_ours else ["sh", "-c", f'ulimit -v {MOST_KILOBYTES}; exec "$0" "$@"']
    program = Path(sysconfig.get_path("scripts"), f"fzn-{solver}") if is_ours else f"fzn-{solver}"
    try:
        words = [*limit, program, "-a", path]
        run = subprocess.run(words, capture_output=True, text=True, timeout=seconds + SECONDS * is_ours)
    except subprocess.TimeoutExpired:
        raise UndecidedError(f"{solver} ran out of time") from None
    has_ended = run.returncode == 0 and ("==========" in run.stdout or "=====UNSATISFIABLE=====" in run.stdout)
    if not (has_ended or (is_ours and (run.returncode == 0 or "error: " in run.stderr))):
        raise SolverError(f"fzn-{solver} exited with status {run.returncode}:\n{run.stderr}{run.stdout[-500:]}")
    return run


def executable(solver, flatzinc, seconds=SECONDS, warn=None):
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".fzn") as file:
        file.write(flatzinc)
        file.flush()
        return run_executable(solver, file.name, seconds).stdout


def highs(flatzinc, seconds, warn):
    started = time.monotonic()
    try:
        printed = run_highs(flatzinc, "-a", "-t", str(round(1000 * seconds)), log=warn)
    except Fault as fault:
        raise CompileError([fault.diagnostic()]) from None
    if time.monotonic() - started > 0.9 * seconds:
        raise UndecidedError("highs ran out of time")
    return printed


def cpsat(flatzinc, seconds, warn):
    try:
        return run_cpsat(flatzinc, seconds, log=warn)
    except TimeoutError:
        raise UndecidedError("cpsat ran out of time") from None


# Each takes FlatZinc text, a time limit, and a function for its warnings, and gives what it prints.
SOLVERS = {
    "evaluator": evaluator,
    "64-bit evaluator": partial(evaluator, bits=64),
    "gecode": partial(executable, "gecode"),
    "chuffed": partial(executable, "chuffed"),
    "highs": highs,
    "cpsat": cpsat,
}


@cache
def is_installed(solver):
    return find_configuration(solver).is_installed()


def solvers_in_turn(setting, flatzinc):
    """Who is asked, until one decides. The standard target has sets and floats, which Chuffed lacks."""
    wanted, own = setting.solver, TARGETS[setting.target].solvers[0]
    if wanted == "chuffed" and setting.target == "std" and has_set_or_float_variables(flatzinc):
        wanted = "gecode"
    is_wide = setting.bits == 64 or own in ("cpsat", "highs")
    ours, real = "64-bit evaluator" if is_wide else "evaluator", "cpsat" if setting.bits == 64 else own
    return [wanted, ours] if wanted != "evaluator" else [ours, *([real] if is_installed(real) else [])]
