"""The constraint from the linear relaxation cuts off no solution, and lets a solver prove a bound without search."""

import random
from itertools import permutations, product

import pytest

import mznflat
from mznflat.passes.tune.simplex import Column, Row, minimize
from tests.support.gecode import run_gecode

COSTS = [[7, 2, 9, 4], [6, 1, 8, 8], [9, 3, 4, 7], [5, 2, 9, 9]]
DISTANCES = "sum(i in 1..4)([3, 1, 2, 5][i] * abs(x[i] - 2))"

# Constraints on four variables in 1..4, their solutions, an objective, and its value.
CASES = {
    "assignment": (
        "all_different(x)",
        list(permutations(range(1, 5))),
        " + ".join(f"{row}[x[{at + 1}]]" for at, row in enumerate(COSTS)),
        lambda x: sum(row[each - 1] for row, each in zip(COSTS, x, strict=True)),
    ),
    "cover": (
        "forall(i in 1..4)(x[i] + x[i mod 4 + 1] in [5, 4, 3, 6][i]..[6, 7, 5, 7][i])",
        [
            x
            for x in product(range(1, 5), repeat=4)
            if 5 <= x[0] + x[1] <= 6 and 4 <= x[1] + x[2] <= 7 and 3 <= x[2] + x[3] <= 5 and 6 <= x[3] + x[0] <= 7
        ],
        "sum(x)",
        sum,
    ),
    "precedences": (
        "x[1] < x[2] /\\ x[3] < x[4]",
        [x for x in product(range(1, 5), repeat=4) if x[0] < x[1] and x[2] < x[3]],
        DISTANCES,
        lambda x: sum(weight * abs(each - 2) for weight, each in zip((3, 1, 2, 5), x, strict=True)),
    ),
    "choice": (
        "sum(i in 1..4)(x[i] = 2) = 2",
        [x for x in product(range(1, 5), repeat=4) if x.count(2) == 2],
        "sum(i in 1..4)([5, 9, 6, 11][i] * (x[i] = 2))",
        lambda x: sum(weight for weight, each in zip((5, 9, 6, 11), x, strict=True) if each == 2),
    ),
}


def compiled(name, goal, **options):
    constraint, _, objective, _ = CASES[name]
    declared = 'include "globals.mzn"; array[1..4] of var 1..4: x;'
    return mznflat.compile_string(f"{declared} constraint {constraint}; solve {goal} {objective};", **options)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("goal", ["minimize", "maximize"])
def test_every_solution_stays_with_its_objective(name, goal, on_target):
    flat, (_, solutions, _, cost) = compiled(name, goal, solver=on_target["target"]), CASES[name]
    printed = on_target["solver"](flat.text[: flat.text.rindex("solve ")] + "solve satisfy;\n")
    found = {(tuple(each["x"]), each.objective) for each in flat.solutions(printed)}
    assert found == {(x, cost(x)) for x in solutions}


@pytest.mark.parametrize("name", CASES)
def test_the_bound_is_the_optimum_where_the_relaxation_is_whole(name):
    _, solutions, _, cost = CASES[name]
    for target in ("gecode", "chuffed"):
        assert compiled(name, "minimize", solver=target).statistics["flatObjectiveBound"] == min(map(cost, solutions))
    assert "flatObjectiveBound" not in compiled(name, "minimize", solver="gecode", optimize=0).statistics


def test_the_bound_of_a_maximum_is_from_above():
    _, solutions, _, cost = CASES["assignment"]
    assert compiled("assignment", "maximize", solver="gecode").statistics["flatObjectiveBound"] == max(
        map(cost, solutions)
    )


def test_a_knapsack_is_bounded_by_taking_the_best_items_first():
    items = [(at * 37 % 101 + 1, at * 53 % 97 + 1) for at in range(300)]
    weights, profits = map(list, zip(*items, strict=True))
    model = f"""
        array[1..300] of int: weight = {weights}; array[1..300] of int: profit = {profits};
        array[1..300] of var 0..1: x;
        constraint sum(i in 1..300)(weight[i] * x[i]) <= 5000; solve maximize sum(i in 1..300)(profit[i] * x[i]);
    """
    room, best = 5000, 0
    for weight, profit in sorted(items, key=lambda item: item[0] / item[1]):
        best, room = best + profit * min(room, weight) / weight, room - min(room, weight)
    assert mznflat.compile_string(model, solver="gecode").statistics["flatObjectiveBound"] == int(best)


def test_numbers_near_the_solvers_limit_get_no_constraint_past_it():
    model = """
        array[1..3] of var 0..100: x; constraint x[1] + x[2] >= 91 /\\ x[2] + x[3] >= 91 /\\ x[1] + x[3] >= 91;
        solve minimize 3000001 * x[1] + 3000002 * x[2] + 3000004 * x[3];
    """
    flat = mznflat.compile_string(model, solver="gecode")
    assert list(flat.solutions(run_gecode(flat.text)))[-1].objective == 46 * 6000003 + 45 * 3000004


def test_a_relaxation_without_a_solution_gives_none(on_target):
    model = """
        array[1..3] of var 0..9: x; constraint x[1] + x[2] >= 9 /\\ x[2] + x[3] >= 9 /\\ x[1] + x[3] >= 9;
        constraint sum(x) <= 13; solve minimize x[1] + 2 * x[2];
    """
    flat = mznflat.compile_string(model, solver=on_target["target"])
    assert list(flat.solutions(on_target["solver"](flat.text))) == []


@pytest.mark.parametrize("seed", range(20))
def test_the_weights_prove_the_optimum_of_an_assignment(seed):
    draw, size = random.Random(seed), 6
    costs = [[draw.randrange(30) for _ in range(size)] for _ in range(size)]
    objective, cells = Column(-1000.0, 1000.0), [[Column(0.0, 1.0) for _ in costs] for _ in costs]
    rows = [Row([1] * size, list(line), 1, True) for line in [*cells, *zip(*cells, strict=True)]]
    flattened = [cell for line in cells for cell in line]
    rows.append(Row([*[cost for line in costs for cost in line], -1], [*flattened, objective], 0, False))
    minimize(objective, 10**7, 10**7)
    totals = dict.fromkeys([*flattened, objective], 0.0)
    for row in rows:
        for coefficient, column in zip(row.coefficients, row.columns, strict=True):
            totals[column] += row.weight() * coefficient
    bound = sum(min(totals[cell], 0) for cell in flattened) - sum(row.weight() * row.limit for row in rows)
    best = min(sum(costs[at][each] for at, each in enumerate(order)) for order in permutations(range(size)))
    assert (totals[objective], bound) == pytest.approx((-1, best), abs=0.01)
