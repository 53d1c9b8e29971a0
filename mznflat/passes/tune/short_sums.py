"""State a short sum of few-valued variables, or their greatest or least, as clauses on their bounds.

    x + y <= 2,  both in 0..2     becomes     x <= 0 \\/ y <= 1,  x <= 1 \\/ y <= 0

Chuffed runs a clause far sooner than a sum, and learns more from it: a sum explains each step by all its terms.
Gecode gains only on the greatest and least.
"""

from __future__ import annotations

from mznflat.base.lean import Any, Final

from mznflat.flat.arithmetic import ArrayExtremum
from mznflat.flat.clauses import post_as_it_is
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit, current, domain_of, high_of, is_narrow, to_lit
from mznflat.flat.linear import AT_MOST, Linear, LinearDefinition, compare_ints
from mznflat.flat.spelling import is_half_reified
from mznflat.passes.kinds import kinds_of
from mznflat.passes.tune.scopes import is_written

MOST_VALUES: Final = 5
MOST_TERMS: Final = 8
MOST_CLAUSES: Final = 24
MOST_VALUES_OF_A_CANDIDATE: Final = 12
MOST_VALUES_OF_AN_EXTREMUM: Final = 48
STEPS_PER_SUM: Final = 400


class _Covers:
    """The minimal ways for a sum to pass its limit. Each gives, term by term, the place of a value that is reached.

    A term is the rising list of its values, each less the first. `steps` has them one after the other.
    """

    def __init__(self, steps: list[int], limit: int) -> None:
        starts = [at for at, step in enumerate(steps) if step == 0]
        self.terms = terms = [steps[start:end] for start, end in zip(starts, [*starts[1:], len(steps)], strict=True)]
        self.found: list[list[int]] = []
        self.steps_left = STEPS_PER_SUM
        self._extend([], limit, sum([term[-1] for term in terms]), limit + 1)

    def is_complete(self) -> bool:
        return self.steps_left >= 0 and len(self.found) <= MOST_CLAUSES

    def _extend(self, chosen: list[int], room: int, rest: int, smallest_step: int) -> None:
        """Choose for the next terms, which can add `rest`. A way is not minimal if it still passes with a step less."""
        self.steps_left -= 1
        if room < 0:
            if not chosen or -room <= smallest_step:
                self.found.append(chosen)
        elif rest > room and self.is_complete():
            term = self.terms[len(chosen)]
            for place, value in enumerate(term):
                step = smallest_step if place == 0 else value - term[place - 1]
                least = step if not any(chosen) else min(step, smallest_step)
                self._extend([*chosen, place], room - value, rest - term[-1], least)
                if value > room:
                    break


class _ShortSum:
    """The terms of a sum, with the result of a definition among them, and the rising values of each variable."""

    def __init__(self, linear: Linear) -> None:
        self.variables: Final[list[IntVar]] = [operand.find() for operand in linear.operands()]
        self.coefficients = [*linear.coefficients, -1] if isinstance(linear, LinearDefinition) else linear.coefficients
        self.values: Final = [variable.domain().members() for variable in self.variables]


# The covers that were found so far, by the limit and the values of the terms. Most sums of a model look alike.
_Known = dict[tuple[int, ...], _Covers]


class _Implication:
    """If `control` holds, then `sign * coefficients * variables <= limit`."""

    def __init__(self, control: Lit, total: _ShortSum, sign: int, limit: int, known: _Known) -> None:
        self.control: Final = control
        self.total: Final = total
        self.sign: Final = sign
        steps: list[int] = []
        for at in range(len(total.variables)):
            coefficient, least = sign * total.coefficients[at], self._value(at, 0)
            limit -= coefficient * least
            for place in range(len(total.values[at])):
                steps.append(coefficient * (self._value(at, place) - least))
        key = (limit, *steps)
        covers = known.get(key)
        if covers is None:
            covers = known[key] = _Covers(steps, limit)
        self.covers: Final = covers

    def _rises(self, at: int) -> bool:
        return self.sign * self.total.coefficients[at] > 0

    def _value(self, at: int, place: int) -> int:
        """Return the value of a variable that gives its term the value at this place."""
        return self.total.values[at][place if self._rises(at) else -1 - place]

    def state(self, model: FlatModel) -> None:
        for cover in self.covers.found:
            lits = [self.control.negated()]
            for at, place in enumerate(cover):
                if place > 0:
                    sign = 1 if self._rises(at) else -1
                    lits.append(_reaches(model, self.total.variables[at], self._value(at, place), sign).negated())
            post_as_it_is(model, lits)


