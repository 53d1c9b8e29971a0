"""Models with variables that have no bounds, built so that the true answer is known.

In some, the solutions lie beyond a solver's range, and no claim may be made unless it is true. Others are ordinary:
the constraints or the objective that was found bound every variable, so they have to keep their proof.
"""

from itertools import combinations, permutations, product

from tests.fuzz.choices import Choices
from tests.fuzz.meaning import Answer
from tests.fuzz.samples import Sample
from tests.fuzz.verdict import Those

# Within every range; beyond Chuffed's 500,000,000; beyond 32 bits; and beyond CP-SAT's 2^40.
SIZES = (30, 40_000, 700_000_000, 1_500_000_000, 4_400_000_000, 3 * 10**12)


class Unbounded(Sample):
    lacks_bounds = True
    seconds = 1

    def __init__(self, lines, answer, largest=0, is_ordinary=False):
        self.text, self.answer, self.largest = "\n".join(lines) + "\n", answer, largest
        self.range_may_matter = not is_ordinary


def shown(*names):
    return [f"var int: {name} :: add_to_output;" for name in names]


def total(weights, names):
    return " + ".join(f"{weight} * {name}" for weight, name in zip(weights, names, strict=True))


def among(names, rows, goal):
    """The solve item and the answer, for a goal in the first of the variables."""
    if goal == "satisfy" or not rows:
        return "solve satisfy;", Answer(names, set(rows))
    optimum = (min if goal == "minimize" else max)(row[0] for row in rows)
    return f"solve {goal} {names[0]};", Answer(names, set(rows), {row for row in rows if row[0] == optimum}, optimum)


def goal(c):
    return c.pick(("satisfy", "satisfy", "maximize", "maximize", "minimize"))


