"""Small models with float variables or a float objective, at tiny and large scales, against exact fractions."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import NamedTuple

from tests.fuzz.choices import Choices
from tests.fuzz.meaning import Answer
from tests.fuzz.samples import Expression, Listed, Sample
from tests.fuzz.verdict import Those

# A row or an optimum may be off by this much of its terms, and by NOISE of what they could be.
TOLERANCE, NOISE = Fraction(1, 10**6), Fraction(1, 10**11)
RELATIONS = ("<=", "<=", "<=", "<=", "<=", "<=", "<", "=", "!=")


def power(exponent):
    return Fraction(10) ** exponent


def decimal(number):
    """The literal of a fraction that has at most 15 significant digits."""
    text = repr(float(number))
    assert Fraction(text) == number, number
    return text


def rounded(number, digits):
    return Fraction(f"{Decimal(number.numerator) / number.denominator:.{digits - 1}e}")


def dot(weights, values):
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


def size(weights, values):
    return sum(abs(weight * value) for weight, value in zip(weights, values, strict=True))


def total(weights, names):
    return " + ".join(f"{decimal(weight)} * {name}" for weight, name in zip(weights, names, strict=True) if weight)


class Row(NamedTuple):
    weights: tuple
    relation: str
    limit: Fraction

    def alternatives(self):
        """Lists of inequalities, one list of which has to hold. Each is whole weights, a limit, and its strictness."""
        scale = math.lcm(*(Fraction(each).denominator for each in (*self.weights, self.limit)))
        weights, limit = tuple(int(each * scale) for each in self.weights), int(self.limit * scale)
        below = (weights, limit, self.relation in ("<", "!="))
        above = (tuple(-each for each in weights), -limit, self.relation == "!=")
        return {"=": [[below, above]], "!=": [[below], [above]]}.get(self.relation, [[below]])


def eliminated(inequalities):
    """What they say of all their variables but the first (Fourier and Motzkin)."""
    left = {(weights[1:], limit, is_strict) for weights, limit, is_strict in inequalities if not weights[0]}
    uppers, lowers = ([each for each in inequalities if sign * each[0][0] > 0] for sign in (1, -1))
    for (upper, top, is_strict), (lower, bottom, is_also_strict) in product(uppers, lowers):
        p, q = -lower[0], upper[0]
        weights = tuple([p * a + q * b for a, b in zip(upper[1:], lower[1:], strict=True)])
        left.add((weights, p * top + q * bottom, is_strict or is_also_strict))
    return left


def supremum(inequalities, count):
    """The least upper bound of the variable after `count` others and whether it is reached; or None."""
    for _ in range(count):
        inequalities = eliminated(inequalities)
    if any(limit < 0 or (is_strict and limit == 0) for (weight,), limit, is_strict in inequalities if not weight):
        return None
    return min((Fraction(limit, weight), not is_strict) for (weight,), limit, is_strict in inequalities if weight)


@dataclass
class Program(Sample):
    """Float variables and then an integer from 0 to `top`, under disjunctions of rows."""

    bounds: list
    top: int
    clauses: tuple
    gains: tuple
    goal: str

    has_floats = True
    names = property(lambda self: [*(f"x{at}" for at in range(len(self.bounds))), "k"])
    ranges = property(lambda self: [*(max(-low, high) for low, high in self.bounds), self.top])

    @property
    def text(self):
        lines = [f"var {decimal(low)}..{decimal(high)}: x{at};" for at, (low, high) in enumerate(self.bounds)]
        lines.append(f"var 0..{self.top}: k;")
        for clause in self.clauses:
            rows = [f"{total(row.weights, self.names)} {row.relation} {decimal(row.limit)}" for row in clause]
            lines.append("constraint " + " \\/ ".join(rows) + ";")
        costs = self.gains if self.goal == "maximize" else [-each for each in self.gains]
        return "\n".join([*lines, f"solve {self.goal} {total(costs, self.names)};\n"])

    def best_with(self, k):
        """The supremum of the gain where the integer is `k`, and whether it is reached; or None."""
        count = len(self.bounds)

        def alternatives(weights, relation, limit, gain=0):
            return Row((*weights[:count], gain), relation, limit - weights[count] * k).alternatives()

        always = alternatives([-each for each in self.gains], "<=", 0, 1)[0]
        for at, (low, high) in enumerate(self.bounds):
            for sign, limit in ((-1, -low), (1, high)):
                always += alternatives([sign * (at == other) for other in range(count + 1)], "<=", limit)[0]
        clauses = [[each for row in clause for each in alternatives(*row)] for clause in self.clauses]
        return max(filter(None, (supremum(sum(chosen, always), count) for chosen in product(*clauses))), default=None)

    def allowed(self, weights, point):
        return TOLERANCE * size(weights, point) + NOISE * size(weights, self.ranges)

    def holds(self, row, point):
        """A strict comparison has no tolerance."""
        excess = dot(row.weights, point) - row.limit
        if row.relation in ("<", "!="):
            return excess < 0 if row.relation == "<" else excess != 0
        return (abs(excess) if row.relation == "=" else excess) <= self.allowed(row.weights, point)

    @cached_property
    def answer(self):
        best = {k: found for k in range(self.top + 1) if (found := self.best_with(k))}
        if not best:
            return Answer(self.names, set())
        optimum = max(best.values())[0]

        def is_solution(*values):
            point = list(map(Fraction, values))
            is_inside = all(float(low) <= x <= float(high) for x, (low, high) in zip(values, self.bounds, strict=False))
            return (
                is_inside and values[-1] in best and all(any(self.holds(row, point) for row in c) for c in self.clauses)
            )

        def is_optimal(*values):
            """A supremum that a strict comparison keeps out of reach counts too, within the same tolerance."""
            point = list(map(Fraction, values))
            return optimum - dot(self.gains, point) <= 10 * self.allowed(self.gains, point)

        printed, tolerance = (
            optimum if self.goal == "maximize" else -optimum,
            10 * self.allowed(self.gains, self.ranges),
        )
        return Answer(self.names, Those(is_solution), Those(is_optimal), float(printed), tolerance=tolerance)

    def smaller(self):
        clauses = self.clauses
        fewer = [clauses[:at] + clauses[at + 1 :] for at in range(len(clauses))]
        fewer += [
            (*clauses[:at], (row,), *clauses[at + 1 :]) for at, c in enumerate(clauses) if len(c) > 1 for row in c
        ]
        return [replace(self, clauses=each) for each in fewer]


def program(c):
    scale = c.pick((0, 0, 0, 0, 2, 4, 6, -3, -6))
    highs = [c.between(1, 9) * power(scale + c.pick((0, 0, 1, -1))) for _ in range(c.pick((2, 2, 2, 3)))]
    bounds = [(c.pick((0, 0, 0, -high)), high) for high in highs]
    top = c.pick((0, 0, 2, 3)) if len(highs) == 2 else 0
    inside = [*(c.between(1, 9) * high / 10 for high in highs), c.between(0, top)]

    def weights(unit):
        drawn = [c.pick((1, 1, -1)) * c.between(1, 9) * power(c.pick((-2, -1, 0, 0, 0, 1))) for _ in inside]
        drawn[-1] *= power(scale - c.pick((0, 0, 1))) * bool(top)
        return tuple(unit * each * (at == 0 or c.chance(75)) for at, each in enumerate(drawn))

    def row(side):
        """`inside` satisfies it if `side` is 1."""
        found, relation = weights(power(c.pick((0, 0, 0, 0, 3, -4)))), c.pick(RELATIONS)
        slack = 0 if relation in ("=", "!=") else side * size(found, inside) * power(-c.between(0, 2))
        return Row(found, relation, rounded(dot(found, inside) + slack, 12 if relation in ("=", "!=") else 4))

    clauses = [(row(1), row(-1)) if c.chance(35) else (row(-1 if c.chance(8) else 1),) for _ in range(c.between(1, 3))]
    if c.chance(20):
        # The first two variables lie in a thin band, which may be empty, or have room for only some of `k`.
        width, rest = c.between(-1, 9) * power(scale - c.between(3, 7)), (0,) * (len(highs) - 2)
        clauses = [
            (Row((1, -1, *rest, c.pick((0, 1)) * bool(top) * abs(width) / 2), c.pick(("<", "<=", "!=")), 0),),
            (Row((-1, 1, *rest, 0), "<=", width),),
        ]
    gains = weights(power(c.pick((0, 0, 0, 0, -7, -9, 3))))
    return Program(bounds, top, tuple(clauses), gains, c.pick(("minimize", "maximize")))


def points(c):
    """A float that can take only a few values, which a complete list has to have."""
    base, step = c.pick((0, 1, 1000, 10**6, 10**8)), c.pick((1, 1, Fraction(1, 4), Fraction(1, 1024), 64))
    # A solution is printed with 16 significant digits, and each halving needs one more.
    step = max(step, Fraction(1, 2 ** (16 - len(str(base)))))
    values = sorted({base + step * c.below(5) for _ in range(3)})
    head = f"var {float(base)!r}..{float(base + 4 * step)!r}: f;\nconstraint "
    head += " \\/ ".join(f"f = {float(each)!r}" for each in values) + ";"
    return Listed(head, ["f"], [(float(each),) for each in values], has_floats=True, is_easy=False)


def with_float_variables(below, shared, setting):
    choices = Choices(below)
    return points(choices) if choices.chance(5) else program(choices)


def with_a_float_objective(below, shared, setting):
    """A knapsack of integers, whose worths may be tiny or large, or nearly the same."""
    c = Choices(below)
    names, top = [f"x{at}" for at in range(c.between(2, 4))], c.between(1, 3)
    weights, unit = [c.between(2, 11) for _ in names], power(c.pick((0, 0, -1, -3, -7, -8, -10, 3, 6)))
    shift = c.pick((0, 0, 0, 1000, 10_000))
    worths = [unit * (shift + c.pick((1, 1, 1, -1)) * c.between(1, 20)) for _ in names]
    room, goal = c.between(2, top * sum(weights) - 1), c.pick(("minimize", "maximize"))
    relation = "<=" if goal == "maximize" else ">="
    text = " + ".join(f"{weight} * {name}" for weight, name in zip(weights, names, strict=True))
    fits = Expression(
        f"{text} {relation} {room}", lambda row: (dot(weights, row) - room) * (1 if relation == "<=" else -1) <= 0
    )
    whole = [int(each / unit) for each in worths]
    objective = f"{decimal(unit)} * ({' + '.join(f'{w} * {x}' for w, x in zip(whole, names, strict=True))})"
    worth = Expression(objective if c.chance(30) else total(worths, names), lambda row: unit * dot(whole, row))
    head = "\n".join(f"var 0..{top}: {name};" for name in names)
    rows = list(product(range(top + 1), repeat=len(names)))
    return Listed(head, names, rows, (fits,), goal=goal, objective=worth, has_floats=True, is_easy=False)
