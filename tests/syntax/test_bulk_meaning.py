"""Literals and sums that are read in bulk compile to what the ordinary tree gives, which `is_shown` asks for."""

import json
import random

import pytest

import mznflat
from mznflat.base.isolation import isolated
from mznflat.base.source import Source
from mznflat.compiler import Inputs, attach, find_target
from mznflat.pipeline import Options, compile_program
from mznflat.syntax import ast
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import parse

HEAD = "enum E = {A, B, 'c d'}; enum F = {P, Q}; enum G = {R} ++ Of(E); int: k = 7;\n"


def outcome(text, data=None, spelled_out=False):
    def places(diagnostics):
        return [(each.message, each.line, each.column, each.width, each.notes) for each in diagnostics]

    def stages():
        inputs = Inputs([])
        inputs.text, inputs.data = text, [] if data is None else [str(data)]
        program = inputs.parse()
        program.is_shown = spelled_out
        compiled = compile_program(program, attach(find_target("std"), program), Options())
        return "".join(compiled.text(False)), compiled.output_model, places(compiled.run.model.warnings)

    try:
        return isolated(stages)
    except mznflat.CompileError as error:
        return places(error.diagnostics)


def expression(text):
    return parse(standard_library().grammar, Source("model", f"x = {text};"))[0].value


