"""Solution checkers, on the command line and in Python."""

import pickle

import pytest

import mznflat

MODEL = r"""enum C; int: n; var 1..n: x; array[C] of var 0..0: y; var int: next = x + 1;
    solve :: int_search([x], input_order, indomain_min) maximize 10 * x; output ["x is \(x)"];"""
DATA = {"C": ["R", "G"], "n": 2}
PLAIN = r"""include "words.mzn"; enum C; int: n; int: x; array[C] of int: y; int: next; int: _objective;
    output [if check(x = n, "short") then "CORRECT \(y[G]) \(next) \(_objective)" else "INCORRECT" endif];"""
WORDS = r'test check(bool: b, string: s) = if b then true else trace_stdout("ERROR: \(s)\n", false) endif;'
HALVING = r'include "globals.mzn"; int: x; var 0..9: h; var 0..9: k; constraint h + k = x /\ all_equal([h, k]);'
ANSWER = "x = 2; y = array1d(1..2, [0, 0]); next = 3; mzn_objective = 20;\n----------\n"
REPORTED = "% Solution checker report:\n% CORRECT 0 3 20\nx is 2\n----------\n"


@pytest.fixture(autouse=True)
def files(shell):
    shell.write({"m.mzn": MODEL, "d.json": DATA, "m.mzc.mzn": PLAIN, "words.mzn": WORDS})


def reports(shell, checker, model=MODEL, data="d.json"):
    shell.write({"c.mzn": checker})
    flat = mznflat.compile_string(model, data, checker="c.mzn")
    return [solution.checker for solution in pickle.loads(pickle.dumps(flat)).solve(all_solutions=True)]


def test_each_solution_follows_its_report(shell, gecode):
    first = '% Solution checker report:\n% ERROR: "short"\n% INCORRECT\nx is 1\n----------\n'
    assert shell.driver("m.mzn", "d.json", "m.mzc.mzn", "-a").out == f"{first}{REPORTED}==========\n"
    checker, _, _ = shell.driver("m.mzn", "d.json", "--checker", "m.mzc.mzn", "--json-stream").messages
    assert (checker["type"], checker["output"]["raw"]) == ("checker", "CORRECT 0 3 20")
    assert [message["type"] for message in checker["messages"]] == ["solution"]


def test_the_output_model_carries_the_checker_and_needs_no_solver(shell, monkeypatch):
    shell.mznflat("m.mzn", "d.json", "m.mzc.mzn", "--depfile", "m.d")
    assert "words.mzn" in shell.read("m.d")
    for name in ("m.mzn", "d.json", "m.mzc.mzn", "words.mzn"):
        (shell.folder / name).unlink()
    monkeypatch.setenv("PATH", "")
    assert shell.mznflat("--ozn-file", "m.ozn", stdin=ANSWER).out == REPORTED


def test_a_packed_checker(shell):
    shell.driver("--compile-solution-checker", "m.mzc.mzn")
    assert "CORRECT" not in shell.read("m.mzc")
    assert [each.checker for each in mznflat.compile(["m.mzn", "m.mzc"], DATA).solutions(ANSWER)] == ["CORRECT 0 3 20"]
    shell.write({"m.mzc": shell.read("m.mzc")[:40]})
    assert "damaged\n --> m.mzc:1:1" in shell.mznflat("m.mzn", "d.json", "m.mzc").err


def test_a_checker_with_variables_is_solved(shell, gecode):
    assert reports(shell, HALVING) == ["=====UNSATISFIABLE=====\n", "h = 1;\nk = 1;\n"]
    optimizing = r'int: x; var 0..9: h; constraint h < 3 * x; solve maximize h; output ["\(h)\n"];'
    assert reports(shell, optimizing) == ["2\n==========\n", "5\n==========\n"]


def test_values_of_every_shape_reach_the_checker(shell, gecode):
    model = """enum E = {A, B}; var E: e; array[0..1, E] of var 3..3: g; var opt 1..2: o; var set of E: s;
        var record(1..1: a, bool: b): r; var 0.0..1.0: f;
        constraint e = B /\\ absent(o) /\\ s = {A} /\\ r.b /\\ f = 1e-5;"""
    checker = r"""int: e; array[int, int] of int: g; opt int: o; set of int: s; record(int: a, bool: b): r; float: f;
        int: secret; output ["\(e) \(g[0, 2]) \(o) \(s) \(r.b) \(f) \(secret)"];"""
    shell.write({"d.json": {"secret": 7}})
    assert reports(shell, checker, model) == ["2 3 <> 1..1 true 1e-05 7"]


def test_a_hidden_difference_that_the_checker_sees_is_reported(shell, gecode):
    shell.write({"h.mzn": 'var 1..3: x; output ["same"];', "h.mzc.mzn": "int: x; output [show(x > 1)];"})
    printed = shell.driver("h.mzn", "h.mzc.mzn", "-a").out
    assert (printed.count("% false"), printed.count("% true"), printed.count("same")) == (1, 1, 2)


def test_the_output_item_may_place_the_report(shell, gecode):
    shell.write({"s.mzn": 'var 1..1: x; output ["<", showCheckerOutput(), ">"];', "c.mzn": "int: x; output [show(x)];"})
    assert shell.driver("s.mzn", "--checker", "c.mzn").out == "<1>\n----------\n"
    assert shell.driver("s.mzn").out == "<>\n----------\n"
    assert shell.driver("s.mzn", "--checker", "c.mzn", "--output-mode", "checker").out.endswith(
        "% 1\nx = 1;\n----------\n"
    )


def test_a_checker_that_fails_loses_no_solution(shell, gecode):
    first, second = reports(shell, 'int: x;\nconstraint assert(x > 1, "small"); output ["fine"];')
    assert ("assertion failed: small\n --> c.mzn:2:12" in first, second) == (True, "fine")


@pytest.mark.parametrize(
    ("checker", "fragment"),
    [
        ("\nint x;", "syntax error"),
        ('\noutput [1 + "a"];', "type error"),
        ("\nint: q;", "the model does not declare"),
        ("\nset of int: x;", "the model has `int`"),
        ('\ninclude "lost.mzn";', "lost.mzn"),
    ],
)
def test_a_malformed_checker_is_refused_before_solving(shell, checker, fragment):
    shell.write({"c.mzc.mzn": checker})
    done = shell.driver("m.mzn", "d.json", "c.mzc.mzn")
    assert (done.status, done.out, fragment in done.err, "c.mzc.mzn:2:" in done.err) == (1, "", True, True), done.err
