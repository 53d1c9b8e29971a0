"""A sample on the Chuffed inside the npm package `minizinc`, which CI can install. A run takes over a second."""

import os
import subprocess
from pathlib import Path

import pytest

import mznflat
from tests.support.gecode import GIVE_UP_SECONDS
from tests.support.solving import solution_set
from tests.targets.chuffed import predicates

DECLARATIONS = 'include "globals.mzn"; array[0..3] of var -1..3: x; var set of 0..2: s;\n'
SAMPLE = {
    "fzn_all_different_int": "all_different(x) /\\ s = {x[0], x[1]}",
    "chuffed_circuit": "circuit(x) /\\ x[0] in s",
    "chuffed_subcircuit": "subcircuit(x) /\\ card(s) = x[0]",
    "inverse_offsets": "inverse(x, array1d(0..3, reverse(x))) /\\ s subset {1}",
    "chuffed_cumulative": "cumulative(array1d(x), [2, 1, 3, 2], [2, 1, 2, 1], 3) /\\ s = {}",
    "chuffed_disjunctive_strict": "disjunctive(array1d(x), [1, 2, 1, 1]) /\\ s = {}",
    "chuffed_table_int": "table(array1d(x), [| -1, 0, 1, 2 | 3, 3, 0, 0 | 2, 1, 1, 4 |])",
    "chuffed_regular": "regular(x, 2, 2, [| 1, 2 | 1, 0 |], 1, {1}) /\\ s = {}",
    "bool_sum_eq": "sum(v in x)(v > 1) + card(s) = 5",
    "int_lin_le_imp": "(x[0] + x[1] + x[2] + x[3] <= 4 \\/ x[0] = 3) /\\ s = {}",
    "bool_clause": "(x[0] + 2 * x[1] <= 0 \\/ x[2] + 3 * x[3] <= -3) /\\ s = {max(x)}",
}


@pytest.fixture(scope="module")
def npm_chuffed():
    folder = os.environ.get("MZNFLAT_NPM_MINIZINC")
    if not folder:
        reason = "MZNFLAT_NPM_MINIZINC does not name a folder with node_modules/minizinc"
        if os.environ.get("CI") == "true":
            pytest.fail(f"{reason}, and CI=true does not allow skipping", pytrace=False)
        pytest.skip(reason)

    def run(text):
        command = ["node", Path(__file__).with_name("run_npm_chuffed.js"), folder]
        answer = subprocess.run(command, input=text, capture_output=True, text=True, timeout=GIVE_UP_SECONDS)
        assert answer.stdout.rstrip().endswith("=========="), answer.stderr
        return answer.stdout

    return run


@pytest.mark.parametrize("predicate", SAMPLE)
def test_chuffed_target(predicate, npm_chuffed):
    model = f"{DECLARATIONS}constraint {SAMPLE[predicate]};"
    assert predicate in predicates(mznflat.compile_string(model, solver="chuffed").text)
    assert solution_set(model, "xs", target="chuffed", solver=npm_chuffed) == solution_set(model, "xs")


def test_default_target_with_operands_of_either_sign(npm_chuffed):
    model = "var -3..3: x; var -2..2: y; var 0..3: z; constraint x div y + x mod y + pow(x, z) > 0;"
    assert solution_set(model, "xyz", solver=npm_chuffed) == solution_set(model, "xyz")
