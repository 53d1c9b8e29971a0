"""The globals at the root, where a target's own constraints take their place, on the real solvers."""

import re
from functools import cache
from pathlib import Path

import pytest

import mznflat
from mznflat.syntax.library import standard_library
from tests.globals.test_meaning import CASES
from tests.support.sampling import sampled
from tests.support.solving import evaluator, frozen, solution_set
from tests.targets.chuffed import READS, STANDARD, has_set_or_float_variables, predicates
from tests.targets.random_calls import CALLS, random_model

SEEDS = 4


@cache
def compile_for_chuffed(model):
    try:
        return mznflat.compile_string(model, solver="chuffed")
    except mznflat.CompileError as refusal:
        if "Chuffed has no float" not in str(refusal):
            raise
        pytest.skip("Chuffed has no floats")


@pytest.mark.parametrize("case", sampled(CASES, 3, 0))
def test_table_on_gecode(case, gecode):
    found = solution_set(case.model("root"), [*case.variables, "control"], target="gecode", solver=gecode)
    assert found == case.expected("root")


@pytest.mark.parametrize("case", sampled(CASES, 3, 1))
def test_table_on_chuffed(case, chuffed):
    flat, names = compile_for_chuffed(case.model("root")), [*case.variables, "control"]
    found = {frozen([solution[name] for name in names]) for solution in flat.solutions(chuffed(flat.text))}
    assert found == case.expected("root")


@pytest.mark.parametrize("case", sampled(CASES, 3, 2))
def test_chuffed_reads_every_predicate(case):
    standard = mznflat.compile_string(case.model("root")).text
    assert has_set_or_float_variables(standard) or predicates(standard) <= STANDARD
    own = compile_for_chuffed(case.model("root")).text
    assert predicates(own) <= READS
    assert not has_set_or_float_variables(own)


@pytest.mark.parametrize("name", CALLS)
def test_awkward_arguments_mean_what_they_do_in_the_decomposition(name, on_target, gecode):
    for seed in range(SEEDS):
        model, names = random_model(name, seed)
        assert solution_set(model, names, **on_target) == solution_set(model, names, solver=gecode), model


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize(
    "call",
    [
        "table([a, 1, b, c, d], [| 0,0,0,1,0 | -1,1,1,-1,1 | 1,0,0,0,1 | 0,1,0,0,0 | 0,-1,0,-1,1 | 0,0,-1,-1,-1 |])",
        "table([a, b, c], [| 0, 1, 0 | 1, -1, 1 | -1, 1, 0 |])",
        "table([a > 0, b > 0, c > 0], [| true, false, true | false, true, false |])",
        "subcircuit(array1d(-1..2, [a, b, c, d]))",
        "circuit(array1d(-1..2, [a, b, c, d]))",
        "inverse(array1d(0..1, [a, c]), array1d(0..1, [b, d]))",
        "a = arg_max([b, c, d])",
        "all_different([a, b, c])",
    ],
)
def test_variables_that_become_one_after_the_call(call, optimize, on_target):
    model = f'include "globals.mzn"; var -1..2: a; var -1..2: b; var -1..2: c; var -1..2: d;\nconstraint {call};'
    model += "constraint a = b; constraint a != 0 \\/ d = 1;"
    expected = solution_set(model, "abcd", solver=evaluator)
    assert solution_set(model, "abcd", optimize=optimize, **on_target) == expected


def documented(target):
    """The solver's predicates in the target's column of the table in docs/solvers.md."""
    page = (Path(__file__).parents[2] / "docs" / "solvers.md").read_text(encoding="utf-8")
    rows = [line.split("|") for line in page.partition("## Native globals")[2].partition("\n## ")[0].splitlines()]
    cells = [row[2 if target == "gecode" else 3] for row in rows if len(row) > 3]
    return set(re.findall(r"`(\w+)`", " ".join(cells)))


def declared(target):
    library = standard_library()
    return {
        key.removeprefix(f"{target}:")
        for key in library.entries
        if key.startswith(f"{target}:") and not key.endswith("_imp")
        if any(item.body is None for item in library.items(key, None))
    }


@pytest.mark.parametrize("target", ["gecode", "chuffed"])
def test_the_manual_lists_the_native_constraints(target):
    assert documented(target) == declared(target)


@pytest.mark.parametrize("target", ["gecode", "chuffed"])
def test_the_random_calls_reach_every_native_constraint(target):
    unreached = declared(target)
    for name in CALLS:
        for seed in range(SEEDS):
            unreached -= predicates(mznflat.compile_string(random_model(name, seed)[0], solver=target).text)
    assert unreached == set()
