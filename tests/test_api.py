"""The Python interface."""

import enum
import gc
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import mznflat
from tests.support.solving import evaluator, solutions


class Colour(enum.Enum):
    Red = 1
    Green = 2


def test_compile_writes_both_files(tmp_path):
    (tmp_path / "part.mzn").write_text("constraint x >= n;")
    (tmp_path / "model.mzn").write_text('include "part.mzn"; int: n; int: m; var 1..m: x;')
    (tmp_path / "data.dzn").write_text("m = 4;")
    flat = mznflat.compile(tmp_path / "model.mzn", data=[tmp_path / "data.dzn", {"n": 4}])
    flat.write(tmp_path / "out.fzn")
    assert (tmp_path / "out.fzn").read_text() == flat.text
    assert (tmp_path / "out.ozn").read_text() == flat.output_model
    assert [Path(path).name for path in flat.dependencies] == ["model.mzn", "part.mzn", "data.dzn"]
    assert [dict(solution) for solution in flat.solutions(evaluator(flat.text))] == [{"x": 4}]


def test_python_values_are_data():
    model = """
        enum Colour; Colour: c :: output; set of int: s :: output; set of int: r :: output; opt int: o :: output;
        array[0..1, Colour] of float: m :: output; tuple(int, string): t :: output; record(bool: b): p :: output;
    """
    data = {"Colour": Colour, "c": Colour.Green, "s": {1, 5}, "r": range(2, 4), "o": None}
    data |= {"m": [[1, 2.5], [3, 4]], "t": (7, "é"), "p": {"b": True}}
    [solution] = solutions(model, data)
    assert dict(solution) == {
        "c": "Green", "s": {1, 5}, "r": {2, 3}, "o": None, "m": [[1.0, 2.5], [3.0, 4.0]],
        "t": (7, "é"), "p": {"b": True},
    }  # fmt: skip


def test_an_error_lists_every_independent_fault_and_survives_pickling():
    with pytest.raises(mznflat.CompileError) as caught:
        mznflat.compile_string("var 1..3: speed;\nconstraint sped > 1;\nconstraint 3;")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert [(each.file, each.line, each.column) for each in error.diagnostics] == [
            ("<string>", 2, 12),
            ("<string>", 3, 12),
        ]
        assert "did you mean `speed`?" in str(error)


def test_threads_get_the_same_result_and_leave_the_interpreter_as_it_was(capsys):
    model = 'include "globals.mzn"; int: n; array[1..n] of var 1..n: x; constraint trace("hello", circuit(x));'
    before = (sys.getrecursionlimit(), gc.isenabled())
    with ThreadPoolExecutor(4) as pool:
        texts = list(pool.map(lambda n: mznflat.compile_string(model, {"n": n}).text, [5, 6] * 4))
    assert texts == [mznflat.compile_string(model, {"n": n}).text for n in (5, 6)] * 4
    assert (sys.getrecursionlimit(), gc.isenabled()) == before
    assert capsys.readouterr() == ("", "")


def test_tracing_reaches_the_callback():
    traced = []
    mznflat.compile_string('var 1..3: x; constraint trace("at most \\(ub(x))\\n", x > 1);', trace=traced.append)
    assert traced == ["at most 3\n"]


def test_the_seed_decides_random_values():
    def draw(seed):
        return solutions("array[1..20] of int: r :: output = [uniform(1, 1000) | i in 1..20];", seed=seed)[0]["r"]

    assert draw(1) == draw(1) != draw(2)
    assert len(set(draw(1))) > 1


def test_deep_recursion_and_long_sums_compile():
    model = "function int: depth(int: n) = if n = 0 then 0 else 1 + depth(n - 1) endif; int: d :: output = depth(5000);"
    assert solutions(model)[0]["d"] == 5000
    assert solutions("int: s :: output = " + " + ".join(["1"] * 30_000) + ";")[0]["s"] == 30_000


@pytest.mark.parametrize(
    "answer", ["x = 1;\n", "x = true;\n----------\n", "y = 1;\n----------\n", "oops\n----------\n"]
)
def test_a_garbled_answer_is_an_error(answer):
    with pytest.raises(mznflat.CompileError, match="the solver"):
        list(mznflat.compile_string("var 1..3: x;").solutions(answer))


def test_every_public_name_loads():
    assert [getattr(mznflat, name).__name__ for name in mznflat.__all__] == mznflat.__all__


def test_threads_that_ask_for_a_text_at_once_get_the_same():
    model = "array[1..300] of var 0..9: x; constraint forall(i in 1..299)(x[i] < x[i + 1] \\/ x[i] = 9);"
    alone, shared = (mznflat.compile_string(model, solver="cpsat") for _ in range(2))
    asks = [lambda: shared.text, lambda: shared.json, lambda: pickle.loads(pickle.dumps(shared)).text] * 2
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda ask: ask(), asks)) == [alone.text, alone.json, alone.text] * 2
