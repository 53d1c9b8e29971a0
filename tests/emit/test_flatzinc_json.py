"""FlatZinc-JSON says what the FlatZinc says."""

import json
import pickle
import re

import pytest

import mznflat
from tests.support.solving import evaluator

MODELS = {
    "aliases": """var 1..5: x; var 1..5: y; var 1..3: k; var bool: a; var bool: b; var bool: c; var bool: d;
        constraint x = y /\\ k = 2 /\\ a /\\ b = c /\\ d = not c /\\ (b <-> x > 3);""",
    "signs": """array[1..4] of var bool: b; array[1..3] of var 0..2: x;
        constraint b[1] <-> (b[2] \\/ not b[3]); constraint b[4] xor (x[1] < x[2] /\\ b[2]);
        constraint (x[1] + 2 * x[3] != 3) = b[3] \\/ not (x[1] - x[3] <= 1);""",
    "sets": "var set of 1..3: s; var set of 1..3: t; var set of 1..3: u; constraint u = {1, 3} /\\ s = t intersect u;",
    "holes": "var 1..400 union 402..800: x; var 0..infinity: y; constraint x in 399..403 /\\ y < x - 398;",
    "shared": """array[1..9] of var 0..1: a; array[1..3] of var 1..9: i;
        constraint forall(k in 1..3)(i[k] in {k, 9} /\\ a[i[k]] = 1) /\\ sum(a) = 2;""",
    "unsatisfiable": "var 1..2: x; constraint x > 2;",
}


def members(ranges):
    return "{" + ",".join(str(value) for low, high in ranges for value in range(low, high + 1)) + "}"


def as_flatzinc(content):
    def value(item):
        if isinstance(item, list):
            return "[" + ",".join(map(value, item)) + "]"
        if isinstance(item, dict):
            return members(item["set"])
        arrays = content["arrays"]
        return value(arrays[item]["a"]) if item in arrays else item if isinstance(item, str) else json.dumps(item)

    lines = []
    for name, variable in content["variables"].items():
        assert variable.keys() <= {"type", "domain", "introduced", "defined", "ann"}
        type = (
            variable["type"].replace("int", members(variable["domain"])) if "domain" in variable else variable["type"]
        )
        lines.append(f"var {type}: {name}{' :: output_var' * (name in content['output'])};")
    for name in content["output"]:
        if name in content["arrays"]:
            items = content["arrays"][name]["a"]
            type = content["variables"][items[-1]]["type"]
            lines.append(
                f"array [1..{len(items)}] of var {type}: {name} :: output_array([1..{len(items)}]) = {value(name)};"
            )
    lines += [f"constraint {each['id']}({value(each['args'])[1:-1]});" for each in content["constraints"]]
    return "\n".join([*lines, "solve satisfy;\n"])


def printed(flat, flatzinc):
    return {str(solution) for solution in flat.solutions(evaluator(flatzinc))}


@pytest.mark.parametrize("name", MODELS)
def test_json_has_the_solutions_of_the_flatzinc(name):
    flat = mznflat.compile_string(MODELS[name])
    expected = printed(flat, flat.text)
    assert bool(expected) == (name != "unsatisfiable")
    assert printed(flat, as_flatzinc(json.loads(flat.json))) == expected


def test_fixed_and_aliased_outputs_have_domains():
    variables = json.loads(mznflat.compile_string(MODELS["aliases"] + "solve minimize y;").json)["variables"]
    assert [variables[name]["domain"] for name in ("x", "y", "k", "mzn_objective")] == [[[1, 5]]] * 2 + [
        [[2, 2]],
        [[1, 5]],
    ]


@pytest.mark.parametrize("name", MODELS)
def test_a_pickled_result_is_whole(name):
    flat = mznflat.compile_string(
        MODELS[name] + "var 0.5..1.5: f :: mine([f0]); var 0.0..1.0: f0; annotation mine(array[int] of var float: x);"
    )
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(flat))))
    assert (copy.text, copy.json, copy.output_model) == (flat.text, flat.json, flat.output_model)


@pytest.mark.parametrize("target", ["std", "chuffed"])
def test_both_forms_have_the_same_items_in_the_same_order(target):
    """With a negation and a domain that become constraints, and a search for which Chuffed gets another order."""
    model = """
        array[1..2] of var bool: b; var 0..infinity: y; var 1..3: u; var 1..3: v; var 1..3: x;
        constraint b[1] = not b[2]; constraint u + v != x + y;
        solve :: int_search([x], input_order, indomain_min) satisfy; output [show(b), show(x)];
    """
    flat = mznflat.compile_string(model, solver=target)
    document = json.loads(flat.json)
    assert [each["id"] for each in document["constraints"]] == re.findall(r"^constraint (\w+)", flat.text, re.M)
    assert list(document["variables"]) == re.findall(r"^var [^:]*: (\w+)", flat.text, re.M)
