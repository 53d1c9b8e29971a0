"""Each model in fixtures/ is solved by Gecode, and its answer is checked here from the puzzle's own rules."""

import json
import math
from itertools import combinations, pairwise, permutations, product
from pathlib import Path

from tests.support.solving import frozen, solutions

FIXTURES = Path(__file__).parent.parent / "fixtures"


def solve(name, gecode, *data):
    return solutions((FIXTURES / name).read_text(), data=[FIXTURES / file for file in data], solver=gecode)


def test_every_fixture_has_a_test():
    assert [path.name for path in FIXTURES.glob("*.mzn") if f"test_{path.stem}" not in globals()] == []


def test_queens(gecode):
    found = solve("queens.mzn", gecode)
    peaceful = {
        q for q in permutations(range(1, 9)) if all(abs(q[i] - q[j]) != j - i for i, j in combinations(range(8), 2))
    }
    assert {frozen(solution["q"]) for solution in found} == peaceful
    assert [row.split().index("Q") + 1 for row in str(found[0]).splitlines()] == found[0]["q"]


def test_sudoku(gecode):
    [solution] = solve("sudoku.mzn", gecode, "sudoku.dzn")
    grid = solution["grid"]
    boxes = [[grid[top + r][left + c] for r in range(3) for c in range(3)] for top in (0, 3, 6) for left in (0, 3, 6)]
    assert all(sorted(unit) == list(range(1, 10)) for unit in [*grid, *zip(*grid, strict=True), *boxes])
    lines = str(solution).splitlines()
    assert (lines[0], lines[3], len(lines)) == ("3 7 9 | 2 6 1 | 4 8 5", "------+-------+------", 11)


def test_tour(gecode):
    chart = json.loads((FIXTURES / "tour.json").read_text())
    home, *others = [(position["east"], position["north"]) for position in chart["position"]]
    shortest = min(
        sum(round(math.dist(*leg)) for leg in pairwise([home, *route, home])) for route in permutations(others)
    )
    best = solve("tour.mzn", gecode, "tour.json")[-1]
    *legs, total = str(best).splitlines()
    assert best.objective == shortest
    assert total == f"{shortest:3} miles in all"
    assert sorted(leg.split()[-1] for leg in legs) == sorted(chart["Island"])


def test_picnic(gecode):
    grams, delight = (400, 300, 500, 1000, 1800, 700, 100), (4, 7, 6, 9, 15, 12, 3)

    def total(each, packed):
        return sum(amount * count for amount, count in zip(each, packed, strict=True))

    def allowed(packed):
        bread, cheese, _, lemonade, melon, _, _ = packed
        return total(grams, packed) <= 4500 and (bread or not cheese) and (lemonade or melon)

    baskets = list(filter(allowed, product(*(range(in_stock + 1) for in_stock in (2, 3, 2, 2, 1, 2, 3)))))
    best = solve("picnic.mzn", gecode)[-1]
    assert tuple(best["packed"]) in baskets
    assert best.objective == max(total(delight, packed) for packed in baskets)
    assert str(best).endswith(f"{best.objective} delight in {total(grams, best['packed'])} g\n")


def test_dinner(gecode):
    best = solve("dinner.mzn", gecode)[-1]
    *bars, verdict = str(best).splitlines()
    busy = {bar[:8].strip(): {slot for slot, mark in enumerate(bar[8::2]) if mark == "#"} for bar in bars}
    cooks = {"Knead": 1, "Chop": 2, "Gravy": 1, "Peel": 1, "Lay": 2}
    assert [len(slots) for slots in busy.values()] == [2, 6, 5, 3, 8, 2, 3, 4, 2]
    assert all(sum(cooks[step] for step in cooks if slot in busy[step]) <= 2 for slot in range(20))
    assert all(busy[one].isdisjoint(busy[other]) for one, other in combinations(["Bake", "Roast", "Crumble"], 2))
    for recipe in (["Knead", "Rise", "Bake"], ["Chop", "Roast", "Gravy"], ["Peel", "Crumble"]):
        assert all(max(busy[first]) < min(busy[second]) for first, second in pairwise(recipe))
    # The oven is needed for 85 minutes, and nothing is ready for it in the first 15.
    assert verdict == "Dinner is served after 100 minutes."


def test_seating(gecode):
    rivals = ["AB", "CD", "EI", "FG"]
    friends = ["AC", "AD", "BC", "BE", "CH", "DF", "DG", "EG", "FI", "HI"]

    def together(pairs, table_of):
        return sum(table_of[one] == table_of[other] for one, other in pairs)

    plans = [dict(zip("ABCDEFGHI", tables, strict=True)) for tables in set(permutations([0, 1, 2] * 3))]
    peaceful = [plan for plan in plans if not together(rivals, plan)]
    best = solve("seating.mzn", gecode)[-1]
    plan = {guest[0]: table for table, guests in enumerate(best["seated"]) for guest in guests}
    assert plan in peaceful
    assert best.objective == together(friends, plan) == max(together(friends, other) for other in peaceful)
    assert str(best).startswith("Table 1: Ada, ")
