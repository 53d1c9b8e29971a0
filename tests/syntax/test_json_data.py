"""JSON as spreadsheets, pandas and people write it is read, or refused at the value with its cause."""

import pytest

import mznflat

ROWS = "array[1..2] of record(int: w, opt int: v): a;"
PETS = "enum Pet = {cat, dog}; array[Pet] of int: a;"
READ = [
    ("int: a;", "3.0", "3"),
    ("int: a;", "1e3", "1000"),
    ("int: a;", "-9223372036854775808", "-9223372036854775808"),
    ("array[1..2] of int: a;", "[1.0, 2]", "[1, 2]"),
    ("set of int: a;", '{"set": [[1.0, 2.0]]}', "1..2"),
    ("array[1..2] of bool: a;", "[1, 0]", "[true, false]"),
    ("array[1..2] of opt int: a;", "[NaN, 2.0]", "[<>, 2]"),
    ("array[1..2] of float: a;", "[Infinity, 2]", "[infinity, 2.0]"),
    ("array[1..2, 1..] of int: m; any: a = m[2, ..];", "[1, 2, 3, 4]", "[3, 4]"),
    ("record(array[1..2, 0..1] of int: t): m; any: a = m.t[2, 0];", '{"t": [1, 2, 3, 4]}', "3"),
    ("array[1..2] of int: a;", '{"1": 6, "0": 5}', "[5, 6]"),
    (PETS, '{"dog": 6, "cat": 5}', "[5, 6]"),
    (ROWS, '{"w": [1, 2], "v": [null, 4]}', "[(v: <>, w: 1), (v: 4, w: 2)]"),
    (ROWS, '{"w": {"0": 1, "1": 2}, "v": {"0": null, "1": 4.0}}', "[(v: <>, w: 1), (v: 4, w: 2)]"),
    (ROWS, '{"0": {"w": 1}, "1": {"w": 2, "v": 4}}', "[(v: <>, w: 1), (v: 4, w: 2)]"),
    ("enum a;", '{"set": ["p", {"e": "q"}]}', "{p, q}"),
    ("enum a;", '{"0": "p", "1": "q"}', "{p, q}"),
    ("enum a;", '["O\'Brien", "$5"]', "{O'Brien, $5}"),
    ("enum a;", '{"set": [[1, 2]]}', "{to_enum(a,1), to_enum(a,2)}"),
    ("enum a;", '[{"e": "a", "i": 1}, {"e": "a", "i": 2}]', "{to_enum(a,1), to_enum(a,2)}"),
    ("enum a;", '{"c": "C", "e": [1, [4, 5]]}', "{C(1), C(4), C(5)}"),
    ("enum E = {p, q}; enum a;", '["z", {"c": "C", "e": {"set": ["q"]}}]', "{z, C(q)}"),
    ("enum E = {p, q}; enum a;", '[{"c": "C", "e": {"e": "p"}}, {"c": "C", "e": {"e": "q"}}]', "{C(p), C(q)}"),
]
# The line is the one to blame, where the value starts on line 1.
REFUSED = [
    ("array[1..2] of int: a;", '[1,\n"2"]', 2, "given as text"),
    ("float: a;", '"1,5"', 1, "`-1234.5`"),
    ("bool: a;", '"TRUE"', 1, "given as text"),
    ("array[1..2] of int: a;", '[1,\n""]', 2, "`null`"),
    ("array[1..2] of int: a;", "[1,\nNaN]", 2, "empty cell"),
    ("array[1..2, 1..1] of int: a;", "[[1],\n[null]]", 2, "empty cell"),
    ("array[1..2] of int: a;", "[1,\n2.5]", 2, "whole number"),
    ("int: a;", "1e18", 1, "lost digits"),
    ("int: a;", "[3]", 1, "without the brackets"),
    ("string: a;", "7", 1, "double quotes"),
    ("string: a;", '"\\ud83d"', 1, "half of a Unicode character"),
    ("array[1..2] of int: a;", '"[1, 2]"', 1, "JSON twice"),
    ("array[1..2, 1..2] of int: a;", "[[1, 2],\n[3]]", 2, "differ in length"),
    ("array[1..1, 1..1] of int: a;", '{"0": {"0": 1}}', 1, 'orient="values"'),
    ("array[1..1, 1..1] of int: a;", '[{"0": 1}]', 1, 'orient="values"'),
    ("array[int, int] of int: a;", "[1, 2]", 1, "a list for each row"),
    ("array[1..2] of int: a;", '{"0": 1,\n"2": 2}', 2, "reset_index"),
    (ROWS, '{"columns": ["w"], "index": [0], "data": [[1]]}', 1, 'orient="records"'),
    (ROWS, '[{"w": 1},\n{"W": 2}]', 2, "did you mean `w`"),
    (ROWS, '[{"w": 1},\n{"v": 2}]', 2, "`w` is missing"),
    (ROWS, '[{"w": 1,\n"w": 2}]', 2, "twice"),
    ("array[1..2] of int: a;", "[1,\nInfinity]", 2, "whole number"),
    ("enum a;", '["p",\n101]', 2, "double quotes"),
    ("enum a;", '["p",\n""]', 2, "empty"),
    ("int: a;", '3,\n"a": 4', 2, "twice"),
    ("string: a;", r'"9:00 \" \\",' + '\n"a": "9:30"', 2, "twice"),
    ("enum a;", '[{"e": "p"}, {"e": "q",\n"e": "p"}]', 2, "twice"),
    ("array[1..2] of int: a;", "[1, 2,]", 1, "comma after the last"),
    ("bool: a;", "True", 1, "`true`"),
    ("string: a;", "'x'", 1, "double quotes"),
    ("int: a;", "1 // one", 1, "no comments"),
    ("int: a;", '1}\n{"a": 2', 2, "JSON Lines"),
]


def compiled(tmp_path, model, content):
    (tmp_path / "data.json").write_bytes(content if isinstance(content, bytes) else content.encode())
    return mznflat.compile_string(f"{model} output [show(a)];", tmp_path / "data.json")


def shown(flat):
    return [str(solution).strip() for solution in flat.solutions("----------\n")]


@pytest.mark.parametrize(("model", "value", "text"), READ)
def test_a_value_is_read(tmp_path, model, value, text):
    assert shown(compiled(tmp_path, model, f'{{"{"m" if "m;" in model else "a"}": {value}}}')) == [text]


@pytest.mark.parametrize(("model", "value", "line", "cause"), REFUSED)
def test_a_value_is_refused_with_its_cause(tmp_path, model, value, line, cause):
    with pytest.raises(mznflat.CompileError) as refusal:
        compiled(tmp_path, model, f'{{"a": {value}}}')
    error = refusal.value.diagnostics[0]
    assert (error.file.endswith("data.json"), error.line) == (True, line)
    assert cause in "\n".join([error.message, *error.notes])


def test_a_colon_in_a_string_is_not_taken_for_a_repeated_key(tmp_path):
    assert shown(compiled(tmp_path, "string: a;", r'{"b": "\\", "a": "\": 9:30"}')) == [r'"\": 9:30"']


def test_a_sheet_of_one_row_is_read(tmp_path):
    assert shown(compiled(tmp_path, "int: a;", '[{"a": 3}]')) == ["3"]


def test_a_key_in_another_case_is_pointed_out(tmp_path):
    with pytest.raises(mznflat.CompileError, match='keys of the JSON data: "A "'):
        compiled(tmp_path, "int: a;", '{"A ": 3, "b": 4}')
