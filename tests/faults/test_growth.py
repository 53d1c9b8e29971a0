"""The faults of growth whose work is not in turns of loops, each with its own count."""

import pytest

import mznflat
from mznflat import checkers, compiler
from mznflat.base.source import Source
from mznflat.emit.source.definitions import Definitions
from tests.support.counting import outcome

TABLE = "array[1..30, 0..29] of int: d = array2d(1..30, 0..29, [i * j | i in 1..30, j in 0..29]);"


def reports(folder, model, checker):
    (folder / "c.mzn").write_text(checker)
    solutions = mznflat.compile_string(f"var 1..3: x; {model}", checker=folder / "c.mzn").solve(all_solutions=True)
    return sorted(solution.checker.strip() for solution in solutions)


def test_a_checker_does_not_parse_the_data_for_each_solution(tmp_path, monkeypatch, gecode):
    parsed = []
    for module in (checkers, compiler):
        monkeypatch.setattr(module, "Source", lambda name, text: parsed.append(len(text)) or Source(name, text))
    checker = 'int: x; array[int, int] of int: d; output ["\\(d[x, 7])"];'
    assert reports(tmp_path, TABLE, checker) == ["14", "21", "7"]
    # The first is the model's own output model.
    assert len(parsed) > 6 and max(parsed[1:]) < 900


@pytest.mark.parametrize(
    ("model", "checker", "expected"),
    [
        (TABLE, 'array[int, int] of float: d; output ["\\(d[x, 1])"];', ["1.0", "2.0", "3.0"]),
        (TABLE, 'array[int, int] of int: d; var 0..29: j; constraint d[x, j] = 6; output ["\\(j)"];', ["2", "3", "6"]),
        (
            "enum E = {A, B, C}; array[1..200] of E: e = [to_enum(E, i mod 3 + 1) | i in 1..200];",
            'enum E; array[int] of E: e; output ["\\(x)\\(e[x])"];',
            ["1B", "2C", "3A"],
        ),
        (
            "enum E = {A, B, C}; array[1..200] of E: e = [to_enum(E, i mod 3 + 1) | i in 1..200];",
            'enum E = {C, B, A}; array[int] of E: e; output ["\\(x)\\(e[x])"];',
            ["1B", "2C", "3A"],
        ),
        (
            "array[1..200] of var int: y = [x * i | i in 1..200];",
            'array[int] of int: y; output ["\\(y[100])"];',
            ["100", "200", "300"],
        ),
    ],
)
def test_a_checker_reads_long_arrays_as_it_declares_them(model, checker, expected, tmp_path, gecode):
    found = reports(tmp_path, model, f"int: x; {checker}")
    assert [each.split()[0] for each in found] == expected


def test_a_checker_holds_long_arrays_to_its_domains(tmp_path, gecode):
    found = reports(tmp_path, TABLE, "int: x; array[int, int] of 0..800: d;")
    assert len(found) == 3 and all("outside its domain 0..800" in each for each in found)


def test_a_printed_predicate_is_compared_only_with_those_of_its_name(tmp_path, monkeypatch):
    compared, clashes = [], Definitions._clashes
    monkeypatch.setattr(Definitions, "_clashes", lambda *arguments: compared.append(1) or clashes(*arguments))
    predicates = "".join(f"predicate p{i}(var int: y) = y >= {i}; constraint p{i}(x);" for i in range(50))
    (tmp_path / "m.mzn").write_text(f"var 0..99: x; {predicates} predicate p0(var bool: y) = y;")
    assert "p49(x)" in mznflat.Model(tmp_path / "m.mzn").inlined()
    assert len(compared) == 1


def test_equal_calls_in_a_recursion_do_not_double_its_guards():
    found = outcome("""
        function var int: twice(var int: x, int: d) =
          if d = 0 then x else let { var 0..9: y; constraint y >= x } in max(twice(y, d - 1), twice(y, d - 1)) endif;
        var 0..9: x; var bool: b;
        constraint b -> twice(x, 16) = 5;
    """)
    assert not found.diagnostics and found.steps < 2000
