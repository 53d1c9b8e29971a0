"""Every writer and solver reads one finished model, which FlatZinc text can be read back into."""

import json
import pickle
import re

import pytest

import mznflat
from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source
from mznflat.emit.flatzinc import FlatZinc
from mznflat.emit.flatzinc_json import to_json
from mznflat.output.ozn import OutputSettings
from mznflat.solving.flatzinc_input import FlatZincInput
from mznflat.solving.flatzinc_reader import read_flatzinc

MODEL = r"""
    array[1..9] of var 0..3: a; array[1..2] of var 1..9: i; var bool: b; var bool: c; var 1..5: same; var 2..2: two;
    array[1..9] of int: w = [31, 42, 53, 64, 75, 86, 97, 18, 29];
    annotation label(string: text);
    constraint forall(k in 1..2)(a[i[k]] = k) :: label("a \"b\";\n%\\");
    constraint sum(k in 1..9)(w[k] * a[k]) <= 200 /\ (b <-> sum(k in 1..9)(w[k] * a[10 - k]) <= 150);
    constraint sum(k in 1..9)(w[k] * a[k mod 9 + 1]) <= 300 /\ c = not b /\ same = i[1];
    solve maximize sum(a) + two;
"""


def test_a_writer_leaves_the_model_as_it_was():
    flat = mznflat.compile_string(MODEL)
    text, document, selection = flat.text, flat.json, flat._selection()
    assert " XA_1 = [" in text and "is_defined_var" in text
    assert ("".join(FlatZinc(selection, lambda: None)), "".join(to_json(selection))) == (text, document)


def test_the_statistics_count_what_is_written():
    flat = mznflat.compile_string(MODEL + "var 0..infinity: open; var set of 1..2: s; var 0.0..1.0: f;")
    declared = re.findall(r"^var (bool|set|[-\d]+\.\d|)[^=\n]*$", flat.text, re.M)
    counts = [declared.count(start) for start in ("bool", "", "0.0", "set")]
    assert [flat.statistics[f"flat{kind}Vars"] for kind in ("Bool", "Int", "Float", "Set")] == counts
    assert flat.statistics["flatConstraints"] == flat.text.count("\nconstraint ")


def without_array_names(text):
    document = json.loads(text)
    named = {name: document["arrays"].pop(name)["a"] for name in list(document["arrays"]) if name.startswith("XA_")}
    for each in document["constraints"]:
        each["args"] = [named.get(value, value) if isinstance(value, str) else value for value in each["args"]]
    return document


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed", "cpsat"])
def test_json_says_the_same_after_pickling(target):
    flat = mznflat.compile_string(MODEL, solver=target)
    assert without_array_names(pickle.loads(pickle.dumps(flat)).json) == without_array_names(flat.json)


def test_lp_and_mps_are_the_same_after_pickling():
    model = MODEL + "var 0.0..4.5: f; constraint 2 * f < a[1] + 0.5;"
    flat = mznflat.compile_string(model, solver="linear", strict_gap=0.01)
    copy = pickle.loads(pickle.dumps(flat))
    assert "strict gap" in flat.lp and (copy.lp, copy.mps) == (flat.lp, flat.mps)


@pytest.mark.parametrize("solver", ["cpsat", "highs"])
def test_a_solver_in_this_process_finds_the_same_after_pickling(solver, request):
    request.getfixturevalue(solver)
    model = "var 0..3: x; var 0..3: y; var bool: b; var 1..1: one; constraint b <-> x + 2 * y = 4 + one;"
    copy = pickle.loads(pickle.dumps(mznflat.compile_string(model, solver=solver)))
    found = {(each["x"], each["y"], each["b"], each["one"]) for each in copy.solve(all_solutions=True)}
    assert found == {(x, y, x + 2 * y == 5, 1) for x in range(4) for y in range(4)}


@pytest.mark.parametrize(
    ("type", "argument", "message"),
    [("int", "infinity", "64 bits"), ("float", "infinity", "infinite floats"), ("set of int", "1..infinity", "large")],
)
def test_json_refuses_what_flatzinc_has_no_literal_for(type, argument, message):
    model = f"predicate own(var int: x, {type}: value);\nvar 1..9: x;\nconstraint own(x, {argument});"
    with pytest.raises(mznflat.CompileError, match=message) as refusal:
        assert mznflat.compile_string(model, solver="gecode" if type == "float" else "cpsat").json
    assert refusal.value.diagnostics[0].line == 3


FOREIGN = """% var 1..2: no :: output_var;
    predicate own(var int: x);
    var 1..3: a :: note(";:: output_var", other[1]); var {1, 3}: b :: output_var = a; var 0.0..1.0: f :: output_var;
    array [1..2] of var int: grid :: output_array([0..0, 1..2]) = [a, 2];
    array [1..0] of var set of 1..2: none :: output_array([{}]) = [];
    constraint own(a) this is only for the solver;
    solve :: seq_search([int_assign([grid[1]], indomain_min)]) maximize b;
"""


def test_an_external_solver_is_left_to_read_all_but_the_outputs_and_the_goal():
    given = FlatZincInput(Source("m.fzn", FOREIGN))
    declared = given.output_model(OutputSettings()).text.splitlines()[1:5]
    types = ["int: b", "float: f", "array[0..0,1..2] of int: grid", "array[1..0] of set of int: none"]
    assert declared == [f"{each} :: add_to_output;" for each in types]
    assert (given.goal, given.objective, given.kinds) == ("maximize", "b", {"float", "set"})
    assert [each.reason for each in given.provisos()] == ["`int_assign` at m.fzn:7 tries one value of a variable"]
    with pytest.raises(Fault, match="expected `;`, not `this`"):
        read_flatzinc(given.source)
