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
from mznflat.flat.core.variables import FALSE, TRUE, IntVar, Lit, current, domain_of, is_narrow
from mznflat.flat.linear import AT_MOST, Linear, LinearDefinition, compare_ints
from mznflat.flat.spelling import is_half_reified
from mznflat.passes.tune.scopes import is_written

MOST_VALUES: Final = 5
MOST_TERMS: Final = 8
MOST_CLAUSES: Final = 24
MOST_VALUES_OF_A_CANDIDATE: Final = 12
MOST_VALUES_OF_AN_EXTREMUM: Final = 48
STEPS_PER_SUM: Final = 400


class _Covers:
    """The minimal ways for a sum to pass its limit. Each gives, term by term, the place of a value that is reached.

    A term is the rising list of its values, each less the first.
    """

    def __init__(self, terms: list[list[int]], limit: int) -> None:
        self.terms = terms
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


class _Implication:
    """If `control` holds, then `coefficients * variables <= limit`."""

    def __init__(self, control: Lit, coefficients: list[int], variables: list[IntVar], limit: int) -> None:
        self.control = control
        self.coefficients = coefficients
        self.variables = variables
        self.values = [
            variable.domain().members()[:: 1 if coefficients[at] > 0 else -1] for at, variable in enumerate(variables)
        ]
        terms = [[coefficients[at] * (each - values[0]) for each in values] for at, values in enumerate(self.values)]
        least = sum([coefficients[at] * values[0] for at, values in enumerate(self.values)])
        self.covers = _Covers(terms, limit - least)

    def state(self, model: FlatModel) -> None:
        for cover in self.covers.found:
            lits = [self.control.negated()]
            for at, place in enumerate(cover):
                if place > 0:
                    sign = 1 if self.coefficients[at] > 0 else -1
                    lits.append(_reaches(model, self.variables[at], self.values[at][place], sign).negated())
            post_as_it_is(model, lits)


def _reaches(model: FlatModel, value: Any, threshold: int, sign: int) -> Lit:
    """Make the literal for `value >= threshold`; with a negative sign, for `value <= threshold`."""
    members = domain_of(value)
    if members.low < threshold <= members.high if sign > 0 else members.low <= threshold < members.high:
        # Thresholds in one hole are one literal.
        values = members.members()
        last_below = max([each for each in values if each < threshold or (sign < 0 and each == threshold)])
        is_below = compare_ints(model, value, AT_MOST, last_below)
        return is_below.negated() if sign > 0 else is_below
    return TRUE if (threshold <= members.low if sign > 0 else threshold >= members.high) else FALSE


def _has_few_values(value: Any, most: int) -> bool:
    now = current(value)
    return is_narrow(now) and (not isinstance(now, IntVar) or now.count_values() <= most)


def _implications(linear: Linear) -> list[_Implication]:
    """Split a sum into the inequalities that its control implies. Returns none if it needs a disequality."""
    variables: list[IntVar] = [operand.find() for operand in linear.operands()]
    is_definition, control = isinstance(linear, LinearDefinition), linear.control.find()
    coefficients = [*linear.coefficients, -1] if is_definition else linear.coefficients
    limit, negated = -linear.constant if is_definition else linear.constant, [-each for each in coefficients]
    is_halved = linear.defines is not None and not control.is_constant
    needs_truth = control is not FALSE and not (is_halved and is_half_reified(control.negated()))
    needs_falsity = control is not TRUE and not (is_halved and is_half_reified(control))
    if linear.is_equation() and needs_falsity:
        return []
    found = [_Implication(control, coefficients, variables, limit)] if needs_truth else []
    if linear.is_equation():
        found.append(_Implication(control, negated, variables, -limit))
    elif needs_falsity:
        found.append(_Implication(control.negated(), negated, variables, -limit - 1))
    return found


def _restate_sum(model: FlatModel, linear: Linear) -> None:
    is_short = 2 <= len(linear.variables) <= MOST_TERMS
    if is_short and all(_has_few_values(each, MOST_VALUES) for each in linear.operands()):
        implications = _implications(linear)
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
    for at in range(model.count()):
        constraint = model.constraints()[at]
        if constraint.annotations is None and is_written(constraint):
            if isinstance(constraint, Linear) and model.capabilities.learns:
                _restate_sum(model, constraint)
            elif isinstance(constraint, ArrayExtremum):
                _restate_extremum(model, constraint)
