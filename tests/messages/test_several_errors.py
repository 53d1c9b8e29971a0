"""One run reports each item that has a syntax error, once."""

import json

import pytest

import mznflat
from mznflat.base.source import Source
from mznflat.syntax import recovery
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import try_to_parse
from tests.messages.test_mistakes import MISTAKES
from tests.support.command import run

MODEL = """\
var 1..3 x;
var 1..3: y;
constraint x > 1 && y > 1;
constraint y > 1
array[1..2, 1..2] of int: m = [| 1, 2 | 3 |];
solve minimise x;
"""
PLACES = [(1, 10), (3, 18), (5, 1), (5, 41), (6, 7)]


def faults_in(text):
    return try_to_parse(standard_library().grammar, Source("model", text))[1]


def faulty_lines(text):
    return [fault.span.line() for fault in faults_in(text)]


def test_python_gets_each_error_with_its_advice():
    with pytest.raises(mznflat.CompileError) as refusal:
        mznflat.compile_string(MODEL)
    assert [(each.line, each.column) for each in refusal.value.diagnostics] == PLACES
    for each, advice in zip(
        refusal.value.diagnostics, ["a colon", "/\\", "`;` missing", "row", "minimize"], strict=True
    ):
        assert advice in " ".join([each.message, *each.notes])


def test_the_command_prints_each_error(tmp_path):
    (tmp_path / "m.mzn").write_text(MODEL)
    result = run(tmp_path, "m.mzn")
    assert result.returncode == 1
    places = [line.split()[1] for line in result.stderr.splitlines() if "-->" in line]
    assert places == [f"m.mzn:{line}:{column}" for line, column in PLACES]


def test_the_json_stream_has_a_message_for_each_error(tmp_path):
    (tmp_path / "m.mzn").write_text(MODEL)
    messages = map(json.loads, run(tmp_path, "m.mzn", "--json-stream").stdout.splitlines())
    found = [(each["what"], each["location"]["firstLine"], each["location"]["firstColumn"]) for each in messages]
    assert found == [("syntax error", *place) for place in PLACES]


def test_a_mistake_is_reported_once_and_hides_no_later_one():
    wrong, tried = [], 0
    for mistake, _ in MISTAKES:
        if faults_in(mistake):
            tried += 1
            text = f"{mistake}\nint: good = 1;\nconstraint good > ;\nsolve satisfy;"
            if faulty_lines(text)[1:] != [mistake.count("\n") + 3]:
                wrong.append(mistake)
    assert tried > 150
    assert wrong == []


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("constraint let {\n  int: a = ;\n  int: b = 1;\n  constraint a > b;\n} in a > b;\nint c;", [2, 6]),
        ("constraint let {\nint: a = ;\nint: b = 1;\nconstraint a > b;\n} in a > b;\nint c;", [2, 6]),
        ("constraint let { int: a = f(1)); int: b = 2; } in a > b;\nint c;", [1, 2]),
        ("constraint let { int: a = 1; in a > 1;\nint c;", [1, 2]),
        ("constraint if a then\n  x = 1;\n  y = 2;\nelse\n  x = 2;\nendif;\nint c;", [2, 7]),
        ("constraint forall(i in s)(\n  constraint a;\n  constraint b;\n);\nint c;", [2, 5]),
        ("constraint (a > 1;\nconstraint f(a + );\nconstraint b);", [1, 2, 3]),
        ("predicate p(int a,\nvar int: b,\nint: c) = true;\nint c;", [1, 4]),
        ('output ["a; b];\nint c;', [1, 2]),
        ('output ["a \\(x) b];\nint c;', [1, 2]),
        ("output [\"\\(x +) a; int b\", ';']; % ; int d;\nint c;", [1, 2]),
        ("// one; two\nint c;", [1, 2]),
        ("int a;\n/* int b;\nint c;", [1, 2]),
        ("a = [1, 2\nb = [3];\nc = 1\nd = [4 5];", [2, 4, 4]),
        ("int a; int b; int: c; int d", [1, 1, 1]),
        ("  int a\n  int b;\n  ;\n  int c;", [1, 2, 3, 4]),
    ],
)
def test_reading_goes_on_at_the_next_item(text, lines):
    assert faulty_lines(text) == lines


def test_a_text_that_is_no_model_gets_a_limited_report():
    faults = faults_in("This is prose;\n" * 1000)
    assert len(faults) == recovery.MOST_ERRORS
    assert "more errors" in faults[-1].notes[-1]


@pytest.mark.parametrize(
    ("opening", "piece", "ending"),
    [
        ("[", "1, ", "2 3];"),
        ("[|", "{1}, {2} |", "{3}, {4};"),
        ("f(", "1, ", "2) 3;"),
        ("(", "x + 2 * y + ", "z;"),
        ('"\\(x)', "a\\(y)", "b;"),
        ('"\\(x)', "a", '\\(y +)";'),
    ],
)
def test_lark_reads_only_the_end_of_a_long_item_and_says_the_same(monkeypatch, opening, piece, ending):
    tokens = []
    monkeypatch.setattr(recovery, "LONGEST_READ_AGAIN", 1000)
    monkeypatch.setattr(recovery, "Token", lambda *parts, make=recovery.Token: tokens.append(parts) or make(*parts))
    [short], [long] = (faults_in(f"n = 1;\na = {opening}{piece * count}{ending}") for count in (3, 2000))
    assert (long.message, long.notes) == (short.message, short.notes)
    assert long.span.start - short.span.start == len(piece) * (2000 - 3)
    assert 0 < len(tokens) < 100


@pytest.mark.parametrize("call", ["f(a: 1, a: 2)", "f(a: 1, 2)"])
def test_misplaced_named_arguments_are_type_errors_as_in_minizinc(call):
    with pytest.raises(mznflat.CompileError) as refusal:
        mznflat.compile_string(f"int: n = {call};")
    assert [each.what for each in refusal.value.diagnostics] == ["type error"]
