"""Whatever an annotation holds, the real solvers read the file, and only what they could not read is left out."""

import json
import re

import pytest

import mznflat
from tests.support.solving import solution_set


def everywhere(type, value):
    return f"""
        annotation note({type}: a); var 1..2: x; var 1..3: y :: note({value});
        constraint (x * y < 4) :: note({value}); solve :: note({value}) satisfy;
    """


@pytest.mark.parametrize(
    ("type", "value", "reason"),
    [
        ("set of float", "{1.0, 3.0}", "set of floats"),
        ("array[int] of tuple(int, set of float)", "[(1, 0.0..1.0)]", "set of floats"),
        ("float", "infinity", "infinite"),
        ("set of int", "1..infinity", "infinite"),
        ("opt int", "<>", "absent"),
        ("int", "-2147483647", "32-bit"),
    ],
)
def test_what_cannot_be_read_is_left_out_with_a_warning(type, value, reason, on_target):
    flat = mznflat.compile_string(everywhere(type, value), solver=on_target["target"])
    assert "note" not in flat.text and "note" not in flat.json
    assert any(re.search(f"`note` is left out, since .*{reason}", str(warning)) for warning in flat.warnings)
    assert len(list(flat.solutions(on_target["solver"](flat.text)))) == 4


@pytest.mark.parametrize(("type", "value"), [("var float", "x * 0.5"), ("var set of int", "{x}")])
def test_an_annotation_gives_chuffed_no_variable_of_a_type_that_it_lacks(type, value):
    model = everywhere(type, value).replace(f"solve :: note({value})", "solve")
    text = mznflat.compile_string(model, solver="chuffed").text
    assert "note" not in text and not re.search(r"var (set|float|\d+\.\d)", text)


@pytest.mark.parametrize("text", ['a"); constraint int_eq(x, 1) :: note("', "ends in \\", '\\"\n\0é'])
def test_a_string_stays_a_string(text, on_target):
    model = "string: text;" + everywhere("string", "text")
    assert solution_set(model, "x", data={"text": text}, **on_target) == {(1,), (2,)}
    variables = json.loads(mznflat.compile_string(model, data={"text": text}).json)["variables"]
    assert variables["y"]["ann"] == [{"id": "note", "args": [{"string": text}]}]


def test_only_the_unreadable_part_of_a_search_goes(gecode):
    model = """
        var 1..3: x; var 0..9: y; var 0..1: z;
        solve :: seq_search([
            seq_search([restart_luby(5000000000), int_search([x], input_order, indomain_max)]),
            warm_start([y, z], [5000000000, 1]), int_search([y, z], input_order, indomain_max)
        ]) satisfy;
    """
    flat = mznflat.compile_string(model, solver="gecode")
    assert "warm_start([z],[1])" in flat.text and "restart" not in flat.text
    first = next(iter(flat.solutions(gecode(flat.text))))
    assert (first["x"], first["y"], first["z"]) == (3, 9, 1)
