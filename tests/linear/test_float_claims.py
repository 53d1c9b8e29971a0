"""What HiGHS says of models with floats is true, whatever their units, and of the model's own strict comparisons."""

import itertools
import random

import pytest

import mznflat
from mznflat.output.reader import COMPLETE, UNSATISFIABLE, WITHOUT_GAP

PAIR = "var 0.0..10.0: x; var 0.0..10.0: y;"


@pytest.fixture(params=["each combination", "branch and bound"])
def solved(request, highs, monkeypatch):
    """Solve a model in one of the two ways. Gives the solutions and the status."""
    if request.param == "branch and bound":
        monkeypatch.setattr("mznflat.solving.highs.search.MOST_COMBINATIONS", 1)

    def solve(model, **options):
        flat = mznflat.compile_string(model, solver="highs")
        result = flat.solve(**options)
        return list(result), result.status

    return solve


@pytest.mark.parametrize("unit", [1e-12, 1.0, 1e15])
def test_the_optimum_does_not_depend_on_the_unit_of_the_objective_or_of_a_row(unit, solved):
    model = f"""{PAIR} var 0..3: k; constraint {unit} * x + {2 * unit} * y <= {14 * unit} - {unit} * k;
        constraint x <= 3.0 \\/ y >= 4.5; solve maximize {3 * unit} * x + {2 * unit} * y + {2.5 * unit} * k;"""
    found, status = solved(model)
    assert ([found[-1][name] for name in "xyk"], status) == (pytest.approx([3, 4, 3]), "complete")


@pytest.mark.parametrize("unit", [1e-10, 1e9, 1e24])
def test_the_optimum_does_not_depend_on_the_unit_of_the_variables(unit, solved):
    model = f"""var 0.0..{10 * unit}: x; var 0.0..{10 * unit}: y; constraint x + 2.0 * y <= {11 * unit};
        constraint x <= {3 * unit} \\/ y >= {4.5 * unit}; solve maximize 3.0 * x + 2.0 * y;"""
    found, status = solved(model)
    assert (found[-1]["x"] / unit, found[-1]["y"] / unit) == pytest.approx((3, 4))
    assert status == "complete"


def test_a_row_is_held_to_the_size_of_its_own_terms(solved):
    found, status = solved(f"{PAIR} var 0..9: k; constraint x - y >= 3e-8 * (k - 2) /\\ y >= x; solve maximize k;")
    assert (found[-1]["k"], status) == (2, "complete")


def test_a_big_m_does_not_round_the_constant_of_its_row(solved):
    found, _ = solved("var 0.0..1e7: x; var bool: b; constraint b \\/ x <= 0.1; solve maximize x - 2e7 * b;")
    assert found[-1]["x"] == 0.1
    found, _ = solved("var 0.0..1e7: x; var bool: b; constraint b -> x <= 0.1; solve maximize x + 2e7 * b;")
    assert found[-1]["x"] == 0.1


def test_a_solver_gets_the_declared_bounds():
    model = (
        "var -100.0..100.0: x; var 0.0..10.0: y; constraint 0.9 * x + 0.5 * y <= -8.0; constraint x >= -50 \\/ y >= 3;"
    )
    text = mznflat.compile_string(model, solver="linear").text
    assert "var -100.0..100.0: x" in text
    assert "var 0.0..10.0: y" in text


@pytest.mark.parametrize("high", [1e3, 1e7, 1e13])
def test_a_strict_comparison_really_holds(high, solved):
    found, _ = solved(
        f"array [1..3] of var 0.0..{high}: f; constraint f[1] + f[2] != 2.0 * f[3]; solve maximize sum(f);"
    )
    first, second, third = found[-1]["f"]
    assert first + second != 2 * third
    assert first + second + third == pytest.approx(3 * high)


