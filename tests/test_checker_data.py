"""A solution checker sees the values that the model has."""

import pytest

import mznflat


@pytest.mark.parametrize("length", [3, 120])
def test_a_checker_is_given_the_floats_of_the_model_exactly(shell, gecode, length):
    values = {
        "float: f": "0.1 + 0.2",
        "array[int] of float: a": f"[1 / (i + 6) | i in 1..{length}]",
        "array[int, int] of float: b": "[| 1 / 7, 1e-300 | -1e300, infinity |]",
        "tuple(float, int): t": "(1 / 7, 1)",
        "set of float: s": "1 / 7..0.1 + 0.2",
    }
    model = "".join(f"{head} = {value};" for head, value in values.items()) + "var 1..1: x;"
    same = ", ".join(f"{head[-1]} = ({value})" for head, value in values.items())
    checker = "".join(f"{head};" for head in values) + f"output [show([{same}])];"
    shell.write({"c.mzn": checker})
    solutions = mznflat.compile_string(model, checker="c.mzn").solve(all_solutions=True)
    assert [solution.checker for solution in solutions] == ["[true, true, true, true, true]"]
