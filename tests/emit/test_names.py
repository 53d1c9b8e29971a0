"""No name in a model breaks the FlatZinc, or changes what it says."""

import pytest

import mznflat
from tests.support.solving import solution_set


@pytest.mark.parametrize(
    "name", ["output_var", "output_array", "var_is_introduced", "complete", "domain", "own", "'a b'", "quoted_a_20_b"]
)
def test_a_variable_may_have_the_name_of_an_annotation(name, on_target):
    model = f"""
        annotation own(); annotation 'a b'();
        var 1..2: {name}; var 1..3: y :: own() :: 'a b'(); array[1..1] of var 1..3: z;
        constraint y > {name} /\\ z[1] = y;
        solve :: int_search([y], input_order, indomain_max) satisfy;
    """
    text = mznflat.compile_string(model, solver=on_target["target"]).text
    assert name == "output_array" or f": {name} ::" not in text.replace(f":: {name}", "")
    assert solution_set(model, [name.strip("'"), "y"], **on_target) == {(1, 2), (1, 3), (2, 3)}


def test_an_index_past_32_bits_stays_out_of_the_flatzinc(on_target):
    model = """
        array[1..1, -3000000001..-3000000000] of var 1..2: a;
        constraint a[1, -3000000001] > a[1, -3000000000]; output [show(index_set_2of2(a)), show(a[1, -3000000001])];
    """
    flat = mznflat.compile_string(model, solver=on_target["target"])
    assert "3000000" not in flat.text
    assert [str(each).strip() for each in flat.solutions(on_target["solver"](flat.text))] == [
        "-3000000001..-30000000002"
    ]


@pytest.mark.parametrize("name", ["'p(1); solve satisfy; %'", "'größer'", "_p", "'var'"])
def test_a_solvers_predicate_needs_a_flatzinc_name(name):
    with pytest.raises(mznflat.CompileError, match="no solver can have a predicate of this name") as raised:
        mznflat.compile_string(f"predicate {name}(var int: a); var 1..3: x;\nconstraint {name}(x);")
    assert ":2:" in str(raised.value)


@pytest.mark.parametrize("name", ["mznflat_objective", "mznflat_provisos", "mznflat_json_sections"])
def test_a_name_that_the_output_model_needs_is_refused(name):
    with pytest.raises(mznflat.CompileError, match="reserved for the output model") as raised:
        mznflat.compile_string(f"var 2..3: x;\nvar 1..3: {name}; solve minimize x;")
    assert ":2:" in str(raised.value)