def long_array(elements):
    return "[" + ", ".join([elements] * (1 + 250 // len(elements))) + "]"


@pytest.mark.parametrize(
    ("type", "elements"),
    [
        ("E", "A, 'c d', B"),
        ("opt E", "A, <>"),
        ("int", "A, B"),
        ("int", "A, P"),
        ("int", "A, 3"),
        ("int", "k, k"),
        ("G", "R, R"),
        ("F", "A, B"),
        ("E", "A, unknown"),
        ("bool", "true, false"),
        ("float", "true, false"),
        ("opt float", "<>, 1.5, -2e3"),
        ("opt float", "<>, 1.5, 2"),
        ("opt int", "<>, <>"),
        ("string", r'"a", "", "q\"\n\\", "\x41é"'),
        ("set of int", "{3, 1, -2,}, 1..0, -4 .. 6, {}"),
        ("set of int", "{}, {}"),
        ("set of int", "{1, /* } */ 2}, {1, /* } */ 3}, {1, 2}, {1, 2, 3}"),
        ("set of 1..3", "{1}, {4}"),
        ("set of float", "{1, 2}, 1..2"),
        ("set of E", "{B, A}, {}, {'c d'}"),
        ("set of E", "{B, A}, 1..0"),
        ("set of int", "{B, A}, {P}"),
        ("opt set of E", "{B}, <>"),
        ("tuple(int, E)", "(1, A), (-2, B,)"),
        ("tuple(float)", "(1,), (2,)"),
        ("tuple(float, int)", "(1, 1), (2.5, 2)"),
        ("record(int: z, tuple(string, set of E): a)", '(z: 1, a: ("s", {A})), (z : 2, a: ("t", {}))'),
        ("record(int: a, int: b)", "(b: 1, a: 2), (b: 3, a: 4)"),
        ("opt tuple(int, int)", "(1, 2), <>"),
    ],
)
def test_an_array_of_literals(type, elements):
    array = long_array(elements)
    assert isinstance(expression(array), ast.Literals)
    text = f"{HEAD}array[int] of {type}: x :: add_to_output = {array};"
    assert outcome(text) == outcome(text, spelled_out=True)


@pytest.mark.parametrize(
    "elements",
    [
        "(1), (2)",
        "(a: 1, b: 2), (b: 1, a: 2)",
        "(1, 2), (1, 2, 3)",
        "(a: 1, a: 2)",
        "(a: 1, b: 2), (a: 1, bc: 2)",
        "(ab: 1, c: 2), (a: 1, c: 2)",
        "(1, 2), (a: 1, b: 2)",
        "(a: 1, b: 2), (a, b)",
        '"\\(k)"',
        "A..B",
        "{1, A}",
        "A(1)",
    ],
)
def test_other_arrays_are_left_to_the_parser(elements):
    assert isinstance(expression(long_array(elements)), ast.ArrayLiteral)


def test_the_values_of_a_matrix_of_names():
    rows = " | ".join(["A, B, 'c d'", "B, B, A"] * 12)
    flat = mznflat.compile_string(
        f"{HEAD}array[int, int] of E: x = [| {rows} |]; var E: y = x[23, 3]; output [show(y)];"
    )
    assert [str(each) for each in flat.solutions("y = 3;\n----------\n")] == ["c d"]
    assert "y :: output_var = 3;" in flat.text


def test_a_long_list_still_defines_an_enum():
    names = ", ".join(f"member{at}" for at in range(40))
    assert "= 40;" in mznflat.compile_string(f"enum E = [{names}]; var int: x :: add_to_output = card(E);").text


@pytest.mark.parametrize(
    ("type", "value"),
    [
        ("E", ["A", {"e": "c d"}]),
        ("E", ["A", "P"]),
        ("E", ["A", "unknown"]),
        ("opt E", [None, "B"]),
        ("opt float", [1, None, 2.5]),
        ("bool", [True, False]),
        ("string", ["a", "é\n"]),
        ("set of int", [{"set": [5, [1, 3]]}, [], [2]]),
        ("set of E", [{"set": [{"e": "B"}, "A"]}, {"set": []}]),
        ("tuple(int, float)", [[1, 2], [3, 4.5]]),
        ("record(int: b, E: a, set of int: c)", [{"a": "A", "b": 1, "c": [1]}, {"c": [], "b": 2, "a": {"e": "B"}}]),
    ],
)
def test_an_array_in_json(tmp_path, type, value):
    (tmp_path / "data.json").write_text(json.dumps({"x": value}))
    text = f"{HEAD}array[1..{len(value)}] of {type}: x :: add_to_output;"
    assert outcome(text, tmp_path / "data.json") == outcome(text, tmp_path / "data.json", spelled_out=True)


VARIABLES = """array[1..3] of var 0..3: x; array[0..1, 1..2] of var bool: b; var -2..2: y; var bool: c; var 0.0..1.0: f;
array[1..2] of var int: fixed = [4, y]; array[E] of var 0..1: e; var opt 1..2: o; var E: m;
"""
PLAIN = ["x[1]", "x[ 3 ]", "b[0,2]", "b[1, 1]", "y", "c", "fixed[1]", "fixed[2]"]
ODD = ["x[4]", "b[2,1]", "x[1,1]", "x", "k", "f", "e[1]", "e[A]", "o", "m", "unknown", "7", "y * y", "y ^ 2", "(y)"]
FRAMES = ["{} <= 3", "c <-> {} = 0", "not ({}) > 1", "3 = {}", "c \\/ -1 >= {}", "forall(y in 1..2)({} != y)"]


def test_written_out_sums():
    generator, in_bulk = random.Random(0), 0
    for _ in range(120):
        names = generator.choices(PLAIN, k=7) + generator.choices(ODD, k=generator.randrange(2))
        generator.shuffle(names)
        signs = ["+", " - ", " + 2 * ", " -3*", " - -1 * ", " + 0 * "]
        terms = names[0] + "".join(generator.choice(signs) + name for name in names[1:])
        in_bulk += any(isinstance(each, ast.Terms) for each in expression(terms).operands)
        text = f"{HEAD}{VARIABLES}constraint {generator.choice(FRAMES).format(terms)};"
        assert outcome(text) == outcome(text, spelled_out=True), terms
    assert in_bulk > 100


@pytest.mark.parametrize("element", ["x[1]", "x[ -1 ]", "b[0, 2]", "b[1]", "e[1]", "y[1]", "z[1]", "S[2]", "t[1][2]"])
def test_an_element_with_literal_indices(element):
    text = f"{HEAD}{VARIABLES}set of int: S = 2..4; any: t = [[1, 2]]; constraint y < {{}} + 0;"
    in_bulk, ordinary = (outcome(text.replace("{}", each)) for each in (element, element.replace("]", ",]", 1)))
    if isinstance(ordinary, list):
        assert [each[:3] for each in in_bulk] == [each[:3] for each in ordinary]
    else:
        assert in_bulk[:2] == ordinary[:2]


def test_a_sum_keeps_the_operators_of_the_model():
    text = "function var int: '*'(int: a, var bool: b) = b; array[1..4] of var bool: b;"
    text += "constraint b[1] + 5 * b[2] + 5 * b[3] + 5 * b[4] = 4;"
    assert "[true,true,true,true]" in mznflat.compile_string(text).text


def test_a_sum_is_printed_as_it_was_written():
    model = mznflat.Model.from_string("array[1..4] of var 0..9: x; constraint x[1] + 2 * x[2] - x[3] + x[4] = 4;")
    assert "x[1] + 2 * x[2] - x[3] + x[4] = 4" in model.inlined()