@pytest.mark.parametrize(
    ("model", "status"),
    [
        (f"{PAIR} constraint x < y; solve minimize x;", "complete"),
        (f"{PAIR} var bool: b; constraint b <-> x <= 5.0; solve maximize x + 2.0 * b;", "complete"),
        (f"{PAIR} var bool: b; constraint (b <-> x <= y) /\\ 2.0 * x = 2.0 * y; solve minimize b;", "complete"),
        (f"{PAIR} constraint x < y /\\ y <= x;", "unsatisfiable"),
        (f"{PAIR} constraint x != y /\\ 3.0 * x = 3.0 * y;", "unsatisfiable"),
        # There is no least value, and there are solutions only within the gap.
        (f"{PAIR} constraint x < y; solve minimize y;", None),
        (f"{PAIR} constraint x < y /\\ 1e9 * (y - x) <= 1.0;", None),
        (f"{PAIR} var 0..1: k; constraint (k = 1 -> x != y) /\\ abs(x - y) <= 0.000001; solve maximize k;", None),
    ],
)
def test_a_proof_stands_only_if_it_holds_without_the_strict_gap(model, status, solved):
    claimed = solved(model)[1]
    assert (claimed if claimed in ("complete", "unsatisfiable") else None) == status


def test_the_command_speaks_of_its_file_and_says_when_the_gap_does_not_matter(highs):
    def printed(other):
        return highs(mznflat.compile_string(f"{PAIR} constraint x < y /\\ {other};", solver="highs").text)

    assert printed("y <= x") == f"{WITHOUT_GAP}\n{UNSATISFIABLE}\n"
    assert printed("y <= x + 0.000001") == f"{UNSATISFIABLE}\n"


@pytest.mark.parametrize(
    ("values", "is_complete"), [((1e9, 1e9 + 1), False), ((1, 1.00000001), False), ((2.5, 20), True)]
)
def test_a_list_is_complete_only_if_each_float_has_one_value(values, is_complete, solved):
    low, high = map(float, values)
    model = f"var {low - 1}..{low + 2}: f; var 1..2: k; constraint f + k = {low + 1} \\/ f + k = {high + 1};"
    found, status = solved(model, all_solutions=True)
    assert (len(found), status == "complete") == (2, is_complete)


@pytest.mark.parametrize(("bound", "status"), [("", "unbounded"), ("constraint 2.0 * x <= 1e30;", "complete")])
def test_only_an_objective_without_end_is_called_unbounded(bound, status, solved):
    model = f"var float: x; var 0..1: k; constraint x >= 3.0 * k; {bound} solve maximize x + k;"
    assert solved(model)[1] == status


@pytest.mark.parametrize("unit", [1, 1e-9])
@pytest.mark.parametrize(
    "option",
    ["mip_rel_gap=0.5", "mip_abs_gap={far}", "objective_target=-{near}", "objective_bound=-{far}", "mip_max_nodes=0"]
    + ["mip_max_improving_sols=1", "mip_feasibility_tolerance=0.4", "dual_feasibility_tolerance=100"],
)
def test_a_search_that_an_option_cuts_short_claims_only_what_is_true(option, unit, highs):
    draw = random.Random(3)
    weights, gains = draw.sample(range(20, 99), 10), draw.sample(range(20, 99), 10)
    choices = list(itertools.product((0, 1), repeat=10))
    best = max(sum(map(int.__mul__, gains, each)) for each in choices if sum(map(int.__mul__, weights, each)) <= 250)
    flat = mznflat.compile_string(
        f"""array [1..10] of var 0..1: x; constraint sum (i in 1..10) ({weights}[i] * x[i]) <= 250;
        solve maximize {unit} * sum (i in 1..10) ({gains}[i] * x[i]);""",
        solver="highs",
    )
    printed = highs(flat.text, "--highs-options", option.format(far=900 * unit, near=10 * unit) + ",presolve=off")
    found = [sum(map(int.__mul__, gains, solution["x"])) for solution in flat.solutions(printed)]
    assert UNSATISFIABLE not in printed
    assert COMPLETE not in printed or found[-1] == best
    assert COMPLETE not in printed or not option.startswith("mip_abs")
