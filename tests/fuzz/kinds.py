"""The kinds of model that the generator makes, and where each is tried."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from tests.fuzz.choices import Choices, seeded
from tests.fuzz.float_models import with_a_float_objective, with_float_variables
from tests.fuzz.generate import Generator
from tests.fuzz.global_calls import with_definition, with_random_arguments
from tests.fuzz.late import LateGenerator
from tests.fuzz.routes import Setting
from tests.fuzz.samples import Tree
from tests.fuzz.sized_calls import with_large_sizes
from tests.fuzz.solvers import LEVELS, TARGETS
from tests.fuzz.unbounded import without_bounds

# So many models in a row are of one kind, and can share what is costly to make.
BLOCK = 5
WITH_SOLVERS = ("std", "gecode", "gecode", "chuffed", "chuffed", "cpsat", "cpsat", "highs", "highs")


def tree(below, shared, setting, make=Generator, is_wide=False):
    # A real solver would list every assignment of a probe's variables.
    without = (
        *TARGETS[setting.target].families_left_out(setting),
        *(() if setting.solver == "evaluator" else ("probe",)),
    )
    generator = make(below, without, is_wide)
    return Tree(generator.model(), generator.scopes)


class Kind(NamedTuple):
    """`make` takes a `below` of its own, one that its block shares, and the setting. `share` is out of a hundred."""

    make: Callable
    share: int
    targets: tuple = tuple(TARGETS)
    needs_real_solver: bool = True
    # The share of its models for the default target that are compiled with `--int-bits 64`.
    wide_percent: int = 0


KINDS = {
    "expressions": Kind(tree, 50, needs_real_solver=False, wide_percent=5),
    "wide": Kind(partial(tree, is_wide=True), 9, ("std", *TARGETS), needs_real_solver=False, wide_percent=50),
    "late": Kind(partial(tree, make=LateGenerator), 19, needs_real_solver=False, wide_percent=5),
    "defined-globals": Kind(with_definition, 4, WITH_SOLVERS),
    "random-globals": Kind(with_random_arguments, 10, WITH_SOLVERS),
    "sized-globals": Kind(with_large_sizes, 3, WITH_SOLVERS, wide_percent=30),
    "unbounded": Kind(without_bounds, 2, ("std", *WITH_SOLVERS), wide_percent=20),
    "float-variables": Kind(with_float_variables, 2, ("highs",)),
    "float-objective": Kind(with_a_float_objective, 1, ("highs", "highs", "highs", "gecode", "std")),
}


class Plan(NamedTuple):
    """What a run draws from.

    `real` is the share of the models that go to a real solver though the evaluator could decide them, and `processes`
    the share of the real solvers' models that go through the command.
    """

    seed: object = 0
    kinds: tuple = tuple(KINDS)
    targets: tuple = tuple(TARGETS)
    levels: tuple = LEVELS
    bits: tuple = (32, 64)
    real: float = 0.09
    processes: float = 0.03


def setting_for(kind, plan, choices):
    target = TARGETS[choices.pick([each for each in kind.targets if each in plan.targets])]
    level, solver = choices.pick(plan.levels), choices.pick(target.solvers)
    is_wide = choices.chance(kind.wide_percent) or 32 not in plan.bits
    bits = 64 if is_wide and target.name == "std" and 64 in plan.bits else 32
    is_real, is_process = (choices.below(10_000) < 10_000 * share for share in (plan.real, plan.processes))
    if not (is_real or kind.needs_real_solver):
        return Setting(target.name, level, "evaluator", "text", bits)
    route = choices.pick(("command", "pipeline") if is_process else ("text", "text", "python"))
    if target.name == "linear":
        return Setting(target.name, level, solver)
    if bits == 64:
        solver = "cpsat"
    elif target.name == "std" and route != "text":
        # Chuffed lacks sets and floats. Without a solver's name, mznflat chooses.
        solver = "gecode"
    if target.name == "std" and route in ("command", "python"):
        solver = "the default solver"
    return Setting(target.name, level, solver, route, bits)


def draw(plan, number):
    """The name of a kind, a sample of it, and where to try it. A number always gives the same for the same plan."""
    shared, below = seeded(f"{plan.seed}/block {number // BLOCK}"), seeded(f"{plan.seed}/{number}")
    names = [name for name in plan.kinds if set(KINDS[name].targets) & set(plan.targets)]
    name = Choices(shared).pick([name for name in names for _ in range(KINDS[name].share)])
    setting = setting_for(KINDS[name], plan, Choices(below))
    return name, KINDS[name].make(below, shared, setting), setting