def _reaches(model: FlatModel, value: Any, threshold: int, sign: int) -> Lit:
    """Make the literal for `value >= threshold`; with a negative sign, for `value <= threshold`."""
    now, last_below = current(value), threshold - 1 if sign > 0 else threshold
    if not isinstance(now, IntVar) or not now.low <= last_below < now.high:
        is_below = to_lit(high_of(now) <= last_below)
    else:
        # Thresholds in one hole are one literal.
        if now.has_holes():
            last_below = max([each for each in now.domain().members() if each <= last_below])
        is_below = compare_ints(model, now, AT_MOST, last_below)
    return is_below.negated() if sign > 0 else is_below


def _has_few_values(value: Any, most: int) -> bool:
    return (not isinstance(value, IntVar) or value.find().count_values() <= most) and is_narrow(value)


def _implications(linear: Linear, known: _Known) -> list[_Implication]:
    """Split a sum into the inequalities that its control implies. Returns none if it needs a disequality."""
    control = linear.control.find()
    is_halved = linear.defines is not None and not control.is_constant
    needs_truth = control is not FALSE and not (is_halved and is_half_reified(control.negated()))
    needs_falsity = control is not TRUE and not (is_halved and is_half_reified(control))
    if linear.is_equation() and needs_falsity:
        return []
    total, limit = _ShortSum(linear), -linear.constant if isinstance(linear, LinearDefinition) else linear.constant
    found = [_Implication(control, total, 1, limit, known)] if needs_truth else []
    if linear.is_equation():
        found.append(_Implication(control, total, -1, -limit, known))
    elif needs_falsity:
        found.append(_Implication(control.negated(), total, -1, -limit - 1, known))
    return found


def _restate_sum(model: FlatModel, linear: Linear, known: _Known) -> None:
    is_short = 2 <= len(linear.variables) <= MOST_TERMS
    if is_short and all(_has_few_values(each, MOST_VALUES) for each in linear.operands()):
        implications = _implications(linear, known)
        if implications and all(each.covers.is_complete() for each in implications):
            model.replace(linear)
            for each in implications:
                each.state(model)


def _restate_extremum(model: FlatModel, extremum: ArrayExtremum) -> None:
    result, candidates, sign = extremum.result, extremum.candidates, extremum.sign
    if not _has_few_values(result, MOST_VALUES_OF_AN_EXTREMUM):
        return
    if all(_has_few_values(candidate, MOST_VALUES_OF_A_CANDIDATE) for candidate in candidates):
        model.replace(extremum)
        for value in domain_of(result).members():
            reached = [_reaches(model, candidate, value, sign) for candidate in candidates]
            post_as_it_is(model, [_reaches(model, result, value, sign).negated(), *reached])
            for candidate in candidates:
                passed = _reaches(model, candidate, value + sign, sign)
                post_as_it_is(model, [passed.negated(), _reaches(model, result, value + sign, sign)])


def restate_short_sums(model: FlatModel) -> None:
    kinds = kinds_of(model)
    known: _Known = {}
    for constraint in kinds.sums_and_calls if model.capabilities.learns else kinds.calls:
        if constraint.annotations is None and is_written(constraint):
            if isinstance(constraint, Linear):
                _restate_sum(model, constraint, known)
            elif isinstance(constraint, ArrayExtremum):
                _restate_extremum(model, constraint)
