"""Solutions that cannot be told apart are one solution; and a solver that is too narrow proves nothing."""

import pytest

import mznflat
from mznflat.output.distinct import Digests
from tests.support.command import run

HIDING = r'var 1..3: x; var 1..3: y; solve :: int_search([x, y], input_order, indomain_min) satisfy; output ["\(x)"];'
PARITY = r'var 1..9: x; solve maximize x; output ["\(x mod 2)"];'


def climbing(*values):
    return "".join(f"x = {x};\nmzn_objective = {x};\n----------\n" for x in values) + "==========\n"


def test_digests_tell_texts_apart():
    seen = Digests()
    assert all(seen.add(str(n)) for n in range(30_000))
    assert not any(seen.add(str(n)) for n in range(0, 30_000, 7))


def test_python_gives_what_differs_in_text_or_values_once(gecode):
    flat = mznflat.compile_string(HIDING.replace("var 1..3: x", "var 1..3: x :: add_to_output"))
    assert [str(each) for each in flat.solutions(gecode(flat.text))] == list("123")
    flat = mznflat.compile_string(HIDING.replace("var 1..3: y", "var 1..3: y; var 1..2: z :: no_output"))
    assert [str(each) for each in flat.solutions(gecode(flat.text))] == list("111222333")
    assert [(each["x"], each["y"]) for each in flat.solve(solutions=2)] == [(1, 1), (1, 2)]
    found = flat.solve(solutions=10)
    assert (len(list(found)), found.status) == (9, "complete")


def test_python_drops_a_repeat_unless_asked_to_keep_it():
    flat = mznflat.compile_string('var set of {1, 9}: s; output ["same"];')
    printed = "".join(f"s = {each};\n----------\n" for each in ("{1, 9}", "{}", "{9, 1}"))
    assert [each["s"] for each in flat.solutions(printed)] == [{1, 9}, set()]
    assert len(list(flat.solutions(printed, non_unique=True))) == 3


@pytest.mark.parametrize(("solver", "module"), [("cpsat", "ortools"), ("highs", "highspy")])
def test_a_solver_in_the_process_enumerates_the_values_too(solver, module):
    pytest.importorskip(module)
    found = mznflat.compile_string('var 1..2: x; var 1..2: y; output ["same"];', solver=solver).solve(
        all_solutions=True
    )
    assert (sorted((each["x"], each["y"]) for each in found), found.status) == (
        [(1, 1), (1, 2), (2, 1), (2, 2)],
        "complete",
    )


@pytest.mark.parametrize(("flags", "printed"), [(["-n", "2"], "12"), (["-n", "2", "--non-unique"], "11")])
def test_the_command_counts_what_it_prints(flags, printed, tmp_path, gecode):
    done = run(tmp_path, "-", "--solve", *flags, stdin=HIDING)
    assert done.stdout == "".join(f"{x}\n----------\n" for x in printed)


@pytest.mark.parametrize(("values", "printed"), [((1, 3, 4, 6), "10"), ((1, 2, 3, 4, 9), "101")])
def test_an_optimisation_ends_on_its_best_solution(values, printed, tmp_path):
    flat = mznflat.compile_string(PARITY)
    flat.write(tmp_path / "m.fzn")
    done = run(tmp_path, "--ozn-file", "m.ozn", stdin=climbing(*values))
    assert done.stdout == "".join(f"{x}\n----------\n" for x in printed) + "==========\n"
    assert tuple(each.objective for each in flat.solutions(climbing(*values))) == values


def test_solutions_before_a_malformed_one_are_kept():
    found = mznflat.compile_string("var 1..3: x;").solutions("x = 1;\n----------\nx = oops;\n----------\n")
    assert next(found)["x"] == 1
    with pytest.raises(mznflat.CompileError, match="oops"):
        next(found)