def equations(c):
    """Two nearly parallel lines with small numbers, which meet far out."""
    slope, size = c.pick((2, 10, 10, 3000)), c.pick(SIZES)
    first, second = min(size // slope + 1, 10**9), c.between(-5, 5)
    x, y = (slope + 1) * first - second, second - slope * first
    lines = [*shown("x", "y"), f"constraint x + y = {first};", f"constraint {slope} * x + {slope + 1} * y = {second};"]
    solve, answer = among(["x", "y"], [(x, y)], goal(c))
    return Unbounded([*lines, solve], answer, 2 * (slope + 1) * abs(x))


def growth(c):
    """Each variable is a multiple of the one before, or at least that, so a small `k` is held by a large one."""
    factors = [c.pick((2, 10, 30, 500, 999, 1000, 20_000)) for _ in range(c.between(1, 4))]
    names, low, high = ["k", *(f"w{at}" for at in range(len(factors)))], c.between(0, 3), c.between(3, 10)
    relation, sign = c.pick(("=", ">=")), c.pick((1, 1, -1))
    lines = [f"var {low}..{high}: k :: add_to_output;", *(f"var int: {name};" for name in names[1:])]
    largest, links = high, []
    for at, factor in enumerate(factors):
        before = f"{sign} * {names[at]}" if at else "k"
        links.append(f"constraint {sign} * {names[at + 1]} {relation} {factor} * {before};")
        largest *= factor
    solve, answer = among(["k"], [(k,) for k in range(low, high + 1)], goal(c) if relation == "=" else "maximize")
    return Unbounded([*lines, *c.shuffled(links), solve], answer, 2 * largest)


def area(c):
    """A product of two variables that only their equations bound."""
    y, ratio = c.pick((7, 300, 15_000, 40_000, 1_000_000)) + c.below(9), c.between(1, 3)
    x = ratio * y
    constraints = [f"constraint x + y = {x + y};", f"constraint x - {ratio} * y = 0;", "constraint area = x * y;"]
    solve, answer = among(["area", "x", "y"], [(x * y, x, y)], goal(c))
    return Unbounded([*shown("area", "x", "y"), *c.shuffled(constraints), solve], answer, 2 * (x + y) ** 2)


def choice(c):
    """One of the branches of a disjunction lies far out."""
    far, factor = c.pick(SIZES), c.pick((10, 900, 50_000))
    base, near = far // factor + 6, c.between(-5, 5)
    if base > 10**8:
        base, factor = far // 50_000, 50_000
    sign = c.pick((1, -1))
    lines = [*shown("x", "y"), f"constraint y = {near} \\/ y = {sign * base};", f"constraint x = {factor} * y;"]
    rows = [(factor * y, y) for y in (near, sign * base) if c.chance(75) or y != near]
    lines += [f"constraint y != {near};"] * (len(rows) == 1)
    solve, answer = among(["x", "y"], rows, goal(c))
    return Unbounded([*lines, solve], answer, 2 * factor * base)


def endless(c):
    """No solution is best."""
    least, sign = c.between(-3, 3), c.pick((1, -1))
    search = f":: int_search([x], input_order, indomain_{'max' if sign > 0 else 'min'})"
    lines = [
        *shown("x"),
        f"constraint {sign} * x >= {least};",
        f"solve {search} {'maximize' if sign > 0 else 'minimize'} x;",
    ]
    return Unbounded(lines, Answer(["x"], Those(lambda x: sign * x >= least), set(), sign * float("inf")))


def schedule(c):
    """Tasks on one machine, with release times. The first schedule that is found bounds every start."""
    tasks = range(c.between(2, 3))
    length, release = [c.between(1, 6) for _ in tasks], [c.between(0, 5) for _ in tasks]
    names = ["end", *(f"s{i}" for i in tasks)]
    lines = [*shown(*names), *(f"constraint s{i} >= {release[i]} /\\ s{i} + {length[i]} <= end;" for i in tasks)]
    pairs = list(combinations(tasks, 2))
    lines += [f"constraint s{i} + {length[i]} <= s{j} \\/ s{j} + {length[j]} <= s{i};" for i, j in pairs]

    def holds(end, *s):
        is_apart = all(s[i] + length[i] <= s[j] or s[j] + length[j] <= s[i] for i, j in pairs)
        return is_apart and all(release[i] <= s[i] <= end - length[i] for i in tasks)

    def finish(order):
        time = 0
        for i in order:
            time = max(time, release[i]) + length[i]
        return time

    best = min(map(finish, permutations(tasks)))
    answer = Answer(names, Those(holds), Those(lambda end, *_: end == best), best)
    return Unbounded([*lines, "solve minimize end;"], answer, is_ordinary=True)


def covering(c):
    """Amounts that are only known not to be negative, at positive costs."""
    names = ["a", "b", "c"][: c.between(2, 3)]
    costs = [c.between(1, 9) for _ in names]
    needs = [([c.between(1, 5) for _ in names], c.between(1, 7)) for _ in range(c.between(1, 2))]
    lines = [*shown(*names), *(f"constraint {name} >= 0;" for name in names)]
    lines += [f"constraint {total(weights, names)} >= {need};" for weights, need in needs]

    def dot(weights, amounts):
        return sum(weight * amount for weight, amount in zip(weights, amounts, strict=True))

    def holds(*amounts):
        return min(amounts) >= 0 and all(dot(weights, amounts) >= need for weights, need in needs)

    best = min(dot(costs, each) for each in product(range(8), repeat=len(names)) if holds(*each))
    answer = Answer(names, Those(holds), Those(lambda *amounts: dot(costs, amounts) == best), best)
    return Unbounded([*lines, f"solve minimize {total(costs, names)};"], answer, is_ordinary=True)


def derived(c):
    """Totals that are declared without bounds, and equated with functions of bounded variables in any order."""
    weights, limit = [c.pick((1, 2, 7, -3, 1000)) for _ in range(2)], c.between(-4, 12)
    text, second = c.pick((("t * x", int.__mul__), ("max(t, x)", max), ("t - x", int.__sub__), ("t + x", int.__add__)))
    constraints = [f"t = {total(weights, 'xy')}", f"u = {text}", f"t >= {limit}"]
    lines = [*shown("u", "t"), *(f"var 0..3: {name} :: add_to_output;" for name in "xy")]
    rows = [
        (second(t, x), t, x, y) for x in range(4) for y in range(4) if (t := weights[0] * x + weights[1] * y) >= limit
    ]
    solve, answer = among(["u", "t", "x", "y"], rows, goal(c))
    return Unbounded(
        [*lines, *(f"constraint {each};" for each in c.shuffled(constraints)), solve], answer, is_ordinary=True
    )


FORMS = (equations, growth, growth, area, choice, endless, schedule, covering, derived, derived)


def without_bounds(below, shared, setting):
    choices = Choices(below)
    return choices.pick(FORMS)(choices)
